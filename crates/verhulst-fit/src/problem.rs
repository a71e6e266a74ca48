//! How far a trial is from the data, and which way is downhill.

use crate::{
    past::Past,
    result::ErrorModel,
    run::Course,
    schedule::{Data, Observation, Stop, Wanted},
    tapes::{self, Tapes},
    unknowns::Unknown,
};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use verhulst_analysis::matrix::Matrix;
use verhulst_base::control::Control;
use verhulst_eval::{LANES, Lanes};
use verhulst_model::system::System;
use verhulst_solve::{Equations, Tolerance, flow::Flow};

/// Fewer trials than this run faster one at a time.
const FEW: usize = 9;

pub(crate) struct Problem<'a> {
    pub system: &'a System,
    pub data: &'a Data,
    pub unknowns: Vec<Unknown>,
    pub error: ErrorModel,
    pub one_step: bool,
    pub control: &'a Control,
    /// The observations that count.
    pub scored: Vec<&'a Observation>,
    /// Without slopes, and with them.
    tapes: [Tapes; 2],
    /// For delays: a curve through the counts of each variable that has them.
    counts: Vec<Option<Past>>,
    jumps: bool,
    /// The careful solver, which locates switches and copes with stiffness, but takes no inputs.
    careful: Option<Equations>,
    /// Whether every run needs it.
    pub stiff: bool,
    work: AtomicUsize,
}

/// One way of running trials.
pub(crate) struct Pass {
    stops: Vec<Stop>,
    /// How many values a whole run gives.
    count: usize,
    /// The observations that they are compared with.
    pub targets: Vec<f64>,
    pull: f64,
    tolerance: f64,
    steps: usize,
}

/// The sum of squares, with half its gradient and the Gauss-Newton matrix in units of the unknowns.
#[derive(Clone, Debug)]
pub(crate) struct Sums {
    pub cost: f64,
    pub gradient: Vec<f64>,
    pub curvature: Matrix,
}

impl ErrorModel {
    /// The residual, whose square is this observation's share of the cost.
    pub(crate) fn residual(self, observed: f64, fitted: f64) -> f64 {
        match self {
            Self::Normal => observed - fitted,
            Self::Lognormal => (observed / fitted).ln(),
            Self::Poisson if fitted < 0.0 => f64::NAN,
            Self::Poisson => {
                let surprise =
                    if observed > 0.0 { observed * (observed / fitted).ln() } else { 0.0 };
                (2.0 * (surprise - (observed - fitted))).abs().sqrt().copysign(observed - fitted)
            }
        }
    }

    /// Half the cost's slope by the fitted value, and the expected half of its second derivative.
    fn pull(self, observed: f64, fitted: f64, residual: f64) -> (f64, f64) {
        match self {
            Self::Normal => (-residual, 1.0),
            Self::Lognormal => (-residual / fitted, fitted.powi(-2)),
            Self::Poisson => (1.0 - observed / fitted.max(1e-100), 1.0 / fitted.max(1e-100)),
        }
    }
}

impl Pass {
    pub fn is_precise(&self) -> bool {
        self.tolerance < 1e-7
    }
}

impl<'a> Problem<'a> {
    /// One step ahead, the first `memory + 1` counts of each variable only start the run.
    pub fn new(
        system: &'a System,
        data: &'a Data,
        unknowns: Vec<Unknown>,
        options: &'a super::Options,
        memory: usize,
    ) -> Self {
        let starts_the_run = |observation: &Observation| {
            let track = data.tracks.get(observation.at.output).and_then(Option::as_ref);
            options.one_step && track.is_some_and(|track| track.place(observation.at.t) <= memory)
        };
        let jumps = tapes::jumps(system);
        Self {
            scored: data
                .observations
                .iter()
                .filter(|observation| !starts_the_run(observation))
                .collect(),
            tapes: [false, !jumps]
                .map(|with_slopes| Tapes::new(system, &data.supplied, with_slopes)),
            careful: (system.size > 0
                && !system.discrete
                && data.supplied.is_empty()
                && !options.one_step)
                .then(|| Equations::new(system, 0)),
            stiff: false,
            counts: data
                .tracks
                .iter()
                .filter(|_| !system.delays.is_empty())
                .map(|track| track.as_ref().map(Past::through))
                .collect(),
            work: AtomicUsize::new(0),
            error: options.error,
            one_step: options.one_step,
            control: &options.control,
            system,
            data,
            unknowns,
            jumps,
        }
    }

