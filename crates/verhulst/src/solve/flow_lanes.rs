//! Many runs of a differential equation on the lanes. Each has its own time and step, and a
//! finished lane takes the next run.

use super::{
    Equations, FLOOR, Tolerance,
    past::Past,
    pulse::PulseGuard,
    record::{Plan, Record, Recorder},
    runge_kutta::{RungeKutta, StiffnessWatch, step_factor},
    segment::{Coordinate, Segment},
};
use crate::{
    control::Control,
    eval::{LANES, Lanes, Machine, Pack, tape::Number},
};

struct Run {
    index: usize,
    t: f64,
    /// The end of the step under way.
    end: f64,
    step: f64,
    steps_left: usize,
    rejected: bool,
    /// Steps that the shortest delay held far below what the error would allow.
    held_back: usize,
    watch: StiffnessWatch,
    past: Past,
    pulses: Option<PulseGuard>,
    recorder: Recorder,
}

/// The rates of all lanes.
struct Field<'a> {
    equations: &'a Equations,
    rates: Machine<Lanes>,
    histories: Machine<Lanes>,
    runs: Vec<Option<Run>>,
}

impl Field<'_> {
    fn load(&mut self, t: &Lanes, state: &[Lanes]) {
        let delays = &self.equations.system.delays;
        let inputs = self.rates.inputs();
        inputs[..state.len()].copy_from_slice(state);
        inputs[state.len() + delays.len()] = *t;
        for (k, delay) in delays.iter().enumerate() {
            let (recalled, mut early) = (&mut inputs[state.len() + k].0, 0u64);
            for (lane, run) in self.runs.iter_mut().enumerate() {
                let Some(run) = run else { continue };
                let lag = run.past.lags[k];
                if run.t < lag * (1.0 - 1e-12) {
                    self.histories.inputs()[0].0[lane] = (t.at(lane) - lag).min(0.0);
                    early |= 1 << lane;
                } else {
                    recalled[lane] = run.past.recall(k, delay.variable, t.at(lane) - lag);
                }
            }
            if early != 0 {
                let history = self.histories.run(&[]).output(delay.variable);
                (0..LANES)
                    .filter(|l| early >> l & 1 == 1)
                    .for_each(|l| recalled[l] = history.at(l));
            }
        }
    }

    fn rates(&mut self, t: &Lanes, state: &[Lanes], out: &mut [Lanes]) {
        self.load(t, state);
        self.rates.run(&[]).write(out);
    }
}

struct Block<'a> {
    field: Field<'a>,
    method: RungeKutta<Lanes>,
    turnover: Machine<Lanes>,
    tolerance: Tolerance,
    segment: Segment,
    records: Vec<Option<Record>>,
}

/// Runs each setting of the free symbols. `None` marks one that needs the careful run.
pub(crate) fn run(
    equations: &Equations,
    settings: &[Vec<f64>],
    plan: &Plan,
    tolerance: Tolerance,
    steps: usize,
    control: &Control,
) -> Vec<Option<Record>> {
    let records = vec![None; settings.len()];
    if equations.switches.is_some() {
        return records;
    }
    let (rates, histories) = (equations.rates.machine(), equations.histories.machine());
    let mut block = Block {
        field: Field { equations, rates, histories, runs: (0..LANES).map(|_| None).collect() },
        method: RungeKutta::new(equations.system.rates.len()),
        turnover: equations.turnover.machine(),
        tolerance,
        segment: Segment::default(),
        records,
    };
    let mut waiting = settings.iter().enumerate();
    let mut jumped = false;
    while control.check().is_ok() {
        for lane in 0..LANES {
            while block.field.runs[lane].is_none()
                && let Some((index, free)) = waiting.next()
            {
                block.admit(lane, index, free, plan, steps);
                jumped = true;
            }
        }
        if block.field.runs.iter().all(Option::is_none) {
            break;
        }
        jumped = block.step(jumped);
    }
    block.records
}

