//! Closed forms, with the parameters as symbols.

mod annotate;
mod best_yield;
mod check;
mod conserved;
mod equilibria;
mod general;
mod growth;
mod linear_algebra;
mod linearised;
mod own_values;
pub mod result;
mod scaling;
mod shorten;
mod slopes;
mod solution;
mod stability;
mod stand_in;
mod symbolic;
mod two_cycle;
mod verdict;

use crate::Model;
pub(crate) use annotate::annotate;
use result::Derivation;
use symbolic::SymbolicModel;
use verhulst_algebra::{polynomial::Symbol, ratio::Ratio, work::within};
use verhulst_base::{control::Control, error::Result};
use verhulst_wording::{Message, message};

/// Operations on terms allowed in all, and for any one part: about 1.2 and 0.4 seconds.
const WORK: i64 = 1_200_000;
const PART: i64 = 400_000;

/// The options of [`Model::derive`].
#[derive(Clone, Debug)]
#[must_use = "call `run` to get the formulas"]
pub struct Derive {
    model: Model,
    harvested_by: Option<String>,
    signs: Vec<(String, bool)>,
    level: Option<String>,
    control: Control,
}

impl Model {
    /// Finds closed forms. Parameters are symbols, positive unless their value or range in the
    /// text is negative. One that was given a value by [`set`](Self::set) keeps that number.
    pub fn derive(&self) -> Derive {
        Derive {
            model: self.clone(),
            harvested_by: None,
            signs: Vec::new(),
            level: None,
            control: Control::new(),
        }
    }
}

impl Derive {
    /// The parameter by which the best yield is sought. By default it is the one in `yield`.
    pub fn harvested_by(self, name: &str) -> Self {
        Self { harvested_by: Some(name.into()), ..self }
    }

    /// Says whether a parameter may be negative, whatever the model's text suggests.
    pub fn signed(mut self, name: &str, signed: bool) -> Self {
        self.signs.push((name.into(), signed));
        self
    }

    /// Asks when the solution from the model's start reaches a level, such as `50` or `K/2`.
    pub fn reach(self, level: &str) -> Self {
        Self { level: Some(level.into()), ..self }
    }

    /// Lets another thread cancel the work.
    pub fn control(self, control: &Control) -> Self {
        Self { control: control.clone(), ..self }
    }

    /// Does the work, within a fixed budget. The warnings name what was not found.
    pub fn run(&self) -> Result<Derivation> {
        let named = self.signs.iter().map(|(name, _)| name).chain(&self.harvested_by);
        let model = self.model.naming(named)?;
        let spelled = |(name, signed): &(String, bool)| Ok((model.spelling(name)?, *signed));
        let signs = self.signs.iter().map(spelled).collect::<Result<Vec<_>>>()?;
        let mut symbolic =
            SymbolicModel::new(&model, &signs, |name, _| model.given(name).is_none())?;
        let control = symbolic.control(self.harvested_by.as_deref())?;
        symbolic.favourites.extend(control);
        let level = self.level.as_deref().map(|text| symbolic.level(text)).transpose()?;
        within(WORK, || {
            self.work(&mut symbolic, control, level.as_ref());
            Some(())
        });
        symbolic.result.warnings.dedup();
        self.control.check().map(|()| symbolic.result)
    }

    /// The quick parts go first, so that hard stability conditions cannot starve them.
    fn work(&self, symbolic: &mut SymbolicModel, control: Option<Symbol>, level: Option<&Ratio>) {
        let readable = symbolic.read();
        let is_definite = symbolic.result.functions.is_empty();
        let solvable = readable && is_definite;
        let mut attempt =
            |suits: bool, if_missing: Message, part: &dyn Fn(&mut SymbolicModel) -> Option<()>| {
                if suits && self.control.check().is_ok() {
                    symbolic.attempt(if_missing, part);
                }
            };
        attempt(readable, message!("derive-missing-equilibria"), &SymbolicModel::equilibria);
        attempt(is_definite, message!("derive-missing-scaled-form"), &SymbolicModel::scale);
        attempt(readable, message!("derive-missing-jacobian"), &SymbolicModel::jacobian);
        attempt(readable, message!("derive-missing-nullclines"), &SymbolicModel::nullclines);
        attempt(solvable, message!("derive-missing-conserved"), &SymbolicModel::conserved);
        attempt(solvable, message!("derive-missing-solution"), &|symbolic| {
            symbolic.solution(level)
        });
        attempt(solvable, message!("derive-missing-growth"), &SymbolicModel::growth);
        attempt(solvable, message!("derive-missing-two-cycle"), &SymbolicModel::two_cycle);
        if let Some(control) = control {
            attempt(solvable, message!("derive-missing-best-yield"), &|symbolic| {
                symbolic.best_yield(control)
            });
        }
        if level.is_some() && symbolic.result.time_to_reach.is_none() {
            symbolic.missing(message!("derive-missing-time-to-reach"));
        }
        symbolic.judge_equilibria(&self.control);
        if solvable && symbolic.result.implicit.is_empty() && self.control.check().is_ok() {
            symbolic.check_none_dropped();
        }
    }
}
