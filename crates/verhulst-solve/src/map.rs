//! One careful run of a map.

use crate::{
    CEILING, FLOOR, HUGE, Halt, StopReason,
    tangent::{TANGENT_SIZES, first_tangent},
    unit,
};
use verhulst_eval::{Machine, Tape};
use verhulst_model::{
    graph::{Id, ZERO},
    system::System,
};

/// The largest share by which jitter changes a variable: its last three digits.
const JITTER: f64 = 1e-13;
/// A population that is negative by less than this share of its terms is zero, but for rounding.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The tapes of a map. Many runs can share them.
pub struct Map {
    pub system: System,
    /// Which variables are a factor of their own next value.
    pub factors: Vec<bool>,
    next: Tape,
    /// For those variables, the log of the other factor.
    pub(crate) log_growth: Tape,
    turnover: Tape,
    starts: Tape,
    quantities: Tape,
}

impl Map {
    pub fn new(system: &System, tangent: bool) -> Self {
        let mut system = system.with_tangents(tangent.into());
        let per_capita = system.per_capita();
        let inputs = system.inputs();
        let graph = &mut system.graph;
        let logs: Vec<Id> =
            per_capita.iter().map(|g| g.map_or(ZERO, |g| graph.log_abs(g))).collect();
        let turnover = graph.term_magnitudes(&system.rates[..system.size]);
        let named: Vec<Id> = system.quantities.iter().map(|(_, id)| *id).collect();
        Self {
            factors: per_capita.iter().map(Option::is_some).collect(),
            next: Tape::new(graph, &inputs, &system.rates),
            log_growth: Tape::new(graph, &inputs, &logs),
            turnover: Tape::new(graph, &inputs, &turnover),
            starts: Tape::new(graph, &system.free, &system.starts[..system.size]),
            quantities: Tape::new(graph, &inputs, &named),
            system,
        }
    }

    /// The initial state, then any tangent.
    pub fn start(&self, free: &[f64]) -> Vec<f64> {
        let mut state = self.starts.evaluate(free);
        if self.system.rates.len() > state.len() {
            state.extend(first_tangent(&state, &self.factors));
        }
        state
    }

    /// What one step costs, for work budgets.
    pub fn cost(&self) -> usize {
        self.next.cost() + 10
    }
}

/// A population that is too small to write down. Its entry in the state is 0.
#[derive(Clone, Copy)]
struct Underflow {
    log: f64,
    sign: f64,
}

/// Whether a value needs no care: neither near zero, nor huge, nor a population below zero.
#[inline]
fn is_ordinary(x: f64, signed: bool) -> bool {
    (FLOOR..=CEILING).contains(&if signed { x.abs() } else { x })
}

pub struct Orbit<'a> {
    pub t: f64,
    map: &'a Map,
    /// The state, any tangent, time and the free symbols.
    inputs: Vec<f64>,
    underflows: Vec<Option<Underflow>>,
    units: Vec<f64>,
    /// The log of all that the tangent has been divided by.
    removed: f64,
    /// The generator that jitters the last digits, if they are jittered.
    pub jitter: Option<fastrand::Rng>,
    next: Machine<f64>,
    log_growth: Machine<f64>,
    turnover: Machine<f64>,
    quantities: Machine<f64>,
}

impl<'a> Orbit<'a> {
    pub fn new(map: &'a Map, free: &[f64]) -> Self {
        let start = map.start(free);
        let size = map.system.size;
        Self {
            t: 0.0,
            map,
            inputs: [&start, &[0.0][..], free].concat(),
            underflows: vec![None; size],
            units: start[..size].iter().map(|&x| unit(x)).collect(),
            removed: 0.0,
            jitter: None,
            next: map.next.machine(),
            log_growth: map.log_growth.machine(),
            turnover: map.turnover.machine(),
            quantities: map.quantities.machine(),
        }
    }

    #[inline]
    pub fn state(&self) -> &[f64] {
        &self.inputs[..self.underflows.len()]
    }

    /// Whether some variable reads 0 only because it is too small to write down.
    pub fn has_underflow(&self) -> bool {
        self.underflows.iter().any(Option::is_some)
    }

    /// While every variable reads 0, each log changes by the same amount at every step. Skips
    /// the steps until the first of them returns, and says how many those were.
    pub fn skip_underflow(&mut self) -> f64 {
        let growth = self.log_growth.run(&self.inputs);
        let wait = |(underflow, rate): (&Option<Underflow>, f64)| {
            Some(((FLOOR.ln() - underflow.filter(|_| rate > 0.0)?.log) / rate).floor())
        };
        let all_zero = self.inputs[..self.underflows.len()].iter().all(|&x| x == 0.0);
        let steps = self
            .underflows
            .iter()
            .zip(growth.outputs())
            .filter_map(wait)
            .reduce(f64::min)
            .filter(|_| all_zero)
            .unwrap_or(0.0);
        for (underflow, rate) in self.underflows.iter_mut().zip(growth.outputs()) {
            *underflow = underflow.map(|Underflow { log, sign }| Underflow {
                log: (log + steps * rate).min(FLOOR.ln()),
                sign,
            });
        }
        steps
    }

    pub fn quantities(&mut self) -> impl Iterator<Item = f64> {
        self.quantities.run(&self.inputs).outputs()
    }

    fn tangent(&mut self) -> &mut [f64] {
        &mut self.inputs[self.underflows.len()..self.map.system.rates.len()]
    }

