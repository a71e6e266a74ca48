//! Runs trials from stop to stop, one at a time or on lanes. Each lane has its own time and step,
//! and a trial that breaks down just ends early.

use super::{
    TINY, past::PiecewisePast, schedule::ScheduledStop, tapes::Tapes, timeline::TIME_ROUNDING,
};
use verhulst_eval::{LANES, Lanes, Machine, Pack};
use verhulst_model::system::System;
use verhulst_solve::runge_kutta::{RungeKutta, step_factor};

/// A variable this large has blown up: its square would soon overflow.
const BLOWN_UP: f64 = 1e150;
/// A population may dip below zero by this share of its peak, which is the solver's own error.
const UNDERSHOOT: f64 = 1e-7;
/// The first step, as a share of the way to the first stop.
const FIRST_STEP: f64 = 0.3;
/// A step may grow by this factor to reach a stop, which saves a sliver of a step.
const STRETCH: f64 = 1.05;
/// The multiples of a delay that steps end on. Each kink is one order smoother than the last.
const KINKS: i32 = 4;
/// Slopes only steer the descent, so their tolerance is this much looser.
const SLOPE_LOOSENESS: f64 = 30.0;
/// The share of its peak below which a variable's error counts as absolute. One that may be negative
/// passes through zero, but a population must be followed however rare it gets.
const SIGNED_FLOOR: f64 = 1e-3;
const POPULATION_FLOOR: f64 = 1e-30;
/// A rejected step shrinks at least by this factor.
const AFTER_REJECTION: f64 = 0.7;
/// A step below this share of the next stop's time would never get there.
const SHORTEST_STEP: f64 = 1e-12;

/// One number or a pack of lanes, in which a single lane can be set.
pub(crate) trait LaneAccess: Pack {
    const WIDTH: usize;
    fn set(&mut self, lane: usize, value: f64);
}

impl LaneAccess for f64 {
    const WIDTH: usize = 1;
    fn set(&mut self, _: usize, value: f64) {
        *self = value;
    }
}

impl LaneAccess for Lanes {
    const WIDTH: usize = LANES;
    fn set(&mut self, lane: usize, value: f64) {
        self.0[lane] = value;
    }
}

/// What all the trials of one run share.
#[derive(Clone, Copy)]
pub(crate) struct RunSettings<'a> {
    pub system: &'a System,
    pub tapes: &'a Tapes,
    pub stops: &'a [ScheduledStop],
    /// For each variable, the counts if they stand in for the run's own past.
    pub counts: &'a [Option<PiecewisePast>],
    /// How far each count pulls the run towards itself (nudging): 0 for a free run, 1 for one step
    /// ahead.
    pub pull: f64,
    pub tolerance: f64,
    /// Steps allowed to each trial.
    pub steps: usize,
}

struct Lane<'a> {
    /// What a step of 1 is in each unknown.
    units: &'a [f64],
    t: f64,
    end: f64,
    step: f64,
    /// The next stop. It is past the last once the trial is over.
    stop: usize,
    lags: Vec<f64>,
    past: PiecewisePast,
    /// Where each recall last looked.
    cursors: Vec<usize>,
    values: Vec<f64>,
}

/// The right-hand side of the equations, with what each lane needs to evaluate it.
struct LaneRates<'a, P> {
    settings: RunSettings<'a>,
    rates: Machine<P>,
    histories: Machine<P>,
    lanes: Vec<Lane<'a>>,
}

