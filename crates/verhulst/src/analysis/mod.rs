//! The questions that can be asked of a model, and their typed answers.

pub(crate) mod analyze;
pub(crate) mod attractor;
pub(crate) mod bifurcation;
mod center;
mod complex;
pub(crate) mod cycles;
mod delay_roots;
pub(crate) mod derive;
pub(crate) mod eigenvalue;
pub(crate) mod equilibria;
mod global;
mod linearise;
pub(crate) mod matrix;
pub(crate) mod portrait;
mod roots;
pub(crate) mod simulate;
pub(crate) mod stability;
pub(crate) mod state;
pub(crate) mod sweep;
mod timescale;
mod typed_formula;
