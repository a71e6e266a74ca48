//! Tolerances that several analyses share. One that serves a single method stands in its file.

/// A population between 0 and this counts as 0. The cube of it is still a normal number.
pub(crate) const TINY: f64 = 1e-100;

/// Stands in for a scale of zero, so that dividing by the scale gives a number.
pub(crate) const LEAST_SCALE: f64 = 1e-300;

/// A singular value below this share of the largest is zero. It allows for entries that rounding
/// has left with twelve digits.
pub(crate) const RANK_CUTOFF: f64 = 1e-12;

/// The relative gap within which two solved points are one. Each is solved to more digits than
/// this.
pub(crate) const SAME_POINT: f64 = 1e-9;

/// An expression tends to zero if it shrinks to this share when a small population is squared. From
/// 1e-60, any power above 1/20 does.
pub(crate) const VANISHING: f64 = 1e-3;

/// A map's cycle is neutral if the log of its growth is within this of zero. A multiplier that is
/// double at 1 is known only to the square root of the rounding.
pub(crate) const NEUTRAL_EXPONENT: f64 = 1e-7;
