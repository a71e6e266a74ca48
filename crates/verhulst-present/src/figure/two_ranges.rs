//! Maps of a sweep across two ranges, basins among them.

use super::{
    FLAT_RANGE, Figure, FigureKind, FigureOptions, Heatmap, Ink, Key, Label, Layer, Mark, Panel,
    label::rich_label,
    scenario::{axis_label, final_label},
};
use crate::words::{UnitOfTime, sweep::class};
use std::cmp::{Ordering, Reverse};
use verhulst::{AttractorKind, Model, Point, State, StopReason, SweepResult};
use verhulst_wording::{Message, message};

/// More classes than this cannot be told apart by colour.
const CLASSES: usize = 8;
/// Two runs end in one state if they agree to this share of the variable's size, which is about as
/// much as the legend's three digits show.
const SAME_END: f64 = 1e-3;
/// A variable's size is at least this share of its largest start, so that runs that die out agree.
const SMALLEST_SIZE: f64 = 1e-3;
/// With more ends than this, the runs have not settled in a few states.
const MOST_ENDS: usize = 200;
/// A basin holds more than one in so many of the starts.
const RAREST_BASIN: usize = 25;
/// The basins must hold so many tenths of the runs, or the final state says more than they do.
const COVERED_TENTHS: usize = 9;

/// What a point of the map is coloured by.
#[derive(Clone, PartialEq)]
struct CellClass {
    label: Label,
    /// Set for an outcome that has the same ink in every map. The others take turns.
    ink: Option<Ink>,
}

struct ClassTally<'a> {
    class: &'a CellClass,
    first_point: usize,
    size: usize,
}

fn fixed_ink(point: &Point) -> Option<Ink> {
    match (point.stopped().map(|stop| stop.reason), point.kind()) {
        (Some(StopReason::Negative | StopReason::Unbounded), _) => Some(Ink::Muted),
        (Some(_), _) | (_, Some(AttractorKind::Chaos)) => Some(Ink::Text),
        (_, Some(AttractorKind::Equilibrium | AttractorKind::Cycle) | None) => None,
        _ => Some(Ink::Faint),
    }
}

fn tallies(points: &[Option<CellClass>]) -> Vec<ClassTally<'_>> {
    let mut found: Vec<ClassTally> = Vec::new();
    for (index, class) in points.iter().enumerate() {
        let Some(class) = class else { continue };
        match found.iter_mut().find(|tally| tally.class == class) {
            Some(tally) => tally.size += 1,
            None => found.push(ClassTally { class, first_point: index, size: 1 }),
        }
    }
    found
}

/// Numbers the points by their classes. The commonest keep a colour of their own, and the others
/// share one under the name `rest`.
fn classes(
    points: &[Option<CellClass>],
    order: impl Fn(usize) -> f64,
    rest: Message,
) -> (Vec<f64>, Key) {
    let mut found = tallies(points);
    found.sort_by_key(|tally| (tally.class.ink.is_none(), Reverse(tally.size)));
    let fixed = found.iter().filter(|tally| tally.class.ink.is_some()).count();
    let overflows = found.len() > fixed + CLASSES;
    found.truncate(fixed + CLASSES - usize::from(overflows));
    let rank = |tally: &ClassTally| (tally.class.ink.is_some(), order(tally.first_point));
    found.sort_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(Ordering::Equal));
    let entry = |(k, tally): (usize, &ClassTally)| {
        (tally.class.label.clone(), tally.class.ink.unwrap_or(Ink::Area(k)))
    };
    let mut key: Vec<(Label, Ink)> = found.iter().enumerate().map(entry).collect();
    let other = key.len() - fixed;
    if overflows {
        key.insert(other, (rest.into(), Ink::Area(other)));
    }
    let index = |class: &CellClass| {
        key.iter().position(|(known, _)| *known == class.label).unwrap_or(other) as f64
    };
    (points.iter().map(|class| class.as_ref().map_or(f64::NAN, index)).collect(), Key::Classes(key))
}

fn ramp(values: Vec<f64>, label: Label) -> (Vec<f64>, Key) {
    let mut sorted: Vec<f64> = values.iter().copied().filter(|x| x.is_finite()).collect();
    sorted.sort_by(f64::total_cmp);
    let (low, high) = sorted.last().map_or((0.0, 1.0), |&high| (sorted[sorted.len() / 50], high));
    let high = if high - low > FLAT_RANGE * high.abs() {
        high
    } else {
        low + 0.1 * low.abs() + f64::from(low == 0.0)
    };
    (values, Key::Ramp { label, low, high })
}

