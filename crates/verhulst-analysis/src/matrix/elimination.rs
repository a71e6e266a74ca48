//! Inverses by LU, and symmetric systems by Cholesky (Golub and Van Loan 2013, sections 3.4 and 4.2).

use super::Matrix;
use verhulst_eval::vector::{add_multiple, dot};

impl Matrix {
    /// By LU with partial pivoting. Its entries are NaN if the matrix is singular.
    pub fn inverse(&self) -> Self {
        let size = self.rows;
        let mut factors = self.clone();
        let pivots = factors.factor_lu();
        let mut inverse = Self::identity(size);
        for i in 0..size {
            for k in 0..i {
                let [row, above] = inverse.rows_mut([i, k]);
                add_multiple(row, -factors[(i, k)], &above[..=k]);
            }
        }
        for i in (0..size).rev() {
            for k in i + 1..size {
                let [row, below] = inverse.rows_mut([i, k]);
                add_multiple(row, -factors[(i, k)], below);
            }
            let row = inverse.row_mut(i);
            row.iter_mut().for_each(|x| *x /= factors[(i, i)]);
        }
        for row in inverse.entries.chunks_mut(size.max(1)) {
            pivots.iter().enumerate().rev().for_each(|(k, &pivot)| row.swap(k, pivot));
        }
        if !inverse.is_finite() {
            inverse.entries.fill(f64::NAN);
        }
        inverse
    }

    /// Leaves L below the diagonal, and U on and above it. Returns the row that each row was
    /// exchanged for, in turn.
    fn factor_lu(&mut self) -> Vec<usize> {
        let size = self.rows;
        let mut pivots = Vec::with_capacity(size);
        for k in 0..size {
            let larger = |a, b| if self[(b, k)].abs() > self[(a, k)].abs() { b } else { a };
            let pivot = (k + 1..size).fold(k, larger);
            pivots.push(pivot);
            if pivot != k {
                let [row, other] = self.rows_mut([k, pivot]);
                row.swap_with_slice(other);
            }
            for i in k + 1..size {
                let [row, pivot_row] = self.rows_mut([i, k]);
                let multiplier = row[k] / pivot_row[k];
                row[k] = multiplier;
                add_multiple(&mut row[k + 1..], -multiplier, &pivot_row[k + 1..]);
            }
        }
        pivots
    }

    /// The solution for a symmetric matrix, by Cholesky. `None` unless it is positive definite.
    pub fn solve_positive(&self, right: &[f64]) -> Option<Vec<f64>> {
        let factor = self.cholesky_factor()?;
        let mut solution = right[..self.rows].to_vec();
        for i in 0..self.rows {
            solution[i] = (solution[i] - dot(&solution[..i], factor.row(i))) / factor[(i, i)];
        }
        for i in (0..self.rows).rev() {
            let value = solution[i] / factor[(i, i)];
            solution[i] = value;
            add_multiple(&mut solution[..i], -value, factor.row(i));
        }
        Some(solution)
    }

    /// L, where this matrix is L Lᵀ. Only the lower triangle is read and written.
    fn cholesky_factor(&self) -> Option<Self> {
        let mut factor = self.clone();
        for i in 0..self.rows {
            for j in 0..i {
                let [row, above] = factor.rows_mut([i, j]);
                row[j] = (row[j] - dot(&row[..j], above)) / above[j];
            }
            let row = factor.row_mut(i);
            let pivot = row[i] - dot(&row[..i], row);
            if !(pivot > 0.0 && pivot.is_finite()) {
                return None;
            }
            row[i] = pivot.sqrt();
        }
        Some(factor)
    }
}
