//! Splits a polynomial into factors, as far as contents, quadratics and known factors go. A factor
//! that is missed makes a formula longer, never wrong.

use super::{
    polynomial::{Number, Polynomial, number},
    work::spend,
};
use std::collections::BTreeMap;

/// Each factor has whole, coprime coefficients and a positive leading one.
pub(crate) type Factors = BTreeMap<Polynomial, u32>;

pub(crate) fn product(factors: &Factors) -> Polynomial {
    factors
        .iter()
        .fold(Polynomial::one(), |product, (factor, &power)| &product * &factor.power(power))
}

/// A number and factors. `hints` are factors worth trying, such as those that the model was typed with.
pub(crate) fn factor(whole: &Polynomial, hints: &[Polynomial]) -> (Number, Factors) {
    let (mut scale, mut factors, mut pending) =
        (number(i64::from(!whole.is_zero())), Factors::new(), vec![whole.clone()]);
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
        _ => {
            let small_roots = (-6..=6)
                .filter(|_| symbols.len() == 1)
                .map(|root| &Polynomial::symbol(symbols[0]) - &Polynomial::constant(number(root)));
            hints.iter().cloned().chain(small_roots).find(divides)
        }
    })
}
