//! The way to a solution that a class takes: separate the variables, split into partial
//! fractions, integrate and solve.

use super::{Law, Solved};
use crate::derive::SymbolicModel;
use verhulst_algebra::{polynomial::Symbol, print::enclosed, ratio::Ratio};

impl SymbolicModel {
    pub(super) fn note_solving(&mut self, x: Symbol, solved: &Solved, start: &Ratio) {
        let before = self.result.steps.len();
        let noted = match self.system.discrete {
            true => self.note_iterating(x, &solved.law, start),
            false => self.note_integrating(x, &solved.law, start),
        };
        if noted.is_none() {
            self.result.steps.truncate(before);
        }
        self.note(solved.family, vec![format!("{} = {}", self.system.names[0], solved.text)]);
    }

    fn note_iterating(&mut self, x: Symbol, law: &Law, start: &Ratio) -> Option<()> {
        let (Law::Exponential { gap: now, growth: step }
        | Law::Uniform { measure: now, speed: step }) = law;
        let first = self.algebra.substitute(now, &[(x, start.clone())])?;
        let (action, later) = match law {
            Law::Exponential { .. } => ("multiply", self.times(&first, &self.raised(step))),
            Law::Uniform { .. } => ("add", self.plus(&self.algebra.show(&first), step, "t")),
        };
        let [now, step] = [now, step].map(|value| self.algebra.show(value));
        self.note(action, vec![now.clone(), step, format!("{now} = {later}")]);
        Some(())
    }

    fn note_integrating(&mut self, x: Symbol, law: &Law, start: &Ratio) -> Option<()> {
        let (Law::Exponential { gap: now, growth: rate }
        | Law::Uniform { measure: now, speed: rate }) = law;
        let first = self.algebra.substitute(now, &[(x, start.clone())])?;
        let slope = self.algebra.derivative(now, x)?;
        let integrand = match law {
            Law::Exponential { .. } => self.algebra.divide(&slope, now)?,
            Law::Uniform { .. } => slope,
        };
        let elapsed = rate * &self.algebra.name("t", true);
        let [name, elapsed] = [&Ratio::symbol(x), &elapsed].map(|value| self.algebra.show(value));
        // A class writes dL/(L_max - L) = k dt, with no minus on either side.
        let sign = Ratio::from(if self.algebra.show(rate).starts_with('-') { -1 } else { 1 });
        let [left, right] = [&integrand, rate].map(|value| self.algebra.show(&(value * &sign)));
        self.note(
            "separate-variables",
            vec![format!("integral({left}, {name}) = integral({right}, t)")],
        );
        if let Law::Uniform { .. } = law {
            self.note(
                "integrate",
                vec![format!("{} = {elapsed}", self.algebra.show(&(now - &first)))],
            );
            return Some(());
        }
        if let Some(fractions) = self.partial_fractions(x, now, &sign) {
            self.note("partial-fractions", vec![format!("{left} = {fractions}")]);
        }
        let turn = Ratio::from(if self.algebra.show(now).starts_with('-') { -1 } else { 1 });
        let [now, then] = [now, &first].map(|value| self.algebra.show(&(value * &turn)));
        self.note("integrate", vec![format!("log(abs({now})) - log(abs({then})) = {elapsed}")]);
        let growth = self.exponential(rate);
        self.note("exponentiate", vec![format!("{now} = {}*{growth}", enclosed(&then, 1))]);
        Some(())
    }

    /// `sign` times the slope of the log of `gap`, as one term for each of its factors, if it has several.
    fn partial_fractions(&mut self, x: Symbol, gap: &Ratio, sign: &Ratio) -> Option<String> {
        let mut terms = Vec::new();
        let (_, factors) = self.algebra.factors(gap);
        for (factor, power) in factors {
            let factor = Ratio::from(factor);
            let slope = &self.algebra.derivative(&factor, x)? * &(sign * &power.into());
            if !slope.is_zero() {
                terms.push(self.algebra.show(&self.algebra.divide(&slope, &factor)?));
            }
        }
        terms.sort_by_key(|term| (term.starts_with('-'), term.len()));
        (terms.len() > 1).then(|| terms.join(" + ").replace("+ -", "- "))
    }
}
