//! Whether small disturbances die out, judged with the rounding in view.

use crate::{eigenvalue::Eigenvalue, matrix::Matrix};
use serde::Serialize;

/// The eigenvalue solver's error, as a share of the matrix's norm for each row.
const SOLVER_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A few perturbations seldom include the worst, so their effect counts this many times.
const PERTURBATION_MARGIN: f64 = 3.0;
/// A double real eigenvalue splits by the square root of the rounding, so a smaller relative
/// imaginary part is zero.
const SPLIT_BY_ROUNDING: f64 = 1e-7;

/// What a small disturbance does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stability {
    /// It dies out.
    Stable,
    /// The linearised equations cannot tell.
    Marginal,
    /// Some disturbance grows.
    Unstable,
}

impl Stability {
    pub(crate) fn of(rate: f64, error_bound: f64) -> Self {
        match rate {
            rate if rate > error_bound => Self::Unstable,
            rate if rate < -error_bound => Self::Stable,
            _ => Self::Marginal,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Spectrum {
    /// The fastest growing first.
    pub eigenvalues: Vec<Eigenvalue>,
    pub stability: Stability,
    /// False if some eigenvalues could not be found.
    pub whole: bool,
}

impl Spectrum {
    pub const EMPTY: Self =
        Self { eigenvalues: Vec::new(), stability: Stability::Stable, whole: true };
    pub const UNKNOWN: Self =
        Self { eigenvalues: Vec::new(), stability: Stability::Marginal, whole: false };

    /// `error_bound` bounds the error of each entry. Where that error could change the verdict, the
    /// verdict is marginal.
    pub fn new(matrix: &Matrix, error_bound: &Matrix, discrete: bool) -> Self {
        let parts = matrix.groups().into_iter().map(|group| {
            Self::of_group(&matrix.select(&group), &error_bound.select(&group), discrete)
                .unwrap_or(Self::UNKNOWN)
        });
        Self::join(parts, discrete)
    }

    pub fn join(parts: impl Iterator<Item = Self>, discrete: bool) -> Self {
        let mut all = Self::EMPTY;
        for part in parts {
            all.eigenvalues.extend(part.eigenvalues);
            all.stability = all.stability.max(part.stability);
            all.whole &= part.whole;
        }
        let key = |z: &Eigenvalue| (z.rate(discrete), z.im.abs(), z.im);
        all.eigenvalues
            .sort_by(|a, b| key(b).partial_cmp(&key(a)).unwrap_or(std::cmp::Ordering::Equal));
        all
    }

    fn of_group(matrix: &Matrix, error_bound: &Matrix, discrete: bool) -> Option<Self> {
        let excess = |z: &Eigenvalue| if discrete { z.modulus() - 1.0 } else { z.re };
        let edge =
            |values: &[Eigenvalue]| values.iter().map(excess).fold(f64::NEG_INFINITY, f64::max);
        let mut eigenvalues = matrix.eigenvalues()?;
        let size =
            if matrix.is_finite() { matrix.in_units(&matrix.balanced_units()).norm() } else { 0.0 };
        let mut error = SOLVER_ROUNDING * size * matrix.rows as f64;
        // Perturbing the entries shows how sensitive the eigenvalues are, also where two of them meet.
        let mut signs = fastrand::Rng::with_seed(1);
        for trial in 0..if matrix.is_finite() { 3 } else { 0 } {
            let perturbed = Matrix::from_fn(matrix.rows, matrix.rows, |i, j| {
                let change = error_bound[(i, j)] + 2.0 * f64::EPSILON * matrix[(i, j)].abs();
                matrix[(i, j)]
                    + if trial == 0 || (trial == 2 && signs.bool()) { change } else { -change }
            });
            let factor = if matrix.rows == 1 { 1.0 } else { PERTURBATION_MARGIN };
            error =
                error.max(factor * (edge(&perturbed.eigenvalues()?) - edge(&eigenvalues)).abs());
        }
        let stability = Stability::of(edge(&eigenvalues), error);
        for z in &mut eigenvalues {
            if !discrete && z.re.abs() <= error {
                z.re = 0.0;
            }
            if z.im.abs() <= SPLIT_BY_ROUNDING * z.re.abs() {
                z.im = 0.0;
            }
        }
        Some(Self { eigenvalues, stability, whole: true })
    }

    /// The rate at which the fastest disturbance grows.
    pub fn rate(&self, discrete: bool) -> f64 {
        self.eigenvalues.first().map_or(f64::NEG_INFINITY, |z| z.rate(discrete))
    }
}
