//! Runs the tape backwards, to shrink a box to the inputs that can give wanted outputs
//! (HC4: Benhamou, Goualard, Granvilliers and Puget 1999).

use crate::{Interval, Machine, tape::Op};
use verhulst_model::function::{Binary, Unary};

impl Machine<Interval> {
    /// Returns false if no point of `region` gives outputs within `wanted`.
    pub fn narrow(&mut self, region: &mut [Interval], wanted: &[Interval]) -> bool {
        self.run(region);
        let ops = &self.tape.ops;
        let registers = &mut self.registers;
        // A branch that is not taken may be anything, even undefined, so only operations that
        // an output is sure to use are run backwards.
        let mut used = vec![false; registers.len()];
        let first = registers.len() - ops.len();
        macro_rules! require {
            ($register:expr, $to:expr) => {{
                let register = $register as usize;
                let narrowed = registers[register].meet($to);
                if narrowed.is_empty() {
                    return false;
                }
                // Constants are loaded once, so they must stay as they are for the next box.
                if register < region.len() || register >= first {
                    registers[register] = narrowed;
                }
                used[register] = true;
            }};
        }
        for (&output, &to) in self.tape.outputs.iter().zip(wanted) {
            require!(output, to);
        }
        for (index, op) in ops.iter().enumerate().rev() {
            if !used[first + index] {
                continue;
            }
            let y = registers[first + index];
            match *op {
                Op::Unary(f, a) => require!(a, preimage(f, y, registers[a as usize])),
                Op::Binary(f, a, b) => {
                    require!(a, first_operand(f, y, registers[a as usize], registers[b as usize]));
                    require!(b, second_operand(f, y, registers[a as usize]));
                }
                Op::If(c, a, b) => {
                    let possible = |branch: u32| !registers[branch as usize].meet(y).is_empty();
                    let condition = registers[c as usize];
                    match (condition.high > 0.0 && possible(a), condition.low <= 0.0 && possible(b))
                    {
                        (true, true) => {}
                        (true, false) => {
                            require!(a, y);
                            require!(c, Interval::point(1.0));
                        }
                        (false, true) => {
                            require!(b, y);
                            require!(c, Interval::point(0.0));
                        }
                        (false, false) => return false,
                    }
                }
            }
        }
        for (side, narrowed) in region.iter_mut().zip(registers.iter()) {
            *side = Interval::new(narrowed.low, narrowed.high);
        }
        true
    }
}

/// The values of `x` with `x * factor` in `product`.
fn unmultiply(product: Interval, factor: Interval) -> Interval {
    if product.contains(0.0) && factor.contains(0.0) { Interval::ALL } else { product / factor }
}

fn root(y: Interval, exponent: f64) -> Interval {
    let y = y.meet(Interval::POSITIVE);
    match exponent {
        2.0 => y.unary(Unary::Sqrt),
        _ => y.binary(Binary::Power, Interval::point(1.0) / Interval::point(exponent)),
    }
}

fn preimage(f: Unary, y: Interval, x: Interval) -> Interval {
    let either_sign = |size: Interval| x.meet(size).hull(x.meet(-size));
    match f {
        Unary::Negate => -y,
        Unary::Abs => either_sign(y.meet(Interval::POSITIVE)),
        Unary::Power(k) if k > 0 && k % 2 == 0 => either_sign(root(y, k.into())),
        Unary::Power(k) if k > 0 => root(y, k.into()).hull(-root(-y, k.into())),
        Unary::Sqrt => y.unary(Unary::Power(2)),
        Unary::Exp => y.unary(Unary::Log),
        Unary::Expm1 => y.unary(Unary::Log1p),
        Unary::Log => y.unary(Unary::Exp),
        Unary::Log1p => y.unary(Unary::Expm1),
        _ => Interval::ALL,
    }
}

fn first_operand(f: Binary, y: Interval, a: Interval, b: Interval) -> Interval {
    let up_to = |high| Interval::new(f64::NEG_INFINITY, high);
    match f {
        Binary::Add => y - b,
        Binary::Subtract => y + b,
        Binary::Multiply => unmultiply(y, b),
        Binary::Divide => y * b,
        Binary::Power if a.low >= 0.0 && b.width() == 0.0 => root(y, b.low),
        Binary::Less if y.low > 0.0 => up_to(b.high),
        Binary::Less if y.high < 1.0 => -up_to(-b.low),
        _ => Interval::ALL,
    }
}

fn second_operand(f: Binary, y: Interval, a: Interval) -> Interval {
    let up_to = |high| Interval::new(f64::NEG_INFINITY, high);
    match f {
        Binary::Add => y - a,
        Binary::Subtract => a - y,
        Binary::Multiply => unmultiply(y, a),
        Binary::Divide => unmultiply(a, y),
        Binary::Less if y.low > 0.0 => -up_to(-a.low),
        Binary::Less if y.high < 1.0 => up_to(a.high),
        _ => Interval::ALL,
    }
}
