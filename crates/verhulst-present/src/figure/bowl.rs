//! A conserved quantity as a surface over the phase plane. Each orbit keeps to one height on it.

use super::{
    Axis, Cells, Figure, Ink, Key, Label, Layer, Mark, Panel, Path, Point, Stroke,
    field::Field,
    perspective::{self, Place, VIEW, nearer, project},
    phase_plane,
    stage::Stage,
};
use verhulst::{Error, internal::Portrait};

/// Lines of the mesh each way, and points along each.
const MESH: usize = 19;
const SAMPLES: usize = 241;
/// Values each way that are searched for the bottom, and that the CSV holds.
const GRID: usize = 101;
/// Level sets from the bottom to the rim.
const RINGS: usize = 5;
/// The gap between the floor and the surface's lowest point, as a share of the surface's depth.
const CLEARANCE: f64 = 0.9;
/// Steps of the line of sight, in widths of the box.
const STRIDE: f64 = 0.012;

struct Surface<'a> {
    plane: &'a Panel,
    portrait: Portrait,
    /// The axis of each variable.
    pair: [usize; 2],
    height: Axis,
}

fn even(count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |k| k as f64 / (count - 1) as f64)
}

impl Surface<'_> {
    fn point(&self, [across, back]: Point) -> Point {
        [self.plane.x.value(across), self.plane.y.value(back)]
    }

    fn value(&mut self, point: Point) -> f64 {
        self.portrait.quantity(&self.pair.map(|axis| point[axis])).unwrap_or(f64::NAN)
    }

    fn lifted(&mut self, point: Point) -> Place {
        let [across, back] = self.plane.shares(point);
        let value = self.value(point);
        [across, back, self.height.share(value)]
    }

    /// The values on a grid, with their places, of which the second coordinate changes fastest.
    fn grid(&mut self, count: usize) -> Vec<(Point, f64)> {
        let shares = even(count).flat_map(|across| even(count).map(move |back| [across, back]));
        shares.map(|shares| (self.point(shares), self.value(self.point(shares)))).collect()
    }

    /// The lowest value along the frame's edge, below which every level set is closed.
    fn rim(&mut self) -> f64 {
        let edge = even(SAMPLES).flat_map(|x| [[x, 0.0], [x, 1.0], [0.0, x], [1.0, x]]);
        edge.map(|shares| self.value(self.point(shares))).fold(f64::INFINITY, f64::min)
    }

    /// Whether the line of sight passes through the surface before it leaves the box.
    fn hides(&mut self, place: Place) -> bool {
        let sight = (2..).map(|step| nearer(place, f64::from(step) * STRIDE));
        let mut was_above = None;
        sight.take_while(is_inside).any(|[across, back, up]| {
            let is_above = up > self.lifted(self.point([across, back]))[2];
            was_above.replace(is_above) == Some(!is_above)
        })
    }

    /// Lifts paths in the plane onto the surface: the parts in view, then those hidden.
    fn drape(&mut self, paths: &[Path]) -> [Vec<Path>; 2] {
        let mut parts: [Vec<Path>; 2] = Default::default();
        for path in paths {
            let mut before = None;
            for pair in path.windows(2) {
                let [from, to] = [pair[0], pair[1]].map(|point| self.lifted(point));
                let Some(piece) = below_rim(from, to) else {
                    before = None;
                    continue;
                };
                let is_hidden = self.hides(piece[0]);
                let own = &mut parts[usize::from(is_hidden)];
                match own.last_mut().filter(|_| before == Some(is_hidden)) {
                    Some(part) => part.push(project(piece[1])),
                    None => own.push(piece.map(project).into()),
                }
                before = is_inside(&to).then_some(is_hidden);
            }
        }
        parts
    }

    fn on_floor(&self, path: &[Point]) -> Vec<Path> {
        let places: Vec<Place> =
            path.iter().map(|&point| self.plane.shares(point)).map(|[x, y]| [x, y, 0.0]).collect();
        let parts = places.split(|place| !is_inside(place));
        parts.map(|part| part.iter().copied().map(project).collect()).collect()
    }

    /// A place where the surface has this value, on the way from `low` to `high`.
    fn reaching(&mut self, level: f64, mut low: Point, mut high: Point) -> Point {
        for _ in 0..50 {
            let middle = [0, 1].map(|k| 0.5 * (low[k] + high[k]));
            *if self.value(middle) < level { &mut low } else { &mut high } = middle;
        }
        low
    }
}

fn is_inside(place: &Place) -> bool {
    place.iter().all(|share| (-1e-6..=1.0 + 1e-6).contains(share))
}

/// As much of a step as is within the box, which it may leave by the top.
fn below_rim(from: Place, to: Place) -> Option<[Place; 2]> {
    let share = (1.0 - from[2]) / (to[2] - from[2]);
    let rim = [0, 1, 2].map(|k| from[k] + share * (to[k] - from[k]));
    let piece = [from, to].map(|end| if end[2] > 1.0 + 1e-6 { rim } else { end });
    let is_cut_off = from[2] > 1.0 + 1e-6 && to[2] > 1.0 + 1e-6;
    (!is_cut_off && piece.iter().all(is_inside)).then_some(piece)
}

