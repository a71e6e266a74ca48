//! Writes a condition the way a textbook would: `r < 3`, `K > r_P/b`, `r T < π/2`.

use crate::{
    condition::{Case, Condition},
    polynomial::{Polynomial, Rational, Symbol, number},
    print::weight,
    ratio::Ratio,
    symbols::{Algebra, SymbolKind},
};
use num_traits::{One, Signed};

/// A symbol that stands alone on the left is worth a bracket or two.
const ALONE_BONUS: i64 = 2;
/// A favourite there is worth almost a name, and may have a bound with a minus in it.
const FAVOURITE_BONUS: i64 = 9;
/// A critical delay is known as r T < π/2, so that form is worth two names.
const PI_BONUS: i64 = 20;
/// A plain number as the bound on the only symbol is worth the radical that it takes.
const QUADRATIC_BONUS: i64 = 30;
/// The terms of a condition that are tried as its right side. Each costs two divisions.
const TERMS_TRIED: usize = 6;

/// One way to write a condition, with formulas or their text for its sides.
#[derive(Default)]
struct Inequality<Side> {
    left: Side,
    /// Whether the left side is the greater.
    greater: bool,
    right: Side,
    /// How much longer it may be than another way, by [`weight`], and still be chosen.
    bonus: i64,
}

impl Inequality<String> {
    /// How hard it is to read.
    fn cost(&self) -> i64 {
        let Self { left, right, bonus, .. } = self;
        let both = format!("{left} {right}");
        // A bound that may be negative says little, and h < r K/4 says more than r > 4 h/K.
        let divisors =
            both.split('/').skip(1).filter(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
        let may_be_negative =
            left.starts_with('-') || (right.contains('-') && *bonus < FAVOURITE_BONUS);
        let awkward = 12 * usize::from(may_be_negative)
            + divisors.count()
            + 3 * usize::from(left.starts_with("2*"))
            + left.matches('2').count();
        (weight(&both) + awkward) as i64 - bonus
            + 20 * i64::from(!left.contains(char::is_alphabetic))
    }
}

/// The positive terms against the negative ones, with a plain number on the right.
fn by_sign_of_terms(positive: &Polynomial) -> Inequality<Ratio> {
    let [gains, losses] = [true, false].map(|sign| {
        positive
            .terms()
            .filter(|term| term.0.values().all(Signed::is_positive) == sign)
            .fold(Polynomial::default(), |sum, term| &sum + &term)
    });
    let (gains, losses) = (Ratio::from(gains), Ratio::from(-&losses));
    match gains.value() {
        Some(_) => Inequality { left: losses, greater: false, right: gains, bonus: 0 },
        None => Inequality { left: gains, greater: true, right: losses, bonus: 0 },
    }
}

impl Algebra {
    /// The most readable way to write `positive > 0`. A `favourite` symbol, such as a carrying
    /// capacity, is put alone on the left where it can be.
    fn inequality(&mut self, positive: &Polynomial, favourites: &[Symbol]) -> Inequality<String> {
        let symbols = positive.symbols().into_iter();
        let mut forms: Vec<_> =
            symbols.filter_map(|symbol| self.bound_on(symbol, positive, favourites)).collect();
        forms.insert(0, by_sign_of_terms(positive));
        for term in positive.terms().take(TERMS_TRIED) {
            forms.extend(
                [false, true]
                    .into_iter()
                    .filter_map(|to_one| self.against_a_number(positive, &term, to_one)),
            );
        }
        let shown = forms.into_iter().map(|Inequality { left, greater, right, bonus }| {
            Inequality { left: self.show(&left), greater, right: self.show(&right), bonus }
        });
        shown.min_by_key(Inequality::cost).unwrap_or_default()
    }

    fn is_pi(&self, symbol: Symbol) -> bool {
        matches!(&self.kinds[symbol], SymbolKind::Name(name, true) if name == "pi")
    }

