//! One careful run of a differential equation, with or without delays.
//!
//! A variable that is a factor of its own rate is followed by its logarithm. It then keeps its
//! sign and its digits in any trough.

mod review;
mod step;

use crate::{
    Equations, Halt, StopReason, TINY, Tolerance,
    crossing::Locator,
    field::Field,
    past::SAME_TIME,
    pulse::PulseGuard,
    runge_kutta::{RungeKutta, StiffnessWatch},
    segment::{Coordinate, Segment},
    stiff::Stiff,
};
use step::ErrorExemption;
use verhulst_base::limits;

/// Stiff steps in a row before the implicit method is first tried. Fewer may be a passing
/// transient.
const STIFF_STEPS_NEEDED: usize = 15;
/// So many switches in a row with no progress mean that two of them hold the state at once.
const MAX_CHATTER: usize = 500;
/// In a step below this share of the time, rounding no longer tells the stages apart.
const MIN_RELATIVE_STEP: f64 = 8.0 * f64::EPSILON;

/// The first step changes no variable by more than this share, as no error is known yet.
const FIRST_STEP_OF_TIME_SCALE: f64 = 0.02;
/// And it covers no more than this share of the way, in case the start is at rest.
const FIRST_STEP_OF_SPAN: f64 = 0.01;
/// These leave the first step room to be shortened before the run counts as stalled.
const MIN_RELATIVE_FIRST_STEP: f64 = 1e-12;
const MIN_FIRST_STEP: f64 = 1e-250;

pub struct Flow<'a> {
    pub t: f64,
    /// The last step.
    pub segment: Segment,
    /// Attempts so far.
    pub steps: usize,
    field: Field<'a>,
    method: RungeKutta<f64>,
    tolerance: Tolerance,
    step: f64,
    locator: Option<Locator<'a>>,
    pulses: Option<PulseGuard>,
    stiff: Option<Stiff>,
    watch: StiffnessWatch,
    /// Stiff steps to sit through before trying the implicit method. It doubles when that fails.
    stiff_steps_needed: usize,
    /// Since the last change of method.
    implicit_steps: usize,
    /// Switches in a row with no progress.
    chatter: usize,
    has_slid: bool,
    exemption: ErrorExemption,
    /// When the equations last jumped.
    last_jump: f64,
    /// Which variables have been too small to write down.
    underflowed: Vec<bool>,
    recovered_from_underflow: bool,
    /// Room for one set of rates.
    spare: Vec<f64>,
}

impl<'a> Flow<'a> {
    pub fn new(equations: &'a Equations, free: &[f64], tolerance: Tolerance) -> Self {
        Self::from_state(equations, free, &equations.start(free).0, tolerance)
    }

    pub fn from_state(
        equations: &'a Equations,
        free: &[f64],
        state: &[f64],
        tolerance: Tolerance,
    ) -> Self {
        let mut flow = Self {
            t: 0.0,
            segment: Segment::default(),
            steps: 0,
            field: Field::new(equations, free, state, equations.start(free).1),
            method: RungeKutta::new(state.len()),
            tolerance,
            step: f64::NAN,
            locator: equations.switches.as_ref().map(Locator::new),
            pulses: equations.forcing.as_ref().map(|forcing| PulseGuard::new(forcing, free)),
            stiff: None,
            watch: StiffnessWatch::default(),
            stiff_steps_needed: STIFF_STEPS_NEEDED,
            implicit_steps: 0,
            chatter: 0,
            has_slid: false,
            exemption: ErrorExemption::default(),
            last_jump: 0.0,
            underflowed: vec![false; equations.system.size],
            recovered_from_underflow: false,
            spare: Vec::new(),
        };
        for (i, coordinate) in flow.field.coordinates.iter().enumerate() {
            flow.method.state[i] =
                if matches!(coordinate, Coordinate::Log(_)) { 0.0 } else { state[i] };
        }
        flow.restart();
        flow
    }

    /// The variables, then any tangents.
    pub fn state(&self) -> Vec<f64> {
        self.field.coordinates.iter().zip(&self.method.state).map(|(c, &z)| c.value(z)).collect()
    }

    /// The solver's own numbers, and what each stands for.
    pub fn raw(&self) -> (&[f64], &[Coordinate]) {
        (&self.method.state, &self.field.coordinates)
    }

