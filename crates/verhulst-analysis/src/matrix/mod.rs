//! Small dense matrices. The decompositions are the textbook's, and the scaling around them makes
//! their answers independent of the variables' units.

mod elimination;
mod householder;
mod pseudo_inverse;
mod qr_iteration;
mod spectrum;
mod svd;
#[cfg(test)]
mod tests;

use std::ops::{Index, IndexMut};
use verhulst_eval::vector::add_multiple;

#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// Row after row.
    pub entries: Vec<f64>,
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;
    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.entries[row * self.columns + column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.entries[row * self.columns + column]
    }
}

impl Matrix {
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        let mut entries = vec![0.0; rows * columns];
        for (i, row) in entries.chunks_mut(columns.max(1)).enumerate() {
            for (j, place) in row.iter_mut().enumerate() {
                *place = entry(i, j);
            }
        }
        Self { rows, columns, entries }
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
        for i in 0..self.rows {
            for k in 0..self.columns {
                add_multiple(product.row_mut(i), self[(i, k)], other.row(k));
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

    fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.columns..][..self.columns]
    }

    fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[row * self.columns..][..self.columns]
    }

    /// Several different rows at once.
    #[inline]
    fn rows_mut<const COUNT: usize>(&mut self, rows: [usize; COUNT]) -> [&mut [f64]; COUNT] {
        let ranges = rows.map(|row| row * self.columns..(row + 1) * self.columns);
        self.entries.get_disjoint_mut(ranges).expect("the rows differ, and are in the matrix")
    }
}
