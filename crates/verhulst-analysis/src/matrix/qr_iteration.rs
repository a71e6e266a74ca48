//! The eigenvalues of a real matrix: reduction to Hessenberg form, then Francis's QR iteration with
//! double shifts (Golub and Van Loan 2013, sections 7.4 and 7.5).

use super::{Matrix, householder::Reflection};
use crate::eigenvalue::Eigenvalue;
use std::ops::Range;

/// Two or three steps usually split off an eigenvalue. A defective one converges only linearly.
const MOST_STEPS: usize = 300;
/// After this many steps without a split, the usual shifts may be going round in a circle.
const STEPS_TO_EXCEPTIONAL_SHIFTS: usize = 10;
/// Beside a norm of 1 this is nothing, and its rounding error would underflow.
const TINY: f64 = f64::MIN_POSITIVE / f64::EPSILON;

/// For a finite matrix of norm about 1. `None` if the iteration does not converge.
pub(super) fn eigenvalues(mut matrix: Matrix) -> Option<Vec<Eigenvalue>> {
    reduce_to_hessenberg(&mut matrix);
    let mut values = vec![Eigenvalue::new(0.0, 0.0); matrix.rows];
    let mut end = matrix.rows;
    let mut steps = 0;
    while end > 0 {
        let start = (1..end).rfind(|&i| splits_above(&matrix, i)).unwrap_or(0);
        if start > 0 {
            matrix[(start, start - 1)] = 0.0;
        }
        match end - start {
            1 => values[start].re = matrix[(start, start)],
            2 => values[start..end].copy_from_slice(&pair(two_by_two(&matrix, start))),
            _ if steps == MOST_STEPS => return None,
            _ => {
                steps += 1;
                let shift = shift(&matrix, end, steps % STEPS_TO_EXCEPTIONAL_SHIFTS == 0);
                francis_step(&mut matrix, start..end, shift);
                continue;
            }
        }
        end = start;
        steps = 0;
    }
    Some(values)
}

fn reduce_to_hessenberg(matrix: &mut Matrix) {
    let size = matrix.rows;
    for k in 0..size.saturating_sub(2) {
        let column: Vec<f64> = (k + 1..size).map(|i| matrix[(i, k)]).collect();
        let (reflection, image) = Reflection::onto_first_axis(column);
        matrix[(k + 1, k)] = image;
        (k + 2..size).for_each(|i| matrix[(i, k)] = 0.0);
        reflection.reflect_columns(matrix, k + 1);
        reflection.reflect_rows(matrix, 0);
    }
}

/// The block on the diagonal that starts at row `k`, row after row.
fn two_by_two(matrix: &Matrix, k: usize) -> [f64; 4] {
    [matrix[(k, k)], matrix[(k, k + 1)], matrix[(k + 1, k)], matrix[(k + 1, k + 1)]]
}

/// Whether the subdiagonal entry of this row is negligible. The test of Ahues and Tisseur (1997)
/// keeps the digits of a graded matrix's small eigenvalues.
fn splits_above(matrix: &Matrix, row: usize) -> bool {
    let below = matrix[(row, row - 1)].abs();
    if below < TINY {
        return true;
    }
    let (before, after) = (matrix[(row - 1, row - 1)], matrix[(row, row)]);
    let mut neighbours = before.abs() + after.abs();
    if neighbours == 0.0 {
        let subdiagonal = [row - 1, row + 1].into_iter().filter(|i| (1..matrix.rows).contains(i));
        neighbours = subdiagonal.map(|i| matrix[(i, i - 1)].abs()).sum();
    }
    if below > f64::EPSILON * neighbours {
        return false;
    }
    let above = matrix[(row - 1, row)].abs();
    let gap = (before - after).abs();
    let scale = below.max(above) + after.abs().max(gap);
    below * (above / scale) <= TINY.max(f64::EPSILON * after.abs() * (gap / scale))
}

