//! Orders a tape's operations so that each tends to continue from the one before, and chooses
//! their instructions. Values still go by their numbers on the tape.

use super::{Action, Instruction, NONE, Phase};
use crate::{Tape, tape::Op};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use verhulst_model::function::{Binary, Unary};

const COPY: Unary = Unary::Power(1);

pub(super) struct ScheduledCode {
    /// The instruction that completes a value names it as the one to store.
    pub code: Vec<(Phase, Instruction)>,
    /// A different value for each output, each the result of an instruction.
    pub results: Vec<u32>,
    pub values: usize,
}

#[derive(Clone, Copy)]
struct TapeValue {
    op: Option<Op>,
    constant: Option<f64>,
    phase: Phase,
    uses: usize,
    is_result: bool,
    /// It has one use, in its own phase, and is computed on the way to that.
    inner: bool,
    /// The operations that computing it takes, those of inner operands included.
    weight: usize,
}

struct TapeValues(Vec<TapeValue>);

impl std::ops::Index<u32> for TapeValues {
    type Output = TapeValue;

    fn index(&self, value: u32) -> &TapeValue {
        &self.0[value as usize]
    }
}

/// `watched` is given if the outputs feed back.
pub(super) fn schedule(
    tape: &Tape,
    varying: usize,
    usual: usize,
    watched: Option<&[bool]>,
) -> ScheduledCode {
    let feeds_back = watched.is_some();
    let mut values = TapeValues::new(tape, varying);
    let results: Vec<u32> = tape.outputs.iter().map(|&v| values.result(v, feeds_back)).collect();
    values.share_out(&results[..usual]);

    let is_root = |&v: &u32| values[v].op.is_some() && !values[v].inner;
    let mut roots: Vec<u32> = (0..values.0.len() as u32).filter(is_root).collect();
    if feeds_back {
        // An output can overwrite its input once nothing reads that. Tangents and earlier values
        // read the state before them, so the last goes first.
        let is_copy = |v: u32| matches!(values[v].op, Some(Op::Unary(COPY, _)));
        roots.retain(|&v| !values[v].is_result);
        for copies in [false, true] {
            roots.extend(results.iter().rev().filter(|&&v| is_copy(v) == copies));
        }
    }
    roots.sort_by_key(|&v| values[v].phase);

    let watch = |(&v, &signed)| (v, if signed { Action::WatchSize } else { Action::Watch });
    let watches: FxHashMap<u32, Action> =
        results.iter().zip(watched.unwrap_or(&[])).map(watch).collect();

    let mut code: Vec<(Phase, Instruction)> = Vec::new();
    let mut pending: Vec<(u32, bool)> = roots.iter().rev().map(|&v| (v, false)).collect();
    while let Some((v, ready)) = pending.pop() {
        let TapeValue { op: Some(op), phase, .. } = values[v] else { continue };
        if ready {
            let held = match code.last() {
                Some((its_phase, last)) if *its_phase == phase => last.store,
                _ => NONE,
            };
            let (first, action) = values.choose(op, held);
            let load = if first == held { NONE } else { first };
            let watch = watches.get(&v).map(|&action| Instruction { load: NONE, action, store: v });
            code.push((phase, Instruction { load, action, store: watch.map_or(v, |_| NONE) }));
            code.extend(watch.map(|watch| (phase, watch)));
        } else {
            pending.push((v, true));
            pending.extend(values.inner_operands(op).into_iter().rev().map(|a| (a, false)));
        }
    }
    ScheduledCode { code, results, values: values.0.len() }
}

impl TapeValues {
    fn new(tape: &Tape, varying: usize) -> Self {
        let mut values = Self(Vec::new());
        for input in 0..tape.inputs {
            values.push(None, None, input >= varying);
        }
        for &constant in tape.constants.iter() {
            values.push(None, Some(constant), true);
        }
        for &op in tape.ops.iter() {
            values.push(Some(op), None, op.operands().all(|a| values[a].phase == Phase::Setup));
        }
        values
    }

    fn push(&mut self, op: Option<Op>, constant: Option<f64>, steady: bool) -> u32 {
        op.into_iter().flat_map(Op::operands).for_each(|a| self.0[a as usize].uses += 1);
        let phase = if steady { Phase::Setup } else { Phase::Extra };
        self.0.push(TapeValue {
            op,
            constant,
            phase,
            uses: 0,
            is_result: false,
            inner: false,
            weight: 1,
        });
        self.0.len() as u32 - 1
    }

    /// The output itself if it is free to take the output's register, or else a copy.
    fn result(&mut self, output: u32, feeds_back: bool) -> u32 {
        let TapeValue { op, is_result, uses, phase, .. } = self[output];
        let tied = is_result || (feeds_back && (uses > 0 || phase == Phase::Setup));
        let result = match op {
            Some(_) if !tied => output,
            _ => self.push(Some(Op::Unary(COPY, output)), None, false),
        };
        self.0[result as usize].is_result = true;
        result
    }

