//! Evidence that the orbits of a planar flow are closed. Imaginary eigenvalues alone are none,
//! and nor is an orbit that nearly closes: the damping may just be slight.
//!
//! Each test is an identity that must hold, to rounding, at seeded random points.

use crate::{linearise::Linearisation, matrix::Matrix, tolerance::RANK_CUTOFF};

/// Far more than the two exponents that `keeps_area` fits, so that no identity holds by chance.
const SAMPLES: usize = 12;
/// An identity holds within this share of the size of its terms: a few hundred roundings.
const ROUNDING: f64 = 1e-13;
/// The rounding of one rate, as a share of its terms before they cancel.
const RATE_ROUNDING: f64 = 1e-15;

/// Whether the flow around `point` keeps some quantity constant, or is its own mirror image.
/// `reach` is how far to look in each variable.
pub(crate) fn has_closed_orbits(flow: &mut Linearisation, point: &[f64], reach: &[f64]) -> bool {
    let mut rng = fastrand::Rng::with_seed(2);
    let samples: Vec<[f64; 2]> = (0..SAMPLES)
        .map(|_| [0, 1].map(|i| point[i] + reach[i] * (2.0 * rng.f64() - 1.0)))
        .collect();
    separates(flow, &samples)
        || keeps_area(flow, &samples)
        || (0..2).any(|axis| mirrors(flow, &samples, axis, point[axis]))
}

/// dy/dx = X(x) Y(y), which integrates to a conserved F(x) + G(y).
fn separates(flow: &mut Linearisation, samples: &[[f64; 2]]) -> bool {
    samples.windows(2).all(|pair| {
        let corners =
            [(0, 0), (1, 1), (0, 1), (1, 0)].map(|(i, j)| flow.rates(&[pair[i][0], pair[j][1]]));
        let [a, b, c, d] = corners.each_ref().map(|(rates, _)| rates);
        let left = a[0] * b[0] * c[1] * d[1];
        let right = a[1] * b[1] * c[0] * d[0];
        let rounding: f64 =
            corners.iter().flat_map(|(rate, size)| [0, 1].map(|i| size[i] / rate[i].abs())).sum();
        (left - right).abs() <= RATE_ROUNDING * rounding * left.abs()
    })
}

/// The flow times x^a y^b has no divergence, for some a and b.
fn keeps_area(flow: &mut Linearisation, samples: &[[f64; 2]]) -> bool {
    let mut per_capita = Vec::new();
    let mut divergence = Vec::new();
    let mut sizes = Vec::new();
    for sample in samples {
        let slopes = flow.slopes(sample);
        let (rates, turnover) = flow.rates(sample);
        per_capita.extend([rates[0] / sample[0], rates[1] / sample[1]]);
        divergence.push(slopes[(0, 0)] + slopes[(1, 1)]);
        sizes.push((turnover[0] / sample[0]).abs() + (turnover[1] / sample[1]).abs());
    }
    let per_capita = Matrix { rows: samples.len(), columns: 2, entries: per_capita };
    per_capita.pseudo_inverse(RANK_CUTOFF).is_some_and(|inverse| {
        let explained = per_capita.apply(&inverse.matrix.apply(&divergence));
        (0..samples.len()).all(|k| (divergence[k] - explained[k]).abs() <= ROUNDING * sizes[k])
    })
}

/// Reflecting one variable about `mirror` runs the flow backwards.
fn mirrors(flow: &mut Linearisation, samples: &[[f64; 2]], axis: usize, mirror: f64) -> bool {
    samples.iter().all(|sample| {
        let mut image = *sample;
        image[axis] = 2.0 * mirror - sample[axis];
        let (here, size) = flow.rates(sample);
        let (there, _) = flow.rates(&image);
        (0..2).all(|i| {
            (here[i] + if i == axis { -there[i] } else { there[i] }).abs() <= ROUNDING * size[i]
        })
    })
}
