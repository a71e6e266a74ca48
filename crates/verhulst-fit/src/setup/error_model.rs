//! What an observation adds to the cost.

use serde::Serialize;

/// Stands in for a Poisson mean of zero, by which nothing can be divided.
pub(crate) const LEAST_MEAN: f64 = 1e-100;

/// How observations scatter around the model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorModel {
    /// By the same amount at every size.
    #[default]
    Normal,
    /// By the same factor at every size.
    Lognormal,
    /// As counts of independent individuals do.
    Poisson,
}

impl ErrorModel {
    /// The residual, whose square is this observation's share of the cost.
    pub(crate) fn residual(self, observed: f64, fitted: f64) -> f64 {
        match self {
            Self::Normal => observed - fitted,
            Self::Lognormal => (observed / fitted).ln(),
            Self::Poisson if fitted < 0.0 => f64::NAN,
            Self::Poisson => {
                let log_term =
                    if observed > 0.0 { observed * (observed / fitted).ln() } else { 0.0 };
                (2.0 * (log_term - (observed - fitted))).abs().sqrt().copysign(observed - fitted)
            }
        }
    }

    /// Half the cost's slope by the fitted value, and the expected half of its second derivative.
    pub(super) fn slope_and_weight(self, observed: f64, fitted: f64, residual: f64) -> (f64, f64) {
        match self {
            Self::Normal => (-residual, 1.0),
            Self::Lognormal => (-residual / fitted, fitted.powi(-2)),
            Self::Poisson => {
                (1.0 - observed / fitted.max(LEAST_MEAN), 1.0 / fitted.max(LEAST_MEAN))
            }
        }
    }
}
