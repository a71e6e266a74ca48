//! Compares the scaled model with the original.

use crate::{
    Model,
    derive::{SymbolicModel, check::agree},
    linearise::Linearisation,
};
use verhulst_model::system::System;

/// Few samples are compared, since the scaled model is built anew for each.
const SAMPLES: usize = 12;

impl SymbolicModel {
    /// Whether the text, read as a model, has the original's rates in the new units.
    pub(super) fn is_equivalent(
        &mut self,
        text: &str,
        parameters: &[(String, String)],
        variables: &[(String, String)],
    ) -> bool {
        let Ok(scaled) = Model::parse(text) else { return false };
        let [values, places] = [parameters, variables].map(|named| {
            self.checker
                .states(&named.iter().map(|(_, formula)| formula.clone()).collect::<Vec<_>>())
        });
        let first = self.parameters.len();
        let count = self.variables.len();
        let system = &self.system;
        self.checker.confirms(SAMPLES, |checker, k| {
            let model = parameters
                .iter()
                .zip(&values[k])
                .try_fold(scaled.clone(), |model, ((name, _), &x)| model.set(name, x))
                .ok()?;
            let mut new = Linearisation::new(&System::new(&model).ok()?);
            let sample = checker.samples[k].clone();
            let new_time = places[k][count];
            let state = &sample[first..first + count];
            let time = sample[first + 2 * count];
            checker.linear.setting = [&[time], &sample[..first]].concat();
            new.setting[0] = new_time;
            let extend =
                |state: &[f64]| system.owners.iter().map(|&i| state[i]).collect::<Vec<_>>();
            let (old, sizes) = checker.linear.rates(&extend(state));
            let (rates, _) = new.rates(&extend(&places[k]));
            let pace = if system.discrete { 1.0 } else { new_time / time };
            let matches =
                |i: usize| agree(rates[i] * pace * state[i] / places[k][i], old[i], sizes[i]);
            old.iter().all(|rate| rate.is_finite()).then(|| (0..count).all(matches))
        })
    }
}