    pub fn has_careful_solver(&self) -> bool {
        self.careful.is_some()
    }

    /// Operations so far, for budgets.
    pub fn work(&self) -> usize {
        self.work.load(Relaxed)
    }

    /// The output that says how fast things change. It has no slopes.
    pub fn pace(&self) -> usize {
        self.system.names.len() + self.system.quantities.len()
    }

    fn pass(&self, wanted: &[Wanted], pull: f64, tolerance: f64, effort: usize) -> Pass {
        let stops = self.data.stops(wanted, pull > 0.0);
        let (tolerance, effort) = if self.jumps || self.stiff {
            (1e-2 * tolerance, 5 * effort)
        } else {
            (tolerance, effort)
        };
        Pass {
            steps: effort * (stops.len() + 20),
            stops,
            count: wanted.len(),
            targets: Vec::new(),
            pull,
            tolerance,
        }
    }

    /// For any outputs, to all the digits that matter.
    pub fn precise(&self, wanted: &[Wanted]) -> Pass {
        self.pass(wanted, f64::from(self.one_step), 1e-9, 60)
    }

    pub fn whole(&self) -> Pass {
        let wanted: Vec<Wanted> =
            self.scored.iter().map(|observation| observation.at.clone()).collect();
        Pass {
            targets: self.scored.iter().map(|observation| observation.value).collect(),
            ..self.precise(&wanted)
        }
    }

    /// For the search: the first `share` of the data, thinned if there are many.
    pub fn rough(&self, share: f64, pull: f64, effort: usize) -> Pass {
        const MOST: usize = 400;
        let least = (2 * self.unknowns.len() + 1).min(self.scored.len());
        let mut part =
            self.scored[..((share * self.scored.len() as f64) as usize).max(least)].to_vec();
        if pull > 0.0 {
            // A pulled run stops at every count anyway, so only a shorter one is cheaper.
            part.truncate(MOST);
        }
        // An irrational stride cannot fall in step with the series or with a cycle.
        let keep = MOST as f64 / part.len() as f64;
        let kept =
            part.iter().zip(0..).filter(|(_, k)| (f64::from(*k) * 0.618_033_988_75).fract() < keep);
        let (wanted, targets): (Vec<Wanted>, Vec<f64>) =
            kept.map(|(observation, _)| (observation.at.clone(), observation.value)).unzip();
        Pass { targets, ..self.pass(&wanted, pull, 1e-5, effort) }
    }

    fn units(&self, trial: &[f64]) -> Vec<f64> {
        self.unknowns.iter().zip(trial).map(|(unknown, &value)| unknown.unit(value)).collect()
    }

    fn run(&self, pass: &Pass, trials: &[&[f64]], tapes: &Tapes) -> Vec<Vec<f64>> {
        if let Some(equations) = self.careful.as_ref().filter(|_| {
            (self.stiff || (self.jumps && pass.is_precise()))
                && pass
                    .stops
                    .iter()
                    .flat_map(|stop| &stop.outputs)
                    .all(|&output| output < self.pace())
        }) {
            return trials.iter().map(|trial| self.run_carefully(equations, pass, trial)).collect();
        }
        let course = Course {
            system: self.system,
            tapes,
            stops: &pass.stops,
            counts: if pass.pull > 0.5 { &self.counts } else { &[] },
            pull: pass.pull,
            tolerance: pass.tolerance,
            steps: pass.steps,
        };
        let block = |trials: &[&[f64]]| {
            let trials: Vec<(&[f64], Vec<f64>)> =
                trials.iter().map(|&trial| (trial, self.units(trial))).collect();
            let (values, work) = match trials.len() {
                _ if self.control.check().is_err() => (vec![Vec::new(); trials.len()], 0),
                1 => course.run::<f64>(&trials),
                _ => course.run::<Lanes>(&trials),
            };
            self.work.fetch_add(work, Relaxed);
            values
        };
        trials
            .chunks(LANES)
            .flat_map(|chunk| chunk.chunks(if chunk.len() < FEW { 1 } else { LANES }))
            .flat_map(block)
            .collect()
    }

    fn run_carefully(&self, equations: &Equations, pass: &Pass, trial: &[f64]) -> Vec<f64> {
        let (mut flow, mut values) =
            (Flow::new(equations, trial, Tolerance::relative(pass.tolerance)), Vec::new());
        for stop in &pass.stops {
            while flow.t < stop.t {
                if flow.steps > pass.steps
                    || self.control.check().is_err()
                    || flow.advance(stop.t).is_err()
                {
                    return values;
                }
            }
            let mut all = Vec::new();
            flow.sample(stop.t, |value| all.push(value));
            values.extend(stop.outputs.iter().map(|&output| all[output]));
        }
        self.work.fetch_add(2 * flow.steps * equations.cost(), Relaxed);
        values
    }

