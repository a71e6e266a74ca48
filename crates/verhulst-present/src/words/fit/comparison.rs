//! How the models of one group compare: their ranking, the tests between them, and one verdict.

use super::{name, score, table, weight};
use crate::{
    number::{digits, short},
    words::{
        Block, Section,
        description::{change_of_pace, is_straight},
        listed,
    },
};
use verhulst::{ErrorModel, FitResult, Fitted, NestedTest, data::GrowthTrend};

const SIGNIFICANCE: f64 = 0.05;
/// Differences in AICc below which two models are as good, and above which one has far less
/// support (Burnham and Anderson 2002).
const CLOSE: f64 = 2.0;
const FAR: f64 = 7.0;

pub(super) fn sections(result: &FitResult) -> Vec<Section> {
    if result.fits.len() < 2 {
        return Vec::new();
    }
    [Some(ranking(result)), tests(result), is_it_exponential(result)]
        .into_iter()
        .flatten()
        .collect()
}

/// The best-ranked model in whose favour a test rejects this one.
pub(super) fn rejecting<'a>(result: &'a FitResult, fit: &Fitted) -> Option<&'a Fitted> {
    let rejects = |richer: &&Fitted| {
        let mut tests = result.tests.iter().filter(|test| test.p < SIGNIFICANCE);
        richer.rss < fit.rss
            && tests.any(|test| test.simpler == fit.name && test.richer == richer.name)
    };
    result.fits.iter().find(rejects)
}

fn warns(result: &FitResult, kind: &str) -> bool {
    result.warnings.iter().any(|warning| warning.kind == kind)
}

fn ranking(result: &FitResult) -> Section {
    let fits = &result.fits;
    let first = &fits[0];
    let row = |fit: &Fitted| {
        let label = |name: &str| match fit.model().variables().contains(&name) {
            true => format!("{name}(0)"),
            false => name.into(),
        };
        let open = fit.estimates.iter().filter(|(_, estimate)| estimate.open.contains(&true));
        let open = listed(open.map(|(name, _)| label(name)));
        let unknowns = fit.estimates.iter().count().to_string();
        vec![name(fit), unknowns, short(fit.rss), score(fit.aicc), weight(fit), open]
    };
    let rows: Vec<Vec<String>> = fits.iter().map(row).collect();
    let open = if rows.iter().any(|row| !row[5].is_empty()) { "cannot estimate" } else { "" };
    let (sum, meaning) = match result.error {
        ErrorModel::Poisson => ("deviance", "the deviance"),
        _ => ("RSS", "the residual sum of squares (RSS)"),
    };
    let mut text =
        format!("AICc weighs {meaning} against the number of unknowns, and lower is better.");
    let is_close = |fit: &&Fitted| fit.aicc < first.aicc + CLOSE && !fit.weight.is_nan();
    let close = listed(fits[1..].iter().filter(is_close).map(name));
    match rejecting(result, first) {
        Some(richer) if warns(result, "few-counts") => {
            text += &format!(
                " Here it misleads: {} comes first only because AICc's penalty is so heavy on {} counts. \
                 Its {sum} is {} times that of {}, and the test below rejects it.",
                name(first),
                first.n,
                digits(first.rss / richer.rss, 3),
                name(richer)
            );
        }
        _ if !close.is_empty() => {
            text += &format!(" It does not tell {} from {close}.", name(first));
        }
        _ => {}
    }
    let header = ["model", "unknowns", sum, "AICc", "weight", open];
    Section {
        heading: format!("{} models, ranked by AICc", fits.len()),
        blocks: vec![table(&header, rows.into_iter()), Block::Text(text)],
    }
}

fn tests(result: &FitResult) -> Option<Section> {
    let method =
        if result.tests.first()?.residual_df.is_some() { "F test" } else { "likelihood ratio" };
    let mut blocks: Vec<Block> = result.tests.iter().map(|one| Block::Text(test(one))).collect();
    // A test that keeps the simpler model would keep it all the more.
    let is_too_sure = |fit: &Fitted| {
        result.tests.iter().any(|test| test.richer == fit.name && test.p < SIGNIFICANCE)
            && fit.warnings.iter().any(|w| ["residuals", "overdispersed"].contains(&w.kind))
    };
    let doubted = listed(result.fits.iter().filter(|fit| is_too_sure(fit)).map(name));
    blocks.extend((!doubted.is_empty()).then(|| {
        Block::Text(format!(
            "The counts do not scatter around {doubted} as the test assumes, so p is too small there."
        ))
    }));
    Some(Section { heading: format!("Nested models ({method}, at the 5% level)"), blocks })
}

