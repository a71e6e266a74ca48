//! Reads a sweep's measure off the record of one run.

use super::{Measure, point::Measurement};
use crate::{
    attractor::{
        AttractorKind,
        map_cycle::Tail,
        periodicity::{self, without_ripples},
    },
    linearise::Linearisation,
    stability::Stability,
    tolerance::TINY,
};
use verhulst_base::state::State;
use verhulst_model::system::System;
use verhulst_solve::record::{Plan, Record, TurningPoint};

/// A tangent that has grown by e to this power, on a run that stays in bounds, shows chaos.
const CHAOTIC: f64 = 14.0;
/// The solver's error over a run, in units of `rtol`. Smaller differences mean nothing.
const RIPPLE: f64 = 100.0;
/// The relative gap within which a map's values are one. A cycle repeats only to rounding.
const SAME_ITERATE: f64 = 1e-10;
/// A flow's turns repeat if they differ by this many `rtol` of their swing: ten ripples.
const REPEATS: f64 = 1e3;
/// However fine `rtol` is, this share passes, since some of the transient is always left.
const FINEST_REPEAT: f64 = 1e-4;
/// A tangent that has grown by less than e to this power shows no instability.
const NOT_GROWING: f64 = 1.0;
/// A tangent that has fallen to e to this power, a twentieth, shows a run that settles.
const SHRINKING: f64 = -3.0;
/// Damped swings fall at least to this share in about half the record.
const DAMPING: f64 = 0.9;
/// The share of that rate of decay which they must keep up afterwards.
const STEADY_DAMPING: f64 = 0.8;
/// The widest of the late swings must be below this share of the widest early one.
const WIDEST_DAMPING: f64 = 0.95;
/// A variable has stopped swinging if this last share of the run has no turn.
const QUIET: f64 = 0.25;
/// A variable below this share of its start is dying out, if it also keeps falling.
const EXTINCT: f64 = 1e-6;
/// It keeps falling if it ends below this share of its largest value.
const FALLING: f64 = 0.1;
/// Unbounded growth stretches the tangent too, so in chaos the late peaks must be below this many
/// times the early ones.
const BOUNDED: f64 = 10.0;

/// Reads the runs of one system.
pub(super) struct Measurer<'a> {
    pub system: &'a System,
    pub measure: Measure,
    pub plan: Plan,
    pub rtol: f64,
    /// For solving a map's cycles.
    pub linear: Option<Linearisation>,
}

