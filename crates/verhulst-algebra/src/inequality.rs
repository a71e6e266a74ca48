//! Writes a condition the way a textbook would: `r < 3`, `K > r_P/b`, `r T < π/2`.

use crate::{
    condition::{Case, Condition},
    polynomial::{Number, Polynomial, Symbol, number},
    print::weight,
    ratio::Ratio,
    symbols::{Algebra, Meaning},
};
use num_traits::{One, Signed};

impl Algebra {
    /// `positive > 0` as a left side, whether that is the greater, and a right side. A `favourite`
    /// symbol, such as a carrying capacity, is put alone on the left where it can be.
    fn inequality(
        &mut self,
        positive: &Polynomial,
        favourites: &[Symbol],
    ) -> (String, bool, String) {
        let sides = |whole: &Ratio, on_left: &dyn Fn(&Polynomial) -> bool| {
            let [left, right] = [true, false].map(|side| {
                whole
                    .above
                    .terms()
                    .filter(|term| on_left(term) == side)
                    .fold(Polynomial::default(), |sum, term| &sum + &term)
            });
            (whole.over(left), whole.over(-&right))
        };
        let mut forms = Vec::new();
        for symbol in positive.symbols() {
            let (alone, coefficients) = (Ratio::symbol(symbol), positive.coefficients(symbol));
            let Some(rising) =
                coefficients.last().and_then(|lead| self.sign(&lead.clone().into(), &[]))
            else {
                continue;
            };
            let bonus = if self.meanings[symbol] == Meaning::Name("pi".into(), true) {
                continue;
            } else if favourites.contains(&symbol) {
                9
            } else {
                2
            };
            match &coefficients[..] {
                [rest, times]
                    if !self.depends(&rest.clone().into(), symbol)
                        && !self.depends(&times.clone().into(), symbol) =>
                {
                    forms.extend(
                        self.divide(&(-rest).into(), &times.clone().into())
                            .map(|bound| (bonus, alone, rising, bound)),
                    );
                }
                // One positive root, so one bound.
                [c, b, a]
                    if positive.symbols().len() == 1
                        && self.sign(&alone, &[]) == Some(true)
                        && self.sign(&(a * c).into(), &[]) == Some(false) =>
                {
                    let root = self
                        .root(&(&(b * b) - &(a * c).scaled(&number(4))).into(), false)
                        .unwrap_or_default();
                    let bound = self.divide(
                        &(&(-b).into() + &if rising { root } else { -&root }),
                        &a.scaled(&number(2)).into(),
                    );
                    forms.extend(bound.map(|bound| (30, alone, rising, bound)));
                }
                _ => {}
            }
        }
        let (left, right) =
            sides(&positive.clone().into(), &|term| term.0.values().all(Signed::is_positive));
        forms.insert(
            0,
            if left.value().is_some() { (0, right, false, left) } else { (0, left, true, right) },
        );
        // One term is made a plain number and stands alone: r T < π/2, b (1 - 1/r) < 2.
        for (term, to_one) in
            positive.terms().take(6).flat_map(|term| [(term.clone(), false), (term, true)])
        {
            let pi = |symbol: &Symbol| self.meanings[*symbol] == Meaning::Name("pi".into(), true);
            let unit = Polynomial(
                term.0
                    .iter()
                    .map(|(powers, c)| {
                        (powers.clone(), if to_one { c.abs() } else { Number::one() })
                    })
                    .collect(),
            );
            let is_pi = term.symbols().iter().any(pi);
            let size = if is_pi {
                positive
                    .terms()
                    .find(|other| *other != term)
                    .and_then(|other| Some(Polynomial::constant(other.0.values().next()?.abs())))
            } else {
                Some(unit)
            };
            let size = size.map(Ratio::from).filter(|size| self.sign(size, &[]) == Some(true));
            if let Some((whole, own)) = size.and_then(|size| {
                self.divide(&positive.clone().into(), &size)
                    .zip(self.divide(&term.clone().into(), &size))
            }) {
                let greater = term.0.values().all(Signed::is_negative);
                let rest = &whole - &own;
                forms.push((
                    if is_pi { 20 } else { 0 },
                    if greater { rest } else { -&rest },
                    greater,
                    if greater { -&own } else { own },
                ));
            }
        }
        let shown = forms.into_iter().map(|(bonus, left, greater, right)| {
            (bonus, self.show(&left), greater, self.show(&right))
        });
        let best = shown.min_by_key(|(bonus, left, _, right)| {
            // A bound that may be negative says little, and h < r K/4 says more than r > 4 h/K.
            let both = format!("{left} {right}");
            let divisors = both
                .split('/')
                .skip(1)
                .filter(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
            let may_be_negative = left.starts_with('-') || (right.contains('-') && *bonus < 8);
            let awkward = 12 * usize::from(may_be_negative)
                + divisors.count()
                + 3 * usize::from(left.starts_with("2*"))
                + left.matches('2').count();
            (weight(&both) + awkward) as i64 - bonus
                + 20 * i64::from(!left.contains(char::is_alphabetic))
        });
        best.map(|(_, left, greater, right)| (left, greater, right)).unwrap_or_default()
    }

    fn show_case(&mut self, case: &Case, favourites: &[Symbol]) -> String {
        let mut parts: Vec<_> =
            case.iter().map(|literal| self.inequality(literal, favourites)).collect();
        parts.sort_by_key(|(_, greater, _)| !greater);
        parts
            .iter()
            .map(|(left, greater, right)| {
                format!("{left} {} {right}", if *greater { '>' } else { '<' })
            })
            .collect::<Vec<_>>()
            .join(" and ")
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
