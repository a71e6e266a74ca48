//! One model and one group, through set-up, search and uncertainty.

use crate::{
    result::Fitted,
    search::{DataSizes, Optima, StartingPoint, find_optima, polish},
    setup::{Data, FitOptions, Link, Links, PreparedModel, Problem, Timeline},
    summary::{FinishedFit, name_of},
    uncertainty::{Uncertainty, horizon},
};
use verhulst_analysis::Model;
use verhulst_base::error::{Error, Result, Warning, brief};
use verhulst_data::{
    Reading, TimeChoice,
    table::{Group, Role},
};
use verhulst_model::definition::Kind;
use verhulst_wording::{Joint, message};

/// Times are far from zero if they start more than so many of their spans after it.
const FAR_FROM_ZERO: f64 = 3.0;
/// A fit from a moved origin is as close as the plain one if its cost is within this factor.
const AS_CLOSE: f64 = 1.001;
/// How often the profiles may start again from a better optimum that they came upon.
const MOST_RESTARTS: usize = 5;

/// In calendar years, the `a` of `a exp(r t)` is too small for any number. Where a curve goes
/// badly so far from zero, its time is counted from the first row, if that does better.
pub(crate) fn fit(
    model: &Model,
    group: &Group,
    reading: &Reading,
    options: &FitOptions,
    memory: usize,
) -> Result<Fitted> {
    let plain = fit_as_asked(model, group, reading, options, memory);
    let doubts = |fit: &Fitted| {
        fit.warnings
            .iter()
            .filter(|warning| ["unidentified", "search", "interval"].contains(&warning.kind))
            .count()
    };
    if model.kind() != Kind::Curve
        || options.origin.is_some()
        || plain.as_ref().is_ok_and(|fit| doubts(fit) == 0)
    {
        return plain;
    }
    let argument = Links::new(model, group, options)?.arguments[0];
    let (first, last) = argument
        .column
        .values
        .iter()
        .fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
    if argument.column.role != Role::Time
        || reading.time_choice == TimeChoice::Guessed
        || first < FAR_FROM_ZERO * (last - first)
    {
        return plain;
    }
    let is_better = |moved: &Fitted| {
        plain
            .as_ref()
            .ok()
            .is_none_or(|plain| moved.rss < AS_CLOSE * plain.rss && doubts(moved) < doubts(plain))
    };
    let from_first = FitOptions { origin: Some(first), ..options.clone() };
    match fit_as_asked(model, group, reading, &from_first, memory) {
        Ok(mut moved) if is_better(&moved) => {
            let message =
                message!("doubt-origin-moved", name = argument.name, origin = brief(first));
            moved.warnings.insert(0, Warning::new("origin", message));
            Ok(moved)
        }
        _ => plain,
    }
}

fn fit_as_asked(
    model: &Model,
    group: &Group,
    reading: &Reading,
    options: &FitOptions,
    memory: usize,
) -> Result<Fitted> {
    options.control.check()?;
    let mut warnings = Vec::new();
    let links = Links::new(model, group, options)?;
    let timeline = Timeline::new(&links, model.kind(), options, &mut warnings)?;
    let known = known_starts(model, &links, timeline, options)?;
    let mut prepared = PreparedModel::new(model, &links, options, &known)?;
    warnings.append(&mut prepared.warnings);
    let data = Data::new(&mut prepared, &links, timeline)?;
    let mut problem =
        Problem::new(&prepared.system, &data, prepared.unknowns.clone(), options, memory);
    check_freedom(&problem, &prepared.estimate_names())?;
    check_signs(&problem, &links)?;
    let horizon = horizon(&problem, &links, options)?;
    let (optima, uncertainty) = estimate(&mut problem, &prepared, options.seed)?;
    let finished = FinishedFit {
        prepared: &prepared,
        links: &links,
        problem: &problem,
        optima,
        uncertainty,
        horizon,
    };
    finished.summary(name_of(model), group, reading, warnings)
}

fn estimate(
    problem: &mut Problem,
    prepared: &PreparedModel,
    seed: u64,
) -> Result<(Optima, Uncertainty)> {
    let sizes = DataSizes::new(problem.system, problem.data);
    sizes.measure(&mut problem.unknowns);
    let mut optima = find_optima(problem, &sizes, seed);
    if optima.trials.is_empty() && problem.has_full_solver() {
        problem.stiff = true;
        optima = find_optima(problem, &sizes, seed);
    }
    let derived: Vec<_> = prepared.derived.iter().map(|(_, id)| *id).collect();
    for restarts in 0.. {
        problem.control.check()?;
        let Some(best) = optima.trials.first() else { break };
        let mut uncertainty = Uncertainty::new(problem, best, &derived, restarts < MOST_RESTARTS);
        let Some(point) = uncertainty.better.take() else { return Ok((optima, uncertainty)) };
        let improved = polish(problem, vec![StartingPoint { point, hits: best.hits }]);
        optima.trials.splice(0..0, improved);
    }
    let model = name_of(&prepared.model);
    Err(Error::failed(match prepared.model.kind() {
        Kind::Curve => message!("fit-no-curve-runs", model),
        _ => message!("fit-nothing-runs", model),
    }))
}

/// One step ahead, a variable that was counted at the start begins from that count.
fn known_starts<'a>(
    model: &Model,
    links: &Links<'a>,
    timeline: Timeline,
    options: &FitOptions,
) -> Result<Vec<(&'a str, f64)>> {
    let counted: Vec<_> = links
        .observed
        .iter()
        .filter(|link| options.one_step && model.variables().contains(&link.name))
        .collect();
    if options.one_step && counted.is_empty() {
        return Err(Error::input(
            message!("fit-no-count-to-start-from"),
            message!("fit-no-count-to-start-from-help"),
        ));
    }
    let first = |link: &&Link<'a>| {
        let track = timeline.track(link);
        (track.t.first() == Some(&0.0)).then(|| (link.name, track.values[0]))
    };
    Ok(counted.iter().filter_map(first).collect())
}

/// It takes more observations than unknowns. `names` are those of the estimates.
fn check_freedom(problem: &Problem, names: &[&str]) -> Result<()> {
    let observations = problem.scored.len();
    let unknowns = problem.unknowns.len();
    if observations > unknowns {
        return Ok(());
    }
    let name = names.first().unwrap_or(&"K");
    let names = Joint::Comma.list(&names[..unknowns]);
    Err(Error::input(
        message!("fit-too-few-observations", observations, unknowns, names),
        message!("fit-too-few-observations-help", least = unknowns + 1, name),
    ))
}

/// A population cannot follow counts that are never above zero, and would only be fitted to nothing.
fn check_signs(problem: &Problem, links: &Links) -> Result<()> {
    let values = |series: usize| {
        problem.scored.iter().filter(move |observation| observation.series == series)
    };
    if problem.scored.iter().all(|observation| observation.value == 0.0) {
        return Err(Error::input(message!("fit-all-zero"), message!("fit-all-zero-help")));
    }
    let is_barred = |&(series, _): &(usize, _)| {
        let population = values(series).any(|observation| {
            observation.value < 0.0
                && problem.system.signed.get(observation.at.output) == Some(&false)
        });
        population && values(series).all(|observation| observation.value <= 0.0)
    };
    links.observed.iter().enumerate().find(is_barred).map_or(Ok(()), |(_, link)| {
        Err(Error::input(
            message!("fit-never-positive", column = link.column.name, name = link.name),
            message!("fit-allow-negative-help"),
        ))
    })
}
