//! Runs a program's instructions.

use super::{
    Action, Instruction, NONE, Phase, Program,
    functions::{HELD, apply, power},
};
use crate::{
    LANES, Lanes,
    math::{REACH, exp},
};
use fearless_simd::{Level, dispatch, prelude::*};
use std::ops::RangeInclusive;
use verhulst_model::function::Unary;

/// Returns how many runs it had made, if it stops because one left `bounds`.
pub(super) fn run(
    level: Level,
    program: &Program,
    phase: Phase,
    registers: &mut [Lanes],
    times: u64,
    bounds: &RangeInclusive<f64>,
) -> Option<u64> {
    let code = &program.phases[phase as usize][..];
    let terms = &program.terms[..];
    let (low, high) = (bounds.start().to_bits(), bounds.end().to_bits());
    dispatch!(level, simd => {
        for made in 0..times {
            let mut within = true;
            for turn in 0..LANES / width(simd) {
                let furthest = interpret(simd, code, terms, registers, turn * width(simd), low);
                within &= furthest.simd_le(high - low).all_true();
            }
            if !within {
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

/// A bound on how far the bits of the values, or of their sizes, lie above `low`. As integers,
/// floats keep their order, and those below `low`, negatives and NaN then lie above all. The upper
/// halves decide, and every instruction set can compare those.
#[inline(always)]
fn reach<S: Simd, const SIZES: bool>(simd: S, values: &[S::f64s; HELD], low: u64) -> S::u32s {
    let mut furthest = S::u32s::splat(simd, 0);
    for &x in values {
        let bits = if SIZES { x.abs() } else { x }.to_bits();
        furthest = furthest.max((bits - low).bitcast::<S::u32s>());
    }
    furthest
}

/// It may say no within a millionth of `size`.
#[inline(always)]
fn all_within<S: Simd>(simd: S, values: &[S::f64s; HELD], size: f64) -> bool {
    reach::<S, true>(simd, values, 0).bitcast::<S::u64s>().simd_le(size.to_bits()).all_true()
}

/// Runs the lanes that can be held at once, from `first` on. Returns the [`reach`] of the
/// watched values.
#[inline(always)]
fn interpret<S: Simd>(
    simd: S,
    code: &[Instruction],
    terms: &[(u32, f64)],
    registers: &mut [Lanes],
    first: usize,
    low: u64,
) -> S::u64s {
    let mut furthest = S::u32s::splat(simd, 0);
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
            Action::SubtractFromProduct(a, b) => each!(x, a, b => a * b - x),
            Action::AddMultiples(start, end) => {
                for &(a, weight) in &terms[start as usize..end as usize] {
                    each!(x, a => x + a * weight);
                }
            }
            Action::MultiplyAndAdd(a, b) => each!(x, a, b => x * a + b),
            Action::MultiplyTwice(a, b) => each!(x, a, b => x * a * b),
            Action::ScaleAndMultiply(a, number) => each!(x, a => x * number * a),
            Action::ComplementAndMultiply(a, number) => {
                each!(x, a => (S::f64s::splat(simd, number) - x) * a)
            }
            Action::Watch => furthest = furthest.max(reach::<S, false>(simd, &held, low)),
            Action::WatchSize => furthest = furthest.max(reach::<S, true>(simd, &held, low)),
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
            Action::Exp if all_within(simd, &held, REACH) => {
                let [a, b, c, d, e, f, g, h] = held;
                let ([a, b, c, d], [e, f, g, h]) =
                    (exp(simd, [a, b, c, d]), exp(simd, [e, f, g, h]));
                held = [a, b, c, d, e, f, g, h];
            }
            Action::Exp => call!(apply(Unary::Exp)),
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
    furthest.bitcast()
}
