//! Writes an expression of the graph back in the model language.

use super::{
    function::{Binary, NAMED, Unary},
    graph::{Graph, Id, Node},
};
use rustc_hash::FxHashMap;

/// Shared subexpressions are written out each time, which can make a text of any length.
const LONGEST: usize = 4000;

impl Graph {
    /// `leaf` names the parameters, the variables and time.
    pub fn written(&self, root: Id, leaf: &dyn Fn(Node) -> Option<String>) -> Option<String> {
        // Each text, with how tightly it binds: comparison, sum, product, power, atom.
        let mut done: FxHashMap<Id, (String, u8)> = FxHashMap::default();
        for id in self.reach(&[root]) {
            let part = |id: Id, binding: u8| {
                if done[&id].1 < binding {
                    format!("({})", done[&id].0)
                } else {
                    done[&id].0.clone()
                }
            };
            let text = match (self.node(id), self.value(id)) {
                (_, Some(std::f64::consts::PI)) => ("pi".into(), 4),
                (_, Some(value)) => (
                    format!("{value:?}").trim_end_matches(".0").into(),
                    if value < 0.0 { 1 } else { 4 },
                ),
                (Node::Past(_, lag), _) => {
                    (format!("{}(t - {})", leaf(self.node(id))?, part(lag, 2)), 4)
                }
                (Node::If(c, a, b), _) => {
                    (format!("if({}, {}, {})", part(c, 0), part(a, 0), part(b, 0)), 4)
                }
                (Node::Unary(f, a), _) => match f {
                    Unary::Negate => match self.node(a) {
                        Node::Unary(Unary::Expm1, x) => (format!("1 - exp({})", part(x, 0)), 1),
                        _ => (format!("-{}", part(a, 2)), 1),
                    },
                    Unary::Power(k) => (
                        if k < 0 {
                            format!("{}^({k})", part(a, 4))
                        } else {
                            format!("{}^{k}", part(a, 4))
                        },
                        3,
                    ),
                    Unary::Expm1 => (format!("exp({}) - 1", part(a, 0)), 1),
                    Unary::Log1p => (format!("log(1 + {})", part(a, 2)), 4),
                    _ => (
                        format!(
                            "{}({})",
                            NAMED.iter().find(|(_, other)| *other == f)?.0,
                            part(a, 0)
                        ),
                        4,
                    ),
                },
                (Node::Binary(f, a, b), _) => match f {
                    Binary::Add => {
                        (format!("{} + {}", part(a, 1), part(b, 1)).replace("+ -", "- "), 1)
                    }
                    Binary::Subtract => (format!("{} - {}", part(a, 1), part(b, 2)), 1),
                    Binary::Multiply if self.value(a) == Some(-1.0) => {
                        (format!("-{}", part(b, 2)), 1)
                    }
                    Binary::Multiply if self.value(b) == Some(-1.0) => {
                        (format!("-{}", part(a, 2)), 1)
                    }
                    Binary::Multiply => {
                        // Numbers and parameters first, and a leading minus needs no brackets.
                        let (a, b) = if self.mentions(&[a], Node::is_state)
                            && !self.mentions(&[b], Node::is_state)
                        {
                            (b, a)
                        } else {
                            (a, b)
                        };
                        let negated = matches!(self.node(a), Node::Unary(Unary::Negate, _))
                            && done[&a].0.starts_with('-');
                        (
                            format!("{}*{}", part(a, 2 - u8::from(negated)), part(b, 2)),
                            2 - u8::from(negated),
                        )
                    }
                    Binary::Divide => (format!("{}/{}", part(a, 2), part(b, 3)), 2),
                    Binary::Power => (format!("{}^{}", part(a, 4), part(b, 4)), 3),
                    Binary::Min | Binary::Max => (
                        format!(
                            "{}({}, {})",
                            if f == Binary::Min { "min" } else { "max" },
                            part(a, 0),
                            part(b, 0)
                        ),
                        4,
                    ),
                    Binary::Less => (format!("{} < {}", part(a, 1), part(b, 1)), 0),
                },
                (node, _) => (leaf(node)?, 4),
            };
            done.insert(id, Some(text).filter(|(text, _)| text.len() <= LONGEST)?);
        }
        done.remove(&root).map(|(text, _)| text)
    }
}
