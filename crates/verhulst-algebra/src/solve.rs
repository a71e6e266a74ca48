//! Solves a system by factoring, elimination, linear and quadratic formulas, and by undoing `exp`,
//! `log` and powers. Parameters are taken to be in general position. What it cannot solve, it returns.

use crate::{
    polynomial::{Polynomial, Symbol, number},
    ratio::Ratio,
    symbols::{Algebra, Meaning},
    work::spend,
};

#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// In terms of the parameters, and of any unknowns that are left.
    pub values: Vec<(Symbol, Ratio)>,
    /// Equations that those must still satisfy.
    pub remaining: Vec<Polynomial>,
    /// What was done, and the equation that came of it.
    pub steps: Vec<(&'static str, String)>,
}

impl Solution {
    pub fn value(&self, unknown: Symbol) -> Ratio {
        self.values
            .iter()
            .find(|(other, _)| *other == unknown)
            .map_or(Ratio::symbol(unknown), |(_, value)| value.clone())
    }

    fn noting(&self, action: &'static str, formula: String) -> Self {
        let mut next = self.clone();
        if next.steps.iter().all(|(_, said)| *said != formula) {
            next.steps.push((action, formula));
        }
        next
    }
}

impl Algebra {
    pub fn solve(&mut self, equations: &[Ratio], unknowns: &[Symbol]) -> Vec<Solution> {
        let mut found = Vec::new();
        self.descend(
            equations.iter().map(|equation| equation.above.clone()).collect(),
            unknowns,
            Solution::default(),
            &mut found,
        );
        // Clearing denominators can bring in a pole as a false root.
        let poles: Vec<Ratio> = equations
            .iter()
            .flat_map(|equation| equation.below.keys().cloned().map(Ratio::from))
            .collect();
        found.retain(|solution| {
            poles.iter().all(|pole| {
                self.substitute(pole, &solution.values).is_none_or(|value| !value.is_zero())
            })
        });
        // A point on a line of solutions is not listed again.
        for index in (0..found.len()).rev() {
            let inner = found.remove(index);
            if !found
                .iter()
                .any(|outer| outer.values.len() < inner.values.len() && self.holds(outer, &inner))
            {
                found.insert(index, inner);
            }
        }
        found
    }

    fn holds(&mut self, outer: &Solution, inner: &Solution) -> bool {
        let gaps = outer.values.iter().map(|(unknown, value)| &Ratio::symbol(*unknown) - value);
        let is_a_line = outer.remaining.is_empty();
        is_a_line
            && gaps
                .into_iter()
                .all(|gap| self.substitute(&gap, &inner.values).is_some_and(|gap| gap.is_zero()))
    }

    fn unknowns_in(&self, equation: &Polynomial, unknowns: &[Symbol]) -> Vec<Symbol> {
        unknowns
            .iter()
            .copied()
            .filter(|&unknown| {
                equation.symbols().into_iter().any(|symbol| self.involves(symbol, unknown))
            })
            .collect()
    }

    /// The factors that some value of the unknowns can make zero.
    pub fn live_factors(&self, equation: &Polynomial, unknowns: &[Symbol]) -> Vec<Polynomial> {
        let live = |factor: &Polynomial| {
            let never = factor
                .as_symbol()
                .is_some_and(|symbol| matches!(self.meanings[symbol], Meaning::Exp(_)));
            // A sum of positive terms can still vanish where all its populations do.
            let fixed_term =
                factor.terms().any(|term| self.unknowns_in(&term, unknowns).is_empty());
            let has_one_sign = fixed_term && self.sign(&factor.clone().into(), &[]).is_some();
            !(never || has_one_sign || self.unknowns_in(factor, unknowns).is_empty())
        };
        self.factor(equation).1.into_keys().filter(live).collect()
    }

    fn descend(
        &mut self,
        mut equations: Vec<Polynomial>,
        unknowns: &[Symbol],
        so_far: Solution,
        found: &mut Vec<Solution>,
    ) {
        equations.retain(|equation| !equation.is_zero());
        let factors: Vec<Vec<Polynomial>> =
            equations.iter().map(|equation| self.live_factors(equation, unknowns)).collect();
        if !spend(200) || factors.iter().any(Vec::is_empty) {
            return;
        }
        if let Some(index) = factors.iter().position(|factors| factors.len() > 1) {
            let mut choices = factors[index].clone();
            choices.sort_by_key(|factor| factor.0.len());
            for factor in choices {
                equations[index] = factor.clone();
                self.descend(
                    equations.clone(),
                    unknowns,
                    so_far.noting("choose", format!("{} = 0", self.show(&factor.into()))),
                    found,
                );
            }
            return;
        }
        let mut equations: Vec<Polynomial> = factors.concat();
        equations
            .sort_by_key(|equation| (self.unknowns_in(equation, unknowns).len(), equation.0.len()));
        equations.dedup();
        if so_far.steps.len() > 60
            || !(0..4).any(|method| self.reduce(method, &equations, unknowns, &so_far, found))
        {
            let mut solution = Solution { remaining: equations, ..so_far };
            solution.values.sort();
            if !found.iter().any(|other| {
                other.values == solution.values && other.remaining == solution.remaining
            }) {
                found.push(solution);
            }
        }
    }

