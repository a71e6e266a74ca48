//! Time series.

use crate::{
    Model,
    timescale::{TimeScales, round_down},
};
use rayon::prelude::*;
use serde::{Serialize, Serializer, ser::SerializeMap};
use std::{cmp::Ordering, sync::Arc};
use verhulst_base::{
    control::Control,
    error::{Error, Result, Warning, brief},
    limits,
    state::{Columns, Format, State, tidy},
};
use verhulst_model::system::System;
use verhulst_solve::{
    Equations, Halt, Stop, StopReason, Tolerance,
    flow::Flow,
    map::{Map, Orbit},
};
use verhulst_wording::message;

/// So many steps of a map take well under a second, after which it sees whether it is cancelled.
const STEPS_BETWEEN_CHECKS: usize = 1024;
/// Below this, the error estimate of a step is mostly rounding.
const FINEST_RTOL: f64 = 1e-14;
/// Above this, the error of a single step would show in a plot.
const COARSEST_RTOL: f64 = 1e-2;
/// Leaves the six digits that are shown intact after many steps.
const DEFAULT_RTOL: f64 = 1e-9;
/// The most runs that are tried beforehand, to choose the span and the output step.
const PILOT_RUNS: usize = 12;
/// Output times in each oscillation, for a smooth curve.
const ROWS_PER_SWING: f64 = 40.0;
/// Output times in a run that does not oscillate.
const FEWEST_ROWS: f64 = 200.0;
/// Output times that are aimed at, however many oscillations there are.
const MOST_ROWS: f64 = 20_000.0;
/// Keeps rounding in `until / every` from adding a row just before the last.
const QUOTIENT_ROUNDING: f64 = 1e-12;

/// The options of [`Model::simulate`].
#[derive(Clone, Debug)]
#[must_use = "call `run` to get the time series"]
pub struct Simulate {
    model: Model,
    lists: Vec<(String, Vec<f64>)>,
    paired: bool,
    until: Option<f64>,
    every: Option<f64>,
    tolerance: Tolerance,
    control: Control,
    partial: bool,
}

/// One time series for each listed value.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Simulation {
    format: Format,
    /// Every combination of the lists, of which the last changes fastest, unless they are
    /// [paired](Simulate::paired).
    pub runs: Vec<Run>,
    /// What to know before relying on them.
    pub warnings: Vec<Warning>,
}

/// One time series.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// This run's value from each list.
    pub at: State,
    /// The output times.
    pub t: Vec<f64>,
    /// Where it ended early, if it did.
    pub stopped: Option<Stop>,
    names: Arc<[String]>,
    columns: Vec<Vec<f64>>,
}

/// The times of a run's rows: so many steps from 0, and then the end.
#[derive(Clone, Copy)]
struct OutputTimes {
    every: f64,
    intervals: usize,
    until: f64,
}

impl OutputTimes {
    fn get(self, row: usize) -> Option<f64> {
        let t = row as f64 * self.every;
        match row.cmp(&self.intervals) {
            // Whole steps have no rounding to remove, and a map may take millions.
            Ordering::Less if self.every == (self.every as i64) as f64 => Some(t),
            Ordering::Less => Some(tidy(t, t)),
            Ordering::Equal => Some(self.until),
            Ordering::Greater => None,
        }
    }

    fn all(self) -> Vec<f64> {
        (0..self.intervals + 1).map(|row| self.get(row).unwrap_or(self.until)).collect()
    }
}

impl Run {
    /// A variable or a named quantity at each output time.
    pub fn values(&self, name: &str) -> Option<&[f64]> {
        self.columns().find(|(other, _)| *other == name).map(|(_, values)| values)
    }

    /// The variables and then the named quantities, each with its values.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &[f64])> {
        self.names.iter().map(String::as_str).zip(self.columns.iter().map(Vec::as_slice))
    }

    fn row(&mut self, t: f64) -> impl FnMut(f64) {
        self.t.push(t);
        let mut columns = self.columns.iter_mut();
        move |value| columns.next().into_iter().for_each(|column| column.push(value))
    }
}

