//! Two variables against each other, or one against its own past.

use super::{
    CROWDED, Figure, Ink, Label, Layer, Mark, Marker, Panel, Path, PlotAxis, Position, Stroke,
    field::VectorField,
    inputs::{FigureInputs, NAMED_RUNS},
    plane::{Plane, cut_retracing},
    scenario::{
        EquilibriumMark, Scenario, equilibrium_layers, model_of, stability_key, stability_label,
        symbol, unambiguous,
    },
};
use crate::Outcome;
use verhulst::{Attractor, AttractorKind, Equilibrium, EquilibriumType, Error};
use verhulst_wording::message;

const ORBITS: usize = 100;
/// The nullclines of more settings than this would be a tangle.
const SETTINGS_WITH_NULLCLINES: usize = 3;
/// An orbit longer than so many widths of the frame is too long for the boldest line.
const WINDING: f64 = 5.0;

/// The variables on the axes: the same one twice where it stands against its past.
pub(super) fn shown(inputs: &FigureInputs, first: &Scenario) -> Result<[usize; 2], Error> {
    let count = inputs.variables.len();
    match inputs.request.chosen(&inputs.variables)?[..] {
        [] => Ok([0, usize::from(count > 1)]),
        [only] if first.portrait.delay() > 0.0 => Ok([only; 2]),
        [across, up] if across != up => Ok([across, up]),
        _ => {
            let names = inputs.variables[..count.min(2)].join(",");
            Err(Error::input(
                message!("figure-plane-needs-variables"),
                message!("figure-plane-needs-variables-help", names),
            ))
        }
    }
}

fn is_planar(scenario: &Scenario) -> bool {
    scenario.model.variables().len() == 2
        && scenario.portrait.delay() == 0.0
        && !scenario.portrait.is_forced()
}

fn axes(inputs: &FigureInputs, shown: [usize; 2], first: &Plane) -> [PlotAxis; 2] {
    let [across, up] = shown.map(|i| inputs.variables[i]);
    let now = || Label::name(up) + "(" + Label::name("t");
    let [x, y] = match (across == up, inputs.discrete) {
        (false, _) => [inputs.names(across), inputs.names(up)],
        (true, true) => {
            let earlier = format!("−{}", first.scenario.portrait.delay());
            [Label::indexed(up, &earlier), Label::indexed(up, "")]
        }
        (true, false) => [now() + " − " + first.lag() + ")", now() + ")"],
    };
    [inputs.request.x(x, true), inputs.request.y(y, true)]
}

/// A run of the user's own keeps its length. Otherwise it is long enough to show the attractor.
fn duration(inputs: &FigureInputs, attractor: Option<&Attractor>) -> f64 {
    let span = inputs.span();
    let is_own = matches!(inputs.answer.outcome, Outcome::Simulation(_));
    match attractor.filter(|_| !is_own).map(|attractor| (attractor.kind, attractor.period)) {
        Some((AttractorKind::Chaos | AttractorKind::Torus, _)) if inputs.discrete => 3000.0,
        Some((AttractorKind::Chaos | AttractorKind::Torus, _)) => 3.0 * span,
        Some((AttractorKind::NeutralCycle, Some(period))) if !inputs.discrete => period,
        _ => span,
    }
}

fn orbits(inputs: &FigureInputs, planes: &[Plane], until: f64) -> Result<Vec<Layer>, Error> {
    let is_named = (2..=NAMED_RUNS).contains(&inputs.model_runs.len());
    let runs =
        planes.iter().flat_map(|plane| plane.scenario.runs.iter().map(move |&run| (plane, run)));
    let orbit = |(plane, index): (&Plane, usize)| {
        let model_run = &inputs.model_runs[index];
        let path = plane.orbit(&model_of(&plane.scenario.model, &model_run.run)?, 0.0, until)?;
        let (ink, label) = if is_named {
            (index, inputs.run_label(model_run))
        } else {
            (0, message!("legend-orbit").into())
        };
        Ok(plane.layer("orbit", Ink::Series(ink), Stroke::Plain, path).labelled(label))
    };
    runs.take(ORBITS).map(orbit).collect()
}

/// Makes the orbits the strongest lines that their length allows. A limit cycle stays stronger.
fn weigh(orbits: &mut [Layer], panel: &Panel, has_cycle: bool, is_alone: bool) {
    let is_dashed = (2..=NAMED_RUNS).contains(&orbits.len());
    // A closed orbit takes no more ink for going round again.
    let ink = |layer: &mut Layer| {
        let mut once = layer.clone();
        if let Mark::Line { paths, .. } = &mut once.mark {
            cut_retracing(&mut paths[0], panel);
        }
        let length = panel.length(&once);
        if is_dashed {
            *layer = once;
        }
        length
    };
    let stroke = match orbits.iter_mut().map(ink).sum::<f64>() {
        length if length > CROWDED && is_alone => Stroke::Thin,
        length if length > WINDING || has_cycle => Stroke::Plain,
        _ => Stroke::Bold,
    };
    orbits.iter_mut().for_each(|layer| layer.restroke(stroke));
}

