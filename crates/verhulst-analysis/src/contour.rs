//! The curves on which a function of two variables is zero.

use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use verhulst_eval::Machine;
use verhulst_solve::segment::bisect;

/// The share of an edge across which a crossing is tested for a jump.
const JUMP_STEP: f64 = 1e-12;
/// A continuous function changes over that step by far less than this share of its values at the
/// edge's ends.
const LARGEST_JUMP: f64 = 1e-5;

pub(crate) type Polyline = Vec<[f64; 2]>;

/// An edge of the grid: its lower corner, and the axis that it runs along.
type Edge = (usize, usize, usize);

/// Marching squares, with each crossing solved exactly. A sign change at a pole or a jump is dropped.
pub(crate) fn contours(function: &mut Machine<f64>, [xs, ys]: [&[f64]; 2]) -> Vec<Polyline> {
    let mut at = |point: [f64; 2]| *function.run(&point).output(0);
    let values: Vec<Vec<f64>> =
        xs.iter().map(|&x| ys.iter().map(|&y| at([x, y])).collect()).collect();
    let mut crossings: FxHashMap<Edge, [f64; 2]> = FxHashMap::default();
    let corners = || (0..xs.len()).flat_map(|i| (0..ys.len()).map(move |j| (i, j)));
    for (i, j, axis) in corners().flat_map(|(i, j)| [(i, j, 0), (i, j, 1)]) {
        let (k, l) = (i + 1 - axis, j + axis);
        let (Some(&to), from) = (values.get(k).and_then(|column| column.get(l)), values[i][j])
        else {
            continue;
        };
        if (from > 0.0) != (to > 0.0) && !(from + to).is_nan() {
            let place =
                |share: f64| [xs[i] + share * (xs[k] - xs[i]), ys[j] + share * (ys[l] - ys[j])];
            let share = bisect(0.0, 1.0, |share| (at(place(share)) > 0.0) == (to > 0.0));
            let jump = at(place(share)) - at(place(share - JUMP_STEP));
            let finite = |x: f64| if x.is_finite() { x.abs() } else { 0.0 };
            if share < JUMP_STEP && from == 0.0
                || jump.abs() <= LARGEST_JUMP * (finite(from) + finite(to))
            {
                crossings.insert((i, j, axis), place(share));
            }
        }
    }
    let mut links: BTreeMap<Edge, Vec<Edge>> = BTreeMap::new();
    for (i, j) in corners().filter(|&(i, j)| i + 1 < xs.len() && j + 1 < ys.len()) {
        let mut crossed: Vec<Edge> = [(i, j, 0), (i + 1, j, 1), (i, j + 1, 0), (i, j, 1)]
            .into_iter()
            .filter(|edge| crossings.contains_key(edge))
            .collect();
        // Where two branches pass through a cell, its middle tells which corners they cut off.
        if crossed.len() == 4
            && (at([0.5 * (xs[i] + xs[i + 1]), 0.5 * (ys[j] + ys[j + 1])]) > 0.0)
                != (values[i][j] > 0.0)
        {
            crossed.rotate_left(1);
        }
        for pair in crossed.chunks_exact(2) {
            links.entry(pair[0]).or_default().push(pair[1]);
            links.entry(pair[1]).or_default().push(pair[0]);
        }
    }
    join_up(links, &crossings)
}

/// Open branches are walked from an end; what is left is closed.
fn join_up(
    mut links: BTreeMap<Edge, Vec<Edge>>,
    crossings: &FxHashMap<Edge, [f64; 2]>,
) -> Vec<Polyline> {
    let mut starts: Vec<(usize, Edge)> =
        links.iter().map(|(edge, next)| (next.len(), *edge)).collect();
    starts.sort_unstable();
    let walk = |(_, mut edge): (usize, Edge)| {
        let mut path = vec![crossings[&edge]];
        while let Some(next) = links.get_mut(&edge).and_then(Vec::pop) {
            links.entry(next).or_default().retain(|&other| other != edge);
            path.push(crossings[&next]);
            edge = next;
        }
        path
    };
    starts.into_iter().map(walk).filter(|path| path.len() > 1).collect()
}
