//! Solves for a closed orbit of a flow by Newton's method, and finds its Floquet multipliers.

use crate::{linearise::Linearisation, matrix::Matrix, tolerance::RANK_CUTOFF};
use verhulst_base::control::Control;
use verhulst_model::system::System;
use verhulst_solve::{
    Equations, Tolerance,
    flow::Flow,
    record::{Plan, Record, Recorder},
    segment::Coordinate,
};

/// Far finer than `CLOSED`, so that the solver's error does not decide whether an orbit closes.
const TOLERANCE: Tolerance = Tolerance::relative(1e-12);
/// The run is already near the cycle, so few are needed.
const NEWTON_STEPS: usize = 8;
/// In one round.
const SOLVER_STEPS: usize = 20_000;
/// The relative miss at which an orbit is closed.
const CLOSED: f64 = 1e-9;
/// A small orbit must close more exactly, in step with its speed, down to this.
const LEAST_SPEED: f64 = 0.01;
/// A singular value below this share leads along a family of closed orbits, where no step is taken.
const NEUTRAL_DIRECTION: f64 = 1e-7;
/// A point that moves by more than its own size has left the cycle that the run is on.
const FURTHEST_MOVE: f64 = 1.0;
/// So has one whose period changes by this share in a step.
const LARGEST_PERIOD_CHANGE: f64 = 0.2;
/// How often a solved orbit may have gone round its cycle.
const MOST_ROUNDS: u8 = 8;
/// A run that comes back to within this share of its swing has gone round once.
const RETURNED: f64 = 1e-6;

pub(super) struct ClosedOrbit {
    pub period: f64,
    pub record: Record,
    /// The moduli of the multipliers, without the one along the orbit and those of conserved totals.
    pub multipliers: Vec<f64>,
    /// How far it lies from the first guess, in relative terms.
    pub moved: f64,
}

pub(super) struct Shooter {
    plain: Equations,
    tangents: Equations,
    /// Work done so far, in tape operations.
    pub work: usize,
}

/// The weighted sums of the `present` variables, measured in `units`, that never change.
fn conserved_totals(
    linear: &mut Linearisation,
    point: &[f64],
    present: &[usize],
    units: &[f64],
) -> Vec<Vec<f64>> {
    let mut rng = fastrand::Rng::with_seed(4);
    let rows = present.len() + 3;
    let entries = (0..rows).flat_map(|_| {
        let (rates, _) =
            linear.rates(&point.iter().map(|x| x * (0.5 + rng.f64())).collect::<Vec<_>>());
        present.iter().zip(units).map(|(&i, unit)| rates[i] / unit).collect::<Vec<_>>()
    });
    let samples = Matrix { rows, columns: present.len(), entries: entries.collect() };
    let normalise = |total: Vec<f64>| {
        let size = total.iter().fold(0.0, |size: f64, x| size.hypot(*x));
        total.iter().map(|x| x / size).collect()
    };
    samples
        .scaled_pseudo_inverse(RANK_CUTOFF)
        .map_or(Vec::new(), |inverse| inverse.null_space.into_iter().map(normalise).collect())
}

/// One round of the flow from a trial point: the variables that are present, each in its unit.
struct Shot {
    /// Which of them the solver holds as logs.
    logs: Vec<bool>,
    /// From the start to the end.
    misses: Vec<f64>,
    /// The velocity at the end, with the period as the unit of time.
    along: Vec<f64>,
    /// The length of `along`.
    speed: f64,
    monodromy: Matrix,
}

impl Shot {
    fn is_closed(&self) -> bool {
        self.misses.iter().all(|miss| miss.abs() < CLOSED * self.speed.clamp(LEAST_SPEED, 1.0))
    }

    /// Their moduli across the flow, without the 1 that each conserved total gives.
    fn multipliers(&self, totals: usize) -> Option<Vec<f64>> {
        let Self { along, speed, monodromy, .. } = self;
        let count = along.len();
        let across = Matrix::from_fn(count, count, |k, j| {
            f64::from(k == j) - along[k] * along[j] / (speed * speed)
        });
        let mut multipliers: Vec<f64> =
            across.times(monodromy).eigenvalues()?.iter().map(|z| z.modulus()).collect();
        multipliers.sort_by(|a, b| (b - 1.0).abs().total_cmp(&(a - 1.0).abs()));
        multipliers.truncate(count.saturating_sub(totals));
        Some(multipliers)
    }

    /// The move of the point, across the flow and keeping the totals, then the relative change of
    /// the period times the speed.
    fn newton_step(&self, totals: &[Vec<f64>]) -> Option<Vec<f64>> {
        let Self { misses, along, speed, monodromy, .. } = self;
        let count = along.len();
        let system = Matrix::from_fn(count + 1 + totals.len(), count + 1, |k, j| {
            match (k < count, j < count) {
                (true, true) => monodromy[(k, j)] - f64::from(k == j),
                (true, false) => along[k] / speed,
                (false, true) if k == count => along[j] / speed,
                (false, true) => totals[k - count - 1][j],
                (false, false) => 0.0,
            }
        });
        let right: Vec<f64> =
            (0..system.rows).map(|k| if k < count { -misses[k] } else { 0.0 }).collect();
        Some(system.pseudo_inverse(NEUTRAL_DIRECTION)?.matrix.apply(&right))
    }
}

