//! The library as its users see it. Expected values are closed forms or published figures.

mod attractors;
mod bifurcations;
mod catalogue;
mod closed_forms;
mod comparisons;
mod data;
mod equilibria;
mod fits;
mod formulas;
mod harvests;
mod language;
mod notation;
mod runs;
mod sweeps;
mod xppaut;

use verhulst::{Analysis, Model, Run, internal};

/// A model with settings such as `r=3.3 x=-2..2`.
fn model(model: &str, settings: &str) -> Model {
    settings.split_whitespace().fold(Model::new(model).unwrap(), |model, typed| {
        match internal::setting(typed).unwrap() {
            (name, internal::Setting::Value(value)) => model.set(&name, value).unwrap(),
            (name, internal::Setting::Range(low, high)) => model.within(&name, low, high).unwrap(),
            other => panic!("{other:?}"),
        }
    })
}

fn analyze(text: &str, settings: &str) -> Analysis {
    model(text, settings).analyze().run().unwrap()
}

fn run(text: &str, settings: &str, until: f64) -> Run {
    model(text, settings).simulate().until(until).run().unwrap().runs.remove(0)
}

fn last(run: &Run, name: &str) -> f64 {
    *run.values(name).unwrap().last().unwrap()
}

/// Relative, or absolute where the answer is 0.
#[track_caller]
fn close(got: f64, want: f64, tolerance: f64) {
    assert!(
        (got - want).abs() <= tolerance * if want == 0.0 { 1.0 } else { want.abs() },
        "{got} is not {want}"
    );
}

#[track_caller]
fn rests_at(analysis: &Analysis, want: &[&[f64]]) {
    assert_eq!(analysis.equilibria.len(), want.len(), "{:?}", analysis.equilibria);
    for (point, want) in analysis.equilibria.iter().zip(want) {
        point.state.values().iter().zip(*want).for_each(|(&got, &want)| close(got, want, 1e-9));
    }
}
