//! Attempts one step, by the explicit method or the implicit one.

use super::Flow;
use crate::{
    FLOOR,
    past::SAME_DELAY,
    runge_kutta::{CAUTION, StiffnessWatch, step_factor},
    segment::{Coordinate, Segment},
    stiff::Stiff,
};

/// A step may be this much longer than planned to reach its limit, so as to leave no sliver.
const STRETCH_TO_LIMIT: f64 = 1.01;
/// A rejected step shrinks at least to this share, so that it is not rejected again by a hair.
const MAX_RETRY_FACTOR: f64 = 0.8;
/// The share of a logarithm that rounding may spoil, which counts once the log is large.
const LOG_ROUNDING: f64 = 1e-14;

/// The defect that a step may have. It runs to several times the error of the dense output.
const MAX_DEFECT: f64 = 100.0;
/// Below this share of that, the method's own estimate sets the next step.
const NEGLIGIBLE_DEFECT: f64 = 0.1;
/// Where in the step the defect is taken. At either end it is zero by construction.
const DEFECT_POINT: f64 = 0.3;

/// Stepping past a delay takes iteration, which only pays for a step of so many delays.
const MIN_DELAYS_OVERLAPPED: f64 = 6.0;
/// A step that passes a delay by less than this share of it needs no iteration.
const NEGLIGIBLE_OVERLAP: f64 = 1e-9;
/// That iteration ends when the step's end moves by less than this share of the error allowed.
const OVERLAP_TOLERANCE: f64 = 0.1;
/// If it takes longer, the step is rejected: a shorter one converges faster.
const MAX_OVERLAP_ITERATIONS: usize = 14;
/// A step below this share of the shortest delay was set by the error, and not by the delay.
const WELL_WITHIN_DELAY: f64 = 0.99;

/// So many rejections in a row show that shortening the step does not help.
const FAILURES_BEFORE_EXEMPTION: usize = 9;
/// A variable at zero whose rate is below this has not yet begun to move.
const NEGLIGIBLE_RATE: f64 = 1e10 * FLOOR;
/// The steps for which it is exempt. By then a step is short beside the time since it left zero.
const EXEMPT_STEPS: f64 = 30.0;

/// With fewer explicit steps to go, a change of method would not pay.
const MIN_STEPS_LEFT: f64 = 100.0;
/// Nor with fewer in a delay, which an implicit step cannot pass.
const MIN_STEPS_PER_DELAY: f64 = 20.0;
/// The steps that the implicit method gets to lengthen its step, before it must pay.
const IMPLICIT_TRIAL_STEPS: usize = 40;
/// Its steps cost more, so they must be this many times as long as the explicit ones.
const MIN_IMPLICIT_GAIN: f64 = 2.0;
/// However often it has failed, it is tried again after so many stiff steps.
const MAX_STIFF_STEPS_NEEDED: usize = 2000;

/// Variables that the error control leaves out for a while.
#[derive(Default)]
pub(super) struct ErrorExemption {
    variables: Vec<usize>,
    /// The longest step meanwhile.
    max_step: f64,
    until: f64,
}

