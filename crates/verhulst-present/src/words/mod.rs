//! What results mean for the population, in sentences and small tables.

pub(crate) mod analysis;
pub(crate) mod bifurcation;
pub(crate) mod derivation;
pub(crate) mod description;
pub(crate) mod fit;
pub(crate) mod harvest;
mod linearised;
mod long_run;
pub(crate) mod reading;
pub(crate) mod simulation;
mod solution;
pub(crate) mod sweep;
pub(crate) mod working;

use crate::{
    formula::Notation,
    number::{given, short},
};
use verhulst::{
    FitResult, Kind, Model, State, Stop, StopReason,
    internal::{Head, Statement},
};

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

pub(crate) enum Phrase {
    Words(String),
    /// In the model language.
    Formula(String),
    Statement(Box<(Statement, Model)>),
}

impl Phrase {
    pub fn set(&self, notation: Notation) -> String {
        match self {
            Self::Words(text) => notation.words(text),
            Self::Formula(text) => notation.formula(text),
            Self::Statement(pair) => notation.statement(&pair.0, &pair.1),
        }
    }
}

/// Each `{}` in the template stands for the next formula.
pub(crate) fn line<S: AsRef<str>>(depth: usize, template: &str, formulas: &[S]) -> Block {
    let mut formulas = formulas.iter().map(|text| Phrase::Formula(text.as_ref().into()));
    let phrases =
        template.split("{}").flat_map(|words| [Some(Phrase::Words(words.into())), formulas.next()]);
    Block::Line(depth, phrases.flatten().collect())
}

/// The word that the JSON has for a value.
pub(crate) fn word(value: &impl serde::Serialize) -> String {
    serde_json::to_value(value)
        .ok()
        .and_then(|value| value.as_str().map(str::to_owned))
        .unwrap_or_default()
}

/// `a`, `a and b`, `a, b and c`; a long list ends in a count.
pub(crate) fn listed<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().into()).collect();
    if items.len() > 9 {
        let rest = items.split_off(6).len();
        items.push(format!("{rest} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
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

pub(crate) fn kind_of(model: &Model) -> &'static str {
    match (model.kind(), model.variables().len()) {
        (Kind::Map, _) => "a map",
        (Kind::Flow, 1) => "a differential equation",
        (Kind::Flow, _) => "differential equations",
        (Kind::Delay, 1) => "a delay equation",
        (Kind::Delay, _) => "delay equations",
        _ => "a curve",
    }
}

/// The model's unit of time, from its `# Time unit:` comment.
pub(crate) struct Clock<'a> {
    pub named: Option<&'a str>,
    discrete: bool,
}

impl<'a> Clock<'a> {
    pub fn of(model: &'a Model) -> Self {
        let named = model.directive("time unit").filter(|unit| !unit.is_empty());
        Self { named, discrete: model.kind() == Kind::Map }
    }

    pub fn unit(&self) -> &'a str {
        let unit = self.named.unwrap_or(if self.discrete { "step" } else { "time unit" });
        unit.strip_suffix('s').filter(|stem| stem.len() > 2).unwrap_or(unit)
    }

    pub fn units(&self) -> String {
        let unit = self.unit();
        let english = unit.len() > 2 && unit.chars().all(|c| c.is_ascii_alphabetic() || c == ' ');
        if english { format!("{unit}s") } else { unit.into() }
    }

    /// "every 3 years", or "every year".
    pub fn every(&self, length: f64) -> String {
        let span = self.span(length);
        format!("every {}", span.strip_prefix("1 ").unwrap_or(&span))
    }

    pub fn span(&self, length: f64) -> String {
        format!(
            "{} {}",
            short(length),
            if short(length) == "1" { self.unit().into() } else { self.units() }
        )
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
pub(crate) fn as_read(model: &Model) -> Vec<Block> {
    const SHOWN: usize = 20;
    let line = |statement| Block::Line(0, vec![typeset(statement, model)]);
    let mut blocks: Vec<Block> = equations(model).take(SHOWN).map(line).collect();
    let rest = equations(model).count() - blocks.len();
    blocks.extend((rest > 0).then(|| Block::Text(format!("and {rest} more"))));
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
        let name = fit.model().name().map(|name| Phrase::Words(format!("{name}: ")));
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
    Section { heading: if seen.len() > 1 { "Models" } else { "Model" }.into(), blocks }
}

pub(crate) fn heading(model: &Model, varied: &[&str]) -> Section {
    let values: Vec<String> = settings(model, varied)
        .iter()
        .take(40)
        .map(|(name, value)| format!("{name} = {}", given(*value)))
        .collect();
    let mut blocks = as_read(model);
    blocks.extend((!values.is_empty()).then(|| Block::Text(values.join(", "))));
    Section {
        heading: format!(
            "{}: {} in {}",
            model.name().unwrap_or("Your model"),
            kind_of(model),
            listed(model.variables())
        ),
        blocks,
    }
}

pub(crate) fn stop(stop: &Stop, clock: &Clock) -> String {
    let (name, after) = (&stop.variable, clock.span(stop.t));
    match stop.reason {
        StopReason::Negative => format!(
            "The population collapses: the equations take {name} below zero after {after}. \
             If {name} may be negative, add --allow-negative."
        ),
        StopReason::Unbounded => {
            format!(
                "{name} grows without bound: it becomes infinite, or too large to compute, after {after}."
            )
        }
        StopReason::Undefined => format!(
            "The equation of {name} has no value after {after}. Look for a division by zero, or the log or root of a negative number."
        ),
        _ => format!("The solver could not follow the run beyond {after}."),
    }
}
