//! Exact algebra: rational functions over the rationals, with `exp`, `log` and powers as atoms.

pub mod condition;
pub mod factor;
mod inequality;
pub mod polynomial;
pub mod print;
pub mod ratio;
pub mod solve;
pub mod symbols;
mod text;
pub mod work;
