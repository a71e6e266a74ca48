//! Two variables against each other, or one against its own past.

use super::{
    Axis, Figure, Ink, Label, Layer, Mark, Panel, Path, Point, Stroke, Symbol,
    case::{Case, NAMED_RUNS, Stage, column, equilibrium_layers, model_of, symbol},
};
use crate::{Outcome, words::word};
use std::f64::consts::{PI, TAU};
use verhulst::{
    Attractor, AttractorKind, Equilibrium, EquilibriumType, Error, Model, Run, internal::Portrait,
};

/// Lines of the grid on which nullclines are traced.
const GRID: usize = 161;
/// Points along an orbit.
const SAMPLES: f64 = 6000.0;

struct Plane<'a> {
    stage: Stage<'a>,
    pair: [usize; 2],
    /// If positive, the horizontal axis is the variable this long ago.
    delay: f64,
}

impl Plane<'_> {
    fn path(&self, run: &Run, since: f64) -> Path {
        let [xs, ys] = self.pair.map(|i| column(run, self.stage.variables[i]));
        let earlier = |row: usize| match run.t.get(1).map(|step| row as f64 - self.delay / step) {
            Some(place) if self.delay > 0.0 => {
                let (before, share) = ((place + 1e-6).floor(), place - (place + 1e-6).floor());
                (before >= 0.0).then(|| {
                    xs[before as usize] * (1.0 - share) + xs[(before as usize + 1).min(row)] * share
                })
            }
            _ => Some(xs[row]),
        };
        (0..ys.len())
            .filter(|&row| run.t[row] >= since)
            .filter_map(|row| Some([earlier(row)?, ys[row]]))
            .collect()
    }

    fn orbit(&self, model: &Model, since: f64, until: f64) -> Result<Path, Error> {
        let samples = (SAMPLES * until / (until - since)).min(60_000.0);
        Ok(self
            .stage
            .trace(model, until, samples, 1e-7)?
            .map_or(Vec::new(), |run| self.path(&run, since)))
    }

    fn restarted(&self, model: &Model, state: &[f64]) -> Result<Model, Error> {
        self.stage
            .variables
            .iter()
            .zip(state)
            .try_fold(model.clone(), |model, (name, &x)| model.set(name, x))
    }

    fn layer(&self, role: &'static str, ink: Ink, stroke: Stroke, path: Path) -> Layer {
        match self.stage.discrete {
            true => Layer::new(role, ink, Mark::Symbols(path, Symbol::Dot)),
            false => Layer::new(role, ink, Mark::Line { paths: vec![path], stroke, arrows: true }),
        }
    }

    fn limit_cycle(&self, case: &Case, attractor: &Attractor) -> Result<Option<Layer>, Error> {
        let (AttractorKind::Cycle, Some(period)) = (attractor.kind, attractor.period) else {
            return Ok(None);
        };
        if self.stage.discrete {
            let (points, count) = (&attractor.points, attractor.points.len());
            let back = count - self.delay as usize % count;
            let place = |k: usize| {
                [
                    points[(k + back) % count].values()[self.pair[0]],
                    points[k].values()[self.pair[1]],
                ]
            };
            return Ok(Some(
                Layer::new(
                    "cycle",
                    Ink::Text,
                    Mark::Symbols((0..count).map(place).collect(), Symbol::Filled(2)),
                )
                .labelled("stable cycle"),
            ));
        }
        let path = match attractor.on_cycle() {
            (_, Some(state)) => self.orbit(&self.restarted(&case.model, state)?, 0.0, period)?,
            (settled, None) => {
                let since = settled.min(100.0 * period);
                self.orbit(&case.model, since, since + 1.01 * period)?
            }
        };
        Ok(Some(self.layer("cycle", Ink::Text, Stroke::Bold, path).labelled("limit cycle")))
    }

    /// From a center to the edge, or with none along the diagonal.
    fn level_sets(
        &self,
        case: &Case,
        conserved: &str,
        center: Option<&Equilibrium>,
        panel: &Panel,
    ) -> Layer {
        let through = |step: u8| {
            let part = f64::from(step) / 5.0;
            let point = match center.map(|center| self.place(center)) {
                Some([x, y]) => {
                    [panel.x.value(panel.x.share(x) + (0.97 - panel.x.share(x)) * part), y]
                }
                None => [&panel.x, &panel.y].map(|axis| axis.value(0.9 * part)),
            };
            self.pair.map(|i| point[i])
        };
        let grid = self.grid(&case.portrait, panel);
        let points: Vec<Point> = (1..=5).map(through).collect();
        let mut paths =
            Portrait::level_sets(&case.model, conserved, &points, self.pair.map(|i| &grid[i][..]));
        paths.iter_mut().flatten().for_each(|point| *point = self.pair.map(|i| point[i]));
        Layer::line("contour", Ink::Muted, Stroke::Thin, paths).labelled("conserved quantity")
    }

    /// Where the algebra finds no formula for what a center conserves, closed orbits are its contours.
    fn contours(&self, case: &Case, center: &Equilibrium, panel: &Panel) -> Result<Layer, Error> {
        let (middle, mut paths) = (self.place(center), Vec::new());
        let share = |[x, y]: Point| [panel.x.share(x), panel.y.share(y)];
        let angle = |point: Point| {
            (share(point)[1] - share(middle)[1]).atan2(share(point)[0] - share(middle)[0])
        };
        for step in 1..=5 {
            let mut state = center.state.values().to_vec();
            state[self.pair[0]] =
                panel.x.value(share(middle)[0] + (0.97 - share(middle)[0]) * f64::from(step) / 5.0);
            let mut path = self.orbit(
                &self.restarted(&case.model, &state)?,
                0.0,
                5.0 * TAU / center.eigenvalues[0].im.abs(),
            )?;
            let mut turned = 0.0;
            let closes = |pair: &[Point]| {
                turned += (angle(pair[1]) - angle(pair[0]) + PI).rem_euclid(TAU) - PI;
                turned.abs() >= TAU
            };
            if let Some(end) = path.windows(2).position(closes) {
                path.truncate(end + 2);
                paths.push(path);
            }
        }
        Ok(Layer::line("contour", Ink::Muted, Stroke::Thin, paths).labelled("conserved quantity"))
    }

    fn place(&self, point: &Equilibrium) -> Point {
        self.pair.map(|i| point.state.values()[i])
    }

    fn axes(&self, case: &Case) -> (Axis, Axis) {
        let (request, [across, up]) =
            (self.stage.request, self.pair.map(|i| self.stage.variables[i]));
        let delay = case.model.parameters().into_iter().find(|parameter| {
            parameter.value == Some(self.delay) && is_a_delay(&case.model, &parameter.name)
        });
        let lag =
            delay.map_or(Label::number(self.delay, 6), |parameter| Label::name(&parameter.name));
        let (x, y) = match (self.delay > 0.0, self.stage.discrete) {
            (false, _) => (Label::name(across), Label::name(up)),
            (true, true) => {
                (Label::indexed(across, &format!("−{}", self.delay)), Label::indexed(up, ""))
            }
            (true, false) => (
                Label::name(across) + "(" + Label::name("t") + " − " + lag + ")",
                Label::name(up) + "(" + Label::name("t") + ")",
            ),
        };
        (request.x(x, true), request.y(y, true))
    }

    fn grid(&self, portrait: &Portrait, panel: &Panel) -> [Vec<f64>; 2] {
        let mut grid = [&panel.x, &panel.y].map(|axis| axis.samples(GRID));
        for (ticks, variable) in grid.iter_mut().zip(self.pair) {
            if !portrait.is_signed(variable) && ticks[0] < 0.0 && ticks[GRID - 1] > 0.0 {
                ticks.retain(|&x| x > 0.0);
                ticks.insert(0, 0.0);
            }
        }
        grid
    }

    fn nullclines(&self, portrait: &Portrait, panel: &Panel) -> Vec<Layer> {
        let grid = self.grid(portrait, panel);
        let layer = |k: usize| {
            let mut paths = portrait.nullclines(self.pair[k], self.pair.map(|i| &grid[i][..]));
            paths.iter_mut().flatten().for_each(|point| *point = self.pair.map(|i| point[i]));
            let name = Label::name(self.stage.variables[self.pair[k]]);
            let label = if self.stage.discrete {
                Label::from("Δ") + name
            } else {
                Label::from("d") + name + "/d" + Label::name("t")
            };
            Layer::line("nullcline", Ink::Series(k), [Stroke::Plain, Stroke::Dashed][k], paths)
                .labelled(label + " = 0")
        };
        (0..2).map(layer).collect()
    }

    /// A grid of arrows, and one more in each region between nullclines that the grid misses.
    fn directions(&self, portrait: &mut Portrait, panel: &Panel) -> Layer {
        const CELLS: usize = 60;
        let mut arrow = |cell: usize| {
            let at = [
                panel.x.value(((cell / CELLS) as f64 + 0.5) / CELLS as f64),
                panel.y.value(((cell % CELLS) as f64 + 0.5) / CELLS as f64),
            ];
            let change = portrait.change(&self.pair.map(|i| at[i]));
            let possible = (0..2).all(|k| at[k] > 0.0 || portrait.is_signed(self.pair[k]));
            possible.then_some((at, self.pair.map(|i| change[i])))
        };
        let all: Vec<Option<(Point, Point)>> = (0..CELLS * CELLS).map(&mut arrow).collect();
        let heading = |cell: usize| all[cell].map(|(_, change)| change.map(|rate| rate > 0.0));
        let (mut seen, mut chosen) = (vec![false; all.len()], Vec::new());
        for first in 0..all.len() {
            let (mut region, mut pending) = (Vec::new(), vec![first]);
            while let Some(cell) = pending.pop() {
                if heading(cell) == heading(first) && !std::mem::replace(&mut seen[cell], true) {
                    region.push(cell);
                    let beside = [
                        cell.checked_sub(CELLS),
                        Some(cell + CELLS),
                        (cell % CELLS > 0).then(|| cell - 1),
                        (cell % CELLS + 1 < CELLS).then_some(cell + 1),
                    ];
                    pending.extend(beside.into_iter().flatten().filter(|&other| other < all.len()));
                }
            }
            region.sort_unstable();
            let on_grid: Vec<usize> = region
                .iter()
                .copied()
                .filter(|cell| cell / CELLS % 5 == 3 && cell % CELLS % 5 == 3)
                .collect();
            chosen.extend(if on_grid.is_empty() && region.len() >= 8 {
                vec![region[region.len() / 2]]
            } else {
                on_grid
            });
        }
        Layer::new(
            "flow",
            Ink::Faint,
            Mark::Arrows(chosen.into_iter().filter_map(|cell| all[cell]).collect()),
        )
    }
}

