//! Signs, and conditions on the parameters. An inequality is dropped only where it is proved to
//! follow from the others, so a failure to simplify leaves a condition long, never wrong.

use crate::{
    polynomial::Polynomial,
    ratio::Ratio,
    symbols::{Algebra, SymbolKind},
    work::spend,
};
use num_traits::Signed;

/// Polynomials that are all positive.
pub(crate) type Case = Vec<Polynomial>;
/// It holds where any case does: no case is false, and an empty case is true.
pub type Condition = Vec<Case>;

/// How many atoms are removed from a factor, one after another, in search of its sign.
const MAX_ATOMS_REMOVED: usize = 8;
/// How many assumptions one proof may use. The search grows as their number to this power.
const MAX_ASSUMPTIONS: usize = 2;
/// More factors of unknown sign stay one product, since the cases double with each.
const MAX_OPEN_FACTORS: usize = 3;

impl Algebra {
    /// Whether the value is positive, if its sign follows from the assumptions.
    pub fn sign(&self, value: &Ratio, given: &[Polynomial]) -> Option<bool> {
        let (positive, open) = self.open_factors(value, given, 0)?;
        open.is_empty().then_some(positive)
    }

    /// The sign of what is settled, and the factors whose signs are not. `None` for zero.
    fn open_factors(
        &self,
        value: &Ratio,
        given: &[Polynomial],
        depth: usize,
    ) -> Option<(bool, Vec<Polynomial>)> {
        let (scale, factors) = self.factors(value);
        let mut positive = Some(scale.is_positive())
            .filter(|_| !value.is_zero() && depth < MAX_ATOMS_REMOVED && spend(1))?;
        let mut open = Vec::new();
        for (factor, _) in factors.into_iter().filter(|(_, power)| power % 2 != 0) {
            match (self.prove(&factor, given, 0), self.plainer(&factor, given)) {
                (Some(sign), _) => positive ^= !sign,
                (None, Some(plainer)) => {
                    let (sign, more) = self.open_factors(&plainer, given, depth + 1)?;
                    positive ^= !sign;
                    open.extend(more);
                }
                (None, None) => open.push(factor),
            }
        }
        Some((positive, open))
    }

    /// Something with the same sign and one atom fewer.
    fn plainer(&self, factor: &Polynomial, given: &[Polynomial]) -> Option<Ratio> {
        factor.symbols().into_iter().rev().find_map(|symbol| {
            let [plain, times] = &factor.coefficients(symbol)[..] else { return None };
            let less_one = (plain + times).is_zero();
            let one = Ratio::from(1);
            let times_ratio = Ratio::from(times.clone());
            match self.kinds.get(symbol)? {
                SymbolKind::Log(inside) if plain.is_zero() => Some(&times_ratio * &(inside - &one)),
                // 1 - 1/u < log u < u - 1.
                SymbolKind::Log(inside) => {
                    let rising = self.sign(&times_ratio, given)?;
                    let bounds =
                        [(&one - &self.divide(&one, inside)?, rising), (inside - &one, !rising)];
                    bounds.into_iter().find_map(|(bound, positive)| {
                        let there = &(&times_ratio * &bound) + &plain.clone().into();
                        (there.is_zero() || self.sign(&there, given) == Some(positive))
                            .then(|| if positive { 1 } else { -1 }.into())
                    })
                }
                SymbolKind::Exp(exponent) if less_one => Some(&times_ratio * exponent),
                SymbolKind::Power(base, exponent) if less_one => {
                    Some(&(&times_ratio * exponent) * &(base - &one))
                }
                SymbolKind::Root(square) => {
                    let [first, second] =
                        [plain, times].map(|part| self.sign(&part.clone().into(), given));
                    let excess = Ratio::from(&(plain * plain) - &(&(times * times) * square));
                    // A radical that outweighs the rest decides alone.
                    if first.is_none() && self.sign(&excess, given) == Some(false) {
                        return Some(times_ratio);
                    }
                    Some(match (first?, second?) {
                        (true, false) => excess,
                        (false, true) => -&excess,
                        (true, true) => one,
                        (false, false) => -&one,
                    })
                }
                _ => None,
            }
        })
    }

