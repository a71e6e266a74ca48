//! What small disturbances do at an equilibrium, from its formulas.

use super::{Block, derivation::valued, line};
use verhulst::{
    Kind, Linearised, Model,
    internal::{Mode, enclosed},
};

/// In characters. A longer formula is left to the JSON.
const READABLE: usize = 120;
/// A longer one is put in terms of the trace and determinant, where there are those.
const BRIEF: usize = 40;
/// Variables past which a matrix at each equilibrium would bury the rest.
const LARGEST: usize = 4;

/// λ² − trace λ + determinant = 0.
pub(super) fn characteristic(trace: &str, determinant: &str, model: &Model) -> String {
    let parameters = model.parameters();
    let is_taken =
        |name: &str| model.variables().contains(&name) || parameters.iter().any(|p| p.name == name);
    let names = [["λ", "lambda"], ["z", "z"], ["s", "s"]].into_iter();
    let unknown =
        names.filter(|both| !both.iter().any(|name| is_taken(name))).map(|both| both[0]).next();
    let unknown = unknown.unwrap_or("eigenvalue");
    // A sign comes out of a product, but not out of a sum.
    let term = |text: &str, subtracted: bool| {
        let positive = text.strip_prefix('-').filter(|rest| enclosed(rest, 1) == *rest);
        let sign = if positive.is_some() == subtracted { '+' } else { '-' };
        format!(" {sign} {}", enclosed(positive.unwrap_or(text), 1))
    };
    let middle = match trace {
        "0" => String::new(),
        "1" => format!(" - {unknown}"),
        "-1" => format!(" + {unknown}"),
        _ => format!("{}*{unknown}", term(trace, true)),
    };
    let last = if determinant == "0" { String::new() } else { term(determinant, false) };
    format!("{unknown}^2{middle}{last} = 0")
}

/// The formula for a matrix of this size, or the same in terms of its trace and determinant, which
/// have just been given. `None` if it is too long to be of use.
fn brief(formula: &str, in_general: &str, size: usize) -> Option<String> {
    match formula.len() {
        length if size == 2 && length > BRIEF => Some(in_general.into()),
        length => (length <= READABLE).then(|| formula.into()),
    }
}

/// A template, and the formulas for its `{}`.
pub(super) fn eigenvalue_pair(
    middle: &str,
    gap: &str,
    size: usize,
) -> Option<(&'static str, Vec<String>)> {
    let shown = brief(gap, "sqrt(trace^2/4 - determinant)", size)?;
    Some(match middle {
        _ if shown != gap => ("{} ± {}", vec!["trace/2".into(), shown]),
        "0" => ("±{}", vec![shown]),
        _ => ("{} ± {}", vec![middle.into(), shown]),
    })
}

/// A template, and the formulas for its `{}`. `stable` is the condition for that, or `neutral`.
pub(super) fn oscillation(
    condition: &str,
    period: Option<&str>,
    stable: Option<&str>,
    size: usize,
    model: &Model,
) -> (String, Vec<String>) {
    let discrete = model.kind() == Kind::Map;
    let always = condition == "true";
    let (complex, turn) = match discrete {
        true => ("trace^2 < 4*determinant or trace < 0", "acos(trace/(2*sqrt(determinant)))"),
        false => ("trace^2 < 4*determinant", "sqrt(determinant - trace^2/4)"),
    };
    // Where a map has a period, its trace is never negative.
    let complex = if period.is_some() { "trace^2 < 4*determinant" } else { complex };
    let mut formulas = Vec::from_iter(brief(condition, complex, size).filter(|_| !always));
    let when = match formulas.is_empty() {
        _ if always => "",
        false => " if {}",
        true if discrete => " where an eigenvalue that lasts is negative or not real",
        true => " where an eigenvalue is not real",
    };
    let otherwise =
        if !always && model.variables().len() == 1 { ", and otherwise monotone" } else { "" };
    let mut words = match stable {
        Some("neutral" | "false") | None => format!("runs near it oscillate{when}"),
        Some("true") => format!("the approach is a damped oscillation{when}{otherwise}"),
        _ => format!("where it is stable, the approach is a damped oscillation{when}{otherwise}"),
    };
    if let Some(period) = period.and_then(|period| brief(period, &format!("2*pi/{turn}"), size)) {
        words += if always { ", with the period " } else { "; an oscillation has the period " };
        words += &valued(&period);
        formulas.push(period);
    }
    (words, formulas)
}

fn eigenvalues(modes: &[Mode], size: usize) -> Option<Block> {
    let mut templates = Vec::new();
    let mut formulas = Vec::new();
    for Mode { middle, gap } in modes {
        let (template, parts) = match gap {
            Some(gap) => eigenvalue_pair(middle, gap, size)?,
            None => ("{}", vec![middle.clone()]),
        };
        templates.push(template);
        formulas.extend(parts);
    }
    (!modes.is_empty())
        .then(|| line(1, &format!("eigenvalues {}", templates.join(",  ")), &formulas))
}

pub(super) fn blocks(local: &Linearised, stable: Option<&str>, model: &Model) -> Vec<Block> {
    let Linearised { jacobian, trace, determinant, oscillatory, period, modes, .. } = local;
    let is_readable =
        jacobian.len() <= LARGEST && jacobian.iter().flatten().all(|entry| entry.len() <= READABLE);
    let size = if is_readable && trace.is_some() { 2 } else { 0 };
    let mut blocks = Vec::new();
    match &jacobian[..] {
        // With delays, the matrix does not decide stability.
        _ if !is_readable || (model.kind() == Kind::Delay && modes.is_empty()) => {}
        [only] => blocks.push(line(1, "slope {}", only)),
        rows => {
            blocks.extend([
                line::<&str>(1, "community matrix", &[]),
                Block::Matrix(2, rows.to_vec()),
            ]);
            if let (Some(trace), Some(determinant)) = (trace, determinant) {
                blocks.push(line(1, "trace {},  determinant {}", &[trace, determinant]));
            }
            blocks.extend(eigenvalues(modes, rows.len()));
        }
    }
    if let Some(condition) = oscillatory.as_deref().filter(|condition| *condition != "false") {
        let (words, formulas) = oscillation(condition, period.as_deref(), stable, size, model);
        blocks.push(line(1, &words, &formulas));
    }
    blocks
}
