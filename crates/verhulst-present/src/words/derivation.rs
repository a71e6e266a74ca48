//! Closed forms, in sentences.

use super::{
    Block, Section, as_read, linearised,
    phrase::{formula, formulas, line},
    solution, warns,
};
use crate::formula::AT_REST;
use verhulst::{
    ClosedForm, Derivation, Implicit, Kind, Model, Named, Scaled, internal::substituted,
};
use verhulst_wording::{Message, message, say};

/// In bytes. Longer conditions are left to the JSON.
const READABLE_STABILITY: usize = 250;
const READABLE_EXISTENCE: usize = 200;

fn equations(named: &Named) -> Vec<String> {
    named.iter().map(|(name, formula)| format!("{name} = {formula}")).collect()
}

/// The formula with n* for each variable n.
pub(super) fn at_rest(formula: &str, model: &Model) -> String {
    let variables = model.variables();
    substituted(formula, |name| variables.contains(&name).then(|| format!("{name}{AT_REST}")))
}

/// The key by which a message words a condition for stability. `None` if it is too long to show.
pub(super) fn verdict(condition: &str, exists: &str) -> Option<&'static str> {
    Some(match (condition, exists) {
        ("true", "true") => "always",
        ("true", _) => "wherever-it-exists",
        ("false", _) => "never",
        ("saddle", _) => "saddle",
        ("neutral", _) => "center",
        _ if condition.len() > READABLE_STABILITY => return None,
        _ => "conditional",
    })
}

fn conditions(exists: &str, stable: Option<&str>) -> Vec<Block> {
    let existence = match exists {
        "true" => None,
        _ if exists.len() > READABLE_EXISTENCE => Some(message!("closed-exists-where-real")),
        _ => Some(message!("closed-exists-if", condition = formula(exists))),
    };
    let stability = match stable.map(|stable| (stable, verdict(stable, exists))) {
        None => message!("stability-not-found"),
        Some((_, None)) => message!("stability-long-condition"),
        Some((stable, Some(verdict))) => {
            message!("stability-verdict", verdict, condition = formula(stable))
        }
    };
    existence.into_iter().chain([stability]).map(|message| line(1, message)).collect()
}

fn closed_form(number: usize, point: &ClosedForm, model: &Model) -> Vec<Block> {
    let stable = match point.center {
        true => Some("neutral"),
        false => point.short_stable.as_deref().or(point.stable.as_deref()),
    };
    let state = formulas(&equations(point.short_state.as_ref().unwrap_or(&point.state)));
    let mut blocks = vec![line(0, message!("closed-equilibrium", number, state))];
    let is_a_saddle = point.linearised.as_ref().is_some_and(|local| local.saddle);
    blocks.extend(conditions(&point.exists, if is_a_saddle { Some("saddle") } else { stable }));
    if let Some(local) = point.short_linearised.as_ref().or(point.linearised.as_ref()) {
        blocks.extend(linearised::blocks(local, stable, model));
    }
    blocks
}

/// The equilibria that a general function defines.
fn general(number: usize, point: &Implicit, model: &Model) -> Vec<Block> {
    let defining = [point.equations.clone(), equations(&point.state)].concat();
    let defining: Vec<String> = defining.iter().map(|equation| at_rest(equation, model)).collect();
    let stable = point.stable.as_ref().map(|condition| at_rest(condition, model));
    let place = line(0, message!("closed-wherever", number, equations = formulas(&defining)));
    [place].into_iter().chain(conditions("true", stable.as_deref())).collect()
}

/// A continuum, or equilibria whose equations could not be solved.
fn implicit(number: usize, point: &Implicit) -> Vec<Block> {
    let defining = [point.equations.clone(), equations(&point.state)].concat();
    let opening = match point.continuum {
        _ if defining.is_empty() => say!("closed-every-state", number),
        true => say!("closed-continuum", number),
        false => say!("closed-unsolved", number),
    };
    let lines = defining.iter().map(|equation| line(1, formula(equation)));
    [Block::Text(opening)].into_iter().chain(lines).collect()
}

fn equilibria(model: &Model, result: &Derivation) -> Vec<Block> {
    let mut blocks = Vec::new();
    for (number, point) in (1..).zip(&result.equilibria) {
        blocks.extend(closed_form(number, point, model));
    }
    for (number, point) in (result.equilibria.len() + 1..).zip(&result.implicit) {
        blocks.extend(match result.functions.is_empty() || point.continuum {
            true => implicit(number, point),
            false => general(number, point, model),
        });
    }
    if blocks.is_empty() {
        blocks.push(Block::Text(match warns(&result.warnings, "not-found") {
            true => say!("closed-equilibria-unknown"),
            false => say!("closed-no-equilibrium"),
        }));
    }
    blocks
}

