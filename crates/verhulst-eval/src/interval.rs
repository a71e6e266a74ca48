//! Intervals that are sure to hold the true value.
//!
//! Arithmetic rounds outward by one step, which is several times faster than directed rounding
//! in software. `maryada` encloses the elementary functions.

use crate::tape::{Number, Op};
use maryada::{EnclosureOps, IntervalOps};
use std::ops::{Add, Div, Mul, Neg, Sub};
use verhulst_model::function::{Binary, Unary, whole_power};

/// Covers the rounding of 2π and of a crest's phase, when an argument is counted in turns.
const PHASE_ROUNDING: f64 = 1e-15;
/// The relative error allowed to the platform's `sin` and `cos`. A test holds them to it.
const WAVE_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A whole exponent below this fits an `i32`.
const MAX_WHOLE_EXPONENT: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    /// Whether the expression is defined and continuous over all of its inputs.
    pub regular: bool,
}

impl Interval {
    /// The value of an expression that is defined nowhere.
    pub const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY, regular: false };
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY, regular: false };
    pub const POSITIVE: Self = Self::new(0.0, f64::INFINITY);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high, regular: true }
    }

    pub fn point(value: f64) -> Self {
        if value.is_finite() { Self::new(value, value) } else { Self::EMPTY }
    }

    pub fn is_empty(self) -> bool {
        !(self.low <= self.high)
    }

    pub fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn middle(self) -> f64 {
        (0.5 * self.low + 0.5 * self.high).max(self.low).min(self.high)
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high), ..self }
    }

    pub fn hull(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self { low: self.low.min(other.low), high: self.high.max(other.high), ..self },
        }
    }

    pub fn widened(self, margin: f64) -> Self {
        Self::new((self.low - margin).next_down(), (self.high + margin).next_up())
    }

    fn regular_if(self, regular: bool) -> Self {
        Self { regular: regular && !self.is_empty(), ..self }
    }

    fn enclose(self, f: impl FnOnce(maryada::Interval) -> maryada::Interval) -> Self {
        let result = f(maryada::Interval::new(self.low, self.high));
        if result.is_empty() {
            return Self::EMPTY;
        }
        let (low, high) = result.bounds();
        Self { low, high, ..self }
    }

    /// For a rising function with the sign of its argument, given to within 3 ulp. Rust
    /// promises no accuracy, so a test holds the platform to that.
    fn rising(self, f: fn(f64) -> f64) -> Self {
        let bound =
            |x: f64, step: fn(f64) -> f64| if x == 0.0 { x } else { step(step(step(f(x)))) };
        Self { low: bound(self.low, f64::next_down), high: bound(self.high, f64::next_up), ..self }
    }

    /// For a wave whose crests lie `crest` of a turn after each whole turn. Seasonal models call
    /// this at every step, where the library's exact reduction is too slow.
    fn wave(self, f: fn(f64) -> f64, crest: f64) -> Self {
        let turns = (self / Self::point(std::f64::consts::TAU))
            .widened(PHASE_ROUNDING * self.magnitude() + PHASE_ROUNDING);
        let passes = |phase: f64| (turns.low - phase).ceil() <= turns.high - phase;
        let ends = Self::point(f(self.low)).hull(Self::point(f(self.high)));
        let ends = ends.widened(WAVE_ROUNDING * ends.magnitude());
        let low = if passes(crest + 0.5) { -1.0 } else { ends.low.max(-1.0) };
        Self::new(low, if passes(crest) { 1.0 } else { ends.high.min(1.0) })
    }

    fn abs(self) -> Self {
        let low = if self.contains(0.0) { 0.0 } else { self.low.abs().min(self.high.abs()) };
        Self { low, high: self.magnitude(), ..self }
    }

    /// Products of numbers of one sign lose nothing, so each sign is raised on its own.
    fn whole_power(self, k: i32) -> Self {
        let raise = |part: Self| match part.meet(Self::POSITIVE) {
            part if part.is_empty() => Self::EMPTY,
            part => whole_power(part, k, Self::point(1.0)),
        };
        if k % 2 == 0 { raise(self.abs()) } else { raise(self).hull(-raise(-self)) }
    }

    pub fn unary(self, f: Unary) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        let Self { low, high, regular } = self;
        let (result, within_domain) = match f {
            Unary::Negate => (-self, true),
            Unary::Abs => (self.abs(), true),
            Unary::Power(k) => (self.whole_power(k), k >= 0 || !self.contains(0.0)),
            Unary::Floor => (Self::new(low.floor(), high.floor()), low.floor() == high.floor()),
            Unary::Exp => (self.enclose(|x| x.exp()), true),
            Unary::Expm1 => (self.rising(f64::exp_m1), true),
            Unary::Log1p if high <= -1.0 => return Self::EMPTY,
            Unary::Log1p => (Self::new(low.max(-1.0), high).rising(f64::ln_1p), low > -1.0),
            Unary::Log => (self.enclose(|x| x.log()), low > 0.0),
            Unary::Log10 => (self.enclose(|x| x.log10()), low > 0.0),
            Unary::Sqrt => (self.enclose(|x| x.sqrt()), low >= 0.0),
            Unary::Sin => (self.wave(f64::sin, 0.25), true),
            Unary::Cos => (self.wave(f64::cos, 0.0), true),
            Unary::Tan => {
                let result = self.enclose(|x| x.tan());
                (result, result.is_bounded())
            }
            Unary::Asin => (self.enclose(|x| x.asin()), self.magnitude() <= 1.0),
            Unary::Acos => (self.enclose(|x| x.acos()), self.magnitude() <= 1.0),
            Unary::Atan => (self.enclose(|x| x.atan()), true),
            Unary::Sinh => (self.enclose(|x| x.sinh()), true),
            Unary::Cosh => (self.enclose(|x| x.cosh()), true),
            Unary::Tanh => (self.enclose(|x| x.tanh()), true),
            Unary::Asinh => (self.enclose(|x| x.asinh()), true),
            Unary::Acosh => (self.enclose(|x| x.acosh()), low >= 1.0),
            Unary::Atanh => (self.enclose(|x| x.atanh()), self.magnitude() < 1.0),
        };
        result.regular_if(regular && within_domain)
    }

    pub fn binary(self, f: Binary, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        let both = self.regular && other.regular;
        let bounds = |low, high| Self { low, high, regular: both };
        match f {
            Binary::Add => self + other,
            Binary::Subtract => self - other,
            Binary::Multiply => self * other,
            Binary::Divide => self / other,
            Binary::Power => self.power(other),
            Binary::Min => bounds(self.low.min(other.low), self.high.min(other.high)),
            Binary::Max => bounds(self.low.max(other.low), self.high.max(other.high)),
            Binary::Less if self.high < other.low => bounds(1.0, 1.0),
            Binary::Less if self.low >= other.high => bounds(0.0, 0.0),
            Binary::Less => bounds(0.0, 1.0).regular_if(false),
        }
    }

    fn power(self, exponent: Self) -> Self {
        let both = self.regular && exponent.regular;
        let k = exponent.low;
        if k == exponent.high && k.fract() == 0.0 && k.abs() < MAX_WHOLE_EXPONENT {
            return self
                .unary(Unary::Power(k as i32))
                .regular_if(both && (k >= 0.0 || !self.contains(0.0)));
        }
        // A negative base still has a power wherever the exponent is whole.
        if self.low < 0.0 && k.ceil() <= exponent.high {
            return Self::ALL;
        }
        let result = self.enclose(|x| x.pow(maryada::Interval::new(k, exponent.high)));
        result.regular_if(both && (self.low > 0.0 || (self.low == 0.0 && k > 0.0)))
    }

    fn choose(self, yes: Self, no: Self) -> Self {
        match (self.is_empty(), self.contains(0.0), self.width() == 0.0) {
            (true, ..) => Self::EMPTY,
            (_, false, _) => yes.regular_if(self.regular && yes.regular),
            (_, true, true) => no.regular_if(self.regular && no.regular),
            (_, true, false) => yes.hull(no).regular_if(false),
        }
    }

    /// The hull of `f` over the corners. A zero operand makes the result exactly zero.
    #[inline(always)]
    fn corners(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for x in [self.low, self.high] {
            for y in [other.low, other.high] {
                // `min` and `max` pass over the NaN of 0 × ∞, and another corner supplies the 0.
                (low, high) = (low.min(f(x, y)), high.max(f(x, y)));
            }
        }
        let (mut low, mut high) = (low.next_down(), high.next_up());
        let signs = |x: Self| (x.low >= 0.0, x.high <= 0.0);
        let ((a_plus, a_minus), (b_plus, b_minus)) = (signs(self), signs(other));
        if (a_plus && b_plus) || (a_minus && b_minus) {
            low = low.max(0.0);
        }
        if (a_plus && b_minus) || (a_minus && b_plus) {
            high = high.min(0.0);
        }
        Self { low, high, regular: self.regular && other.regular }
    }

    fn is_zero(self) -> bool {
        self.low == 0.0 && self.high == 0.0
    }
}

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }
}

