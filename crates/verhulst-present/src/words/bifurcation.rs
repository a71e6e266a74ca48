//! The thresholds along one range, or across two.

use super::{Block, Section, assignments, clauses, listed, range, story::story, table, word};
use crate::number::{digits, short};
use verhulst::{
    Bifurcation, BifurcationKind, BranchPoint, Criticality, Diagram, End, Model, ThresholdCurve,
};
use verhulst_wording::say;

/// Rows of a table that still fit a screen.
const ROWS: usize = 20;
/// Variables that still get a column each.
const COLUMNS: usize = 3;
/// The relative distance within which a branch passes through a bifurcation. It is loose because
/// the equations are singular there, which costs each location about half its digits.
const SAME_POINT: f64 = 1e-5;
/// Values nearer zero are compared as if they had this size, since zero has no relative error.
const SMALLEST_SCALE: f64 = 1e-3;

pub(crate) fn name(kind: BifurcationKind) -> String {
    say!("story-bifurcation", kind = word(&kind))
}

pub(crate) fn findings(model: &Model, result: &Diagram) -> Vec<Section> {
    let [low, high] = &result.range;
    let ranges = low.iter().zip(high.values()).map(|((name, low), &high)| range(name, low, high));
    let blocks = if low.values().len() == 1 { story(model, result) } else { overview(result) };
    let mut sections =
        vec![Section { heading: say!("story-heading", ranges = listed(ranges)), blocks }];
    if !result.bifurcations.is_empty() {
        sections.push(thresholds(model, result));
    }
    sections
}

/// Whether a branch on which an absent species is present passes through the point.
fn brings_a_species(result: &Diagram, point: &Bifurcation) -> bool {
    let near =
        |a: &f64, b: &f64| (a - b).abs() <= SAME_POINT * a.abs().max(b.abs()).max(SMALLEST_SCALE);
    let passes = |on: &BranchPoint| {
        let own = on.at.values().iter().chain(on.state.values());
        own.zip(point.at.values().iter().chain(point.state.values())).all(|(a, b)| near(a, b))
    };
    let has_the_absent = |on: &BranchPoint| {
        on.state
            .values()
            .iter()
            .zip(point.state.values())
            .any(|(x, there)| *there == 0.0 && *x != 0.0)
    };
    let mut through = result.branches.iter().filter(|branch| branch.points.iter().any(passes));
    through.any(|branch| branch.points.iter().any(has_the_absent))
}

fn meaning(model: &Model, result: &Diagram, point: &Bifurcation) -> String {
    use BifurcationKind::*;
    let length = point.period.unwrap_or(1.0);
    let period = length.to_string();
    let change = match point.kind {
        Fold if length > 1.0 => say!("story-fold-of-a-maps-cycles", period),
        Fold => say!("story-fold"),
        Transcritical if length > 1.0 => say!("story-transcritical-of-cycles"),
        Transcritical if brings_a_species(result, point) => {
            say!("story-invasion-threshold", variables = model.variables().len())
        }
        Transcritical => say!("story-transcritical"),
        Pitchfork => say!("story-pitchfork"),
        Flip if length == 1.0 => say!("story-first-flip"),
        Flip => say!("story-flip", period, doubled = (2.0 * length).to_string()),
        Hopf | NeimarkSacker => {
            let period = point.frequency.map(|frequency| short(std::f64::consts::TAU / frequency));
            say!("story-hopf", period = period.unwrap_or_default())
        }
        CycleFold => say!("story-cycle-fold"),
        CycleFlip => say!("story-cycle-flip", period = short(length)),
        CycleNeimarkSacker => say!("story-torus"),
        CycleBranchPoint => say!("story-cycle-branch-point"),
        BorderCollision => say!("story-border-collision"),
        Cusp => say!("story-cusp"),
        BogdanovTakens => say!("story-bogdanov-takens"),
        _ => say!("story-degenerate"),
    };
    let onset = point.criticality.map(|criticality| match criticality {
        Criticality::Supercritical => say!("story-supercritical"),
        _ => say!("story-subcritical"),
    });
    clauses([change].into_iter().chain(onset))
}

fn thresholds(model: &Model, result: &Diagram) -> Section {
    let count = result.bifurcations.len();
    let shows_the_state = model.variables().len() <= COLUMNS;
    let controls = result.range[0].iter().map(|(name, _)| name.to_owned());
    let variables = model.variables().into_iter().filter(|_| shows_the_state).map(String::from);
    let header = controls
        .chain([say!("words-column-kind")])
        .chain(variables)
        .chain([say!("words-column-meaning")]);
    let row = |point: &Bifurcation| {
        let place = point.at.values().iter().map(|&x| digits(x, 9));
        let state = point.state.values().iter().filter(|_| shows_the_state).map(|&x| short(x));
        place
            .chain([name(point.kind)])
            .chain(state)
            .chain([meaning(model, result, point)])
            .collect()
    };
    let mut blocks = vec![table(header.collect(), result.bifurcations.iter().take(ROWS).map(row))];
    blocks.extend((count > ROWS).then(|| Block::Text(say!("words-all-in-json", count))));
    let heading = match result.curves.is_empty() {
        true => say!("story-bifurcations", count),
        false => say!("story-special-points", count),
    };
    Section { heading, blocks }
}

pub(crate) fn stable_count(count: Option<u8>) -> String {
    match count {
        None => say!("story-stable-count-undecided"),
        Some(count) => say!("story-stable-count", count),
    }
}

fn overview(result: &Diagram) -> Vec<Block> {
    let mut counts = result.stable_equilibria.concat();
    counts.sort_unstable();
    let share = |same: &[Option<u8>]| {
        let percent = digits(100.0 * same.len() as f64 / counts.len() as f64, 2);
        say!("story-share", stable = stable_count(same[0]), percent)
    };
    let shares = listed(counts.chunk_by(|a, b| a == b).map(share));
    let mut blocks = vec![Block::Text(say!("story-shares", shares))];
    if counts.last() > Some(&Some(1)) {
        blocks.push(Block::Text(say!("story-several-stable")));
    }
    blocks.push(curves(&result.curves));
    blocks
}

fn curves(curves: &[ThresholdCurve]) -> Block {
    if curves.is_empty() {
        return Block::Text(say!("story-no-curve"));
    }
    let row = |curve: &ThresholdCurve| {
        let [from, to] =
            [0, curve.points.len() - 1].map(|k| assignments(&curve.points[k].at, short));
        let to = if curve.ends[0] == End::Closed { say!("story-closed-curve") } else { to };
        vec![name(curve.kind), from, to]
    };
    let header =
        vec![say!("story-column-curve"), say!("story-column-from"), say!("words-column-to")];
    table(header, curves.iter().take(ROWS).map(row))
}
