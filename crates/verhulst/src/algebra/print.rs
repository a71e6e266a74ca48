//! Writes a formula the way a textbook would: several forms are tried, and the one with the fewest
//! symbols wins.

use super::{
    condition::{Case, Condition},
    polynomial::{Number, Polynomial, Symbol, number},
    ratio::Ratio,
    symbols::{Algebra, Meaning},
    work::within,
};
use num_traits::{One, Signed};

/// Work for finding a shorter form of one formula. Without it, the factored form serves.
const POLISH: i64 = 60_000;

/// Text without its sign.
#[derive(Clone, Debug)]
struct Text {
    negative: bool,
    body: String,
    /// 0 for a sum, 1 for a product, 2 for a power, 3 for what needs no brackets.
    binding: u8,
}

impl Text {
    fn new(body: String, binding: u8) -> Self {
        Self { negative: false, body, binding }
    }

    fn within(&self, binding: u8) -> String {
        match (self.negative, self.binding) {
            (true, 0) if binding == 0 => format!("-({})", self.body),
            (true, _) if binding == 0 => format!("-{}", self.body),
            (true, _) => format!("({})", self.within(0)),
            _ if self.binding < binding => format!("({})", self.body),
            _ => self.body.clone(),
        }
    }

    /// Positive terms first, so that a sum seldom starts with a minus.
    fn sum(mut terms: Vec<Self>) -> Self {
        terms.sort_by_key(|term| term.negative);
        let Some((first, rest @ [_, ..])) = terms.split_first() else {
            return terms.pop().unwrap_or(Self::new("0".into(), 3));
        };
        let more = rest.iter().map(|term| {
            if term.negative {
                format!(" - {}", Self { negative: false, ..term.clone() }.within(1))
            } else {
                format!(" + {}", term.body)
            }
        });
        Self::new(first.within(0) + &more.collect::<String>(), 0)
    }
}

/// Names weigh most, then numbers, then signs and brackets.
pub(crate) fn weight(text: &str) -> usize {
    let words =
        text.split(|c: char| !(c.is_alphanumeric() || c == '_')).filter(|word| !word.is_empty());
    words.map(|word| if word.starts_with(char::is_alphabetic) { 10 } else { 4 }).sum::<usize>()
        + text.matches(['(', '/']).count()
        + 2 * usize::from(text.starts_with('-'))
}

/// The formula, in brackets if it binds more loosely than a product (1) or a power's base (3) needs.
pub(crate) fn enclosed(text: &str, binding: u8) -> String {
    let mut depth = 0;
    let loose = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && (matches!(c, '+' | '-') || (binding > 1 && matches!(c, '*' | '/' | '^')))
    };
    if text.chars().any(loose) { format!("({text})") } else { text.into() }
}

fn lightest(forms: impl IntoIterator<Item = Text>) -> Option<Text> {
    forms.into_iter().min_by_key(|form| weight(&form.within(0)))
}

impl Algebra {
    pub fn show(&self, value: &Ratio) -> String {
        self.best(value).within(0)
    }

    /// In falling powers of the first of `unknowns` that it holds, as an equation to be solved is written.
    pub fn show_by(&self, whole: &Polynomial, unknowns: &[Symbol]) -> String {
        let Some(&unknown) = unknowns.iter().find(|&&unknown| whole.degree(unknown) > 1) else {
            return self.show(&whole.clone().into());
        };
        let coefficients = whole.coefficients(unknown);
        let flip = coefficients.last().is_some_and(|lead| self.best(&lead.clone().into()).negative);
        let terms = coefficients
            .iter()
            .zip(0..coefficients.len() as u32)
            .rev()
            .filter(|(c, _)| !c.is_zero())
            .map(|(c, power)| {
                let term =
                    self.factored(&(c * &Polynomial::symbol(unknown).power(power)).into(), 1);
                format!(
                    " {} {}",
                    if term.negative == flip { '+' } else { '-' },
                    Text { negative: false, ..term }.within(1)
                )
            });
        terms.collect::<String>().trim_start_matches([' ', '+']).into()
    }

    fn best(&self, value: &Ratio) -> Text {
        within(POLISH, || Some(self.form(value, 2))).unwrap_or_else(|| self.form(value, 0))
    }

    fn form(&self, value: &Ratio, depth: usize) -> Text {
        let factored = self.factored(value, depth);
        if value.above.0.len() < 2 || depth == 0 {
            return factored;
        }
        lightest([factored.clone(), self.gathered(value, depth)]).unwrap_or(factored)
    }

