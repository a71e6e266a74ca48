//! What small disturbances do at an equilibrium, from its formulas.

use super::{
    Block,
    phrase::{formula, line, valued},
};
use verhulst::{
    Kind, Linearised, Model,
    internal::{Mode, enclosed, substituted},
};
use verhulst_wording::{Joint, Message, message, say};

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
    let unknown = unknown.map_or_else(|| say!("formula-eigenvalue"), String::from);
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
fn brief(text: &str, in_general: &str, size: usize) -> Option<String> {
    match text.len() {
        length if size == 2 && length > BRIEF => Some(in_words(in_general)),
        length => (length <= READABLE).then(|| text.into()),
    }
}

/// The formula with the words for the trace and the determinant in place of T and D.
fn in_words(text: &str) -> String {
    substituted(text, |name| match name {
        "T" => Some(say!("formula-trace")),
        "D" => Some(say!("formula-determinant")),
        _ => None,
    })
}

/// `middle ± gap`
pub(super) fn eigenvalue_pair(middle: &str, gap: &str, size: usize) -> Option<Message> {
    let shown = brief(gap, "sqrt(T^2/4 - D)", size)?;
    let middle = if shown == gap { middle.into() } else { in_words("T/2") };
    let gap = formula(&shown);
    Some(match middle.as_str() {
        "0" => message!("formula-either-sign", gap),
        _ => message!("formula-plus-or-minus", middle = formula(&middle), gap),
    })
}

/// Where runs oscillate, and with what period. `stable` is the condition for that, or `neutral`.
pub(super) fn oscillation(
    condition: &str,
    period: Option<&str>,
    stable: Option<&str>,
    size: usize,
    model: &Model,
) -> Message {
    let discrete = model.kind() == Kind::Map;
    let stable = match stable {
        Some("neutral" | "false") | None => "never",
        Some("true") => "always",
        _ => "sometimes",
    };
    let always = condition == "true";
    let oscillation = if always {
        message!("stability-oscillates", stable)
    } else {
        // Where a map has a period, its trace is never negative.
        let complex = if discrete && period.is_none() { "T^2 < 4*D or T < 0" } else { "T^2 < 4*D" };
        let when = match brief(condition, complex, size) {
            Some(condition) => message!("stability-when", condition = formula(&condition)),
            None => message!("stability-when-complex", discrete),
        };
        let is_scalar = model.variables().len() == 1;
        message!("stability-oscillates-when", stable, when, is_scalar)
    };
    let in_general = if discrete { "2*pi/acos(T/(2*sqrt(D)))" } else { "2*pi/sqrt(D - T^2/4)" };
    match period.and_then(|period| brief(period, in_general, size)) {
        Some(period) => message!("stability-period", oscillation, always, period = valued(&period)),
        None => oscillation,
    }
}

fn eigenvalues(modes: &[Mode], size: usize) -> Option<Block> {
    let each = modes.iter().map(|Mode { middle, gap }| match gap {
        Some(gap) => eigenvalue_pair(middle, gap, size),
        None => Some(formula(middle)),
    });
    let values = each.collect::<Option<Vec<_>>>().filter(|values| !values.is_empty())?;
    Some(line(1, message!("stability-eigenvalues", values = Joint::Comma.list(values))))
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
        [only] => blocks.push(line(1, message!("stability-slope", slope = formula(&only[0])))),
        rows => {
            blocks.extend([line(1, message!("stability-matrix")), Block::Matrix(2, rows.to_vec())]);
            if let (Some(trace), Some(determinant)) = (trace, determinant) {
                let [trace, determinant] = [trace, determinant].map(|text| formula(text));
                blocks.push(line(1, message!("stability-invariants", trace, determinant)));
            }
            blocks.extend(eigenvalues(modes, rows.len()));
        }
    }
    if let Some(condition) = oscillatory.as_deref().filter(|condition| *condition != "false") {
        blocks.push(line(1, oscillation(condition, period.as_deref(), stable, size, model)));
    }
    blocks
}
