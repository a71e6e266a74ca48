//! Estimates, rankings and projections, in words.

mod comparison;
mod groups;

use super::{Block, Section, UnitOfTime, listed, paragraph, table, with_commas, word};
use crate::number::{digits, distinguishing, given, short};
use verhulst::{Band, Estimate, Failure, FitResult, Fitted, Kind};
use verhulst_wording::say;

/// Standard errors of this many times the estimate say nothing even of its order of magnitude.
const ADRIFT: f64 = 3.0;

/// The best fit of each group.
pub(crate) fn winners(result: &FitResult) -> impl Iterator<Item = &Fitted> {
    result.fits.chunk_by(|a, b| a.group == b.group).map(|fits| &fits[0])
}

pub(crate) fn group(fit: &Fitted) -> String {
    with_commas(fit.group.iter().map(|(_, value)| value))
}

/// Equations that stand in for a name are cut short.
pub(crate) fn name(fit: &Fitted) -> String {
    match fit.name.char_indices().nth(44) {
        Some((end, _)) => format!("{}…", &fit.name[..end]),
        None => fit.name.clone(),
    }
}

/// `N(0)` for a variable's start.
fn unknown(fit: &Fitted, name: &str) -> String {
    if fit.model().variables().contains(&name) { format!("{name}(0)") } else { name.into() }
}

/// Where the data set no limit, the best value is only where the search stopped.
fn is_adrift(estimate: &Estimate) -> bool {
    (0..2).any(|side| estimate.open[side] && estimate.ci[side] != estimate.value)
        && !(estimate.se < ADRIFT * estimate.value.abs())
}

fn value(estimate: &Estimate, count: usize) -> String {
    if is_adrift(estimate) {
        say!("estimates-not-estimable")
    } else {
        digits(estimate.value, count)
    }
}

fn interval(estimate: &Estimate, count: usize) -> String {
    let [low, high] = estimate.ci.map(|end| digits(end, count));
    let has_both_ends = estimate.ci.iter().all(|end| end.is_finite() && *end != 0.0);
    match estimate.open {
        [true, true] if !has_both_ends => say!("estimates-any-value"),
        [false, true] if !has_both_ends => say!("estimates-at-least", low),
        [true, false] if !has_both_ends => say!("estimates-at-most", high),
        _ => say!("estimates-interval", low, high),
    }
}

/// The header of a last column, which goes unnamed where it is empty.
fn unless_empty(header: String, rows: &[Vec<String>]) -> String {
    let is_filled = |row: &Vec<String>| row.last().is_some_and(|cell| !cell.is_empty());
    if rows.iter().any(is_filled) { header } else { String::new() }
}

fn estimates(fit: &Fitted) -> Block {
    let parameters = fit.model().parameters();
    let row = |(name, estimate): (&str, &Estimate)| {
        let count = distinguishing(
            &[estimate.ci[0], estimate.value, estimate.ci[1]].map(|x| x.clamp(-1e300, 1e300)),
        );
        let meaning = match parameters.iter().find(|parameter| parameter.name == name) {
            Some(parameter) => parameter.description.clone().unwrap_or_default(),
            None if fit.model().variables().contains(&name) => {
                say!("estimates-start", time = given(fit.origin))
            }
            None => say!("estimates-derived"),
        };
        let se = if is_adrift(estimate) { String::new() } else { digits(estimate.se, 2) };
        vec![unknown(fit, name), value(estimate, count), se, interval(estimate, count), meaning]
    };
    let rows: Vec<Vec<String>> = fit.estimates.iter().chain(fit.derived.iter()).map(row).collect();
    let header = vec![
        say!("words-column-name"),
        say!("estimates-column-estimate"),
        say!("estimates-column-error"),
        say!("estimates-column-interval"),
        unless_empty(say!("words-column-meaning"), &rows),
    ];
    table(header, rows)
}