impl Serialize for Run {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("at", &self.at)?;
        map.serialize_entry("t", &self.t)?;
        map.serialize_entry("values", &Columns(&self.names, &self.columns))?;
        self.stopped.iter().try_for_each(|stop| map.serialize_entry("stopped", stop))?;
        map.end()
    }
}

impl Model {
    /// Runs the model through time. The solver is chosen, and changed, as the run needs.
    pub fn simulate(&self) -> Simulate {
        let model = self.clone();
        let tolerance = Tolerance::relative(DEFAULT_RTOL);
        let said = |key: &str| self.directive(key)?.parse().ok();
        Simulate {
            model,
            lists: Vec::new(),
            paired: false,
            until: said("simulate until"),
            every: said("simulate every"),
            tolerance,
            control: Control::new(),
            partial: false,
        }
    }
}

/// Refuses a span or step that is not a positive number, or for a map not a whole one.
pub(crate) fn check_time(
    option: &str,
    value: Option<f64>,
    discrete: bool,
    may_be_zero: bool,
) -> Result<()> {
    let Some(value) = value else { return Ok(()) };
    let shown = brief(value);
    if !(value.is_finite() && (value > 0.0 || (may_be_zero && value == 0.0))) {
        return Err(Error::input(
            message!("simulate-time-not-positive", option, value = shown),
            message!("simulate-time-not-positive-help"),
        ));
    }
    if discrete && value.fract() != 0.0 {
        return Err(Error::input(
            message!("simulate-time-not-whole", option, value = shown),
            message!("simulate-time-not-whole-help"),
        ));
    }
    if discrete && value > limits::MAP_STEPS {
        let limit = format!("{:e}", limits::MAP_STEPS);
        return Err(Error::input(
            message!("simulate-too-many-steps", option, value = shown, limit),
            message!("simulate-too-many-steps-help"),
        ));
    }
    Ok(())
}

pub(crate) fn check_tolerance(Tolerance { relative, absolute }: Tolerance) -> Result<()> {
    if !(FINEST_RTOL..=COARSEST_RTOL).contains(&relative) {
        return Err(Error::input(
            message!("simulate-bad-rtol", value = brief(relative)),
            message!(
                "simulate-bad-rtol-help",
                least = brief(FINEST_RTOL),
                most = brief(COARSEST_RTOL)
            ),
        ));
    }
    if !(absolute >= 0.0 && absolute.is_finite()) {
        return Err(Error::input(
            message!("simulate-bad-atol", value = brief(absolute)),
            message!("simulate-bad-atol-help"),
        ));
    }
    Ok(())
}

impl Simulate {
    /// Makes one run for each of these values of a parameter or initial value.
    pub fn each(mut self, name: &str, values: &[f64]) -> Self {
        self.model = self.model.naming_if_it_can(name);
        self.lists.push((name.into(), values.into()));
        self
    }

    /// Takes the lists together, not in every combination: their first values make one run, their
    /// second values the next. They must be equally long.
    pub fn paired(self) -> Self {
        Self { paired: true, ..self }
    }

    /// When to stop. By default, once the population has settled or swung several times.
    pub fn until(self, until: f64) -> Self {
        Self { until: Some(until), ..self }
    }

    /// The time between outputs. It does not affect the accuracy.
    pub fn every(self, every: f64) -> Self {
        Self { every: Some(every), ..self }
    }

    /// The relative error allowed in each step: 1e-9 by default.
    pub fn rtol(mut self, relative: f64) -> Self {
        self.tolerance.relative = relative;
        self
    }

    /// An absolute error to allow besides: none by default. A variable that is a factor of its own
    /// rate never has one.
    pub fn atol(mut self, absolute: f64) -> Self {
        self.tolerance.absolute = absolute;
        self
    }

    /// Lets another thread cancel the work.
    pub fn control(self, control: &Control) -> Self {
        Self { control: control.clone(), ..self }
    }

    /// Keeps a run that cannot be finished, as far as it got.
    #[doc(hidden)]
    pub fn partial(self) -> Self {
        Self { partial: true, ..self }
    }

