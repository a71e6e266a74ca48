//! The options of `data` and `fit`, and their requests to the library.

use crate::{arguments::number, asker::Asker, request::with};
use clap::{Args, ValueEnum};
use verhulst::{
    Control, Error, ErrorModel, Fit, Model,
    data::{DateOrder, DecimalMark, Layout, Reader},
    internal::{Setting, setting},
};
use verhulst_present::Answer;

#[derive(Args)]
pub struct Source {
    /// A text table or a workbook, - for standard input, or an example: robins, pheasants, yeast, hare-lynx
    pub file: String,
    /// The column, or the row, that holds the times
    #[arg(long, value_name = "COLUMN", help_heading = "Reading")]
    time: Option<String>,
    /// Keep the rows with this value. May be repeated
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = pair, help_heading = "Reading")]
    filters: Vec<(String, String)>,
    /// The columns whose values separate groups
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',', help_heading = "Reading")]
    by: Vec<String>,
    /// Take rows with the same time as replicates, and make no groups unasked
    #[arg(long, help_heading = "Reading")]
    pool: bool,
    /// A workbook's sheet, by name or number
    #[arg(long, help_heading = "Reading")]
    sheet: Option<String>,
    /// A text file's encoding, such as shift_jis or latin1
    #[arg(long, help_heading = "Reading")]
    encoding: Option<String>,
    /// What stands between cells: one character, `tab` or `space`
    #[arg(long, value_name = "CHARACTER", value_parser = separator, help_heading = "Reading")]
    separator: Option<char>,
    /// What stands before a fraction
    #[arg(long, help_heading = "Reading")]
    decimal: Option<Decimal>,
    /// How to read 01/02/03
    #[arg(long, help_heading = "Reading")]
    dates: Option<Dates>,
    /// Which way time runs
    #[arg(long, help_heading = "Reading")]
    layout: Option<Direction>,
    /// Look at these rows alone, header included
    #[arg(long, value_name = "FIRST..LAST", value_parser = rows, help_heading = "Reading")]
    rows: Option<(usize, usize)>,
    /// A further mark for a missing value, such as -999. May be repeated
    #[arg(long, value_name = "WORD", allow_hyphen_values = true, help_heading = "Reading")]
    missing: Vec<String>,
}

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
enum Decimal {
    Point,
    Comma,
}

#[derive(Clone, Copy, ValueEnum)]
enum Dates {
    #[value(name = "day-first")]
    Day,
    #[value(name = "month-first")]
    Month,
    #[value(name = "year-first")]
    Year,
}

#[derive(Clone, Copy, ValueEnum)]
enum Direction {
    Down,
    Across,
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

fn pair(text: &str) -> Result<(String, String), String> {
    let pair = text.split_once(['=', '＝']).filter(|(name, _)| !name.trim().is_empty());
    pair.map(|(name, value)| (name.into(), value.into()))
        .ok_or("write a name, `=` and a value, without spaces".into())
}

fn separator(text: &str) -> Result<char, String> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "write one character in quotes, `tab` or `space`".into()),
    }
}

fn rows(text: &str) -> Result<(usize, usize), String> {
    let ends =
        text.split_once("..").and_then(|(first, last)| first.parse().ok().zip(last.parse().ok()));
    ends.ok_or("write two row numbers, as in 3..20".into())
}

impl Source {
    fn reader(&self, asker: &Asker) -> Result<Reader, Error> {
        let mut reader = asker.table(&self.file)?;
        reader = self
            .filters
            .iter()
            .fold(reader, |reader, (column, value)| reader.filter(column, value));
        reader = self.missing.iter().fold(self.by.iter().fold(reader, Reader::by), Reader::missing);
        reader = with(
            with(reader, self.time.as_ref(), Reader::time),
            self.sheet.as_ref(),
            Reader::sheet,
        );
        reader = with(
            with(reader, self.encoding.as_ref(), Reader::encoding),
            self.separator,
            Reader::separator,
        );
        reader = with(
            reader,
            self.decimal.map(|mark| [DecimalMark::Point, DecimalMark::Comma][mark as usize]),
            Reader::decimal,
        );
        reader = with(
            reader,
            self.dates.map(|order| {
                [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst][order as usize]
            }),
            Reader::dates,
        );
        reader = with(
            reader,
            self.layout.map(|way| [Layout::Down, Layout::Across][way as usize]),
            Reader::layout,
        );
        reader = with(reader, self.rows, |reader, (first, last)| reader.rows(first, last));
        Ok(if self.pool { reader.pool() } else { reader })
    }

    pub fn describe(&self, asker: &Asker, control: &Control) -> Result<Answer, Error> {
        Answer::of_description(self.reader(asker)?.read()?.describe(), control)
    }
}

/// `K=665` and `n(0)=2` are settings, where `y(x)=a*x` and `n'=r*n` are models.
fn is_setting(word: &str, asker: &Asker) -> bool {
    let name = word
        .split_once(['=', '＝'])
        .map(|(name, _)| name.trim().trim_end_matches("(0)").trim_end_matches("[0]"));
    let is_a_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || c == '_');
    name.is_some_and(is_a_name) && !word.contains([';', '；', '\n']) && !asker.has_file(word)
}

impl Fitting {
    pub fn fit(&self, source: &Source, asker: &Asker, control: &Control) -> Result<Answer, Error> {
        let (settings, models): (Vec<&String>, Vec<&String>) =
            self.words.iter().partition(|word| is_setting(word, asker));
        let load = |word: &String| {
            asker
                .model(word)
                .map(|model| if self.allow_negative { model.allow_negative() } else { model })
        };
        let models: Vec<Model> = models.into_iter().map(load).collect::<Result<_, _>>()?;
        let used = models
            .iter()
            .flat_map(Model::column_names)
            .chain(self.column.iter().map(|(_, column)| column.clone()));
        let table = source.reader(asker)?.keep(used).read()?;

        let error =
            [ErrorModel::Normal, ErrorModel::Lognormal, ErrorModel::Poisson][self.error as usize];
        let mut fit = models
            .iter()
            .fold(table.fit(), Fit::model)
            .error(error)
            .seed(self.seed)
            .control(control);
        for typed in settings {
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
        let fit = if self.one_step { fit.one_step() } else { fit };
        Ok(Answer::of_fits(asker.watch(control, || fit.run())?, control))
    }
}