impl Measurer<'_> {
    pub fn read(
        &mut self,
        record: &Record,
        setting: &[f64],
        start: impl Fn() -> Vec<f64>,
    ) -> Measurement {
        let System { names, size, discrete, .. } = self.system;
        let state = |values: &[f64]| State::new(names, values);
        match self.measure {
            Measure::Final => Measurement::Final(state(&record.last)),
            Measure::Range => Measurement::Range([state(&record.min), state(&record.max)].into()),
            Measure::Lyapunov => {
                Measurement::Lyapunov(record.stretch / (self.plan.until - self.plan.transient))
            }
            Measure::Orbit => Measurement::Orbit(
                names.clone(),
                (0..names.len()).map(|i| self.orbit(record, i)).collect(),
            ),
            Measure::Period => {
                let start = &start()[..*size];
                let period = if *discrete {
                    self.map_period(record, setting, start)
                } else {
                    self.flow_period(record, start)
                };
                let kind = match period {
                    Some(period) if period == f64::from(*discrete) => AttractorKind::Equilibrium,
                    Some(_) => AttractorKind::Cycle,
                    None if self.is_chaotic(record) => AttractorKind::Chaos,
                    None => AttractorKind::Undecided,
                };
                Measurement::Period(kind, period)
            }
        }
    }

    fn turns(&self, record: &Record, variable: usize) -> Vec<TurningPoint> {
        without_ripples(record.turns[variable].iter().copied(), RIPPLE * self.rtol)
    }

    fn orbit(&self, record: &Record, variable: usize) -> Vec<f64> {
        let mut values: Vec<f64> = match self.system.discrete {
            true => {
                record.states.iter().copied().skip(variable).step_by(self.system.size).collect()
            }
            false => self.turns(record, variable).iter().map(|turn| turn.value).collect(),
        };
        if values.len() < 2 {
            return vec![record.last[variable]];
        }
        values.sort_by(f64::total_cmp);
        let same = if self.system.discrete { SAME_ITERATE } else { RIPPLE * self.rtol };
        let floor = TINY * values[values.len() - 1].abs().max(1.0);
        values.dedup_by(|a, b| (*a - *b).abs() <= same * b.abs() + floor);
        values.shrink_to_fit();
        values
    }

    fn map_period(&mut self, record: &Record, setting: &[f64], start: &[f64]) -> Option<f64> {
        let tail = Tail::new(&record.states, start);
        let points = match &mut self.linear {
            Some(linear) => {
                linear.setting[1..].copy_from_slice(setting);
                tail.cycle(linear).filter(|cycle| cycle.stability != Stability::Unstable)?.points
            }
            None => tail.repetition().filter(|_| record.stretch < NOT_GROWING)?,
        };
        Some(points.len() as f64)
    }

    fn flow_period(&self, record: &Record, start: &[f64]) -> Option<f64> {
        let idle: Vec<bool> =
            (0..start.len()).map(|i| self.comes_to_rest(record, i, start[i])).collect();
        if idle.contains(&false) {
            return periodicity::period(
                record,
                |i| idle[i],
                (REPEATS * self.rtol).max(FINEST_REPEAT),
                true,
            );
        }
        // On a slow passage by a saddle nothing moves either, but the tangent grows.
        (record.stretch < NOT_GROWING).then_some(0.0)
    }

    fn comes_to_rest(&self, record: &Record, variable: usize, start: f64) -> bool {
        let min = record.min[variable];
        let max = record.max[variable];
        let last = record.last[variable];
        let size = min.abs().max(max.abs());
        let turns = self.turns(record, variable);
        let shrinking = record.stretch < SHRINKING;
        let swings: Vec<f64> =
            turns.windows(2).map(|pair| (pair[1].value - pair[0].value).abs()).collect();
        // Swings that shrink by a steady factor are bound for zero; those of a cycle level off.
        let damped = swings.len() >= 8 && {
            let gap = (swings.len() - 1) / 4 * 2;
            let [a, b, c] = [2, 1, 0].map(|k| swings[swings.len() - 1 - k * gap]);
            // Three swings of a cycle with many peaks may shrink by chance; its widest do not.
            let widest = |part: &[f64]| part.iter().copied().fold(0.0, f64::max);
            let (early, late) = swings.split_at(swings.len() / 2);
            b < DAMPING * a
                && c / b < (b / a).powf(STEADY_DAMPING)
                && widest(late) < WIDEST_DAMPING * widest(early)
        };
        let quiet = turns.last().is_none_or(|turn| {
            self.plan.until - turn.t > QUIET * (self.plan.until - self.plan.transient)
        });
        max - min <= RIPPLE * self.rtol * size
            || (size < EXTINCT * start.abs() && last.abs() < FALLING * size)
            || (damped && record.stretch < 0.0)
            || (quiet && shrinking && !self.system.is_forced())
    }

    fn is_chaotic(&self, record: &Record) -> bool {
        let size = self.system.size;
        let swings = |values: Vec<f64>| {
            let (early, late) = values.split_at(values.len() / 2);
            let top = |part: &[f64]| part.iter().fold(0.0, |top: f64, x| top.max(x.abs()));
            late.windows(2).filter(|pair| pair[1] < pair[0]).count() >= 4
                && top(late) < BOUNDED * top(early)
        };
        let series = |i: usize| match self.system.discrete {
            true => record.states.iter().copied().skip(i).step_by(size).collect(),
            false => self.turns(record, i).iter().map(|turn| turn.value).collect(),
        };
        let can_be_chaotic = self.system.discrete
            || !self.system.delays.is_empty()
            || size + usize::from(self.system.is_forced()) > 2;
        record.stretch > CHAOTIC && can_be_chaotic && (0..size).map(series).any(swings)
    }
}
