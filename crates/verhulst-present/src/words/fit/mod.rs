//! Estimates, rankings and projections, in words.

mod comparison;

use super::{Block, Clock, Section, listed, word};
use crate::number::{digits, distinguishing, given, short};
use verhulst::{Band, ErrorModel, Estimate, FitResult, Fitted, Kind};

/// Rows of a table that still fit a screen.
const ROWS: usize = 20;
/// In place of a value that the data do not limit.
const NOT_ESTIMABLE: &str = "not estimable";

/// The best fit of each group.
pub(crate) fn winners(result: &FitResult) -> impl Iterator<Item = &Fitted> {
    result.fits.chunk_by(|a, b| a.group == b.group).map(|fits| &fits[0])
}

pub(crate) fn group(fit: &Fitted) -> String {
    fit.group.iter().map(|(_, value)| value.as_str()).collect::<Vec<_>>().join(", ")
}

/// Equations that stand in for a name are cut short.
pub(crate) fn name(fit: &Fitted) -> String {
    match fit.name.char_indices().nth(44) {
        Some((end, _)) => format!("{}…", &fit.name[..end]),
        None => fit.name.clone(),
    }
}

fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Block {
    Block::Table(
        [header.iter().map(|name| name.to_string()).collect()].into_iter().chain(rows).collect(),
    )
}

/// Where the data set no limit, the best value is only where the search stopped.
fn value(estimate: &Estimate, count: usize) -> String {
    let is_adrift = (0..2).any(|side| estimate.open[side] && estimate.ci[side] != estimate.value)
        && !(estimate.se < 3.0 * estimate.value.abs());
    if is_adrift { NOT_ESTIMABLE.into() } else { digits(estimate.value, count) }
}

fn estimates(fit: &Fitted) -> Block {
    let (model, parameters) = (fit.model(), fit.model().parameters());
    let row = |(name, estimate): (&str, &Estimate)| {
        let count = distinguishing(
            &[estimate.ci[0], estimate.value, estimate.ci[1]].map(|x| x.clamp(-1e300, 1e300)),
        );
        let [low, high] = estimate.ci.map(|end| digits(end, count));
        let interval = match estimate.open {
            _ if estimate.ci.iter().all(|end| end.is_finite() && *end != 0.0) => {
                format!("{low} to {high}")
            }
            [true, true] => "any".into(),
            [false, true] => format!("{low} or more"),
            [true, false] => format!("{high} or less"),
            [false, false] => format!("{low} to {high}"),
        };
        let (shown, is_start) = (value(estimate, count), model.variables().contains(&name));
        let meaning = match parameters.iter().find(|parameter| parameter.name == name) {
            Some(parameter) => parameter.description.clone().unwrap_or_default(),
            None if is_start => format!("the value at time {}", given(fit.origin)),
            None => "derived".into(),
        };
        let se = if shown == NOT_ESTIMABLE { String::new() } else { digits(estimate.se, 2) };
        vec![format!("{name}{}", if is_start { "(0)" } else { "" }), shown, se, interval, meaning]
    };
    let rows: Vec<Vec<String>> = fit.estimates.iter().chain(fit.derived.iter()).map(row).collect();
    let meaning = if rows.iter().any(|row| !row[4].is_empty()) { "meaning" } else { "" };
    table(&["name", "estimate", "std. error", "95% interval", meaning], rows.into_iter())
}

fn method(result: &FitResult, fit: &Fitted) -> String {
    let pairs = fit
        .series
        .iter()
        .map(|series| (&series.name, &series.column))
        .chain(fit.columns.iter().map(|(name, column)| (name, column)));
    let renamed: Vec<String> = pairs
        .filter(|(name, column)| name != column)
        .map(|(name, column)| format!("{name} is `{column}`"))
        .collect();
    let mut text = format!(
        "{} errors",
        if result.error == ErrorModel::Poisson { "Poisson".into() } else { word(&result.error) }
    );
    text = format!(
        "With {text}{}.",
        if result.one_step { ", each count predicted from the one before" } else { "" }
    );
    text.extend((!renamed.is_empty()).then(|| format!(" Here {}.", listed(&renamed))));
    text.extend((!fit.held.is_empty()).then(|| {
        format!(
            " Given: {}.",
            listed(fit.held.iter().map(|(name, value)| format!("{name} = {}", given(*value))))
        )
    }));
    let clock = Clock::of_table(&result.reading);
    text.extend(
        (clock.named.is_some()
            && fit.model().kind() != Kind::Curve
            && fit.model().directive("time unit").is_some())
        .then(|| format!(" Rates are per {}.", clock.unit())),
    );
    text
}

fn score(value: f64) -> String {
    if value.is_finite() { format!("{value:.1}") } else { "too few counts".into() }
}

fn weight(fit: &Fitted) -> String {
    if fit.weight.is_nan() { String::new() } else { format!("{:.3}", fit.weight) }
}