pub(crate) fn heading(model: &Model, result: &Derivation) -> Section {
    let mut section =
        super::heading(model, &result.symbols.iter().map(|(name, _)| name).collect::<Vec<_>>());
    section.blocks.extend(assumptions(result));
    section
}

/// What is taken for granted of the symbols.
pub(crate) fn assumptions(result: &Derivation) -> Vec<Block> {
    let any = |names: &[String]| (!names.is_empty()).then(|| formulas(names));
    let of_sign = |positive: bool| {
        let symbols = result.symbols.iter().filter(|(_, is)| **is == positive);
        any(&symbols.map(|(name, _)| name.into()).collect::<Vec<_>>())
    };
    let messages = [
        of_sign(true).map(|names| message!("closed-positive", names)),
        of_sign(false).map(|names| message!("closed-signed", names)),
        any(&result.functions).map(|names| message!("closed-general-functions", names)),
    ];
    messages.into_iter().flatten().map(|message| line(0, message)).collect()
}

/// `before` counts the parameters of the model as it was written.
fn scaled(scaled: &Scaled, before: usize) -> Option<Section> {
    let changed = |named: &Named| -> Vec<String> {
        let new = named.iter().filter(|(name, formula)| name != formula && *name != "t");
        new.map(|(name, formula)| format!("{name} = {formula}")).collect()
    };
    let variables = changed(&scaled.variables);
    let time = scaled.variables.get("t").filter(|time| *time != "t");
    let count = scaled.parameters.iter().count();
    if variables.is_empty() && time.is_none() && count == before {
        return None;
    }
    let mut blocks = as_read(&Model::parse(&scaled.equations).ok()?);
    let new = [variables, changed(&scaled.parameters)].concat();
    if !new.is_empty() {
        blocks.push(line(1, message!("closed-scaled-names", equations = formulas(&new))));
    }
    if let Some(time) = time {
        let stands_for = message!("closed-scaled-time", t = formula("t"), time = formula(time));
        blocks.push(line(1, stands_for));
    }
    Some(Section { heading: say!("closed-heading-scaled", count), blocks })
}

fn nullcline((name, curves): (&str, &Vec<String>)) -> Block {
    let name = formula(name);
    let both = |others: Message, last: Message| message!("closed-nullcline-curves", others, last);
    line(
        0,
        match curves.iter().map(|curve| formula(curve)).reduce(both) {
            Some(curves) => message!("closed-nullcline", name, curves),
            None => message!("closed-no-nullcline", name),
        },
    )
}

fn jacobian(model: &Model, result: &Derivation) -> Option<Section> {
    match &result.jacobian[..] {
        [] => None,
        // With delays, it does not decide stability.
        _ if result.remembers => None,
        [only] => Some(Section {
            heading: say!("closed-heading-slope", discrete = model.kind() == Kind::Map),
            blocks: only.iter().map(|slope| line(0, formula(slope))).collect(),
        }),
        rows => Some(Section {
            heading: say!("closed-heading-jacobian"),
            blocks: vec![Block::Matrix(0, rows.to_vec())],
        }),
    }
}

fn two_cycle(model: &Model, result: &Derivation) -> Vec<Block> {
    let Some(cycle) = &result.two_cycle else { return Vec::new() };
    let name = model.variables()[0];
    let points = cycle.points.iter().map(|point| line(0, formula(&format!("{name} = {point}"))));
    points.chain(conditions(&cycle.exists, Some(&cycle.stable))).collect()
}

fn best_yield(result: &Derivation) -> Vec<Block> {
    let Some(best) = &result.best_yield else { return Vec::new() };
    let place = formulas(&[equations(&best.at), equations(&best.state)].concat());
    vec![
        line(0, formula(&format!("yield = {}", best.amount))),
        line(1, message!("closed-yield-at", place)),
    ]
}

pub(crate) fn findings(model: &Model, result: &Derivation) -> Vec<Section> {
    let growth = result.growth.iter().flat_map(|growth| solution::growth(growth, model));
    let conserved = result.conserved.iter().map(|quantity| line(0, formula(quantity)));
    let nullclines = result.nullclines.iter().flat_map(Named::iter).map(nullcline);
    let topics = [
        (say!("closed-heading-equilibria"), equilibria(model, result)),
        (say!("closed-heading-two-cycle"), two_cycle(model, result)),
        (say!("closed-heading-best-yield"), best_yield(result)),
        (say!("closed-heading-growth"), growth.collect()),
        (say!("closed-heading-solution"), solution::solution(result, model)),
        (say!("closed-heading-conserved"), conserved.collect()),
        (say!("closed-heading-nullclines"), nullclines.collect()),
    ];
    topics
        .into_iter()
        .map(|(heading, blocks)| Section { heading, blocks })
        .filter(|section| !section.blocks.is_empty())
        .chain(jacobian(model, result))
        .chain(result.scaled.as_ref().and_then(|form| scaled(form, result.symbols.iter().count())))
        .collect()
}
