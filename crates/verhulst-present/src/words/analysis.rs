//! Growth, equilibria, cycles and the long run, in words.

use super::{
    Block, Section, UnitOfTime,
    equilibria::{self, ROWS, eigenvalues, stability},
    long_run, paragraph, table, warns,
};
use crate::number::{digits, short};
use verhulst::{Analysis, Cycle, Growth, Kind, Model};
use verhulst_wording::say;

pub(crate) fn findings(model: &Model, result: &Analysis) -> Vec<Section> {
    let mut sections = Vec::from_iter(result.growth.iter().map(|found| growth(model, found)));
    if !warns(&result.warnings, "time-dependent") {
        sections.push(equilibria::section(model, result));
    }
    let complete = result.cycles_complete == Some(true);
    sections.extend(result.cycles.iter().map(|found| cycles(found, complete)));
    sections.push(long_run::section(model, result));
    sections
}

fn growth(model: &Model, growth: &Growth) -> Section {
    let clock = UnitOfTime::of(model);
    let factor = digits(growth.factor, 5);
    let rate = short(growth.rate);
    let unit = clock.unit();
    let sentences = [
        Some(match model.kind() {
            Kind::Map => say!("longrun-growth-of-a-map", factor, rate, unit),
            _ => say!("longrun-growth-of-a-flow", factor, rate, unit),
        }),
        growth.doubling_time.map(|time| say!("longrun-doubling", every = clock.every(time))),
        growth.half_life.map(|time| say!("longrun-half-life", span = clock.span(time))),
        growth.mean_lifetime.map(|time| say!("longrun-lifetime", span = clock.span(time))),
    ];
    let text = paragraph(sentences.into_iter().flatten());
    Section { heading: say!("longrun-growth-heading"), blocks: vec![Block::Text(text)] }
}

fn cycles(found: &[Cycle], complete: bool) -> Section {
    let Some(first) = found.first() else {
        return Section { heading: say!("equilibria-no-cycle", complete), blocks: Vec::new() };
    };
    let count = found.len();
    let mut shown: Vec<&Cycle> = found.iter().collect();
    shown.sort_by_key(|cycle| cycle.stability);
    let row = |cycle: &&Cycle| {
        vec![
            stability(cycle.stability),
            eigenvalues(&cycle.multipliers, 1),
            long_run::visits(&cycle.points),
        ]
    };
    let header = vec![
        say!("equilibria-column-stability"),
        say!("equilibria-column-multiplier"),
        say!("equilibria-column-points"),
    ];
    let mut blocks = vec![
        table(header, shown.iter().take(ROWS).map(row)),
        Block::Text(say!("equilibria-rule-of-cycles")),
    ];
    blocks.extend((count > ROWS).then(|| Block::Text(say!("words-all-in-json", count))));
    Section { heading: say!("equilibria-cycles", count, period = first.period, complete), blocks }
}
