//! Levenberg-Marquardt for many trials at once, so that each iteration is one run of the lanes.
//! Steps are in units of the unknowns, and the damping is partly Levenberg's, which keeps an
//! unknown that the data hardly feel from flying off.

use crate::setup::{LONGEST_LOG_STEP, Pass, Problem, Quadratic, TINY};
use verhulst_analysis::matrix::Matrix;

/// The first damping in a precise pass, which starts near an optimum, and in a rough one.
const DAMPING_NEAR: f64 = 1e-6;
const DAMPING_FAR: f64 = 0.03;
/// Levenberg's part of the damping, as a share of the mean curvature.
const LEVENBERG_SHARE: f64 = 0.03;
/// Less damping than this is lost in rounding. With more than the most, no step is left to take.
const LEAST_DAMPING: f64 = 1e-15;
const MOST_DAMPING: f64 = 1e5;
/// A step of fewer units is shortened as a whole. A longer one has no direction worth keeping.
const WILD_STEP: f64 = 30.0;
/// A trial is held back by a damping above `SLIGHT_DAMPING` if `BOLDER` times that damping would
/// gain `BOLDER_GAIN` times what is worthwhile.
const SLIGHT_DAMPING: f64 = 1e-9;
const BOLDER: f64 = 1e-4;
const BOLDER_GAIN: f64 = 30.0;
/// A gain within this multiple of the tolerance that does not come is lost in the solver's error.
const SOLVER_NOISE: f64 = 1e3;

/// A term whose square joins the cost, to draw some quantity of a trial towards a target.
#[derive(Default)]
pub(crate) struct Penalty {
    pub residual: f64,
    pub slopes: Vec<f64>,
}

/// The penalty of the trial with this index, at a point.
type Penalties<'a> = &'a dyn Fn(usize, &[f64]) -> Penalty;

pub(crate) struct StartingPoint {
    pub point: Vec<f64>,
    /// How many independent starts it stands for.
    pub hits: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Trial {
    pub point: Vec<f64>,
    pub quadratic: Quadratic,
    /// How many starts have led here.
    pub hits: usize,
    pub converged: bool,
    damping: f64,
}

struct Proposal {
    point: Vec<f64>,
    /// What the quadratic model expects to gain there.
    gain: f64,
    /// The cost to beat, with its penalty.
    cost: f64,
}

impl Trial {
    pub fn cost(&self) -> f64 {
        self.quadratic.cost
    }

    /// Goes on from here, as after the target has moved.
    pub fn resume(&mut self, damping: f64) {
        self.converged = false;
        self.damping = damping;
    }

    /// For another pass.
    pub fn restart(&self) -> StartingPoint {
        StartingPoint { point: self.point.clone(), hits: self.hits }
    }

    /// The damped Gauss-Newton step in the unknowns that no bound pins.
    fn propose(&self, problem: &Problem, damping: f64, penalty: &Penalty) -> Option<Proposal> {
        let Quadratic { gradient, curvature, .. } = &self.quadratic;
        let unknowns = &problem.unknowns;
        let count = self.point.len();
        let slope = |j: usize| penalty.slopes.get(j).copied().unwrap_or(0.0);
        let downhill: Vec<f64> =
            (0..count).map(|j| -gradient[j] - penalty.residual * slope(j)).collect();
        let is_pinned = |j: usize| {
            self.point[j] == if downhill[j] > 0.0 { unknowns[j].high } else { unknowns[j].low }
        };
        let free: Vec<usize> = (0..count).filter(|&j| !is_pinned(j)).collect();
        let mean = (0..count).map(|j| curvature[(j, j)]).sum::<f64>() / count as f64;
        let damped = |j: usize| damping * (curvature[(j, j)] + LEVENBERG_SHARE * mean) + TINY;
        let matrix = Matrix::from_fn(free.len(), free.len(), |a, b| {
            let (i, j) = (free[a], free[b]);
            curvature[(i, j)] + slope(i) * slope(j) + if a == b { damped(i) } else { 0.0 }
        });
        let step = matrix.solve_positive(&free.iter().map(|&j| downhill[j]).collect::<Vec<_>>())?;
        // A step of many units would leave the valley that its direction follows.
        let longest = free
            .iter()
            .zip(&step)
            .filter(|(j, _)| unknowns[**j].keeps_sign)
            .fold(LONGEST_LOG_STEP, |most, (_, step)| most.max(step.abs()));
        let mut point = self.point.clone();
        let mut gain = 0.0;
        for (&j, step) in free.iter().zip(step) {
            let taken = if longest < WILD_STEP { step * LONGEST_LOG_STEP / longest } else { step };
            point[j] = unknowns[j].moved(point[j], taken);
            gain += step * (downhill[j] + damped(j) * step);
        }
        let cost = self.cost() + penalty.residual.powi(2);
        gain.is_finite().then_some(Proposal { point, gain, cost })
    }

