//! The options of `fit`, and its request to the library.

use super::with;
use crate::{
    Input,
    options::{OptionGroup, option, switch},
    words::setting_word,
};
use verhulst::{Control, Error, ErrorModel, Fit, internal::Setting};
use verhulst_data::{Options, Table};
use verhulst_wording::message;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fitting {
    /// Each name of the model with the column that holds it.
    pub columns: Vec<(String, String)>,
    pub error: Option<ErrorModel>,
    pub one_step: bool,
    pub starts: Vec<(String, f64)>,
    pub origin: Option<f64>,
    pub until: Option<f64>,
    pub seed: Option<u64>,
    pub allow_negative: bool,
}

impl Fitting {
    pub(super) fn options(&mut self) -> OptionGroup<'_> {
        let options = vec![
            option("column", "NAME=COLUMN", &mut self.columns, message!("help-column")),
            option("error", "ERROR", &mut self.error, message!("help-error")),
            switch("one-step", &mut self.one_step, message!("help-one-step")),
            option("start", "NAME=VALUE", &mut self.starts, message!("help-start")),
            option("origin", "TIME", &mut self.origin, message!("help-origin")),
            option("until", "TIME", &mut self.until, message!("help-fit-until")),
            option("seed", "SEED", &mut self.seed, message!("help-seed")),
            switch("allow-negative", &mut self.allow_negative, message!("help-fit-allow-negative")),
        ];
        OptionGroup { heading: Some(message!("help-heading-fitting")), options }
    }

    /// The columns that a model uses are kept from being taken for groups.
    pub(crate) fn table(&self, reading: &Options, input: &Input) -> Result<Table, Error> {
        let of_models = input.models.iter().flat_map(|subject| subject.model.column_names());
        let mut reading = reading.clone();
        reading.kept.extend(of_models.chain(self.columns.iter().map(|(_, column)| column.clone())));
        input.table(reading)
    }

    pub(crate) fn request<'a>(
        &self,
        table: &'a Table,
        input: &Input,
        control: &Control,
    ) -> Result<Fit<'a>, Error> {
        let mut fit = Fit::of(table).control(control);
        for subject in &input.models {
            fit = fit.model(&subject.model_allowing(self.allow_negative));
        }
        for (name, setting) in &input.held {
            fit = match *setting {
                Setting::Value(value) => fit.hold(name, value),
                Setting::Range(low, high) => fit.bound(name, low, high),
                _ => {
                    return Err(Error::input(
                        message!("question-list-in-fit", typed = setting_word(name, setting)),
                        message!("question-list-in-fit-help", name),
                    ));
                }
            };
        }
        for (name, value) in &self.starts {
            fit = fit.start(name, *value);
        }
        for (name, column) in &self.columns {
            fit = fit.column(name, column);
        }
        fit = with(fit, self.error, Fit::error);
        fit = with(fit, self.origin, Fit::origin);
        fit = with(fit, self.until, Fit::until);
        fit = with(fit, self.seed, Fit::seed);
        Ok(if self.one_step { fit.one_step() } else { fit })
    }
}
