//! Equilibria, cycles and growth, in words.

use super::{Block, Clock, Section, line, listed, long_run, word};
use crate::{
    formula::Notation::Unicode,
    number::{digits, distinguishing, short, typeset},
};
use verhulst::{
    Analysis, Cycle, Eigenvalue, Equilibrium, EquilibriumType, Growth, Kind, Model, Stability,
    internal::Portrait,
};

/// Rows of a table that still fit a screen.
const ROWS: usize = 16;

pub(crate) fn findings(model: &Model, result: &Analysis) -> Vec<Section> {
    let clock = Clock::of(model);
    let mut sections: Vec<Section> =
        result.growth.iter().map(|growth| self::growth(model, growth, &clock)).collect();
    if !result.warnings.iter().any(|warning| warning.kind == "time-dependent") {
        sections.push(equilibria(model, result));
    }
    sections.extend(
        result.cycles.iter().map(|found| cycles(found, result.cycles_complete == Some(true))),
    );
    sections.push(long_run::section(model, result));
    sections
}

fn growth(model: &Model, growth: &Growth, clock: &Clock) -> Section {
    let factor = digits(growth.factor, 5);
    let rate = short(growth.rate);
    let unit = clock.unit();
    let mut text = match model.kind() {
        Kind::Map => format!(
            "The population is multiplied by {factor} each {unit}, which matches a continuous rate of log({factor}) = {rate}."
        ),
        _ => format!(
            "At a rate of {rate} per {unit}, the population is multiplied by exp({rate}) = {factor} each {unit}."
        ),
    };
    text.extend(growth.doubling_time.map(|time| format!(" It doubles {}.", clock.every(time))));
    text.extend(growth.half_life.map(|time| format!(" Its half-life is {}.", clock.span(time))));
    text.extend(growth.mean_lifetime.map(|time| {
        format!(" If there are no births, the mean lifetime is {}.", clock.span(time))
    }));
    Section { heading: "Growth (exact)".into(), blocks: vec![Block::Text(text)] }
}

fn region(result: &Analysis) -> String {
    let [low, high] = &result.region;
    let ranges: Vec<String> = low
        .values()
        .iter()
        .zip(high.values())
        .map(|(&low, &high)| format!("from {} to {}", typeset(low), typeset(high)))
        .collect();
    let names = low.iter().map(|(name, _)| name);
    match ranges.iter().all(|range| *range == ranges[0]) {
        true => format!("{} {}", listed(names), ranges[0]),
        false => listed(names.zip(&ranges).map(|(name, range)| format!("{name} {range}"))),
    }
}

fn equilibria(model: &Model, result: &Analysis) -> Section {
    let (count, region) = (result.equilibria.len(), region(result));
    let noun = if count == 1 { "equilibrium" } else { "equilibria" };
    let continuum = result.warnings.iter().any(|warning| warning.kind == "continuum");
    let heading = match (count, result.complete) {
        (0, true) => format!("No equilibrium (proved, with {region})"),
        (_, true) => format!("{count} {noun} (proved: there is no other with {region})"),
        (0, false) if continuum => {
            "A whole line or surface of equilibria (no isolated one was found)".into()
        }
        (_, false) if continuum => {
            format!("{count} isolated {noun}, and a whole line or surface of them")
        }
        (_, false) => format!("{count} {noun} found with {region} (not proved to be all)"),
    };
    let mut shown: Vec<&Equilibrium> = result.equilibria.iter().collect();
    if count > ROWS {
        shown.sort_by_key(|point| point.stability);
        shown.truncate(ROWS);
    }
    let names = model.variables();
    let few = names.len() <= 6;
    let precision = |i: usize| {
        distinguishing(&shown.iter().map(|point| point.state.values()[i]).collect::<Vec<_>>())
    };
    let formula = |point: &Equilibrium, i: usize| {
        let text = point.formula.as_ref()?.get(names[i])?;
        text.parse::<f64>().is_err().then(|| Unicode.formula(text))
    };
    let widest =
        |i: usize| shown.iter().filter_map(|point| Some(formula(point, i)?.chars().count())).max();
    // Long formulas would crowd the meanings out, so they go below the table.
    let beside = few && (0..names.len()).filter_map(widest).sum::<usize>() <= 20;
    let Criterion { title, shown: leading, rule } = Criterion::of(model, &shown);
    let header = names
        .iter()
        .copied()
        .filter(|_| few)
        .chain(["stability", title, "meaning"])
        .map(String::from)
        .collect();
    let row = |point: &&Equilibrium| {
        let state = point.state.values().iter().enumerate().filter(|_| few).map(|(i, &x)| {
            match formula(point, i).filter(|_| beside) {
                Some(formula) => format!("{} = {formula}", digits(x, precision(i))),
                None => digits(x, precision(i)),
            }
        });
        let verdict = match point.kind {
            Some(EquilibriumType::Center) => "center".into(),
            kind => format!("{} {}", word(&point.stability), word(&kind)).trim_end().into(),
        };
        let values = eigenvalues(&point.eigenvalues, leading);
        state.chain([verdict, values, meaning(model, result, point)]).collect()
    };
    let mut blocks: Vec<Block> = (count > 0)
        .then(|| Block::Table([header].into_iter().chain(shown.iter().map(row)).collect()))
        .into_iter()
        .collect();
    blocks.extend((count > 0).then(|| Block::Text(rule.into())));
    for point in shown.iter().filter(|_| few && !beside) {
        let values: Vec<String> =
            (0..names.len()).map(|i| digits(point.state.values()[i], precision(i))).collect();
        let is_short =
            |&i: &usize| formula(point, i).is_some_and(|text| text.chars().count() <= 70);
        let equation =
            |i: usize| Some(format!("{} = {}", names[i], point.formula.as_ref()?.get(names[i])?));
        let equations: Vec<String> =
            (0..names.len()).filter(is_short).filter_map(equation).collect();
        let place = match &values[..] {
            [value] => value.clone(),
            values => format!("({})", values.join(", ")),
        };
        let template =
            format!("The equilibrium at {place} has {}.", listed(vec!["{}"; equations.len()]));
        blocks.extend((!equations.is_empty()).then(|| line(0, &template, &equations)));
    }
    let centered =
        result.equilibria.iter().any(|point| point.kind == Some(EquilibriumType::Center));
    let kept = if centered {
        "The orbits around the center are closed, because they conserve {}."
    } else {
        "Every run conserves {}."
    };
    blocks.extend(result.conserved.iter().map(|formula| line(0, kept, &[formula])));
    if count > ROWS || (!few && count > 0) {
        blocks.push(Block::Text(format!("--json or -o FILE.csv gives all {count} in full.")));
    }
    Section { heading, blocks }
}

