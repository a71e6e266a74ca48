//! Solves a system by factoring, elimination, linear and quadratic formulas, and by undoing `exp`,
//! `log` and powers. Parameters are taken to be in general position. What it cannot solve, it returns.

use crate::{
    polynomial::{Polynomial, Symbol, number},
    ratio::Ratio,
    symbols::{Algebra, SymbolKind},
    work::spend,
};

/// What each case is charged beside its algebra, so that a tree of cheap cases also ends.
const WORK_OF_A_CASE: usize = 200;
/// After so many steps the equations are returned as they stand: elimination may never end.
const MAX_STEPS: usize = 60;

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

/// A way to be rid of one unknown.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// Solves a linear equation whose coefficient cannot vanish.
    Linear,
    /// Solves an equation in one unknown, by the quadratic formula or by taking a root.
    OneUnknown,
    /// Solves a linear equation, and also follows the case in which its coefficient vanishes.
    LinearByCases,
    /// Lowers the unknown's degree in another equation.
    Elimination,
}

impl Method {
    const SIMPLEST_FIRST: [Self; 4] =
        [Self::Linear, Self::OneUnknown, Self::LinearByCases, Self::Elimination];
}

/// One equation of a system, and the unknown that it is to be solved for.
struct Pivot<'a> {
    equations: &'a [Polynomial],
    index: usize,
    unknown: Symbol,
    /// The equation holds no other unknown.
    is_alone: bool,
    unknowns: &'a [Symbol],
    so_far: &'a Solution,
}

