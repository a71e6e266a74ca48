//! Small dense matrices. `faer` does the decompositions; the scaling here makes them
//! independent of the variables' units.

use crate::eigenvalue::Eigenvalue;
use faer::{
    Mat, Par,
    diag::Diag,
    dyn_stack::{MemBuffer, MemStack},
    linalg::{
        evd::{ComputeEigenvectors::No, evd_real, evd_scratch},
        solvers::{DenseSolveCore, Solve},
    },
};
use std::ops::{Index, IndexMut};

#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// Row after row.
    pub entries: Vec<f64>,
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.entries[row * self.columns + column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.entries[row * self.columns + column]
    }
}

/// A least-squares inverse, and the directions that the matrix sends to zero.
pub struct Inverse {
    pub matrix: Matrix,
    pub null_space: Vec<Vec<f64>>,
}

impl Matrix {
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        Self {
            rows,
            columns,
            entries: (0..rows * columns).map(|k| entry(k / columns, k % columns)).collect(),
        }
    }

    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |i, j| f64::from(i == j))
    }

    pub fn map(&self, f: impl Fn(f64) -> f64) -> Self {
        Self { entries: self.entries.iter().map(|&x| f(x)).collect(), ..*self }
    }

    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        Self::from_fn(self.rows, self.columns, |i, j| self[(i, j)] + factor * other[(i, j)])
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::from_fn(self.rows, other.columns, |_, _| 0.0);
        for (i, k) in (0..self.rows).flat_map(|i| (0..self.columns).map(move |k| (i, k))) {
            // The matrix of a map with lags is nearly all zeros.
            if self[(i, k)] != 0.0 {
                (0..other.columns).for_each(|j| product[(i, j)] += self[(i, k)] * other[(k, j)]);
            }
        }
        product
    }

    pub fn apply(&self, vector: &[f64]) -> Vec<f64> {
        (0..self.rows)
            .map(|i| vector.iter().enumerate().map(|(j, x)| self[(i, j)] * x).sum())
            .collect()
    }

    /// The rows and columns of these variables.
    pub fn select(&self, variables: &[usize]) -> Self {
        Self::from_fn(variables.len(), variables.len(), |i, j| self[(variables[i], variables[j])])
    }

    pub fn is_finite(&self) -> bool {
        self.entries.iter().all(|x| x.is_finite())
    }

    /// The largest sum along a row.
    pub fn norm(&self) -> f64 {
        let sums =
            self.entries.chunks(self.columns.max(1)).map(|row| row.iter().map(|x| x.abs()).sum());
        sums.fold(0.0, f64::max)
    }

    fn to_faer(&self) -> Mat<f64> {
        Mat::from_fn(self.rows, self.columns, |i, j| self[(i, j)])
    }

    /// Groups of variables that all act on one another. The eigenvalues of the whole are those of
    /// the groups, so an absent species' eigenvalue comes out exactly.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let size = self.rows;
        let mut linked: Vec<bool> = self.entries.iter().map(|&x| x != 0.0).collect();
        for via in 0..size {
            for i in 0..size {
                if linked[i * size + via] {
                    (0..size).for_each(|j| linked[i * size + j] |= linked[via * size + j]);
                }
            }
        }
        let together =
            |i: usize, j: usize| i == j || (linked[i * size + j] && linked[j * size + i]);
        let firsts = (0..size).filter(|&i| (0..i).all(|j| !together(i, j)));
        firsts.map(|i| (i..size).filter(|&j| together(i, j)).collect()).collect()
    }

    /// Units, all powers of two, in which rows and columns weigh alike (Parlett and Reinsch 1969).
    pub fn balanced_units(&self) -> Vec<f64> {
        let mut units = vec![1.0; self.rows];
        for _ in 0..40 {
            let mut changed = false;
            for i in 0..self.rows {
                let others = || (0..self.rows).filter(|&j| j != i);
                let row: f64 = others().map(|j| self[(i, j)].abs() * units[j] / units[i]).sum();
                let column: f64 = others().map(|j| self[(j, i)].abs() * units[i] / units[j]).sum();
                let shift = (0.5 * (row.log2() - column.log2())).trunc();
                if shift.is_finite() && shift != 0.0 {
                    units[i] *= shift.exp2();
                    changed = true;
                }
            }
            if !changed {
                break;
            }
        }
        units
    }

    pub fn in_units(&self, units: &[f64]) -> Self {
        Self::from_fn(self.rows, self.rows, |i, j| self[(i, j)] * units[j] / units[i])
    }

    /// A bound on the eigenvalues that does not depend on units. An effect that runs one way only
    /// is as large as its units make it, so it does not count.
    pub fn speed(&self) -> f64 {
        let blocks = self.groups().into_iter().map(|group| self.select(&group));
        blocks.map(|block| block.in_units(&block.balanced_units()).norm()).fold(0.0, f64::max)
    }

    /// `None` if an entry that matters is not finite, or the iteration fails.
    pub fn eigenvalues(&self) -> Option<Vec<Eigenvalue>> {
        let mut all = Vec::new();
        for block in self.groups().iter().map(|group| self.select(group)) {
            match block.entries[..] {
                [re] if !re.is_nan() => all.push(Eigenvalue::new(re, 0.0)),
                _ if !block.is_finite() => return None,
                _ => {
                    let block = block.in_units(&block.balanced_units());
                    let scale = block.norm();
                    let block = block.map(|x| x / scale);
                    let values = block.iterate().or_else(|| block.reflected().iterate())?;
                    all.extend(values.iter().map(|z| Eigenvalue::new(z.re * scale, z.im * scale)));
                }
            }
        }
        Some(all)
    }

    /// The QR iteration, for a matrix of norm 1. `faer` reports success even where it gave up, and
    /// leaves the missing values as they were or as its last shifts. So they start as NaN, and must
    /// add up to the traces of the matrix and of its square.
    fn iterate(&self) -> Option<Vec<Eigenvalue>> {
        let size = self.rows;
        let [mut re, mut im] = [0; 2].map(|_| Diag::full(size, f64::NAN));
        let mut memory =
            MemBuffer::new(evd_scratch::<f64>(size, No, No, Par::Seq, Default::default()));
        let (matrix, stack) = (self.to_faer(), MemStack::new(&mut memory));
        let (re_out, im_out) = (re.as_mut(), im.as_mut());
        evd_real(matrix.as_ref(), re_out, im_out, None, None, Par::Seq, stack, Default::default())
            .ok()?;
        let (mut sum, mut squares) = (0.0, 0.0);
        for i in 0..size {
            sum += re[i] - self[(i, i)];
            squares += re[i] * re[i] - im[i] * im[i];
            squares -= (0..size).map(|j| self[(i, j)] * self[(j, i)]).sum::<f64>();
        }
        (f64::hypot(sum, squares) < 1e-12 * size as f64)
            .then(|| (0..size).map(|i| Eigenvalue::new(re[i], im[i])).collect())
    }

    /// The same map seen in a skew mirror: it has the same eigenvalues, and none of the symmetry
    /// that can hold up the iteration.
    fn reflected(&self) -> Self {
        let normal = |i: usize| (1.0 + i as f64).sqrt();
        let square: f64 = (0..self.rows).map(|i| normal(i).powi(2)).sum();
        let mirror = Self::from_fn(self.rows, self.rows, |i, j| {
            f64::from(i == j) - 2.0 * normal(i) * normal(j) / square
        });
        mirror.times(self).times(&mirror)
    }

    /// By LU. Its entries are not finite if the matrix is singular.
    pub fn inverse(&self) -> Self {
        let inverse = self.to_faer().partial_piv_lu().inverse();
        Self::from_fn(self.rows, self.rows, |i, j| inverse[(i, j)])
    }

    /// The solution for a symmetric matrix, by Cholesky. `None` unless it is positive definite.
    pub fn solve_positive(&self, right: &[f64]) -> Option<Vec<f64>> {
        let mut solution = Mat::from_fn(self.rows, 1, |i, _| right[i]);
        self.to_faer().llt(faer::Side::Lower).ok()?.solve_in_place(&mut solution);
        Some(solution.col(0).iter().copied().collect())
    }

    /// Rows and columns are scaled alike first, so that their units do not decide the rank.
    pub fn scaled_pseudo_inverse(&self, cutoff: f64) -> Option<Inverse> {
        let (mut rows, mut columns) = (vec![1.0; self.rows], vec![1.0; self.columns]);
        let reciprocal = |largest: f64| if largest > 1e-300 { 1.0 / largest } else { 1.0 };
        // Geometric means see a small entry as well as a large one, which the largest alone cannot.
        let mean = |sizes: &mut dyn Iterator<Item = f64>| {
            let (low, high) = sizes
                .filter(|&x| x > 0.0)
                .fold((f64::MAX, 0.0f64), |(l, h), x| (l.min(x), h.max(x)));
            reciprocal(low.max(1e-30 * high).sqrt() * high.sqrt())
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
        let svd = self.to_faer().svd().ok()?;
        let (u, values, v) = (svd.U(), svd.S().column_vector(), svd.V());
        let rank = values.iter().filter(|&&value| value > cutoff * values[0]).count();
        let entry = |j: usize, i: usize| (0..rank).map(|k| v[(j, k)] * u[(i, k)] / values[k]).sum();
        Some(Inverse {
            matrix: Self::from_fn(self.columns, self.rows, entry),
            null_space: (rank..self.columns).map(|k| v.col(k).iter().copied().collect()).collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Matrix;

    /// Two predator-prey pairs of frequency 1, barely linked, in a food chain of five. `faer` gives
    /// up on it, and calls every eigenvalue 0.
    #[test]
    fn eigenvalues_are_found_where_the_library_gives_up() {
        let (losses, gains) = ([1.0, 1e-10, 1.0, 1e-6], [1.0, 1e-10, 1.0, 1e-11]);
        let chain = Matrix::from_fn(5, 5, |i, j| match i.abs_diff(j) {
            1 if i < j => -losses[i],
            1 => gains[j],
            _ => 0.0,
        });
        let mut values = chain.eigenvalues().unwrap();
        values.sort_by(|a, b| a.im.total_cmp(&b.im));
        for (z, frequency) in values.iter().zip([-1.0, -1.0, 0.0, 1.0, 1.0]) {
            assert!(z.re.hypot(z.im - frequency) < 1e-9, "{values:?}");
        }
    }
}