impl Block<'_> {
    fn admit(&mut self, lane: usize, index: usize, free: &[f64], plan: &Plan, steps_left: usize) {
        let equations = self.field.equations;
        let (state, lags) = equations.start(free);
        if lags.iter().any(|&lag| !(lag > 0.0)) || plan.until == 0.0 {
            return;
        }
        for (slot, x) in self.method.state.iter_mut().zip(&state) {
            slot.0[lane] = *x;
        }
        for (k, &value) in free.iter().enumerate() {
            self.field.rates.inputs()[state.len() + lags.len() + 1 + k].0[lane] = value;
            self.field.histories.inputs()[1 + k].0[lane] = value;
        }
        let (past, size) = (Past::new(lags), equations.system.size);
        let mut recorder = Recorder::new(*plan, &state, size, past.longest());
        recorder.add_tangent(0.0, state[size..].iter().copied());
        self.field.runs[lane] = Some(Run {
            index,
            t: 0.0,
            end: 0.0,
            step: 1e-5 * plan.until,
            steps_left,
            rejected: false,
            held_back: 0,
            watch: StiffnessWatch::default(),
            past,
            pulses: equations.forcing.as_ref().map(|forcing| PulseGuard::new(forcing, free)),
            recorder,
        });
    }

    /// One attempt in every lane. Takes and returns whether some lane's rate has jumped.
    fn step(&mut self, jumped: bool) -> bool {
        let (mut t, mut h) = (Lanes::splat(0.0), Lanes::splat(0.0));
        for (lane, run) in self.field.runs.iter_mut().enumerate() {
            let Some(run) = run else { continue };
            let (stop, breakpoint) = (run.recorder.next_stop(run.t), run.past.next_breakpoint());
            let limit = if stop <= breakpoint * (1.0 + 1e-13) { stop } else { breakpoint };
            let end = run.t + run.step.min(run.past.shortest());
            run.end = if end * (1.0 + 1e-13) >= limit { limit } else { end };
            (t.0[lane], h.0[lane]) = (run.t, run.end - run.t);
        }
        let field = &mut self.field;
        // Fresh rates for all lanes keep each lane's result free of its neighbours' jumps.
        if jumped || !field.equations.system.delays.is_empty() || field.equations.forcing.is_some()
        {
            self.method.prime(&t, &mut |t, y, out| field.rates(t, y, out));
        }
        self.method.attempt(&t, &h, &mut |t, y, out| field.rates(t, y, out));
        self.allow_errors(&h);
        let (error, stiffness) = self.method.judge(&h);
        let factor = Lanes::vectorized(
            #[inline(always)]
            || Lanes::from_fn(|l| step_factor(error.at(l))),
        );

        let (mut interpolated, mut taken, mut jumped) = (false, [false; LANES], false);
        for lane in 0..LANES {
            let Some(run) = &mut self.field.runs[lane] else { continue };
            let hidden = |guard: &mut PulseGuard| guard.hides_pulse(run.t, run.end);
            taken[lane] = error.at(lane) <= 1.0 && !run.pulses.as_mut().is_some_and(hidden);
            let detailed = !run.past.lags.is_empty() || run.recorder.wants_segment(run.t);
            let mut ordinary = run.adapt(taken[lane], factor.at(lane), stiffness.at(lane));
            if taken[lane] && (detailed || self.may_dip(lane, h.at(lane))) {
                if !std::mem::replace(&mut interpolated, true) {
                    self.method.interpolate(&t, &h, &mut |t, y, out| self.field.rates(t, y, out));
                }
                ordinary &= self.keep_segment(lane);
            }
            if !ordinary || (taken[lane] && !self.ends_in_bounds(lane)) {
                self.field.runs[lane] = None;
            }
        }
        Lanes::vectorized(
            #[inline(always)]
            || self.method.accept(|lane| taken[lane]),
        );
        for lane in (0..LANES).filter(|&lane| taken[lane]) {
            jumped |= self.move_on(lane);
        }
        jumped
    }

    fn allow_errors(&mut self, h: &Lanes) {
        self.turnover.run(self.field.rates.inputs());
        let RungeKutta { state, next, allowed, .. } = &mut self.method;
        Lanes::vectorized(
            #[inline(always)]
            || {
                for i in 0..state.len() {
                    let own = i < self.field.equations.system.size;
                    let tolerance =
                        if own { self.tolerance } else { self.tolerance.for_tangents() };
                    let turnover = self.turnover.output(i);
                    allowed[i] = Lanes::from_fn(|l| {
                        tolerance.allowed(state[i].at(l), next[i].at(l), h.at(l) * turnover.at(l))
                    });
                }
            },
        );
    }

    /// Whether a population has a trough within the step that may reach zero.
    fn may_dip(&self, lane: usize, h: f64) -> bool {
        let (equations, method) = (self.field.equations, &self.method);
        (0..equations.system.size).any(|i| {
            let (falling, rising) =
                (-method.first_rate()[i].at(lane), method.last_rate()[i].at(lane));
            let exposed = !equations.factors[i] && !equations.system.signed[i];
            exposed && falling > 0.0 && rising > 0.0 && method.state[i].at(lane) < 2.0 * h * falling
        })
    }

    fn ends_in_bounds(&self, lane: usize) -> bool {
        let equations = self.field.equations;
        (0..equations.system.size).all(|i| {
            let (before, after) = (self.method.state[i].at(lane), self.method.next[i].at(lane));
            let sinking = equations.factors[i] && before != 0.0 && after.abs() < 1e20 * FLOOR;
            (after >= 0.0 || equations.system.signed[i]) && after.abs() < 1e100 && !sinking
        })
    }

    /// Returns false if the step needs the careful run.
    fn keep_segment(&mut self, lane: usize) -> bool {
        let Some(run) = &mut self.field.runs[lane] else { return false };
        let (segment, system) = (&mut self.segment, &self.field.equations.system);
        (segment.start, segment.end, segment.width) = (run.t, run.end, run.end - run.t);
        let curve = |i| (self.method.polynomial(i, lane, run.end - run.t), Coordinate::Signed);
        segment.curves.clear();
        segment.curves.extend((0..system.rates.len()).map(curve));
        run.past.push(segment);
        if run.recorder.wants_segment(run.t) {
            run.recorder.add_segment(segment);
        }
        (0..system.size).all(|i| {
            segment.curves[i].0[7].is_finite() && (system.signed[i] || segment.dip(i).is_none())
        })
    }

    /// Returns whether the lane's rate has jumped.
    fn move_on(&mut self, lane: usize) -> bool {
        let Some(run) = &mut self.field.runs[lane] else { return false };
        let (state, tangent) = self.method.state.split_at_mut(self.field.equations.system.size);
        run.t = run.end;
        run.past.arrive(run.t);
        let factor = run.recorder.add_tangent(run.t, tangent.iter().map(|v| v.at(lane)));
        if let Some(factor) = factor {
            tangent.iter_mut().for_each(|v| v.0[lane] *= factor);
            run.past.rescale(state.len(), factor);
        }
        if run.t >= run.recorder.plan.until {
            run.recorder.finish(state.iter().map(|x| x.at(lane)).collect());
            self.records[run.index] = Some(std::mem::take(&mut run.recorder.record));
            self.field.runs[lane] = None;
        }
        factor.is_some()
    }
}

impl Run {
    /// Chooses the next step. Returns false if the run is better left to the careful solver.
    fn adapt(&mut self, taken: bool, factor: f64, stiffness: f64) -> bool {
        let (h, until) = (self.end - self.t, self.recorder.plan.until);
        self.steps_left -= 1;
        self.step = match (taken, std::mem::replace(&mut self.rejected, !taken)) {
            (false, _) => h * factor.min(0.7),
            (true, true) => h * factor.min(1.0),
            (true, false) if h < 0.99 * self.step && factor > 1.0 => self.step.max(h * factor),
            (true, false) => h * factor,
        };
        self.held_back += usize::from(self.step > 5.0 * self.past.shortest());
        let slow = (taken && self.watch.note(stiffness) > 30) || self.held_back > 200;
        let hopeless = slow && until - self.t > 5000.0 * h;
        self.step > 1e-13 * until && self.steps_left > 0 && !hopeless
    }
}
