//! Every solution of a system of equations in a region, with a proof that there are no others.
//!
//! The region is cut into faces, on each of which some variables are exactly zero and the rest
//! are not. That makes boundary solutions exact, and lets each equation shed its factors.

mod face;
mod search;

use crate::tolerance::{TINY, VANISHING};
use face::Face;
use verhulst_base::{control::Control, error::Result};
use verhulst_eval::{Interval, Tape};
use verhulst_model::graph::{Graph, Id, Node, ZERO};

/// Sizes for the absent species: zero, and a small one and its square, which show a limit.
const APPROACH: [f64; 3] = [0.0, 1e-60, 1e-120];

#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub point: Vec<f64>,
    pub enclosure: Vec<Interval>,
    /// Whether the enclosure is proved to hold a solution.
    pub proved: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Roots {
    pub found: Vec<Root>,
    /// A point on each line or surface of solutions.
    pub continua: Vec<Vec<f64>>,
    /// Places that rounding or a switch keeps from being settled.
    pub unresolved: Vec<Vec<f64>>,
    /// Whether the work ran out first.
    pub exhausted: bool,
}

impl Roots {
    pub fn is_complete(&self) -> bool {
        self.continua.is_empty() && self.unresolved.is_empty() && !self.exhausted
    }

    /// Faces overlap at their edges, within rounding. The solution with more zeros is exact.
    fn add(&mut self, root: Root) {
        let zeros = |root: &Root| root.enclosure.iter().filter(|x| x.magnitude() == 0.0).count();
        match self.found.iter_mut().find(|other| overlap(&other.enclosure, &root.enclosure)) {
            Some(other) => {
                let proved = other.proved || root.proved;
                if (zeros(&root), root.proved) > (zeros(other), other.proved) {
                    *other = root;
                }
                other.proved = proved;
            }
            None => self.found.push(root),
        }
    }
}

pub(crate) fn overlap(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(a, b)| !a.meet(*b).is_empty())
}

/// Equations in the variables 0, 1, …, one for each side of the region.
pub(crate) struct RootProblem<'a> {
    pub graph: &'a Graph,
    pub equations: &'a [Id],
    /// Expressions that must lie within these intervals.
    pub conditions: &'a [(Id, Interval)],
    pub region: &'a [Interval],
    /// The search gives up once it has more solutions than this.
    pub most: usize,
    /// A test of the caller's own that is sharper than the equations' intervals. It must pass
    /// every box that holds a solution.
    pub sieve: &'a dyn Fn(&[Interval]) -> bool,
}

/// What is left of the work allowed, in interval operations.
struct Budget<'a> {
    left: i64,
    most: usize,
    control: &'a Control,
}

impl Budget<'_> {
    fn spend(&mut self, work: usize, roots: &Roots) -> Result<bool> {
        self.left -= work as i64;
        self.control.check().map(|()| self.left > 0 && roots.found.len() <= self.most)
    }
}

impl RootProblem<'_> {
    pub fn solve(&self, work: usize, control: &Control) -> Result<Roots> {
        let mut roots = Roots::default();
        let mut budget = Budget { left: work as i64, most: self.most, control };
        let size = self.region.len();
        let cost = 10 * self.graph.reach(self.equations).len() * (size + 2);
        // Each entry says, for the first few variables, which are zero.
        let mut pending: Vec<Vec<bool>> = vec![Vec::new()];
        while let Some(zero) = pending.pop() {
            if !budget.spend(cost, &roots)? {
                roots.exhausted = true;
                break;
            }
            let Some(side) = self.region.get(zero.len()) else {
                if let Some(mut face) = self.face(&zero) {
                    // One hard face must leave some work for the others.
                    let kept = if pending.is_empty() { 0 } else { budget.left / 3 };
                    budget.left -= kept;
                    search::search(&mut face, self.sieve, &mut roots, &mut budget)?;
                    budget.left = budget.left.max(0) + kept;
                }
                continue;
            };
            if size - zero.len() > 2 && self.face(&zero).is_none() {
                continue;
            }
            let choices =
                [true, false].into_iter().filter(|&is_zero| !is_zero || side.contains(0.0));
            pending.extend(choices.map(|is_zero| [&zero[..], &[is_zero]].concat()));
        }
        self.check_limits(&mut roots);
        roots
            .found
            .sort_by(|a, b| a.point.partial_cmp(&b.point).unwrap_or(std::cmp::Ordering::Equal));
        Ok(roots)
    }

    /// `None` if the face plainly holds no solution.
    fn face(&self, zero: &[bool]) -> Option<Face> {
        let mut graph = self.graph.clone();
        let variables = graph.variables(self.region.len());
        let is_zero = |i: usize| zero.get(i) == Some(&true);
        let state: Vec<Id> =
            (0..variables.len()).map(|i| if is_zero(i) { ZERO } else { variables[i] }).collect();
        let present: Vec<Id> =
            (0..zero.len()).filter(|&i| !zero[i]).map(|i| variables[i]).collect();
        let mut equations = Vec::new();
        for (&whole, here) in self.equations.iter().zip(graph.substitute(self.equations, &state)) {
            // In n log(K/n), the factor n wins. `check_limits` makes sure of that.
            let singular = graph.mentions(
                &[here],
                |node| matches!(node, Node::Constant(c) if !f64::from_bits(c).is_finite()),
            );
            let vanishes = singular
                && (0..zero.len())
                    .any(|i| zero[i] && graph.quotient(whole, variables[i]).is_some());
            if here != ZERO && !vanishes {
                equations.push(graph.deflated(here, &present));
            }
        }
        let (conditions, bounds): (Vec<Id>, Vec<Interval>) =
            self.conditions.iter().copied().unzip();
        let conditions = graph.substitute(&conditions, &state).into_iter().zip(bounds);
        let conditions =
            conditions.filter(|(id, _)| graph.value(*id).is_none_or(f64::is_finite)).collect();
        let unknowns: Vec<usize> = (0..variables.len()).filter(|&i| !is_zero(i)).collect();
        let side = |&i: &usize| match self.region[i] {
            Interval { low: 0.0, high, .. } if i < zero.len() => {
                Interval::new(TINY.min(high), high)
            }
            Interval { low, high: 0.0, .. } if i < zero.len() => {
                Interval::new(low, (-TINY).max(low))
            }
            side => side,
        };
        let region = unknowns.iter().map(side).collect();
        Face::new(graph, equations, conditions, unknowns, variables.len(), region)
    }

    /// Where an equation is 0 × ∞ or 0/0, the point counts only if the equation tends to zero there.
    fn check_limits(&self, roots: &mut Roots) {
        let mut graph = self.graph.clone();
        let variables = graph.variables(self.region.len());
        let mut equations = Tape::new(&graph, &variables, self.equations).machine();
        roots.found.retain_mut(|root| {
            let [at, near, nearer] = APPROACH.map(|nudge| {
                let point: Vec<f64> =
                    root.point.iter().map(|&x| if x == 0.0 { nudge } else { x }).collect();
                equations.run(&point).outputs().collect::<Vec<f64>>()
            });
            let undefined = || (0..at.len()).filter(|&i| !at[i].is_finite());
            root.proved &= undefined().next().is_none();
            undefined().all(|i| nearer[i].abs() <= VANISHING * near[i].abs())
        });
    }
}
