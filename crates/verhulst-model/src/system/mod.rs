//! A model with its numbers filled in: what the solvers and analyses work on.

mod binder;

use crate::{
    Model, Slot,
    definition::Kind,
    graph::{Graph, Id, Node, ONE, TIME, ZERO},
    resolve::no_equation,
};
use binder::Binder;
use std::sync::Arc;
use verhulst_base::{
    error::{Error, Result, Warning, brief},
    limits,
};
use verhulst_wording::message;

/// Far over the limit of variables, yet small enough that adding it to a size cannot overflow.
const LONGEST_LAG: f64 = 1e6;

#[derive(Clone, Copy, Debug)]
pub struct Delay {
    /// The `Past` node.
    pub node: Id,
    pub variable: usize,
    pub lag: Id,
}

/// A parameter or initial value that stays a symbol, because it differs from run to run.
#[derive(Clone, Copy, Debug)]
pub struct Free {
    pub slot: Slot,
    pub low: f64,
}

/// The state holds the model's variables, then the earlier values that a map looks back to, then
/// any tangent vectors.
#[derive(Clone, Debug)]
pub struct System {
    pub graph: Graph,
    pub discrete: bool,
    pub names: Arc<[String]>,
    /// The length of the state without tangents.
    pub size: usize,
    /// Rates of change, or a map's next values.
    pub rates: Vec<Id>,
    pub starts: Vec<Id>,
    /// The state before time 0, as functions of time.
    pub histories: Vec<Id>,
    /// The model's variable that each of the first `size` entries belongs to.
    pub owners: Vec<usize>,
    /// Which of the first `size` entries may be negative.
    pub signed: Vec<bool>,
    pub delays: Vec<Delay>,
    pub quantities: Vec<(String, Id)>,
    pub free: Vec<Id>,
    pub warnings: Vec<Warning>,
}

impl System {
    pub fn new(model: &Model) -> Result<Self> {
        Self::with_free(model, &[], false)
    }

    /// `quantities` asks for the named quantities too, which then need all their parameters.
    pub fn with_free(model: &Model, free: &[Free], quantities: bool) -> Result<Self> {
        if model.kind() == Kind::Curve {
            return Err(no_equation());
        }
        Self::build(Binder::new(model, free, &[]), quantities)
    }

    /// With its named quantities. Functions with no definition stay nodes, for the algebra.
    pub fn for_algebra(model: &Model, free: &[Free]) -> Result<Self> {
        let parameters = &model.definition.parameters;
        let general: Vec<usize> =
            (0..parameters.len()).filter(|&i| parameters[i].is_function).collect();
        if model.kind() == Kind::Curve {
            return Err(no_equation());
        }
        Self::build(Binder::new(model, free, &general), true)
    }

    /// The inputs in `supplied` stay nodes, for the data to fill. A curve has no variables, and its
    /// value is a quantity.
    pub fn for_fitting(model: &Model, free: &[Free], supplied: &[usize]) -> Result<Self> {
        let mut system = Self::build(Binder::new(model, free, supplied), true)?;
        for i in (0..system.names.len()).filter(|&i| model.history_is_its_start(i)) {
            system.histories[i] = system.starts[i];
        }
        Ok(system)
    }

    fn build(binder: Binder, quantities: bool) -> Result<Self> {
        let mut system = binder.into_system(quantities)?;
        system.collect_delays();
        system.check_delays()?;
        if system.discrete {
            system.remember_lags()?;
        }
        Ok(system)
    }

    fn check_delays(&self) -> Result<()> {
        for delay in &self.delays {
            if let Some(lag) = self.graph.value(delay.lag) {
                self.check_lag(delay.variable, lag)?;
            }
        }
        if self.delays.len() > limits::DELAYS {
            let fault = message!("model-too-many-delays", limit = limits::DELAYS);
            return Err(Error::input(fault, message!("model-too-many-delays-help")));
        }
        Ok(())
    }

    pub fn check_lag(&self, variable: usize, lag: f64) -> Result<()> {
        let name = &self.names[variable];
        if !(lag >= 0.0 && lag.is_finite()) {
            let fault = message!("model-delay-negative", name, delay = brief(lag));
            return Err(Error::input(fault, message!("model-delay-negative-help")));
        }
        if self.discrete && lag.fract() != 0.0 {
            let fault = message!("model-delay-fractional", name, delay = brief(lag));
            return Err(Error::input(fault, message!("model-delay-fractional-help")));
        }
        Ok(())
    }

    fn outputs(&self) -> Vec<Id> {
        self.rates.iter().copied().chain(self.quantities.iter().map(|(_, id)| *id)).collect()
    }

    fn collect_delays(&mut self) {
        let delay = |node: Id| match self.graph.node(node) {
            Node::Past(variable, lag) => Some(Delay { node, variable, lag }),
            _ => None,
        };
        self.delays = self.graph.reach(&self.outputs()).into_iter().filter_map(delay).collect();
    }

