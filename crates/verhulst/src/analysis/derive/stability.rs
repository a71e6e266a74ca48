//! When an equilibrium is stable: by sign, trace and determinant, Routh-Hurwitz or Jury, or the
//! critical delay. Also the cycle of period 2 of a quadratic map.

use super::{
    Board,
    check::agree,
    result::{ClosedForm, TwoCycle},
};
use crate::{
    algebra::{
        condition::Condition, polynomial::number, print::enclosed, ratio::Ratio, solve::Solution,
    },
    analysis::{matrix::Matrix, stability::Stability},
    model::graph::Node,
};

type Square = Vec<Vec<Ratio>>;

fn sum(terms: impl Iterator<Item = Ratio>) -> Ratio {
    terms.fold(Ratio::default(), |sum, term| &sum + &term)
}

/// Of these rows and as many columns, by cofactors.
pub(super) fn determinant(matrix: &Square, rows: &[usize], columns: &[usize]) -> Ratio {
    let Some((&row, rest)) = rows.split_first() else { return 1.into() };
    sum((0..columns.len()).filter(|&k| !matrix[row][columns[k]].is_zero()).map(|k| {
        let term = &matrix[row][columns[k]]
            * &determinant(matrix, rest, &[&columns[..k], &columns[k + 1..]].concat());
        if k % 2 == 0 { term } else { -&term }
    }))
}

impl Board {
    pub fn confirms_stability(&mut self, point: &ClosedForm, text: &str) -> bool {
        let (states, there, claimed) = (
            self.checker.states(&point.state.entries()),
            self.checker.values(&point.exists),
            self.checker.values(text),
        );
        // A delay equation's roots take a thousand times longer to find.
        let count = if self.system.delays.is_empty() { 100 } else { 12 };
        let passed = self.checker.confirms(count, |checker, k| {
            let stability = checker.stability(Some(k).filter(|_| there[k] > 0.0)?, &states[k]);
            (stability != Stability::Marginal || text == "false")
                .then_some((stability == Stability::Stable) == (claimed[k] > 0.0))
        });
        self.vouch(passed, "stability")
    }

    /// The slopes by the state, lags included, and then by the delayed values.
    fn slopes_at(&mut self, solution: &Solution) -> Option<Square> {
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
        let (system, mut rows) = (&self.system, Vec::new());
        for &rate in &system.rates {
            let rate = self.algebra.read(&system.graph, rate, &|node| match node {
                Node::Parameter(k) => Some(Ratio::symbol(k)),
                Node::Variable(i) => Some(symbols[i].clone()),
                _ => system
                    .delays
                    .iter()
                    .position(|delay| system.graph.node(delay.node) == node)
                    .map(|k| symbols[system.size + k].clone()),
            })?;
            rows.push(
                values
                    .iter()
                    .map(|(by, _)| {
                        self.algebra
                            .derivative(&rate, *by)
                            .and_then(|slope| self.algebra.substitute(&slope, &values))
                    })
                    .collect::<Option<_>>()?,
            );
        }
        Some(rows)
    }

    pub fn criterion(&mut self, solution: &Solution, exists: &Condition) -> Option<String> {
        let slopes = self.slopes_at(solution)?;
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
        for group in Matrix::from_fn(size, size, |i, j| f64::from(!slopes[i][j].is_zero())).groups()
        {
            for value in self.must_be_positive(&slopes, &group)? {
                condition = self.algebra.require(&condition, &self.algebra.rationalised(&value)?);
            }
        }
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
    fn beyond(&mut self, exists: &Condition, mut condition: Condition) -> String {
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
        self.algebra.show_condition(&condition, &self.capacities)
    }

    /// For one group of variables that all act on one another.
    fn must_be_positive(&mut self, slopes: &Square, group: &[usize]) -> Option<Vec<Ratio>> {
        let (one, whole) = (
            Ratio::from(1),
            self.algebra.rationalised(&determinant(
                slopes,
                Some(group).filter(|all| all.len() <= 3)?,
                group,
            ))?,
        );
        let trace = sum(group.iter().map(|&i| slopes[i][i].clone()));
        let pairs = || {
            sum([[0, 1], [0, 2], [1, 2]]
                .into_iter()
                .map(|pair| determinant(slopes, &pair.map(|k| group[k]), &pair.map(|k| group[k]))))
        };
        let shown = |value: &Ratio| self.algebra.show(value);
        let (action, formulas, values) = match (self.system.discrete, group.len()) {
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
                let (a, b, c) = (-&trace, pairs(), -&whole);
                let (room, skew) = (&one - &(&c * &c), &b - &(&a * &c));
                let formulas = vec![shown(&a), shown(&b), shown(&c)];
                match discrete {
                    false => {
                        ("routh-hurwitz", formulas, vec![c.clone(), a.clone(), &(&a * &b) - &c])
                    }
                    true => (
                        "jury-cubic",
                        formulas,
                        vec![
                            &(&one + &b) + &(&a + &c),
                            &(&one + &b) - &(&a + &c),
                            &room - &skew,
                            &room + &skew,
                        ],
                    ),
                }
            }
        };
        self.note(action, formulas);
        Some(values)
    }

