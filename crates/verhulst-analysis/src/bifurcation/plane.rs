//! Two ranges: curves of thresholds.

use super::{
    family::{Family, SAME_VALUE, Seed, offset},
    result::{Bifurcation, End, ThresholdCurve},
    scan::{BRANCHES, Event, Scan},
    threshold::Threshold,
    tracer::{self, TracedCurve},
};
use crate::equilibria;
use rayon::prelude::*;
use verhulst_base::error::Warning;
use verhulst_wording::message;

/// Lines along each parameter on which thresholds are sought.
const LINES: usize = 7;
/// Values along each line at which every equilibrium is sought.
const SEEDS_PER_LINE: usize = 7;

pub(super) struct ThresholdPlane {
    pub curves: Vec<ThresholdCurve>,
    pub points: Vec<Bifurcation>,
    pub warnings: Vec<Warning>,
}

/// A scan along one parameter, with the other held.
struct Transect {
    along: usize,
    held: f64,
    scan: Scan,
}

impl Transect {
    /// The other parameter is held at this share of its range.
    fn new(family: &Family, along: usize, share: f64) -> Option<Self> {
        let held = family.value(1 - along, share);
        let (low, high) = family.ranges[along];
        let model = family.model.set(&family.names[1 - along], held).ok()?;
        let range = (family.names[along].clone(), low, high);
        let line = Family::new(&model, &[range], false, &family.control).ok()?;
        Some(Self { along, held, scan: Scan::new(line, SEEDS_PER_LINE) })
    }

    /// Each bifurcation on it, with the values of both parameters.
    fn events(&self) -> impl Iterator<Item = (&Event, Vec<f64>)> {
        self.scan.events.iter().map(|event| {
            (
                event,
                if self.along == 0 {
                    vec![event.at(), self.held]
                } else {
                    vec![self.held, event.at()]
                },
            )
        })
    }
}

pub(super) fn curves(family: &mut Family) -> ThresholdPlane {
    // Lines near the edges catch a curve that only cuts a corner.
    let shares = (1..LINES - 1).map(|k| offset(k, LINES)).chain([0.004, 0.996]);
    let places: Vec<(usize, f64)> = shares.flat_map(|share| [(0, share), (1, share)]).collect();
    let lines: Vec<Transect> = places
        .par_iter()
        .filter_map(|&(along, share)| Transect::new(family, along, share))
        .collect();
    let mut plane = ThresholdPlane { curves: Vec::new(), points: Vec::new(), warnings: Vec::new() };
    plane.warnings.extend(lines.iter().find_map(|line| line.scan.warnings.first().cloned()));
    let events = || lines.iter().flat_map(Transect::events);
    let seeds: Vec<Seed> =
        events().map(|(event, values)| (event.solution.points[0].clone(), values)).collect();
    family.calibrate(&seeds);
    for (curve, path) in trace(family, events()) {
        if path.points.len() > 1 {
            plane.add(family, curve, path);
        }
    }
    plane
}

/// Follows the curve through each bifurcation that lies on none so far.
fn trace<'a>(
    family: &Family,
    events: impl Iterator<Item = (&'a Event, Vec<f64>)>,
) -> Vec<(Threshold, TracedCurve)> {
    let mut traced: Vec<(Threshold, TracedCurve)> = Vec::new();
    for (event, values) in events {
        let Some((mut curve, u)) = Threshold::new(family, event, &values) else { continue };
        let known = |(other, path): &mut (Threshold, TracedCurve)| {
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
            let path = TracedCurve::both_ways(&mut curve, start, &family.control);
            traced.push((curve, path));
        }
    }
    traced
}

impl ThresholdPlane {
    fn add(&mut self, family: &Family, mut curve: Threshold, mut path: TracedCurve) {
        for point in curve.special_points(&mut path) {
            let at = point.at.values();
            let near = |other: &Bifurcation| {
                (0..2).all(|k| {
                    (other.at.values()[k] - at[k]).abs() < SAME_VALUE * family.scale(k, at[k])
                })
            };
            if !self.points.iter().any(|other| other.kind == point.kind && near(other)) {
                self.points.push(point);
            }
        }
        let points: Vec<Bifurcation> =
            path.points.iter().map(|point| curve.describe(curve.kind, &point.u)).collect();
        for (end, point) in path.ends.iter().zip([&points[0], &points[points.len() - 1]]) {
            if matches!(end, End::Stalled | End::Budget) {
                let place = equilibria::describe(&family.names, point.at.values());
                let message = message!("bifurcate-curve-unfinished", place);
                self.warnings.push(Warning::new("unfinished", message));
            }
        }
        self.curves.push(ThresholdCurve { kind: curve.kind, ends: path.ends, points });
    }
}
