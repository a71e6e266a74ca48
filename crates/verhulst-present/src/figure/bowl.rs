//! A conserved quantity as a surface over the phase plane. Each orbit keeps to one height on it.

use super::{
    Figure, FigureOptions, Heatmap, Ink, Key, Label, Layer, Mark, Marker, Panel, Path, PlotAxis,
    Position, Stroke,
    field::VectorField,
    inputs::FigureInputs,
    perspective::{self, VIEW},
    phase_plane,
    surface::{MESH, SAMPLES, Surface, even},
};
use verhulst::{Error, Model, internal::Portrait};
use verhulst_wording::message;

/// Values each way that are searched for the bottom, and that the CSV holds.
const GRID: usize = 101;
/// Level sets from the bottom to the rim.
const RINGS: usize = 5;
/// The gap between the floor and the surface's lowest point, as a share of the surface's depth.
const CLEARANCE: f64 = 0.9;

/// The conserved formula, with the sign that makes a bowl of it and not a dome.
fn oriented<'a>(
    inputs: &FigureInputs,
    plane: &'a Panel,
    center: Option<Position>,
) -> Result<Surface<'a>, Error> {
    let scenarios = inputs.scenarios()?;
    let [scenario] = &scenarios[..] else {
        return Err(Error::input(
            message!("figure-surface-several-settings"),
            message!("figure-surface-several-settings-help"),
        ));
    };
    let formula = match &inputs.request.curves[..] {
        [] => Portrait::conserved(&scenario.model).into_iter().next().ok_or_else(|| {
            Error::input(
                message!("figure-surface-no-formula"),
                message!("figure-surface-no-formula-help"),
            )
        })?,
        [typed] => typed.clone(),
        _ => {
            return Err(Error::input(
                message!("figure-surface-several-formulas"),
                message!("figure-surface-several-formulas-help"),
            ));
        }
    };
    let pair = phase_plane::shown(inputs, scenario)?;
    let surface = |formula: String| {
        let portrait = Portrait::with_formula(&scenario.model, &formula)?;
        Ok::<_, Error>(Surface { plane, formula, portrait, pair, height: PlotAxis::new("V") })
    };
    let mut own = surface(formula.clone())?;
    if !inputs.request.curves.is_empty() && !own.is_conserved(inputs.discrete) {
        return Err(Error::input(
            message!("figure-surface-not-conserved", formula),
            message!("figure-surface-not-conserved-help"),
        ));
    }
    let mut negative = surface(format!("-({formula})"))?;
    if center.is_some_and(|center| negative.value(center) < negative.rim()) {
        return Ok(negative);
    }
    Ok(own)
}

/// Makes a phase plane the floor of the box.
fn floor(mut plane: Panel, request: &FigureOptions) -> Result<Panel, Error> {
    plane.x.check()?;
    plane.y.check()?;
    let typed = |text: &Option<String>| text.as_deref().map(Label::typed);
    plane.x.label = typed(&request.xlabel).unwrap_or(plane.x.label);
    plane.y.label = typed(&request.ylabel).unwrap_or(plane.y.label);
    // The margin below zero, which a flat frame has, is no part of a population's floor.
    for axis in [&mut plane.x, &mut plane.y] {
        if (0.0..0.05).contains(&axis.share(0.0)) {
            axis.range = Some((0.0, axis.ends().1));
        }
    }
    Ok(plane)
}

fn orbits(plane: &Panel) -> impl Iterator<Item = &Layer> {
    plane.layers.iter().filter(|layer| layer.role == "orbit")
}

/// The values between which the surface is drawn, and where on the grid it is lowest and highest.
struct Relief {
    bottom: f64,
    top: f64,
    lowest: Position,
    highest: Position,
}

impl Relief {
    fn of(surface: &mut Surface, grid: &[(Position, f64)]) -> Result<Self, Error> {
        let mut sorted: Vec<_> =
            grid.iter().copied().filter(|(_, value)| value.is_finite()).collect();
        sorted.sort_by(|a, b| a.1.total_cmp(&b.1));
        let Some((&(lowest, bottom), &(highest, peak))) = sorted.first().zip(sorted.last()) else {
            return Err(Error::input(
                message!("figure-surface-undefined"),
                message!("figure-surface-undefined-help"),
            ));
        };
        if peak == bottom {
            return Err(Error::input(
                message!("figure-surface-flat", formula = surface.formula),
                message!("figure-surface-flat-help"),
            ));
        }
        let starts = orbits(surface.plane).filter_map(|orbit| orbit.points().next());
        let levels: Vec<f64> =
            starts.map(|start| surface.value(start)).filter(|x| x.is_finite()).collect();
        let rim = surface.rim();
        let is_a_bowl = bottom < rim && levels.iter().all(|&level| level <= rim);
        // Without a rim, the few steepest places are cut off, as near a log's zero.
        let (_, steep) = sorted[sorted.len() * 19 / 20];
        let top = if is_a_bowl { rim } else { levels.into_iter().fold(steep, f64::max) };
        Ok(Self { bottom, top, lowest, highest })
    }
}