impl Pivot<'_> {
    fn equation(&self) -> &Polynomial {
        &self.equations[self.index]
    }

    fn others(&self) -> Vec<Polynomial> {
        [&self.equations[..self.index], &self.equations[self.index + 1..]].concat()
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
                .is_some_and(|symbol| matches!(self.kinds[symbol], SymbolKind::Exp(_)));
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
        if !spend(WORK_OF_A_CASE) || factors.iter().any(Vec::is_empty) {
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
        if so_far.steps.len() > MAX_STEPS
            || !Method::SIMPLEST_FIRST
                .into_iter()
                .any(|method| self.reduce(method, &equations, unknowns, &so_far, found))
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

    /// Tries one method on each equation and unknown. Returns whether it applied.
    fn reduce(
        &mut self,
        method: Method,
        equations: &[Polynomial],
        unknowns: &[Symbol],
        so_far: &Solution,
        found: &mut Vec<Solution>,
    ) -> bool {
        for (index, equation) in equations.iter().enumerate() {
            let present = self.unknowns_in(equation, unknowns);
            let is_alone = present.len() == 1;
            for &unknown in present.iter().rev() {
                let pivot = Pivot { equations, index, unknown, is_alone, unknowns, so_far };
                if self.apply(method, &pivot, found).is_some() {
                    return true;
                }
            }
        }
        false
    }

    /// `None` if the method does not suit the pivot.
    fn apply(&mut self, method: Method, pivot: &Pivot, found: &mut Vec<Solution>) -> Option<()> {
        let equation = pivot.equation();
        if method == Method::OneUnknown
            && pivot.is_alone
            && let Some(roots) = self.balance_of_powers(equation, pivot.unknown)
        {
            self.follow_roots("solve", pivot.unknown, roots, pivot, found);
            return Some(());
        }
        let carrier = self.carrier(equation, pivot.unknown)?;
        let is_bare = carrier == pivot.unknown;
        let coefficients = equation.coefficients(carrier);
        let lead = &coefficients[coefficients.len() - 1];
        let lead_can_vanish = !self.live_factors(lead, pivot.unknowns).is_empty();
        let parts: Vec<Ratio> = coefficients.iter().cloned().map(Ratio::from).collect();
        let (action, roots) = match (method, &parts[..]) {
            (Method::Linear, [rest, times]) if !lead_can_vanish => {
                ("solve", vec![self.divide(&-rest, times)?])
            }
            (Method::LinearByCases, [rest, times]) if lead_can_vanish && is_bare => {
                let root = self.divide(&-rest, times)?;
                // Dividing by the coefficient would lose the solutions at which it is zero.
                let next = pivot.so_far.noting("choose", format!("{} = 0", self.show(times)));
                self.descend([pivot.others(), coefficients].concat(), pivot.unknowns, next, found);
                ("solve", vec![root])
            }
            (Method::OneUnknown, [c, b, a]) if pivot.is_alone => {
                ("quadratic", self.quadratic_roots(a, b, c)?)
            }
            // A population is a positive root.
            (Method::OneUnknown, [rest, middle @ .., times])
                if pivot.is_alone
                    && middle.iter().all(Ratio::is_zero)
                    && self.sign(&Ratio::symbol(carrier), &[]) == Some(true) =>
            {
                let exponent = (number(1) / number(parts.len() as i64 - 1)).into();
                let power = self.divide(&-rest, times)?;
                ("solve", vec![self.power(&power, &exponent)?])
            }
            (Method::Elimination, _) if is_bare => return self.eliminate(pivot, lead, found),
            _ => return None,
        };
        self.follow_roots(action, carrier, roots, pivot, found);
        Some(())
    }

    /// The one symbol through which the unknown enters: itself, or an atom that can be undone.
    fn carrier(&self, equation: &Polynomial, unknown: Symbol) -> Option<Symbol> {
        let mut carriers = equation.symbols();
        carriers.retain(|&symbol| self.involves(symbol, unknown));
        let [carrier] = carriers[..] else { return None };
        (!matches!(self.kinds[carrier], SymbolKind::General(..))).then_some(carrier)
    }

    /// Of a x² + b x + c. Where a c is negative, the discriminant is noted as positive.
    fn quadratic_roots(&mut self, a: &Ratio, b: &Ratio, c: &Ratio) -> Option<Vec<Ratio>> {
        let root = self.root(&(&(b * b) - &(&(a * c) * &4.into())), true);
        if self.sign(&(a * c), &[]) == Some(false) {
            for symbol in root.iter().flat_map(Ratio::symbols) {
                if let SymbolKind::Root(square) = &self.kinds[symbol]
                    && b.symbols().iter().all(|&other| other != symbol)
                {
                    self.known_positive.push(square.clone());
                }
            }
        }
        let root = root?;
        let roots =
            [-1, 1].map(|sign| self.divide(&(&(&root * &sign.into()) - b), &(a * &2.into())));
        roots.into_iter().collect()
    }

    /// One step of Euclid's algorithm. Its false roots are where `lead` vanishes, and the check
    /// removes them.
    fn eliminate(
        &mut self,
        pivot: &Pivot,
        lead: &Polynomial,
        found: &mut Vec<Solution>,
    ) -> Option<()> {
        let equation = pivot.equation();
        let degree = equation.degree(pivot.unknown);
        let mut equations = pivot.others();
        let other = equations.iter_mut().find(|other| other.degree(pivot.unknown) >= degree)?;
        let top = other.coefficients(pivot.unknown).pop().unwrap_or_default();
        let shift = Polynomial::symbol(pivot.unknown).power(other.degree(pivot.unknown) - degree);
        *other = &(lead * &*other) - &(&(&top * &shift) * equation);
        let next =
            pivot.so_far.noting("eliminate", format!("{} = 0", self.show(&other.clone().into())));
        equations.push(equation.clone());
        self.descend(equations, pivot.unknowns, next, found);
        Some(())
    }

    /// Solves the other equations at each root of the carrier.
    fn follow_roots(
        &mut self,
        action: &'static str,
        carrier: Symbol,
        roots: Vec<Ratio>,
        pivot: &Pivot,
        found: &mut Vec<Solution>,
    ) {
        for root in roots {
            let formula = format!("{} = {}", self.show(&Ratio::symbol(carrier)), self.show(&root));
            let next = pivot.so_far.noting(action, formula);
            self.assume(carrier, root, pivot.others(), pivot.unknowns, next, found);
        }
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
        let ratio = self.divide(&-a, b).filter(|_| !p.is_zero() && !q.is_zero())?;
        let gap = q - p;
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
        let undone = match self.kinds[carrier].clone() {
            SymbolKind::Name(_, population) if population && negative => return,
            SymbolKind::Name(..) => Some(Ratio::default()),
            SymbolKind::Log(inside) => self.exp(&value).map(|value| &inside - &value),
            SymbolKind::General(..) => None,
            _ if negative => return,
            // log(P/d) is then positive where the population is.
            SymbolKind::Exp(inside) if self.sign(&inside, &[]) == Some(false) => self
                .divide(&1.into(), &value)
                .and_then(|inverse| self.log(&inverse))
                .map(|value| &inside + &value),
            SymbolKind::Exp(inside) => self.log(&value).map(|value| &inside - &value),
            SymbolKind::Root(inside) => Some(&inside.into() - &value.power(2)),
            SymbolKind::Power(base, exponent)
                if unknowns.iter().any(|&unknown| self.depends(&exponent, unknown)) =>
            {
                self.log(&base)
                    .zip(self.log(&value))
                    .map(|(base, value)| &(&exponent * &base) - &value)
            }
            SymbolKind::Power(base, exponent) => self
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
