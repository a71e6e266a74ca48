//! What each symbol stands for, and the operations that need to know.

use crate::{
    factor::{Factors, factor, product},
    polynomial::{Number, Polynomial, Symbol, number},
    ratio::Ratio,
    text::Text,
    work::{Memory, spend},
};
use num_traits::{One, Signed, ToPrimitive};
use rustc_hash::FxHashMap;
use verhulst_model::{
    function::{Binary, Unary},
    graph::{Graph, Id, Node},
};

#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    /// A name, and whether it is known to be positive.
    Name(String, bool),
    Exp(Ratio),
    Log(Ratio),
    Power(Ratio, Ratio),
    Root(Polynomial),
    /// A function with no definition, at an argument. A derivative has primes in its name.
    General(String, Ratio),
}

pub struct Algebra {
    pub meanings: Vec<Meaning>,
    /// How many of the first symbols are parameters.
    pub parameters: usize,
    /// Discriminants that are sums of squares, which their terms do not show.
    pub known_positive: Vec<Polynomial>,
    /// The names of the general functions, by their index in a graph.
    pub functions: Vec<(usize, String)>,
    hints: Vec<Polynomial>,
    factored: Memory<Polynomial, (Number, Factors)>,
    pub(crate) printed: Memory<(Ratio, usize), Text>,
}

/// The simplest fraction that rounds to the number, so that 0.1 is 1/10 and 1/3 stays 1/3.
fn fraction(value: f64) -> Option<Number> {
    let below = (1..=1000)
        .map(f64::from)
        .find(|below| (value * below).round() / below == value && value.abs() < 1e12);
    if let Some(below) = below {
        return Some(number((value * below).round() as i64) / number(below as i64));
    }
    let text = format!("{value:e}");
    let (digits, power) = text.split_once('e')?;
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
    Some(
        number(digits.replace('.', "").parse().ok()?)
            * number(10).pow(power.parse::<i32>().ok()? - decimals),
    )
}

impl Algebra {
    pub fn new(parameters: usize) -> Self {
        Self {
            meanings: Vec::new(),
            parameters,
            known_positive: Vec::new(),
            functions: Vec::new(),
            hints: Vec::new(),
            factored: Memory::new(),
            printed: Memory::new(),
        }
    }

    pub fn intern(&mut self, meaning: Meaning) -> Symbol {
        self.meanings.iter().position(|known| *known == meaning).unwrap_or_else(|| {
            self.meanings.push(meaning);
            self.meanings.len() - 1
        })
    }

    fn atom(&mut self, meaning: Meaning) -> Ratio {
        Ratio::symbol(self.intern(meaning))
    }

    pub fn name(&mut self, name: &str, positive: bool) -> Ratio {
        self.atom(Meaning::Name(name.into(), positive))
    }

    pub fn factor(&self, whole: &Polynomial) -> (Number, Factors) {
        if whole.0.len() < 2 {
            return factor(whole, &[]);
        }
        self.factored.recall(whole, || factor(whole, &self.hints))
    }

    /// A number, and each factor with its power, which is negative in the denominator.
    pub fn factors(&self, ratio: &Ratio) -> (Number, Vec<(Polynomial, i64)>) {
        let (scale, above) = self.factor(&ratio.above);
        let below = ratio.below.iter().map(|(factor, &power)| (factor.clone(), -i64::from(power)));
        (
            scale,
            above.into_iter().map(|(factor, power)| (factor, power.into())).chain(below).collect(),
        )
    }

    pub fn divide(&self, a: &Ratio, b: &Ratio) -> Option<Ratio> {
        let (scale, below) = self.factor(&b.above);
        (scale != number(0))
            .then(|| a * &Ratio { above: product(&b.below).scaled(&scale.recip()), below })
    }

    /// Whether the symbol is `wanted`, or an atom with `wanted` inside.
    pub fn involves(&self, symbol: Symbol, wanted: Symbol) -> bool {
        symbol == wanted
            || match &self.meanings[symbol] {
                Meaning::Name(..) => false,
                Meaning::Exp(a) | Meaning::Log(a) | Meaning::General(_, a) => {
                    self.depends(a, wanted)
                }
                Meaning::Power(a, b) => self.depends(a, wanted) || self.depends(b, wanted),
                Meaning::Root(a) => self.depends(&a.clone().into(), wanted),
            }
    }

    pub fn depends(&self, ratio: &Ratio, wanted: Symbol) -> bool {
        spend(1) && ratio.symbols().into_iter().any(|symbol| self.involves(symbol, wanted))
    }

    pub fn has_a_radical(&self, ratio: &Ratio) -> bool {
        ratio.symbols().into_iter().any(|symbol| matches!(self.meanings[symbol], Meaning::Root(_)))
    }

