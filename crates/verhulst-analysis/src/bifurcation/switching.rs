//! Branch switching: follows the cycles that begin at flips and Hopf points, and those that a run or a search finds.

use super::{
    crossing::{BranchSolution, Branching},
    limit_cycle::{LimitCycle, PIECES},
    map_orbit::MapOrbit,
    normal_form::CharacteristicMatrix,
    result::{BifurcationKind, BranchKind, End},
    scan::{BRANCHES, Event, Scan},
    tracer::{self, CurvePoint, ImplicitCurve, TracedCurve},
};
use crate::{attractor::Attractor, complex::Complex, cycles, stability::Stability};
use std::f64::consts::TAU;
use verhulst_base::error::{Result, Warning, brief};
use verhulst_model::system::System;
use verhulst_solve::{Equations, Tolerance, flow::Flow};
use verhulst_wording::message;

/// A cascade is followed until the cycle of 64 times its first period flips.
const DOUBLINGS: usize = 64;
/// Each point of a branch costs a whole round, so no longer cycle is followed.
const LONGEST_PERIOD: usize = 512;
/// Cycles that begin within this share of the range from an end may lie wholly outside it.
const AT_AN_END: f64 = 1e-6;
/// A new branch's scale, as a share of the way to a neighbouring bifurcation. In a cascade each gap
/// is about a fifth of the last.
const ROOM: f64 = 0.2;
/// In scales: how far a branch's last point may be from the bifurcation that it ends on, which is a
/// step or two.
const JOINING_GAP: f64 = 0.6;
/// A relative part of an eigenvector that is only its error.
const ABSENT_FROM_MODE: f64 = 1e-8;
/// A bifurcation within this share of the scale is no neighbour, but at the same place.
const OWN_PLACE: f64 = 1e-9;
/// A limit cycle ends on another whose period is half its own to within this share.
const HALF_PERIOD: f64 = 0.03;
/// That cycle's bifurcation must also lie within this share of the parameter's scale.
const NEAR_FLIP: f64 = 0.1;
/// A longer cycle that a run finds lies in a window too narrow to show.
const LONGEST_FOUND_PERIOD: usize = 32;
/// For the first nodes of a limit cycle: finer than the runs that then correct them.
const NODE_RTOL: f64 = 1e-11;

impl Scan {
    /// Also those that begin on the branches that this adds.
    pub fn switch_branches(&mut self) {
        while let Some(index) = self.events.iter().position(|event| !event.followed) {
            self.events[index].followed = true;
            let event = &self.events[index];
            let period = event.solution.points.len();
            let doubles = period == 1
                || (event.changes_stability
                    && 2 * period <= LONGEST_PERIOD
                    && 1 << period.trailing_zeros() < DOUBLINGS);
            match event.bifurcation.kind {
                _ if self.branches.len() > 2 * BRANCHES
                    || event.bifurcation.criticality.is_none() => {}
                BifurcationKind::Flip if doubles => self.switch_at_flip(index),
                BifurcationKind::Hopf if self.family.system.delays.is_empty() => {
                    self.switch_at_hopf(index)
                }
                _ => {}
            }
        }
    }

    /// The eigenvector along which a cycle begins.
    fn mode(&mut self, index: usize) -> Vec<Complex> {
        let event = &self.events[index];
        let family = &mut self.family;
        family.linear.setting[1] = event.at();
        let [mode, _] = CharacteristicMatrix::new(family, &event.solution.points).modes(event.root);
        mode
    }

    fn warn_unstarted(&mut self, at: f64) {
        let name = &self.family.names[0];
        let (low, high) = self.family.ranges[0];
        if (at - low).min(high - at) > AT_AN_END * (high - low) {
            let message = message!("bifurcate-cycles-not-followed", name, value = brief(at));
            self.warnings.push(Warning::new("unfinished", message));
        }
    }

