//! A sweep in parts, for other machines to do.

use super::{Point, Sweep, SweepResult, point::Measurement, setting};
use crate::attractor::AttractorKind;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use verhulst_base::{
    error::Result,
    parcel::{Divisible, misfit, pack, share, unpack},
    state::State,
};
use verhulst_solve::{Stop, StopReason};

/// The span of the runs goes along, since by default each machine finds it by trial.
type SweepPart = ([f64; 2], Vec<PackedMeasurement>);

/// A [`Measurement`] without its names. Kinds and reasons are places in the lists below.
#[derive(Serialize, Deserialize)]
enum PackedMeasurement {
    Orbit(Box<[Vec<f64>]>),
    Lyapunov(f64),
    Period(usize, Option<f64>),
    Range([Vec<f64>; 2]),
    Final(Vec<f64>),
    Stopped(usize, f64, String),
}

const KINDS: [AttractorKind; 8] = {
    use AttractorKind::*;
    [Equilibrium, Cycle, NeutralCycle, Torus, Chaos, Unbounded, Collapse, Undecided]
};
const REASONS: [StopReason; 4] = {
    use StopReason::*;
    [Negative, Unbounded, Undefined, Unfinished]
};

impl PackedMeasurement {
    fn new(point: &Point) -> Self {
        match &point.measurement {
            Measurement::Orbit(_, values) => Self::Orbit(values.clone()),
            Measurement::Lyapunov(exponent) => Self::Lyapunov(*exponent),
            Measurement::Period(kind, period) => Self::Period(*kind as usize, *period),
            Measurement::Range(ends) => Self::Range(ends.each_ref().map(|end| end.values().into())),
            Measurement::Final(state) => Self::Final(state.values().into()),
            Measurement::Stopped(stop) => {
                Self::Stopped(stop.reason as usize, stop.t, stop.variable.clone())
            }
        }
    }

    fn measurement(self, names: &Arc<[String]>) -> Option<Measurement> {
        let state =
            |values: &[f64]| (values.len() == names.len()).then(|| State::new(names, values));
        Some(match self {
            Self::Orbit(values) if values.len() < names.len() => return None,
            Self::Orbit(values) => Measurement::Orbit(names.clone(), values),
            Self::Lyapunov(exponent) => Measurement::Lyapunov(exponent),
            Self::Period(kind, period) => Measurement::Period(*KINDS.get(kind)?, period),
            Self::Range([low, high]) => Measurement::Range([state(&low)?, state(&high)?].into()),
            Self::Final(values) => Measurement::Final(state(&values)?),
            Self::Stopped(reason, t, variable) => {
                Measurement::Stopped(Stop::of(*REASONS.get(reason)?, t, variable).into())
            }
        })
    }
}

fn parcel(span: [f64; 2], points: &[Point]) -> Result<Vec<u8>> {
    pack::<SweepPart>(&(span, points.iter().map(PackedMeasurement::new).collect()))
}

#[doc(hidden)]
impl Divisible for Sweep {
    type Whole = SweepResult;

    fn jobs(&self) -> Result<usize> {
        Ok(self.job()?.indices.len())
    }

    fn part(&self, index: usize, count: usize) -> Result<Vec<u8>> {
        let mut job = self.job()?;
        let first = job.indices.start;
        let own = share(job.indices.len(), index, count);
        job.indices = first + own.start..first + own.end;
        parcel([job.plan.transient, job.plan.until], &job.run()?)
    }

    fn join(&self, parts: &[&[u8]]) -> Result<SweepResult> {
        let job = self.job()?;
        let mut points = Vec::with_capacity(job.indices.len());
        let ranges = job.names();
        for part in parts {
            self.control.check()?;
            let (span, measurements): SweepPart = unpack(part)?;
            if span != [job.plan.transient, job.plan.until] {
                return Err(misfit());
            }
            for packed in measurements {
                let at = State::new(&ranges, &setting(&job.axes, job.indices.start + points.len()));
                let measurement = packed.measurement(&job.system.names).ok_or_else(misfit)?;
                points.push(Point { at, measurement });
            }
        }
        if points.len() == job.indices.len() { Ok(self.result(job, points)) } else { Err(misfit()) }
    }

    fn as_part(whole: &SweepResult) -> Result<Vec<u8>> {
        parcel([whole.transient, whole.until], &whole.points)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kinds_and_reasons_are_listed_in_their_own_order() {
        assert!(KINDS.iter().enumerate().all(|(place, kind)| *kind as usize == place));
        assert!(REASONS.iter().enumerate().all(|(place, reason)| *reason as usize == place));
    }
}
