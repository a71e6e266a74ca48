//! One run of a sweep.

use crate::attractor::AttractorKind;
use serde::{Serialize, Serializer, ser::SerializeMap};
use std::sync::Arc;
use verhulst_base::state::{Columns, Number, Period, State};
use verhulst_solve::Stop;

/// One run of a sweep. It has the measure that was asked for, unless it stopped early.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// Its place in the ranges.
    pub at: State,
    pub(super) outcome: Outcome,
}

#[derive(Clone, Debug)]
pub(super) enum Outcome {
    Orbit(Arc<[String]>, Box<[Vec<f64>]>),
    Lyapunov(f64),
    Period(AttractorKind, Option<f64>),
    Range(Box<[State; 2]>),
    Final(State),
    Stopped(Box<Stop>),
}

impl Point {
    /// The distinct values that a variable visits, or for a flow its peaks and troughs, in rising order.
    pub fn orbit(&self, variable: &str) -> Option<&[f64]> {
        let Outcome::Orbit(names, values) = &self.outcome else { return None };
        names.iter().position(|name| name == variable).map(|index| &values[index][..])
    }

    /// The largest Lyapunov exponent, averaged over the run after its transient.
    pub fn lyapunov(&self) -> Option<f64> {
        if let Outcome::Lyapunov(exponent) = self.outcome { Some(exponent) } else { None }
    }

    /// The period. At rest it is 1 for a map and 0 for a flow; a run that does not repeat has none.
    pub fn period(&self) -> Option<f64> {
        if let Outcome::Period(_, period) = self.outcome { period } else { None }
    }

    /// With the period: whether the run rests, repeats, looks chaotic or is undecided. Any
    /// repeating run counts as a cycle here.
    pub fn kind(&self) -> Option<AttractorKind> {
        if let Outcome::Period(kind, _) = self.outcome { Some(kind) } else { None }
    }

    /// The lowest and the highest value of each variable.
    pub fn range(&self) -> Option<(&State, &State)> {
        if let Outcome::Range(corners) = &self.outcome {
            Some((&corners[0], &corners[1]))
        } else {
            None
        }
    }

    /// The state at the end.
    pub fn final_state(&self) -> Option<&State> {
        if let Outcome::Final(state) = &self.outcome { Some(state) } else { None }
    }

    /// Where the run ended early.
    pub fn stopped(&self) -> Option<&Stop> {
        if let Outcome::Stopped(stop) = &self.outcome { Some(stop) } else { None }
    }
}

impl Serialize for Point {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("at", &self.at)?;
        match &self.outcome {
            Outcome::Orbit(names, values) => {
                map.serialize_entry("orbit", &Columns(names, values))?
            }
            Outcome::Lyapunov(exponent) => map.serialize_entry("lyapunov", &Number(*exponent))?,
            Outcome::Period(kind, period) => {
                map.serialize_entry("period", &period.map(Period))?;
                map.serialize_entry("kind", kind)?;
            }
            Outcome::Range(corners) => {
                map.serialize_entry("min", &corners[0])?;
                map.serialize_entry("max", &corners[1])?;
            }
            Outcome::Final(state) => map.serialize_entry("final", state)?,
            Outcome::Stopped(stop) => map.serialize_entry("stopped", stop)?,
        }
        map.end()
    }
}
