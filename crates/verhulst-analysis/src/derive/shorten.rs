//! A textbook gives the predator's equilibrium in terms of the prey's, not multiplied out.

use super::{SymbolicModel, check::agree};
use verhulst_algebra::{
    polynomial::{Polynomial, Symbol},
    print::weight,
    ratio::Ratio,
};

/// The weight of about eight symbols.
pub(super) const LONG: usize = 90;
/// Samples at which a shorter form is compared. The wrong root of an equation fails at nearly any.
const SAMPLES: usize = 20;

/// Variables in terms of other variables.
pub(super) type Relations = Vec<(Symbol, Ratio)>;

impl SymbolicModel {
    /// `state` with its long entries solved from one equation each. With it come the
    /// exact values of those that need no radical. `None` if nothing is gained.
    pub fn shortened(
        &mut self,
        state: &[String],
        exists: &str,
    ) -> Option<(Vec<String>, Relations)> {
        let mut order: Vec<usize> = (0..state.len()).collect();
        order.sort_by_key(|&i| weight(&state[i]));
        let factors: Vec<Polynomial> = self
            .changes
            .iter()
            .flat_map(|change| self.algebra.live_factors(&change.above, &self.variables))
            .collect();
        let states = self.checker.states(state);
        let there = self.checker.values(exists);
        let first = self.parameters.len();
        let mut short = state.to_vec();
        let mut relations = Vec::new();
        for (rank, &i) in order.iter().enumerate().filter(|(_, i)| weight(&state[**i]) > LONG) {
            let unknown = self.variables[i];
            for factor in factors.iter().filter(|factor| factor.degree(unknown) > 0) {
                // Only shorter entries may be used, so that no two are defined by each other.
                if order[rank + 1..]
                    .iter()
                    .any(|&j| self.algebra.depends(&factor.clone().into(), self.variables[j]))
                {
                    continue;
                }
                for solution in self
                    .algebra
                    .solve(&[factor.clone().into()], &[unknown])
                    .iter()
                    .filter(|found| found.remaining.is_empty())
                {
                    let text = self.algebra.show(&solution.value(unknown));
                    let mut machine = self.checker.tape(&text, false)?.machine();
                    let same = self.checker.confirms(SAMPLES, |checker, k| {
                        let mut sample = checker.samples[k].clone();
                        sample[first..first + state.len()].copy_from_slice(&states[k]);
                        (there[k] > 0.0)
                            .then(|| agree(*machine.run(&sample).output(0), states[k][i], 0.0))
                    });
                    // It must be shorter by a fifth to be worth a second way of saying the same.
                    if same && 5 * weight(&text) < 4 * weight(&short[i]) {
                        relations.retain(|(other, _)| *other != unknown);
                        relations.extend(
                            (!text.contains("sqrt(")).then(|| (unknown, solution.value(unknown))),
                        );
                        short[i] = text;
                    }
                }
            }
        }
        (short != state).then_some((short, relations))
    }
}
