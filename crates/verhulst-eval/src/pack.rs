//! Lanes as a number type, on which a tape runs as its compiled program.

use crate::{
    lanes::{LANES, LEVEL, Lanes},
    program::Program,
    tape::{Number, Op, Tape},
};
use fearless_simd::dispatch;

/// One run or a block of runs, for kernels that serve both.
pub trait Pack: Number {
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

    /// What the operations mean: each lane is a plain number. A machine runs a program instead.
    fn execute(ops: &[Op], registers: &mut [Self]) {
        for lane in 0..LANES {
            let mut own: Vec<f64> = registers.iter().map(|register| register.at(lane)).collect();
            f64::execute(ops, &mut own);
            registers.iter_mut().zip(own).for_each(|(register, x)| register.0[lane] = x);
        }
    }

    fn registers(tape: &Tape) -> Vec<Self> {
        Program::of(tape).registers()
    }

    #[inline(always)]
    fn place(tape: &Tape, output: usize) -> usize {
        tape.inputs + output
    }

    #[inline(always)]
    fn run(tape: &Tape, registers: &mut [Self]) {
        Program::of(tape).run_on(*LEVEL, registers);
    }
}