    fn normalise(&mut self, always: bool) {
        let tangent = &self.inputs[self.units.len()..self.map.system.rates.len()];
        let sizes = tangent.iter().zip(&self.units).map(|(v, unit)| v.abs() / unit);
        let Some(size) = sizes.reduce(|a, b| if a > b || a.is_nan() { a } else { b }) else {
            return;
        };
        if !always && TANGENT_SIZES.contains(&size) {
            return;
        }
        self.removed += size.ln();
        // A slope of exactly zero wipes the tangent out. The next stretch needs a fresh one.
        let fresh = first_tangent(self.state(), &self.map.factors);
        for (v, fresh) in self.tangent().iter_mut().zip(fresh) {
            *v = if size > 0.0 && size.is_finite() { *v / size } else { fresh };
        }
    }

    /// The log of the tangent's growth since the last call.
    pub fn take_stretch(&mut self) -> f64 {
        self.normalise(true);
        std::mem::take(&mut self.removed)
    }

    /// After a halt, the state is that of the last good step.
    #[inline]
    pub fn step(&mut self) -> Result<(), Halt> {
        let system = &self.map.system;
        let size = self.underflows.len();
        let length = system.rates.len();
        // One by one: a block copy would wait for the last step's stores to finish.
        for (i, (input, &value)) in self.next.inputs().iter_mut().zip(&self.inputs).enumerate() {
            *input = match self.underflows.get(i) {
                Some(Some(Underflow { sign, .. })) => sign * FLOOR,
                _ => value,
            };
        }
        self.next.run(&[]);
        let ordinary = |i: usize| {
            is_ordinary(*self.next.output(i), system.signed[i]) && self.underflows[i].is_none()
        };
        if (0..size).all(ordinary) {
            self.next.write(&mut self.inputs[..length]);
        } else {
            self.step_with_care()?;
        }
        if let Some(rng) = &mut self.jitter {
            self.inputs[..size].iter_mut().for_each(|x| *x *= 1.0 - JITTER * rng.f64());
        }
        self.t += 1.0;
        self.inputs[length] = self.t;
        if length > size {
            self.normalise(false);
        }
        Ok(())
    }

    /// Takes up to so many steps, and adds the leading variables after each to their columns. It is
    /// `step` without its cares, so it stops before a step that needs any.
    pub fn record(&mut self, steps: usize, columns: &mut [Vec<f64>]) {
        let size = self.underflows.len();
        if self.has_underflow() || self.jitter.is_some() || self.map.system.rates.len() > size {
            return;
        }
        let signed = &self.map.system.signed[..size];
        self.next.inputs().copy_from_slice(&self.inputs);
        'steps: for _ in 0..steps {
            self.next.run(&[]);
            for (i, &signed) in signed.iter().enumerate() {
                self.inputs[i] = *self.next.output(i);
                if !is_ordinary(self.inputs[i], signed) {
                    break 'steps;
                }
            }
            let inputs = self.next.inputs();
            for (i, &x) in self.inputs[..size].iter().enumerate() {
                inputs[i] = x;
                if let Some(column) = columns.get_mut(i) {
                    column.push(x);
                }
            }
            inputs[size] += 1.0;
        }
        self.inputs.copy_from_slice(self.next.inputs());
        self.t = self.inputs[size];
    }

    #[cold]
    fn step_with_care(&mut self) -> Result<(), Halt> {
        let system = &self.map.system;
        let size = self.underflows.len();
        self.turnover.run(self.next.inputs());
        self.log_growth.run(self.next.inputs());
        // Zero times anything is zero, even the infinite log of a Gompertz map.
        let absent = |i: usize, orbit: &Self| {
            orbit.map.factors[i] && orbit.inputs[i] == 0.0 && orbit.underflows[i].is_none()
        };
        let mut faults = (0..size).filter(|&i| !absent(i, self)).filter_map(|i| {
            let x = *self.next.output(i);
            let rounding = ROUNDING * self.turnover.output(i);
            let reason = match x {
                _ if !system.signed[i] && (x < -rounding || x == f64::NEG_INFINITY) => {
                    StopReason::Negative
                }
                _ if x.is_nan() && self.state().iter().all(|x| x.abs() < HUGE) => {
                    StopReason::Undefined
                }
                _ if !(x.abs() <= CEILING) => StopReason::Unbounded,
                _ => return None,
            };
            Some(Halt { reason, t: self.t + 1.0, variable: system.owners[i] })
        });
        if let Some(halt) = faults.next() {
            return Err(halt);
        }
        for i in 0..size {
            let mut x = *self.next.output(i);
            let before = self.inputs[i];
            if absent(i, self) || (x < 0.0 && !system.signed[i]) {
                (x, self.underflows[i]) = (0.0, None);
            } else if self.map.factors[i] && (x.abs() < FLOOR || self.underflows[i].is_some()) {
                let log = self.underflows[i].map_or(before.abs().ln(), |underflow| underflow.log)
                    + self.log_growth.output(i);
                let has_underflowed = log < FLOOR.ln() && log.is_finite();
                self.underflows[i] = has_underflowed.then_some(Underflow { log, sign: x.signum() });
                x = if has_underflowed { 0.0 } else { log.exp().copysign(x) };
            } else if x.abs() < FLOOR {
                x = 0.0;
            }
            self.inputs[i] = x + 0.0;
        }
        (size..system.rates.len()).for_each(|i| self.inputs[i] = *self.next.output(i));
        Ok(())
    }
}
