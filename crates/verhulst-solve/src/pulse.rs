//! Keeps a long step from passing over a short smooth pulse in time, such as
//! `exp(-((t - 50)/0.1)^2)`, which no stage would see.

use crate::TINY;
use verhulst_eval::{Interval, Machine, Tape};

/// A smooth crest between samples may pass their range by this share of it, and be no pulse.
const MARGIN: f64 = 0.25;
/// A term that is all but constant may differ from its samples by this share of its size.
const ROUNDING: f64 = 1e-9;
/// Bounds the search of one step, since enclosures that are too wide may never rule a pulse out.
const MAX_ENCLOSURES: usize = 120;

/// Runs the terms that depend on time alone. Its inputs are time and the free symbols.
pub(crate) struct PulseGuard {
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
        let [mut seen, other] =
            [&[0.0, 0.17, 0.5, 0.83, 1.0][..], &[0.0, 0.36, 0.64, 1.0]].map(|shares| {
                let mut hulls = vec![Interval::EMPTY; self.values.outputs().count()];
                for share in shares {
                    let values = self.values.run(&[start + (end - start) * share]).outputs();
                    hulls
                        .iter_mut()
                        .zip(values)
                        .for_each(|(hull, x)| *hull = hull.hull(Interval::point(x)));
                }
                hulls
            });
        // What only one of two sets of samples sees is narrow enough for the solver's stages to miss.
        for (seen, other) in seen.iter_mut().zip(other) {
            let both = seen.meet(other);
            *seen = both.widened(MARGIN * both.width() + ROUNDING * both.magnitude() + TINY);
        }
        let mut pending = std::collections::VecDeque::from([Interval::new(start, end)]);
        for _ in 0..MAX_ENCLOSURES {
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
