//! The builder: what is to be fitted, and how.

use crate::{
    batch::{Attempts, Batch},
    result::{ErrorModel, FitResult},
    setup::FitOptions,
};
use verhulst_analysis::Model;
use verhulst_base::{
    control::Control,
    error::{Error, Result},
};
use verhulst_data::Table;
use verhulst_model::lex::spelling;

/// The options of `Table::fit`.
#[derive(Clone, Debug)]
#[must_use = "call `run` to get the estimates"]
pub struct Fit<'a> {
    pub(crate) table: &'a Table,
    pub(crate) models: Vec<Model>,
    pub(crate) options: FitOptions,
}

impl<'a> Fit<'a> {
    #[doc(hidden)]
    pub fn of(table: &'a Table) -> Self {
        Self { table, models: Vec::new(), options: FitOptions::default() }
    }
}

impl Fit<'_> {
    fn with(mut self, change: impl FnOnce(&mut FitOptions)) -> Self {
        change(&mut self.options);
        self
    }

    /// Adds a model. With none, the usual growth models are tried. Values in its text are only
    /// hints; those given by [`Model::set`] are held.
    pub fn model(mut self, model: &Model) -> Self {
        self.models.push(model.clone());
        self
    }

    /// Says which column holds a variable, a named quantity, an input or a curve's argument.
    pub fn column(self, name: &str, column: &str) -> Self {
        self.with(|options| options.columns.push((spelling(name.trim()), column.into())))
    }

    /// Holds a value in every model that has the name. For an input that also has a column, it
    /// is the value in the projection.
    pub fn hold(self, name: &str, value: f64) -> Self {
        self.with(|options| options.held.push((name.into(), value)))
    }

    /// Keeps an estimate within bounds.
    pub fn bound(self, name: &str, low: f64, high: f64) -> Self {
        self.with(|options| options.bounds.push((name.into(), (low, high))))
    }

    /// Adds a guess to those that the search makes itself.
    pub fn start(self, name: &str, value: f64) -> Self {
        self.with(|options| options.starts.push((name.into(), value)))
    }

    /// How the observations scatter. By default, normally.
    pub fn error(self, error: ErrorModel) -> Self {
        self.with(|options| options.error = error)
    }

    /// Predicts each count from the one before, in place of one run through them all.
    pub fn one_step(self) -> Self {
        self.with(|options| options.one_step = true)
    }

    /// The time in the data at which `t` is 0. By default it is the first, and 0 for a curve.
    pub fn origin(self, time: f64) -> Self {
        self.with(|options| options.origin = Some(time))
    }

    /// Projects each fit to this time in the data.
    pub fn until(self, time: f64) -> Self {
        self.with(|options| options.until = Some(time))
    }

    /// Seeds the search. A sound fit does not depend on it.
    pub fn seed(self, seed: u64) -> Self {
        self.with(|options| options.seed = seed)
    }

    /// Lets another thread cancel the work, or watch the count of finished fits.
    pub fn control(self, control: &Control) -> Self {
        self.with(|options| options.control = control.clone())
    }

    /// Does the work. It fails only if no fit at all can be made.
    pub fn run(&self) -> Result<FitResult> {
        self.answer().map_err(Error::in_english)
    }

    /// As `run`, with a failure that is yet to be worded.
    #[doc(hidden)]
    pub fn answer(&self) -> Result<FitResult> {
        let batch = Batch::new(self)?;
        match batch.attempt(0..batch.len())? {
            Attempts { fits, first_error: Some(error), .. } if fits.is_empty() => Err(error),
            Attempts { fits, failures, .. } => Ok(batch.result(fits, failures)),
        }
    }
}
