//! A sweep, summed up.

use super::{Block, Section, UnitOfTime, assignments, listed, paragraph, range, table};
use crate::number::{digits, given, short};
use std::{cell::RefCell, cmp::Reverse, collections::BTreeMap};
use verhulst::{AttractorKind, Kind, Measure, Model, Point, StopReason, SweepResult};
use verhulst_wording::say;

/// Stretches that are listed.
const ROWS: usize = 12;
/// A run of length T leaves an exponent of zero up to about this much over T away from zero.
const FINITE_TIME_BIAS: f64 = 10.0;

/// What a point does, where its measure sorts points into kinds. A sweep has too many points to
/// word each one, so they are compared and counted as these.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PointClass {
    Collapse,
    Unbounded,
    NotComputed,
    Equilibrium,
    /// A map's cycle of so many steps.
    Period(u64),
    Cycle,
    Chaos,
    Undecided,
}

impl PointClass {
    fn of(point: &Point, discrete: bool) -> Option<Self> {
        Some(match point.stopped().map(|stop| stop.reason) {
            Some(StopReason::Negative) => Self::Collapse,
            Some(StopReason::Unbounded) => Self::Unbounded,
            Some(_) => Self::NotComputed,
            None => match point.kind()? {
                AttractorKind::Equilibrium => Self::Equilibrium,
                AttractorKind::Cycle if discrete => Self::Period(point.period()? as u64),
                AttractorKind::Cycle => Self::Cycle,
                AttractorKind::Chaos => Self::Chaos,
                _ => Self::Undecided,
            },
        })
    }

    fn label(self) -> String {
        match self {
            Self::Collapse => say!("summary-class-collapse"),
            Self::Unbounded => say!("summary-class-unbounded"),
            Self::NotComputed => say!("summary-class-not-computed"),
            Self::Equilibrium => say!("summary-class-equilibrium"),
            Self::Period(period) => say!("summary-class-period", period),
            Self::Cycle => say!("summary-class-cycle"),
            Self::Chaos => say!("summary-class-chaos"),
            Self::Undecided => say!("summary-class-undecided"),
        }
    }
}

/// A few words for what a point does, where its measure sorts points into kinds.
pub(crate) fn class(point: &Point, discrete: bool) -> Option<String> {
    // Figures ask for this at each of up to millions of points.
    thread_local!(static LABELS: RefCell<BTreeMap<PointClass, String>> = RefCell::default());
    let class = PointClass::of(point, discrete)?;
    Some(
        LABELS
            .with_borrow_mut(|labels| labels.entry(class).or_insert_with(|| class.label()).clone()),
    )
}

pub(crate) fn findings(model: &Model, result: &SweepResult) -> Vec<Section> {
    let count = result.points.len();
    let sentences = [
        Some(say!("summary-sweep-runs", count, span = UnitOfTime::of(model).span(result.until))),
        (result.measure != Measure::Final)
            .then(|| say!("summary-sweep-transient", length = short(result.transient))),
        exponents(result),
        (result.measure == Measure::Orbit).then(|| say!("summary-sweep-how-to-read")),
    ];
    let mut blocks = vec![Block::Text(paragraph(sentences.into_iter().flatten()))];
    let discrete = model.kind() == Kind::Map;
    let classes: Vec<Option<PointClass>> =
        result.points.iter().map(|point| PointClass::of(point, discrete)).collect();
    match result.axes.len() {
        1 => blocks.extend(stretches(result, &classes)),
        _ => blocks.extend(shares(&classes)),
    }
    vec![Section { heading: heading(model, result), blocks }]
}

fn heading(model: &Model, result: &SweepResult) -> String {
    let measure = match result.measure {
        Measure::Orbit if model.kind() == Kind::Map => "values",
        Measure::Orbit => "peaks",
        Measure::Lyapunov => "lyapunov",
        Measure::Period => "period",
        Measure::Range => "range",
        _ => "final",
    };
    let variables = model.variables();
    let ranges = result.axes.iter().map(|axis| {
        let start = if variables.contains(&axis.name.as_str()) { "(0)" } else { "" };
        range(&format!("{}{start}", axis.name), axis.low, axis.high)
    });
    say!("summary-sweep-heading", measure, ranges = listed(ranges))
}

fn exponents(result: &SweepResult) -> Option<String> {
    let measured = || {
        result
            .points
            .iter()
            .filter_map(|point| Some((point.lyapunov().filter(|x| !x.is_nan())?, point)))
    };
    let (largest, point) = measured().max_by(|(a, _), (b, _)| a.total_cmp(b))?;
    let clear = FINITE_TIME_BIAS / (result.until - result.transient);
    let share = 100.0 * measured().filter(|(exponent, _)| *exponent > clear).count() as f64
        / result.points.len() as f64;
    let extent = match share {
        0.0 => say!("summary-exponent-nowhere-positive"),
        _ => say!("summary-exponent-positive", percent = digits(share, 2)),
    };
    let place = assignments(&point.at, given);
    Some(paragraph([extent, say!("summary-exponent-largest", value = digits(largest, 3), place)]))
}

/// The longest stretches of the range over which the behaviour stays the same.
fn stretches(result: &SweepResult, classes: &[Option<PointClass>]) -> Vec<Block> {
    let mut found = Vec::new();
    let mut first = 0;
    for run in classes.chunk_by(|a, b| a == b) {
        found.extend(run[0].map(|class| (first, first + run.len() - 1, class)));
        first += run.len();
    }
    if found.is_empty() {
        return Vec::new();
    }
    let count = found.len().saturating_sub(ROWS);
    found.sort_by_key(|(first, last, _)| Reverse(last - first));
    found.truncate(ROWS);
    found.sort();
    let place = |index: usize| digits(result.points[index].at.values()[0], 6);
    let rows =
        found.iter().map(|&(first, last, class)| vec![place(first), place(last), class.label()]);
    let header = vec![
        say!("summary-column-from", name = result.axes[0].name),
        say!("words-column-to"),
        say!("summary-column-behaviour"),
    ];
    let mut blocks = vec![table(header, rows)];
    blocks.extend((count > 0).then(|| Block::Text(say!("summary-narrower-stretches", count))));
    blocks
}

fn shares(classes: &[Option<PointClass>]) -> Option<Block> {
    let mut counts = BTreeMap::new();
    classes.iter().flatten().for_each(|class| *counts.entry(class).or_insert(0usize) += 1);
    let mut counts: Vec<(Reverse<usize>, String)> =
        counts.into_iter().map(|(class, count)| (Reverse(count), class.label())).collect();
    counts.sort();
    let share = |(Reverse(count), class): &(Reverse<usize>, String)| {
        let percent = digits(100.0 * *count as f64 / classes.len() as f64, 2);
        say!("summary-share", class, percent)
    };
    (!counts.is_empty())
        .then(|| Block::Text(say!("summary-shares", shares = listed(counts.iter().map(share)))))
}
