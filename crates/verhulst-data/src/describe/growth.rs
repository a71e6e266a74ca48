//! The growth rate of a series, by regression on logs.

use super::{
    regression::{Regression, correlation, mean, t_quantile, upper_tail},
    signal::Signal,
};
use serde::Serialize;
use std::f64::consts::LN_2;
use verhulst_base::state;

/// The mean square of log residuals that counts typed to six digits leave. They mean nothing.
const ROUNDING_VARIANCE: f64 = 1e-11;
/// Fewer residuals cannot show that they are correlated.
const FEWEST_RESIDUALS: f64 = 8.0;
/// The normal quantile for Durbin and Watson's one-sided test at about 5%.
const AUTOCORRELATION_QUANTILE: f64 = 1.645;
/// A weaker autocorrelation narrows the interval too little to matter, however significant.
const LEAST_AUTOCORRELATION: f64 = 0.15;
/// Fewer times give three rates or fewer, whose order shows nothing.
const FEWEST_TIMES_FOR_PACE: usize = 5;
/// One tail of a two-sided test at 5%, for the bend of the log plot.
const BEND_SIGNIFICANCE: f64 = 0.025;
/// Over more and shorter steps, errors of counting would drown the rates.
const MOST_POINTS_FOR_RATES: usize = 30;
/// For Spearman's correlation of the rates with time, in the direction of the bend.
const RANK_SIGNIFICANCE: f64 = 0.0125;
/// A handful of ranks cannot reach that level short of perfect order, and is held to this.
const RANK_SIGNIFICANCE_IF_FEW: f64 = 0.05;
const FEW_RANKS: usize = 8;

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
    let n = t.len() as f64;
    let middle = mean(&t);
    // Measured from the first, equal counts differ by exactly nothing.
    let level = logs.iter().map(|log| log - logs[0]).sum::<f64>() / n;
    let points =
        || t.iter().zip(&logs).map(|(t, log)| ((t - middle) / span, log - logs[0] - level));
    let (xx, xy, yy) =
        points().fold((0.0, 0.0, 0.0), |(xx, xy, yy), (x, y)| (xx + x * x, xy + x * y, yy + y * y));
    let slope = xy / xx;
    let rate = Some(slope / span).filter(|rate| rate.is_finite())? + 0.0;
    let residuals: Vec<f64> = points().map(|(x, y)| y - slope * x).collect();
    let rss: f64 = residuals.iter().map(|e| e * e).sum();
    let margin = (n > 2.0).then(|| t_quantile(n - 2.0) * (rss / (n - 2.0) / xx).sqrt() / span);
    let exact = rss <= ROUNDING_VARIANCE * n;
    let autocorrelation = residuals.windows(2).map(|pair| pair[0] * pair[1]).sum::<f64>() / rss;
    let threshold = (AUTOCORRELATION_QUANTILE / n.sqrt() - 2.0 / n).max(LEAST_AUTOCORRELATION);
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
        patterned: !exact && n >= FEWEST_RESIDUALS && autocorrelation > threshold,
    })
}

fn pace(points: impl Iterator<Item = (f64, f64)>, logs: &Signal, n: f64) -> Pace {
    if logs.t.len() < FEWEST_TIMES_FOR_PACE {
        return Pace::NoEvidence;
    }
    let parabola = Regression::new(points.map(|(x, y)| [1.0, x, x * x, y]));
    let bend = ((parabola.rss(2) - parabola.rss(3)) / parabola.rss(3) * (n - 3.0)).sqrt();
    let sign = parabola.coefficients(3)[2].signum();
    if !(upper_tail(bend, n - 3.0) < BEND_SIGNIFICANCE) {
        return Pace::NoEvidence;
    }
    let logs = logs.block_means(MOST_POINTS_FOR_RATES);
    let steps = logs.t.windows(2).zip(logs.y.windows(2));
    let mut rates: Vec<(f64, usize)> =
        steps.map(|(t, y)| (y[1] - y[0]) / (t[1] - t[0])).zip(0..).collect();
    rates.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let mut ranks = Vec::new();
    for tied in rates.chunk_by(|(a, _), (b, _)| a == b) {
        let rank = ranks.len() as f64 + 0.5 * tied.len() as f64;
        ranks.extend(tied.iter().map(|&(_, step)| (rank, step as f64)));
    }
    let rho = sign * correlation(ranks.into_iter());
    let freedom = rates.len() as f64 - 2.0;
    let level = if rates.len() < FEW_RANKS { RANK_SIGNIFICANCE_IF_FEW } else { RANK_SIGNIFICANCE };
    match upper_tail(rho * (freedom / (1.0 - rho * rho)).sqrt(), freedom) < level {
        true if sign < 0.0 => Pace::Slowing,
        true => Pace::SpeedingUp,
        false => Pace::NoEvidence,
    }
}
