//! Branches along one range: solid where stable, dashed where not, with their thresholds named.

use super::{
    Figure, FigureOptions, Ink, Label, Layer, Mark, Marker, Panel, Path, PlotAxis, Position,
    Stroke,
    label::rich_label,
    scenario::{cycle_label, stability_key, stability_label, symbol},
};
use crate::{Answer, words::bifurcation::name};
use verhulst::{
    Bifurcation, BifurcationKind, Branch, BranchKind, BranchPoint, Diagram, Error, HarvestResult,
    Kind, Measure, Model, Stability, State, SweepResult, Yield,
};
use verhulst_wording::message;

/// The runs that draw an attractor across the whole frame. A flow's each take far longer.
const MAP_RUNS: f64 = 1500.0;
const FLOW_RUNS: f64 = 240.0;
/// Those for a stretch however narrow.
const FEWEST_RUNS: f64 = 8.0;

/// A line for the stable stretches of some curves, and one for the unstable.
fn by_stability(
    role: &'static str,
    ink: Ink,
    label: fn(Stability) -> Label,
    curves: impl Iterator<Item = Vec<(Position, Stability)>>,
) -> [Layer; 2] {
    let mut paths: [Vec<Path>; 2] = Default::default();
    for curve in curves {
        let mut before = None;
        for pair in curve.windows(2) {
            // A threshold takes the side of its neighbour.
            let stable = pair.iter().any(|(_, stability)| *stability == Stability::Stable)
                && pair.iter().all(|(_, stability)| *stability != Stability::Unstable);
            let own = &mut paths[usize::from(!stable)];
            match own.last_mut().filter(|_| before == Some(stable)) {
                Some(path) => path.push(pair[1].0),
                None => own.push(vec![pair[0].0, pair[1].0]),
            }
            before = Some(stable);
        }
    }
    let [stable, unstable] = paths;
    [
        Layer::line(role, ink, Stroke::Plain, stable).labelled(label(Stability::Stable)),
        Layer::line(role, ink, Stroke::Dashed, unstable).labelled(label(Stability::Unstable)),
    ]
}

fn equilibrium_label(stability: Stability) -> Label {
    message!("legend-equilibrium", stability = stability_key(stability)).into()
}

/// A threshold's name, and what happens there unless the name says so.
pub(super) fn threshold_label(kind: BifurcationKind) -> Label {
    let key = match kind {
        BifurcationKind::Transcritical => "transcritical",
        BifurcationKind::Fold => "fold",
        BifurcationKind::Pitchfork => "pitchfork",
        BifurcationKind::Hopf | BifurcationKind::NeimarkSacker => "oscillation",
        BifurcationKind::Cusp => "cusp",
        _ => "other",
    };
    message!("legend-bifurcation", kind = key, name = name(kind)).into()
}

/// One layer for each kind, each with a mark of its own.
pub(super) fn threshold_layers(
    points: &[Bifurcation],
    place: impl Fn(&Bifurcation) -> Position,
) -> Vec<Layer> {
    let mut kinds = Vec::new();
    for point in points {
        if !kinds.contains(&point.kind) {
            kinds.push(point.kind);
        }
    }
    let layer = |(k, &kind): (usize, &_)| {
        let mark = Mark::Symbols(
            points.iter().filter(|point| point.kind == kind).map(&place).collect(),
            Marker::Half(k),
        );
        Layer::new("bifurcation", if k < 4 { Ink::Text } else { Ink::Series(1) }, mark)
            .labelled(threshold_label(kind))
    };
    kinds.iter().enumerate().map(layer).collect()
}

fn control_axis([low, high]: &[State; 2], request: &FigureOptions) -> PlotAxis {
    let (name, from) = low.iter().next().unwrap_or_default();
    let axis = request.x(Label::name(name), false);
    PlotAxis { range: axis.range.or(Some((from, high.values()[0]))), ..axis }
}

