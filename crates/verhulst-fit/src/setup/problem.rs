//! How far a trial is from the data, and which way is downhill.

use super::{
    Data, ErrorModel, FitOptions, Readout, TINY, Unknown,
    past::PiecewisePast,
    run::RunSettings,
    schedule::{Observation, ScheduledStop},
    tapes::{self, Tapes},
};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use verhulst_analysis::matrix::Matrix;
use verhulst_base::control::Control;
use verhulst_eval::{LANES, Lanes};
use verhulst_model::system::System;
use verhulst_solve::{Equations, Tolerance, flow::Flow};

/// Fewer trials than this run faster one at a time.
const FEW: usize = 9;
/// The solver's relative tolerance for what is reported, well beyond the digits that are shown.
const PRECISE_TOLERANCE: f64 = 1e-9;
/// The same for the search, which only has to tell optima apart.
const ROUGH_TOLERANCE: f64 = 1e-5;
/// Precise passes lie below this tolerance, and rough ones do not, even when tightened.
const PRECISE_BELOW: f64 = 1e-7;
/// Slopes by differences magnify the solver's error, so its tolerance is tightened by this factor,
/// and it may take so many times the steps.
const TIGHTENING: f64 = 1e-2;
const TIGHTENED_EFFORT: usize = 5;
/// The steps that a precise run may take for each stop.
const PRECISE_EFFORT: usize = 60;
/// Added to the stops when steps are allotted, so that a run with few stops gets enough.
const SPARE_STOPS: usize = 20;
/// A rough pass is thinned to about this many observations.
pub(crate) const MOST_ROUGH_COUNTS: usize = 400;
/// Under a stronger pull than this, a delay reads the counts in place of the run's own past.
const STRONG_PULL: f64 = 0.5;
/// A fitted value that misses by this share is exact, as far as a precise run can tell.
const EXACT_SHARE: f64 = 1e-7;

/// The cost of a trial, as a function of the unknowns.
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
    counts: Vec<Option<PiecewisePast>>,
    jumps: bool,
    /// The solver of `simulate`, which locates switches and copes with stiffness, but takes no inputs.
    full_solver: Option<Equations>,
    /// Whether every run needs it.
    pub stiff: bool,
    work: AtomicUsize,
}

