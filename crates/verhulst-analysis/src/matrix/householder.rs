//! Householder reflections (Golub and Van Loan 2013, section 5.1).

use super::Matrix;
use verhulst_eval::vector::{add_multiple, dot, length};

/// The matrix I − `weight` v vᵀ, where v is `normal`. It acts on as many of the last coordinates as
/// v has.
pub(super) struct Reflection<Normal = Vec<f64>> {
    /// Its first entry is 1.
    pub normal: Normal,
    pub weight: f64,
}

impl<Normal: AsMut<[f64]>> Reflection<Normal> {
    /// The reflection that leaves only the first entry of `vector`, and what that entry becomes.
    pub fn onto_first_axis(mut vector: Normal) -> (Self, f64) {
        let entries = vector.as_mut();
        let first = entries[0];
        // Subnormal numbers have too few digits to make a reflection orthogonal.
        if entries[1..].iter().all(|x| x.abs() < f64::MIN_POSITIVE) {
            entries[0] = 1.0;
            return (Self { normal: vector, weight: 0.0 }, first);
        }
        // With this sign nothing cancels.
        let image = if first < 0.0 { length(entries) } else { -length(entries) };
        entries.iter_mut().for_each(|x| *x /= first - image);
        entries[0] = 1.0;
        (Self { normal: vector, weight: (image - first) / image }, image)
    }
}

impl Reflection {
    /// Multiplies from the left, in the columns from `first_column` on.
    pub fn reflect_columns(&self, matrix: &mut Matrix, first_column: usize) {
        if self.weight == 0.0 {
            return;
        }
        let rows = || (matrix.rows - self.normal.len()..).zip(&self.normal);
        let mut overlaps = vec![0.0; matrix.columns - first_column];
        for (i, &v) in rows() {
            add_multiple(&mut overlaps, v, &matrix.row(i)[first_column..]);
        }
        for (i, &v) in rows() {
            add_multiple(&mut matrix.row_mut(i)[first_column..], -self.weight * v, &overlaps);
        }
    }

    /// Multiplies from the right, in the rows from `first_row` on.
    pub fn reflect_rows(&self, matrix: &mut Matrix, first_row: usize) {
        if self.weight == 0.0 {
            return;
        }
        let first_column = matrix.columns - self.normal.len();
        for i in first_row..matrix.rows {
            let row = &mut matrix.row_mut(i)[first_column..];
            add_multiple(row, -self.weight * dot(row, &self.normal), &self.normal);
        }
    }
}
