//! An error for the page: its words, its place in the editor, and the texts that repair it.

use super::model_file::with_values;
use serde_json::{Value, json};
use std::ops::Range;
use verhulst::{Error, Model, internal::Repair};
use verhulst_wording::say;

/// `code` is the id of the fault's message. `span` counts UTF-16 units, as a browser does. Each
/// repair is a button's label and the whole text once repaired.
pub fn fault(error: &Error) -> Value {
    let Error::Input(input) = error else {
        let cause = error.wording();
        return json!({"code": cause.code(), "message": cause.to_string()});
    };
    let mut fault = json!({
        "code": input.fault.code(),
        "message": input.fault.to_string(),
        "help": input.advice.to_string(),
    });
    let (Some(text), Some(span)) = (&input.text, &input.span) else { return fault };
    let place = |offset: usize| text[..offset].encode_utf16().count();
    fault["span"] = json!([place(span.start), place(span.end)]);
    fault["line"] = json!(input.position().map(|(line, _)| line));
    let button = |repair: &Repair| match repair {
        Repair::Replace { span, words } => replacing(text, span, words),
        Repair::GiveValues => giving_values(text),
    };
    fault["repairs"] = input.repairs.iter().filter_map(button).collect();
    fault
}

fn replacing(text: &str, span: &Range<usize>, words: &str) -> Option<Value> {
    let repaired = [text.get(..span.start)?, words, text.get(span.end..)?].concat();
    Some(json!({"label": say!("repair-replace", words), "text": repaired}))
}

/// `None` if the text is no whole model, as a formula to draw is not, or if it lacks no value.
fn giving_values(text: &str) -> Option<Value> {
    let model = Model::parse(text).ok()?;
    let unset = model.parameters().into_iter().filter(|parameter| parameter.value.is_none());
    let values: Vec<(String, f64)> = unset.map(|parameter| (parameter.name, 1.0)).collect();
    if values.is_empty() {
        return None;
    }
    let lines = crate::words::listed(values.iter().map(|(name, _)| format!("`{name} = 1`")));
    Some(json!({"label": say!("repair-give-values", lines), "text": with_values(&model, &values)}))
}

#[cfg(test)]
mod tests {
    use super::*;
    use verhulst_wording::FrontEnd;

    /// Null if the text runs.
    fn fault_of(text: &str) -> Value {
        let run = Model::parse(text).and_then(|model| model.simulate().until(1.0).run());
        run.err().as_ref().map_or(Value::Null, fault)
    }

    fn repairs_of(fault: &Value) -> Vec<&str> {
        let repairs = fault["repairs"].as_array().into_iter().flatten();
        repairs.map(|repair| repair["text"].as_str().unwrap()).collect()
    }

