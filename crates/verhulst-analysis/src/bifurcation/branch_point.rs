//! Where two branches of equilibria cross. The equations alone are singular there, so the point
//! is solved for with a left null vector and a slack (Moore 1980).

use super::{
    family::Family,
    steady::EquilibriumCurve,
    tracer::{ImplicitCurve, central_differences},
};
use crate::{matrix::Matrix, tolerance::LEAST_SCALE};

/// Makes the singular slopes invertible. The rows of the inverse then lie along the left null
/// vector.
const SHIFT: f64 = 1e-9;
/// The guess was located on a branch, so few are needed.
const NEWTON_STEPS: usize = 8;
/// A scaled step or value that is only rounding.
const ROUNDING: f64 = 1e-12;
/// A solution that lies further from the guess, in scales, is another point.
const FURTHEST_MOVE: f64 = 1e-2;
/// With more slack left, the branches pass near each other without crossing.
const LARGEST_SLACK: f64 = 1e-11;

/// The unknowns are those of `steady`, then the null vector, then the slack.
pub(super) struct MooreSystem {
    pub steady: EquilibriumCurve,
    /// The size of each equation.
    weights: Vec<f64>,
    pub scales: Vec<f64>,
}

impl MooreSystem {
    /// Returns the unknowns too, at a first guess.
    pub fn new(family: &Family, state: &[f64], values: &[f64]) -> Option<(Self, Vec<f64>)> {
        let size = state.len();
        let mut steady = EquilibriumCurve::new(family, (0..size).collect(), false);
        let u = steady.pack(state, values);
        let sizes = (0..size).map(|i| state[i].abs().max(0.3 * family.sizes[i]));
        let scales: Vec<f64> = sizes
            .chain(values.iter().enumerate().map(|(k, &value)| family.scale(k, value)))
            .chain(vec![1.0; size + 1])
            .collect();
        // At the point itself all slopes of an equation may vanish, so its size is taken nearby.
        let (_, nearby) = steady.equations(
            &u.iter()
                .zip(&scales)
                .enumerate()
                .map(|(k, (x, scale))| x + 0.1 * scale / (k + 1) as f64)
                .collect::<Vec<_>>(),
        )?;
        let weights: Vec<f64> = (0..size)
            .map(|i| {
                (0..u.len()).map(|j| (nearby[(i, j)] * scales[j]).abs()).fold(LEAST_SCALE, f64::max)
            })
            .collect();
        let (_, slopes) = steady.equations(&u)?;
        let scaled = Matrix::from_fn(size, size, |i, j| {
            slopes[(i, j)] * scales[j] / weights[i] + SHIFT * f64::from(i == j)
        })
        .inverse();
        let null = scaled.entries.chunks(size).max_by(|a, b| length(a).total_cmp(&length(b)))?;
        let unknowns =
            u.iter().copied().chain(null.iter().map(|x| x / length(null))).chain([0.0]).collect();
        Some((Self { steady, weights, scales }, unknowns))
    }

    pub fn residuals(&mut self, unknowns: &[f64]) -> Option<Vec<f64>> {
        let size = self.weights.len();
        let (u, rest) = unknowns.split_at(unknowns.len() - size - 1);
        let (changes, slopes) = self.steady.equations(u)?;
        let null = &rest[..size];
        let slack = rest[size];
        let balance = (0..size).map(|i| changes[i] / self.weights[i] + slack * null[i]);
        let flatness = (0..=size).map(|j| {
            (0..size).map(|i| null[i] * slopes[(i, j)] * self.scales[j] / self.weights[i]).sum()
        });
        Some(balance.chain(flatness).chain([length(null) - 1.0]).collect())
    }

    /// The state and the one parameter's value, to rounding.
    pub fn polish(family: &Family, state: &[f64], value: f64) -> Option<(Vec<f64>, f64)> {
        let (mut system, start) = Self::new(family, state, &[value])?;
        let mut unknowns = start.clone();
        let scales = system.scales.clone();
        for _ in 0..NEWTON_STEPS {
            let (residuals, slopes) =
                central_differences(&unknowns, &scales, |unknowns| system.residuals(unknowns))?;
            let step = Matrix::from_fn(slopes.rows, slopes.rows, |i, j| slopes[(i, j)] * scales[j])
                .inverse()
                .apply(&residuals);
            (0..step.len()).for_each(|j| unknowns[j] -= step[j] * scales[j]);
            if length(&step) < ROUNDING {
                let near = (0..=state.len())
                    .all(|j| (unknowns[j] - start[j]).abs() < FURTHEST_MOVE * scales[j]);
                let tidy = |j: usize| {
                    if unknowns[j].abs() < ROUNDING * scales[j] { 0.0 } else { unknowns[j] }
                };
                return (near && unknowns[step.len() - 1].abs() < LARGEST_SLACK)
                    .then(|| ((0..state.len()).map(tidy).collect(), tidy(state.len())));
            }
        }
        None
    }
}

fn length(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |length, x| x.hypot(length))
}