    /// Tries one method, the simplest being 0, on each equation and unknown. Returns whether it applied.
    fn reduce(
        &mut self,
        method: usize,
        equations: &[Polynomial],
        unknowns: &[Symbol],
        so_far: &Solution,
        found: &mut Vec<Solution>,
    ) -> bool {
        for (index, equation) in equations.iter().enumerate() {
            let others = || [&equations[..index], &equations[index + 1..]].concat();
            let present = self.unknowns_in(equation, unknowns);
            for &unknown in present.iter().rev() {
                if method == 1
                    && present.len() == 1
                    && let Some(roots) = self.balance_of_powers(equation, unknown)
                {
                    for root in roots {
                        let next = so_far.noting(
                            "solve",
                            format!(
                                "{} = {}",
                                self.show(&Ratio::symbol(unknown)),
                                self.show(&root)
                            ),
                        );
                        self.assume(unknown, root, others(), unknowns, next, found);
                    }
                    return true;
                }
                let [carrier] = equation
                    .symbols()
                    .into_iter()
                    .filter(|&symbol| self.involves(symbol, unknown))
                    .collect::<Vec<_>>()[..]
                else {
                    continue;
                };
                if matches!(self.meanings[carrier], Meaning::General(..)) {
                    continue;
                }
                let coefficients = equation.coefficients(carrier);
                let steady =
                    self.live_factors(&coefficients[coefficients.len() - 1], unknowns).is_empty();
                let parts: Vec<Ratio> = coefficients.iter().cloned().map(Ratio::from).collect();
                let (action, roots) = match (method, &parts[..]) {
                    (0 | 2, [rest, times])
                        if steady == (method == 0) && (steady || carrier == unknown) =>
                    {
                        ("solve", vec![self.divide(&-rest, times)])
                    }
                    (1, [c, b, a]) if present.len() == 1 => {
                        let root = self.root(&(&(b * b) - &(&(a * c) * &4.into())), true);
                        if self.sign(&(a * c), &[]) == Some(false) {
                            for symbol in root.iter().flat_map(Ratio::symbols) {
                                if let Meaning::Root(square) = &self.meanings[symbol]
                                    && b.symbols().iter().all(|&other| other != symbol)
                                {
                                    self.known_positive.push(square.clone());
                                }
                            }
                        }
                        (
                            "quadratic",
                            [-1, 1]
                                .map(|sign| {
                                    self.divide(
                                        &(&(root.as_ref()? * &sign.into()) - b),
                                        &(a * &2.into()),
                                    )
                                })
                                .into(),
                        )
                    }
                    // A population is a positive root.
                    (1, [rest, middle @ .., times])
                        if present.len() == 1
                            && middle.iter().all(Ratio::is_zero)
                            && self.sign(&Ratio::symbol(carrier), &[]) == Some(true) =>
                    {
                        let exponent = (number(1) / number(parts.len() as i64 - 1)).into();
                        (
                            "solve",
                            vec![
                                self.divide(&-rest, times)
                                    .and_then(|power| self.power(&power, &exponent)),
                            ],
                        )
                    }
                    (3, _) if carrier == unknown => {
                        let Some(other) = others()
                            .iter()
                            .position(|other| other.degree(unknown) >= equation.degree(unknown))
                        else {
                            continue;
                        };
                        // One step of Euclid's algorithm. Its false roots are where `lead` vanishes, and the check removes them.
                        let (mut rest, lead) = (others(), &coefficients[coefficients.len() - 1]);
                        let top = rest[other].coefficients(unknown).pop().unwrap_or_default();
                        let shift = Polynomial::symbol(unknown)
                            .power(rest[other].degree(unknown) - equation.degree(unknown));
                        rest[other] = &(lead * &rest[other]) - &(&(&top * &shift) * equation);
                        let next = so_far.noting(
                            "eliminate",
                            format!("{} = 0", self.show(&rest[other].clone().into())),
                        );
                        self.descend(
                            [rest, vec![equation.clone()]].concat(),
                            unknowns,
                            next,
                            found,
                        );
                        return true;
                    }
                    _ => continue,
                };
                let Some(roots) = roots.into_iter().collect::<Option<Vec<Ratio>>>() else {
                    continue;
                };
                if method == 2 {
                    // Dividing by the coefficient would lose the solutions at which it is zero.
                    self.descend(
                        [others(), coefficients.clone()].concat(),
                        unknowns,
                        so_far.noting("choose", format!("{} = 0", self.show(&parts[1]))),
                        found,
                    );
                }
                for root in roots {
                    let next = so_far.noting(
                        action,
                        format!("{} = {}", self.show(&Ratio::symbol(carrier)), self.show(&root)),
                    );
                    self.assume(carrier, root, others(), unknowns, next, found);
                }
                return true;
            }
        }
        false
    }

