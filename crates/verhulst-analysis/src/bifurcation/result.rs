//! What `bifurcate` finds.

use crate::{attractor::AttractorKind, eigenvalue::Eigenvalue, stability::Stability};
use serde::Serialize;
use verhulst_base::{
    error::Warning,
    state::{self, Format, State},
};

/// Branches and thresholds along one range, or curves of thresholds across two.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Diagram {
    pub(super) format: Format,
    /// The lowest and the highest corner of the ranges.
    pub range: [State; 2],
    /// In order along the first range, each once. Across two ranges, the special points of the curves.
    pub bifurcations: Vec<Bifurcation>,
    /// Where a map's period doubles again and again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cascade: Option<Cascade>,
    /// Along one range.
    pub branches: Vec<Branch>,
    /// Along one range: its stretches, each with what is stable there.
    pub regimes: Vec<Regime>,
    /// Across two ranges.
    pub curves: Vec<ThresholdCurve>,
    /// Across two ranges: the number of stable equilibria on an even grid that includes both ends.
    /// There is a row for each value of the first range. `None` is undecided.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stable_equilibria: Vec<Vec<Option<u8>>>,
    /// What to know before relying on the rest.
    pub warnings: Vec<Warning>,
}

/// The ways in which the behaviour can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BifurcationKind {
    /// Two equilibria, or two cycles of a map, meet and vanish.
    Fold,
    /// Two branches cross and swap stability, as when a species can invade.
    Transcritical,
    /// A branch splits in three.
    Pitchfork,
    /// A map's period doubles.
    Flip,
    /// A map starts to circle on a closed curve.
    NeimarkSacker,
    /// A flow starts to cycle.
    Hopf,
    /// Two limit cycles meet and vanish.
    CycleFold,
    /// A limit cycle's period doubles.
    CycleFlip,
    /// A limit cycle gains a second rhythm.
    CycleNeimarkSacker,
    /// Another branch of cycles crosses, as when a species can invade a cycle.
    CycleBranchPoint,
    /// Stability jumps where the state meets a kink or a switch.
    BorderCollision,
    /// An eigenvalue passes through neutral, but the equations are too flat there to name it.
    Degenerate,
    /// Two curves of folds meet, and hysteresis begins.
    Cusp,
    /// A curve of Hopf points ends on a curve of folds.
    BogdanovTakens,
}

/// How a new cycle or pair of branches appears.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Criticality {
    /// Gently: it grows from nothing as the old state turns unstable.
    Supercritical,
    /// Abruptly: it is unstable, and closes in on the old state.
    Subcritical,
}

/// A threshold.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Bifurcation {
    /// What changes.
    pub kind: BifurcationKind,
    /// The parameter's value.
    pub at: State,
    /// The equilibrium, or a point of the cycle.
    pub state: State,
    /// The period of the orbit that changes: 1 for a map's equilibrium.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "state::period")]
    pub period: Option<f64>,
    /// The angular frequency of the swings that begin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequency: Option<f64>,
    /// From the normal form, unless that is degenerate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub criticality: Option<Criticality>,
}

/// Estimated from the last three flips found.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Cascade {
    /// Where the flips pile up and chaos begins.
    pub accumulation: f64,
    /// By how much each gap between flips exceeds the next: Feigenbaum's 4.669…
    pub ratio: f64,
}

/// What a branch is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BranchKind {
    /// Equilibria.
    Equilibrium,
    /// Cycles, each solved for.
    Cycle,
    /// The range of a long run from the model's start, where nothing stable was solved for.
    Simulated,
}

/// Why a branch ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum End {
    /// At the end of the parameter's range.
    Range,
    /// A population reaches zero.
    Zero,
    /// It leaves the region searched.
    Region,
    /// It is a closed loop.
    Closed,
    /// It joins another branch.
    Joins,
    /// The period grows without bound, as the cycle nears a saddle.
    PeriodUnbounded,
    /// The cycle is too unstable to solve for any further.
    TooUnstable,
    /// No further point could be found.
    Stalled,
    /// The work allowed ran out.
    Budget,
}

/// Equilibria or cycles that move continuously with the parameter.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Branch {
    /// What it is made of.
    pub kind: BranchKind,
    /// Why it ends at its first point, and at its last.
    pub ends: [End; 2],
    /// In order along it. Its bifurcations are among them.
    pub points: Vec<BranchPoint>,
}

/// One point of a branch.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BranchPoint {
    /// The parameter's value.
    pub at: State,
    /// The equilibrium, or a point of the cycle.
    pub state: State,
    /// What a small disturbance does.
    pub stability: Stability,
    /// For a cycle these are its multipliers, less the one along a flow.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub eigenvalues: Vec<Eigenvalue>,
    /// A cycle's period.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "state::period")]
    pub period: Option<f64>,
    /// All points of a map's cycle.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub points: Vec<State>,
    /// The lowest value of each variable on a flow's cycle or a simulated run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<State>,
    /// The highest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<State>,
}

impl BranchPoint {
    pub(crate) fn value(&self) -> f64 {
        self.at.values()[0]
    }
}

/// A stretch of the range over which the same things are stable.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Regime {
    /// Where it begins.
    pub from: f64,
    /// Where it ends.
    pub to: f64,
    /// A point of each stable branch that was found, from near the middle.
    pub stable: Vec<BranchPoint>,
    /// Where none was found, or no cycle is left of a period-doubling: what the run from the model's start does in the middle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub simulated: Option<AttractorKind>,
}

/// Where a threshold of equilibria lies, across two ranges.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ThresholdCurve {
    /// Which threshold.
    pub kind: BifurcationKind,
    /// Why it ends at its first point, and at its last.
    pub ends: [End; 2],
    /// In order along it.
    pub points: Vec<Bifurcation>,
}