/// The numbers that decide stability in this kind of model, and how to read them.
struct Criterion {
    title: &'static str,
    /// How many of them a row holds.
    shown: usize,
    rule: &'static str,
}

impl Criterion {
    fn of(model: &Model, points: &[&Equilibrium]) -> Self {
        let variables = model.variables().len();
        let is_scalar = variables == 1 && points.iter().all(|point| point.eigenvalues.len() == 1);
        let several = if variables > 2 { "leading eigenvalue" } else { "eigenvalues" };
        let (title, rule) = match model.kind() {
            Kind::Map if is_scalar => (
                "slope",
                "An equilibrium is stable if the slope of the map there lies between -1 and 1.",
            ),
            Kind::Map => (
                several,
                "An equilibrium is stable if every eigenvalue of its Jacobian matrix has a modulus below 1.",
            ),
            Kind::Delay => (
                "leading eigenvalue",
                "A delay gives an equilibrium infinitely many eigenvalues. It is stable if the leading one, with the largest real part, has that part negative.",
            ),
            _ if variables == 1 => (
                "eigenvalue",
                "An equilibrium is stable if its eigenvalue, the slope of the rate of change, is negative.",
            ),
            _ => (
                several,
                "An equilibrium is stable if every eigenvalue of its Jacobian (community) matrix has a negative real part.",
            ),
        };
        Self { title, shown: if title == "eigenvalues" { 2 } else { 1 }, rule }
    }
}

fn eigenvalues(values: &[Eigenvalue], count: usize) -> String {
    let show = |z: &Eigenvalue| match (z.re, z.im) {
        (re, 0.0) => short(re).replace("inf", "∞"),
        (0.0, im) => format!("±{}i", short(im)),
        (re, im) => format!("{} ± {}i", digits(re, 3), digits(im, 3)),
    };
    values.iter().filter(|z| z.im >= 0.0).take(count).map(show).collect::<Vec<_>>().join(", ")
}

/// The species that are absent and would grow if a few arrived.
fn invaders<'a>(model: &Model, point: &'a Equilibrium) -> Vec<&'a str> {
    let steady = f64::from(model.kind() == Kind::Map);
    let grows = |i: usize| {
        point.jacobian.as_ref().is_some_and(|rows| {
            rows[i][i] > steady && (0..rows.len()).all(|j| j == i || rows[i][j] == 0.0)
        })
    };
    point
        .state
        .iter()
        .enumerate()
        .filter(|&(i, (_, x))| x == 0.0 && grows(i))
        .map(|(_, (name, _))| name)
        .collect()
}