    /// Whether it is only the damping that makes the gain look small.
    fn is_held_back(&self, problem: &Problem, penalty: &Penalty, worthwhile: f64) -> bool {
        let bolder = || self.propose(problem, BOLDER * self.damping, penalty);
        SLIGHT_DAMPING < self.damping
            && self.damping < 1.0
            && bolder().is_some_and(|bolder| bolder.gain > BOLDER_GAIN * worthwhile)
    }

    /// A step that is worth a run. Without one, the damping changes or the trial has converged.
    fn next_step(
        &mut self,
        problem: &Problem,
        penalty: &Penalty,
        tolerance: f64,
    ) -> Option<Proposal> {
        match self.propose(problem, self.damping, penalty) {
            Some(step) if step.gain > tolerance * step.cost => return Some(step),
            Some(step) if self.is_held_back(problem, penalty, tolerance * step.cost) => {
                self.damping *= 1e-3
            }
            None if self.damping < 1.0 => self.damping *= 1e3,
            _ => self.converged = true,
        }
        None
    }

    /// Takes the step if it lowers the cost, and adapts the damping to how well it was foretold.
    /// `there` and `penalty` are what the run and the penalty give at its end.
    fn judge(&mut self, step: Proposal, there: Option<Quadratic>, penalty: f64, tolerance: f64) {
        match there.filter(|there| there.cost + penalty < step.cost) {
            Some(there) => {
                let gain_ratio = (step.cost - there.cost - penalty) / step.gain;
                let factor = (1.0 - (2.0 * gain_ratio - 1.0).powi(3)).max(0.1);
                self.damping = (self.damping * factor).max(LEAST_DAMPING);
                self.point = step.point;
                self.quadratic = there;
            }
            None => {
                self.converged =
                    step.gain < SOLVER_NOISE * tolerance * step.cost || self.damping > MOST_DAMPING;
                self.damping = (6.0 * self.damping).max(self.damping.powf(0.7).min(1e-3));
            }
        }
    }
}

/// A trial at each point that can be run.
pub(super) fn trials_at(problem: &Problem, pass: &Pass, starts: Vec<StartingPoint>) -> Vec<Trial> {
    let points: Vec<&[f64]> = starts.iter().map(|start| &start.point[..]).collect();
    let quadratics = problem.quadratics(pass, &points);
    let damping = if pass.is_precise() { DAMPING_NEAR } else { DAMPING_FAR };
    let trial = |(StartingPoint { point, hits }, quadratic): (_, Option<Quadratic>)| {
        Some(Trial { point, quadratic: quadratic?, hits, converged: false, damping })
    };
    starts.into_iter().zip(quadratics).filter_map(trial).collect()
}

/// Improves every trial that has not converged, until a step would gain less than `tolerance` of
/// its cost.
pub(crate) fn descend(
    problem: &Problem,
    pass: &Pass,
    trials: &mut [Trial],
    iterations: usize,
    tolerance: f64,
    penalties: Option<Penalties>,
) {
    let penalty =
        |k: usize, point: &[f64]| penalties.map_or_else(Penalty::default, |of| of(k, point));
    for _ in 0..iterations {
        let mut steps = Vec::new();
        for (k, trial) in trials.iter_mut().enumerate().filter(|(_, trial)| !trial.converged) {
            let here = penalty(k, &trial.point);
            steps.extend(trial.next_step(problem, &here, tolerance).map(|step| (k, step)));
        }
        if trials.iter().all(|trial| trial.converged) || problem.control.check().is_err() {
            return;
        }
        let points: Vec<&[f64]> = steps.iter().map(|(_, step)| &step.point[..]).collect();
        let quadratics = problem.quadratics(pass, &points);
        for ((k, step), there) in steps.into_iter().zip(quadratics) {
            let penalty = penalty(k, &step.point).residual.powi(2);
            trials[k].judge(step, there, penalty, tolerance);
        }
    }
}

/// The best first, with those that lie within `closeness` units of each other counted as one.
pub(super) fn distinct(problem: &Problem, mut trials: Vec<Trial>, closeness: f64) -> Vec<Trial> {
    let is_near = |a: &[f64], b: &[f64]| {
        (0..a.len()).all(|j| (a[j] - b[j]).abs() <= closeness * problem.unknowns[j].unit(a[j]))
    };
    trials.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
    let mut kept: Vec<Trial> = Vec::new();
    for trial in trials {
        match kept.iter_mut().find(|other| is_near(&other.point, &trial.point)) {
            Some(other) => other.hits += trial.hits,
            None => kept.push(trial),
        }
    }
    kept
}