impl RunSettings<'_> {
    /// For each trial, every output that the stops ask for, each followed by its slopes. Also the
    /// work that it took.
    pub fn run<P: LaneAccess>(self, trials: &[(&[f64], Vec<f64>)]) -> (Vec<Vec<f64>>, usize) {
        let tapes = self.tapes;
        let width = tapes.size * tapes.layers;
        let mut runner = Runner {
            rhs: LaneRates {
                settings: self,
                rates: tapes.rates.machine(),
                histories: tapes.histories.machine(),
                lanes: Vec::new(),
            },
            method: RungeKutta::<P>::new(width),
            outputs: tapes.outputs.machine(),
            peaks: vec![P::splat(0.0); tapes.size],
            primed: false,
        };
        runner.start(trials);
        let mut steps = 0;
        while runner.arrive() && steps < self.steps {
            steps += 1;
            match (tapes.size, self.system.discrete) {
                (0, _) => {
                    runner.rhs.lanes.iter_mut().for_each(|lane| {
                        lane.t = self.stops.get(lane.stop).map_or(0.0, |stop| stop.t)
                    })
                }
                (_, true) => runner.iterate(),
                _ => runner.integrate(),
            }
        }
        let stages = if tapes.size == 0 || self.system.discrete { 1 } else { 12 };
        let each = stages
            * (tapes.rates.cost() + 4 * width + 6 * P::WIDTH.isqrt() * tapes.recalls.len())
            + tapes.outputs.cost()
            + tapes.layers.pow(2);
        (
            runner.rhs.lanes.into_iter().map(|lane| lane.values).collect(),
            steps * each * P::WIDTH.isqrt(),
        )
    }
}

impl<P: LaneAccess> LaneRates<'_, P> {
    fn load(&mut self, t: &P, state: &[P]) {
        let settings = self.settings;
        let width = state.len();
        let recalls = &settings.tapes.recalls;
        let inputs = self.rates.inputs();
        inputs[..width].copy_from_slice(state);
        inputs[width + recalls.len()] = *t;
        if recalls.is_empty() {
            return;
        }
        self.histories.run(inputs);
        for (l, lane) in
            self.lanes.iter_mut().enumerate().filter(|(_, lane)| lane.stop < settings.stops.len())
        {
            for (k, (recall, cursor)) in recalls.iter().zip(&mut lane.cursors).enumerate() {
                let lag = lane.lags[recall.lag];
                let size = settings.tapes.size;
                let then = t.at(l) - lag;
                let counts = settings.counts.get(recall.column % size).and_then(Option::as_ref);
                let value = match counts.filter(|counts| counts.reaches(then)) {
                    _ if lane.t < lag * (1.0 - TIME_ROUNDING) => self.histories.output(k).at(l),
                    Some(counts) if recall.column < size => {
                        counts.recall(then, 0, recall.rate, cursor)
                    }
                    Some(_) => 0.0,
                    None => lane.past.recall(then, recall.column, recall.rate, cursor),
                };
                inputs[width + k].set(l, value);
            }
        }
    }

    fn rates(&mut self, t: &P, state: &[P], out: &mut [P]) {
        self.load(t, state);
        let rates = self.rates.run(&[]);
        P::vectorized(
            #[inline(always)]
            || rates.write(out),
        );
        for slope in
            out[self.settings.tapes.size..].iter_mut().filter(|_| self.settings.tapes.may_be_nan)
        {
            *slope = P::from_fn(|l| if slope.at(l).is_nan() { 0.0 } else { slope.at(l) });
        }
    }

    fn gather(&self, value: impl Fn(&Lane) -> f64) -> P {
        P::from_fn(|l| self.lanes.get(l).map_or(0.0, &value))
    }
}

struct Runner<'a, P> {
    rhs: LaneRates<'a, P>,
    method: RungeKutta<P>,
    outputs: Machine<P>,
    /// Each variable's largest size so far.
    peaks: Vec<P>,
    /// Whether the rates at the end of the last step serve as the first of the next.
    primed: bool,
}

