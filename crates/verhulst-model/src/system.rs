//! A model with its numbers filled in: what the solvers and analyses work on.

use crate::{
    Model, Slot,
    definition::{Kind, Parameter},
    graph::{Graph, Id, Node, ONE, TIME, ZERO},
    resolve::no_equation,
};
use std::sync::Arc;
use verhulst_base::{
    error::{Error, Result, Warning, brief},
    limits,
};
use verhulst_wording::{Joint, message};

const DEFAULT_START: f64 = 0.1;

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

    fn build(mut binder: Binder, quantities: bool) -> Result<Self> {
        let Binder { model, free, .. } = binder;
        let definition = &*model.definition;
        if let Some(fault) = &definition.fault {
            return Err(model.locate(fault.clone()));
        }
        let variables = &definition.variables;
        let mut warnings = model.warnings.clone();
        let mut defaulted = Vec::new();
        for &i in &definition.start_order {
            let variable = &variables[i];
            let given = model.given(&variable.name).map(|value| binder.graph.constant(value));
            let written =
                variable.start.or(variable.history.map(|h| binder.graph.at_time(h, ZERO)));
            binder.starts[i] = match (binder.symbol(Slot::Start(i)).or(given), written) {
                (Some(id), _) => id,
                (None, Some(formula)) => binder.bind(&[formula])?[0],
                (None, None) => {
                    defaulted.push(variable.name.as_str());
                    binder.graph.constant(DEFAULT_START)
                }
            };
        }
        if let Some(first) = defaulted.first() {
            let names = Joint::Comma.list(&defaulted);
            let wording =
                message!("model-default-start", names, first, value = brief(DEFAULT_START));
            warnings.push(Warning::new("default-start", wording));
        }

        let rates = binder.bind(&variables.iter().map(|v| v.rate).collect::<Vec<_>>())?;
        let curve = definition.curve.iter().map(|curve| (&curve.name, curve.body));
        let (names, formulas): (Vec<&String>, Vec<Id>) = curve
            .chain(definition.quantities.iter().map(|(name, id)| (name, *id)))
            .filter(|_| quantities)
            .unzip();
        let named = names.into_iter().cloned().zip(binder.bind(&formulas)?).collect();
        let (mut histories, mut signed) = (Vec::new(), Vec::new());
        for (i, variable) in variables.iter().enumerate() {
            let start = binder.starts[i];
            let mut history =
                variable.history.map_or(Ok(start), |h| binder.bind(&[h]).map(|h| h[0]))?;
            for &(back, value) in &variable.earlier {
                let (value, graph) = (binder.bind(&[value])?[0], &mut binder.graph);
                let [from, to] = [-0.5, 0.5].map(|half| graph.constant(half - back as f64));
                let (after, before) = (graph.less(from, TIME), graph.less(TIME, to));
                let now = graph.mul(after, before);
                history = graph.choose(now, value, history);
            }
            histories.push(history);
            let value = binder.graph.value(start);
            if value.is_some_and(|value| !value.is_finite()) {
                let fault = message!("model-start-not-finite", name = variable.name);
                let help = message!("model-not-finite-help");
                return Err(model.locate(Error::at(&variable.span, fault, help)));
            }
            let swept = free.iter().find(|free| free.slot == Slot::Start(i)).map(|free| free.low);
            let ranges = [model.region(i), variable.range].map(|range| range.map(|(low, _)| low));
            let lows = [value, swept, ranges[0], ranges[1]];
            signed.push(model.allow_negative || lows.into_iter().flatten().any(|low| low < 0.0));
        }

        let Binder { mut graph, starts, .. } = binder;
        let mut system = Self {
            free: (0..free.len()).map(|k| graph.insert(Node::Parameter(k))).collect(),
            graph,
            discrete: definition.kind == Kind::Map,
            names: variables.iter().map(|variable| variable.name.clone()).collect(),
            size: variables.len(),
            rates,
            starts,
            histories,
            owners: (0..variables.len()).collect(),
            signed,
            delays: Vec::new(),
            quantities: named,
            warnings,
        };
        system.collect_delays();
        for delay in &system.delays {
            if let Some(lag) = system.graph.value(delay.lag) {
                system.check_lag(delay.variable, lag)?;
            }
        }
        if system.delays.len() > limits::DELAYS {
            let fault = message!("model-too-many-delays", limit = limits::DELAYS);
            return Err(Error::input(fault, message!("model-too-many-delays-help")));
        }
        if system.discrete {
            system.remember_lags()?;
        }
        Ok(system)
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
        let lag = |graph: &Graph, id: Id| graph.value(id).map(|lag| lag.min(1e6) as usize);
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
        for (quantity, id) in self.quantities.iter_mut().zip(self.rates.split_off(self.size)) {
            quantity.1 = id;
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
        (system.starts, system.histories) = (vec![ONE; system.size], vec![ONE; system.size]);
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

/// Replaces parameters and initial values by numbers or free symbols.
struct Binder<'a> {
    model: &'a Model,
    free: &'a [Free],
    supplied: &'a [usize],
    graph: Graph,
    parameters: Vec<Parameter>,
    starts: Vec<Id>,
}

impl<'a> Binder<'a> {
    fn new(model: &'a Model, free: &'a [Free], supplied: &'a [usize]) -> Self {
        let (graph, parameters) = (model.definition.graph.clone(), model.parameters());
        Self {
            model,
            free,
            supplied,
            graph,
            parameters,
            starts: vec![ZERO; model.definition.variables.len()],
        }
    }

    fn symbol(&mut self, slot: Slot) -> Option<Id> {
        let index = self.free.iter().position(|free| free.slot == slot)?;
        Some(self.graph.insert(Node::Parameter(index)))
    }

    fn bind(&mut self, roots: &[Id]) -> Result<Vec<Id>> {
        let mut missing = Vec::new();
        let bound = self.graph.rewrite(roots, |graph, node| match node {
            Node::Start(i) => Some(self.starts[i]),
            Node::Input(i, _) if self.supplied.contains(&i) => None,
            // Until data supply it, an input is the same at all times.
            Node::Parameter(i) | Node::Input(i, _) => {
                let free = self.free.iter().position(|free| free.slot == Slot::Parameter(i));
                match (free, self.parameters[i].value) {
                    (Some(k), _) => Some(graph.insert(Node::Parameter(k))),
                    (None, Some(value)) => Some(graph.constant(value)),
                    (None, None) => {
                        missing.push(i);
                        None
                    }
                }
            }
            _ => None,
        });
        if missing.is_empty() { Ok(bound) } else { Err(self.model.no_value(&missing)) }
    }
}
