//! Eigenvalues, found for each irreducible block in balanced units.

use super::{Matrix, qr_iteration};
use crate::eigenvalue::Eigenvalue;

/// Balancing mostly ends after a few passes, and any units are valid if it has not.
const BALANCING_PASSES: usize = 40;

impl Matrix {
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
        for _ in 0..BALANCING_PASSES {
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
                    let values = qr_iteration::eigenvalues(block.clone())
                        .or_else(|| qr_iteration::eigenvalues(block.reflected()))?;
                    all.extend(values.iter().map(|z| Eigenvalue::new(z.re * scale, z.im * scale)));
                }
            }
        }
        Some(all)
    }

    /// A similar matrix, by a reflection in general position. It has none of the symmetry that can
    /// hold up the iteration.
    fn reflected(&self) -> Self {
        let normal = |i: usize| (1.0 + i as f64).sqrt();
        let square: f64 = (0..self.rows).map(|i| normal(i).powi(2)).sum();
        let mirror = Self::from_fn(self.rows, self.rows, |i, j| {
            f64::from(i == j) - 2.0 * normal(i) * normal(j) / square
        });
        mirror.times(self).times(&mirror)
    }
}