    /// Makes each earlier value of a map one more entry of the state. Lags that are still symbols
    /// stay in `delays`; such a system has to be rebuilt for each value.
    fn remember_lags(&mut self) -> Result<()> {
        let lag = |graph: &Graph, id: Id| graph.value(id).map(|lag| lag.min(LONGEST_LAG) as usize);
        if self.delays.iter().any(|delay| lag(&self.graph, delay.lag).is_none()) {
            return Ok(());
        }
        let mut first = Vec::new();
        for i in 0..self.names.len() {
            let own = self.delays.iter().filter(|delay| delay.variable == i);
            let depth = own.filter_map(|delay| lag(&self.graph, delay.lag)).max().unwrap_or(0);
            if self.size + depth > limits::VARIABLES {
                return Err(Error::input(
                    message!("model-map-delays-too-long", limit = limits::VARIABLES),
                    message!("model-map-delays-too-long-help"),
                ));
            }
            first.push(self.size);
            for back in 1..=depth {
                let time = self.graph.constant(-(back as f64));
                self.starts.push(self.graph.at_time(self.histories[i], time));
                self.rates.push(self.graph.variable(if back == 1 { i } else { self.size - 1 }));
                self.histories.push(ZERO);
                self.owners.push(i);
                self.signed.push(self.signed[i]);
                self.size += 1;
            }
        }
        let outputs = self.outputs();
        self.rates = self.graph.rewrite(&outputs, |graph, node| match node {
            Node::Past(i, back) => Some(graph.variable(first[i] + lag(graph, back)? - 1)),
            _ => None,
        });
        for ((_, formula), id) in self.quantities.iter_mut().zip(self.rates.split_off(self.size)) {
            *formula = id;
        }
        self.delays.clear();
        Ok(())
    }

    /// The same system carrying `count` small displacements, each moved by the linearised equations.
    pub fn with_tangents(&self, count: usize) -> Self {
        let mut system = self.clone();
        for k in 1..=count {
            let rates = system.displaced(&self.rates, k);
            system.rates.extend(rates);
            system.starts.extend(vec![ONE; self.size]);
            // A past displaced in proportion to itself. With none, a stiff tangent would die at once.
            system.histories.extend(&self.histories);
        }
        system.collect_delays();
        system
    }

    /// The change in `roots` along the `k`th tangent, counted from 1.
    pub fn displaced(&mut self, roots: &[Id], k: usize) -> Vec<Id> {
        let offset = k * self.size;
        if self.size == 1 && self.delays.is_empty() {
            // One product at the end is less work than carrying the tangent through every term.
            let [x, tangent] = [0, offset].map(|i| self.graph.variable(i));
            let slopes = self.graph.derivatives(roots, x);
            return slopes.into_iter().map(|slope| self.graph.mul(slope, tangent)).collect();
        }
        self.graph.directional(roots, |graph, id| match graph.node(id) {
            Node::Variable(i) => Some(graph.variable(i + offset)),
            Node::Past(i, lag) => Some(graph.insert(Node::Past(i + offset, lag))),
            _ => None,
        })
    }

    /// Each variable's rate divided by the variable, where it is a factor of that rate.
    pub fn per_capita(&mut self) -> Vec<Option<Id>> {
        let variables = self.graph.variables(self.size);
        (0..self.size).map(|i| self.graph.quotient(self.rates[i], variables[i])).collect()
    }

    /// The inputs of a tape, in the order that the solvers fill them: the state, the delayed
    /// values, time, then the free symbols.
    pub fn inputs(&mut self) -> Vec<Id> {
        let mut inputs = self.graph.variables(self.rates.len());
        inputs.extend(self.delays.iter().map(|delay| delay.node));
        inputs.push(TIME);
        inputs.extend(&self.free);
        inputs
    }

    pub fn is_forced(&self) -> bool {
        self.graph.mentions(&self.rates, |node| node == Node::Time)
    }

    /// A flow whose one free parameter is a last variable that never changes, so that tangents
    /// carry the slopes by it.
    pub fn with_parameter_as_variable(&self) -> Self {
        let mut system =
            Self { size: self.size + 1, free: Vec::new(), quantities: Vec::new(), ..self.clone() };
        let parameter = system.graph.variable(self.size);
        system.rates = system.graph.rewrite(&self.rates, |_, node| {
            matches!(node, Node::Parameter(_)).then_some(parameter)
        });
        system.rates.push(ZERO);
        system.signed.push(true);
        system.owners.push(0);
        system.starts = vec![ONE; system.size];
        system.histories = vec![ONE; system.size];
        system
    }

    /// The expressions while the state has long been constant.
    pub fn at_rest(&mut self, roots: &[Id]) -> Vec<Id> {
        self.graph.rewrite(roots, |graph, node| match node {
            Node::Variable(i) | Node::Past(i, _) => Some(graph.variable(self.owners[i])),
            _ => None,
        })
    }

    /// The change of each of the model's variables while the state has long been constant.
    pub fn imbalance(&mut self) -> Vec<Id> {
        let count = self.names.len();
        let own = self.rates[..count].to_vec();
        let mut rates = self.at_rest(&own);
        if self.discrete {
            for (rate, variable) in rates.iter_mut().zip(self.graph.variables(count)) {
                *rate = self.graph.sub(*rate, variable);
            }
        }
        rates
    }
}