fn is_a_delay(model: &Model, name: &str) -> bool {
    let delay = |value: f64| Some(Portrait::new(&model.set(name, value).ok()?).ok()?.delay());
    delay(1e9) == Some(1e9)
}

pub(super) fn figure(stage: Stage) -> Result<Figure, Error> {
    let mut cases = stage.cases()?;
    let (count, single) = (stage.variables.len(), cases.len() == 1);
    let remembered = cases[0].portrait.delay();
    let (pair, lagged) = match stage.request.chosen(&stage.variables)?[..] {
        [] if count > 1 => ([0, 1], false),
        [] => ([0, 0], true),
        [only] if remembered > 0.0 => ([only; 2], true),
        [across, up] if across != up => ([across, up], false),
        _ => {
            return Err(Error::input(
                "a phase plane needs two different variables",
                format!("write --axes {}", stage.variables[..count.min(2)].join(",")),
            ));
        }
    };
    let mut plane = Plane { stage, pair, delay: if lagged { remembered } else { 0.0 } };
    let analysis = single.then(|| plane.stage.analysis(&cases[0])).transpose()?;
    let (attractor, conserved) = analysis.map(|found| (found.attractor, found.conserved)).unzip();
    let kind = attractor.as_ref().map(|attractor| attractor.kind);
    // A run of the user's own keeps its length. Otherwise it is long enough to show the attractor.
    let until =
        match (&plane.stage.answer.outcome, kind, plane.stage.span()) {
            (Outcome::Simulation(_), _, span) => span,
            (_, Some(AttractorKind::Chaos | AttractorKind::Torus), span) => {
                if plane.stage.discrete { 3000.0 } else { 3.0 * span }
            }
            (_, Some(AttractorKind::NeutralCycle), span) if !plane.stage.discrete => {
                attractor.as_ref().and_then(|a| a.period).unwrap_or(span)
            }
            (.., span) => span,
        };

    let (mut orbits, mut starts) = (Vec::new(), Vec::new());
    let planar = count == 2 && single && remembered == 0.0 && !cases[0].portrait.is_forced();
    for (case, index) in
        cases.iter().flat_map(|case| case.runs.iter().map(move |&index| (case, index))).take(100)
    {
        plane.delay = if lagged { case.portrait.delay() } else { 0.0 };
        let (run, runs) = (&plane.stage.runs[index], plane.stage.runs.len());
        let path = plane.orbit(&model_of(&case.model, run)?, 0.0, until)?;
        starts.extend(path.first().copied().filter(|_| !lagged));
        let named = runs > 1 && runs <= NAMED_RUNS;
        let ink = Ink::Series(if planar { 2 } else { 0 } + if named { index } else { 0 });
        orbits.push(plane.layer("orbit", ink, Stroke::Thin, path).labelled(if named {
            plane.stage.run_label(run)
        } else {
            "orbit".into()
        }));
    }
    let case = &mut cases[0];
    orbits.extend(
        attractor
            .as_ref()
            .map(|attractor| plane.limit_cycle(case, attractor))
            .transpose()?
            .flatten(),
    );
    orbits.push(
        Layer::new("start", Ink::Text, Mark::Symbols(starts, Symbol::Cross)).labelled("start"),
    );
    let equilibria = if single { plane.stage.equilibria(case)? } else { Vec::new() };

    let (mut x, mut y) = plane.axes(case);
    for (k, axis) in [&mut x, &mut y].into_iter().enumerate() {
        let visited = || orbits.iter().flat_map(Layer::points).map(|point| point[k]);
        let (low, high) = (visited().fold(f64::MAX, f64::min), visited().fold(f64::MIN, f64::max));
        // A far equilibrium would squeeze the orbit into a corner. A plane of two variables can bear more.
        let reach = if planar { 30.0 * high.abs().max(low.abs()) } else { 0.3 * (high - low) };
        let resting = equilibria
            .iter()
            .map(|point| plane.place(point)[k])
            .filter(|x| reach == 0.0 || (low - reach..=high + reach).contains(x));
        let marks: Vec<f64> = visited().chain(resting).collect();
        let room = marks.iter().map(|x| x * if planar { 1.12 } else { 1.0 });
        let origin = (planar && !case.portrait.is_signed(pair[k])).then_some(0.0);
        axis.fit(room.chain(marks.iter().copied()).chain(origin), 0.035);
    }
    let mut panel = Panel { square: lagged, ..Panel::new(x, y, Vec::new()) };
    if planar {
        panel.layers.push(plane.directions(&mut case.portrait, &panel));
        let mut centers =
            equilibria.iter().filter(|point| point.kind == Some(EquilibriumType::Center));
        if let Some(formula) = conserved.iter().flatten().next() {
            panel.layers.push(plane.level_sets(case, formula, centers.next(), &panel));
        } else {
            for center in centers.take(3) {
                panel.layers.push(plane.contours(case, center, &panel)?);
            }
        }
        panel.layers.extend(plane.nullclines(&case.portrait, &panel));
    }
    panel.layers.extend(orbits);
    panel.layers.extend(equilibrium_layers(equilibria.iter().map(|point| {
        let shape = match point.kind {
            Some(EquilibriumType::Node) => 1,
            Some(EquilibriumType::Saddle) => 3,
            _ => 0,
        };
        let (symbol, stability) = symbol(point.stability, shape);
        let words = match point.kind {
            Some(EquilibriumType::Saddle | EquilibriumType::Center) => word(&point.kind),
            kind => format!("{stability} {}", word(&kind)).trim_end().into(),
        };
        (plane.place(point), symbol, words)
    })));
    Ok(Figure {
        caption: plane.stage.starts(),
        ..Figure::new("The phase plane, with the orbit and the equilibria", vec![panel])
    })
}
