//! The runs of one scenario, as paths in the plane of two variables or of one and its own past.

use super::{
    Ink, Label, Layer, Mark, Marker, Panel, Path, Position, Stroke,
    inputs::FigureInputs,
    scenario::{Scenario, column, cycle_label},
};
use std::f64::consts::{PI, TAU};
use verhulst::{
    Attractor, AttractorKind, Equilibrium, Error, Model, Run, Stability, internal::Portrait,
};
use verhulst_wording::message;

/// Points along an orbit.
const SAMPLES: f64 = 6000.0;
/// An orbit's relative error in each step, far below the width of its line.
const ORBIT_ERROR: f64 = 1e-7;

pub(super) struct Plane<'a> {
    inputs: &'a FigureInputs<'a>,
    pub scenario: &'a Scenario,
    /// The scenario's own variable on each axis.
    pub pair: [usize; 2],
    /// If positive, the horizontal axis is the variable this long ago.
    delay: f64,
}

impl<'a> Plane<'a> {
    /// `shown` are variables of the answer's model. Twice the same is that variable against its past.
    pub fn new(inputs: &'a FigureInputs<'a>, scenario: &'a Scenario, shown: [usize; 2]) -> Self {
        let own = |i: usize| {
            let name = inputs.counterpart(inputs.variables[i], &scenario.model);
            scenario.model.variables().into_iter().position(|own| Some(own) == name).unwrap_or(0)
        };
        let delay = if shown[0] == shown[1] { scenario.portrait.delay() } else { 0.0 };
        Self { inputs, scenario, pair: shown.map(own), delay }
    }

    fn path(&self, run: &Run, since: f64) -> Path {
        let [xs, ys] = self.pair.map(|i| column(run, self.scenario.model.variables()[i]));
        let earlier = |row: usize| match run.t.get(1).map(|step| row as f64 - self.delay / step) {
            Some(place) if self.delay > 0.0 => {
                let before = (place + 1e-6).floor();
                let share = place - (place + 1e-6).floor();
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

    pub fn orbit(&self, model: &Model, since: f64, until: f64) -> Result<Path, Error> {
        let samples = (SAMPLES * until / (until - since)).min(60_000.0);
        Ok(self
            .inputs
            .trace(model, until, samples, ORBIT_ERROR)?
            .map_or(Vec::new(), |run| self.path(&run, since)))
    }

    fn restarted(&self, state: &[f64]) -> Result<Model, Error> {
        let model = &self.scenario.model;
        let mut starts = model.variables().into_iter().zip(state);
        starts.try_fold(model.clone(), |model, (name, &x)| model.set(name, x))
    }

    pub fn layer(&self, role: &'static str, ink: Ink, stroke: Stroke, path: Path) -> Layer {
        match self.inputs.discrete {
            true => Layer::new(role, ink, Mark::Symbols(path, Marker::Dot)),
            false => Layer::new(role, ink, Mark::Line { paths: vec![path], stroke, arrows: true }),
        }
    }

    pub fn limit_cycle(&self, attractor: &Attractor) -> Result<Option<Layer>, Error> {
        let (AttractorKind::Cycle, Some(period)) = (attractor.kind, attractor.period) else {
            return Ok(None);
        };
        if self.inputs.discrete {
            let points = &attractor.points;
            let count = attractor.points.len();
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
                    Mark::Symbols((0..count).map(place).collect(), Marker::Filled(2)),
                )
                .labelled(cycle_label(Stability::Stable)),
            ));
        }
        let path = match attractor.on_cycle() {
            (_, Some(state)) => self.orbit(&self.restarted(state)?, 0.0, period)?,
            (settled, None) => {
                let since = settled.min(100.0 * period);
                self.orbit(&self.scenario.model, since, since + 1.01 * period)?
            }
        };
        Ok(Some(
            self.layer("cycle", Ink::Text, Stroke::Bold, path)
                .labelled(message!("legend-limit-cycle")),
        ))
    }