    /// For x′ = A x + B x(t − T) (Hayes 1950).
    fn critical_delay(&mut self, slopes: &Square, exists: &Condition) -> Option<String> {
        let ([row], [delay], false) = (&slopes[..], &self.system.delays[..], self.system.discrete)
        else {
            return None;
        };
        let (now, then, lag) = (&row[0], &row[1], self.formula(delay.lag)?);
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
        let frequency = self
            .algebra
            .root(&(&(then * then) - &(now * now)), false)
            .map(|root| enclosed(&self.algebra.show(&root), 3))?;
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

    pub fn two_cycle(&mut self) -> Option<()> {
        let (&[x], true) = (&self.variables[..], self.system.discrete && self.is_memoryless())
        else {
            return Some(());
        };
        let (itself, change) = (Ratio::symbol(x), self.changes[0].clone());
        let next = &change + &itself;
        if next.above.degree(x) != 2
            || next
                .above
                .coefficients(x)
                .iter()
                .any(|c| self.algebra.depends(&next.over(c.clone()), x))
        {
            return Some(());
        }
        let twice = self.algebra.substitute(&next, &[(x, next.clone())])?;
        let equation = self.algebra.divide(&(&twice - &itself), &change)?;
        let values: Vec<Ratio> = self
            .algebra
            .solve(std::slice::from_ref(&equation), &[x])
            .iter()
            .map(|solution| solution.value(x))
            .collect();
        let exists = self.existence(
            &values.iter().map(|value| (value.clone(), self.system.signed[0])).collect::<Vec<_>>(),
        );
        if values.len() != 2 || exists.is_empty() {
            return Some(());
        }
        let multiplier = self
            .algebra
            .derivative(&twice, x)
            .and_then(|slope| self.algebra.substitute(&slope, &[(x, values[0].clone())]))?;
        let stable = [&1.into() - &multiplier, &1.into() + &multiplier]
            .iter()
            .fold(exists.clone(), |condition, value| self.algebra.require(&condition, value));
        let cycle = TwoCycle {
            points: values.iter().map(|value| self.algebra.show(value)).collect(),
            stable: self.beyond(&exists, stable),
            exists: self.algebra.show_condition(&exists, &[]),
        };
        let (points, [there, claimed]) = (
            self.checker.states(&cycle.points),
            [&cycle.exists, &cycle.stable].map(|text| self.checker.values(text)),
        );
        let passed = self.checker.confirms(usize::MAX, |checker, k| {
            let [a, b] = points[k][..] else { return None };
            let (change, size) = checker.changes(k, &[a])[0];
            checker.linear.setting[1..]
                .copy_from_slice(&checker.samples[k][..self.parameters.len()]);
            let product =
                checker.linear.slopes(&[a]).entries[0] * checker.linear.slopes(&[b]).entries[0];
            (there[k] > 0.0)
                .then(|| agree(a + change, b, size) && (product.abs() < 1.0) == (claimed[k] > 0.0))
        });
        self.note(
            "two-cycle",
            vec![
                format!("{} = 0", self.algebra.show_by(&equation.above, &[x])),
                self.algebra.show(&multiplier),
            ],
        );
        self.result.two_cycle = self.vouch(passed, "the cycle of period 2").then_some(cycle);
        Some(())
    }
}
