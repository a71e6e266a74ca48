//! Every cycle of a map with a given period: the fixed points of its nth iterate, found and
//! proved as equilibria are.

use crate::{
    eigenvalue::Eigenvalue,
    equilibria,
    linearise::{Linearisation, monodromy},
    roots::{RootProblem, Roots, overlap},
    stability::Stability,
};
use serde::Serialize;
use std::cell::RefCell;
use verhulst_base::{
    control::Control,
    error::{Error, Result},
    limits,
    state::State,
};
use verhulst_eval::{Interval, Tape};
use verhulst_model::{
    function::Binary::{Add, Multiply},
    system::System,
};
use verhulst_wording::message;

/// Points of cycles past which the search stops. In chaos their number grows exponentially with the
/// period.
const MOST_POINTS: usize = 20_000;
/// How near zero the log of a multiplier is neutral, for a cycle that is enclosed to rounding.
const NEUTRAL_IF_PROVED: f64 = 1e-10;
/// The same for a multiple solution, whose place is known to few digits.
const NEUTRAL_IF_UNPROVED: f64 = 1e-3;

/// States that a map visits in turn.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cycle {
    /// The number of steps.
    pub period: usize,
    /// In the order visited, from the lowest.
    pub points: Vec<State>,
    /// What a small disturbance does.
    pub stability: Stability,
    /// The factors by which disturbances grow in one round, the largest first.
    pub multipliers: Vec<Eigenvalue>,
    /// Whether interval arithmetic proved that it exists.
    pub proved: bool,
}

/// Interval operations allowed for the search: a few seconds.
pub(crate) const WORK: usize = 8 * equilibria::WORK;

/// A cycle before its stability is judged.
pub(crate) struct PeriodicOrbit {
    /// Its states, lags included.
    pub points: Vec<Vec<f64>>,
    pub proved: bool,
}

pub(crate) fn check_period(system: &System, period: Option<usize>) -> Result<()> {
    match period {
        Some(_) if !system.discrete || system.is_forced() => Err(Error::input(
            message!("analyze-period-needs-a-map"),
            message!("analyze-period-needs-a-map-help"),
        )),
        Some(period) if !(1..=limits::PERIOD).contains(&period) => Err(Error::input(
            message!("analyze-period-outside-limits", period),
            message!("analyze-period-outside-limits-help", limit = limits::PERIOD),
        )),
        _ => Ok(()),
    }
}

/// The cycles whose least period is `period`, and whether they are proved to be all in the region.
pub(crate) fn search(
    system: &System,
    region: &[Interval],
    period: usize,
    control: &Control,
) -> Result<(Vec<Cycle>, bool)> {
    let (found, complete) = orbits(system, region, period, WORK, control)?;
    let mut linear = Linearisation::new(system);
    let everyone = (0..system.size).collect::<Vec<_>>();
    let judge = |PeriodicOrbit { points, proved }| {
        let (multipliers, rate) =
            multipliers(&mut linear, &points, &everyone).unwrap_or((Vec::new(), 0.0));
        let stability =
            Stability::of(rate, if proved { NEUTRAL_IF_PROVED } else { NEUTRAL_IF_UNPROVED });
        let points = points.iter().map(|point| State::new(&system.names, point)).collect();
        Cycle { period, points, stability, multipliers, proved }
    };
    Ok((found.into_iter().map(judge).collect(), complete))
}

/// The same, before their stability is judged.
pub(crate) fn orbits(
    system: &System,
    region: &[Interval],
    period: usize,
    work: usize,
    control: &Control,
) -> Result<(Vec<PeriodicOrbit>, bool)> {
    let mut graph = system.graph.clone();
    let size = system.size;
    let region: Vec<Interval> = system.owners.iter().map(|&i| region[i]).collect();
    let mut visits = graph.variables(size);
    for step in 0..period {
        let next = graph.substitute(&system.rates, &visits[step * size..]);
        visits.extend(next);
    }
    let equations: Vec<_> =
        (0..size).map(|i| graph.sub(visits[period * size + i], visits[i])).collect();
    let conditions: Vec<_> = (size..period * size).map(|k| (visits[k], region[k % size])).collect();
    let sieve = sieve(system, &region, period);
    let problem = RootProblem {
        graph: &graph,
        equations: &equations,
        conditions: &conditions,
        region: &region,
        most: MOST_POINTS,
        sieve: &sieve,
    };
    let roots = problem.solve(work, control)?;

    let tape = Tape::new(&graph, &visits[..size], &visits[..period * size]);
    Ok((group_into_cycles(&roots, &tape, size, period), roots.is_complete()))
}

