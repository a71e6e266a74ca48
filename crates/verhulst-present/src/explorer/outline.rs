//! What the page must know of a model to offer its controls and views.

use super::{fault, figures, model_file::with_values};
use crate::{
    Answer, Outcome,
    formula::Notation::MathMl,
    report,
    words::{UnitOfTime, equations, kind_of, purpose},
};
use serde_json::{Value, json};
use verhulst::{
    Control, Error, Model,
    internal::{Head, Portrait, Statement},
};
use verhulst_wording::say;

/// One model's entry in the gallery.
pub fn gallery(model: &Model) -> Value {
    json!({
        "name": model.name(),
        "kind": kind_of(model),
        "purpose": purpose(model),
        "equations_html": report::equations(model),
        "columns": model.column_names(),
    })
}

/// `sliders` may name what the model no longer has, since the text changes under them.
///
/// A model that is read but cannot run still has an outline, with a `fault`: closed forms and fits
/// need no values.
pub fn outline(written: &Model, sliders: &[(String, f64)], control: &Control) -> Value {
    // A value for `rN` makes it one name.
    let name = |model: Model, (name, _): &(String, f64)| model.naming([name]).unwrap_or(model);
    let written = &sliders.iter().fold(written.clone(), name);
    let variables = written.variables();
    let parameters = written.parameters();
    let known = |name: &str| variables.contains(&name) || parameters.iter().any(|p| p.name == name);
    let values: Vec<(String, f64)> =
        sliders.iter().filter(|(name, _)| known(name)).cloned().collect();
    let set =
        |model: Model, (name, value): &(String, f64)| model.set(name, *value).unwrap_or(model);
    let model = values.iter().fold(written.clone(), set);

    let parameters = parameters.iter().zip(model.parameters()).map(|(written, current)| {
        json!({
            "name": written.name,
            "symbol_html": format!("<math>{}</math>", MathMl.name(&written.name)),
            "meaning": written.description,
            "value": current.value,
            "written": written.value,
            "range": written.range,
        })
    });
    let [written_starts, starts] = [written, &model]
        .map(|model| Portrait::new(model).map(|portrait| portrait.start()).unwrap_or_default());
    let starts = variables.iter().enumerate().map(|(index, name)| {
        let symbol = MathMl.name(name) + "<mrow><mo>(</mo><mn>0</mn><mo>)</mo></mrow>";
        json!({
            "name": name,
            "symbol_html": format!("<math>{symbol}</math>"),
            "meaning": say!("label-initial-value"),
            "value": starts.get(index),
            "written": written_starts.get(index),
            "range": model.default_range(name).ok().flatten(),
        })
    });
    let suitable = suitable(&model, control);
    let formula = |line: &Statement| Some(&model.text()[line.body.as_ref()?.span.clone()]);
    let harvest = model.statements().iter().find(|statement| statement.name == "yield");
    let quantities = equations(&model)
        .filter(|line| line.head == Head::Value)
        .map(|line| json!({"name": line.name, "formula": formula(line)}));
    let notes: Vec<String> = model.warnings().iter().map(|note| note.wording.to_string()).collect();
    let discrete = model.kind() == verhulst::Kind::Map;
    let clock = UnitOfTime::of(&model);
    json!({
        "entry": gallery(&model),
        "text": model.text(),
        "file": with_values(written, &values),
        "discrete": discrete,
        "delayed": model.kind() == verhulst::Kind::Delay,
        "unit": clock.unit(),
        "has_unit": discrete || clock.named.is_some(),
        "parameters": parameters.collect::<Value>(),
        "starts": starts.collect::<Value>(),
        "yield": harvest.and_then(formula),
        "quantities": quantities.collect::<Value>(),
        "figures": suitable.as_deref().unwrap_or_default(),
        "fault": suitable.as_ref().err().map(fault),
        "notes": notes,
    })
}

/// A run of no length meets every fault that a longer one would meet before its first step.
fn suitable(model: &Model, control: &Control) -> Result<Vec<&'static str>, Error> {
    let start = model.simulate().until(0.0).every(1.0).control(control).partial().run()?;
    let outcome = Outcome::Simulation(start);
    Ok(figures(&Answer { model: model.clone(), outcome, control: control.clone() }))
}
