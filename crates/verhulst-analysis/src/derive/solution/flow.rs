//! Linear, Gompertz and Bernoulli equations. The logistic is one of the last.

use super::{Law, Solved};
use crate::derive::SymbolicModel;
use verhulst_algebra::{polynomial::Symbol, print::enclosed, ratio::Ratio};

/// Growth per individual that is a + b x^m, or a + b log x where m is 0.
struct Crowding {
    per_capita: Ratio,
    /// x times the slope of growth per individual.
    effect: Ratio,
    power: Ratio,
}

impl SymbolicModel {
    pub fn exponential(&mut self, rate: &Ratio) -> String {
        let exponent = rate * &self.algebra.name("t", true);
        format!("exp({})", self.algebra.show(&exponent))
    }

    pub(super) fn integrated(
        &mut self,
        x: Symbol,
        start: &Ratio,
        equilibria: &[Ratio],
    ) -> Option<Solved> {
        let itself = Ratio::symbol(x);
        let rate = self.changes[0].clone();
        let slope = self.algebra.derivative(&rate, x)?;
        if slope.is_zero() {
            return Some(self.steady_gain(x, start));
        }
        if !self.algebra.depends(&slope, x) {
            let gap = self.algebra.divide(&rate, &slope)?;
            let decay = self.exponential(&slope);
            let text = self.approach(&(&itself - &gap), start, &decay);
            return Some(Solved {
                family: "linear",
                text,
                law: Law::Exponential { gap, growth: slope },
            });
        }
        let per_capita = self.algebra.divide(&rate, &itself)?;
        let effect = &itself * &self.algebra.derivative(&per_capita, x)?;
        let bend = &itself * &self.algebra.derivative(&effect, x)?;
        let power = self.algebra.divide(&bend, &effect).filter(|m| !self.algebra.depends(m, x))?;
        let rest = equilibria.iter().rfind(|rest| !rest.is_zero());
        if !power.is_zero() {
            return self.bernoulli(x, start, rest, &Crowding { per_capita, effect, power });
        }
        let share = enclosed(&self.algebra.show(&self.algebra.divide(start, rest?)?), 3);
        let decay = self.exponential(&effect);
        let gap = self.algebra.divide(&itself, rest?).and_then(|share| self.algebra.log(&share))?;
        Some(Solved {
            family: "gompertz",
            text: self.times(rest?, &format!("{share}^{decay}")),
            law: Law::Exponential { gap, growth: effect },
        })
    }

    /// A change that does not depend on the variable.
    pub(super) fn steady_gain(&mut self, x: Symbol, start: &Ratio) -> Solved {
        let speed = self.changes[0].clone();
        let gain = &speed * &self.algebra.name("t", true);
        let text = self.algebra.show(&(start + &gain));
        Solved { family: "linear", text, law: Law::Uniform { measure: Ratio::symbol(x), speed } }
    }

    fn bernoulli(
        &mut self,
        x: Symbol,
        start: &Ratio,
        rest: Option<&Ratio>,
        Crowding { per_capita, effect, power }: &Crowding,
    ) -> Option<Solved> {
        let one = Ratio::from(1);
        let at_start = [(x, start.clone())];
        let crowded = self.algebra.divide(effect, power)?;
        let when_rare = per_capita - &crowded;
        let growth = power * &when_rare;
        let decay = self.exponential(&-&growth);
        let (above, below, law) = match rest {
            _ if when_rare.is_zero() => {
                let time = self.algebra.name("t", true);
                let pace = &self.algebra.substitute(effect, &at_start)? * &time;
                let speed = self.algebra.substitute(per_capita, &[(x, one.clone())])?;
                let measure = self.algebra.divide(&-&speed, effect)?;
                (start, self.algebra.show(&(&one - &pace)), Law::Uniform { measure, speed })
            }
            Some(rest) => {
                let [room, filled] = [(rest, start), (&Ratio::symbol(x), rest)].map(|(a, b)| {
                    self.algebra.divide(a, b).and_then(|ratio| self.algebra.power(&ratio, power))
                });
                let filled = filled?;
                let gap = self.algebra.divide(&filled, &(&one - &filled))?;
                (rest, self.plus("1", &(&room? - &one), &decay), Law::Exponential { gap, growth })
            }
            None => {
                let first = self.algebra.substitute(per_capita, &at_start)?;
                let share = self.algebra.divide(&first, &when_rare)?;
                let gap = self.algebra.divide(&crowded, per_capita)?;
                (
                    start,
                    self.approach(&(&one - &share), &one, &decay),
                    Law::Exponential { gap, growth },
                )
            }
        };
        let inverse = self.algebra.divide(&one, power)?;
        let (sign, inverse) = match self.algebra.sign(&inverse, &[]) {
            Some(false) => ('*', -&inverse),
            _ => ('/', inverse),
        };
        let exponent = match inverse == one {
            true => String::new(),
            false => format!("^{}", enclosed(&self.algebra.show(&inverse), 3)),
        };
        let text = format!("{}{sign}{}{exponent}", self.factor_text(above), enclosed(&below, 3));
        Some(Solved { family: "bernoulli", text, law })
    }
}
