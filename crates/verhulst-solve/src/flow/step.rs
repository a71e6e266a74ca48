//! Attempts one step, by the explicit method or the implicit one.

use super::Flow;
use crate::{
    FLOOR,
    runge_kutta::{CAUTION, StiffnessWatch, step_factor},
    segment::{Coordinate, Segment},
    stiff::Stiff,
};

/// The defect that a step may have. It runs to several times the error of the dense output.
const DEFECT: f64 = 100.0;

/// Variables whose error goes unjudged for a while.
#[derive(Default)]
pub(super) struct Grace {
    excused: Vec<usize>,
    step: f64,
    until: f64,
}

impl Flow<'_> {
    pub(super) fn explicit(&mut self, limit: f64, failures: usize) -> bool {
        self.excuse_late_starters(failures);
        let (t, shortest) = (self.t, self.field.past.shortest());
        // Stepping past a delay takes iteration, which only pays for a much longer step.
        let wanted = if self.step < 6.0 * shortest { self.step.min(shortest) } else { self.step };
        let reaches = t + 1.01 * wanted >= limit
            && (limit - t <= shortest * (1.0 + 1e-12) || wanted > shortest);
        let end = if reaches { limit } else { limit.min(t + wanted) };
        let h = end - t;
        self.field.load(t, |i| self.method.state[i]);
        let turnover = self.field.turnover();
        turnover.write(&mut self.method.allowed);
        let turnover = self.method.allowed.clone();

        let overlaps = h > shortest * (1.0 + 1e-9);
        if overlaps {
            self.guess_a_line(end);
        }
        let (mut error, mut stiffness) = (f64::NAN, 0.0);
        let mut before = Vec::new();
        for _ in 0..14 {
            self.method.attempt(&t, &h, &mut |t, z, out| self.field.rates(*t, z, out));
            self.allow_errors(h, &turnover);
            let verdict = self.method.judge(&h);
            if !overlaps && !(verdict.0 <= 1.0) {
                error = verdict.0;
                break;
            }
            self.method.interpolate(&t, &h, &mut |t, z, out| self.field.rates(*t, z, out));
            let (method, coordinates) = (&self.method, &self.field.coordinates);
            (self.segment.start, self.segment.end, self.segment.width) = (t, end, h);
            self.segment.curves.clear();
            self.segment.curves.extend(
                coordinates.iter().enumerate().map(|(i, c)| (method.polynomial(i, 0, h), *c)),
            );
            let agrees = |i: usize| {
                before
                    .get(i)
                    .is_some_and(|z: &f64| (z - method.next[i]).abs() < 0.1 * method.allowed[i])
            };
            if !overlaps || (0..coordinates.len()).all(agrees) {
                let defined = self.segment.curves.iter().all(|(c, _)| c[7].is_finite());
                (error, stiffness) = if defined { verdict } else { (f64::NAN, 0.0) };
                let defect = self.defect() / DEFECT;
                if defect > error.max(0.1) {
                    error = defect;
                }
                break;
            }
            before.clone_from(&method.next);
            self.field.past.guess = Some(self.segment.clone());
        }
        self.field.past.guess = None;
        let factor = step_factor(error);
        if !(error <= 1.0) {
            self.step = h * factor.min(0.8);
            return false;
        }
        // A delay equation reads the dense output, which a step that is too long spoils most.
        let cautious = h < 0.99 * shortest && t > shortest && factor > 1.0;
        let factor = if cautious { factor.powf(CAUTION) } else { factor };
        // A step that was cut short says little about the next one.
        let proposed = h * if failures > 0 { factor.min(1.0) } else { factor };
        self.step = if h < self.step && factor > 1.0 { proposed.max(self.step) } else { proposed };
        if self.watch.note(stiffness) >= self.patience
            && limit - t > 100.0 * h
            && shortest > 20.0 * h
        {
            (self.watch, self.implicit_steps) = (StiffnessWatch::default(), 0);
            self.stiff = Some(Stiff::new(h));
        }
        true
    }

    /// How far the dense output is from obeying the equations within the step, over the error
    /// allowed. The method's own estimate judges only the step's end, and now and then passes
    /// through zero.
    fn defect(&mut self) -> f64 {
        let (segment, mut rates) = (&self.segment, std::mem::take(&mut self.spare));
        let t = segment.start + 0.3 * segment.width;
        rates.resize(segment.curves.len(), 0.0);
        self.field.load(t, |i| segment.raw(i, t));
        self.field.loaded_rates(&mut rates);
        let gap = |i: usize| (segment.raw_rate(i, t) - rates[i]).abs() / self.method.allowed[i];
        let worst = (0..self.field.equations.system.size).map(gap).fold(0.0, f64::max);
        self.spare = rates;
        worst * segment.width
    }

    /// Far down a chain of stages, a variable leaves zero like a high power of time, and no step
    /// is short enough to get its relative error down. So it gets a few very short steps unjudged.
    fn excuse_late_starters(&mut self, failures: usize) {
        if self.t >= self.grace.until {
            self.grace.excused.clear();
        }
        if failures == 9 {
            let unmoved = |&i: &usize| {
                self.method.state[i].abs() < FLOOR && self.raw_rates()[i].abs() < 1e10 * FLOOR
            };
            let excused = (0..self.method.state.len()).filter(unmoved).collect();
            self.grace = Grace { excused, step: self.step, until: self.t + 30.0 * self.step };
        }
        if !self.grace.excused.is_empty() {
            self.step = self.step.min(self.grace.step);
        }
    }

    fn guess_a_line(&mut self, end: f64) {
        let width = end - self.t;
        let line = |(i, coordinate): (usize, &Coordinate)| {
            (
                [self.method.state[i], width * self.raw_rates()[i], 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
                *coordinate,
            )
        };
        let curves = self.field.coordinates.iter().enumerate().map(line).collect();
        self.field.past.guess = Some(Segment { start: self.t, end, width, curves });
    }

    fn allow_errors(&mut self, h: f64, turnover: &[f64]) {
        let size = self.field.equations.system.size;
        for (i, coordinate) in self.field.coordinates.iter().enumerate() {
            let tolerance = if i < size { self.tolerance } else { self.tolerance.for_tangents() };
            let (before, after) = (self.method.state[i], self.method.next[i]);
            let flux = if turnover[i].is_finite() { h * turnover[i] } else { 0.0 };
            self.method.allowed[i] = match coordinate {
                Coordinate::Log(_) | Coordinate::Absent => tolerance.relative + 1e-14 * after.abs(),
                _ if self.grace.excused.contains(&i) => f64::INFINITY,
                _ => tolerance.allowed(before, after, flux),
            };
        }
    }

    pub(super) fn implicit(&mut self, limit: f64) -> bool {
        let Some(mut stiff) = self.stiff.take() else { return false };
        if stiff.ahead.is_empty() {
            let span = (self.t, limit.min(self.t + self.field.past.shortest()));
            stiff.look_ahead(&mut self.field, &self.method.state, span, self.tolerance);
        }
        self.implicit_steps += 1;
        let pays = self.implicit_steps < 40 || stiff.step > 2.0 * self.step;
        let Some(mut segment) = stiff.ahead.pop_front().filter(|s| pays && s.end > self.t) else {
            self.patience = (2 * self.patience).min(2000);
            return false;
        };
        if segment.end > limit {
            segment.end = limit;
            stiff.ahead.clear();
        }
        (0..segment.curves.len()).for_each(|i| self.method.next[i] = segment.raw(i, segment.end));
        (self.segment, self.stiff) = (segment, Some(stiff));
        true
    }
}
