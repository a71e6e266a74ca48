//! Branch and prune on one face. Boxes are taken widest first, so that a hard corner cannot use
//! up the work before the plain solutions are found.

use super::{
    Budget, Root, Roots,
    face::{Expansion, Face},
    overlap,
};
use crate::tolerance::{LEAST_SCALE, TINY};
use std::collections::VecDeque;
use verhulst_base::error::Result;
use verhulst_eval::Interval;

/// Unsettled places past which the search of a face stops.
const MOST_CLUSTERS: usize = 500;
/// Boxes that are still examined beside a continuum, for isolated solutions.
const BOXES_AFTER_CONTINUUM: usize = 300;
/// Sets how many of the boxes that are left get a start of Newton's method.
const GUESS_WORK: usize = 300_000;
/// A continuum is looked for once this many boxes have not settled the face.
const FIRST_CONTINUUM_TEST: usize = 32;
/// A proof is tried once Krawczyk's box has shrunk to this share, rounding apart.
const CONTRACTING: f64 = 0.6;
/// Narrowing goes on while it leaves less than this share of a side, as a split would.
const WORTH_REPEATING: f64 = 0.5;
/// The relative width below which a side is not split, since rounding would blur the halves.
const THINNEST: f64 = 1e-11;
/// A variable takes part in a flat direction if its component is above this.
const MOVING: f64 = 1e-6;
/// Below this, a variable may be flat only because it is too small to matter.
const SMALL_VARIABLE: f64 = 1e-3;
/// Such a variable is tried again at this many times its size, and at least at 1.
const ENLARGEMENT: f64 = 1e4;
/// The relative gap within which unsettled boxes are one. A double solution is known to half the
/// digits.
const CLUSTER_GAP: f64 = 1e-6;
/// A cluster whose near end is below this share of its far end is taken to include zero.
const REACHES_ZERO: f64 = 1e-6;
/// So is one that lies wholly below this, where the face itself is cut off.
const NEXT_TO_ZERO: f64 = 1e3 * TINY;

type Region = Vec<Interval>;

enum BoxVerdict {
    Empty,
    Single(Region),
    Split(usize),
    /// Too small to split, and not ruled out.
    Unsettled,
}

pub(super) fn search(
    face: &mut Face,
    sieve: &dyn Fn(&[Interval]) -> bool,
    roots: &mut Roots,
    budget: &mut Budget,
) -> Result<()> {
    if face.region.is_empty() {
        let enclosure = face.embed(&[], Interval::point(0.0));
        roots.add(Root { point: face.embed(&[], 0.0), enclosure, proved: true });
        return Ok(());
    }
    if face.equations() == 0 {
        roots.continua.push(face.embed(&typical(&face.region), 0.0));
        return Ok(());
    }
    let mut pending = VecDeque::from([face.region.clone()]);
    let cost = face.cost();
    let mut clusters = Vec::new();
    let mut examined = 0usize;
    // Set once a continuum is found, whose boxes would never run out.
    let mut last_box: Option<usize> = None;
    while let Some(mut region) = pending.pop_front() {
        if !sieve(&face.embed(&region, Interval::point(0.0))) {
            continue;
        }
        examined += 1;
        let affordable = budget.spend(2 * cost, roots)?;
        let overdue = last_box.is_some_and(|last| examined > last);
        if !affordable || overdue || clusters.len() > MOST_CLUSTERS {
            roots.exhausted |= !overdue;
            guess_in_some(face, &pending, &region, roots);
            break;
        }
        let verdict = examine(face, &mut region);
        let suspicious = matches!(verdict, BoxVerdict::Unsettled) && clusters.is_empty();
        if last_box.is_none()
            && (suspicious || is_continuum_test_due(examined))
            && let Some(point) =
                starts(face, &region, examined).into_iter().find_map(|start| continuum(face, start))
        {
            roots.continua.push(face.embed(&point, 0.0));
            last_box = Some(examined + BOXES_AFTER_CONTINUUM);
        }
        match verdict {
            BoxVerdict::Empty => {}
            BoxVerdict::Single(enclosure) => {
                face.root(&enclosure, true).into_iter().for_each(|root| roots.add(root))
            }
            BoxVerdict::Unsettled => merge(&mut clusters, region),
            BoxVerdict::Split(side) => pending.extend(halves(region[side]).map(|half| {
                let mut part = region.clone();
                part[side] = half;
                part
            })),
        }
    }
    if last_box.is_none() {
        clusters.iter().for_each(|cluster| settle(face, cluster, roots));
    }
    Ok(())
}

