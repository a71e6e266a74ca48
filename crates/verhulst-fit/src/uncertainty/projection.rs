//! The times at which a fit is projected and drawn.

use super::Band;
use crate::setup::{FitOptions, Links, Problem, Timeline};
use verhulst_base::error::{Error, Result, Warning, brief};
use verhulst_wording::message;

/// The even steps along a drawn curve: at least, and at most.
const DRAWN: usize = 160;
const MOST_DRAWN: usize = 2000;
/// The most times in the projection of a flow or a curve.
const MOST_PROJECTED: f64 = 1000.0;
/// Times that differ by this share of a step, or of the whole span, differ only by rounding.
const ROUNDING: f64 = 1e-9;

/// The times of the projection: as far apart as the last counts were, and ending where asked.
pub(crate) fn horizon(problem: &Problem, links: &Links, options: &FitOptions) -> Result<Vec<f64>> {
    let Some(until) = options.until else { return Ok(Vec::new()) };
    let data = problem.data;
    let last = data.end();
    let end = data.timeline.model_time(until);
    if end <= last {
        let last = brief(data.timeline.data_time(last));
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
        (last - before.unwrap_or(0.0)).max((end - last) / MOST_PROJECTED)
    };
    let count = ((end - last) / step - ROUNDING).ceil() as usize;
    Ok((1..count).map(|k| last + step * k as f64).chain([end]).collect())
}

pub(crate) fn drawn_times(problem: &Problem, until: Option<f64>) -> Vec<f64> {
    let Problem { data, system, .. } = problem;
    let first = if system.size == 0 { data.observations[0].at.t } else { 0.0 };
    let end = until.unwrap_or(data.end());
    let counted: Vec<f64> = problem.scored.iter().map(|observation| observation.at.t).collect();
    let fine = (4 * counted.len()).clamp(DRAWN, MOST_DRAWN);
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
    times.dedup_by(|a, b| *a - *b < ROUNDING * (end - first));
    times
}

pub(crate) fn cut_short(
    projection: &[Band],
    horizon: &[f64],
    timeline: Timeline,
) -> Option<Warning> {
    let time = horizon.get(projection.first()?.t.len())?;
    let time = brief(timeline.data_time(*time));
    Some(Warning::new("collapse", message!("doubt-projection-cut-short", time)))
}
