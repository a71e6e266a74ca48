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
        _ => eliminate((0..size * size).map(|k| entry(k / size, k % size)).collect(), size),
    }
}

/// The product of the pivots of Gaussian elimination with partial pivoting.
fn eliminate(mut entries: Vec<Complex>, size: usize) -> Complex {
    if !entries.iter().all(|z| z.is_finite()) {
        return Complex::new(f64::NAN, f64::NAN);
    }
    let mut product = Complex::ONE;
    for k in 0..size {
        let (pivot_row, below) = entries[k * size..].split_at_mut(size);
        let largest = below
            .chunks_mut(size)
            .reduce(|a, b| if b[k].l1_norm() > a[k].l1_norm() { b } else { a });
        if let Some(row) = largest.filter(|row| row[k].l1_norm() > pivot_row[k].l1_norm()) {
            row.swap_with_slice(pivot_row);
            product = -product;
        }
        if pivot_row[k] == Complex::ZERO {
            return Complex::ZERO;
        }
        product *= pivot_row[k];
        let reciprocal = pivot_row[k].finv();
        for row in below.chunks_mut(size).filter(|row| row[k] != Complex::ZERO) {
            let multiplier = row[k] * reciprocal;
            row.iter_mut().zip(&*pivot_row).skip(k + 1).for_each(|(z, p)| *z -= multiplier * p);
        }
    }
    // An overflow leaves no digits, nor a sign.
    if product.is_nan() { Complex::ZERO } else { product }
}

#[cfg(test)]
mod tests {
    use super::{Complex, determinant};

    #[test]
    fn a_vandermonde_determinant_is_the_product_of_differences() {
        for size in 0..9 {
            let node = |k: usize| Complex::from_polar(1.0 + 0.1 * k as f64, 2.4 * k as f64);
            let differences = (0..size).flat_map(|i| (0..i).map(move |j| node(i) - node(j)));
            let found = determinant(size, |i, j| node(i).powi(j as i32));
            assert!((found / differences.product::<Complex>() - 1.0).norm() < 1e-13, "{size}");
        }
    }

    #[test]
    fn a_singular_matrix_gives_zero_and_an_undefined_one_does_not() {
        assert_eq!(determinant(4, |i, _| (i as f64).into()), Complex::ZERO);
        assert!(determinant(3, |i, j| if i < j { f64::NAN } else { 0.0 }.into()).is_nan());
    }

    /// The determinant is (z − 1)³ − 8, whose slope at 3 is 12.
    #[test]
    fn a_complex_step_gives_the_slope_at_a_root() {
        let diagonal = Complex::new(3.0, 1e-40) - 1.0;
        let entry =
            |i, j| if i == j { diagonal } else { (-2.0 * f64::from(j == (i + 1) % 3)).into() };
        assert!((determinant(3, entry).im / 1e-40 - 12.0).abs() < 1e-13);
    }
}
