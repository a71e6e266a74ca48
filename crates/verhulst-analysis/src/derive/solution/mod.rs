//! Solutions in time for one variable. Each family is recognised by an identity among its
//! derivatives, so the way in which it was written does not matter.

mod flow;
mod map;
mod reach;
mod working;

use super::{
    SymbolicModel,
    check::{NetChange, agree, start_name},
};
use verhulst_algebra::{polynomial::Symbol, print::enclosed, ratio::Ratio};
use verhulst_wording::message;

/// A value below this share of the start is lost in the rounding of a formula that holds both.
const LOST_BESIDE_THE_START: f64 = 1e-7;

struct Solved {
    family: &'static str,
    /// The variable at time `t`.
    text: String,
    law: Law,
}

/// A function of the variable that changes in the simplest way along every run.
enum Law {
    /// It grows at this rate, or in a map by this factor.
    Exponential { gap: Ratio, growth: Ratio },
    /// It gains this much in each unit of time.
    Uniform { measure: Ratio, speed: Ratio },
}

impl SymbolicModel {
    /// `level` is one that the solution is asked to reach.
    pub fn solution(&mut self, level: Option<&Ratio>) -> Option<()> {
        let (&[x], true) = (&self.variables[..], self.is_memoryless()) else { return Some(()) };
        let any_start = self.any_start();
        let Some(solved) = self.solved(x, &any_start) else { return Some(()) };
        let start_name = self.algebra.show(&any_start);
        if !self.confirms_solution(&solved.text, &start_name) {
            return Some(());
        }
        self.note_solving(x, &solved, &any_start);
        self.result.solution = Some(self.named([solved.text.clone()]));

        let own_start = self.own_start();
        if own_start.as_ref().is_some_and(|start| self.may_stay_or_leave(start)) {
            self.missing(message!("derive-solution-not-unique"));
            return Some(());
        }
        if let Some(start) = &own_start
            && let Some(text) = self.solved_from(x, start)
            && self.confirms_solution(&text, &self.algebra.show(start))
        {
            let start = format!("{start_name} = {}", self.algebra.show(start));
            self.note("start", vec![start, format!("{} = {text}", self.system.names[0])]);
            self.result.solution_from_start = Some(self.named([text]));
        }
        match level {
            Some(level) => self.time_to_reach(&solved, &own_start.unwrap_or(any_start), level),
            None => self.time_to_reach(&solved, &any_start, &Ratio::symbol(x)),
        };
        Some(())
    }

    fn any_start(&mut self) -> Ratio {
        let name = start_name(&self.system.names[0], &self.parameters);
        self.algebra.name(&name, !self.system.signed[0])
    }

    /// The initial value, if the model has one.
    fn own_start(&mut self) -> Option<Ratio> {
        let is_written = self.model.start_hint(0) != Some(None);
        let is_given = self.model.given(&self.system.names[0]).is_some();
        self.formula(self.system.starts[0]).filter(|_| is_written || is_given)
    }

    fn solved(&mut self, x: Symbol, start: &Ratio) -> Option<Solved> {
        let solutions = self.algebra.solve(&self.changes.clone(), &[x]);
        let equilibria = solutions.iter().map(|solution| solution.value(x));
        let equilibria: Vec<Ratio> =
            equilibria.filter(|rest| !self.algebra.depends(rest, x)).collect();
        match self.system.discrete {
            true => self.iterated(x, start, &equilibria),
            false => self.integrated(x, start, &equilibria),
        }
    }

    fn solved_from(&mut self, x: Symbol, start: &Ratio) -> Option<String> {
        match self.is_at_rest(start) {
            true => Some(self.algebra.show(start)),
            false => self.solved(x, start).map(|solved| solved.text),
        }
    }

    fn is_at_rest(&mut self, value: &Ratio) -> bool {
        let there = [(self.variables[0], value.clone())];
        self.algebra.substitute(&self.changes[0].clone(), &there).is_some_and(|c| c.is_zero())
    }

    /// As w' = w^(2/3) may from 0.
    fn may_stay_or_leave(&mut self, start: &Ratio) -> bool {
        let x = self.variables[0];
        let slope = self.algebra.derivative(&self.changes[0].clone(), x);
        let there = slope.and_then(|slope| self.algebra.substitute(&slope, &[(x, start.clone())]));
        !self.system.discrete && self.is_at_rest(start) && there.is_none()
    }

    /// Whether the formula begins at `start` and then moves as the model does.
    fn confirms_solution(&mut self, text: &str, start: &str) -> bool {
        let Some(tape) = self.checker.tape(text, true) else { return false };
        let mut machine = tape.machine::<f64>();
        let starts = self.checker.values(start);
        let discrete = self.system.discrete;
        let time = self.checker.time();
        let passed = self.checker.confirms(usize::MAX, |checker, k| {
            let mut sample = checker.samples[k].clone();
            let value = *machine.run(&sample).output(0);
            let slope = *machine.output(1 + time);
            let NetChange { change, size } = checker.changes(k, &[value])[0];
            sample[time] += 1.0;
            let moves = match discrete {
                true => agree(*machine.run(&sample).output(0), value + change, size + value.abs()),
                false => agree(slope, change, size),
            };
            sample[time] = 0.0;
            let begins = agree(*machine.run(&sample).output(0), starts[k], value.abs() + size);

            let is_a_population = value > LOST_BESIDE_THE_START * starts[k] || starts[k] <= 0.0;
            (is_a_population && change.is_finite() && (discrete || slope.is_finite()))
                .then_some(moves && begins)
        });
        self.withhold_unless(passed, message!("derive-withheld-solution"))
    }

    fn factor_text(&self, value: &Ratio) -> String {
        enclosed(&self.algebra.show(value), 1)
    }

    /// `value*factor`, without a needless 1.
    fn times(&self, value: &Ratio, factor: &str) -> String {
        let text = self.algebra.show(value);
        let positive = text.strip_prefix('-').filter(|rest| enclosed(rest, 1) == *rest);
        let sign = if positive.is_some() { "-" } else { "" };
        match positive.unwrap_or(&text) {
            "1" => format!("{sign}{factor}"),
            size => format!("{sign}{}*{factor}", enclosed(size, 1)),
        }
    }

    /// `first + value*factor`, with a minus where the value has one.
    fn plus(&self, first: &str, value: &Ratio, factor: &str) -> String {
        match self.algebra.show(value).starts_with('-') {
            true => format!("{first} - {}", self.times(&-value, factor)),
            false => format!("{first} + {}", self.times(value, factor)),
        }
    }

    /// From `start` to `rest` as `decay` falls from 1.
    fn approach(&self, rest: &Ratio, start: &Ratio, decay: &str) -> String {
        if rest.is_zero() {
            return self.times(start, decay);
        }
        let share = self.algebra.divide(&(start - rest), rest);
        match share
            .filter(|share| share.value().is_some() && (start.is_zero() || rest.value().is_none()))
        {
            Some(share) if self.algebra.show(rest).starts_with('-') => {
                self.times(&-rest, &format!("({})", self.plus("-1", &-&share, decay)))
            }
            Some(share) if *rest != 1.into() => {
                self.times(rest, &format!("({})", self.plus("1", &share, decay)))
            }
            _ => self.plus(&self.algebra.show(rest), &(start - rest), decay),
        }
    }
}
