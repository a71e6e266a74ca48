//! The time and the step of each lane.

use super::attempt::Registers;
use crate::{
    TINY,
    past::SAME_TIME,
    runge_kutta::{CAUTION, STIFF_STEP, STIFF_WEIGHT, THIRD_ORDER_WEIGHT},
};
use fearless_simd::prelude::*;
use std::f64::consts::LN_2;
use verhulst_eval::{
    Lanes,
    lanes::{CARRIER, LaneSet, vectors},
};

/// The first step as a share of the run. It may be far too short, since it soon grows.
const FIRST_STEP: f64 = 1e-5;
/// A step below this share of the run has stalled, and the careful run must find out why.
const MIN_STEP: f64 = 1e-13;
/// The log of the share of the longest step that the error would allow: 0.7. A rejected attempt
/// costs a lane as much as a good one, and the usual 0.9 makes as many attempts for more error.
const LOG_SAFETY: f64 = -0.357;
/// A rejected step shrinks at least to this share, also where a pulse and not its error rejected
/// it.
const MAX_RETRY_FACTOR: f64 = 0.7;
/// The logs of 0.2 and 6, the bounds on a change of step that the careful run has too.
const LOG_MIN_STEP_FACTOR: f64 = -1.6;
const LOG_MAX_STEP_FACTOR: f64 = 1.8;
/// A step that has this share of some length is that long, but for rounding.
const FULL_LENGTH: f64 = 0.99;

/// A lane is slow at this count of signs, which 31 stiff steps in a row reach.
const MAX_STIFFNESS: f64 = 124.0;
/// The log of 5. A delay holds a step back if the error would allow one so much longer.
const LOG_HELD_BACK: f64 = 1.6;
/// A lane is also slow after so many such steps. The careful run can step past a delay.
const MAX_HELD_BACK: f64 = 200.0;
/// A slow lane is handed to the careful run only if it has more steps than this to go.
const MAX_SLOW_STEPS: f64 = 5000.0;

pub(super) struct StepController {
    until: f64,
    /// The next time on which a step must end.
    pub limit: Lanes,
    /// The end of the step under way.
    pub end: Lanes,
    step: Lanes,
    shortest_delay: Lanes,
    steps_left: Lanes,
    /// Steps that the shortest delay held to a fifth of what the error would allow.
    held_back: Lanes,
    /// Rises by [`STIFF_WEIGHT`] with a step that stability holds back, and falls by 1 with any other.
    stiffness: Lanes,
    rejected: LaneSet,
    /// Lanes whose step is still doubling from its small start, with no caution.
    starting: LaneSet,
}

pub(super) struct Acceptance {
    pub taken: LaneSet,
    /// The step ends on the limit.
    pub arrives: LaneSet,
    /// Better left to the careful run.
    pub abandoned: LaneSet,
}

impl StepController {
    pub fn new(until: f64) -> Self {
        let zero = Lanes::splat(0.0);
        Self {
            until,
            limit: zero,
            end: zero,
            step: zero,
            shortest_delay: zero,
            steps_left: zero,
            held_back: zero,
            stiffness: zero,
            rejected: 0,
            starting: 0,
        }
    }

    pub fn start(&mut self, lane: usize, shortest_delay: f64, steps: usize) {
        self.step.0[lane] = FIRST_STEP * self.until;
        self.shortest_delay.0[lane] = shortest_delay;
        self.steps_left.0[lane] = steps as f64;
        (self.held_back.0[lane], self.stiffness.0[lane]) = (0.0, 0.0);
        self.rejected &= !(1 << lane);
        self.starting |= 1 << lane;
    }

    /// Sets the length of the next attempt.
    #[inline(always)]
    pub fn aim<S: Simd>(&mut self, simd: S, registers: &mut Registers) {
        for first in vectors(simd) {
            let t = registers.t.vector(simd, first);
            let limit = self.limit.vector(simd, first);
            let end =
                t + self.step.vector(simd, first).min(self.shortest_delay.vector(simd, first));
            let end = (end * (1.0 + SAME_TIME)).simd_ge(limit).select(limit, end);
            self.end.set_vector(simd, first, end);
            registers.h.set_vector(simd, first, end - t);
        }
    }