impl Flow<'_> {
    pub(super) fn explicit(&mut self, limit: f64, failures: usize) -> bool {
        self.exempt_late_starters(failures);
        let t = self.t;
        let shortest = self.field.past.shortest();

        let wanted = if self.step < MIN_DELAYS_OVERLAPPED * shortest {
            self.step.min(shortest)
        } else {
            self.step
        };
        let reaches = t + STRETCH_TO_LIMIT * wanted >= limit
            && (limit - t <= shortest * (1.0 + SAME_DELAY) || wanted > shortest);
        let end = if reaches { limit } else { limit.min(t + wanted) };
        let h = end - t;
        self.field.load(t, |i| self.method.state[i]);
        let turnover = self.field.turnover();
        turnover.write(&mut self.method.allowed);
        let turnover = self.method.allowed.clone();

        let overlaps = h > shortest * (1.0 + NEGLIGIBLE_OVERLAP);
        if overlaps {
            self.guess_a_line(end);
        }
        let mut error = f64::NAN;
        let mut stiffness = 0.0;
        let mut before = Vec::new();
        for _ in 0..MAX_OVERLAP_ITERATIONS {
            self.method.attempt(&t, &h, &mut |t, z, out| self.field.rates(*t, z, out));
            self.allow_errors(h, &turnover);
            let (estimate, step_times_decay) = self.method.judge(&h);
            if !overlaps && !(estimate <= 1.0) {
                error = estimate;
                break;
            }
            self.method.interpolate(&t, &h, &mut |t, z, out| self.field.rates(*t, z, out));
            let method = &self.method;
            let coordinates = &self.field.coordinates;
            (self.segment.start, self.segment.end, self.segment.width) = (t, end, h);
            self.segment.curves.clear();
            self.segment.curves.extend(
                coordinates.iter().enumerate().map(|(i, c)| (method.polynomial(i, 0, h), *c)),
            );
            let agrees = |i: usize| {
                before.get(i).is_some_and(|z: &f64| {
                    (z - method.next[i]).abs() < OVERLAP_TOLERANCE * method.allowed[i]
                })
            };
            if !overlaps || (0..coordinates.len()).all(agrees) {
                let defined = self.segment.curves.iter().all(|(c, _)| c[7].is_finite());
                (error, stiffness) =
                    if defined { (estimate, step_times_decay) } else { (f64::NAN, 0.0) };
                let defect = self.defect() / MAX_DEFECT;
                if defect > error.max(NEGLIGIBLE_DEFECT) {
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
            self.step = h * factor.min(MAX_RETRY_FACTOR);
            return false;
        }
        // A delay equation reads the dense output, which a step that is too long spoils most.
        let cautious = h < WELL_WITHIN_DELAY * shortest && t > shortest && factor > 1.0;
        let factor = if cautious { factor.powf(CAUTION) } else { factor };
        // A step that was cut short says little about the next one.
        let proposed = h * if failures > 0 { factor.min(1.0) } else { factor };
        self.step = if h < self.step && factor > 1.0 { proposed.max(self.step) } else { proposed };
        if self.watch.note(stiffness) >= self.stiff_steps_needed
            && limit - t > MIN_STEPS_LEFT * h
            && shortest > MIN_STEPS_PER_DELAY * h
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
        let segment = &self.segment;
        let mut rates = std::mem::take(&mut self.spare);
        let t = segment.start + DEFECT_POINT * segment.width;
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
    fn exempt_late_starters(&mut self, failures: usize) {
        if self.t >= self.exemption.until {
            self.exemption.variables.clear();
        }
        if failures == FAILURES_BEFORE_EXEMPTION {
            let unmoved = |&i: &usize| {
                self.method.state[i].abs() < FLOOR && self.raw_rates()[i].abs() < NEGLIGIBLE_RATE
            };
            let variables = (0..self.method.state.len()).filter(unmoved).collect();
            self.exemption = ErrorExemption {
                variables,
                max_step: self.step,
                until: self.t + EXEMPT_STEPS * self.step,
            };
        }
        if !self.exemption.variables.is_empty() {
            self.step = self.step.min(self.exemption.max_step);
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
                Coordinate::Log(_) | Coordinate::Absent => {
                    tolerance.relative + LOG_ROUNDING * after.abs()
                }
                _ if self.exemption.variables.contains(&i) => f64::INFINITY,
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
        let pays = self.implicit_steps < IMPLICIT_TRIAL_STEPS
            || stiff.step > MIN_IMPLICIT_GAIN * self.step;
        let Some(mut segment) = stiff.ahead.pop_front().filter(|s| pays && s.end > self.t) else {
            self.stiff_steps_needed = (2 * self.stiff_steps_needed).min(MAX_STIFF_STEPS_NEEDED);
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