/// The equilibria to frame. Of a row of them without end, as a pendulum has, the nearest will do.
fn worth_framing(mut resting: Path, visited: &[Position]) -> Path {
    const TOO_MANY: usize = 12;
    const NEAREST: usize = 3;
    if resting.len() > TOO_MANY {
        let [x, y] =
            [0, 1].map(|k| visited.iter().map(|at| at[k]).sum::<f64>() / visited.len() as f64);
        let distance = |point: &Position| (point[0] - x).hypot(point[1] - y);
        resting.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        resting.truncate(NEAREST);
    }
    resting
}

/// The points of an orbit that grows without bound, up to where it leaves its start and the equilibria behind.
fn before_escape(mut visited: Path, resting: &[Position]) -> Path {
    const REACH: f64 = 12.0;
    let size = |point: &Position| point[0].abs().max(point[1].abs());
    let home = resting.iter().map(size).fold(0.0, f64::max);
    let reach = REACH * visited.first().map_or(0.0, size).max(home);
    if let Some(escape) =
        visited.iter().position(|point| size(point) > reach).filter(|_| home > 0.0)
    {
        visited.truncate(escape);
    }
    visited
}

/// Holds the orbits, the equilibria near them, and for a plane with `fields` the origin and the nullclines.
fn frame(
    axes: [PlotAxis; 2],
    visited: &[Position],
    resting: &[Position],
    first: &Plane,
    fields: &[VectorField],
) -> Panel {
    let planar = !fields.is_empty();
    let fitted = |k: usize, landmarks: &[Position]| {
        let visited = || visited.iter().map(|point| point[k]);
        let low = visited().fold(f64::MAX, f64::min);
        let high = visited().fold(f64::MIN, f64::max);
        // A far equilibrium would squeeze the orbit into a corner. A plane of two variables can bear more.
        let reach = if planar { 30.0 * high.abs().max(low.abs()) } else { 0.3 * (high - low) };
        let is_near = |x: &f64| reach == 0.0 || (low - reach..=high + reach).contains(x);
        let resting = resting.iter().map(|point| point[k]).filter(is_near);
        let marks = visited().chain(resting).chain(landmarks.iter().map(|point| point[k]));
        let room = if planar { 1.12 } else { 1.0 };
        let origin = (planar && !first.scenario.portrait.is_signed(first.pair[k])).then_some(0.0);
        let mut axis = axes[k].clone();
        axis.fit(marks.flat_map(|x| [x, room * x]).chain(origin), 0.035);
        axis
    };
    let holding =
        |landmarks: &[Position]| Panel::new(fitted(0, landmarks), fitted(1, landmarks), Vec::new());
    let narrow = holding(&[]);
    if axes.iter().any(|axis| axis.log) {
        return narrow;
    }
    holding(&fields.iter().flat_map(|field| field.landmarks(&narrow)).collect::<Path>())
}

/// The nullclines of each setting. One that the settings share is drawn once.
fn nullclines(
    inputs: &FigureInputs,
    planes: &[Plane],
    fields: &[VectorField],
    panel: &Panel,
) -> Vec<Layer> {
    let mut layers = Vec::new();
    for (axis, stroke) in [Stroke::Light, Stroke::LightDashed].into_iter().enumerate() {
        let curves: Vec<_> = fields.iter().map(|field| field.nullclines(axis, panel)).collect();
        let is_shared = curves.iter().all(|paths| *paths == curves[0]);
        for (plane, paths) in
            planes.iter().zip(curves).take(if is_shared { 1 } else { planes.len() })
        {
            let name = Label::name(plane.scenario.model.variables()[plane.pair[axis]]);
            let change = match inputs.discrete {
                true => Label::from("Δ") + name + " = 0",
                false => Label::from("d") + name + "/d" + Label::name("t") + " = 0",
            };
            let (ink, label) = match is_shared {
                true => (Ink::Guide(axis), change),
                false => (
                    Ink::Series(plane.scenario.runs[0]),
                    Label::list([change, plane.scenario.label.clone()]),
                ),
            };
            layers.push(Layer::line("nullcline", ink, stroke, paths).labelled(label));
        }
    }
    layers
}

/// Level sets of what is conserved: from a center to the edge, or with none along the diagonal.
fn contours(
    plane: &Plane,
    field: &VectorField,
    formula: Option<&String>,
    equilibria: &[Equilibrium],
    panel: &Panel,
) -> Result<Layer, Error> {
    let mut centers = equilibria.iter().filter(|point| point.kind == Some(EquilibriumType::Center));
    let paths = match formula {
        Some(formula) => {
            let center = centers.next().map(|center| plane.place(center));
            let through = |step: u8| {
                let part = f64::from(step) / 5.0;
                match center {
                    Some([x, y]) => {
                        [panel.x.value(panel.x.share(x) + (0.97 - panel.x.share(x)) * part), y]
                    }
                    None => [&panel.x, &panel.y].map(|axis| axis.value(0.9 * part)),
                }
            };
            field.level_sets(formula, &(1..=5).map(through).collect::<Path>(), panel)
        }
        None => {
            let families = centers.take(3).map(|center| plane.closed_orbits(center, panel));
            families.collect::<Result<Vec<_>, _>>()?.concat()
        }
    };
    Ok(Layer::line("contour", Ink::Faint, Stroke::Thin, paths)
        .labelled(message!("legend-conserved")))
}

