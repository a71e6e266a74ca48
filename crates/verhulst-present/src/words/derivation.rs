//! Closed forms, in sentences.

use super::{Block, Section, as_read, line, linearised, solution};
use crate::{formula::AT_REST, number::short};
use verhulst::{
    ClosedForm, Derivation, Implicit, Kind, Model, Named, Scaled,
    internal::{number, substituted},
};

pub(super) fn equations(named: &Named) -> Vec<String> {
    named.iter().map(|(name, formula)| format!("{name} = {formula}")).collect()
}

/// The sentence with `{}` standing for a list of formulas.
pub(super) fn list(depth: usize, template: &str, formulas: &[String]) -> Block {
    line(depth, &template.replace("{}", &vec!["{}"; formulas.len()].join(",  ")), formulas)
}

/// A template for one formula, with its decimal value if it holds numbers alone.
pub(super) fn valued(formula: &str) -> String {
    let Some(value) = number(formula).ok().filter(|&value| short(value) != formula) else {
        return "{}".into();
    };
    let sign = if short(value).parse() == Ok(value) { '=' } else { '≈' };
    format!("{{}} {sign} {}", short(value).replace('-', "−"))
}

/// The formula with n* for each variable n.
pub(super) fn at_rest(formula: &str, model: &Model) -> String {
    let variables = model.variables();
    substituted(formula, |name| variables.contains(&name).then(|| format!("{name}{AT_REST}")))
}

pub(super) fn stability(condition: &str, exists: &str) -> (&'static str, Vec<String>) {
    match (condition, exists) {
        ("true", "true") => ("always stable", Vec::new()),
        ("true", _) => ("stable wherever it exists", Vec::new()),
        ("false", _) => ("never stable", Vec::new()),
        ("saddle", _) => ("a saddle: never stable", Vec::new()),
        ("neutral", _) => {
            ("a center: closed orbits surround it, so it is neutrally stable", Vec::new())
        }
        _ if condition.len() > 250 => {
            ("stable only under a long condition, which --json gives", Vec::new())
        }
        _ => ("stable if {}", vec![condition.into()]),
    }
}

fn conditions(exists: &str, stable: Option<&str>) -> Vec<Block> {
    let (words, formulas) = stable
        .map_or(("its stability was not found", Vec::new()), |stable| stability(stable, exists));
    let existence = match exists {
        "true" => None,
        _ if exists.len() > 200 => {
            Some(line::<&str>(1, "exists where these are real and not negative", &[]))
        }
        _ => Some(line(1, "exists if {}", &[exists])),
    };
    existence.into_iter().chain([line(1, words, &formulas)]).collect()
}

/// The equilibria that a general function defines.
fn general(number: usize, point: &Implicit, model: &Model) -> Vec<Block> {
    let defining = [point.equations.clone(), equations(&point.state)].concat();
    let defining: Vec<String> = defining.iter().map(|equation| at_rest(equation, model)).collect();
    let stable = point.stable.as_ref().map(|condition| at_rest(condition, model));
    let place = list(0, &format!("{number}. Wherever {{}}"), &defining);
    [place].into_iter().chain(conditions("true", stable.as_deref())).collect()
}

fn equilibria(model: &Model, result: &Derivation) -> Section {
    let closed = |(number, point): (usize, &ClosedForm)| {
        let stable = if point.center {
            Some("neutral")
        } else {
            point.short_stable.as_deref().or(point.stable.as_deref())
        };
        let place = list(
            0,
            &format!("{number}. {{}}"),
            &equations(point.short_state.as_ref().unwrap_or(&point.state)),
        );
        let local = point.short_linearised.as_ref().or(point.linearised.as_ref());
        let is_a_saddle = point.linearised.as_ref().is_some_and(|local| local.saddle);
        let verdict = conditions(&point.exists, if is_a_saddle { Some("saddle") } else { stable });
        let nearby =
            local.into_iter().flat_map(move |local| linearised::blocks(local, stable, model));
        [place].into_iter().chain(verdict).chain(nearby).collect::<Vec<_>>()
    };
    let open = |(number, point): (usize, &Implicit)| {
        if !result.functions.is_empty() && !point.continuum {
            return general(number, point, model);
        }
        let (solved, line_of_them) = (equations(&point.state), point.continuum);
        let opening = match (line_of_them, solved.is_empty() && point.equations.is_empty()) {
            (_, true) => "Every state.",
            (true, _) => "A whole line or surface, where",
            (false, _) => "No closed form was found for those where",
        };
        let all = point
            .equations
            .iter()
            .cloned()
            .chain(solved)
            .map(|equation| line(1, "{}", &[equation]));
        [Block::Text(format!("{number}. {opening}"))].into_iter().chain(all).collect()
    };
    let mut blocks: Vec<Block> = (1..).zip(&result.equilibria).flat_map(closed).collect();
    blocks.extend((result.equilibria.len() + 1..).zip(&result.implicit).flat_map(open));
    if blocks.is_empty() {
        blocks.push(Block::Text(
            if result.warnings.iter().any(|warning| warning.kind == "not-found") {
                "Not known."
            } else {
                "There is none."
            }
            .into(),
        ));
    }
    Section { heading: "Equilibria".into(), blocks }
}

