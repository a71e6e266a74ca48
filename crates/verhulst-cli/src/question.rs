//! From a command's words to its answer, for the terminal and the explorer alike.

use crate::{arguments::Question, asker::Asker, look::Look, request::Request};
use verhulst::{Control, Error};
use verhulst_present::{Answer, draw::Style, figure};

/// The rows of a series and the points of a sweep that the page may ask for.
const PAGE_ROWS: f64 = 200_000.0;
const PAGE_POINTS: f64 = 20_000.0;
const PAGE_RUNS: f64 = 12.0;

impl Question {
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
            Self::Derive { .. } => &["tex", "pop"],
            Self::Fit { .. } => &["pop"],
            _ => &[],
        };
        [&["csv", "json", "svg", "png", "pdf", "html"], own].concat()
    }

    /// The words that may name a file to read.
    pub fn inputs(&self) -> Vec<&str> {
        match self {
            Self::Analyze { subject, .. }
            | Self::Simulate { subject, .. }
            | Self::Sweep { subject, .. }
            | Self::Bifurcate { subject, .. }
            | Self::Harvest { subject, .. }
            | Self::Derive { subject, .. } => vec![&subject.model],
            Self::Data { source, .. } => vec![&source.file],
            Self::Fit { source, fitting, .. } => {
                fitting.words.iter().chain([&source.file]).map(String::as_str).collect()
            }
        }
    }

    pub fn figure(&self) -> figure::Request {
        self.look().request(if let Self::Analyze { period, .. } = self { *period } else { None })
    }

    pub fn style(&self) -> Result<Style, Error> {
        let style = self.look().style();
        style.check().map(|()| style)
    }

    pub fn answer(&self, asker: &Asker, control: &Control) -> Result<Answer, Error> {
        let request = |subject| Request::new(subject, asker, control);
        match *self {
            Self::Analyze { ref subject, period, .. } => request(subject)?.analyze(period),
            Self::Simulate { ref subject, until, every, rtol, atol, .. } => {
                let request = request(subject)?;
                asker.limit("runs", request.runs(), PAGE_RUNS)?;
                if let Some(step) = every.or(request.is_discrete().then_some(1.0)) {
                    // With no end given, a step that is given could make any number of rows.
                    let end = until.unwrap_or(if every.is_some() { f64::MAX } else { 0.0 });
                    asker.limit("rows up to `--until`", request.runs() * end / step, PAGE_ROWS)?;
                }
                request.simulate([until, every, rtol, atol])
            }
            Self::Sweep { ref subject, points, measure, transient, until, rtol, ref look } => {
                let request = request(subject)?;
                if let Some((first, second)) = points {
                    let across =
                        if request.range_count() > 1 { second.unwrap_or(first) } else { 1 };
                    asker.limit("points in a sweep", first as f64 * across as f64, PAGE_POINTS)?;
                }
                let measure = measure.map(Into::into).or_else(|| look.figure?.measure());
                request.sweep(points, measure, [transient, until, rtol], asker)
            }
            Self::Bifurcate { ref subject, period, .. } => request(subject)?.bifurcate(period),
            Self::Harvest { ref subject, .. } => request(subject)?.harvest(),
            Self::Derive { ref subject, steps, control: ref by, .. } => {
                request(subject)?.derive(by.as_deref(), steps)
            }
            Self::Data { ref source, .. } => source.describe(asker, control),
            Self::Fit { ref source, ref fitting, .. } => fitting.fit(source, asker, control),
        }
    }
}
