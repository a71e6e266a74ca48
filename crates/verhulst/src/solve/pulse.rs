//! Keeps a long step from passing over a short smooth pulse in time, such as
//! `exp(-((t - 50)/0.1)^2)`, which no stage would see.

use crate::eval::{Interval, Machine, Tape};

/// Runs the terms that depend on time alone. Its inputs are time and the free symbols.
pub(super) struct PulseGuard {
    values: Machine<f64>,
    bounds: Machine<Interval>,
}

impl PulseGuard {
    pub fn new(forcing: &Tape, free: &[f64]) -> Self {
        let mut guard = Self { values: forcing.machine(), bounds: forcing.machine() };
        for (k, &value) in free.iter().enumerate() {
            guard.values.inputs()[1 + k] = value;
            guard.bounds.inputs()[1 + k] = Interval::point(value);
        }
        guard
    }

    /// Whether some term goes far outside the values that evenly spaced samples show.
    pub fn hides_pulse(&mut self, start: f64, end: f64) -> bool {
        let mut seen: Vec<Interval> =
            self.values.run(&[start]).outputs().map(Interval::point).collect();
        for part in 1..=6 {
            let values = self.values.run(&[start + (end - start) * f64::from(part) / 6.0]);
            seen.iter_mut()
                .zip(values.outputs())
                .for_each(|(s, v)| *s = s.hull(Interval::point(v)));
        }
        seen.iter_mut().for_each(|s| *s = s.widened(0.25 * s.width() + 1e-9 * s.magnitude()));
        let mut pending = std::collections::VecDeque::from([Interval::new(start, end)]);
        for _ in 0..120 {
            let Some(span) = pending.pop_front() else { break };
            let beyond = |(b, s): (Interval, &Interval)| b.low < s.low || b.high > s.high;
            if self.bounds.run(&[span]).outputs().zip(&seen).any(beyond) {
                let middle = span.middle();
                if self.values.run(&[middle]).outputs().map(Interval::point).zip(&seen).any(beyond)
                {
                    return true;
                }
                pending.extend([Interval::new(span.low, middle), Interval::new(middle, span.high)]);
            }
        }
        false
    }
}
