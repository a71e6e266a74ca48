//! A definite function in place of each general one, so that formulas can be checked in numbers.

use verhulst_model::{function::Unary, graph::Node, system::System};

/// The stand-in is cosh(x + shift): it is positive, and its slope has either sign.
fn shift(function: usize) -> f64 {
    -0.75 - 0.125 * (function % 8) as f64
}

pub(super) fn with_stand_ins(system: &System) -> System {
    let mut system = system.clone();
    system.rates = system.graph.rewrite(&system.rates, |graph, node| {
        let Node::Input(function, argument) = node else { return None };
        let shift = graph.constant(shift(function));
        let shifted = graph.add(shift, argument);
        Some(graph.unary(Unary::Cosh, shifted))
    });
    system
}

/// A formula with the stand-ins and their derivatives written in.
pub(super) fn standing_in(text: &str, functions: &[(usize, String)]) -> String {
    let in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let replaced = |piece: &str| {
        let called = piece.strip_suffix('(')?;
        let name = called.trim_end_matches('\'');
        let (function, _) = functions.iter().find(|(_, other)| other == name)?;
        let is_even = (called.len() - name.len()).is_multiple_of(2);
        Some(format!("{}({} + ", if is_even { "cosh" } else { "sinh" }, shift(*function)))
    };
    let pieces = text.split_inclusive(|c| !in_name(c));
    pieces.map(|piece| replaced(piece).unwrap_or(piece.into())).collect()
}
