//! A tape compiled for the lanes.
//!
//! Writing a block of lanes to memory takes twice as long as multiplying it. So a program holds one
//! value in the processor's vector registers, and each instruction changes that value. Only a value
//! that is needed again is stored, and its place is then reused, which keeps a run in the L1 cache.
//! Every operation rounds as it does on the tape.

mod allocate;
mod functions;
mod kernel;
mod merge;
mod schedule;
#[cfg(test)]
mod tests;

use crate::{Lanes, Tape, lanes::LEVEL};
use fearless_simd::Level;
use std::ops::RangeInclusive;
use verhulst_model::function::Unary;

/// What is done to the value held, `x`. Whole numbers name registers.
#[derive(Clone, Copy, Debug)]
enum Action {
    Keep,
    Add(u32),
    Subtract(u32),
    SubtractFrom(u32),
    Multiply(u32),
    Divide(u32),
    DivideInto(u32),
    AddNumber(f64),
    SubtractFromNumber(f64),
    MultiplyByNumber(f64),
    DivideByNumber(f64),
    DivideIntoNumber(f64),
    AddProduct(u32, u32),
    SubtractProduct(u32, u32),
    SubtractFromProduct(u32, u32),
    AddMultiple(u32, f64),
    Negate,
    Square,
    WholePower(i32),
    Abs,
    Sqrt,
    Exp,
    Min(u32),
    Max(u32),
    Less(u32),
    /// `x` is the condition.
    If(u32, u32),
    Power(u32),
    Call(Unary),
    /// Notes whether `x` is within the bounds.
    Watch,
    WatchSize,
    // The rest are made by `merge`, once registers are allocated.
    /// A range of the program's terms.
    AddMultiples(u32, u32),
    /// `x a + b`
    MultiplyAndAdd(u32, u32),
    /// `x a b`
    MultiplyTwice(u32, u32),
    /// `x c a`
    ScaleAndMultiply(u32, f64),
    /// `(c - x) a`
    ComplementAndMultiply(u32, f64),
}

impl Action {
    fn registers(&mut self) -> impl Iterator<Item = &mut u32> {
        use Action::*;
        let (first, second) = match self {
            Add(a)
            | Subtract(a)
            | SubtractFrom(a)
            | Multiply(a)
            | Divide(a)
            | DivideInto(a)
            | AddMultiple(a, _)
            | Min(a)
            | Max(a)
            | Less(a)
            | Power(a) => (Some(a), None),
            AddProduct(a, b) | SubtractProduct(a, b) | SubtractFromProduct(a, b) | If(a, b) => {
                (Some(a), Some(b))
            }
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }
}

/// In place of a register: there is nothing to load, or to store.
const NONE: u32 = u32::MAX;

/// Any bounds will do for a program that watches nothing.
const UNWATCHED: RangeInclusive<f64> = 1.0..=2.0;

#[derive(Clone, Copy, Debug)]
struct Instruction {
    load: u32,
    action: Action,
    store: u32,
}

/// The parts of a program. Each may use the values of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    /// What depends on the steady inputs alone. It must run whenever they have changed.
    Setup,
    Main,
    /// What only the outputs that are seldom wanted need.
    Extra,
}

/// The registers are the inputs, then the outputs, then working space.
#[derive(Clone, Debug)]
pub struct Program {
    phases: [Vec<Instruction>; 3],
    /// Registers and their weights, for long sums.
    terms: Vec<(u32, f64)>,
    /// The constants that need a register.
    constants: Vec<(u32, f64)>,
    size: usize,
}

impl Program {
    /// The inputs after the first `varying` are steady, and the outputs after the first `usual`
    /// are extra.
    pub fn new(tape: &Tape, varying: usize, usual: usize) -> Self {
        allocate::allocate(tape, schedule::schedule(tape, varying, usual, None), false)
    }

    /// The whole tape as the main phase. It is compiled once, however often the tape is cloned.
    pub(crate) fn of(tape: &Tape) -> &Self {
        tape.compiled(|| Self::new(tape, tape.inputs, tape.outputs.len()))
    }

    /// A program whose outputs replace its leading inputs, as a map's do. The others are steady.
    /// The first outputs are watched: `signed` says for each whether to watch its size alone.
    pub fn feeding_back(tape: &Tape, signed: &[bool]) -> Self {
        let count = tape.outputs.len();
        allocate::allocate(tape, schedule::schedule(tape, count, count, Some(signed)), true)
    }

    pub fn registers(&self) -> Vec<Lanes> {
        let mut registers = vec![Lanes::splat(0.0); self.size];
        for &(register, value) in &self.constants {
            registers[register as usize] = Lanes::splat(value);
        }
        registers
    }

    pub fn run(&self, phase: Phase, registers: &mut [Lanes]) {
        kernel::run(*LEVEL, self, phase, registers, 1, &UNWATCHED);
    }

    pub(crate) fn run_on(&self, level: Level, registers: &mut [Lanes]) {
        kernel::run(level, self, Phase::Main, registers, 1, &UNWATCHED);
    }

    /// Runs the main phase so many times. A run that takes a watched output out of `bounds`, which
    /// are positive, or within a millionth of the upper one, is the last. The error counts the runs.
    pub fn repeat(
        &self,
        registers: &mut [Lanes],
        times: u64,
        bounds: &RangeInclusive<f64>,
    ) -> Result<(), u64> {
        kernel::run(*LEVEL, self, Phase::Main, registers, times, bounds).map_or(Ok(()), Err)
    }

    /// What decides its speed, for tests that guard it without a clock.
    pub fn summary(&self) -> String {
        let [setup, main, extra] = self.phases.each_ref().map(Vec::len);
        let code = &self.phases[Phase::Main as usize];
        let loads = code.iter().filter(|instruction| instruction.load != NONE).count();
        let stores = code.iter().filter(|instruction| instruction.store != NONE).count();
        format!(
            "{main} instructions ({loads} load, {stores} store), {setup} hoisted, {extra} extra, {} registers",
            self.size
        )
    }
}
