//! When an equilibrium is stable: by sign, trace and determinant, Routh-Hurwitz or Jury, or the
//! critical delay.

use super::{
    PART, SymbolicModel,
    linear_algebra::{Square, determinant, sum},
};
use crate::matrix::Matrix;
use verhulst_algebra::{
    condition::Condition,
    polynomial::{Symbol, number},
    print::{enclosed, weight},
    ratio::Ratio,
    solve::Solution,
    work::within,
};
use verhulst_model::graph::Node;

/// A cubic's condition of more terms is not multiplied out: it would be too long to factor or read.
const MAX_TERMS: usize = 400;
/// Fewer in an equilibrium's own values, which are only used to keep it short.
const MAX_TERMS_IN_OWN_VALUES: usize = 40;
/// The work on one eigenvalue's own condition, which is only a line of the working.
const WORKING_LINE_WORK: i64 = PART / 100;

impl SymbolicModel {
    /// The slopes by the state, lags included, and then by the delayed values.
    pub fn slopes_at(&mut self, solution: &Solution) -> Option<Square> {
        let columns = self.system.size + self.system.delays.len();
        let symbols: Vec<Ratio> =
            (0..columns).map(|k| self.algebra.name(&format!("#{k}"), true)).collect();
        let sources = self
            .system
            .owners
            .iter()
            .copied()
            .chain(self.system.delays.iter().map(|delay| delay.variable));
        let values: Vec<_> = symbols
            .iter()
            .zip(sources)
            .map(|(symbol, i)| Some((symbol.as_symbol()?, solution.value(self.variables[i]))))
            .collect::<Option<_>>()?;
        let system = &self.system;
        let mut rows = Vec::new();
        for (i, &rate) in system.rates.iter().enumerate() {
            let rate = self.algebra.read(&system.graph, rate, &|node| match node {
                Node::Parameter(k) => Some(Ratio::symbol(k)),
                Node::Variable(i) => Some(symbols[i].clone()),
                _ => system
                    .delays
                    .iter()
                    .position(|delay| system.graph.node(delay.node) == node)
                    .map(|k| symbols[system.size + k].clone()),
            })?;
            let (own, at_rest) = &values[i];
            // Growth per individual is nil for a population at rest, so its own slope sheds that term.
            let present = system.size == self.variables.len()
                && !at_rest.is_zero()
                && (rate.above.divided(&symbols[i].above).is_some()
                    || self.algebra.powers_of(&rate.above, *own).is_some());
            let nil = if present {
                &self.algebra.divide(&rate, &symbols[i])? - &i64::from(system.discrete).into()
            } else {
                0.into()
            };
            let slope = |(j, (by, _)): (usize, &(Symbol, Ratio))| {
                let slope = self.algebra.derivative(&rate, *by)?;
                let there = self
                    .algebra
                    .substitute(&if j == i { &slope - &nil } else { slope }, &values)?;
                match self.algebra.functions.is_empty() {
                    true => Some(there),
                    // The solution may know a general function's value too.
                    false => self.algebra.substitute(&there, &solution.values),
                }
            };
            rows.push(values.iter().enumerate().map(slope).collect::<Option<_>>()?);
        }
        Some(rows)
    }

    pub fn criterion(&mut self, solution: &Solution, exists: &Condition) -> Option<String> {
        let Some(slopes) = self.slopes_at(solution) else { return self.steep(solution, exists) };
        let size = slopes.len();
        if slopes.iter().any(|row| row[size..].iter().any(|slope| !slope.is_zero())) {
            return self.critical_delay(&slopes, exists);
        }
        if size > 1 {
            let rows =
                slopes.iter().flat_map(|row| &row[..size]).map(|slope| self.algebra.show(slope));
            self.note("jacobian", rows.collect());
        }
        let mut condition = exists.clone();
        let mut flat = false;
        let mut unsimplified = Vec::new();
        for group in Matrix::from_fn(size, size, |i, j| f64::from(!slopes[i][j].is_zero())).groups()
        {
            for value in self.must_be_positive(&slopes, &group, exists, &mut unsimplified)? {
                match self.algebra.rationalised(&value)? {
                    value if value.is_zero() => flat = true,
                    value => condition = self.algebra.require(&condition, &value),
                }
            }
        }
        if flat && !condition.is_empty() {
            return self.flat(solution, exists, &slopes);
        }
        let text = self.beyond(exists, condition);
        Some(match text.as_str() {
            _ if unsimplified.is_empty() || text == "false" => text,
            "true" => unsimplified.join(" and "),
            _ if text.contains(" or ") => format!("({text}) and {}", unsimplified.join(" and ")),
            _ => format!("{text} and {}", unsimplified.join(" and ")),
        })
    }

