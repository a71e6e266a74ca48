//! How each series of counts grows or cycles, in words.

use super::{Block, Section, UnitOfTime, clauses, listed, paragraph, table, with_commas, word};
use crate::number::{digits, distinguishing, given, short};
use std::ops::Range;
use verhulst::data::{Description, GrowthTrend, Loop, Pace, Pair, Series, SurvivalMethod, Turn};
use verhulst_wording::say;

/// Series that get a paragraph each, and rows of a table that still fit a screen.
const FEW: usize = 4;
const ROWS: usize = 20;
/// With fewer counts, a test that assumes no model misses much.
const SHORT: usize = 12;
/// The share of the variation in the logs that the error of a computed run may leave unexplained.
const UNEXPLAINED_BY_ROUNDING: f64 = 1e-12;
/// The roundness of a loop whose series are within a twentieth of a cycle of each other.
const NARROW: f64 = 0.3;

/// With its group, where the name alone would not tell it from the others.
pub(crate) fn name(series: &Series) -> String {
    if series.group.is_empty() || series.name != series.column {
        return series.name.clone();
    }
    let group = with_commas(series.group.iter().map(|(_, value)| value));
    say!("counts-name-in-group", name = series.name, group)
}

fn is_level(growth: &GrowthTrend) -> bool {
    growth.ci.is_some_and(|[low, high]| low <= 0.0 && 0.0 <= high)
}

/// Whether computed values lie on their line to within rounding. Two points always do.
pub(super) fn is_straight(growth: &GrowthTrend) -> bool {
    growth.n > 2
        && growth.zeros == 0
        && growth.rate != 0.0
        && growth.r_squared > 1.0 - UNEXPLAINED_BY_ROUNDING
}

/// What the log plot says of exponential growth, if it denies it. `fit` says it in the same words.
pub(super) fn change_of_pace(growth: &GrowthTrend) -> Option<String> {
    Some(match (growth.pace, growth.rate > 0.0) {
        (Pace::Slowing, _) if is_level(growth) => say!("counts-rate-falls"),
        (Pace::SpeedingUp, _) if is_level(growth) => say!("counts-rate-rises"),
        (Pace::Slowing, true) => say!("counts-growth-slows"),
        (Pace::Slowing, false) => say!("counts-decline-steepens"),
        (Pace::SpeedingUp, true) => say!("counts-growth-speeds-up"),
        (Pace::SpeedingUp, false) => say!("counts-decline-eases"),
        _ => return None,
    })
}

/// The rates over the first and the last third of the counts, where one rate would mislead.
fn early_and_late(series: &Series, clock: &UnitOfTime) -> Option<String> {
    let count = series.t.len();
    let third = (count / 3).max(3);
    let rate = |part: Range<usize>| {
        let times = &series.t[part.clone()];
        let trend = GrowthTrend::of(times, &series.values[part])?;
        Some([digits(trend.rate, 3), given(times[0]), given(times[third - 1])])
    };
    let [late, late_from, late_to] = rate(count.checked_sub(third)?..count)?;
    let [early, early_from, early_to] = rate(0..third)?;
    let unit = clock.unit();
    Some(say!("counts-early-and-late", unit, early, early_from, early_to, late, late_from, late_to))
}

fn rate_with_interval(growth: &GrowthTrend, clock: &UnitOfTime) -> String {
    let rate = short(growth.rate);
    let unit = clock.unit();
    match growth.ci.map(|ends| ends.map(|end| digits(end, 3))) {
        Some([low, high]) => say!("counts-rate-with-interval", rate, unit, low, high),
        None => say!("counts-rate", rate, unit),
    }
}

fn growth(series: &Series, growth: &GrowthTrend, clock: &UnitOfTime) -> String {
    let rate = rate_with_interval(growth, clock);
    let change = change_of_pace(growth).filter(|_| series.period.is_none());
    let rates = change.as_ref().and_then(|_| early_and_late(series, clock));
    if is_level(growth) {
        let turn = change.map(|change| say!("counts-level-but", change));
        return paragraph([say!("counts-level", rate)].into_iter().chain(turn).chain(rates));
    }
    if series.period.is_some() {
        return say!("counts-trend-of-a-cycle", rate);
    }
    let factor = digits(growth.factor, distinguishing(&[1.0, growth.factor]));
    let mut sentences = vec![say!("counts-trend", rate, factor, unit = clock.unit())];
    let is_an_average = change.is_some();
    if let Some(time) = growth.doubling_time {
        sentences.push(say!("counts-doubling", is_an_average, every = clock.every(time)));
    }
    if let Some(time) = growth.half_life {
        sentences.push(say!("counts-half-life", is_an_average, span = clock.span(time)));
    }
    if growth.n > 2 {
        sentences.push(straightness(growth, change));
        sentences.extend(rates);
    }
    paragraph(sentences)
}

/// How well a line fits the logs.
fn straightness(growth: &GrowthTrend, change: Option<String>) -> String {
    let percent = digits(100.0 * growth.r_squared, 3);
    match change {
        Some(change) => say!("counts-line-bends", percent, change),
        None if growth.patterned => say!("counts-line-wanders", percent),
        None if growth.n < SHORT => {
            paragraph([say!("counts-line-is-short", percent), say!("counts-line-is-short-help")])
        }
        None => say!("counts-line-is-straight", percent),
    }
}

