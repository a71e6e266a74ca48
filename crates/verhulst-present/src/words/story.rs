//! What happens along one range, stretch by stretch.

use super::{Block, listed, paragraph, with_commas, word};
use crate::number::{digits, distinguishing, short};
use verhulst::{
    AttractorKind, Bifurcation, BifurcationKind, BranchKind, BranchPoint, Criticality, Diagram,
    End, Model, Regime, internal::Portrait,
};
use verhulst_wording::say;

/// Stretches that are told.
const STRETCHES: usize = 20;
/// Loops of hysteresis that are told.
const LOOPS: usize = 3;

pub(super) fn story(model: &Model, result: &Diagram) -> Vec<Block> {
    let control = result.range[0].iter().next().map_or("", |(name, _)| name);
    let mut texts = stretches(result, control, are_populations(model, result));
    texts.extend(result.cascade.map(|cascade| {
        let limit = digits(cascade.accumulation, 8);
        say!("story-cascade", control, limit, ratio = digits(cascade.ratio, 4))
    }));
    let loops = result.regimes.iter().filter_map(|regime| hysteresis(result, regime, control));
    texts.extend(loops.take(LOOPS));
    texts.extend(
        branch_ends(result, End::PeriodUnbounded)
            .map(|places| say!("story-period-unbounded", control, places)),
    );
    texts.extend(
        branch_ends(result, End::TooUnstable)
            .map(|places| say!("story-too-unstable", control, places)),
    );
    if result.branches.iter().all(|branch| branch.kind == BranchKind::Simulated) {
        texts.push(say!("story-no-equilibrium"));
    }
    texts.into_iter().map(Block::Text).collect()
}

/// Whether the variables are counts of individuals, so that zero means extinction.
fn are_populations(model: &Model, result: &Diagram) -> bool {
    let set = result.range[1]
        .iter()
        .try_fold(model.clone(), |model, (name, value)| model.set(name, value));
    set.and_then(|model| Portrait::new(&model))
        .is_ok_and(|portrait| (0..model.variables().len()).all(|i| !portrait.is_signed(i)))
}

/// A sentence for each regime. Those deep in a cascade of period-doublings share one.
fn stretches(result: &Diagram, control: &str, populations: bool) -> Vec<String> {
    let is_deep = |regime: &Regime| {
        let [only] = &regime.stable[..] else { return false };
        result.cascade.is_some() && only.points.len() >= 4 && only.points.len().is_multiple_of(4)
    };
    let groups: Vec<&[Regime]> = result.regimes.chunk_by(|a, b| is_deep(a) && is_deep(b)).collect();
    let count = distinguishing(&groups.iter().map(|group| group[0].from).collect::<Vec<_>>());
    let tell = |(index, group): (usize, &&[Regime])| {
        let [from, to] = [group[0].from, group[group.len() - 1].to].map(|x| digits(x, count));
        let stretch = match (index == 0, index + 1 == groups.len()) {
            (true, true) => "whole",
            (true, false) => "first",
            (false, true) => "last",
            (false, false) => "inner",
        };
        let (outcome, advice) = match group {
            [regime] => {
                let is_chaotic = regime.simulated == Some(AttractorKind::Chaos);
                (
                    outcome(regime, control, populations),
                    is_chaotic.then(|| say!("story-chaos-help")),
                )
            }
            _ => (doublings(group), None),
        };
        let sentence = say!("story-stretch", stretch, control, from, to, outcome);
        paragraph([sentence].into_iter().chain(advice))
    };
    groups.iter().enumerate().take(STRETCHES).map(tell).collect()
}

fn doublings(regimes: &[Regime]) -> String {
    let period = |regime: &Regime| Some(regime.stable.first()?.period?.to_string());
    say!("story-doublings", periods = with_commas(regimes.iter().filter_map(period)))
}

fn outcome(regime: &Regime, control: &str, populations: bool) -> String {
    use AttractorKind::{Chaos, Cycle, Torus, Undecided};
    let each: Vec<String> =
        regime.stable.iter().map(|point| fate(point, populations, false)).collect();
    let fates = each.join(&say!("story-between-fates"));
    match (&each[..], regime.simulated) {
        ([], None) => say!("story-nothing-stable"),
        // Where no stable branch is known, all that can be said rests on one run in the middle.
        ([], Some(seen)) => {
            say!("story-only-simulated", control, value = middle(regime), seen = word(&seen))
        }
        (_, Some(seen @ (Chaos | Cycle | Torus | Undecided))) => {
            say!("story-also-simulated", fates, control, value = middle(regime), seen = word(&seen))
        }
        ([_], _) => fates,
        ([one, other], _) if one == other => {
            say!("story-two-alike", fate = fate(&regime.stable[0], populations, true))
        }
        ([_, _, _, _, ..], _) => say!("story-many-stable", count = each.len()),
        _ => say!("story-either", fates),
    }
}

fn middle(regime: &Regime) -> String {
    let middle = 0.5 * (regime.from + regime.to);
    digits(middle, distinguishing(&[regime.from, middle, regime.to]))
}

/// What a stable state means. `has_a_twin` if a second one has the same species and motion.
fn fate(point: &BranchPoint, populations: bool, has_a_twin: bool) -> String {
    let motion = match point.period {
        Some(_) if !point.points.is_empty() => "steps",
        Some(_) => "cycle",
        None if has_a_twin => "two-equilibria",
        None => "equilibrium",
    };
    let period = point.period.unwrap_or_default().to_string();
    if !populations {
        return say!("story-state", motion, period);
    }
    let size = point.max.as_ref().unwrap_or(&point.state);
    let [present, absent] = [true, false].map(|wanted| {
        size.iter().filter(|(_, x)| (*x != 0.0) == wanted).map(|(name, _)| name).collect::<Vec<_>>()
    });
    if present.is_empty() {
        return say!("story-all-die-out", variables = absent.len());
    }
    let survivors =
        say!("story-survivors", names = listed(&present), count = present.len(), motion, period);
    match absent.len() {
        0 => survivors,
        count => say!("story-some-die-out", names = listed(&absent), count, survivors),
    }
}

/// Where branches end in this way, if any does.
fn branch_ends(result: &Diagram, wanted: End) -> Option<String> {
    let ends = result.branches.iter().flat_map(|branch| {
        branch.ends.into_iter().zip([branch.points.first(), branch.points.last()])
    });
    let places: Vec<String> = ends
        .filter_map(|(end, point)| Some(digits(point.filter(|_| end == wanted)?.at.values()[0], 5)))
        .collect();
    (!places.is_empty()).then(|| listed(places))
}

/// Where two states are stable and one of them ends abruptly, the way back is not the way there.
fn hysteresis(result: &Diagram, regime: &Regime, control: &str) -> Option<String> {
    let abrupt = |end: f64| {
        let sudden = |point: &Bifurcation| {
            matches!(point.kind, BifurcationKind::Fold | BifurcationKind::CycleFold)
                || point.criticality == Some(Criticality::Subcritical)
        };
        result.bifurcations.iter().any(|point| point.at.values()[0] == end && sudden(point))
    };
    let inside =
        regime.from > result.range[0].values()[0] && regime.to < result.range[1].values()[0];
    let [from, to] = [regime.from, regime.to].map(short);
    match (abrupt(regime.from), abrupt(regime.to)) {
        _ if regime.stable.len() < 2 => None,
        (false, false) => None,
        _ if inside => Some(say!("story-hysteresis-loop", control, from, to)),
        (true, _) => Some(say!("story-hysteresis-falling", control, value = from)),
        (false, true) => Some(say!("story-hysteresis-rising", control, value = to)),
    }
}
