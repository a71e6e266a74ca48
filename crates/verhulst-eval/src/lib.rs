//! One tape that runs on plain numbers, SIMD lanes and intervals.

pub(crate) mod interval;
pub mod lanes;
mod math;
mod narrow;
pub mod program;
pub mod tape;
#[cfg(test)]
mod tests;

pub use interval::Interval;
pub use lanes::{LANES, Lanes, Pack};
pub use tape::{Machine, Tape};
