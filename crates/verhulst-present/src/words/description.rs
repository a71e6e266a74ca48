//! How each series of counts grows or cycles, in words.

use super::{Block, Clock, Section, listed, word};
use crate::number::{digits, distinguishing, given, short};
use std::ops::Range;
use verhulst::data::{Description, GrowthTrend, Loop, Pace, Pair, Series, SurvivalMethod, Turn};

/// Series that get a paragraph each, and rows of a table that still fit a screen.
const FEW: usize = 4;
const ROWS: usize = 20;
/// With fewer counts, a test that assumes no model misses much.
const SHORT: usize = 12;

/// With its group, where the name alone would not tell it from the others.
pub(crate) fn name(series: &Series) -> String {
    match series.group.is_empty() || series.name != series.column {
        true => series.name.clone(),
        false => format!(
            "{} ({})",
            series.name,
            series.group.iter().map(|(_, value)| value.as_str()).collect::<Vec<_>>().join(", ")
        ),
    }
}

fn is_level(growth: &GrowthTrend) -> bool {
    growth.ci.is_some_and(|[low, high]| low <= 0.0 && 0.0 <= high)
}

/// Whether computed values lie on their line to within rounding. Two points always do.
pub(super) fn is_straight(growth: &GrowthTrend) -> bool {
    growth.n > 2 && growth.zeros == 0 && growth.rate != 0.0 && growth.r_squared > 1.0 - 1e-12
}

/// What the log plot says of exponential growth, if it denies it. `fit` says it in the same words.
pub(super) fn change_of_pace(growth: &GrowthTrend) -> Option<&'static str> {
    Some(match (growth.pace, growth.rate > 0.0) {
        (Pace::Slowing, _) if is_level(growth) => "the rate falls, so it is not exponential",
        (Pace::SpeedingUp, _) if is_level(growth) => "the rate rises, so it is not exponential",
        (Pace::Slowing, true) => "growth is slowing, so it is not exponential",
        (Pace::Slowing, false) => "the decline is steepening, so it is not exponential",
        (Pace::SpeedingUp, true) => "growth is speeding up, so it is faster than exponential",
        (Pace::SpeedingUp, false) => "the decline is easing, so it is not exponential",
        _ => return None,
    })
}

/// The rates over the first and the last third of the counts, where one rate would mislead.
fn early_and_late(series: &Series, clock: &Clock) -> Option<String> {
    let count = series.t.len();
    let third = (count / 3).max(3);
    let rate = |part: Range<usize>| {
        let times = &series.t[part.clone()];
        let trend = GrowthTrend::of(times, &series.values[part])?;
        let span = format!("from {} to {}", given(times[0]), given(times[third - 1]));
        Some((digits(trend.rate, 3), span))
    };
    let (late, end) = rate(count.checked_sub(third)?..count)?;
    let (early, start) = rate(0..third)?;
    Some(format!(" The rate is {early} per {} {start}, and {late} {end}.", clock.unit()))
}

fn growth(series: &Series, growth: &GrowthTrend, clock: &Clock) -> String {
    let interval = growth
        .ci
        .map(|[low, high]| format!(" (95% interval {} to {})", digits(low, 3), digits(high, 3)))
        .unwrap_or_default();
    let rate = format!("{} per {}{interval}", short(growth.rate), clock.unit());
    let change = change_of_pace(growth).filter(|_| series.period.is_none());
    let rates = change.and_then(|_| early_and_late(series, clock)).unwrap_or_default();
    if is_level(growth) {
        let turn = change.map(|change| format!(" But {change}.{rates}")).unwrap_or_default();
        return format!(
            "Regression on logs shows no clear rise or fall overall: the rate is {rate}.{turn}"
        );
    }
    if series.period.is_some() {
        return format!(
            "Regression on logs gives a rate of {rate}, but part of a cycle can pass for a trend."
        );
    }
    let mut text = format!(
        "By regression on logs, the rate of growth is {rate}: a factor of {} each {}.",
        digits(growth.factor, distinguishing(&[1.0, growth.factor])),
        clock.unit()
    );
    let it = if change.is_some() { "At that average rate it" } else { "It" };
    text.extend(growth.doubling_time.map(|time| format!(" {it} doubles {}.", clock.every(time))));
    text.extend(
        growth.half_life.map(|time| format!(" {it} has a half-life of {}.", clock.span(time))),
    );
    if growth.n > 2 {
        let pace = match change {
            Some(change) => format!("but {change}.{rates}"),
            None if growth.patterned => "and the rate wanders, though not steadily one way.".into(),
            None if growth.n < SHORT => "and the log plot alone does not show that the rate changes. With so few counts, `fit` is the sharper test.".into(),
            None => "and the log plot does not show that the rate changes.".into(),
        };
        text += &format!(
            " A straight line explains {}% of the variation in the logs, {pace}",
            digits(100.0 * growth.r_squared, 3)
        );
    }
    text
}

