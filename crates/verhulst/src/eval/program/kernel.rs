//! Runs a program's instructions.

use super::{Action, Instruction, NONE};
use crate::{
    eval::{
        LANES, Lanes,
        exp::{REACH, exp},
        lanes::vectors,
    },
    model::function::{Unary, whole_power},
};
use elem_simd_math::f64x::u10;
use fearless_simd::{Level, dispatch, prelude::*};

/// The vectors held at once. With AVX-512 they are all the lanes; narrower vectors take turns.
const HELD: usize = 8;

/// The range in which the leading registers should stay.
pub(crate) struct Bounds<'a> {
    /// For each of them, whether the range holds its size alone.
    pub signed: &'a [bool],
    /// Above zero.
    pub low: f64,
    pub high: f64,
}

impl Bounds<'_> {
    pub(super) const NONE: Self = Self { signed: &[], low: 1.0, high: 2.0 };

    /// It may raise a false alarm within a millionth of `high`.
    #[inline(always)]
    fn hold<S: Simd>(&self, simd: S, registers: &[Lanes]) -> bool {
        // As integers, floats keep their order, and NaN and negatives lie above all. The upper
        // halves decide, and every instruction set can compare those.
        let mut furthest = S::u32s::splat(simd, 0);
        for (register, &signed) in registers.iter().zip(self.signed) {
            macro_rules! reach {
                ($x:ident => $size:expr) => {
                    for first in vectors(simd) {
                        let $x = register.vector(simd, first);
                        let offset: S::u32s = ($size.to_bits() - self.low.to_bits()).bitcast();
                        furthest = furthest.max(offset);
                    }
                };
            }
            if signed { reach!(x => x.abs()) } else { reach!(x => x) }
        }
        furthest.bitcast::<S::u64s>().simd_le(self.high.to_bits() - self.low.to_bits()).all_true()
    }
}

/// Returns how many runs it had made, if it stops because one left `bounds`.
pub(super) fn run(
    level: Level,
    code: &[Instruction],
    registers: &mut [Lanes],
    times: u64,
    bounds: &Bounds,
) -> Option<u64> {
    dispatch!(level, simd => {
        for made in 0..times {
            for turn in 0..LANES / width(simd) {
                interpret(simd, code, registers, turn * width(simd));
            }
            if !bounds.hold(simd, registers) {
                return Some(made + 1);
            }
        }
        None
    })
}

#[inline(always)]
fn width<S: Simd>(_: S) -> usize {
    HELD * S::f64s::LEN
}

/// Runs the lanes that can be held at once, from `first` on.
#[inline(always)]
fn interpret<S: Simd>(simd: S, code: &[Instruction], registers: &mut [Lanes], first: usize) {
    let length = S::f64s::LEN;
    let [zero, one, nan] =
        [S::f64s::splat(simd, 0.0), S::f64s::splat(simd, 1.0), S::f64s::splat(simd, f64::NAN)];
    let mut held = [zero; HELD];
    macro_rules! each {
        ($x:pat $(, $a:ident)* => $result:expr) => {{
            $(let $a = &registers[$a as usize];)*
            for k in 0..HELD {
                let $x = held[k];
                $(let $a = $a.vector(simd, first + k * length);)*
                held[k] = $result;
            }
        }};
    }
    // Long functions work on memory and out of line, so that the loop keeps its registers.
    macro_rules! call {
        ($function:ident($($argument:expr),*)) => {{
            let mut buffer = [zero; HELD];
            for k in 0..HELD {
                buffer[k] = held[k];
            }
            $function(simd, &mut buffer $(, $argument)*);
            for k in 0..HELD {
                held[k] = buffer[k];
            }
        }};
    }
    for instruction in code {
        let load = instruction.load;
        if load != NONE {
            each!(_, load => load);
        }
        match instruction.action {
            Action::Keep => {}
            Action::Add(a) => each!(x, a => x + a),
            Action::Subtract(a) => each!(x, a => x - a),
            Action::SubtractFrom(a) => each!(x, a => a - x),
            Action::Multiply(a) => each!(x, a => x * a),
            Action::Divide(a) => each!(x, a => x / a),
            Action::DivideInto(a) => each!(x, a => a / x),
            Action::AddNumber(number) => each!(x => x + number),
            Action::SubtractFromNumber(number) => each!(x => S::f64s::splat(simd, number) - x),
            Action::MultiplyByNumber(number) => each!(x => x * number),
            Action::DivideByNumber(number) => each!(x => x / number),
            Action::DivideIntoNumber(number) => each!(x => S::f64s::splat(simd, number) / x),
            Action::AddProduct(a, b) => each!(x, a, b => x + a * b),
            Action::SubtractProduct(a, b) => each!(x, a, b => x - a * b),
            Action::AddMultiple(a, number) => each!(x, a => x + a * number),
            Action::Negate => each!(x => -x),
            Action::Square => each!(x => x * x),
            Action::Abs => each!(x => x.abs()),
            Action::Sqrt => each!(x => x.sqrt()),
            Action::Min(a) => each!(x, a => (x.simd_lt(a) | x.is_nan()).select(x, a)),
            Action::Max(a) => each!(x, a => (x.simd_gt(a) | x.is_nan()).select(x, a)),
            Action::Less(a) => {
                each!(x, a => x.simd_lt(a).select(one, x.simd_ge(a).select(zero, nan)))
            }
            Action::If(a, b) => {
                each!(x, a, b => x.is_nan().select(x, x.simd_eq(zero).select(b, a)))
            }
            Action::Exp => {
                let mut near = held[0].abs().simd_le(REACH);
                for x in &held[1..] {
                    near &= x.abs().simd_le(REACH);
                }
                if near.all_true() { each!(x => exp(simd, x)) } else { call!(apply(Unary::Exp)) }
            }
            Action::WholePower(k) => call!(apply(Unary::Power(k))),
            Action::Power(a) => call!(power(&registers[a as usize], first)),
            Action::Call(f) => call!(apply(f)),
        }
        if instruction.store != NONE {
            let register = &mut registers[instruction.store as usize];
            for k in 0..HELD {
                register.set_vector(simd, first + k * length, held[k]);
            }
        }
    }
}

#[inline(never)]
fn apply<S: Simd>(simd: S, values: &mut [S::f64s; HELD], f: Unary) {
    simd.vectorize(
        #[inline(always)]
        || {
            macro_rules! each {
                ($x:ident => $result:expr) => {
                    for value in values {
                        let $x = *value;
                        *value = $result;
                    }
                };
            }
            match f {
                Unary::Power(k) => each!(x => whole_power(x, k, S::f64s::splat(simd, 1.0))),
                // A lane within reach must get the same bits whatever its neighbours hold.
                Unary::Exp => {
                    each!(x => x.abs().simd_le(REACH).select(exp(simd, x), u10::exp(simd, x)))
                }
                Unary::Log => each!(x => u10::log(simd, x)),
                Unary::Floor => each!(x => x.floor()),
                // The rest are too rare in population models to earn a vector kernel.
                _ => {
                    values.iter_mut().flat_map(|x| x.as_mut_slice()).for_each(|x| *x = f.apply(*x))
                }
            }
        },
    );
}

#[inline(never)]
fn power<S: Simd>(simd: S, bases: &mut [S::f64s; HELD], exponents: &Lanes, first: usize) {
    simd.vectorize(
        #[inline(always)]
        || {
            for (k, base) in bases.iter_mut().enumerate() {
                *base = u10::pow(simd, *base, exponents.vector(simd, first + k * S::f64s::LEN));
            }
        },
    );
}
