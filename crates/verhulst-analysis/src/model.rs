//! The model as programs see it. A type's methods must stand in its own crate, so the model that
//! has `analyze` and its kin is this one, around the one that the language makes.

use std::{ops::Deref, path::Path};
use verhulst_base::error::Result;
use verhulst_model::definition::{Kind, Parameter};

/// Equations, with values for their parameters and a start.
///
/// A model never changes: [`set`](Self::set) and its kin return a cheap copy.
#[derive(Clone, Debug)]
pub struct Model(verhulst_model::Model);

#[doc(hidden)]
impl Deref for Model {
    type Target = verhulst_model::Model;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

#[doc(hidden)]
impl From<verhulst_model::Model> for Model {
    fn from(model: verhulst_model::Model) -> Self {
        Self(model)
    }
}

impl Model {
    /// A catalogue name, the path of a file, or the equations themselves, tried in that order.
    ///
    /// Text from people you do not trust belongs in [`Model::parse`], which never opens a file.
    pub fn new(model: &str) -> Result<Self> {
        verhulst_model::Model::new(model).map(Self)
    }

    /// Reads equations.
    pub fn parse(text: &str) -> Result<Self> {
        verhulst_model::Model::parse(text).map(Self)
    }

    /// Reads a model file in UTF-8, UTF-16, Shift_JIS or another common encoding. One whose name
    /// ends in `.ode` is XPPAUT's, and the model's [text](Self::text) is its translation.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        verhulst_model::Model::open(path).map(Self)
    }

    /// The names of the built-in models, in the order of a course.
    pub fn catalogue() -> impl Iterator<Item = &'static str> {
        verhulst_model::Model::catalogue()
    }

    /// Gives a parameter, an input or a variable's initial value a number.
    pub fn set(&self, name: &str, value: f64) -> Result<Self> {
        self.0.set(name, value).map(Self)
    }

    /// Confines the search for equilibria to a range of a variable. If the range includes
    /// negative numbers, the variable may also run below zero.
    pub fn within(&self, variable: &str, low: f64, high: f64) -> Result<Self> {
        self.0.within(variable, low, high).map(Self)
    }

    /// Lets every variable run below zero. By default they are populations, and a run stops there.
    pub fn allow_negative(&self) -> Self {
        Self(self.0.allow_negative())
    }

    /// Makes a named quantity or a parameter the yield, as a line `yield = H` would.
    pub fn with_yield(&self, name: &str) -> Result<Self> {
        self.0.with_yield(name).map(Self)
    }

    /// The catalogue name or file that the model came from.
    pub fn name(&self) -> Option<&str> {
        self.0.name()
    }

    /// The model as it was written.
    pub fn text(&self) -> &str {
        self.0.text()
    }

    /// Whether it is a map, a flow or a delay equation.
    pub fn kind(&self) -> Kind {
        self.0.kind()
    }

    /// The names of the variables, in the order of their equations.
    pub fn variables(&self) -> Vec<&str> {
        self.0.variables()
    }

    /// The parameters and inputs, with their current values.
    pub fn parameters(&self) -> Vec<Parameter> {
        self.0.parameters()
    }
}

#[doc(hidden)]
impl Model {
    pub fn from_bytes(file: &str, bytes: &[u8]) -> Result<Self> {
        verhulst_model::Model::from_bytes(file, bytes).map(Self)
    }

    pub fn naming<S: AsRef<str>>(&self, names: impl IntoIterator<Item = S>) -> Result<Self> {
        self.0.naming(names).map(Self)
    }

    pub fn naming_if_it_can(&self, name: &str) -> Self {
        Self(self.0.naming_if_it_can(name))
    }
}
