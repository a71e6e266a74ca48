//! Solutions in time for one variable. Each family is recognised by an identity among its
//! derivatives, so the way in which it was written does not matter.

use super::{
    Board,
    check::{agree, start_name},
};
use crate::algebra::{polynomial::Symbol, print::enclosed, ratio::Ratio};

impl Board {
    pub fn solution(&mut self) -> Option<()> {
        let (&[x], true) = (&self.variables[..], self.is_memoryless()) else { return Some(()) };
        let start = self.algebra.name(&start_name(&self.system.names[0], &self.parameters), true);
        let rests: Vec<Ratio> = self
            .algebra
            .solve(&self.changes.clone(), &[x])
            .iter()
            .map(|solution| solution.value(x))
            .collect();
        let rests: Vec<Ratio> =
            rests.into_iter().filter(|rest| !self.algebra.depends(rest, x)).collect();
        let found = if self.system.discrete {
            self.iterated(x, &start, &rests)
        } else {
            self.integrated(x, &start, &rests)
        };
        let Some((family, text)) = found else { return Some(()) };
        let (mut machine, discrete, first) = (
            self.checker.tape(&text, true)?.machine::<f64>(),
            self.system.discrete,
            self.parameters.len(),
        );
        let passed = self.checker.confirms(usize::MAX, |checker, k| {
            let (mut sample, time) = (checker.samples[k].clone(), first + 2);
            let (value, slope) = (*machine.run(&sample).output(0), *machine.output(1 + time));
            let (change, size) = checker.changes(k, &[value])[0];
            sample[time] += 1.0;
            let moves = if discrete {
                agree(*machine.run(&sample).output(0), value + change, size)
            } else {
                agree(slope, change, size)
            };
            sample[time] = 0.0;
            (value > 0.0 && change.is_finite() && slope.is_finite())
                .then(|| moves && agree(*machine.run(&sample).output(0), sample[first + 1], value))
        });
        if self.vouch(passed, "the solution in time") {
            self.note(family, vec![format!("{} = {text}", self.system.names[0])]);
            self.result.solution = Some(self.named([text]));
        }
        Some(())
    }

    fn factor_text(&self, value: &Ratio) -> String {
        enclosed(&self.algebra.show(value), 1)
    }

    /// `value*factor`, without a needless 1.
    fn times(&self, value: &Ratio, factor: &str) -> String {
        if *value == 1.into() {
            factor.into()
        } else {
            format!("{}*{factor}", self.factor_text(value))
        }
    }

    /// From `start` to `rest` as `decay` falls from 1.
    fn approach(&self, rest: &Ratio, start: &Ratio, decay: &str) -> String {
        if rest.is_zero() {
            self.times(start, decay)
        } else {
            format!("{} + {}", self.algebra.show(rest), self.times(&(start - rest), decay))
        }
    }

