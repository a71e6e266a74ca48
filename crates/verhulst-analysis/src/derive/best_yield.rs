//! The largest yield at equilibrium: where the yield stands still along the branch, which a
//! determinant says without solving for the branch first.

use super::{SymbolicModel, check::agree, linear_algebra::determinant, result::BestYield};
use verhulst_algebra::{polynomial::Symbol, ratio::Ratio, solve::Solution};
use verhulst_base::{
    error::{Error, Result, Warning},
    state::Named,
};
use verhulst_model::graph::{Id, Node};
use verhulst_wording::message;

/// Few samples are compared, since each traces a whole branch.
const HARVEST_SAMPLES: usize = 3;
/// The control runs up to this multiple of the claimed best, so that the peak lies well inside.
const SEARCH_RANGE: f64 = 3.0;

impl SymbolicModel {
    fn harvest(&self) -> Option<Id> {
        self.system.quantities.iter().find(|(name, _)| name == "yield").map(|(_, id)| *id)
    }

    /// The parameter by which the best yield is sought, if there is a yield.
    pub fn control(&mut self, asked: Option<&str>) -> Result<Option<Symbol>> {
        let no_yield = || {
            Error::input(
                message!("derive-control-without-yield"),
                message!("derive-control-without-yield-help"),
            )
        };
        let Some(harvest) = self.harvest() else {
            return asked.map_or(Ok(None), |_| Err(no_yield()));
        };
        if let Some(name) = asked.map(|name| self.model.spelling(name)).transpose()? {
            let fixed = || {
                Error::input(
                    message!("derive-control-not-a-symbol", name),
                    message!("derive-control-not-a-symbol-help"),
                )
            };
            return self
                .parameters
                .iter()
                .position(|other| *other == name)
                .map(Some)
                .ok_or_else(fixed);
        }
        let used =
            |&k: &usize| self.system.graph.mentions(&[harvest], |node| node == Node::Parameter(k));
        let candidates: Vec<Symbol> = (0..self.parameters.len()).filter(used).collect();
        if candidates.len() > 1 {
            self.result
                .warnings
                .push(Warning::new("control", message!("derive-control-ambiguous")));
        }
        Ok(candidates.first().copied().filter(|_| candidates.len() == 1))
    }

    pub fn best_yield(&mut self, control: Symbol) -> Option<()> {
        let amount = self.formula(self.harvest()?)?;
        let unknowns = [&self.variables[..], &[control]].concat();
        let rows = self.changes.clone().into_iter().chain([amount.clone()]);
        let slopes: Vec<Vec<Ratio>> = rows
            .map(|row| unknowns.iter().map(|&by| self.algebra.derivative(&row, by)).collect())
            .collect::<Option<_>>()?;
        let all: Vec<usize> = (0..unknowns.len()).collect();
        let still = determinant(&slopes, &all, &all);
        for solution in self
            .algebra
            .solve(&[&self.changes[..], std::slice::from_ref(&still)].concat(), &unknowns)
        {
            let value = self
                .algebra
                .substitute(&amount, &solution.values)
                .filter(|value| solution.values.len() == unknowns.len() && !value.is_zero());
            let Some(amount) = value.map(|value| self.algebra.show(&value)) else { continue };
            let at = self.algebra.show(&solution.value(control));
            if self.is_best(control, &at, &amount) {
                if self.note_yield_curve(control, &solution).is_none() {
                    let equation = self.algebra.show(&still.above.clone().into());
                    self.note("peak", vec![format!("{equation} = 0")]);
                    self.note_all(&solution);
                }
                self.note("best", vec![format!("yield = {amount}")]);
                let state = self.named(
                    self.variables
                        .iter()
                        .map(|&variable| self.algebra.show(&solution.value(variable))),
                );
                self.result.best_yield = Some(BestYield {
                    amount,
                    at: Named(vec![(self.parameters[control].clone(), at)]),
                    state,
                });
                return Some(());
            }
        }
        None
    }

    /// The working of a class, for one variable: the yield along the branch as a function of the
    /// control, or else of the stock, and where its slope is zero.
    fn note_yield_curve(&mut self, control: Symbol, best: &Solution) -> Option<()> {
        let &[stock] = &self.variables[..] else { return None };
        let amount = self.formula(self.harvest()?)?;
        for (by, other) in [(control, stock), (stock, control)] {
            let at_best = [(by, best.value(by))];
            for branch in self.algebra.solve(&self.changes.clone(), &[other]) {
                if self.algebra.substitute(&branch.value(other), &at_best)
                    != Some(best.value(other))
                {
                    continue;
                }
                let curve = self.algebra.substitute(&amount, &branch.values)?;
                let slope = self.algebra.derivative(&curve, by)?;
                let is_level =
                    self.algebra.substitute(&slope, &at_best).is_some_and(|s| s.is_zero());
                if branch.values.is_empty() || slope.is_zero() || !is_level {
                    continue;
                }
                let show = |value: &Ratio| self.algebra.show(value);
                let equation =
                    |symbol, value| format!("{} = {}", show(&Ratio::symbol(symbol)), show(value));
                let along = branch.value(other);
                let peak = best.value(by);
                let curve = vec![equation(other, &along), format!("yield = {}", show(&curve))];
                let top = vec![show(&Ratio::symbol(by)), show(&slope), equation(by, &peak)];
                self.note("yield-curve", curve);
                self.note("yield-slope", top);
                return Some(());
            }
        }
        None
    }

    /// Whether `harvest` finds the same peak wherever the formula gives one.
    fn is_best(&mut self, control: Symbol, at: &str, amount: &str) -> bool {
        let [places, amounts] = [at, amount].map(|text| self.checker.values(text));
        self.checker.confirms(HARVEST_SAMPLES, |checker, k| {
            let model = self
                .parameters
                .iter()
                .zip(checker.parameters(k))
                .try_fold(self.model.clone(), |model, (name, &value)| model.set(name, value))
                .ok()?;
            let found = model
                .harvest(
                    &self.parameters[control],
                    0.0,
                    SEARCH_RANGE * Some(places[k]).filter(|_| amounts[k] > 0.0)?,
                )
                .run()
                .ok()?;
            Some(
                agree(found.best.amount, amounts[k], 0.0)
                    && agree(found.best.at.values()[0], places[k], 0.0),
            )
        })
    }
}
