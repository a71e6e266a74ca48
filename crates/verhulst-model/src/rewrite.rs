//! A model's own text with other values written in.

use crate::{Model, syntax::Head};

/// Comments, ranges and layout stay as they were. A name that has no line gets one. The value of a
/// variable for which `whole_past` holds replaces its history, if it has no initial value.
pub fn rewrite(
    model: &Model,
    values: impl IntoIterator<Item = (String, String)>,
    whole_past: impl Fn(usize) -> bool,
) -> String {
    let mut edits = Vec::new();
    let mut added = String::new();
    for (name, value) in values {
        let variable = model.variables().iter().position(|other| *other == name);
        let own = |head: Head| {
            let mut statements = model.statements().iter();
            statements.find(|statement| statement.name == name && statement.head == head)
        };
        let history = own(Head::History).filter(|_| variable.is_some_and(&whole_past));
        let statement = own(Head::Value).or(own(Head::Input)).or(own(Head::Start)).or(history);
        match statement.map(|statement| (statement.span.end, &statement.body)) {
            Some((_, Some(body))) => edits.push((body.span.clone(), value)),
            Some((end, None)) => {
                // In `input a, b` only the last name has room for a value.
                let rest = &model.text()[end..];
                let (end_of_comma, next) = match rest.trim_start_matches(' ').strip_prefix(',') {
                    Some(after) => (model.text().len() - after.len(), "; input "),
                    None => (end, ""),
                };
                edits.push((end..end_of_comma, format!(" = {value}{next}")));
            }
            None => {
                let start = if variable.is_some() { "(0)" } else { "" };
                added += &format!("{name}{start} = {value}\n");
            }
        }
    }
    edits.sort_by_key(|(span, _)| span.start);
    let mut text = model.text().to_owned();
    for (span, value) in edits.into_iter().rev() {
        text.replace_range(span, &value);
    }
    format!("{}\n{added}", text.trim_end())
}