    /// As a sum: term by term, or gathered by one symbol.
    fn gathered(&self, value: &Ratio, depth: usize) -> Text {
        let mut terms: Vec<Polynomial> = value.above.terms().rev().collect();
        // 1 + c H and r - 1, as they are usually written.
        terms.sort_by_key(|term| term.value().is_none());
        let plain =
            Text::sum(terms.into_iter().map(|term| self.factored(&value.over(term), 0)).collect());
        let by_symbol = value
            .above
            .symbols()
            .into_iter()
            .filter(|_| depth > 0 && value.above.0.len() > 2)
            .filter_map(|symbol| {
                let parts = value
                    .above
                    .coefficients(symbol)
                    .into_iter()
                    .zip(0..)
                    .filter(|(c, _)| !c.is_zero());
                let parts: Vec<Ratio> = parts
                    .map(|(c, power)| value.over(&c * &Polynomial::symbol(symbol).power(power)))
                    .collect();
                (parts.len() > 1 && parts.len() < value.above.0.len()).then(|| {
                    Text::sum(parts.iter().map(|part| self.form(part, depth - 1)).collect())
                })
            });
        lightest([plain.clone()].into_iter().chain(by_symbol)).unwrap_or(plain)
    }

    fn factored(&self, value: &Ratio, depth: usize) -> Text {
        let (mut scale, mut parts) = self.factors(value);
        parts.sort_by_key(|(part, _)| (part.0.len(), part.symbols().last().copied()));
        let (mut above, mut below, mut turnable) = (Vec::new(), Vec::new(), None);
        for index in (0..parts.len()).rev() {
            let (part, power) = parts[index].clone();
            let text = match part.as_symbol() {
                _ if power == 0 => continue,
                Some(symbol) => self.symbol(symbol),
                None => {
                    // (K - n)/K reads better as 1 - n/K.
                    let mut sum = Ratio::from(part);
                    for (other, times) in parts[..index]
                        .iter_mut()
                        .filter(|(other, times)| power == 1 && *times < 0 && other.0.len() == 1)
                    {
                        let divided =
                            &sum * &Ratio::new(Polynomial::one(), [(other.clone(), 1)].into());
                        if sum.above.0.len() == 2
                            && weight(&self.gathered(&divided, 0).body)
                                < weight(&self.gathered(&sum, 0).body)
                                    + weight(&self.factored(&other.clone().into(), 0).body)
                        {
                            (sum, *times) = (divided, *times + 1);
                        }
                    }
                    let mixed = sum.above.0.values().any(Signed::is_negative);
                    if mixed
                        && power % 2 != 0
                        && scale.is_negative()
                        && turnable.replace(index).is_none()
                    {
                        (sum, scale) = (-&sum, -scale);
                    }
                    self.gathered(&sum, depth.saturating_sub(1))
                }
            };
            let text = if power.abs() == 1 {
                text
            } else {
                Text::new(format!("{}^{}", text.within(3), power.abs()), 2)
            };
            if power > 0 { &mut above } else { &mut below }.insert(0, text);
        }
        let whole = |value: Number| (!value.is_one()).then(|| Text::new(value.to_string(), 3));
        above.splice(0..0, whole(scale.numer().abs().into()));
        below.splice(0..0, whole(scale.denom().clone().into()));
        let join = |parts: &[Text]| match parts {
            [] => Text::new("1".into(), 3),
            [only] => only.clone(),
            _ => {
                Text::new(parts.iter().map(|part| part.within(1)).collect::<Vec<_>>().join("*"), 1)
            }
        };
        let text = if below.is_empty() {
            join(&above)
        } else {
            Text::new(format!("{}/{}", join(&above).within(1), join(&below).within(2)), 1)
        };
        Text { negative: scale.is_negative(), ..text }
    }

    fn symbol(&self, symbol: Symbol) -> Text {
        let call = |name: &str, inside: &Ratio| {
            Text::new(format!("{name}({})", self.form(inside, 1).within(0)), 3)
        };
        match &self.meanings[symbol] {
            Meaning::Name(name, _) => Text::new(name.clone(), 3),
            Meaning::Exp(inside) => call("exp", inside),
            Meaning::Log(inside) => call("log", inside),
            Meaning::Root(inside) => call("sqrt", &inside.clone().into()),
            Meaning::Power(base, exponent) => Text::new(
                format!("{}^{}", self.form(base, 1).within(3), self.form(exponent, 1).within(3)),
                2,
            ),
        }
    }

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
                6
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
        forms.insert(0, (0, left, true, right));
        // One term is made a plain number and stands alone: r T < π/2, b (1 - 1/r) < 2.
        for term in positive.terms().take(6) {
            let pi = |symbol: &Symbol| self.meanings[*symbol] == Meaning::Name("pi".into(), true);
            let unit =
                Polynomial::term(term.0.keys().next().cloned().unwrap_or_default(), Number::one());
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
            (weight(left) + weight(right)) as i64 - bonus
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
