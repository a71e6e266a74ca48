//! A model's own text with the sliders' values written in.

use crate::number::exact;
use verhulst::{Model, internal::Head};

/// Comments, ranges and layout stay as they were. A name that has no line gets one.
pub(super) fn with_values(model: &Model, values: &[(String, f64)]) -> String {
    let (mut edits, mut added) = (Vec::new(), String::new());
    for (name, value) in values {
        let own = model.statements().iter().find(|statement| {
            statement.name == *name
                && matches!(statement.head, Head::Value | Head::Input | Head::Start)
        });
        match own.map(|statement| (statement.span.end, &statement.body)) {
            Some((_, Some(body))) => edits.push((body.span.clone(), exact(*value))),
            Some((end, None)) => {
                // In `input a, b` only the last name has room for a value.
                let rest = &model.text()[end..];
                let (end_of_comma, next) = match rest.trim_start_matches(' ').strip_prefix(',') {
                    Some(after) => (model.text().len() - after.len(), "; input "),
                    None => (end, ""),
                };
                edits.push((end..end_of_comma, format!(" = {}{next}", exact(*value))));
            }
            None => {
                let start = if model.variables().contains(&name.as_str()) { "(0)" } else { "" };
                added += &format!("{name}{start} = {}\n", exact(*value));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_replace_their_own_and_nothing_else() {
        let text = "input a, b\nn' = r n - a - b + c\nr = log(2) in 0..4 # 増加率";
        let values = [("r", 1.5), ("a", 2.0), ("b", -3.0), ("c", 1e-9), ("n", 7.0)];
        let values = values.map(|(name, value)| (name.to_owned(), value));
        let written = with_values(&Model::parse(text).unwrap(), &values);
        assert!(written.contains("r = 1.5 in 0..4 # 増加率\n"), "{written}");
        let model = Model::parse(&written).unwrap();
        for parameter in model.parameters() {
            assert!(values.contains(&(parameter.name, parameter.value.unwrap())));
        }
        assert_eq!(verhulst::internal::Portrait::new(&model).unwrap().start(), [7.0]);
    }
}
