//! One shared graph of expressions. Equal subexpressions are one node, and a node's operands
//! come before it, so every pass is a loop: a sum of 100,000 terms needs no recursion.

use crate::function::{Binary, Unary};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

pub const ZERO: Id = Id(0);
pub const ONE: Id = Id(1);
pub const TIME: Id = Id(2);

/// Whole powers up to this are multiplied out. Rounding grows with the exponent, so `powf` takes over.
const LARGEST_WHOLE_POWER: f64 = 64.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of an `f64`.
    Constant(u64),
    Time,
    Parameter(usize),
    Variable(usize),
    /// A variable's initial value.
    Start(usize),
    /// A function's argument, until a call replaces it.
    Argument(usize),
    /// A variable, so long ago.
    Past(usize, Id),
    /// A parameter that data may supply, at a time. Or a function with no definition, at its argument.
    Input(usize, Id),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    If(Id, Id, Id),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = Id> {
        let (ids, count) = match self {
            Self::Past(_, a) | Self::Input(_, a) | Self::Unary(_, a) => ([a; 3], 1),
            Self::Binary(_, a, b) => ([a, b, b], 2),
            Self::If(c, a, b) => ([c, a, b], 3),
            _ => ([ZERO; 3], 0),
        };
        ids.into_iter().take(count)
    }

    pub fn is_state(self) -> bool {
        matches!(self, Self::Variable(_) | Self::Past(..))
    }
}

#[derive(Clone, Debug)]
pub struct Graph {
    nodes: Vec<Node>,
    known: FxHashMap<Node, Id>,
}

impl Default for Graph {
    fn default() -> Self {
        Self::new()
    }
}

impl Graph {
    pub fn new() -> Self {
        let mut graph = Self { nodes: Vec::new(), known: FxHashMap::default() };
        graph.constant(0.0);
        graph.constant(1.0);
        graph.intern(Node::Time);
        graph
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, id: Id) -> Node {
        self.nodes[id.0 as usize]
    }

    pub fn value(&self, id: Id) -> Option<f64> {
        match self.node(id) {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    fn intern(&mut self, node: Node) -> Id {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Id(self.nodes.len() as u32 - 1)
        })
    }

    /// Adds a node, simplified.
    pub fn insert(&mut self, node: Node) -> Id {
        match node {
            Node::Unary(f, a) => self.unary(f, a),
            Node::Binary(f, a, b) => self.binary(f, a, b),
            Node::If(c, a, b) => self.choose(c, a, b),
            Node::Past(variable, ZERO) => self.variable(variable),
            leaf => self.intern(leaf),
        }
    }

    pub fn constant(&mut self, value: f64) -> Id {
        self.intern(Node::Constant((value + 0.0).to_bits()))
    }

    pub fn variable(&mut self, index: usize) -> Id {
        self.intern(Node::Variable(index))
    }

    pub fn variables(&mut self, count: usize) -> Vec<Id> {
        (0..count).map(|i| self.variable(i)).collect()
    }

    pub fn unary(&mut self, f: Unary, a: Id) -> Id {
        match (f, self.node(a)) {
            (_, Node::Constant(bits)) => self.constant(f.apply(f64::from_bits(bits))),
            (Unary::Negate, Node::Unary(Unary::Negate, inner)) => inner,
            (Unary::Log, Node::Binary(Binary::Add, ONE, x)) => self.unary(Unary::Log1p, x),
            (Unary::Power(0), _) => ONE,
            (Unary::Power(1), _) => a,
            _ => self.intern(Node::Unary(f, a)),
        }
    }

    pub fn binary(&mut self, f: Binary, a: Id, b: Id) -> Id {
        use Binary::*;
        let left = self.value(a);
        let right = self.value(b);
        // The share that parasitoids attack, 1 - exp(-a P), must not round to 0 when they are rare.
        if let (Subtract, ONE, power) | (Subtract, power, ONE) = (f, a, b)
            && let Node::Unary(Unary::Exp, x) = self.node(power)
        {
            let excess = self.unary(Unary::Expm1, x);
            return if a == ONE { self.neg(excess) } else { excess };
        }
        if let (Subtract, ONE) = (f, a)
            && let Some(share) = self.complement(b)
        {
            return share;
        }
        // A sum absorbs a minus exactly.
        let negated =
            |id| if let Node::Unary(Unary::Negate, x) = self.node(id) { Some(x) } else { None };
        match (f, negated(a), negated(b)) {
            (Add, _, Some(y)) => return self.sub(a, y),
            (Add, Some(x), _) => return self.sub(b, x),
            (Subtract, _, Some(y)) => return self.add(a, y),
            _ => {}
        }
        match (f, a, b) {
            _ if left.is_some() && right.is_some() => {
                self.constant(f.apply(left.unwrap_or(0.0), right.unwrap_or(0.0)))
            }
            (Add, ZERO, x) | (Add | Subtract, x, ZERO) => x,
            (Multiply, ONE, x) | (Multiply | Divide, x, ONE) => x,
            (Multiply | Divide, ZERO, _) | (Multiply, _, ZERO) => ZERO,
            (Subtract, ZERO, x) => self.neg(x),
            (Subtract | Less, ..) if a == b => ZERO,
            // A square has a tighter interval than a product.
            (Multiply, ..) if a == b => self.unary(Unary::Power(2), a),
            (Power, ..) => match right {
                Some(k) if k.fract() == 0.0 && k.abs() <= LARGEST_WHOLE_POWER => {
                    self.unary(Unary::Power(k as i32), a)
                }
                Some(0.5) => self.unary(Unary::Sqrt, a),
                _ => self.intern(Node::Binary(f, a, b)),
            },
            (Add | Multiply, ..) => self.intern(Node::Binary(f, a.min(b), a.max(b))),
            _ => self.intern(Node::Binary(f, a, b)),
        }
    }

