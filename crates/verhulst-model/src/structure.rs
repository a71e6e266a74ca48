//! What the shape of an expression reveals: its factors, its sign and its size.

use crate::{
    function::{Binary, Unary},
    graph::{Graph, Id, Node, ONE, ZERO},
};

/// The highest multiplicity to which a factor is divided out. Each division is a pass over the graph.
const LARGEST_MULTIPLICITY: usize = 64;

impl Graph {
    /// `root / factor` without the division, if `factor` stands in every term.
    pub fn quotient(&mut self, root: Id, factor: Id) -> Option<Id> {
        self.fold(&[root], |graph, id, quotients| {
            let of = |id: Id| -> Option<Id> { quotients[&id] };
            Some(match graph.node(id) {
                _ if id == factor => ONE,
                _ if id == ZERO => ZERO,
                Node::Unary(Unary::Negate, a) => graph.neg(of(a)?),
                Node::Unary(Unary::Power(k), a) if k > 0 => {
                    let first = of(a)?;
                    let rest = graph.unary(Unary::Power(k - 1), a);
                    graph.mul(first, rest)
                }
                Node::Binary(Binary::Power, a, b) => {
                    let first = of(a)?;
                    let lower = graph.constant(graph.value(b).filter(|&k| k > 1.0)? - 1.0);
                    let rest = graph.binary(Binary::Power, a, lower);
                    graph.mul(first, rest)
                }
                Node::Binary(f @ (Binary::Add | Binary::Subtract), a, b) => {
                    graph.binary(f, of(a)?, of(b)?)
                }
                Node::Binary(Binary::Multiply, a, b) => match of(a) {
                    Some(rest) => graph.mul(rest, b),
                    None => graph.mul(a, of(b)?),
                },
                // In x/x the factor cancels.
                Node::Binary(Binary::Divide, a, b) if of(b).is_none() => graph.div(of(a)?, b),
                Node::If(c, a, b) => graph.choose(c, of(a)?, of(b)?),
                _ => return None,
            })
        })[0]
    }

    /// An expression with the same zeros, given that none of `nonzero` is zero. Where they are
    /// positive, it has the same sign too.
    pub fn deflated(&mut self, mut root: Id, nonzero: &[Id]) -> Id {
        for &factor in nonzero {
            for _ in 0..LARGEST_MULTIPLICITY {
                match self.quotient(root, factor) {
                    Some(rest) if root != ZERO => root = rest,
                    _ => break,
                }
            }
        }
        // An exponential that underflows would look like a zero.
        self.fold(&[root], |graph, id, kept| match graph.node(id) {
            Node::Unary(Unary::Exp, _) => ONE,
            Node::Unary(Unary::Negate, a) => graph.neg(kept[&a]),
            Node::Unary(Unary::Power(k), a) if k > 0 && k % 2 == 1 => kept[&a],
            Node::Binary(Binary::Multiply, a, b) => graph.mul(kept[&a], kept[&b]),
            Node::Binary(Binary::Divide, a, b) => graph.div(kept[&a], b),
            _ => id,
        })[0]
    }

    /// The size of each root's terms before they cancel, which sets its rounding error.
    pub fn term_magnitudes(&mut self, roots: &[Id]) -> Vec<Id> {
        self.fold(roots, |graph, id, size| match graph.node(id) {
            Node::Unary(Unary::Negate, a) => size[&a],
            Node::Binary(Binary::Add | Binary::Subtract, a, b) => graph.add(size[&a], size[&b]),
            Node::Binary(Binary::Multiply, a, b) => graph.mul(size[&a], size[&b]),
            Node::Binary(Binary::Divide, a, b) => {
                let below = graph.unary(Unary::Abs, b);
                graph.div(size[&a], below)
            }
            Node::If(c, a, b) => graph.choose(c, size[&a], size[&b]),
            _ => graph.unary(Unary::Abs, id),
        })
    }

    /// `log |root|`, arranged so that an exponential factor cannot underflow.
    pub fn log_abs(&mut self, root: Id) -> Id {
        self.fold(&[root], |graph, id, log| match graph.node(id) {
            Node::Unary(Unary::Exp, a) => a,
            Node::Unary(Unary::Negate, a) => log[&a],
            Node::Unary(Unary::Power(k), a) => {
                let k = graph.constant(k.into());
                graph.mul(k, log[&a])
            }
            Node::Binary(Binary::Power, a, b) => graph.mul(b, log[&a]),
            Node::Binary(Binary::Multiply, a, b) => graph.add(log[&a], log[&b]),
            Node::Binary(Binary::Divide, a, b) => graph.sub(log[&a], log[&b]),
            Node::If(c, a, b) => graph.choose(c, log[&a], log[&b]),
            _ => {
                let size = graph.unary(Unary::Abs, id);
                graph.unary(Unary::Log, size)
            }
        })[0]
    }
}
