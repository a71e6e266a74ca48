//! The options of `simulate`, and its request to the library.

use super::with;
use crate::{
    Workload,
    options::{Extras, NamedOption, option, switch},
    subject::Prepared,
};
use verhulst::{Control, Error, Kind, Simulate};
use verhulst_present::{Answer, Outcome};
use verhulst_wording::message;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Simulating {
    pub paired: bool,
    pub until: Option<f64>,
    pub every: Option<f64>,
    pub rtol: Option<f64>,
    pub atol: Option<f64>,
    pub extras: Extras,
}

impl Simulating {
    pub(super) fn options(&mut self) -> (Vec<NamedOption<'_>>, Option<&mut Extras>) {
        let options = vec![
            switch("paired", &mut self.paired, message!("help-paired")),
            option("until", "TIME", &mut self.until, message!("help-simulate-until")),
            option("every", "TIME", &mut self.every, message!("help-every")),
            option("rtol", "RTOL", &mut self.rtol, message!("help-simulate-rtol")),
            option("atol", "ATOL", &mut self.atol, message!("help-atol")),
        ];
        (options, Some(&mut self.extras))
    }

    pub(crate) fn workload(&self, subject: &Prepared) -> Workload {
        let lengths = subject.lists.iter().map(|(_, values)| values.len() as f64);
        let runs = if self.paired { lengths.fold(1.0, f64::max) } else { lengths.product() };
        let step = self.every.or((subject.model.kind() == Kind::Map).then_some(1.0));
        // With no end given, a step that is given could make any number of rows.
        let end = self.until.unwrap_or(if self.every.is_some() { f64::MAX } else { 0.0 });
        Workload { runs, rows: step.map_or(0.0, |step| runs * end / step), ..Workload::default() }
    }

    pub(crate) fn answer(&self, subject: Prepared, control: &Control) -> Result<Answer, Error> {
        let Prepared { model, lists, .. } = subject.with_all_regions()?;
        let mut simulate = model.simulate().control(control);
        for (name, values) in &lists {
            simulate = simulate.each(name, values);
        }
        if self.paired {
            simulate = simulate.paired();
        }
        simulate = with(simulate, self.until, Simulate::until);
        simulate = with(simulate, self.every, Simulate::every);
        simulate = with(simulate, self.rtol, Simulate::rtol);
        simulate = with(simulate, self.atol, Simulate::atol);
        Ok(Answer::new(model, Outcome::Simulation(simulate.answer()?), control))
    }
}
