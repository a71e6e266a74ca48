//! The slopes of the equations at a point.

use crate::{delay_roots, matrix::Matrix, stability::Spectrum, tolerance::VANISHING};
use std::ops::Range;
use verhulst_eval::{Interval, Machine, Tape};
use verhulst_model::system::System;

/// A slope's limit at zero is judged from its values here and at `NEARER_ZERO`.
const NEAR_ZERO: f64 = 1e-70;
/// The square of `NEAR_ZERO`. Its own square does not yet underflow.
const NEARER_ZERO: f64 = 1e-140;
/// The slope at zero stands if its limit agrees with it to this share.
const CONTINUOUS: f64 = 1e-6;
/// A slope that grows by this factor on the way is infinite. Even a logarithm doubles.
const DIVERGING: f64 = 1.2;
/// Limits from two directions that differ by more than this share mean that there is none.
const SAME_LIMIT: f64 = 1e-3;
/// A slope below this is only the trace of moving a population to `NEARER_ZERO`.
const NEGLIGIBLE_SLOPE: f64 = 1e-60;
/// A product of matrices is rescaled outside these sizes, long before it overflows.
const SAFE_NORMS: Range<f64> = 1e-50..1e50;

/// Gives matrices with a row for each variable, and a column for each variable and then for each
/// delayed value. The past is taken to equal the present.
#[derive(Clone)]
pub(crate) struct Linearisation {
    size: usize,
    discrete: bool,
    lags: Tape,
    signed: Vec<bool>,
    delayed: Vec<usize>,
    tape: Tape,
    slopes: Machine<f64>,
    /// The rates, then their turnover.
    rates: Machine<f64>,
    /// Time and the free symbols.
    pub setting: Vec<f64>,
    /// How many more large problems for the roots of a delay equation may be solved.
    pub allowance: usize,
}

impl Linearisation {
    pub fn new(system: &System) -> Self {
        let mut system = system.clone();
        let inputs = system.inputs();
        let size = system.size;
        let slopes = system.graph.jacobian(&system.rates, &inputs[..size + system.delays.len()]);
        let turnover = system.graph.term_magnitudes(&system.rates);
        let tape = Tape::new(&system.graph, &inputs, &slopes);
        Self {
            size,
            discrete: system.discrete,
            lags: Tape::new(
                &system.graph,
                &system.free,
                &system.delays.iter().map(|delay| delay.lag).collect::<Vec<_>>(),
            ),
            delayed: system.delays.iter().map(|delay| delay.variable).collect(),
            slopes: tape.machine(),
            tape,
            rates: Tape::new(&system.graph, &inputs, &[system.rates, turnover].concat()).machine(),
            setting: vec![0.0; 1 + system.free.len()],
            allowance: usize::MAX,
            signed: system.signed,
        }
    }

    pub fn lags(&self) -> Vec<f64> {
        self.lags.evaluate(&self.setting[1..])
    }

    /// The inputs of any of the system's tapes.
    pub fn inputs<T: Copy>(&self, state: &[T], lift: impl Fn(f64) -> T) -> Vec<T> {
        let delayed = self.delayed.iter().map(|&i| state[i]);
        state.iter().copied().chain(delayed).chain(self.setting.iter().map(|&x| lift(x))).collect()
    }

    /// The rates, and the size of their terms before they cancel.
    pub fn rates(&mut self, state: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let inputs = self.inputs(state, |x| x);
        let mut rates: Vec<f64> = self.rates.run(&inputs).outputs().collect();
        for (rate, &x) in rates.iter_mut().zip(state.iter().cycle()) {
            // As in n log(K/n), whose limit is 0.
            if x == 0.0 && rate.is_nan() {
                *rate = 0.0;
            }
        }
        let turnover = rates.split_off(self.size);
        (rates, turnover)
    }

    fn slopes_as_written(&mut self, state: &[f64]) -> Matrix {
        let inputs = self.inputs(state, |x| x);
        let entries = self.slopes.run(&inputs).outputs().collect();
        Matrix { rows: self.size, columns: self.size + self.delayed.len(), entries }
    }