fn paragraphs(series: &Series, clock: &Clock) -> Section {
    let cohort = series.survival.zip(series.cohort.as_ref()).map(|(survival, cohort)| {
        let method = match cohort.method {
            SurvivalMethod::Lack => "Lack's cohort estimate",
            SurvivalMethod::PooledRatio => "the pooled ratio of survivors",
            _ => "a constant risk of death",
        };
        let by_regression = series.growth.as_ref().map(|growth| {
            format!(" Regression on logs puts survival at {}.", digits(growth.factor, 3))
        });
        format!(
            "If the counts follow one cohort, survival is {} each {}, by {method}, and the mean lifetime is {}.{}",
            digits(survival, 3),
            clock.unit(),
            clock.span(cohort.mean_lifetime),
            by_regression.unwrap_or_default()
        )
    });
    let cycle = series.period.map(|period| {
        format!("It cycles, with a period of about {} {}.", digits(period, 3), clock.units())
    });
    let trend = series.growth.as_ref().map(|trend| growth(series, trend, clock));
    let span = series
        .t
        .first()
        .zip(series.t.last())
        .map(|(first, last)| format!(" from {} to {}", given(*first), given(*last)));
    let noun = if series.t.len() == 1 { "count" } else { "counts" };
    Section {
        heading: format!("{}: {} {noun}{}", name(series), series.t.len(), span.unwrap_or_default()),
        blocks: [cohort, cycle, trend].into_iter().flatten().map(Block::Text).collect(),
    }
}

fn table(all: &[Series], clock: &Clock) -> Section {
    let row = |series: &Series| {
        let growth = series.growth.as_ref();
        let remarks = [
            growth.filter(|growth| !is_level(growth) && series.period.is_none()).and_then(
                |growth| {
                    let doubles =
                        growth.doubling_time.map(|time| format!("doubles in {}", digits(time, 3)));
                    doubles
                        .or(growth.half_life.map(|time| format!("halves in {}", digits(time, 3))))
                },
            ),
            growth.and_then(|growth| match growth.pace {
                Pace::Slowing => Some("rate falls".into()),
                Pace::SpeedingUp => Some("rate rises".into()),
                _ => None,
            }),
            series.survival.map(|survival| format!("survival {}", digits(survival, 3))),
            series.period.map(|period| format!("period {}", digits(period, 3))),
        ];
        vec![
            name(series),
            series.t.len().to_string(),
            growth.map(|growth| digits(growth.rate, 3)).unwrap_or_default(),
            growth
                .and_then(|growth| growth.ci)
                .map(|[low, high]| format!("±{}", digits(0.5 * (high - low), 2)))
                .unwrap_or_default(),
            remarks.into_iter().flatten().collect::<Vec<String>>().join("; "),
        ]
    };
    let header = ["series", "n", "rate", "95%", "remarks"].map(String::from).into();
    let rest = (all.len() > ROWS)
        .then(|| Block::Text(format!("--json or -o FILE.csv gives all {}.", all.len())));
    Section {
        heading: format!(
            "{} series (growth per {}, by regression on logs)",
            all.len(),
            clock.unit()
        ),
        blocks: [Block::Table(
            [header].into_iter().chain(all.iter().take(ROWS).map(row)).collect(),
        )]
        .into_iter()
        .chain(rest)
        .collect(),
    }
}

fn pair(pair: &Pair, all: &[Series], clock: &Clock) -> Block {
    let [across, up] = pair.series.map(|index| &all[index].name);
    let turn = word(&pair.turn);
    let mut text = format!(
        "{0} leads {1} by about {2} {3}, as prey leads its predator. With {across} across and {up} up, the loop turns {turn}.",
        pair.leader,
        pair.follower,
        digits(pair.lag, 2),
        clock.units()
    );
    if !pair.backwards.is_empty() {
        let stretches = listed(
            pair.backwards
                .iter()
                .map(|[from, to]| format!("from about {} to {}", given(*from), given(*to))),
        );
        text += &format!(
            " It turns backwards {stretches}, as if {} ate {}.",
            pair.leader, pair.follower
        );
    }
    Block::Text(text)
}

fn single_loop(found: &Loop, all: &[Series]) -> Block {
    /// Series within a twentieth of a cycle of each other.
    const NARROW: f64 = 0.3;
    let [across, up] = found.series.map(|index| name(&all[index]));
    let (leader, follower) =
        if found.turn == Turn::Clockwise { (&up, &across) } else { (&across, &up) };
    Block::Text(format!(
        "With {across} across and {up} up, the counts trace one {}loop, which on balance turns {}: \
         {leader} leads, as if {follower} ate {leader}. One such loop could also arise by chance.",
        if found.roundness < NARROW { "narrow " } else { "" },
        word(&found.turn)
    ))
}

pub(crate) fn findings(result: &Description) -> Vec<Section> {
    let clock = Clock::of_table(&result.reading);
    let mut sections = match result.series.len() {
        ..=FEW => result.series.iter().map(|series| paragraphs(series, &clock)).collect(),
        _ => vec![table(&result.series, &clock)],
    };
    let pairs = result.pairs.iter().map(|one| pair(one, &result.series, &clock));
    let loops = result.loops.iter().map(|one| single_loop(one, &result.series));
    let blocks: Vec<Block> = pairs.chain(loops).take(ROWS).collect();
    sections
        .extend((!blocks.is_empty()).then(|| Section { heading: "Which leads".into(), blocks }));
    sections
}