    /// Judges the attempt, which only lanes in `open` may take, and chooses the next step.
    #[inline(always)]
    pub fn judge<S: Simd>(&mut self, simd: S, registers: &Registers, open: LaneSet) -> Acceptance {
        let mut acceptance = Acceptance { taken: 0, arrives: 0, abandoned: 0 };
        let mut starting = 0;
        for first in vectors(simd) {
            macro_rules! read {
                ($($name:ident = $lanes:expr),*) => { $(let $name = $lanes.vector(simd, first);)* };
            }
            let sums = registers.sums;
            read!(fifth = sums[0], third = sums[1], pull = sums[2], gap = sums[3]);
            read!(t = registers.t, h = registers.h, end = self.end, limit = self.limit);
            read!(step = self.step, shortest_delay = self.shortest_delay);
            read!(steps_left = self.steps_left, held_back = self.held_back, signs = self.stiffness);

            let blend = (fifth + third * THIRD_ORDER_WEIGHT) * registers.state.len() as f64;
            // Adding 0 × the last rate makes a step that ends on undefined ground fail.
            let squared_error = fifth * fifth / (blend + TINY) + (pull + third) * 0.0;
            let taken = squared_error.simd_le(1.0) & S::mask64s::from_bitmask(simd, open >> first);
            // The log of the factor that the step could grow by, as the error follows its 8th power.
            let room = rough_log(simd, squared_error) * (-1.0 / 16.0) + LOG_SAFETY;
            let bold = S::mask64s::from_bitmask(simd, self.starting >> first) & room.simd_gt(LN_2);
            let factor = rough_exp(simd, bold.select(room, room.min(room * CAUTION)));
            let retried = S::mask64s::from_bitmask(simd, self.rejected >> first);
            let modest = h * taken.select(factor.min(1.0), factor.min(MAX_RETRY_FACTOR));
            // A step that was cut short says little about the next one.
            let cut_short = h.simd_lt(step * FULL_LENGTH) & factor.simd_gt(1.0);
            let free = cut_short.select(step.max(h * factor), h * factor);
            let step = (taken & !retried).select(free, modest);

            let cramped = room.simd_gt(LOG_HELD_BACK) & h.simd_gt(shortest_delay * FULL_LENGTH);
            let held_back = cramped.select(held_back + 1.0, held_back);
            let stiff = (pull * h * h).simd_gt(gap * (STIFF_STEP * STIFF_STEP));
            let signs = taken
                .select(stiff.select(signs + STIFF_WEIGHT as f64, (signs - 1.0).max(0.0)), signs);
            let slow = (taken & signs.simd_ge(MAX_STIFFNESS)) | held_back.simd_gt(MAX_HELD_BACK);
            let abandoned = (slow & (t + h * MAX_SLOW_STEPS).simd_lt(self.until))
                | !step.simd_gt(MIN_STEP * self.until)
                | steps_left.simd_le(1.0);

            self.step.set_vector(simd, first, step);
            self.held_back.set_vector(simd, first, held_back);
            self.stiffness.set_vector(simd, first, signs);
            self.steps_left.set_vector(simd, first, steps_left - 1.0);
            starting |= bold.to_bitmask() << first;
            acceptance.taken |= taken.to_bitmask() << first;
            acceptance.arrives |= end.simd_eq(limit).to_bitmask() << first;
            acceptance.abandoned |= abandoned.to_bitmask() << first;
        }
        (self.rejected, self.starting) = (!acceptance.taken, starting);
        acceptance
    }
}

/// To within 0.03, and huge for NaN. The bits of a float follow its logarithm in straight pieces.
#[inline(always)]
fn rough_log<S: Simd>(_: S, x: S::f64s) -> S::f64s {
    let bits = S::f64s::from_bits((x.abs().to_bits() >> 12) | CARRIER.to_bits()) - CARRIER;
    bits * (LN_2 / (1u64 << 40) as f64) - 1022.957 * LN_2
}

/// To within one part in a hundred, and held between 0.2 and 6.
#[inline(always)]
fn rough_exp<S: Simd>(_: S, x: S::f64s) -> S::f64s {
    let quarter = x.max(LOG_MIN_STEP_FACTOR).min(LOG_MAX_STEP_FACTOR) * 0.25;
    let root = ((quarter * (1.0 / 6.0) + 0.5) * quarter + 1.0) * quarter + 1.0;
    let square = root * root;
    square * square
}
