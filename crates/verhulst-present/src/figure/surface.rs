//! A formula of two variables as a surface in a box, with what of it can be seen.

use super::{
    EDGE_SLACK, Panel, Path, PlotAxis, Position,
    perspective::{BoxPosition, nearer, project},
};
use verhulst::internal::Portrait;

/// Lines of the mesh each way, and points along each.
pub(super) const MESH: usize = 19;
pub(super) const SAMPLES: usize = 241;
/// Steps of the line of sight, in widths of the box.
const STRIDE: f64 = 0.012;

pub(super) struct Surface<'a> {
    pub plane: &'a Panel,
    pub formula: String,
    pub portrait: Portrait,
    /// The axis of each variable.
    pub pair: [usize; 2],
    pub height: PlotAxis,
}

pub(super) fn even(count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |k| k as f64 / (count - 1) as f64)
}

impl Surface<'_> {
    pub fn point(&self, [across, back]: Position) -> Position {
        [self.plane.x.value(across), self.plane.y.value(back)]
    }

    pub fn value(&mut self, point: Position) -> f64 {
        self.portrait.quantity(&self.pair.map(|axis| point[axis])).unwrap_or(f64::NAN)
    }

    pub fn lifted(&mut self, point: Position) -> BoxPosition {
        let [across, back] = self.plane.shares(point);
        let value = self.value(point);
        [across, back, self.height.share(value)]
    }

    /// The values on a grid, with their places, of which the second coordinate changes fastest.
    pub fn grid(&mut self, count: usize) -> Vec<(Position, f64)> {
        let shares = even(count).flat_map(|across| even(count).map(move |back| [across, back]));
        shares.map(|shares| (self.point(shares), self.value(self.point(shares)))).collect()
    }

    /// Whether what the two variables' changes each do to the value cancels, all over the frame.
    pub fn is_conserved(&mut self, discrete: bool) -> bool {
        /// A flow is followed for this share of the frame, each way.
        const STEP: f64 = 1e-6;
        /// The share of one variable's effect that the other's may leave uncancelled, for rounding.
        const TOLERANCE: f64 = 1e-5;
        let widths = [&self.plane.x, &self.plane.y].map(|axis| axis.ends().1 - axis.ends().0);
        let inner = |share: f64| 0.05 + 0.9 * share;
        let shares = even(MESH).flat_map(|x| even(MESH).map(move |y| [x, y].map(inner)));
        let places: Path = shares.map(|shares| self.point(shares)).collect();
        let mut net = 0.0f64;
        let mut first_alone = 0.0f64;
        for [x, y] in places {
            let change = self.portrait.change(&self.pair.map(|axis| [x, y][axis]));
            let [dx, dy] = self.pair.map(|variable| change[variable]);
            let pace = (dx / widths[0]).hypot(dy / widths[1]);
            let [back, on] = if discrete { [0.0, 1.0] } else { [-STEP / pace, STEP / pace] };
            let before = self.value([x + back * dx, y + back * dy]);
            let halfway = self.value([x + on * dx, y + back * dy]);
            let after = self.value([x + on * dx, y + on * dy]);
            if (before + halfway + after).is_finite() {
                net = net.max((after - before).abs());
                first_alone = first_alone.max((halfway - before).abs());
            }
        }
        net <= TOLERANCE * first_alone
    }

    /// The lowest value along the frame's edge, below which every level set is closed.
    pub fn rim(&mut self) -> f64 {
        let edge = even(SAMPLES).flat_map(|x| [[x, 0.0], [x, 1.0], [0.0, x], [1.0, x]]);
        edge.map(|shares| self.value(self.point(shares))).fold(f64::INFINITY, f64::min)
    }

    /// Whether the line of sight passes through the surface before it leaves the box.
    fn hides(&mut self, place: BoxPosition) -> bool {
        let sight = (2..).map(|step| nearer(place, f64::from(step) * STRIDE));
        let mut was_above = None;
        sight.take_while(is_inside).any(|[across, back, up]| {
            let is_above = up > self.lifted(self.point([across, back]))[2];
            was_above.replace(is_above) == Some(!is_above)
        })
    }

    /// Lifts paths in the plane onto the surface: the parts in view, then those hidden.
    pub fn drape(&mut self, paths: &[Path]) -> [Vec<Path>; 2] {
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

    pub fn on_floor(&self, path: &[Position]) -> Vec<Path> {
        let places: Vec<BoxPosition> =
            path.iter().map(|&point| self.plane.shares(point)).map(|[x, y]| [x, y, 0.0]).collect();
        let parts = places.split(|place| !is_inside(place));
        parts.map(|part| part.iter().copied().map(project).collect()).collect()
    }

    /// A place where the surface has this value, on the way from `low` to `high`.
    pub fn reaching(&mut self, level: f64, mut low: Position, mut high: Position) -> Position {
        for _ in 0..50 {
            let middle = [0, 1].map(|k| 0.5 * (low[k] + high[k]));
            *if self.value(middle) < level { &mut low } else { &mut high } = middle;
        }
        low
    }
}

fn is_inside(place: &BoxPosition) -> bool {
    place.iter().all(|share| (-EDGE_SLACK..=1.0 + EDGE_SLACK).contains(share))
}

/// As much of a step as is within the box, which it may leave by the top.
fn below_rim(from: BoxPosition, to: BoxPosition) -> Option<[BoxPosition; 2]> {
    let share = (1.0 - from[2]) / (to[2] - from[2]);
    let rim = [0, 1, 2].map(|k| from[k] + share * (to[k] - from[k]));
    let piece = [from, to].map(|end| if end[2] > 1.0 + EDGE_SLACK { rim } else { end });
    let is_cut_off = from[2] > 1.0 + EDGE_SLACK && to[2] > 1.0 + EDGE_SLACK;
    (!is_cut_off && piece.iter().all(is_inside)).then_some(piece)
}
