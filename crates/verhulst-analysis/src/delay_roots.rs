//! The rightmost roots of det(λ − A − Σ B exp(−λτ)) = 0, by Chebyshev collocation of the
//! history (Breda, Maset and Vermiglio 2005), each polished by Newton's method.

use crate::{
    complex::{self, Complex},
    eigenvalue::Eigenvalue,
    matrix::Matrix,
    stability::{Spectrum, Stability},
};
use std::f64::consts::PI;

/// The largest collocation matrix.
const ORDER: usize = 260;
/// From this order on, a matrix takes long enough to count against a budget.
const LARGE: usize = 130;
/// Stable roots to list, at least.
const LISTED: usize = 6;

/// Each matrix with its delay. The first has none.
struct Characteristic(Vec<(Matrix, f64)>);

/// `doubt` bounds the error of the slopes, summed over the delays. `allowance` is how many large
/// matrices may still be solved; past that, their roots are left unknown.
pub(crate) fn spectrum(
    now: &Matrix,
    delayed: &[(Matrix, f64)],
    doubt: &Matrix,
    allowance: &mut usize,
) -> Spectrum {
    let links =
        delayed.iter().fold(now.map(f64::abs), |sum, (b, _)| sum.plus(1.0, &b.map(f64::abs)));
    let parts = links.groups().into_iter().map(|group| {
        let units = links.select(&group).balanced_units();
        let part = |matrix: &Matrix| matrix.select(&group).in_units(&units);
        let mut terms = vec![(part(now), 0.0)];
        terms.extend(
            delayed
                .iter()
                .map(|(b, lag)| (part(b), *lag))
                .filter(|(b, _)| b.entries.iter().any(|&x| x != 0.0)),
        );
        match terms.len() {
            1 => Spectrum::new(&terms[0].0, &part(doubt), false),
            _ => Characteristic(terms)
                .spectrum(part(doubt).norm(), allowance)
                .unwrap_or(Spectrum::UNKNOWN),
        }
    });
    let mut all = Spectrum::join(parts, false);
    let roots = &all.eigenvalues;
    let count = LISTED.max(roots.iter().filter(|z| z.re >= 0.0).count() + 2);
    let ends_within_a_pair = roots.get(count - 1).is_some_and(|z| z.im > 0.0);
    all.eigenvalues.truncate(count + usize::from(ends_within_a_pair));
    all
}

impl Characteristic {
    fn size(&self) -> usize {
        self.0[0].0.rows
    }

    fn spectrum(&self, doubt: f64, allowance: &mut usize) -> Option<Spectrum> {
        // Even the plainest problem takes 24 nodes for each variable, if it can have them.
        if *allowance == 0 && self.size() * 24 >= LARGE {
            return None;
        }
        let speed: f64 = self.0.iter().map(|(matrix, _)| matrix.norm()).sum();
        let longest = self.0.iter().map(|(_, lag)| *lag).fold(0.0, f64::max);
        let needed = (0.8 * self.highest_frequency(speed)? * longest).min(1e6) as usize + 12;
        let nodes = (needed + 12).min((ORDER / self.size()).max(6));
        if self.size() * (nodes + 1) >= LARGE {
            *allowance = allowance.checked_sub(1)?;
        }
        let mut starts = self.collocation(nodes, longest).eigenvalues()?;
        starts.retain(|z| z.im >= 0.0 && z.im * longest < 1.5 * nodes as f64);
        // With a very short delay the matrix is too ill-scaled to show the slow roots well.
        let undelayed =
            self.0[1..].iter().fold(self.0[0].0.clone(), |sum, (b, _)| sum.plus(1.0, b));
        starts.sort_by(|a, b| b.re.total_cmp(&a.re));
        starts.truncate(starts.iter().filter(|z| z.re >= 0.0).count() + 2 * LISTED);
        starts.extend(
            undelayed.eigenvalues()?.into_iter().filter(|z| z.im >= 0.0 && speed * longest < 0.01),
        );

        let mut roots: Vec<Complex> = Vec::new();
        for root in starts.iter().filter_map(|z| self.polish(Complex::new(z.re, z.im), speed)) {
            if roots.iter().all(|other| (other - root).norm() > 1e-6 * root.norm() + 1e-14 * speed)
            {
                roots.push(root);
            }
        }
        let error = 10.0 * doubt + 1e-13 * speed;
        let edge = roots.iter().map(|z| z.re).reduce(f64::max)?;
        let eigenvalues = roots.iter().flat_map(|z| {
            let re = if z.re.abs() <= error { 0.0 } else { z.re };
            [Eigenvalue::new(re, z.im), Eigenvalue::new(re, -z.im)]
                .into_iter()
                .take(1 + usize::from(z.im > 0.0))
        });
        let whole = nodes >= needed;
        let stability = Stability::of(edge, error).max(if whole {
            Stability::Stable
        } else {
            Stability::Marginal
        });
        Some(Spectrum { eigenvalues: eigenvalues.collect(), stability, whole })
    }

