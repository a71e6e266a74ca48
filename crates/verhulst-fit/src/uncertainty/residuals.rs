//! The model beside the counts.

use crate::setup::{Link, Links, Problem};
use serde::Serialize;

/// A count that is met within this share is met to the six digits that a table may hold.
const EXACT: f64 = 1e-6;
/// Fewer residuals than this show no pattern.
const FEWEST_FOR_A_PATTERN: usize = 8;
/// The normal distribution's upper 1% point, in standard errors of an autocorrelation.
const ONE_PERCENT_POINT: f64 = 2.33;
/// A short series can hardly reach that point, so this autocorrelation always counts.
const STRONG_AUTOCORRELATION: f64 = 0.6;

/// A series of observations, and the model at the same times.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FittedSeries {
    /// The variable or quantity.
    pub name: String,
    /// Its column in the data.
    pub column: String,
    /// The times in the data, or a curve's first argument, in order.
    pub t: Vec<f64>,
    /// The data.
    pub observed: Vec<f64>,
    /// The model.
    pub fitted: Vec<f64>,
    /// On the scale of the error model, so that their squares add up to `rss`.
    pub residuals: Vec<f64>,
}

impl FittedSeries {
    /// Whether the model meets every count.
    pub(crate) fn is_exact(&self) -> bool {
        self.observed.iter().zip(&self.fitted).all(|(a, b)| (a - b).abs() <= EXACT * a.abs())
    }

    /// Whether each residual tends to repeat the one before.
    pub(super) fn is_autocorrelated(&self) -> bool {
        let residuals = &self.residuals;
        let size: f64 = residuals.iter().map(|r| r * r).sum();
        let lagged: f64 = residuals.windows(2).map(|pair| pair[0] * pair[1]).sum();
        let significant = ONE_PERCENT_POINT / (residuals.len() as f64).sqrt();
        residuals.len() >= FEWEST_FOR_A_PATTERN
            && !self.is_exact()
            && lagged / size > significant.min(STRONG_AUTOCORRELATION)
    }
}

pub(crate) fn fitted_series(problem: &Problem, links: &Links, best: &[f64]) -> Vec<FittedSeries> {
    let values = problem.values(&problem.whole(), &[best]).concat();
    let series = |(index, link): (usize, &Link)| {
        let own = problem
            .scored
            .iter()
            .zip(&values)
            .filter(|(observation, _)| observation.series == index);
        let (t, (observed, fitted)): (Vec<f64>, (Vec<f64>, Vec<f64>)) = own
            .map(|(observation, &fitted)| (observation.time, (observation.value, fitted)))
            .unzip();
        let residuals = observed
            .iter()
            .zip(&fitted)
            .map(|(&observed, &fitted)| problem.error.residual(observed, fitted))
            .collect();
        FittedSeries {
            name: link.name.into(),
            column: link.column.name.to_string(),
            t,
            observed,
            fitted,
            residuals,
        }
    };
    links.observed.iter().enumerate().map(series).filter(|series| !series.t.is_empty()).collect()
}
