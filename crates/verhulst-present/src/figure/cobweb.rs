//! A map, the diagonal, and the staircase of each run.

use super::{
    Figure, Ink, Label, Layer, Mark, Marker, Panel, Part, Path, PlotAxis, Position, Stroke,
    graph::{SAMPLES, graph, heights},
    inputs::{FigureInputs, ModelRun},
    line::{FAR, PopulationLine},
    scenario::{EquilibriumMark, Scenario, cycle_label, equilibrium_layers, symbol},
};
use verhulst::{AttractorKind, Error, StopReason, internal::Portrait};
use verhulst_wording::message;

/// Steps of a staircase, past which it only blackens the page.
const STAIRS: usize = 200;
/// How far below zero the frame follows a collapse, as a share of its width.
const DEEPEST_FALL: f64 = 0.4;

pub(super) fn next(portrait: &mut Portrait, x: f64) -> f64 {
    x + portrait.change(&[x])[0]
}

/// From each value up or down to the curve, then across to the diagonal.
fn corners(values: &[f64]) -> impl Iterator<Item = Position> {
    values.windows(2).flat_map(|pair| [[pair[0], pair[1]], [pair[1], pair[1]]])
}

/// A run's path, and its last point if it collapses there.
fn staircase(
    model_run: &ModelRun,
    portrait: &mut Portrait,
    x: &PlotAxis,
) -> (Path, Option<Position>) {
    let (low, high) = x.ends();
    let run = &model_run.run;
    let start = run.columns().next().and_then(|(_, values)| values.first());
    let mut values = vec![start.copied().unwrap_or(f64::NAN)];
    let steps = run.t.last().map_or(0, |&end| end as usize);
    (0..steps.min(STAIRS)).for_each(|k| values.push(next(portrait, values[k])));
    let mut path: Path = [[values[0], low.max(0.0)]].into_iter().chain(corners(&values)).collect();
    let last = values[values.len() - 1];
    let stop = run.stopped.as_ref().filter(|stop| stop.reason == StopReason::Negative);
    let fall = stop.map(|_| next(portrait, last)).filter(|&fall| fall < 0.0);
    // A fall that would dwarf the rest is marked where it passes zero.
    let end =
        fall.map(|fall| [last, if -fall <= DEEPEST_FALL * (high - low) { fall } else { 0.0 }]);
    path.extend(end);
    (path, end)
}

/// Whether a run soon repeats. This spares the others an analysis, which a slider cannot wait for.
fn soon_repeats(portrait: &mut Portrait) -> bool {
    const TRANSIENT: usize = 4000;
    /// On a stable cycle, a value returns to within this relative error after the transient.
    const RETURN_ERROR: f64 = 1e-9;
    let settled = (0..TRANSIENT).fold(portrait.start()[0], |x, _| next(portrait, x));
    let later = std::iter::successors(Some(settled), |&x| Some(next(portrait, x)));
    let is_back = |x: f64| (x - settled).abs() <= RETURN_ERROR * settled.abs();
    later.skip(1).take(STAIRS).position(is_back).is_some_and(|earlier| earlier > 0)
}

/// The closed path round the stable cycle that a scenario's first run ends on.
fn cycle(inputs: &FigureInputs, scenario: &mut Scenario, ink: Ink) -> Result<Option<Layer>, Error> {
    if inputs.analysed(scenario).is_none() && !soon_repeats(&mut scenario.portrait) {
        return Ok(None);
    }
    let attractor = inputs.analysis(scenario)?.attractor;
    let period = attractor.points.len();
    if attractor.kind != AttractorKind::Cycle || !(2..=STAIRS).contains(&period) {
        return Ok(None);
    }
    let round = attractor.points.iter().cycle().take(period + 1);
    let values: Vec<f64> = round.map(|point| point.values()[0]).collect();
    let path = [[values[0]; 2]].into_iter().chain(corners(&values)).collect();
    let words = message!("legend-cycle-of-period", period);
    let label = Label::list([words.into(), scenario.label.clone()]);
    Ok(Some(Layer::line("cycle", ink, Stroke::Bold, vec![path]).labelled(label)))
}

