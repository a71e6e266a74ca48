//! One tape that runs on plain numbers, SIMD lanes and intervals.

pub(crate) mod interval;
pub(crate) mod lanes;
mod math;
mod narrow;
pub(crate) mod program;
pub(crate) mod tape;
#[cfg(test)]
mod tests;

pub(crate) use interval::Interval;
pub(crate) use lanes::{LANES, Lanes, Pack};
pub(crate) use tape::{Machine, Tape};
