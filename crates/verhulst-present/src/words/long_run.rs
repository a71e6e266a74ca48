//! The attractor, in words.

use super::{
    Block, Section, UnitOfTime, assignments, listed, meaning::are_populations, paragraph, stop,
};
use crate::number::{digits, distinguishing, given, short};
use std::f64::consts::LN_2;
use verhulst::{Analysis, Attractor, AttractorKind, Kind, Model, State};
use verhulst_wording::say;

/// A range this narrow, relative to its top, is the solver's error around a constant.
const CONSTANT_WITHIN: f64 = 1e-7;
/// A standard error this small, relative to its exponent, is rounding: the stretching is uniform.
const NEGLIGIBLE_ERROR: f64 = 1e-6;
/// Points of a cycle that are written out.
const POINTS: usize = 8;

pub(super) fn section(model: &Model, result: &Analysis) -> Section {
    let text = paragraph([behaviour(model, result)].into_iter().chain(extent(&result.attractor)));
    let heading = say!("longrun-heading", start = assignments(&result.start, given));
    Section { heading, blocks: vec![Block::Text(text)] }
}

fn behaviour(model: &Model, result: &Analysis) -> String {
    let attractor = &result.attractor;
    let clock = UnitOfTime::of(model);
    let period = clock.span(attractor.period.unwrap_or(f64::NAN));
    match (attractor.kind, &attractor.stopped) {
        (AttractorKind::Undecided, Some(halt)) => {
            paragraph([say!("longrun-undecided-after-a-stop"), stop(halt, &clock)])
        }
        (AttractorKind::Unbounded, _) if result.growth.is_some() => say!("longrun-exponential"),
        (_, Some(halt)) => stop(halt, &clock),
        (AttractorKind::Equilibrium, _) => equilibrium(result, &clock),
        (AttractorKind::Cycle, _) if model.kind() == Kind::Map => {
            say!("longrun-cycle", period, points = visits(&attractor.points))
        }
        (AttractorKind::Cycle, _) => say!("longrun-limit-cycle", period),
        (AttractorKind::NeutralCycle, _) => say!("longrun-neutral-cycle", period),
        (AttractorKind::Torus, _) => say!("longrun-torus"),
        (AttractorKind::Chaos, _) => chaos(attractor, &clock),
        (AttractorKind::Unbounded, _) => say!("longrun-unbounded"),
        _ => say!("longrun-undecided"),
    }
}

/// The lowest and highest values, where no points are listed.
fn extent(attractor: &Attractor) -> Option<String> {
    let (Some(min), Some(max), []) = (&attractor.min, &attractor.max, &attractor.points[..]) else {
        return None;
    };
    let range = |((name, low), &high): ((&str, f64), &f64)| {
        if high == 0.0 && low == 0.0 {
            say!("longrun-absent", name)
        } else if high - low <= CONSTANT_WITHIN * high.abs() {
            say!("longrun-constant", name, value = short(high))
        } else {
            let count = distinguishing(&[low, high]);
            say!("longrun-range", name, low = digits(low, count), high = digits(high, count))
        }
    };
    let ranges = listed(min.iter().zip(max.values()).map(range));
    let is_settled = attractor.kind != AttractorKind::Undecided;
    Some(say!("longrun-ranges", ranges, is_settled))
}

fn equilibrium(result: &Analysis, clock: &UnitOfTime) -> String {
    let point = &result.attractor.points[0];
    let populations = are_populations(result);
    let pairs = point.iter().zip(result.start.values());
    let lost: Vec<&str> = pairs
        .filter(|((_, x), start)| populations && *x == 0.0 && **start > 0.0)
        .map(|((name, _), _)| name)
        .collect();
    let variables = point.values().len();
    let state = assignments(point, short);
    let fate = match lost.len() {
        0 => say!("longrun-settles", state),
        count if count == variables => say!("longrun-all-die-out", variables),
        count => say!("longrun-some-die-out", names = listed(&lost), count, state),
    };
    let exponent = result.attractor.lyapunov.filter(|x| *x < 0.0 && x.is_finite());
    let approach = exponent.map(|exponent| {
        let every = clock.every(-LN_2 / exponent);
        match lost.len() == 1 && variables == 1 {
            true => say!("longrun-population-halves", every),
            false => say!("longrun-distance-halves", every),
        }
    });
    paragraph([fate].into_iter().chain(approach))
}

fn chaos(attractor: &Attractor, clock: &UnitOfTime) -> String {
    let value = attractor.lyapunov.unwrap_or(f64::NAN);
    let exponent = match attractor.lyapunov_se.filter(|error| *error > NEGLIGIBLE_ERROR * value) {
        Some(error) => format!("{} ± {}", digits(value, 3), digits(error, 1)),
        None => digits(value, 3),
    };
    say!("longrun-chaos", exponent, unit = clock.unit(), every = clock.every(LN_2 / value))
}

/// The points of a map's cycle, in order.
pub(super) fn visits(points: &[State]) -> String {
    let count = distinguishing(
        &points.iter().take(POINTS).map(|point| point.values()[0]).collect::<Vec<_>>(),
    );
    let show = |point: &State| match point.values() {
        [x] => digits(*x, count),
        values => {
            format!("({})", values.iter().map(|&x| digits(x, count)).collect::<Vec<_>>().join(", "))
        }
    };
    let more = (points.len() > POINTS).then(|| "…".into());
    points.iter().take(POINTS).map(show).chain(more).collect::<Vec<_>>().join(" → ")
}
