//! The geometry that figures draw: the equations at any state, and their nullclines.

use crate::{
    Model, derive,
    equilibria::{self, Equilibrium, Judge},
    typed_formula,
};
use rustc_hash::FxHashMap;
use verhulst_base::{
    control::Control,
    error::{Error, Result},
};
use verhulst_eval::{Machine, Tape};
use verhulst_model::{
    formula,
    function::{Binary, Unary},
    graph::{Id, Node, ZERO},
    system::System,
};
use verhulst_solve::segment::bisect;
use verhulst_wording::message;

type Path = Vec<[f64; 2]>;

/// A model's equations at states that have long been constant, at time 0.
pub struct Portrait {
    system: System,
    change: Vec<Id>,
    /// The formula that it was made with, or else the quantity named `yield`.
    quantity: Option<Id>,
    /// The changes, the first variable's change per individual, then `quantity` if there is one.
    values: Machine<f64>,
}

impl Portrait {
    /// Binds the model's current values.
    pub fn new(model: &Model) -> Result<Self> {
        let system = System::with_free(model, &[], true).or_else(|_| System::new(model))?;
        Ok(Self::with_quantity(system, "yield"))
    }

    /// The same, with a formula for its [quantity](Self::quantity). The text may use the model's
    /// variables, parameters, named quantities and functions.
    pub fn with_formula(model: &Model, text: &str) -> Result<Self> {
        let portrait = typed_formula::appended(model, text, |longer, name| {
            Ok(Self::with_quantity(System::with_free(longer, &[], true)?, name))
        })?;
        if portrait.quantity.is_none() {
            return Err(Error::input(
                message!("analyze-formula-without-state", formula = text),
                message!("analyze-formula-without-state-help"),
            ));
        }
        Ok(portrait)
    }

    fn with_quantity(mut system: System, name: &str) -> Self {
        let named = system.quantities.iter().find(|(other, _)| other == name).map(|(_, id)| *id);
        let quantity = named.map(|id| system.at_rest(&[id])[0]);
        let change = system.imbalance();
        let graph = &mut system.graph;
        let variables = graph.variables(change.len());
        let per_capita = graph
            .quotient(change[0], variables[0])
            .unwrap_or_else(|| graph.div(change[0], variables[0]));
        let outputs: Vec<Id> = change.iter().copied().chain([per_capita]).chain(named).collect();
        let outputs = system.at_rest(&outputs);
        let outputs: Vec<Id> = outputs.iter().map(|&id| system.graph.at_time(id, ZERO)).collect();
        let values = Tape::new(&system.graph, &variables, &outputs).machine();
        Self { change: outputs[..change.len()].to_vec(), quantity, values, system }
    }

    /// Each variable's rate of change, or for a map its change in one step.
    pub fn change(&mut self, state: &[f64]) -> Vec<f64> {
        self.values.run(state).outputs().take(self.change.len()).collect()
    }

    /// The change per individual, in a model of one variable.
    pub fn per_capita(&mut self, density: f64) -> f64 {
        *self.values.run(&[density]).output(1)
    }

    /// The value of the formula that it was made with, or else of the quantity named `yield`.
    pub fn quantity(&mut self, state: &[f64]) -> Option<f64> {
        self.values.run(state).outputs().nth(self.change.len() + 1)
    }

    /// The places of the variables that the quantity depends on.
    pub fn quantity_variables(&self) -> Vec<usize> {
        (0..self.change.len()).filter(|&i| self.quantity_mentions(Node::Variable(i))).collect()
    }

    /// Whether the quantity changes with time.
    pub fn quantity_is_forced(&self) -> bool {
        self.quantity_mentions(Node::Time)
    }

    fn quantity_mentions(&self, wanted: Node) -> bool {
        self.system.graph.mentions(self.quantity.as_slice(), |node| node == wanted)
    }

    /// The formulas that `analyze` gives as conserved, without the rest of its work.
    pub fn conserved(model: &Model) -> Vec<String> {
        derive::annotate(model, &mut [], false)
    }

    /// The initial values.
    pub fn start(&self) -> Vec<f64> {
        self.system.starts[..self.change.len()]
            .iter()
            .map(|&id| self.system.graph.value(id).unwrap_or(f64::NAN))
            .collect()
    }

    /// How far back the equations look: 0 if they do not.
    pub fn delay(&self) -> f64 {
        let lags = self.system.delays.iter().filter_map(|delay| self.system.graph.value(delay.lag));
        let steps = (0..self.change.len())
            .map(|i| self.system.owners.iter().filter(|&&owner| owner == i).count() as f64 - 1.0);
        lags.chain(steps).fold(0.0, f64::max)
    }

    /// Whether the equations change with time.
    pub fn is_forced(&self) -> bool {
        self.system.is_forced()
    }

    /// Whether a variable may be negative.
    pub fn is_signed(&self, variable: usize) -> bool {
        self.system.signed[variable]
    }

    /// The equilibria alone, without the long run that `analyze` adds.
    pub fn equilibria(&self, model: &Model, control: &Control) -> Result<Vec<Equilibrium>> {
        if self.is_forced() {
            return Ok(Vec::new());
        }
        let roots = equilibria::search(
            &self.system,
            &equilibria::region(model, &self.system),
            equilibria::WORK,
            control,
        )?;
        Ok(Judge::new(&self.system).equilibria(&roots, &mut Vec::new()))
    }

