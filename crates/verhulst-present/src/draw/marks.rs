//! Draws a panel's layers within its frame. Lines are cut to the frame here, not hidden by a
//! clip, so that an editor finds nothing outside it.

use super::{
    canvas::{Align, Canvas, Rect},
    fonts, raster,
    theme::hex,
};
use crate::figure::{EDGE_SLACK, Ink, Layer, Mark, Note, Panel, Path, Position, Stroke};

/// Keeps the arithmetic of cutting finite.
const FAR: f64 = 1e6;
/// A note's type size, and its distance from its place.
const NOTE: f64 = 8.0;
const NOTE_GAP: f64 = 5.0;

pub(super) fn shares(panel: &Panel, [x, y]: Position) -> Position {
    [panel.x.share(x).clamp(-FAR, FAR), panel.y.share(y).clamp(-FAR, FAR)]
}

pub(super) fn is_visible(point: &Position) -> bool {
    point.iter().all(|share| (-EDGE_SLACK..=1.0 + EDGE_SLACK).contains(share))
}

/// The parts of a path within the frame, as shares of it (Liang and Barsky 1984).
pub(super) fn cut(panel: &Panel, path: &[Position]) -> Vec<Path> {
    let mut parts: Vec<Path> = Vec::new();
    let mut open = false;
    for pair in path.windows(2) {
        let [a, b] = [pair[0], pair[1]].map(|point| shares(panel, point));
        let (mut from, mut to) =
            (0.0f64, if a.iter().chain(&b).any(|x| x.is_nan()) { -1.0 } else { 1.0f64 });
        for k in 0..2 {
            let [low, high] = [-1e-9, 1.0 + 1e-9].map(|edge| (edge - a[k]) / (b[k] - a[k]));
            (from, to) = (from.max(low.min(high)), to.min(low.max(high)));
        }
        let at = |share: f64| [0, 1].map(|k| a[k] + share * (b[k] - a[k]));
        match parts.last_mut().filter(|_| open) {
            _ if from > to => {}
            Some(part) => part.push(at(to)),
            None => parts.push(vec![at(from), at(to)]),
        }
        open = from <= to && to == 1.0;
    }
    parts
}

fn distance(a: Position, b: Position) -> f64 {
    (b[0] - a[0]).hypot(b[1] - a[1])
}

/// Drops points that no eye could miss.
fn thinned(path: Path) -> Path {
    let mut path = path;
    if path.len() > 6000 && path.is_sorted_by(|a, b| a[0] <= b[0]) {
        // A long series keeps its highest and lowest point in each sliver of time.
        let extremes = |sliver: &[Position]| {
            let by_height = |a: &&Position, b: &&Position| a[1].total_cmp(&b[1]);
            let mut both: Path = [sliver.iter().min_by(by_height), sliver.iter().max_by(by_height)]
                .into_iter()
                .flatten()
                .copied()
                .collect();
            both.sort_by(|a, b| a[0].total_cmp(&b[0]));
            both
        };
        path = path
            .chunk_by(|a, b| (a[0] * 4.0).floor() == (b[0] * 4.0).floor())
            .flat_map(extremes)
            .collect();
    }
    let mut kept = vec![path[0]];
    let mut anchor = 0;
    for next in 2..path.len() {
        let a = path[anchor];
        let b = path[next];
        let strays = |&p: &Position| {
            distance(a, p) + distance(p, b) - distance(a, b) > 0.004 / distance(a, b).max(0.1)
        };
        if next - anchor > 24 || path[anchor + 1..next].iter().any(strays) {
            anchor = next - 1;
            kept.push(path[anchor]);
        }
    }
    kept.push(path[path.len() - 1]);
    kept
}

/// A few arrowheads along the start of a path.
fn arrowheads(canvas: &mut Canvas, path: &[Position], layer: &Layer, size: f64) {
    let length: f64 = path.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
    let spacing = (length / 3.0).clamp(40.0, 170.0);
    let mut next = (0.4 * spacing).min(0.5 * length);
    let mut gone = 0.0;
    let mut left = if length < 12.0 { 0 } else { 4 };
    for pair in path.windows(2) {
        let step = distance(pair[0], pair[1]);
        // On a staircase, an arrowhead at a corner would point at nothing.
        let share = if step > 12.0 { ((next - gone) / step).clamp(0.35, 0.65) } else { 0.5 };
        gone += step;
        if gone > next && left > 0 && step > 0.0 {
            let change = [0, 1].map(|k| pair[1][k] - pair[0][k]);
            let at = [0, 1].map(|k| pair[0][k] + share * change[k]);
            let direction = change.map(|part| part / step);
            canvas.arrowhead(at, direction, size, layer.ink);
            (next, left) = (gone + spacing, left - 1);
        }
    }
}

/// The direction of a change, as shares of the frame.
pub(super) fn heading(panel: &Panel, at: Position, change: Position) -> Position {
    [(&panel.x, 0), (&panel.y, 1)].map(|(axis, k)| {
        let (low, high) = axis.ends();
        if axis.log { change[k] / at[k] / (high.ln() - low.ln()) } else { change[k] / (high - low) }
    })
}