    /// Where the slope decides nothing, the bend does for one variable.
    fn flat(&mut self, solution: &Solution, exists: &Condition, slopes: &Square) -> Option<String> {
        let x = self.variables[0];
        let level = Ratio::from(i64::from(self.system.discrete));
        let change =
            Some(self.changes[0].clone()).filter(|_| slopes.len() == 1 && slopes[0][0] == level)?;
        let bend = self
            .algebra
            .derivative(&change, x)
            .and_then(|slope| self.algebra.derivative(&slope, x))?;
        let bend =
            self.algebra.substitute(&bend, &solution.values).filter(|bend| !bend.is_zero())?;
        self.note("bend", vec![self.algebra.show(&bend)]);
        // Anywhere but at extinction, one of the two sides then moves away.
        let one_sided = solution.value(x).is_zero() && !self.system.signed[0];
        let condition = if one_sided { self.algebra.require(exists, &-&bend) } else { Vec::new() };
        Some(self.beyond(exists, condition))
    }

    /// Near extinction, growth per individual may go as c log x or c/√x, which have no slope but a sign.
    fn steep(&mut self, solution: &Solution, exists: &Condition) -> Option<String> {
        let (&[x], true) = (&self.variables[..], self.is_memoryless() && !self.system.discrete)
        else {
            return None;
        };
        let per_capita = self
            .algebra
            .divide(&self.changes[0], &Ratio::symbol(x))
            .filter(|_| solution.value(x).is_zero())?;
        let powers = self
            .algebra
            .powers_of(&self.changes[0].above, x)
            .filter(|_| self.changes[0].below.is_empty())
            .unwrap_or_default();
        let is_lowest = |(p, _): &&(Ratio, Ratio)| {
            powers.iter().all(|(q, _)| q == p || self.algebra.sign(&(q - p), &[]) == Some(true))
        };
        if let Some((_, factor)) = powers.iter().find(is_lowest) {
            self.note("lowest", vec![self.algebra.show(factor)]);
            let condition = self.algebra.require(exists, &-factor);
            return Some(self.beyond(exists, condition));
        }
        let by_log = &self.algebra.derivative(&per_capita, x)? * &Ratio::symbol(x);
        let factor = self
            .algebra
            .substitute(&by_log, &solution.values)
            .filter(|factor| !factor.is_zero())?;
        self.note("steep", vec![self.algebra.show(&factor)]);
        let condition = self.algebra.require(exists, &factor);
        Some(self.beyond(exists, condition))
    }

    /// With no trace and a positive determinant the eigenvalues decide nothing, but a conserved quantity does.
    pub fn is_center(&mut self, solution: &Solution, exists: &Condition) -> Option<bool> {
        let slopes = self.slopes_at(solution).filter(|rows| {
            rows.len() == 2 && !self.system.discrete && !self.result.conserved.is_empty()
        })?;
        let whole = self.algebra.rationalised(&determinant(&slopes, &[0, 1], &[0, 1]))?;
        let inside = solution.values.iter().all(|(_, value)| !value.is_zero())
            || !self.result.conserved[0].contains("log(");
        Some(
            inside
                && (&slopes[0][0] + &slopes[1][1]).is_zero()
                && self.algebra.require(exists, &whole) == *exists,
        )
    }

    /// The condition without what its existence says already, unless the two bound one parameter.
    pub fn beyond(&mut self, exists: &Condition, mut condition: Condition) -> String {
        if condition == *exists {
            return "true".into();
        }
        if let [given] = &exists[..] {
            for case in condition.iter_mut().filter(|case| {
                case.iter().any(|literal| {
                    literal.symbols().len() > 1 || literal.symbols() != case[0].symbols()
                })
            }) {
                case.retain(|literal| !given.contains(literal));
            }
        }
        self.algebra.show_condition(&condition, &self.favourites)
    }

