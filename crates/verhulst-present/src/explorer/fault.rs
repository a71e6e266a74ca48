//! An error for the page: its words, its place in the editor, and the texts that repair it.

use super::model_file::with_values;
use serde_json::{Value, json};
use std::ops::Range;
use verhulst::{Error, InputError, Model};

/// `span` counts UTF-16 units, as a browser does. Each repair is the whole text once repaired.
pub fn fault(error: &Error) -> Value {
    let Error::Input(input) = error else { return json!({"message": error.to_string()}) };
    let mut fault = json!({"message": input.message, "help": input.help});
    let (Some(text), Some(span)) = (&input.text, &input.span) else { return fault };
    let place = |offset: usize| text[..offset].encode_utf16().count();
    fault["span"] = json!([place(span.start), place(span.end)]);
    fault["line"] = json!(input.position().map(|(line, _)| line));
    let repair = |(range, words): (Range<usize>, &str)| {
        let repaired = [&text[..range.start], words, &text[range.end..]].concat();
        json!({"label": format!("Write `{words}`"), "text": repaired})
    };
    let mut repairs: Vec<Value> = proposals(input, text, span).into_iter().map(repair).collect();
    if input.message.contains("has no value") {
        // The command line's advice is about its own arguments.
        if repairs.is_empty() {
            fault["help"] = json!("give it one in the text, or in its box");
        }
        repairs.extend(Model::parse(text).ok().map(|model| missing_values(&model)));
    }
    fault["repairs"] = repairs.into();
    fault
}

fn quoted(words: &str) -> Vec<&str> {
    words.split('`').skip(1).step_by(2).collect()
}

/// What the help proposes, where it is a text to put in a known place.
fn proposals<'a>(
    input: &'a InputError,
    text: &str,
    span: &Range<usize>,
) -> Vec<(Range<usize>, &'a str)> {
    let help = input.help.as_deref().unwrap_or_default();
    match (&quoted(&input.message)[..], &quoted(help)[..]) {
        ([typed, ..], [meant, ..])
            if help.starts_with("did you mean") && text[span.start..].starts_with(typed) =>
        {
            vec![(span.start..span.start + typed.len(), *meant)]
        }
        (_, [close]) if input.message.starts_with("this bracket does not match") => {
            vec![(span.clone(), *close)]
        }
        // Both readings repeat what stands before the fault, up to a bracket of the first.
        (_, &[first, second]) if input.message.starts_with("it is unclear") => {
            let before = text[..span.start].trim_end();
            let lead = |(end, _)| before.strip_suffix(&first[..end]).filter(|_| end > 0);
            let kept = first.rmatch_indices('(').find_map(lead);
            let both = kept.map(|kept| [first, second].map(|words| (kept.len()..span.end, words)));
            both.into_iter().flatten().collect()
        }
        _ => Vec::new(),
    }
}

fn missing_values(model: &Model) -> Value {
    let unset = model.parameters().into_iter().filter(|parameter| parameter.value.is_none());
    let values: Vec<(String, f64)> = unset.map(|parameter| (parameter.name, 1.0)).collect();
    let lines = values.iter().map(|(name, _)| format!("`{name} = 1`"));
    json!({"label": format!("Add {}", crate::words::listed(lines)), "text": with_values(model, &values)})
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault_of(text: &str) -> Value {
        fault(&Model::parse(text).and_then(|model| model.simulate().run()).unwrap_err())
    }

    #[test]
    fn each_repair_is_the_whole_text_mended() {
        for (text, mended) in [
            ("n' = r(1 - n/k)n; r = 1; K = 2", &["n' = r(1 - n/K)n; r = 1; K = 2"][..]),
            ("n' = epx(-n)", &["n' = exp(-n)"]),
            ("n' = (1 - n]", &["n' = (1 - n)"]),
            ("n' = 1 - (n)/2n", &["n' = 1 - (n)/(2*n)", "n' = 1 - ((n)/2)*n"]),
            ("n' = 1 - n^2n", &["n' = 1 - n^(2*n)", "n' = 1 - n^2*n"]),
            ("N_{t+1} = rN_t", &["N_{t+1} = rN_t\nr = 1\n"]),
            ("n' = 1/cn; c = 2", &["n' = 1/(c n); c = 2"]),
            ("n' = birth - death n", &["n' = birth - death n\nbirth = 1\ndeath = 1\n"]),
        ] {
            let fault = fault_of(text);
            for (index, mended) in mended.iter().enumerate() {
                assert_eq!(fault["repairs"][index]["text"], *mended, "{fault}");
            }
        }
    }

    #[test]
    fn a_place_is_counted_as_a_browser_counts() {
        assert_eq!(fault_of("# 𩸽の数\nn' = n ?")["span"], json!([14, 15]));
    }
}
