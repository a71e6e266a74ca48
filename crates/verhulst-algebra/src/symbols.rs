//! What each symbol stands for, and what depends on it.

use crate::{
    factor::{Factors, factor, product},
    polynomial::{Polynomial, Rational, Symbol, number},
    printed::Printed,
    ratio::Ratio,
    work::{Memo, spend},
};

#[derive(Clone, Debug, PartialEq)]
pub enum SymbolKind {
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
    pub kinds: Vec<SymbolKind>,
    /// How many of the first symbols are parameters.
    pub(crate) parameters: usize,
    /// Discriminants that are sums of squares, which their terms do not show.
    pub(crate) known_positive: Vec<Polynomial>,
    /// The names of the general functions, by their index in a graph.
    pub functions: Vec<(usize, String)>,
    hints: Vec<Polynomial>,
    factored: Memo<Polynomial, (Rational, Factors)>,
    pub(crate) printed: Memo<(Ratio, usize), Printed>,
}

impl Algebra {
    pub fn new(parameters: usize) -> Self {
        Self {
            kinds: Vec::new(),
            parameters,
            known_positive: Vec::new(),
            functions: Vec::new(),
            hints: Vec::new(),
            factored: Memo::new(),
            printed: Memo::new(),
        }
    }

    pub fn intern(&mut self, kind: SymbolKind) -> Symbol {
        self.kinds.iter().position(|known| *known == kind).unwrap_or_else(|| {
            self.kinds.push(kind);
            self.kinds.len() - 1
        })
    }

    pub(crate) fn atom(&mut self, kind: SymbolKind) -> Ratio {
        Ratio::symbol(self.intern(kind))
    }

    pub fn name(&mut self, name: &str, positive: bool) -> Ratio {
        self.atom(SymbolKind::Name(name.into(), positive))
    }

    pub(crate) fn factor(&self, whole: &Polynomial) -> (Rational, Factors) {
        if whole.0.len() < 2 {
            return factor(whole, &[]);
        }
        self.factored.recall(whole, || factor(whole, &self.hints))
    }

    /// A number, and each factor with its power, which is negative in the denominator.
    pub fn factors(&self, ratio: &Ratio) -> (Rational, Vec<(Polynomial, i64)>) {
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
            || match &self.kinds[symbol] {
                SymbolKind::Name(..) => false,
                SymbolKind::Exp(a) | SymbolKind::Log(a) | SymbolKind::General(_, a) => {
                    self.depends(a, wanted)
                }
                SymbolKind::Power(a, b) => self.depends(a, wanted) || self.depends(b, wanted),
                SymbolKind::Root(a) => self.depends(&a.clone().into(), wanted),
            }
    }

    pub fn depends(&self, ratio: &Ratio, wanted: Symbol) -> bool {
        spend(1) && ratio.symbols().into_iter().any(|symbol| self.involves(symbol, wanted))
    }

    pub fn has_a_radical(&self, ratio: &Ratio) -> bool {
        ratio.symbols().into_iter().any(|symbol| matches!(self.kinds[symbol], SymbolKind::Root(_)))
    }

    /// Notes the factors of a product as it was typed, which are worth trying on other polynomials.
    pub(crate) fn learn_factors(&mut self, operands: [&Ratio; 2]) {
        let parts = operands.map(|part| self.factor(&part.above).1.into_keys());
        let new: Vec<Polynomial> = parts
            .into_iter()
            .flatten()
            .filter(|part| part.0.len() > 1 && !self.hints.contains(part))
            .collect();
        if !new.is_empty() {
            self.factored = Memo::new();
        }
        self.hints.extend(new);
    }
}
