//! The long run of a map.

use super::{
    Attractor, AttractorKind, AttractorSearch,
    evidence::{Evidence, FEWEST_BATCHES, Stretch, fills_a_curve},
    map_cycle::{MapCycle, Tail},
};
use crate::{
    cycles::multipliers,
    stability::Stability,
    timescale::Forcing,
    tolerance::{NEUTRAL_EXPONENT, SAME_POINT},
};
use verhulst_base::{error::Warning, state::State};
use verhulst_solve::{
    map::{Map, Orbit},
    record::Plan,
};
use verhulst_wording::message;

/// Tape operations allowed for the run.
const WORK: usize = 40_000_000;
/// Steps in each batch of the Lyapunov exponent.
const BATCH: f64 = 8192.0;
/// A run that creeps to within this share of a marginal equilibrium is taken to reach it.
const CREPT_NEAR: f64 = 0.01;
/// So few steps cannot use up the digits of a start, so a landing within them is real.
const EXACT_STEPS: usize = 12;

impl AttractorSearch<'_, '_> {
    pub(super) fn follow_map(&mut self) -> Attractor {
        let map = Map::new(self.system, true);
        self.iterate(&map, Orbit::new(&map, &[]))
    }

    fn iterate(&mut self, map: &Map, mut orbit: Orbit) -> Attractor {
        let system = self.system;
        let start = orbit.state().to_vec();
        let forced = system.is_forced();
        let forcing = Forcing::new(system);
        let last_step = (self.effort * (WORK / map.cost()) as f64).max(20_000.0);
        let mut evidence = Evidence::default();
        let mut states = Vec::new();
        let mut skipped = 0.0;
        while orbit.t < last_step && self.control.check().is_ok() {
            let (from, until) = (orbit.t, orbit.t + orbit.t.clamp(128.0, BATCH));
            let record = match (Plan { transient: from, until, range: true, keep: 4096 })
                .follow(&mut orbit, self.control)
            {
                Ok(record) => record,
                // After a skip the fate is clear, but its date is not.
                Err(halt) if skipped > 0.0 => {
                    return Attractor::new(Attractor::halted(system, halt).kind);
                }
                Err(halt) => return Attractor::halted(system, halt),
            };
            evidence.stretches.push(Stretch::new(from, until, &record));
            states = record.states;
            if from < forcing.last_change || until - from < 4.0 * forcing.period.min(BATCH / 4.0) {
                continue;
            }
            let tail = Tail::new(&states, &start);
            let cycle = if forced {
                forced_cycle(&tail, record.stretch / (until - from))
            } else if is_time_to_solve(system.size, evidence.stretches.len()) {
                tail.cycle(&mut self.classifier.linear)
            } else {
                None
            };
            match cycle {
                Some(cycle) if cycle.stability != Stability::Unstable => {
                    return self.on_cycle(cycle, forced);
                }
                // A population too small to write down is on its way back.
                Some(_) if orbit.has_underflow() && !forced => skipped += orbit.skip_underflow(),
                Some(_) if orbit.has_underflow() || orbit.jitter.is_some() => {}
                Some(cycle) if !cycle.holds(orbit.state()) => {}
                Some(cycle) if lands_at_once(map, &cycle) => return self.on_cycle(cycle, forced),
                Some(_) => return self.follow_perturbed(map),
                None if skipped == 0.0 && evidence.has_measured_chaos() => {
                    return self.averaged(AttractorKind::Chaos, &evidence);
                }
                None => {}
            }
        }
        if skipped > 0.0 {
            Attractor::new(AttractorKind::Undecided)
        } else {
            self.conclude_map(&evidence, &states, forced)
        }
    }

    /// Rounding takes the tent map to 0 in some 55 steps, though almost no real start goes there.
    fn follow_perturbed(&mut self, map: &Map) -> Attractor {
        self.warnings.push(Warning::new("rounding", message!("analyze-rounding")));
        let mut orbit = Orbit::new(map, &[]);
        orbit.jitter = Some(fastrand::Rng::with_seed(3));
        self.iterate(map, orbit)
    }