    /// Where one of two variables does not change, within a grid. Each factor of its rate is
    /// traced on its own, so that branches on the axes, and branches that cross, come out whole.
    pub fn nullclines(&self, variable: usize, grid: [&[f64]; 2]) -> Vec<Path> {
        let mut graph = self.system.graph.clone();
        let (variables, mut rest, mut paths) =
            (graph.variables(2), self.change[variable], Vec::new());
        for axis in 0..2 {
            let [along, across] =
                [grid[1 - axis], grid[axis]].map(|ticks| (ticks[0], ticks[ticks.len() - 1]));
            if graph.quotient(rest, variables[axis]).is_some() && across.0 <= 0.0 && 0.0 <= across.1
            {
                paths.push(
                    [along.0, along.1]
                        .map(|x| if axis == 0 { [0.0, x] } else { [x, 0.0] })
                        .to_vec(),
                );
            }
        }
        rest = graph.essence(rest, &variables);
        let mut pending = vec![rest];
        while let Some(factor) = pending.pop() {
            match graph.node(factor) {
                Node::Binary(Binary::Multiply, a, b) => pending.extend([a, b]),
                Node::Binary(Binary::Divide, a, _)
                | Node::Unary(Unary::Negate | Unary::Power(1..), a) => pending.push(a),
                Node::Constant(_) => {}
                _ => paths.extend(contours(
                    &mut Tape::new(&graph, &variables, &[factor]).machine(),
                    grid,
                )),
            }
        }
        paths
    }

    /// The curves on which a formula of two variables has the value that it has at one of `through`.
    pub fn level_sets(
        model: &Model,
        text: &str,
        through: &[[f64; 2]],
        grid: [&[f64]; 2],
    ) -> Vec<Path> {
        let Some((mut graph, variables, root)) = formula::bind(model, text) else {
            return Vec::new();
        };
        let quantity = Tape::new(&graph, &variables, &[root]);
        let level_set = |point: &[f64; 2]| {
            let level = graph.constant(quantity.evaluate(point)[0]);
            let excess = graph.sub(root, level);
            contours(&mut Tape::new(&graph, &variables, &[excess]).machine(), grid)
        };
        through.iter().flat_map(level_set).collect()
    }
}

/// An edge of the grid: its lower corner, and the axis that it runs along.
type Edge = (usize, usize, usize);

/// Marching squares, with each crossing solved exactly. A sign change at a pole or a jump is dropped.
fn contours(function: &mut Machine<f64>, [xs, ys]: [&[f64]; 2]) -> Vec<Path> {
    let mut at = |point: [f64; 2]| *function.run(&point).output(0);
    let values: Vec<Vec<f64>> =
        xs.iter().map(|&x| ys.iter().map(|&y| at([x, y])).collect()).collect();
    let mut crossings: FxHashMap<Edge, [f64; 2]> = FxHashMap::default();
    let corners = || (0..xs.len()).flat_map(|i| (0..ys.len()).map(move |j| (i, j)));
    for (i, j, axis) in corners().flat_map(|(i, j)| [(i, j, 0), (i, j, 1)]) {
        let (k, l) = (i + 1 - axis, j + axis);
        let (Some(&to), from) = (values.get(k).and_then(|column| column.get(l)), values[i][j])
        else {
            continue;
        };
        if (from > 0.0) != (to > 0.0) && !(from + to).is_nan() {
            let place =
                |share: f64| [xs[i] + share * (xs[k] - xs[i]), ys[j] + share * (ys[l] - ys[j])];
            let share = bisect(0.0, 1.0, |share| (at(place(share)) > 0.0) == (to > 0.0));
            let jump = at(place(share)) - at(place(share - 1e-12));
            let finite = |x: f64| if x.is_finite() { x.abs() } else { 0.0 };
            if share < 1e-12 && from == 0.0 || jump.abs() <= 1e-5 * (finite(from) + finite(to)) {
                crossings.insert((i, j, axis), place(share));
            }
        }
    }
    let mut links: std::collections::BTreeMap<Edge, Vec<Edge>> = Default::default();
    for (i, j) in corners().filter(|&(i, j)| i + 1 < xs.len() && j + 1 < ys.len()) {
        let mut crossed: Vec<Edge> = [(i, j, 0), (i + 1, j, 1), (i, j + 1, 0), (i, j, 1)]
            .into_iter()
            .filter(|edge| crossings.contains_key(edge))
            .collect();
        // Where two branches pass through a cell, its middle tells which corners they cut off.
        if crossed.len() == 4
            && (at([0.5 * (xs[i] + xs[i + 1]), 0.5 * (ys[j] + ys[j + 1])]) > 0.0)
                != (values[i][j] > 0.0)
        {
            crossed.rotate_left(1);
        }
        for pair in crossed.chunks_exact(2) {
            links.entry(pair[0]).or_default().push(pair[1]);
            links.entry(pair[1]).or_default().push(pair[0]);
        }
    }
    // Open branches are walked from an end; what is left is closed.
    let mut starts: Vec<(usize, Edge)> =
        links.iter().map(|(edge, next)| (next.len(), *edge)).collect();
    starts.sort_unstable();
    let walk = |(_, mut edge): (usize, Edge)| {
        let mut path = vec![crossings[&edge]];
        while let Some(next) = links.get_mut(&edge).and_then(Vec::pop) {
            links.entry(next).or_default().retain(|&other| other != edge);
            path.push(crossings[&next]);
            edge = next;
        }
        path
    };
    starts.into_iter().map(walk).filter(|path| path.len() > 1).collect()
}
