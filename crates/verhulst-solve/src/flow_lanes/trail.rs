//! The past of one variable in one run, as far back as one delay reaches.

use crate::{segment::StepPolynomial, tableau::NODES};
use fearless_simd::{f64x8, prelude::*};
use std::collections::VecDeque;

struct PastStep {
    start: f64,
    end: f64,
    per_width: f64,
    curve: StepPolynomial,
}

#[derive(Default)]
pub(super) struct Trail(VecDeque<PastStep>);

impl Trail {
    #[inline(always)]
    pub fn push(&mut self, start: f64, end: f64, curve: StepPolynomial) {
        self.0.push_back(PastStep { start, end, per_width: 1.0 / (end - start), curve });
    }

    pub fn rescale(&mut self, factor: f64) {
        self.0.iter_mut().flat_map(|step| &mut step.curve).for_each(|c| *c *= factor);
    }

    /// The values at the stages of a step of length `h` from `from`, before which all is forgotten.
    /// No step is longer than the delay, so they are all known, and the vectors run across stages.
    #[inline(always)]
    pub fn recall<S: Simd>(&mut self, simd: S, from: f64, h: f64) -> [f64; NODES.len()] {
        while self.0.len() > 1 && self.0[0].end < from {
            self.0.pop_front();
        }
        let elapsed =
            [f64x8::from_slice(simd, &NODES[..8]) * h, f64x8::from_slice(simd, &NODES[8..]) * h];
        let mut values = [f64x8::splat(simd, f64::NAN); 2];
        // The first step also serves a time that rounding puts just before it.
        let mut begins = f64::NEG_INFINITY;
        for step in &self.0 {
            for (value, elapsed) in values.iter_mut().zip(elapsed) {
                let theta = (elapsed + (from - step.start)) * step.per_width;
                // Estrin's grouping, which is a shorter chain than Horner's.
                let c = &step.curve;
                let square = theta * theta;
                let low = (theta * c[3] + c[2]) * square + theta * c[1];
                let high = (theta * c[7] + c[6]) * square + (theta * c[5] + c[4]);
                *value =
                    elapsed.simd_ge(begins).select(high * (square * square) + low + c[0], *value);
            }
            begins = step.end - from;
            if begins >= h {
                break;
            }
        }
        let mut all = [0.0; NODES.len()];
        values[0].store_slice(&mut all[..8]);
        values[1].store_slice(&mut all[8..]);
        all
    }
}
