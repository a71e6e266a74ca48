//! Gathers the branches along one range, and names the bifurcations on them.

use super::{
    branch_point::BranchPoint as Crossroads,
    crossing::{Branching, Observation, Sample, survey},
    family::Family,
    limit_cycle,
    map_orbit::MapOrbit,
    normal_form::NormalForms,
    result::{Bifurcation, BifurcationKind, Branch, BranchKind, BranchPoint, End},
    steady::Steady,
    tracer::{self, Path},
};
use crate::{complex::Complex, stability::Stability};
use verhulst_base::{
    error::{Warning, brief},
    state::{State, plainest},
};
use verhulst_wording::message;

/// Branches of one kind, past which no more are followed.
pub(super) const BRANCHES: usize = 80;

pub(super) struct Event {
    pub bifurcation: Bifurcation,
    pub seen: Observation,
    /// The critical eigenvalue, exactly on the edge.
    pub root: Complex,
    /// Whether the branch is stable on one side.
    pub matters: bool,
    /// Whether the cycles that begin here have been followed.
    pub followed: bool,
}

impl Event {
    pub fn at(&self) -> f64 {
        self.seen.at
    }
}

pub(super) struct Scan {
    pub family: Family,
    pub events: Vec<Event>,
    pub branches: Vec<Branch>,
    /// The branches of equilibria, which come first, with their curves.
    pub steady: Vec<(Steady, Path)>,
    pub orbits: Vec<(MapOrbit, Path)>,
    pub warnings: Vec<Warning>,
    /// What is left of the work allowed for limit cycles, in tape operations.
    pub allowance: usize,
    forms: Option<NormalForms>,
}

impl Scan {
    /// Follows every equilibrium found at `count` values of the parameter.
    pub fn new(mut family: Family, count: usize) -> Self {
        let (seeds, unsure) = family.seeds(count);
        let mut scan = Self {
            family,
            events: Vec::new(),
            branches: Vec::new(),
            steady: Vec::new(),
            orbits: Vec::new(),
            warnings: Vec::new(),
            allowance: 3 * limit_cycle::WORK,
            forms: None,
        };
        let mut faces: Vec<(Vec<bool>, Steady)> = Vec::new();
        let mut skipped = false;
        for (state, values) in seeds {
            let zeros: Vec<bool> = state.iter().map(|&x| x == 0.0).collect();
            let face = faces.iter().position(|(other, _)| *other == zeros).unwrap_or_else(|| {
                faces.push((
                    zeros,
                    Steady::new(&scan.family, Steady::present(&scan.family, &state), true),
                ));
                faces.len() - 1
            });
            let curve = &mut faces[face].1;
            let u = curve.pack(&state, &values);
            if scan
                .steady
                .iter_mut()
                .any(|(other, path)| other.present == curve.present && path.covers(other, &u))
            {
                continue;
            }
            skipped |= scan.steady.len() == BRANCHES;
            let Some(start) = tracer::seed(curve, &u).filter(|_| !skipped) else { continue };
            let path = Path::both_ways(curve, start, &scan.family.control);
            // At a growth rate of zero every state is at rest, which is no branch along the range.
            let at = |point: &tracer::Point| point.u[u.len() - 1];
            if path.points.iter().any(|point| {
                (at(point) - values[0]).abs() > 1e-11 * scan.family.scale(0, values[0])
            }) {
                scan.add(curve, &path, BranchKind::Equilibrium);
                scan.steady.push((curve.clone(), path));
            }
        }
        scan.review();
        if unsure > 0 || skipped {
            let message = message!("bifurcate-branches-incomplete");
            scan.warnings.push(Warning::new("incomplete", message));
        }
        scan
    }