/// Four times in each doubling of the boxes examined.
fn is_continuum_test_due(examined: usize) -> bool {
    examined >= FIRST_CONTINUUM_TEST && examined & (examined.next_power_of_two() / 8 - 1) == 0
}

fn examine(face: &mut Face, region: &mut Region) -> BoxVerdict {
    let mut expansion = None;
    for _ in 0..12 {
        let before = region.clone();
        if !face.narrow(region) {
            return BoxVerdict::Empty;
        }
        expansion = face.expand(region);
        if expansion.as_ref().is_some_and(Expansion::excludes_zero) {
            return BoxVerdict::Empty;
        }
        if let Some((image, rounding)) = expansion.as_ref().and_then(Expansion::krawczyk) {
            if !overlap(&image, region) {
                return BoxVerdict::Empty;
            }
            let contracts = (0..region.len())
                .all(|i| image[i].width() <= CONTRACTING * region[i].width() + 4.0 * rounding[i]);
            region.iter_mut().zip(image).for_each(|(x, k)| *x = x.meet(k));
            if contracts && let Some(enclosure) = face.isolate(region) {
                return BoxVerdict::Single(enclosure);
            }
        }
        if !region.iter().zip(before).any(|(new, old)| new.width() < WORTH_REPEATING * old.width())
        {
            break;
        }
    }
    let splittable = region.iter().any(|&side| relative_width(side) > THINNEST);
    if splittable && !expansion.as_ref().is_some_and(Expansion::is_lost_in_rounding) {
        return BoxVerdict::Split(side_to_split(region, expansion.as_ref()));
    }
    face.isolate(region).map_or(BoxVerdict::Unsettled, BoxVerdict::Single)
}

/// In e-folds.
fn relative_width(side: Interval) -> f64 {
    if side.contains(0.0) {
        return if side.magnitude() > TINY { 1e3 } else { 0.0 };
    }
    (side.width() / side.low.abs().min(side.high.abs())).ln_1p()
}

/// The side that the equations vary most along, unless it is already far the thinnest.
fn side_to_split(region: &[Interval], expansion: Option<&Expansion>) -> usize {
    let mut influence = vec![0.0; region.len()];
    for row in expansion.iter().flat_map(|expansion| expansion.slopes.chunks(region.len())) {
        let smear = |j: usize| row[j].magnitude() * region[j].width();
        let total = (0..region.len()).map(smear).sum::<f64>().max(LEAST_SCALE);
        (0..region.len())
            .filter(|_| total.is_finite())
            .for_each(|j| influence[j] += smear(j) / total);
    }
    let score = |j: usize| match relative_width(region[j]) {
        width if width <= THINNEST => 0.0,
        width => influence[j] * width.min(30.0).sqrt() + 1e-4 * width.min(30.0) + 1e-9 * width,
    };
    (0..region.len()).max_by(|&a, &b| score(a).total_cmp(&score(b))).unwrap_or(0)
}

/// Halves on a log scale. Zero itself belongs to another face.
fn halves(side: Interval) -> impl Iterator<Item = Interval> {
    let cuts = match side.contains(0.0) {
        true => [-TINY, TINY],
        false => [(side.low.abs().sqrt() * side.high.abs().sqrt()).copysign(side.low); 2],
    };
    [Interval::new(side.low, cuts[0]), Interval::new(cuts[1], side.high)]
        .into_iter()
        .filter(|half| !half.is_empty())
}

