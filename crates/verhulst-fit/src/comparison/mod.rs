//! How the fits of one group compare.
//!
//! `ranking` orders and weighs them by AICc, and tests one against another that holds it as a
//! special case. `nesting` finds such pairs by solving their `equations` for each other.

mod equations;
mod nesting;
mod ranking;

pub(crate) use ranking::{few_counts, nested_tests, rank};
