//! Stiff stretches, by the Radau IIA method of order 5 from the `ivp` crate.

use crate::{
    Tolerance,
    field::Field,
    segment::{Coordinate, Segment, StepPolynomial},
};
use ivp::{
    dense::StepInterpolant,
    ivp::FirstOrderSystem,
    matrix::Matrix,
    methods::{RADAU, Tolerance::Vector},
    solout::{ControlFlag, SolOut},
};
use std::{cell::RefCell, collections::VecDeque};

/// Steps taken in one call to the library. Tolerances follow the state between calls.
const BATCH: usize = 8;
/// The attempts in one call, and the calls that may each halve the step, before the method has
/// failed.
const MAX_ATTEMPTS: usize = 200;
const MAX_CALLS: usize = 6;

/// The library loosens a tolerance to its power 2/3, so it is given this share of ours.
const TIGHTENING: f64 = 0.03;
/// The relative error that rounding alone can cause in a step. No tolerance is finer.
const ROUNDING: f64 = 1e-13;
/// A variable keeps its relative accuracy until it falls to this share of its size at the call.
const ABSOLUTE_SHARE: f64 = 1e-2;
/// A variable's size is at least this share of the flux through it in one step.
const TURNOVER_SHARE: f64 = 1e-9;
/// The size of a variable that is zero and at rest. Its tolerance is still a normal number.
const MIN_SIZE: f64 = 1e-280;

/// The share of a variable's size by which it is moved for the Jacobian: near the root of the
/// rounding.
const DIFFERENCE_STEP: f64 = 1e-7;
/// And at least this share of its value, so that the move is not lost in rounding.
const MIN_DIFFERENCE_STEP: f64 = 1e-10;

/// The cubic's error within a step, as a share of the change in its leading term from the last.
const INTERPOLATION_ERROR: f64 = 0.01;
/// The cubic is of lower order than the step's end, so it gets this multiple of the tolerance.
const INTERPOLATION_SLACK: f64 = 1e3;
/// That estimate is rough, so a step is refused only at this multiple of the error allowed.
const MAX_ERROR: f64 = 2.0;
/// The share that is taken of the longest step that the cubic's error would allow.
const SAFETY: f64 = 0.8;
/// Bounds on that step, over the last. The upper is wide, as the library limits growth itself.
const MIN_STEP_FACTOR: f64 = 0.2;
const MAX_STEP_FACTOR: f64 = 1e3;
/// A step whose width differs from the library's own by more than this share was left unfinished.
const SAME_WIDTH: f64 = 1e-6;
/// A step that ends within this share of the limit has reached it, but for rounding.
const ARRIVAL: f64 = 1e-14;

pub(crate) struct Stiff {
    pub step: f64,
    /// Steps taken and not yet handed out.
    pub ahead: VecDeque<Segment>,
    longest: f64,
    /// The last step's width and cubic terms.
    previous: Option<(f64, Vec<f64>)>,
}

/// For each variable, during one call to the library.
struct StepTolerances {
    sizes: Vec<f64>,
    relative: Vec<f64>,
    absolute: Vec<f64>,
    /// The error allowed in the interpolation.
    allowed: Vec<f64>,
}

struct RadauSystem<'a, 'b> {
    field: RefCell<&'a mut Field<'b>>,
    start: f64,
    /// The size of each variable, for differences.
    sizes: &'a [f64],
}

impl FirstOrderSystem for RadauSystem<'_, '_> {
    fn derivative(&self, elapsed: f64, z: &[f64], out: &mut [f64]) {
        self.field.borrow_mut().rates(self.start + elapsed, z, out);
    }

    /// The library's own differences assume variables near 1.
    fn jac(&self, elapsed: f64, z: &[f64], jacobian: &mut Matrix) {
        let mut moved = z.to_vec();
        let mut here = z.to_vec();
        let mut there = z.to_vec();
        self.derivative(elapsed, z, &mut here);
        for column in 0..z.len() {
            moved[column] +=
                (DIFFERENCE_STEP * self.sizes[column]).max(MIN_DIFFERENCE_STEP * z[column].abs());
            self.derivative(elapsed, &moved, &mut there);
            for row in 0..z.len() {
                jacobian[(row, column)] = (there[row] - here[row]) / (moved[column] - z[column]);
            }
            moved[column] = z[column];
        }
    }

    /// The library's default leaves this matrix at zero.
    fn mass(&self, mass: &mut Matrix) {
        (0..mass.nrows()).for_each(|i| mass[(i, i)] = 1.0);
    }
}

struct StepCollector<'a> {
    stiff: &'a mut Stiff,
    coordinates: &'a [Coordinate],
    allowed: &'a [f64],
    span: (f64, f64),
}

