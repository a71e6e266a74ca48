//! One model and one group, from columns to the finished result.

use crate::{
    Options,
    clock::Clock,
    columns::{self, Links},
    model_file,
    problem::Problem,
    profile::Uncertainty,
    projection::{cut_short, drawn_times, horizon},
    result::{ErrorModel, Fitted, FittedSeries},
    schedule::Data,
    search::Optima,
    starts::Starts,
    unknowns::Setup,
};
use statrs::function::gamma::ln_gamma;
use std::f64::consts::TAU;
use verhulst_analysis::Model;
use verhulst_base::{
    error::{Error, Result, Warning, brief},
    state::Named,
};
use verhulst_data::{
    Reading, TimeChoice,
    table::{Group, Role},
};
use verhulst_model::definition::Kind;
use verhulst_wording::{Joint, message};

pub(crate) fn name_of(model: &Model) -> String {
    let equations = || {
        model
            .text()
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .collect::<Vec<_>>()
            .join("; ")
    };
    model.name().map_or_else(equations, String::from)
}

/// One step ahead, a variable that was counted at the start begins from that count.
fn known_starts<'a>(
    model: &Model,
    links: &Links<'a>,
    clock: Clock,
    options: &Options,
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
    let first = |link: &&columns::Link<'a>| {
        let track = clock.track(link);
        (track.t.first() == Some(&0.0)).then(|| (link.name, track.values[0]))
    };
    Ok(counted.iter().filter_map(first).collect())
}

/// In calendar years, the `a` of `a exp(r t)` is too small for any number. Where a curve goes
/// badly so far from zero, its time is counted from the first row, if that does better.
pub(crate) fn fit(
    model: &Model,
    group: &Group,
    reading: &Reading,
    options: &Options,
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
    let argument = columns::link(model, group, options)?.arguments[0];
    let (first, last) = argument
        .column
        .values
        .iter()
        .fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
    if argument.column.role != Role::Time
        || reading.time_choice == TimeChoice::Guessed
        || first < 3.0 * (last - first)
    {
        return plain;
    }
    match fit_as_asked(
        model,
        group,
        reading,
        &Options { origin: Some(first), ..options.clone() },
        memory,
    ) {
        Ok(mut fit)
            if plain.as_ref().ok().is_none_or(|plain| {
                fit.rss < 1.001 * plain.rss && doubts(&fit) < doubts(plain)
            }) =>
        {
            let message =
                message!("doubt-origin-moved", name = argument.name, origin = brief(first));
            fit.warnings.insert(0, Warning::new("origin", message));
            Ok(fit)
        }
        _ => plain,
    }
}

