//! The story along a range, and its thresholds.

use super::{Block, Section, assignments, listed, word};
use crate::number::{digits, distinguishing, given, short};
use verhulst::{
    AttractorKind, Bifurcation, BifurcationKind, BranchKind, BranchPoint, Criticality, Diagram,
    End, Model, Regime, internal::Portrait,
};

const ROWS: usize = 20;

pub(crate) fn name(kind: BifurcationKind) -> String {
    match kind {
        BifurcationKind::Flip | BifurcationKind::CycleFlip => "period-doubling".into(),
        BifurcationKind::CycleFold => "fold of cycles".into(),
        BifurcationKind::Hopf => "Hopf".into(),
        BifurcationKind::NeimarkSacker => "Neimark-Sacker".into(),
        BifurcationKind::CycleNeimarkSacker => "torus".into(),
        BifurcationKind::BogdanovTakens => "Bogdanov-Takens".into(),
        other => word(&other).replace('-', " "),
    }
}

fn place(point: &Bifurcation) -> f64 {
    point.at.values()[0]
}

pub(crate) fn findings(model: &Model, result: &Diagram) -> Vec<Section> {
    let [low, high] = &result.range;
    let ranges = listed(
        low.iter()
            .zip(high.values())
            .map(|((name, low), &high)| format!("{name} from {} to {}", given(low), given(high))),
    );
    let blocks = if low.values().len() == 1 { story(model, result) } else { overview(result) };
    let mut sections =
        vec![Section { heading: format!("With {ranges} (computed, not proved)"), blocks }];
    if !result.bifurcations.is_empty() {
        sections.push(thresholds(model, result));
    }
    sections
}

/// Whether the variables are counts of individuals, so that zero means extinction.
fn are_populations(model: &Model, result: &Diagram) -> bool {
    let set = result.range[1]
        .iter()
        .try_fold(model.clone(), |model, (name, value)| model.set(name, value));
    set.and_then(|model| Portrait::new(&model))
        .is_ok_and(|portrait| (0..model.variables().len()).all(|i| !portrait.is_signed(i)))
}

fn fate(point: &BranchPoint, populations: bool) -> String {
    let size = point.max.as_ref().unwrap_or(&point.state);
    let [present, absent] = [true, false].map(|wanted| {
        size.iter().filter(|(_, x)| (*x != 0.0) == wanted).map(|(name, _)| name).collect::<Vec<_>>()
    });
    let total = size.values().len();
    let (subject, plural) = match present.len() {
        _ if !populations => ("the state".into(), false),
        0 if total == 1 => return "the population dies out".into(),
        0 => return "every population dies out".into(),
        count => (listed(&present), count > 1),
    };
    let ending = if plural { "" } else { "s" };
    let action = match point.period {
        Some(period) if !point.points.is_empty() => format!("cycle{ending} with period {period}"),
        Some(_) => format!("cycle{ending}"),
        None if plural => "coexist at an equilibrium".into(),
        None => "settles at an equilibrium".into(),
    };
    let loss = (populations && !absent.is_empty()).then(|| {
        format!("{} die{} out and ", listed(&absent), if absent.len() == 1 { "s" } else { "" })
    });
    format!("{}{subject} {action}", loss.unwrap_or_default())
}

fn outcome(regime: &Regime, control: &str, populations: bool) -> String {
    use AttractorKind::{Chaos, Cycle, Torus, Undecided};
    let fates: Vec<String> = regime.stable.iter().map(|point| fate(point, populations)).collect();
    match &fates[..] {
        [] => match simulated(regime, control) {
            Some(seen) => format!("no attracting equilibrium was found. A {seen}"),
            None => "no stable equilibrium or cycle was found".into(),
        },
        _ if matches!(regime.simulated, Some(Chaos | Cycle | Torus | Undecided)) => {
            let seen = simulated(regime, control).unwrap_or_default();
            format!("from some starts {}, but a {seen}", fates.join(", or "))
        }
        [only] => only.clone(),
        [one, other] if one == other => {
            one.replace("an equilibrium", "a low or a high equilibrium")
                + ", depending on the start"
        }
        [_, _, _, _, ..] => {
            format!("there are {} stable states, and the start decides among them", fates.len())
        }
        _ => format!("either {}, depending on the start", fates.join(", or ")),
    }
}

/// Where no stable branch is known, all that can be said rests on one run in the middle.
fn simulated(regime: &Regime, control: &str) -> Option<String> {
    let seen = match regime.simulated? {
        AttractorKind::Cycle => "settles on a cycle",
        AttractorKind::NeutralCycle => "follows a closed orbit that depends on its start",
        AttractorKind::Chaos => {
            "is chaotic. Other values here may give cycles: `sweep` shows which"
        }
        AttractorKind::Torus => "oscillates without repeating",
        AttractorKind::Collapse => "collapses",
        AttractorKind::Unbounded => "grows without bound",
        AttractorKind::Equilibrium => "comes to rest all the same",
        _ => "neither settles nor repeats",
    };
    let middle = 0.5 * (regime.from + regime.to);
    let middle = digits(middle, distinguishing(&[regime.from, middle, regime.to]));
    Some(format!("simulation at {control} = {middle} {seen}"))
}