impl SolOut for StepCollector<'_> {
    fn solout(
        &mut self,
        from: f64,
        to: &mut f64,
        _: &mut [f64],
        step: Option<&StepInterpolant>,
    ) -> ControlFlag {
        let Some(step) = step else { return ControlFlag::Continue };
        let stiff = &mut *self.stiff;
        let width = *to - from;
        let cubics = cubics(step, from, width, self.allowed.len());
        // When its Newton iteration is slow, the library shortens the step and yet may accept the
        // unfinished one. And it judges only a step's end, which is right however long the step is
        // where a fast variable tracks a slow one. So the interpolation is judged here.
        let (_, planned) = step.step_params();
        let unfinished = (planned - width).abs() > SAME_WIDTH * width;
        let error = stiff.previous.as_ref().map_or(0.0, |(before, terms)| {
            let change = |i: usize| cubics[i][3] - terms[i] * (width / before).powi(3);
            let errors = (0..terms.len()).map(|i| change(i).abs() / self.allowed[i]);
            errors.fold(0.0, f64::max) * INTERPOLATION_ERROR * width / (width + before)
        });
        stiff.longest =
            width * (SAFETY * error.powf(-0.25)).clamp(MIN_STEP_FACTOR, MAX_STEP_FACTOR);
        stiff.step = width;
        if unfinished || error > MAX_ERROR || cubics.iter().flatten().any(|c| !c.is_finite()) {
            stiff.step = 0.5 * width;
            return ControlFlag::Interrupt;
        }
        stiff.previous = Some((width, cubics.iter().map(|cubic| cubic[3]).collect()));
        let (origin, limit) = self.span;
        let arrived = *to >= (limit - origin) * (1.0 - ARRIVAL);
        stiff.ahead.push_back(Segment {
            start: origin + from,
            end: if arrived { limit } else { origin + *to },
            width,
            curves: cubics.into_iter().zip(self.coordinates.iter().copied()).collect(),
        });
        if arrived || stiff.ahead.len() == BATCH {
            ControlFlag::Interrupt
        } else {
            ControlFlag::Continue
        }
    }
}

/// The library's interpolant is a cubic, so four values give its coefficients.
fn cubics(step: &StepInterpolant, from: f64, width: f64, size: usize) -> Vec<StepPolynomial> {
    let [a, b, c, d] = [0.0, 1.0, 2.0, 3.0].map(|third| {
        let mut values = vec![0.0; size];
        step.interpolate(from + width * third / 3.0, &mut values);
        values
    });
    let cubic = |i: usize| {
        let (p, q, r) = (b[i] - a[i], c[i] - a[i], d[i] - a[i]);
        let (square, cube) = (18.0 * q - 22.5 * p - 4.5 * r, 13.5 * (p - q) + 4.5 * r);
        [a[i], r - square - cube, square, cube, 0.0, 0.0, 0.0, 0.0]
    };
    (0..size).map(cubic).collect()
}

impl Stiff {
    pub fn new(step: f64) -> Self {
        Self { step, ahead: VecDeque::new(), longest: step, previous: None }
    }

    fn tolerances(
        &self,
        field: &mut Field,
        coordinates: &[Coordinate],
        z: &[f64],
        start: f64,
        tolerance: Tolerance,
    ) -> StepTolerances {
        let variables = field.equations.system.size;
        let mut rates = z.to_vec();
        field.rates(start, z, &mut rates);
        let mut sizes = Vec::new();
        let mut relative = Vec::new();
        let mut absolute = Vec::new();
        for (i, turnover) in field.turnover().outputs().enumerate() {
            let own = if i < variables { tolerance } else { tolerance.for_tangents() };
            let plain = matches!(coordinates[i], Coordinate::Signed | Coordinate::Population);
            // A variable at or near zero takes its size from what flows through it.
            let flux =
                if z[i] == 0.0 { rates[i].abs() } else { TURNOVER_SHARE * turnover } * self.step;
            sizes.push(if plain { z[i].abs().max(flux).max(MIN_SIZE) } else { 1.0 });

            relative.push((TIGHTENING * own.relative).max(ROUNDING));
            absolute.push(
                relative[i] * sizes[i] * if plain { ABSOLUTE_SHARE } else { 1.0 } + own.absolute,
            );
        }
        let allowed: Vec<f64> = (0..z.len())
            .map(|i| {
                INTERPOLATION_SLACK * relative[i] * sizes[i]
                    + ROUNDING * z[i].abs()
                    + tolerance.absolute
            })
            .collect();
        StepTolerances { sizes, relative, absolute, allowed }
    }

    /// Takes a few steps from `z` at `start`, none past `limit`. If it adds none, it has failed.
    pub fn look_ahead(
        &mut self,
        field: &mut Field,
        z: &[f64],
        (start, limit): (f64, f64),
        tolerance: Tolerance,
    ) {
        let coordinates = field.coordinates.clone();
        let StepTolerances { sizes, relative, absolute, allowed } =
            self.tolerances(field, &coordinates, z, start, tolerance);
        let problem = RadauSystem { field: RefCell::new(field), start, sizes: &sizes };
        for _ in 0..MAX_CALLS {
            let longest = self.longest.min(limit - start);
            let method = RADAU {
                first_step: Some(self.step.min(longest)),
                max_step: Some(longest),
                max_steps: MAX_ATTEMPTS,
                ..RADAU::default()
            };
            let span = (start, limit);
            let mut collector =
                StepCollector { stiff: self, coordinates: &coordinates, allowed: &allowed, span };
            let relative = Vector(relative.clone());
            let absolute = Vector(absolute.clone());
            let outcome = method.solve(
                &problem,
                0.0,
                z,
                limit - start,
                relative,
                absolute,
                Some(&mut collector),
            );
            if outcome.is_err() || !self.ahead.is_empty() {
                break;
            }
        }
    }
}
