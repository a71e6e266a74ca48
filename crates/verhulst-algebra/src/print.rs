//! Writes a formula the way a textbook would: several forms are tried, and the one with the fewest
//! symbols wins.

use crate::{
    polynomial::{Polynomial, Rational, Symbol, number},
    printed::Printed,
    ratio::Ratio,
    symbols::{Algebra, SymbolKind},
    work::within,
};
use num_traits::{One, Signed};

/// Work for finding a shorter form of one formula. Without it, the factored form serves.
const POLISH: i64 = 12_000;
/// No arrangement makes a sum of more terms pretty, and the search grows fast with them.
const LONG_SUM: usize = 6;
/// A sum of fewer terms has nothing to gather by a symbol, and one of more stays long anyway.
const GATHERED_TERMS: std::ops::Range<usize> = 3..12;

/// Names weigh most, then numbers, then signs and brackets.
pub fn weight(text: &str) -> usize {
    let words =
        text.split(|c: char| !(c.is_alphanumeric() || c == '_')).filter(|word| !word.is_empty());
    words.map(|word| if word.starts_with(char::is_alphabetic) { 10 } else { 4 }).sum::<usize>()
        + text.matches(['(', '/']).count()
        + 2 * usize::from(text.starts_with('-'))
}

/// The formula, in brackets if it binds more loosely than a product (1) or a power's base (3) needs.
pub fn enclosed(text: &str, binding: u8) -> String {
    let mut depth = 0;
    let loose = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && (matches!(c, '+' | '-') || (binding > 1 && matches!(c, '*' | '/' | '^')))
    };
    if text.chars().any(loose) { format!("({text})") } else { text.into() }
}

/// The formula with some of its names replaced.
pub fn substituted(text: &str, replacement: impl Fn(&str) -> Option<String>) -> String {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let pieces = text.split_inclusive(|c| !is_letter(c)).map(|piece| {
        let word = piece.trim_end_matches(|c| !is_letter(c));
        replacement(word).unwrap_or(word.into()) + &piece[word.len()..]
    });
    pieces.collect()
}

fn lightest(forms: impl IntoIterator<Item = Printed>) -> Option<Printed> {
    forms.into_iter().min_by_key(|form| weight(&form.within(0)))
}

