//! Each decomposition is given matrices whose answers were planted.

use super::{Matrix, householder::Reflection, svd::Svd};
use fastrand::Rng;
use num_complex::Complex64 as Complex;
use std::f64::consts::{PI, TAU};
use verhulst_eval::vector::length;

const SIZES: [usize; 9] = [1, 2, 3, 4, 5, 9, 20, 61, 300];

fn transposed(matrix: &Matrix) -> Matrix {
    Matrix::from_fn(matrix.columns, matrix.rows, |i, j| matrix[(j, i)])
}

fn distance(a: &Matrix, b: &Matrix) -> f64 {
    length(&a.plus(-1.0, b).entries)
}

fn orthogonal(size: usize, rng: &mut Rng) -> Matrix {
    let mut matrix = Matrix::identity(size);
    for count in 1..=size {
        let vector: Vec<f64> = (0..count).map(|_| rng.f64() - 0.5).collect();
        Reflection::onto_first_axis(vector).0.reflect_rows(&mut matrix, 0);
    }
    matrix
}

/// A full matrix with the same eigenvalues.
fn disguised(matrix: &Matrix, rng: &mut Rng) -> Matrix {
    let basis = orthogonal(matrix.rows, rng);
    basis.times(matrix).times(&transposed(&basis))
}

fn with_singular_values(rows: usize, columns: usize, values: &[f64], rng: &mut Rng) -> Matrix {
    let value = |k: usize| values.get(k).copied().unwrap_or(0.0);
    let diagonal = Matrix::from_fn(rows, columns, |i, j| if i == j { value(i) } else { 0.0 });
    orthogonal(rows, rng).times(&diagonal).times(&orthogonal(columns, rng))
}

#[track_caller]
fn assert_eigenvalues(matrix: &Matrix, planted: &[Complex], tolerance: impl Fn(Complex) -> f64) {
    let found = matrix.eigenvalues().unwrap();
    let mut found: Vec<_> = found.iter().map(|z| Complex::new(z.re, z.im)).collect();
    assert_eq!(found.len(), planted.len());
    for &z in planted {
        found.sort_by(|a, b| (b - z).norm().total_cmp(&(a - z).norm()));
        let nearest = found.pop().unwrap();
        assert!((nearest - z).norm() <= tolerance(z), "{nearest} for {z} in {}", matrix.rows);
    }
}

#[test]
fn planted_eigenvalues_are_found_in_any_units() {
    let rng = &mut Rng::with_seed(1);
    for size in SIZES {
        let mut blocks = Matrix::from_fn(size, size, |i, j| f64::from(i == j) * (rng.f64() - 0.5));
        let mut planted: Vec<Complex> = (0..size).map(|k| blocks[(k, k)].into()).collect();
        for k in (1..size).step_by(3) {
            let z = Complex::new(blocks[(k - 1, k - 1)], rng.f64());
            (blocks[(k - 1, k)], blocks[(k, k - 1)], blocks[(k, k)]) = (z.im, -z.im, z.re);
            (planted[k - 1], planted[k]) = (z, z.conj());
        }
        let units: Vec<f64> = (0..size).map(|_| 10f64.powi(rng.i32(-12..12))).collect();
        let matrix = disguised(&blocks, rng).in_units(&units);
        for rate in [1e-200, 1e200] {
            let planted: Vec<_> = planted.iter().map(|z| z * rate).collect();
            assert_eigenvalues(&matrix.map(|x| x * rate), &planted, |_| 3e-14 * rate);
        }
    }
}

/// The usual shifts leave a cyclic permutation as it is. It is the Leslie matrix of a cicada.
#[test]
fn a_cycle_of_ages_has_the_roots_of_unity() {
    for size in SIZES {
        let leslie = Matrix::from_fn(size, size, |i, j| f64::from(i == (j + 1) % size));
        let roots: Vec<_> = (0..size).map(|k| Complex::cis(TAU * k as f64 / size as f64)).collect();
        assert_eigenvalues(&leslie, &roots, |_| 3e-14);
    }
}