fn story(model: &Model, result: &Diagram) -> Vec<Block> {
    let (control, populations) = (
        result.range[0].iter().next().map_or("", |(name, _)| name),
        are_populations(model, result),
    );
    let deep = |regime: &Regime| {
        result.cascade.is_some()
            && matches!(&regime.stable[..], [only] if only.points.len() >= 4 && only.points.len().is_multiple_of(4))
    };
    let groups: Vec<&[Regime]> = result.regimes.chunk_by(|a, b| deep(a) && deep(b)).collect();
    let count = distinguishing(&groups.iter().map(|group| group[0].from).collect::<Vec<_>>());
    let sentence = |(index, group): (usize, &&[Regime])| {
        let [from, to] = [group[0].from, group[group.len() - 1].to].map(|x| digits(x, count));
        let stretch = match (index == 0, index + 1 == groups.len()) {
            (true, true) => "Throughout".into(),
            (true, false) => format!("Below {control} = {to}"),
            (false, true) => format!("Above {control} = {from}"),
            (false, false) => format!("From {control} = {from} to {to}"),
        };
        let periods: Vec<String> = group
            .iter()
            .filter_map(|regime| Some(regime.stable.first()?.period?.to_string()))
            .collect();
        let what = if group.len() > 1 {
            format!("the period doubles again and again: {}", periods.join(", "))
        } else {
            outcome(&group[0], control, populations)
        };
        Block::Text(format!("{stretch}, {what}."))
    };
    let mut blocks: Vec<Block> = groups.iter().enumerate().take(ROWS).map(sentence).collect();
    blocks.extend(result.cascade.map(|cascade| {
        Block::Text(format!(
            "The period-doublings accumulate at {control} = {}, where chaos begins. Each gap between them is {} times the next (Feigenbaum's ratio).",
            digits(cascade.accumulation, 8),
            digits(cascade.ratio, 4)
        ))
    }));
    blocks.extend(
        result
            .regimes
            .iter()
            .filter_map(|regime| hysteresis(result, regime, control))
            .take(3)
            .map(Block::Text),
    );
    let ends = |wanted: End| {
        let all = result.branches.iter().flat_map(|branch| {
            branch.ends.into_iter().zip([branch.points.first(), branch.points.last()])
        });
        all.filter_map(|(end, point)| {
            Some(digits(point.filter(|_| end == wanted)?.at.values()[0], 5))
        })
        .collect::<Vec<_>>()
    };
    let notes = [
        (
            ends(End::PeriodUnbounded),
            "The period of a cycle grows without bound as it nears a saddle, and its branch ends near",
        ),
        (ends(End::TooUnstable), "Some unstable cycles could be computed only as far as"),
    ];
    blocks.extend(
        notes
            .into_iter()
            .filter(|(places, _)| !places.is_empty())
            .map(|(places, words)| Block::Text(format!("{words} {control} = {}.", listed(places)))),
    );
    if result.branches.iter().all(|branch| branch.kind == BranchKind::Simulated) {
        blocks.push(Block::Text("No equilibrium was found anywhere in the range.".into()));
    }
    blocks
}

/// Where two states are stable and one of them ends abruptly, the way back is not the way there.
fn hysteresis(result: &Diagram, regime: &Regime, control: &str) -> Option<String> {
    let abrupt = |end: f64| {
        let sudden = |point: &Bifurcation| {
            matches!(point.kind, BifurcationKind::Fold | BifurcationKind::CycleFold)
                || point.criticality == Some(Criticality::Subcritical)
        };
        result.bifurcations.iter().any(|point| place(point) == end && sudden(point))
    };
    let inside =
        regime.from > result.range[0].values()[0] && regime.to < result.range[1].values()[0];
    let [from, to] = [regime.from, regime.to].map(short);
    match (abrupt(regime.from), abrupt(regime.to)) {
        _ if regime.stable.len() < 2 => None,
        (false, false) => None,
        _ if inside => Some(format!(
            "There is hysteresis: as {control} rises the state jumps at {to}, and it jumps back only once {control} has fallen to {from}."
        )),
        (lower, _) => Some(format!(
            "There is hysteresis: as {control} {}, one stable state is lost and runs jump to another. Going back a little does not bring them back.",
            if lower { format!("falls past {from}") } else { format!("rises past {to}") }
        )),
    }
}

/// Whether a branch on which an absent species is present passes through the point.
fn brings_a_species(result: &Diagram, point: &Bifurcation) -> bool {
    let near = |a: &f64, b: &f64| (a - b).abs() <= 1e-5 * a.abs().max(b.abs()).max(1e-3);
    let passes = |on: &BranchPoint| {
        let own = on.at.values().iter().chain(on.state.values());
        own.zip(point.at.values().iter().chain(point.state.values())).all(|(a, b)| near(a, b))
    };
    let has_the_absent = |on: &BranchPoint| {
        on.state
            .values()
            .iter()
            .zip(point.state.values())
            .any(|(x, there)| *there == 0.0 && *x != 0.0)
    };
    let mut through = result.branches.iter().filter(|branch| branch.points.iter().any(passes));
    through.any(|branch| branch.points.iter().any(has_the_absent))
}