    /// Above this frequency the delayed terms are too weak to put a root on the imaginary axis.
    fn highest_frequency(&self, speed: f64) -> Option<f64> {
        let (size, now) = (self.size(), &self.0[0].0);
        let feedback = self.0[1..]
            .iter()
            .fold(now.map(|_| 0.0), |sum, (b, _)| sum.plus(1.0, &b.map(f64::abs)));
        let resonances =
            now.eigenvalues().filter(|_| speed.is_finite())?.into_iter().map(|z| z.im.abs());
        let mut frequencies: Vec<f64> =
            (0..80).map(|k| 2.0 * speed * 0.75f64.powi(k)).chain(resonances).collect();
        frequencies.sort_by(|a, b| b.total_cmp(a));
        let strong = |&frequency: &f64| {
            let response = complex::inverse(size, |i, j| {
                Complex::new(-now[(i, j)], if i == j { frequency } else { 0.0 })
            });
            let gain = Matrix::from_fn(size, size, |i, j| response[i][j].norm()).times(&feedback);
            !gain.is_finite()
                || (0..3).fold(gain, |power, _| power.times(&power)).norm() > 0.7f64.powi(8)
        };
        Some(frequencies.into_iter().find(strong).unwrap_or(0.0))
    }

    /// The derivative on the history's nodes, with the equation itself in the rows for the present.
    fn collocation(&self, degree: usize, longest: f64) -> Matrix {
        let size = self.size();
        let nodes: Vec<f64> = (0..=degree)
            .map(|j| 0.5 * longest * ((PI * j as f64 / degree as f64).cos() - 1.0))
            .collect();
        let weight = |j: usize| {
            (if j % 2 == 1 { -1.0 } else { 1.0 }) * if j == 0 || j == degree { 0.5 } else { 1.0 }
        };
        let mut matrix = Matrix::from_fn(size * (degree + 1), size * (degree + 1), |_, _| 0.0);
        for (i, j) in
            (1..=degree).flat_map(|i| (0..=degree).map(move |j| (i, j))).filter(|(i, j)| i != j)
        {
            let slope = weight(j) / weight(i) / (nodes[i] - nodes[j]);
            for v in 0..size {
                matrix[(i * size + v, j * size + v)] = slope;
                matrix[(i * size + v, i * size + v)] -= slope;
            }
        }
        for (slopes, lag) in &self.0 {
            let share =
                |j: usize| match nodes.iter().position(|node| (node + lag).abs() < 1e-14 * longest)
                {
                    Some(on_node) => f64::from(j == on_node),
                    None => weight(j) / (-lag - nodes[j]),
                };
            let total: f64 = (0..=degree).map(share).sum();
            for (j, k) in (0..=degree).flat_map(|j| (0..size * size).map(move |k| (j, k))) {
                matrix[(k / size, j * size + k % size)] += slopes.entries[k] * share(j) / total;
            }
        }
        matrix
    }

    /// `None` for an artefact of the collocation, which Newton's method carries far away.
    fn polish(&self, start: Complex, speed: f64) -> Option<Complex> {
        let (size, mut root, mut step) = (self.size(), start, Complex::new(0.0, 0.0));
        for _ in 0..60 {
            let echoes: Vec<Complex> = self.0.iter().map(|(_, lag)| (-root * lag).exp()).collect();
            let terms = |i: usize, j: usize| {
                self.0.iter().zip(&echoes).map(move |((b, lag), echo)| (echo * b[(i, j)], lag))
            };
            let inverse = complex::inverse(size, |i, j| {
                root * f64::from(i == j) - terms(i, j).map(|(term, _)| term).sum::<Complex>()
            });
            let slope = |i: usize, j: usize| {
                f64::from(i == j) + terms(i, j).map(|(term, lag)| term * lag).sum::<Complex>()
            };
            let products = (0..size * size).map(|k| (k / size, k % size));
            // The determinant over its derivative is one over this trace.
            let trace: Complex = products.map(|(i, j)| inverse[i][j] * slope(j, i)).sum();
            step = trace.inv();
            if !step.is_finite() {
                step = if echoes.iter().all(|echo| echo.is_finite()) {
                    Complex::new(0.0, 0.0)
                } else {
                    return None;
                };
            }
            root -= step;
            if step.norm() <= 1e-14 * root.norm() + 1e-16 * speed {
                break;
            }
        }
        let slack = root.norm() + 1e-6 * speed;
        let real = root.im.abs() < 1e-7 * slack;
        (step.norm() < 1e-6 * slack && (root - start).norm() < 0.1 * slack)
            .then(|| Complex::new(root.re, if real { 0.0 } else { root.im.abs() }))
    }
}
