//! How sure the best fit is.
//!
//! `covariance` gives standard errors. `profile` gives intervals, by a `walk` to each end of each.
//! `band` carries both to the model's curve, at the times that `projection` chooses. `residuals`
//! sets the model beside the counts, and `doubts` draws the warnings from all of these.

mod band;
mod covariance;
mod doubts;
mod profile;
mod projection;
mod residuals;
mod walk;

pub use band::Band;
pub(crate) use band::bands;
pub(crate) use doubts::{doubts, rounded};
pub use profile::Estimate;
pub(crate) use profile::Uncertainty;
pub(crate) use projection::{cut_short, drawn_times, horizon};
pub use residuals::FittedSeries;
pub(crate) use residuals::fitted_series;

use serde::{Serialize, Serializer};
use verhulst_base::state::Numbers;

fn numbers<S: Serializer>(values: &impl AsRef<[f64]>, serializer: S) -> Result<S::Ok, S::Error> {
    Numbers(values.as_ref()).serialize(serializer)
}
