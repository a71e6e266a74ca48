//! The options of `bifurcate`, and its request to the library.

use super::with;
use crate::{
    options::{NamedOption, option},
    subject::Prepared,
};
use verhulst::{Bifurcate, Control, Error};
use verhulst_present::{Answer, Outcome};
use verhulst_wording::message;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bifurcating {
    pub period: Option<usize>,
}

impl Bifurcating {
    pub(super) fn options(&mut self) -> Vec<NamedOption<'_>> {
        vec![option("period", "N", &mut self.period, message!("help-bifurcate-period"))]
    }

    pub(crate) fn answer(&self, subject: Prepared, control: &Control) -> Result<Answer, Error> {
        let subject = subject.with_regions_of_variables()?;
        let (first, others) = subject.ranges_for("bifurcate")?;
        let mut bifurcate = subject.model.bifurcate(&first.name, first.low, first.high);
        for other in others {
            bifurcate = bifurcate.across(&other.name, other.low, other.high);
        }
        let result = with(bifurcate, self.period, Bifurcate::period).control(control).answer()?;
        Ok(Answer::new(subject.model, Outcome::Diagram(result.into()), control))
    }
}
