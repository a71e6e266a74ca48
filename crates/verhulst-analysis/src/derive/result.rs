//! What `derive` finds. Formulas are text in the model language, with explicit `*` and `^`.

use serde::Serialize;
use verhulst_base::{
    error::Warning,
    state::{Format, Named},
};

/// The pencil-and-paper results. Each has been checked against the model at random values.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Derivation {
    pub(super) format: Format,
    /// The parameters that are symbols, and whether each is taken as positive.
    pub symbols: Named<bool>,
    /// The functions that have no definition, as `f` in `dn/dt = f(n)`. `f'` is the slope of `f`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub functions: Vec<String>,
    /// Those with a closed form.
    pub equilibria: Vec<ClosedForm>,
    /// The others.
    pub implicit: Vec<Implicit>,
    /// For two variables: the equations of the curves on which each is at rest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nullclines: Option<Named<Vec<String>>>,
    /// Row by row. With delays, it is for a disturbance that lasts.
    pub jacobian: Vec<Vec<String>>,
    /// Whether the model looks back in time.
    #[doc(hidden)]
    #[serde(skip)]
    pub remembers: bool,
    /// The orbit of period 2 of a quadratic map.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub two_cycle: Option<TwoCycle>,
    /// The variable at time `t`, from its initial value such as `N_0`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solution: Option<Named>,
    /// The same, with the model's own initial value put in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solution_from_start: Option<Named>,
    /// When the solution reaches the level that was asked for, or else any level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_to_reach: Option<TimeToReach>,
    /// For a linear model of one variable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub growth: Option<GrowthFormulas>,
    /// Quantities that never change along a run.
    pub conserved: Vec<String>,
    /// The model with the fewest parameters.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scaled: Option<Scaled>,
    /// The largest yield at equilibrium.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best_yield: Option<BestYield>,
    /// The working, line by line.
    pub steps: Vec<Step>,
    /// What was not found, and why.
    pub warnings: Vec<Warning>,
}

/// An equilibrium in closed form.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ClosedForm {
    /// Where it lies.
    pub state: Named,
    /// The same, where long entries are shorter in terms of the other variables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub short_state: Option<Named>,
    /// Where it is real and no population is negative.
    pub exists: String,
    /// Where it is stable, given that it exists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stable: Option<String>,
    /// The same, where it is shorter in terms of the equilibrium's own values.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub short_stable: Option<String>,
    /// Whether a conserved quantity shows closed orbits round it, wherever it exists.
    pub center: bool,
    /// What small disturbances do there.
    #[serde(flatten)]
    pub linearised: Option<Linearised>,
    /// The same, where it is shorter in terms of the equilibrium's own values.
    #[doc(hidden)]
    #[serde(skip)]
    pub short_linearised: Option<Linearised>,
}

/// The equations near an equilibrium.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Linearised {
    /// The community matrix, row by row. A map's earlier values count as further variables. With
    /// delays, it is for a disturbance that lasts.
    pub jacobian: Vec<Vec<String>>,
    /// For two variables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<String>,
    /// For two variables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub determinant: Option<String>,
    /// All of them, unless more than two variables act on one another or there is a delay.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub eigenvalues: Vec<EigenvalueFormula>,
    /// Where a disturbance of some variable keeps changing sides, given that the equilibrium exists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub oscillatory: Option<String>,
    /// Of small swings, where there are any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<String>,
    /// Whether one disturbance grows and another dies out, wherever it exists.
    pub saddle: bool,
    /// The eigenvalues as they are written on a blackboard.
    #[doc(hidden)]
    #[serde(skip)]
    pub modes: Vec<Mode>,
}

/// An eigenvalue in closed form.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct EigenvalueFormula {
    /// The real part.
    pub re: String,
    /// The imaginary part.
    pub im: String,
}

/// One eigenvalue, or `middle ± gap`. Where the gap is the root of a negative number, it is imaginary.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Mode {
    pub middle: String,
    pub gap: Option<String>,
}

/// How a linear model grows or declines. With an equilibrium other than zero, the gap from it does.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct GrowthFormulas {
    /// The equilibrium from which the gap is measured.
    pub equilibrium: String,
    /// By which one unit of time multiplies it.
    pub factor: String,
    /// The log of the factor.
    pub rate: String,
    /// Where it grows.
    pub grows: String,
    /// Where it declines, without changing its sign.
    pub declines: String,
    /// Where it grows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doubling_time: Option<String>,
    /// Where it declines.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub half_life: Option<String>,
    /// Where it declines to zero, if nothing is born.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_lifetime: Option<String>,
}

/// When a solution reaches a level.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TimeToReach {
    /// The variable's own name, if no level was asked for.
    pub level: String,
    /// `None` if it is never reached. A map passes the level at the next whole step.
    pub time: Option<String>,
    /// Where that time is real and not negative.
    pub exists: String,
}

/// Equilibria for which no closed form was found, or a whole line of them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Implicit {
    /// The variables that were solved for, in terms of the rest.
    pub state: Named,
    /// What the rest must satisfy.
    pub equations: Vec<String>,
    /// Whether they form a whole line or surface.
    pub continuum: bool,
    /// With general functions: where one of them is stable, in terms of its own values.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stable: Option<String>,
}

/// Two states that a map visits in turn.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TwoCycle {
    /// The two values.
    pub points: Vec<String>,
    /// Where they are real and not negative.
    pub exists: String,
    /// Where the cycle is stable, given that it exists.
    pub stable: String,
}

/// The model in natural units.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Scaled {
    /// A model that every command accepts, with values where the original has them.
    pub equations: String,
    /// The new variables, and the new time `t`, in terms of the old.
    pub variables: Named,
    /// The parameters that are left, in terms of the old.
    pub parameters: Named,
}

/// The maximum sustainable yield.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BestYield {
    /// Its size.
    #[serde(rename = "yield")]
    pub amount: String,
    /// The control that gives it.
    pub at: Named,
    /// The stock there.
    pub state: Named,
}

/// One line of working.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// A fixed word for what is done, such as `solve`.
    pub action: &'static str,
    /// The equations, values or conditions that come of it. A matrix is listed row by row.
    pub formulas: Vec<String>,
}