    /// The rates of change of the solver's own numbers.
    pub fn raw_rates(&self) -> &[f64] {
        self.method.first_rate()
    }

    pub fn is_sliding(&self) -> bool {
        self.field.sliding.is_some()
    }

    pub fn has_slid(&self) -> bool {
        self.has_slid
    }

    /// A tangent cannot follow a population through a trough that only its logarithm can hold.
    pub fn has_lost_its_tangent(&self) -> bool {
        self.recovered_from_underflow
    }

    pub fn longest_delay(&self) -> f64 {
        self.field.past.longest()
    }

    /// The variables and the named quantities at a time within the last step, or at the start.
    pub fn sample(&mut self, t: f64, mut take: impl FnMut(f64)) {
        let segment = &self.segment;
        let state = &self.method.state;
        let raw = |i: usize| if t == self.t { state[i] } else { segment.raw(i, t) };
        let system = &self.field.equations.system;
        (0..system.size).for_each(|i| take(self.field.coordinates[i].value(raw(i))));
        if !system.quantities.is_empty() {
            let since = std::mem::replace(&mut self.field.since, t);
            self.field.load(t, raw);
            self.field.quantities().outputs().for_each(take);
            self.field.since = since;
        }
    }

    /// Multiplies the tangents, past and present.
    pub fn rescale_tangents(&mut self, factor: f64) {
        let first = self.field.equations.system.size;
        self.method.state[first..].iter_mut().for_each(|v| *v *= factor);
        self.field.past.rescale(first, factor);
        self.stiff = self.stiff.take().map(|stiff| Stiff::new(stiff.step));
        self.prime();
    }

    pub fn run_to(&mut self, until: f64) -> Result<(), Halt> {
        while self.t < until {
            self.advance(until)?;
        }
        Ok(())
    }

    /// Takes one step, to `until` at most. After a halt, `segment` reaches to the halt.
    pub fn advance(&mut self, until: f64) -> Result<(), Halt> {
        let breakpoint = self.field.past.next_breakpoint();
        let limit = if until <= breakpoint * (1.0 + SAME_TIME) { until } else { breakpoint };
        if self.step.is_nan() {
            self.step = self.first_step(limit);
        }
        let mut failures = 0;
        loop {
            self.steps += 1;
            if self.steps > limits::SOLVER_STEPS || self.chatter > MAX_CHATTER {
                return Err(self.halt(StopReason::Unfinished, 0));
            }
            if !(self.step > (MIN_RELATIVE_STEP * self.t).max(TINY)) {
                return self.stalled(limit);
            }
            let taken = if self.stiff.is_some() {
                self.implicit(limit)
            } else {
                self.explicit(limit, failures)
            };
            if taken && self.review()? {
                return Ok(());
            }
            if taken {
                (self.step, self.stiff) = (0.5 * self.segment.width, None);
            }
            failures += 1;
        }
    }

    fn halt(&self, reason: StopReason, variable: usize) -> Halt {
        Halt { reason, t: self.t, variable: variable % self.field.equations.system.size }
    }

    fn prime(&mut self) {
        self.field.since = self.t;
        self.method.prime(&self.t, &mut |t, z, out| self.field.rates(*t, z, out));
    }

    /// Starts afresh where the equations may have jumped.
    fn restart(&mut self) {
        (self.field.since, self.stiff) = (self.t, None);
        if let Some(locator) = &mut self.locator {
            self.field.load(self.t, |i| self.method.state[i]);
            locator.settle(&mut self.field);
        }
        self.prime();
    }

    /// The time in which a variable would change by as much as it is.
    fn time_scale(&self, variable: usize) -> f64 {
        let is_log = matches!(self.field.coordinates[variable], Coordinate::Log(_));
        (if is_log { 1.0 } else { self.method.state[variable] } / self.raw_rates()[variable]).abs()
    }

    fn first_step(&self, limit: f64) -> f64 {
        let scales =
            (0..self.method.state.len()).map(|i| FIRST_STEP_OF_TIME_SCALE * self.time_scale(i));
        let step = scales
            .filter(|&scale| scale > 0.0)
            .fold(FIRST_STEP_OF_SPAN * (limit - self.t), f64::min);
        step.max(MIN_RELATIVE_FIRST_STEP * self.t).max(MIN_FIRST_STEP)
    }
}