fn survival(series: &Series, clock: &UnitOfTime) -> Option<String> {
    let survival = digits(series.survival?, 3);
    let cohort = series.cohort.as_ref()?;
    let method = match cohort.method {
        SurvivalMethod::Lack => "lack",
        SurvivalMethod::PooledRatio => "pooled-ratio",
        _ => "constant-risk",
    };
    let span = clock.span(cohort.mean_lifetime);
    let by_cohort = say!("counts-survival", survival, unit = clock.unit(), method, span);
    let by_regression = series
        .growth
        .as_ref()
        .map(|growth| say!("counts-survival-by-regression", survival = digits(growth.factor, 3)));
    Some(paragraph([by_cohort].into_iter().chain(by_regression)))
}

fn paragraphs(series: &Series, clock: &UnitOfTime) -> Section {
    let cycle = series
        .period
        .map(|period| say!("counts-cycles", period = digits(period, 3), units = clock.units()));
    let trend = series.growth.as_ref().map(|trend| growth(series, trend, clock));
    let name = name(series);
    let heading = match series.t.first().zip(series.t.last()) {
        Some((&from, &to)) => {
            say!("counts-heading", name, count = series.t.len(), from = given(from), to = given(to))
        }
        None => say!("counts-heading-of-none", name),
    };
    let texts = [survival(series, clock), cycle, trend];
    Section { heading, blocks: texts.into_iter().flatten().map(Block::Text).collect() }
}

fn remarks(series: &Series) -> String {
    let growth = series.growth.as_ref();
    let trend = growth.filter(|growth| !is_level(growth) && series.period.is_none());
    let remarks = [
        trend.and_then(|growth| match (growth.doubling_time, growth.half_life) {
            (Some(time), _) => Some(say!("counts-remark-doubles", time = digits(time, 3))),
            (None, time) => Some(say!("counts-remark-halves", time = digits(time?, 3))),
        }),
        growth.and_then(|growth| match growth.pace {
            Pace::Slowing => Some(say!("counts-remark-rate-falls")),
            Pace::SpeedingUp => Some(say!("counts-remark-rate-rises")),
            _ => None,
        }),
        series.survival.map(|share| say!("counts-remark-survival", survival = digits(share, 3))),
        series.period.map(|period| say!("counts-remark-period", period = digits(period, 3))),
    ];
    clauses(remarks.into_iter().flatten())
}

/// A row for each series.
fn overview(all: &[Series], clock: &UnitOfTime) -> Section {
    let row = |series: &Series| {
        let growth = series.growth.as_ref();
        vec![
            name(series),
            series.t.len().to_string(),
            growth.map(|growth| digits(growth.rate, 3)).unwrap_or_default(),
            growth
                .and_then(|growth| growth.ci)
                .map(|[low, high]| format!("±{}", digits(0.5 * (high - low), 2)))
                .unwrap_or_default(),
            remarks(series),
        ]
    };
    let header = vec![
        say!("counts-column-series"),
        say!("counts-column-count"),
        say!("counts-column-rate"),
        say!("counts-column-interval"),
        say!("counts-column-remarks"),
    ];
    let count = all.len();
    let mut blocks = vec![table(header, all.iter().take(ROWS).map(row))];
    blocks.extend((count > ROWS).then(|| Block::Text(say!("counts-all-in-files", count))));
    Section { heading: say!("counts-heading-of-many", count, unit = clock.unit()), blocks }
}

fn pair(pair: &Pair, all: &[Series], clock: &UnitOfTime) -> Block {
    let Pair { leader, follower, .. } = pair;
    let [across, up] = pair.series.map(|index| &all[index].name);
    let mut sentences = vec![
        say!("counts-leads", leader, follower, lag = digits(pair.lag, 2), units = clock.units()),
        say!("counts-loop-turns", across, up, turn = word(&pair.turn)),
    ];
    if !pair.backwards.is_empty() {
        let stretch =
            |&[from, to]: &[f64; 2]| say!("counts-stretch", from = given(from), to = given(to));
        let stretches = listed(pair.backwards.iter().map(stretch));
        sentences.push(say!("counts-turns-backwards", stretches, leader, follower));
    }
    Block::Text(paragraph(sentences))
}

fn single_loop(found: &Loop, all: &[Series]) -> Block {
    let [across, up] = found.series.map(|index| name(&all[index]));
    let [leader, follower] =
        if found.turn == Turn::Clockwise { [&up, &across] } else { [&across, &up] };
    let is_narrow = found.roundness < NARROW;
    let turn = word(&found.turn);
    Block::Text(say!("counts-single-loop", across, up, is_narrow, turn, leader, follower))
}

pub(crate) fn findings(result: &Description) -> Vec<Section> {
    let clock = UnitOfTime::of_table(&result.reading);
    let mut sections = match result.series.len() {
        ..=FEW => result.series.iter().map(|series| paragraphs(series, &clock)).collect(),
        _ => vec![overview(&result.series, &clock)],
    };
    let pairs = result.pairs.iter().map(|one| pair(one, &result.series, &clock));
    let loops = result.loops.iter().map(|one| single_loop(one, &result.series));
    let blocks: Vec<Block> = pairs.chain(loops).take(ROWS).collect();
    if !blocks.is_empty() {
        sections.push(Section { heading: say!("counts-heading-of-leads"), blocks });
    }
    sections
}
