//! The questions that can be asked of a model, and their typed answers.

pub mod analyze;
pub mod attractor;
pub mod bifurcation;
mod center;
mod complex;
mod contour;
pub mod cycles;
mod delay_roots;
pub mod derive;
pub mod eigenvalue;
pub mod equilibria;
mod global;
mod linearise;
pub mod matrix;
mod model;
pub mod portrait;
mod roots;
pub mod simulate;
pub mod stability;
pub mod sweep;
mod timescale;
mod tolerance;
mod typed_formula;

pub use model::Model;