    fn on_cycle(&mut self, cycle: MapCycle, forced: bool) -> Attractor {
        let MapCycle { mut points, stability, mut exponent } = cycle;
        let system = self.system;
        let everyone = (0..self.system.size).collect::<Vec<_>>();
        // The search for equilibria has the same point to more digits.
        let near = |root: &[f64]| {
            root.iter().zip(&points[0]).all(|(a, b)| (a - b).abs() <= SAME_POINT * a.abs())
        };
        if let Some(root) =
            self.roots.found.iter().find(|root| points.len() == 1 && near(&root.point))
        {
            points[0] = system.owners.iter().map(|&i| root.point[i]).collect();
        }
        if let Some((_, rate)) =
            multipliers(&mut self.classifier.linear, &points, &everyone).filter(|_| !forced)
        {
            exponent = rate / points.len() as f64;
        }
        if exponent > NEUTRAL_EXPONENT {
            self.warn_unstable();
        }
        if points.len() == 1 {
            return Attractor::at_rest(system, &points[0], exponent);
        }
        let lowest = (0..points.len()).min_by(|&a, &b| points[a][0].total_cmp(&points[b][0]));
        points.rotate_left(lowest.unwrap_or(0));
        let [min, max] = [f64::min, f64::max].map(|better| {
            (0..system.size)
                .map(|i| points.iter().map(|point| point[i]).fold(f64::NAN, better))
                .collect::<Vec<_>>()
        });
        let kind = if stability == Stability::Marginal {
            AttractorKind::NeutralCycle
        } else {
            AttractorKind::Cycle
        };
        Attractor {
            period: Some(points.len() as f64),
            points: points.iter().map(|point| State::new(&system.names, point)).collect(),
            lyapunov: Some(exponent),
            ..Attractor::ranging(kind, system, &min, &max)
        }
    }

    /// What can be said of a run that has not settled.
    fn conclude_map(&mut self, evidence: &Evidence, tail: &[f64], forced: bool) -> Attractor {
        let size = self.system.size;
        if let Some(attractor) = self.creeping(evidence, CREPT_NEAR) {
            return attractor;
        }
        if evidence.is_chaotic(FEWEST_BATCHES) {
            return self.averaged(AttractorKind::Chaos, evidence);
        }
        // One variable that keeps growing can only be stopped by an equilibrium further out.
        let ahead = |x: f64| tail.last().is_some_and(|&now| x / now > 1.0);
        let unopposed =
            self.roots.is_complete() && !self.roots.found.iter().any(|root| ahead(root.point[0]));
        if size == 1 && !forced && unopposed && evidence.keeps_growing(0) {
            return Attractor::new(AttractorKind::Unbounded);
        }
        let column = |i: usize| tail.iter().copied().skip(i).step_by(size).collect::<Vec<_>>();
        let torus = evidence.is_regular() && (0..size).any(|i| fills_a_curve(&column(i)));
        self.averaged(if torus { AttractorKind::Torus } else { AttractorKind::Undecided }, evidence)
    }
}

/// Solving for a cycle is costly in many dimensions, and seldom succeeds late.
fn is_time_to_solve(size: usize, stretches: usize) -> bool {
    size < 10 || stretches < 8 || stretches.is_multiple_of(16)
}

/// A map that changes with time has no fixed point to solve for, so its run must repeat.
fn forced_cycle(tail: &Tail, exponent: f64) -> Option<MapCycle> {
    let stability = Stability::of(exponent, NEUTRAL_EXPONENT);
    Some(MapCycle { points: tail.repetition()?, stability, exponent })
}

/// Whether the start is on the cycle, or lands on it before rounding can have mattered.
fn lands_at_once(map: &Map, cycle: &MapCycle) -> bool {
    let mut orbit = Orbit::new(map, &[]);
    (0..EXACT_STEPS).all(|_| orbit.step().is_ok()) && cycle.holds(orbit.state())
}
