//! From a command's words to its answer, for the terminal, the explorer and Python alike.

use crate::{
    asker::Asker,
    fitting::Fitting,
    grammar::{Question, Words},
    look::Look,
    options::Output,
    request::Request,
};
use clap::Parser;
use verhulst::{Control, Error, Model, Sweep, data::Table};
use verhulst_present::{Answer, draw::Style, figure};

/// The rows and runs of a simulation that the page may ask for.
const PAGE_ROWS: f64 = 200_000.0;
const PAGE_RUNS: f64 = 12.0;

/// A question whose work can be done in parts, with its model and table read.
pub enum Divided<'a> {
    Sweep(Model, Sweep),
    Fits(Table, Vec<Model>, &'a Fitting),
}

impl Question {
    /// For those who have no terminal to print the usage on.
    pub fn read(words: &[String]) -> Result<(Self, Output), Error> {
        let Words { question, output } = Words::try_parse_from(words).map_err(|cause| {
            let cause = cause.to_string();
            let first = cause.split("\n\n").next().unwrap_or_default();
            Error::input(
                first.trim_start_matches("error: "),
                "`verhulst help` describes each option",
            )
        })?;
        Ok((question, output))
    }

    fn look(&self) -> &Look {
        match self {
            Self::Analyze { look, .. }
            | Self::Simulate { look, .. }
            | Self::Sweep { look, .. }
            | Self::Bifurcate { look, .. }
            | Self::Harvest { look, .. }
            | Self::Derive { look, .. }
            | Self::Data { look, .. }
            | Self::Fit { look, .. } => look,
        }
    }

    /// The endings of the files that it can write.
    pub fn formats(&self) -> Vec<&'static str> {
        let own: &[&str] = match self {
            Self::Sweep { sweeping, .. } if sweeping.shard.is_some() => return vec!["csv", "json"],
            Self::Derive { .. } => &["tex", "pop"],
            Self::Fit { .. } => &["pop"],
            _ => &[],
        };
        [&["csv", "json", "svg", "png", "pdf", "html"], own].concat()
    }

    /// The words that may name a file to read.
    pub fn inputs(&self) -> Vec<&str> {
        match self {
            Self::Analyze { subject, extras, .. } | Self::Simulate { subject, extras, .. } => {
                extras.beside.iter().chain([&subject.model]).map(String::as_str).collect()
            }
            Self::Sweep { subject, .. }
            | Self::Bifurcate { subject, .. }
            | Self::Harvest { subject, .. }
            | Self::Derive { subject, .. } => vec![&subject.model],
            Self::Data { source, .. } => vec![&source.file],
            Self::Fit { source, fitting, .. } => {
                fitting.words.iter().chain([&source.file]).map(String::as_str).collect()
            }
        }
    }

    pub fn figure(&self, asker: &Asker) -> Result<figure::Request, Error> {
        match self {
            Self::Analyze { subject, period, look, extras } => extras.add_to(
                figure::Request { end_is_open: true, ..look.request(*period) },
                subject,
                asker,
            ),
            Self::Simulate { subject, until, look, extras, .. } => {
                let request =
                    figure::Request { end_is_open: until.is_none(), ..look.request(None) };
                extras.add_to(request, subject, asker)
            }
            _ => Ok(self.look().request(None)),
        }
    }

    pub fn style(&self) -> Result<Style, Error> {
        let style = self.look().style();
        style.check().map(|()| style)
    }

    pub fn answer(&self, asker: &Asker, control: &Control) -> Result<Answer, Error> {
        let request = |subject| Request::new(subject, asker, control);
        match *self {
            Self::Analyze { ref subject, period, .. } => request(subject)?.analyze(period),
            Self::Simulate { ref subject, paired, until, every, rtol, atol, .. } => {
                let request = request(subject)?;
                let runs = request.runs(paired);
                asker.limit("runs", runs, PAGE_RUNS)?;
                if let Some(step) = every.or(request.is_discrete().then_some(1.0)) {
                    // With no end given, a step that is given could make any number of rows.
                    let end = until.unwrap_or(if every.is_some() { f64::MAX } else { 0.0 });
                    asker.limit("rows up to `--until`", runs * end / step, PAGE_ROWS)?;
                }
                request.simulate([until, every, rtol, atol], paired)
            }
            Self::Bifurcate { ref subject, period, .. } => request(subject)?.bifurcate(period),
            Self::Harvest { ref subject, ref harvested, .. } => {
                request(subject)?.with_yield(harvested.as_deref())?.harvest()
            }
            Self::Derive {
                ref subject, steps, control: ref by, ref harvested, ref reach, ..
            } => {
                let request = request(subject)?.with_yield(harvested.as_deref())?;
                request.derive(by.as_deref(), reach.as_deref(), steps)
            }
            Self::Data { ref source, .. } => source.describe(asker, control),
            Self::Sweep { .. } | Self::Fit { .. } => Ok(match self.divided(asker, control)? {
                Divided::Sweep(model, sweep) => {
                    Answer::of_sweep(model, asker.watch(control, || sweep.run())?, control)
                }
                Divided::Fits(table, models, fitting) => {
                    let fit = fitting.request(&table, &models, asker, control)?;
                    Answer::of_fits(asker.watch(control, || fit.answer())?, control)
                }
            }),
        }
    }

    pub fn divided(&self, asker: &Asker, control: &Control) -> Result<Divided<'_>, Error> {
        match self {
            Self::Sweep { subject, sweeping, look } => {
                let request = Request::new(subject, asker, control)?;
                let sweep = sweeping.request(&request, look.figure, asker)?;
                Ok(Divided::Sweep(request.model, sweep))
            }
            Self::Fit { source, fitting, .. } => {
                let (table, models) = fitting.load(source, asker)?;
                Ok(Divided::Fits(table, models, fitting))
            }
            _ => Err(Error::Failed("only `sweep` and `fit` can be done in parts".into())),
        }
    }
}
