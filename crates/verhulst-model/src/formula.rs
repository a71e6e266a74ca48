//! Reads one formula that the algebra wrote, so that it can be checked and drawn as it is printed.

use crate::{
    Model,
    definition::Parameter,
    graph::{Graph, Id, Node, TIME},
    lower::Scope,
    parse,
    syntax::Expr,
};

/// The syntax of one expression, for typesetting.
pub fn expression(text: &str) -> Option<Expr> {
    parse::printed(text).ok()
}

/// A graph, the node of each of `names` in it, and the formula. `None` if it holds another name.
pub fn read(text: &str, names: &[String]) -> Option<(Graph, Vec<Id>, Id)> {
    let mut scope = Scope { euler: false, ..Scope::new() };
    let mut declare = |name: &String| {
        if name == "t" { TIME } else { scope.declare(Parameter::unset(name, &(0..0))) }
    };
    let inputs: Vec<Id> = names.iter().map(&mut declare).collect();
    let known = scope.parameters.len();
    let root = scope.lower(&expression(text)?).ok()?;
    (scope.parameters.len() == known).then_some((scope.graph, inputs, root))
}

/// A graph, the model's variables in it, and the formula with the model's values filled in.
pub fn bind(model: &Model, text: &str) -> Option<(Graph, Vec<Id>, Id)> {
    let parameters = model.parameters();
    let names = parameters.iter().map(|parameter| parameter.name.as_str()).chain(model.variables());
    let (mut graph, mut inputs, root) = read(text, &names.map(String::from).collect::<Vec<_>>())?;
    let root = graph.rewrite(&[root], |graph, node| match node {
        Node::Parameter(k) => Some(graph.constant(parameters.get(k)?.value.unwrap_or(f64::NAN))),
        _ => None,
    })[0];
    Some((graph, inputs.split_off(parameters.len()), root))
}
