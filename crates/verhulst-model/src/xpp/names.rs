//! What each name of an `.ode` file is, and how the translation spells it.

use super::{
    formula::HELPERS,
    statements::{LineRole, OdeFile, OdeLine},
};
use crate::{
    function::built_in,
    lex::{KEYWORDS, check_name},
    resolve::check_variables,
};
use rustc_hash::{FxHashMap, FxHashSet};
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum OdeSymbol {
    Variable,
    /// A parameter or a named quantity.
    Value,
    /// With the number of its arguments.
    Function(usize),
}

/// Each name in lower case, with its meaning and its new spelling.
pub(super) type OdeSymbols = FxHashMap<String, (OdeSymbol, String)>;

/// Words that mean something else in the translation.
pub(super) fn reserved() -> impl Iterator<Item = &'static str> {
    let helpers = HELPERS.map(|(name, _)| name);
    KEYWORDS.into_iter().chain(built_in()).chain(helpers).chain(["t", "pi"])
}

/// A name that the model language can read and that is not yet `taken`, with `suffix` as often as that needs.
fn respelled(line: &OdeLine, suffix: &str, taken: &mut FxHashSet<String>) -> Result<String> {
    let parts = line.name.split(|c: char| !c.is_alphanumeric() && c != '_');
    let mut new = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_");
    if !line.name.starts_with(char::is_alphabetic) {
        new.insert(0, 'x');
    }
    // The model language would drop the `_` of `in_(0)`.
    let bracketed = matches!(line.role, LineRole::Equation | LineRole::Function(_));
    while (bracketed && new.ends_with('_')) || !taken.insert(new.clone()) {
        new += if bracketed && new.ends_with('_') { "1" } else { suffix };
        check_name(&new, &line.span)?;
    }
    Ok(new)
}

/// The auxiliary quantities stand apart, since formulas cannot use them and they may repeat a name.
pub(super) fn declare(file: &OdeFile) -> Result<(OdeSymbols, Vec<String>)> {
    let with_role = |role: LineRole| file.lines.iter().filter(move |line| line.role == role);
    let mut variables = (1..).zip(with_role(LineRole::Equation));
    variables.try_for_each(|(count, line)| check_variables(count, &line.span))?;
    let mut taken: FxHashSet<String> = reserved().map(String::from).collect();
    let mut symbols = OdeSymbols::default();
    for line in &file.lines {
        let symbol = match &line.role {
            LineRole::Equation => OdeSymbol::Variable,
            LineRole::Parameter | LineRole::Derived | LineRole::Fixed => OdeSymbol::Value,
            LineRole::Function(arguments) => OdeSymbol::Function(arguments.len()),
            _ => continue,
        };
        let key = line.name.to_lowercase();
        if key == "t"
            || key == "pi"
            || symbols.insert(key, (symbol, respelled(line, "_", &mut taken)?)).is_some()
        {
            let fault = message!("xpp-second-definition", name = line.name);
            return Err(Error::at(&line.span, fault, message!("xpp-second-definition-help")));
        }
    }
    for line in file.lines.iter().filter(|line| line.role.is_a_start()) {
        if !matches!(symbols.get(&line.name.to_lowercase()), Some((OdeSymbol::Variable, _))) {
            let fault = message!("xpp-start-without-equation", name = line.name);
            return Err(Error::at(&line.span, fault, message!("xpp-start-without-equation-help")));
        }
    }
    if with_role(LineRole::Equation).next().is_none() {
        return Err(Error::input(message!("xpp-no-equation"), message!("xpp-no-equation-help")));
    }
    let auxiliary = with_role(LineRole::Auxiliary).map(|line| respelled(line, "_aux", &mut taken));
    Ok((symbols, auxiliary.collect::<Result<_>>()?))
}
