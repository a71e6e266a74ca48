//! The number of stable equilibria, on a grid across two ranges.

use super::{
    family::Family,
    result::{Bifurcation, ThresholdCurve},
    steady,
};
use crate::{equilibria, linearise::Linearisation, stability::Stability};
use rayon::prelude::*;

/// Cells along each side of the first grid.
const COARSE: usize = 12;

fn count(family: &Family, values: &[f64]) -> Option<u8> {
    let (system, roots) = family
        .equilibria(values, equilibria::WORK / 300)
        .filter(|(_, roots)| roots.is_complete())?;
    let mut linear = Linearisation::new(&system);
    let mut is_stable = |state: &[f64]| {
        steady::spectrum(&system, &mut linear, &family.extend(state), |i| state[i] == 0.0).stability
            == Stability::Stable
    };
    Some(roots.found.iter().filter(|root| is_stable(&root.point)).count().min(255) as u8)
}

/// The edges themselves, such as a rate of zero, are often degenerate, so the grid stays just inside.
fn grid_value((low, high): (f64, f64), index: usize, side: usize) -> f64 {
    low + (high - low) * (index as f64 / side as f64 * 0.9998 + 1.1e-4)
}

/// Where the points of the curves lie, counted in cells of a grid with `side` of them each way.
fn grid_places(family: &Family, curves: &[ThresholdCurve], side: usize) -> Vec<[f64; 2]> {
    let place = |point: &Bifurcation| {
        [0, 1].map(|k| {
            let (low, high) = family.ranges[k];
            (point.at.values()[k] - low) / (high - low) * side as f64
        })
    };
    curves.iter().flat_map(|curve| curve.points.iter().map(place)).collect()
}

/// Counts on a coarse grid, then again and again in the cells whose corners differ or that a curve
/// passes through.
pub(super) fn stable_equilibria(
    family: &Family,
    curves: &[ThresholdCurve],
) -> Vec<Vec<Option<u8>>> {
    let slow = !family.system.delays.is_empty() || family.system.size > 2;
    let side = COARSE << if slow { 3 } else { 4 };
    let value = |k: usize, index: usize| grid_value(family.ranges[k], index, side);
    let marks = grid_places(family, curves, side);
    let mut counts: Vec<Vec<Option<Option<u8>>>> = vec![vec![None; side + 1]; side + 1];
    let mut width = side / COARSE;
    let mut cells: Vec<[usize; 2]> =
        (0..COARSE * COARSE).map(|k| [k / COARSE * width, k % COARSE * width]).collect();
    let mut plain = Vec::new();
    while width > 0 {
        let corners = |[i, j]: [usize; 2], width: usize| {
            [[i, j], [i + width, j], [i, j + width], [i + width, j + width]]
        };
        let mut wanted: Vec<[usize; 2]> = cells
            .iter()
            .flat_map(|&cell| corners(cell, width))
            .filter(|&[i, j]| counts[i][j].is_none())
            .collect();
        wanted.sort_unstable();
        wanted.dedup();
        let found: Vec<Option<u8>> =
            wanted.par_iter().map(|&[i, j]| count(family, &[value(0, i), value(1, j)])).collect();
        wanted.iter().zip(found).for_each(|(&[i, j], count)| counts[i][j] = Some(count));
        let crossed = |cell: [usize; 2]| {
            marks.iter().any(|mark| {
                (0..2).all(|k| (0.0..=width as f64).contains(&(mark[k] - cell[k] as f64)))
            })
        };
        let mixed = |&cell: &[usize; 2]| {
            corners(cell, width).iter().any(|&[i, j]| counts[i][j] != counts[cell[0]][cell[1]])
                || (width > 4 && crossed(cell))
        };
        let (finer, settled): (Vec<_>, Vec<_>) = cells.iter().partition(|cell| mixed(cell));
        plain.extend(settled.into_iter().map(|cell: [usize; 2]| (cell, width)));
        width /= 2;
        cells = finer.into_iter().flat_map(|cell| corners(cell, width)).collect();
    }
    for ([left, low], width) in plain {
        let count = counts[left][low].flatten();
        counts[left..=left + width]
            .iter_mut()
            .flat_map(|row| &mut row[low..=low + width])
            .for_each(|slot| *slot = slot.or(Some(count)));
    }
    counts.into_iter().map(|row| row.into_iter().map(Option::flatten).collect()).collect()
}