/// a - b c and 1 - a b read better than their negatives, if the sign has somewhere to go. Returns
/// the number that then stands before the factors.
fn turn_signs(mut scale: Rational, parts: &mut [(Polynomial, i64)]) -> Rational {
    let is_mixed = |part: &Polynomial| {
        part.0.values().any(Signed::is_negative) && part.0.values().any(Signed::is_positive)
    };
    let turnable =
        parts.iter().position(|(part, power)| is_mixed(part) && power % 2 != 0 && *power > 0);
    for (part, power) in &mut *parts {
        let simplest = part.0.iter().min_by_key(|(powers, _)| powers.iter().sum::<u32>());
        if simplest.is_some_and(|(_, c)| c.is_negative())
            && (*power % 2 == 0 || (*power < 0 && turnable.is_some()))
        {
            *part = -&*part;
            scale *= number(if *power % 2 == 0 { 1 } else { -1 });
        }
    }
    let turnable = turnable
        .or_else(|| parts.iter().position(|(part, power)| is_mixed(part) && power % 2 != 0));
    if let Some(index) = turnable.filter(|_| scale.is_negative()) {
        let (part, _) = &mut parts[index];
        *part = -&*part;
        scale = -scale;
    }
    scale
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
        let terms = coefficients.into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero()).map(
            |(power, c)| {
                let raised = (power > 0).then(|| self.symbol(unknown).raised(power as i64));
                let term = self.times(&c.into(), raised, 1);
                format!(
                    " {} {}",
                    if term.negative == flip { '+' } else { '-' },
                    Printed { negative: false, ..term }.within(1)
                )
            },
        );
        terms.collect::<String>().trim_start_matches([' ', '+']).into()
    }

    fn best(&self, value: &Ratio) -> Printed {
        let depth = if value.above.0.len() > LONG_SUM { 1 } else { 2 };
        within(POLISH, || Some(self.form(value, depth))).unwrap_or_else(|| self.form(value, 0))
    }

    fn form(&self, value: &Ratio, depth: usize) -> Printed {
        self.printed.recall(&(value.clone(), depth), || self.new_form(value, depth))
    }

    fn new_form(&self, value: &Ratio, depth: usize) -> Printed {
        let factored = self.under_the_radical(value).unwrap_or_else(|| self.factored(value, depth));
        let moved = self.with_its_root_moved(value);
        let factored = lightest([factored.clone()].into_iter().chain(moved)).unwrap_or(factored);
        if value.above.0.len() < 2 || depth == 0 {
            return factored;
        }
        self.with_a_radical(value)
            .or_else(|| lightest([factored.clone(), self.gathered(value, depth)]))
            .unwrap_or(factored)
    }

    /// √(b u)/b as √(u/b), where the sign of what stands outside is known, and k √u/u as k/√u.
    fn with_its_root_moved(&self, value: &Ratio) -> Vec<Printed> {
        let radical = |symbol: Symbol| match &self.kinds[symbol] {
            SymbolKind::Root(square) => Some((symbol, Ratio::from(square.clone()))),
            _ => None,
        };
        let radicals: Vec<_> = value.above.symbols().into_iter().filter_map(radical).collect();
        let ([(root, inside)], 1) = (&radicals[..], value.above.0.len()) else { return Vec::new() };
        let outside = self.divide(value, &Ratio::symbol(*root));
        let Some(outside) =
            outside.filter(|rest| !rest.below.is_empty() && !self.depends(rest, *root))
        else {
            return Vec::new();
        };
        let mut over_the_root = &outside * inside;
        over_the_root.below.insert(Polynomial::symbol(*root), 1);
        let square = &outside.power(2) * inside;
        let is_square_free = self.factors(&square).1.iter().all(|(_, power)| power.abs() == 1);
        let under_the_root = self.sign(&outside, &[]).filter(|_| is_square_free).map(|positive| {
            let text = format!("sqrt({})", self.form(&square, 1).within(0));
            Printed { negative: !positive, ..Printed::new(text, 3) }
        });
        under_the_root.into_iter().chain([self.factored(&over_the_root, 1)]).collect()
    }

    /// √(m f)/f as √(m/f), which it is wherever it is real, if m is positive.
    fn under_the_radical(&self, value: &Ratio) -> Option<Printed> {
        let radical = |symbol: Symbol| match &self.kinds[symbol] {
            SymbolKind::Root(square) if value.above.0.len() == 1 => {
                Some((Ratio::symbol(symbol), square))
            }
            _ => None,
        };
        let (root, square) = value.above.symbols().into_iter().find_map(radical)?;
        let (factor, rest) =
            value.below.keys().filter(|factor| factor.0.len() > 1).find_map(|factor| {
                Some((Ratio::from(factor.clone()), Ratio::from(square.divided(factor)?)))
            })?;
        let (inside, outside) =
            (self.divide(&rest, &factor)?, self.divide(&(value * &factor), &root)?);
        let text = Printed::new(format!("sqrt({})", self.form(&inside, 1).within(0)), 3);
        Some(self.times(&if self.sign(&rest, &[])? { outside } else { -&outside }, Some(text), 1))
    }

    /// u + v √S as the quadratic formula has it: over the denominator of u, or as u (1 ± √…).
    fn with_a_radical(&self, value: &Ratio) -> Option<Printed> {
        let (symbol, square) =
            value.above.symbols().into_iter().find_map(|symbol| match &self.kinds[symbol] {
                SymbolKind::Root(square) if square.0.len() > 1 => Some((symbol, square)),
                _ => None,
            })?;
        let [plain, times] = &value.above.coefficients(symbol)[..] else { return None };
        let plain = Some(value.over(plain.clone())).filter(|plain| !plain.is_zero())?;
        let times = value.over(times.clone());
        let common = Ratio {
            above: Polynomial::constant(Rational::new(
                1.into(),
                self.factor(&plain.above).0.denom().clone(),
            )),
            ..plain.clone()
        };
        lightest([common, plain.clone()].iter().filter_map(|outside| {
            let weight = self.divide(&times, outside)?;
            let inside = self.form(&(&weight.power(2) * &square.clone().into()), 1).within(0);
            let radical = Printed {
                negative: !self.sign(&weight, &[])?,
                ..Printed::new(format!("sqrt({inside})"), 3)
            };
            let sum = Printed::sum(vec![self.gathered(&self.divide(&plain, outside)?, 1), radical]);
            Some(self.times(outside, Some(sum), 1))
        }))
    }

    /// As a sum: term by term, or gathered by one symbol.
    fn gathered(&self, value: &Ratio, depth: usize) -> Printed {
        let mut terms: Vec<Polynomial> = value.above.terms().rev().collect();
        // 1 + c H and r - 1, as they are usually written.
        terms.sort_by_key(|term| term.value().is_none());
        let plain =
            Printed::sum(terms.into_iter().map(|term| self.form(&value.over(term), 0)).collect());
        let by_symbol = value
            .above
            .symbols()
            .into_iter()
            .filter(|_| depth > 0 && GATHERED_TERMS.contains(&value.above.0.len()))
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
                    Printed::sum(parts.iter().map(|part| self.form(part, depth - 1)).collect())
                })
            });
        lightest([plain.clone()].into_iter().chain(by_symbol)).unwrap_or(plain)
    }

    fn factored(&self, value: &Ratio, depth: usize) -> Printed {
        self.times(value, None, depth)
    }

    /// Rates, then capacities and populations, then sums, then functions, then time.
    fn place(&self, part: &Polynomial) -> (u8, usize, Option<Symbol>) {
        let rank = match part.as_symbol().map(|symbol| &self.kinds[symbol]) {
            Some(SymbolKind::Name(name, _)) if name == "t" => 4,
            Some(SymbolKind::Name(name, _)) => u8::from(
                name.starts_with(char::is_uppercase) || part.as_symbol() >= Some(self.parameters),
            ),
            None => 2,
            Some(_) => 3,
        };
        (rank, part.0.len(), part.symbols().last().copied())
    }

    /// The factors of `value`, then `last`, over its denominator.
    fn times(&self, value: &Ratio, last: Option<Printed>, depth: usize) -> Printed {
        let (scale, mut parts) = self.factors(value);
        parts.sort_by_key(|(part, _)| self.place(part));
        let scale = turn_signs(scale, &mut parts);
        let mut above = Vec::from_iter(last);
        let mut below = Vec::new();
        for index in (0..parts.len()).rev() {
            let (part, power) = parts[index].clone();
            let text = match part.as_symbol() {
                _ if power == 0 => continue,
                Some(symbol) => self.symbol(symbol),
                None => {
                    // (K - n)/K reads better as 1 - n/K.
                    let mut sum = Ratio::from(part);
                    let size = |sum: &Ratio| weight(&self.gathered(sum, 0).body);
                    for (other, times) in parts[..index]
                        .iter_mut()
                        .filter(|(other, times)| power == 1 && *times < 0 && other.0.len() == 1)
                    {
                        let divided =
                            &sum * &Ratio::new(Polynomial::one(), [(other.clone(), 1)].into());
                        if sum.above.0.len() == 2
                            && size(&divided) < size(&sum) + size(&other.clone().into())
                        {
                            (sum, *times) = (divided, *times + 1);
                        }
                    }
                    self.gathered(&sum, depth.saturating_sub(1))
                }
            };
            if power > 0 { &mut above } else { &mut below }.insert(0, text.raised(power.abs()));
        }
        let whole = |value: Rational| (!value.is_one()).then(|| Printed::new(value.to_string(), 3));
        above.splice(0..0, whole(scale.numer().abs().into()));
        below.splice(0..0, whole(scale.denom().clone().into()));
        let join = |parts: &[Printed]| match parts {
            [] => Printed::new("1".into(), 3),
            [only] => only.clone(),
            _ => Printed::new(
                parts.iter().map(|part| part.within(1)).collect::<Vec<_>>().join("*"),
                1,
            ),
        };
        let text = if below.is_empty() {
            join(&above)
        } else {
            Printed::new(format!("{}/{}", join(&above).within(1), join(&below).within(2)), 1)
        };
        Printed { negative: scale.is_negative(), ..text }
    }

    fn symbol(&self, symbol: Symbol) -> Printed {
        let call = |name: &str, inside: &Ratio| {
            Printed::new(format!("{name}({})", self.form(inside, 1).within(0)), 3)
        };
        match &self.kinds[symbol] {
            SymbolKind::Name(name, _) => Printed::new(name.clone(), 3),
            SymbolKind::Exp(inside) => call("exp", inside),
            SymbolKind::Log(inside) => call("log", inside),
            SymbolKind::General(name, inside) => call(name, inside),
            SymbolKind::Root(inside) => call("sqrt", &inside.clone().into()),
            SymbolKind::Power(base, exponent) => Printed::new(
                format!("{}^{}", self.form(base, 1).within(3), self.form(exponent, 1).within(3)),
                2,
            ),
        }
    }
}