    /// Follows the cycle of twice the period that begins at this event.
    fn switch_at_flip(&mut self, index: usize) {
        let mode = self.mode(index);
        let parent = self.events[index].solution.clone();
        let earlier = self
            .events
            .iter()
            .filter(|event| 2 * event.solution.points.len() == parent.points.len());
        let reach = earlier
            .map(|event| ROOM * (event.at() - parent.at).abs())
            .fold(f64::INFINITY, f64::min);
        let mut curve =
            MapOrbit::new(&self.family, &parent.points, 2 * parent.points.len(), parent.at, reach);
        let u = curve.pack(&parent.points[0], parent.at);
        let direction = curve.pack(&mode.iter().map(|z| z.re).collect::<Vec<_>>(), 0.0);
        let size = direction
            .iter()
            .zip(curve.scales(&u))
            .fold(0.0, |size: f64, (x, scale)| size.hypot(x / scale));
        let start = [0.05, 0.005].into_iter().find_map(|length| {
            let guess: Vec<f64> =
                u.iter().zip(&direction).map(|(x, d)| x + length / size * d).collect();
            tracer::correct(&mut curve, &guess, &direction).filter(|point| self.within(point))
        });
        let Some(start) = start else { return self.warn_unstarted(parent.at) };
        let path = TracedCurve::onward(&mut curve, start, End::Joins, &self.family.control);
        self.add_orbits(curve, path);
    }

    fn within(&self, point: &CurvePoint) -> bool {
        let (low, high) = self.family.ranges[0];
        (low..=high).contains(&point.u[point.u.len() - 1])
    }

    fn add_orbits(&mut self, mut curve: MapOrbit, path: TracedCurve) {
        self.add(&mut curve, &path, BranchKind::Cycle);
        let branch = self.branches.len() - 1;
        let ends = [path.points.first(), path.points.last()]
            .map(|point| point.and_then(|point| curve.solution_at(&point.u)));
        let half = curve.period / 2;
        let joins = path.ends.map(|end| end == End::Joins);
        self.orbits.push((curve, path));
        for (side, solution) in ends.into_iter().enumerate() {
            let Some(solution) = solution.filter(|_| joins[side]) else { continue };
            let middle = |(a, b): (&Vec<f64>, &Vec<f64>)| {
                a.iter().zip(b).map(|(a, b)| 0.5 * (a + b)).collect()
            };
            let parent: Vec<Vec<f64>> =
                solution.points.iter().zip(&solution.points[half..]).map(middle).collect();
            if half > 1 && self.flip_near(&solution, half).is_none() {
                self.follow_orbit(&parent, solution.at);
            }
            if let Some(flip) = self.flip_near(&solution, half) {
                // In the order of this branch's points.
                let mut points = self.events[flip].solution.points.clone();
                let gap = |k: &usize| {
                    points[*k].iter().zip(&parent[0]).map(|(a, b)| (a - b).abs()).sum::<f64>()
                };
                let first = (0..half).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
                points.rotate_left(first);
                let joint = BranchSolution {
                    points: [&points[..], &points].concat(),
                    at: self.events[flip].at(),
                    eigenvalues: Vec::new(),
                    ..solution
                };
                self.join(branch, side, flip, &joint);
            }
        }
    }

    fn flip_near(&self, solution: &BranchSolution, period: usize) -> Option<usize> {
        self.nearest(solution, |event| {
            event.bifurcation.kind == BifurcationKind::Flip && event.solution.points.len() == period
        })
    }

    /// The event of this sort that the end of a branch has come close to.
    fn nearest(&self, solution: &BranchSolution, sort: impl Fn(&Event) -> bool) -> Option<usize> {
        let sizes = self.family.extend(&self.family.sizes);
        let gap = |index: &usize| {
            let other = &self.events[*index].solution;
            let apart = |point: &Vec<f64>| {
                (0..sizes.len())
                    .map(|i| (point[i] - solution.points[0][i]).abs() / (point[i].abs() + sizes[i]))
                    .fold(0.0, f64::max)
            };
            (other.at - solution.at).abs() / self.family.scale(0, solution.at)
                + other.points.iter().map(apart).fold(f64::INFINITY, f64::min)
        };
        (0..self.events.len())
            .filter(|&index| sort(&self.events[index]) && gap(&index) < JOINING_GAP)
            .min_by(|a, b| gap(a).total_cmp(&gap(b)))
    }

