//! Picks out the few lanes whose step needs a closer look.

use super::attempt::Registers;
use crate::{
    Equations, FLOOR, HUGE,
    tangent::{TANGENT_SIZES, tangent_size},
};
use fearless_simd::prelude::*;
use verhulst_eval::{
    Lanes,
    lanes::{LaneSet, vectors},
};

/// Below this size a population is left to the careful run, which follows its logarithm.
const NEAR_UNDERFLOW: f64 = 1e20 * FLOOR;
/// A trough may reach zero if this many steps at the first rate of fall would get there.
const TROUGH_MARGIN: f64 = 2.0;

/// The lanes that end the step out of the ordinary numbers, and those in which a population has a
/// trough that may reach zero.
#[inline(always)]
pub(super) fn ends<S: Simd>(simd: S, equations: &Equations, registers: &Registers) -> [LaneSet; 2] {
    let mut out_of_range = 0;
    let mut troughs = 0;
    for (i, (&factor, &signed)) in
        equations.factors.iter().zip(&equations.system.signed).enumerate()
    {
        let lowest = if signed { f64::NEG_INFINITY } else { 0.0 };
        let smallest = if factor { NEAR_UNDERFLOW } else { 0.0 };
        let state = &registers.state[i];
        let next = &registers.next[i];
        for first in vectors(simd) {
            let (before, after) = (state.vector(simd, first), next.vector(simd, first));
            let is_writable = after.abs().simd_ge(smallest) | before.simd_eq(0.0);
            let sound = after.simd_ge(lowest) & after.abs().simd_lt(HUGE) & is_writable;
            out_of_range |= (!sound).to_bitmask() << first;
        }
        if factor || signed {
            continue;
        }
        for first in vectors(simd) {
            let fall =
                -registers.first_rate[i].vector(simd, first) * registers.h.vector(simd, first);
            let turns = fall.simd_gt(0.0) & registers.last_rate[i].vector(simd, first).simd_gt(0.0);
            troughs |= (turns & state.vector(simd, first).simd_lt(fall * TROUGH_MARGIN))
                .to_bitmask()
                << first;
        }
    }
    [out_of_range, troughs]
}

/// The lanes whose dense output may be undefined or dip below zero.
#[inline(always)]
pub(super) fn dips<S: Simd>(simd: S, signed: &[bool], registers: &Registers) -> LaneSet {
    let mut found = 0;
    for (i, &signed) in signed.iter().enumerate() {
        let powers = &registers.powers[i];
        for first in vectors(simd) {
            let mut lowest = registers.state[i].vector(simd, first);
            for power in powers {
                lowest += power.vector(simd, first).min(0.0);
            }
            let clear = lowest.simd_ge(if signed { f64::NEG_INFINITY } else { 0.0 });
            found |= (!(clear & powers[6].vector(simd, first).is_finite())).to_bitmask() << first;
        }
    }
    found
}

/// The lanes in which some variable may not keep its heading throughout the step.
#[inline(always)]
pub(super) fn turns<S: Simd>(simd: S, headings: &[Lanes], registers: &Registers) -> LaneSet {
    let mut found = 0;
    for (heading, powers) in headings.iter().zip(registers.powers) {
        for first in vectors(simd) {
            let mut bend = S::f64s::splat(simd, 0.0);
            for k in 1..powers.len() {
                bend += powers[k].vector(simd, first).abs() * (k + 1) as f64;
            }
            let onward = powers[0].vector(simd, first) * heading.vector(simd, first);
            found |= (!onward.simd_gt(bend)).to_bitmask() << first;
        }
    }
    found
}

/// The lanes whose tangent needs rescaling.
#[inline(always)]
pub(super) fn tangents<S: Simd>(simd: S, tangent: &[Lanes], per_unit: &[Lanes]) -> LaneSet {
    let mut found = 0;
    for first in vectors(simd) {
        let size = tangent_size(simd, tangent, per_unit, first);
        let fits = size.simd_ge(TANGENT_SIZES.start) & size.simd_lt(TANGENT_SIZES.end);
        found |= (!fits).to_bitmask() << first;
    }
    found
}
