//! The options of `derive`, and its request to the library.

use super::with;
use crate::{
    options::{NamedOption, option, switch},
    subject::Prepared,
};
use verhulst::{Control, Derive, Error};
use verhulst_present::{Answer, Outcome};
use verhulst_wording::message;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Deriving {
    pub steps: bool,
    /// Whether the answer is shown as LaTeX, in place of words.
    pub latex: bool,
    /// The parameter by which the best yield is sought.
    pub control: Option<String>,
    /// The named quantity that is the yield.
    pub harvested: Option<String>,
    pub reach: Option<String>,
}

impl Deriving {
    pub(super) fn options(&mut self) -> Vec<NamedOption<'_>> {
        vec![
            switch("steps", &mut self.steps, message!("help-steps")),
            switch("latex", &mut self.latex, message!("help-latex")),
            option("control", "NAME", &mut self.control, message!("help-control")),
            option("yield", "NAME", &mut self.harvested, message!("help-yield")),
            option("reach", "LEVEL", &mut self.reach, message!("help-reach")).with_hyphens(),
        ]
    }

    pub(crate) fn answer(&self, subject: Prepared, control: &Control) -> Result<Answer, Error> {
        let subject = subject.with_yield(self.harvested.as_deref())?;
        subject.refuse_lists("derive")?;
        let Prepared { model, ranges, .. } = subject.with_regions_of_variables()?;
        let mut derive = model.derive().control(control);
        for range in &ranges {
            derive = derive.signed(&range.name, range.low < 0.0);
        }
        derive = with(derive, self.reach.as_deref(), Derive::reach);
        derive = with(derive, self.control.as_deref(), Derive::harvested_by);
        let outcome = Outcome::Derivation { result: derive.run()?.into(), steps: self.steps };
        Ok(Answer::new(model, outcome, control))
    }
}
