//! Turns an XPPAUT `.ode` file into the text of a model. What it cannot translate, it refuses.

mod formula;
mod options;
mod order;
mod statements;
mod words;

use crate::{
    function::built_in,
    lex::{KEYWORDS, check_name},
    resolve::{check_length, check_variables},
};
use formula::{Meaning, Names, Translator};
use rustc_hash::{FxHashMap, FxHashSet};
use statements::{File, Line, Role};
use verhulst_base::error::{Error, Result, Warning};
use verhulst_wording::message;

/// The text, and what its reader should know.
pub(crate) fn translate(text: &str) -> Result<(String, Vec<Warning>)> {
    let file = File::read(text)?;
    let (names, auxiliary) = declare(&file)?;
    let mut translator = Translator::new(names, file.discrete);
    let mut auxiliary = auxiliary.into_iter();
    let (mut equations, mut values, mut histories) = (Vec::new(), Vec::new(), FxHashMap::default());
    let mut uses = Vec::new();
    for line @ Line { name, role, body, .. } in &file.lines {
        let own = translator.spelling(name).unwrap_or_default().to_owned();
        match role {
            Role::Equation if file.discrete => {
                equations.push(format!("{own}[t+1] = {}", translator.formula(line, &[])?))
            }
            Role::Equation => {
                equations.push(format!("{own}' = {}", translator.formula(line, &[])?))
            }
            Role::Fixed | Role::Derived => {
                equations.push(format!("{own} = {}", translator.formula(line, &[])?))
            }
            Role::Auxiliary => {
                // Numbers alone would define a parameter, which has no column in the output.
                let formula = translator.formula(line, &[])?;
                let timed = if translator.used_a_name { "" } else { " + 0*t" };
                equations
                    .push(format!("{} = {formula}{timed}", auxiliary.next().unwrap_or_default()));
            }
            Role::Function(arguments) => {
                let formula = translator.formula(line, arguments)?;
                equations.push(format!("{own}({}) = {formula}", translator.arguments.join(", ")));
            }
            Role::Parameter => values.push(format!("{own} = {}", statements::number(body, line)?)),
            Role::History => drop(histories.insert(own, line)),
            Role::Initial => {}
        }
        uses.push(std::mem::take(&mut translator.used));
        check_length(translator.written)?;
    }
    order::check(&file.lines, &uses)?;
    for variable in file.lines.iter().filter(|line| line.role == Role::Equation) {
        let own = translator.spelling(&variable.name).unwrap_or_default().to_owned();
        let is_delayed = translator.delayed.contains(&own);
        let mut starts =
            file.lines.iter().filter(|line| matches!(line.role, Role::Initial | Role::History));
        // Of a formula for the past, XPPAUT takes the number that it begins with as the start.
        let start = match starts.rfind(|line| line.name.eq_ignore_ascii_case(&variable.name)) {
            Some(line) if line.role == Role::History && is_delayed => {
                words::leading_number(&line.body).0
            }
            Some(line) => statements::number(&line.body, line)?,
            None => 0.0,
        };
        let reach = (2.0 * start.abs()).max(1.0);
        values.push(format!("{own}(0) = {start} in -{reach}..{reach}"));
        if is_delayed {
            let past =
                histories.get(&own).map_or(Ok("0".into()), |line| translator.formula(line, &[]))?;
            values.push(format!("{own}(t<0) = {past}"));
        }
    }
    let mut warnings = [file.warnings, std::mem::take(&mut translator.warnings)].concat();
    if !translator.delayed.is_empty() && !file.keeps_a_past {
        warnings.push(Warning::new("xppaut", message!("xpp-delay-option-missing")));
    }
    let [until, every] = [file.total, file.every].map(|time| time.to_string());
    let run = message!("xpp-run-comments", until, every).english() + "\n";
    let parts = [
        file.preamble + &run,
        [translator.helpers(), equations].concat().join("\n") + "\n",
        values.join("\n") + "\n",
    ];
    Ok((parts.join("\n"), warnings))
}

/// Words that mean something else in the translation.
fn reserved() -> impl Iterator<Item = &'static str> {
    let helpers = formula::HELPERS.map(|(name, _)| name);
    KEYWORDS.into_iter().chain(built_in()).chain(helpers).chain(["t", "pi"])
}

/// The auxiliary quantities stand apart, since formulas cannot use them and they may repeat a name.
fn declare(file: &File) -> Result<(Names, Vec<String>)> {
    let mut taken: FxHashSet<String> = reserved().map(String::from).collect();
    let mut spell = |line: &Line, suffix: &str| -> Result<String> {
        let name = &line.name;
        let parts: Vec<&str> = name
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|part| !part.is_empty())
            .collect();
        let mut new = if name.starts_with(char::is_alphabetic) {
            parts.join("_")
        } else {
            format!("x{}", parts.join("_"))
        };
        // The model language would drop the `_` of `in_(0)`.
        let bracketed = matches!(line.role, Role::Equation | Role::Function(_));
        while (bracketed && new.ends_with('_')) || !taken.insert(new.clone()) {
            new += if bracketed && new.ends_with('_') { "1" } else { suffix };
            check_name(&new, &line.span)?;
        }
        Ok(new)
    };
    let variables = file.lines.iter().filter(|line| line.role == Role::Equation);
    (1..).zip(variables).try_for_each(|(count, line)| check_variables(count, &line.span))?;
    let mut names = FxHashMap::default();
    for line in &file.lines {
        let meaning = match &line.role {
            Role::Equation => Meaning::Variable,
            Role::Parameter | Role::Derived | Role::Fixed => Meaning::Value,
            Role::Function(arguments) => Meaning::Function(arguments.len()),
            _ => continue,
        };
        let key = line.name.to_lowercase();
        if key == "t" || key == "pi" || names.insert(key, (meaning, spell(line, "_")?)).is_some() {
            return Err(Error::at(
                &line.span,
                message!("xpp-second-definition", name = line.name),
                message!("xpp-second-definition-help"),
            ));
        }
    }
    for line in file.lines.iter().filter(|line| matches!(line.role, Role::Initial | Role::History))
    {
        if !matches!(names.get(&line.name.to_lowercase()), Some((Meaning::Variable, _))) {
            return Err(Error::at(
                &line.span,
                message!("xpp-start-without-equation", name = line.name),
                message!("xpp-start-without-equation-help"),
            ));
        }
    }
    if file.lines.iter().all(|line| line.role != Role::Equation) {
        return Err(Error::input(message!("xpp-no-equation"), message!("xpp-no-equation-help")));
    }
    let auxiliary = file
        .lines
        .iter()
        .filter(|line| line.role == Role::Auxiliary)
        .map(|line| spell(line, "_aux"))
        .collect::<Result<_>>()?;
    Ok((names, auxiliary))
}