fn projection(bands: &[Band]) -> Option<Section> {
    let bands = &bands[..bands.len().min(3)];
    let count = bands.iter().map(|band| band.t.len()).min().filter(|&count| count > 0)?;
    let row = |k: usize| {
        let cells = bands.iter().map(|band| {
            format!(
                "{} ({} to {})",
                short(band.value[k]),
                digits(band.low[k], 3),
                digits(band.high[k], 3)
            )
        });
        [digits(bands[0].t[k], 7)].into_iter().chain(cells).collect()
    };
    let header: Vec<&str> =
        ["time"].into_iter().chain(bands.iter().map(|band| band.name.as_str())).collect();
    let shown = (0..count).filter(|k| (count - 1 - k) % count.div_ceil(8) == 0);
    let caveat = "The band is for the uncertainty of the estimates alone. It takes the model to be right, and leaves out the scatter of the counts.";
    Some(Section {
        heading: "Projection (with its 95% band)".into(),
        blocks: vec![table(&header, shown.map(row)), Block::Text(caveat.into())],
    })
}

fn details(result: &FitResult, fit: &Fitted) -> Section {
    let sum = match result.error {
        ErrorModel::Poisson => "Deviance",
        ErrorModel::Lognormal => "Sum of squares of the logs",
        _ => "Sum of squares",
    };
    let scores = format!("{sum} {}; AICc {}.", digits(fit.rss, 6), score(fit.aicc));
    let mut blocks = vec![Block::Text(method(result, fit))];
    blocks.extend((!fit.estimates.is_empty()).then(|| estimates(fit)));
    blocks.push(Block::Text(scores));
    let own = fit.warnings.iter().filter(|warning| !result.warnings.contains(warning));
    blocks.extend(own.map(|warning| Block::Text(warning.message.clone())));
    Section { heading: format!("{}, fitted to {} observations", name(fit), fit.n), blocks }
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

fn many_groups(result: &FitResult) -> Section {
    let winners: Vec<&Fitted> = winners(result).collect();
    let first = winners[0];
    let names: Vec<&str> =
        first.estimates.iter().chain(first.derived.iter()).map(|(name, _)| name).collect();
    let alike = result.fits.iter().all(|fit| fit.name == first.name) && names.len() <= 6;
    let row = |fit: &&Fitted| {
        let mut kinds: Vec<&str> = fit.warnings.iter().map(|warning| warning.kind).collect();
        kinds.dedup();
        let own = |name: &&str| {
            fit.estimates
                .get(name)
                .or(fit.derived.get(name))
                .map(|estimate| match value(estimate, 3) {
                    shown if names.len() <= 3 && estimate.open == [false; 2] => {
                        format!("{shown} ± {}", digits(estimate.se, 2))
                    }
                    shown => shown,
                })
                .unwrap_or_default()
        };
        let values = || {
            fit.estimates
                .iter()
                .map(|(name, estimate)| format!("{name} = {}", value(estimate, 3)))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let cells: Vec<String> = if alike {
            names.iter().map(own).chain([kinds.join(", ")]).collect()
        } else {
            vec![name(fit), weight(fit), values()]
        };
        [group(fit)].into_iter().chain(cells).collect()
    };
    let keys = first.group.iter().map(|(name, _)| name).collect::<Vec<_>>().join(", ");
    let header = [
        &[keys.as_str()][..],
        &if alike {
            [&names[..], &["warnings"]].concat()
        } else {
            vec!["best model", "weight", "estimates"]
        },
    ]
    .concat();
    let doubted = winners
        .iter()
        .filter(|fit| fit.estimates.iter().any(|(_, estimate)| estimate.open.contains(&true)))
        .count();
    let doubt = if doubted > 0 {
        format!("In {doubted} of them the data cannot estimate every unknown. ")
    } else {
        String::new()
    };
    let rest = format!(
        "{}{doubt}-o FILE.csv or --json gives all {} groups, with intervals and warnings.",
        if alike && names.len() <= 3 { "± is one standard error. " } else { "" },
        winners.len()
    );
    Section {
        heading: format!(
            "{} for each of {} groups",
            if alike { name(first) } else { "The best model".into() },
            winners.len()
        ),
        blocks: vec![
            Block::Text(method(result, first)),
            table(&header, winners.iter().take(ROWS).map(row)),
            Block::Text(rest),
        ],
    }
}

pub(crate) fn findings(result: &FitResult) -> Vec<Section> {
    let grouped = winners(result).count() > 1
        || result.failures.iter().any(|failure| failure.group != result.fits[0].group);
    let mut sections = if grouped { vec![many_groups(result)] } else { one_group(result) };
    let failure = |failure: &verhulst::Failure| {
        let place: String =
            failure.group.iter().map(|(name, value)| format!(", {name} = {value}")).collect();
        Block::Text(format!("{}{place}: {}", failure.model, failure.message))
    };
    let blocks: Vec<Block> = result.failures.iter().take(8).map(failure).collect();
    sections.extend(
        (!blocks.is_empty())
            .then(|| Section { heading: format!("{} not fitted", result.failures.len()), blocks }),
    );
    sections
}
