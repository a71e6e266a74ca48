//! What to know before relying on a fit.

use super::{Estimate, FittedSeries, Uncertainty};
use crate::{
    search::{Optima, Trial},
    setup::{ErrorModel, LEAST_MEAN, Problem, Unknown},
};
use statrs::distribution::{ChiSquared, ContinuousCDF};
use verhulst_base::error::{Warning, brief};
use verhulst_wording::{Joint, message};

/// A run is extremely sensitive if a step of 1 in some unknown would raise the cost this many times
/// as much as doubling every value does.
const SENSITIVE: f64 = 1e5;
/// The level at which Pearson's chi-squared shows more scatter than Poisson's.
const OVERDISPERSION_LEVEL: f64 = 0.01;
/// A series larger than another by this factor weighs a hundred times as much under normal errors.
const UNEQUAL_SCALES: f64 = 10.0;
/// The most values of a rival that are listed.
const LISTED: usize = 8;

/// To three digits.
pub(crate) fn rounded(value: f64) -> String {
    brief(format!("{value:.2e}").parse().unwrap_or(value))
}

/// `names` are those of the estimates.
pub(crate) fn doubts(
    problem: &Problem,
    optima: &Optima,
    uncertainty: &Uncertainty,
    names: &[&str],
    series: &[FittedSeries],
) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (k, (name, estimate)) in names.iter().zip(&uncertainty.estimates).enumerate() {
        let is_start = problem.system.names.iter().any(|variable| variable == name);
        let own = about_an_estimate(name, estimate, problem.unknowns.get(k), is_start);
        let is_at_bound = own.as_ref().is_some_and(|warning| warning.kind == "at-bound");
        warnings.extend(own);
        // An interval that is open is always reported as such, on a bound or not.
        if is_at_bound {
            warnings.extend(about_an_estimate(name, estimate, None, is_start));
        }
    }
    for name in uncertainty.rough.iter().map(|&k| names[k]) {
        warnings.push(Warning::new("interval", message!("doubt-rough-interval", name)).about(name));
    }
    warnings.extend(about_a_rival(optima, uncertainty, names));
    if !optima.confirmed {
        warnings.push(Warning::new("search", message!("doubt-found-once")));
    }
    if is_sensitive(problem, &optima.trials[0], series) {
        warnings.push(Warning::new("sensitive", message!("doubt-sensitive")));
    }
    for FittedSeries { name, .. } in series.iter().filter(|series| series.is_autocorrelated()) {
        warnings
            .push(Warning::new("residuals", message!("doubt-autocorrelated", name)).about(name));
    }
    warnings.extend(about_the_scatter(problem, series));
    warnings
}

fn about_an_estimate(
    name: &str,
    estimate: &Estimate,
    unknown: Option<&Unknown>,
    is_start: bool,
) -> Option<Warning> {
    let Estimate { value, ci: [low, high], open, .. } = *estimate;
    let shown = if is_start { format!("{name}(0)") } else { name.into() };
    let is_at_bound = unknown.is_some_and(|unknown| value == unknown.low || value == unknown.high);
    let (kind, message) = match open {
        _ if is_at_bound => {
            ("at-bound", message!("doubt-at-bound", name = shown, value = brief(value)))
        }
        [true, true] => ("unidentified", message!("doubt-no-limits", name = shown)),
        [false, true] => {
            ("unidentified", message!("doubt-no-upper-limit", name = shown, low = rounded(low)))
        }
        [true, false] => {
            ("unidentified", message!("doubt-no-lower-limit", name = shown, high = rounded(high)))
        }
        _ if value < 0.0 && unknown.is_some_and(|unknown| !unknown.may_be_negative) => {
            let high = brief(10f64.powf((-10.0 * value).log10().ceil()));
            ("negative", message!("doubt-negative", name = shown, high))
        }
        _ => return None,
    };
    Some(Warning::new(kind, message).about(name))
}

fn about_a_rival(optima: &Optima, uncertainty: &Uncertainty, names: &[&str]) -> Option<Warning> {
    let outside = |point: &[f64]| {
        (0..point.len()).find(|&j| {
            let Estimate { ci: [low, high], open, .. } = uncertainty.estimates[j];
            !(low..=high).contains(&point[j]) && !open.contains(&true)
        })
    };
    let most = optima.trials[0].cost() + uncertainty.rise;
    let mut rivals =
        optima.trials[1..].iter().filter(|other| other.converged && other.cost() <= most);
    let (rival, j) = rivals.find_map(|rival| Some((rival, outside(&rival.point)?)))?;
    let values = names.iter().zip(&rival.point).take(LISTED);
    let values = Joint::Comma.list(values.map(|(name, x)| format!("{name} = {}", rounded(*x))));
    Some(Warning::new("rival", message!("doubt-rival", values)).about(names[j]))
}

fn is_sensitive(problem: &Problem, best: &Trial, series: &[FittedSeries]) -> bool {
    let observed = series.iter().flat_map(|series| &series.observed);
    let doubling: f64 = observed.map(|&y| problem.error.residual(y, 2.0 * y).powi(2)).sum();
    problem.system.size > 0
        && !problem.one_step
        && best.quadratic.curvature.norm() > SENSITIVE * doubling
}

/// Whether the error model suits the counts.
fn about_the_scatter(problem: &Problem, series: &[FittedSeries]) -> Option<Warning> {
    match problem.error {
        ErrorModel::Poisson => {
            let pairs = series.iter().flat_map(|series| series.observed.iter().zip(&series.fitted));
            let pearson: f64 =
                pairs.map(|(y, mean)| (y - mean).powi(2) / mean.max(LEAST_MEAN)).sum();
            let p = ChiSquared::new(problem.freedom()).ok()?.sf(pearson);
            (p < OVERDISPERSION_LEVEL).then(|| {
                let factor = rounded(pearson / problem.freedom());
                Warning::new("overdispersed", message!("doubt-overdispersed", factor))
            })
        }
        ErrorModel::Normal => {
            let size = |series: &FittedSeries| {
                series.observed.iter().fold(0.0, |most: f64, y| most.max(y.abs()))
            };
            let largest = series.iter().map(size).fold(0.0, f64::max);
            let smallest = series.iter().map(size).fold(f64::INFINITY, f64::min);
            (largest > UNEQUAL_SCALES * smallest)
                .then(|| Warning::new("scales", message!("doubt-unequal-scales")))
        }
        ErrorModel::Lognormal => None,
    }
}
