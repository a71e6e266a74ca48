//! What `data` and `fit` find, as tables.

use super::{Datum, TableWriter};
use std::io;
use verhulst::{
    FitResult, Named,
    data::{Description, Series},
};

#[rustfmt::skip]
const OF_SERIES: [&str; 15] = [
    "series", "n", "first", "last", "rate", "rate_low", "rate_high", "factor", "doubling_time",
    "half_life", "r_squared", "pace", "survival", "mean_lifetime", "period",
];

#[rustfmt::skip]
const OF_FITS: [&str; 13] = [
    "model", "name", "kind", "value", "se", "low", "high", "identified", "rss", "n", "aicc",
    "weight", "warnings",
];

fn levels(group: &Named) -> impl Iterator<Item = Datum<'_>> {
    group.iter().map(|(_, value)| Datum::Level(value))
}

fn described(series: &Series) -> [Datum<'_>; OF_SERIES.len()] {
    let growth = series.growth.as_ref();
    let interval = growth.and_then(|growth| growth.ci);
    [
        Datum::text(&series.column),
        Datum::Number(series.t.len() as f64),
        Datum::optional(series.t.first().copied()),
        Datum::optional(series.t.last().copied()),
        Datum::optional(growth.map(|growth| growth.rate)),
        Datum::optional(interval.map(|ci| ci[0])),
        Datum::optional(interval.map(|ci| ci[1])),
        Datum::optional(growth.map(|growth| growth.factor)),
        Datum::optional(growth.and_then(|growth| growth.doubling_time)),
        Datum::optional(growth.and_then(|growth| growth.half_life)),
        Datum::optional(growth.map(|growth| growth.r_squared)),
        Datum::key(&growth.map(|growth| growth.pace)),
        Datum::optional(series.survival),
        Datum::optional(series.cohort.as_ref().map(|cohort| cohort.mean_lifetime)),
        Datum::optional(series.period),
    ]
}

impl TableWriter<'_, '_> {
    pub fn description(mut self, result: &Description) -> io::Result<()> {
        let is_ascii = |series: &Series| {
            series.name.is_ascii() && series.group.iter().all(|(_, value)| value.is_ascii())
        };
        let group = result.series.first().map_or(&[][..], |series| &series.group);
        let header = group.iter().map(|(name, _)| name.as_str()).chain(OF_SERIES);
        self.header(header.map(String::from), !result.series.iter().all(is_ascii))?;
        for series in &result.series {
            let levels = series.group.iter().map(|(_, value)| Datum::Level(value));
            self.row(levels.chain(described(series)))?;
        }
        self.finish()
    }

    /// One row for each estimate of each fit, and one for each failure.
    pub fn fits(mut self, result: &FitResult) -> io::Result<()> {
        let header = result.fits[0].group.iter().map(|(name, _)| name).chain(OF_FITS);
        self.header(header.map(String::from), true)?;
        for fit in &result.fits {
            let estimates = fit.estimates.iter().map(|row| (row, "estimate"));
            let rows = estimates.chain(fit.derived.iter().map(|row| (row, "derived")));
            let mut kinds: Vec<&str> = fit.warnings.iter().map(|warning| warning.kind).collect();
            kinds.dedup();
            for ((name, estimate), kind) in rows {
                let [low, high] = estimate.ci;
                let cells = levels(&fit.group)
                    .chain([&fit.name, name, kind].map(Datum::text))
                    .chain([estimate.value, estimate.se, low, high].map(Datum::Number))
                    .chain([Datum::Flag(estimate.open == [false; 2])])
                    .chain([fit.rss, fit.n as f64, fit.aicc, fit.weight].map(Datum::Number));
                self.row(cells.chain([Datum::text(kinds.join(" "))]))?;
            }
        }
        for failure in &result.failures {
            let labels = [&failure.model, "", "failure"].map(Datum::text);
            let cells = levels(&failure.group).chain(labels).chain([Datum::EMPTY; 9]);
            self.row(cells.chain([Datum::text(&failure.message)]))?;
        }
        self.finish()
    }
}
