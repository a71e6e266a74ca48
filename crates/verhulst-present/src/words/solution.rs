//! A solution in time, and the times that follow from it.

use super::{Block, derivation::valued, line};
use verhulst::{Derivation, GrowthFormulas, Kind, Model, TimeToReach};

/// The sentence with its formula, and then the condition unless that always holds.
fn under(condition: &str, words: &str, formula: &str) -> Block {
    let words = words.replace("{}", &valued(formula));
    match condition {
        "true" => line(0, &words, &[formula]),
        _ => line(0, &format!("if {{}}, {words}"), &[condition, formula]),
    }
}

pub(super) fn growth(growth: &GrowthFormulas, model: &Model) -> Vec<Block> {
    let GrowthFormulas { equilibrium, factor, rate, grows, declines, .. } = growth;
    let unit = if model.kind() == Kind::Map { "step" } else { "unit of time" };
    let mut blocks = Vec::new();
    if equilibrium != "0" {
        let variable = model.variables()[0];
        blocks.push(line(0, "These are for the gap between {} and {}.", &[variable, equilibrium]));
    }
    let words = format!("factor {} in each {unit}; rate {}", valued(factor), valued(rate));
    blocks.push(line(0, &words, &[factor, rate]));
    let times = [
        (grows, "doubling time {}", &growth.doubling_time),
        (declines, "half-life {}", &growth.half_life),
        (declines, "mean lifetime {} where nothing is born", &growth.mean_lifetime),
    ];
    blocks.extend(
        times
            .into_iter()
            .filter_map(|(condition, words, time)| Some(under(condition, words, time.as_ref()?))),
    );
    blocks
}

fn reaching(reach: &TimeToReach, model: &Model) -> Block {
    let TimeToReach { level, time, exists, .. } = reach;
    let variable = model.variables()[0];
    let Some(time) = time else { return line(0, "{} never reaches {}", &[variable, level]) };
    let at = format!("t = {time}");
    let which = if level == variable { "a level " } else { "" };
    let words = match model.kind() {
        Kind::Map => format!("it reaches {which}{{}} at the first step from {} on", valued(time)),
        _ => format!("it reaches {which}{{}} at {}", valued(time)),
    };
    match exists.as_str() {
        "true" => line(0, &words, &[level, &at]),
        _ if level == variable || exists.len() > time.len() * 2 => {
            line(0, &format!("{words}, if that time is real and positive"), &[level, &at])
        }
        _ => line(0, &format!("{words}, if {{}}"), &[level, &at, exists]),
    }
}

pub(super) fn solution(result: &Derivation, model: &Model) -> Vec<Block> {
    let forms =
        [("{}", &result.solution), ("from the model's start, {}", &result.solution_from_start)];
    let mut blocks = Vec::new();
    for (words, named) in forms {
        let equations = named.iter().flat_map(|named| named.iter());
        blocks.extend(
            equations.map(|(name, formula)| line(0, words, &[format!("{name}(t) = {formula}")])),
        );
    }
    if let Some(reach) = &result.time_to_reach {
        // Any level is reached from any start, and one that was asked for from the model's own.
        let is_general = reach.level == model.variables()[0];
        blocks.insert(if is_general { 1 } else { blocks.len() }, reaching(reach, model));
    }
    blocks
}
