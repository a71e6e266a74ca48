//! Time series, summed up.

use super::{Block, Clock, Section, assignments, stop};
use crate::number::{given, short};
use verhulst::{Model, Run, Simulation};

const ROWS: usize = 16;

/// One sentence for each run that ended early.
pub(crate) fn stops(model: &Model, result: &Simulation) -> Vec<String> {
    let sentence = |run: &Run| {
        let setting = if run.at.values().is_empty() {
            String::new()
        } else {
            format!("With {}: ", assignments(&run.at, given))
        };
        Some(setting + &stop(run.stopped.as_ref()?, &Clock::of(model)))
    };
    result.runs.iter().filter_map(sentence).take(5).collect()
}

pub(crate) fn findings(model: &Model, result: &Simulation) -> Vec<Section> {
    let end = result.runs.iter().filter_map(|run| run.t.last().copied()).fold(0.0, f64::max);
    let listed = !result.runs[0].at.values().is_empty();
    let header = ["run", "", "start", "end", "lowest", "highest"].map(String::from)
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
    blocks.extend(stops(model, result).into_iter().map(Block::Text));
    vec![Section { heading: format!("Over {}", Clock::of(model).span(end)), blocks }]
}
