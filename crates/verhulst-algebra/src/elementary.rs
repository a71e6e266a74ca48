//! Exponentials, logarithms, powers and roots. Each is simplified, and what is left becomes an atom.

use crate::{
    factor::{Factors, product},
    polynomial::{Polynomial, Rational, number},
    ratio::Ratio,
    symbols::{Algebra, SymbolKind},
};
use num_traits::{One, Signed, ToPrimitive};

/// A higher power is not multiplied out: nobody could read the result.
const MAX_WHOLE_POWER: u32 = 64;
/// The squares of the numbers below this are taken out of a radical. A larger one just stays in it.
const SQUARES_TRIED: i32 = 100;

impl Algebra {
    pub fn exp(&mut self, exponent: &Ratio) -> Option<Ratio> {
        // exp(k log u + rest) is u^k exp(rest).
        for symbol in exponent.above.symbols() {
            if let (SymbolKind::Log(base), [rest, times]) =
                (self.kinds[symbol].clone(), &exponent.above.coefficients(symbol)[..])
                && exponent.below.keys().all(|factor| factor.degree(symbol) == 0)
            {
                return Some(
                    &self.power(&base, &exponent.over(times.clone()))?
                        * &self.exp(&exponent.over(rest.clone()))?,
                );
            }
        }
        Some(if exponent.is_zero() {
            1.into()
        } else {
            self.atom(SymbolKind::Exp(exponent.clone()))
        })
    }

    pub fn log(&mut self, value: &Ratio) -> Option<Ratio> {
        match (value.value(), value.as_symbol().map(|symbol| self.kinds[symbol].clone())) {
            (Some(value), _) if value.is_one() => Some(0.into()),
            (Some(value), _) if !value.is_positive() => None,
            (_, Some(SymbolKind::Exp(exponent))) => Some(exponent),
            (_, Some(SymbolKind::Power(base, exponent))) => Some(&exponent * &self.log(&base)?),
            _ => {
                // log(1/u) and log(u) must be one atom.
                let inverse = self.divide(&1.into(), value)?;
                let flip = match value.value() {
                    Some(value) => value < Rational::one(),
                    None => {
                        value.above == Polynomial::one()
                            || self.kinds.contains(&SymbolKind::Log(inverse.clone()))
                    }
                };
                Some(if flip {
                    -&self.atom(SymbolKind::Log(inverse))
                } else {
                    self.atom(SymbolKind::Log(value.clone()))
                })
            }
        }
    }

    pub fn power(&mut self, base: &Ratio, exponent: &Ratio) -> Option<Ratio> {
        let constant = exponent.value();
        if let Some(whole) = constant.as_ref().filter(|value| value.is_integer()) {
            let raised =
                base.power(whole.abs().to_u32().filter(|&whole| whole <= MAX_WHOLE_POWER)?);
            return if whole.is_negative() {
                self.divide(&1.into(), &raised)
            } else {
                Some(raised)
            };
        }
        if base.is_zero() || base.value().is_some_and(|value| value.is_one()) {
            return Some(base.clone())
                .filter(|_| !base.is_zero() || self.sign(exponent, &[]) == Some(true));
        }
        if constant == Some(number(1) / number(2)) {
            return self.root(base, false);
        }
        // A power of a power is taken out, since that is how they cancel.
        for (part, times) in self.factors(base).1 {
            let (inner, own) = match part.as_symbol().map(|symbol| self.kinds[symbol].clone()) {
                Some(SymbolKind::Power(inner, own)) => (inner, own),
                Some(SymbolKind::Root(inner)) => (inner.into(), (number(1) / number(2)).into()),
                _ => continue,
            };
            let rest = base * &self.power(&part.into(), &(-times).into())?;
            return Some(
                &self.power(&inner, &(&(&own * exponent) * &times.into()))?
                    * &self.power(&rest, exponent)?,
            );
        }
        // (a^3/b^3)^(2/3) is a^2/b^2.
        let (scale, parts) = self.factors(base);
        let whole = |(part, times): &(Polynomial, i64)| {
            let power = Some(constant.as_ref()? * number(*times))
                .filter(|power| power.is_integer() && scale.is_one())?;
            (self.sign(&part.clone().into(), &[]) == Some(true))
                .then(|| (Ratio::from(part.clone()), Ratio::from(power)))
        };
        if let Some(parts) =
            parts.iter().map(whole).collect::<Option<Vec<_>>>().filter(|parts| !parts.is_empty())
        {
            return parts.iter().try_fold(Ratio::from(1), |product, (part, power)| {
                Some(&product * &self.power(part, power)?)
            });
        }
        let flipped = -exponent;
        if self.sign(&flipped, &[]) == Some(true) {
            let inverse = self.power(base, &flipped)?;
            return self.divide(&1.into(), &inverse);
        }
        Some(self.atom(SymbolKind::Power(base.clone(), exponent.clone())))
    }

    /// A square root. With `either_sign` it may come out negative, which lets more out of the radical.
    pub fn root(&mut self, square: &Ratio, either_sign: bool) -> Option<Ratio> {
        let (scale, parts) = self.factors(square);
        let mut whole = scale.numer() * scale.denom();
        let mut outside = Ratio::from(Rational::new(1.into(), scale.denom().clone()));
        for divisor in (2..SQUARES_TRIED).map(num_bigint::BigInt::from) {
            while whole != 0.into() && &whole % (&divisor * &divisor) == 0.into() {
                whole /= &divisor * &divisor;
                outside = &outside * &Rational::from(divisor.clone()).into();
            }
        }
        let mut inside = Polynomial::constant(whole.into());
        for (part, times) in parts {
            let known = either_sign || self.sign(&part.clone().into(), &[]) == Some(true);
            let pairs = if known { times.div_euclid(2) } else { Some(0).filter(|_| times > 0)? };
            inside = &inside * &part.power((times - 2 * pairs) as u32);
            outside = &outside * &self.power(&part.into(), &pairs.into())?;
        }
        Some(if inside == Polynomial::one() || inside.is_zero() {
            &outside * &inside.into()
        } else {
            &outside * &self.atom(SymbolKind::Root(inside))
        })
    }

    /// With no square of a root left, and no root in a denominator.
    pub fn rationalised(&self, ratio: &Ratio) -> Option<Ratio> {
        let mut ratio = ratio.clone();
        for symbol in (0..self.kinds.len()).rev() {
            let SymbolKind::Root(square) = &self.kinds[symbol] else { continue };
            // The part without the root, and the part with it.
            let split = |whole: &Polynomial| {
                let mut parts = [Polynomial::default(), Polynomial::default()];
                whole.coefficients(symbol).iter().zip(0u32..).for_each(|(c, k)| {
                    parts[k as usize % 2] = &parts[k as usize % 2] + &(c * &square.power(k / 2))
                });
                let [plain, times] = parts;
                (plain, &times * &Polynomial::symbol(symbol))
            };
            let (with, without): (Factors, Factors) =
                ratio.below.clone().into_iter().partition(|(factor, _)| factor.degree(symbol) > 0);
            let (plain, surd) = split(&product(&with));
            let conjugate = if with.is_empty() { Polynomial::one() } else { &plain - &surd };
            let (plain_above, surd_above) = split(&(&ratio.above * &conjugate));
            let (norm, _) = split(&(&(&plain + &surd) * &conjugate));
            ratio = self.divide(&Ratio::new(&plain_above + &surd_above, without), &norm.into())?;
        }
        Some(ratio)
    }
}
