//! Small multiples: the state after each of several times, against the start.

use super::{
    CROWDED, Figure, Ink, Label, Layer, Panel, Path, PlotAxis, Stroke,
    cobweb::next,
    inputs::FigureInputs,
    line::{FAR, PopulationLine},
    scenario::Scenario,
};
use verhulst::{Error, Kind, Measure};
use verhulst_wording::message;

/// More would each be too small to read on a page.
const PANELS: usize = 8;
/// A chaotic map folds the range thousands of times by the last of these.
const STEPS: [f64; 4] = [1.0, 5.0, 10.0, 15.0];
/// For a flow, shares of the time that its run takes.
const SHARES: [f64; 4] = [0.05, 0.1, 0.25, 0.5];
/// The starts tried. A map's cost little, and its folds need many.
const MAP_STARTS: usize = 8001;
const FLOW_STARTS: usize = 301;
/// From so many starts, later times than these take minutes: a map's step, and for a flow a
/// multiple of the time that its own run takes.
const LATEST_STEP: f64 = 1e4;
const LATEST_SPAN: f64 = 20.0;

fn times(inputs: &FigureInputs) -> Result<Vec<f64>, Error> {
    let has_map = inputs.models.iter().any(|model| model.kind() == Kind::Map);
    let two_digits = |time: f64| format!("{time:.1e}").parse().unwrap_or(time);
    let times = match &inputs.request.after[..] {
        [] if has_map => STEPS.into(),
        [] => SHARES.map(|share| two_digits(share * inputs.span())).into(),
        given => given.to_vec(),
    };
    let fault = match () {
        _ if times.len() > PANELS => message!("figure-after-too-many", limit = PANELS),
        _ if times.iter().any(|&time| time <= 0.0) => message!("figure-after-not-positive"),
        _ if has_map && times.iter().any(|&time| time.fract() != 0.0 || time > LATEST_STEP) => {
            message!("figure-after-not-steps", limit = LATEST_STEP.to_string())
        }
        _ if !has_map && times.iter().any(|&time| time > LATEST_SPAN * inputs.span()) => {
            let latest = Label::number(LATEST_SPAN * inputs.span(), 6).to_string();
            return Err(Error::input(
                message!("figure-after-too-late", latest, multiple = LATEST_SPAN.to_string()),
                message!("figure-after-too-late-help"),
            ));
        }
        _ => return Ok(times),
    };
    Err(Error::input(fault, message!("figure-after-help")))
}

/// The state at `time` against the start, broken where the run ends before then.
fn outcomes(
    inputs: &FigureInputs,
    scenario: &Scenario,
    name: &str,
    x: &PlotAxis,
    time: f64,
) -> Result<Vec<Path>, Error> {
    let Some(own) = inputs.counterpart(name, &scenario.model) else { return Ok(Vec::new()) };
    let (low, high) = x.ends();
    let starts = if scenario.model.kind() == Kind::Map { MAP_STARTS } else { FLOW_STARTS };
    let sweep = scenario.model.sweep(own, low, high).points(starts).measure(Measure::Final);
    let result = sweep.until(time).control(&inputs.answer.control).run()?;
    let point = |run: &verhulst::Point| {
        [run.at.values()[0], run.final_state().and_then(|end| end.get(own)).unwrap_or(f64::NAN)]
    };
    let points: Path = result.points.iter().map(point).collect();
    Ok(points
        .split(|[_, y]| y.is_nan())
        .filter(|path| !path.is_empty())
        .map(<[_]>::to_vec)
        .collect())
}

/// A map's `x` with the step as a subscript, and otherwise `x(5)`.
fn at_time(inputs: &FigureInputs, name: &str, time: f64) -> Label {
    match inputs.discrete {
        true => Label::at_step(name, time),
        false => Label::name(name) + "(" + Label::number(time, 6) + ")",
    }
}

pub(super) fn figure(inputs: &FigureInputs) -> Result<Figure, Error> {
    let request = inputs.request;
    let times = times(inputs)?;
    let name = inputs.variables[request.chosen(&inputs.variables)?.first().copied().unwrap_or(0)];
    let mut line = PopulationLine::new(inputs, at_time(inputs, name, 0.0))?;
    let is_one_map =
        |model: &&verhulst::Model| model.kind() == Kind::Map && model.variables().len() == 1;
    let has_hump = inputs.models.iter().all(is_one_map);
    line.frame(name, FAR, |portrait, x| if has_hump { next(portrait, x) } else { 0.0 })?;

    let mut panels = Vec::new();
    for &time in &times {
        let mut layers = Vec::new();
        for (k, (scenario, _)) in line.scenarios.iter().enumerate() {
            let paths = outcomes(inputs, scenario, name, &line.x, time)?;
            let layer = Layer::line("final", Ink::Series(k), Stroke::Plain, paths);
            layers.push(layer.labelled(scenario.label.clone()));
        }
        panels.push(Panel::new(
            line.x.clone(),
            request.y(at_time(inputs, name, time), true),
            layers,
        ));
    }
    // One scale for all lets the panels be compared.
    let mut scale = panels[0].y.clone();
    let points = panels.iter().flat_map(|panel| &panel.layers).flat_map(Layer::points);
    scale.fit(points.map(|[_, y]| y), 0.04);
    for panel in &mut panels {
        panel.y.range = scale.range;
        let mut layers = std::mem::take(&mut panel.layers);
        // A line that fills the frame is thinned, and goes to the back, where it hides no other.
        for layer in &mut layers {
            if panel.length(layer) > CROWDED {
                layer.restroke(Stroke::Thin);
            }
        }
        layers.sort_by_key(|layer| panel.length(layer) <= CROWDED);
        panel.layers = layers;
    }
    let caption = inputs.caption(|model, own| inputs.counterpart(name, model) != Some(own));
    let summary = message!("caption-sensitivity");
    Ok(Figure { caption, abreast: true, ..Figure::new(summary, panels) })
}