    /// What the pass asks for, as far as each trial gets.
    pub fn values(&self, pass: &Pass, trials: &[&[f64]]) -> Vec<Vec<f64>> {
        self.run(pass, trials, &self.tapes[0])
    }

    /// The same, each value followed by its slopes in units of the unknowns.
    pub fn values_and_slopes(&self, pass: &Pass, trials: &[&[f64]]) -> Vec<Vec<f64>> {
        if self.jumps || self.stiff {
            return self.differences(pass, trials);
        }
        let mut all = self.run(pass, trials, &self.tapes[1]);
        for (values, trial) in all.iter_mut().zip(trials) {
            let units = self.units(trial);
            for (slope, unit) in
                values.chunks_mut(1 + units.len()).flat_map(|row| row[1..].iter_mut().zip(&units))
            {
                *slope = if slope.is_nan() { 0.0 } else { *slope * unit };
            }
        }
        all
    }

    /// Central differences, where exact slopes would miss how a jump moves or need a stiff solver too.
    fn differences(&self, pass: &Pass, trials: &[&[f64]]) -> Vec<Vec<f64>> {
        let (count, step) = (self.unknowns.len(), pass.tolerance.cbrt());
        let around = |trial: &[f64], k: usize| {
            let mut moved = trial.to_vec();
            moved
                .get_mut(k / 2)
                .into_iter()
                .for_each(|x| *x = self.unknowns[k / 2].moved(*x, [step, -step][k % 2]));
            moved
        };
        let all: Vec<Vec<f64>> =
            trials.iter().flat_map(|trial| (0..=2 * count).map(|k| around(trial, k))).collect();
        let values = self.values(pass, &all.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let combine = |(runs, points): (&[Vec<f64>], &[Vec<f64>])| {
            let (length, units) =
                (runs.iter().map(Vec::len).min().unwrap_or(0), self.units(&points[2 * count]));
            let slope = |k: usize, j: usize| {
                (runs[2 * j][k] - runs[2 * j + 1][k]) * units[j]
                    / (points[2 * j][j] - points[2 * j + 1][j])
            };
            (0..length)
                .flat_map(|k| {
                    [runs[2 * count][k]].into_iter().chain((0..count).map(move |j| slope(k, j)))
                })
                .collect()
        };
        values.chunks(2 * count + 1).zip(all.chunks(2 * count + 1)).map(combine).collect()
    }

    /// Infinite for a trial that breaks down.
    pub fn costs(&self, pass: &Pass, trials: &[&[f64]]) -> Vec<f64> {
        let cost = |values: Vec<f64>| {
            let total: f64 = pass
                .targets
                .iter()
                .zip(&values)
                .map(|(&observed, &fitted)| self.error.residual(observed, fitted).powi(2))
                .sum();
            if values.len() == pass.count && total.is_finite() { total } else { f64::INFINITY }
        };
        self.values(pass, trials).into_iter().map(cost).collect()
    }

    /// `None` for a trial that breaks down.
    pub fn sums(&self, pass: &Pass, trials: &[&[f64]]) -> Vec<Option<Sums>> {
        let count = self.unknowns.len();
        let sums = |values: Vec<f64>| {
            let (mut cost, mut gradient, mut entries) =
                (0.0, vec![0.0; count], vec![0.0; count * count]);
            for (row, &observed) in values
                .chunks(1 + count)
                .zip(&pass.targets)
                .filter(|_| values.len() == pass.count * (1 + count))
            {
                let (residual, slopes) = (self.error.residual(observed, row[0]), &row[1..]);
                let (pull, weight) = self.error.pull(observed, row[0], residual);
                cost += residual * residual;
                for (j, line) in entries.chunks_mut(count.max(1)).enumerate() {
                    gradient[j] += pull * slopes[j];
                    line.iter_mut()
                        .zip(slopes)
                        .for_each(|(entry, slope)| *entry += weight * slopes[j] * slope);
                }
            }
            let curvature = Matrix { rows: count, columns: count, entries };
            (values.len() == pass.count * (1 + count) && cost.is_finite() && curvature.is_finite())
                .then_some(Sums { cost, gradient, curvature })
        };
        self.values_and_slopes(pass, trials).into_iter().map(sums).collect()
    }
}
