//! One run of a sweep.

use crate::attractor::AttractorKind;
use serde::{Serialize, Serializer, ser::SerializeMap};
use std::sync::Arc;
use verhulst_base::state::{Columns, JsonNumber, Period, State};
use verhulst_solve::Stop;

/// One run of a sweep. It has the measure that was asked for, unless it stopped early.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// Its place in the ranges.
    pub at: State,
    pub(super) measurement: Measurement,
}

#[derive(Clone, Debug)]
pub(super) enum Measurement {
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
        let Measurement::Orbit(names, values) = &self.measurement else { return None };
        names.iter().position(|name| name == variable).map(|index| &values[index][..])
    }

    /// The largest Lyapunov exponent, averaged over the run after its transient.
    pub fn lyapunov(&self) -> Option<f64> {
        if let Measurement::Lyapunov(exponent) = self.measurement { Some(exponent) } else { None }
    }

    /// The period. At rest it is 1 for a map and 0 for a flow; a run that does not repeat has none.
    pub fn period(&self) -> Option<f64> {
        if let Measurement::Period(_, period) = self.measurement { period } else { None }
    }

    /// With the period: whether the run rests, repeats, looks chaotic or is undecided. Any
    /// repeating run counts as a cycle here.
    pub fn kind(&self) -> Option<AttractorKind> {
        if let Measurement::Period(kind, _) = self.measurement { Some(kind) } else { None }
    }

    /// The lowest and the highest value of each variable.
    pub fn range(&self) -> Option<(&State, &State)> {
        if let Measurement::Range(corners) = &self.measurement {
            Some((&corners[0], &corners[1]))
        } else {
            None
        }
    }

    /// The state at the end.
    pub fn final_state(&self) -> Option<&State> {
        if let Measurement::Final(state) = &self.measurement { Some(state) } else { None }
    }

    /// Where the run ended early.
    pub fn stopped(&self) -> Option<&Stop> {
        if let Measurement::Stopped(stop) = &self.measurement { Some(stop) } else { None }
    }
}

impl Serialize for Point {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("at", &self.at)?;
        match &self.measurement {
            Measurement::Orbit(names, values) => {
                map.serialize_entry("orbit", &Columns(names, values))?
            }
            Measurement::Lyapunov(exponent) => {
                map.serialize_entry("lyapunov", &JsonNumber(*exponent))?
            }
            Measurement::Period(kind, period) => {
                map.serialize_entry("period", &period.map(Period))?;
                map.serialize_entry("kind", kind)?;
            }
            Measurement::Range(corners) => {
                map.serialize_entry("min", &corners[0])?;
                map.serialize_entry("max", &corners[1])?;
            }
            Measurement::Final(state) => map.serialize_entry("final", state)?,
            Measurement::Stopped(stop) => map.serialize_entry("stopped", stop)?,
        }
        map.end()
    }
}
