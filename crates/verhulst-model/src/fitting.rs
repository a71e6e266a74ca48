//! What a fit asks about a model.

use crate::{Model, definition::Kind, graph::Node};
use verhulst_base::error::Result;

impl Model {
    pub fn inputs(&self) -> Vec<&str> {
        let inputs = self.definition.parameters.iter().filter(|parameter| parameter.is_input);
        inputs.map(|parameter| parameter.name.as_str()).collect()
    }

    /// Of a curve.
    pub fn arguments(&self) -> Vec<&str> {
        self.definition
            .curve
            .iter()
            .flat_map(|curve| &curve.arguments)
            .map(String::as_str)
            .collect()
    }

    /// A curve's value, or else the variables and the named quantities that follow them.
    pub fn observables(&self) -> Vec<&str> {
        let definition = &*self.definition;
        let roots: Vec<_> = definition.quantities.iter().map(|(_, id)| *id).collect();
        let moving = definition.graph.dependents(&roots, Node::is_state);
        let follows = definition.quantities.iter().filter(|(_, id)| moving.contains(id));
        let curve = definition.curve.iter().map(|curve| curve.name.as_str());
        curve.chain(self.variables()).chain(follows.map(|(name, _)| name.as_str())).collect()
    }

    /// Every name that a column of data can stand for.
    pub fn column_names(&self) -> Vec<String> {
        [self.observables(), self.inputs(), self.arguments()]
            .concat()
            .into_iter()
            .map(String::from)
            .collect()
    }

    /// Whether a flow's only starting value is one number for its whole past.
    pub fn history_is_its_start(&self, variable: usize) -> bool {
        let variable = &self.definition.variables[variable];
        self.kind() != Kind::Map
            && variable.start.is_none()
            && variable.history.is_some_and(|id| self.definition.graph.value(id).is_some())
    }

    /// `None` if a formula defines the initial value, and otherwise any number that the text has for it.
    pub fn start_hint(&self, index: usize) -> Option<Option<f64>> {
        let variable = &self.definition.variables[index];
        match variable.start.or(variable.history) {
            None => Some(None),
            Some(_) if variable.start.is_none() && !self.history_is_its_start(index) => None,
            Some(id) => self.definition.graph.value(id).map(Some),
        }
    }

    /// The values that [`Self::set`] gave.
    pub fn held(&self) -> &[(String, f64)] {
        &self.values
    }

    /// The same model from a text that has all its values.
    pub fn rewritten(&self, text: &str) -> Result<Self> {
        Ok(Self {
            name: self.name.clone(),
            allow_negative: self.allow_negative,
            ..Self::parse(text)?
        })
    }
}
