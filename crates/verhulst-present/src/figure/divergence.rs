//! Two runs that start close together, and the log of their distance.

use super::{
    Axis, Figure, Ink, Label, Layer, Panel, Path, Stroke,
    case::{column, start_label},
    label::rich_label,
    series::{against_time, curve},
    stage::Stage,
};
use crate::{Outcome, words::Clock};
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
fn duration(stage: &Stage) -> f64 {
    match &stage.answer.outcome {
        Outcome::Analysis(result) if result.attractor.kind == AttractorKind::Chaos => {
            (2.0 * -NUDGE.ln() / result.attractor.lyapunov.unwrap_or(1.0))
                .min(200.0 * stage.span())
                .ceil()
        }
        _ => stage.span(),
    }
}

/// The log of the distance between two runs while it is above their error, and its slope.
fn distance_layers(stage: &Stage, model: &Model, runs: &[Run]) -> Vec<Layer> {
    let rows = runs[0].t.len().min(runs[1].t.len());
    let length = |part: &dyn Fn(&str) -> f64| {
        stage.variables.iter().fold(0.0, |sum: f64, name| sum.hypot(part(name)))
    };
    let gap =
        |row: usize| length(&|name| column(&runs[0], name)[row] - column(&runs[1], name)[row]);
    let size = |row: usize| length(&|name| column(&runs[0], name)[row]);
    let noise = if stage.discrete { MAP_ERROR } else { FLOW_ERROR };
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
    let mut layers = curve(distances.clone(), Ink::Muted, Label::default(), stage.discrete);
    if let [first, _, .., last] = fitted {
        let (slope, intercept) = regression(fitted);
        let unit = Label::plain(Clock::of(model).unit());
        let label = rich_label!("legend-fitted-slope", slope = Label::number(slope, 3), unit);
        let ends = [first, last].map(|[t, _]| [*t, intercept + slope * t]);
        layers.push(
            Layer::line("fit", Ink::Text, Stroke::Dashed, vec![ends.to_vec()]).labelled(label),
        );
    }
    layers
}

pub(super) fn figure(stage: &Stage) -> Result<Figure, Error> {
    let case = stage.cases()?.remove(0);
    let shown = stage.request.chosen(&stage.variables)?.first().copied().unwrap_or(0);
    let name = stage.variables[shown];
    let until = duration(stage);
    let start = case.portrait.start()[shown];
    let nudged = if start == 0.0 { NUDGE } else { start * (1.0 + NUDGE) };
    // A list of starts gives the second itself.
    let mut listed = case.runs.iter().filter_map(|&run| stage.trials[run].run.at.get(name));
    let starts = [start, listed.find(|&other| other != start).unwrap_or(nudged)];
    let mut runs = Vec::new();
    let mut layers = Vec::new();
    for (k, start) in starts.into_iter().enumerate() {
        let run = stage.trace(&case.model.set(name, start)?, until, 2000.0, FLOW_ERROR)?;
        let run = run.ok_or_else(|| Error::failed(message!("figure-nearby-runs-failed")))?;
        layers.extend(curve(
            against_time(&run, name),
            Ink::Series(k),
            start_label(name).equals(start, 12),
            stage.discrete,
        ));
        runs.push(run);
    }
    let below = distance_layers(stage, &case.model, &runs);
    let panels = vec![
        Panel::new(stage.time_axis(), stage.request.y(Label::name(name), true), layers),
        Panel::new(stage.time_axis(), Axis::new(message!("label-log-distance")), below),
    ];
    let summary = message!("caption-divergence");
    Ok(Figure { caption: stage.caption(|_, _| false), ..Figure::new(summary, panels) })
}