/// With one variable and a flat slope, the sign of the change on each side still tells.
fn sides(model: &Model, point: &Equilibrium, population: bool) -> Option<&'static str> {
    let (&[x], Some(_), false) = (point.state.values(), &point.jacobian, point.oscillatory) else {
        return None;
    };
    let mut portrait = Portrait::new(model).ok()?;
    let step = 1e-3 * if x == 0.0 { portrait.start()[0].abs() } else { x.abs() };
    let [below, above] = [x - step, x + step].map(|x| portrait.change(&[x])[0]);
    (below != 0.0 && above != 0.0 && !above.is_nan()).then_some(match (below > 0.0, above < 0.0) {
        (_, true) if x == 0.0 && population => "extinction; slowly approached",
        (_, false) if x == 0.0 && population => "a small population grows, slowly at first",
        (true, true) => "slowly approached from both sides",
        (false, true) => "approached from above, but a run just below it falls away",
        (true, false) => "approached from below, but a run just above it rises away",
        (false, false) => "runs move slowly away on both sides",
    })
}

fn meaning(model: &Model, result: &Analysis, point: &Equilibrium) -> String {
    let present: Vec<&str> =
        point.state.iter().filter(|(_, x)| *x != 0.0).map(|(name, _)| name).collect();
    let total = point.state.values().len();
    // Variables that may be negative are not populations.
    let populations = result.region[0].values().iter().all(|&low| low >= 0.0);
    let global = point.globally_stable == Some(true);
    let who = match present.len() {
        _ if !populations => None,
        // A zero that runs leave is nobody's fate.
        0 if point.stability == Stability::Stable || global => Some("extinction".into()),
        _ if total == 1 => None,
        0 => Some("all absent".into()),
        count if count == total => Some("coexistence".into()),
        count if count > 6 => Some(format!("{count} of {total} present")),
        _ => Some(format!("{} alone", listed(&present))),
    };
    let invaders = invaders(model, point);
    let fate = match (point.stability, point.oscillatory) {
        _ if point.kind == Some(EquilibriumType::Center) => {
            "neutrally stable, with closed orbits around it".into()
        }
        _ if global && !populations => "reached from every positive start".into(),
        (_, true) if global => {
            "globally stable: reached from every positive start, by damped oscillation".into()
        }
        _ if global => "globally stable: reached from every positive start".into(),
        (Stability::Stable, true) => "approached by damped oscillation".into(),
        (Stability::Stable, false) => "approached without oscillation".into(),
        (Stability::Marginal, _) => sides(model, point, populations)
            .unwrap_or("borderline: the linear approximation does not decide")
            .into(),
        (_, false) if populations && total == 1 && present.is_empty() => {
            "a small population grows".into()
        }
        _ if populations && !invaders.is_empty() && present.is_empty() => {
            format!("{} can grow from small numbers", listed(invaders))
        }
        _ if populations && !invaders.is_empty() => format!("{} can invade", listed(invaders)),
        (_, true) => "oscillations around it grow".into(),
        _ if total == 1 && !present.is_empty() => {
            "a threshold: runs move away on both sides".into()
        }
        _ => "nearby runs move away".into(),
    };
    let doubt = (!point.proved).then(|| "estimated, not proved".into());
    who.into_iter().chain([fate]).chain(doubt).collect::<Vec<String>>().join("; ")
}

fn cycles(found: &[Cycle], complete: bool) -> Section {
    let certainty =
        if complete { "proved: there is no other in the region" } else { "not proved to be all" };
    let heading = match found {
        [] if complete => "No cycle of that period (proved, in the region)".into(),
        [] => "No cycle of that period was found (not proved)".into(),
        [only] => format!("1 cycle of period {} ({certainty})", only.period),
        [first, ..] => format!("{} cycles of period {} ({certainty})", found.len(), first.period),
    };
    let mut shown: Vec<&Cycle> = found.iter().collect();
    shown.sort_by_key(|cycle| cycle.stability);
    let row = |cycle: &&Cycle| {
        vec![
            word(&cycle.stability),
            eigenvalues(&cycle.multipliers, 1),
            long_run::visits(&cycle.points),
        ]
    };
    let header = ["stability", "multiplier", "points"].map(String::from).into();
    let table =
        Block::Table([header].into_iter().chain(shown.iter().take(ROWS).map(row)).collect());
    let rest =
        (found.len() > ROWS).then(|| Block::Text(format!("--json gives all {}.", found.len())));
    let rule = "One lap multiplies a small disturbance by the multiplier, so a cycle is stable if its modulus is below 1.";
    let blocks = [table, Block::Text(rule.into())].into_iter().filter(|_| !found.is_empty());
    Section { heading, blocks: blocks.chain(rest).collect() }
}
