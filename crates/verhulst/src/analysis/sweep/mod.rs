//! One measure at many values of one or two parameters, delays or initial values.

mod measure;
mod point;
mod runner;

use super::{
    simulate::{check_time, check_tolerance},
    state::{Format, tidy},
    timescale::{Pace, round_up},
};
use crate::{
    control::Control,
    error::{Error, Result, Warning, brief},
    limits,
    model::{
        Model, check_range,
        system::{Free, System},
    },
    solve::{StopReason, Tolerance, record::Plan},
};
pub use point::Point;
use serde::Serialize;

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
            model: self.clone(),
            ranges: vec![(name.into(), low, high)],
            points: None,
            measure: None,
            transient: None,
            until: None,
            rtol: 1e-8,
            steps: limits::SOLVER_STEPS,
            control: Control::new(),
        }
    }
}

impl Sweep {
    /// Adds a second range.
    pub fn across(mut self, name: &str, low: f64, high: f64) -> Self {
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

    /// Does the work, on every thread of the current `rayon` pool.
    pub fn run(&self) -> Result<SweepResult> {
        let mut model = self.model.clone();
        for (name, low, high) in &self.ranges {
            check_range(name, *low, *high)?;
            model = model.set(name, *low)?;
        }
        let slot =
            |(name, low, _): &(String, f64, f64)| Ok(Free { slot: model.slot(name)?, low: *low });
        let free: Vec<Free> = self.ranges.iter().map(slot).collect::<Result<_>>()?;
        if free.len() > 2 || (free.len() == 2 && free[0].slot == free[1].slot) {
            return Err(Error::input(
                "a sweep takes one or two different ranges",
                "give the others one value",
            ));
        }
        let system = System::with_free(&model, &free, false)?;
        let starts = free.iter().all(|free| matches!(free.slot, crate::model::Slot::Start(_)));
        let measure = self.measure.unwrap_or(match free.len() {
            _ if starts => Measure::Final,
            1 => Measure::Orbit,
            _ => Measure::Period,
        });
        let axes = self.axes(&model, &system, measure)?;
        let plan = self.plan(&model, &system, &axes, measure)?;
        let tolerance = Tolerance::relative(self.rtol);
        check_tolerance(tolerance)?;
        let job = runner::Job {
            model: &model,
            free: &free,
            axes: &axes,
            measure,
            plan,
            tolerance,
            steps: self.steps,
            control: &self.control,
        };
        let points = job.run(&system)?;

        let mut warnings = system.warnings;
        let failed = |point: &&Point| {
            point.stopped().is_some_and(|stop| {
                matches!(stop.reason, StopReason::Undefined | StopReason::Unfinished)
            })
        };
        if let count @ 1.. = points.iter().filter(failed).count() {
            let message = format!(
                "At {count} points the equations have no value, or the solver ran out of steps."
            );
            warnings.push(Warning::new("unfinished", message));
        }
        Ok(SweepResult {
            format: Format,
            measure,
            axes,
            transient: plan.transient,
            until: plan.until,
            points,
            warnings,
            request: self.clone(),
        })
    }

    fn axes(&self, model: &Model, system: &System, measure: Measure) -> Result<Vec<Axis>> {
        let counts = self.points.unwrap_or(match (self.ranges.len(), system.discrete) {
            (1, true) => [1501; 2],
            (1, false) => [501; 2],
            (_, true) => [251; 2],
            (_, false) if measure == Measure::Final => [151; 2],
            (_, false) => [51; 2],
        });
        let lags =
            system.graph.reach(&system.delays.iter().map(|delay| delay.lag).collect::<Vec<_>>());
        let axis = |(k, (name, low, high)): (usize, &(String, f64, f64))| {
            // A map's lag only takes whole values.
            let whole = self.points.is_none() && system.discrete && lags.contains(&system.free[k]);
            let points = if whole { (high - low).min(1e6) as usize + 1 } else { counts[k] };
            Ok(Axis { name: model.spelling(name)?, low: *low, high: *high, points })
        };
        let axes: Vec<Axis> = self.ranges.iter().enumerate().map(axis).collect::<Result<_>>()?;
        if axes.iter().any(|axis| axis.points < 2) {
            return Err(Error::input("a range needs at least 2 points", "ask for more points"));
        }
        let total: f64 = axes.iter().map(|axis| axis.points as f64).product();
        if total > limits::SWEEP_POINTS as f64 {
            let message =
                format!("{} points are over the limit of {}", brief(total), limits::SWEEP_POINTS);
            return Err(Error::input(message, "ask for fewer points"));
        }
        Ok(axes)
    }

    fn plan(
        &self,
        model: &Model,
        system: &System,
        axes: &[Axis],
        measure: Measure,
    ) -> Result<Plan> {
        check_time("until", self.until, system.discrete, false)?;
        check_time("transient", self.transient, system.discrete, true)?;
        // The span that shows the model's behaviour, by trial runs across the ranges.
        let span = || -> Result<f64> {
            let mut spans = Vec::new();
            for share in [0.1, 0.3, 0.5, 0.7, 0.9] {
                let place = |model: Model, axis: &Axis| {
                    model.set(&axis.name, axis.value((share * axis.points as f64) as usize))
                };
                spans.push(
                    Pace::new(&System::new(&axes.iter().try_fold(model.clone(), place)?)?).span,
                );
            }
            spans.sort_by(f64::total_cmp);
            Ok(spans[3])
        };
        let length = || -> Result<f64> {
            Ok(match (system.discrete, measure) {
                (true, Measure::Lyapunov) if axes.len() == 1 => 10_000.0,
                (true, _) => 1000.0,
                (false, Measure::Lyapunov) => round_up(20.0 * span()?),
                (false, Measure::Period) if axes.len() == 1 => round_up(12.0 * span()?),
                (false, _) => round_up(5.0 * span()?),
            })
        };
        let (transient, until) = match (self.transient, self.until) {
            (Some(transient), Some(until)) => (transient, until),
            (None, Some(until)) if system.discrete => ((until / 2.0).floor(), until),
            (None, Some(until)) => (until / 2.0, until),
            (Some(transient), None) => (transient, transient + length()?),
            (None, None) => {
                let length = length()?;
                let transient = if system.discrete { 1000.0 } else { length };
                (transient, transient + length)
            }
        };
        if transient >= until {
            let message = format!(
                "the transient of {} leaves nothing of a run until {}",
                brief(transient),
                brief(until)
            );
            return Err(Error::input(
                message,
                "`until` includes the transient, so make it the larger",
            ));
        }
        let keep = match measure {
            Measure::Orbit => 400,
            Measure::Period if system.discrete => 512,
            Measure::Period => 400,
            _ => 0,
        };
        let total: usize = axes.iter().map(|axis| axis.points).product();
        let kept = if system.discrete {
            (until - transient + 1.0).min(keep as f64) as usize
        } else {
            keep
        };
        let each = system.names.len() * if measure == Measure::Orbit { kept } else { 2 };
        if total.saturating_mul(each) > limits::VALUES {
            let message =
                format!("the result would be over the limit of {} numbers", limits::VALUES);
            return Err(Error::input(message, "ask for fewer points, or another measure"));
        }
        let range = measure == Measure::Range || (keep > 0 && !system.discrete);
        Ok(Plan {
            transient: if measure == Measure::Final { 0.0 } else { transient },
            until,
            range,
            keep,
        })
    }
}
