//! Fits to many groups, a row for each.

use super::{group, method, name, value, weight, winners};
use crate::{
    number::digits,
    words::{Block, Section, paragraph, table, with_commas},
};
use verhulst::{Estimate, FitResult, Fitted};
use verhulst_wording::say;

/// Rows of a table that still fit a screen.
const ROWS: usize = 20;
/// Estimates that still get a column each, and that still have room for their standard errors.
const COLUMNS: usize = 6;
const COLUMNS_WITH_ERRORS: usize = 3;

pub(super) fn section(result: &FitResult) -> Section {
    let winners: Vec<&Fitted> = winners(result).collect();
    let first = winners[0];
    let count = winners.len();
    let shown = &winners[..count.min(ROWS)];
    let names: Vec<&str> =
        first.estimates.iter().chain(first.derived.iter()).map(|(name, _)| name).collect();
    let alike = result.fits.iter().all(|fit| fit.name == first.name) && names.len() <= COLUMNS;
    let with_errors = alike && names.len() <= COLUMNS_WITH_ERRORS;
    let (heading, rows) = match alike {
        true => (
            say!("estimates-groups-heading", model = name(first), count),
            of_one_model(shown, &names, with_errors),
        ),
        false => (say!("estimates-best-of-groups-heading", count), of_best_models(shown)),
    };
    let is_doubted = |fit: &&&Fitted| fit.estimates.iter().any(|(_, one)| one.open.contains(&true));
    let doubted = winners.iter().filter(is_doubted).count();
    let notes = [
        with_errors.then(|| say!("estimates-plus-or-minus")),
        (doubted > 0).then(|| say!("estimates-doubted-groups", count = doubted)),
        Some(say!("estimates-all-groups", count)),
    ];
    let notes = Block::Text(paragraph(notes.into_iter().flatten()));
    Section { heading, blocks: vec![Block::Text(method(result, first)), rows, notes] }
}

/// The names of the columns that form the groups.
fn keys(fit: &Fitted) -> String {
    with_commas(fit.group.iter().map(|(name, _)| name))
}

/// A column for each estimate.
fn of_one_model(fits: &[&Fitted], names: &[&str], with_errors: bool) -> Block {
    let cell = |estimate: &Estimate| match value(estimate, 3) {
        shown if with_errors && estimate.open == [false; 2] => {
            format!("{shown} ± {}", digits(estimate.se, 2))
        }
        shown => shown,
    };
    let row = |fit: &&Fitted| {
        let estimates = names.iter().map(|name| fit.estimates.get(name).or(fit.derived.get(name)));
        let cells = estimates.map(|estimate| estimate.map(cell).unwrap_or_default());
        let mut kinds: Vec<&str> = fit.warnings.iter().map(|warning| warning.kind).collect();
        kinds.dedup();
        let warnings = with_commas(kinds.iter().map(|kind| say!("estimates-warning", kind)));
        [group(fit)].into_iter().chain(cells).chain([warnings]).collect()
    };
    let header = [keys(fits[0])]
        .into_iter()
        .chain(names.iter().map(|name| name.to_string()))
        .chain([say!("estimates-column-warnings")]);
    table(header.collect(), fits.iter().map(row))
}

fn of_best_models(fits: &[&Fitted]) -> Block {
    let row = |fit: &&Fitted| {
        let values = fit.estimates.iter().map(|(name, one)| format!("{name} = {}", value(one, 3)));
        vec![group(fit), name(fit), weight(fit), with_commas(values)]
    };
    let header = vec![
        keys(fits[0]),
        say!("estimates-column-best-model"),
        say!("ranking-column-weight"),
        say!("estimates-column-estimates"),
    ];
    table(header, fits.iter().map(row))
}
