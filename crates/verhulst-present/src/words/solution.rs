//! A solution in time, and the times that follow from it.

use super::{
    Block,
    phrase::{followed_by_value, formula, line, valued},
};
use verhulst::{Derivation, GrowthFormulas, Kind, Model, Named, TimeToReach};
use verhulst_wording::{Message, message};

/// The finding, after its condition unless that always holds.
fn under(condition: &str, finding: Message) -> Block {
    match condition {
        "true" => line(0, finding),
        _ => line(0, message!("closed-under-a-condition", condition = formula(condition), finding)),
    }
}

pub(super) fn growth(growth: &GrowthFormulas, model: &Model) -> Vec<Block> {
    let GrowthFormulas { equilibrium, factor, rate, grows, declines, .. } = growth;
    let mut blocks = Vec::new();
    if equilibrium != "0" {
        let name = formula(model.variables()[0]);
        blocks.push(line(0, message!("closed-gap", name, equilibrium = formula(equilibrium))));
    }
    let discrete = model.kind() == Kind::Map;
    let pace = message!("closed-factor", discrete, factor = valued(factor), rate = valued(rate));
    blocks.push(line(0, pace));
    let time = |time: &Option<String>| time.as_deref().map(valued);
    let times = [
        time(&growth.doubling_time).map(|time| under(grows, message!("closed-doubling", time))),
        time(&growth.half_life).map(|time| under(declines, message!("closed-half-life", time))),
        time(&growth.mean_lifetime).map(|time| under(declines, message!("closed-lifetime", time))),
    ];
    blocks.extend(times.into_iter().flatten());
    blocks
}

fn reaching(reach: &TimeToReach, model: &Model) -> Message {
    let name = model.variables()[0];
    let level = formula(&reach.level);
    let Some(time) = &reach.time else {
        return message!("closed-never-reaches", name = formula(name), level);
    };
    let is_any_level = reach.level == name;
    let when = followed_by_value(formula(&format!("t = {time}")), time);
    let reaches = match model.kind() {
        Kind::Map => message!("closed-map-reaches", is_any_level, level, when),
        _ => message!("closed-flow-reaches", is_any_level, level, when),
    };
    match reach.exists.as_str() {
        "true" => reaches,
        exists if is_any_level || exists.len() > time.len() * 2 => {
            message!("closed-reaches-if-real", reaches)
        }
        exists => message!("closed-reaches-if", reaches, condition = formula(exists)),
    }
}

/// n(t) = …, for each variable.
fn in_time(solution: &Option<Named>) -> impl Iterator<Item = Message> {
    let each = solution.iter().flat_map(Named::iter);
    each.map(|(name, text)| formula(&format!("{name}(t) = {text}")))
}

pub(super) fn solution(result: &Derivation, model: &Model) -> Vec<Block> {
    let from_start = in_time(&result.solution_from_start)
        .map(|solution| message!("closed-from-the-start", solution));
    let mut blocks: Vec<Block> =
        in_time(&result.solution).chain(from_start).map(|message| line(0, message)).collect();
    if let Some(reach) = &result.time_to_reach {
        // Any level is reached from any start, and one that was asked for from the model's own.
        let is_general = reach.level == model.variables()[0];
        blocks.insert(if is_general { 1 } else { blocks.len() }, line(0, reaching(reach, model)));
    }
    blocks
}