    fn is_positive(&self, symbol: usize, given: &[Polynomial]) -> bool {
        match self.kinds.get(symbol) {
            Some(SymbolKind::Name(_, positive)) => *positive,
            Some(SymbolKind::General(..)) => false,
            Some(SymbolKind::Log(inside)) => {
                given.contains(&(inside - &1.into()).above)
                    && inside.below.keys().all(|factor| self.prove(factor, &[], 0) == Some(true))
            }
            _ => true,
        }
    }

    /// If all terms have one sign, that is the sign. Otherwise an assumption g > 0 that is linear in
    /// some symbol is solved for it, with a new positive symbol for g, and the terms are looked at again.
    fn prove(&self, whole: &Polynomial, given: &[Polynomial], used: usize) -> Option<bool> {
        let settled = whole.0.keys().all(|powers| {
            powers
                .iter()
                .enumerate()
                .all(|(symbol, power)| power % 2 == 0 || self.is_positive(symbol, given))
        });
        let first = whole.0.values().next().filter(|_| spend(whole.0.len()))?.is_positive();
        if settled && whole.0.values().all(|coefficient| coefficient.is_positive() == first) {
            return Some(first);
        }
        if self.known_positive.contains(whole) {
            return Some(true);
        }
        if let Some(sign) = [true, false]
            .into_iter()
            .find(|&sign| given.contains(&if sign { whole.clone() } else { -whole }))
        {
            return Some(sign);
        }
        let choices = given.iter().enumerate().flat_map(|(k, assumption)| {
            whole.symbols().into_iter().map(move |symbol| (k, assumption, symbol))
        });
        choices
            .filter(|&(_, assumption, symbol)| {
                used < MAX_ASSUMPTIONS
                    && assumption.degree(symbol) == 1
                    && symbol < self.kinds.len()
            })
            .find_map(|(k, assumption, symbol)| {
                let [rest, times] = &assumption.coefficients(symbol)[..] else { return None };
                let rising = self.prove(times, &[], MAX_ASSUMPTIONS)?;
                // Symbols past the algebra's own stand for the positive slack of an assumption.
                let slack = &Polynomial::symbol(self.kinds.len() + used) - rest;
                let (slack, times) =
                    if rising { (slack, times.clone()) } else { (-&slack, -times) };
                // Multiplied through by a power of `times`, which is positive.
                let shifted = |other: &Polynomial| {
                    let coefficients = other.coefficients(symbol);
                    let mut sum = Polynomial::default();
                    for (c, power) in coefficients.iter().rev().zip(0..) {
                        sum = &(&sum * &slack) + &(c * &times.power(power));
                    }
                    sum
                };
                let others: Vec<Polynomial> = given
                    .iter()
                    .enumerate()
                    .filter(|(l, _)| *l != k)
                    .map(|(_, other)| shifted(other))
                    .collect();
                self.prove(&shifted(whole), &others, used + 1)
            })
    }

    /// The cases of `condition` in which `value` is positive too.
    pub fn require(&self, condition: &Condition, value: &Ratio) -> Condition {
        let mut cases = Condition::new();
        for case in condition {
            let Some((positive, mut open)) = self.open_factors(value, case, 0) else { continue };
            if open.len() > MAX_OPEN_FACTORS {
                open =
                    vec![open.iter().fold(Polynomial::one(), |product, factor| &product * factor)];
            }
            for negatives in (0u32..1 << open.len())
                .filter(|negatives| (negatives.count_ones() % 2 == 0) == positive)
            {
                let signed = open.iter().enumerate().map(|(k, factor)| {
                    if negatives >> k & 1 == 1 { -factor } else { factor.clone() }
                });
                cases.extend(
                    self.tidied(case.iter().cloned().chain(signed).collect())
                        .filter(|case| !cases.contains(case)),
                );
            }
        }
        // Where two cases differ in one sign alone, that sign does not matter.
        if let [one, other] = &cases[..]
            && one.len() == other.len()
        {
            let (shared, rest): (Case, Case) =
                one.iter().cloned().partition(|literal| other.contains(literal));
            if matches!(&rest[..], [only] if other.contains(&-only)) {
                return vec![shared];
            }
        }
        cases
    }

    /// Without what follows from the rest. `None` if it is proved impossible.
    fn tidied(&self, mut case: Case) -> Option<Case> {
        let mut index = 0;
        while index < case.len() {
            let literal = case.remove(index);
            match self.prove(&literal, &case, 0) {
                Some(true) => {}
                Some(false) => return None,
                None => {
                    case.insert(index, literal);
                    index += 1;
                }
            }
        }
        Some(case)
    }
}
