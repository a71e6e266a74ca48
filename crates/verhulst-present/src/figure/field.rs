//! What the equations of two variables draw under their orbits: nullclines, arrows and level sets.

use super::{Ink, Layer, Mark, Panel, Path, PlotAxis, Position};
use verhulst::{Error, Model, internal::Portrait};

/// Lines of the grid on which curves are traced.
const GRID: usize = 161;
/// The same where they are only sought.
const COARSE_GRID: usize = 49;
/// How many times wider a frame may grow to show a nullcline that it would miss.
const NULLCLINE_REACH: f64 = 8.0;
/// The same to show where a nullcline meets an axis.
const INTERCEPT_REACH: f64 = 2.2;

pub(super) struct VectorField<'a> {
    model: &'a Model,
    portrait: Portrait,
    /// The variable on each axis, which is also the axis of each variable.
    pair: [usize; 2],
}

fn is_an_axis(path: &Path) -> bool {
    (0..2).any(|k| path.iter().all(|point| point[k] == 0.0))
}

impl<'a> VectorField<'a> {
    pub fn new(model: &'a Model, pair: [usize; 2]) -> Result<Self, Error> {
        Ok(Self { model, portrait: Portrait::new(model)?, pair })
    }

    /// Traces curves in the order of the variables, and gives them in that of the axes.
    fn traced(
        &self,
        panel: &Panel,
        lines: usize,
        trace: impl FnOnce([&[f64]; 2]) -> Vec<Path>,
    ) -> Vec<Path> {
        let mut grid = [&panel.x, &panel.y].map(|axis| axis.samples(lines));
        for (ticks, variable) in grid.iter_mut().zip(self.pair) {
            if !self.portrait.is_signed(variable) && ticks[0] < 0.0 && ticks[lines - 1] > 0.0 {
                ticks.retain(|&x| x > 0.0);
                ticks.insert(0, 0.0);
            }
        }
        let mut paths = trace(self.pair.map(|i| &grid[i][..]));
        paths.iter_mut().flatten().for_each(|point| *point = self.pair.map(|i| point[i]));
        paths
    }

    /// Where the variable on an axis does not change.
    pub fn nullclines(&self, axis: usize, panel: &Panel) -> Vec<Path> {
        self.traced(panel, GRID, |grid| self.portrait.nullclines(self.pair[axis], grid))
    }

    /// The curves on which a formula has the values that it has at these places.
    pub fn level_sets(&self, formula: &str, through: &[Position], panel: &Panel) -> Vec<Path> {
        let states: Vec<Position> =
            through.iter().map(|point| self.pair.map(|i| point[i])).collect();
        self.traced(panel, GRID, |grid| Portrait::level_sets(self.model, formula, &states, grid))
    }

    /// Places near a frame that it should hold too: the nearest point of a nullcline that is out of
    /// sight, and where nullclines meet the axes.
    pub fn landmarks(&self, panel: &Panel) -> Path {
        let widened = |axis: &PlotAxis, variable: usize| {
            let from = if self.portrait.is_signed(variable) { 1.0 - NULLCLINE_REACH } else { 0.0 };
            PlotAxis {
                range: Some((axis.value(from), axis.value(NULLCLINE_REACH))),
                ..axis.clone()
            }
        };
        let [x, y] = [widened(&panel.x, self.pair[0]), widened(&panel.y, self.pair[1])];
        let wide = Panel::new(x, y, Vec::new());
        // How many times wider the frame must be to hold a point.
        let reach = |point: &Position| {
            panel.shares(*point).into_iter().fold(0.0, |far: f64, x| far.max(x).max(1.0 - x))
        };
        let mut landmarks = Vec::new();
        for axis in 0..2 {
            let mut paths = self
                .traced(&wide, COARSE_GRID, |grid| self.portrait.nullclines(self.pair[axis], grid));
            paths.retain(|path| !is_an_axis(path));
            let points = || paths.iter().flatten();
            let nearest = points().min_by(|a, b| reach(a).total_cmp(&reach(b)));
            let intercepts = points().filter(|point| point.contains(&0.0));
            landmarks.extend(nearest.filter(|point| reach(point) > 0.9));
            landmarks.extend(intercepts.filter(|point| reach(point) < INTERCEPT_REACH));
        }
        landmarks
    }

    /// A grid of arrows, and one more in each region between nullclines that the grid misses.
    pub fn directions(&mut self, panel: &Panel) -> Layer {
        const CELLS: usize = 60;
        let portrait = &mut self.portrait;
        let pair = self.pair;
        let mut arrow = |cell: usize| {
            let at = [
                panel.x.value(((cell / CELLS) as f64 + 0.5) / CELLS as f64),
                panel.y.value(((cell % CELLS) as f64 + 0.5) / CELLS as f64),
            ];
            let change = portrait.change(&pair.map(|i| at[i]));
            let possible = (0..2).all(|k| at[k] > 0.0 || portrait.is_signed(pair[k]));
            possible.then_some((at, pair.map(|i| change[i])))
        };
        let all: Vec<Option<(Position, Position)>> = (0..CELLS * CELLS).map(&mut arrow).collect();
        let heading = |cell: usize| all[cell].map(|(_, change)| change.map(|rate| rate > 0.0));
        let mut seen = vec![false; all.len()];
        let mut chosen = Vec::new();
        for first in 0..all.len() {
            let mut region = Vec::new();
            let mut pending = vec![first];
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