fn method(result: &FitResult, fit: &Fitted) -> String {
    let errors = say!("estimates-errors", error = word(&result.error));
    let mut sentences = vec![say!("estimates-method", errors, one_step = result.one_step)];
    let pairs = fit
        .series
        .iter()
        .map(|series| (&series.name, &series.column))
        .chain(fit.columns.iter().map(|(name, column)| (name, column)));
    let renamed: Vec<String> = pairs
        .filter(|(name, column)| name != column)
        .map(|(name, column)| say!("estimates-name-is-column", name, column))
        .collect();
    if !renamed.is_empty() {
        sentences.push(say!("estimates-columns", pairs = listed(&renamed)));
    }
    if !fit.held.is_empty() {
        let held = fit.held.iter().map(|(name, value)| format!("{name} = {}", given(*value)));
        sentences.push(say!("estimates-given", values = listed(held)));
    }
    let clock = UnitOfTime::of_table(&result.reading);
    let model = fit.model();
    if clock.named.is_some()
        && model.kind() != Kind::Curve
        && model.directive("time unit").is_some()
    {
        sentences.push(say!("estimates-unit", unit = clock.unit()));
    }
    paragraph(sentences)
}

fn score(value: f64) -> String {
    if value.is_finite() { format!("{value:.1}") } else { say!("estimates-no-score") }
}

fn weight(fit: &Fitted) -> String {
    if fit.weight.is_nan() { String::new() } else { format!("{:.3}", fit.weight) }
}

fn projection(bands: &[Band]) -> Option<Section> {
    const COLUMNS: usize = 3;
    const TIMES: usize = 8;
    let bands = &bands[..bands.len().min(COLUMNS)];
    let count = bands.iter().map(|band| band.t.len()).min().filter(|&count| count > 0)?;
    let row = |k: usize| {
        let cells = bands.iter().map(|band| {
            let [low, high] = [band.low[k], band.high[k]].map(|end| digits(end, 3));
            say!("estimates-projected", value = short(band.value[k]), low, high)
        });
        [digits(bands[0].t[k], 7)].into_iter().chain(cells).collect()
    };
    let names = bands.iter().map(|band| band.name.clone());
    let header = [say!("estimates-column-time")].into_iter().chain(names).collect();
    let shown = (0..count).filter(|k| (count - 1 - k) % count.div_ceil(TIMES) == 0);
    Some(Section {
        heading: say!("estimates-projection-heading"),
        blocks: vec![table(header, shown.map(row)), Block::Text(say!("estimates-band"))],
    })
}

fn details(result: &FitResult, fit: &Fitted) -> Section {
    let mut blocks = vec![Block::Text(method(result, fit))];
    blocks.extend((!fit.estimates.is_empty()).then(|| estimates(fit)));
    let error = word(&result.error);
    let scores = say!("estimates-scores", error, sum = digits(fit.rss, 6), aicc = score(fit.aicc));
    blocks.push(Block::Text(scores));
    let own = fit.warnings.iter().filter(|warning| !result.warnings.contains(warning));
    blocks.extend(own.map(|warning| Block::Text(warning.wording.to_string())));
    Section { heading: say!("estimates-heading", model = name(fit), count = fit.n), blocks }
}

fn one_group(result: &FitResult) -> Vec<Section> {
    let first = &result.fits[0];
    let mut sections = comparison::sections(result);
    for fit in [first].into_iter().chain(comparison::rejecting(result, first)) {
        sections.push(details(result, fit));
        sections.extend(projection(&fit.projection));
    }
    sections
}

fn failures(failures: &[Failure]) -> Option<Section> {
    const SHOWN: usize = 8;
    let failure = |failure: &Failure| {
        let group = failure.group.iter().map(|(name, value)| format!("{name} = {value}"));
        let subject = with_commas([failure.model.clone()].into_iter().chain(group));
        Block::Text(say!("estimates-failure", subject, cause = failure.wording))
    };
    (!failures.is_empty()).then(|| Section {
        heading: say!("estimates-failures-heading", count = failures.len()),
        blocks: failures.iter().take(SHOWN).map(failure).collect(),
    })
}

pub(crate) fn findings(result: &FitResult) -> Vec<Section> {
    let grouped = winners(result).count() > 1
        || result.failures.iter().any(|failure| failure.group != result.fits[0].group);
    let mut sections = if grouped { vec![groups::section(result)] } else { one_group(result) };
    sections.extend(failures(&result.failures));
    sections
}
