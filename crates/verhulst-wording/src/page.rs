//! The messages of the explorer's page, which has no Fluent library and fills them in itself.

use crate::{Message, Piece, files};
use fluent_syntax::{
    ast::{Entry, Expression, InlineExpression, PatternElement},
    parser,
};

/// Each message of `page.ftl` by its id, with every argument as a slot. The file is written for the
/// page alone, and the tests refuse variants in it.
pub fn page_messages() -> Vec<(&'static str, Vec<Piece>)> {
    let text = files::text("page").unwrap_or_default();
    let resource = parser::parse_runtime(text).unwrap_or_else(|(resource, _)| resource);
    let in_pieces = |entry: Entry<&'static str>| {
        let Entry::Message(message) = entry else { return None };
        let names = message.value?.elements.into_iter().filter_map(variable);
        let blanks = names.map(|name| (name.into(), crate::Argument::Text(String::new())));
        let id = message.id.name;
        Some((id, Message::named(id.into(), blanks).pieces(|_| true)))
    };
    resource.body.into_iter().filter_map(in_pieces).collect()
}

fn variable(element: PatternElement<&str>) -> Option<&str> {
    match element {
        PatternElement::Placeable {
            expression: Expression::Inline(InlineExpression::VariableReference { id }),
        } => Some(id.name),
        _ => None,
    }
}
