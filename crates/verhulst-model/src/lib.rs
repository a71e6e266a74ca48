//! From text to a model: syntax, names, and one shared graph of expressions.

mod brackets;
mod calculus;
pub mod catalogue;
pub mod definition;
mod dependencies;
mod fitting;
pub mod formula;
pub mod function;
pub mod graph;
pub mod greek;
mod head;
mod latex;
pub mod lex;
mod load;
mod lower;
mod parse;

mod products;
mod reading;
mod repair;
mod resolve;
pub mod rewrite;
pub mod setting;
mod slips;
pub mod stored;
mod structure;
mod subformula;
pub mod syntax;
pub mod system;
mod typing;
mod write;
mod xpp;

use definition::{Definition, Kind, Parameter};
use std::sync::Arc;
use verhulst_base::error::{Error, Result, Warning};
use verhulst_wording::message;

/// Equations, with values for their parameters and a start.
///
/// A model never changes: [`set`](Self::set) and its kin return a cheap copy.
#[derive(Clone, Debug)]
pub struct Model {
    name: Option<String>,
    text: Arc<str>,
    definition: Arc<Definition>,
    /// The names that have a value, a list or a range outside the text.
    named: Vec<String>,
    values: Vec<(String, f64)>,
    regions: Vec<(usize, (f64, f64))>,
    allow_negative: bool,
    warnings: Vec<Warning>,
}

/// What a name in a setting refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Parameter(usize),
    Start(usize),
}

impl Model {
    /// Gives a parameter, an input or a variable's initial value a number.
    pub fn set(&self, name: &str, value: f64) -> Result<Self> {
        if !value.is_finite() {
            let fault = message!("setting-not-finite", name, value = value.to_string());
            return Err(Error::input(fault, message!("setting-not-finite-help", name)));
        }
        let mut model = self.naming([name])?;
        let name = model.slot_name(model.slot(name)?).to_owned();
        model.values.retain(|(other, _)| *other != name);
        model.values.push((name, value));
        Ok(model)
    }

    /// Confines the search for equilibria to a range of a variable. If the range includes
    /// negative numbers, the variable may also run below zero.
    pub fn within(&self, variable: &str, low: f64, high: f64) -> Result<Self> {
        let Slot::Start(index) = self.naming([variable])?.slot(variable)? else {
            return Err(Error::input(
                message!("setting-range-of-a-parameter", name = variable),
                message!(
                    "setting-range-of-a-parameter-help",
                    name = variable,
                    value = low.to_string()
                ),
            ));
        };
        check_range(variable, low, high)?;
        let mut model = self.clone();
        model.regions.retain(|(other, _)| *other != index);
        model.regions.push((index, (low, high)));
        Ok(model)
    }

    /// Lets every variable run below zero. By default they are populations, and a run stops there.
    pub fn allow_negative(&self) -> Self {
        Self { allow_negative: true, ..self.clone() }
    }

    /// The catalogue name or file that the model came from.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The model as it was written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it is a map, a flow or a delay equation.
    pub fn kind(&self) -> Kind {
        self.definition.kind
    }

    /// The names of the variables, in the order of their equations.
    pub fn variables(&self) -> Vec<&str> {
        self.definition.variables.iter().map(|variable| variable.name.as_str()).collect()
    }

    /// The parameters and inputs, with their current values.
    pub fn parameters(&self) -> Vec<Parameter> {
        let current =
            |p: &Parameter| Parameter { value: self.given(&p.name).or(p.value), ..p.clone() };
        self.definition.parameters.iter().map(current).collect()
    }

    /// What to know about how the text was read.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The comments that open the text, line by line.
    pub fn preamble(&self) -> impl Iterator<Item = &str> {
        let lines = self.text.lines().map(str::trim).skip_while(|line| line.is_empty());
        lines.map_while(|line| line.strip_prefix(['#', '＃'])).map(str::trim)
    }

    /// What an opening comment such as `# Time unit: year` says.
    pub fn directive(&self, key: &str) -> Option<&str> {
        let mut pairs = self.preamble().filter_map(|line| line.split_once([':', '：']));
        pairs
            .find(|(found, _)| found.trim().eq_ignore_ascii_case(key))
            .map(|(_, value)| value.trim())
    }

    pub fn statements(&self) -> &[syntax::Statement] {
        &self.definition.statements
    }

    /// The range that the text gives a parameter or an initial value.
    pub fn default_range(&self, name: &str) -> Result<Option<(f64, f64)>> {
        Ok(match self.slot(name)? {
            Slot::Parameter(i) => self.definition.parameters[i].range,
            Slot::Start(i) => self.definition.variables[i].range,
        })
    }

    /// The initial values that the equations use but nothing gives, as parameters such as the `S_0`
    /// of a chemostat.
    pub fn open_starts(&self) -> Vec<(Slot, Parameter)> {
        let Definition { graph, variables, .. } = &*self.definition;
        let rates: Vec<_> = variables.iter().map(|variable| variable.rate).collect();
        let open = |id| {
            let graph::Node::Start(index) = graph.node(id) else { return None };
            let variable = &variables[index];
            let has_a_value = variable.start.or(variable.history).is_some()
                || self.given(&variable.name).is_some();
            let parameter = Parameter::unset(&format!("{}_0", variable.name), &variable.span);
            (!has_a_value).then_some((Slot::Start(index), parameter))
        };
        graph.reach(&rates).into_iter().filter_map(open).collect()
    }

    pub fn region(&self, variable: usize) -> Option<(f64, f64)> {
        self.regions.iter().find(|(index, _)| *index == variable).map(|(_, range)| *range)
    }

    pub fn given(&self, name: &str) -> Option<f64> {
        self.values.iter().find(|(other, _)| other == name).map(|(_, value)| *value)
    }

    /// A name as the model spells it, however it was typed.
    pub fn spelling(&self, typed: &str) -> Result<String> {
        let model = self.naming([typed])?;
        Ok(model.slot_name(model.slot(typed)?).into())
    }

    pub fn slot_name(&self, slot: Slot) -> &str {
        match slot {
            Slot::Parameter(i) => &self.definition.parameters[i].name,
            Slot::Start(i) => &self.definition.variables[i].name,
        }
    }

    pub fn slot(&self, typed: &str) -> Result<Slot> {
        let name = lex::spelling(typed.trim());
        let Definition { parameters, variables, .. } = &*self.definition;
        let find = |same: fn(&str, &str) -> bool| {
            let parameter = parameters.iter().position(|parameter| same(&parameter.name, &name));
            let variable = |name: &str| variables.iter().position(|v| same(&v.name, name));
            let stem = ["_0", "(0)", "[0]"].iter().find_map(|suffix| name.strip_suffix(suffix));
            let start = || variable(&name).or_else(|| variable(stem?)).map(Slot::Start);
            parameter.map(Slot::Parameter).or_else(start)
        };
        // `rho` also finds `ρ`.
        let in_greek = || find(|a, b| greek::in_letters(a) == greek::in_letters(b));
        let slot = find(|a, b| a == b).or_else(in_greek);
        slot.ok_or_else(|| self.no_such_name(&name))
    }

    pub(crate) fn locate(&self, error: Error) -> Error {
        error.within(&self.text, self.name())
    }
}

pub fn check_range(name: &str, low: f64, high: f64) -> Result<()> {
    if low < high && (high - low).is_finite() {
        return Ok(());
    }
    Err(Error::input(
        message!("setting-range-empty", name),
        message!("setting-range-empty-help", name),
    ))
}
