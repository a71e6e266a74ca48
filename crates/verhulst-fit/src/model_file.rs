//! A model's own text with its estimates written in.

use verhulst_analysis::Model;
use verhulst_base::error::Result;
use verhulst_data::TimeUnit;
use verhulst_model::rewrite::rewrite;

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
pub(crate) fn with_values(
    model: &Model,
    values: &[(String, f64)],
    unit: Option<TimeUnit>,
    remark: &str,
) -> Result<Model> {
    let values = values.iter().map(|(name, value)| (name.clone(), written(*value)));
    let text = rewrite(model, values, |variable| model.history_is_its_start(variable));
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
    model.rewritten(&format!("{unit}{lines}\n# {remark}\n")).map(Model::from)
}
