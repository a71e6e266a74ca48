//! Many runs of a differential equation on the lanes. Each has its own time and step, and a
//! finished lane takes the next run. An ordinary step looks at no lane singly, except for its past.

mod attempt;
mod controller;
mod screen;
mod trail;

use crate::{
    Equations, Tolerance,
    past::{Past, SAME_DELAY, SAME_TIME},
    pulse::PulseGuard,
    record::{Plan, Record, Recorder},
    segment::{Coordinate, Segment},
    tableau::NODES,
    unit,
};
use attempt::Attempt;
use controller::StepController;
use fearless_simd::{dispatch, prelude::*};
use trail::Trail;
use verhulst_base::control::Control;
use verhulst_eval::{
    LANES, Lanes, Machine, Pack,
    lanes::{LEVEL, LaneSet, members, vectors},
    program::Phase,
};

/// Equations compiled for the lanes. Many blocks can share them.
pub struct FlowLanes {
    pub equations: Equations,
    /// None for equations with switches, which need the careful run.
    pub(crate) attempt: Option<Attempt>,
    /// The attempts that a run may make.
    steps: usize,
}

struct LaneRun {
    index: usize,
    /// Only its delays and breakpoints are used.
    past: Past,
    /// One for each delay.
    trails: Vec<Trail>,
    pulses: Option<PulseGuard>,
    recorder: Recorder,
}

struct FlowBlock<'a> {
    equations: &'a Equations,
    attempt: &'a Attempt,
    registers: Vec<Lanes>,
    controller: StepController,
    rates: Machine<Lanes>,
    histories: Machine<Lanes>,
    /// What each lane's recorder knows of each variable.
    headings: Vec<Lanes>,
    per_unit: Vec<Lanes>,
    runs: Vec<Option<LaneRun>>,
    /// The lanes that have a run.
    active: LaneSet,
    /// Those whose rate has jumped since the end of their last step.
    jumped: LaneSet,
    /// Those whose recorder wants segments.
    recording: LaneSet,
    segment: Segment,
    records: Vec<Option<Record>>,
}

impl FlowLanes {
    pub fn new(equations: Equations, tolerance: Tolerance, steps: usize) -> Self {
        let smooth = equations.switches.is_none();
        Self { attempt: smooth.then(|| Attempt::new(&equations, tolerance)), equations, steps }
    }

    /// Runs each setting of the free symbols. `None` marks one that needs the careful run. Also
    /// counts the attempts that the block made.
    pub fn run(
        &self,
        settings: &[Vec<f64>],
        plan: &Plan,
        control: &Control,
    ) -> (Vec<Option<Record>>, usize) {
        let equations = &self.equations;
        let records = vec![None; settings.len()];
        let Some(attempt) = self.attempt.as_ref().filter(|_| plan.until > 0.0) else {
            return (records, 0);
        };
        let zeros = vec![Lanes::splat(0.0); equations.system.size];
        let mut block = FlowBlock {
            equations,
            attempt,
            registers: attempt.program.registers(),
            controller: StepController::new(plan.until),
            rates: equations.rates.machine(),
            histories: equations.histories.machine(),
            headings: zeros.clone(),
            per_unit: zeros,
            runs: (0..LANES).map(|_| None).collect(),
            active: 0,
            jumped: 0,
            recording: 0,
            segment: Segment::default(),
            records,
        };
        let mut waiting = settings.iter().enumerate();
        let mut attempts = 0;
        while control.check().is_ok() {
            let before = block.active;
            while let Some(lane) = members(!block.active).next()
                && let Some((index, free)) = waiting.next()
            {
                block.admit(lane, index, free, plan, self.steps);
            }
            if block.active == 0 {
                break;
            }
            if block.active != before {
                attempt.program.run(Phase::Setup, &mut block.registers);
            }
            dispatch!(*LEVEL, simd => block.step(simd));
            attempts += 1;
        }
        (block.records, attempts)
    }
}

