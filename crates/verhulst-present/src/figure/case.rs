//! One setting of a model's parameters, and the labels and marks that the figures of runs share.

use super::{Ink, Label, Layer, Mark, Point, Symbol};
use crate::words::settings;
use verhulst::{Error, Model, Run, Stability, SweepResult, internal::Portrait};

/// More values than this would crowd the figure out of its page.
const CAPTIONED_VALUES: usize = 30;

/// One setting of the parameters.
pub(super) struct Case {
    pub model: Model,
    pub portrait: Portrait,
    /// What sets it apart from the other cases.
    pub label: Label,
    /// Its places among the runs.
    pub runs: Vec<usize>,
}

pub(super) fn model_of(model: &Model, run: &Run) -> Result<Model, Error> {
    run.at.iter().try_fold(model.clone(), |model, (name, value)| model.set(name, value))
}

pub(super) fn start_label(name: &str) -> Label {
    Label::name(name) + "(0)"
}

pub(super) fn axis_label(model: &Model, name: &str) -> Label {
    if model.variables().contains(&name) { start_label(name) } else { Label::name(name) }
}

pub(super) fn final_label(name: &str, result: &SweepResult) -> Label {
    Label::name(name) + "(" + Label::number(result.until, 6) + ")"
}

/// The parameters that have one value throughout.
pub(super) fn parameter_line(model: &Model, varied: &[&str]) -> Vec<Label> {
    let values = settings(model, varied);
    let shown = values.iter().take(CAPTIONED_VALUES);
    let more = (values.len() > CAPTIONED_VALUES).then(|| "…".into());
    shown.map(|(name, value)| Label::name(name).equals(*value, 8)).chain(more).collect()
}

pub(super) fn column<'a>(run: &'a Run, name: &str) -> &'a [f64] {
    run.values(name).unwrap_or_default()
}

/// Filled where stable, open where unstable, and half filled where marginal.
pub(super) fn symbol(stability: Stability, shape: usize) -> (Symbol, &'static str) {
    match stability {
        Stability::Stable => (Symbol::Filled(shape), "stable"),
        Stability::Unstable => (Symbol::Open(shape), "unstable"),
        _ => (Symbol::Half(shape), "marginal"),
    }
}

/// The marks of several cases, less those that another sort of mark would cover or be covered by.
pub(super) fn unambiguous(marks: &[(Point, Symbol, String)]) -> Vec<(Point, Symbol, String)> {
    let is_same = |a: f64, b: f64| (a - b).abs() <= 1e-6 * a.abs().max(b.abs());
    let is_alone = |([x, y], symbol, _): &&(Point, Symbol, String)| {
        marks
            .iter()
            .all(|([u, v], other, _)| other == symbol || !(is_same(*x, *u) && is_same(*y, *v)))
    };
    marks.iter().filter(is_alone).cloned().collect()
}

/// One layer for each sort of equilibrium.
pub(super) fn equilibrium_layers(
    points: impl IntoIterator<Item = (Point, Symbol, String)>,
) -> Vec<Layer> {
    let mut layers: Vec<Layer> = Vec::new();
    for (point, symbol, words) in points {
        let label = Label::from(words.as_str());
        match layers.iter_mut().find(|layer| layer.label == label) {
            Some(Layer { mark: Mark::Symbols(points, _), .. }) => points.push(point),
            _ => layers.push(
                Layer::new("equilibrium", Ink::Text, Mark::Symbols(vec![point], symbol))
                    .labelled(label),
            ),
        }
    }
    layers
}