impl<'a, P: LaneAccess> Runner<'a, P> {
    fn start(&mut self, trials: &'a [(&[f64], Vec<f64>)]) {
        let RunSettings { tapes, stops, .. } = self.rhs.settings;
        let width = self.method.state.len();
        let inputs = self.rhs.rates.inputs();
        // Spare lanes repeat the last trial, since zeros can be slow to compute with.
        let trial = |l: usize| trials[l.min(trials.len() - 1)].0;
        let drivers = stops[0].drivers.iter().map(|&value| P::splat(value));
        let unknowns = (0..trial(0).len()).map(|j| P::from_fn(|l| trial(l)[j]));
        inputs[width + tapes.recalls.len() + 1..]
            .iter_mut()
            .zip(drivers.chain(unknowns))
            .for_each(|(slot, value)| *slot = value);
        let starts = tapes.starts.evaluate(inputs);
        self.method.state.copy_from_slice(&starts[..width]);
        let lane = |(l, (_, units)): (usize, &'a (&[f64], Vec<f64>))| {
            let lags: Vec<f64> = starts[width..].iter().map(|lag| lag.at(l)).collect();
            let stop = if lags.iter().all(|&lag| lag > 0.0) { 0 } else { usize::MAX };
            let step = FIRST_STEP * stops.get(1).map_or(1.0, |stop| stop.t);
            Lane {
                units,
                t: stops[0].t,
                end: 0.0,
                step,
                stop,
                lags,
                past: PiecewisePast::default(),
                cursors: vec![0; tapes.recalls.len()],
                values: Vec::new(),
            }
        };
        self.rhs.lanes = trials.iter().enumerate().map(lane).collect();
    }

    /// Serves the lanes that are at their stop. Returns whether any has further to go.
    fn arrive(&mut self) -> bool {
        let RunSettings { system, tapes, stops, pull, .. } = self.rhs.settings;
        let size = tapes.size;
        let width = self.method.state.len();
        let first_driver = width + tapes.recalls.len() + 1;
        let here = |lane: &Lane| stops.get(lane.stop).filter(|stop| stop.t == lane.t);
        for (l, lane) in self.rhs.lanes.iter_mut().enumerate() {
            for (i, peak) in self.peaks.iter_mut().enumerate() {
                let x = self.method.state[i].at(l);
                peak.set(l, peak.at(l).max(x.abs()));
                if !(x.abs() < BLOWN_UP) || (!system.signed[i] && x < -UNDERSHOOT * peak.at(l)) {
                    lane.stop = usize::MAX;
                }
            }
            for (slot, &value) in self.rhs.rates.inputs()[first_driver..]
                .iter_mut()
                .zip(here(lane).map_or(&[][..], |stop| &stop.drivers))
            {
                slot.set(l, value);
            }
        }
        if self.rhs.lanes.iter().any(|lane| here(lane).is_some_and(|stop| !stop.outputs.is_empty()))
        {
            self.rhs.load(&self.rhs.gather(|lane| lane.t), &self.method.state);
            self.outputs.run(self.rhs.rates.inputs());
        }
        for (l, lane) in self.rhs.lanes.iter_mut().enumerate() {
            let Some(stop) = here(lane) else { continue };
            for first in stop.outputs.iter().map(|output| output * tapes.layers) {
                lane.values
                    .extend((first..first + tapes.layers).map(|k| self.outputs.output(k).at(l)));
            }
            for &(i, count) in stop
                .counted
                .iter()
                .filter(|(i, count)| pull > 0.0 && (*count >= 0.0 || system.signed[*i]))
            {
                for column in (i..width).step_by(size) {
                    let slot = &mut self.method.state[column];
                    slot.set(
                        l,
                        (1.0 - pull) * slot.at(l) + if column == i { pull * count } else { 0.0 },
                    );
                }
            }
            lane.stop += 1;
        }
        self.rhs.lanes.iter().any(|lane| lane.stop < stops.len())
    }

    fn iterate(&mut self) {
        self.rhs.rates(&self.rhs.gather(|lane| lane.t), &self.method.state, &mut self.method.next);
        self.method.state.copy_from_slice(&self.method.next);
        self.rhs.lanes.iter_mut().for_each(|lane| lane.t += 1.0);
    }