    /// For one group of variables that all act on one another. A condition that would only grow
    /// by being multiplied out goes to `unsimplified` as it stands.
    fn must_be_positive(
        &mut self,
        slopes: &Square,
        group: &[usize],
        exists: &Condition,
        unsimplified: &mut Vec<String>,
    ) -> Option<Vec<Ratio>> {
        let one = Ratio::from(1);
        let rows = Some(group).filter(|all| all.len() <= 3)?;
        let whole = self.algebra.rationalised(&determinant(slopes, rows, group))?;
        let trace = sum(group.iter().map(|&i| slopes[i][i].clone()));
        let pairs = || {
            sum([[0, 1], [0, 2], [1, 2]]
                .into_iter()
                .map(|pair| determinant(slopes, &pair.map(|k| group[k]), &pair.map(|k| group[k]))))
        };
        let shown = |value: &Ratio| self.algebra.show(value);
        let (action, mut formulas, values) = match (self.system.discrete, group.len()) {
            (false, 1) => ("sign", vec![shown(&trace)], vec![-&trace]),
            (true, 1) => ("modulus", vec![shown(&trace)], vec![&one - &trace, &one + &trace]),
            (false, 2) => ("trace", vec![shown(&trace), shown(&whole)], vec![whole, -&trace]),
            (true, 2) => (
                "jury",
                vec![shown(&trace), shown(&whole)],
                vec![&(&one + &whole) - &trace, &(&one + &whole) + &trace, &one - &whole],
            ),
            (discrete, _) => {
                // λ³ + a λ² + b λ + c
                let a = -&trace;
                let b = pairs();
                let c = -&whole;
                let formulas = vec![shown(&a), shown(&b), shown(&c)];
                let values = self.cubic_criterion([&a, &b, &c], &formulas, unsimplified);
                (if discrete { "jury-cubic" } else { "routh-hurwitz" }, formulas, values)
            }
        };
        if group.len() == 1 {
            formulas.extend(within(WORKING_LINE_WORK, || self.all_positive(exists, &values)));
        }
        self.note(action, formulas);
        Some(values)
    }

    /// The values that must be positive for λ³ + a λ² + b λ + c, by Routh and Hurwitz or by Jury.
    /// If they would be long, the condition goes to `unsimplified`, made of the three `formulas`.
    fn cubic_criterion(
        &self,
        [a, b, c]: [&Ratio; 3],
        formulas: &[String],
        unsimplified: &mut Vec<String>,
    ) -> Vec<Ratio> {
        let terms = a.above.0.len() * b.above.0.len().max(c.above.0.len());
        let in_own_values = self.variables.iter().any(|&x| self.algebra.depends(a, x));
        if terms > if in_own_values { MAX_TERMS_IN_OWN_VALUES } else { MAX_TERMS } {
            let [x, y, z] = [0, 1, 2].map(|k| enclosed(&formulas[k], 3));
            unsimplified.push(match self.system.discrete {
                true => format!("abs({x} + {z}) < 1 + {y} and abs({y} - {x}*{z}) < 1 - {z}^2"),
                false => format!("{} > 0 and {1} > 0 and {x}*{y} > {1}", formulas[0], formulas[2]),
            });
            return Vec::new();
        }
        if !self.system.discrete {
            return vec![c.clone(), a.clone(), &(a * b) - c];
        }
        let one = Ratio::from(1);
        let room = &one - &(c * c);
        let skew = b - &(a * c);
        vec![&(&one + b) + &(a + c), &(&one + b) - &(a + c), &room - &skew, &room + &skew]
    }

    /// The condition for all these values to be positive. `None` if one is zero.
    fn all_positive(&mut self, exists: &Condition, values: &[Ratio]) -> Option<String> {
        let mut condition = exists.clone();
        for value in values {
            let value = self.algebra.rationalised(value).filter(|value| !value.is_zero())?;
            condition = self.algebra.require(&condition, &value);
        }
        Some(self.beyond(exists, condition))
    }

    /// For x′ = A x + B x(t − T) (Hayes 1950).
    fn critical_delay(&mut self, slopes: &Square, exists: &Condition) -> Option<String> {
        let ([row], [delay], false) = (&slopes[..], &self.system.delays[..], self.system.discrete)
        else {
            return None;
        };
        let now = &row[0];
        let then = &row[1];
        let lag = self.formula(delay.lag)?;
        self.note("delay", vec![self.algebra.show(now), self.algebra.show(then)]);
        let damped = self.algebra.require(exists, &-&(now + then));
        if now.is_zero() {
            let limit = &self.algebra.name("pi", true) * &(number(1) / number(2)).into();
            let condition = self.algebra.require(&damped, &(&limit + &(then * &lag)));
            return Some(self.beyond(exists, condition));
        }
        let always = self.algebra.require(&damped, &(then - now));
        if always == damped {
            return Some(self.beyond(exists, damped));
        }
        let [a, b] =
            [now, then].map(|slope| enclosed(self.algebra.show(slope).trim_start_matches('-'), 3));
        let simplified = self
            .algebra
            .root(&(&(then * then) - &(now * now)), false)
            .map(|root| enclosed(&self.algebra.show(&root), 3));
        let frequency = [format!("sqrt({b}^2 - {a}^2)")]
            .into_iter()
            .chain(simplified)
            .min_by_key(|text| weight(text))?;
        let short = format!(
            "{} < acos({})/{frequency}",
            self.algebra.show(&lag),
            self.algebra.show(&self.algebra.divide(&-now, then)?)
        );
        let either = if always.is_empty() {
            short
        } else {
            format!("{} or {short}", self.beyond(&damped, always))
        };
        Some(if damped == *exists {
            either
        } else {
            format!("({}) and ({either})", self.beyond(exists, damped))
        })
    }
}
