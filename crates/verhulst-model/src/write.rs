//! Writes an expression of the graph back in the model language.

use crate::{
    function::{Binary, NAMED, Unary},
    graph::{Graph, Id, Node},
    subformula::{
        Precedence::{Atom, Comparison, Power, Product, Sum},
        Subformula,
    },
};
use rustc_hash::FxHashMap;

/// Shared subexpressions are written out each time, which can make a text of any length.
const LONGEST: usize = 4000;

/// The nodes that are written so far.
type Operands = FxHashMap<Id, Subformula>;

/// The denominator of a number such as 2/3, whose decimals never end.
fn denominator(value: f64) -> Option<f64> {
    let endless = value.to_string().len() > 12 && value.abs() < 1e3;
    (3..100).map(f64::from).find(|below| endless && (value * below).round() / below == value)
}

fn number(value: f64) -> Subformula {
    if value == std::f64::consts::PI {
        return Subformula::atom("pi".into());
    }
    let (text, unsigned) = match denominator(value) {
        Some(below) => (format!("{}/{below}", (value * below).round()), Product),
        None => (format!("{value:?}").trim_end_matches(".0").into(), Atom),
    };
    Subformula::new(text, if value < 0.0 { Sum } else { unsigned })
}

impl Graph {
    /// `leaf` names the parameters, the variables and time.
    pub fn written(&self, root: Id, leaf: &dyn Fn(Node) -> Option<String>) -> Option<String> {
        let mut done = Operands::default();
        for id in self.reach(&[root]) {
            let printed = match self.node(id) {
                Node::Constant(bits) => number(f64::from_bits(bits)),
                past @ Node::Past(_, lag) => {
                    Subformula::atom(format!("{}(t - {})", leaf(past)?, done[&lag].within(Product)))
                }
                Node::If(c, a, b) => {
                    let [test, yes, no] = [c, a, b].map(|id| &done[&id].text);
                    Subformula::atom(format!("if({test}, {yes}, {no})"))
                }
                Node::Unary(f, a) => self.written_unary(f, a, &done)?,
                Node::Binary(f, a, b) => self.written_binary(id, f, [a, b], &done),
                node => Subformula::atom(leaf(node)?),
            };
            if printed.text.len() > LONGEST {
                return None;
            }
            done.insert(id, printed);
        }
        done.remove(&root).map(|printed| printed.text)
    }

    fn written_unary(&self, f: Unary, a: Id, done: &Operands) -> Option<Subformula> {
        let operand = &done[&a];
        Some(match f {
            Unary::Negate => match self.node(a) {
                Node::Unary(Unary::Expm1, x) => {
                    Subformula::new(format!("1 - exp({})", done[&x].text), Sum)
                }
                _ => Subformula::new(format!("-{}", operand.within(Product)), Sum),
            },
            Unary::Power(k) if k < 0 => {
                Subformula::new(format!("{}^({k})", operand.within(Atom)), Power)
            }
            Unary::Power(k) => Subformula::new(format!("{}^{k}", operand.within(Atom)), Power),
            Unary::Expm1 => Subformula::new(format!("exp({}) - 1", operand.text), Sum),
            Unary::Log1p => Subformula::atom(format!("log(1 + {})", operand.within(Product))),
            _ => {
                let (name, _) = NAMED.iter().find(|(_, other)| *other == f)?;
                Subformula::atom(format!("{name}({})", operand.text))
            }
        })
    }

    fn written_binary(&self, id: Id, f: Binary, [a, b]: [Id; 2], done: &Operands) -> Subformula {
        let [left, right] = [&done[&a], &done[&b]];
        match f {
            Binary::Add => self.written_sum(a, b, done),
            Binary::Subtract => {
                Subformula::new(format!("{} - {}", left.within(Sum), right.within(Product)), Sum)
            }
            Binary::Multiply | Binary::Divide => self.written_product(id, done),
            Binary::Power => {
                Subformula::new(format!("{}^{}", left.within(Atom), right.within(Atom)), Power)
            }
            Binary::Min => Subformula::atom(format!("min({}, {})", left.text, right.text)),
            Binary::Max => Subformula::atom(format!("max({}, {})", left.text, right.text)),
            Binary::Less => {
                Subformula::new(format!("{} < {}", left.within(Sum), right.within(Sum)), Comparison)
            }
        }
    }

    /// As `1 + c x`, and gains before losses.
    fn written_sum(&self, a: Id, b: Id, done: &Operands) -> Subformula {
        let is_a_loss = |id: Id| done[&id].text.starts_with('-');
        let varies = |id: Id| self.mentions(&[id], Node::is_state);
        let swap = !is_a_loss(b)
            && (is_a_loss(a) || (varies(a) && !varies(b) && !done[&b].text.contains('*')));
        let [first, second] = if swap { [b, a] } else { [a, b] }.map(|id| done[&id].within(Sum));
        Subformula::new(format!("{first} + {second}").replace("+ -", "- "), Sum)
    }

    /// Numbers, parameters, variables and then the rest, over one denominator.
    fn written_product(&self, root: Id, done: &Operands) -> Subformula {
        let (mut sides, negative) = self.numerator_and_denominator(root);
        let rank = |&id: &Id| match self.node(id) {
            Node::Constant(_) => (0, 0),
            _ if !self.mentions(&[id], Node::is_state) => (1, 0),
            Node::Variable(i) | Node::Past(i, _) => (2, i),
            _ => (3, 0),
        };
        sides.iter_mut().for_each(|side| side.sort_by_key(rank));
        let join = |side: &[Id]| {
            let factors = side.iter().map(|id| done[id].within(Power));
            factors.reduce(|all, one| format!("{all}*{one}")).unwrap_or("1".into())
        };
        let [above, below] = sides;
        let text = match below.len() {
            0 => join(&above),
            1 => format!("{}/{}", join(&above), join(&below)),
            _ => format!("{}/({})", join(&above), join(&below)),
        };
        if negative {
            Subformula::new(format!("-{text}"), Sum)
        } else {
            Subformula::new(text, Product)
        }
    }

    /// The factors above and below the bar, less their signs, and whether the whole is negated.
    fn numerator_and_denominator(&self, root: Id) -> ([Vec<Id>; 2], bool) {
        let mut pending = vec![(root, 0)];
        let mut sides = [Vec::new(), Vec::new()];
        let mut negative = false;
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
        (sides, negative)
    }
}