    /// Each wrong text, with its first repairs.
    const MENDED: &[(&str, &[&str])] = &[
        ("n' = r(1 - n/k)n; r = 1; K = 2", &["n' = r(1 - n/K)n; r = 1; K = 2"]),
        ("n' = epx(-n)", &["n' = exp(-n)"]),
        ("n' = -n; N(0) = 1", &["n' = -n; n(0) = 1"]),
        ("n' = (1 - n]", &["n' = (1 - n)"]),
        ("n' = 1 - (n)/2n", &["n' = 1 - (n)/(2*n)", "n' = 1 - ((n)/2)*n"]),
        ("n' = 1 - n^2n", &["n' = 1 - n^(2*n)", "n' = 1 - n^2*n"]),
        ("n' = 1 - n**2n", &["n' = 1 - n^(2*n)", "n' = 1 - n^2*n"]),
        ("N_{t+1} = rN_t", &["N_{t+1} = rN_t\nr = 1\n"]),
        ("N_{t+1} = 2 Nt", &["N_{t+1} = 2 N_t"]),
        ("N_t+1 = 2 N_t", &["N[t+1] = 2 N_t"]),
        ("n' = 1/cn; c = 2", &["n' = 1/(c n); c = 2"]),
        ("n' = e^rt; r = 2", &["n' = e^(r t); r = 2"]),
        (
            "x' = abx; a = 1; b = 1; ab = 1",
            &["x' = ab x; a = 1; b = 1; ab = 1", "x' = a b x; a = 1; b = 1; ab = 1"],
        ),
        ("n' = birth - death n", &["n' = birth - death n\nbirth = 1\ndeath = 1\n"]),
        ("n' = 0,5 n", &["n' = 0.5 n"]),
        ("n' = 1,500 - n", &["n' = 1.500 - n", "n' = 1500 - n"]),
        ("n' = if(t = 1, 1, 0)", &["n' = if(t == 1, 1, 0)"]),
        // Full-width typing, subscripts and LaTeX keep their own bytes.
        ("ｎ’＝１－ｎ／ｋ；Ｋ＝２", &["ｎ’＝１－ｎ／K；Ｋ＝２"]),
        ("ｎ’＝ｅｐｘ（ｎ）", &["ｎ’＝exp（ｎ）"]),
        ("ｎ’＝（１－ｎ］", &["ｎ’＝（１－ｎ)"]),
        ("ｎ’＝１－ｎ＾２ｎ", &["ｎ’＝１－ｎ^(２*ｎ)", "ｎ’＝１－ｎ^２*ｎ"]),
        ("n' = 1 - n/k₁; K_1 = 2", &["n' = 1 - n/K_1; K_1 = 2"]),
        (r"\dot{n} = 1 - \frac{n}{k_{1}}; K_1 = 2", &[r"\dot{n} = 1 - \frac{n}{K_1}; K_1 = 2"]),
        (r"\dot{n} = \left(1 - n\right]", &[r"\dot{n} = \left(1 - n\right)"]),
        (r"\dot{n} = 1/\beta n", &[r"\dot{n} = 1/(\beta*n)", r"\dot{n} = (1/\beta)*n"]),
    ];

    #[test]
    fn each_repair_is_the_whole_text_mended() {
        for (text, mended) in MENDED {
            let fault = fault_of(text);
            assert!(repairs_of(&fault).starts_with(mended), "{text}: {fault}");
        }
    }

    #[test]
    fn no_repair_leaves_its_fault() {
        // Here the obvious replacement would be wrong, or would take a neighbour with it.
        let traps = [
            "n' = 1,000,000 - n",
            "n' = 1.5,2 - n",
            "n' = if(t =< 1, 1, 0)",
            "n' = [n²⁾",
            "N_t+2 = N_t",
            r"n' = 2\cdot\mathrm{growht}; growth = 1",
            "n' = -k_{1}n; K_1 = 2",
        ];
        for text in traps {
            let fault = fault_of(text);
            assert!(repairs_of(&fault).iter().all(|new| new.starts_with(text)), "{text}: {fault}");
        }
        for text in MENDED.iter().map(|(text, _)| *text).chain(traps) {
            let fault = fault_of(text);
            for repaired in repairs_of(&fault) {
                assert_ne!(fault_of(repaired)["code"], fault["code"], "{repaired}");
            }
        }
    }

    #[test]
    fn advice_is_in_the_terms_of_the_page() {
        FrontEnd::Page.serve();
        let fault = fault_of("n' = birth - death n");
        FrontEnd::Terminal.serve();
        assert_eq!(fault["code"], "notation-no-value");
        assert_eq!(
            fault["help"],
            "give it one in the text, or in its box. After a model to draw beside, write `birth=1 death=1`"
        );
        assert_eq!(fault["repairs"][0]["label"], "Add `birth = 1` and `death = 1`");
    }

    #[test]
    fn a_place_is_counted_as_a_browser_counts() {
        assert_eq!(fault_of("# 𩸽の数\nn' = n ?")["span"], json!([14, 15]));
    }
}