    /// Names what the derivatives alone could not, now that all branches are known.
    fn review(&mut self) {
        let ends = self.branches.iter().flat_map(|branch| {
            branch.ends.into_iter().zip([branch.points.first(), branch.points.last()])
        });
        let extinctions: Vec<f64> = ends
            .filter_map(|(end, point)| point.filter(|_| end == End::Zero).map(BranchPoint::value))
            .collect();
        let (low, high) = self.family.ranges[0];
        self.events.retain_mut(|event| {
            let (at, kind) = (event.at(), &mut event.bifurcation.kind);
            let here = |other: &f64| (other - at).abs() < 1e-5 * self.family.scale(0, at);
            if *kind == BifurcationKind::Degenerate && extinctions.iter().any(here) {
                *kind = BifurcationKind::Transcritical;
            }
            // A range that begins at a rate of zero has no threshold there.
            !(matches!(kind, BifurcationKind::Degenerate | BifurcationKind::BorderCollision)
                && [low, high].iter().any(here))
        });
    }

    pub fn point(&self, seen: &Observation, stability: Stability) -> BranchPoint {
        let state = |values: &Vec<f64>| self.family.state(values);
        // For an absent species of a delay equation, only the signs of the roots were found.
        let stand_ins = !self.family.system.delays.is_empty() && seen.points[0].contains(&0.0);
        let is_map_cycle = seen.period.is_some() && seen.range.is_none();
        BranchPoint {
            at: State::new(&self.family.names, &[seen.at]),
            state: state(&seen.points[0]),
            stability,
            eigenvalues: seen
                .eigenvalues
                .iter()
                .copied()
                .take(if stand_ins { 0 } else { 6 })
                .collect(),
            period: seen.period,
            points: seen.points.iter().filter(|_| is_map_cycle).map(state).collect(),
            min: seen.range.as_ref().map(|[min, _]| state(min)),
            max: seen.range.as_ref().map(|[_, max]| state(max)),
        }
    }

    pub fn add(&mut self, curve: &mut impl Branching, path: &Path, kind: BranchKind) {
        let (low, high) = self.family.ranges[0];
        let mut points = Vec::new();
        for mut sample in survey(curve, path) {
            let event = self.classify(&mut sample);
            points.push(self.point(
                &sample.seen,
                if sample.crossing.is_some() {
                    Stability::Marginal
                } else {
                    sample.seen.stability()
                },
            ));
            let slack = 1e-10 * (high - low);
            if let Some(event) =
                event.filter(|event| (low - slack..=high + slack).contains(&event.at()))
            {
                self.record(event);
            }
        }
        self.branches.push(Branch { kind, ends: path.ends, points });
    }

    /// Whether two observations are of one equilibrium or cycle, to within this share.
    pub fn same(&self, a: &Observation, b: &Observation, share: f64) -> bool {
        let sizes = self.family.extend(&self.family.floors);
        let close = |a: &Vec<f64>, b: &Vec<f64>| {
            (0..a.len()).all(|i| (a[i] - b[i]).abs() <= 10.0 * share * (a[i].abs() + sizes[i]))
        };
        let alike = match (&a.range, &b.range) {
            (Some(a), Some(b)) => close(&a[0], &b[0]) && close(&a[1], &b[1]),
            (None, None) => {
                a.points.len() == b.points.len()
                    && b.points.iter().any(|point| close(&a.points[0], point))
            }
            _ => false,
        };
        alike && (a.at - b.at).abs() <= share * self.family.scale(0, a.at)
    }

    /// A crossing of two branches is met on both.
    fn record(&mut self, event: Event) {
        use BifurcationKind::*;
        let rank = |event: &Event| {
            [Fold, Degenerate, BorderCollision, Pitchfork, Transcritical]
                .iter()
                .position(|&kind| kind == event.bifurcation.kind)
        };
        let twin = |other: &Event| {
            self.same(&other.seen, &event.seen, 1e-5)
                && (other.root - event.root).norm() <= 1e-3 * event.root.norm()
        };
        match self.events.iter().position(twin) {
            Some(index) if rank(&event) > rank(&self.events[index]) => self.events[index] = event,
            Some(_) => {}
            None => self.events.push(event),
        }
    }

