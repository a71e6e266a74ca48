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
mod stop;
mod switch;
mod tableau;
mod tangent;
#[cfg(test)]
mod tests;
mod tolerance;

pub use field::Equations;
pub use stop::{Halt, Stop, StopReason};
pub use tangent::unit;
pub use tolerance::Tolerance;

/// Past this size a run counts as unbounded.
pub(crate) const CEILING: f64 = 1e300;
/// Below this size a population is followed by its logarithm alone.
pub(crate) const FLOOR: f64 = 1e-290;
/// Past this size a product of a few variables overflows, so a failure is put down to a blow-up.
pub(crate) const HUGE: f64 = 1e100;
/// Keeps a divisor or a step from being zero, and is lost beside any ordinary number.
pub(crate) const TINY: f64 = 1e-300;
