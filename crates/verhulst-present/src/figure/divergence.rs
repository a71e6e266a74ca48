//! Two runs that start close together, and the log of their distance.

use super::{
    Figure, Ink, Label, Layer, Panel, Path, PlotAxis, Stroke,
    inputs::FigureInputs,
    label::rich_label,
    scenario::{column, start_label},
    series::{against_time, curve},
};
use crate::{Outcome, words::UnitOfTime};
use verhulst::{AttractorKind, Error, Model, Run};
use verhulst_wording::message;

/// How far apart the runs start, relative to the start.
const NUDGE: f64 = 1e-6;
/// The runs' relative error, which must be far below the nudge for their distance to mean anything.
const FLOW_ERROR: f64 = 1e-11;
/// A map's comes from rounding alone.
const MAP_ERROR: f64 = 1e-14;
/// Once the runs are this share of the attractor's size apart, their distance says nothing more.
const SATURATED: f64 = 0.03;

/// The least-squares line, as its slope and its value at 0.
fn regression(points: &[[f64; 2]]) -> (f64, f64) {
    let [t, y] =
        [0, 1].map(|k| points.iter().map(|point| point[k]).sum::<f64>() / points.len() as f64);
    let moment = |k: usize, mean: f64| {
        points.iter().map(|point| (point[0] - t) * (point[k] - mean)).sum::<f64>()
    };
    let slope = moment(1, y) / moment(0, t);
    (slope, y - slope * t)
}

/// In chaos, twice the time that the nudge takes to grow to the size of the attractor.
fn duration(inputs: &FigureInputs) -> f64 {
    match &inputs.answer.outcome {
        Outcome::Analysis(result) if result.attractor.kind == AttractorKind::Chaos => {
            (2.0 * -NUDGE.ln() / result.attractor.lyapunov.unwrap_or(1.0))
                .min(200.0 * inputs.span())
                .ceil()
        }
        _ => inputs.span(),
    }
}

/// The log of the distance between two runs while it is above their error, and its slope.
fn distance_layers(inputs: &FigureInputs, model: &Model, runs: &[Run]) -> Vec<Layer> {
    let rows = runs[0].t.len().min(runs[1].t.len());
    let length = |part: &dyn Fn(&str) -> f64| {
        inputs.variables.iter().fold(0.0, |sum: f64, name| sum.hypot(part(name)))
    };
    let gap =
        |row: usize| length(&|name| column(&runs[0], name)[row] - column(&runs[1], name)[row]);
    let size = |row: usize| length(&|name| column(&runs[0], name)[row]);
    let noise = if inputs.discrete { MAP_ERROR } else { FLOW_ERROR };
    let resolved = (0..rows).take_while(|&row| {
        row + 3 >= rows || (row..row + 3).any(|row| gap(row) > noise * size(row))
    });
    let distances: Path = resolved
        .map(|row| [runs[0].t[row], gap(row).ln()])
        .filter(|[_, log]| log.is_finite())
        .collect();
    let ceiling = (SATURATED * (0..rows).map(size).fold(0.0, f64::max)).ln();
    let fitted = &distances
        [..distances.iter().position(|[_, log]| *log > ceiling).unwrap_or(distances.len())];
    let mut layers = curve(distances.clone(), Ink::Muted, Label::default(), inputs.discrete);
    if let [first, _, .., last] = fitted {
        let (slope, intercept) = regression(fitted);
        let unit = Label::plain(UnitOfTime::of(model).unit());
        let label = rich_label!("legend-fitted-slope", slope = Label::number(slope, 3), unit);
        let ends = [first, last].map(|[t, _]| [*t, intercept + slope * t]);
        layers.push(
            Layer::line("fit", Ink::Text, Stroke::Dashed, vec![ends.to_vec()]).labelled(label),
        );
    }
    layers
}

pub(super) fn figure(inputs: &FigureInputs) -> Result<Figure, Error> {
    let scenario = inputs.scenarios()?.remove(0);
    let shown = inputs.request.chosen(&inputs.variables)?.first().copied().unwrap_or(0);
    let name = inputs.variables[shown];
    let until = duration(inputs);
    let start = scenario.portrait.start()[shown];
    let nudged = if start == 0.0 { NUDGE } else { start * (1.0 + NUDGE) };
    // A list of starts gives the second itself.
    let mut listed =
        scenario.runs.iter().filter_map(|&run| inputs.model_runs[run].run.at.get(name));
    let starts = [start, listed.find(|&other| other != start).unwrap_or(nudged)];
    let mut runs = Vec::new();
    let mut layers = Vec::new();
    for (k, start) in starts.into_iter().enumerate() {
        let run = inputs.trace(&scenario.model.set(name, start)?, until, 2000.0, FLOW_ERROR)?;
        let run = run.ok_or_else(|| Error::failed(message!("figure-nearby-runs-failed")))?;
        layers.extend(curve(
            against_time(&run, name),
            Ink::Series(k),
            start_label(name).equals(start, 12),
            inputs.discrete,
        ));
        runs.push(run);
    }
    let below = distance_layers(inputs, &scenario.model, &runs);
    let panels = vec![
        Panel::new(inputs.time_axis(), inputs.request.y(Label::name(name), true), layers),
        Panel::new(inputs.time_axis(), PlotAxis::new(message!("label-log-distance")), below),
    ];
    let summary = message!("caption-divergence");
    Ok(Figure { caption: inputs.caption(|_, _| false), ..Figure::new(summary, panels) })
}
