//! What can be asked of a figure: its kind, what it holds, and changes to its look.

use super::{Label, PlotAxis};
use crate::words::listed;
use verhulst::{Error, Measure, Model};
use verhulst_wording::{Message, message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FigureKind {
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

impl FigureKind {
    pub const ALL: [Self; 20] = [
        Self::Series,
        Self::Cobweb,
        Self::PhaseLine,
        Self::PerCapita,
        Self::PhasePlane,
        Self::Divergence,
        Self::Eigenvalues,
        Self::Orbit,
        Self::Lyapunov,
        Self::OrbitLyapunov,
        Self::Period,
        Self::Range,
        Self::Final,
        Self::Basins,
        Self::Branches,
        Self::Yield,
        Self::Residuals,
        Self::Curve,
        Self::Sensitivity,
        Self::Conserved,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Series => "series",
            Self::Cobweb => "cobweb",
            Self::PhaseLine => "phase-line",
            Self::PerCapita => "per-capita",
            Self::PhasePlane => "phase-plane",
            Self::Divergence => "divergence",
            Self::Eigenvalues => "eigenvalues",
            Self::Orbit => "orbit",
            Self::Lyapunov => "lyapunov",
            Self::OrbitLyapunov => "orbit-lyapunov",
            Self::Period => "period",
            Self::Range => "range",
            Self::Final => "final",
            Self::Basins => "basins",
            Self::Branches => "branches",
            Self::Yield => "yield",
            Self::Residuals => "residuals",
            Self::Curve => "curve",
            Self::Sensitivity => "sensitivity",
            Self::Conserved => "conserved",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    /// What it shows.
    pub fn description(self) -> Message {
        match self {
            Self::Series => message!("figure-kind-series"),
            Self::Cobweb => message!("figure-kind-cobweb"),
            Self::PhaseLine => message!("figure-kind-phase-line"),
            Self::PerCapita => message!("figure-kind-per-capita"),
            Self::PhasePlane => message!("figure-kind-phase-plane"),
            Self::Divergence => message!("figure-kind-divergence"),
            Self::Eigenvalues => message!("figure-kind-eigenvalues"),
            Self::Orbit => message!("figure-kind-orbit"),
            Self::Lyapunov => message!("figure-kind-lyapunov"),
            Self::OrbitLyapunov => message!("figure-kind-orbit-lyapunov"),
            Self::Period => message!("figure-kind-period"),
            Self::Range => message!("figure-kind-range"),
            Self::Final => message!("figure-kind-final"),
            Self::Basins => message!("figure-kind-basins"),
            Self::Branches => message!("figure-kind-branches"),
            Self::Yield => message!("figure-kind-yield"),
            Self::Residuals => message!("figure-kind-residuals"),
            Self::Curve => message!("figure-kind-curve"),
            Self::Sensitivity => message!("figure-kind-sensitivity"),
            Self::Conserved => message!("figure-kind-conserved"),
        }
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

impl Part {
    pub const ALL: [Self; 6] = [
        Self::Legend,
        Self::Parameters,
        Self::Staircase,
        Self::Nullclines,
        Self::Flow,
        Self::Contours,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Legend => "legend",
            Self::Parameters => "parameters",
            Self::Staircase => "staircase",
            Self::Nullclines => "nullclines",
            Self::Flow => "flow",
            Self::Contours => "contours",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|part| part.name() == name)
    }

    /// What it is.
    pub fn description(self) -> Message {
        match self {
            Self::Legend => message!("figure-part-legend"),
            Self::Parameters => message!("figure-part-parameters"),
            Self::Staircase => message!("figure-part-staircase"),
            Self::Nullclines => message!("figure-part-nullclines"),
            Self::Flow => message!("figure-part-flow"),
            Self::Contours => message!("figure-part-contours"),
        }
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
pub struct FigureOptions {
    /// By default, the natural one for the result.
    pub kind: Option<FigureKind>,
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

impl FigureOptions {
    /// The horizontal axis, with the user's range.
    pub(super) fn x(&self, label: Label, may_be_log: bool) -> PlotAxis {
        PlotAxis { range: self.xlim, log: self.log && may_be_log, ..PlotAxis::new(label) }
    }

    pub(super) fn y(&self, label: Label, may_be_log: bool) -> PlotAxis {
        PlotAxis { range: self.ylim, log: self.log && may_be_log, ..PlotAxis::new(label) }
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
                    message!("figure-unknown-name", name),
                    message!("figure-choices-help", choices = listed(known)),
                )
            };
            known.iter().position(|other| *other == name).ok_or_else(missing)
        };
        self.axes.iter().map(find).collect()
    }
}
