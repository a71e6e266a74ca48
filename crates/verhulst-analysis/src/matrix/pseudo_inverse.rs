//! Least-squares inverses and null spaces.

use super::{Matrix, svd::Svd};
use verhulst_eval::vector::{add_multiple, length};

/// A smaller row or column is left as it is, for its reciprocal would be near overflow.
const SMALLEST_SCALE: f64 = 1e-300;
/// Entries below this share of their row's largest do not drag its scale down any further.
const WIDEST_SPREAD: f64 = 1e-30;
/// Up to this condition number, an inverse by LU has digits enough to vouch for its own norm.
const TRUSTED_CONDITION: f64 = 1e10;

/// A least-squares inverse, and the directions that the matrix sends to zero.
pub struct Inverse {
    pub matrix: Matrix,
    pub null_space: Vec<Vec<f64>>,
}

impl Matrix {
    /// Rows and columns are scaled alike first, so that their units do not decide the rank.
    pub fn scaled_pseudo_inverse(&self, cutoff: f64) -> Option<Inverse> {
        let (mut rows, mut columns) = (vec![1.0; self.rows], vec![1.0; self.columns]);
        let reciprocal = |largest: f64| if largest > SMALLEST_SCALE { 1.0 / largest } else { 1.0 };
        // Geometric means see a small entry as well as a large one, which the largest alone cannot.
        let mean = |sizes: &mut dyn Iterator<Item = f64>| {
            let (low, high) = sizes
                .filter(|&x| x > 0.0)
                .fold((f64::MAX, 0.0f64), |(l, h), x| (l.min(x), h.max(x)));
            reciprocal(low.max(WIDEST_SPREAD * high).sqrt() * high.sqrt())
        };
        for (i, scale) in rows.iter_mut().enumerate() {
            *scale = mean(&mut (0..self.columns).map(|j| self[(i, j)].abs()));
        }
        for (j, scale) in columns.iter_mut().enumerate() {
            *scale = reciprocal(
                (0..self.rows).map(|i| self[(i, j)].abs() * rows[i]).fold(0.0, f64::max),
            );
        }
        for (i, scale) in rows.iter_mut().enumerate() {
            *scale = reciprocal(
                (0..self.columns).map(|j| self[(i, j)].abs() * columns[j]).fold(0.0, f64::max),
            );
        }
        let scaled =
            Self::from_fn(self.rows, self.columns, |i, j| rows[i] * self[(i, j)] * columns[j]);
        let Inverse { matrix, null_space } = scaled.pseudo_inverse(cutoff)?;
        let unscale =
            |direction: Vec<f64>| direction.iter().zip(&columns).map(|(x, c)| x * c).collect();
        Some(Inverse {
            matrix: Self::from_fn(self.columns, self.rows, |j, i| {
                columns[j] * matrix[(j, i)] * rows[i]
            }),
            null_space: null_space.into_iter().map(unscale).collect(),
        })
    }

    /// Singular values below `cutoff` times the largest count as zero.
    pub fn pseudo_inverse(&self, cutoff: f64) -> Option<Inverse> {
        if !self.is_finite() {
            return None;
        }
        if let [x] = self.entries[..] {
            let matrix = self.map(|x| if x == 0.0 { 0.0 } else { 1.0 / x });
            return Some(Inverse { matrix, null_space: vec![vec![1.0]; usize::from(x == 0.0)] });
        }
        if let Some(matrix) = self.regular_inverse(cutoff) {
            return Some(Inverse { matrix, null_space: Vec::new() });
        }
        let Svd { values, left, right } = Svd::of(self)?;
        let mut order: Vec<usize> = (0..self.columns).collect();
        order.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        let rank = order.iter().filter(|&&k| values[k] > cutoff * values[order[0]]).count();
        let (kept, dropped) = order.split_at(rank.min(self.rows));
        let mut matrix = Self::from_fn(self.columns, self.rows, |_, _| 0.0);
        for j in 0..self.columns {
            for &k in kept {
                add_multiple(matrix.row_mut(j), right[(k, j)] / values[k], left.row(k));
            }
        }
        Some(Inverse {
            matrix,
            null_space: dropped.iter().map(|&k| right.row(k).to_vec()).collect(),
        })
    }

    /// The plain inverse, at a tenth of the cost, if surely no singular value is cut off. The
    /// Frobenius norms bound the ratio of the largest to the smallest.
    fn regular_inverse(&self, cutoff: f64) -> Option<Self> {
        let inverse = (self.rows == self.columns).then(|| self.inverse())?;
        let condition = length(&self.entries) * length(&inverse.entries);
        (condition < TRUSTED_CONDITION && condition * cutoff < 1.0).then_some(inverse)
    }
}