fn meaning(model: &Model, result: &Diagram, point: &Bifurcation) -> String {
    use BifurcationKind::*;
    let period = point.period.unwrap_or(1.0);
    let swing = point
        .frequency
        .map(|frequency| short(std::f64::consts::TAU / frequency))
        .unwrap_or_default();
    let what = match point.kind {
        Fold if period > 1.0 => format!("two cycles of period {period} meet and vanish"),
        Fold => "two equilibria meet and vanish (saddle-node)".into(),
        Transcritical if period > 1.0 => "two cycles cross and exchange stability".into(),
        Transcritical => {
            let threshold = match model.variables().len() {
                _ if !brings_a_species(result, point) => "",
                1 => ": the threshold for a small population to grow",
                _ => ": the threshold for an absent species to invade",
            };
            format!("two equilibria cross and exchange stability{threshold}")
        }
        Pitchfork => "one branch splits into three".into(),
        Flip if period == 1.0 => "a cycle of period 2 branches off the equilibrium".into(),
        Flip => format!("period {} branches off period {period}", 2.0 * period),
        Hopf | NeimarkSacker => format!("oscillations of period {swing} branch off"),
        CycleFold => "two limit cycles meet and vanish".into(),
        CycleFlip => format!("a limit cycle's period of {} doubles", short(period)),
        CycleNeimarkSacker => "a cycle gains a second frequency".into(),
        CycleBranchPoint => "another branch of cycles crosses".into(),
        BorderCollision => "stability jumps at a kink in the equations".into(),
        Cusp => "two folds meet, and hysteresis begins".into(),
        BogdanovTakens => "a curve of Hopf points ends on a fold".into(),
        _ => "stability changes, but by none of the standard bifurcations".into(),
    };
    match point.criticality {
        Some(Criticality::Supercritical) => what + "; gradual (supercritical)",
        Some(_) => what + "; abrupt (subcritical)",
        None => what,
    }
}

fn thresholds(model: &Model, result: &Diagram) -> Section {
    let (count, few) = (result.bifurcations.len(), model.variables().len() <= 3);
    let names = result.range[0]
        .iter()
        .map(|(name, _)| name)
        .chain(["kind"])
        .chain(model.variables().into_iter().filter(|_| few));
    let row = |point: &Bifurcation| {
        let state = point.state.values().iter().filter(|_| few).map(|&x| short(x));
        point
            .at
            .values()
            .iter()
            .map(|&x| digits(x, 9))
            .chain([name(point.kind)])
            .chain(state)
            .chain([meaning(model, result, point)])
            .collect()
    };
    let rows = [names.chain(["meaning"]).map(String::from).collect()]
        .into_iter()
        .chain(result.bifurcations.iter().take(ROWS).map(row));
    let rest = (count > ROWS).then(|| Block::Text(format!("--json gives all {count}.")));
    let noun = if result.curves.is_empty() { "bifurcation" } else { "special point" };
    Section {
        heading: format!("{count} {noun}{}", if count == 1 { "" } else { "s" }),
        blocks: [Block::Table(rows.collect())].into_iter().chain(rest).collect(),
    }
}

pub(crate) fn stable_count(count: Option<u8>) -> String {
    match count {
        None => "undecided".into(),
        Some(0) => "no stable equilibrium".into(),
        Some(1) => "1 stable equilibrium".into(),
        Some(count) => format!("{count} stable equilibria"),
    }
}

fn overview(result: &Diagram) -> Vec<Block> {
    let mut counts = result.stable_equilibria.concat();
    counts.sort_unstable();
    let share = |same: &[Option<u8>]| {
        format!(
            "{} in {}%",
            stable_count(same[0]),
            digits(100.0 * same.len() as f64 / counts.len() as f64, 2)
        )
    };
    let mut blocks = vec![Block::Text(format!(
        "By share of the area, there is {}.",
        listed(counts.chunk_by(|a, b| a == b).map(share))
    ))];
    if counts.last() > Some(&Some(1)) {
        blocks.push(Block::Text(
            "Where several are stable, the start and the history decide among them.".into(),
        ));
    }
    let row = |curve: &verhulst::ThresholdCurve| {
        let [from, to] =
            [0, curve.points.len() - 1].map(|k| assignments(&curve.points[k].at, short));
        vec![
            name(curve.kind),
            from,
            if curve.ends[0] == End::Closed { "itself, in a loop".into() } else { to },
        ]
    };
    let header = ["curve", "from", "to"].map(String::from).into();
    blocks.push(match result.curves.len() {
        0 => Block::Text("No bifurcation of equilibria was found in it.".into()),
        _ => Block::Table(
            [header].into_iter().chain(result.curves.iter().take(ROWS).map(row)).collect(),
        ),
    });
    blocks
}