    /// 1 - `escape` without cancellation, where `escape` is 1/(1 + x) or a negative power of 1 + x.
    fn complement(&mut self, escape: Id) -> Option<Id> {
        let (base, power) = match self.node(escape) {
            Node::Binary(Binary::Divide, ONE, base) => (base, -1.0),
            Node::Unary(Unary::Power(k), base) => (base, f64::from(k)),
            Node::Binary(Binary::Power, base, k) => (base, self.value(k)?),
            _ => return None,
        };
        let Node::Binary(Binary::Add, ONE, x) = self.node(base) else { return None };
        if power.fract() == 0.0 && (-LARGEST_WHOLE_POWER..0.0).contains(&power) {
            let sum = (1..-power as i32).fold(ONE, |sum, _| {
                let share = self.div(sum, base);
                self.add(ONE, share)
            });
            let total = self.mul(x, sum);
            return Some(self.div(total, base));
        }
        (power < 0.0).then(|| {
            let power = self.constant(power);
            let log = self.unary(Unary::Log1p, x);
            let exponent = self.mul(power, log);
            let excess = self.unary(Unary::Expm1, exponent);
            self.neg(excess)
        })
    }

    pub fn choose(&mut self, condition: Id, yes: Id, no: Id) -> Id {
        match self.value(condition) {
            Some(0.0) => no,
            Some(_) => yes,
            None if yes == no => yes,
            None => self.intern(Node::If(condition, yes, no)),
        }
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Add, a, b)
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Subtract, a, b)
    }

    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Multiply, a, b)
    }

    pub fn div(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Divide, a, b)
    }

    pub fn neg(&mut self, a: Id) -> Id {
        self.unary(Unary::Negate, a)
    }

    pub fn less(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Less, a, b)
    }

    /// Every node that the roots need, operands first. The walk does not enter a `boundary` node.
    pub fn reach_until(&self, roots: &[Id], boundary: impl Fn(Id) -> bool) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        let mut pending = roots.to_vec();
        let mut found = Vec::new();
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                found.push(id);
                if !boundary(id) {
                    pending.extend(self.node(id).operands());
                }
            }
        }
        found.sort_unstable();
        found
    }

    pub fn reach(&self, roots: &[Id]) -> Vec<Id> {
        self.reach_until(roots, |_| false)
    }

    pub fn mentions(&self, roots: &[Id], test: impl Fn(Node) -> bool) -> bool {
        self.reach(roots).into_iter().any(|id| test(self.node(id)))
    }

    /// Every node under the roots that mentions a node passing `test`, in one pass.
    pub fn dependents(&self, roots: &[Id], test: impl Fn(Node) -> bool) -> FxHashSet<Id> {
        let mut found = FxHashSet::default();
        for id in self.reach(roots) {
            if test(self.node(id)) || self.node(id).operands().any(|a| found.contains(&a)) {
                found.insert(id);
            }
        }
        found
    }

    /// Computes something for every node from what was computed for its operands.
    pub fn fold<T: Copy>(
        &mut self,
        roots: &[Id],
        mut rule: impl FnMut(&mut Self, Id, &FxHashMap<Id, T>) -> T,
    ) -> Vec<T> {
        let mut done = FxHashMap::default();
        for id in self.reach(roots) {
            let result = rule(self, id, &done);
            done.insert(id, result);
        }
        roots.iter().map(|root| done[root]).collect()
    }

    /// Rebuilds the roots. `replace` sees each node with its operands already rebuilt.
    pub fn rewrite(
        &mut self,
        roots: &[Id],
        mut replace: impl FnMut(&mut Self, Node) -> Option<Id>,
    ) -> Vec<Id> {
        self.fold(roots, |graph, id, new| {
            let node = match graph.node(id) {
                Node::Past(variable, lag) => Node::Past(variable, new[&lag]),
                Node::Input(index, time) => Node::Input(index, new[&time]),
                Node::Unary(f, a) => Node::Unary(f, new[&a]),
                Node::Binary(f, a, b) => Node::Binary(f, new[&a], new[&b]),
                Node::If(c, a, b) => Node::If(new[&c], new[&a], new[&b]),
                leaf => leaf,
            };
            replace(graph, node).unwrap_or_else(|| graph.insert(node))
        })
    }

    /// The roots with each variable replaced by the expression in its place.
    pub fn substitute(&mut self, roots: &[Id], state: &[Id]) -> Vec<Id> {
        self.rewrite(roots, |_, node| match node {
            Node::Variable(i) => Some(state[i]),
            _ => None,
        })
    }

    pub fn at_time(&mut self, root: Id, time: Id) -> Id {
        self.rewrite(&[root], |_, node| (node == Node::Time).then_some(time))[0]
    }

    /// The value that `root` had `lag` ago.
    pub fn earlier(&mut self, root: Id, lag: Id) -> Id {
        self.rewrite(&[root], |graph, node| match node {
            Node::Time => Some(graph.sub(TIME, lag)),
            Node::Variable(i) => Some(graph.insert(Node::Past(i, lag))),
            Node::Past(i, before) => {
                let total = graph.add(before, lag);
                Some(graph.insert(Node::Past(i, total)))
            }
            _ => None,
        })[0]
    }
}