    /// Carries one end of a branch to the bifurcation where it begins.
    fn join(&mut self, branch: usize, side: usize, event: usize, joint: &BranchSolution) {
        let point = self.point(joint, Stability::Marginal);
        let points = &mut self.branches[branch].points;
        points.insert(side * points.len(), point);
        self.events[event].followed = true;
    }

    /// Follows a cycle of a map, unless it lies on a known branch.
    fn follow_orbit(&mut self, orbit: &[Vec<f64>], at: f64) -> bool {
        let mut curve = MapOrbit::new(&self.family, orbit, orbit.len(), at, f64::INFINITY);
        let guess = curve.pack(&orbit[0], at);
        let Some(start) = tracer::seed(&mut curve, &guess).filter(|_| self.orbits.len() < BRANCHES)
        else {
            return false;
        };
        let known = curve.solution_at(&start.u).is_none_or(|solution| {
            let mut others = self.orbits.iter_mut().filter(|(other, _)| {
                other.period == curve.period && other.present == curve.present
            });
            others.any(|(other, path)| {
                solution.points.iter().any(|point| {
                    let target = other.pack(point, solution.at);
                    path.covers(other, &target)
                })
            })
        });
        if !known {
            let path = TracedCurve::both_ways(&mut curve, start, &self.family.control);
            self.add_orbits(curve, path);
        }
        !known
    }

    /// Every branch of a map's cycles of this period that exists at one of several values.
    pub fn follow_period(&mut self, period: usize) -> Result<()> {
        let mut complete = true;
        for share in [1.0, 0.0, 0.52, 0.27, 0.77, 0.13, 0.39, 0.64, 0.89] {
            let at = self.family.value(0, share);
            let model = self.family.at(&[at])?;
            let Ok(system) = System::new(&model) else { continue };
            let (found, whole) = cycles::orbits(
                &system,
                &self.family.region,
                period,
                cycles::WORK / 12,
                &self.family.control,
            )?;
            complete &= whole;
            for orbit in found {
                self.follow_orbit(&orbit.points, at);
            }
        }
        if !complete || self.orbits.len() >= BRANCHES {
            let message = message!("bifurcate-cycles-incomplete", period);
            self.warnings.push(Warning::new("cycles-incomplete", message));
        }
        Ok(())
    }

    /// Follows the limit cycle that begins at this event.
    fn switch_at_hopf(&mut self, index: usize) {
        let mode = self.mode(index);
        let event = &self.events[index];
        let rest = event.solution.points[0].clone();
        let at = event.at();
        let period = TAU / event.root.im;
        let size = |i: usize| {
            if self.family.system.signed[i] || rest[i] == 0.0 {
                self.family.sizes[i]
            } else {
                rest[i]
            }
        };
        let largest = (0..rest.len()).map(|i| mode[i].norm() / size(i)).fold(0.0, f64::max);
        // Rounding in the mode must not bring in an absent species.
        let swing = |i: usize, piece: usize| {
            if mode[i].norm() < ABSENT_FROM_MODE * largest * size(i) {
                0.0
            } else {
                (mode[i] * Complex::cis(TAU * piece as f64 / PIECES as f64)).re / largest
            }
        };
        let states = |share: f64| {
            (0..PIECES)
                .map(|piece| (0..rest.len()).map(|i| rest[i] + share * swing(i, piece)).collect())
                .collect::<Vec<_>>()
        };
        // The first cycle must be small beside the stretch in which such cycles exist.
        let gaps = self
            .events
            .iter()
            .map(|other| (other.at() - at).abs())
            .filter(|&gap| gap > OWN_PLACE * self.family.scale(0, at));
        let room = ROOM * gaps.fold(f64::INFINITY, f64::min);
        let start = [0.01, 2e-3, 4e-4, 8e-5].into_iter().find_map(|share| {
            let (mut curve, u) = LimitCycle::new(&self.family, &states(share), period, at);
            curve.room = room;
            let outward: Vec<f64> = u
                .iter()
                .zip(curve.pack(&states(0.0), period, at))
                .map(|(x, rest)| x - rest)
                .collect();
            tracer::correct(&mut curve, &u, &outward)
                .filter(|point| self.within(point) && (point.u[u.len() - 1] - at).abs() < room)
                .map(|point| (curve, point))
        });
        let Some((mut curve, start)) = start else { return self.warn_unstarted(at) };
        self.trace_cycles(&mut curve, start, true);
    }

