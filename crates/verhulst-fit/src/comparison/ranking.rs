//! How the fits of one group compare: their order and weights, and tests between nested models.

use super::nesting;
use crate::{
    result::{ErrorModel, Fitted, FittedSeries, NestedTest},
    setup::FitOptions,
};
use statrs::distribution::{ChiSquared, ContinuousCDF, FisherSnedecor};
use verhulst_base::{error::Warning, state::State};
use verhulst_model::{greek, lex::spelling};
use verhulst_wording::message;

/// A difference in Akaike's criterion that counts for something (Burnham and Anderson 2002).
const CLEAR_LEAD: f64 = 2.0;

impl Fitted {
    fn unknowns(&self) -> usize {
        self.estimates.0.len()
    }

    /// Nothing improves on such a fit but by rounding.
    fn is_exact(&self) -> bool {
        self.series.iter().all(FittedSeries::is_exact)
    }

    fn has_the_data_of(&self, other: &Self) -> bool {
        let data = |fit: &Self| {
            let mut columns: Vec<(String, usize)> =
                fit.series.iter().map(|series| (series.column.clone(), series.t.len())).collect();
            columns.sort();
            columns
        };
        data(self) == data(other)
    }

    /// Whether both are one model with the same values held, whatever their groups.
    fn has_the_model_of(&self, other: &Self) -> bool {
        let names = |fit: &Self| -> Vec<String> {
            fit.estimates.iter().map(|(name, _)| name.into()).collect()
        };
        self.name == other.name && self.held == other.held && names(self) == names(other)
    }
}

/// Sorts the fits and weighs them. The warning says why they have no weights.
pub(crate) fn rank(fits: &mut [Fitted]) -> Option<Warning> {
    fits.sort_by(|a, b| a.aicc.total_cmp(&b.aicc).then(a.rss.total_cmp(&b.rss)));
    let best = fits[0].aicc;
    let fault = match fits {
        [_] => None,
        _ if fits.iter().any(|fit| !fit.has_the_data_of(&fits[0])) => {
            Some(message!("doubt-different-data"))
        }
        _ if best == f64::INFINITY => Some(message!("doubt-no-aicc")),
        _ => None,
    };
    let likelihood =
        |fit: &Fitted| if fit.aicc == best { 1.0 } else { (0.5 * (best - fit.aicc)).exp() };
    let total = if fault.is_some() { f64::NAN } else { fits.iter().map(likelihood).sum() };
    fits.iter_mut().for_each(|fit| fit.weight = likelihood(fit) / total);
    fault.map(|fault| Warning::new("not-comparable", fault))
}

/// Among few counts AICc charges so much for each unknown that a small model wins however badly it
/// fits. This finds the smallest model that would lead clearly without that surcharge.
fn held_back(ranked: &[Fitted], error: ErrorModel) -> Option<&Fitted> {
    let first = ranked.first().filter(|first| !first.weight.is_nan() && !first.is_exact())?;
    let leads = |fit: &&Fitted| {
        let gain = match error {
            ErrorModel::Poisson => first.rss - fit.rss,
            _ => first.n as f64 * (first.rss / fit.rss).ln(),
        };
        gain - 2.0 * (fit.unknowns() as f64 - first.unknowns() as f64) > CLEAR_LEAD
    };
    ranked.iter().filter(leads).min_by_key(|fit| fit.unknowns())
}

/// One warning, however many groups it concerns.
pub(crate) fn few_counts(fits: &[Fitted], error: ErrorModel) -> Option<Warning> {
    let groups = fits.chunk_by(|a, b| a.group == b.group);
    let mut found = groups.filter_map(|ranked| Some((&ranked[0], held_back(ranked, error)?)));
    let (first, rival) = found.next()?;
    let group = first.group.entries().join(", ");
    let message = message!(
        "doubt-few-counts",
        grouped = !group.is_empty(),
        group,
        more = found.count(),
        rival = rival.name,
        best = first.name,
        counts = first.n
    );
    Some(Warning::new("few-counts", message))
}

/// What was found for one pair of models, which holds for them in every group.
struct KnownPair<'a> {
    simpler: &'a Fitted,
    richer: &'a Fitted,
    restriction: Option<State>,
}

/// Tests each fit against every other of its group that has it as a special case.
pub(crate) fn nested_tests(fits: &[Fitted], options: &FitOptions) -> Vec<NestedTest> {
    // A model that is kept from the special case does not hold it.
    let is_allowed = |restriction: &State| {
        options.bounds.iter().all(|(name, (low, high))| {
            let name = greek::in_letters(&spelling(name));
            let mut values =
                restriction.iter().filter(|(other, _)| greek::in_letters(other) == name);
            values.all(|(_, value)| (*low..=*high).contains(&value))
        })
    };
    let mut known: Vec<KnownPair> = Vec::new();
    let mut tests = Vec::new();
    for group in fits.chunk_by(|a, b| a.group == b.group) {
        let pairs =
            group.iter().flat_map(|simpler| group.iter().map(move |other| (simpler, other)));
        for (simpler, richer) in pairs.filter(|(simpler, richer)| can_test(simpler, richer)) {
            let seen = known.iter().position(|pair| {
                pair.simpler.has_the_model_of(simpler) && pair.richer.has_the_model_of(richer)
            });
            let place = seen.unwrap_or_else(|| {
                let restriction = nesting::restriction(simpler, richer);
                known.push(KnownPair { simpler, richer, restriction });
                known.len() - 1
            });
            let restriction = known[place].restriction.clone().filter(is_allowed);
            tests.extend(restriction.and_then(|at| test(simpler, richer, at, options.error)));
        }
    }
    tests
}

fn can_test(simpler: &Fitted, richer: &Fitted) -> bool {
    // A richer model that fits worse has not reached the simpler one, even if it could.
    const SLACK: f64 = 1.01;
    simpler.unknowns() < richer.unknowns()
        && simpler.has_the_data_of(richer)
        && simpler.origin == richer.origin
        && richer.rss <= SLACK * simpler.rss
        && !simpler.is_exact()
        && !simpler.warns("at-bound")
        && !richer.warns("at-bound")
}

/// The extra-sum-of-squares F test (Bates and Watts 1988) or, where the variance is known, the
/// likelihood ratio against chi-squared (Wilks 1938).
fn test(
    simpler: &Fitted,
    richer: &Fitted,
    restriction: State,
    error: ErrorModel,
) -> Option<NestedTest> {
    let df = richer.unknowns() - simpler.unknowns();
    let gain = (simpler.rss - richer.rss).max(0.0);
    let residual_df = (error != ErrorModel::Poisson).then(|| richer.n - richer.unknowns());
    let (statistic, p) = match residual_df {
        Some(residual_df) => {
            let f = (gain / df as f64) / (richer.rss / residual_df as f64);
            let distribution = FisherSnedecor::new(df as f64, residual_df as f64).ok()?;
            (f, if f.is_finite() { distribution.sf(f) } else { 0.0 })
        }
        None => (gain, ChiSquared::new(df as f64).ok()?.sf(gain)),
    };
    Some(NestedTest {
        simpler: simpler.name.clone(),
        richer: richer.name.clone(),
        group: simpler.group.clone(),
        restriction,
        statistic,
        df,
        residual_df,
        p,
    })
}