    /// Does the work.
    pub fn run(&self) -> Result<Simulation> {
        self.answer().map_err(Error::in_english)
    }

    /// As `run`, with a failure that is yet to be worded.
    #[doc(hidden)]
    pub fn answer(&self) -> Result<Simulation> {
        let settings = self.settings()?;
        let system = |at: &State| {
            let model = at
                .iter()
                .try_fold(self.model.clone(), |model, (name, value)| model.set(name, value))?;
            System::with_free(&model, &[], true)
                .or_else(|error| if self.partial { System::new(&model) } else { Err(error) })
        };
        let systems: Vec<System> = settings.iter().map(system).collect::<Result<_>>()?;
        let times = self.times(&systems)?;
        let runs: Vec<Result<Run>> = systems
            .par_iter()
            .zip(settings)
            .map(|(system, at)| self.follow(system, at, times))
            .collect();
        let runs: Vec<Run> = runs.into_iter().collect::<Result<_>>()?;
        let mut warnings = systems[0].warnings.clone();
        // A map stops before a variable has no value.
        let surely_defined = if systems[0].discrete { systems[0].names.len() } else { 0 };
        let undefined = runs
            .iter()
            .flat_map(|run| run.columns().skip(surely_defined))
            .find(|(_, values)| values.iter().any(|x| x.is_nan()));
        if let Some((name, _)) = undefined {
            warnings.push(Warning::new("undefined", message!("simulate-missing-values", name)));
        }
        Ok(Simulation { format: Format, runs, warnings })
    }

    fn run_count(&self) -> Result<usize> {
        let Some((first, values)) = self.lists.first().filter(|_| self.paired) else {
            let lengths = self.lists.iter().map(|(_, values)| values.len());
            return Ok(lengths.fold(1, usize::saturating_mul));
        };
        let count = values.len();
        match self.lists.iter().find(|(_, other)| other.len() != count) {
            None => Ok(count),
            Some((other, values)) => Err(Error::input(
                message!("simulate-unequal-lists", first, count, other, other_count = values.len()),
                message!("simulate-unequal-lists-help"),
            )),
        }
    }

    fn settings(&self) -> Result<Vec<State>> {
        let count = self.run_count()?;
        if !(1..=limits::RUNS).contains(&count) {
            return Err(Error::input(
                message!("simulate-too-many-runs", count, limit = limits::RUNS),
                message!("simulate-too-many-runs-help"),
            ));
        }
        let row = |run: usize| {
            // How many runs in a row share one value of the list at hand.
            let mut stride = count;
            let value = |(_, values): &(String, Vec<f64>)| {
                stride = if self.paired { 1 } else { stride / values.len() };
                values[run / stride % values.len()]
            };
            self.lists.iter().map(value).collect::<Vec<f64>>()
        };
        let names =
            self.lists.iter().map(|(name, _)| self.model.spelling(name)).collect::<Result<_>>()?;
        Ok((0..count).map(|run| State::new(&names, &row(run))).collect())
    }

    fn times(&self, systems: &[System]) -> Result<OutputTimes> {
        let discrete = systems[0].discrete;
        check_time("until", self.until, discrete, true)?;
        check_time("every", self.every, discrete, false)?;
        check_tolerance(self.tolerance)?;
        let needed = self.until.is_none() || (self.every.is_none() && !discrete);
        let time_scales: Vec<TimeScales> = systems
            .iter()
            .step_by(systems.len().div_ceil(PILOT_RUNS))
            .filter(|_| needed)
            .map(TimeScales::new)
            .collect();
        let until = self.until.unwrap_or_else(|| {
            time_scales.iter().map(|scales| scales.span).fold(self.every.unwrap_or(0.0), f64::max)
        });
        let every = self.every.unwrap_or_else(|| {
            let smooth = time_scales
                .iter()
                .map(|scales| scales.swing / ROWS_PER_SWING)
                .fold(until / FEWEST_ROWS, f64::min);
            if discrete || until == 0.0 { 1.0 } else { round_down(smooth.max(until / MOST_ROWS)) }
        });
        let intervals = (until / every * (1.0 - QUOTIENT_ROUNDING)).ceil();
        let width = 1 + systems[0].names.len() + systems[0].quantities.len();
        let rows = intervals * systems.len() as f64;
        let limit = limits::ROWS.min(limits::VALUES / width);
        if rows > limit as f64 {
            return Err(Error::input(
                message!("simulate-too-many-rows", rows = brief(rows), limit),
                message!("simulate-too-many-rows-help"),
            ));
        }
        Ok(OutputTimes { every, intervals: intervals as usize, until })
    }

