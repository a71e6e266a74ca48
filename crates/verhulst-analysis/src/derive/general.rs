//! Functions that are left general, as `f` is in `dn/dt = f(n)`. The algebra carries them as they
//! are, and its formulas are checked with a definite function standing in for each.

use super::{PART, SymbolicModel, result::Step};
use verhulst_algebra::{
    polynomial::Symbol, print::weight, solve::Solution, symbols::SymbolKind, work::within,
};

/// A tenth of the equilibria's work, since they must not be lost for the sake of one condition.
const CRITERION_WORK: i64 = PART / 10;

impl SymbolicModel {
    /// The textbook's linearisation at an equilibrium that only its equation defines.
    pub fn general_criterion(&mut self, solution: &Solution) -> Option<String> {
        let before = self.result.steps.len();
        let criterion = || {
            let solution = self.with_function_values(solution)?;
            let populations = solution.values.iter().filter_map(|(symbol, value)| {
                let variable = self.variables.iter().position(|other| other == symbol)?;
                Some((value.clone(), self.system.signed[variable]))
            });
            let exists = self.existence(&populations.collect::<Vec<_>>());
            self.criterion(&solution, &exists)
        };
        let Some(mut stable) = within(CRITERION_WORK, criterion) else {
            self.result.steps.truncate(before);
            return None;
        };
        // For one variable, the condition on the slope is as plain as any.
        if let [Step { action, formulas }] = &mut self.result.steps[before..] {
            let plain = match *action {
                "modulus" => format!("abs({}) < 1", formulas[0]),
                _ => format!("{} < 0", formulas[0]),
            };
            let divides = stable.matches('/').count() >= plain.matches('/').count().max(1);
            if ["modulus", "sign"].contains(action)
                && (divides || weight(&plain) <= weight(&stable))
            {
                stable = plain;
                formulas.truncate(1);
            }
        }
        self.note("stable", vec![stable.clone()]);
        Some(stable)
    }

    /// Adds what the equations say of the functions there: f(n) = m/e, where e f(n) - m = 0.
    fn with_function_values(&mut self, solution: &Solution) -> Option<Solution> {
        let mut solution = solution.clone();
        for equation in solution.remaining.clone() {
            let is_a_value =
                |symbol: &Symbol| matches!(self.algebra.kinds[*symbol], SymbolKind::General(..));
            let [value] = equation.symbols().into_iter().filter(is_a_value).collect::<Vec<_>>()[..]
            else {
                continue;
            };
            let [rest, times] = &equation.coefficients(value)[..] else { continue };
            let known = [(value, self.algebra.divide(&(-rest).into(), &times.clone().into())?)];
            for (_, other) in &mut solution.values {
                *other = self.algebra.substitute(other, &known)?;
            }
            solution.values.extend(known);
        }
        Some(solution)
    }
}