/// Where a note's text stands if it is on this side of a place: its nearest edge or corner faces it.
fn note_area([x, y]: Position, side: Position, width: f64) -> Rect {
    let [across, up] = side.map(|part| (1.4 * part).clamp(-1.0, 1.0));
    let middle = x + NOTE_GAP * side[0] + 0.5 * width * across;
    let level = y - NOTE_GAP * side[1] - 0.4 * NOTE * up;
    Rect { left: middle - 0.5 * width, top: level - 0.4 * NOTE, width, height: 0.8 * NOTE }
}

/// A note that would cover a symbol or an earlier note tries the other sides, and else is left out.
fn notes(canvas: &mut Canvas, panel: &Panel, notes: &[Note], frame: Rect, ink: Ink) {
    let symbols = panel.layers.iter().filter(|layer| matches!(layer.mark, Mark::Symbols(..)));
    let around = |[x, y]: Position| Rect { left: x - 2.0, top: y - 2.0, width: 4.0, height: 4.0 };
    let mut taken: Vec<Rect> =
        symbols.flat_map(Layer::points).map(|at| around(frame.place(shares(panel, at)))).collect();
    for note in notes.iter().filter(|note| is_visible(&shares(panel, note.at))) {
        let place = frame.place(shares(panel, note.at));
        let width = fonts::width(&note.label, NOTE);
        let [x, y] = note.side;
        let areas = [[x, y], [-x, -y], [-y, x], [y, -x]]
            .into_iter()
            .map(|side| note_area(place, side, width));
        // In perspective a note names a tick, and on another side it would name another.
        let free = areas
            .take(if panel.plan.is_some() { 1 } else { 4 })
            .find(|area| !taken.iter().any(|other| area.meets(other)));
        if let Some(area) = free {
            canvas.text(
                &note.label,
                [area.left + 0.5 * width, area.bottom()],
                NOTE,
                Align::Middle,
                ink,
            );
            taken.push(area);
        }
    }
}

/// A faint arrow has a shaft. Any other lies on a line, and is only a head.
fn arrow(
    canvas: &mut Canvas,
    panel: &Panel,
    frame: Rect,
    at: Position,
    change: Position,
    ink: Ink,
) {
    let [x, y] = frame.place(shares(panel, at));
    let [across, up] = heading(panel, at, change);
    let length = (across * frame.width).hypot(up * frame.height);
    let [dx, dy] = [across * frame.width / length, -up * frame.height / length];
    if !is_visible(&shares(panel, at)) || !(dx + dy).is_finite() {
        return;
    }
    if ink == Ink::Faint {
        let shaft = vec![[x - 4.5 * dx, y - 4.5 * dy], [x + 2.0 * dx, y + 2.0 * dy]];
        canvas.lines(&[shaft], ink, Stroke::Thin);
        canvas.arrowhead([x + 2.5 * dx, y + 2.5 * dy], [dx, dy], 3.8, ink);
    } else {
        canvas.arrowhead([x, y], [dx, dy], 7.0, ink);
    }
}

pub(super) fn draw(canvas: &mut Canvas, panel: &Panel, layer: &Layer, frame: Rect, dpi: f64) {
    match &layer.mark {
        Mark::Line { paths, stroke, arrows } => {
            let parts = paths.iter().flat_map(|path| cut(panel, path));
            let parts: Vec<Path> = parts
                .map(|part| thinned(part.into_iter().map(|point| frame.place(point)).collect()))
                .collect();
            canvas.lines(&parts, layer.ink, *stroke);
            let head = match stroke {
                Stroke::Bold => 8.5,
                Stroke::Plain => 7.0,
                _ => 5.5,
            };
            for part in parts.iter().take(if *arrows { 2 } else { 0 }) {
                arrowheads(canvas, part, layer, head);
            }
        }
        Mark::Symbols(points, symbol) => {
            let mut seen = std::collections::HashSet::new();
            let visible = points
                .iter()
                .map(|&point| shares(panel, point))
                .filter(is_visible)
                .map(|point| frame.place(point));
            let distinct: Path =
                visible.filter(|point| seen.insert(point.map(|x| (x * 2.0) as i64))).collect();
            canvas.symbols(&distinct, *symbol, layer.ink);
        }
        Mark::Band([low, high]) => {
            let corners = low
                .iter()
                .chain(high.iter().rev())
                .map(|&point| shares(panel, point).map(|share| share.clamp(0.0, 1.0)));
            let corners: Path =
                corners.filter(is_visible).map(|corner| frame.place(corner)).collect();
            canvas.polygon(&corners, &hex(canvas.theme.colour(layer.ink)));
        }
        Mark::Arrows(arrows) => {
            arrows
                .iter()
                .for_each(|&(at, change)| arrow(canvas, panel, frame, at, change, layer.ink));
        }
        Mark::Notes(all) => notes(canvas, panel, all, frame, layer.ink),
        Mark::Density(columns) => {
            let png = raster::density(panel, columns, frame, dpi, canvas.theme, layer.ink);
            canvas.image(&png, frame, false);
        }
        Mark::Cells(cells) => {
            let png = raster::cells(panel, cells, canvas.theme);
            canvas.image(&png, frame, true);
        }
    }
}