    fn integrated(
        &mut self,
        x: Symbol,
        start: &Ratio,
        rests: &[Ratio],
    ) -> Option<(&'static str, String)> {
        let (itself, rate, time) =
            (Ratio::symbol(x), self.changes[0].clone(), self.algebra.name("t", true));
        let growth =
            |board: &Self, rate: &Ratio| format!("exp({})", board.algebra.show(&(rate * &time)));
        let slope = self.algebra.derivative(&rate, x)?;
        if slope.is_zero() {
            return Some(("linear", self.algebra.show(&(start + &(&rate * &time)))));
        }
        if !self.algebra.depends(&slope, x) {
            let rest = &itself - &self.algebra.divide(&rate, &slope)?;
            return Some(("linear", self.approach(&rest, start, &growth(self, &slope))));
        }
        // Growth per individual is a + b x^m, or a + b log x where m is 0.
        let per_capita = self.algebra.divide(&rate, &itself)?;
        let crowding = &itself * &self.algebra.derivative(&per_capita, x)?;
        let power = self
            .algebra
            .derivative(&crowding, x)
            .and_then(|slope| self.algebra.divide(&(&itself * &slope), &crowding))
            .filter(|power| !self.algebra.depends(power, x))?;
        let rest = rests.iter().rfind(|rest| !rest.is_zero());
        if power.is_zero() {
            let share = enclosed(&self.algebra.show(&self.algebra.divide(start, rest?)?), 3);
            return Some((
                "gompertz",
                self.times(rest?, &format!("{share}^{}", growth(self, &crowding))),
            ));
        }
        let (rare, inverse) = (
            &per_capita - &self.algebra.divide(&crowding, &power)?,
            self.algebra.divide(&1.into(), &power)?,
        );
        let (above, below) = match rest {
            _ if rare.is_zero() => {
                let pace = &self.algebra.substitute(&crowding, &[(x, start.clone())])? * &time;
                (start, self.algebra.show(&(&1.into() - &pace)))
            }
            Some(rest) => {
                let excess = &self
                    .algebra
                    .divide(rest, start)
                    .and_then(|ratio| self.algebra.power(&ratio, &power))?
                    - &1.into();
                (rest, format!("1 + {}", self.times(&excess, &growth(self, &-&(&power * &rare)))))
            }
            None => {
                let share = self
                    .algebra
                    .substitute(&per_capita, &[(x, start.clone())])
                    .and_then(|first| self.algebra.divide(&first, &rare))?;
                (
                    start,
                    self.approach(
                        &(&1.into() - &share),
                        &1.into(),
                        &growth(self, &-&(&power * &rare)),
                    ),
                )
            }
        };
        let (sign, inverse) = if self.algebra.sign(&inverse, &[]) == Some(false) {
            ('*', -&inverse)
        } else {
            ('/', inverse)
        };
        let exponent = if inverse == 1.into() {
            String::new()
        } else {
            format!("^{}", enclosed(&self.algebra.show(&inverse), 3))
        };
        Some((
            "bernoulli",
            format!("{}{sign}{}{exponent}", self.factor_text(above), enclosed(&below, 3)),
        ))
    }

    fn iterated(
        &mut self,
        x: Symbol,
        start: &Ratio,
        rests: &[Ratio],
    ) -> Option<(&'static str, String)> {
        let (itself, change, time) =
            (Ratio::symbol(x), self.changes[0].clone(), self.algebra.name("t", true));
        let raised = |board: &Self, factor: &Ratio| {
            format!("{}^t", enclosed(&board.algebra.show(factor), 3))
        };
        let slope = self.algebra.derivative(&(&change + &itself), x)?;
        if slope == 1.into() {
            return Some(("linear", self.algebra.show(&(start + &(&change * &time)))));
        }
        if !self.algebra.depends(&slope, x) {
            let rest = &itself - &self.algebra.divide(&change, &(&slope - &1.into()))?;
            return Some(("linear", self.approach(&rest, start, &raised(self, &slope))));
        }
        // A Möbius map has no Schwarzian derivative, and 1/(x - q) is linear in it for a fixed point q.
        let bend = self.algebra.derivative(&slope, x)?;
        let schwarzian = &(&(&self.algebra.derivative(&bend, x)? * &slope) * &2.into())
            - &(&(&bend * &bend) * &3.into());
        let low =
            rests.iter().min_by_key(|rest| !rest.is_zero()).filter(|_| schwarzian.is_zero())?;
        let (factor, gap) = (self.algebra.substitute(&slope, &[(x, low.clone())])?, start - low);
        let drift = self
            .algebra
            .substitute(&bend, &[(x, low.clone())])
            .and_then(|bend| self.algebra.divide(&-&bend, &(&factor * &2.into())))?;
        if factor == 1.into() {
            return Some((
                "moebius",
                self.algebra.show(
                    &(low
                        + &self
                            .algebra
                            .divide(&gap, &(&1.into() + &(&(&drift * &gap) * &time)))?),
                ),
            ));
        }
        let reach = self
            .algebra
            .divide(&(&factor - &1.into()), &drift)
            .and_then(|reach| self.algebra.rationalised(&reach))?;
        let excess = self.factor_text(&(&self.algebra.divide(&reach, &gap)? - &1.into()));
        let offset =
            if low.is_zero() { String::new() } else { format!("{} + ", self.algebra.show(low)) };
        Some((
            "moebius",
            format!(
                "{offset}{}/(1 + {excess}/{})",
                self.factor_text(&reach),
                raised(self, &factor)
            ),
        ))
    }
}