    /// Where a population is zero, a slope is its limit from above: infinite if it grows without
    /// bound, and NaN if it depends on the direction of approach.
    pub fn slopes(&mut self, state: &[f64]) -> Matrix {
        let mut exact = self.slopes_as_written(state);
        if !state.contains(&0.0) {
            return exact;
        }
        let [near, nearer, skewed] = [(NEAR_ZERO, 1.0), (NEARER_ZERO, 1.0), (NEARER_ZERO, 3f64)]
            .map(|(nudge, skew)| {
                let lift = |(i, &x): (usize, &f64)| {
                    if x == 0.0 { nudge * skew.powi(i as i32 % 7) } else { x }
                };
                self.slopes_as_written(&state.iter().enumerate().map(lift).collect::<Vec<_>>())
            });
        let agree = |a: f64, b: f64| (a - b).abs() <= CONTINUOUS * b.abs();
        for (k, slope) in exact.entries.iter_mut().enumerate() {
            let near = near.entries[k];
            let nearer = nearer.entries[k];
            let skewed = skewed.entries[k];
            *slope = match nearer {
                limit if slope.is_finite() && (agree(*slope, limit) || limit.is_nan()) => *slope,
                limit if limit.abs() <= VANISHING * near.abs() => 0.0,
                limit if limit.abs() > DIVERGING * near.abs() => f64::INFINITY.copysign(limit),
                limit if (skewed - limit).abs() <= SAME_LIMIT * limit.abs() => limit,
                _ => f64::NAN,
            };
        }
        exact
    }

    /// How far each slope may be from its value anywhere in `enclosure`.
    fn slope_errors(&self, enclosure: &[Interval]) -> Matrix {
        let side = |(side, &signed): (&Interval, &bool)| match side.magnitude() {
            0.0 => Interval::new(if signed { -NEARER_ZERO } else { NEARER_ZERO }, NEARER_ZERO),
            _ => *side,
        };
        let region: Vec<Interval> = enclosure.iter().zip(&self.signed).map(side).collect();
        let slopes = self.tape.evaluate(&self.inputs(&region, Interval::point));
        let entries =
            slopes
                .iter()
                .map(|x| {
                    if x.is_bounded() && x.magnitude() > NEGLIGIBLE_SLOPE { x.width() } else { 0.0 }
                })
                .collect();
        Matrix { rows: self.size, columns: self.size + self.delayed.len(), entries }
    }

    /// At an equilibrium that is known to lie within `enclosure`, for disturbances of the entries `kept`.
    pub fn spectrum(&mut self, point: &[f64], enclosure: &[Interval], kept: &[usize]) -> Spectrum {
        let slopes = self.slopes(point);
        let size = self.size;
        let error_bound = self.lasting(&self.slope_errors(enclosure)).select(kept);
        if self.delayed.is_empty() {
            return Spectrum::new(&slopes.select(kept), &error_bound, self.discrete);
        }
        let mut now = slopes.select(kept);
        let mut terms: Vec<(Matrix, f64)> = Vec::new();
        for (k, lag) in self.lags().into_iter().enumerate() {
            let entry = |i, j| if j == self.delayed[k] { slopes[(i, size + k)] } else { 0.0 };
            match Matrix::from_fn(size, size, entry).select(kept) {
                term if lag > 0.0 => match terms.iter_mut().find(|(_, other)| *other == lag) {
                    Some((sum, _)) => *sum = sum.plus(1.0, &term),
                    None => terms.push((term, lag)),
                },
                term => now = now.plus(1.0, &term),
            }
        }
        delay_roots::spectrum(&now, &terms, &error_bound, &mut self.allowance)
    }

    /// The square matrix for a disturbance that lasts, so that delayed values feel it too.
    pub fn lasting(&self, slopes: &Matrix) -> Matrix {
        let mut total = slopes.select(&(0..self.size).collect::<Vec<_>>());
        for (k, &variable) in self.delayed.iter().enumerate() {
            (0..self.size).for_each(|i| total[(i, variable)] += slopes[(i, self.size + k)]);
        }
        total
    }
}

/// The product of a map's matrices round a cycle, as a matrix of size 1 and the log of its true size.
pub(crate) fn monodromy(matrices: impl Iterator<Item = Matrix>) -> Option<(Matrix, f64)> {
    let mut log_abs = 0.0;
    let product = matrices.reduce(|product, next| {
        let product = next.times(&product);
        match product.norm() {
            size if size.is_finite() && size > 0.0 && !SAFE_NORMS.contains(&size) => {
                log_abs += size.ln();
                product.map(|x| x / size)
            }
            _ => product,
        }
    });
    product.map(|product| (product, log_abs))
}
