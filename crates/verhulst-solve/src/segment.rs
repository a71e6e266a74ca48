//! The solution over one step, as a polynomial for each variable.

/// Up to this size, the exponential of a log is a normal number before it meets its anchor.
const MAX_DIRECT_LOG: f64 = 500.0;
/// More than a float has bits, so only a point very near zero uses them all.
const MAX_BISECTIONS: usize = 80;
/// The parts of a step in which a turn is sought. The slope has six roots at most.
const TURN_SAMPLES: usize = 8;
/// The share of a step to which a turn is located. Its height then has all its digits.
const TURN_TOLERANCE: f64 = 1e-11;
/// The Illinois rule converges faster than linearly, so only a multiple root takes so many.
const MAX_TURN_ITERATIONS: usize = 30;

/// Coefficients of 1, θ, θ², … for θ from 0 to 1 across the step.
pub type StepPolynomial = [f64; 8];

/// How a solver's number stands for a variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coordinate {
    Signed,
    /// Anything below zero is an error within the tolerance.
    Population,
    /// The log of the variable over this value. It can never change sign.
    Log(f64),
    /// Zero, and a factor of its own rate, so zero for good.
    Absent,
}

impl Coordinate {
    #[inline]
    pub fn value(self, z: f64) -> f64 {
        match self {
            Self::Signed => z,
            Self::Population => z.max(0.0),
            Self::Log(anchor) if z.abs() < MAX_DIRECT_LOG => anchor * z.exp(),
            Self::Log(anchor) => (z + anchor.abs().ln()).exp().copysign(anchor),
            Self::Absent => 0.0,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Segment {
    pub start: f64,
    /// Before `start + width` if an event cut the step short.
    pub end: f64,
    pub width: f64,
    pub curves: Vec<(StepPolynomial, Coordinate)>,
}

#[inline]
pub(crate) fn evaluate(c: &StepPolynomial, theta: f64) -> f64 {
    c.iter().rev().fold(0.0, |sum, c| sum * theta + c)
}

/// In Estrin's grouping, whose chain is half as long as Horner's. A root search waits on it.
#[inline]
fn slope(c: &StepPolynomial, theta: f64) -> f64 {
    let pair = |k: usize| k as f64 * c[k] + (k + 1) as f64 * c[k + 1] * theta;
    let square = theta * theta;
    pair(1) + pair(3) * square + (pair(5) + 7.0 * c[7] * square) * (square * square)
}

/// The first point of `low..high` where `passed` holds, given that it holds at `high`.
pub fn bisect(mut low: f64, mut high: f64, mut passed: impl FnMut(f64) -> bool) -> f64 {
    for _ in 0..MAX_BISECTIONS {
        let middle = 0.5 * (low + high);
        if middle <= low || middle >= high {
            break;
        }
        *(if passed(middle) { &mut high } else { &mut low }) = middle;
    }
    high
}

impl Segment {
    /// The solver's number for a variable.
    #[inline]
    pub fn raw(&self, variable: usize, t: f64) -> f64 {
        evaluate(&self.curves[variable].0, (t - self.start) / self.width)
    }

    /// How fast the solver's number changes.
    #[inline]
    pub fn raw_rate(&self, variable: usize, t: f64) -> f64 {
        slope(&self.curves[variable].0, (t - self.start) / self.width) / self.width
    }

    #[inline]
    pub fn value(&self, variable: usize, t: f64) -> f64 {
        self.curves[variable].1.value(self.raw(variable, t))
    }

    /// Reports each time at which the variable turns, and whether it is a peak. `heading` carries
    /// the sign of its slope from one segment to the next, so that corners count too.
    pub fn turns(&self, variable: usize, heading: &mut f64, mut found: impl FnMut(f64, bool)) {
        let (c, coordinate) = &self.curves[variable];
        let upright = !matches!(coordinate, Coordinate::Log(anchor) if *anchor < 0.0);
        let monotone = c[1].abs() > (2..8).map(|k| k as f64 * c[k].abs()).sum();
        let step = (self.end - self.start) / self.width / TURN_SAMPLES as f64;
        for part in 0..=if monotone { 0 } else { TURN_SAMPLES } {
            let theta = part as f64 * step;
            let now = slope(c, theta);
            if now * *heading < 0.0 {
                let root = if part == 0 { 0.0 } else { turning_point(c, theta - step, theta) };
                found(self.start + root * self.width, (now < 0.0) == upright);
            }
            if now != 0.0 {
                *heading = now.signum();
            }
        }
    }

    /// The first time, at a trough or the end, at which the solver's number is below zero.
    pub fn dip(&self, variable: usize) -> Option<f64> {
        let c = &self.curves[variable].0;
        if c[0] + c[1..].iter().map(|c| c.min(0.0)).sum::<f64>() >= 0.0 {
            return None;
        }
        let mut times = Vec::new();
        self.turns(variable, &mut 0.0, |t, _| times.push(t));
        times.into_iter().chain([self.end]).find(|&t| self.raw(variable, t) < 0.0)
    }
}

/// Where the slope changes sign between `a` and `b`, by false position with the Illinois rule.
fn turning_point(c: &StepPolynomial, mut a: f64, mut b: f64) -> f64 {
    let (mut at_a, mut at_b) = (slope(c, a), slope(c, b));
    for _ in 0..MAX_TURN_ITERATIONS {
        if at_b == 0.0 || at_a == at_b || (b - a).abs() < TURN_TOLERANCE {
            break;
        }
        let next = b - at_b * (b - a) / (at_b - at_a);
        let at_next = slope(c, next);
        (a, at_a) = if (at_next < 0.0) != (at_b < 0.0) { (b, at_b) } else { (a, 0.5 * at_a) };
        (b, at_b) = (next, at_next);
    }
    b
}
