//! The times at which a fit is projected and drawn.

use crate::{Options, clock::Clock, columns::Links, problem::Problem, result::Band};
use verhulst_base::error::{Error, Result, Warning, brief};
use verhulst_wording::message;

/// Points along a drawn curve.
const DRAWN: usize = 160;

/// The times of the projection: as far apart as the last counts were, and ending where asked.
pub(crate) fn horizon(problem: &Problem, links: &Links, options: &Options) -> Result<Vec<f64>> {
    let (data, Some(until)) = (problem.data, options.until) else { return Ok(Vec::new()) };
    let (last, end) = (data.end(), data.clock.model_time(until));
    if end <= last {
        let last = brief(data.clock.data_time(last));
        return Err(Error::input(
            message!("fit-until-too-early", until = brief(until), last),
            message!("fit-until-too-early-help"),
        ));
    }
    if !links.arguments.is_empty() && data.supplied.len() > 1 {
        return Err(Error::input(
            message!("fit-surface-not-projectable"),
            message!("fit-surface-not-projectable-help"),
        ));
    }
    data.check_span(end)?;
    let before =
        data.observations.iter().rev().map(|observation| observation.at.t).find(|&t| t < last);
    let step = if problem.system.discrete {
        1.0
    } else {
        (last - before.unwrap_or(0.0)).max((end - last) / 1000.0)
    };
    let count = ((end - last) / step - 1e-9).ceil() as usize;
    Ok((1..count).map(|k| last + step * k as f64).chain([end]).collect())
}

pub(crate) fn drawn_times(problem: &Problem, until: Option<f64>) -> Vec<f64> {
    let (data, system) = (problem.data, problem.system);
    let (first, end) = (
        if system.size == 0 { data.observations[0].at.t } else { 0.0 },
        until.unwrap_or(data.end()),
    );
    let counted: Vec<f64> = problem.scored.iter().map(|observation| observation.at.t).collect();
    let fine = (4 * counted.len()).clamp(DRAWN, 2000);
    let mut times: Vec<f64> =
        (0..=fine).map(|k| first + (end - first) * k as f64 / fine as f64).collect();
    match system.discrete {
        _ if system.size == 0 && data.supplied.len() > 1 => return Vec::new(),
        true => times = (0..=end as usize).map(|step| step as f64).collect(),
        // Counts may crowd into one corner of the span.
        false => times.extend(counted.iter().step_by(counted.len().div_ceil(DRAWN))),
    }
    if problem.one_step {
        times.retain(|&t| t > data.end());
        times.extend(&counted);
    }
    times.sort_by(f64::total_cmp);
    times.dedup_by(|a, b| *a - *b < 1e-9 * (end - first));
    times
}

pub(crate) fn cut_short(projection: &[Band], horizon: &[f64], clock: Clock) -> Option<Warning> {
    let time = horizon.get(projection.first()?.t.len())?;
    let time = brief(clock.data_time(*time));
    Some(Warning::new("collapse", message!("doubt-projection-cut-short", time)))
}
