//! The error that a step may make.

use crate::TINY;

#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    pub relative: f64,
    pub absolute: f64,
}

impl Tolerance {
    /// The share of a flux that rounding may spoil.
    pub(crate) const ROUNDING: f64 = 2e-14;
    /// A displacement needs fewer digits than the state does.
    const FINEST_FOR_TANGENTS: f64 = 1e-8;

    pub const fn relative(relative: f64) -> Self {
        Self { relative, absolute: 0.0 }
    }

    /// The error allowed in one step. It is relative, so units do not matter and a trough keeps
    /// its digits, but never finer than the rounding of `turnover`, the flux through the step.
    #[inline(always)]
    pub(crate) fn allowed(self, before: f64, after: f64, turnover: f64) -> f64 {
        self.relative * before.abs().max(after.abs())
            + Self::ROUNDING * turnover
            + self.absolute
            + TINY
    }

    pub(crate) fn for_tangents(self) -> Self {
        Self::relative(self.relative.max(Self::FINEST_FOR_TANGENTS))
    }
}
