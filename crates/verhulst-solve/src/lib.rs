//! Moves a system through time: one careful run, or many runs on lanes.
//!
//! The lanes handle the ordinary case and hand anything else to the careful run.

mod crossing;
#[cfg(test)]
mod effort;
mod field;
pub mod flow;
pub mod flow_lanes;
pub mod map;
pub mod map_lanes;
mod past;
mod pulse;
pub mod record;
pub mod runge_kutta;
pub mod segment;
mod stiff;
mod switch;
mod tableau;
#[cfg(test)]
mod tests;

use fearless_simd::prelude::*;
pub use field::Equations;
use verhulst_eval::Lanes;

/// Past this size a run counts as unbounded.
pub(crate) const CEILING: f64 = 1e300;
/// Below this size a population is followed by its logarithm alone.
pub(crate) const FLOOR: f64 = 1e-290;

/// Why a run ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StopReason {
    /// The equations take a population below zero.
    Negative,
    /// A variable blows up, or outgrows the largest number.
    Unbounded,
    /// The equations have no value: a division by zero, or the log or root of a negative number.
    Undefined,
    /// The solver used up its steps.
    Unfinished,
}

/// Where a run ended early.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Stop {
    /// Why.
    pub reason: StopReason,
    /// When.
    pub t: f64,
    /// The variable that it happened to.
    pub variable: String,
}

impl Stop {
    #[doc(hidden)]
    pub fn of(reason: StopReason, t: f64, variable: String) -> Self {
        Self { reason, t, variable }
    }

    #[doc(hidden)]
    pub fn new(halt: Halt, names: &[String]) -> Self {
        Self::of(halt.reason, halt.t, names[halt.variable].clone())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Halt {
    pub reason: StopReason,
    pub t: f64,
    /// An index into the model's variables.
    pub variable: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    pub relative: f64,
    pub absolute: f64,
}

impl Tolerance {
    /// The share of a flux that rounding may spoil.
    const ROUNDING: f64 = 2e-14;

    pub const fn relative(relative: f64) -> Self {
        Self { relative, absolute: 0.0 }
    }

    /// The error allowed in one step. It is relative, so units do not matter and a trough keeps
    /// its digits, but never finer than the rounding of `turnover`, the flux through the step.
    #[inline(always)]
    fn allowed(self, before: f64, after: f64, turnover: f64) -> f64 {
        self.relative * before.abs().max(after.abs())
            + Self::ROUNDING * turnover
            + self.absolute
            + 1e-300
    }

    /// A displacement needs fewer digits than the state does.
    fn for_tangents(self) -> Self {
        Self::relative(self.relative.max(1e-8))
    }
}

/// The unit in which a displacement of this variable is measured.
pub fn unit(start: f64) -> f64 {
    if start == 0.0 { 1.0 } else { start.abs() }
}

/// The largest part of a displacement, in those units, for the lanes from `first` on. It keeps a NaN.
#[inline(always)]
fn tangent_size<S: Simd>(simd: S, tangent: &[Lanes], per_unit: &[Lanes], first: usize) -> S::f64s {
    let mut size = S::f64s::splat(simd, 0.0);
    for (v, per_unit) in tangent.iter().zip(per_unit) {
        let own = v.vector(simd, first).abs() * per_unit.vector(simd, first);
        size = (size.simd_gt(own) | size.is_nan()).select(size, own);
    }
    size
}

/// A first displacement that lies along no axis and no diagonal. It brings in no species that
/// is absent for good: an invader's growth would pass for chaos.
fn first_tangent(start: &[f64], factors: &[bool]) -> Vec<f64> {
    let absent = |i: usize| factors[i] && start[i] == 0.0;
    let empty = (0..start.len()).all(absent);
    let share = |i: usize| 0.5 + 0.5 * (0.618_033_988_75 * (i + 1) as f64).fract();
    (0..start.len())
        .map(|i| if absent(i) && !empty { 0.0 } else { unit(start[i]) * share(i) })
        .collect()
}
