//! A model once every name has its meaning.

use crate::{
    graph::{Graph, Id},
    products::ImplicitNotation,
    syntax::{Span, Statement},
};
use verhulst_base::error::Error;

/// How a model moves through time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// Discrete steps, which may look back.
    Map,
    /// Ordinary differential equations.
    Flow,
    /// Differential equations with delays.
    Delay,
    /// A function with no dynamic equation.
    Curve,
}

/// A number that the equations depend on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// As the model spells it.
    pub name: String,
    /// `None` until the text or [`Model::set`](crate::Model) gives one.
    pub value: Option<f64>,
    /// A default for sweeps. It never limits the value.
    pub range: Option<(f64, f64)>,
    /// The comment on its line.
    pub description: Option<String>,
    #[doc(hidden)]
    pub span: Span,
    #[doc(hidden)]
    pub is_input: bool,
    /// Whether it stands for a function with no definition, as `f` does in `f(n)`.
    #[doc(hidden)]
    pub is_function: bool,
}

impl Parameter {
    pub(crate) fn unset(name: &str, span: &Span) -> Self {
        Self {
            name: name.into(),
            value: None,
            range: None,
            description: None,
            span: span.clone(),
            is_input: false,
            is_function: false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    /// The rate of change, or a map's next value.
    pub rate: Id,
    pub start: Option<Id>,
    pub history: Option<Id>,
    /// A map's values so many steps before the start.
    pub earlier: Vec<(usize, Id)>,
    pub range: Option<(f64, f64)>,
}

/// The function that is fitted where there is no dynamic equation.
#[derive(Debug)]
pub struct Curve {
    pub name: String,
    pub arguments: Vec<String>,
    pub body: Id,
}

#[derive(Debug)]
pub(crate) struct Definition {
    pub statements: Vec<Statement>,
    pub graph: Graph,
    pub kind: Kind,
    pub variables: Vec<Variable>,
    pub parameters: Vec<Parameter>,
    pub quantities: Vec<(String, Id)>,
    pub curve: Option<Curve>,
    /// An order of the variables in which each initial value needs only earlier ones.
    pub start_order: Vec<usize>,
    /// Whether an `e^x` was read as the exponential.
    pub uses_euler: bool,
    pub notation: ImplicitNotation,
    /// What is wrong with the text once its products are cut. They are then left whole here.
    pub fault: Option<Error>,
}