/// The eigenvalues of a 2 × 2 block. If they are real, the second is the nearer to `d`.
fn pair([a, b, c, d]: [f64; 4]) -> [Eigenvalue; 2] {
    let half_gap = 0.5 * (a - d);
    let (large, small) = if b.abs() > c.abs() { (b, c) } else { (c, b) };
    if small == 0.0 {
        return [a, d].map(|re| Eigenvalue::new(re, 0.0));
    }
    // Dividing first keeps the products from underflowing.
    let scale = half_gap.abs().max(large.abs());
    let discriminant = half_gap / scale * half_gap + large / scale * small;
    let root = scale.sqrt() * discriminant.abs().sqrt();
    if discriminant < 0.0 {
        return [root, -root].map(|im| Eigenvalue::new(0.5 * (a + d), im));
    }
    let far = half_gap + root.copysign(half_gap);
    let near = if far == 0.0 { 0.0 } else { -large / far * small };
    [far, near].map(|offset| Eigenvalue::new(d + offset, 0.0))
}

/// One of a conjugate pair of shifts, for the block that ends before row `end`.
fn shift(matrix: &Matrix, end: usize, exceptional: bool) -> Eigenvalue {
    let last = end - 1;
    if !exceptional {
        return pair(two_by_two(matrix, last - 1))[1];
    }
    // The coefficients are those of Martin, Peters and Wilkinson (1970).
    let size = matrix[(last, last - 1)].abs() + matrix[(last - 1, last - 2)].abs();
    Eigenvalue::new(matrix[(last, last)] + 0.75 * size, 0.4375f64.sqrt() * size)
}

/// The direction of the first column of (H − z)(H − z̄), for the block H that starts at row `k`.
fn shifted_column(matrix: &Matrix, k: usize, z: Eigenvalue) -> [f64; 3] {
    let [a, b, c, d] = two_by_two(matrix, k);
    let scale = (a - z.re).abs() + z.im.abs() + c.abs();
    let c = c / scale;
    [
        c * b + (a - z.re) * ((a - z.re) / scale) + z.im * (z.im / scale),
        c * ((a - z.re) + (d - z.re)),
        c * matrix[(k + 2, k + 1)],
    ]
}

/// Makes a bulge at the top of the block, and chases it off the bottom. What lies outside the
/// block does not bear on the eigenvalues, and is left alone.
fn francis_step(matrix: &mut Matrix, block: Range<usize>, shift: Eigenvalue) {
    let (first, _) = Reflection::onto_first_axis(shifted_column(matrix, block.start, shift));
    transform(matrix, &block, block.start, &first);
    for k in block.start + 1..block.end - 2 {
        chase::<3>(matrix, &block, k);
    }
    chase::<2>(matrix, &block, block.end - 2);
}

/// Clears the bulge from the column before `k`, which moves it one row down.
fn chase<const SIZE: usize>(matrix: &mut Matrix, block: &Range<usize>, k: usize) {
    let bulge: [f64; SIZE] = std::array::from_fn(|i| std::mem::take(&mut matrix[(k + i, k - 1)]));
    let (reflection, image) = Reflection::onto_first_axis(bulge);
    matrix[(k, k - 1)] = image;
    transform(matrix, block, k, &reflection);
}

/// Reflects the rows from `k` on, and then the same columns.
fn transform<const SIZE: usize>(
    matrix: &mut Matrix,
    block: &Range<usize>,
    k: usize,
    reflection: &Reflection<[f64; SIZE]>,
) {
    let normal = reflection.normal;
    let weighted = normal.map(|v| reflection.weight * v);
    let reflect = |x: [f64; SIZE]| -> [f64; SIZE] {
        let overlap = (1..SIZE).fold(x[0], |sum, i| sum + normal[i] * x[i]);
        std::array::from_fn(|i| x[i] - weighted[i] * overlap)
    };
    let width = block.end - k;
    let rows = matrix.rows_mut::<SIZE>(std::array::from_fn(|i| k + i));
    let rows = rows.map(|row| &mut row[k..][..width]);
    for j in 0..width {
        let column = reflect(std::array::from_fn(|i| rows[i][j]));
        (0..SIZE).for_each(|i| rows[i][j] = column[i]);
    }
    let columns = matrix.columns;
    let reached = block.start * columns..block.end.min(k + SIZE + 1) * columns;
    for row in matrix.entries[reached].chunks_exact_mut(columns) {
        let part = &mut row[k..k + SIZE];
        let reflected = reflect(std::array::from_fn(|j| part[j]));
        part.copy_from_slice(&reflected);
    }
}
