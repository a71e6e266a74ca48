//! From a model and a group of rows to a least-squares problem.
//!
//! `options` and `error_model` are what was asked for. `columns` links the data to the model's
//! names, and `timeline` their times. `prepared` chooses the `unknowns` and builds the system in
//! which they are free. `schedule` lists the observations, and the stops that a run makes for them.
//! `problem` measures a trial against the data: it compiles the system to `tapes` and has `run`
//! integrate them, with a `past` for delays.

mod columns;
mod error_model;
mod options;
mod past;
mod prepared;
mod problem;
mod run;
mod schedule;
mod tapes;
mod timeline;
mod unknowns;

pub(crate) use columns::{Link, Links, names_several};
pub use error_model::ErrorModel;
pub(crate) use error_model::LEAST_MEAN;
pub(crate) use options::FitOptions;
pub(crate) use prepared::{PreparedModel, steps_back};
pub(crate) use problem::{MOST_ROUGH_COUNTS, Pass, Problem, Quadratic};
pub(crate) use schedule::{Data, Readout};
pub(crate) use timeline::Timeline;
pub(crate) use unknowns::{LONGEST_LOG_STEP, Unknown};

/// Keeps a size above zero, so that it can divide, without changing any size that matters.
pub(crate) const TINY: f64 = 1e-300;
