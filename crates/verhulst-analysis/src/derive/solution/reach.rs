//! When a solution reaches a level.

use super::{Law, Solved};
use crate::derive::{
    PART, SymbolicModel,
    check::{agree, start_name},
    result::TimeToReach,
};
use verhulst_algebra::{ratio::Ratio, work::within};
use verhulst_base::error::{Error, Result};
use verhulst_model::{formula, graph::Node};
use verhulst_wording::{Joint, message};

/// A tenth of the solution's work, since that must not be lost for the sake of one condition.
const EXISTENCE_WORK: i64 = PART / 10;

impl SymbolicModel {
    /// A number, or a formula of the parameters and the initial value.
    pub fn level(&mut self, text: &str) -> Result<Ratio> {
        let [variable] = &self.system.names[..] else {
            let fault = message!("derive-level-needs-one-variable");
            return Err(Error::input(fault, message!("derive-level-needs-one-variable-help")));
        };
        let parameters = self.model.parameters();
        let mut names: Vec<String> = parameters.iter().map(|p| p.name.clone()).collect();
        names.push(start_name(variable, &self.parameters));
        let unreadable = || {
            let help = message!("derive-level-unreadable-help", names = Joint::Comma.list(&names));
            Error::input(message!("derive-level-unreadable", text), help)
        };
        let (mut graph, _, root) = formula::read(text, &names).ok_or_else(unreadable)?;
        let root = graph.rewrite(&[root], |graph, node| match node {
            Node::Parameter(k) if k < parameters.len() => {
                Some(graph.constant(self.model.given(&names[k])?))
            }
            _ => None,
        })[0];
        let start = self.own_start().unwrap_or_else(|| self.any_start());
        let leaf = |node: Node| match node {
            Node::Parameter(k) if k == parameters.len() => Some(start.clone()),
            Node::Parameter(k) => {
                self.parameters.iter().position(|p| *p == names[k]).map(Ratio::symbol)
            }
            _ => None,
        };
        within(PART, || self.algebra.read(&graph, root, &leaf)).ok_or_else(unreadable)
    }

    pub(super) fn time_to_reach(
        &mut self,
        solved: &Solved,
        start: &Ratio,
        level: &Ratio,
    ) -> Option<()> {
        let is_asked = level.as_symbol() != Some(self.variables[0]);
        let signed = self.system.signed[0];
        // Any other family may pass through infinity between a positive start and a negative level.
        let may_be_negative = signed && solved.family == "linear";
        let mut found =
            TimeToReach { level: self.algebra.show(level), time: None, exists: "false".into() };
        if start == level {
            found = TimeToReach { time: Some("0".into()), exists: "true".into(), ..found };
        } else if let Some(time) = self.elapsed(&solved.law, start, level) {
            let values = [
                (level.clone(), may_be_negative),
                (start.clone(), may_be_negative),
                (time.clone(), false),
            ];
            let exists = within(EXISTENCE_WORK, || Some(self.existence(&values)))?;
            if !exists.is_empty() {
                let time = self.algebra.show(&time);
                let exists = self.algebra.show_condition(&exists, &self.variables.clone());
                let passed = self.confirms_time(solved, start, &found.level, &time, &exists);
                self.withhold_unless(passed, message!("derive-withheld-time-to-reach"))
                    .then_some(())?;
                found = TimeToReach { time: Some(time), exists, ..found };
            }
        } else if !self.is_out_of_reach(&solved.law, start, level) {
            return None;
        }
        // A map whose factor is negative, or a variable that is, can get there in other ways.
        let keeps_its_side = match &solved.law {
            Law::Exponential { growth, .. } if self.system.discrete => {
                self.algebra.sign(growth, &[]) == Some(true)
            }
            _ => true,
        };
        if found.time.is_none() && !(is_asked && keeps_its_side && signed == may_be_negative) {
            return None;
        }
        if let (Some(time), true) = (&found.time, is_asked) {
            let level = format!("{} = {}", self.system.names[0], found.level);
            self.note("reach", vec![level, format!("t = {time}")]);
        }
        self.result.time_to_reach = Some(found);
        Some(())
    }

    /// How many times as large the gap is at the level as at the start.
    fn multiple(&mut self, gap: &Ratio, start: &Ratio, level: &Ratio) -> Option<Ratio> {
        let [first, last] = [start, level]
            .map(|value| self.algebra.substitute(gap, &[(self.variables[0], value.clone())]));
        self.algebra.divide(&last?, &first?)
    }

    fn elapsed(&mut self, law: &Law, start: &Ratio, level: &Ratio) -> Option<Ratio> {
        match law {
            Law::Exponential { gap, growth } => {
                let multiple = self.multiple(gap, start, level)?;
                let rate =
                    if self.system.discrete { self.algebra.log(growth)? } else { growth.clone() };
                let log = self.algebra.log(&multiple)?;
                self.algebra.divide(&log, &rate)
            }
            Law::Uniform { measure, speed } => {
                let [first, last] = [start, level].map(|value| {
                    self.algebra.substitute(measure, &[(self.variables[0], value.clone())])
                });
                self.algebra.divide(&(&last? - &first?), speed)
            }
        }
    }

    /// A gap that grows or shrinks exponentially neither reaches an equilibrium nor passes one.
    fn is_out_of_reach(&mut self, law: &Law, start: &Ratio, level: &Ratio) -> bool {
        let Law::Exponential { gap, .. } = law else { return false };
        let multiple = self.multiple(gap, start, level).and_then(|multiple| multiple.value());
        multiple.is_some() || self.is_at_rest(start) || self.is_at_rest(level)
    }

    fn confirms_time(
        &mut self,
        solved: &Solved,
        start: &Ratio,
        level: &str,
        time: &str,
        exists: &str,
    ) -> bool {
        let Some(tape) = self.checker.tape(&solved.text, false) else { return false };
        let mut machine = tape.machine::<f64>();
        let [starts, levels, times, there] =
            [&self.algebra.show(start), level, time, exists].map(|text| self.checker.values(text));
        let clock = self.checker.time();
        self.checker.confirms(usize::MAX, |checker, k| {
            let mut sample = checker.samples[k].clone();
            (sample[clock - 1], sample[clock]) = (starts[k], times[k]);
            let value = *machine.run(&sample).output(0);
            (there[k] > 0.0 && value.is_finite())
                .then(|| times[k] >= 0.0 && agree(value, levels[k], starts[k].abs()))
        })
    }
}