    /// Where the algebra finds no formula for what a center conserves, closed orbits are its contours.
    pub fn closed_orbits(&self, center: &Equilibrium, panel: &Panel) -> Result<Vec<Path>, Error> {
        let middle = self.place(center);
        let mut paths = Vec::new();
        let share = |point: Position| panel.shares(point);
        let angle = |point: Position| {
            (share(point)[1] - share(middle)[1]).atan2(share(point)[0] - share(middle)[0])
        };
        for step in 1..=5 {
            let mut state = center.state.values().to_vec();
            state[self.pair[0]] =
                panel.x.value(share(middle)[0] + (0.97 - share(middle)[0]) * f64::from(step) / 5.0);
            let mut path = self.orbit(
                &self.restarted(&state)?,
                0.0,
                5.0 * TAU / center.eigenvalues[0].im.abs(),
            )?;
            let mut turned = 0.0;
            let closes = |pair: &[Position]| {
                turned += (angle(pair[1]) - angle(pair[0]) + PI).rem_euclid(TAU) - PI;
                turned.abs() >= TAU
            };
            if let Some(end) = path.windows(2).position(closes) {
                path.truncate(end + 2);
                paths.push(path);
            }
        }
        Ok(paths)
    }

    pub fn place(&self, point: &Equilibrium) -> Position {
        self.pair.map(|i| point.state.values()[i])
    }

    /// How long ago the horizontal axis is, by the name of the delay if it has one.
    pub fn lag(&self) -> Label {
        let model = &self.scenario.model;
        let is_the_delay = |parameter: &verhulst::Parameter| {
            parameter.value == Some(self.delay) && is_a_delay(model, &parameter.name)
        };
        match model.parameters().into_iter().find(is_the_delay) {
            Some(parameter) => Label::name(&parameter.name),
            None => Label::number(self.delay, 6),
        }
    }
}

fn is_a_delay(model: &Model, name: &str) -> bool {
    let delay = |value: f64| Some(Portrait::new(&model.set(name, value).ok()?).ok()?.delay());
    delay(1e9) == Some(1e9)
}

/// Ends a path where it has begun to go over its own track for good. Drawn on, a closed orbit would
/// fill the gaps between its dashes.
pub(super) fn cut_retracing(path: &mut Path, panel: &Panel) {
    /// Cells each way in the frame: one is about as wide as a line.
    const CELLS: f64 = 400.0;
    /// A cell that was entered so few cells ago belongs to the same stretch of the path.
    const RECENT: u32 = 8;
    /// The cells to go on for, which close the gap to the earlier track.
    const OVERLAP: usize = 3;
    /// With a border, so that every cell has neighbours.
    const SIDE: usize = CELLS as usize + 3;
    // How many cells the path had entered when it first came to each.
    let mut entered = vec![u32::MAX; SIDE * SIDE];
    let mut current = None;
    let mut count = 0u32;
    let mut retraced = 0;
    let mut end = path.len();
    for (index, pair) in path.windows(2).enumerate() {
        let [from, to] = [pair[0], pair[1]].map(|at| panel.shares(at).map(|x| x.clamp(0.0, 1.0)));
        let steps = (CELLS * (to[0] - from[0]).hypot(to[1] - from[1])).ceil();
        for step in 0..steps as usize {
            let share = step as f64 / steps;
            let [i, j] =
                [0, 1].map(|k| 1 + (CELLS * (from[k] + share * (to[k] - from[k]))) as usize);
            let cell = i * SIDE + j;
            if current.replace(cell) == Some(cell) {
                continue;
            }
            count += 1;
            let rows = [cell - SIDE, cell, cell + SIDE];
            let mut around = rows.iter().flat_map(|middle| &entered[middle - 1..=middle + 1]);
            let is_old = around.any(|&first| first < count.saturating_sub(RECENT));
            retraced = if is_old { retraced + 1 } else { 0 };
            match retraced {
                0 => end = path.len(),
                OVERLAP => end = index + 2,
                _ => {}
            }
            entered[cell] = entered[cell].min(count);
        }
    }
    path.truncate(end);
}
