//! An equilibrium on its way to a verdict, which can be stated in the parameters or in the
//! equilibrium's own values.

use verhulst_algebra::{
    condition::Condition,
    polynomial::Symbol,
    print::{enclosed, substituted},
    ratio::Ratio,
    solve::Solution,
};
use verhulst_base::state::Named;

/// An equilibrium of the result, before its stability is known.
#[derive(Clone)]
pub(super) struct Unjudged {
    pub solution: Solution,
    /// Long values, in terms of the other variables.
    pub relations: Vec<(Symbol, Ratio)>,
    /// `None` if it was too hard to simplify.
    pub exists: Option<Condition>,
    /// Where its working belongs among the steps.
    pub place: usize,
}

/// An equilibrium whose variables stay symbols, and what is known of them.
#[derive(Clone)]
pub(super) struct OwnValues {
    pub solution: Solution,
    pub exists: Condition,
}

/// The text with each variable replaced by its formula.
pub(super) fn written_out(text: &str, state: &Named) -> String {
    substituted(text, |name| state.get(name).map(|formula| enclosed(formula, 3)))
}
