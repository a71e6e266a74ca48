//! The growth rate of a series, by regression on logs.

use super::{
    regression::{Regression, correlation, critical, mean, upper_tail},
    signal::Signal,
};
use serde::Serialize;
use std::f64::consts::LN_2;
use verhulst_base::state;

/// The least-squares line through the logs of the positive counts.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct GrowthTrend {
    /// Its slope: growth per individual in one unit of time.
    pub rate: f64,
    /// The 95% interval of `rate`, from three points on. It assumes independent errors.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ci: Option<[f64; 2]>,
    /// What the population is multiplied by in one unit of time.
    #[serde(serialize_with = "state::number")]
    pub factor: f64,
    /// If the line rises.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doubling_time: Option<f64>,
    /// If it falls.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub half_life: Option<f64>,
    /// How straight the log plot is: 1 if every point is on the line.
    pub r_squared: f64,
    /// A time and the line's count there, from which to draw it.
    pub through: [f64; 2],
    /// Counts that the line rests on.
    pub n: usize,
    /// Counts of zero, which have no log and were left out.
    pub zeros: usize,
    /// Whether the rate changes with time.
    pub pace: Pace,
    /// Successive residuals are alike, so `ci` is too narrow.
    pub patterned: bool,
}

/// Whether the growth rate changes with time. A change needs both a bend in the log plot and a
/// trend in the ranks of the step-by-step rates: the first test alone would often see one in a
/// random walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Pace {
    /// The rate falls: growth slows, or a decline steepens.
    Slowing,
    /// The rate rises: growth speeds up, or a decline eases.
    SpeedingUp,
    /// The counts do not show either.
    NoEvidence,
}

impl GrowthTrend {
    /// For a part of a series, or the counts of a fit. `t` is in order.
    #[doc(hidden)]
    pub fn of(t: &[f64], values: &[f64]) -> Option<Self> {
        trend(t, values)
    }
}

/// `t` is in order.
pub(super) fn trend(t: &[f64], values: &[f64]) -> Option<GrowthTrend> {
    if values.iter().any(|&value| value < 0.0) {
        return None;
    }
    let positive = t.iter().zip(values).filter(|(_, value)| **value > 0.0);
    let (t, logs): (Vec<f64>, Vec<f64>) = positive.map(|(&t, value)| (t, value.ln())).unzip();
    let span = t.last()? - t.first()?;
    let (n, middle) = (t.len() as f64, mean(&t));
    // Measured from the first, equal counts differ by exactly nothing.
    let level = logs.iter().map(|log| log - logs[0]).sum::<f64>() / n;
    let points =
        || t.iter().zip(&logs).map(|(t, log)| ((t - middle) / span, log - logs[0] - level));
    let (xx, xy, yy) =
        points().fold((0.0, 0.0, 0.0), |sum, (x, y)| (sum.0 + x * x, sum.1 + x * y, sum.2 + y * y));
    let slope = xy / xx;
    let rate = Some(slope / span).filter(|rate| rate.is_finite())? + 0.0;
    let residuals: Vec<f64> = points().map(|(x, y)| y - slope * x).collect();
    let rss: f64 = residuals.iter().map(|e| e * e).sum();
    let margin = (n > 2.0).then(|| critical(n - 2.0) * (rss / (n - 2.0) / xx).sqrt() / span);
    // Counts typed to six digits leave residuals that mean nothing.
    let exact = rss <= 1e-11 * n;
    let likeness = residuals.windows(2).map(|pair| pair[0] * pair[1]).sum::<f64>() / rss;
    let finite = |time: f64| Some(time).filter(|time| time.is_finite() && *time > 0.0);
    Some(GrowthTrend {
        rate,
        ci: margin.map(|margin| [rate - margin, rate + margin]),
        factor: rate.exp(),
        doubling_time: finite(LN_2 / rate),
        half_life: finite(-LN_2 / rate),
        r_squared: if yy > 0.0 { (1.0 - rss / yy).max(0.0) } else { 1.0 },
        through: [middle, (logs[0] + level).exp()],
        n: t.len(),
        zeros: values.len() - t.len(),
        pace: if exact {
            Pace::NoEvidence
        } else {
            pace(points(), &Signal::averaged(&t, &logs), n)
        },
        // Durbin and Watson's test at about 5%, and enough to matter.
        patterned: !exact && n >= 8.0 && likeness > (1.645 / n.sqrt() - 2.0 / n).max(0.15),
    })
}

fn pace(points: impl Iterator<Item = (f64, f64)>, logs: &Signal, n: f64) -> Pace {
    if logs.t.len() < 5 {
        return Pace::NoEvidence;
    }
    let parabola = Regression::new(points.map(|(x, y)| [1.0, x, x * x, y]));
    let bend = ((parabola.rss(2) - parabola.rss(3)) / parabola.rss(3) * (n - 3.0)).sqrt();
    let sign = parabola.coefficients(3)[2].signum();
    if !(upper_tail(bend, n - 3.0) < 0.025) {
        return Pace::NoEvidence;
    }
    // Over many short steps, errors of counting would drown the rates.
    let logs = logs.coarse(30);
    let steps = logs.t.windows(2).zip(logs.y.windows(2));
    let mut rates: Vec<(f64, usize)> =
        steps.map(|(t, y)| (y[1] - y[0]) / (t[1] - t[0])).zip(0..).collect();
    rates.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut ranks = Vec::new();
    for tied in rates.chunk_by(|a, b| a.0 == b.0) {
        let rank = ranks.len() as f64 + 0.5 * tied.len() as f64;
        ranks.extend(tied.iter().map(|&(_, step)| (rank, step as f64)));
    }
    let (rho, freedom) = (sign * correlation(ranks.into_iter()), rates.len() as f64 - 2.0);
    // A handful of ranks cannot reach the stricter level short of perfect order.
    let level = if rates.len() < 8 { 0.05 } else { 0.0125 };
    match upper_tail(rho * (freedom / (1.0 - rho * rho)).sqrt(), freedom) < level {
        true if sign < 0.0 => Pace::Slowing,
        true => Pace::SpeedingUp,
        false => Pace::NoEvidence,
    }
}
