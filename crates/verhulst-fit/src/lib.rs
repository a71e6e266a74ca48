//! Estimates from counts, with no starting values.
//!
//! One fit takes three steps, and each uses only those before it:
//!
//! 1. `setup` turns a model and a group of rows into a least-squares problem.
//! 2. `search` finds its optima.
//! 3. `uncertainty` says how sure the best one is.
//!
//! Above them, `request` is the builder. `fitting` takes one model and group through the steps, and
//! `summary` and `model_file` write that up as a `result`. `batch` does so for every model and
//! group, at once or in `parts`, and `comparison` ranks and tests the fits.

mod batch;
mod comparison;
mod fitting;
mod model_file;
mod parts;
mod request;
pub mod result;
mod search;
mod setup;
mod summary;
mod uncertainty;

pub use request::Fit;
