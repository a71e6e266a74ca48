//! From the data's time to the model's.

use super::{FitOptions, Link, Links};
use verhulst_base::error::{Error, Result, Warning, brief};
use verhulst_model::definition::Kind;
use verhulst_wording::message;

/// Times that differ by this share are one time, but for rounding.
pub(super) const TIME_ROUNDING: f64 = 1e-12;
/// The share of a step by which a time may miss a whole step: dates drift by a few days a year.
const DRIFT: f64 = 0.05;
/// Times that lie closer together than this cannot be whole steps of 1, even with their drift.
const LEAST_UNIT_GAP: f64 = 0.9;

/// Values in order of time, one for each time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Track {
    pub t: Vec<f64>,
    pub values: Vec<f64>,
}

impl Track {
    /// Replicates are averaged.
    fn new(mut points: Vec<(f64, f64)>) -> Self {
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mean = |same: &[(f64, f64)]| {
            (same[0].0, same.iter().map(|point| point.1).sum::<f64>() / same.len() as f64)
        };
        let (t, values) = points.chunk_by(|a, b| a.0 == b.0).map(mean).unzip();
        Self { t, values }
    }

    /// The last place at or before `t`, or else the first.
    pub fn place(&self, t: f64) -> usize {
        self.t.partition_point(|&other| other <= t + TIME_ROUNDING * t.abs()).saturating_sub(1)
    }
}

/// How the data's time becomes the model's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timeline {
    pub origin: f64,
    pub step: f64,
    /// Whether time moves in whole steps.
    pub whole: bool,
}

impl Timeline {
    pub fn new(
        links: &Links,
        kind: Kind,
        options: &FitOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        if kind == Kind::Curve {
            return Ok(Self { origin: options.origin.unwrap_or(0.0), step: 1.0, whole: false });
        }
        let times = |links: &[Link]| {
            links
                .iter()
                .flat_map(|link| link.rows().map(|row| link.time.values[row]))
                .collect::<Vec<f64>>()
        };
        let mut all = [times(&links.observed), times(&links.inputs)].concat();
        all.sort_by(f64::total_cmp);
        all.dedup();
        let first = times(&links.observed).into_iter().fold(f64::INFINITY, f64::min);
        // One step ahead, the run starts from a count. Otherwise earlier inputs, such as catches, act too.
        let origin = options.origin.unwrap_or(if options.one_step {
            first
        } else {
            all.first().copied().unwrap_or(0.0)
        });
        if origin > first {
            return Err(Error::input(
                message!("fit-origin-too-late", origin = brief(origin), first = brief(first)),
                message!("fit-origin-too-late-help"),
            ));
        }
        let step = if kind == Kind::Map { map_step(&all, origin, warnings)? } else { 1.0 };
        Ok(Self { origin, step, whole: kind == Kind::Map })
    }

    pub fn model_time(self, time: f64) -> f64 {
        if self.whole { ((time - self.origin) / self.step).round() } else { time - self.origin }
    }

    pub fn data_time(self, t: f64) -> f64 {
        self.origin + self.step * t
    }

    pub fn track(self, link: &Link) -> Track {
        Track::new(
            link.rows()
                .map(|row| (self.model_time(link.time.values[row]), link.column.values[row]))
                .collect(),
        )
    }
}

/// How long one step of a map is in the data. `times` are distinct and in order.
fn map_step(times: &[f64], origin: f64, warnings: &mut Vec<Warning>) -> Result<f64> {
    let least = times.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min);
    let stray = |step: f64| {
        times.iter().copied().find(|time| {
            let steps = (time - origin) / step;
            (steps - steps.round()).abs() > DRIFT
        })
    };
    if least > LEAST_UNIT_GAP && stray(1.0).is_none() {
        return Ok(1.0);
    }
    let span = times.last().map_or(0.0, |last| last - times[0]);
    let step = span / (span / least).round();
    if let Some(time) = stray(step) {
        return Err(Error::input(
            message!("fit-time-between-steps", time = brief(time)),
            message!("fit-time-between-steps-help"),
        ));
    }
    warnings.push(Warning::new("step", message!("doubt-step-assumed", step = brief(step))));
    Ok(step)
}
