//! Substitution and differentiation, which reach inside the atoms.

use crate::{
    polynomial::{Polynomial, Symbol, number},
    ratio::Ratio,
    symbols::{Algebra, SymbolKind},
};

impl Algebra {
    /// `None` where the result is undefined.
    pub fn substitute(&mut self, ratio: &Ratio, values: &[(Symbol, Ratio)]) -> Option<Ratio> {
        let mut new = Vec::new();
        for symbol in ratio.symbols() {
            let value = match (
                values.iter().find(|(other, _)| *other == symbol),
                self.kinds[symbol].clone(),
            ) {
                (Some((_, value)), _) => value.clone(),
                _ if !values.iter().any(|(other, _)| self.involves(symbol, *other)) => continue,
                (_, SymbolKind::Name(..)) => continue,
                (_, SymbolKind::Exp(a)) => {
                    self.substitute(&a, values).and_then(|a| self.exp(&a))?
                }
                (_, SymbolKind::Log(a)) => {
                    self.substitute(&a, values).and_then(|a| self.log(&a))?
                }
                (_, SymbolKind::General(name, a)) => {
                    self.substitute(&a, values).map(|a| self.atom(SymbolKind::General(name, a)))?
                }
                (_, SymbolKind::Root(a)) => {
                    self.substitute(&a.into(), values).and_then(|a| self.root(&a, false))?
                }
                (_, SymbolKind::Power(a, b)) => self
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
            let inner = match &self.kinds[symbol].clone() {
                SymbolKind::Name(..) => 1.into(),
                SymbolKind::Log(a) => self.relative_slope(a, by)?,
                SymbolKind::Root(a) => {
                    &(&itself * &self.relative_slope(&a.clone().into(), by)?)
                        * &(number(1) / number(2)).into()
                }
                SymbolKind::Exp(a) => &itself * &self.derivative(a, by)?,
                SymbolKind::General(name, a) => {
                    &self.atom(SymbolKind::General(format!("{name}'"), a.clone()))
                        * &self.derivative(a, by)?
                }
                SymbolKind::Power(a, b) => {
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
