//! Many runs side by side, on the widest vectors that the processor turns out to have.
//! A lane's result never depends on its neighbours.

use super::tape::{Number, Op};
use crate::model::function::{Binary, Unary, choose, whole_power};
use elem_simd_math::f64x::u10;
use fearless_simd::{Level, dispatch, prelude::*};
use std::sync::LazyLock;

/// Enough that choosing each operation costs little beside doing it.
pub(crate) const LANES: usize = 64;

static LEVEL: LazyLock<Level> = LazyLock::new(Level::new);

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Lanes(pub [f64; LANES]);

/// One run or a block of runs, for kernels that serve both.
pub(crate) trait Pack: Number {
    fn at(&self, lane: usize) -> f64;
    fn from_fn(value: impl FnMut(usize) -> f64) -> Self;
    /// Runs `kernel` compiled for the chosen instruction set. It must be `#[inline(always)]`.
    fn vectorized<R>(kernel: impl FnOnce() -> R) -> R;
}

impl Pack for f64 {
    #[inline(always)]
    fn at(&self, _: usize) -> f64 {
        *self
    }

    #[inline(always)]
    fn from_fn(mut value: impl FnMut(usize) -> f64) -> Self {
        value(0)
    }

    #[inline(always)]
    fn vectorized<R>(kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}

impl Pack for Lanes {
    #[inline(always)]
    fn at(&self, lane: usize) -> f64 {
        self.0[lane]
    }

    #[inline(always)]
    fn from_fn(mut value: impl FnMut(usize) -> f64) -> Self {
        let mut lanes = [0.0; LANES];
        for lane in 0..LANES {
            lanes[lane] = value(lane);
        }
        Self(lanes)
    }

    #[inline(always)]
    fn vectorized<R>(kernel: impl FnOnce() -> R) -> R {
        dispatch!(*LEVEL, _simd => kernel())
    }
}

impl Number for Lanes {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    fn execute(ops: &[Op], registers: &mut [Self]) {
        execute_on(*LEVEL, ops, registers);
    }
}

pub(super) fn execute_on(level: Level, ops: &[Op], registers: &mut [Lanes]) {
    dispatch!(level, simd => kernel(simd, ops, registers));
}

#[inline(always)]
fn kernel<S: Simd>(simd: S, ops: &[Op], registers: &mut [Lanes]) {
    for (op, target) in ops.iter().zip(registers.len() - ops.len()..) {
        let (done, rest) = registers.split_at_mut(target);
        let out = &mut rest[0].0;
        macro_rules! vectors {
            ($($x:ident),* => $result:expr) => {{
                $(let $x = &done[$x as usize].0;)*
                for k in 0..LANES / S::f64s::LEN {
                    let part = k * S::f64s::LEN..(k + 1) * S::f64s::LEN;
                    $(let $x = S::f64s::from_slice(simd, &$x[part.clone()]);)*
                    $result.store_slice(&mut out[part]);
                }
            }};
        }
        macro_rules! each {
            ($($x:ident),* => $result:expr) => {{
                $(let $x = &done[$x as usize].0;)*
                *out = Lanes::from_fn(|lane| {
                    $(let $x = $x[lane];)*
                    $result
                })
                .0;
            }};
        }
        match *op {
            Op::Binary(Binary::Add, a, b) => each!(a, b => a + b),
            Op::Binary(Binary::Subtract, a, b) => each!(a, b => a - b),
            Op::Binary(Binary::Multiply, a, b) => each!(a, b => a * b),
            Op::Binary(Binary::Divide, a, b) => each!(a, b => a / b),
            Op::Binary(Binary::Power, a, b) => vectors!(a, b => u10::pow(simd, a, b)),
            Op::Binary(Binary::Min, a, b) => each!(a, b => Binary::Min.apply(a, b)),
            Op::Binary(Binary::Max, a, b) => each!(a, b => Binary::Max.apply(a, b)),
            Op::Binary(Binary::Less, a, b) => each!(a, b => Binary::Less.apply(a, b)),
            Op::If(c, a, b) => each!(c, a, b => choose(c, a, b)),
            Op::Unary(Unary::Negate, a) => each!(a => -a),
            Op::Unary(Unary::Power(2), a) => each!(a => a * a),
            Op::Unary(Unary::Power(n), a) => {
                vectors!(a => whole_power(a, n, S::f64s::splat(simd, 1.0)));
            }
            Op::Unary(Unary::Exp, a) => vectors!(a => u10::exp(simd, a)),
            Op::Unary(Unary::Log, a) => vectors!(a => u10::log(simd, a)),
            Op::Unary(Unary::Sqrt, a) => vectors!(a => a.sqrt()),
            Op::Unary(Unary::Abs, a) => vectors!(a => a.abs()),
            Op::Unary(Unary::Floor, a) => vectors!(a => a.floor()),
            Op::Unary(f, a) => one_by_one(f, &done[a as usize].0, out),
        }
    }
}

/// Functions too rare in population models to earn a vector kernel.
#[inline(never)]
fn one_by_one(f: Unary, values: &[f64; LANES], out: &mut [f64; LANES]) {
    *out = values.map(|x| f.apply(x));
}
