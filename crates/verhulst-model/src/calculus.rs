//! Exact derivatives, by the chain rule on the graph.

use crate::{
    function::{Binary, Unary},
    graph::{Graph, Id, Node, ONE, ZERO},
};

impl Graph {
    pub fn derivatives(&mut self, roots: &[Id], by: Id) -> Vec<Id> {
        self.directional(roots, |_, id| (id == by).then_some(ONE))
    }

    /// Row after row.
    pub fn jacobian(&mut self, roots: &[Id], by: &[Id]) -> Vec<Id> {
        let columns: Vec<Vec<Id>> = by.iter().map(|&x| self.derivatives(roots, x)).collect();
        (0..roots.len()).flat_map(|row| columns.iter().map(move |column| column[row])).collect()
    }

    /// The change in the roots when each leaf changes as `seed` says. Jumps count as flat.
    pub fn directional(
        &mut self,
        roots: &[Id],
        mut seed: impl FnMut(&mut Self, Id) -> Option<Id>,
    ) -> Vec<Id> {
        self.fold(roots, |graph, id, change| {
            seed(graph, id).unwrap_or_else(|| match graph.node(id) {
                Node::Unary(f, a) if change[&a] != ZERO => graph.chain(f, id, a, change[&a]),
                Node::Binary(f, a, b) if change[&a] != ZERO || change[&b] != ZERO => {
                    graph.chain_binary(f, id, [a, b], [change[&a], change[&b]])
                }
                Node::If(c, a, b) => graph.choose(c, change[&a], change[&b]),
                _ => ZERO,
            })
        })
    }

    /// The change in `y = f(a)`.
    fn chain(&mut self, f: Unary, y: Id, a: Id, da: Id) -> Id {
        use Unary::*;
        let slope = match f {
            Negate => return self.neg(da),
            Log => return self.div(da, a),
            Floor => ZERO,
            Exp => y,
            Expm1 => self.unary(Exp, a),
            Log1p => {
                let sum = self.add(ONE, a);
                return self.div(da, sum);
            }
            Power(k) => {
                let factor = self.constant(k.into());
                let lower = self.unary(Power(k - 1), a);
                self.mul(factor, lower)
            }
            Log10 => {
                let factor = self.constant(std::f64::consts::LOG10_E);
                self.div(factor, a)
            }
            Sqrt => {
                let half = self.constant(0.5);
                self.div(half, y)
            }
            Abs => {
                let negative = self.less(a, ZERO);
                let minus = self.constant(-1.0);
                self.choose(negative, minus, ONE)
            }
            Sin => self.unary(Cos, a),
            Cos => {
                let sine = self.unary(Sin, a);
                self.neg(sine)
            }
            Sinh => self.unary(Cosh, a),
            Cosh => self.unary(Sinh, a),
            Tan | Tanh => {
                let cosine = self.unary(if f == Tan { Cos } else { Cosh }, a);
                self.unary(Power(-2), cosine)
            }
            Asin | Acos | Atan | Asinh | Acosh | Atanh => {
                let square = self.unary(Power(2), a);
                let sum = match f {
                    Atan | Asinh => self.add(ONE, square),
                    Acosh => self.sub(square, ONE),
                    _ => self.sub(ONE, square),
                };
                let below = if matches!(f, Atan | Atanh) { sum } else { self.unary(Sqrt, sum) };
                let sign = self.constant(if f == Acos { -1.0 } else { 1.0 });
                self.div(sign, below)
            }
        };
        self.mul(slope, da)
    }

    fn chain_binary(&mut self, f: Binary, y: Id, [a, b]: [Id; 2], [da, db]: [Id; 2]) -> Id {
        match f {
            Binary::Add | Binary::Subtract => self.binary(f, da, db),
            Binary::Multiply => {
                let left = self.mul(da, b);
                let right = self.mul(a, db);
                self.add(left, right)
            }
            Binary::Divide => {
                let taken = self.mul(y, db);
                let above = self.sub(da, taken);
                self.div(above, b)
            }
            Binary::Power => {
                let lower = self.sub(b, ONE);
                let power = self.binary(Binary::Power, a, lower);
                let slope = self.mul(b, power);
                let mut total = self.mul(slope, da);
                if db != ZERO {
                    let log = self.unary(Unary::Log, a);
                    let slope = self.mul(y, log);
                    let by_exponent = self.mul(slope, db);
                    total = self.add(total, by_exponent);
                }
                total
            }
            Binary::Min | Binary::Max => {
                let second = if f == Binary::Min { self.less(b, a) } else { self.less(a, b) };
                self.choose(second, db, da)
            }
            Binary::Less => ZERO,
        }
    }
}
