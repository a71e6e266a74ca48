//! Linear and Möbius maps. Beverton and Holt's is one of the second.

use super::{Law, Solved};
use crate::derive::SymbolicModel;
use verhulst_algebra::{polynomial::Symbol, print::enclosed, ratio::Ratio};

impl SymbolicModel {
    pub fn raised(&self, factor: &Ratio) -> String {
        format!("{}^t", enclosed(&self.algebra.show(factor), 3))
    }

    pub(super) fn iterated(
        &mut self,
        x: Symbol,
        start: &Ratio,
        equilibria: &[Ratio],
    ) -> Option<Solved> {
        let itself = Ratio::symbol(x);
        let one = Ratio::from(1);
        let change = self.changes[0].clone();
        let slope = self.algebra.derivative(&(&change + &itself), x)?;
        if slope == one {
            return Some(self.steady_gain(x, start));
        }
        if self.algebra.depends(&slope, x) {
            return self.moebius(x, start, equilibria, &slope);
        }
        let gap = self.algebra.divide(&change, &(&slope - &one))?;
        let text = self.approach(&(&itself - &gap), start, &self.raised(&slope));
        Some(Solved { family: "linear", text, law: Law::Exponential { gap, growth: slope } })
    }

    /// Such a map has no Schwarzian derivative, and 1/(x - q) is linear in it for a fixed point q.
    fn moebius(
        &mut self,
        x: Symbol,
        start: &Ratio,
        equilibria: &[Ratio],
        slope: &Ratio,
    ) -> Option<Solved> {
        let one = Ratio::from(1);
        let bend = self.algebra.derivative(slope, x)?;
        let schwarzian = &(&(&self.algebra.derivative(&bend, x)? * slope) * &2.into())
            - &(&(&bend * &bend) * &3.into());
        let low = equilibria
            .iter()
            .min_by_key(|rest| !rest.is_zero())
            .filter(|_| schwarzian.is_zero())?;
        let at_low = [(x, low.clone())];
        let factor = self.algebra.substitute(slope, &at_low)?;
        let bend = self.algebra.substitute(&bend, &at_low)?;
        let drift = self.algebra.divide(&-&bend, &(&factor * &2.into()))?;
        let height = &Ratio::symbol(x) - low;
        let first = start - low;
        if factor == one {
            let time = self.algebra.name("t", true);
            let later = self.algebra.divide(&first, &(&one + &(&(&drift * &first) * &time)))?;
            let law = Law::Uniform { measure: self.algebra.divide(&one, &height)?, speed: drift };
            return Some(Solved {
                family: "moebius",
                text: self.algebra.show(&(low + &later)),
                law,
            });
        }
        let reach = self.algebra.rationalised(&self.algebra.divide(&(&factor - &one), &drift)?)?;
        let excess = self.factor_text(&(&self.algebra.divide(&reach, &first)? - &one));
        let offset =
            if low.is_zero() { String::new() } else { format!("{} + ", self.algebra.show(low)) };
        let text =
            format!("{offset}{}/(1 + {excess}/{})", self.factor_text(&reach), self.raised(&factor));
        let gap = self.algebra.divide(&height, &(&reach - &height))?;
        Some(Solved { family: "moebius", text, law: Law::Exponential { gap, growth: factor } })
    }
}
