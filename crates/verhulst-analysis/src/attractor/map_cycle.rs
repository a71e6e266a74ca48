//! Finds the equilibrium or cycle that the last states of a map's run are closing in on.

use super::evidence::closes_in;
use crate::{
    cycles::multipliers,
    linearise::{Linearisation, monodromy},
    matrix::Matrix,
    stability::Stability,
    tolerance::{NEUTRAL_EXPONENT, SAME_POINT},
};

/// A relative difference that is only rounding, gathered over a round.
const EXACT_REPEAT: f64 = 1e-12;
/// A dying population is measured against this share of its start, so that it counts as repeating.
const LEAST_SIZE: f64 = 1e-20;
/// A shorter period that fits to this share is the true one, with a disturbance that still fades.
const SHORTER_REPEAT: f64 = 1e-8;
/// A negligible population that changes by more than this share in a round is dying out.
const FADING: f64 = 1e-6;
/// A return to within this share is a start for Newton's method.
const ROUGH_RETURN: f64 = 0.02;
/// What is asked in its place after `ROUGH_TRIES` failures.
const CLOSE_RETURN: f64 = 1e-6;
/// Periods that are tried on a rough return. A chaotic run has many by chance.
const ROUGH_TRIES: usize = 3;
/// Periods that are tried in all.
const MOST_TRIES: usize = 6;
/// From so near a start, more steps mean that there is no simple cycle.
const NEWTON_STEPS: usize = 20;
/// A singular value below this share is a multiplier of 1, along which no step is taken.
const NEUTRAL_DIRECTION: f64 = 1e-13;
/// A population that Newton's method cuts to this share is bound for exactly zero.
const EXTINCT: f64 = 1e-9;
/// A relative step after which, with quadratic convergence, only rounding is left.
const CONVERGED: f64 = 1e-11;

pub(crate) struct MapCycle {
    /// In the order visited.
    pub points: Vec<Vec<f64>>,
    /// For disturbances of the variables that are present.
    pub stability: Stability,
    /// The Lyapunov exponent among them.
    pub exponent: f64,
}

impl MapCycle {
    /// A population that is merely tiny is not on a cycle at zero.
    pub fn holds(&self, state: &[f64]) -> bool {
        self.points.iter().any(|point| {
            point.iter().zip(state).all(|(a, b)| (a - b).abs() <= EXACT_REPEAT * a.abs())
        })
    }
}

/// The last states of a run.
pub(crate) struct Tail<'a> {
    states: Vec<&'a [f64]>,
    /// The variables that were not zero from the start.
    present: Vec<usize>,
    /// The largest value of each variable in the tail.
    sizes: Vec<f64>,
    /// The same, or its start if that is larger: what a dying population is small beside.
    scales: Vec<f64>,
}

impl<'a> Tail<'a> {
    pub fn new(states: &'a [f64], start: &[f64]) -> Self {
        let states: Vec<&[f64]> = states.chunks(start.len()).collect();
        let size = |i: usize| states.iter().map(|state| state[i].abs()).fold(0.0, f64::max);
        let sizes: Vec<f64> = (0..start.len()).map(size).collect();
        let scales: Vec<f64> = sizes.iter().zip(start).map(|(size, x)| size.max(x.abs())).collect();
        Self {
            present: (0..start.len()).filter(|&i| scales[i] > 0.0).collect(),
            states,
            sizes,
            scales,
        }
    }

