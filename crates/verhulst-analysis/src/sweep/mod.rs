//! One measure at many values of one or two parameters, delays or initial values.

mod measure;
mod parts;
mod plan;
mod point;
mod runner;

use crate::Model;
pub use point::Point;
use runner::SweepJob;
use serde::Serialize;
use verhulst_base::{
    control::Control,
    error::{Error, Result, Warning},
    limits,
    state::{Format, tidy},
};
use verhulst_solve::StopReason;
use verhulst_wording::message;

/// Coarser than that of `simulate`, since there are many runs and only a measure is kept.
const DEFAULT_RTOL: f64 = 1e-8;

/// What a sweep records of each run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Measure {
    /// The values that a map visits, or the peaks and troughs of a flow.
    Orbit,
    /// The largest Lyapunov exponent.
    Lyapunov,
    /// The period, if the run repeats.
    Period,
    /// The lowest and highest value of each variable.
    Range,
    /// The state at the end.
    Final,
}

/// The options of [`Model::sweep`].
#[derive(Clone, Debug)]
#[must_use = "call `run` to get the result"]
pub struct Sweep {
    model: Model,
    ranges: Vec<(String, f64, f64)>,
    points: Option<[usize; 2]>,
    shard: Option<[usize; 2]>,
    measure: Option<Measure>,
    transient: Option<f64>,
    until: Option<f64>,
    rtol: f64,
    steps: usize,
    control: Control,
}

/// One range of a sweep.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Axis {
    /// The parameter, or the variable whose initial value it is.
    pub name: String,
    /// The first value.
    pub low: f64,
    /// The last value.
    pub high: f64,
    /// How many evenly spaced values there are.
    pub points: usize,
}

impl Axis {
    fn value(&self, index: usize) -> f64 {
        let Self { low, high, points, .. } = *self;
        match index {
            0 => low,
            _ if index + 1 == points => high,
            _ => tidy(
                low + (high - low) * (index as f64 / (points - 1) as f64),
                low.abs().max(high.abs()),
            ),
        }
    }
}

/// What a sweep found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SweepResult {
    format: Format,
    /// What was recorded.
    pub measure: Measure,
    /// The one or two ranges.
    pub axes: Vec<Axis>,
    /// Which of how many [shards](Sweep::shard) the points are, if they are not all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shard: Option<[usize; 2]>,
    /// How much of each run was left out of the measure.
    pub transient: f64,
    /// When each run ended.
    pub until: f64,
    /// The last axis changes fastest.
    pub points: Vec<Point>,
    /// What to know before relying on them.
    pub warnings: Vec<Warning>,
    #[serde(skip)]
    request: Sweep,
}

impl SweepResult {
    /// The options that gave this result, for a figure that needs another measure.
    #[doc(hidden)]
    pub fn request(&self) -> &Sweep {
        &self.request
    }
}

impl Model {
    /// Measures a run at many values of a parameter, a delay or an initial value, both ends included.
    pub fn sweep(&self, name: &str, low: f64, high: f64) -> Sweep {
        Sweep {
            model: self.naming_if_it_can(name),
            ranges: vec![(name.into(), low, high)],
            points: None,
            shard: None,
            measure: None,
            transient: None,
            until: None,
            rtol: DEFAULT_RTOL,
            steps: limits::SOLVER_STEPS,
            control: Control::new(),
        }
    }
}

impl Sweep {
    /// Adds a second range.
    pub fn across(mut self, name: &str, low: f64, high: f64) -> Self {
        self.model = self.model.naming_if_it_can(name);
        self.ranges.push((name.into(), low, high));
        self
    }

    /// How many values to take in each range.
    pub fn points(self, count: usize) -> Self {
        self.grid(count, count)
    }

    /// How many values to take in the first range, and in the second.
    pub fn grid(self, first: usize, second: usize) -> Self {
        Self { points: Some([first, second]), ..self }
    }

    /// What to record. By default the final state for initial values, the orbit for one
    /// parameter, and the period for two.
    pub fn measure(self, measure: Measure) -> Self {
        Self { measure: Some(measure), ..self }
    }

    /// How much of each run to leave out of the measure.
    pub fn transient(self, transient: f64) -> Self {
        Self { transient: Some(transient), ..self }
    }

    /// When each run ends, the transient included.
    pub fn until(self, until: f64) -> Self {
        Self { until: Some(until), ..self }
    }

    /// The relative error allowed in each step of a flow: 1e-8 by default.
    pub fn rtol(self, rtol: f64) -> Self {
        Self { rtol, ..self }
    }

    /// The steps after which a run of a flow counts as unfinished.
    pub(crate) fn steps(self, steps: usize) -> Self {
        Self { steps, ..self }
    }

    /// Lets another thread watch or cancel the work.
    pub fn control(self, control: &Control) -> Self {
        Self { control: control.clone(), ..self }
    }

    /// Does only the `index`th of `count` nearly equal stretches of the points, counted from 1.
    /// The points of all the shards, in order, are those of the whole sweep.
    pub fn shard(self, index: usize, count: usize) -> Self {
        Self { shard: Some([index, count]), ..self }
    }

    /// Does the work, on every thread of the current `rayon` pool.
    pub fn run(&self) -> Result<SweepResult> {
        self.answer().map_err(Error::in_english)
    }

    /// As `run`, with a failure that is yet to be worded.
    #[doc(hidden)]
    pub fn answer(&self) -> Result<SweepResult> {
        let job = self.job()?;
        let points = job.run()?;
        Ok(self.result(job, points))
    }

    fn result(&self, job: SweepJob, points: Vec<Point>) -> SweepResult {
        let mut warnings = job.system.warnings;
        let failed = |point: &&Point| {
            point.stopped().is_some_and(|stop| {
                matches!(stop.reason, StopReason::Undefined | StopReason::Unfinished)
            })
        };
        if let count @ 1.. = points.iter().filter(failed).count() {
            warnings.push(Warning::new("unfinished", message!("sweep-unfinished", count)));
        }
        SweepResult {
            format: Format,
            measure: job.measure,
            axes: job.axes,
            shard: self.shard,
            transient: job.plan.transient,
            until: job.plan.until,
            points,
            warnings,
            request: self.clone(),
        }
    }
}

/// The value of each range at one point. The last changes fastest.
fn setting(axes: &[Axis], index: usize) -> Vec<f64> {
    match axes {
        [first, second] => {
            vec![first.value(index / second.points), second.value(index % second.points)]
        }
        axes => vec![axes[0].value(index)],
    }
}