    /// The exponents and coefficients of a sum of powers of a population, not all of them whole.
    pub fn powers_of(&mut self, sum: &Polynomial, unknown: Symbol) -> Option<Vec<(Ratio, Ratio)>> {
        let itself = Ratio::symbol(unknown);
        let has_atom = sum
            .symbols()
            .into_iter()
            .any(|symbol| symbol != unknown && self.involves(symbol, unknown));
        let mut terms: Vec<(Ratio, Ratio)> = Vec::new();
        for term in Some(sum)
            .filter(|_| has_atom && self.sign(&itself, &[]) == Some(true))?
            .terms()
            .map(Ratio::from)
        {
            let slope = &self.derivative(&term, unknown)? * &itself;
            let exponent = self
                .divide(&slope, &term)
                .and_then(|ratio| self.rationalised(&ratio))
                .filter(|ratio| !self.depends(ratio, unknown))?;
            let coefficient = self.substitute(&term, &[(unknown, 1.into())])?;
            match terms.iter_mut().find(|(other, _)| *other == exponent) {
                Some((_, sum)) => *sum = &*sum + &coefficient,
                None => terms.push((exponent, coefficient)),
            }
        }
        Some(terms)
    }

    /// The roots of a x^p + b x^q, where neither term is a constant.
    fn balance_of_powers(&mut self, equation: &Polynomial, unknown: Symbol) -> Option<Vec<Ratio>> {
        let [(p, a), (q, b)] = &self.powers_of(equation, unknown)?[..] else { return None };
        let (ratio, gap) = (self.divide(&-a, b).filter(|_| !p.is_zero() && !q.is_zero())?, q - p);
        let zero = [p, q]
            .iter()
            .all(|exponent| self.sign(exponent, &[]) == Some(true))
            .then(Ratio::default);
        let positive = match self.sign(&ratio, &[]) {
            Some(false) => None,
            _ => Some(
                self.divide(&1.into(), &gap).and_then(|inverse| self.power(&ratio, &inverse))?,
            ),
        };
        Some(zero.into_iter().chain(positive).collect())
    }

    /// Goes on from `carrier = value`, where the carrier is an unknown or an atom that holds one.
    fn assume(
        &mut self,
        carrier: Symbol,
        value: Ratio,
        equations: Vec<Polynomial>,
        unknowns: &[Symbol],
        mut so_far: Solution,
        found: &mut Vec<Solution>,
    ) {
        let pair = [(carrier, value.clone())];
        let negative = self.sign(&value, &[]) == Some(false);
        let undone = match self.meanings[carrier].clone() {
            Meaning::Name(_, population) if population && negative => return,
            Meaning::Name(..) => Some(Ratio::default()),
            Meaning::Log(inside) => self.exp(&value).map(|value| &inside - &value),
            Meaning::General(..) => None,
            _ if negative => return,
            // log(P/d) is then positive where the population is.
            Meaning::Exp(inside) if self.sign(&inside, &[]) == Some(false) => self
                .divide(&1.into(), &value)
                .and_then(|inverse| self.log(&inverse))
                .map(|value| &inside + &value),
            Meaning::Exp(inside) => self.log(&value).map(|value| &inside - &value),
            Meaning::Root(inside) => Some(&inside.into() - &value.power(2)),
            Meaning::Power(base, exponent)
                if unknowns.iter().any(|&unknown| self.depends(&exponent, unknown)) =>
            {
                self.log(&base)
                    .zip(self.log(&value))
                    .map(|(base, value)| &(&exponent * &base) - &value)
            }
            Meaning::Power(base, exponent) => self
                .divide(&1.into(), &exponent)
                .and_then(|inverse| self.power(&value, &inverse))
                .map(|root| &base - &root),
        };
        let mut rest = vec![undone.map(|equation| equation.above)];
        for equation in equations {
            // In n log(K/n), the factor n wins.
            let vanishes =
                value.is_zero() && equation.divided(&Polynomial::symbol(carrier)).is_some();
            rest.push(if vanishes {
                Some(Polynomial::default())
            } else {
                self.substitute(&equation.into(), &pair).map(|equation| equation.above)
            });
        }
        let earlier = so_far
            .values
            .iter()
            .map(|(unknown, old)| Some((*unknown, self.substitute(old, &pair)?)))
            .collect::<Option<Vec<_>>>();
        if let (Some(rest), Some(earlier)) = (rest.into_iter().collect(), earlier) {
            so_far.values = earlier
                .into_iter()
                .chain(pair.into_iter().filter(|_| unknowns.contains(&carrier)))
                .collect();
            self.descend(rest, unknowns, so_far, found);
        }
    }
}
