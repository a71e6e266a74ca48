//! What can be asked of a figure: its kind, what it holds, and changes to its look.

use super::{Axis, Label};
use crate::words::listed;
use verhulst::{Error, Measure, Model};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Series,
    Cobweb,
    PhaseLine,
    PerCapita,
    PhasePlane,
    Divergence,
    Eigenvalues,
    Orbit,
    Lyapunov,
    OrbitLyapunov,
    Period,
    Range,
    Final,
    Basins,
    Branches,
    Yield,
    Residuals,
    Curve,
    Sensitivity,
    Conserved,
}

/// Each kind with its name and what it shows.
pub const KINDS: [(Kind, &str, &str); 20] = [
    (Kind::Series, "series", "Values against time"),
    (Kind::Cobweb, "cobweb", "A map, the diagonal and the run's staircase"),
    (Kind::PhaseLine, "phase-line", "The rate of change against the population"),
    (Kind::PerCapita, "per-capita", "Growth per individual against density"),
    (Kind::PhasePlane, "phase-plane", "Orbits, nullclines and equilibria"),
    (Kind::Divergence, "divergence", "Two nearby runs and their distance"),
    (Kind::Eigenvalues, "eigenvalues", "Eigenvalues and the boundary of stability"),
    (Kind::Orbit, "orbit", "The orbit diagram of a sweep"),
    (Kind::Lyapunov, "lyapunov", "The Lyapunov exponent across a sweep"),
    (Kind::OrbitLyapunov, "orbit-lyapunov", "The orbit diagram above its Lyapunov exponent"),
    (Kind::Period, "period", "The period across a sweep"),
    (Kind::Range, "range", "The lowest and highest values across a sweep"),
    (Kind::Final, "final", "The final state across a sweep"),
    (Kind::Basins, "basins", "Where each start of a sweep ends up"),
    (Kind::Branches, "branches", "The branches or curves that bifurcate finds"),
    (Kind::Yield, "yield", "The yield and the stock that harvest finds"),
    (Kind::Residuals, "residuals", "What a fit leaves unexplained"),
    (Kind::Curve, "curve", "Named quantities, or the formulas of --curve, against a variable"),
    (Kind::Sensitivity, "sensitivity", "The state at the times of --after, against the start"),
    (Kind::Conserved, "conserved", "A conserved quantity as a surface over the phase plane"),
];

impl Kind {
    pub fn name(self) -> &'static str {
        KINDS[self as usize].1
    }

    pub fn named(name: &str) -> Option<Self> {
        KINDS.iter().find(|(_, other, _)| *other == name).map(|(kind, ..)| *kind)
    }

    /// What a sweep must record to draw it. Other figures need no sweep.
    pub fn measure(self) -> Option<Measure> {
        Some(match self {
            Self::Orbit | Self::OrbitLyapunov => Measure::Orbit,
            Self::Lyapunov => Measure::Lyapunov,
            Self::Period => Measure::Period,
            Self::Range => Measure::Range,
            Self::Final | Self::Basins => Measure::Final,
            _ => return None,
        })
    }
}

/// What a figure can do without.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Legend,
    Parameters,
    Staircase,
    Nullclines,
    Flow,
    Contours,
}

/// Each part with its name and what it is.
pub const PARTS: [(Part, &str, &str); 6] = [
    (Part::Legend, "legend", "The key above the frame"),
    (Part::Parameters, "parameters", "The line of values below it"),
    (Part::Staircase, "staircase", "The run in a cobweb, which leaves the map's curve"),
    (Part::Nullclines, "nullclines", "The nullclines of a phase plane"),
    (Part::Flow, "flow", "The arrows of a phase line or plane"),
    (Part::Contours, "contours", "The contours of a conserved quantity"),
];

impl Part {
    pub fn named(name: &str) -> Option<Self> {
        PARTS.iter().find(|(_, other, _)| *other == name).map(|(part, ..)| *part)
    }

    /// The role of its layers, where leaving those out is all that it takes.
    pub(super) fn role(self) -> Option<&'static str> {
        match self {
            Self::Nullclines => Some("nullcline"),
            Self::Flow => Some("flow"),
            Self::Contours => Some("contour"),
            Self::Legend | Self::Parameters | Self::Staircase => None,
        }
    }
}

/// Which figure, and the user's changes to it.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// By default, the natural one for the result.
    pub kind: Option<Kind>,
    /// The variables or named quantities to show.
    pub axes: Vec<String>,
    /// The iterate that a cobweb adds.
    pub period: Option<usize>,
    /// Other models for the same figure, each with its own values.
    pub beside: Vec<Model>,
    /// The formulas of the figure `curve`, or the one of `conserved`.
    pub curves: Vec<String>,
    /// The times of the figure `sensitivity`.
    pub after: Vec<f64>,
    /// Whether no end was asked for, so that the runs may last as long as a model beside needs.
    pub end_is_open: bool,
    pub hidden: Vec<Part>,
    pub title: Option<String>,
    pub xlabel: Option<String>,
    pub ylabel: Option<String>,
    pub xlim: Option<(f64, f64)>,
    pub ylim: Option<(f64, f64)>,
    pub log: bool,
}

impl Request {
    /// The horizontal axis, with the user's range.
    pub(super) fn x(&self, label: Label, may_be_log: bool) -> Axis {
        Axis { range: self.xlim, log: self.log && may_be_log, ..Axis::new(label) }
    }

    pub(super) fn y(&self, label: Label, may_be_log: bool) -> Axis {
        Axis { range: self.ylim, log: self.log && may_be_log, ..Axis::new(label) }
    }

    pub(super) fn shows(&self, part: Part) -> bool {
        !self.hidden.contains(&part)
    }

    /// The places in `known` of the names asked for.
    pub(super) fn chosen(&self, known: &[&str]) -> Result<Vec<usize>, Error> {
        let find = |typed: &String| {
            let name = verhulst::internal::spelling(typed.trim());
            let missing = || {
                Error::input(
                    format!("this figure has no `{name}` to show"),
                    format!("choose among {}", listed(known)),
                )
            };
            known.iter().position(|other| *other == name).ok_or_else(missing)
        };
        self.axes.iter().map(find).collect()
    }
}
