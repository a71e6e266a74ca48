//! Spreads a sweep over lanes and threads. No run depends on another, so any number of threads
//! gives the same bits.

use super::{Axis, Measure, Point, measure::Measurer, point::Measurement, setting};
use crate::{Model, linearise::Linearisation};
use rayon::prelude::*;
use std::{ops::Range, sync::Arc};
use verhulst_base::{control::Control, error::Result, state::State};
use verhulst_eval::LANES;
use verhulst_model::system::{Free, System};
use verhulst_solve::{
    Equations, Halt, Stop, StopReason, Tolerance,
    flow::Flow,
    flow_lanes::FlowLanes,
    map::{Map, Orbit},
    map_lanes::MapLanes,
    record::{Plan, Record, Recorder},
};

pub(super) struct SweepJob<'a> {
    pub model: Model,
    pub system: System,
    pub free: Vec<Free>,
    pub axes: Vec<Axis>,
    /// The points to do, of all that the axes span.
    pub indices: Range<usize>,
    pub measure: Measure,
    pub plan: Plan,
    pub tolerance: Tolerance,
    pub steps: usize,
    pub control: &'a Control,
}

enum Engine {
    Map(Box<MapLanes>),
    Flow(Box<FlowLanes>),
}

impl SweepJob<'_> {
    fn engine(&self, system: &System) -> Engine {
        let tangent = matches!(self.measure, Measure::Lyapunov | Measure::Period);
        if system.discrete {
            return Engine::Map(MapLanes::new(Map::new(system, tangent)).into());
        }
        let equations = Equations::new(system, tangent.into());
        Engine::Flow(FlowLanes::new(equations, self.tolerance, self.steps).into())
    }

    /// Of the ranges.
    pub fn names(&self) -> Arc<[String]> {
        self.axes.iter().map(|axis| axis.name.clone()).collect()
    }

    pub fn run(&self) -> Result<Vec<Point>> {
        let system = &self.system;
        let names = self.names();
        let total = self.indices.len();
        // A map whose lag is swept has a state of another length at each value.
        let reshapes = system.discrete && !system.delays.is_empty();
        let engine = (!reshapes).then(|| self.engine(system));
        if let Some(Engine::Flow(lanes)) = engine.as_ref().filter(|_| !system.delays.is_empty()) {
            self.check_lags(&lanes.equations)?;
        }
        let linear = self.linearisation(system).filter(|_| !reshapes);
        // Flows finish unevenly. A longer chunk refills their lanes, but many keep the threads even.
        let blocks = total / (32 * LANES * rayon::current_num_threads());
        let chunk = if system.discrete { LANES } else { LANES * blocks.clamp(1, 8) };
        self.control.begin(total);
        let work = |number: usize| {
            self.control.check()?;
            let settings: Vec<Vec<f64>> = (number * chunk..total.min((number + 1) * chunk))
                .map(|i| setting(&self.axes, self.indices.start + i))
                .collect();
            let measurements = match &engine {
                Some(engine) => self.measurements(system, engine, linear.clone(), &settings),
                None => {
                    settings.iter().map(|setting| self.reshaped(setting)).collect::<Result<_>>()?
                }
            };
            self.control.advance(settings.len());
            let point = |(setting, measurement): (&Vec<f64>, Measurement)| Point {
                at: State::new(&names, setting),
                measurement,
            };
            Ok(settings.iter().zip(measurements).map(point).collect())
        };
        let chunks: Vec<Result<Vec<Point>>> =
            (0..total.div_ceil(chunk)).into_par_iter().with_max_len(1).map(work).collect();
        self.control.check()?;
        let mut points = Vec::with_capacity(total);
        for chunk in chunks {
            points.extend(chunk?);
        }
        Ok(points)
    }

    fn check_lags(&self, equations: &Equations) -> Result<()> {
        for index in self.indices.clone() {
            let (_, lags) = equations.start(&setting(&self.axes, index));
            for (delay, lag) in equations.system.delays.iter().zip(lags) {
                self.system.check_lag(delay.variable % self.system.size, lag)?;
            }
        }
        Ok(())
    }

    fn linearisation(&self, system: &System) -> Option<Linearisation> {
        (self.measure == Measure::Period
            && system.discrete
            && system.delays.is_empty()
            && !system.is_forced())
        .then(|| Linearisation::new(system))
    }

    fn reshaped(&self, setting: &[f64]) -> Result<Measurement> {
        let fix = |model: Model, (free, &value): (&Free, &f64)| {
            model.set(self.model.slot_name(free.slot), value)
        };
        let model = self.free.iter().zip(setting).try_fold(self.model.clone(), fix)?;
        let system = System::new(&model)?;
        let engine = self.engine(&system);
        Ok(self
            .measurements(&system, &engine, self.linearisation(&system), &[Vec::new()])
            .remove(0))
    }

    fn measurements(
        &self,
        system: &System,
        engine: &Engine,
        linear: Option<Linearisation>,
        settings: &[Vec<f64>],
    ) -> Vec<Measurement> {
        let records = match engine {
            Engine::Map(lanes) => lanes.run(settings, &self.plan, self.control),
            Engine::Flow(lanes) => lanes.run(settings, &self.plan, self.control).0,
        };
        let mut measurer = Measurer {
            system,
            measure: self.measure,
            plan: self.plan,
            rtol: self.tolerance.relative,
            linear,
        };
        let measurement = |(setting, record): (&Vec<f64>, Option<Record>)| {
            let start = || match engine {
                Engine::Map(lanes) => lanes.map.start(setting),
                Engine::Flow(lanes) => lanes.equations.start(setting).0,
            };
            match record.map_or_else(|| self.run_alone(engine, setting), Ok) {
                Ok(record) => measurer.read(&record, setting, start),
                Err(halt) => Measurement::Stopped(Stop::new(halt, &system.names).into()),
            }
        };
        settings.iter().zip(records).map(measurement).collect()
    }

    /// Does a run that the lanes gave up, on its own.
    fn run_alone(&self, engine: &Engine, setting: &[f64]) -> Result<Record, Halt> {
        match engine {
            Engine::Map(lanes) => {
                self.plan.follow(&mut Orbit::new(&lanes.map, setting), self.control)
            }
            Engine::Flow(lanes) => {
                let equations = &lanes.equations;
                let mut flow = Flow::new(equations, setting, self.tolerance);
                let mut recorder = Recorder::new(
                    self.plan,
                    &flow.state(),
                    equations.system.size,
                    flow.longest_delay(),
                );
                let finished = recorder.follow(&mut flow, self.steps, self.control)?;
                finished.then_some(recorder.record).ok_or(Halt {
                    reason: StopReason::Unfinished,
                    t: flow.t,
                    variable: 0,
                })
            }
        }
    }
}
