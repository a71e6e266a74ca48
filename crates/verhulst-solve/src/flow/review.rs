//! What can happen within a step: a switch, a collapse, a blow-up.

use super::Flow;
use crate::{
    CEILING, FLOOR, HUGE, Halt, StopReason,
    segment::{Coordinate, Segment, bisect},
};

/// A negative rate or value is believed only beyond this multiple of the error allowed.
const DIP_MARGIN: f64 = 10.0;
/// Bisection never returns 0, so a time below this share of the step is the start itself.
const AT_THE_START: f64 = 1e-20;
/// A switch within this share of a step from the last one counts as chatter.
const NO_PROGRESS: f64 = 1e-7;
/// Above this log, a population is far from [`FLOOR`], and its size need not be computed.
const LOG_NEAR_UNDERFLOW: f64 = -300.0;
/// A population that has underflowed is back at this size, and not just hovering at the floor.
const RECOVERED: f64 = 1e100 * FLOOR;

/// In a stalled run, a variable that would reach zero within this share of the time has reached it.
const INSTANT: f64 = 1e-9;
/// One that grows by its own size within this many instants blows up.
const BLOW_UP_INSTANTS: f64 = 1e-2;
/// For this many instants after a jump, such growth may be that of a variable leaving zero.
const INSTANTS_AFTER_A_JUMP: f64 = 10.0;
/// The length of a hop over a switch by Euler's method, short enough for its error not to count.
const HOP_INSTANTS: f64 = 1e-3;
/// If so many hops do not free the run, the equations are undefined there.
const MAX_HOPS: usize = 20;

/// Why a population's curve went below zero.
enum Dip {
    /// The equations take it there.
    Real,
    /// By less than the error allowed.
    Rounding,
    Overshoot,
}

impl Flow<'_> {
    /// Looks for what the error control cannot see, and moves on. False asks for a shorter step.
    pub(super) fn review(&mut self) -> Result<bool, Halt> {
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
            let (reason, when) = if beyond(segment.end) {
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
            halt = Some((reason, i));
            self.segment.end = when;
        }
        self.move_on(event.is_some() || halt.is_some());
        if let Some((reason, variable)) = halt {
            if reason == StopReason::Negative && self.t < AT_THE_START * self.segment.width {
                self.t = 0.0;
            }
            return Err(self.halt(reason, variable));
        }
        Ok(true)
    }

    fn explain_dip(&mut self, variable: usize, t: f64) -> Dip {
        let segment = &self.segment;
        let mut rates = self.method.next.clone();
        self.field.load(t, |i| if i == variable { 0.0 } else { segment.raw(i, t) });
        for (input, coordinate) in self.field.inputs.iter_mut().zip(&self.field.coordinates) {
            if *coordinate == Coordinate::Population {
                *input = input.max(0.0);
            }
        }
        self.field.loaded_rates(&mut rates);
        let doubt = DIP_MARGIN * self.tolerance.relative * self.field.turnover().output(variable);
        let slack =
            self.tolerance.allowed(self.method.state[variable], 0.0, 0.0) + doubt * segment.width;
        match rates[variable] {
            rate if rate < -doubt || rate == f64::NEG_INFINITY => Dip::Real,
            _ if -segment.raw(variable, t) <= DIP_MARGIN * slack => Dip::Rounding,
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
        for (i, underflowed) in self
            .underflowed
            .iter_mut()
            .enumerate()
            .filter(|(i, _)| self.field.equations.factors[*i])
        {
            if *underflowed || self.method.state[i] < LOG_NEAR_UNDERFLOW {
                let size = self.field.coordinates[i].value(self.method.state[i]).abs();
                self.recovered_from_underflow |= *underflowed && size > RECOVERED;
                *underflowed |= size < FLOOR;
            }
        }
        if let Some(locator) = self.locator.as_mut().filter(|_| cut_short) {
            locator.cross(&mut self.field, &self.segment, &mut self.method.state);
            self.field.past.echo(self.t, 0);
            self.last_jump = self.t;
            self.has_slid |= self.field.sliding.is_some();
            self.chatter =
                if progress < NO_PROGRESS * self.segment.width { self.chatter + 1 } else { 0 };
            self.step = self.step.min(self.segment.width);
            self.stiff = None;
        }
        self.field.since = self.t;
        if self.field.past.arrive(self.t) {
            self.last_jump = self.t;
            self.restart();
        } else if moved {
            self.prime();
        }
    }

    /// The step has shrunk to nothing: a blow-up, a population that reaches zero at infinite
    /// slope, or a pole.
    pub(super) fn stalled(&mut self, limit: f64) -> Result<(), Halt> {
        let state = self.state();
        let rates = self.raw_rates().to_vec();
        let size = self.field.equations.system.size;
        let instant = INSTANT * self.t;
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
            // A variable that has only just left zero also changes by its own size in an instant.
            let sudden = self.time_scale(i) < BLOW_UP_INSTANTS * instant
                && self.t - self.last_jump > INSTANTS_AFTER_A_JUMP * instant;
            if outward > 0.0 && (sudden || state[i].abs() > HUGE) {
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
            && self.chatter < MAX_HOPS
            && self.t > 0.0
        {
            let hop = (HOP_INSTANTS * instant).min(limit - self.t);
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
