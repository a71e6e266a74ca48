//! How a run can end early.

/// Why a run ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StopReason {
    /// The equations take a population below zero.
    Negative,
    /// A variable blows up, or outgrows the largest number.
    Unbounded,
    /// The equations have no value: a division by zero, or the log or root of a negative number.
    Undefined,
    /// The solver used up its steps.
    Unfinished,
}

/// Where a run ended early.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Stop {
    /// Why.
    pub reason: StopReason,
    /// When.
    pub t: f64,
    /// The variable that it happened to.
    pub variable: String,
}

impl Stop {
    #[doc(hidden)]
    pub fn of(reason: StopReason, t: f64, variable: String) -> Self {
        Self { reason, t, variable }
    }

    #[doc(hidden)]
    pub fn new(halt: Halt, names: &[String]) -> Self {
        Self::of(halt.reason, halt.t, names[halt.variable].clone())
    }
}

/// A [`Stop`] as the solvers report it, before its variable has a name.
#[derive(Clone, Copy, Debug)]
pub struct Halt {
    pub reason: StopReason,
    pub t: f64,
    /// An index into the model's variables.
    pub variable: usize,
}