    pub fn exp(&mut self, exponent: &Ratio) -> Option<Ratio> {
        // exp(k log u + rest) is u^k exp(rest).
        for symbol in exponent.above.symbols() {
            if let (Meaning::Log(base), [rest, times]) =
                (self.meanings[symbol].clone(), &exponent.above.coefficients(symbol)[..])
                && exponent.below.keys().all(|factor| factor.degree(symbol) == 0)
            {
                return Some(
                    &self.power(&base, &exponent.over(times.clone()))?
                        * &self.exp(&exponent.over(rest.clone()))?,
                );
            }
        }
        Some(if exponent.is_zero() { 1.into() } else { self.atom(Meaning::Exp(exponent.clone())) })
    }

    pub fn log(&mut self, value: &Ratio) -> Option<Ratio> {
        match (value.value(), value.as_symbol().map(|symbol| self.meanings[symbol].clone())) {
            (Some(value), _) if value.is_one() => Some(0.into()),
            (Some(value), _) if !value.is_positive() => None,
            (_, Some(Meaning::Exp(exponent))) => Some(exponent),
            (_, Some(Meaning::Power(base, exponent))) => Some(&exponent * &self.log(&base)?),
            _ => {
                // log(1/u) and log(u) must be one atom.
                let inverse = self.divide(&1.into(), value)?;
                let flip = match value.value() {
                    Some(value) => value < Number::one(),
                    None => {
                        value.above == Polynomial::one()
                            || self.meanings.contains(&Meaning::Log(inverse.clone()))
                    }
                };
                Some(if flip {
                    -&self.atom(Meaning::Log(inverse))
                } else {
                    self.atom(Meaning::Log(value.clone()))
                })
            }
        }
    }