    fn classify(&mut self, sample: &mut Sample) -> Option<Event> {
        use BifurcationKind::*;
        let (crossing, seen) = (sample.crossing.clone()?, &mut sample.seen);
        let (discrete, z) = (
            seen.multipliers.is_some(),
            Complex::new(crossing.eigenvalue.re, crossing.eigenvalue.im.abs()),
        );
        let root = if discrete { z / z.norm() } else { Complex::new(0.0, z.im) };
        let (turning, flips) = (z.im != 0.0, discrete && z.re < 0.0);
        let mut kind = match (seen.range.is_some(), turning) {
            _ if crossing.jumps => BorderCollision,
            (true, true) => CycleNeimarkSacker,
            (true, _) if flips => CycleFlip,
            (true, _) if crossing.turns => CycleFold,
            (true, _) => CycleBranchPoint,
            (_, true) if discrete => NeimarkSacker,
            (_, true) => Hopf,
            _ if flips => Flip,
            _ if crossing.turns => Fold,
            _ => Transcritical,
        };
        let state = &seen.points[0][..self.family.system.names.len()];
        match (kind == Transcritical && seen.points.len() == 1)
            .then(|| Crossroads::polish(&self.family, state, seen.at))
            .flatten()
        {
            Some((state, at)) => (seen.points[0], seen.at) = (self.family.extend(&state), at),
            None if crossing.touches => return None,
            None => {}
        }
        let slack = 1e-14 * (seen.at.abs() + self.family.scale(0, seen.at));
        seen.at = plainest(seen.at - slack, seen.at + slack);
        let mut criticality = None;
        if matches!(kind, Hopf | NeimarkSacker | Flip | Transcritical) {
            self.family.linear.setting[1] = seen.at;
            let forms = self.forms.get_or_insert_with(|| NormalForms::new(&self.family));
            let form = forms.coefficients(&mut self.family, &seen.points, root);
            (kind, criticality) = match (kind, form.quadratic, form.criticality) {
                (Transcritical, Some(true), _) => (Transcritical, None),
                (Transcritical, None, _) | (Transcritical, _, None) => (Degenerate, None),
                (Transcritical, _, criticality) => (Pitchfork, criticality),
                (kind, _, criticality) => (kind, criticality),
            };
        }
        let lowest = seen.points.iter().min_by(|a, b| a[0].total_cmp(&b[0]))?;
        let tidy: Vec<f64> =
            lowest.iter().map(|&x| plainest(x - 1e-13 * x.abs(), x + 1e-13 * x.abs())).collect();
        let bifurcation = Bifurcation {
            kind,
            at: State::new(&self.family.names, &[seen.at]),
            state: self.family.state(&tidy),
            period: seen.period.or(discrete.then_some(1.0)),
            frequency: matches!(kind, Hopf | NeimarkSacker)
                .then(|| if discrete { root.arg() } else { root.im }),
            criticality,
        };
        Some(Event {
            bifurcation,
            seen: seen.clone(),
            root,
            matters: crossing.rank == 0,
            followed: false,
        })
    }

    /// A warning for each end that is not the branch's own.
    pub fn unfinished(&self) -> impl Iterator<Item = Warning> {
        let ends = self.branches.iter().flat_map(|branch| {
            branch.ends.into_iter().zip([branch.points.first(), branch.points.last()])
        });
        ends.filter_map(|(end, point)| {
            let branch = if point?.period.is_some() { "cycles" } else { "equilibria" };
            let name = &self.family.names[0];
            let value = brief(point?.value());
            let message = match end {
                End::Stalled => message!("bifurcate-branch-stalled", branch, name, value),
                End::Budget => message!("bifurcate-branch-out-of-work", branch, name, value),
                _ => return None,
            };
            Some(Warning::new("unfinished", message))
        })
    }
}
