//! Reads a formula that a user typed in a model's names.

use crate::Model;
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

/// Gives `then` the model with a formula as one more line, and the name of that line. So the formula
/// is read as the model's own are. A fault in it is shown in the formula, not in the longer text.
pub(crate) fn appended<T>(
    model: &Model,
    formula: &str,
    then: impl FnOnce(&Model, &str) -> Result<T>,
) -> Result<T> {
    let mut name = String::from("curve");
    while model.text().contains(&name) || formula.contains(&name) {
        name += &name.clone();
    }
    let before = format!("{}\n{name} = ", model.text());
    let read = || {
        let plain = Model::parse(&format!("{before}{formula}"))?;
        if plain.statements().len() != model.statements().len() + 1 {
            let fault = message!("derive-several-formulas", formula);
            return Err(Error::input(fault, message!("derive-several-formulas-help")));
        }
        let parameters = model.parameters();
        let names = parameters.iter().map(|parameter| &*parameter.name).chain(model.variables());
        let mut given = names.filter_map(|name| Some((name, model.given(name)?)));
        let longer = given.try_fold(plain, |longer, (name, value)| longer.set(name, value))?;
        then(&longer, &name)
    };
    read().map_err(|mut error| {
        if let Error::Input(input) = &mut error
            && let Some(span) = input.span.clone().filter(|span| span.end > model.text().len())
        {
            let within = |place: usize| {
                let place = place.saturating_sub(before.len());
                if formula.is_char_boundary(place) { place } else { formula.len() }
            };
            input.span = Some(within(span.start)..within(span.end).max(within(span.start)));
            input.text = Some(formula.into());
            // They would change the model's text, where the formula is not.
            input.repairs.clear();
        }
        error
    })
}
