//! Rational functions. The denominator stays factored, so that cancelling needs only trial division.

use crate::{
    factor::{Factors, product},
    polynomial::{Polynomial, Rational, Symbol, number},
};
use std::ops::{Add, Mul, Neg, Sub};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ratio {
    pub above: Polynomial,
    pub below: Factors,
}

impl From<Polynomial> for Ratio {
    fn from(above: Polynomial) -> Self {
        Self { above, below: Factors::new() }
    }
}

impl From<Rational> for Ratio {
    fn from(value: Rational) -> Self {
        Polynomial::constant(value).into()
    }
}

impl From<i64> for Ratio {
    fn from(value: i64) -> Self {
        number(value).into()
    }
}

impl Ratio {
    pub fn new(mut above: Polynomial, mut below: Factors) -> Self {
        for (factor, power) in &mut below {
            while *power > 0
                && let Some(rest) = above.divided(factor)
            {
                (above, *power) = (rest, *power - 1);
            }
        }
        below.retain(|_, power| *power > 0);
        Self { above, below }
    }

    pub fn symbol(symbol: Symbol) -> Self {
        Polynomial::symbol(symbol).into()
    }

    pub fn is_zero(&self) -> bool {
        self.above.is_zero()
    }

    pub fn value(&self) -> Option<Rational> {
        self.above.value().filter(|_| self.below.is_empty())
    }

    pub fn as_symbol(&self) -> Option<Symbol> {
        self.above.as_symbol().filter(|_| self.below.is_empty())
    }

    pub fn symbols(&self) -> Vec<Symbol> {
        let mut all: Vec<Symbol> =
            self.below.keys().chain([&self.above]).flat_map(Polynomial::symbols).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    pub fn power(&self, exponent: u32) -> Self {
        Self::new(
            self.above.power(exponent),
            self.below
                .iter()
                .map(|(factor, power)| (factor.clone(), power.saturating_mul(exponent)))
                .collect(),
        )
    }

    /// Another numerator over the same denominator.
    pub fn over(&self, above: Polynomial) -> Self {
        Self::new(above, self.below.clone())
    }
}

#[expect(clippy::suspicious_arithmetic_impl, reason = "fractions add over a common denominator")]
impl Add for &Ratio {
    type Output = Ratio;
    fn add(self, other: Self) -> Ratio {
        let mut below = self.below.clone();
        other.below.iter().for_each(|(factor, &power)| {
            *below.entry(factor.clone()).or_default() =
                power.max(below.get(factor).copied().unwrap_or(0))
        });
        let [a, b] = [self, other].map(|term| {
            let missing = below.iter().map(|(factor, power)| {
                (factor.clone(), power - term.below.get(factor).unwrap_or(&0))
            });
            &term.above * &product(&missing.collect())
        });
        Ratio::new(&a + &b, below)
    }
}

impl Neg for &Ratio {
    type Output = Ratio;
    fn neg(self) -> Ratio {
        Ratio { above: -&self.above, below: self.below.clone() }
    }
}

impl Sub for &Ratio {
    type Output = Ratio;
    fn sub(self, other: Self) -> Ratio {
        self + &-other
    }
}

#[expect(clippy::suspicious_arithmetic_impl, reason = "the powers of a factor add")]
impl Mul for &Ratio {
    type Output = Ratio;
    fn mul(self, other: Self) -> Ratio {
        let left = other.over(self.above.clone());
        let mut right = self.over(other.above.clone());
        left.below
            .into_iter()
            .for_each(|(factor, power)| *right.below.entry(factor).or_default() += power);
        Ratio { above: &left.above * &right.above, below: right.below }
    }
}
