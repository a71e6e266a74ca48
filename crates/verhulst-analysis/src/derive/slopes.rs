//! The Jacobian and the nullclines.

use super::{SymbolicModel, check::agree};
use verhulst_algebra::ratio::Ratio;
use verhulst_wording::message;

/// Samples to compare. An identity that is wrong fails at nearly any.
const SAMPLES: usize = 40;
/// The share by which a variable is moved either way. It balances rounding against curvature.
const DIFFERENCE_STEP: f64 = 1e-6;
/// A difference quotient magnifies rounding, so it gets this much more room than a sum.
const DIFFERENCE_ROOM: f64 = 100.0;

impl SymbolicModel {
    pub fn jacobian(&mut self) -> Option<()> {
        let count = self.variables.len();
        let mut rows = Vec::new();
        for i in 0..count {
            let next = &self.changes[i]
                + &if self.system.discrete { Ratio::symbol(self.variables[i]) } else { 0.into() };
            let row = self.variables.iter().map(|&by| {
                self.algebra.derivative(&next, by).map(|slope| self.algebra.show(&slope))
            });
            rows.push(row.collect::<Option<Vec<String>>>()?);
        }
        let slopes = self.checker.states(&rows.concat());
        let first = self.parameters.len();
        let step = f64::from(self.system.discrete);
        let passed = self.checker.confirms(SAMPLES, |checker, k| {
            let state = &checker.samples[k][first..first + count];
            let matches = |entry: usize| {
                let i = entry / count;
                let j = entry % count;
                let [up, down] = [DIFFERENCE_STEP, -DIFFERENCE_STEP].map(|shift| {
                    checker.changes(
                        k,
                        &(0..count)
                            .map(|l| state[l] * (1.0 + shift * f64::from(l == j)))
                            .collect::<Vec<_>>(),
                    )[i]
                });
                let slope = (up.change - down.change) / (2.0 * DIFFERENCE_STEP * state[j])
                    + step * f64::from(i == j);
                slope
                    .is_finite()
                    .then(|| agree(slopes[k][entry], slope, DIFFERENCE_ROOM * up.size / state[j]))
            };
            (0..count * count).map(matches).try_fold(true, |all, one| Some(all & one?))
        });
        if self.withhold_unless(passed, message!("derive-withheld-jacobian")) {
            self.result.jacobian = rows;
        }
        Some(())
    }

    pub fn nullclines(&mut self) -> Option<()> {
        let (&[x, y], first) = (&self.variables[..], self.parameters.len()) else {
            return Some(());
        };
        let mut all = Vec::new();
        for i in 0..2 {
            let mut lines = Vec::new();
            for factor in self.algebra.live_factors(&self.changes[i].above, &[x, y]) {
                let solved = [(1, y), (0, x)].into_iter().find_map(|(place, unknown)| {
                    let solutions = self.algebra.solve(&[factor.clone().into()], &[unknown]);
                    matches!(&solutions[..], [only] if only.remaining.is_empty())
                        .then(|| (place, self.algebra.show(&solutions[0].value(unknown))))
                });
                let Some((place, text)) = solved else {
                    lines.push(format!("{} = 0", self.algebra.show(&factor.into())));
                    continue;
                };
                let values = self.checker.values(&text);
                let passed = self.checker.confirms(SAMPLES, |checker, k| {
                    let mut state = checker.samples[k][first..first + 2].to_vec();
                    state[place] = Some(values[k]).filter(|value| value.is_finite())?;
                    Some(checker.is_at_rest(k, &state, i))
                });
                lines.extend(
                    self.withhold_unless(passed, message!("derive-withheld-nullcline"))
                        .then(|| format!("{} = {text}", self.system.names[place])),
                );
            }
            all.push(lines);
        }
        self.result.nullclines = Some(self.named(all));
        Some(())
    }
}
