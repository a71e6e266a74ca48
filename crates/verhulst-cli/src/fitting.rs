//! The options of `fit`, and its request to the library.

use crate::{
    asker::Asker,
    counts::Source,
    options::{number, pair},
    request::{with, words_in},
};
use clap::{Args, ValueEnum};
use verhulst::{
    Control, Error, ErrorModel, Fit, Model,
    data::Table,
    internal::{Setting, setting, spelling},
};

#[derive(Args)]
#[command(next_help_heading = "Fitting")]
pub struct Fitting {
    /// Models to compare [default: the usual growth models], values to hold (K=665) and bounds (K=100..900)
    #[arg(value_name = "MODEL|NAME=VALUE", help_heading = "Arguments")]
    pub words: Vec<String>,
    /// The column that holds a variable, quantity, input or argument. May be repeated
    #[arg(long, value_name = "NAME=COLUMN", value_parser = pair)]
    column: Vec<(String, String)>,
    /// How the observations scatter
    #[arg(long, default_value = "normal")]
    error: Scatter,
    /// Predict each count from the one before, in place of one run through them all
    #[arg(long)]
    one_step: bool,
    /// A guess to try besides those of the search. May be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
    start: Vec<(String, String)>,
    /// The time in the data at which t is 0 [default: the first; 0 for a curve]
    #[arg(long, value_name = "TIME", value_parser = number, allow_negative_numbers = true)]
    origin: Option<f64>,
    /// Project the fit to this time in the data. An input's value, such as catch=20, holds from the end of the data
    #[arg(long, value_name = "TIME", value_parser = number, allow_negative_numbers = true)]
    until: Option<f64>,
    /// Seeds the search. A sound fit does not depend on it
    #[arg(long, default_value = "0")]
    seed: u64,
    /// Let every variable go below zero. By default a trial that does so is rejected
    #[arg(long)]
    allow_negative: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Scatter {
    /// By the same amount at every size
    Normal,
    /// By the same factor at every size
    Lognormal,
    /// As counts of independent individuals
    Poisson,
}

/// `K=665` and `n(0)=2` are settings, where `y(x)=a*x`, `n'=r*n` and `N_t=rN_{t-1}` are models.
pub fn is_setting(word: &str, asker: &Asker) -> bool {
    let Some((left, _)) = word.split_once(['=', '＝']) else { return false };
    let name = spelling(left.trim().trim_end_matches("(0)").trim_end_matches("[0]"));
    let is_a_name = name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_a_map = name.ends_with("_t") && setting(word).is_err();
    is_a_name && !is_a_map && !word.contains([';', '；', '\n']) && !asker.has_file(word)
}

impl Fitting {
    pub fn load(&self, source: &Source, asker: &Asker) -> Result<(Table, Vec<Model>), Error> {
        let words: Vec<_> = self.words.iter().filter(|word| !is_setting(word, asker)).collect();
        let mut models = asker.models(&words)?;
        if self.allow_negative {
            models = models.iter().map(Model::allow_negative).collect();
        }
        let used = models
            .iter()
            .flat_map(|model| model.column_names())
            .chain(self.column.iter().map(|(_, column)| column.clone()));
        Ok((source.reader(asker)?.keep(used).read()?, models))
    }

    pub fn request<'a>(
        &self,
        table: &'a Table,
        models: &[Model],
        asker: &Asker,
        control: &Control,
    ) -> Result<Fit<'a>, Error> {
        let error =
            [ErrorModel::Normal, ErrorModel::Lognormal, ErrorModel::Poisson][self.error as usize];
        let mut fit = models
            .iter()
            .fold(table.fit(), Fit::model)
            .error(error)
            .seed(self.seed)
            .control(control);
        let settings = self.words.iter().filter(|word| is_setting(word, asker));
        for typed in settings.flat_map(|word| words_in(word)) {
            let curve = |_| {
                Error::input(
                    format!("`{typed}` is neither a value nor a model"),
                    "write `K=665` to hold a value, `K=100..900` to bound it, or `y(x) = a*x^b` for a curve",
                )
            };
            fit = match setting(typed).map_err(curve)? {
                (name, Setting::Value(value)) => fit.hold(&name, value),
                (name, Setting::Range(low, high)) => fit.bound(&name, low, high),
                (name, _) => {
                    let help = format!(
                        "`{name}=5` holds it and `{name}=1..9` bounds it. Write decimals with a point"
                    );
                    return Err(Error::input(
                        format!("`{typed}` is a list, but `fit` takes one value or a range"),
                        help,
                    ));
                }
            };
        }
        for (name, value) in &self.start {
            fit = fit.start(name, verhulst::internal::number(value)?);
        }
        fit = self.column.iter().fold(fit, |fit, (name, column)| fit.column(name, column));
        fit = with(with(fit, self.origin, Fit::origin), self.until, Fit::until);
        Ok(if self.one_step { fit.one_step() } else { fit })
    }
}
