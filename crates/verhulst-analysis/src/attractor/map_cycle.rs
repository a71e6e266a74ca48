//! Finds the equilibrium or cycle that the last states of a map's run are closing in on.

use super::evidence::closes_in;
use crate::{
    cycles::multipliers,
    linearise::{Linearisation, round_trip},
    matrix::Matrix,
    stability::Stability,
};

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
        self.points
            .iter()
            .any(|point| point.iter().zip(state).all(|(a, b)| (a - b).abs() <= 1e-12 * a.abs()))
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
            .map(|(size, scale)| size.max(1e-20 * scale))
            .collect();
        let period = self
            .periods()
            .find(|&period| self.returns(period, self.states.len() / 2, 1e-12, &sizes))?;
        // A disturbance that flips sign as it fades would pass for a cycle of twice the period.
        let least = self
            .periods()
            .find(|&part| period % part == 0 && self.returns(part, period, 1e-8, &sizes))?;
        // A population that is too small to count, and does not repeat in its own terms, is dying out.
        let alive = |k: usize, i: usize| {
            let (now, before) = (self.back(k)[i], self.back(k + period)[i]);
            let fades = now.abs() < 1e-12 * sizes[i] && (now - before).abs() > 1e-6 * now.abs();
            if fades { 0.0 } else { now }
        };
        Some((0..least).rev().map(|k| (0..sizes.len()).map(|i| alive(k, i)).collect()).collect())
    }

    /// A stable cycle that the run closes in on, or any cycle that it has landed on.
    pub fn cycle(&self, linear: &mut Linearisation) -> Option<MapCycle> {
        let candidates = self
            .periods()
            .filter(|&period| self.returns(period, period.max(2), 0.02, &self.scales));
        let mut tried = 0;
        for period in candidates {
            // After a few failures, only a much closer return is worth the work.
            if tried >= 3 && !self.returns(period, period, 1e-6, &self.scales) {
                continue;
            }
            tried += 1;
            let cycle = self.solve(period, linear).and_then(|points| self.judge(points, linear));
            if let Some(cycle) =
                cycle.filter(|cycle| cycle.stability == Stability::Stable && self.approaches(cycle))
            {
                return Some(cycle);
            }
            if tried == 6 {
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
            stability: Stability::of(rate, 1e-7),
            exponent: rate / points.len() as f64,
            points,
        })
    }

    /// Newton's method from the last state, which becomes the first point.
    fn solve(&self, period: usize, linear: &mut Linearisation) -> Option<Vec<Vec<f64>>> {
        let (last, identity) = (self.back(0), Matrix::identity(self.present.len()));
        let (mut point, mut converged) = (last.to_vec(), self.present.is_empty());
        for _ in 0..20 {
            let mut points = vec![point.clone()];
            (0..period).for_each(|k| points.push(linear.rates(&points[k]).0));
            let end = points.pop()?;
            if converged {
                let same = |a: &[f64], b: &[f64]| {
                    (0..a.len()).all(|i| (a[i] - b[i]).abs() <= 1e-9 * a[i].abs())
                };
                let least = (1..period)
                    .find(|&part| period.is_multiple_of(part) && same(&point, &points[part]));
                points.truncate(least.unwrap_or(period));
                return same(&point, &end).then_some(points);
            }
            let (product, log_size) =
                round_trip(points.iter().map(|x| linear.slopes(x).select(&self.present)))?;
            let inverse =
                identity.plus(-log_size.exp(), &product).scaled_pseudo_inverse(1e-13)?.matrix;
            let step =
                inverse.apply(&self.present.iter().map(|&i| end[i] - point[i]).collect::<Vec<_>>());
            converged = true;
            for (&i, step) in self.present.iter().zip(step) {
                point[i] += step;
                if point[i].abs() < 1e-9 * last[i].abs() || last[i] == 0.0 {
                    point[i] = 0.0;
                }
                converged &= step.abs() <= 1e-11 * point[i].abs() || point[i] == 0.0;
            }
        }
        None
    }

    fn approaches(&self, cycle: &MapCycle) -> bool {
        let (period, window) = (cycle.points.len(), self.states.len() / 4);
        self.present.iter().all(|&i| {
            let target = |k: usize| cycle.points[(period - k % period) % period][i];
            let distance = |from: usize| {
                (from..from + window)
                    .map(|k| (self.back(k)[i] - target(k)).abs())
                    .fold(0.0, f64::max)
            };
            let size = cycle.points.iter().map(|point| point[i].abs()).fold(0.0, f64::max);
            let (before, now) = (distance(2 * window), distance(0));
            now <= 1e-9 * size
                || closes_in(
                    before,
                    now,
                    cycle.exponent * (2 * window) as f64,
                    if size > 0.0 { size } else { self.scales[i] },
                )
        })
    }
}