impl Add for Interval {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        // A sum is exact if it is zero or has a zero term. That keeps signs and boundaries sharp.
        let sum = |x: f64, y: f64, step: fn(f64) -> f64| match x + y {
            total if total == 0.0 || x == 0.0 || y == 0.0 => total,
            total => step(total),
        };
        Self {
            low: sum(self.low, other.low, f64::next_down),
            high: sum(self.high, other.high, f64::next_up),
            regular: self.regular && other.regular,
        }
    }
}

impl Sub for Interval {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::point(0.0).regular_if(self.regular && other.regular);
        }
        self.corners(other, |x, y| x * y)
    }
}

impl Div for Interval {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let pole = other.contains(0.0);
        match other {
            _ if other.is_zero() => Self::EMPTY,
            _ if self.is_zero() => self.regular_if(self.regular && other.regular && !pole),
            _ if !pole => self.corners(other, |x, y| x / y),
            Self { low: 0.0, high, .. } => {
                let inverse = Self::new((1.0 / high).next_down().max(0.0), f64::INFINITY);
                (self * inverse).regular_if(false)
            }
            Self { high: 0.0, .. } => -(self / -other),
            _ => Self::ALL,
        }
    }
}

impl Number for Interval {
    fn splat(value: f64) -> Self {
        Self::point(value)
    }

    fn execute(ops: &[Op], registers: &mut [Self]) {
        for (op, target) in ops.iter().zip(registers.len() - ops.len()..) {
            let get = |register: u32| registers[register as usize];
            registers[target] = match *op {
                Op::Unary(f, a) => get(a).unary(f),
                Op::Binary(f, a, b) => get(a).binary(f, get(b)),
                Op::If(c, a, b) => get(c).choose(get(a), get(b)),
            };
        }
    }
}
