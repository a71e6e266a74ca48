//! Reads a sweep's measure off the record of one run.

use super::{Measure, point::Outcome};
use crate::{
    attractor::{
        AttractorKind,
        map_cycle::Tail,
        rhythm::{self, real_turns},
    },
    linearise::Linearisation,
    stability::Stability,
};
use verhulst_base::state::State;
use verhulst_model::system::System;
use verhulst_solve::record::{Plan, Record, Turn};

/// A tangent that has grown by e to this power, on a run that stays in bounds, shows chaos.
const CHAOTIC: f64 = 14.0;

pub(super) struct Gauge<'a> {
    pub system: &'a System,
    pub measure: Measure,
    pub plan: Plan,
    pub rtol: f64,
    /// For solving a map's cycles.
    pub linear: Option<Linearisation>,
}

impl Gauge<'_> {
    pub fn read(
        &mut self,
        record: &Record,
        setting: &[f64],
        start: impl Fn() -> Vec<f64>,
    ) -> Outcome {
        let System { names, size, discrete, .. } = self.system;
        let state = |values: &[f64]| State::new(names, values);
        match self.measure {
            Measure::Final => Outcome::Final(state(&record.last)),
            Measure::Range => Outcome::Range([state(&record.min), state(&record.max)].into()),
            Measure::Lyapunov => {
                Outcome::Lyapunov(record.stretch / (self.plan.until - self.plan.transient))
            }
            Measure::Orbit => Outcome::Orbit(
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
                Outcome::Period(kind, period)
            }
        }
    }

    fn turns(&self, record: &Record, variable: usize) -> Vec<Turn> {
        real_turns(record.turns[variable].iter().copied(), 100.0 * self.rtol)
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
        let same = if self.system.discrete { 1e-10 } else { 100.0 * self.rtol };
        let floor = 1e-100 * values[values.len() - 1].abs().max(1.0);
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
            None => tail.repetition().filter(|_| record.stretch < 1.0)?,
        };
        Some(points.len() as f64)
    }

    fn flow_period(&self, record: &Record, start: &[f64]) -> Option<f64> {
        let idle: Vec<bool> =
            (0..start.len()).map(|i| self.comes_to_rest(record, i, start[i])).collect();
        if idle.contains(&false) {
            return rhythm::period(record, |i| idle[i], (1e3 * self.rtol).max(1e-4), true);
        }
        // On a slow passage by a saddle nothing moves either, but the tangent grows.
        (record.stretch < 1.0).then_some(0.0)
    }

    fn comes_to_rest(&self, record: &Record, variable: usize, start: f64) -> bool {
        let (min, max, last) = (record.min[variable], record.max[variable], record.last[variable]);
        let (size, turns) = (min.abs().max(max.abs()), self.turns(record, variable));
        let shrinking = record.stretch < -3.0;
        let swings: Vec<f64> =
            turns.windows(2).map(|pair| (pair[1].value - pair[0].value).abs()).collect();
        // Swings that shrink by a steady factor are bound for zero; those of a cycle level off.
        let damped = swings.len() >= 8 && {
            let gap = (swings.len() - 1) / 4 * 2;
            let [a, b, c] = [2, 1, 0].map(|k| swings[swings.len() - 1 - k * gap]);
            // Three swings of a cycle with many peaks may shrink by chance; its widest do not.
            let widest = |part: &[f64]| part.iter().copied().fold(0.0, f64::max);
            let (early, late) = swings.split_at(swings.len() / 2);
            b < 0.9 * a && c / b < (b / a).powf(0.8) && widest(late) < 0.95 * widest(early)
        };
        let quiet = turns.last().is_none_or(|turn| {
            self.plan.until - turn.t > 0.25 * (self.plan.until - self.plan.transient)
        });
        max - min <= 100.0 * self.rtol * size
            || (size < 1e-6 * start.abs() && last.abs() < 0.1 * size)
            || (damped && record.stretch < 0.0)
            || (quiet && shrinking && !self.system.is_forced())
    }

    fn is_chaotic(&self, record: &Record) -> bool {
        let size = self.system.size;
        let swings = |values: Vec<f64>| {
            let (early, late) = values.split_at(values.len() / 2);
            let top = |part: &[f64]| part.iter().fold(0.0, |top: f64, x| top.max(x.abs()));
            late.windows(2).filter(|pair| pair[1] < pair[0]).count() >= 4
                && top(late) < 10.0 * top(early)
        };
        let series = |i: usize| match self.system.discrete {
            true => record.states.iter().copied().skip(i).step_by(size).collect(),
            false => self.turns(record, i).iter().map(|turn| turn.value).collect(),
        };
        let roomy = self.system.discrete
            || !self.system.delays.is_empty()
            || size + usize::from(self.system.is_forced()) > 2;
        record.stretch > CHAOTIC && roomy && (0..size).map(series).any(swings)
    }
}