impl FlowBlock<'_> {
    fn admit(&mut self, lane: usize, index: usize, free: &[f64], plan: &Plan, steps: usize) {
        let equations = self.equations;
        let size = self.equations.system.size;
        let (state, lags) = equations.start(free);
        if lags.iter().any(|&lag| !(lag > 0.0)) {
            return;
        }
        let registers = self.attempt.name(&mut self.registers);
        let put = |rows: &mut [Lanes], values: &[f64]| {
            rows.iter_mut().zip(values).for_each(|(row, &value)| row.0[lane] = value);
        };
        put(registers.state, &state);
        put(registers.free, free);
        put(&mut self.histories.inputs()[1..], free);
        registers.t.0[lane] = 0.0;
        for i in 0..size {
            (self.headings[i].0[lane], self.per_unit[i].0[lane]) = (0.0, 1.0 / unit(state[i]));
        }
        let trails = lags.iter().map(|_| Trail::default()).collect();
        let past = Past::new(lags);
        let mut recorder = Recorder::new(*plan, &state, size, past.longest());
        recorder.add_tangent(0.0, state[size..].iter().copied());
        let pulses = equations.forcing.as_ref().map(|forcing| PulseGuard::new(forcing, free));
        self.controller.start(lane, past.shortest(), steps);
        self.runs[lane] = Some(LaneRun { index, past, trails, pulses, recorder });
        self.active |= 1 << lane;
        self.jumped |= 1 << lane;
        self.look_ahead(lane, 0.0);
    }

    /// Notes where the lane must next stop, and what it records until then.
    fn look_ahead(&mut self, lane: usize, t: f64) {
        let Some(LaneRun { past, recorder, .. }) = &self.runs[lane] else { return };
        let stop = recorder.next_stop(t);
        let breakpoint = past.next_breakpoint();
        self.controller.limit.0[lane] =
            if stop <= breakpoint * (1.0 + SAME_TIME) { stop } else { breakpoint };
        self.recording &= !(1 << lane);
        self.recording |= LaneSet::from(recorder.wants_segment(t)) << lane;
    }

    /// One attempt in every lane.
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S) {
        let attempt = self.attempt;
        let system = &self.equations.system;
        let delayed = !system.delays.is_empty();
        self.controller.aim(simd, &mut attempt.name(&mut self.registers));
        for delay in 0..system.delays.len() {
            self.recall(simd, delay);
        }
        if self.jumped != 0 {
            self.prime();
        }
        attempt.program.run(Phase::Main, &mut self.registers);

        let open =
            if self.equations.forcing.is_some() { self.free_of_pulses() } else { self.active };
        let registers = attempt.name(&mut self.registers);
        let acceptance = self.controller.judge(simd, &registers, open);
        let [out_of_range, troughs] = screen::ends(simd, self.equations, &registers);
        self.active &= !(acceptance.abandoned | (acceptance.taken & out_of_range));
        let detailed = if delayed { LaneSet::MAX } else { self.recording | troughs };
        if acceptance.taken & self.active & detailed != 0 {
            self.interpolate(simd, acceptance.taken & self.active & detailed, acceptance.arrives);
        }

        let taken = acceptance.taken & self.active;
        let registers = attempt.name(&mut self.registers);
        copy_lanes(simd, taken, registers.t, &self.controller.end);
        for i in 0..registers.state.len() {
            copy_lanes(simd, taken, &mut registers.state[i], &registers.next[i]);
            copy_lanes(simd, taken, &mut registers.first_rate[i], &registers.last_rate[i]);
        }
        let noted = match &registers.state[system.size..] {
            [] => 0,
            // With a delay, a tangent's size is its largest over a span of time.
            _ if delayed => LaneSet::MAX,
            tangent => screen::tangents(simd, tangent, &self.per_unit),
        };
        members(taken & (noted | acceptance.arrives)).for_each(|lane| self.move_on(lane));
    }

    /// Fills in one delay's values for every stage of the coming attempt.
    #[inline(always)]
    fn recall<S: Simd>(&mut self, simd: S, delay: usize) {
        let registers = self.attempt.name(&mut self.registers);
        let t = &*registers.t;
        let h = &*registers.h;
        let recalled = &mut registers.recalled[delay];
        let mut early = 0;
        let mut from = Lanes::splat(0.0);
        for lane in members(self.active) {
            let Some(run) = &mut self.runs[lane] else { continue };
            let lag = run.past.lags[delay];
            from.0[lane] = t.at(lane) - lag;
            if t.at(lane) < lag * (1.0 - SAME_DELAY) {
                early |= 1 << lane;
                continue;
            }
            let values = run.trails[delay].recall(simd, from.at(lane), h.at(lane));
            for stage in 0..NODES.len() {
                recalled[stage].0[lane] = values[stage];
            }
        }
        if early != 0 {
            let variable = self.equations.system.delays[delay].variable;
            for (stage, share) in recalled.iter_mut().zip(NODES) {
                let then = Lanes::from_fn(|l| (from.at(l) + share * h.at(l)).min(0.0));
                copy_lanes(simd, early, stage, self.histories.run(&[then]).output(variable));
            }
        }
    }

    /// Gives fresh rates to the lanes that need them.
    fn prime(&mut self) {
        let registers = self.attempt.name(&mut self.registers);
        let recalled = registers.recalled.iter().map(|stages| &stages[0]);
        let inputs =
            registers.state.iter().chain(recalled).chain([&*registers.t]).chain(&*registers.free);
        self.rates.inputs().iter_mut().zip(inputs).for_each(|(input, value)| *input = *value);
        self.rates.run(&[]);
        for lane in members(std::mem::take(&mut self.jumped)) {
            for (i, rate) in registers.first_rate.iter_mut().enumerate() {
                rate.0[lane] = self.rates.output(i).at(lane);
            }
        }
    }

    fn free_of_pulses(&mut self) -> LaneSet {
        let t = self.attempt.name(&mut self.registers).t;
        let clear = |&lane: &usize| {
            let guard = self.runs[lane].as_mut().and_then(|run| run.pulses.as_mut());
            !guard.is_some_and(|guard| guard.hides_pulse(t.at(lane), self.controller.end.at(lane)))
        };
        members(self.active).filter(clear).map(|lane| 1 << lane).sum()
    }

    /// Makes the dense output, and gives it to whatever needs it in these lanes.
    #[inline(always)]
    fn interpolate<S: Simd>(&mut self, simd: S, lanes: LaneSet, arrives: LaneSet) {
        self.attempt.program.run(Phase::Extra, &mut self.registers);
        let registers = self.attempt.name(&mut self.registers);
        let system = &self.equations.system;
        for (k, delay) in system.delays.iter().enumerate() {
            for lane in members(lanes) {
                let Some(run) = &mut self.runs[lane] else { continue };
                let curve = registers.polynomial(delay.variable, lane);
                run.trails[k].push(registers.t.at(lane), self.controller.end.at(lane), curve);
            }
        }
        let mut eventful = screen::dips(simd, &system.signed, &registers);
        if lanes & self.recording != 0 {
            eventful |=
                self.recording & (arrives | screen::turns(simd, &self.headings, &registers));
        }
        members(lanes & eventful).for_each(|lane| self.examine(lane));
    }

    /// Records a lane's step, and gives the lane up if the step needs the careful run.
    fn examine(&mut self, lane: usize) {
        let Some(LaneRun { recorder, .. }) = &mut self.runs[lane] else { return };
        let registers = self.attempt.name(&mut self.registers);
        let system = &self.equations.system;
        let segment = &mut self.segment;
        let start = registers.t.at(lane);
        let end = self.controller.end.at(lane);
        (segment.start, segment.end, segment.width) = (start, end, end - start);
        let curve = |i| (registers.polynomial(i, lane), Coordinate::Signed);
        segment.curves.clear();
        segment.curves.extend((0..system.size).map(curve));
        if recorder.wants_segment(start) {
            recorder.add_segment(segment);
            for (headings, &heading) in self.headings.iter_mut().zip(recorder.headings()) {
                headings.0[lane] = heading;
            }
        }
        let sound = |i: usize| {
            let ([.., highest], _) = segment.curves[i];
            highest.is_finite() && (system.signed[i] || segment.dip(i).is_none())
        };
        if !(0..system.size).all(sound) {
            self.active &= !(1 << lane);
        }
    }

    /// After a step that ends on a limit, or whose tangent must be noted.
    fn move_on(&mut self, lane: usize) {
        let Some(run) = &mut self.runs[lane] else { return };
        let registers = self.attempt.name(&mut self.registers);
        let system = &self.equations.system;
        let t = registers.t.at(lane);
        let (state, tangent) = registers.state.split_at_mut(system.size);
        let factor = run.recorder.add_tangent(t, tangent.iter().map(|v| v.at(lane)));
        if let Some(factor) = factor {
            tangent.iter_mut().for_each(|v| v.0[lane] *= factor);
            let trails = run.trails.iter_mut().zip(&system.delays);
            let displaced = trails.filter(|(_, delay)| delay.variable >= system.size);
            displaced.for_each(|(trail, _)| trail.rescale(factor));
        }
        self.jumped |= LaneSet::from(run.past.arrive(t) || factor.is_some()) << lane;
        if t >= run.recorder.plan.until {
            run.recorder.finish(state.iter().map(|x| x.at(lane)).collect());
            self.records[run.index] = Some(std::mem::take(&mut run.recorder.record));
            self.active &= !(1 << lane);
        } else {
            self.look_ahead(lane, t);
        }
    }
}

#[inline(always)]
fn copy_lanes<S: Simd>(simd: S, lanes: LaneSet, to: &mut Lanes, from: &Lanes) {
    for first in vectors(simd) {
        let chosen = S::mask64s::from_bitmask(simd, lanes >> first);
        to.set_vector(simd, first, chosen.select(from.vector(simd, first), to.vector(simd, first)));
    }
}
