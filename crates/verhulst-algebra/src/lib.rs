//! Exact algebra: rational functions over the rationals, with `exp`, `log` and powers as atoms.

mod calculus;
pub mod condition;
mod elementary;
pub mod factor;
mod inequality;
pub mod polynomial;
pub mod print;
mod printed;
pub mod ratio;
mod read;
pub mod solve;
pub mod symbols;
pub mod work;
