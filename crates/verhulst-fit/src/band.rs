//! The fitted model through time, with a band for the uncertainty of its estimates.
//!
//! The band is the delta method's, on logs for what is positive, widened to hold the runs at the
//! ends of the profile intervals. Those show what a straight line cannot, such as a collapse.

use crate::{
    problem::Problem,
    profile::Uncertainty,
    result::{Band, ErrorModel},
    schedule::Wanted,
};

impl Problem<'_> {
    /// `outputs` are places among the variables and observed quantities, with their names.
    pub fn bands(
        &self,
        best: &[f64],
        spread: &Uncertainty,
        outputs: &[(usize, &str)],
        times: &[f64],
    ) -> Vec<Band> {
        let at = |&t: &f64| {
            outputs.iter().map(move |&(output, _)| Wanted { t, output, drivers: vec![t] })
        };
        let pass = self.precise(&times.iter().flat_map(at).collect::<Vec<_>>());
        let middle = self.values_and_slopes(&pass, &[best]).concat();
        let edges = self.values(&pass, &spread.edges.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let rows: Vec<&[f64]> = middle.chunks(1 + best.len()).collect();
        let band = |(first, &(output, name)): (usize, &(usize, &str))| {
            let mut band = Band {
                name: name.into(),
                t: Vec::new(),
                value: Vec::new(),
                low: Vec::new(),
                high: Vec::new(),
            };
            let own =
                || (first..rows.len()).step_by(outputs.len()).filter(|&k| rows[k][0].is_finite());
            let is_population = (self.system.size > 0 || self.error != ErrorModel::Normal)
                && !self.system.signed.get(output).is_some_and(|signed| *signed)
                && own().all(|k| rows[k][0] >= 0.0);
            for k in own() {
                let (value, slopes) = (rows[k][0], &rows[k][1..]);
                let half = spread.reach
                    * spread
                        .covariance
                        .apply(slopes)
                        .iter()
                        .zip(slopes)
                        .map(|(a, b)| a * b)
                        .sum::<f64>()
                        .max(0.0)
                        .sqrt();
                let (mut low, mut high) = match is_population && value > 0.0 {
                    // Logs suit a narrow band, but would blow a wide one up.
                    true => (
                        value * (-half / value).exp(),
                        (value * (half / value).exp()).min(value + 1.25 * half),
                    ),
                    false => (value - half, value + half),
                };
                for edge in &edges {
                    // A run that ends early has collapsed if it was below the best, and blown up if above.
                    let last = (first..edge.len()).step_by(outputs.len()).next_back();
                    let fallen =
                        last.is_some_and(|last| last < rows.len() && edge[last] < rows[last][0]);
                    let there = edge
                        .get(k)
                        .copied()
                        .or((is_population && fallen).then_some(0.0))
                        .unwrap_or(value);
                    (low, high) = (low.min(there), high.max(there));
                }
                band.t.push(self.data.clock.data_time(times[k / outputs.len()]));
                band.value.push(value);
                band.low.push(if is_population { low.max(0.0) } else { low });
                band.high.push(high);
            }
            band
        };
        outputs.iter().enumerate().map(band).collect()
    }
}
