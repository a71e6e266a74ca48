//! The singular value decomposition: reduction to a bidiagonal matrix, then QR steps with implicit
//! shifts (Golub and Reinsch 1970; Golub and Van Loan 2013, section 8.6).

use super::{Matrix, householder::Reflection};
use std::ops::Range;
use verhulst_eval::vector::{length, rotate};

/// About two steps find a singular value, and Golub and Reinsch allow it this many.
const MOST_STEPS_EACH: usize = 30;

/// A matrix as the sum over k of `values[k]` times the outer product of row k of `left` and row k
/// of `right`. There is one value for each of its columns.
pub(super) struct Svd {
    /// In no order. Their errors are a few roundings of the largest.
    pub values: Vec<f64>,
    pub left: Matrix,
    pub right: Matrix,
}

impl Svd {
    /// For a finite matrix. `None` if the iteration does not converge.
    pub fn of(matrix: &Matrix) -> Option<Self> {
        let scale = matrix.entries.iter().fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
        // Rows of zeros give a wide matrix its whole null space.
        let mut tall = matrix.map(|x| x / scale);
        tall.rows = matrix.rows.max(matrix.columns);
        tall.entries.resize(tall.rows * tall.columns, 0.0);

        let mut bidiagonal = Bidiagonal::of(tall);
        bidiagonal.diagonalise()?;
        let Bidiagonal { diagonal, mut left, right, .. } = bidiagonal;
        for k in (0..diagonal.len()).filter(|&k| diagonal[k] < 0.0) {
            left.row_mut(k).iter_mut().for_each(|x| *x = -*x);
        }
        Some(Self { values: diagonal.iter().map(|x| x.abs() * scale).collect(), left, right })
    }
}

/// A matrix as `left`ᵀ B `right`, where B is upper bidiagonal.
struct Bidiagonal {
    diagonal: Vec<f64>,
    /// Entry k is in row k.
    superdiagonal: Vec<f64>,
    left: Matrix,
    right: Matrix,
}

impl Bidiagonal {
    fn of(mut matrix: Matrix) -> Self {
        let (rows, columns) = (matrix.rows, matrix.columns);
        let mut diagonal = vec![0.0; columns];
        let mut superdiagonal = vec![0.0; columns];
        let mut from_left = Vec::new();
        let mut from_right = Vec::new();
        for k in 0..columns {
            let column: Vec<f64> = (k..rows).map(|i| matrix[(i, k)]).collect();
            let (reflection, image) = Reflection::onto_first_axis(column);
            reflection.reflect_columns(&mut matrix, k + 1);
            diagonal[k] = image;
            from_left.push(reflection);
            if k + 1 < columns {
                let row = matrix.row(k)[k + 1..].to_vec();
                let (reflection, image) = Reflection::onto_first_axis(row);
                reflection.reflect_rows(&mut matrix, k + 1);
                superdiagonal[k] = image;
                from_right.push(reflection);
            }
        }
        Self {
            diagonal,
            superdiagonal,
            left: product(&from_left, columns, rows),
            right: product(&from_right, columns, columns),
        }
    }

    fn diagonalise(&mut self) -> Option<()> {
        let entries = self.diagonal.iter().chain(&self.superdiagonal);
        let rounding = f64::EPSILON * entries.fold(0.0, |most: f64, x| most.max(x.abs()));
        let mut end = self.diagonal.len();
        let mut steps_left = MOST_STEPS_EACH * end;
        while end > 1 {
            let start = (1..end).rfind(|&k| self.splits_above(k)).unwrap_or(0);
            if start > 0 {
                self.superdiagonal[start - 1] = 0.0;
            }
            if start + 1 == end {
                end = start;
                continue;
            }
            steps_left = steps_left.checked_sub(1)?;
            match (start..end - 1).rfind(|&k| self.diagonal[k].abs() <= rounding) {
                Some(row) => self.clear_row(row, end),
                None => self.qr_step(start..end),
            }
        }
        Some(())
    }