/// The fixed points of the iterate whose least period is `period`, cycle by cycle. `tape` gives
/// the states that a point visits.
fn group_into_cycles(roots: &Roots, tape: &Tape, size: usize, period: usize) -> Vec<PeriodicOrbit> {
    let mut cycles = Vec::new();
    let mut listed = vec![false; roots.found.len()];
    for (index, root) in roots.found.iter().enumerate() {
        if listed[index] {
            continue;
        }
        let bounds = tape.evaluate(&root.enclosure);
        let images = tape.evaluate(&root.point);
        let mut points = Vec::new();
        for (step, (bounds, image)) in bounds.chunks(size).zip(images.chunks(size)).enumerate() {
            // Each point was solved for on its own, which is more exact than iterating the first.
            let mut matches =
                (0..listed.len()).filter(|&k| overlap(&roots.found[k].enclosure, bounds));
            match (matches.next(), matches.next()) {
                (Some(same), None) if same == index && step > 0 => break,
                (Some(other), None) => {
                    listed[other] = true;
                    points.push(roots.found[other].point.clone());
                }
                _ if step > 0
                    && (overlap(&root.enclosure, bounds) || image.iter().any(|x| x.is_nan())) =>
                {
                    break;
                }
                _ => points.push(image.to_vec()),
            }
        }
        if points.len() == period {
            cycles.push(PeriodicOrbit { points, proved: root.proved });
        }
    }
    cycles
}

/// Follows a box round, taking each step in centred form. The plain intervals of an iterate widen
/// far faster than the true image does.
fn sieve(system: &System, region: &[Interval], period: usize) -> impl Fn(&[Interval]) -> bool {
    let mut graph = system.graph.clone();
    let size = system.size;
    let variables = graph.variables(size);
    let slopes = graph.jacobian(&system.rates, &variables);
    let tapes = [[&system.rates[..], &slopes].concat(), system.rates.clone()]
        .map(|outputs| Tape::new(&graph, &variables, &outputs));
    let machines = RefCell::new(tapes.map(|tape| tape.machine::<Interval>()));
    move |start| {
        let [over, at] = &mut *machines.borrow_mut();
        let mut now = start.to_vec();
        for _ in 0..period {
            let middle: Vec<Interval> =
                now.iter().map(|side| Interval::point(side.middle())).collect();
            let over = over.run(&now);
            let at = at.run(&middle);
            let image = |i: usize| {
                let spread =
                    (0..size).map(|j| (*over.output(size + i * size + j), now[j] - middle[j]));
                let centred = spread.fold(*at.output(i), |sum, (slope, offset)| {
                    sum.binary(Add, slope.binary(Multiply, offset))
                });
                let plain = over.output(i).meet(region[i]);
                if plain.regular && centred.is_bounded() { plain.meet(centred) } else { plain }
            };
            now = (0..size).map(image).map(|side| Interval::new(side.low, side.high)).collect();
            if now.iter().any(|side| side.is_empty()) {
                // An absent species can leave an equation undefined, which the search itself judges.
                return start.iter().any(|side| side.magnitude() == 0.0);
            }
        }
        overlap(&now, start)
    }
}

/// For disturbances of the variables in `among`: the multipliers, and the log of the largest.
pub(crate) fn multipliers(
    linear: &mut Linearisation,
    points: &[Vec<f64>],
    among: &[usize],
) -> Option<(Vec<Eigenvalue>, f64)> {
    let (product, log_abs) =
        monodromy(points.iter().map(|point| linear.slopes(point).select(among)))?;
    let mut values = product.eigenvalues()?;
    values.sort_by(|a, b| b.modulus().total_cmp(&a.modulus()));
    let rate = values.first().map_or(f64::NEG_INFINITY, |z| z.rate(true) + log_abs);
    Some((
        values
            .iter()
            .map(|z| Eigenvalue::new(z.re * log_abs.exp(), z.im * log_abs.exp()))
            .collect(),
        rate,
    ))
}
