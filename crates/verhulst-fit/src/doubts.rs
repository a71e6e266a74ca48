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
    let (key, name) = (name, if is_start { format!("{name}(0)") } else { name.into() });
    let (kind, message) = match open {
        _ if unknown
            .is_some_and(|unknown| value == unknown.bounds.0 || value == unknown.bounds.1) =>
        {
            (
                "at-bound",
                format!(
                    "{name} is on its bound, {}: the data would put it beyond. Its standard error does not apply.",
                    brief(value)
                ),
            )
        }
        [true, true] => (
            "unidentified",
            format!(
                "The data cannot estimate {name}: much smaller and much larger values fit as well."
            ),
        ),
        [false, true] => (
            "unidentified",
            format!(
                "The data cannot estimate {name}: it is at least {}, but they set no upper limit.",
                rounded(low)
            ),
        ),
        [true, false] => (
            "unidentified",
            format!(
                "The data cannot estimate {name}: it is at most {}, but they set no lower limit.",
                rounded(high)
            ),
        ),
        _ if value < 0.0 && unknown.is_some_and(|unknown| !unknown.may_be_negative) => (
            "negative",
            format!(
                "{name} comes out negative, though the model has it positive. A bound such as {name}=0..{} prevents that.",
                brief(10f64.powf((-10.0 * value).log10().ceil()))
            ),
        ),
        _ => return None,
    };
    Some(Warning::new(kind, message).about(key))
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
            let message = format!(
                "The interval of {} could not be followed to its end, so it is only a rough one.",
                names[k]
            );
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
            let message = format!(
                "A rival fit is about as good, and lies outside the intervals: {}.",
                values.join(", ")
            );
            warnings.push(Warning::new("rival", message).about(names[j]));
        }
        if !optima.confirmed {
            warnings.push(Warning::new("search", "Only one starting guess led to this fit, so a better one may exist. Try another --seed, or give a guess with --start."));
        }
        // What a step of 1 in some unknown does to the cost, beside what doubling every value would.
        let doubling: f64 = series
            .iter()
            .flat_map(|series| &series.observed)
            .map(|&y| self.error.residual(y, 2.0 * y).powi(2))
            .sum();
        if self.system.size > 0 && !self.one_step && best.sums.curvature.norm() > 1e5 * doubling {
            let message = "The run is extremely sensitive to its values, as in chaos or just before a blow-up, so a better fit may exist. For chaos, --one-step is sounder.";
            warnings.push(Warning::new("sensitive", message));
        }
        for series in series.iter().filter(|series| is_patterned(series)) {
            let message = format!(
                "The counts of {} stay above or below the fit for long stretches. The model misses part of their shape, so the intervals are too narrow.",
                series.name
            );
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
            let message = format!(
                "The counts scatter {} times as much as Poisson counts do, so the intervals are too narrow. Try --error lognormal.",
                rounded(pearson / freedom)
            );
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
            warnings.push(Warning::new("scales", "One series is far larger than another, and with normal errors it decides the fit. Try --error lognormal."));
        }
        warnings
    }
}
