//! Functions that are left general, as `f` is in `dn/dt = f(n)`. The algebra carries them as they
//! are, and its formulas are checked with a definite function standing in for each.

use super::{Board, PART, result::Step};
use verhulst_algebra::{
    polynomial::Symbol, print::weight, solve::Solution, symbols::Meaning, work::within,
};
use verhulst_model::{function::Unary, graph::Node, system::System};

/// The stand-in is cosh(x + shift): it is positive, and its slope has either sign.
fn shift(function: usize) -> f64 {
    -0.75 - 0.125 * (function % 8) as f64
}

pub(super) fn with_stand_ins(system: &System) -> System {
    let mut system = system.clone();
    system.rates = system.graph.rewrite(&system.rates, |graph, node| {
        let Node::Input(function, argument) = node else { return None };
        let shift = graph.constant(shift(function));
        let shifted = graph.add(shift, argument);
        Some(graph.unary(Unary::Cosh, shifted))
    });
    system
}

/// A formula with the stand-ins and their derivatives written in.
pub(super) fn standing_in(text: &str, functions: &[(usize, String)]) -> String {
    let in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let replaced = |piece: &str| {
        let called = piece.strip_suffix('(')?;
        let name = called.trim_end_matches('\'');
        let (function, _) = functions.iter().find(|(_, other)| other == name)?;
        let is_even = (called.len() - name.len()).is_multiple_of(2);
        Some(format!("{}({} + ", if is_even { "cosh" } else { "sinh" }, shift(*function)))
    };
    let pieces = text.split_inclusive(|c| !in_name(c));
    pieces.map(|piece| replaced(piece).unwrap_or(piece.into())).collect()
}

impl Board {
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
        let Some(mut stable) = within(PART / 10, criterion) else {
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
                |symbol: &Symbol| matches!(self.algebra.meanings[*symbol], Meaning::General(..));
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
