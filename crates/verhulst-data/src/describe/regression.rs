//! Least squares on a few terms, in one pass and with no allocation.

use statrs::distribution::{ContinuousCDF, StudentsT};

/// A term with a smaller share of its sum of squares left, after the others, depends on them.
const LEAST_PIVOT: f64 = 1e-10;
/// From here on, three terms of the Cornish–Fisher expansion give Student's t to eight digits.
const NEARLY_NORMAL: f64 = 1000.0;

/// A fit of the last of `N` columns on the others.
pub(super) struct Regression<const N: usize> {
    /// The Cholesky factor of the columns' cross-products. A dependent term's column is zero.
    factor: [[f64; N]; N],
}

impl<const N: usize> Regression<N> {
    /// Terms should be centred and of like size, since their products are formed.
    pub fn new(rows: impl Iterator<Item = [f64; N]>) -> Self {
        let mut sums = [[0.0; N]; N];
        for row in rows {
            for i in 0..N {
                for j in 0..N {
                    sums[i][j] += row[i] * row[j];
                }
            }
        }
        let mut factor = [[0.0; N]; N];
        for j in 0..N {
            let rest = |factor: &[[f64; N]; N], i: usize| {
                sums[i][j] - (0..j).map(|k| factor[i][k] * factor[j][k]).sum::<f64>()
            };
            let pivot = rest(&factor, j);
            // A sine sampled at its zeros is such a term.
            if j + 1 < N && !(pivot > LEAST_PIVOT * sums[j][j].max(sums[0][0])) {
                continue;
            }
            factor[j][j] = pivot.max(0.0).sqrt();
            for i in j + 1..N {
                factor[i][j] = rest(&factor, i) / factor[j][j];
            }
        }
        Self { factor }
    }

    /// The residual sum of squares with only the first `terms`.
    pub fn rss(&self, terms: usize) -> f64 {
        self.factor[N - 1][terms..].iter().map(|part| part * part).sum()
    }

    /// The coefficients with only the first `terms`.
    pub fn coefficients(&self, terms: usize) -> [f64; N] {
        let mut solution = [0.0; N];
        for j in (0..terms).rev().filter(|&j| self.factor[j][j] > 0.0) {
            let later: f64 = (j + 1..terms).map(|i| self.factor[i][j] * solution[i]).sum();
            solution[j] = (self.factor[N - 1][j] - later) / self.factor[j][j];
        }
        solution
    }
}

/// The chance that Student's t exceeds `t`.
pub(super) fn upper_tail(t: f64, freedom: f64) -> f64 {
    match StudentsT::new(0.0, 1.0, freedom) {
        Ok(student) if !t.is_nan() => student.sf(t),
        _ => 1.0,
    }
}

/// Student's t for a 95% interval.
pub(super) fn t_quantile(freedom: f64) -> f64 {
    // The library's inverse loses digits, and then its way, as the distribution turns normal.
    if freedom > NEARLY_NORMAL {
        let z: f64 = 1.959_963_984_540_054;
        let second = (5.0 * z.powi(5) + 16.0 * z.powi(3) + 3.0 * z) / 96.0;
        return z + (z.powi(3) + z) / (4.0 * freedom) + second / (freedom * freedom);
    }
    StudentsT::new(0.0, 1.0, freedom).map_or(f64::NAN, |student| student.inverse_cdf(0.975))
}

/// Pearson's correlation. NaN if either side is constant.
pub(super) fn correlation(pairs: impl Iterator<Item = (f64, f64)>) -> f64 {
    let [mut n, mut x, mut y, mut xx, mut yy, mut xy] = [0.0; 6];
    for (a, b) in pairs {
        n += 1.0;
        x += a;
        y += b;
        xx += a * a;
        yy += b * b;
        xy += a * b;
    }
    ((xy - x * y / n) / ((xx - x * x / n) * (yy - y * y / n)).sqrt()).clamp(-1.0, 1.0)
}

pub(super) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
