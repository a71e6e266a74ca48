//! Gives each equilibrium its condition for stability: in the parameters alone, and in its own
//! values where that is shorter, as in H > (K − 1/c)/2.

use super::{
    PART, SymbolicModel,
    own_values::{OwnValues, Unjudged, written_out},
    result::{ClosedForm, Step},
};
use crate::stability::Stability;
use verhulst_algebra::{condition::Condition, print::weight, solve::Solution, work::within};
use verhulst_base::control::Control;
use verhulst_wording::message;

/// The work on one equilibrium's condition in the parameters, which must leave enough for the
/// others.
const CRITERION_WORK: i64 = PART / 3;
/// On its condition in its own values, which is shorter and so takes less.
const OWN_VALUES_WORK: i64 = PART / 4;
/// On the first once the second is known, when it is only of use if it is short.
const SECOND_FORM_WORK: i64 = PART / 40;
/// On whether it is a center, which takes one trace and one determinant.
const CENTER_WORK: i64 = PART / 10;
/// A value heavier than about three symbols is worth keeping as a symbol.
const LONG_VALUE: usize = 35;
/// A condition in such symbols is given too if it saves more than two names.
const WORTH_A_SECOND_FORM: usize = 20;
/// Samples to compare. A delay equation's roots take a thousand times longer to find.
const SAMPLES: usize = 100;
const DELAY_SAMPLES: usize = 12;

#[derive(Default)]
struct Verdict {
    working: Vec<Step>,
    /// If its formulas are long.
    own_values: Option<OwnValues>,
}

impl SymbolicModel {
    pub fn judge_equilibria(&mut self, control: &Control) {
        let all = std::mem::take(&mut self.unjudged);
        let mut verdicts = Vec::new();
        for (index, found) in all.iter().enumerate().take_while(|_| control.check().is_ok()) {
            verdicts.push(self.judge(index, found));
        }
        // Eigenvalues get the work that stability leaves.
        let mut added = 0;
        for (index, (found, verdict)) in all.iter().zip(verdicts).enumerate() {
            let Verdict { mut working, own_values } = verdict;
            if control.check().is_ok() {
                self.linearise(index, found, own_values.as_ref(), &mut working);
            }
            let at = found.place + added;
            added += working.len();
            self.result.steps.splice(at..at, working);
        }
    }

    /// The criterion with its working.
    fn worked(
        &mut self,
        allowance: i64,
        solution: &Solution,
        exists: &Condition,
    ) -> Option<(String, Vec<Step>)> {
        let before = self.result.steps.len();
        let text = within(allowance, || self.criterion(solution, exists));
        let working = self.result.steps.split_off(before);
        Some((text?, working))
    }

    fn own_values(&mut self, found: &Unjudged) -> Option<OwnValues> {
        let zeros = found.solution.values.iter().filter(|(_, value)| value.is_zero()).cloned();
        let zeros = Solution { values: zeros.collect(), ..Solution::default() };
        let mut related = zeros.clone();
        for (variable, value) in &found.relations {
            related.values.push((*variable, self.algebra.substitute(value, &related.values)?));
        }
        // Three variables that act on one another are long enough as they stand.
        let solution = if self.variables.len() - zeros.values.len() < 3 { related } else { zeros };
        let exists = self.existence(
            &solution
                .values
                .iter()
                .map(|(_, value)| (value.clone(), self.system.signed.contains(&true)))
                .collect::<Vec<_>>(),
        );
        Some(OwnValues { solution, exists })
    }

    /// Has each condition put a variable alone on its left, where it can.
    pub fn by_variables<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        let favourites = std::mem::replace(&mut self.favourites, self.variables.clone());
        let result = job(self);
        self.favourites = favourites;
        result
    }

    fn judge(&mut self, index: usize, found: &Unjudged) -> Verdict {
        let point = self.result.equilibria[index].clone();
        let exact = found.exists.as_ref();
        let center = within(CENTER_WORK, || self.is_center(&found.solution, exact?)) == Some(true);
        let is_long = point.state.iter().any(|(_, text)| weight(text) > LONG_VALUE)
            && self.variables.len() > 1;
        let own_values =
            is_long.then(|| within(OWN_VALUES_WORK, || self.own_values(found))).flatten();
        let short = own_values.as_ref().and_then(|OwnValues { solution, exists }| {
            self.by_variables(|symbolic| symbolic.worked(OWN_VALUES_WORK, solution, exists))
        });
        // Where all species are present, the full condition may still come down to "always".
        let inside = self.variables.len() > 2 && point.state.iter().all(|(_, text)| text != "0");
        let allowance = if short.is_some() && !inside { SECOND_FORM_WORK } else { CRITERION_WORK };
        let direct = exact.and_then(|exists| self.worked(allowance, &found.solution, exists));
        let (stable, short_stable, mut working) = match (direct, short) {
            (direct, _) if center => {
                ("false".into(), None, direct.map(|(_, working)| working).unwrap_or_default())
            }
            (Some((stable, _)), Some((short, working)))
                if weight(&short) + WORTH_A_SECOND_FORM < weight(&stable) =>
            {
                (stable, Some(short), working)
            }
            (Some((stable, working)), _) => (stable, None, working),
            (None, Some((short, working))) => {
                (written_out(&short, &point.state), Some(short), working)
            }
            (None, None) => {
                self.missing(message!("derive-missing-stability", number = index + 1));
                return Verdict { own_values, ..Verdict::default() };
            }
        };
        let short_stable = short_stable.filter(|short| *short != stable);
        let claims = short_stable
            .iter()
            .map(|short| written_out(short, &point.state))
            .chain([stable.clone()]);
        let mut claims: Vec<String> = claims.collect();
        claims.dedup();
        if !claims.iter().all(|claim| self.confirms_stability(&point, claim, center)) {
            return Verdict { own_values, ..Verdict::default() };
        }
        let verdict = short_stable.clone().unwrap_or(stable.clone());
        working.push(Step {
            action: if center { "center" } else { "stable" },
            formulas: vec![verdict],
        });
        self.result.equilibria[index] =
            ClosedForm { stable: Some(stable), short_stable, center, ..point };
        Verdict { working, own_values }
    }

    fn confirms_stability(&mut self, point: &ClosedForm, text: &str, center: bool) -> bool {
        let states = self.checker.states(&point.state.entries());
        let there = self.checker.values(&point.exists);
        let claimed = self.checker.values(text);

        let count = if self.system.delays.is_empty() { SAMPLES } else { DELAY_SAMPLES };
        let passed = self.checker.confirms(count, |checker, k| {
            let stability = checker.stability(Some(k).filter(|_| there[k] > 0.0)?, &states[k]);
            let stable = match (stability, &states[k][..]) {
                (Stability::Marginal, &[x]) if self.system.delays.is_empty() => {
                    checker.attracts(k, x, self.system.signed[0])?
                }
                (Stability::Marginal, _) if !center => return None,
                _ => stability == Stability::Stable,
            };
            Some(stable == (claimed[k] > 0.0))
        });
        self.withhold_unless(passed, message!("derive-withheld-stability"))
    }
}
