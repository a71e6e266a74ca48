//! Estimates from counts, with no starting values.
//!
//! `columns` and `unknowns` say what is observed and what is sought. `problem` measures a trial
//! against the data, through `schedule`, `tapes` and `run`. `starts`, `search`, `descent` and `polish`
//! find
//! the best trial, and `profile`, `band` and `summary` say how sure it is.

mod band;
mod columns;
mod descent;
mod doubts;
mod model_file;
mod past;
mod polish;
mod problem;
mod profile;
mod projection;
pub(crate) mod result;
mod run;
mod schedule;
mod search;
mod starts;
mod summary;
mod tapes;
mod unknowns;

use crate::{
    analysis::state::Format,
    analysis::state::Named,
    control::Control,
    data::{Table, table::Group, warn_of_time},
    error::{Error, Result, Warning},
    model::{Model, check_range, definition::Kind, lex::spelling},
};
use rayon::prelude::*;
use result::{ErrorModel, Failure, FitResult, Fitted};

/// What is tried when no model is named.
const USUAL: [&str; 6] =
    ["exponential", "logistic", "gompertz", "theta-logistic", "von-bertalanffy", "hyperbolic"];

/// The options of [`Table::fit`].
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

impl Table {
    /// Fits models to each group of the table.
    ///
    /// ```
    /// use verhulst::{Model, data::Table};
    ///
    /// let yeast = Table::open("yeast").read()?;
    /// let result = yeast.fit().model(&Model::new("logistic")?).run()?;
    /// let capacity = result.fits[0].estimates.get("K").unwrap();
    /// assert!(capacity.ci[0] < 663.0 && 663.0 < capacity.ci[1]);
    /// # Ok::<(), verhulst::Error>(())
    /// ```
    pub fn fit(&self) -> Fit<'_> {
        Fit { table: self, models: Vec::new(), options: Options::default() }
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
        let models = match &self.models[..] {
            [] => USUAL.iter().map(|name| Model::new(name)).collect::<Result<_>>()?,
            named => named.to_vec(),
        };
        let options = &self.options;
        options.check(&models)?;
        let together = self
            .table
            .side_by_side(12)
            .filter(|group| columns::names_several(group, &models[0], options));
        let groups: Vec<&Group> =
            together.as_ref().map_or(self.table.groups.iter().collect(), |group| vec![group]);
        // One step ahead, every model must predict the same counts, or their scores would not compare.
        let memory = models.iter().map(unknowns::steps_back).max().unwrap_or(0);
        options.control.begin(groups.len() * models.len());
        let attempt = |(group, model): (&Group, &Model)| {
            let fitted = summary::fit(model, group, self.table.reading(), options, memory);
            options.control.advance(1);
            fitted
        };
        let jobs: Vec<(&Group, &Model)> = groups
            .iter()
            .flat_map(|&group| models.iter().map(move |model| (group, model)))
            .collect();
        let outcomes: Vec<Result<Fitted>> = jobs.par_iter().copied().map(attempt).collect();
        options.control.check()?;
        if let (Some(Err(first)), true) = (outcomes.first(), outcomes.iter().all(Result::is_err)) {
            return Err(first.clone());
        }

        let (mut fits, mut failures) = (Vec::new(), Vec::new());
        for (outcome, (group, model)) in outcomes.into_iter().zip(jobs) {
            match outcome {
                Ok(fitted) => fits.push(fitted),
                Err(error) => failures.push(Failure {
                    model: summary::name_of(model),
                    group: Named(group.key.clone()),
                    message: error.to_string().replace("\nhelp: ", "; "),
                }),
            }
        }
        let mut warnings = self.table.warnings().to_vec();
        if models.iter().any(|model| model.kind() != Kind::Curve) {
            warn_of_time(self.table.reading(), &mut warnings);
        }
        warnings.extend(
            fits.chunk_by_mut(|a, b| a.group == b.group).filter_map(rank).collect::<Vec<_>>().pop(),
        );
        Ok(FitResult {
            format: Format,
            fits,
            failures,
            error: options.error,
            one_step: options.one_step,
            reading: self.table.reading().clone(),
            warnings,
        })
    }
}

impl Options {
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
            let help = format!("a column can stand for {}", models[0].column_names().join(", "));
            return Err(Error::input(format!("the model has no `{name}` to observe"), help));
        }
        match self.origin.into_iter().chain(self.until).find(|time| !time.is_finite()) {
            Some(time) => Err(Error::input(format!("{time} is no time"), "give a finite number")),
            None => Ok(()),
        }
    }
}

/// Sorts one group's fits and weighs them. The warning says why they have no weights.
fn rank(fits: &mut [Fitted]) -> Option<Warning> {
    fits.sort_by(|a, b| a.aicc.total_cmp(&b.aicc).then(a.rss.total_cmp(&b.rss)));
    let data = |fit: &Fitted| {
        let mut columns: Vec<(String, usize)> =
            fit.series.iter().map(|series| (series.column.clone(), series.t.len())).collect();
        columns.sort();
        columns
    };
    let best = fits[0].aicc;
    let fault = match fits {
        [_] => None,
        _ if fits.iter().any(|fit| data(fit) != data(&fits[0])) => {
            Some("The models were fitted to different observations")
        }
        _ if best == f64::INFINITY => Some("There are too few observations for AICc"),
        _ => None,
    };
    let likelihood =
        |fit: &Fitted| if fit.aicc == best { 1.0 } else { (0.5 * (best - fit.aicc)).exp() };
    let total = if fault.is_some() { f64::NAN } else { fits.iter().map(likelihood).sum() };
    fits.iter_mut().for_each(|fit| fit.weight = likelihood(fit) / total);
    fault.map(|fault| {
        Warning::new(
            "not-comparable",
            format!("{fault}, so their order means nothing and they have no weights."),
        )
    })
}
