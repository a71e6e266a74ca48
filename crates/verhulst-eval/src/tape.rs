//! A straight list of operations, compiled from the graph.

use rustc_hash::FxHashMap;
use std::{
    any::Any,
    sync::{Arc, OnceLock},
};
use verhulst_model::{
    function::{Binary, Unary, choose},
    graph::{Graph, Id, Node},
};

/// Operands are registers. Each operation writes a register of its own, after its operands.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Unary(Unary, u32),
    Binary(Binary, u32, u32),
    If(u32, u32, u32),
}

impl Op {
    pub fn operands(self) -> impl DoubleEndedIterator<Item = u32> {
        let (registers, count) = match self {
            Self::Unary(_, a) => ([a; 3], 1),
            Self::Binary(_, a, b) => ([a, b, b], 2),
            Self::If(c, a, b) => ([c, a, b], 3),
        };
        registers.into_iter().take(count)
    }
}

/// The registers are the inputs, then the constants, then one for each operation.
#[derive(Clone, Debug)]
pub struct Tape {
    pub(crate) ops: Arc<[Op]>,
    pub inputs: usize,
    pub(crate) constants: Arc<[f64]>,
    pub outputs: Arc<[u32]>,
    /// What a number type has compiled the tape to. Clones share it.
    compiled: Arc<OnceLock<Box<dyn Any + Send + Sync>>>,
}

impl Tape {
    /// Any node can be an input. Solvers hold a comparison fixed during a step that way.
    pub fn new(graph: &Graph, inputs: &[Id], outputs: &[Id]) -> Self {
        let mut register: FxHashMap<Id, u32> = inputs.iter().copied().zip(0..).collect();
        let mut needed = graph.reach_until(outputs, |id| register.contains_key(&id));
        needed.retain(|id| !register.contains_key(id));
        let (leaves, inner): (Vec<Id>, Vec<Id>) = needed.iter().partition(|&&id| {
            !matches!(graph.node(id), Node::Unary(..) | Node::Binary(..) | Node::If(..))
        });
        register.extend(leaves.iter().chain(&inner).copied().zip(inputs.len() as u32..));
        let op = |&id: &Id| match graph.node(id) {
            Node::Unary(f, a) => Some(Op::Unary(f, register[&a])),
            Node::Binary(f, a, b) => Some(Op::Binary(f, register[&a], register[&b])),
            Node::If(c, a, b) => Some(Op::If(register[&c], register[&a], register[&b])),
            _ => None,
        };
        debug_assert!(leaves.iter().all(|&id| graph.value(id).is_some()), "an input is missing");
        Self {
            ops: inner.iter().filter_map(op).collect(),
            inputs: inputs.len(),
            constants: leaves.iter().map(|&id| graph.value(id).unwrap_or(f64::NAN)).collect(),
            outputs: outputs.iter().map(|id| register[id]).collect(),
            compiled: Arc::default(),
        }
    }

    /// The result of `compile`, which runs once for a tape and all its clones. There is room for
    /// one type of result.
    pub(crate) fn compiled<T: Any + Send + Sync>(&self, compile: impl FnOnce() -> T) -> &T {
        let kept = self.compiled.get_or_init(|| Box::new(compile()));
        kept.downcast_ref().expect("a tape is compiled to one type only")
    }

    /// What one run costs, for work budgets.
    pub fn cost(&self) -> usize {
        let weight = |op: &Op| match op {
            Op::Unary(Unary::Negate | Unary::Abs | Unary::Power(_), _) | Op::If(..) => 1,
            Op::Unary(..) | Op::Binary(Binary::Power, ..) => 6,
            Op::Binary(..) => 1,
        };
        self.ops.iter().map(weight).sum::<usize>() + self.inputs + self.outputs.len()
    }

    pub fn machine<N: Number>(&self) -> Machine<N> {
        Machine { tape: self.clone(), registers: N::registers(self) }
    }

    /// For a single use; a loop keeps a [`Machine`].
    pub fn evaluate<N: Number>(&self, inputs: &[N]) -> Vec<N> {
        let mut registers = N::registers(self);
        registers[..inputs.len()].copy_from_slice(inputs);
        N::run(self, &mut registers);
        (0..self.outputs.len()).map(|index| registers[N::place(self, index)]).collect()
    }
}

/// What a tape can run on.
pub trait Number: Copy {
    fn splat(value: f64) -> Self;
    /// Fills the last `ops.len()` registers.
    fn execute(ops: &[Op], registers: &mut [Self]);

    /// The registers that `run` works on, with the inputs first.
    fn registers(tape: &Tape) -> Vec<Self> {
        let mut registers =
            vec![Self::splat(0.0); tape.inputs + tape.constants.len() + tape.ops.len()];
        for (register, &value) in registers[tape.inputs..].iter_mut().zip(tape.constants.iter()) {
            *register = Self::splat(value);
        }
        registers
    }

    /// Which of them holds an output.
    #[inline(always)]
    fn place(tape: &Tape, output: usize) -> usize {
        tape.outputs[output] as usize
    }

    #[inline(always)]
    fn run(tape: &Tape, registers: &mut [Self]) {
        Self::execute(&tape.ops, registers);
    }
}

/// A tape with its registers.
#[derive(Clone, Debug)]
pub struct Machine<N> {
    pub(crate) tape: Tape,
    pub(crate) registers: Vec<N>,
}

impl<N: Number> Machine<N> {
    pub fn cost(&self) -> usize {
        self.tape.cost()
    }

    /// Inputs keep their values from run to run.
    #[inline(always)]
    pub fn inputs(&mut self) -> &mut [N] {
        &mut self.registers[..self.tape.inputs]
    }

    /// Sets the leading inputs and runs the tape.
    #[inline(always)]
    pub fn run(&mut self, inputs: &[N]) -> &Self {
        self.registers[..inputs.len()].copy_from_slice(inputs);
        N::run(&self.tape, &mut self.registers);
        self
    }

    #[inline(always)]
    pub fn output(&self, index: usize) -> &N {
        &self.registers[N::place(&self.tape, index)]
    }

    #[inline(always)]
    pub fn outputs(&self) -> impl Iterator<Item = N> {
        (0..self.tape.outputs.len()).map(|index| *self.output(index))
    }

    #[inline(always)]
    pub fn write(&self, into: &mut [N]) {
        for (slot, index) in into.iter_mut().zip(0..self.tape.outputs.len()) {
            *slot = *self.output(index);
        }
    }
}

impl Number for f64 {
    fn splat(value: f64) -> Self {
        value
    }

    fn execute(ops: &[Op], registers: &mut [Self]) {
        for (op, target) in ops.iter().zip(registers.len() - ops.len()..) {
            let get = |register: u32| registers[register as usize];
            registers[target] = match *op {
                // The commonest three skip the second jump.
                Op::Binary(Binary::Multiply, a, b) => get(a) * get(b),
                Op::Binary(Binary::Add, a, b) => get(a) + get(b),
                Op::Binary(Binary::Subtract, a, b) => get(a) - get(b),
                Op::Binary(f, a, b) => f.apply(get(a), get(b)),
                Op::Unary(f, a) => f.apply(get(a)),
                Op::If(c, a, b) => choose(get(c), get(a), get(b)),
            };
        }
    }
}