    fn trace_cycles(&mut self, curve: &mut LimitCycle, start: CurvePoint, from_hopf: bool) {
        curve.allowance = curve.allowance.min(self.allowance);
        let control = &self.family.control;
        let path = if from_hopf {
            TracedCurve::onward(curve, start, End::Joins, control)
        } else {
            TracedCurve::both_ways(curve, start, control)
        };
        self.add(curve, &path, BranchKind::Cycle);
        self.allowance = self.allowance.saturating_sub(curve.work);
        for (side, point) in [path.points.first(), path.points.last()].into_iter().enumerate() {
            let Some(solution) = point
                .filter(|_| path.ends[side] == End::Joins)
                .and_then(|point| curve.solution_at(&point.u))
            else {
                continue;
            };
            let half = |event: &Event| {
                event
                    .solution
                    .period
                    .zip(solution.period)
                    .is_some_and(|(own, whole)| (2.0 * own / whole - 1.0).abs() < HALF_PERIOD)
            };
            let flip = self.events.iter().position(|event| {
                half(event)
                    && (event.at() - solution.at).abs()
                        < NEAR_FLIP * self.family.scale(0, solution.at)
            });
            if let Some(index) = flip.or_else(|| {
                self.nearest(&solution, |event| event.bifurcation.kind == BifurcationKind::Hopf)
            }) {
                let origin = self.events[index].solution.clone();
                let root = self.events[index].root;
                let range = origin.range.clone().or(Some([0; 2].map(|_| origin.points[0].clone())));
                let period = Some(origin.period.map_or(TAU / root.im, |period| 2.0 * period));
                self.join(
                    self.branches.len() - 1,
                    side,
                    index,
                    &BranchSolution { range, period, eigenvalues: Vec::new(), ..origin },
                );
            }
        }
    }

    /// Follows the cycle that a run has settled on, where no stable branch was known. Returns
    /// whether that added a branch.
    pub fn follow_attractor(&mut self, system: &System, attractor: &Attractor, at: f64) -> bool {
        let count = attractor.points.len();
        if system.discrete {
            // The earlier values of a map with lags are the earlier points of its cycle.
            let back = |entry: usize| {
                system.owners[..entry]
                    .iter()
                    .filter(|&&owner| owner == system.owners[entry])
                    .count()
            };
            let state = |k: usize| {
                (0..system.size)
                    .map(|entry| {
                        attractor.points[(k + count - back(entry) % count) % count].values()
                            [system.owners[entry]]
                    })
                    .collect()
            };
            return (2..=LONGEST_FOUND_PERIOD).contains(&count)
                && self.follow_orbit(&(0..count).map(state).collect::<Vec<_>>(), at);
        }
        let (Some(period), (_, Some(state))) = (attractor.period, attractor.on_cycle()) else {
            return false;
        };
        let equations = Equations::new(system, 0);
        let mut flow = Flow::from_state(&equations, &[], state, Tolerance::relative(NODE_RTOL));
        let node = |piece: usize| {
            flow.run_to(period * piece as f64 / PIECES as f64).ok().map(|()| flow.state())
        };
        let Some(states) = (0..PIECES).map(node).collect::<Option<Vec<_>>>() else { return false };
        let (mut curve, u) = LimitCycle::new(&self.family, &states, period, at);
        let along: Vec<f64> = (0..u.len()).map(|k| f64::from(k + 1 == u.len())).collect();
        let Some(start) = tracer::correct(&mut curve, &u, &along) else { return false };
        self.trace_cycles(&mut curve, start, false);
        true
    }
}
