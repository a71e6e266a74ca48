//! The attractor, in words.

use super::{Block, Clock, Section, assignments, listed, stop};
use crate::number::{digits, distinguishing, given, short};
use verhulst::{Analysis, Attractor, AttractorKind, Kind, Model, State};

pub(super) fn section(model: &Model, result: &Analysis) -> Section {
    let (attractor, clock) = (&result.attractor, Clock::of(model));
    let period = clock.span(attractor.period.unwrap_or(f64::NAN));
    let populations = result.region[0].values().iter().all(|&low| low >= 0.0);
    let mut text = match (attractor.kind, &attractor.stopped) {
        (AttractorKind::Undecided, Some(halt)) => format!("Undecided. {}", stop(halt, &clock)),
        (AttractorKind::Unbounded, _) if result.growth.is_some() => "The population grows without bound.".into(),
        (_, Some(halt)) => stop(halt, &clock),
        (AttractorKind::Equilibrium, _) => rest(attractor, &result.start, &clock, populations),
        (AttractorKind::Cycle, _) if model.kind() == Kind::Map => {
            format!("The run settles on a cycle with a period of {period}: {}.", visits(&attractor.points))
        }
        (AttractorKind::Cycle, _) => format!("The run settles on a limit cycle with a period of {period}."),
        (AttractorKind::NeutralCycle, _) => format!(
            "The run repeats every {period}, on a closed orbit that depends on its start. This is not a limit cycle: \
             a disturbance moves it to another orbit for good."
        ),
        (AttractorKind::Torus, _) => "The run is quasi-periodic: it oscillates regularly, but never quite repeats.".into(),
        (AttractorKind::Chaos, _) => chaos(attractor, &clock),
        (AttractorKind::Unbounded, _) => "The run grows without bound.".into(),
        _ => "Undecided: within the work allowed, the run neither settled, nor repeated, nor showed clear chaos. \
              It may be close to a bifurcation, or drifting."
            .into(),
    };
    if let (Some(min), Some(max), []) = (&attractor.min, &attractor.max, &attractor.points[..]) {
        let range = |((name, low), (_, high)): ((&str, f64), (&str, f64))| match distinguishing(&[
            low, high,
        ]) {
            _ if high == 0.0 && low == 0.0 => format!("{name} is absent"),
            _ if high - low <= 1e-7 * high.abs() => format!("{name} stays at {}", short(high)),
            count => {
                format!("{name} ranges from {} to {}", digits(low, count), digits(high, count))
            }
        };
        let lately = if attractor.kind == AttractorKind::Undecided { "Lately, " } else { "" };
        text += &format!(" {lately}{}.", listed(min.iter().zip(max.iter()).map(range)));
    }
    let heading =
        format!("In the long run (estimated, starting from {})", assignments(&result.start, given));
    Section { heading, blocks: vec![Block::Text(text)] }
}

fn rest(attractor: &Attractor, start: &State, clock: &Clock, populations: bool) -> String {
    let point = &attractor.points[0];
    let pairs = point.iter().zip(start.values());
    let lost: Vec<&str> = pairs
        .filter(|((_, x), start)| populations && *x == 0.0 && **start > 0.0)
        .map(|((name, _), _)| name)
        .collect();
    let mut text = match lost.len() {
        0 => format!("The run settles at {}.", assignments(point, short)),
        1 if point.values().len() == 1 => "The population dies out.".into(),
        count if count == point.values().len() => "Every population dies out.".into(),
        count => format!(
            "{} die{} out, and the run settles at {}.",
            listed(&lost),
            if count == 1 { "s" } else { "" },
            assignments(point, short)
        ),
    };
    if let Some(exponent) =
        attractor.lyapunov.filter(|exponent| *exponent < 0.0 && exponent.is_finite())
    {
        text += &format!(
            " Near the end, {} halves {}.",
            if lost.len() == 1 && point.values().len() == 1 {
                "it"
            } else {
                "the distance to that state"
            },
            clock.every(-std::f64::consts::LN_2 / exponent)
        );
    }
    text
}

fn chaos(attractor: &Attractor, clock: &Clock) -> String {
    let exponent = attractor.lyapunov.unwrap_or(f64::NAN);
    let error = attractor
        .lyapunov_se
        .filter(|error| *error > 1e-6 * exponent)
        .map(|error| format!(" ± {}", digits(error, 1)));
    format!(
        "The run is chaotic, with a Lyapunov exponent of {}{} per {}: a small difference between two runs doubles {}.",
        digits(exponent, 3),
        error.unwrap_or_default(),
        clock.unit(),
        clock.every(std::f64::consts::LN_2 / exponent)
    )
}

/// The points of a map's cycle, in order.
pub(super) fn visits(points: &[State]) -> String {
    let count =
        distinguishing(&points.iter().take(8).map(|point| point.values()[0]).collect::<Vec<_>>());
    let show = |point: &State| match point.values() {
        [x] => digits(*x, count),
        values => {
            format!("({})", values.iter().map(|&x| digits(x, count)).collect::<Vec<_>>().join(", "))
        }
    };
    let more = (points.len() > 8).then(|| "…".into());
    points.iter().take(8).map(show).chain(more).collect::<Vec<_>>().join(" → ")
}
