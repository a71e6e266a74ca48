//! Polynomials in numbered symbols, with exact coefficients.

use crate::work::spend;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::{
    collections::{BTreeMap, btree_map::Entry},
    ops::{Add, Mul, Neg, Sub},
};

pub(crate) type Rational = BigRational;
pub type Symbol = usize;
/// The power of each symbol, with no trailing zeros, so that vectors sort as monomials do.
pub(crate) type Powers = Vec<u32>;

pub fn number(value: i64) -> Rational {
    Rational::from_integer(value.into())
}

/// Nearly all coefficients are whole, and then the search for a common divisor can be spared.
fn sum(a: &Rational, b: &Rational) -> Rational {
    if a.is_integer() && b.is_integer() {
        Rational::from_integer(a.numer() + b.numer())
    } else {
        a + b
    }
}

fn product(a: &Rational, b: &Rational) -> Rational {
    if a.is_integer() && b.is_integer() {
        Rational::from_integer(a.numer() * b.numer())
    } else {
        a * b
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial(pub BTreeMap<Powers, Rational>);

fn combined(a: &Powers, b: &Powers, rule: impl Fn(u32, u32) -> Option<u32>) -> Option<Powers> {
    let at = |powers: &Powers, k: usize| powers.get(k).copied().unwrap_or(0);
    let mut powers: Powers =
        (0..a.len().max(b.len())).map(|k| rule(at(a, k), at(b, k))).collect::<Option<_>>()?;
    while powers.pop_if(|power| *power == 0).is_some() {}
    Some(powers)
}

impl Polynomial {
    pub(crate) fn term(powers: Powers, coefficient: Rational) -> Self {
        Self((!coefficient.is_zero()).then_some((powers, coefficient)).into_iter().collect())
    }

    pub fn constant(value: Rational) -> Self {
        Self::term(Vec::new(), value)
    }

    pub fn one() -> Self {
        Self::constant(Rational::one())
    }

    pub fn symbol(symbol: Symbol) -> Self {
        Self::term((0..=symbol).map(|k| u32::from(k == symbol)).collect(), Rational::one())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn value(&self) -> Option<Rational> {
        self.0
            .keys()
            .all(Vec::is_empty)
            .then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    pub fn as_symbol(&self) -> Option<Symbol> {
        let (powers, coefficient) = self.0.first_key_value().filter(|_| self.0.len() == 1)?;
        (powers.iter().sum::<u32>() == 1 && coefficient.is_one()).then(|| powers.len() - 1)
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = Self> {
        self.0.iter().map(|(powers, coefficient)| Self::term(powers.clone(), coefficient.clone()))
    }

    pub fn symbols(&self) -> Vec<Symbol> {
        let mut used = vec![0; self.0.keys().map(Vec::len).max().unwrap_or(0)];
        self.0
            .keys()
            .for_each(|powers| used.iter_mut().zip(powers).for_each(|(any, power)| *any |= power));
        (0..used.len()).filter(|&symbol| used[symbol] > 0).collect()
    }

    pub fn degree(&self, symbol: Symbol) -> u32 {
        self.0.keys().filter_map(|powers| powers.get(symbol).copied()).max().unwrap_or(0)
    }

    fn gain(&mut self, powers: Powers, coefficient: Rational) {
        match self.0.entry(powers) {
            Entry::Vacant(place) => drop(place.insert(coefficient)),
            Entry::Occupied(mut term) => match sum(term.get(), &coefficient) {
                total if total.is_zero() => drop(term.remove()),
                total => *term.get_mut() = total,
            },
        }
    }

    /// Of 1, the symbol, its square, and so on.
    pub fn coefficients(&self, symbol: Symbol) -> Vec<Self> {
        spend(self.0.len());
        let mut all = vec![Self::default(); self.degree(symbol) as usize + 1];
        for (powers, coefficient) in &self.0 {
            let mut rest = powers.clone();
            let mut power = 0;
            rest.get_mut(symbol).into_iter().for_each(|slot| power = std::mem::take(slot));
            while rest.pop_if(|power| *power == 0).is_some() {}
            all[power as usize].0.insert(rest, coefficient.clone());
        }
        all
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        self * &Self::constant(factor.clone())
    }

    pub fn power(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::one(), |product, _| &product * self)
    }

    pub fn derivative(&self, symbol: Symbol) -> Self {
        let terms = self.coefficients(symbol).into_iter().zip(0u32..).skip(1);
        terms.fold(Self::default(), |sum, (c, k)| {
            &sum + &(&c.scaled(&number(k.into())) * &Self::symbol(symbol).power(k - 1))
        })
    }

    /// The quotient, if the division is exact.
    pub fn divided(&self, divisor: &Self) -> Option<Self> {
        let (lead, lead_coefficient) = divisor.0.last_key_value()?;
        // The lowest terms must divide too, which rules most divisors out at once.
        self.0.keys().next().map_or(Some(Vec::new()), |lowest| {
            combined(lowest, divisor.0.keys().next()?, u32::checked_sub)
        })?;
        let mut rest = self.clone();
        let mut quotient = Self::default();
        while let Some((powers, coefficient)) = rest.0.last_key_value() {
            let powers = combined(powers, lead, u32::checked_sub)?;
            let coefficient = if lead_coefficient.is_one() {
                coefficient.clone()
            } else {
                coefficient / lead_coefficient
            };
            if !spend(divisor.0.len()) {
                return None;
            }
            for (other, factor) in &divisor.0 {
                rest.gain(
                    combined(&powers, other, u32::checked_add)?,
                    -product(&coefficient, factor),
                );
            }
            quotient.gain(powers, coefficient);
        }
        Some(quotient)
    }

    /// The polynomial whose square this is, if there is one.
    pub(crate) fn square_root(&self) -> Option<Self> {
        let (powers, coefficient) =
            self.0.last_key_value().filter(|(_, coefficient)| coefficient.is_positive())?;
        let first = Self::term(
            powers.iter().map(|power| power / 2).collect(),
            Rational::new(coefficient.numer().sqrt(), coefficient.denom().sqrt()),
        );
        let mut root = first.clone();
        let twice = first.scaled(&number(2));
        if powers.iter().any(|power| power % 2 == 1) {
            return None;
        }
        for _ in 0..=self.0.len() {
            let Some(lead) = (self - &(&root * &root)).terms().next_back() else {
                return Some(root);
            };
            root = &root
                + &lead
                    .divided(&twice)
                    .filter(|next| next.0.keys().next() < first.0.keys().next())?;
        }
        None
    }

    /// The largest term that divides all, with the sign of the leading one.
    pub(crate) fn common_term(&self) -> Self {
        use num_integer::Integer;
        let powers = self
            .0
            .keys()
            .cloned()
            .reduce(|a, b| combined(&a, &b, |a, b| Some(a.min(b))).unwrap_or_default());
        let size =
            self.0.values().cloned().reduce(|a, b| {
                Rational::new_raw(a.numer().gcd(b.numer()), a.denom().lcm(b.denom()))
            });
        let sign = self.0.values().next_back().map_or(Rational::one(), Signed::signum);
        Self::term(
            powers.unwrap_or_default(),
            size.map_or(Rational::one(), |size| size.abs() * sign),
        )
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: Self) -> Polynomial {
        if !spend(self.0.len() / 4 + other.0.len() + 1) {
            return Polynomial::default();
        }
        let mut sum = self.clone();
        other
            .0
            .iter()
            .for_each(|(powers, coefficient)| sum.gain(powers.clone(), coefficient.clone()));
        sum
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        Polynomial(
            self.0.iter().map(|(powers, coefficient)| (powers.clone(), -coefficient)).collect(),
        )
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: Self) -> Polynomial {
        self + &-other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: Self) -> Polynomial {
        let mut result = Polynomial::default();
        // Long numbers and high powers cost more than their one term.
        let weight = |p: &Polynomial| {
            p.0.iter()
                .map(|(powers, c)| {
                    1 + (c.numer().bits() + c.denom().bits()) as usize / 128
                        + powers.iter().sum::<u32>() as usize / 32
                })
                .sum::<usize>()
        };
        if spend(weight(self) * weight(other) + 1) {
            for ((a, x), (b, y)) in
                self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right)))
            {
                result.gain(combined(a, b, u32::checked_add).unwrap_or_default(), product(x, y));
            }
        }
        result
    }
}
