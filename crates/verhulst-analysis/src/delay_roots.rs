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
/// Nodes for each radian through which a root turns in the longest delay. Chebyshev interpolation
/// needs over one half.
const NODES_PER_RADIAN: f64 = 0.8;
/// Nodes that are needed even if no root turns.
const BASE_NODES: usize = 12;
/// Nodes beyond those needed, which give Newton's method better starts.
const SPARE_NODES: usize = 12;
/// An eigenvalue that turns further than this for each node is an artefact of the collocation.
const RESOLVED_RADIANS: f64 = 1.5;
/// Below this share of the fastest time scale, the roots without the delay are tried too.
const SHORT_DELAY: f64 = 0.01;
/// The relative gap within which two roots are one. A double root is known to half the digits.
const SAME_ROOT: f64 = 1e-6;
/// The same near zero, as a share of the speed: the sum of the matrices' norms.
const SAME_ROOT_AT_ZERO: f64 = 1e-14;
/// A root is taken to move at most this many times as far as the slopes do.
const ROOT_SENSITIVITY: f64 = 10.0;
/// The rounding of a root, as a share of the speed.
const ROOT_ROUNDING: f64 = 1e-13;
/// Feedback with a gain below this cannot sustain an oscillation. It is well below 1, since only
/// some frequencies are tried.
const WEAK_GAIN: f64 = 0.7;
/// A lag within this share of the longest from a node lies on it, where the barycentric formula
/// would divide by zero.
const ON_NODE: f64 = 1e-14;
/// Enough for a double root, where each step only halves the error.
const NEWTON_STEPS: usize = 60;
/// A relative step that is rounding.
const CONVERGED: f64 = 1e-14;
/// The same near zero, as a share of the speed.
const CONVERGED_AT_ZERO: f64 = 1e-16;
/// The size that a root near zero is measured by, as a share of the speed.
const LEAST_ROOT_SIZE: f64 = 1e-6;
/// A smaller relative imaginary part is a double real root, split by rounding.
const REAL_ROOT: f64 = 1e-7;
/// The relative last step that is accepted, since rounding stalls the steps at a multiple root.
const NEARLY_CONVERGED: f64 = 1e-6;
/// A start that has to move by more than this share was no root.
const LONGEST_POLISH: f64 = 0.1;

struct Characteristic {
    /// Each matrix with its delay. The first has none.
    terms: Vec<(Matrix, f64)>,
}

/// `error_bound` bounds the error of the slopes, summed over the delays. `allowance` is how many large
/// matrices may still be solved; past that, their roots are left unknown.
pub(crate) fn spectrum(
    now: &Matrix,
    delayed: &[(Matrix, f64)],
    error_bound: &Matrix,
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
            1 => Spectrum::new(&part(now), &part(error_bound), false),
            _ => Characteristic { terms }
                .spectrum(part(error_bound).norm(), allowance)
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
    /// The slopes by the present state.
    fn now(&self) -> &Matrix {
        let (matrix, _) = &self.terms[0];
        matrix
    }

    fn size(&self) -> usize {
        self.now().rows
    }

    fn spectrum(&self, error_bound: f64, allowance: &mut usize) -> Option<Spectrum> {
        // Even the plainest problem takes the base and spare nodes, if it can have them.
        if *allowance == 0 && self.size() * (BASE_NODES + SPARE_NODES) >= LARGE {
            return None;
        }
        let speed: f64 = self.terms.iter().map(|(matrix, _)| matrix.norm()).sum();
        let longest = self.terms.iter().map(|(_, lag)| *lag).fold(0.0, f64::max);
        let needed = (NODES_PER_RADIAN * self.highest_frequency(speed)? * longest).min(1e6)
            as usize
            + BASE_NODES;
        let nodes = (needed + SPARE_NODES).min((ORDER / self.size()).max(6));
        if self.size() * (nodes + 1) >= LARGE {
            *allowance = allowance.checked_sub(1)?;
        }
        let mut starts = self.collocation(nodes, longest).eigenvalues()?;
        starts.retain(|z| z.im >= 0.0 && z.im * longest < RESOLVED_RADIANS * nodes as f64);
        // With a very short delay the matrix is too ill-scaled to show the slow roots well.
        let undelayed =
            self.terms[1..].iter().fold(self.now().clone(), |sum, (b, _)| sum.plus(1.0, b));
        starts.sort_by(|a, b| b.re.total_cmp(&a.re));
        starts.truncate(starts.iter().filter(|z| z.re >= 0.0).count() + 2 * LISTED);
        starts.extend(
            undelayed
                .eigenvalues()?
                .into_iter()
                .filter(|z| z.im >= 0.0 && speed * longest < SHORT_DELAY),
        );

        let mut roots: Vec<Complex> = Vec::new();
        for root in starts.iter().filter_map(|z| self.polish(Complex::new(z.re, z.im), speed)) {
            if roots.iter().all(|other| {
                (other - root).norm() > SAME_ROOT * root.norm() + SAME_ROOT_AT_ZERO * speed
            }) {
                roots.push(root);
            }
        }
        let error = ROOT_SENSITIVITY * error_bound + ROOT_ROUNDING * speed;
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
        let size = self.size();
        let now = self.now();
        let feedback = self.terms[1..]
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
                || (0..3).fold(gain, |power, _| power.times(&power)).norm() > WEAK_GAIN.powi(8)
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
        for (slopes, lag) in &self.terms {
            let share = |j: usize| match nodes
                .iter()
                .position(|node| (node + lag).abs() < ON_NODE * longest)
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
        let size = self.size();
        let mut root = start;
        let mut step = Complex::new(0.0, 0.0);
        for _ in 0..NEWTON_STEPS {
            let delay_factors: Vec<Complex> =
                self.terms.iter().map(|(_, lag)| (-root * lag).exp()).collect();
            let terms = |i: usize, j: usize| {
                self.terms
                    .iter()
                    .zip(&delay_factors)
                    .map(move |((b, lag), factor)| (factor * b[(i, j)], lag))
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
                step = if delay_factors.iter().all(|factor| factor.is_finite()) {
                    Complex::new(0.0, 0.0)
                } else {
                    return None;
                };
            }
            root -= step;
            if step.norm() <= CONVERGED * root.norm() + CONVERGED_AT_ZERO * speed {
                break;
            }
        }
        let magnitude = root.norm() + LEAST_ROOT_SIZE * speed;
        let real = root.im.abs() < REAL_ROOT * magnitude;
        (step.norm() < NEARLY_CONVERGED * magnitude
            && (root - start).norm() < LONGEST_POLISH * magnitude)
            .then(|| Complex::new(root.re, if real { 0.0 } else { root.im.abs() }))
    }
}