    /// One attempt at a step in every lane.
    fn integrate(&mut self) {
        let Self { rhs, method, .. } = self;
        let settings = rhs.settings;
        for lane in &mut rhs.lanes {
            let limit = settings.stops.get(lane.stop).map_or(lane.t, |stop| stop.t);
            // The start leaves a kink at each of the first few multiples of a delay.
            let kinks =
                lane.lags.iter().flat_map(|lag| (1..=KINKS).map(move |k| f64::from(k) * lag));
            let kink = kinks
                .filter(|&kink| {
                    kink > lane.t * (1.0 + TIME_ROUNDING) && kink < limit * (1.0 - TIME_ROUNDING)
                })
                .reduce(f64::min);
            let shortest = lane.lags.iter().copied().fold(f64::INFINITY, f64::min);
            let limit = kink.unwrap_or(limit);
            let room =
                (limit - lane.t) / (STRETCH * lane.step).min(shortest * (1.0 + TIME_ROUNDING));
            lane.end = if room <= 1.0 { limit } else { lane.t + (limit - lane.t) / room.ceil() };
        }
        let t = rhs.gather(|lane| lane.t);
        let h = rhs.gather(|lane| lane.end - lane.t);
        if !self.primed {
            method.prime(&t, &mut |t, y, out| rhs.rates(t, y, out));
            // Anything else can jump between steps. Only a model without switches has slopes.
            self.primed = settings.tapes.layers > 1
                && settings.pull == 0.0
                && settings.tapes.recalls.is_empty()
                && settings.stops[0].drivers.is_empty();
        }
        method.attempt(&t, &h, &mut |t, y, out| rhs.rates(t, y, out));
        let size = settings.tapes.size;
        for layer in 0..settings.tapes.layers {
            // A slope is judged by what a step of 1 in its unknown would do to the variable.
            let per_step = if layer == 0 {
                P::splat(0.0)
            } else {
                rhs.gather(|lane| 1.0 / lane.units[layer - 1])
            };
            for (i, peak) in self.peaks.iter().enumerate() {
                let column = layer * size + i;
                let tolerance = settings.tolerance * if layer == 0 { 1.0 } else { SLOPE_LOOSENESS };
                let [own, variable] = [column, i].map(|k| (&method.state[k], &method.next[k]));
                let larger = |(old, new): (&P, &P), l: usize| old.at(l).abs().max(new.at(l).abs());
                let floor = if settings.system.signed[i] { SIGNED_FLOOR } else { POPULATION_FLOOR };
                let allowed = &mut method.allowed[column];
                P::vectorized(
                    #[inline(always)]
                    || {
                        *allowed = P::from_fn(|l| {
                            let size = larger(own, l) + floor * peak.at(l);
                            tolerance * (size + per_step.at(l) * larger(variable, l)) + TINY
                        })
                    },
                );
            }
        }
        let (error, _) = method.judge(&h);
        if !settings.tapes.recalls.is_empty() {
            method.interpolate(&t, &h, &mut |t, y, out| rhs.rates(t, y, out));
        }
        for (l, lane) in
            rhs.lanes.iter_mut().enumerate().filter(|(_, lane)| lane.stop < settings.stops.len())
        {
            let h = h.at(l);
            let factor = step_factor(error.at(l));
            if error.at(l) <= 1.0 {
                if !settings.tapes.recalls.is_empty() {
                    lane.past.push(
                        lane.t,
                        h,
                        (0..method.state.len()).map(|column| method.polynomial(column, l, h)),
                    );
                }
                // A step that a stop cut short says little about the next one.
                lane.step = if factor > 1.0 { lane.step.max(h * factor) } else { h * factor };
                lane.t = lane.end;
            } else {
                lane.step = h * factor.min(AFTER_REJECTION);
                if !(lane.step > SHORTEST_STEP * settings.stops[lane.stop].t) {
                    lane.stop = usize::MAX;
                }
            }
        }
        P::vectorized(
            #[inline(always)]
            || method.accept(|l| error.at(l) <= 1.0),
        );
    }
}
