//! The options of `sweep`, and its request to the library.

use super::with;
use crate::{
    Workload,
    options::{NamedOption, Points, Shard, conflict, option},
    subject::Prepared,
};
use verhulst::{Control, Error, Measure, Sweep};
use verhulst_present::figure::FigureKind;
use verhulst_wording::message;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sweeping {
    pub points: Option<Points>,
    pub measure: Option<Measure>,
    pub transient: Option<f64>,
    pub until: Option<f64>,
    pub rtol: Option<f64>,
    pub shard: Option<Shard>,
}

impl Sweeping {
    pub(super) fn options(&mut self) -> Vec<NamedOption<'_>> {
        vec![
            option("points", "N|NxM", &mut self.points, message!("help-points")),
            option("measure", "MEASURE", &mut self.measure, message!("help-measure")),
            option("transient", "TIME", &mut self.transient, message!("help-transient")),
            option("until", "TIME", &mut self.until, message!("help-sweep-until")),
            option("rtol", "RTOL", &mut self.rtol, message!("help-sweep-rtol")),
            option("shard", "I/N", &mut self.shard, message!("help-shard")),
        ]
    }

    pub(crate) fn workload(&self, subject: &Prepared) -> Workload {
        let points = self.points.map_or(0.0, |Points { first, second }| {
            let across = if subject.ranges.len() > 1 { second.unwrap_or(first) } else { 1 };
            first as f64 * across as f64
        });
        Workload { points, ..Workload::default() }
    }

    /// A figure that is asked for chooses the measure, if nothing else does.
    pub(crate) fn request(
        &self,
        subject: &Prepared,
        figure: Option<FigureKind>,
        control: &Control,
    ) -> Result<Sweep, Error> {
        if self.shard.is_some() && figure.is_some() {
            return Err(conflict("shard", "figure"));
        }
        let (along, others) = subject.ranges_for("sweep")?;
        let mut sweep = subject.model.sweep(&along.name, along.low, along.high).control(control);
        for other in others {
            sweep = sweep.across(&other.name, other.low, other.high);
        }
        if let Some(Points { first, second }) = self.points {
            if second.is_some() && others.is_empty() {
                return Err(Error::input(
                    message!("question-two-counts"),
                    message!("question-two-counts-help", count = first),
                ));
            }
            sweep = sweep.grid(first, second.unwrap_or(first));
        }
        sweep = with(sweep, self.measure.or_else(|| figure?.measure()), Sweep::measure);
        sweep = with(sweep, self.transient, Sweep::transient);
        sweep = with(sweep, self.until, Sweep::until);
        sweep = with(sweep, self.rtol, Sweep::rtol);
        Ok(with(sweep, self.shard, |sweep, shard| sweep.shard(shard.index, shard.count)))
    }
}
