//! From a sweep's options to its job: the defaults, and the checks against the limits.

use super::{Axis, Measure, Sweep, runner::SweepJob};
use crate::{
    Model,
    simulate::{check_time, check_tolerance},
    timescale::{TimeScales, round_up},
};
use std::ops::Range;
use verhulst_base::{
    error::{Error, Result, brief},
    limits,
    parcel::share,
};
use verhulst_model::{
    Slot, check_range,
    system::{Free, System},
};
use verhulst_solve::{Tolerance, record::Plan};
use verhulst_wording::message;

/// In all shards together. Neighbouring values of a range would hardly differ beyond it.
const SHARDED_POINTS: usize =
    if usize::BITS > 32 { 1_000_000_000_000_u64 as usize } else { usize::MAX / 2 };

impl Sweep {
    pub(super) fn job(&self) -> Result<SweepJob<'_>> {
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
                message!("sweep-range-count"),
                message!("sweep-range-count-help"),
            ));
        }
        let system = System::with_free(&model, &free, false)?;
        let starts = free.iter().all(|free| matches!(free.slot, Slot::Start(_)));
        let measure = self.measure.unwrap_or(match free.len() {
            _ if starts => Measure::Final,
            1 => Measure::Orbit,
            _ => Measure::Period,
        });
        let axes = self.axes(&model, &system, measure)?;
        let indices = self.indices(&axes)?;
        let plan = self.plan(&model, &system, &axes, indices.len(), measure)?;
        let tolerance = Tolerance::relative(self.rtol);
        check_tolerance(tolerance)?;
        let steps = self.steps;
        let control = &self.control;
        Ok(SweepJob {
            model,
            system,
            free,
            axes,
            indices,
            measure,
            plan,
            tolerance,
            steps,
            control,
        })
    }

    /// The points to do. The limits are on these, so shards can add up to more.
    fn indices(&self, axes: &[Axis]) -> Result<Range<usize>> {
        let within = |points: f64, most: usize| match points <= most as f64 {
            true => Ok(points as usize),
            false => Err(Error::input(
                message!("sweep-too-many-points", points = brief(points), limit = most),
                message!("sweep-too-many-points-help"),
            )),
        };
        let total: f64 = axes.iter().map(|axis| axis.points as f64).product();
        let Some([index, count]) = self.shard else {
            return Ok(0..within(total, limits::SWEEP_POINTS)?);
        };
        let total = within(total, SHARDED_POINTS)?;
        if !(1..=count).contains(&index) {
            return Err(Error::input(
                message!("sweep-no-such-shard", index, count),
                message!("sweep-no-such-shard-help"),
            ));
        }
        if count > total {
            return Err(Error::input(
                message!("sweep-too-many-shards", points = total, count),
                message!("sweep-too-many-shards-help"),
            ));
        }
        within(total.div_ceil(count) as f64, limits::SWEEP_POINTS)?;
        Ok(share(total, index - 1, count))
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
            return Err(Error::input(
                message!("sweep-too-few-points"),
                message!("sweep-too-few-points-help"),
            ));
        }
        Ok(axes)
    }

    /// The end of the transient, and the end of the run.
    fn times(
        &self,
        model: &Model,
        discrete: bool,
        axes: &[Axis],
        measure: Measure,
    ) -> Result<(f64, f64)> {
        check_time("until", self.until, discrete, false)?;
        check_time("transient", self.transient, discrete, true)?;
        let length = || default_length(model, discrete, axes, measure);
        let (transient, until) = match (self.transient, self.until) {
            (Some(transient), Some(until)) => (transient, until),
            (None, Some(until)) if discrete => ((until / 2.0).floor(), until),
            (None, Some(until)) => (until / 2.0, until),
            (Some(transient), None) => (transient, transient + length()?),
            (None, None) => {
                let length = length()?;
                let transient = if discrete { 1000.0 } else { length };
                (transient, transient + length)
            }
        };
        if transient >= until {
            return Err(Error::input(
                message!(
                    "sweep-transient-too-long",
                    transient = brief(transient),
                    until = brief(until)
                ),
                message!("sweep-transient-too-long-help"),
            ));
        }
        Ok((transient, until))
    }

    fn plan(
        &self,
        model: &Model,
        system: &System,
        axes: &[Axis],
        points: usize,
        measure: Measure,
    ) -> Result<Plan> {
        let (transient, until) = self.times(model, system.discrete, axes, measure)?;
        let keep = match measure {
            Measure::Orbit => 400,
            Measure::Period if system.discrete => 512,
            Measure::Period => 400,
            _ => 0,
        };
        let kept = if system.discrete {
            (until - transient + 1.0).min(keep as f64) as usize
        } else {
            keep
        };
        let each = system.names.len() * if measure == Measure::Orbit { kept } else { 2 };
        if points.saturating_mul(each) > limits::VALUES {
            return Err(Error::input(
                message!("sweep-too-many-numbers", limit = limits::VALUES),
                message!("sweep-too-many-numbers-help"),
            ));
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

/// How long to measure each run for, after its transient.
fn default_length(model: &Model, discrete: bool, axes: &[Axis], measure: Measure) -> Result<f64> {
    Ok(match (discrete, measure) {
        (true, Measure::Lyapunov) if axes.len() == 1 => 10_000.0,
        (true, _) => 1000.0,
        (false, Measure::Lyapunov) => round_up(20.0 * typical_span(model, axes)?),
        (false, Measure::Period) if axes.len() == 1 => round_up(12.0 * typical_span(model, axes)?),
        (false, _) => round_up(5.0 * typical_span(model, axes)?),
    })
}

/// The span that shows the model's behaviour: the second longest of five across the ranges.
fn typical_span(model: &Model, axes: &[Axis]) -> Result<f64> {
    let mut spans = Vec::new();
    for share in [0.1, 0.3, 0.5, 0.7, 0.9] {
        let place = |model: Model, axis: &Axis| {
            model.set(&axis.name, axis.value((share * axis.points as f64) as usize))
        };
        let model = axes.iter().try_fold(model.clone(), place)?;
        spans.push(TimeScales::new(&System::new(&model)?).span);
    }
    spans.sort_by(f64::total_cmp);
    Ok(spans[3])
}