/// The shadows of the level sets, then the mesh and the level sets on the surface.
fn mesh_layers(surface: &mut Surface, model: &Model, relief: &Relief) -> Result<[Layer; 3], Error> {
    let Relief { bottom, top, lowest, highest } = *relief;
    let level = |ring: usize| bottom + (top - bottom) * ring as f64 / RINGS as f64;
    let through: Path =
        (1..=RINGS).map(|ring| surface.reaching(level(ring), lowest, highest)).collect();
    let rings = VectorField::new(model, surface.pair)?.level_sets(
        &surface.formula,
        &through,
        surface.plane,
    );
    let rib = |at: f64, axis: usize| {
        let shares = even(SAMPLES).map(|along| if axis == 0 { [at, along] } else { [along, at] });
        shares.map(|shares| surface.point(shares)).collect()
    };
    let ribs: Vec<Path> = even(MESH).flat_map(|at| [rib(at, 0), rib(at, 1)]).collect();
    let shadows = rings.iter().flat_map(|ring| surface.on_floor(ring)).collect();
    let [ribs, _] = surface.drape(&ribs);
    let [rings, _] = surface.drape(&rings);
    Ok([
        Layer::line("contour", Ink::Faint, Stroke::Thin, shadows),
        Layer::line("surface", Ink::Faint, Stroke::Thin, ribs),
        Layer::line("surface", Ink::Muted, Stroke::Thin, rings)
            .labelled(message!("legend-contour")),
    ])
}

/// An orbit lifted onto the surface. A flow's has a shadow, and is lighter where it is hidden.
fn lifted_orbit(surface: &mut Surface, orbit: &Layer) -> Vec<Layer> {
    let Mark::Line { paths, .. } = &orbit.mark else {
        let steps = orbit.points().map(|point| perspective::project(surface.lifted(point)));
        return vec![Layer { mark: Mark::Symbols(steps.collect(), Marker::Dot), ..orbit.clone() }];
    };
    let shadow =
        Mark::Line { paths: surface.on_floor(&paths[0]), stroke: Stroke::Light, arrows: true };
    let [seen, hidden] = surface.drape(paths);
    vec![
        Layer::new("shadow", orbit.ink, shadow),
        Layer::line("orbit", orbit.ink, Stroke::Light, hidden),
        Layer::line("orbit", orbit.ink, Stroke::Bold, seen).labelled(orbit.label.clone()),
    ]
}

/// The surface and the orbits as seen from above, in the data's coordinates.
fn plan(plane: &Panel, grid: &[(Position, f64)], relief: &Relief) -> Vec<Layer> {
    let cells = Heatmap {
        xs: plane.x.samples(GRID),
        ys: plane.y.samples(GRID),
        values: grid.iter().map(|(_, value)| *value).collect(),
        key: Key::Ramp { label: Label::name("V"), low: relief.bottom, high: relief.top },
    };
    let surface = Layer::new("surface", Ink::Text, Mark::Cells(cells));
    [surface].into_iter().chain(orbits(plane).cloned()).collect()
}

pub(super) fn figure(inputs: &FigureInputs) -> Result<Figure, Error> {
    let (Figure { mut panels, mut caption, .. }, center) = phase_plane::figure_and_center(inputs)?;
    let plane = floor(panels.remove(0), inputs.request)?;
    let mut surface = oriented(inputs, &plane, center)?;
    let grid = surface.grid(GRID);
    let relief = Relief::of(&mut surface, &grid)?;
    let Relief { bottom, top, .. } = relief;
    surface.height = PlotAxis {
        range: Some((bottom - CLEARANCE * (top - bottom), top)),
        ..PlotAxis::new(Label::name("V"))
    };

    let mut layers = Vec::from(perspective::axes([&plane.x, &plane.y, &surface.height]));
    layers.extend(mesh_layers(&mut surface, &super::first_model(inputs.answer)?, &relief)?);
    layers.extend(orbits(&plane).flat_map(|orbit| lifted_orbit(&mut surface, orbit)));
    let [x, y] = [(&plane.x, VIEW[0]), (&plane.y, VIEW[1])]
        .map(|(axis, range)| PlotAxis { range: Some(range), ..PlotAxis::new(axis.label.clone()) });
    let plan = Some(plan(&plane, &grid, &relief));
    let panel = Panel { plan, square: true, ..Panel::new(x, y, layers) };
    caption.insert(0, vec![Label::name("V") + " = " + Label::formula(&surface.formula)]);
    Ok(Figure { caption, ..Figure::new(message!("caption-conserved"), vec![panel]) })
}