/// Frames the heights that the curves have along most of the range, so that a branch that runs off
/// to infinity does not flatten the rest.
fn framed(x: PlotAxis, mut y: PlotAxis, layers: Vec<Layer>) -> Panel {
    let mut heights = Vec::new();
    let mut marks = Vec::new();
    for layer in &layers {
        match &layer.mark {
            Mark::Line { paths, .. } => {
                let steps = paths.iter().flat_map(|path| path.windows(2));
                heights.extend(steps.map(|pair| {
                    (
                        pair[0][1].abs().max(pair[1][1].abs()),
                        (x.share(pair[1][0]) - x.share(pair[0][0])).abs(),
                    )
                }));
            }
            _ => marks.extend(layer.points().map(|[_, y]| y)),
        }
    }
    heights.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut passed = 0.0;
    let usual = heights.iter().find(|(_, share)| {
        passed += share;
        passed > 0.05
    });
    let ceiling =
        usual.map_or(
            f64::INFINITY,
            |(height, _)| if *height > 0.0 { 3.0 * height } else { f64::INFINITY },
        );
    let visible =
        layers.iter().flat_map(Layer::points).filter(|[at, _]| (0.0..=1.0).contains(&x.share(*at)));
    y.fit(visible.map(|[_, y]| y.clamp(-ceiling, ceiling)).chain(marks), 0.05);
    Panel::new(x, y, layers)
}

/// The stretches where nothing stable was solved for, so that only runs can tell what happens.
fn unsolved(result: &Diagram) -> impl Iterator<Item = (f64, f64)> {
    let is_simulated = |from: f64, to: f64| {
        let simulated =
            result.branches.iter().filter(|branch| branch.kind == BranchKind::Simulated);
        let mut points = simulated.flat_map(|branch| &branch.points);
        points.any(|point| (from..=to).contains(&point.at.values()[0]))
    };
    let open = result.regimes.iter().filter(|regime| regime.simulated.is_some());
    open.map(|regime| (regime.from, regime.to)).filter(move |&(from, to)| is_simulated(from, to))
}

/// An orbit diagram from the first of those stretches in view to the last.
fn attractors(
    answer: &Answer,
    result: &Diagram,
    x: &PlotAxis,
) -> Result<Option<SweepResult>, Error> {
    let (left, right) = x.ends();
    let low = unsolved(result).map(|(from, _)| from).fold(f64::MAX, f64::min).max(left);
    let high = unsolved(result).map(|(_, to)| to).fold(f64::MIN, f64::max).min(right);
    if low >= high {
        return Ok(None);
    }
    let (name, _) = result.range[0].iter().next().unwrap_or_default();
    let across = if answer.model.kind() == Kind::Map { MAP_RUNS } else { FLOW_RUNS };
    let runs = (across * (high - low) / (right - left)).max(FEWEST_RUNS);
    let sweep = answer.model.sweep(name, low, high).points(runs as usize).measure(Measure::Orbit);
    match sweep.control(&answer.control).run() {
        // The branches stand without it, as where a map's delay cannot take the values between.
        Err(Error::Input(_)) => Ok(None),
        sweep => sweep.map(Some),
    }
}

/// Dots, since a line would pass for a stable branch.
fn attractor_layer(model: &Model, result: &Diagram, sweep: &SweepResult, name: &str) -> Layer {
    let column = |point: &verhulst::Point| {
        let at = point.at.values()[0];
        let is_open = unsolved(result).any(|(from, to)| (from..=to).contains(&at));
        (at, point.orbit(name).filter(|_| is_open).unwrap_or_default().to_vec())
    };
    let label = match model.kind() {
        Kind::Map => message!("legend-long-run-values"),
        _ => message!("legend-long-run-extremes"),
    };
    let columns = sweep.points.iter().map(column).collect();
    Layer::new("simulated", Ink::Muted, Mark::Density(columns)).labelled(label)
}

/// A variable's values at a point of a branch: each of a map's cycle, the two extremes of a flow's,
/// or the equilibrium's.
fn heights(point: &BranchPoint, variable: usize) -> Vec<f64> {
    let states = point.points.iter().chain(&point.min).chain(&point.max);
    let values: Vec<f64> = states.map(|state| state.values()[variable]).collect();
    if values.is_empty() { vec![point.state.values()[variable]] } else { values }
}

fn branches_of(result: &Diagram, kind: BranchKind) -> impl Iterator<Item = &Branch> {
    result.branches.iter().filter(move |branch| branch.kind == kind)
}

/// One curve for each of the heights that all points of a branch have.
fn strands(branch: &Branch, variable: usize, has_cascade: bool) -> Vec<Vec<(Position, Stability)>> {
    let heights: Vec<Vec<f64>> =
        branch.points.iter().map(|point| heights(point, variable)).collect();
    let count = heights.iter().map(Vec::len).min().unwrap_or(0);
    // The unstable cycles deep in a cascade would only blacken the page.
    let is_shown =
        |point: &BranchPoint| count <= 4 || point.stability != Stability::Unstable || !has_cascade;
    let strand = |k: usize| {
        let shown = branch.points.iter().zip(&heights).filter(|(point, _)| is_shown(point));
        shown
            .map(|(point, heights)| ([point.at.values()[0], heights[k]], point.stability))
            .collect()
    };
    (0..count).map(strand).collect()
}