    pub fn power(&mut self, base: &Ratio, exponent: &Ratio) -> Option<Ratio> {
        let constant = exponent.value();
        if let Some(whole) = constant.as_ref().filter(|value| value.is_integer()) {
            let raised = base.power(whole.abs().to_u32().filter(|&whole| whole <= 64)?);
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
            let (inner, own) = match part.as_symbol().map(|symbol| self.meanings[symbol].clone()) {
                Some(Meaning::Power(inner, own)) => (inner, own),
                Some(Meaning::Root(inner)) => (inner.into(), (number(1) / number(2)).into()),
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
        Some(self.atom(Meaning::Power(base.clone(), exponent.clone())))
    }

    /// A square root. With `either_sign` it may come out negative, which lets more out of the radical.
    pub fn root(&mut self, square: &Ratio, either_sign: bool) -> Option<Ratio> {
        let (scale, parts) = self.factors(square);
        let mut whole = scale.numer() * scale.denom();
        let mut outside = Ratio::from(Number::new(1.into(), scale.denom().clone()));
        for divisor in (2..100).map(num_bigint::BigInt::from) {
            while whole != 0.into() && &whole % (&divisor * &divisor) == 0.into() {
                whole /= &divisor * &divisor;
                outside = &outside * &Number::from(divisor.clone()).into();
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
            &outside * &self.atom(Meaning::Root(inside))
        })
    }

    /// With no square of a root left, and no root in a denominator.
    pub fn rationalised(&self, ratio: &Ratio) -> Option<Ratio> {
        let mut ratio = ratio.clone();
        for symbol in (0..self.meanings.len()).rev() {
            let Meaning::Root(square) = &self.meanings[symbol] else { continue };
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
            let (above, norm) =
                (split(&(&ratio.above * &conjugate)), split(&(&(&plain + &surd) * &conjugate)).0);
            ratio = self.divide(&Ratio::new(&above.0 + &above.1, without), &norm.into())?;
        }
        Some(ratio)
    }

    /// `None` where the result is undefined.
    pub fn substitute(&mut self, ratio: &Ratio, values: &[(Symbol, Ratio)]) -> Option<Ratio> {
        let mut new = Vec::new();
        for symbol in ratio.symbols() {
            let value = match (
                values.iter().find(|(other, _)| *other == symbol),
                self.meanings[symbol].clone(),
            ) {
                (Some((_, value)), _) => value.clone(),
                _ if !values.iter().any(|(other, _)| self.involves(symbol, *other)) => continue,
                (_, Meaning::Name(..)) => continue,
                (_, Meaning::Exp(a)) => self.substitute(&a, values).and_then(|a| self.exp(&a))?,
                (_, Meaning::Log(a)) => self.substitute(&a, values).and_then(|a| self.log(&a))?,
                (_, Meaning::General(name, a)) => {
                    self.substitute(&a, values).map(|a| self.atom(Meaning::General(name, a)))?
                }
                (_, Meaning::Root(a)) => {
                    self.substitute(&a.into(), values).and_then(|a| self.root(&a, false))?
                }
                (_, Meaning::Power(a, b)) => self
                    .substitute(&a, values)
                    .zip(self.substitute(&b, values))
                    .and_then(|(a, b)| self.power(&a, &b))?,
            };
            new.push((symbol, value));
        }
        let mut result = evaluate(&ratio.above, &new);
        for (factor, &power) in &ratio.below {
            let value = self.rationalised(&evaluate(factor, &new))?;
            result = &result * &self.rationalised(&self.divide(&1.into(), &value)?)?.power(power);
        }
        self.rationalised(&result)
    }

    pub fn derivative(&mut self, ratio: &Ratio, by: Symbol) -> Option<Ratio> {
        let mut total = Ratio::default();
        for symbol in ratio
            .symbols()
            .into_iter()
            .filter(|&symbol| self.involves(symbol, by))
            .collect::<Vec<_>>()
        {
            let itself = Ratio::symbol(symbol);
            let inner = match &self.meanings[symbol].clone() {
                Meaning::Name(..) => 1.into(),
                Meaning::Log(a) => self.relative_slope(a, by)?,
                Meaning::Root(a) => {
                    &(&itself * &self.relative_slope(&a.clone().into(), by)?)
                        * &(number(1) / number(2)).into()
                }
                Meaning::Exp(a) => &itself * &self.derivative(a, by)?,
                Meaning::General(name, a) => {
                    &self.atom(Meaning::General(format!("{name}'"), a.clone()))
                        * &self.derivative(a, by)?
                }
                Meaning::Power(a, b) => {
                    let by_exponent = if self.depends(b, by) {
                        &self.derivative(b, by)? * &self.log(a)?
                    } else {
                        0.into()
                    };
                    &itself * &(&(b * &self.relative_slope(a, by)?) + &by_exponent)
                }
            };
            let mut outer = ratio.over(ratio.above.derivative(symbol));
            for (factor, &power) in &ratio.below {
                outer = &outer
                    - &(ratio
                        * &Ratio::new(
                            factor.derivative(symbol).scaled(&number(power.into())),
                            [(factor.clone(), 1)].into(),
                        ));
            }
            total = &total + &(&outer * &inner);
        }
        Some(total)
    }

    fn relative_slope(&mut self, ratio: &Ratio, by: Symbol) -> Option<Ratio> {
        self.derivative(ratio, by).and_then(|slope| self.divide(&slope, ratio))
    }

    /// `None` for a switch or a function that has no rules here.
    pub fn read(
        &mut self,
        graph: &Graph,
        root: Id,
        leaf: &dyn Fn(Node) -> Option<Ratio>,
    ) -> Option<Ratio> {
        let mut done: FxHashMap<Id, Ratio> = FxHashMap::default();
        for id in graph.reach_until(&[root], |id| matches!(graph.node(id), Node::Past(..))) {
            let one = Ratio::from(1);
            let value = match (graph.node(id), graph.value(id)) {
                (_, Some(std::f64::consts::PI)) => self.name("pi", true),
                (_, Some(value)) => fraction(value)?.into(),
                (Node::Unary(f, a), _) => match (f, &done[&a]) {
                    (Unary::Negate, a) => -a,
                    (Unary::Power(k), a) => self.power(a, &i64::from(k).into())?,
                    (Unary::Exp, a) => self.exp(a)?,
                    (Unary::Expm1, a) => &self.exp(a)? - &one,
                    (Unary::Log, a) => self.log(a)?,
                    (Unary::Log1p, a) => self.log(&(a + &one))?,
                    (Unary::Sqrt, a) => self.root(a, false)?,
                    _ => return None,
                },
                (Node::Binary(f, a, b), _) => match (f, &done[&a], &done[&b]) {
                    (Binary::Add, a, b) => a + b,
                    (Binary::Subtract, a, b) => a - b,
                    (Binary::Multiply, a, b) => {
                        let parts = [a, b].map(|part| self.factor(&part.above).1.into_keys());
                        let new: Vec<Polynomial> = parts
                            .into_iter()
                            .flatten()
                            .filter(|part| part.0.len() > 1 && !self.hints.contains(part))
                            .collect();
                        if !new.is_empty() {
                            self.factored = Memory::new();
                        }
                        self.hints.extend(new);
                        a * b
                    }
                    (Binary::Divide, a, b) => self.divide(a, b)?,
                    (Binary::Power, a, b) => self.power(a, b)?,
                    _ => return None,
                },
                (Node::Input(index, a), _) => {
                    let (_, name) = self.functions.iter().find(|(other, _)| *other == index)?;
                    self.atom(Meaning::General(name.clone(), done[&a].clone()))
                }
                (node, _) => leaf(node)?,
            };
            done.insert(id, value);
        }
        self.rationalised(&done.remove(&root)?)
    }
}

/// With the symbols replaced all at once, and atoms left as they are.
fn evaluate(whole: &Polynomial, values: &[(Symbol, Ratio)]) -> Ratio {
    match values.split_first() {
        Some(((symbol, value), rest)) if whole.value().is_none() => whole
            .coefficients(*symbol)
            .iter()
            .rev()
            .fold(Ratio::default(), |sum, c| &(&sum * value) + &evaluate(c, rest)),
        _ => whole.clone().into(),
    }
}
