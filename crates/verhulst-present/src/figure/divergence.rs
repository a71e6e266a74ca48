//! Two runs that start close together, and the log of their distance.

use super::{
    Axis, Figure, Ink, Label, Layer, Panel, Path, Stroke,
    case::{column, start_label},
    label::rich_label,
    series::{against_time, curve},
    stage::Stage,
};
use crate::{Outcome, words::Clock};
use verhulst::{AttractorKind, Error};
use verhulst_wording::message;

const NUDGE: f64 = 1e-6;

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

pub(super) fn figure(stage: &Stage) -> Result<Figure, Error> {
    let case = stage.cases()?.remove(0);
    let shown = stage.request.chosen(&stage.variables)?.first().copied().unwrap_or(0);
    let name = stage.variables[shown];
    let until = match &stage.answer.outcome {
        Outcome::Analysis(result) if result.attractor.kind == AttractorKind::Chaos => {
            (2.0 * -NUDGE.ln() / result.attractor.lyapunov.unwrap_or(1.0))
                .min(200.0 * stage.span())
                .ceil()
        }
        _ => stage.span(),
    };
    let start = case.portrait.start()[shown];
    let nudged = if start == 0.0 { NUDGE } else { start * (1.0 + NUDGE) };
    // A list of starts gives the second itself.
    let mut listed = case.runs.iter().filter_map(|&run| stage.trials[run].run.at.get(name));
    let starts = [start, listed.find(|&other| other != start).unwrap_or(nudged)];
    let (mut runs, mut layers) = (Vec::new(), Vec::new());
    for (k, start) in starts.into_iter().enumerate() {
        let run = stage.trace(&case.model.set(name, start)?, until, 2000.0, 1e-11)?;
        let run = run.ok_or_else(|| Error::failed(message!("figure-nearby-runs-failed")))?;
        layers.extend(curve(
            against_time(&run, name),
            Ink::Series(k),
            start_label(name).equals(start, 12),
            stage.discrete,
        ));
        runs.push(run);
    }
    let rows = runs[0].t.len().min(runs[1].t.len());
    let length = |part: &dyn Fn(&str) -> f64| {
        stage.variables.iter().fold(0.0, |sum: f64, name| sum.hypot(part(name)))
    };
    let gap =
        |row: usize| length(&|name| column(&runs[0], name)[row] - column(&runs[1], name)[row]);
    let size = |row: usize| length(&|name| column(&runs[0], name)[row]);
    let noise = if stage.discrete { 1e-14 } else { 1e-11 };
    let resolved = (0..rows).take_while(|&row| {
        row + 3 >= rows || (row..row + 3).any(|row| gap(row) > noise * size(row))
    });
    let distances: Path = resolved
        .map(|row| [runs[0].t[row], gap(row).ln()])
        .filter(|[_, log]| log.is_finite())
        .collect();
    // Once the runs are a good part of the attractor apart, their distance says nothing more.
    let ceiling = (0.03 * (0..rows).map(size).fold(0.0, f64::max)).ln();
    let fitted = &distances
        [..distances.iter().position(|[_, log]| *log > ceiling).unwrap_or(distances.len())];
    let mut below = curve(distances.clone(), Ink::Muted, Label::default(), stage.discrete);
    if let [first, _, .., last] = fitted {
        let (slope, intercept) = regression(fitted);
        let unit = Label::plain(Clock::of(&case.model).unit());
        let label = rich_label!("legend-fitted-slope", slope = Label::number(slope, 3), unit);
        let ends = [first, last].map(|[t, _]| [*t, intercept + slope * t]);
        below.push(
            Layer::line("fit", Ink::Text, Stroke::Dashed, vec![ends.to_vec()]).labelled(label),
        );
    }
    let panels = vec![
        Panel::new(stage.time_axis(), stage.request.y(Label::name(name), true), layers),
        Panel::new(stage.time_axis(), Axis::new(message!("label-log-distance")), below),
    ];
    let summary = message!("caption-divergence");
    Ok(Figure { caption: stage.caption(|_, _| false), ..Figure::new(summary, panels) })
}
