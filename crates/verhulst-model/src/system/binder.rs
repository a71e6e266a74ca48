//! Fills a model's numbers into its graph.

use super::{Free, System};
use crate::{
    Model, Slot,
    definition::{Kind, Parameter, Variable},
    graph::{Graph, Id, Node, TIME, ZERO},
};
use verhulst_base::error::{Error, Result, Warning, brief};
use verhulst_wording::{Joint, message};

/// Of a variable that is given none. At 0 most populations would never move.
const DEFAULT_START: f64 = 0.1;

/// Replaces parameters and initial values by numbers or free symbols.
pub(super) struct Binder<'a> {
    model: &'a Model,
    free: &'a [Free],
    supplied: &'a [usize],
    graph: Graph,
    parameters: Vec<Parameter>,
    starts: Vec<Id>,
}

impl<'a> Binder<'a> {
    pub fn new(model: &'a Model, free: &'a [Free], supplied: &'a [usize]) -> Self {
        Self {
            model,
            free,
            supplied,
            graph: model.definition.graph.clone(),
            parameters: model.parameters(),
            starts: vec![ZERO; model.definition.variables.len()],
        }
    }

    /// A system whose delays are yet to be collected. `quantities` asks for the named quantities too.
    pub fn into_system(mut self, quantities: bool) -> Result<System> {
        let Self { model, free, .. } = self;
        let definition = &*model.definition;
        if let Some(fault) = &definition.fault {
            return Err(model.locate(fault.clone()));
        }
        let variables = &definition.variables;
        let mut warnings = model.warnings.clone();
        warnings.extend(self.bind_starts()?);
        let rates = self.bind(&variables.iter().map(|v| v.rate).collect::<Vec<_>>())?;
        let quantities = if quantities { self.bind_quantities()? } else { Vec::new() };
        let mut histories = Vec::new();
        for (i, variable) in variables.iter().enumerate() {
            histories.push(self.bind_history(variable, self.starts[i])?);
            self.check_start(variable, self.starts[i])?;
        }
        let signed = (0..variables.len()).map(|i| self.may_be_negative(i)).collect();
        let Self { mut graph, starts, .. } = self;
        Ok(System {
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
            quantities,
            warnings,
        })
    }

    /// Returns a warning if any variable takes the default.
    fn bind_starts(&mut self) -> Result<Option<Warning>> {
        let model = self.model;
        let mut defaulted = Vec::new();
        for &i in &model.definition.start_order {
            let variable = &model.definition.variables[i];
            let given = model.given(&variable.name).map(|value| self.graph.constant(value));
            let written = variable.start.or(variable.history.map(|h| self.graph.at_time(h, ZERO)));
            self.starts[i] = match (self.symbol(Slot::Start(i)).or(given), written) {
                (Some(id), _) => id,
                (None, Some(formula)) => self.bind(&[formula])?[0],
                (None, None) => {
                    defaulted.push(variable.name.as_str());
                    self.graph.constant(DEFAULT_START)
                }
            };
        }
        Ok(defaulted.first().map(|first| {
            let names = Joint::Comma.list(&defaulted);
            let value = brief(DEFAULT_START);
            Warning::new("default-start", message!("model-default-start", names, first, value))
        }))
    }

    /// A curve's value comes first.
    fn bind_quantities(&mut self) -> Result<Vec<(String, Id)>> {
        let definition = &*self.model.definition;
        let curve = definition.curve.iter().map(|curve| (curve.name.clone(), curve.body));
        let (names, formulas): (Vec<String>, Vec<Id>) =
            curve.chain(definition.quantities.iter().cloned()).unzip();
        Ok(names.into_iter().zip(self.bind(&formulas)?).collect())
    }

    /// The past as a function of time. Each single earlier value of a map holds for half a step each way.
    fn bind_history(&mut self, variable: &Variable, start: Id) -> Result<Id> {
        let mut history = match variable.history {
            Some(formula) => self.bind(&[formula])?[0],
            None => start,
        };
        for &(back, value) in &variable.earlier {
            let value = self.bind(&[value])?[0];
            let graph = &mut self.graph;
            let [from, to] = [-0.5, 0.5].map(|half| graph.constant(half - back as f64));
            let after = graph.less(from, TIME);
            let before = graph.less(TIME, to);
            let now = graph.mul(after, before);
            history = graph.choose(now, value, history);
        }
        Ok(history)
    }

    fn check_start(&self, variable: &Variable, start: Id) -> Result<()> {
        if self.graph.value(start).is_none_or(f64::is_finite) {
            return Ok(());
        }
        let fault = message!("model-start-not-finite", name = variable.name);
        Err(self.model.locate(Error::at(&variable.span, fault, message!("model-not-finite-help"))))
    }

    /// A variable is a population unless its start, or any range of it, reaches below zero.
    fn may_be_negative(&self, variable: usize) -> bool {
        let model = self.model;
        let start = self.graph.value(self.starts[variable]);
        let swept =
            self.free.iter().find(|free| free.slot == Slot::Start(variable)).map(|free| free.low);
        let ranges = [model.region(variable), model.definition.variables[variable].range];
        let [searched, written] = ranges.map(|range| range.map(|(low, _)| low));
        model.allow_negative
            || [start, swept, searched, written].into_iter().flatten().any(|low| low < 0.0)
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
