//! Standard errors, from the curvature of the cost at its least.

use verhulst_analysis::matrix::Matrix;

/// A direction with less than this share of the largest curvature has none, but for rounding.
const FLAT: f64 = 1e-13;
/// A quantity with more than this share of its slope along a flat direction is not determined.
const ALONG_FLAT: f64 = 1e-5;
/// Stands in for a scale of zero. The product of two is still above zero.
const LEAST_SCALE: f64 = 1e-150;

/// In units of the unknowns.
pub(super) struct Covariance {
    /// Without the directions that the data do not see.
    matrix: Matrix,
    /// Those directions, with each unknown multiplied by its scale.
    null_space: Vec<Vec<f64>>,
    /// The root of each unknown's own curvature.
    scales: Vec<f64>,
}

impl Covariance {
    /// The pseudo-inverse of the curvature, times the variance of an observation.
    pub fn new(curvature: &Matrix, variance: f64) -> Self {
        let count = curvature.rows;
        let scales: Vec<f64> =
            (0..count).map(|j| curvature[(j, j)].sqrt().max(LEAST_SCALE)).collect();
        let rescaled = |matrix: &Matrix| {
            Matrix::from_fn(count, count, |i, j| matrix[(i, j)] / (scales[i] * scales[j]))
        };
        let scaled = rescaled(curvature);
        let (inverse, null_space) = match scaled.pseudo_inverse(FLAT).filter(|_| count > 0) {
            Some(inverse) => (rescaled(&inverse.matrix), inverse.null_space),
            None => (scaled, Vec::new()),
        };
        Self { matrix: inverse.map(|entry| entry * variance), null_space, scales }
    }

    /// Whether a quantity with these slopes changes along a direction that the data do not see.
    pub fn is_blind_to(&self, slopes: &[f64]) -> bool {
        let Self { null_space, scales, .. } = self;
        let size = (0..scales.len()).map(|j| (slopes[j] / scales[j]).powi(2)).sum::<f64>().sqrt();
        null_space.iter().any(|direction| {
            let along: f64 = (0..scales.len()).map(|j| direction[j] * slopes[j] / scales[j]).sum();
            along.abs() > ALONG_FLAT * size
        })
    }

    /// Of a quantity with these slopes, by the delta method.
    pub fn standard_error(&self, slopes: &[f64]) -> f64 {
        let variance: f64 = self.matrix.apply(slopes).iter().zip(slopes).map(|(a, b)| a * b).sum();
        variance.max(0.0).sqrt()
    }
}
