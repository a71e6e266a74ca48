//! How the models of one group compare: their ranking, the tests between them, and one verdict.

use super::{name, score, unknown, unless_empty, weight};
use crate::{
    number::{digits, short},
    words::{
        Block, Section,
        description::{change_of_pace, is_straight},
        listed, paragraph, table, warns,
    },
};
use verhulst::{ErrorModel, FitResult, Fitted, NestedTest, data::GrowthTrend};
use verhulst_wording::say;

/// The customary level, which the heading of the tests states.
const SIGNIFICANCE: f64 = 0.05;
/// Differences in AICc below which two models are as good, and above which one has far less
/// support (Burnham and Anderson 2002).
const CLOSE: f64 = 2.0;
const FAR: f64 = 7.0;
/// A smaller p rests on tails that the test's assumptions do not warrant, so only this bound is given.
const SMALLEST_P: f64 = 1e-4;
/// Equal fits differ by the rounding of their searches, so a smaller statistic is not given.
const SMALLEST_STATISTIC: f64 = 1e-3;
/// Below this share of the largest value, the solver's logs are not precise.
const PRECISE_SHARE: f64 = 1e-6;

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

fn ranking(result: &FitResult) -> Section {
    let row = |fit: &Fitted| {
        let open = fit.estimates.iter().filter(|(_, estimate)| estimate.open.contains(&true));
        let open = listed(open.map(|(name, _)| unknown(fit, name)));
        let unknowns = fit.estimates.iter().count().to_string();
        vec![name(fit), unknowns, short(fit.rss), score(fit.aicc), weight(fit), open]
    };
    let rows: Vec<Vec<String>> = result.fits.iter().map(row).collect();
    let is_poisson = result.error == ErrorModel::Poisson;
    let header = vec![
        say!("ranking-column-model"),
        say!("ranking-column-unknowns"),
        say!("ranking-column-sum", is_poisson),
        say!("ranking-column-aicc"),
        say!("ranking-column-weight"),
        unless_empty(say!("ranking-column-not-estimable"), &rows),
    ];
    let text = paragraph([say!("ranking-aicc", is_poisson)].into_iter().chain(caveat(result)));
    Section {
        heading: say!("ranking-heading", count = result.fits.len()),
        blocks: vec![table(header, rows), Block::Text(text)],
    }
}

/// Why the first model may not be the best.
fn caveat(result: &FitResult) -> Option<String> {
    let first = &result.fits[0];
    if let Some(richer) = rejecting(result, first).filter(|_| warns(&result.warnings, "few-counts"))
    {
        return Some(say!(
            "ranking-misleads",
            first = name(first),
            count = first.n,
            is_poisson = result.error == ErrorModel::Poisson,
            ratio = digits(first.rss / richer.rss, 3),
            richer = name(richer),
        ));
    }
    let is_close = |fit: &&Fitted| fit.aicc < first.aicc + CLOSE && !fit.weight.is_nan();
    let others = listed(result.fits[1..].iter().filter(is_close).map(name));
    (!others.is_empty()).then(|| say!("ranking-close", first = name(first), others))
}

fn tests(result: &FitResult) -> Option<Section> {
    let is_an_f_test = result.tests.first()?.residual_df.is_some();
    let mut blocks: Vec<Block> = result.tests.iter().map(|one| Block::Text(test(one))).collect();
    // A test that keeps the simpler model would keep it all the more.
    let is_too_sure = |fit: &Fitted| {
        result.tests.iter().any(|test| test.richer == fit.name && test.p < SIGNIFICANCE)
            && fit.warnings.iter().any(|w| ["residuals", "overdispersed"].contains(&w.kind))
    };
    let models = listed(result.fits.iter().filter(|fit| is_too_sure(fit)).map(name));
    blocks.extend((!models.is_empty()).then(|| Block::Text(say!("ranking-too-sure", models))));
    Some(Section { heading: say!("ranking-tests-heading", is_an_f_test), blocks })
}

fn test(test: &NestedTest) -> String {
    let NestedTest { simpler, richer, df, p, .. } = test;
    let value = |(name, value): (&str, f64)| match value {
        f64::INFINITY => format!("{name} = ∞"),
        _ => format!("{name} = {}", digits(value, 6)),
    };
    let relation = if test.restriction.values().len() == *df {
        let values = listed(test.restriction.iter().map(value));
        say!("ranking-restriction", simpler, richer, values)
    } else {
        say!("ranking-special-case", simpler, richer)
    };
    let symbol = match test.residual_df {
        Some(residual_df) => format!("F({df}, {residual_df})"),
        None => format!("χ²({df})"),
    };
    let stated = |symbol: &str, value: f64, least: f64, count: usize| match value < least {
        true => format!("{symbol} < {least}"),
        false => format!("{symbol} = {}", digits(value, count)),
    };
    let verdict = say!(
        "ranking-test",
        statistic = stated(&symbol, test.statistic, SMALLEST_STATISTIC, 3),
        p = stated("p", *p, SMALLEST_P, 2),
        richer,
        is_significant = *p < SIGNIFICANCE,
    );
    paragraph([relation, verdict])
}

/// A free rate and a free start, and a straight line on a log plot.
fn is_exponential(fit: &Fitted) -> bool {
    let [series] = &fit.series[..] else { return false };
    let floor = PRECISE_SHARE * series.fitted.iter().copied().fold(0.0, f64::max);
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
    let is_lognormal = result.error == ErrorModel::Lognormal;
    let text = match (far_ahead.or(rejecting(result, exponential)).map(name), plot) {
        _ if warns(&result.warnings, "cycles") => say!("ranking-counts-cycle"),
        (Some(better), Some(change)) => say!("ranking-both-deny", better, change),
        (Some(better), None) if is_lognormal => say!("ranking-fit-denies", better),
        // Scatter that grows with the counts makes the last few look like a bend.
        (Some(better), None) => {
            paragraph([say!("ranking-undecided", better), say!("ranking-undecided-help")])
        }
        (None, Some(change)) => {
            let advice = (!is_lognormal).then(|| say!("ranking-plot-denies-help"));
            paragraph([say!("ranking-plot-denies", change)].into_iter().chain(advice))
        }
        (None, None) => say!("ranking-neither-denies"),
    };
    Some(Section { heading: say!("ranking-exponential-heading"), blocks: vec![Block::Text(text)] })
}
