//! Equilibria, and where each exists.

use super::{
    PART, SymbolicModel,
    check::{Checker, agree},
    own_values::Unjudged,
    result::{ClosedForm, Implicit},
    shorten::LONG,
};
use crate::equilibria;
use verhulst_algebra::{
    condition::Condition, print::weight, ratio::Ratio, solve::Solution, symbols::SymbolKind,
    work::within,
};
use verhulst_base::{control::Control, error::Warning, state::Named};
use verhulst_model::system::System;
use verhulst_wording::message;

/// The work on one equilibrium's condition, which must leave enough for the other equilibria.
const EXISTENCE_WORK: i64 = PART / 10;
/// Less with a long radical, where the result is seldom short enough to keep.
const RADICAL_EXISTENCE_WORK: i64 = PART / 100;
/// The work on a shorter form of its state, which it can do without.
const SHORTENING_WORK: i64 = PART / 20;
/// A value outside these sizes may come of a power that overflowed or underflowed.
const ORDINARY: std::ops::Range<f64> = 1e-9..1e9;
/// Where equilibria are also sought in numbers: two samples near the model's values, and two near
/// 1.
const SEARCHED_SAMPLES: [usize; 4] = [1, 2, 3, 6];
/// Each such search gets this part of the work of `analyze`, since it need not be complete.
const SEARCH_DIVISOR: usize = 40;

impl SymbolicModel {
    pub fn equilibria(&mut self) -> Option<()> {
        let balance = self
            .changes
            .iter()
            .map(|change| format!("{} = 0", self.algebra.show(change)))
            .collect();
        self.note("balance", balance);
        let mut solutions = self.algebra.solve(&self.changes, &self.variables);
        solutions.sort_by_key(|solution| {
            (
                solution.values.len() < self.variables.len(),
                solution.values.iter().filter(|(_, value)| !value.is_zero()).count(),
            )
        });
        let values = solutions.iter().flat_map(|solution| &solution.values);
        self.capacities = values
            .filter_map(|(_, value)| value.as_symbol())
            .filter(|&symbol| symbol < self.parameters.len())
            .collect();
        self.favourites.extend(&self.capacities);
        for solution in &solutions {
            if solution.values.len() == self.variables.len() {
                self.closed_form(solution);
            } else {
                self.implicit(solution);
            }
        }
        Some(())
    }

    fn implicit(&mut self, solution: &Solution) {
        let solved = solution.values.iter().map(|(symbol, value)| {
            (self.algebra.show(&Ratio::symbol(*symbol)), self.algebra.show(value))
        });
        let equations: Vec<String> = solution
            .remaining
            .iter()
            .map(|equation| format!("{} = 0", self.algebra.show_by(equation, &self.variables)))
            .collect();
        let continuum = solution.values.len() + solution.remaining.len() < self.variables.len();
        let state = Named(solved.collect());
        self.note("case", Vec::new());
        self.note_all(solution);
        self.note("implicit", equations.clone());
        let mut stable = None;
        if continuum {
            self.result.warnings.push(Warning::new("continuum", message!("derive-continuum")));
        } else if self.result.functions.is_empty() {
            self.result.warnings.push(Warning::new("no-closed-form", message!("derive-implicit")));
        } else {
            stable = self.general_criterion(solution);
        }
        self.result.implicit.push(Implicit { state, equations, continuum, stable });
    }

    /// What must be positive for every radical and log in the values to be real, and then the
    /// values of populations.
    fn requirements(&self, values: &[(Ratio, bool)]) -> Vec<Ratio> {
        let mut pending: Vec<Ratio> = values.iter().map(|(value, _)| value.clone()).collect();
        let mut insides: Vec<Ratio> = Vec::new();
        while let Some(value) = pending.pop() {
            for symbol in value.symbols() {
                let (inside, guarded) = match &self.algebra.kinds[symbol] {
                    SymbolKind::Name(..) => continue,
                    SymbolKind::Root(inside) => (inside.clone().into(), true),
                    SymbolKind::Log(inside) | SymbolKind::Power(inside, _) => {
                        (inside.clone(), true)
                    }
                    SymbolKind::Exp(inside) | SymbolKind::General(_, inside) => {
                        (inside.clone(), false)
                    }
                };
                if guarded && !insides.contains(&inside) {
                    insides.push(inside.clone());
                }
                pending.push(inside);
            }
        }
        let populations = values
            .iter()
            .filter(|(value, signed)| !signed && !value.is_zero())
            .map(|(value, _)| value);
        insides.iter().rev().chain(populations).cloned().collect()
    }

    pub fn existence(&self, values: &[(Ratio, bool)]) -> Condition {
        self.requirements(values)
            .iter()
            .fold(vec![Vec::new()], |condition, value| self.algebra.require(&condition, value))
    }