    fn follow(&self, system: &System, at: State, times: OutputTimes) -> Result<Run> {
        let names: Arc<[String]> = system
            .names
            .iter()
            .chain(system.quantities.iter().map(|(name, _)| name))
            .cloned()
            .collect();
        let columns = vec![Vec::new(); names.len()];
        let mut run = Run { at, t: Vec::new(), stopped: None, columns, names };
        let halt = if system.discrete {
            self.iterate(system, times, &mut run)
        } else {
            self.integrate(system, &times.all(), &mut run)
        };
        self.control.check()?;
        match halt.err().map(|halt| Stop::new(halt, &system.names)) {
            stopped if self.partial => Ok(Run { stopped, ..run }),
            Some(Stop { reason: StopReason::Undefined, t, variable, .. }) => {
                Err(Error::failed(message!("simulate-undefined", variable, t = brief(t))))
            }
            Some(Stop { reason: StopReason::Unfinished, t, .. }) => {
                let steps = limits::SOLVER_STEPS;
                Err(Error::failed(message!("simulate-unfinished", t = brief(t), steps)))
            }
            stopped => Ok(Run { stopped, ..run }),
        }
    }

    fn iterate(&self, system: &System, times: OutputTimes, run: &mut Run) -> Result<(), Halt> {
        // In a long run, getting the memory for the times takes a third as long as the steps.
        let (halt, mut all) =
            rayon::join(|| self.fill(system, times, &mut run.columns), || times.all());
        all.truncate(run.columns[0].len());
        run.t = all;
        halt
    }

    fn fill(
        &self,
        system: &System,
        times: OutputTimes,
        columns: &mut [Vec<f64>],
    ) -> Result<(), Halt> {
        let map = Map::new(system, false);
        let mut orbit = Orbit::new(&map, &[]);
        let (variables, quantities) = columns.split_at_mut(system.names.len());
        while let Some(t) = times.get(variables[0].len()) {
            while orbit.t < t && self.control.check().is_ok() {
                orbit.step()?;
            }
            variables.iter_mut().zip(orbit.state()).for_each(|(column, &x)| column.push(x));
            if !quantities.is_empty() {
                let values = orbit.quantities();
                quantities.iter_mut().zip(values).for_each(|(column, x)| column.push(x));
            } else if times.every == 1.0 && self.control.check().is_ok() {
                let left = times.intervals + 1 - variables[0].len();
                orbit.record(left.min(STEPS_BETWEEN_CHECKS), variables);
            }
        }
        Ok(())
    }

    fn integrate(&self, system: &System, times: &[f64], run: &mut Run) -> Result<(), Halt> {
        let equations = Equations::new(system, 0);
        let mut flow = Flow::new(&equations, &[], self.tolerance);
        let mut outcome = Ok(());
        for &t in times {
            while flow.t < t && outcome.is_ok() && self.control.check().is_ok() {
                outcome = flow.advance(times[times.len() - 1]);
            }
            if flow.t < t {
                // A collapse is worth a last row, where the population is exactly zero.
                let collapsed = outcome.is_err_and(|halt| halt.reason == StopReason::Negative);
                if collapsed && run.t.last().is_some_and(|&last| last < flow.t) {
                    flow.sample(flow.t, run.row(flow.t));
                }
                return outcome;
            }
            flow.sample(t, run.row(t));
        }
        Ok(())
    }
}