/// One way of running trials.
pub(crate) struct Pass {
    stops: Vec<ScheduledStop>,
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
pub(crate) struct Quadratic {
    pub cost: f64,
    pub gradient: Vec<f64>,
    pub curvature: Matrix,
}

impl Pass {
    pub fn is_precise(&self) -> bool {
        self.tolerance < PRECISE_BELOW
    }
}

impl<'a> Problem<'a> {
    /// One step ahead, the first `memory + 1` counts of each variable only start the run.
    pub fn new(
        system: &'a System,
        data: &'a Data,
        unknowns: Vec<Unknown>,
        options: &'a FitOptions,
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
            full_solver: (system.size > 0
                && !system.discrete
                && data.supplied.is_empty()
                && !options.one_step)
                .then(|| Equations::new(system, 0)),
            stiff: false,
            counts: data
                .tracks
                .iter()
                .filter(|_| !system.delays.is_empty())
                .map(|track| track.as_ref().map(PiecewisePast::through))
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

    pub fn has_full_solver(&self) -> bool {
        self.full_solver.is_some()
    }

    /// The residual degrees of freedom.
    pub fn freedom(&self) -> f64 {
        (self.scored.len() - self.unknowns.len()) as f64
    }

    /// A cost that is zero but for rounding.
    pub fn negligible(&self) -> f64 {
        let shifted = |value: f64| self.error.residual(value, value * (1.0 + EXACT_SHARE)).powi(2);
        self.scored.iter().map(|observation| shifted(observation.value)).sum::<f64>() + TINY
    }

    /// Operations so far, for budgets.
    pub fn work(&self) -> usize {
        self.work.load(Relaxed)
    }

    /// The last output, which says how fast things change. It has no slopes.
    pub fn speed_output(&self) -> usize {
        self.system.names.len() + self.system.quantities.len()
    }

    fn pass(&self, wanted: &[Readout], pull: f64, tolerance: f64, effort: usize) -> Pass {
        let stops = self.data.stops(wanted, pull > 0.0);
        let (tolerance, effort) = if self.jumps || self.stiff {
            (TIGHTENING * tolerance, TIGHTENED_EFFORT * effort)
        } else {
            (tolerance, effort)
        };
        Pass {
            steps: effort * (stops.len() + SPARE_STOPS),
            stops,
            count: wanted.len(),
            targets: Vec::new(),
            pull,
            tolerance,
        }
    }

    /// For any outputs, to all the digits that matter.
    pub fn precise(&self, wanted: &[Readout]) -> Pass {
        self.pass(wanted, f64::from(self.one_step), PRECISE_TOLERANCE, PRECISE_EFFORT)
    }

    /// For all the observations that count.
    pub fn whole(&self) -> Pass {
        let wanted: Vec<Readout> =
            self.scored.iter().map(|observation| observation.at.clone()).collect();
        Pass {
            targets: self.scored.iter().map(|observation| observation.value).collect(),
            ..self.precise(&wanted)
        }
    }

    /// For the search: the first `share` of the data, thinned if there are many.
    pub fn rough(&self, share: f64, pull: f64, effort: usize) -> Pass {
        let least = (2 * self.unknowns.len() + 1).min(self.scored.len());
        let mut part =
            self.scored[..((share * self.scored.len() as f64) as usize).max(least)].to_vec();
        if pull > 0.0 {
            // A pulled run stops at every count anyway, so only a shorter one is cheaper.
            part.truncate(MOST_ROUGH_COUNTS);
        }
        // An irrational stride cannot fall in step with the series or with a cycle.
        let keep = MOST_ROUGH_COUNTS as f64 / part.len() as f64;
        let kept =
            part.iter().zip(0..).filter(|(_, k)| (f64::from(*k) * 0.618_033_988_75).fract() < keep);
        let (wanted, targets): (Vec<Readout>, Vec<f64>) =
            kept.map(|(observation, _)| (observation.at.clone(), observation.value)).unzip();
        Pass { targets, ..self.pass(&wanted, pull, ROUGH_TOLERANCE, effort) }
    }

    fn units(&self, trial: &[f64]) -> Vec<f64> {
        self.unknowns.iter().zip(trial).map(|(unknown, &value)| unknown.unit(value)).collect()
    }

    fn run(&self, pass: &Pass, trials: &[&[f64]], tapes: &Tapes) -> Vec<Vec<f64>> {
        let needs_full_solver = self.stiff || (self.jumps && pass.is_precise());
        let asks_for_speed = || {
            pass.stops
                .iter()
                .flat_map(|stop| &stop.outputs)
                .any(|&output| output >= self.speed_output())
        };
        if let Some(equations) =
            self.full_solver.as_ref().filter(|_| needs_full_solver && !asks_for_speed())
        {
            return trials
                .iter()
                .map(|trial| self.run_in_full_solver(equations, pass, trial))
                .collect();
        }
        let settings = RunSettings {
            system: self.system,
            tapes,
            stops: &pass.stops,
            counts: if pass.pull > STRONG_PULL { &self.counts } else { &[] },
            pull: pass.pull,
            tolerance: pass.tolerance,
            steps: pass.steps,
        };
        let block = |trials: &[&[f64]]| {
            let trials: Vec<(&[f64], Vec<f64>)> =
                trials.iter().map(|&trial| (trial, self.units(trial))).collect();
            let (values, work) = match trials.len() {
                _ if self.control.check().is_err() => (vec![Vec::new(); trials.len()], 0),
                1 => settings.run::<f64>(&trials),
                _ => settings.run::<Lanes>(&trials),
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

    fn run_in_full_solver(&self, equations: &Equations, pass: &Pass, trial: &[f64]) -> Vec<f64> {
        let mut flow = Flow::new(equations, trial, Tolerance::relative(pass.tolerance));
        let mut values = Vec::new();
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
        let count = self.unknowns.len();
        let step = pass.tolerance.cbrt();
        // Up and down in each unknown in turn, and last the trial itself.
        let around = |trial: &[f64], k: usize| {
            let mut moved = trial.to_vec();
            if let Some(x) = moved.get_mut(k / 2) {
                *x = self.unknowns[k / 2].moved(*x, [step, -step][k % 2]);
            }
            moved
        };
        let all: Vec<Vec<f64>> =
            trials.iter().flat_map(|trial| (0..=2 * count).map(|k| around(trial, k))).collect();
        let values = self.values(pass, &all.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let combine = |(runs, points): (&[Vec<f64>], &[Vec<f64>])| {
            let length = runs.iter().map(Vec::len).min().unwrap_or(0);
            let units = self.units(&points[2 * count]);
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
    pub fn quadratics(&self, pass: &Pass, trials: &[&[f64]]) -> Vec<Option<Quadratic>> {
        let all = self.values_and_slopes(pass, trials);
        all.into_iter().map(|values| self.quadratic(pass, &values)).collect()
    }

    fn quadratic(&self, pass: &Pass, values: &[f64]) -> Option<Quadratic> {
        let count = self.unknowns.len();
        if values.len() != pass.count * (1 + count) {
            return None;
        }
        let mut cost = 0.0;
        let mut gradient = vec![0.0; count];
        let mut entries = vec![0.0; count * count];
        for (row, &observed) in values.chunks(1 + count).zip(&pass.targets) {
            let slopes = &row[1..];
            let residual = self.error.residual(observed, row[0]);
            let (cost_slope, weight) = self.error.slope_and_weight(observed, row[0], residual);
            cost += residual * residual;
            for (j, line) in entries.chunks_mut(count.max(1)).enumerate() {
                gradient[j] += cost_slope * slopes[j];
                line.iter_mut()
                    .zip(slopes)
                    .for_each(|(entry, slope)| *entry += weight * slopes[j] * slope);
            }
        }
        let curvature = Matrix { rows: count, columns: count, entries };
        (cost.is_finite() && curvature.is_finite()).then_some(Quadratic {
            cost,
            gradient,
            curvature,
        })
    }
}