/// The conserved formula, with the sign that makes a bowl of it and not a dome.
fn oriented<'a>(stage: &Stage, plane: &'a Panel) -> Result<(String, Surface<'a>), Error> {
    let cases = stage.cases()?;
    let [case] = &cases[..] else {
        let message = "each setting of the parameters has a surface of its own";
        return Err(Error::input(
            message,
            "give each parameter one value; the starts may be lists",
        ));
    };
    let formula = Portrait::conserved(&case.model).into_iter().next().ok_or_else(|| {
        let help = "`--figure phase-plane` shows the orbits without it";
        Error::input("no formula was found that this model conserves", help)
    })?;
    let pair = phase_plane::shown(stage, case)?;
    let surface = |formula: String| {
        let portrait = Portrait::with_formula(&case.model, &formula)?;
        Ok((formula, Surface { plane, portrait, pair, height: Axis::new("V") }))
    };
    let mut negative = surface(format!("-({formula})"))?;
    let centers = plane.layers.iter().filter(|layer| layer.label == "center".into());
    let center = centers.flat_map(Layer::points).next();
    if center.is_some_and(|center| negative.1.value(center) < negative.1.rim()) {
        return Ok(negative);
    }
    surface(formula)
}

pub(super) fn figure(stage: &Stage) -> Result<Figure, Error> {
    let Figure { mut panels, mut caption, .. } = phase_plane::figure(stage)?;
    let mut plane = panels.remove(0);
    plane.x.check()?;
    plane.y.check()?;
    let typed = |text: &Option<String>| text.as_deref().map(Label::typed);
    plane.x.label = typed(&stage.request.xlabel).unwrap_or(plane.x.label);
    plane.y.label = typed(&stage.request.ylabel).unwrap_or(plane.y.label);
    // The margin below zero, which a flat frame has, is no part of a population's floor.
    for axis in [&mut plane.x, &mut plane.y] {
        if (0.0..0.05).contains(&axis.share(0.0)) {
            axis.range = Some((0.0, axis.ends().1));
        }
    }
    let (formula, mut surface) = oriented(stage, &plane)?;

    let grid = surface.grid(GRID);
    let mut sorted: Vec<_> = grid.iter().copied().filter(|(_, value)| value.is_finite()).collect();
    sorted.sort_by(|a, b| a.1.total_cmp(&b.1));
    let orbits = || plane.layers.iter().filter(|layer| layer.role == "orbit");
    let starts = orbits().filter_map(|orbit| orbit.points().next());
    let levels: Vec<f64> =
        starts.map(|start| surface.value(start)).filter(|x| x.is_finite()).collect();
    let (&(lowest, bottom), &(highest, _)) =
        sorted.first().zip(sorted.last()).ok_or_else(|| {
            Error::input(
                "the conserved quantity has no value in this frame",
                "change --xlim and --ylim",
            )
        })?;
    let rim = surface.rim();
    let is_a_bowl = bottom < rim && levels.iter().all(|&level| level <= rim);
    // Without a rim, the few steepest places are cut off, as near a log's zero.
    let steep = sorted[sorted.len() * 19 / 20].1;
    let top = if is_a_bowl { rim } else { levels.into_iter().fold(steep, f64::max) };
    surface.height = Axis {
        range: Some((bottom - CLEARANCE * (top - bottom), top)),
        ..Axis::new(Label::name("V"))
    };

    let level = |ring: usize| bottom + (top - bottom) * ring as f64 / RINGS as f64;
    let through: Path =
        (1..=RINGS).map(|ring| surface.reaching(level(ring), lowest, highest)).collect();
    let model = super::first_model(stage.answer)?;
    let rings = Field::new(&model, surface.pair)?.level_sets(&formula, &through, &plane);
    let rib = |at: f64, axis: usize| {
        let shares = even(SAMPLES).map(|along| if axis == 0 { [at, along] } else { [along, at] });
        shares.map(|shares| surface.point(shares)).collect()
    };
    let ribs: Vec<Path> = even(MESH).flat_map(|at| [rib(at, 0), rib(at, 1)]).collect();

    let mut layers = Vec::from(perspective::axes([&plane.x, &plane.y, &surface.height]));
    let shadows = rings.iter().flat_map(|ring| surface.on_floor(ring)).collect();
    layers.push(Layer::line("contour", Ink::Faint, Stroke::Thin, shadows));
    let [ribs, _] = surface.drape(&ribs);
    let [rings, _] = surface.drape(&rings);
    layers.push(Layer::line("surface", Ink::Faint, Stroke::Thin, ribs));
    layers.push(Layer::line("surface", Ink::Muted, Stroke::Thin, rings).labelled("contour"));
    for orbit in orbits() {
        let Mark::Line { paths, .. } = &orbit.mark else { continue };
        let shadow =
            Mark::Line { paths: surface.on_floor(&paths[0]), stroke: Stroke::Light, arrows: true };
        let [seen, hidden] = surface.drape(paths);
        layers.push(Layer::new("shadow", orbit.ink, shadow));
        layers.push(Layer::line("orbit", orbit.ink, Stroke::Light, hidden));
        layers.push(
            Layer::line("orbit", orbit.ink, Stroke::Bold, seen).labelled(orbit.label.clone()),
        );
    }

    let cells = Cells {
        xs: plane.x.samples(GRID),
        ys: plane.y.samples(GRID),
        values: grid.iter().map(|(_, value)| *value).collect(),
        key: Key::Ramp { label: Label::name("V"), low: bottom, high: top },
    };
    let plan =
        [Layer::new("surface", Ink::Text, Mark::Cells(cells))].into_iter().chain(orbits().cloned());
    let [x, y] = [(&plane.x, VIEW[0]), (&plane.y, VIEW[1])]
        .map(|(axis, range)| Axis { range: Some(range), ..Axis::new(axis.label.clone()) });
    let panel = Panel { plan: Some(plan.collect()), square: true, ..Panel::new(x, y, layers) };
    caption.insert(0, vec![Label::name("V") + " = " + Label::formula(&formula)]);
    let summary = "The conserved quantity as a surface, on which each orbit keeps its height";
    Ok(Figure { caption, ..Figure::new(summary, vec![panel]) })
}
