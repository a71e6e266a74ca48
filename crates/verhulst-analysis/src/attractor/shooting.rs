//! Solves for a closed orbit of a flow by Newton's method, and finds its Floquet multipliers.

use crate::{linearise::Linearisation, matrix::Matrix};
use verhulst_base::control::Control;
use verhulst_model::system::System;
use verhulst_solve::{
    Equations, Tolerance,
    flow::Flow,
    record::{Plan, Record, Recorder},
    segment::Coordinate,
};

const TOLERANCE: Tolerance = Tolerance::relative(1e-12);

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
        .scaled_pseudo_inverse(1e-12)
        .map_or(Vec::new(), |inverse| inverse.null_space.into_iter().map(normalise).collect())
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
        let size = guess.len();
        let present: Vec<usize> =
            (0..size).filter(|&i| guess[i] != 0.0 || swings[i] > 0.0).collect();
        let (count, mut point, mut moved) = (present.len(), guess.to_vec(), 0.0);
        for _ in 0..8 {
            // A population is measured against itself, so that a deep trough counts.
            let unit = |&i: &usize| {
                let relative =
                    self.plain.factors[i] || (!self.plain.system.signed[i] && point[i] > 0.0);
                if relative { point[i] } else { swings[i].max(point[i].abs()) }
            };
            let units: Vec<f64> = present.iter().map(unit).collect();
            let mut state = [&point[..], &vec![0.0; size * size]].concat();
            present.iter().zip(&units).for_each(|(&i, &unit)| state[(i + 1) * size + i] = unit);
            let mut flow = Flow::from_state(&self.tangents, &[], &state, TOLERANCE);
            while flow.t < period && flow.steps < 20_000 && !flow.is_sliding() {
                flow.advance(period).ok()?;
            }
            self.work += flow.steps * self.tangents.cost();
            let (end, (raw, coordinates)) = (flow.state(), flow.raw());
            let is_log = |k: usize| matches!(coordinates[present[k]], Coordinate::Log(_));
            let end_unit = |k: usize| if is_log(k) { end[present[k]] } else { units[k] };
            let miss = |k: usize| {
                if is_log(k) {
                    raw[present[k]]
                } else {
                    (end[present[k]] - point[present[k]]) / units[k]
                }
            };
            let along: Vec<f64> = (0..count)
                .map(|k| {
                    period * flow.raw_rates()[present[k]] / if is_log(k) { 1.0 } else { units[k] }
                })
                .collect();
            let speed = along.iter().fold(0.0, |size: f64, x| size.hypot(*x));
            let round = Matrix::from_fn(count, count, |k, j| {
                end[(present[j] + 1) * size + present[k]] / end_unit(k)
            });
            let totals = conserved_totals(linear, &point, &present, &units);
            if flow.t < period || !round.is_finite() {
                return None;
            }
            if (0..count).all(|k| miss(k).abs() < 1e-9 * speed.clamp(0.01, 1.0)) {
                let across = Matrix::from_fn(count, count, |k, j| {
                    f64::from(k == j) - along[k] * along[j] / (speed * speed)
                });
                let mut multipliers: Vec<f64> =
                    across.times(&round).eigenvalues()?.iter().map(|z| z.modulus()).collect();
                multipliers.sort_by(|a, b| (b - 1.0).abs().total_cmp(&(a - 1.0).abs()));
                multipliers.truncate(count.saturating_sub(totals.len()));
                let (period, record) = self.trace(&point, period)?;
                return Some(ClosedOrbit { period, record, multipliers, moved });
            }
            // The unknowns are the move of the point, across the flow, and the relative change of period.
            let system = Matrix::from_fn(count + 1 + totals.len(), count + 1, |k, j| {
                match (k < count, j < count) {
                    (true, true) => round[(k, j)] - f64::from(k == j),
                    (true, false) => along[k] / speed,
                    (false, true) if k == count => along[j] / speed,
                    (false, true) => totals[k - count - 1][j],
                    (false, false) => 0.0,
                }
            });
            let misses: Vec<f64> =
                (0..system.rows).map(|k| if k < count { -miss(k) } else { 0.0 }).collect();
            let step = system.pseudo_inverse(1e-7)?.matrix.apply(&misses);
            moved += step[..count].iter().fold(0.0, |most: f64, x| most.max(x.abs()));
            if !(moved < 1.0 && (step[count] / speed).abs() < 0.2) {
                return None;
            }
            for (k, &i) in present.iter().enumerate() {
                point[i] = if is_log(k) {
                    point[i] * step[k].exp()
                } else {
                    point[i] + step[k] * units[k]
                };
            }
            period *= 1.0 + step[count] / speed;
        }
        None
    }

    /// The least period and the range. Newton's method may have gone round twice.
    fn trace(&self, point: &[f64], period: f64) -> Option<(f64, Record)> {
        let mut flow = Flow::from_state(&self.plain, &[], point, TOLERANCE);
        let plan = Plan { transient: 0.0, until: period, range: true, keep: 0 };
        let mut recorder = Recorder::new(plan, point, point.len(), 0.0);
        recorder.follow(&mut flow, usize::MAX, &Control::new()).ok()?;
        let Record { min, max, .. } = &recorder.record;
        let mut flow = Flow::from_state(&self.plain, &[], point, TOLERANCE);
        for rounds in (2..=8).rev() {
            flow.run_to(period / f64::from(rounds)).ok()?;
            let back = |(i, x): (usize, &f64)| {
                (x - point[i]).abs()
                    <= 1e-6 * (max[i] - min[i]).min(point[i].abs()) + 1e-9 * x.abs()
            };
            if flow.state().iter().enumerate().all(back) {
                return Some((flow.t, recorder.record));
            }
        }
        Some((period, recorder.record))
    }
}