/// The state that each run ends in, if they all end in a few.
fn basins(result: &SweepResult) -> Option<Vec<Option<CellClass>>> {
    let finals = || result.points.iter().filter_map(Point::final_state);
    let size = |i: usize| finals().fold(0.0, |size: f64, state| size.max(state.values()[i].abs()));
    let starts = |name: &str| {
        result
            .axes
            .iter()
            .filter(|axis| axis.name == name)
            .fold(0.0, |size: f64, axis| size.max(axis.high.abs()))
    };
    let close: Vec<f64> = finals()
        .next()?
        .iter()
        .enumerate()
        .map(|(i, (name, _))| SAME_END * size(i).max(SMALLEST_SIZE * starts(name)))
        .collect();
    let same = |a: &State, b: &State| {
        (0..close.len()).all(|i| (a.values()[i] - b.values()[i]).abs() <= close[i])
    };
    let mut ends: Vec<(&State, usize)> = Vec::new();
    for state in finals() {
        match ends.iter().position(|(end, _)| same(end, state)) {
            Some(known) => ends[known].1 += 1,
            None if ends.len() < MOST_ENDS => ends.push((state, 1)),
            None => return None,
        }
    }
    // Starts on an axis, or on the edge between two basins, end in states of their own.
    ends.retain(|(_, count)| RAREST_BASIN * count > result.points.len());
    let name = |end: &State| {
        let part = |(i, (name, x)): (usize, (&str, f64))| {
            Label::name(name).equals(if x.abs() <= close[i] { 0.0 } else { x }, 3)
        };
        Label::join(end.iter().enumerate().take(4).map(part), ", ")
    };
    let names: Vec<CellClass> =
        ends.iter().map(|(end, _)| CellClass { label: name(end), ink: None }).collect();
    let elsewhere = CellClass { label: message!("legend-elsewhere").into(), ink: Some(Ink::Faint) };
    let label = |state: &State| {
        ends.iter().position(|(end, _)| same(end, state)).map_or(&elsewhere, |k| &names[k]).clone()
    };
    let covered = 10 * ends.iter().map(|(_, count)| count).sum::<usize>()
        >= COVERED_TENTHS * finals().count();
    covered.then(|| result.points.iter().map(|point| point.final_state().map(label)).collect())
}

/// The period of a flow's cycle, which gets a shade. A map's is a class.
fn flow_period(point: &Point, discrete: bool) -> Option<f64> {
    point.period().filter(|&period| period > 0.0 && !discrete)
}

/// The figure's summary, and the measure on a scale of shades if it has one.
fn shading(
    model: &Model,
    result: &SweepResult,
    kind: FigureKind,
    variable: usize,
) -> (Message, Option<(Vec<f64>, Key)>) {
    let name = model.variables()[variable];
    let shaded = |value: &dyn Fn(&Point) -> Option<f64>, label: Label| {
        let values = result.points.iter().map(|point| value(point).unwrap_or(f64::NAN));
        Some(ramp(values.collect(), label))
    };
    match kind {
        FigureKind::Period if model.kind() == verhulst::Kind::Map => {
            (message!("caption-period-map"), None)
        }
        FigureKind::Period => {
            let label = message!("label-period", units = UnitOfTime::of(model).units()).into();
            (message!("caption-period-map"), shaded(&|point| flow_period(point, false), label))
        }
        FigureKind::Lyapunov => {
            let label = message!("label-lyapunov").into();
            (message!("caption-lyapunov-map"), shaded(&Point::lyapunov, label))
        }
        FigureKind::Range => {
            let swing = |point: &Point| {
                point.range().map(|(min, max)| max.values()[variable] - min.values()[variable])
            };
            let label = rich_label!("label-swing", name = Label::name(name));
            (message!("caption-range-map"), shaded(&swing, label))
        }
        _ => {
            let last = |point: &Point| point.final_state().map(|state| state.values()[variable]);
            (message!("caption-final-map"), shaded(&last, final_label(name, result)))
        }
    }
}

pub(super) fn figure(
    model: &Model,
    result: &SweepResult,
    kind: FigureKind,
    variable: usize,
    request: &FigureOptions,
) -> Figure {
    let points = &result.points;
    let discrete = model.kind() == verhulst::Kind::Map;
    let ends = (kind == FigureKind::Basins).then(|| basins(result)).flatten();
    let (summary, shaded) = match ends {
        Some(_) => (message!("caption-basins"), None),
        None => shading(model, result, kind, variable),
    };
    let named = |(index, point): (usize, &Point)| {
        let words = class(point, discrete).filter(|_| flow_period(point, discrete).is_none());
        words
            .map(|words| CellClass { label: Label::plain(words), ink: fixed_ink(point) })
            .or_else(|| ends.as_ref()?[index].clone())
    };
    let order = |index: usize| {
        points[index]
            .period()
            .or(points[index].final_state().map(|state| state.values()[0]))
            .unwrap_or(0.0)
    };
    let sorted = classes(
        &points.iter().enumerate().map(named).collect::<Vec<_>>(),
        order,
        if ends.is_some() {
            message!("legend-other-basins")
        } else {
            message!("legend-other-periods")
        },
    );

    let rows = result.axes[1].points;
    let xs: Vec<f64> = points.iter().step_by(rows).map(|point| point.at.values()[0]).collect();
    let ys: Vec<f64> = points[..rows].iter().map(|point| point.at.values()[1]).collect();
    let layer = |(values, key)| {
        Layer::new(
            "cells",
            Ink::Text,
            Mark::Cells(Heatmap { xs: xs.clone(), ys: ys.clone(), values, key }),
        )
    };
    let layers = shaded
        .into_iter()
        .chain([sorted])
        .filter(|(values, _)| values.iter().any(|x| !x.is_nan()))
        .map(layer)
        .collect();
    let [across, up] = [0, 1].map(|k| axis_label(model, &result.axes[k].name));
    let mut x = request.x(across, false);
    let mut y = request.y(up, false);
    for (axis, range) in [&mut x, &mut y].into_iter().zip(&result.axes) {
        axis.range = axis.range.or(Some((range.low, range.high)));
    }
    Figure::new(summary, vec![Panel::new(x, y, layers)])
}
