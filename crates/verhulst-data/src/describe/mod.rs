//! How each series of a table grows or cycles.

pub(crate) mod cohort;
mod cycle;
pub(crate) mod growth;
pub(crate) mod pair;
mod phase_path;
mod regression;
mod signal;
mod spectrum;
pub(crate) mod warnings;

use crate::{
    Reading, Table,
    cell::name,
    table::{Column, Group},
};
use cohort::Cohort;
use growth::GrowthTrend;
use pair::{Loop, Pair};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::{Serialize, Serializer};
use signal::Signal;
use verhulst_base::{error::Warning, state::Format};
use verhulst_wording::message;
use warnings::{warn_of_series, warn_of_time};

/// How a file was read, and how each series grows or cycles.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Description {
    format: Format,
    /// How the file was read.
    pub reading: Reading,
    /// Group by group, in the order of the file.
    pub series: Vec<Series>,
    /// Series that cycle together, one ahead of the other.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub pairs: Vec<Pair>,
    /// Series that rise and fall together just once, which is too little to make them a pair.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub loops: Vec<Loop>,
    /// What to know before relying on the rest.
    pub warnings: Vec<Warning>,
}

/// One population's counts. Rates and spans are in the table's unit of time.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Series {
    /// Its column's name or, where each group has just one series, its group's values.
    pub name: String,
    /// Its column's name, as written.
    pub column: String,
    /// Each grouping column's name and value.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "object")]
    pub group: Vec<(String, String)>,
    /// Of the values, if the file gives one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// In order. Replicates repeat a time.
    pub t: Vec<f64>,
    /// One for each time. Missing values are left out.
    pub values: Vec<f64>,
    /// By regression on logs, if there are positive values at two times and none is negative.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub growth: Option<GrowthTrend>,
    /// The fraction that survives one unit of time, if the series can be a cohort.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub survival: Option<f64>,
    /// How `survival` was estimated, and the lifetime that follows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cohort: Option<Cohort>,
    /// Of the strongest cycle, if a trend with correlated noise does not explain it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<f64>,
}

fn object<S: Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

/// Series of one group that are compared two by two.
const COMPARED: usize = 12;

impl Table {
    /// Finds each series' growth rate, survival and period, and which series lead which.
    pub fn describe(&self) -> Description {
        let columns: Vec<(&Group, &Column)> = self
            .groups
            .iter()
            .flat_map(|group| group.series().map(move |column| (group, column)))
            .collect();
        let long_form =
            self.groups.iter().all(|group| !group.key.is_empty() && group.lone_series().is_some());
        let series: Vec<Series> = columns
            .par_iter()
            .map(|(group, column)| Series::new(group, column, long_form))
            .collect();

        let mut warnings = self.warnings.clone();
        warn_of_time(&self.reading, &mut warnings);
        warn_of_series(&series, &columns, &mut warnings);

        let sets = comparable_sets(&series, &columns, long_form);
        let cycling = |set: &&Vec<usize>| {
            set.iter().filter(|&&index| series[index].period.is_some()).count() > 1
        };
        if sets.iter().filter(|set| set.len() > COMPARED).any(|set| cycling(&set)) {
            let warning = message!("describe-too-many-to-pair", limit = COMPARED);
            warnings.push(Warning::new("pairs-skipped", warning));
        }
        let few = sets.par_iter().filter(|set| set.len() <= COMPARED);
        let pairs: Vec<Pair> = few.flat_map_iter(|set| pair::among(&series, set)).collect();
        let paired: FxHashSet<[usize; 2]> = pairs.iter().map(|pair| pair.series).collect();
        let twos = sets.iter().filter_map(|set| <[usize; 2]>::try_from(&set[..]).ok());
        let loops = twos
            .filter(|two| !paired.contains(two))
            .filter_map(|two| pair::single_loop(&series, two))
            .collect();
        let reading = self.reading.clone();
        Description { format: Format, reading, series, pairs, loops, warnings }
    }
}

/// The indices of series that were counted together, less their totals.
fn comparable_sets(
    series: &[Series],
    columns: &[(&Group, &Column)],
    long_form: bool,
) -> Vec<Vec<usize>> {
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for (index, (group, _)) in columns.iter().enumerate() {
        let joins = index > 0 && {
            let (before, _) = columns[index - 1];
            // In long form, species are groups that differ in their last label.
            let outer = |group: &'_ Group| group.key.len().saturating_sub(usize::from(long_form));
            before.key[..outer(before)] == group.key[..outer(group)]
        };
        if !joins {
            sets.push(Vec::new());
        }
        if let Some(set) = sets.last_mut().filter(|_| !name::is_total(&series[index].name)) {
            set.push(index);
        }
    }
    sets
}

impl Series {
    fn new(group: &Group, column: &Column, long_form: bool) -> Self {
        let time = &group.columns[column.time];
        let points = time.values.iter().copied().zip(column.values.iter().copied());
        let mut points: Vec<(f64, f64)> =
            points.filter(|(t, value)| !t.is_nan() && !value.is_nan()).collect();
        points.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let (t, values): (Vec<f64>, Vec<f64>) = points.into_iter().unzip();
        let name = if long_form { group.label() } else { column.name.to_string() };
        let (growth, period) = rayon::join(|| growth::trend(&t, &values), || period(&t, &values));
        let (survival, cohort) = cohort::estimate(&t, &values, time, &column.name).unzip();
        Self {
            name,
            column: column.name.to_string(),
            group: group.key.clone(),
            unit: column.unit.as_deref().map(String::from),
            t,
            values,
            growth,
            survival,
            cohort,
            period,
        }
    }
}

/// Of the strongest cycle, if there is evidence of one. `t` is in order.
pub fn period(t: &[f64], values: &[f64]) -> Option<f64> {
    cycle::period(&Signal::new(t, values))
}
