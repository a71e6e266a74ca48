//! One tape that runs on plain numbers, SIMD lanes and intervals.

mod interval;
pub mod lanes;
mod math;
mod narrow;
mod pack;
pub mod program;
pub mod tape;
#[cfg(test)]
mod tests;
pub mod vector;

pub use interval::Interval;
pub use lanes::{LANES, Lanes};
pub use pack::Pack;
pub use tape::{Machine, Tape};
