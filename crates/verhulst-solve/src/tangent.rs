//! The displacement that is carried beside a run, to see how fast nearby runs part.

use fearless_simd::prelude::*;
use std::ops::Range;
use verhulst_eval::Lanes;

/// Outside this range a tangent is rescaled, long before it could overflow or underflow.
pub(crate) const TANGENT_SIZES: Range<f64> = 1e-30..1e30;

/// The unit in which a displacement of this variable is measured.
pub fn unit(start: f64) -> f64 {
    if start == 0.0 { 1.0 } else { start.abs() }
}

/// The largest part of a displacement, in those units, for the lanes from `first` on. It keeps a NaN.
#[inline(always)]
pub(crate) fn tangent_size<S: Simd>(
    simd: S,
    tangent: &[Lanes],
    per_unit: &[Lanes],
    first: usize,
) -> S::f64s {
    let mut size = S::f64s::splat(simd, 0.0);
    for (v, per_unit) in tangent.iter().zip(per_unit) {
        let own = v.vector(simd, first).abs() * per_unit.vector(simd, first);
        size = (size.simd_gt(own) | size.is_nan()).select(size, own);
    }
    size
}

/// A first displacement that lies along no axis and no diagonal. It brings in no species that
/// is absent for good: an invader's growth would pass for chaos.
pub(crate) fn first_tangent(start: &[f64], factors: &[bool]) -> Vec<f64> {
    let absent = |i: usize| factors[i] && start[i] == 0.0;
    let empty = (0..start.len()).all(absent);
    let share = |i: usize| 0.5 + 0.5 * (0.618_033_988_75 * (i + 1) as f64).fract();
    (0..start.len())
        .map(|i| if absent(i) && !empty { 0.0 } else { unit(start[i]) * share(i) })
        .collect()
}
