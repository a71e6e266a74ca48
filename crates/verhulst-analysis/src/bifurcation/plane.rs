//! Two ranges: curves of thresholds, and the number of stable equilibria between them.

use super::{
    family::{Family, Seed, offset},
    result::{Bifurcation, End, ThresholdCurve},
    scan::{BRANCHES, Scan},
    steady,
    threshold::Threshold,
    tracer::{self, Path},
};
use crate::{equilibria, linearise::Linearisation, stability::Stability};
use rayon::prelude::*;
use verhulst_base::error::Warning;
use verhulst_wording::message;

/// Lines along each parameter on which thresholds are sought.
const LINES: usize = 7;
/// Cells along each side of the first census.
const COARSE: usize = 12;

pub(super) struct Plane {
    pub curves: Vec<ThresholdCurve>,
    pub points: Vec<Bifurcation>,
    pub warnings: Vec<Warning>,
}

/// Scans along one parameter with the other held at a share of its range.
fn line(family: &Family, along: usize, share: f64) -> Option<(Scan, f64)> {
    let (held, (low, high)) = (family.value(1 - along, share), family.ranges[along]);
    let model = family.model.set(&family.names[1 - along], held).ok()?;
    let line =
        Family::new(&model, &[(family.names[along].clone(), low, high)], false, &family.control)
            .ok()?;
    Some((Scan::new(line, 7), held))
}

pub(super) fn curves(family: &mut Family) -> Plane {
    // Lines near the edges catch a curve that only cuts a corner.
    let shares = (1..LINES - 1).map(|k| offset(k, LINES)).chain([0.004, 0.996]);
    let places: Vec<(usize, f64)> = shares.flat_map(|share| [(0, share), (1, share)]).collect();
    let lines: Vec<(usize, Scan, f64)> = places
        .par_iter()
        .filter_map(|&(along, share)| {
            line(family, along, share).map(|(scan, held)| (along, scan, held))
        })
        .collect();
    let mut plane = Plane { curves: Vec::new(), points: Vec::new(), warnings: Vec::new() };
    plane.warnings.extend(lines.iter().find_map(|(_, scan, _)| scan.warnings.first().cloned()));
    let events = || {
        lines.iter().flat_map(|(along, scan, held)| {
            scan.events.iter().map(move |event| {
                (event, if *along == 0 { vec![event.at(), *held] } else { vec![*held, event.at()] })
            })
        })
    };
    family.measure(
        &events()
            .map(|(event, values)| (event.seen.points[0].clone(), values))
            .collect::<Vec<Seed>>(),
    );

    let mut traced: Vec<(Threshold, Path)> = Vec::new();
    for (event, values) in events() {
        let Some((mut curve, u)) = Threshold::new(family, event, &values) else { continue };
        let known = |(other, path): &mut (Threshold, Path)| {
            let alike = other.kind == curve.kind
                && other.steady.present == curve.steady.present
                && path.points[0].u.len() == u.len();
            // A null vector may have either sign.
            let first = curve.steady.present.len() + 2;
            let flipped: Vec<f64> =
                u.iter().enumerate().map(|(k, &x)| if k < first { x } else { -x }).collect();
            alike && (path.covers(other, &u) || path.covers(other, &flipped))
        };
        if traced.len() < BRANCHES
            && !traced.iter_mut().any(known)
            && let Some(start) = tracer::seed(&mut curve, &u)
        {
            let path = Path::both_ways(&mut curve, start, &family.control);
            traced.push((curve, path));
        }
    }
    for (mut curve, mut path) in traced.into_iter().filter(|(_, path)| path.points.len() > 1) {
        for point in curve.special_points(&mut path) {
            let near = |other: &Bifurcation| {
                (0..2).all(|k| {
                    (other.at.values()[k] - point.at.values()[k]).abs()
                        < 1e-5 * family.scale(k, point.at.values()[k])
                })
            };
            if !plane.points.iter().any(|other| other.kind == point.kind && near(other)) {
                plane.points.push(point);
            }
        }
        let points: Vec<Bifurcation> =
            path.points.iter().map(|point| curve.describe(curve.kind, &point.u)).collect();
        for (_, point) in path
            .ends
            .iter()
            .zip([&points[0], &points[points.len() - 1]])
            .filter(|(end, _)| matches!(end, End::Stalled | End::Budget))
        {
            let place = equilibria::describe(&family.names, point.at.values());
            plane
                .warnings
                .push(Warning::new("unfinished", message!("bifurcate-curve-unfinished", place)));
        }
        plane.curves.push(ThresholdCurve { kind: curve.kind, ends: path.ends, points });
    }
    plane
}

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

/// Counts on a coarse grid, then again and again in the cells whose corners differ or that a curve
/// passes through.
pub(super) fn census(family: &Family, curves: &[ThresholdCurve]) -> Vec<Vec<Option<u8>>> {
    let slow = !family.system.delays.is_empty() || family.system.size > 2;
    let side = COARSE << if slow { 3 } else { 4 };
    // The edges themselves, such as a rate of zero, are often degenerate.
    let value = |k: usize, index: usize| {
        family.ranges[k].0
            + (family.ranges[k].1 - family.ranges[k].0)
                * (index as f64 / side as f64 * 0.9998 + 1.1e-4)
    };
    let place = |point: &Bifurcation| {
        [0, 1].map(|k| {
            (point.at.values()[k] - family.ranges[k].0) / (family.ranges[k].1 - family.ranges[k].0)
                * side as f64
        })
    };
    let marks: Vec<[f64; 2]> =
        curves.iter().flat_map(|curve| curve.points.iter().map(place)).collect();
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