#[test]
fn an_even_food_chain_has_its_known_frequencies() {
    for size in SIZES {
        let chain =
            Matrix::from_fn(size, size, |i, j| f64::from(i == j + 1) - f64::from(j == i + 1));
        let frequency = |k: usize| 2.0 * (PI * k as f64 / (size + 1) as f64).cos();
        let planted: Vec<_> = (1..=size).map(|k| Complex::new(0.0, frequency(k))).collect();
        assert_eigenvalues(&chain, &planted, |_| 5e-14);
    }
}

/// Two predator-prey pairs of frequency 1 in a chain of five. Their symmetry can stall the shifts.
#[test]
fn barely_linked_oscillators_are_told_apart() {
    for link in (6..16).map(|k| 0.1f64.powi(k)) {
        let (losses, gains) = ([1.0, link, 1.0, 1e-6], [1.0, link, 1.0, 1e-11]);
        let chain = Matrix::from_fn(5, 5, |i, j| match i.abs_diff(j) {
            1 if i < j => -losses[i],
            1 => gains[j],
            _ => 0.0,
        });
        let planted = [-1.0, -1.0, 0.0, 1.0, 1.0].map(|im| Complex::new(0.0, im));
        assert_eigenvalues(&chain, &planted, |_| link + 1e-14);
    }
}

/// Rounding splits the eigenvalue of a Jordan block of size n by its nth root.
#[test]
fn a_defective_eigenvalue_splits_no_more_than_it_must() {
    let rng = &mut Rng::with_seed(2);
    for size in 2..12 {
        for value in [0.0, -1.0] {
            let jordan =
                Matrix::from_fn(
                    size,
                    size,
                    |i, j| if i == j { value } else { f64::from(j == i + 1) },
                );
            let split = 1e-14f64.powf(1.0 / size as f64);
            assert_eigenvalues(&disguised(&jordan, rng), &vec![value.into(); size], |_| split);
        }
    }
}

#[test]
fn a_repeated_eigenvalue_is_found_each_time() {
    for size in SIZES {
        let mut planted = vec![Complex::ZERO; size];
        planted[0].re = size as f64;
        assert_eigenvalues(&Matrix::from_fn(size, size, |_, _| 1.0), &planted, |_| {
            1e-14 * size as f64
        });
    }
}

#[test]
fn the_slow_rates_of_a_graded_matrix_keep_their_digits() {
    let rates = [-1.0, -1e-6, -1e-12, -1e-18].map(Complex::from);
    // The companion matrix of the polynomial with these roots.
    let mut coefficients = vec![1.0];
    for rate in rates {
        coefficients.push(0.0);
        (1..coefficients.len())
            .rev()
            .for_each(|k| coefficients[k] -= rate.re * coefficients[k - 1]);
    }
    let entry = |i, j: usize| if i == 0 { -coefficients[j + 1] } else { f64::from(i == j + 1) };
    assert_eigenvalues(&Matrix::from_fn(4, 4, entry), &rates, |z| 1e-13 * z.norm());
}

/// Small whole numbers make ties, exact zeros and multiple eigenvalues common.
#[test]
fn the_iterations_converge_on_matrices_of_small_integers() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..20_000 {
        let size = rng.usize(2..8);
        let matrix = Matrix::from_fn(size, size, |_, _| f64::from(rng.i8(-3..=3) / 2));
        let values = matrix.eigenvalues().unwrap_or_else(|| panic!("{matrix:?}"));
        let mut power = Matrix::identity(size);
        for exponent in 1..=3 {
            power = power.times(&matrix);
            let trace: f64 = (0..size).map(|k| power[(k, k)]).sum();
            let sum: Complex = values.iter().map(|z| Complex::new(z.re, z.im).powi(exponent)).sum();
            assert!((sum - trace).norm() < 1e-11, "{matrix:?}");
        }
        let inverse = matrix.pseudo_inverse(1e-12).unwrap().matrix;
        assert!(distance(&matrix.times(&inverse).times(&matrix), &matrix) < 1e-11, "{matrix:?}");
    }
}

