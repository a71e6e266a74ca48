//! The fitted model through time, with a band for the uncertainty of its estimates.
//!
//! The band is the delta method's, on logs for what is positive, widened to hold the runs at the
//! ends of the profile intervals. Those show what a straight line cannot, such as a collapse.

use super::{Uncertainty, numbers};
use crate::setup::{ErrorModel, Problem, Readout};
use serde::Serialize;

/// Logs suit a narrow band, but would blow a wide one up. So the upper edge lies at most this many
/// times as far out as a straight line puts it.
const MOST_SKEW: f64 = 1.25;

/// The model through time, with a 95% band for the uncertainty of its estimates.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Band {
    /// The variable or quantity.
    pub name: String,
    /// In the time of the data. They end early if the population collapses.
    pub t: Vec<f64>,
    /// At the best estimates.
    pub value: Vec<f64>,
    /// The lower edge.
    #[serde(serialize_with = "numbers")]
    pub low: Vec<f64>,
    /// The upper edge.
    #[serde(serialize_with = "numbers")]
    pub high: Vec<f64>,
}

/// `outputs` are places among the variables and observed quantities, with their names.
pub(crate) fn bands(
    problem: &Problem,
    best: &[f64],
    uncertainty: &Uncertainty,
    outputs: &[(usize, &str)],
    times: &[f64],
) -> Vec<Band> {
    if times.is_empty() {
        return Vec::new();
    }
    let at =
        |&t: &f64| outputs.iter().map(move |&(output, _)| Readout { t, output, drivers: vec![t] });
    let pass = problem.precise(&times.iter().flat_map(at).collect::<Vec<_>>());
    let middle = problem.values_and_slopes(&pass, &[best]).concat();
    let edges: Vec<&[f64]> = uncertainty.edges.iter().map(Vec::as_slice).collect();
    let runs = BandRuns {
        problem,
        uncertainty,
        times,
        outputs: outputs.len(),
        middle: middle.chunks(1 + best.len()).collect(),
        edges: problem.values(&pass, &edges),
    };
    outputs
        .iter()
        .enumerate()
        .map(|(first, &(output, name))| runs.band(first, output, name))
        .collect()
}

/// Each run holds every output at one time, then at the next, for as far as it got.
struct BandRuns<'a> {
    problem: &'a Problem<'a>,
    uncertainty: &'a Uncertainty,
    times: &'a [f64],
    outputs: usize,
    /// The best run: each value followed by its slopes.
    middle: Vec<&'a [f64]>,
    /// The runs at the ends of the intervals.
    edges: Vec<Vec<f64>>,
}

impl BandRuns<'_> {
    /// `first` is where the output first stands in a run.
    fn band(&self, first: usize, output: usize, name: &str) -> Band {
        let Self { problem, uncertainty, middle, .. } = self;
        let own =
            || (first..middle.len()).step_by(self.outputs).filter(|&k| middle[k][0].is_finite());
        let is_population = (problem.system.size > 0 || problem.error != ErrorModel::Normal)
            && !problem.system.signed.get(output).is_some_and(|signed| *signed)
            && own().all(|k| middle[k][0] >= 0.0);
        let mut band = Band {
            name: name.into(),
            t: Vec::new(),
            value: Vec::new(),
            low: Vec::new(),
            high: Vec::new(),
        };
        for k in own() {
            let value = middle[k][0];
            let half =
                uncertainty.quantile * uncertainty.covariance.standard_error(&middle[k][1..]);
            let (mut low, mut high) = match is_population && value > 0.0 {
                true => (
                    value * (-half / value).exp(),
                    (value * (half / value).exp()).min(value + MOST_SKEW * half),
                ),
                false => (value - half, value + half),
            };
            for edge in &self.edges {
                let there = match edge.get(k) {
                    Some(&there) => there,
                    None if is_population && self.has_collapsed(edge, first) => 0.0,
                    None => value,
                };
                low = low.min(there);
                high = high.max(there);
            }
            band.t.push(problem.data.timeline.data_time(self.times[k / self.outputs]));
            band.value.push(value);
            band.low.push(if is_population { low.max(0.0) } else { low });
            band.high.push(high);
        }
        band
    }

    /// A run that ends early has collapsed if it was below the best, and blown up if above.
    fn has_collapsed(&self, edge: &[f64], first: usize) -> bool {
        let last = (first..edge.len()).step_by(self.outputs).next_back();
        last.is_some_and(|last| last < self.middle.len() && edge[last] < self.middle[last][0])
    }
}
