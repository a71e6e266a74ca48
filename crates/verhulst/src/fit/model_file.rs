//! A model's own text with its estimates written in.

use crate::{
    data::TimeUnit,
    error::Result,
    model::{Model, syntax::Head},
};

/// Ten digits, which is more than any fit has.
fn written(value: f64) -> String {
    let value: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    if value == 0.0 || (1e-4..1e10).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// `values` are for parameters, inputs and initial values. `unit` replaces the text's unit of time,
/// which need not be that of the data.
pub(super) fn with_values(
    model: &Model,
    values: &[(String, f64)],
    unit: Option<TimeUnit>,
    remark: &str,
) -> Result<Model> {
    let (mut edits, mut added) = (Vec::new(), String::new());
    for (name, value) in values {
        let is_variable = model.variables().iter().position(|other| other == name);
        let own = |head: Head| {
            model
                .statements()
                .iter()
                .find(|statement| statement.name == *name && statement.head == head)
        };
        let constant_history = own(Head::History)
            .filter(|_| is_variable.is_some_and(|i| model.history_is_its_start(i)));
        match own(Head::Value).or(own(Head::Input)).or(own(Head::Start)).or(constant_history) {
            Some(statement) => edits.push(match &statement.body {
                Some(body) => (body.span.clone(), written(*value)),
                // `input a, b` has no room for values, so each gets a statement of its own.
                None if model.text()[statement.span.end..]
                    .trim_start_matches(' ')
                    .starts_with(',') =>
                {
                    let comma = statement.span.end
                        + model.text()[statement.span.end..].find(',').unwrap_or(0);
                    (statement.span.end..comma + 1, format!(" = {}; input ", written(*value)))
                }
                None => (statement.span.end..statement.span.end, format!(" = {}", written(*value))),
            }),
            None => {
                added += &format!(
                    "{name}{} = {}\n",
                    if is_variable.is_some() { "(0)" } else { "" },
                    written(*value)
                )
            }
        }
    }
    let mut text = model.text().to_owned();
    edits.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
    edits.into_iter().for_each(|(span, value)| text.replace_range(span, &value));
    let says_unit = |line: &&str| {
        line.trim_start_matches(['#', '＃', ' ']).to_lowercase().starts_with("time unit")
            && line.trim_start().starts_with(['#', '＃'])
    };
    let lines: String =
        text.lines().filter(|line| !says_unit(line)).map(|line| format!("{line}\n")).collect();
    let unit = unit
        .map(|unit| format!("# Time unit: {}\n", format!("{unit:?}").to_lowercase()))
        .unwrap_or_default();
    let remark: String = remark
        .chars()
        .map(|c| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c })
        .collect();
    model.rewritten(&format!("{unit}{lines}{added}\n# {remark}\n"))
}
