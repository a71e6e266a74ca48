//! What to know before relying on a fit.

use crate::{
    problem::Problem,
    profile::Uncertainty,
    result::{ErrorModel, Estimate, FittedSeries},
    search::Optima,
    unknowns::Unknown,
};
use statrs::distribution::{ChiSquared, ContinuousCDF};
use verhulst_base::error::{Warning, brief};
use verhulst_wording::{Joint, message};

pub(crate) fn rounded(value: f64) -> String {
    brief(format!("{value:.2e}").parse().unwrap_or(value))
}

fn about_an_estimate(
    name: &str,
    estimate: &Estimate,
    unknown: Option<&Unknown>,
    is_start: bool,
) -> Option<Warning> {
    let Estimate { value, ci: [low, high], open, .. } = *estimate;
    let shown = if is_start { format!("{name}(0)") } else { name.into() };
    let is_at_bound =
        unknown.is_some_and(|unknown| value == unknown.bounds.0 || value == unknown.bounds.1);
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

/// Whether each residual tends to repeat the one before, at the 1% level.
fn is_patterned(series: &FittedSeries) -> bool {
    let residuals = &series.residuals;
    let size: f64 = residuals.iter().map(|r| r * r).sum();
    let lagged: f64 = residuals.windows(2).map(|pair| pair[0] * pair[1]).sum();
    residuals.len() >= 8
        && !series.is_exact()
        && lagged / size > (2.33 / (residuals.len() as f64).sqrt()).min(0.6)
}

impl Problem<'_> {
    pub fn doubts(
        &self,
        optima: &Optima,
        spread: &Uncertainty,
        names: &[&str],
        series: &[FittedSeries],
    ) -> Vec<Warning> {
        let best = &optima.trials[0];
        let mut warnings = Vec::new();
        for (k, (name, estimate)) in names.iter().zip(&spread.estimates).enumerate() {
            let is_start = self.system.names.iter().any(|variable| variable == name);
            let own = about_an_estimate(name, estimate, self.unknowns.get(k), is_start);
            // An interval that is open is always reported as such, on a bound or not.
            let also_open = own.as_ref().is_some_and(|warning| warning.kind == "at-bound");
            warnings.extend(own.into_iter().chain(
                also_open.then(|| about_an_estimate(name, estimate, None, is_start)).flatten(),
            ));
        }
        for &k in &spread.unsettled {
            let message = message!("doubt-rough-interval", name = names[k]);
            warnings.push(Warning::new("interval", message).about(names[k]));
        }
        let beyond = |point: &[f64]| {
            (0..point.len()).find(|&j| {
                !(spread.estimates[j].ci[0]..=spread.estimates[j].ci[1]).contains(&point[j])
                    && !spread.estimates[j].open.contains(&true)
            })
        };
        let rivals = optima.trials[1..]
            .iter()
            .filter(|other| other.settled && other.sums.cost <= best.sums.cost + spread.rise);
        if let Some((rival, j)) =
            rivals.into_iter().find_map(|rival| Some((rival, beyond(&rival.point)?)))
        {
            let values: Vec<String> = names
                .iter()
                .zip(&rival.point)
                .take(8)
                .map(|(name, x)| format!("{name} = {}", rounded(*x)))
                .collect();
            let message = message!("doubt-rival", values = Joint::Comma.list(values));
            warnings.push(Warning::new("rival", message).about(names[j]));
        }
        if !optima.confirmed {
            warnings.push(Warning::new("search", message!("doubt-found-once")));
        }
        // What a step of 1 in some unknown does to the cost, beside what doubling every value would.
        let doubling: f64 = series
            .iter()
            .flat_map(|series| &series.observed)
            .map(|&y| self.error.residual(y, 2.0 * y).powi(2))
            .sum();
        if self.system.size > 0 && !self.one_step && best.sums.curvature.norm() > 1e5 * doubling {
            let message = message!("doubt-sensitive");
            warnings.push(Warning::new("sensitive", message));
        }
        for series in series.iter().filter(|series| is_patterned(series)) {
            let message = message!("doubt-autocorrelated", name = series.name);
            warnings.push(Warning::new("residuals", message).about(&series.name));
        }
        let freedom = (self.scored.len() - self.unknowns.len()) as f64;
        let pearson = series
            .iter()
            .flat_map(|series| series.observed.iter().zip(&series.fitted))
            .map(|(y, mean)| (y - mean).powi(2) / mean.max(1e-100))
            .sum::<f64>();
        if self.error == ErrorModel::Poisson
            && ChiSquared::new(freedom).is_ok_and(|chi| chi.sf(pearson) < 0.01)
        {
            let message = message!("doubt-overdispersed", factor = rounded(pearson / freedom));
            warnings.push(Warning::new("overdispersed", message));
        }
        let sizes = || {
            series
                .iter()
                .map(|series| series.observed.iter().fold(0.0, |most: f64, y| most.max(y.abs())))
        };
        if self.error == ErrorModel::Normal
            && sizes().fold(0.0, f64::max) > 10.0 * sizes().fold(f64::INFINITY, f64::min)
        {
            warnings.push(Warning::new("scales", message!("doubt-unequal-scales")));
        }
        warnings
    }
}
