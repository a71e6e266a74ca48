//! The geometry that figures draw: the equations at any state, and their nullclines.

use crate::{
    Model,
    contour::{Polyline, contours},
    derive,
    equilibria::{self, Classifier, Equilibrium},
    typed_formula,
};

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

use verhulst_wording::message;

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
        Ok(Classifier::new(&self.system).equilibria(&roots, &mut Vec::new()))
    }

    /// Where one of two variables does not change, within a grid. Each factor of its rate is
    /// traced on its own, so that branches on the axes, and branches that cross, come out whole.
    pub fn nullclines(&self, variable: usize, grid: [&[f64]; 2]) -> Vec<Polyline> {
        let mut graph = self.system.graph.clone();
        let variables = graph.variables(2);
        let mut rest = self.change[variable];
        let mut paths = Vec::new();
        for axis in 0..2 {
            let [along, [low, high]] =
                [grid[1 - axis], grid[axis]].map(|ticks| [ticks[0], ticks[ticks.len() - 1]]);
            if graph.quotient(rest, variables[axis]).is_some() && low <= 0.0 && 0.0 <= high {
                paths.push(along.map(|x| if axis == 0 { [0.0, x] } else { [x, 0.0] }).to_vec());
            }
        }
        rest = graph.deflated(rest, &variables);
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
    ) -> Vec<Polyline> {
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
