//! A sweep in parts, for other machines to do.

use super::{Point, Sweep, SweepResult, point::Outcome, setting};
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
type Part = ([f64; 2], Vec<Packed>);

/// An [`Outcome`] without its names. Kinds and reasons are places in the lists below.
#[derive(Serialize, Deserialize)]
enum Packed {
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

impl Packed {
    fn new(point: &Point) -> Self {
        match &point.outcome {
            Outcome::Orbit(_, values) => Self::Orbit(values.clone()),
            Outcome::Lyapunov(exponent) => Self::Lyapunov(*exponent),
            Outcome::Period(kind, period) => Self::Period(*kind as usize, *period),
            Outcome::Range(ends) => Self::Range(ends.each_ref().map(|end| end.values().into())),
            Outcome::Final(state) => Self::Final(state.values().into()),
            Outcome::Stopped(stop) => {
                Self::Stopped(stop.reason as usize, stop.t, stop.variable.clone())
            }
        }
    }

    fn outcome(self, names: &Arc<[String]>) -> Option<Outcome> {
        let state =
            |values: &[f64]| (values.len() == names.len()).then(|| State::new(names, values));
        Some(match self {
            Self::Orbit(values) if values.len() < names.len() => return None,
            Self::Orbit(values) => Outcome::Orbit(names.clone(), values),
            Self::Lyapunov(exponent) => Outcome::Lyapunov(exponent),
            Self::Period(kind, period) => Outcome::Period(*KINDS.get(kind)?, period),
            Self::Range([low, high]) => Outcome::Range([state(&low)?, state(&high)?].into()),
            Self::Final(values) => Outcome::Final(state(&values)?),
            Self::Stopped(reason, t, variable) => {
                Outcome::Stopped(Stop::of(*REASONS.get(reason)?, t, variable).into())
            }
        })
    }
}

fn parcel(span: [f64; 2], points: &[Point]) -> Result<Vec<u8>> {
    pack::<Part>(&(span, points.iter().map(Packed::new).collect()))
}

impl Divisible for Sweep {
    type Whole = SweepResult;

    fn jobs(&self) -> Result<usize> {
        Ok(self.job()?.indices.len())
    }

    fn part(&self, index: usize, count: usize) -> Result<Vec<u8>> {
        let mut job = self.job()?;
        let (first, own) = (job.indices.start, share(job.indices.len(), index, count));
        job.indices = first + own.start..first + own.end;
        parcel([job.plan.transient, job.plan.until], &job.run()?)
    }

    fn join(&self, parts: &[&[u8]]) -> Result<SweepResult> {
        let job = self.job()?;
        let (mut points, ranges) = (Vec::with_capacity(job.indices.len()), job.names());
        for part in parts {
            self.control.check()?;
            let (span, outcomes): Part = unpack(part)?;
            if span != [job.plan.transient, job.plan.until] {
                return Err(misfit());
            }
            for packed in outcomes {
                let at = State::new(&ranges, &setting(&job.axes, job.indices.start + points.len()));
                let outcome = packed.outcome(&job.system.names).ok_or_else(misfit)?;
                points.push(Point { at, outcome });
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