    /// Moves what the usual results need to the main phase, and finds the inner values.
    fn share_out(&mut self, usual: &[u32]) {
        for &v in usual {
            self.0[v as usize].phase = self[v].phase.min(Phase::Main);
        }
        for v in (0..self.0.len()).rev() {
            let TapeValue { op, phase, .. } = self.0[v];
            for a in op.into_iter().flat_map(Op::operands) {
                let operand = &mut self.0[a as usize];
                operand.phase = operand.phase.min(phase);
                let lone = operand.uses == 1 && operand.op.is_some() && !operand.is_result;
                operand.inner = lone && operand.phase == phase;
            }
        }
        for v in 0..self.0.len() {
            let operands = self.0[v].op.into_iter().flat_map(Op::operands);
            self.0[v].weight +=
                operands.filter(|&a| self[a].inner).map(|a| self[a].weight).sum::<usize>();
        }
    }

    /// A sum or difference with a product of values that are at hand, as one instruction.
    fn fuse(&self, op: Op) -> Option<(u32, Action)> {
        let factors = |v: u32| match self[v] {
            TapeValue {
                op: Some(Op::Binary(Binary::Multiply, a, b)),
                inner: true,
                weight: 1,
                ..
            } => Some(if self[a].constant.is_some() { (b, a) } else { (a, b) }),
            _ => None,
        };
        let (rest, (a, b), sign) = match op {
            Op::Binary(Binary::Subtract, x, y) => match factors(y) {
                Some(factors) => (x, factors, -1.0),
                None => {
                    let (a, b) = factors(x).filter(|&(_, b)| self[b].constant.is_none())?;
                    return self[y].inner.then_some((y, Action::SubtractFromProduct(a, b)));
                }
            },
            Op::Binary(Binary::Add, x, y) => match factors(y) {
                Some(factors) => (x, factors, 1.0),
                None => (y, factors(x)?, 1.0),
            },
            _ => return None,
        };
        let action = match self[b].constant {
            Some(number) => Action::AddMultiple(a, sign * number),
            None if sign > 0.0 => Action::AddProduct(a, b),
            None => Action::SubtractProduct(a, b),
        };
        self[rest].constant.is_none().then_some((rest, action))
    }

    /// In the order in which to compute them. The last is still held when `op` runs.
    fn inner_operands(&self, op: Op) -> Vec<u32> {
        use Binary::*;
        let mut operands: Vec<u32> = match self.fuse(op) {
            Some((rest, _)) => vec![rest],
            None => op.operands().rev().collect(),
        };
        if matches!(op, Op::Binary(Add | Subtract | Multiply | Divide, ..)) {
            // The larger first needs fewer registers (Sethi and Ullman 1970).
            operands.sort_by_key(|&a| Reverse(self[a].weight));
        }
        operands.retain(|&a| self[a].inner);
        operands
    }

    /// The value to hold, and what to do to it.
    fn choose(&self, op: Op, held: u32) -> (u32, Action) {
        self.fuse(op).unwrap_or_else(|| match op {
            Op::If(condition, yes, no) => (condition, Action::If(yes, no)),
            Op::Unary(f, a) => (a, unary(f)),
            Op::Binary(Binary::Power, a, b) => (a, Action::Power(b)),
            Op::Binary(Binary::Min, a, b) => (a, Action::Min(b)),
            Op::Binary(Binary::Max, a, b) => (a, Action::Max(b)),
            Op::Binary(Binary::Less, a, b) => (a, Action::Less(b)),
            Op::Binary(f, a, b) => {
                let swapped = b == held || self[a].constant.is_some();
                let (first, other) = if swapped { (b, a) } else { (a, b) };
                (first, arithmetic(f, swapped, other, self[other].constant))
            }
        })
    }
}

fn unary(f: Unary) -> Action {
    match f {
        COPY => Action::Keep,
        Unary::Negate => Action::Negate,
        Unary::Power(2) => Action::Square,
        Unary::Power(k) => Action::WholePower(k),
        Unary::Abs => Action::Abs,
        Unary::Sqrt => Action::Sqrt,
        Unary::Exp => Action::Exp,
        _ => Action::Call(f),
    }
}

fn division(divisor: f64) -> Action {
    let is_power_of_two = divisor.to_bits() << 12 == 0 && divisor.is_normal();
    if is_power_of_two {
        Action::MultiplyByNumber(1.0 / divisor)
    } else {
        Action::DivideByNumber(divisor)
    }
}

/// `swapped` says that the value held is the second operand.
fn arithmetic(f: Binary, swapped: bool, other: u32, number: Option<f64>) -> Action {
    use Action::*;
    match (f, swapped) {
        (Binary::Add, _) => number.map_or(Add(other), AddNumber),
        (Binary::Multiply, _) => number.map_or(Multiply(other), MultiplyByNumber),
        (Binary::Subtract, false) => number.map_or(Subtract(other), |number| AddNumber(-number)),
        (Binary::Subtract, true) => number.map_or(SubtractFrom(other), SubtractFromNumber),
        (_, false) => number.map_or(Divide(other), division),
        (_, true) => number.map_or(DivideInto(other), DivideIntoNumber),
    }
}
