//! What the equations demand of the dimensions of their symbols.

use crate::derive::SymbolicModel;
use rustc_hash::FxHashMap;
use verhulst_algebra::ratio::Ratio;
use verhulst_model::{
    function::{Binary, Unary},
    graph::{Id, Node, ZERO},
};

/// The power of each parameter's, each variable's and time's dimension.
pub(super) type Dimension = Vec<Ratio>;

fn plus(a: &Dimension, times: &Ratio, b: &Dimension) -> Dimension {
    a.iter().zip(b).map(|(a, b)| if b.is_zero() { a.clone() } else { a + &(times * b) }).collect()
}

fn quotient(a: &Dimension, b: &Dimension) -> Dimension {
    plus(a, &(-1).into(), b)
}

fn raised(base: &Dimension, exponent: &Ratio) -> Dimension {
    plus(&vec![Ratio::default(); base.len()], exponent, base)
}

impl SymbolicModel {
    /// Time's place in a [`Dimension`], which is the last.
    pub(super) fn time_column(&self) -> usize {
        self.parameters.len() + self.variables.len()
    }

    fn base_dimension(&self, column: usize) -> Dimension {
        (0..=self.time_column()).map(|k| Ratio::from(i64::from(k == column))).collect()
    }

    /// Dimensions that must vanish.
    pub(super) fn constraints(&mut self) -> Option<Vec<Dimension>> {
        let rates = self.system.rates[..self.variables.len()].to_vec();
        let mut of = FxHashMap::default();
        let mut rows = Vec::new();
        for id in self.system.graph.reach(&rates) {
            let dimension = self.dimension(self.system.graph.node(id), &of, &mut rows)?;
            of.insert(id, dimension);
        }
        let time = self.base_dimension(self.time_column());
        for (i, rate) in rates.iter().enumerate().filter(|(_, rate)| **rate != ZERO) {
            let variable = self.base_dimension(self.parameters.len() + i);
            rows.push(plus(&quotient(&of[rate], &variable), &1.into(), &time));
        }
        rows.extend(self.system.discrete.then_some(time));
        Some(rows)
    }

    /// A node's dimension, from those `of` its operands. What it demands of them goes to `rows`.
    fn dimension(
        &mut self,
        node: Node,
        of: &FxHashMap<Id, Dimension>,
        rows: &mut Vec<Dimension>,
    ) -> Option<Dimension> {
        let first = self.parameters.len();
        let time = self.time_column();
        let none = || vec![Ratio::default(); time + 1];
        // Zero suits any dimension.
        let mut same = |a: Id, b: Id| {
            rows.extend((a != ZERO && b != ZERO).then(|| quotient(&of[&a], &of[&b])));
            of[if a == ZERO { &b } else { &a }].clone()
        };
        Some(match node {
            Node::Parameter(k) => self.base_dimension(k),
            Node::Variable(i) => self.base_dimension(first + self.system.owners[i]),
            Node::Time => self.base_dimension(time),
            Node::Past(i, lag) => {
                rows.push(quotient(&of[&lag], &self.base_dimension(time)));
                self.base_dimension(first + i)
            }
            Node::Binary(Binary::Add | Binary::Subtract | Binary::Min | Binary::Max, a, b)
            | Node::If(_, a, b) => same(a, b),
            Node::Binary(Binary::Less, a, b) => quotient(&same(a, b), &same(a, b)),
            Node::Binary(Binary::Multiply, a, b) => plus(&of[&a], &1.into(), &of[&b]),
            Node::Binary(Binary::Divide, a, b) => quotient(&of[&a], &of[&b]),
            Node::Binary(Binary::Power, a, b) => {
                let varies =
                    self.system.graph.mentions(&[b], |node| node.is_state() || node == Node::Time);
                let exponent = self.formula(b).filter(|_| !varies);
                rows.push(of[&b].clone());
                rows.extend(exponent.is_none().then(|| of[&a].clone()));
                let symbols = exponent.iter().flat_map(Ratio::symbols);
                rows.extend(symbols.filter(|&k| k < first).map(|k| self.base_dimension(k)));
                raised(&of[&a], &exponent.unwrap_or_default())
            }
            Node::Unary(Unary::Negate | Unary::Abs, a) => of[&a].clone(),
            Node::Unary(Unary::Power(k), a) => raised(&of[&a], &i64::from(k).into()),
            Node::Unary(Unary::Sqrt, a) => {
                raised(&of[&a], &self.algebra.divide(&1.into(), &2.into())?)
            }
            Node::Unary(_, a) => {
                rows.push(of[&a].clone());
                none()
            }
            _ => none(),
        })
    }
}
