//! Time series, summed up.

use super::{Block, Section, UnitOfTime, assignments, description::is_straight, stop, table};
use crate::number::{digits, distinguishing, given, short};
use verhulst::{Model, Run, Simulation, data::GrowthTrend};
use verhulst_wording::say;

/// Rows of a table that still fit a screen.
const ROWS: usize = 16;
/// Runs whose early end is told.
const STOPS: usize = 5;

/// Says which run the sentence is about, if there are several.
fn about(run: &Run, sentence: String) -> String {
    match run.at.values() {
        [] => sentence,
        _ => say!("summary-about-a-run", settings = assignments(&run.at, given), sentence),
    }
}

/// The factor of a lone variable whose run is a straight line on a log axis.
fn exponential(model: &Model, run: &Run, clock: &UnitOfTime) -> Option<String> {
    let [name] = model.variables()[..] else { return None };
    let trend = GrowthTrend::of(&run.t, run.values(name)?).filter(is_straight)?;
    let every = clock.every(trend.doubling_time.or(trend.half_life)?);
    let grows = trend.doubling_time.is_some();
    let factor = digits(trend.factor, distinguishing(&[1.0, trend.factor]));
    Some(about(run, say!("summary-exponential", name, factor, unit = clock.unit(), grows, every)))
}

/// One sentence for each run that ended early.
pub(crate) fn stops(model: &Model, result: &Simulation) -> Vec<String> {
    let sentence =
        |run: &Run| Some(about(run, stop(run.stopped.as_ref()?, &UnitOfTime::of(model))));
    result.runs.iter().filter_map(sentence).take(STOPS).collect()
}

/// Where each column starts and ends, and how low and high it goes.
fn extremes(result: &Simulation) -> Block {
    let has_settings = !result.runs[0].at.values().is_empty();
    let header = has_settings.then(|| say!("summary-column-run")).into_iter().chain([
        say!("words-column-name"),
        say!("summary-column-start"),
        say!("summary-column-end"),
        say!("summary-column-lowest"),
        say!("summary-column-highest"),
    ]);
    let rows = result.runs.iter().flat_map(|run| {
        run.columns().map(move |(name, values)| {
            let [lowest, highest] =
                [f64::min, f64::max].map(|better| values.iter().copied().fold(f64::NAN, better));
            let numbers = [values[0], values[values.len() - 1], lowest, highest].map(short);
            let settings = has_settings.then(|| assignments(&run.at, given));
            settings.into_iter().chain([name.into()]).chain(numbers).collect()
        })
    });
    table(header.collect(), rows.take(ROWS))
}

pub(crate) fn findings(model: &Model, result: &Simulation) -> Vec<Section> {
    let end = result.runs.iter().filter_map(|run| run.t.last().copied()).fold(0.0, f64::max);
    let clock = UnitOfTime::of(model);
    let mut blocks = vec![extremes(result)];
    let rates = result.runs.iter().take(ROWS).filter_map(|run| exponential(model, run, &clock));
    blocks.extend(rates.map(Block::Text));
    blocks.extend(stops(model, result).into_iter().map(Block::Text));
    vec![Section { heading: say!("summary-simulation-heading", span = clock.span(end)), blocks }]
}
