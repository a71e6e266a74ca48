//! A sweep, summed up.

use super::{Block, Clock, Section, listed};
use crate::number::{digits, given, short};
use verhulst::{AttractorKind, Kind, Measure, Model, Point, StopReason, SweepResult};

const ROWS: usize = 12;

/// A few words for what a point does, where its measure sorts points into kinds.
pub(crate) fn class(point: &Point, discrete: bool) -> Option<String> {
    let words = match (point.stopped().map(|stop| stop.reason), point.kind(), point.lyapunov()) {
        (Some(StopReason::Negative), ..) => "collapse",
        (Some(StopReason::Unbounded), ..) => "unbounded",
        (Some(_), ..) => "not computed",
        (_, Some(AttractorKind::Equilibrium), _) => "equilibrium",
        (_, Some(AttractorKind::Cycle), _) if discrete => {
            return Some(format!("period {}", point.period()?));
        }
        (_, Some(AttractorKind::Cycle), _) => "cycle",
        (_, Some(AttractorKind::Chaos), _) => "chaos",
        (_, Some(_), _) => "undecided",
        _ => return None,
    };
    Some(words.into())
}

pub(crate) fn findings(model: &Model, result: &SweepResult) -> Vec<Section> {
    let (clock, variables) = (Clock::of(model), model.variables());
    let subject = match result.measure {
        Measure::Orbit if model.kind() == Kind::Map => "The values visited",
        Measure::Orbit => "Peaks and troughs",
        Measure::Lyapunov => "The Lyapunov exponent",
        Measure::Period => "The period",
        Measure::Range => "The lowest and highest values",
        _ => "The final state",
    };
    let axes = result.axes.iter().map(|axis| {
        let start = if variables.contains(&axis.name.as_str()) { "(0)" } else { "" };
        format!("{}{start} from {} to {}", axis.name, given(axis.low), given(axis.high))
    });
    let mut text = format!("{} runs of {}", result.points.len(), clock.span(result.until));
    text += &if result.measure == Measure::Final {
        ".".into()
    } else {
        format!(". The first {} of each are left out, to let it settle.", short(result.transient))
    };
    text.extend(exponents(result));
    if result.measure == Measure::Orbit {
        text += " In the diagram, a single value is an equilibrium, a few are a cycle, and a band is a run that does not repeat, as in chaos.";
    }
    let mut blocks = vec![Block::Text(text)];
    let classes: Vec<Option<String>> =
        result.points.iter().map(|point| class(point, model.kind() == Kind::Map)).collect();
    blocks.extend(if result.axes.len() == 1 {
        stretches(result, &classes)
    } else {
        shares(&classes)
    });
    vec![Section { heading: format!("{subject} for {} (estimated)", listed(axes)), blocks }]
}

fn exponents(result: &SweepResult) -> Option<String> {
    let measured = || {
        result
            .points
            .iter()
            .filter_map(|point| Some((point.lyapunov().filter(|x| !x.is_nan())?, point)))
    };
    let (largest, at) = measured().max_by(|a, b| a.0.total_cmp(&b.0))?;
    // A finite run leaves an exponent of zero about this far off.
    let clear = 10.0 / (result.until - result.transient);
    let share = 100.0 * measured().filter(|(exponent, _)| *exponent > clear).count() as f64
        / result.points.len() as f64;
    let extent = match share {
        0.0 => "nowhere clearly positive, so there is no sign of chaos".into(),
        _ => format!(
            "clearly positive at {}% of the points: there nearby runs diverge, as in chaos",
            digits(share, 2)
        ),
    };
    Some(format!(
        " The exponent is {extent}. The largest is {}, at {}.",
        digits(largest, 3),
        super::assignments(&at.at, given)
    ))
}

/// The longest stretches of the range over which the behaviour stays the same.
fn stretches(result: &SweepResult, classes: &[Option<String>]) -> Vec<Block> {
    let (mut found, mut first) = (Vec::new(), 0);
    for run in classes.chunk_by(|a, b| a == b) {
        found.extend(run[0].as_ref().map(|class| (first, first + run.len() - 1, class)));
        first += run.len();
    }
    let total = found.len();
    found.sort_by_key(|(first, last, _)| std::cmp::Reverse(last - first));
    found.truncate(ROWS);
    found.sort();
    let place = |index: usize| digits(result.points[index].at.values()[0], 6);
    let rows =
        found.iter().map(|&(first, last, class)| vec![place(first), place(last), class.clone()]);
    let header = vec![format!("{} from", result.axes[0].name), "to".into(), "behaviour".into()];
    let table = (total > 0).then(|| Block::Table([header].into_iter().chain(rows).collect()));
    table
        .into_iter()
        .chain(
            (total > ROWS).then(|| {
                Block::Text(format!("{} narrower stretches are not listed.", total - ROWS))
            }),
        )
        .collect()
}

fn shares(classes: &[Option<String>]) -> Vec<Block> {
    let mut counts = std::collections::BTreeMap::new();
    classes.iter().flatten().for_each(|class| *counts.entry(class).or_insert(0usize) += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let share = |(class, count): &(&String, usize)| {
        format!("{class} {}%", digits(100.0 * *count as f64 / classes.len() as f64, 2))
    };
    (!counts.is_empty())
        .then(|| Block::Text(format!("Of the points: {}.", listed(counts.iter().map(share)))))
        .into_iter()
        .collect()
}