pub(crate) fn heading(model: &Model, result: &Derivation) -> Section {
    let mut section =
        super::heading(model, &result.symbols.iter().map(|(name, _)| name).collect::<Vec<_>>());
    section.blocks.extend(assumptions(result));
    section
}

/// What is taken for granted of the symbols.
pub(crate) fn assumptions(result: &Derivation) -> Vec<Block> {
    let mut blocks = Vec::new();
    let of_sign = |positive: bool| -> Vec<String> {
        result
            .symbols
            .iter()
            .filter(|(_, is)| **is == positive)
            .map(|(name, _)| name.into())
            .collect()
    };
    for (words, names) in [
        ("Taken as positive: {}", of_sign(true)),
        ("Of either sign: {}", of_sign(false)),
        ("Not defined, so taken as any smooth function: {}", result.functions.clone()),
    ] {
        blocks.extend((!names.is_empty()).then(|| list(0, words, &names)));
    }
    blocks
}

fn scaled(scaled: &Scaled, before: usize) -> Option<Section> {
    let changed = |named: &Named| -> Vec<String> {
        let new = named.iter().filter(|(name, formula)| name != formula && *name != "t");
        new.map(|(name, formula)| format!("{name} = {formula}")).collect()
    };
    let (variables, parameters) = (changed(&scaled.variables), changed(&scaled.parameters));
    let time = scaled.variables.get("t").filter(|time| *time != "t");
    let left = scaled.parameters.iter().count();
    let heading = match left {
        _ if variables.is_empty() && time.is_none() && left == before => return None,
        0 => "Scaled, with no parameter left".into(),
        1 => "Scaled, with 1 parameter left".into(),
        _ => format!("Scaled, with {left} parameters left"),
    };
    let mut blocks = as_read(&Model::parse(&scaled.equations).ok()?);
    let new = [variables, parameters].concat();
    blocks.extend((!new.is_empty()).then(|| list(1, "where {}", &new)));
    blocks.extend(time.map(|time| line(1, "and {} stands for {}", &["t", time])));
    Some(Section { heading, blocks })
}

pub(crate) fn findings(model: &Model, result: &Derivation) -> Vec<Section> {
    let section = |heading: &str, blocks: Vec<Block>| {
        Some(Section { heading: heading.into(), blocks })
            .filter(|section| !section.blocks.is_empty())
    };
    let nullcline = |(name, curves): (&str, &Vec<String>)| match curves.len() {
        0 => line(0, "{} is never at rest", &[name]),
        count => line(
            0,
            &format!("{{}} is at rest on {}", vec!["{}"; count].join(" and on ")),
            &[&[name.into()], &curves[..]].concat(),
        ),
    };
    let jacobian = match &result.jacobian[..] {
        [] => None,
        // With delays, it does not decide stability.
        _ if result.remembers => None,
        [only] => section(
            if model.kind() == Kind::Map {
                "Slope of the map"
            } else {
                "Slope of the rate of change"
            },
            vec![line(0, "{}", only)],
        ),
        rows => section("Jacobian at any state", vec![Block::Matrix(0, rows.to_vec())]),
    };
    let cycle = result.two_cycle.iter().flat_map(|cycle| {
        let points = cycle
            .points
            .iter()
            .map(|point| line(0, "{}", &[format!("{} = {point}", model.variables()[0])]));
        points.chain(conditions(&cycle.exists, Some(&cycle.stable)))
    });
    let best = result.best_yield.iter().flat_map(|best| {
        let place = [equations(&best.at), equations(&best.state)].concat();
        [line(0, "{}", &[format!("yield = {}", best.amount)]), list(1, "at {}", &place)]
    });
    [
        Some(equilibria(model, result)),
        section("Cycle of period 2", cycle.collect()),
        section("Best yield", best.collect()),
        section(
            "Growth",
            result.growth.iter().flat_map(|growth| solution::growth(growth, model)).collect(),
        ),
        section("Solution", solution::solution(result, model)),
        section(
            "Conserved",
            result.conserved.iter().map(|formula| line(0, "{}", &[formula])).collect(),
        ),
        section(
            "Nullclines",
            result.nullclines.iter().flat_map(Named::iter).map(nullcline).collect(),
        ),
        jacobian,
        result.scaled.as_ref().and_then(|form| scaled(form, result.symbols.iter().count())),
    ]
    .into_iter()
    .flatten()
    .collect()
}
