//! Time series, summed up.

use super::{Block, Clock, Section, assignments, description::is_straight, stop};
use crate::number::{digits, distinguishing, given, short};
use verhulst::{Model, Run, Simulation, data::GrowthTrend};

const ROWS: usize = 16;

/// What opens a sentence about one of several runs.
fn setting(run: &Run) -> String {
    match run.at.values() {
        [] => String::new(),
        _ => format!("With {}: ", assignments(&run.at, given)),
    }
}

/// The factor of a lone variable whose run is a straight line on a log axis.
fn exponential(model: &Model, run: &Run, clock: &Clock) -> Option<String> {
    let [name] = model.variables()[..] else { return None };
    let trend = GrowthTrend::of(&run.t, run.values(name)?).filter(is_straight)?;
    let doubling = trend.doubling_time.map(|time| format!("doubles {}", clock.every(time)));
    let pace = doubling.or(trend.half_life.map(|time| format!("halves {}", clock.every(time))))?;
    let factor = digits(trend.factor, distinguishing(&[1.0, trend.factor]));
    Some(format!(
        "{}{name} is multiplied by {factor} each {}, so it {pace}.",
        setting(run),
        clock.unit()
    ))
}

/// One sentence for each run that ended early.
pub(crate) fn stops(model: &Model, result: &Simulation) -> Vec<String> {
    let sentence = |run: &Run| Some(setting(run) + &stop(run.stopped.as_ref()?, &Clock::of(model)));
    result.runs.iter().filter_map(sentence).take(5).collect()
}

pub(crate) fn findings(model: &Model, result: &Simulation) -> Vec<Section> {
    let end = result.runs.iter().filter_map(|run| run.t.last().copied()).fold(0.0, f64::max);
    let listed = !result.runs[0].at.values().is_empty();
    let header = ["run", "name", "start", "end", "lowest", "highest"].map(String::from)
        [usize::from(!listed)..]
        .to_vec();
    let rows = result.runs.iter().flat_map(|run| {
        run.columns().map(move |(name, values)| {
            let [lowest, highest] =
                [f64::min, f64::max].map(|better| values.iter().copied().fold(f64::NAN, better));
            let numbers = [values[0], values[values.len() - 1], lowest, highest].map(short);
            listed
                .then(|| assignments(&run.at, given))
                .into_iter()
                .chain([name.into()])
                .chain(numbers)
                .collect()
        })
    });
    let mut blocks = vec![Block::Table([header].into_iter().chain(rows.take(ROWS)).collect())];
    let clock = Clock::of(model);
    let rates = result.runs.iter().take(ROWS).filter_map(|run| exponential(model, run, &clock));
    blocks.extend(rates.map(Block::Text));
    blocks.extend(stops(model, result).into_iter().map(Block::Text));
    vec![Section { heading: format!("Over {}", clock.span(end)), blocks }]
}