#[test]
fn an_inverse_undoes_its_matrix() {
    let rng = &mut Rng::with_seed(4);
    for size in SIZES {
        let matrix = orthogonal(size, rng);
        assert!(distance(&matrix.inverse(), &transposed(&matrix)) < 1e-14 * size as f64);
    }
    let needs_pivots = Matrix { rows: 2, columns: 2, entries: vec![1e-20, 1.0, 1.0, 1.0] };
    assert!(distance(&needs_pivots.inverse().times(&needs_pivots), &Matrix::identity(2)) < 1e-15);
    assert!(!Matrix::from_fn(3, 3, |i, _| i as f64).inverse().is_finite());
    assert!(Matrix::identity(0).inverse().entries.is_empty());
}

#[test]
fn only_a_positive_definite_system_is_solved() {
    let rng = &mut Rng::with_seed(5);
    for size in SIZES {
        let mut diagonal =
            Matrix::from_fn(size, size, |i, j| f64::from(i == j) * (1.0 + rng.f64()));
        let matrix = disguised(&diagonal, rng);
        let planted: Vec<f64> = (0..size).map(|_| rng.f64()).collect();
        let found = matrix.solve_positive(&matrix.apply(&planted)).unwrap();
        assert!(found.iter().zip(&planted).all(|(x, y)| (x - y).abs() < 1e-14));
        for wrong in [-1e-9, f64::NAN, f64::INFINITY] {
            diagonal[(0, 0)] = wrong;
            assert_eq!(disguised(&diagonal, rng).solve_positive(&planted), None);
        }
    }
}

#[test]
fn planted_singular_values_are_found_to_rounding() {
    let rng = &mut Rng::with_seed(6);
    for size in SIZES {
        for (ratio, scale) in [(1.0, 1e200), (0.9, 1e-200), (1e-3f64, 1.0)] {
            let planted: Vec<f64> = (0..size).map(|k| ratio.powi(k as i32)).collect();
            let matrix = with_singular_values(size + 2, size, &planted, rng).map(|x| x * scale);
            let Svd { mut values, left, right } = Svd::of(&matrix).unwrap();
            let weighted = Matrix::from_fn(size + 2, size, |i, k| left[(k, i)] * values[k]);
            assert!(distance(&weighted.times(&right), &matrix) < 3e-15 * size as f64 * scale);
            for basis in [left, right] {
                let overlaps = basis.times(&transposed(&basis));
                assert!(distance(&overlaps, &Matrix::identity(size)) < 1e-15 * size as f64);
            }
            values.sort_by(|a, b| b.total_cmp(a));
            assert!(values.iter().zip(&planted).all(|(x, y)| (x / scale - y).abs() < 2e-14));
        }
    }
}

#[test]
fn a_pseudo_inverse_meets_penroses_conditions_at_every_shape_and_rank() {
    let rng = &mut Rng::with_seed(7);
    for (rows, columns) in [(0, 2), (2, 0), (1, 3), (3, 1), (2, 2), (3, 7), (7, 3), (40, 40)] {
        for rank in 0..=rows.min(columns) {
            let values: Vec<f64> = (0..rank).map(|_| 1.0 + rng.f64()).collect();
            let matrix = with_singular_values(rows, columns, &values, rng);
            let found = matrix.pseudo_inverse(1e-12).unwrap();
            for (a, b) in [(&matrix, &found.matrix), (&found.matrix, &matrix)] {
                let projection = a.times(b);
                assert!(distance(&projection.times(a), a) < 1e-12);
                assert!(distance(&projection, &transposed(&projection)) < 1e-12);
            }
            assert_eq!(found.null_space.len(), columns - rank);
            for direction in &found.null_space {
                assert!((length(direction) - 1.0).abs() < 1e-14);
                assert!(length(&matrix.apply(direction)) < 1e-14);
            }
        }
    }
}

#[test]
fn the_cutoff_decides_the_rank() {
    let rng = &mut Rng::with_seed(8);
    for cutoff in [0.1, 1e-7, 1e-13] {
        for (share, nullity) in [(0.9, 1), (1.1, 0)] {
            let matrix = with_singular_values(3, 3, &[1.0, 0.5, share * cutoff], rng);
            assert_eq!(matrix.pseudo_inverse(cutoff).unwrap().null_space.len(), nullity);
        }
    }
}
