//! Estimates from counts, with no starting values.
//!
//! `columns` and `unknowns` say what is observed and what is sought. `problem` measures a trial
//! against the data, through `schedule`, `tapes` and `run`. `starts`, `search`, `descent` and `polish`
//! find the best trial, and `profile`, `band` and `summary` say how sure it is. `batch` does that
//! for every model and group. `ranking` compares them, and tests those that `nesting` finds, from
//! their `equations`, to be special cases of others.

mod band;
mod batch;
mod clock;
mod columns;
mod descent;
mod doubts;
mod equations;
mod model_file;
mod nesting;
mod parts;
mod past;
mod polish;
mod problem;
mod profile;
mod projection;
mod ranking;
pub mod result;
mod run;
mod schedule;
mod search;
mod starts;
mod summary;
mod tapes;
mod unknowns;

use batch::Done;
use result::{ErrorModel, FitResult};
use verhulst_analysis::Model;
use verhulst_base::{
    control::Control,
    error::{Error, Result},
};
use verhulst_data::Table;
use verhulst_model::{check_range, lex::spelling};
use verhulst_wording::{Joint, message};

/// The options of `Table::fit`.
#[derive(Clone, Debug)]
#[must_use = "call `run` to get the estimates"]
pub struct Fit<'a> {
    table: &'a Table,
    models: Vec<Model>,
    options: Options,
}

#[derive(Clone, Debug, Default)]
struct Options {
    columns: Vec<(String, String)>,
    held: Vec<(String, f64)>,
    bounds: Vec<(String, (f64, f64))>,
    starts: Vec<(String, f64)>,
    error: ErrorModel,
    one_step: bool,
    origin: Option<f64>,
    until: Option<f64>,
    seed: u64,
    control: Control,
}

impl<'a> Fit<'a> {
    #[doc(hidden)]
    pub fn of(table: &'a Table) -> Self {
        Self { table, models: Vec::new(), options: Options::default() }
    }
}

impl Fit<'_> {
    fn with(mut self, change: impl FnOnce(&mut Options)) -> Self {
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
        let batch = self.batch()?;
        match batch.attempt(0..batch.len())? {
            Done { fits, first_error: Some(error), .. } if fits.is_empty() => Err(error),
            Done { fits, failures, .. } => Ok(batch.result(fits, failures)),
        }
    }
}

impl Options {
    /// The model as it reads with those settings that suit it.
    fn reading_of(&self, model: &Model) -> Result<Model> {
        let valued = self.held.iter().chain(&self.starts).map(|(name, _)| name);
        let names: Vec<&String> = valued.chain(self.bounds.iter().map(|(name, _)| name)).collect();
        let one_by_one = |_| names.iter().fold(model.clone(), |m, name| m.naming_if_it_can(name));
        model.naming(&names).unwrap_or_else(one_by_one).without_general_functions().map(Model::from)
    }

    /// A setting needs to suit only one of the models.
    fn check(&self, models: &[Model]) -> Result<()> {
        let values = self.held.iter().chain(&self.starts).map(|(name, value)| (name, *value));
        for (name, value) in values.chain(self.bounds.iter().map(|(name, _)| (name, 0.0))) {
            if models.iter().all(|model| model.set(name, value).is_err()) {
                models[0].set(name, value)?;
            }
        }
        self.bounds.iter().try_for_each(|(name, (low, high))| check_range(name, *low, *high))?;
        if let Some((name, _)) = self
            .columns
            .iter()
            .find(|(name, _)| !models.iter().any(|model| model.column_names().contains(name)))
        {
            let names = Joint::Comma.list(models[0].column_names());
            return Err(Error::input(
                message!("fit-name-not-observable", name),
                message!("fit-name-not-observable-help", names),
            ));
        }
        match self.origin.into_iter().chain(self.until).find(|time| !time.is_finite()) {
            Some(time) => Err(Error::input(
                message!("fit-time-not-finite", time = time.to_string()),
                message!("fit-time-not-finite-help"),
            )),
            None => Ok(()),
        }
    }
}