impl Shooter {
    pub fn new(system: &System) -> Self {
        Self {
            plain: Equations::new(system, 0),
            tangents: Equations::new(system, system.size),
            work: 0,
        }
    }

    /// `swings` is how far each variable moves. One that is zero with no swing is absent.
    pub fn solve(
        &mut self,
        guess: &[f64],
        mut period: f64,
        swings: &[f64],
        linear: &mut Linearisation,
    ) -> Option<ClosedOrbit> {
        let present: Vec<usize> =
            (0..guess.len()).filter(|&i| guess[i] != 0.0 || swings[i] > 0.0).collect();
        let count = present.len();
        let mut point = guess.to_vec();
        let mut moved = 0.0;
        for _ in 0..NEWTON_STEPS {
            // A population is measured against itself, so that a deep trough counts.
            let unit = |&i: &usize| {
                let relative =
                    self.plain.factors[i] || (!self.plain.system.signed[i] && point[i] > 0.0);
                if relative { point[i] } else { swings[i].max(point[i].abs()) }
            };
            let units: Vec<f64> = present.iter().map(unit).collect();
            let shot = self.shoot(&point, period, &present, &units)?;
            let totals = conserved_totals(linear, &point, &present, &units);
            if shot.is_closed() {
                let multipliers = shot.multipliers(totals.len())?;
                let (period, record) = self.trace(&point, period)?;
                return Some(ClosedOrbit { period, record, multipliers, moved });
            }
            let step = shot.newton_step(&totals)?;
            let period_change = step[count] / shot.speed;
            moved += step[..count].iter().fold(0.0, |most: f64, x| most.max(x.abs()));
            if !(moved < FURTHEST_MOVE && period_change.abs() < LARGEST_PERIOD_CHANGE) {
                return None;
            }
            for (k, &i) in present.iter().enumerate() {
                point[i] = if shot.logs[k] {
                    point[i] * step[k].exp()
                } else {
                    point[i] + step[k] * units[k]
                };
            }
            period *= 1.0 + period_change;
        }
        None
    }

    /// `None` if the round cannot be finished.
    fn shoot(
        &mut self,
        point: &[f64],
        period: f64,
        present: &[usize],
        units: &[f64],
    ) -> Option<Shot> {
        let size = point.len();
        let count = present.len();
        let mut state = [point, &vec![0.0; size * size]].concat();
        present.iter().zip(units).for_each(|(&i, &unit)| state[(i + 1) * size + i] = unit);
        let mut flow = Flow::from_state(&self.tangents, &[], &state, TOLERANCE);
        while flow.t < period && flow.steps < SOLVER_STEPS && !flow.is_sliding() {
            flow.advance(period).ok()?;
        }
        self.work += flow.steps * self.tangents.cost();
        let end = flow.state();
        let (raw, coordinates) = flow.raw();
        let logs: Vec<bool> =
            present.iter().map(|&i| matches!(coordinates[i], Coordinate::Log(_))).collect();
        let miss = |(k, &i): (usize, &usize)| {
            if logs[k] { raw[i] } else { (end[i] - point[i]) / units[k] }
        };
        let misses = present.iter().enumerate().map(miss).collect();
        let along: Vec<f64> = (0..count)
            .map(|k| period * flow.raw_rates()[present[k]] / if logs[k] { 1.0 } else { units[k] })
            .collect();
        let speed = along.iter().fold(0.0, |size: f64, x| size.hypot(*x));
        let end_unit = |k: usize| if logs[k] { end[present[k]] } else { units[k] };
        let monodromy = Matrix::from_fn(count, count, |k, j| {
            end[(present[j] + 1) * size + present[k]] / end_unit(k)
        });
        if flow.t < period || !monodromy.is_finite() {
            return None;
        }
        Some(Shot { logs, misses, along, speed, monodromy })
    }

    /// The least period and the range. Newton's method may have gone round twice.
    fn trace(&self, point: &[f64], period: f64) -> Option<(f64, Record)> {
        let mut flow = Flow::from_state(&self.plain, &[], point, TOLERANCE);
        let plan = Plan { transient: 0.0, until: period, range: true, keep: 0 };
        let mut recorder = Recorder::new(plan, point, point.len(), 0.0);
        recorder.follow(&mut flow, usize::MAX, &Control::new()).ok()?;
        let Record { min, max, .. } = &recorder.record;
        let mut flow = Flow::from_state(&self.plain, &[], point, TOLERANCE);
        for rounds in (2..=MOST_ROUNDS).rev() {
            flow.run_to(period / f64::from(rounds)).ok()?;
            let back = |(i, x): (usize, &f64)| {
                (x - point[i]).abs()
                    <= RETURNED * (max[i] - min[i]).min(point[i].abs()) + CLOSED * x.abs()
            };
            if flow.state().iter().enumerate().all(back) {
                return Some((flow.t, recorder.record));
            }
        }
        Some((period, recorder.record))
    }
}
