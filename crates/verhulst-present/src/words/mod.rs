//! What results mean for the population, in sentences and small tables.

pub(crate) mod analysis;
pub(crate) mod bifurcation;
pub(crate) mod derivation;
pub(crate) mod description;
mod equilibria;
pub(crate) mod fit;
pub(crate) mod harvest;
mod linearised;
mod long_run;
mod meaning;
mod phrase;
pub(crate) mod reading;
pub(crate) mod simulation;
mod solution;
mod story;
pub(crate) mod sweep;
mod time_unit;
pub(crate) mod working;

use crate::number::given;
pub(crate) use phrase::Phrase;
pub(crate) use time_unit::UnitOfTime;
use verhulst::{
    FitResult, Kind, Model, State, Stop, StopReason, Warning,
    internal::{Head, Statement},
};
use verhulst_wording::{Joint, say};

pub(crate) struct Section {
    pub heading: String,
    pub blocks: Vec<Block>,
}

pub(crate) enum Block {
    Text(String),
    /// The first row is the header.
    Table(Vec<Vec<String>>),
    /// A sentence with formulas in it, indented so many times.
    Line(usize, Vec<Phrase>),
    /// Rows of formulas, likewise.
    Matrix(usize, Vec<Vec<String>>),
}

fn table(header: Vec<String>, rows: impl IntoIterator<Item = Vec<String>>) -> Block {
    Block::Table([header].into_iter().chain(rows).collect())
}

/// Sentences, one after another.
pub(crate) fn paragraph(sentences: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(sentences).join(&say!("words-between-sentences"))
}

/// `a; b; c`
pub(crate) fn clauses(clauses: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(clauses).join(&say!("words-between-clauses"))
}

/// `a, b, c`
pub(crate) fn with_commas<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    Joint::Comma.list(items.into_iter().map(|item| item.as_ref().to_owned())).to_string()
}

fn warns(warnings: &[Warning], kind: &str) -> bool {
    warnings.iter().any(|warning| warning.kind == kind)
}

/// The key that the JSON has for a value. A message can choose its variant by it.
pub(crate) fn word(value: &impl serde::Serialize) -> String {
    serde_json::to_value(value)
        .ok()
        .and_then(|value| value.as_str().map(str::to_owned))
        .unwrap_or_default()
}

/// `a`, `a and b`, `a, b and c`; a long list ends in a count.
pub(crate) fn listed<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    const LONGEST: usize = 9;
    const SHOWN_OF_A_LONG_LIST: usize = 6;
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().into()).collect();
    if items.len() > LONGEST {
        let count = items.split_off(SHOWN_OF_A_LONG_LIST).len();
        items.push(say!("words-rest-of-list", count));
    }
    Joint::And.list(items).to_string()
}

/// `r from 0 to 4`, with the ends as the user gave them.
fn range(name: &str, low: f64, high: f64) -> String {
    say!("words-range", name, low = given(low), high = given(high))
}

pub(crate) fn assignments(state: &State, show: fn(f64) -> String) -> String {
    listed(state.iter().map(|(name, value)| format!("{name} = {}", show(value))))
}

/// The opening comments, without the reference and the directives.
pub(crate) fn purpose(model: &Model) -> String {
    let is_prose = |line: &&str| {
        let key = line.split_once([':', '：']).map(|(key, _)| key.trim().to_lowercase());
        !matches!(
            key.as_deref(),
            Some("reference" | "time unit" | "simulate until" | "simulate every")
        )
    };
    model.preamble().filter(is_prose).collect::<Vec<_>>().join(" ")
}

pub(crate) fn kind_of(model: &Model) -> String {
    say!("words-kind-of-model", kind = kind_key(model), variables = model.variables().len())
}

fn kind_key(model: &Model) -> &'static str {
    match model.kind() {
        Kind::Map => "map",
        Kind::Flow => "flow",
        Kind::Delay => "delay",
        _ => "curve",
    }
}

/// The parameters that have one value throughout.
pub(crate) fn settings(model: &Model, varied: &[&str]) -> Vec<(String, f64)> {
    let fixed = model
        .parameters()
        .into_iter()
        .filter(|parameter| !varied.contains(&parameter.name.as_str()));
    fixed.filter_map(|parameter| Some((parameter.name, parameter.value?))).collect()
}

/// The statements that are not just values. Those stand apart, where the command line's settings show.
pub(crate) fn equations(model: &Model) -> impl Iterator<Item = &Statement> {
    let parameters = model.parameters();
    model.statements().iter().filter(move |statement| {
        statement.head != Head::Start && parameters.iter().all(|p| p.name != statement.name)
    })
}

fn typeset(statement: &Statement, model: &Model) -> Phrase {
    Phrase::Statement(Box::new((statement.clone(), model.clone())))
}

/// The equations as they were read, a line each.
fn as_read(model: &Model) -> Vec<Block> {
    const SHOWN: usize = 20;
    let line = |statement| Block::Line(0, vec![typeset(statement, model)]);
    let mut blocks: Vec<Block> = equations(model).take(SHOWN).map(line).collect();
    let count = equations(model).count() - blocks.len();
    blocks.extend((count > 0).then(|| Block::Text(say!("words-more-equations", count))));
    blocks
}

/// The equations of each model that was fitted.
pub(crate) fn fitted_models(result: &FitResult) -> Section {
    let mut seen = Vec::new();
    let mut blocks = Vec::new();
    for fit in &result.fits {
        if seen.contains(&&fit.name) {
            continue;
        }
        seen.push(&fit.name);
        let name =
            fit.model().name().map(|name| Phrase::Words(say!("words-before-equations", name)));
        match (&mut as_read(fit.model())[..], name) {
            ([Block::Line(_, phrases)], name) => {
                blocks.push(Block::Line(0, name.into_iter().chain(phrases.drain(..)).collect()));
            }
            (_, name) => {
                blocks.extend(name.map(|name| Block::Line(0, vec![name])));
                blocks.extend(as_read(fit.model()));
            }
        }
    }
    Section { heading: say!("words-fitted-models", count = seen.len()), blocks }
}

pub(crate) fn heading(model: &Model, varied: &[&str]) -> Section {
    const SHOWN: usize = 40;
    let values: Vec<String> = settings(model, varied)
        .iter()
        .take(SHOWN)
        .map(|(name, value)| format!("{name} = {}", given(*value)))
        .collect();
    let mut blocks = as_read(model);
    blocks.extend((!values.is_empty()).then(|| Block::Text(with_commas(&values))));
    let name = model.name().map_or_else(|| say!("words-unnamed-model"), str::to_owned);
    let variables = listed(model.variables());
    Section { heading: say!("words-model-heading", name, kind = kind_of(model), variables), blocks }
}

fn stop(stop: &Stop, clock: &UnitOfTime) -> String {
    let name = &stop.variable;
    let span = clock.span(stop.t);
    match stop.reason {
        StopReason::Negative => paragraph([
            say!("words-stop-negative", name, span),
            say!("words-stop-negative-help", name),
        ]),
        StopReason::Unbounded => say!("words-stop-unbounded", name, span),
        StopReason::Undefined => say!("words-stop-undefined", name, span),
        _ => say!("words-stop-solver", span),
    }
}