fn mark(plane: &Plane, point: &Equilibrium) -> EquilibriumMark {
    let stability = stability_key(point.stability);
    let (shape, label) = match point.kind {
        Some(EquilibriumType::Node) => (1, message!("legend-node", stability).into()),
        Some(EquilibriumType::Focus) => (0, message!("legend-focus", stability).into()),
        Some(EquilibriumType::Saddle) => (3, message!("legend-saddle").into()),
        Some(EquilibriumType::Center) => (0, message!("legend-center").into()),
        _ => (0, stability_label(point.stability)),
    };
    EquilibriumMark { at: plane.place(point), symbol: symbol(point.stability, shape), label }
}

/// The equilibria of several settings of the parameters.
fn shared_marks(inputs: &FigureInputs, planes: &[Plane]) -> Result<Vec<EquilibriumMark>, Error> {
    let mut marks = Vec::new();
    for plane in planes {
        marks.extend(inputs.equilibria(plane.scenario)?.iter().map(|point| mark(plane, point)));
    }
    Ok(unambiguous(&marks))
}

pub(super) fn figure(inputs: &FigureInputs) -> Result<Figure, Error> {
    Ok(figure_and_center(inputs)?.0)
}

/// Also gives the first center, where the figure is of one setting of the parameters.
pub(super) fn figure_and_center(
    inputs: &FigureInputs,
) -> Result<(Figure, Option<Position>), Error> {
    let scenarios = inputs.scenarios()?;
    let shown = shown(inputs, &scenarios[0])?;
    let is_lagged = shown[0] == shown[1];
    let planes: Vec<Plane> =
        scenarios.iter().map(|scenario| Plane::new(inputs, scenario, shown)).collect();
    let first = &planes[0];
    let analysis = (scenarios.len() == 1).then(|| inputs.analysis(first.scenario)).transpose()?;
    let attractor = analysis.as_ref().map(|analysis| &analysis.attractor);
    let planar = scenarios.len() <= SETTINGS_WITH_NULLCLINES && scenarios.iter().all(is_planar);
    let with_fields = if planar { &planes[..] } else { &[] };
    let mut fields = with_fields
        .iter()
        .map(|plane| VectorField::new(&plane.scenario.model, plane.pair))
        .collect::<Result<Vec<_>, _>>()?;
    let marks = match &analysis {
        Some(analysis) => analysis.equilibria.iter().map(|point| mark(first, point)).collect(),
        None => shared_marks(inputs, with_fields)?,
    };

    let mut orbits = orbits(inputs, &planes, duration(inputs, attractor))?;
    let cycle = attractor.map(|attractor| first.limit_cycle(attractor)).transpose()?.flatten();
    let starts = orbits.iter().filter(|_| !is_lagged).filter_map(|orbit| orbit.points().next());
    let starts = Layer::new("start", Ink::Text, Mark::Symbols(starts.collect(), Marker::Cross));
    let mut visited: Path = orbits.iter().chain(&cycle).flat_map(Layer::points).collect();
    let resting = worth_framing(marks.iter().map(|mark| mark.at).collect(), &visited);
    let escapes = attractor.is_some_and(|attractor| attractor.kind == AttractorKind::Unbounded);
    if escapes && orbits.len() == 1 && !inputs.request.log {
        visited = before_escape(visited, &resting);
    }
    let mut panel = frame(axes(inputs, shown, first), &visited, &resting, first, &fields);
    panel.square = is_lagged;
    weigh(&mut orbits, &panel, cycle.is_some(), !planar);

    let mut layers = Vec::new();
    if let (Some(analysis), [field]) = (&analysis, &mut fields[..]) {
        layers.push(field.directions(&panel));
        let formula = analysis.conserved.first();
        layers.push(contours(first, field, formula, &analysis.equilibria, &panel)?);
    }
    layers.extend(nullclines(inputs, &planes, &fields, &panel));
    layers
        .extend(orbits.into_iter().chain(cycle).chain([starts.labelled(message!("legend-start"))]));
    layers.extend(equilibrium_layers(marks));
    panel.layers = layers;
    let summary = message!("caption-phase-plane");
    let mut equilibria = analysis.iter().flat_map(|analysis| &analysis.equilibria);
    let center = equilibria.find(|point| point.kind == Some(EquilibriumType::Center));
    let figure =
        Figure { caption: inputs.caption(|_, _| true), ..Figure::new(summary, vec![panel]) };
    Ok((figure, center.map(|center| first.place(center))))
}
