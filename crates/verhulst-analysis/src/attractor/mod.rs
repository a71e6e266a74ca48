//! What one run does in the long run.
//!
//! A threshold on a sampled series is fooled by slow convergence, by a slow passage past a saddle
//! and by rounding. So a suspected equilibrium or cycle is solved for and judged by its
//! multipliers, and the run must be seen to close in on it at the rate that they predict.

pub(crate) mod evidence;
mod flow;
mod map;
pub(crate) mod map_cycle;
pub(crate) mod periodicity;
mod shooting;

use crate::{equilibria::Classifier, roots::Roots};
use serde::Serialize;
use verhulst_base::{
    control::Control,
    error::{Result, Warning},
    state::{self, State},
};
use verhulst_model::system::System;
use verhulst_solve::{Halt, Stop, StopReason};
use verhulst_wording::message;

/// The kinds of long-run behaviour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AttractorKind {
    /// It comes to rest.
    Equilibrium,
    /// It repeats, and returns to the same cycle after a disturbance.
    Cycle,
    /// It repeats, but a disturbance moves it to another cycle for good.
    NeutralCycle,
    /// It mixes two rhythms and never quite repeats.
    Torus,
    /// Nearby runs part at an exponential rate.
    Chaos,
    /// It grows without bound.
    Unbounded,
    /// A population goes below zero.
    Collapse,
    /// The evidence settles none of these.
    Undecided,
}

/// Where a run ends up. This is a numerical estimate, never a proof.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Attractor {
    /// What kind of behaviour it is.
    pub kind: AttractorKind,
    /// The equilibrium, or the points of a map's cycle in the order visited.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub points: Vec<State>,
    /// The time that one round of a cycle takes.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "state::period")]
    pub period: Option<f64>,
    /// The lowest value of each variable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<State>,
    /// The highest value of each variable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<State>,
    /// The largest Lyapunov exponent, per unit of time.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "state::optional")]
    pub lyapunov: Option<f64>,
    /// Its standard error, where it is an average along the run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lyapunov_se: Option<f64>,
    /// Where the run ended, if it did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stop>,
    #[serde(skip)]
    on_cycle_by: f64,
    #[serde(skip)]
    state_on_cycle: Option<Vec<f64>>,
}

impl Attractor {
    fn new(kind: AttractorKind) -> Self {
        Self {
            kind,
            points: Vec::new(),
            period: None,
            min: None,
            max: None,
            lyapunov: None,
            lyapunov_se: None,
            stopped: None,
            on_cycle_by: 0.0,
            state_on_cycle: None,
        }
    }

    /// For drawing a flow's cycle: a time by which the run is on it, and a state on it if one state fixes it.
    #[doc(hidden)]
    pub fn on_cycle(&self) -> (f64, Option<&[f64]>) {
        (self.on_cycle_by, self.state_on_cycle.as_deref())
    }

    fn at_rest(system: &System, point: &[f64], lyapunov: f64) -> Self {
        let points = vec![State::new(&system.names, point)];
        Self { points, lyapunov: Some(lyapunov), ..Self::new(AttractorKind::Equilibrium) }
    }

    fn ranging(kind: AttractorKind, system: &System, min: &[f64], max: &[f64]) -> Self {
        let [min, max] = [min, max].map(|corner| Some(State::new(&system.names, corner)));
        Self { min, max, ..Self::new(kind) }
    }

    fn halted(system: &System, halt: Halt) -> Self {
        let kind = match halt.reason {
            StopReason::Negative => AttractorKind::Collapse,
            StopReason::Unbounded => AttractorKind::Unbounded,
            _ => AttractorKind::Undecided,
        };
        Self { stopped: Some(Stop::new(halt, &system.names)), ..Self::new(kind) }
    }
}

/// What the searches for maps and for flows both draw on.
struct AttractorSearch<'a, 'b> {
    system: &'a System,
    roots: &'a Roots,
    classifier: &'a mut Classifier<'b>,
    warnings: &'a mut Vec<Warning>,
    /// The share of the usual work that may be spent.
    effort: f64,
    control: &'a Control,
}

pub(crate) fn find(
    system: &System,
    roots: &Roots,
    classifier: &mut Classifier,
    warnings: &mut Vec<Warning>,
    effort: f64,
    control: &Control,
) -> Result<Attractor> {
    let mut search = AttractorSearch { system, roots, classifier, warnings, effort, control };
    let attractor = if system.discrete { search.follow_map() } else { search.follow_flow() };
    control.check().map(|()| attractor)
}

impl AttractorSearch<'_, '_> {
    fn warn_unstable(&mut self) {
        let message = message!("analyze-unstable-attractor");
        self.warnings.push(Warning::new("unstable-attractor", message));
    }
}