    /// Whether the entry that links this row to the one above is negligible beside their diagonal.
    fn splits_above(&self, row: usize) -> bool {
        let neighbours = (self.diagonal[row - 1] * self.diagonal[row]).abs();
        self.superdiagonal[row - 1].powi(2) <= f64::EPSILON.powi(2) * neighbours + f64::MIN_POSITIVE
    }

    /// A zero on the diagonal would stop a QR step, but lets the rest of its row be rotated away.
    fn clear_row(&mut self, row: usize, end: usize) {
        self.diagonal[row] = 0.0;
        let mut bulge = std::mem::take(&mut self.superdiagonal[row]);
        for k in row + 1..end {
            let rotation;
            (rotation, self.diagonal[k]) = Rotation::onto_first_axis(self.diagonal[k], bulge);
            (self.superdiagonal[k], bulge) = rotation.apply(self.superdiagonal[k], 0.0);
            rotation.turn_rows(&mut self.left, [k, row]);
        }
    }

    /// The eigenvalue of the last 2 × 2 block of Bᵀ B that is nearer to its last entry.
    fn wilkinson_shift(&self, last: usize) -> f64 {
        let (d, e) = (&self.diagonal, &self.superdiagonal);
        let column_square = |k: usize| d[k] * d[k] + e[..k].last().map_or(0.0, |e| e * e);
        let half_gap = 0.5 * (column_square(last - 1) - column_square(last));
        let coupling = d[last - 1] * e[last - 1];
        let far = half_gap + length(&[half_gap, coupling]).copysign(half_gap);
        column_square(last) - coupling * (coupling / far)
    }

    /// Chases a bulge down the block, with rotations from the right and from the left in turn.
    fn qr_step(&mut self, block: Range<usize>) {
        let shift = self.wilkinson_shift(block.end - 1);
        let (d, e) = (&mut self.diagonal, &mut self.superdiagonal);
        let mut kept = d[block.start] * d[block.start] - shift;
        let mut bulge = d[block.start] * e[block.start];
        for k in block.start..block.end - 1 {
            let (rotation, image) = Rotation::onto_first_axis(kept, bulge);
            if k > block.start {
                e[k - 1] = image;
            }
            (d[k], e[k]) = rotation.apply(d[k], e[k]);
            (bulge, d[k + 1]) = rotation.apply(0.0, d[k + 1]);
            rotation.turn_rows(&mut self.right, [k, k + 1]);

            let (rotation, image) = Rotation::onto_first_axis(d[k], bulge);
            d[k] = image;
            (e[k], d[k + 1]) = rotation.apply(e[k], d[k + 1]);
            (bulge, e[k + 1]) = rotation.apply(0.0, e[k + 1]);
            rotation.turn_rows(&mut self.left, [k, k + 1]);
            kept = e[k];
        }
    }
}

/// The first rows of the product of the reflections, last first.
fn product(reflections: &[Reflection], rows: usize, columns: usize) -> Matrix {
    let mut product = Matrix::from_fn(rows, columns, |i, j| f64::from(i == j));
    for reflection in reflections.iter().rev() {
        reflection.reflect_rows(&mut product, columns - reflection.normal.len());
    }
    product
}

/// A Givens rotation.
#[derive(Clone, Copy)]
struct Rotation {
    cos: f64,
    sin: f64,
}

impl Rotation {
    /// The rotation that makes `y` zero, and what `x` becomes.
    fn onto_first_axis(x: f64, y: f64) -> (Self, f64) {
        let radius = length(&[x, y]);
        if radius < f64::MIN_POSITIVE {
            return (Self { cos: 1.0, sin: 0.0 }, x);
        }
        (Self { cos: x / radius, sin: y / radius }, radius)
    }

    fn apply(self, x: f64, y: f64) -> (f64, f64) {
        (self.cos * x + self.sin * y, self.cos * y - self.sin * x)
    }

    fn turn_rows(self, matrix: &mut Matrix, rows: [usize; 2]) {
        let [first, second] = matrix.rows_mut(rows);
        rotate(first, second, self.cos, self.sin);
    }
}
