//! One careful run of a differential equation, with or without delays.
//!
//! A variable that is a factor of its own rate is followed by its logarithm. It then keeps its
//! sign and its digits in any trough.

use super::{
    CEILING, Equations, FLOOR, Halt, StopReason, Tolerance,
    field::Field,
    pulse::PulseGuard,
    runge_kutta::{RungeKutta, StiffnessWatch, step_factor},
    segment::{Coordinate, Segment, bisect},
    stiff::Stiff,
    switch::Locator,
};
use crate::limits;

pub(crate) struct Flow<'a> {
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
    patience: usize,
    /// Implicit steps since the last change of method, and switches in a row with no progress.
    implicit_steps: usize,
    chatter: usize,
    has_slid: bool,
    /// Which variables have been too small to write down, and whether one has come back.
    sunk: Vec<bool>,
    resurfaced: bool,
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
            patience: 15,
            implicit_steps: 0,
            chatter: 0,
            has_slid: false,
            sunk: vec![false; equations.system.size],
            resurfaced: false,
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
        self.resurfaced
    }

    pub fn longest_delay(&self) -> f64 {
        self.field.past.longest()
    }

    /// The variables and the named quantities at a time within the last step, or at the start.
    pub fn sample(&mut self, t: f64, mut take: impl FnMut(f64)) {
        let (segment, state) = (&self.segment, &self.method.state);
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
        let limit = if until <= breakpoint * (1.0 + 1e-13) { until } else { breakpoint };
        if self.step.is_nan() {
            self.step = self.first_step(limit);
        }
        let mut failures = 0;
        loop {
            self.steps += 1;
            if self.steps > limits::SOLVER_STEPS || self.chatter > 500 {
                return Err(self.halt(StopReason::Unfinished, 0));
            }
            if !(self.step > (8.0 * f64::EPSILON * self.t).max(1e-300)) {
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
        let scales = (0..self.method.state.len()).map(|i| 0.02 * self.time_scale(i));
        let step = scales.filter(|&scale| scale > 0.0).fold(0.01 * (limit - self.t), f64::min);
        step.max(1e-12 * self.t).max(1e-250)
    }

    fn explicit(&mut self, limit: f64, failures: usize) -> bool {
        let (t, shortest) = (self.t, self.field.past.shortest());
        // Stepping past a delay takes iteration, which only pays for a much longer step.
        let wanted = if self.step < 6.0 * shortest { self.step.min(shortest) } else { self.step };
        let reaches = t + 1.01 * wanted >= limit
            && (limit - t <= shortest * (1.0 + 1e-12) || wanted > shortest);
        let end = if reaches { limit } else { limit.min(t + wanted) };
        let h = end - t;
        self.field.load(t, |i| self.method.state[i]);
        let turnover = self.field.turnover();
        turnover.write(&mut self.method.allowed);
        let turnover = self.method.allowed.clone();

        let overlaps = h > shortest * (1.0 + 1e-9);
        if overlaps {
            self.guess_a_line(end);
        }
        let (mut error, mut stiffness) = (f64::NAN, 0.0);
        let mut before = Vec::new();
        for _ in 0..14 {
            self.method.attempt(&t, &h, &mut |t, z, out| self.field.rates(*t, z, out));
            self.allow_errors(h, &turnover, failures);
            let verdict = self.method.judge(&h);
            if !overlaps && !(verdict.0 <= 1.0) {
                error = verdict.0;
                break;
            }
            self.method.interpolate(&t, &h, &mut |t, z, out| self.field.rates(*t, z, out));
            let (method, coordinates) = (&self.method, &self.field.coordinates);
            (self.segment.start, self.segment.end, self.segment.width) = (t, end, h);
            self.segment.curves.clear();
            self.segment.curves.extend(
                coordinates.iter().enumerate().map(|(i, c)| (method.polynomial(i, 0, h), *c)),
            );
            let agrees = |i: usize| {
                before
                    .get(i)
                    .is_some_and(|z: &f64| (z - method.next[i]).abs() < 0.1 * method.allowed[i])
            };
            if !overlaps || (0..coordinates.len()).all(agrees) {
                let defined = self.segment.curves.iter().all(|(c, _)| c[7].is_finite());
                (error, stiffness) = if defined { verdict } else { (f64::NAN, 0.0) };
                break;
            }
            before.clone_from(&method.next);
            self.field.past.guess = Some(self.segment.clone());
        }
        self.field.past.guess = None;
        let factor = step_factor(error);
        if !(error <= 1.0) {
            self.step = h * factor.min(0.8);
            return false;
        }
        // A step that was cut short says little about the next one.
        let proposed = h * if failures > 0 { factor.min(1.0) } else { factor };
        self.step = if h < self.step && factor > 1.0 { proposed.max(self.step) } else { proposed };
        if self.watch.note(stiffness) >= self.patience
            && limit - t > 100.0 * h
            && shortest > 20.0 * h
        {
            (self.watch, self.implicit_steps) = (StiffnessWatch::default(), 0);
            self.stiff = Some(Stiff::new(h));
        }
        true
    }

    fn guess_a_line(&mut self, end: f64) {
        let width = end - self.t;
        let line = |(i, coordinate): (usize, &Coordinate)| {
            (
                [self.method.state[i], width * self.raw_rates()[i], 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
                *coordinate,
            )
        };
        let curves = self.field.coordinates.iter().enumerate().map(line).collect();
        self.field.past.guess = Some(Segment { start: self.t, end, width, curves });
    }

    fn allow_errors(&mut self, h: f64, turnover: &[f64], failures: usize) {
        let size = self.field.equations.system.size;
        for (i, coordinate) in self.field.coordinates.iter().enumerate() {
            let tolerance = if i < size { self.tolerance } else { self.tolerance.for_tangents() };
            let (before, after) = (self.method.state[i], self.method.next[i]);
            let flux = if turnover[i].is_finite() { h * turnover[i] } else { 0.0 };
            self.method.allowed[i] = match coordinate {
                Coordinate::Log(_) | Coordinate::Absent => tolerance.relative + 1e-14 * after.abs(),
                // Far down a chain of stages, a variable leaves zero like t^k, and no step is
                // short enough to get its relative error down. By now its absolute error is.
                _ if before == 0.0 && failures > 12 => after.abs() * 1e3 + 1e-300,
                _ => tolerance.allowed(before, after, flux),
            };
        }
    }

    fn implicit(&mut self, limit: f64) -> bool {
        let Some(mut stiff) = self.stiff.take() else { return false };
        if stiff.ahead.is_empty() {
            let span = (self.t, limit.min(self.t + self.field.past.shortest()));
            stiff.look_ahead(&mut self.field, &self.method.state, span, self.tolerance);
        }
        self.implicit_steps += 1;
        let pays = self.implicit_steps < 40 || stiff.step > 2.0 * self.step;
        let Some(mut segment) = stiff.ahead.pop_front().filter(|s| pays && s.end > self.t) else {
            self.patience = (2 * self.patience).min(2000);
            return false;
        };
        if segment.end > limit {
            segment.end = limit;
            stiff.ahead.clear();
        }
        (0..segment.curves.len()).for_each(|i| self.method.next[i] = segment.raw(i, segment.end));
        (self.segment, self.stiff) = (segment, Some(stiff));
        true
    }

    /// Looks for what the error control cannot see, and moves on. False asks for a shorter step.
    fn review(&mut self) -> Result<bool, Halt> {
        let event =
            self.locator.as_mut().and_then(|l| l.first_event(&mut self.field, &self.segment));
        self.segment.end = event.unwrap_or(self.segment.end);
        if self.pulses.as_mut().is_some_and(|guard| guard.hides_pulse(self.t, self.segment.end)) {
            return Ok(false);
        }
        let mut halt = None;
        for i in 0..self.field.equations.system.size {
            let segment = &self.segment;
            let beyond = |t: f64| segment.value(i, t).abs() > CEILING;
            let found = if beyond(segment.end) {
                (StopReason::Unbounded, bisect(segment.start, segment.end, beyond))
            } else if self.field.coordinates[i] == Coordinate::Population
                && let Some(low) = segment.dip(i)
            {
                match self.explain_dip(i, low) {
                    Dip::Real => (
                        StopReason::Negative,
                        bisect(self.t, low, |t| self.segment.raw(i, t) < 0.0),
                    ),
                    Dip::Rounding => continue,
                    Dip::Overshoot => return Ok(false),
                }
            } else {
                continue;
            };
            (halt, self.segment.end) = (Some((found.0, i)), found.1);
        }
        self.move_on(event.is_some() || halt.is_some());
        if let Some((reason, variable)) = halt {
            if reason == StopReason::Negative && self.t < 1e-20 * self.segment.width {
                self.t = 0.0;
            }
            return Err(self.halt(reason, variable));
        }
        Ok(true)
    }

    fn explain_dip(&mut self, variable: usize, t: f64) -> Dip {
        let (segment, mut rates) = (&self.segment, self.method.next.clone());
        self.field.load(t, |i| if i == variable { 0.0 } else { segment.raw(i, t) });
        for (input, coordinate) in self.field.inputs.iter_mut().zip(&self.field.coordinates) {
            if *coordinate == Coordinate::Population {
                *input = input.max(0.0);
            }
        }
        self.field.loaded_rates(&mut rates);
        let doubt = 10.0 * self.tolerance.relative * self.field.turnover().output(variable);
        let slack =
            self.tolerance.allowed(self.method.state[variable], 0.0, 0.0) + doubt * segment.width;
        match rates[variable] {
            rate if rate < -doubt || rate == f64::NEG_INFINITY => Dip::Real,
            _ if -segment.raw(variable, t) <= 10.0 * slack => Dip::Rounding,
            _ => Dip::Overshoot,
        }
    }

    fn move_on(&mut self, cut_short: bool) {
        let progress = self.segment.end - self.t;
        self.t = self.segment.end;
        self.field.past.push(&self.segment);
        self.method.accept(|_| true);
        let mut moved = cut_short || self.stiff.is_some();
        for (i, z) in self.method.state.iter_mut().enumerate() {
            if cut_short {
                *z = self.segment.raw(i, self.t);
            }
            if *z < 0.0 && self.field.coordinates[i] == Coordinate::Population {
                (*z, moved) = (0.0, true);
            }
        }
        for (i, sunk) in
            self.sunk.iter_mut().enumerate().filter(|(i, _)| self.field.equations.factors[*i])
        {
            if *sunk || self.method.state[i] < -300.0 {
                let size = self.field.coordinates[i].value(self.method.state[i]).abs();
                self.resurfaced |= *sunk && size > 1e100 * FLOOR;
                *sunk |= size < FLOOR;
            }
        }
        if let Some(locator) = self.locator.as_mut().filter(|_| cut_short) {
            locator.cross(&mut self.field, &self.segment, &mut self.method.state);
            self.field.past.echo(self.t, 0);
            self.has_slid |= self.field.sliding.is_some();
            self.chatter = if progress < 1e-7 * self.segment.width { self.chatter + 1 } else { 0 };
            self.step = self.step.min(self.segment.width);
            self.stiff = None;
        }
        self.field.since = self.t;
        if self.field.past.arrive(self.t) {
            self.restart();
        } else if moved {
            self.prime();
        }
    }

    /// The step has shrunk to nothing: a blow-up, a population that reaches zero at infinite
    /// slope, or a pole.
    fn stalled(&mut self, limit: f64) -> Result<(), Halt> {
        let (state, rates) = (self.state(), self.raw_rates().to_vec());
        let size = self.field.equations.system.size;
        let instant = 1e-9 * self.t;
        let hold = |(c, &z): (&Coordinate, &f64)| ([z, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], *c);
        let curves = self.field.coordinates.iter().zip(&self.method.state).map(hold).collect();
        self.segment = Segment { start: self.t, end: self.t, width: 1.0, curves };
        let mut order: Vec<usize> = (0..size).collect();
        order.sort_by(|&a, &b| self.time_scale(a).total_cmp(&self.time_scale(b)));
        for i in order {
            let coordinate = self.field.coordinates[i];
            let outward = if matches!(coordinate, Coordinate::Log(_)) {
                rates[i]
            } else {
                rates[i] * state[i]
            };
            let sudden = self.time_scale(i) < 1e-2 * instant;
            if outward > 0.0 && (sudden || state[i].abs() > 1e100) {
                return Err(self.halt(StopReason::Unbounded, i));
            }
            if outward < 0.0 && self.time_scale(i) < instant && coordinate != Coordinate::Signed {
                if coordinate != Coordinate::Population {
                    self.field.coordinates[i] = Coordinate::Absent;
                }
                self.method.state[i] = 0.0;
                self.restart();
                self.step = self.first_step(limit);
                return if self.raw_rates()[i] < 0.0 {
                    Err(self.halt(StopReason::Negative, i))
                } else {
                    Ok(())
                };
            }
        }
        // A branch that is undefined beyond its switch stalls just short of it.
        if self.locator.is_some()
            && rates.iter().all(|rate| rate.is_finite())
            && self.chatter < 20
            && self.t > 0.0
        {
            let hop = (1e-3 * instant).min(limit - self.t);
            self.method.state.iter_mut().zip(&rates).for_each(|(z, rate)| *z += hop * rate);
            (self.t, self.chatter) = (self.t + hop, self.chatter + 1);
            self.restart();
            self.step = self.first_step(limit);
            return Ok(());
        }
        let worst = (0..rates.len()).max_by(|&a, &b| rates[a].abs().total_cmp(&rates[b].abs()));
        Err(self.halt(StopReason::Undefined, worst.unwrap_or(0)))
    }
}

/// Why a population's curve went below zero.
enum Dip {
    /// The equations take it there.
    Real,
    /// By less than the error allowed.
    Rounding,
    Overshoot,
}