    fn back(&self, steps: usize) -> &'a [f64] {
        self.states[self.states.len() - 1 - steps]
    }

    /// Whether the last `count` states come back after `period` steps, to within a share of `sizes`.
    fn returns(&self, period: usize, count: usize, share: f64, sizes: &[f64]) -> bool {
        (0..count).all(|k| {
            (self.back(k).iter().zip(self.back(k + period)).zip(sizes))
                .all(|((a, b), size)| (a - b).abs() <= share * size)
        })
    }

    fn periods(&self) -> impl Iterator<Item = usize> {
        1..=self.states.len() / 4
    }

    /// The states of the last round, if the whole last half of the tail repeats to rounding. This
    /// needs no equations, so it also serves maps that change with time.
    pub fn repetition(&self) -> Option<Vec<Vec<f64>>> {
        let sizes: Vec<f64> = self
            .sizes
            .iter()
            .zip(&self.scales)
            .map(|(size, scale)| size.max(LEAST_SIZE * scale))
            .collect();
        let period = self
            .periods()
            .find(|&period| self.returns(period, self.states.len() / 2, EXACT_REPEAT, &sizes))?;
        // A disturbance that flips sign as it fades would pass for a cycle of twice the period.
        let least = self.periods().find(|&part| {
            period % part == 0 && self.returns(part, period, SHORTER_REPEAT, &sizes)
        })?;
        // A population that is too small to count, and does not repeat in its own terms, is dying out.
        let alive = |k: usize, i: usize| {
            let (now, before) = (self.back(k)[i], self.back(k + period)[i]);
            let fades =
                now.abs() < EXACT_REPEAT * sizes[i] && (now - before).abs() > FADING * now.abs();
            if fades { 0.0 } else { now }
        };
        Some((0..least).rev().map(|k| (0..sizes.len()).map(|i| alive(k, i)).collect()).collect())
    }

    /// A stable cycle that the run closes in on, or any cycle that it has landed on.
    pub fn cycle(&self, linear: &mut Linearisation) -> Option<MapCycle> {
        let candidates = self
            .periods()
            .filter(|&period| self.returns(period, period.max(2), ROUGH_RETURN, &self.scales));
        let mut tried = 0;
        for period in candidates {
            // After a few failures, only a much closer return is worth the work.
            if tried >= ROUGH_TRIES && !self.returns(period, period, CLOSE_RETURN, &self.scales) {
                continue;
            }
            tried += 1;
            let cycle = self.solve(period, linear).and_then(|points| self.judge(points, linear));
            if let Some(cycle) =
                cycle.filter(|cycle| cycle.stability == Stability::Stable && self.approaches(cycle))
            {
                return Some(cycle);
            }
            if tried == MOST_TRIES {
                break;
            }
        }
        let points = self.repetition()?;
        // A trickle of immigrants keeps a falling population from zero.
        let (next, _) = linear.rates(points.last()?);
        let closes = next.iter().zip(&points[0]).all(|(next, first)| *first != 0.0 || *next == 0.0);
        self.judge(points, linear).filter(|_| closes)
    }

    fn judge(&self, points: Vec<Vec<f64>>, linear: &mut Linearisation) -> Option<MapCycle> {
        let (_, rate) = multipliers(linear, &points, &self.present)?;
        Some(MapCycle {
            stability: Stability::of(rate, NEUTRAL_EXPONENT),
            exponent: rate / points.len() as f64,
            points,
        })
    }

    /// Newton's method from the last state, which becomes the first point.
    fn solve(&self, period: usize, linear: &mut Linearisation) -> Option<Vec<Vec<f64>>> {
        let last = self.back(0);
        let identity = Matrix::identity(self.present.len());
        let mut point = last.to_vec();
        let mut converged = self.present.is_empty();
        for _ in 0..NEWTON_STEPS {
            let mut points = vec![point.clone()];
            (0..period).for_each(|k| points.push(linear.rates(&points[k]).0));
            let end = points.pop()?;
            if converged {
                let same = |a: &[f64], b: &[f64]| {
                    (0..a.len()).all(|i| (a[i] - b[i]).abs() <= SAME_POINT * a[i].abs())
                };
                let least = (1..period)
                    .find(|&part| period.is_multiple_of(part) && same(&point, &points[part]));
                points.truncate(least.unwrap_or(period));
                return same(&point, &end).then_some(points);
            }
            let (product, log_abs) =
                monodromy(points.iter().map(|x| linear.slopes(x).select(&self.present)))?;
            let inverse = identity
                .plus(-log_abs.exp(), &product)
                .scaled_pseudo_inverse(NEUTRAL_DIRECTION)?
                .matrix;
            let step =
                inverse.apply(&self.present.iter().map(|&i| end[i] - point[i]).collect::<Vec<_>>());
            converged = true;
            for (&i, step) in self.present.iter().zip(step) {
                point[i] += step;
                if point[i].abs() < EXTINCT * last[i].abs() || last[i] == 0.0 {
                    point[i] = 0.0;
                }
                converged &= step.abs() <= CONVERGED * point[i].abs() || point[i] == 0.0;
            }
        }
        None
    }

    fn approaches(&self, cycle: &MapCycle) -> bool {
        let period = cycle.points.len();
        let window = self.states.len() / 4;
        self.present.iter().all(|&i| {
            let target = |k: usize| cycle.points[(period - k % period) % period][i];
            let distance = |from: usize| {
                (from..from + window)
                    .map(|k| (self.back(k)[i] - target(k)).abs())
                    .fold(0.0, f64::max)
            };
            let size = cycle.points.iter().map(|point| point[i].abs()).fold(0.0, f64::max);
            let (before, now) = (distance(2 * window), distance(0));
            now <= SAME_POINT * size
                || closes_in(
                    before,
                    now,
                    cycle.exponent * (2 * window) as f64,
                    if size > 0.0 { size } else { self.scales[i] },
                )
        })
    }
}
