//! Models, answers and errors in the shapes that the explorer's page shows.
//!
//! A field that ends in `html` is markup, with every user's word escaped. All others are text.

mod draft;
mod fault;
mod model_file;
mod outline;
mod plot;

use crate::{
    Answer, Outcome,
    figure::{self, FigureKind},
    number::digits,
    report,
    words::{self, fit},
};
pub use draft::draft;
pub use fault::fault;
pub use outline::{gallery, outline};
pub use plot::plot;
use serde_json::{Value, json};
use verhulst_wording::say;

/// What an answer says in words, and what the page can go on to do with it.
pub fn findings(answer: &Answer) -> Value {
    let heading = answer.heading();
    let subject = match &answer.outcome {
        Outcome::Description(_) => report::section(&heading),
        Outcome::Derivation { .. } => report::blocks(&heading.blocks),
        _ => String::new(),
    };
    let sections: Vec<String> = answer.findings().iter().map(report::section).collect();
    let mut findings = json!({ "html": subject + &sections.concat() });
    match &answer.outcome {
        Outcome::Analysis(result) => {
            // The long run comes last, and is what a slider most often changes.
            findings["verdict_html"] = sections.last().cloned().into();
            let scale = |name| {
                let sizes = result.equilibria.iter().filter_map(|point| point.state.get(name));
                (name, sizes.fold(0.0, |size: f64, value| size.max(value.abs())))
            };
            let scales: Vec<_> = answer.model.variables().into_iter().map(scale).collect();
            findings["scales"] = json!(scales);
        }
        Outcome::Description(result) => {
            let mut columns: Vec<&str> = Vec::new();
            for series in result.series.iter().take(1000) {
                if !columns.contains(&series.column.as_str()) {
                    columns.push(&series.column);
                }
            }
            findings["columns"] = json!(columns);
        }
        Outcome::Fits(result) => {
            let fitted = |fitted: &verhulst::Fitted| {
                let name = [fit::name(fitted), fit::group(fitted)].join(" ");
                json!({"name": name.trim(), "text": fitted.model().text()})
            };
            findings["fits"] = result.fits.iter().take(24).map(fitted).collect();
        }
        _ => {}
    }
    findings
}

/// The answer's warnings. Without the findings, a run that ended early needs saying too.
pub fn notes(answer: &Answer, with_findings: bool) -> Vec<String> {
    let stops = if with_findings { Vec::new() } else { answer.stops() };
    answer.warnings().iter().map(|warning| warning.wording.to_string()).chain(stops).collect()
}

/// The names of the figures that suit an answer, the natural one first.
pub fn figures(answer: &Answer) -> Vec<&'static str> {
    figure::suitable(answer).unwrap_or_default().into_iter().map(FigureKind::name).collect()
}

/// Where the first run of a simulation ends, for stepping through it.
pub fn end(answer: &Answer) -> Option<String> {
    let Outcome::Simulation(result) = &answer.outcome else { return None };
    let run = result.runs.first()?;
    let value = |name| Some(format!("{name} = {}", digits(*run.values(name)?.last()?, 6)));
    let state = words::listed(answer.model.variables().into_iter().filter_map(value));
    let span = words::UnitOfTime::of(&answer.model).span(*run.t.last()?);
    Some(words::paragraph(
        [say!("summary-end-of-run", span, state)].into_iter().chain(answer.stops()),
    ))
}