fn test(test: &NestedTest) -> String {
    let NestedTest { simpler, richer, df, p, .. } = test;
    let value = |(name, value): (&str, f64)| match value {
        f64::INFINITY => format!("{name} = ∞"),
        _ => format!("{name} = {}", digits(value, 6)),
    };
    let relation = match test.restriction.values().len() == *df {
        true => format!("{richer} with {}", listed(test.restriction.iter().map(value))),
        false => format!("a special case of {richer}"),
    };
    let statistic = match test.residual_df {
        Some(residual_df) => format!("F({df}, {residual_df})"),
        None => format!("χ²({df})"),
    };
    let chance = if *p < 1e-4 { "p < 0.0001".into() } else { format!("p = {}", digits(*p, 2)) };
    let verdict = match *p < SIGNIFICANCE {
        true => format!("{richer} fits significantly better"),
        false => format!("{richer} does not fit significantly better"),
    };
    // Equal fits differ by the rounding of their searches.
    let size = match test.statistic {
        ..1e-3 => "< 0.001".into(),
        size => format!("= {}", digits(size, 3)),
    };
    format!("{simpler} is {relation}. {statistic} {size}, {chance}: {verdict}.")
}

/// A free rate and a free start, and a straight line on a log plot.
fn is_exponential(fit: &Fitted) -> bool {
    let [series] = &fit.series[..] else { return false };
    // Far below the largest value, the solver's logs are not precise.
    let floor = 1e-6 * series.fitted.iter().copied().fold(0.0, f64::max);
    let points = series.t.iter().copied().zip(series.fitted.iter().copied());
    let (t, fitted): (Vec<f64>, Vec<f64>) = points.filter(|(_, value)| *value > floor).unzip();
    let trend = GrowthTrend::of(&t, &fitted);
    fit.estimates.iter().count() == 2 && trend.as_ref().is_some_and(is_straight)
}

/// `data` answers this from the log plot. The two can differ, and a reader should learn why.
fn is_it_exponential(result: &FitResult) -> Option<Section> {
    let exponential = result.fits.iter().find(|fit| is_exponential(fit) && !result.one_step)?;
    let counts = &exponential.series[0];
    let plot = change_of_pace(&GrowthTrend::of(&counts.t, &counts.observed)?);
    let first = &result.fits[0];
    let far_ahead =
        (!first.weight.is_nan() && first.aicc + FAR < exponential.aicc).then_some(first);
    let text = match (far_ahead.or(rejecting(result, exponential)).map(name), plot) {
        _ if warns(result, "cycles") => "No: the counts cycle.".into(),
        (Some(better), Some(plot)) => {
            format!("No: {better} fits clearly better. The log plot agrees: {plot}.")
        }
        // Scatter that grows with the counts makes the last few look like a bend.
        (Some(better), None) if result.error != ErrorModel::Lognormal => format!(
            "Undecided: {better} fits clearly better, but the log plot does not show that the rate changes \
             steadily. Here the largest counts weigh most. If the scatter grows with the counts, \
             --error lognormal is the fairer test."
        ),
        (Some(better), None) => format!(
            "Probably not: {better} fits clearly better, though the log plot alone does not show that the rate \
             changes steadily."
        ),
        (None, Some(plot)) => format!(
            "No: the log plot shows that {plot}. But none of these models fits clearly better{}.",
            match result.error {
                ErrorModel::Lognormal => "",
                _ => ". Here the largest counts weigh most; --error lognormal weighs all alike, as the log plot does",
            }
        ),
        (None, None) => "It may be: no other model is shown to fit better, and the log plot does not show that the rate changes steadily.".into(),
    };
    Some(Section { heading: "Is it exponential?".into(), blocks: vec![Block::Text(text)] })
}
