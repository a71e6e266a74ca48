//! A box seen from above and to one side, with its three axes, as lines and notes in a plane.

use super::{Ink, Layer, Mark, Note, Path, PlotAxis, Position, Stroke, ticks::ticks};

/// A place in the box: from 0 to 1 across, back and up.
pub(super) type BoxPosition = [f64; 3];

/// How far round the eye has moved from the front, and how far up, in radians.
const AZIMUTH: f64 = 0.6;
const ELEVATION: f64 = 0.55;
/// The box's height, for a floor of side 1.
const HEIGHT: f64 = 0.95;
/// The part of the plane that holds the box and its labels.
pub(super) const VIEW: [(f64, f64); 2] = [(-0.22, 1.54), (-0.44, 1.27)];
const TICK: f64 = 0.02;
const TICKS: f64 = 4.5;

pub(super) fn project([across, back, up]: BoxPosition) -> Position {
    let (sin, cos) = AZIMUTH.sin_cos();
    let depth = back * cos - across * sin;
    [across * cos + back * sin, up * HEIGHT * ELEVATION.cos() + depth * ELEVATION.sin()]
}

/// The place `distance` nearer to the eye.
pub(super) fn nearer([across, back, up]: BoxPosition, distance: f64) -> BoxPosition {
    let (sin, cos) = AZIMUTH.sin_cos();
    let level = distance * ELEVATION.cos();
    [across + level * sin, back - level * cos, up + distance * ELEVATION.sin() / HEIGHT]
}

/// The floor's outline, and the axes along its two near edges and up from its left corner.
pub(super) fn axes(axes: [&PlotAxis; 3]) -> [Layer; 3] {
    let starts: [BoxPosition; 3] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0; 3]];
    let sides: [Position; 3] = [[-0.5, -0.85], [0.9, -0.45], [-1.0, 0.0]];
    let mut lines: Vec<Path> = Vec::new();
    let mut names = Vec::new();
    let mut numbers = Vec::new();
    for (k, axis) in axes.into_iter().enumerate() {
        let side = sides[k];
        let beside = |share: f64, distance: f64| {
            let mut place = starts[k];
            place[k] = share;
            [0, 1].map(|i| project(place)[i] + distance * side[i])
        };
        lines.push(vec![beside(0.0, 0.0), beside(1.0, 0.0)]);
        for (value, label) in ticks(axis, TICKS).major {
            let share = axis.share(value);
            lines.push(vec![beside(share, 0.0), beside(share, TICK)]);
            numbers.push(Note { at: beside(share, TICK), label, side });
        }
        let label = axis.label.clone();
        names.push(match k {
            2 => Note { at: beside(1.04, 0.0), label, side: [0.0, 1.0] },
            _ => Note { at: beside(0.5, 0.13), label, side },
        });
    }
    let far_edges = [[0.0; 3], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]].map(project).into();
    [
        Layer::line("axis", Ink::Faint, Stroke::Thin, vec![far_edges]),
        Layer::line("axis", Ink::Text, Stroke::Thin, lines),
        Layer::new("axis", Ink::Text, Mark::Notes([names, numbers].concat())),
    ]
}
