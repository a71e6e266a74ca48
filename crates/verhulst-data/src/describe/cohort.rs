//! Survival and lifetime, from counts of the same individuals as they die.

use crate::{
    TimeUnit,
    cell::name::{self, TimeWord},
    table::Column,
};
use serde::Serialize;

/// Intervals that differ by a smaller share differ by the rounding of typed times.
const EQUAL_INTERVAL: f64 = 1e-6;
/// The hazard times the span of the counts is sought from almost no deaths to deaths at once.
const LEAST_CUMULATIVE_HAZARD: f64 = 1e-12;
const MOST_CUMULATIVE_HAZARD: f64 = 1e9;
/// Halvings of that range, on a log scale, which leave twelve digits.
const BISECTIONS: usize = 48;

/// What holds if the counts follow one cohort whose survival is the same at every age.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cohort {
    /// How survival was estimated.
    pub method: SurvivalMethod,
    /// From the first count, with the interval of death counted in full: 1/(1 − s) for counts one
    /// unit of time apart.
    pub mean_lifetime: f64,
}

/// Each is the maximum-likelihood estimate for its kind of table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SurvivalMethod {
    /// Lack's estimate, for a cohort followed to its end or to a class such as `4+`: one less the
    /// first count over the sum of all counts.
    Lack,
    /// For a cohort with survivors at the end: all who survived an interval over all who began one.
    PooledRatio,
    /// For uneven intervals: one risk of death for each unit of time. The lifetime is its inverse.
    ConstantHazard,
}

/// A cohort never grows, and its time is an age, or its name says what it is.
pub(super) fn estimate(
    t: &[f64],
    counts: &[f64],
    time: &Column,
    name: &str,
) -> Option<(f64, Cohort)> {
    let (&first, &last) = (counts.first()?, counts.last()?);
    let falls =
        counts.len() >= 3 && counts.is_sorted_by(|a, b| a >= b) && first > last && last >= 0.0;
    if !falls || !t.is_sorted_by(|a, b| a < b) || time.origin.line.is_none() {
        return None;
    }
    let word = name::time_word(&time.name);
    let aged = word.is_some_and(|(word, _)| word == TimeWord::Age)
        || t[0] == 0.0
        || (t[0] == 1.0 && word.is_some_and(|(_, unit)| unit != Some(TimeUnit::Generation)));
    if !aged && !name::is_cohort(name) {
        return None;
    }
    let step = t[1] - t[0];
    let total: f64 = counts.iter().map(|count| count / first).sum();
    let even = t.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() <= EQUAL_INTERVAL * step);
    let (survival, method, mean_lifetime) = if even {
        let (method, at_risk) = match last == 0.0 || time.open_end == t.last().copied() {
            true => (SurvivalMethod::Lack, total),
            false => (SurvivalMethod::PooledRatio, total - last / first),
        };
        let each_step = (total - 1.0) / at_risk;
        (each_step.powf(1.0 / step), method, step / (1.0 - each_step))
    } else {
        let hazard = hazard(t, counts)?;
        ((-hazard).exp(), SurvivalMethod::ConstantHazard, 1.0 / hazard)
    };
    mean_lifetime.is_finite().then_some((survival, Cohort { method, mean_lifetime }))
}

/// The root of the binomial likelihood's slope, which falls as the hazard rises.
fn hazard(t: &[f64], counts: &[f64]) -> Option<f64> {
    let slope = |hazard: f64| -> f64 {
        let interval = |(t, n): (&[f64], &[f64])| {
            let length = t[1] - t[0];
            length * ((n[0] - n[1]) / (hazard * length).exp_m1() - n[1])
        };
        t.windows(2).zip(counts.windows(2)).map(interval).sum()
    };
    let scale = 1.0 / (t[t.len() - 1] - t[0]);
    let (mut low, mut high) = (LEAST_CUMULATIVE_HAZARD * scale, MOST_CUMULATIVE_HAZARD * scale);
    (slope(low) > 0.0 && slope(high) < 0.0).then(|| {
        for _ in 0..BISECTIONS {
            let middle = low.sqrt() * high.sqrt();
            *(if slope(middle) > 0.0 { &mut low } else { &mut high }) = middle;
        }
        low
    })
}