/// The marks of the thresholds, less those deep in a map's cascade.
fn threshold_marks(model: &Model, result: &Diagram, variable: usize) -> Vec<Layer> {
    // A threshold of a flow's cycle is marked at the top of its envelope.
    let place = |point: &Bifurcation| {
        let on_cycle = branches_of(result, BranchKind::Cycle)
            .flat_map(|branch| &branch.points)
            .find(|other| other.at == point.at && other.period == point.period);
        let state = on_cycle.and_then(|other| other.max.as_ref()).unwrap_or(&point.state);
        [point.at.values()[0], state.values()[variable]]
    };
    let is_shallow = |point: &&Bifurcation| {
        model.kind() != Kind::Map
            || result.cascade.is_none()
            || point.period.is_none_or(|period| period % 8.0 != 0.0)
    };
    let shallow: Vec<Bifurcation> =
        result.bifurcations.iter().filter(is_shallow).cloned().collect();
    threshold_layers(&shallow, place)
}

pub(super) fn diagram(
    answer: &Answer,
    result: &Diagram,
    request: &FigureOptions,
) -> Result<Figure, Error> {
    let model = &answer.model;
    let variables = model.variables();
    let chosen = request.chosen(&variables)?;
    let sweep = attractors(answer, result, &control_axis(&result.range, request))?;
    let panel = |variable: usize| {
        let name = variables[variable];
        let curves = |kind| {
            branches_of(result, kind)
                .flat_map(move |branch| strands(branch, variable, result.cascade.is_some()))
        };
        let attractor = |sweep| attractor_layer(model, result, sweep, name);
        let mut layers: Vec<Layer> = sweep.iter().map(attractor).collect();
        layers.extend(by_stability(
            "cycle",
            Ink::Series(1),
            cycle_label,
            curves(BranchKind::Cycle),
        ));
        let equilibria = curves(BranchKind::Equilibrium);
        layers.extend(by_stability("equilibrium", Ink::Series(0), equilibrium_label, equilibria));
        layers.extend(threshold_marks(model, result, variable));
        framed(control_axis(&result.range, request), request.y(Label::name(name), true), layers)
    };
    let shown = if chosen.is_empty() { (0..variables.len().min(3)).collect() } else { chosen };
    Ok(Figure::new(message!("caption-branches"), shown.into_iter().map(panel).collect()))
}

pub(super) fn harvest(
    model: &Model,
    result: &HarvestResult,
    request: &FigureOptions,
) -> Result<Figure, Error> {
    let variables = model.variables();
    let chosen = request.chosen(&variables)?.first().map(|&i| variables[i]);
    let stock = chosen.unwrap_or(&result.stock[0]);
    let panel = |y: PlotAxis, height: &dyn Fn(&Yield) -> f64| {
        let place = |point: &Yield| [point.at.values()[0], height(point)];
        let curves = result
            .branches
            .iter()
            .map(|branch| branch.iter().map(|point| (place(point), point.stability)).collect());
        let mut layers =
            Vec::from(by_stability("equilibrium", Ink::Series(0), stability_label, curves));
        let symbol = symbol(result.best.stability, 0);
        let stability = stability_key(result.best.stability);
        layers.push(
            Layer::new("best", Ink::Series(1), Mark::Symbols(vec![place(&result.best)], symbol))
                .labelled(message!("legend-best-yield", stability)),
        );
        let mut panel = framed(control_axis(&result.range, request), y, layers);
        let (low, high) = panel.y.ends();
        let edges = result
            .collapse
            .iter()
            .map(|at| vec![[at.values()[0], low], [at.values()[0], high]])
            .collect();
        panel.layers.insert(
            0,
            Layer::line("collapse", Ink::Muted, Stroke::Thin, edges)
                .labelled(message!("legend-collapse")),
        );
        panel
    };
    let panels = vec![
        panel(request.y(message!("label-yield").into(), false), &|point| point.amount),
        panel(
            PlotAxis {
                log: request.log,
                ..PlotAxis::new(rich_label!("label-stock", name = Label::name(stock)))
            },
            &|point| point.state.get(stock).unwrap_or(f64::NAN),
        ),
    ];
    Ok(Figure::new(message!("caption-yield"), panels))
}
