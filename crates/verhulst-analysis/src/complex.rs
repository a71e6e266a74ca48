//! Small complex matrices, given entry by entry.

use crate::matrix::Matrix;
pub(crate) use num_complex::Complex64 as Complex;

/// Row by row, through the real matrix of twice the size. Not finite if the matrix is singular.
pub(crate) fn inverse(size: usize, entry: impl Fn(usize, usize) -> Complex) -> Vec<Vec<Complex>> {
    let real = Matrix::from_fn(2 * size, 2 * size, |i, j| {
        match (entry(i % size, j % size), i / size, j / size) {
            (z, 0, 1) => -z.im,
            (z, 1, 0) => z.im,
            (z, ..) => z.re,
        }
    });
    let inverse = real.inverse();
    (0..size)
        .map(|i| (0..size).map(|j| Complex::new(inverse[(i, j)], inverse[(size + i, j)])).collect())
        .collect()
}

pub(crate) fn determinant(size: usize, entry: impl Fn(usize, usize) -> Complex) -> Complex {
    match size {
        0 => 1.0.into(),
        1 => entry(0, 0),
        2 => entry(0, 0) * entry(1, 1) - entry(0, 1) * entry(1, 0),
        // An exactly singular matrix makes the factorisation divide by zero.
        _ => Some(faer::Mat::from_fn(size, size, &entry).determinant())
            .filter(|z| {
                !z.is_nan() || (0..size * size).any(|k| !entry(k / size, k % size).is_finite())
            })
            .unwrap_or_default(),
    }
}