/// Each staircase, the cycle that it ends on, and a cross where it collapses.
fn runs(line: &mut PopulationLine) -> Result<Vec<Layer>, Error> {
    let inputs = line.inputs;
    let single = line.scenarios.len() == 1;
    let mut layers = Vec::new();
    let mut collapses = Vec::new();
    for (k, (scenario, _)) in line.scenarios.iter_mut().enumerate() {
        for (order, model_run) in
            scenario.runs.iter().map(|&index| &inputs.model_runs[index]).enumerate()
        {
            let (path, collapse) = staircase(model_run, &mut scenario.portrait, &line.x);
            let (ink, label) = match inputs.run_label(model_run) {
                _ if !single => (k, Label::default()),
                label => (
                    1 + order,
                    if label.is_empty() { message!("legend-run").into() } else { label },
                ),
            };
            let mark = Mark::Line { paths: vec![path], stroke: Stroke::Thin, arrows: true };
            layers.push(Layer::new("staircase", Ink::Series(ink), mark).labelled(label));
            collapses.extend(collapse);
        }
        layers.extend(cycle(inputs, scenario, if single { Ink::Text } else { Ink::Series(k) })?);
    }
    let crosses = Mark::Symbols(collapses, Marker::Cross);
    layers.push(
        Layer::new("collapse", Ink::Text, crosses).labelled(message!("legend-collapse-below-zero")),
    );
    Ok(layers)
}

/// The `period`th iterate of each scenario, and the cycles of that period that `analyze` found.
fn iterates(line: &mut PopulationLine, name: &str, period: usize) -> Vec<Layer> {
    let xs = line.x.samples(SAMPLES * period.min(6));
    let single = line.scenarios.len() == 1;
    let mut layers = Vec::new();
    for (k, (scenario, _)) in line.scenarios.iter_mut().enumerate() {
        let paths = graph(&xs, |x| (0..period).fold(x, |x, _| next(&mut scenario.portrait, x)));
        let ink = if single { Ink::Text } else { Ink::Series(k) };
        let label =
            Label::list([Label::indexed(name, &format!("+{period}")), scenario.label.clone()]);
        layers.push(Layer::line("iterate", ink, Stroke::Dashed, paths).labelled(label));
    }
    let found =
        line.inputs.analysed(&line.scenarios[0].0).and_then(|result| result.cycles.as_ref());
    let visits = found.into_iter().flatten().flat_map(|cycle| {
        let symbol = symbol(cycle.stability, 2);
        let label = cycle_label(cycle.stability);
        let places = cycle.points.iter().map(|point| [point.values()[0]; 2]);
        places.map(move |at| EquilibriumMark { at, symbol, label: label.clone() })
    });
    layers.extend(equilibrium_layers(visits));
    layers
}

pub(super) fn figure(inputs: &FigureInputs) -> Result<Figure, Error> {
    let name = inputs.variables[0];
    let request = inputs.request;
    let has_runs = request.shows(Part::Staircase);
    let mut line = PopulationLine::new(inputs, Label::indexed(name, ""))?;
    line.frame(name, FAR, next)?;
    let (low, high) = line.x.ends();
    let mut curves = line.curves("map", next);
    if line.scenarios.len() == 1 {
        curves[0].label = Label::indexed(name, "+1");
    }
    let runs = if has_runs { runs(&mut line)? } else { Vec::new() };

    let mut y = request.y(Label::indexed(name, "+1"), true);
    let top = heights(&curves).last().map_or(high, |top| high.max((1.04 * top).min(3.0 * high)));
    let collapses = runs.iter().filter(|layer| layer.role == "collapse").flat_map(Layer::points);
    let floors = collapses.map(|[_, fall]| fall - 0.04 * top).filter(|_| !y.log);
    y.range = y.range.or(Some((floors.fold(low, f64::min), top)));
    let falls = y.ends().0 < low;

    let diagonal = vec![vec![[low, low], [high, high]]];
    let mut layers = vec![Layer::line("diagonal", Ink::Muted, Stroke::Thin, diagonal)];
    let (collapses, paths): (Vec<_>, _) = runs.into_iter().partition(|run| run.role == "collapse");
    layers.extend(paths);
    layers.extend(curves);
    if let Some(period @ 2..) = request.period {
        layers.extend(iterates(&mut line, name, period));
    }
    layers.extend(line.equilibria(|_, x| Some(x)));
    layers.extend(collapses);
    let mut panel = Panel { square: true, ..Panel::new(line.x, y, layers) };
    if falls {
        panel.rule(0.0);
    }
    let summary = if has_runs { message!("caption-cobweb") } else { message!("caption-map") };
    Ok(Figure { caption: inputs.caption(|_, _| has_runs), ..Figure::new(summary, vec![panel]) })
}
