//! Splits a polynomial into factors, as far as contents, quadratics, linear and known factors go. A
//! factor that is missed makes a formula longer, never wrong.

use crate::{
    polynomial::{Polynomial, Powers, Rational, Symbol, number},
    work::spend,
};
use num_traits::Zero;
use std::collections::BTreeMap;

/// The largest whole number, and the most divisors of a coefficient, that are tried in a factor.
const SMALL: i64 = 12;
const DIVISORS: usize = 32;

/// Each factor has whole, coprime coefficients and a positive leading one.
pub type Factors = BTreeMap<Polynomial, u32>;

pub fn product(factors: &Factors) -> Polynomial {
    factors
        .iter()
        .fold(Polynomial::one(), |product, (factor, &power)| &product * &factor.power(power))
}

/// A number and factors. `hints` are factors worth trying, such as those that the model was typed with.
pub(crate) fn factor(whole: &Polynomial, hints: &[Polynomial]) -> (Rational, Factors) {
    let mut scale = number(i64::from(!whole.is_zero()));
    let mut factors = Factors::new();
    let mut pending = vec![whole.clone()];
    while let Some(part) = pending.pop().filter(|part| !part.is_zero() && spend(1)) {
        if part.as_symbol().is_some() {
            *factors.entry(part).or_default() += 1;
            continue;
        }
        let common = part.common_term();
        for (powers, coefficient) in &common.0 {
            scale *= coefficient;
            for (symbol, &power) in powers.iter().enumerate().filter(|(_, power)| **power > 0) {
                *factors.entry(Polynomial::symbol(symbol)).or_default() += power;
            }
        }
        let Some(rest) = part.divided(&common).filter(|rest| rest.0.len() > 1) else { continue };
        match divisor(&rest, hints).and_then(|divisor| Some([rest.divided(&divisor)?, divisor])) {
            Some(parts) => pending.extend(parts),
            None => *factors.entry(rest).or_default() += 1,
        }
    }
    (scale, factors)
}

fn divisor(whole: &Polynomial, hints: &[Polynomial]) -> Option<Polynomial> {
    let divides = |candidate: &Polynomial| {
        whole.divided(candidate).is_some_and(|rest| rest.value().is_none())
    };
    let mut symbols = whole.symbols();
    symbols.sort_by_key(|&symbol| whole.degree(symbol));
    let coefficients = whole.coefficients(*symbols.first()?);
    // A factor without this symbol divides every coefficient, so the shortest shows it.
    let shortest = coefficients.iter().filter(|c| !c.is_zero()).min_by_key(|c| c.0.len())?;
    let content = factor(shortest, hints)
        .1
        .into_keys()
        .find(|candidate| candidate.0.len() > 1 && divides(candidate));
    content.or_else(|| match &coefficients[..] {
        [_, _] => None,
        [c, b, a] => {
            let discriminant = &(b * b) - &(a * c).scaled(&number(4));
            let root =
                if discriminant.is_zero() { discriminant } else { discriminant.square_root()? };
            let linear = &(&(a * &Polynomial::symbol(symbols[0])).scaled(&number(2)) + b) + &root;
            factor(&linear, hints)
                .1
                .into_keys()
                .find(|candidate| candidate.degree(symbols[0]) == 1 && divides(candidate))
        }
        _ => hints
            .iter()
            .find(|hint| divides(hint))
            .cloned()
            .or_else(|| linear_candidates(whole, symbols[0], hints).into_iter().find(divides)),
    })
}

/// Each factor p x + q has a p that divides the leading coefficient and a q that divides the last
/// (the rational root theorem). At whole values of the symbols it must divide too, which rules out
/// most pairs for little work.
fn linear_candidates(whole: &Polynomial, x: Symbol, hints: &[Polynomial]) -> Vec<Polynomial> {
    let coefficients = whole.coefficients(x);
    let (Some(last), Some(lead)) = (coefficients.first(), coefficients.last()) else {
        return Vec::new();
    };
    let total = at_whole_values(whole);
    let at_x = at_whole_values(&Polynomial::symbol(x));
    let [leads, lasts] = [lead, last].map(|coefficient| divisors(coefficient, hints));
    let mut candidates = Vec::new();
    for ((p, at_p), (q, at_q)) in leads.iter().flat_map(|p| lasts.iter().map(move |q| (p, q))) {
        for sign in [number(1), number(-1)] {
            let value = at_p * &at_x + at_q * &sign;
            if spend(1) && !value.is_zero() && (&total / value).is_integer() {
                let candidate = &(p * &Polynomial::symbol(x)) + &q.scaled(&sign);
                candidates.extend(candidate.divided(&candidate.common_term()));
            }
        }
    }
    candidates
}

/// Some of the divisors, the simplest first, each with its value at whole values of the symbols.
fn divisors(whole: &Polynomial, hints: &[Polynomial]) -> Vec<(Polynomial, Rational)> {
    let (scale, factors) = factor(whole, hints);
    let small = (1..=SMALL).map(number).filter(|k| (&scale / k).is_integer());
    let mut all: Vec<Polynomial> = small.map(Polynomial::constant).collect();
    for (factor, power) in factors {
        let times = |k: u32| all.iter().map(|other| other * &factor.power(k)).collect::<Vec<_>>();
        all = (0..=power).flat_map(times).take(DIVISORS).collect();
    }
    all.into_iter().map(|divisor| (divisor.clone(), at_whole_values(&divisor))).collect()
}

/// Any values serve that are far enough apart to leave no factor zero or one by chance.
fn at_whole_values(whole: &Polynomial) -> Rational {
    let value = |symbol: usize| number(101 + 37 * (symbol * symbol) as i64);
    let term = |(powers, coefficient): (&Powers, &Rational)| {
        let factors = powers.iter().enumerate().map(|(symbol, &k)| value(symbol).pow(k as i32));
        factors.product::<Rational>() * coefficient
    };
    if spend(whole.0.len()) { whole.0.iter().map(term).sum() } else { number(0) }
}
