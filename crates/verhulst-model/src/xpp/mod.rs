//! Turns an XPPAUT `.ode` file into the text of a model. What it cannot translate, it refuses.

mod formula;
mod names;
mod options;
mod order;
mod statements;
mod words;

use crate::resolve::check_length;
use formula::Translator;
use statements::{LineRole, OdeFile, OdeLine};
use verhulst_base::error::{Result, Warning};
use verhulst_wording::message;

/// The text, and what its reader should know.
pub(crate) fn translate(text: &str) -> Result<(String, Vec<Warning>)> {
    let file = OdeFile::read(text)?;
    let (symbols, auxiliary) = names::declare(&file)?;
    let mut translator = Translator::new(symbols, file.discrete);
    let (equations, mut values) = definitions(&file, auxiliary, &mut translator)?;
    for variable in file.lines.iter().filter(|line| line.role == LineRole::Equation) {
        values.extend(start_and_history(&file, variable, &mut translator)?);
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

/// The lines that hold formulas, and those that give parameters their values.
fn definitions(
    file: &OdeFile,
    auxiliary: Vec<String>,
    translator: &mut Translator,
) -> Result<(Vec<String>, Vec<String>)> {
    let mut auxiliary = auxiliary.into_iter();
    let mut equations = Vec::new();
    let mut values = Vec::new();
    let mut uses = Vec::new();
    for line @ OdeLine { name, role, body, .. } in &file.lines {
        let own = translator.spelling(name).unwrap_or_default().to_owned();
        match role {
            LineRole::Equation => {
                let mark = if file.discrete { "[t+1]" } else { "'" };
                equations.push(format!("{own}{mark} = {}", translator.formula(line, &[])?))
            }
            LineRole::Fixed | LineRole::Derived => {
                equations.push(format!("{own} = {}", translator.formula(line, &[])?))
            }
            LineRole::Auxiliary => {
                // Numbers alone would define a parameter, which has no column in the output.
                let formula = translator.formula(line, &[])?;
                let timed = if translator.used_a_name { "" } else { " + 0*t" };
                let own = auxiliary.next().unwrap_or_default();
                equations.push(format!("{own} = {formula}{timed}"));
            }
            LineRole::Function(arguments) => {
                let formula = translator.formula(line, arguments)?;
                equations.push(format!("{own}({}) = {formula}", translator.arguments.join(", ")));
            }
            LineRole::Parameter => {
                values.push(format!("{own} = {}", statements::number(body, line)?))
            }
            LineRole::Initial | LineRole::History => {}
        }
        uses.push(std::mem::take(&mut translator.used));
        check_length(translator.written)?;
    }
    order::check(&file.lines, &uses)?;
    Ok((equations, values))
}

/// A variable's initial value, and its past if a formula looks back to it. Both are 0 by default.
/// The range reaches below zero, since XPPAUT's variables need not be populations.
fn start_and_history(
    file: &OdeFile,
    variable: &OdeLine,
    translator: &mut Translator,
) -> Result<Vec<String>> {
    let own = translator.spelling(&variable.name).unwrap_or_default().to_owned();
    let is_delayed = translator.delayed.contains(&own);
    let mut starts = file.lines.iter().filter(|line| line.role.is_a_start());
    let start = match starts.rfind(|line| line.name.eq_ignore_ascii_case(&variable.name)) {
        // Of a formula for the past, XPPAUT takes the number that it begins with as the start.
        Some(line) if line.role == LineRole::History && is_delayed => {
            let (number, _) = words::leading_number(&line.body);
            number
        }
        Some(line) => statements::number(&line.body, line)?,
        None => 0.0,
    };
    let reach = (2.0 * start.abs()).max(1.0);
    let mut lines = vec![format!("{own}(0) = {start} in -{reach}..{reach}")];
    if is_delayed {
        let mut histories = file.lines.iter().filter(|line| line.role == LineRole::History);
        let past = match histories.rfind(|line| translator.spelling(&line.name) == Some(&own)) {
            Some(line) => translator.formula(line, &[])?,
            None => "0".into(),
        };
        lines.push(format!("{own}(t<0) = {past}"));
    }
    Ok(lines)
}
