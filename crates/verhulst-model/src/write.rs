//! Writes an expression of the graph back in the model language.

use crate::{
    function::{Binary, NAMED, Unary},
    graph::{Graph, Id, Node},
};
use rustc_hash::FxHashMap;

/// Shared subexpressions are written out each time, which can make a text of any length.
const LONGEST: usize = 4000;

/// The denominator of a number such as 2/3, whose decimals never end.
fn thirds(value: f64) -> Option<f64> {
    let endless = value.to_string().len() > 12 && value.abs() < 1e3;
    (3..100).map(f64::from).find(|below| endless && (value * below).round() / below == value)
}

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
                (_, Some(value)) if let Some(below) = thirds(value) => {
                    (format!("{}/{below}", (value * below).round()), 2 - u8::from(value < 0.0))
                }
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
                        // 1 + c x, and gains before losses.
                        let swap = !done[&b].0.starts_with('-')
                            && (done[&a].0.starts_with('-')
                                || (self.mentions(&[a], Node::is_state)
                                    && !self.mentions(&[b], Node::is_state)
                                    && !done[&b].0.contains('*')));
                        let (a, b) = if swap { (b, a) } else { (a, b) };
                        (format!("{} + {}", part(a, 1), part(b, 1)).replace("+ -", "- "), 1)
                    }
                    Binary::Subtract => (format!("{} - {}", part(a, 1), part(b, 2)), 1),
                    Binary::Multiply | Binary::Divide => self.product(id, &part),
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

    /// Numbers, parameters, variables and then the rest, over one denominator.
    fn product(&self, root: Id, part: &dyn Fn(Id, u8) -> String) -> (String, u8) {
        let (mut pending, mut sides, mut negative) =
            (vec![(root, 0)], [Vec::new(), Vec::new()], false);
        while let Some((id, side)) = pending.pop() {
            match self.node(id) {
                Node::Binary(Binary::Multiply, a, b) => pending.extend([(b, side), (a, side)]),
                Node::Binary(Binary::Divide, a, b) => pending.extend([(b, 1 - side), (a, side)]),
                Node::Unary(Unary::Negate, a)
                    if !matches!(self.node(a), Node::Unary(Unary::Expm1, _)) =>
                {
                    negative ^= true;
                    pending.push((a, side));
                }
                _ if self.value(id).is_some_and(|value| value.abs() == 1.0) => {
                    negative ^= self.value(id) == Some(-1.0)
                }
                _ => sides[side].push(id),
            }
        }
        let rank = |&id: &Id| match self.node(id) {
            Node::Constant(_) => (0, 0),
            _ if !self.mentions(&[id], Node::is_state) => (1, 0),
            Node::Variable(i) | Node::Past(i, _) => (2, i),
            _ => (3, 0),
        };
        sides.iter_mut().for_each(|side| side.sort_by_key(rank));
        let join = |side: &[Id]| {
            side.iter()
                .map(|&id| part(id, 3))
                .reduce(|all, one| format!("{all}*{one}"))
                .unwrap_or("1".into())
        };
        let below = match sides[1].len() {
            0 => String::new(),
            1 => format!("/{}", join(&sides[1])),
            _ => format!("/({})", join(&sides[1])),
        };
        (
            format!("{}{}{below}", if negative { "-" } else { "" }, join(&sides[0])),
            2 - u8::from(negative),
        )
    }
}
