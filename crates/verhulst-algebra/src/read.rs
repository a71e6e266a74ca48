//! Turns an expression of the model's graph into an exact formula.

use crate::{
    polynomial::{Rational, number},
    ratio::Ratio,
    symbols::{Algebra, SymbolKind},
};
use rustc_hash::FxHashMap;
use verhulst_model::{
    function::{Binary, Unary},
    graph::{Graph, Id, Node},
};

/// A number that is no fraction with a denominator up to this is read as the decimal that it shows.
const MAX_DENOMINATOR: i32 = 1000;
/// Below this size, a number times such a denominator is still a whole number that a float can
/// hold.
const MAX_FRACTION: f64 = 1e12;

/// The simplest fraction that rounds to the number, so that 0.1 is 1/10 and 1/3 stays 1/3.
fn fraction(value: f64) -> Option<Rational> {
    let below = (1..=MAX_DENOMINATOR)
        .map(f64::from)
        .find(|below| (value * below).round() / below == value && value.abs() < MAX_FRACTION);
    if let Some(below) = below {
        return Some(number((value * below).round() as i64) / number(below as i64));
    }
    let text = format!("{value:e}");
    let (digits, power) = text.split_once('e')?;
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
    Some(
        number(digits.replace('.', "").parse().ok()?)
            * number(10).pow(power.parse::<i32>().ok()? - decimals),
    )
}

impl Algebra {
    /// `None` for a switch or a function that has no rules here.
    pub fn read(
        &mut self,
        graph: &Graph,
        root: Id,
        leaf: &dyn Fn(Node) -> Option<Ratio>,
    ) -> Option<Ratio> {
        let mut done: FxHashMap<Id, Ratio> = FxHashMap::default();
        for id in graph.reach_until(&[root], |id| matches!(graph.node(id), Node::Past(..))) {
            let one = Ratio::from(1);
            let value = match (graph.node(id), graph.value(id)) {
                (_, Some(std::f64::consts::PI)) => self.name("pi", true),
                (_, Some(value)) => fraction(value)?.into(),
                (Node::Unary(f, a), _) => match (f, &done[&a]) {
                    (Unary::Negate, a) => -a,
                    (Unary::Power(k), a) => self.power(a, &i64::from(k).into())?,
                    (Unary::Exp, a) => self.exp(a)?,
                    (Unary::Expm1, a) => &self.exp(a)? - &one,
                    (Unary::Log, a) => self.log(a)?,
                    (Unary::Log1p, a) => self.log(&(a + &one))?,
                    (Unary::Sqrt, a) => self.root(a, false)?,
                    _ => return None,
                },
                (Node::Binary(f, a, b), _) => match (f, &done[&a], &done[&b]) {
                    (Binary::Add, a, b) => a + b,
                    (Binary::Subtract, a, b) => a - b,
                    (Binary::Multiply, a, b) => {
                        self.learn_factors([a, b]);
                        a * b
                    }
                    (Binary::Divide, a, b) => self.divide(a, b)?,
                    (Binary::Power, a, b) => self.power(a, b)?,
                    _ => return None,
                },
                (Node::Input(index, a), _) => {
                    let (_, name) = self.functions.iter().find(|(other, _)| *other == index)?;
                    self.atom(SymbolKind::General(name.clone(), done[&a].clone()))
                }
                (node, _) => leaf(node)?,
            };
            done.insert(id, value);
        }
        self.rationalised(&done.remove(&root)?)
    }
}
