//! A finished fit, written up as a result.

use crate::{
    model_file,
    result::{ErrorModel, Fitted},
    search::Optima,
    setup::{Links, PreparedModel, Problem},
    uncertainty::{Uncertainty, bands, cut_short, doubts, drawn_times, fitted_series},
};
use statrs::function::gamma::ln_gamma;
use std::f64::consts::TAU;
use verhulst_analysis::Model;
use verhulst_base::{
    error::{Result, Warning, brief},
    state::Named,
};
use verhulst_data::{Reading, table::Group};
use verhulst_wording::message;

/// AICc takes no cost to be below this share of the negligible one, so that exact fits are not
/// ranked by their rounding.
const LEAST_COST: f64 = 1e-4;

pub(crate) fn name_of(model: &Model) -> String {
    let equations = || {
        model
            .text()
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .collect::<Vec<_>>()
            .join("; ")
    };
    model.name().map_or_else(equations, String::from)
}

pub(crate) struct FinishedFit<'a> {
    pub prepared: &'a PreparedModel,
    pub links: &'a Links<'a>,
    pub problem: &'a Problem<'a>,
    pub optima: Optima,
    pub uncertainty: Uncertainty,
    /// The times of the projection.
    pub horizon: Vec<f64>,
}

impl FinishedFit<'_> {
    /// `warnings` are those of the set-up.
    pub fn summary(
        &self,
        name: String,
        group: &Group,
        reading: &Reading,
        mut warnings: Vec<Warning>,
    ) -> Result<Fitted> {
        let Self { prepared, links, problem, optima, uncertainty, horizon } = self;
        let timeline = problem.data.timeline;
        let best = &optima.trials[0];
        let names = prepared.estimate_names();
        let series = fitted_series(problem, links, &best.point);
        warnings.extend(doubts(problem, optima, uncertainty, &names, &series));

        let mut outputs: Vec<(usize, &str)> =
            prepared.output_names().into_iter().enumerate().collect();
        outputs.retain(|(output, _)| prepared.relevant.get(*output) != Some(&false));
        let bands_at = |times: &[f64]| bands(problem, &best.point, uncertainty, &outputs, times);
        let curves = bands_at(&drawn_times(problem, horizon.last().copied()));
        let projection = bands_at(horizon);
        warnings.extend(cut_short(&projection, horizon, timeline));
        let last_inputs = self.last_inputs();
        for (name, value) in last_inputs.iter().filter(|_| !horizon.is_empty()) {
            let message = message!("doubt-input-kept", name, value = brief(*value));
            warnings.push(Warning::new("input", message).about(name));
        }

        let names = names.into_iter().map(String::from);
        let mut estimates: Vec<_> = names.zip(uncertainty.estimates.iter().copied()).collect();
        let derived = estimates.split_off(prepared.unknowns.len());
        problem.control.check()?;
        Ok(Fitted {
            name,
            group: Named(group.key.clone()),
            estimates: Named(estimates),
            derived: Named(derived),
            rss: best.cost(),
            n: problem.scored.len(),
            aicc: aicc(problem, best.cost()),
            weight: 1.0,
            origin: timeline.origin,
            series,
            projection,
            warnings,
            curves,
            held: self.held(),
            columns: self.supplied_columns(),
            model: self.fitted_model(last_inputs, group, reading)?,
        })
    }

    /// The last value in the data of each input that was given none for the projection.
    fn last_inputs(&self) -> Vec<(String, f64)> {
        let inputs = self.prepared.inputs.iter().filter(|input| input.later.is_none());
        inputs
            .map(|input| {
                let link = &self.links.inputs[input.link];
                let track = self.problem.data.timeline.track(link);
                (link.name.into(), track.values.last().copied().unwrap_or(0.0))
            })
            .collect()
    }

    /// Without the counts from which a fit one step ahead starts.
    fn held(&self) -> Vec<(String, f64)> {
        let is_count = |name: &str| {
            self.problem.one_step && self.links.observed.iter().any(|link| link.name == name)
        };
        self.prepared.model.held().iter().filter(|(name, _)| !is_count(name)).cloned().collect()
    }

    fn supplied_columns(&self) -> Vec<(String, String)> {
        let inputs = self.prepared.inputs.iter().map(|input| &self.links.inputs[input.link]);
        let supplied = self.links.arguments.iter().chain(inputs);
        supplied.map(|link| (link.name.into(), link.column.name.to_string())).collect()
    }

    fn fitted_model(
        &self,
        last_inputs: Vec<(String, f64)>,
        group: &Group,
        reading: &Reading,
    ) -> Result<Model> {
        let PreparedModel { model, unknowns, .. } = self.prepared;
        let timeline = self.problem.data.timeline;
        let names = unknowns.iter().map(|unknown| unknown.name.clone());
        let estimated = names.zip(self.optima.trials[0].point.iter().copied());
        let values: Vec<_> =
            estimated.chain(model.held().iter().cloned()).chain(last_inputs).collect();
        let source = &reading.source;
        let origin = brief(timeline.origin);
        let remark = match group.key.is_empty() {
            true => message!("fit-remark", source, origin),
            false => message!("fit-remark-on-group", source, group = group.label(), origin),
        };
        let unit = reading.time_unit.filter(|_| timeline.step == 1.0);
        // The model's text is read by programs, so it is the same whoever is served.
        model_file::with_values(model, &values, unit, &remark.english())
    }
}

/// With the full likelihood, so that fits with different error models compare too.
fn aicc(problem: &Problem, cost: f64) -> f64 {
    let n = problem.scored.len() as f64;
    let counts = problem.scored.iter().map(|observation| observation.value);
    let normal = n * ((TAU * cost.max(LEAST_COST * problem.negligible()) / n).ln() + 1.0);
    let (deviance, variances) = match problem.error {
        ErrorModel::Normal => (normal, 1),
        ErrorModel::Lognormal => (normal + 2.0 * counts.map(f64::ln).sum::<f64>(), 1),
        ErrorModel::Poisson => (
            cost + 2.0 * counts.map(|y| ln_gamma(y + 1.0) + y - y * y.max(1.0).ln()).sum::<f64>(),
            0,
        ),
    };
    let k = (problem.unknowns.len() + variances) as f64;
    deviance + 2.0 * k * n / (n - k - 1.0).max(0.0)
}