    /// Whether the state is at rest wherever the condition holds, and negative or unreal elsewhere.
    fn confirms_rest(&mut self, state: &[String], exists: &str) -> bool {
        let states = self.checker.states(state);
        let holds = self.checker.values(exists);
        let signed = &self.system.signed;
        let passed = self.checker.confirms(usize::MAX, |checker, k| {
            let real = states[k]
                .iter()
                .zip(signed)
                .all(|(x, signed)| x.is_finite() && (*signed || *x >= 0.0));
            // A power that overflows or underflows tells nothing.
            let writable = states[k].iter().zip(state).all(|(x, text)| {
                x.is_nan()
                    || text == "0"
                    || ORDINARY.contains(&x.abs())
                    || (Checker::is_near_the_model(k) && x.is_normal())
            });
            writable.then(|| {
                real == (holds[k] > 0.0)
                    && (!real || (0..state.len()).all(|i| checker.is_at_rest(k, &states[k], i)))
            })
        });
        self.withhold_unless(passed, message!("derive-withheld-equilibrium"))
    }

    /// The condition for an equilibrium to exist, if it could be simplified, and its text.
    fn where_it_exists(
        &mut self,
        values: &[(Ratio, bool)],
        state: &[String],
    ) -> (Option<Condition>, String) {
        let simplified = || {
            let condition = self.existence(values);
            let text = self.algebra.show_condition(&condition, &self.favourites);
            Some((condition, text))
        };
        // Squaring a long radical away mostly makes a longer condition.
        let is_plain = state.iter().all(|text| !text.contains("sqrt(") || weight(text) < 2 * LONG);
        let (condition, exists) =
            within(if is_plain { EXISTENCE_WORK } else { RADICAL_EXISTENCE_WORK }, simplified)
                .filter(|(_, text)| is_plain || weight(text) < LONG)
                .unzip();
        // An equilibrium whose condition is too hard to simplify is still an equilibrium.
        let exists = exists.unwrap_or_else(|| {
            let positive = self
                .requirements(values)
                .into_iter()
                .map(|value| format!("{} > 0", self.algebra.show(&value)));
            positive.reduce(|all, one| format!("{all} and {one}")).unwrap_or("true".into())
        });
        (condition, exists)
    }

    fn closed_form(&mut self, solution: &Solution) {
        let values: Vec<(Ratio, bool)> = self
            .variables
            .iter()
            .map(|&variable| solution.value(variable))
            .zip(self.system.signed.clone())
            .collect();
        let state: Vec<String> = values.iter().map(|(value, _)| self.algebra.show(value)).collect();
        let (condition, exists) = self.where_it_exists(&values, &state);
        if exists == "false" || !self.confirms_rest(&state, &exists) {
            return;
        }
        let (short, relations) =
            within(SHORTENING_WORK, || self.shortened(&state, &exists)).unzip();
        self.note("case", Vec::new());
        self.note_all(solution);
        self.note(
            "found",
            short
                .as_ref()
                .unwrap_or(&state)
                .iter()
                .zip(self.system.names.iter())
                .map(|(value, name)| format!("{name} = {value}"))
                .collect(),
        );
        if exists != "true" && condition.is_some() {
            self.note("exists", vec![exists.clone()]);
        }
        self.unjudged.push(Unjudged {
            solution: solution.clone(),
            relations: relations.unwrap_or_default(),
            exists: condition,
            place: self.result.steps.len(),
        });
        self.result.equilibria.push(ClosedForm {
            state: self.named(state),
            short_stable: None,
            short_state: short.map(|short| self.named(short)),
            exists,
            stable: None,
            center: false,
            linearised: None,
            short_linearised: None,
        });
    }

    /// Compares with the complete numerical search, at a few values.
    pub fn check_none_dropped(&mut self) {
        let known: Vec<Vec<Vec<f64>>> = self
            .result
            .equilibria
            .iter()
            .map(|point| self.checker.states(&point.state.entries()))
            .collect();
        let dropped = SEARCHED_SAMPLES.into_iter().any(|k| {
            let model = self
                .parameters
                .iter()
                .zip(self.checker.parameters(k))
                .try_fold(self.model.clone(), |model, (name, &value)| model.set(name, value));
            let Ok(system) = model.and_then(|model| System::new(&model)) else { return false };
            let roots = equilibria::search(
                &system,
                &equilibria::default_region(&system),
                equilibria::WORK / SEARCH_DIVISOR,
                &Control::new(),
            )
            .unwrap_or_default();
            roots.found.iter().any(|root| {
                root.proved
                    && !known.iter().any(|states| {
                        states[k].iter().zip(&root.point).all(|(a, b)| agree(*a, *b, 0.0))
                    })
            })
        });
        if dropped {
            self.missing(message!("derive-missing-some-equilibria"));
        }
    }
}
