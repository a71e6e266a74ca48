//! The options of `harvest`, and its request to the library.

use crate::{
    options::{NamedOption, option},
    subject::Prepared,
};
use verhulst::{Control, Error};
use verhulst_present::{Answer, Outcome};
use verhulst_wording::message;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Harvesting {
    /// The named quantity that is the yield.
    pub harvested: Option<String>,
}

impl Harvesting {
    pub(super) fn options(&mut self) -> Vec<NamedOption<'_>> {
        vec![option("yield", "NAME", &mut self.harvested, message!("help-yield"))]
    }

    pub(crate) fn answer(&self, subject: Prepared, control: &Control) -> Result<Answer, Error> {
        let subject = subject.with_yield(self.harvested.as_deref())?.with_regions_of_variables()?;
        let (range, []) = subject.ranges_for("harvest")? else {
            return Err(Error::input(
                message!("question-several-controls"),
                message!("question-several-controls-help"),
            ));
        };
        let harvest = subject.model.harvest(&range.name, range.low, range.high);
        let result = harvest.control(control).answer()?;
        Ok(Answer::new(subject.model, Outcome::Harvest(result.into()), control))
    }
}
