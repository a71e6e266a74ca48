//! The formulas that `analyze` puts beside its numbers.

use super::{SymbolicModel, check::agree, result::Derivation};
use crate::{
    Model,
    equilibria::{Equilibrium, EquilibriumType},
};
use verhulst_algebra::work::within;
use verhulst_eval::Tape;
use verhulst_model::{definition::Kind, formula};
use verhulst_wording::message;

/// Operations on terms: about 20 ms.
const QUICK_WORK: i64 = 30_000;
/// The sizes of two arbitrary states, at which a quantity must differ to be more than a constant.
const PROBES: [f64; 2] = [0.7, 1.9];

/// The equilibria and conserved quantities, as far as little work finds them. A parameter that is
/// zero stays zero, since the terms that it switches off would only get in the way.
fn quick_derivation(model: &Model, formulas: bool) -> Option<Derivation> {
    let mut symbolic = SymbolicModel::new(model, &[], |_, value| value != Some(0.0)).ok()?;
    within(QUICK_WORK, || {
        if symbolic.read() {
            symbolic.attempt(message!("derive-missing-conserved"), &SymbolicModel::conserved);
            if formulas {
                symbolic.attempt(message!("derive-missing-equilibria"), &SymbolicModel::equilibria);
            }
        }
        Some(())
    });
    Some(symbolic.result)
}

/// Returns the conserved quantities, and with `formulas` gives each equilibrium the one that comes to it.
pub(crate) fn annotate(
    model: &Model,
    equilibria: &mut [Equilibrium],
    formulas: bool,
) -> Vec<String> {
    let Some(Derivation { equilibria: forms, mut conserved, .. }) =
        quick_derivation(model, formulas)
    else {
        return Vec::new();
    };
    let value = |text: &str, state: &[f64]| {
        let (graph, variables, root) = formula::bind(model, text)?;
        Some(Tape::new(&graph, &variables, &[root]).evaluate(state)[0])
    };
    // At these very values, a general formula may divide by zero or cancel to a constant.
    let probes: [Vec<f64>; 2] =
        PROBES.map(|x| (1..=model.variables().len()).map(|k| x / k as f64).collect());
    conserved.retain(|text| {
        let [a, b] = probes.each_ref().map(|state| value(text, state).unwrap_or(f64::NAN));
        (a - b).is_normal()
    });
    let places: Vec<Vec<f64>> = forms
        .iter()
        .map(|form| {
            form.state.iter().map(|(_, text)| value(text, &probes[0]).unwrap_or(f64::NAN)).collect()
        })
        .collect();
    for point in equilibria {
        let state = point.state.values();
        let here = |place: &Vec<f64>| place.iter().zip(state).all(|(a, b)| agree(*a, *b, 0.0));
        point.formula = places.iter().position(here).map(|k| forms[k].state.clone());
        // Around a spiral no smooth quantity but a constant can be conserved.
        let turns = matches!(point.eigenvalues[..], [z, _] if z.re == 0.0 && z.im != 0.0);
        if model.kind() == Kind::Flow
            && turns
            && conserved.iter().any(|text| value(text, state).is_some_and(f64::is_finite))
        {
            point.kind = Some(EquilibriumType::Center);
        }
    }
    conserved
}
