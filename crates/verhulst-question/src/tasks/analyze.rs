//! The options of `analyze`, and its request to the library.

use super::with;
use crate::{
    options::{Extras, NamedOption, option},
    subject::Prepared,
};
use verhulst::{Analyze, Control, Error};
use verhulst_present::{Answer, Outcome};
use verhulst_wording::message;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Analyzing {
    pub period: Option<usize>,
    pub extras: Extras,
}

impl Analyzing {
    pub(super) fn options(&mut self) -> (Vec<NamedOption<'_>>, Option<&mut Extras>) {
        let options =
            vec![option("period", "N", &mut self.period, message!("help-analyze-period"))];
        (options, Some(&mut self.extras))
    }

    pub(crate) fn answer(&self, subject: Prepared, control: &Control) -> Result<Answer, Error> {
        subject.refuse_lists("analyze")?;
        let model = subject.with_all_regions()?.model;
        let result =
            with(model.analyze(), self.period, Analyze::period).control(control).answer()?;
        Ok(Answer::new(model, Outcome::Analysis(result.into()), control))
    }
}
