//! Levenberg-Marquardt for many trials at once, so that each iteration is one run of the lanes.
//! Steps are in units of the unknowns, and the damping is partly Levenberg's, which keeps an
//! unknown that the data hardly feel from flying off.

use crate::problem::{Pass, Problem, Sums};
use verhulst_analysis::matrix::Matrix;

/// A spring that draws some quantity of a trial towards a target. It returns its stretch, whose
/// square joins the cost, and the slopes of that stretch.
pub(crate) type Spring<'a> = &'a dyn Fn(usize, &[f64]) -> (f64, Vec<f64>);

#[derive(Clone, Debug)]
pub(crate) struct Trial {
    pub point: Vec<f64>,
    pub sums: Sums,
    /// How many starts have led here.
    pub hits: usize,
    pub settled: bool,
    damping: f64,
}

impl Trial {
    /// Goes on from here, as after the target has moved.
    pub fn wake(&mut self, damping: f64) {
        (self.settled, self.damping) = (false, damping);
    }
}

impl Problem<'_> {
    /// The points, each with its hits, that can be run.
    pub fn trials(&self, pass: &Pass, points: Vec<(Vec<f64>, usize)>) -> Vec<Trial> {
        let sums = self.sums(pass, &points.iter().map(|(point, _)| &point[..]).collect::<Vec<_>>());
        let damping = if pass.is_precise() { 1e-6 } else { 0.03 };
        let trial = |((point, hits), sums): ((Vec<f64>, usize), Option<Sums>)| {
            Some(Trial { point, sums: sums?, hits, settled: false, damping })
        };
        points.into_iter().zip(sums).filter_map(trial).collect()
    }

    /// The next point, and the gain that the quadratic model expects there.
    fn propose(
        &self,
        trial: &Trial,
        damping: f64,
        (stretch, slopes): &(f64, Vec<f64>),
    ) -> Option<(Vec<f64>, f64)> {
        let (Sums { gradient, curvature, .. }, count) = (&trial.sums, trial.point.len());
        let slope = |j: usize| slopes.get(j).copied().unwrap_or(0.0);
        let downhill: Vec<f64> = (0..count).map(|j| -gradient[j] - stretch * slope(j)).collect();
        let is_pinned = |j: usize| {
            let (low, high) = self.unknowns[j].bounds;
            trial.point[j] == if downhill[j] > 0.0 { high } else { low }
        };
        let free: Vec<usize> = (0..count).filter(|&j| !is_pinned(j)).collect();
        let mean = (0..count).map(|j| curvature[(j, j)]).sum::<f64>() / count as f64;
        let damped = |j: usize| damping * (curvature[(j, j)] + 0.03 * mean) + 1e-300;
        let matrix = Matrix::from_fn(free.len(), free.len(), |a, b| {
            let (i, j) = (free[a], free[b]);
            curvature[(i, j)] + slope(i) * slope(j) + if a == b { damped(i) } else { 0.0 }
        });
        let step = matrix.solve_positive(&free.iter().map(|&j| downhill[j]).collect::<Vec<_>>())?;
        let (mut next, mut gain) = (trial.point.clone(), 0.0);
        // A step of many units would leave the valley that its direction follows.
        let longest = free
            .iter()
            .zip(&step)
            .filter(|(j, _)| self.unknowns[**j].keeps_sign)
            .fold(3.0f64, |most, (_, step)| most.max(step.abs()));
        for (&j, step) in free.iter().zip(step) {
            next[j] = self.unknowns[j]
                .moved(next[j], if longest < 30.0 { step * 3.0 / longest } else { step });
            gain += step * (downhill[j] + damped(j) * step);
        }
        gain.is_finite().then_some((next, gain))
    }

    /// Whether it is only the damping that makes the gain look small.
    fn is_held_back(&self, trial: &Trial, tension: &(f64, Vec<f64>), worthwhile: f64) -> bool {
        let bolder = || self.propose(trial, 1e-4 * trial.damping, tension);
        1e-9 < trial.damping
            && trial.damping < 1.0
            && bolder().is_some_and(|(_, gain)| gain > 30.0 * worthwhile)
    }

    /// Improves every trial that has not settled, until a step would gain less than `enough` of its cost.
    pub fn descend(
        &self,
        pass: &Pass,
        trials: &mut [Trial],
        iterations: usize,
        enough: f64,
        spring: Option<Spring>,
    ) {
        let stretched =
            |k: usize, point: &[f64]| spring.map_or((0.0, Vec::new()), |spring| spring(k, point));
        for _ in 0..iterations {
            let mut proposals = Vec::new();
            for (k, trial) in trials.iter_mut().enumerate().filter(|(_, trial)| !trial.settled) {
                let tension = stretched(k, &trial.point);
                let cost = trial.sums.cost + tension.0.powi(2);
                let worthwhile = enough * cost;
                match self.propose(trial, trial.damping, &tension) {
                    Some((next, gain)) if gain > worthwhile => {
                        proposals.push((k, next, gain, cost))
                    }
                    Some(_) if self.is_held_back(trial, &tension, worthwhile) => {
                        trial.damping *= 1e-3
                    }
                    None if trial.damping < 1.0 => trial.damping *= 1e3,
                    _ => trial.settled = true,
                }
            }
            if trials.iter().all(|trial| trial.settled) || self.control.check().is_err() {
                return;
            }
            let sums = self
                .sums(pass, &proposals.iter().map(|(_, next, ..)| &next[..]).collect::<Vec<_>>());
            for ((k, next, gain, cost), sums) in proposals.into_iter().zip(sums) {
                let (trial, tension) = (&mut trials[k], stretched(k, &next).0.powi(2));
                match sums.filter(|sums| sums.cost + tension < cost) {
                    Some(sums) => {
                        let success = (cost - sums.cost - tension) / gain;
                        trial.damping = (trial.damping
                            * (1.0 - (2.0 * success - 1.0).powi(3)).max(0.1))
                        .max(1e-15);
                        (trial.point, trial.sums) = (next, sums);
                    }
                    None => {
                        // A tiny gain that does not come has been lost in the solver's own error.
                        trial.settled = gain < 1e3 * enough * cost || trial.damping > 1e5;
                        trial.damping =
                            (6.0 * trial.damping).max(trial.damping.powf(0.7).min(1e-3));
                    }
                }
            }
        }
    }
}