    /// With the symbol alone on the left, if the condition is a single bound on it.
    fn bound_on(
        &mut self,
        symbol: Symbol,
        positive: &Polynomial,
        favourites: &[Symbol],
    ) -> Option<Inequality<Ratio>> {
        let left = Ratio::symbol(symbol);
        let coefficients = positive.coefficients(symbol);
        let greater = self.sign(&coefficients.last()?.clone().into(), &[])?;
        match &coefficients[..] {
            _ if self.is_pi(symbol) => None,
            [rest, times]
                if !self.depends(&rest.clone().into(), symbol)
                    && !self.depends(&times.clone().into(), symbol) =>
            {
                let right = self.divide(&(-rest).into(), &times.clone().into())?;
                let bonus =
                    if favourites.contains(&symbol) { FAVOURITE_BONUS } else { ALONE_BONUS };
                Some(Inequality { left, greater, right, bonus })
            }
            // One positive root, so one bound.
            [c, b, a]
                if positive.symbols().len() == 1
                    && self.sign(&left, &[]) == Some(true)
                    && self.sign(&(a * c).into(), &[]) == Some(false) =>
            {
                let discriminant = &(b * b) - &(a * c).scaled(&number(4));
                let root = self.root(&discriminant.into(), false).unwrap_or_default();
                let above = &(-b).into() + &if greater { root } else { -&root };
                let right = self.divide(&above, &a.scaled(&number(2)).into())?;
                Some(Inequality { left, greater, right, bonus: QUADRATIC_BONUS })
            }
            _ => None,
        }
    }

    /// One term is made a plain number, or `to_one` the number 1, and stands alone: r T < π/2,
    /// b (1 - 1/r) < 2.
    fn against_a_number(
        &self,
        positive: &Polynomial,
        term: &Polynomial,
        to_one: bool,
    ) -> Option<Inequality<Ratio>> {
        let has_pi = term.symbols().into_iter().any(|symbol| self.is_pi(symbol));
        let divisor = if has_pi {
            let other = positive.terms().find(|other| other != term)?;
            Polynomial::constant(other.0.values().next()?.abs())
        } else {
            let (powers, coefficient) = term.0.first_key_value()?;
            Polynomial::term(
                powers.clone(),
                if to_one { coefficient.abs() } else { Rational::one() },
            )
        };
        let divisor =
            Some(Ratio::from(divisor)).filter(|divisor| self.sign(divisor, &[]) == Some(true))?;
        let [whole, own] = [positive, term].map(|part| self.divide(&part.clone().into(), &divisor));
        let (whole, own) = whole.zip(own)?;
        let rest = &whole - &own;
        let bonus = if has_pi { PI_BONUS } else { 0 };
        Some(match term.0.values().all(Signed::is_negative) {
            true => Inequality { left: rest, greater: true, right: -&own, bonus },
            false => Inequality { left: -&rest, greater: false, right: own, bonus },
        })
    }

    fn show_case(&mut self, case: &Case, favourites: &[Symbol]) -> String {
        let mut parts: Vec<_> =
            case.iter().map(|literal| self.inequality(literal, favourites)).collect();
        parts.sort_by_key(|part| !part.greater);
        let written = parts.iter().map(|Inequality { left, greater, right, .. }| {
            format!("{left} {} {right}", if *greater { '>' } else { '<' })
        });
        written.collect::<Vec<_>>().join(" and ")
    }

    pub fn show_condition(&mut self, condition: &Condition, favourites: &[Symbol]) -> String {
        let cases: Vec<String> =
            condition.iter().map(|case| self.show_case(case, favourites)).collect();
        match &cases[..] {
            [] => "false".into(),
            _ if cases.iter().any(String::is_empty) => "true".into(),
            [only] => only.clone(),
            _ => cases
                .iter()
                .map(|case| if case.contains(" and ") { format!("({case})") } else { case.clone() })
                .collect::<Vec<_>>()
                .join(" or "),
        }
    }
}