fn fit_as_asked(
    model: &Model,
    group: &Group,
    reading: &Reading,
    options: &Options,
    memory: usize,
) -> Result<Fitted> {
    options.control.check()?;
    let (links, mut warnings) = (columns::link(model, group, options)?, Vec::new());
    let clock = Clock::new(&links, model.kind(), options, &mut warnings)?;
    let mut setup =
        Setup::new(model, &links, options, &known_starts(model, &links, clock, options)?)?;
    let data = Data::new(&mut setup, &links, clock)?;
    let starts = Starts::new(&setup.system, &data);
    let mut problem = Problem::new(&setup.system, &data, setup.unknowns.clone(), options, memory);
    let (n, count) = (problem.scored.len(), setup.unknowns.len());
    let names: Vec<&str> = setup
        .unknowns
        .iter()
        .map(|unknown| &unknown.name)
        .chain(setup.derived.iter().map(|(name, _)| name))
        .map(String::as_str)
        .collect();
    if n <= count {
        let name = names.first().unwrap_or(&"K");
        let names = Joint::Comma.list(&names[..count]);
        return Err(Error::input(
            message!("fit-too-few-observations", observations = n, unknowns = count, names),
            message!("fit-too-few-observations-help", least = count + 1, name),
        ));
    }
    check_signs(&problem, &links)?;
    let horizon = horizon(&problem, &links, options)?;
    starts.measure(&mut problem.unknowns);
    let (optima, spread) = estimate(&mut problem, &starts, &setup, options)?;
    let best = &optima.trials[0];

    let series = series(&problem, &links, &best.point);
    warnings.extend(
        setup.warnings.iter().cloned().chain(problem.doubts(&optima, &spread, &names, &series)),
    );
    let outputs = setup
        .system
        .names
        .iter()
        .chain(setup.system.quantities.iter().map(|(name, _)| name))
        .map(String::as_str)
        .enumerate();
    let outputs: Vec<(usize, &str)> =
        outputs.filter(|(output, _)| setup.relevant.get(*output) != Some(&false)).collect();
    let bands = |times: Vec<f64>| {
        if times.is_empty() {
            Vec::new()
        } else {
            problem.bands(&best.point, &spread, &outputs, &times)
        }
    };
    let (curves, projection) =
        (bands(drawn_times(&problem, horizon.last().copied())), bands(horizon.clone()));
    warnings.extend(cut_short(&projection, &horizon, clock));

    let is_count =
        |name: &str| options.one_step && links.observed.iter().any(|link| link.name == name);
    let held = setup.model.held().iter().filter(|(name, _)| !is_count(name)).cloned().collect();
    let estimated = setup
        .unknowns
        .iter()
        .zip(&best.point)
        .map(|(unknown, &value)| (unknown.name.clone(), value));
    let mut values: Vec<(String, f64)> =
        estimated.chain(setup.model.held().iter().cloned()).collect();
    for link in setup
        .inputs
        .iter()
        .filter(|input| input.later.is_none())
        .map(|input| &links.inputs[input.link])
    {
        let (name, last) = (link.name, clock.track(link).values.last().copied().unwrap_or(0.0));
        let message = message!("doubt-input-kept", name, value = brief(last));
        warnings.extend((!horizon.is_empty()).then(|| Warning::new("input", message).about(name)));
        values.push((name.into(), last));
    }
    let source = &reading.source;
    let origin = brief(clock.origin);
    let remark = match group.key.is_empty() {
        true => message!("fit-remark", source, origin),
        false => message!("fit-remark-on-group", source, group = group.label(), origin),
    };
    let mut estimates: Vec<_> =
        names.iter().map(|name| name.to_string()).zip(spread.estimates).collect();
    let derived = estimates.split_off(count);
    let supplied =
        links.arguments.iter().chain(setup.inputs.iter().map(|input| &links.inputs[input.link]));
    options.control.check()?;
    Ok(Fitted {
        name: name_of(model),
        group: Named(group.key.clone()),
        estimates: Named(estimates),
        derived: Named(derived),
        rss: best.sums.cost,
        aicc: aicc(&problem, best.sums.cost),
        weight: 1.0,
        origin: clock.origin,
        columns: supplied.map(|link| (link.name.into(), link.column.name.to_string())).collect(),
        model: model_file::with_values(
            &setup.model,
            &values,
            reading.time_unit.filter(|_| clock.step == 1.0),
            &remark.english(),
        )?,
        n,
        series,
        projection,
        warnings,
        curves,
        held,
    })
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

fn estimate(
    problem: &mut Problem,
    starts: &Starts,
    setup: &Setup,
    options: &Options,
) -> Result<(Optima, Uncertainty)> {
    let mut optima = problem.search(starts, options.seed);
    if optima.trials.is_empty() && problem.has_careful_solver() {
        problem.stiff = true;
        optima = problem.search(starts, options.seed);
    }
    let derived: Vec<_> = setup.derived.iter().map(|(_, id)| *id).collect();
    for attempt in 0.. {
        options.control.check()?;
        let Some(best) = optima.trials.first() else { break };
        let spread = problem.uncertainty(best, &derived, attempt < 5);
        let Some(better) = spread.better.clone() else { return Ok((optima, spread)) };
        let improved = problem.polish(vec![(better, best.hits)]);
        optima.trials.splice(0..0, improved);
    }
    let model = name_of(&setup.model);
    Err(Error::failed(match setup.model.kind() {
        Kind::Curve => message!("fit-no-curve-runs", model),
        _ => message!("fit-nothing-runs", model),
    }))
}

/// With the full likelihood, so that fits with different error models compare too.
fn aicc(problem: &Problem, cost: f64) -> f64 {
    let (n, counts) =
        (problem.scored.len() as f64, problem.scored.iter().map(|observation| observation.value));
    // Exact fits must not be ranked by their rounding.
    let normal = n * ((TAU * cost.max(1e-4 * problem.negligible()) / n).ln() + 1.0);
    let (deviance, variances) = match problem.error {
        ErrorModel::Normal => (normal, 1),
        ErrorModel::Lognormal => (normal + 2.0 * counts.map(f64::ln).sum::<f64>(), 1),
        ErrorModel::Poisson => (
            cost + 2.0 * counts.map(|y| ln_gamma(y + 1.0) + y - y * y.max(1.0).ln()).sum::<f64>(),
            0,
        ),
    };
    let k = (problem.unknowns.len() + variances) as f64;
    deviance + 2.0 * k * n / (n - k - 1.0).max(0.0)
}

fn series(problem: &Problem, links: &Links, best: &[f64]) -> Vec<FittedSeries> {
    let values = problem.values(&problem.whole(), &[best]).concat();
    let series = |(index, link): (usize, &columns::Link)| {
        let own = problem
            .scored
            .iter()
            .zip(&values)
            .filter(|(observation, _)| observation.series == index);
        let (t, (observed, fitted)): (Vec<f64>, (Vec<f64>, Vec<f64>)) = own
            .map(|(observation, &fitted)| (observation.time, (observation.value, fitted)))
            .unzip();
        let residuals = observed
            .iter()
            .zip(&fitted)
            .map(|(&observed, &fitted)| problem.error.residual(observed, fitted))
            .collect();
        FittedSeries {
            name: link.name.into(),
            column: link.column.name.to_string(),
            t,
            observed,
            fitted,
            residuals,
        }
    };
    links.observed.iter().enumerate().map(series).filter(|series| !series.t.is_empty()).collect()
}