/// A point of the box, as near to 1 as its middle reaches.
fn typical(region: &[Interval]) -> Vec<f64> {
    let pick = |side: &Interval| {
        let (near, far) =
            if side.high > 0.0 { (side.low.max(TINY), side.high) } else { (-side.high, -side.low) };
        let reach = (far / near).powf(0.5).min(10.0);
        (1.0f64.max(near * reach).min(far / reach)).copysign(side.high)
    };
    region.iter().map(pick).collect()
}

/// Where to look for a continuum. On a log scale most boxes lie in some corner, where a variable
/// is too small to matter, so the first look is also from the middle of the whole face.
fn starts(face: &mut Face, region: &[Interval], examined: usize) -> Vec<Vec<f64>> {
    let mut whole = face.region.clone();
    face.narrow(&mut whole);
    let large = whole.iter().map(|side| 0.3 * side.magnitude().copysign(side.high)).collect();
    [typical(region), typical(&whole), large]
        .into_iter()
        .take(if examined <= FIRST_CONTINUUM_TEST { 3 } else { 1 })
        .collect()
}

fn continuum(face: &mut Face, start: Vec<f64>) -> Option<Vec<f64>> {
    let (point, flat) = face.descend(start)?;
    let inside = point.iter().zip(&face.region).all(|(&x, side)| side.contains(x));
    // A variable that has merely become too small to matter is flat too, but not once it is large.
    let lasts = |face: &mut Face, flat: &[f64]| {
        let moving: Vec<usize> = (0..flat.len()).filter(|&i| flat[i].abs() > MOVING).collect();
        let mut larger = point.clone();
        moving
            .iter()
            .for_each(|&i| larger[i] = (ENLARGEMENT * point[i].abs()).max(1.0).copysign(point[i]));
        moving.len() > 1
            || moving.iter().any(|&i| point[i].abs() > SMALL_VARIABLE)
            || face.is_balanced(&larger)
    };
    let found = inside && flat.iter().any(|flat| face.extends(&point, flat) && lasts(face, flat));
    found.then_some(point)
}

/// Newton's method may still find what the proof had no time for.
fn guess_in_some(face: &mut Face, pending: &VecDeque<Region>, current: &Region, roots: &mut Roots) {
    let stride = pending.len() / (GUESS_WORK / face.cost()).clamp(2, 40) + 1;
    for region in pending.iter().step_by(stride).chain([current]) {
        guess(face, region, roots);
    }
}

fn guess(face: &mut Face, region: &[Interval], roots: &mut Roots) {
    let Some((point, _)) = face.descend(typical(region)) else { return };
    let around: Region =
        point.iter().map(|&x| Interval::point(x).widened(THINNEST * x.abs())).collect();
    if let Some(root) = face.isolate(&around).and_then(|enclosure| face.root(&enclosure, true)) {
        roots.add(root);
    }
}

/// Joins a box to the clusters that it lies near. Rounding frays their edges, so near is generous.
fn merge(clusters: &mut Vec<Region>, mut region: Region) {
    let halo = |region: &Region| -> Region {
        region.iter().map(|x| x.widened(2.0 * x.width() + CLUSTER_GAP * x.magnitude())).collect()
    };
    while let Some(index) = clusters.iter().position(|other| overlap(&halo(other), &halo(&region)))
    {
        region
            .iter_mut()
            .zip(clusters.swap_remove(index))
            .for_each(|(x, other)| *x = x.hull(other));
    }
    clusters.push(region);
}

/// A cluster is a multiple solution as far as double precision can tell, or else a jump.
fn settle(face: &mut Face, cluster: &[Interval], roots: &mut Roots) {
    let middle: Vec<f64> = cluster.iter().map(|side| side.middle()).collect();
    roots.unresolved.push(face.embed(&middle, 0.0));
    let reaches_zero = |x: &Interval| {
        x.low.abs().min(x.high.abs()) < REACHES_ZERO * x.magnitude() || x.magnitude() < NEXT_TO_ZERO
    };
    let closed: Region = cluster
        .iter()
        .map(|x| if reaches_zero(x) { x.hull(Interval::point(0.0)) } else { *x })
        .collect();
    if (face.expand(cluster).is_some() || face.is_balanced(&middle))
        && let Some(root) = face.root(&closed, false)
    {
        roots.add(root);
    }
}
