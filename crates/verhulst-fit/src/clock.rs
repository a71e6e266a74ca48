//! From the data's time to the model's.

use crate::{
    Options,
    columns::{Link, Links},
};
use verhulst_base::error::{Error, Result, Warning, brief};
use verhulst_model::definition::Kind;
use verhulst_wording::message;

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
        self.t.partition_point(|&other| other <= t + 1e-12 * t.abs()).saturating_sub(1)
    }
}

/// How the data's time becomes the model's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    pub origin: f64,
    pub step: f64,
    /// Whether time moves in whole steps.
    pub whole: bool,
}

impl Clock {
    pub fn new(
        links: &Links,
        kind: Kind,
        options: &Options,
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
        let least = all.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min);
        // Dates that drift by a few days from year to year still count as whole steps.
        let stray = |step: f64| {
            all.iter().copied().find(|time| {
                ((time - origin) / step - ((time - origin) / step).round()).abs() > 0.05
            })
        };
        let span = all.last().map_or(0.0, |last| last - all[0]);
        let even = span / (span / least).round();
        let step = match kind {
            Kind::Map if least > 0.9 && stray(1.0).is_none() => 1.0,
            Kind::Map => match stray(even) {
                None => {
                    warnings.push(Warning::new(
                        "step",
                        message!("doubt-step-assumed", step = brief(even)),
                    ));
                    even
                }
                Some(time) => {
                    return Err(Error::input(
                        message!("fit-time-between-steps", time = brief(time)),
                        message!("fit-time-between-steps-help"),
                    ));
                }
            },
            _ => 1.0,
        };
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
