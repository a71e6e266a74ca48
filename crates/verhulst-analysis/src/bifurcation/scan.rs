//! Gathers the branches along one range, and names the bifurcations on them.

use super::{
    branch_point::MooreSystem,
    crossing::{BranchSolution, Branching, Crossing, SurveyPoint, survey},
    family::{Family, SAME_VALUE},
    limit_cycle,
    map_orbit::MapOrbit,
    normal_form::NormalForms,
    result::{Bifurcation, BifurcationKind, Branch, BranchKind, BranchPoint, End},
    steady::EquilibriumCurve,
    tracer::{self, TracedCurve},
};
use crate::{complex::Complex, stability::Stability};
use verhulst_base::{
    error::{Warning, brief},
    state::{State, plainest},
};
use verhulst_wording::message;

/// Branches of one kind, past which no more are followed.
pub(super) const BRANCHES: usize = 80;
/// A branch must move the parameter by this share of its scale, which is more than its error.
const LEAST_EXTENT: f64 = 1e-11;
/// A bifurcation within this share of the range beyond an end lies on that end.
const RANGE_ROUNDING: f64 = 1e-10;
/// The relative gap within which two critical eigenvalues at one point are one bifurcation.
const SAME_ROOT: f64 = 1e-3;
/// The plainest value within this share is reported, so that 2 does not read 1.9999999999999998.
const VALUE_ROUNDING: f64 = 1e-14;
/// The same for the state.
const STATE_ROUNDING: f64 = 1e-13;

/// A bifurcation as it was met on a branch.
pub(super) struct Event {
    pub bifurcation: Bifurcation,
    pub solution: BranchSolution,
    /// The critical eigenvalue, exactly on the edge.
    pub root: Complex,
    /// Whether the branch is stable on one side.
    pub changes_stability: bool,
    /// Whether the cycles that begin here have been followed.
    pub followed: bool,
}

impl Event {
    pub fn at(&self) -> f64 {
        self.solution.at
    }
}

pub(super) struct Scan {
    pub family: Family,
    pub events: Vec<Event>,
    pub branches: Vec<Branch>,
    /// The branches of equilibria, which come first, with their curves.
    pub steady: Vec<(EquilibriumCurve, TracedCurve)>,
    pub orbits: Vec<(MapOrbit, TracedCurve)>,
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
        let mut faces: Vec<(Vec<bool>, EquilibriumCurve)> = Vec::new();
        let mut skipped = false;
        for (state, values) in seeds {
            let zeros: Vec<bool> = state.iter().map(|&x| x == 0.0).collect();
            let face = faces.iter().position(|(other, _)| *other == zeros).unwrap_or_else(|| {
                faces.push((
                    zeros,
                    EquilibriumCurve::new(
                        &scan.family,
                        EquilibriumCurve::present(&scan.family, &state),
                        true,
                    ),
                ));
                faces.len() - 1
            });
            let (_, curve) = &mut faces[face];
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
            let path = TracedCurve::both_ways(curve, start, &scan.family.control);
            // At a growth rate of zero every state is at rest, which is no branch along the range.
            let at = |point: &tracer::CurvePoint| point.u[u.len() - 1];
            if path.points.iter().any(|point| {
                (at(point) - values[0]).abs() > LEAST_EXTENT * scan.family.scale(0, values[0])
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

    /// Both ends of each branch: why it ends there, and its point.
    fn ends(&self) -> impl Iterator<Item = (End, Option<&BranchPoint>)> {
        self.branches.iter().flat_map(|branch| {
            branch.ends.into_iter().zip([branch.points.first(), branch.points.last()])
        })
    }

    /// Names what the derivatives alone could not, now that all branches are known.
    fn review(&mut self) {
        let extinctions: Vec<f64> = self
            .ends()
            .filter_map(|(end, point)| point.filter(|_| end == End::Zero).map(BranchPoint::value))
            .collect();
        let (low, high) = self.family.ranges[0];
        self.events.retain_mut(|event| {
            let at = event.at();
            let kind = &mut event.bifurcation.kind;
            let here = |other: &f64| (other - at).abs() < SAME_VALUE * self.family.scale(0, at);
            if *kind == BifurcationKind::Degenerate && extinctions.iter().any(here) {
                *kind = BifurcationKind::Transcritical;
            }
            // A range that begins at a rate of zero has no threshold there.
            !(matches!(kind, BifurcationKind::Degenerate | BifurcationKind::BorderCollision)
                && [low, high].iter().any(here))
        });
    }

    pub fn point(&self, solution: &BranchSolution, stability: Stability) -> BranchPoint {
        let state = |values: &Vec<f64>| self.family.state(values);
        // For an absent species of a delay equation, only the signs of the roots were found.
        let stand_ins = !self.family.system.delays.is_empty() && solution.points[0].contains(&0.0);
        let is_map_cycle = solution.period.is_some() && solution.range.is_none();
        BranchPoint {
            at: State::new(&self.family.names, &[solution.at]),
            state: state(&solution.points[0]),
            stability,
            eigenvalues: solution
                .eigenvalues
                .iter()
                .copied()
                .take(if stand_ins { 0 } else { 6 })
                .collect(),
            period: solution.period,
            points: solution.points.iter().filter(|_| is_map_cycle).map(state).collect(),
            min: solution.range.as_ref().map(|[min, _]| state(min)),
            max: solution.range.as_ref().map(|[_, max]| state(max)),
        }
    }

    pub fn add(&mut self, curve: &mut impl Branching, path: &TracedCurve, kind: BranchKind) {
        let (low, high) = self.family.ranges[0];
        let mut points = Vec::new();
        for mut sample in survey(curve, path) {
            let event = self.classify(&mut sample);
            points.push(self.point(
                &sample.solution,
                if sample.crossing.is_some() {
                    Stability::Marginal
                } else {
                    sample.solution.stability()
                },
            ));
            let slack = RANGE_ROUNDING * (high - low);
            if let Some(event) =
                event.filter(|event| (low - slack..=high + slack).contains(&event.at()))
            {
                self.record(event);
            }
        }
        self.branches.push(Branch { kind, ends: path.ends, points });
    }

    /// Whether two observations are of one equilibrium or cycle, to within this share.
    pub fn same(&self, a: &BranchSolution, b: &BranchSolution, share: f64) -> bool {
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
            self.same(&other.solution, &event.solution, SAME_VALUE)
                && (other.root - event.root).norm() <= SAME_ROOT * event.root.norm()
        };
        match self.events.iter().position(twin) {
            Some(index) if rank(&event) > rank(&self.events[index]) => self.events[index] = event,
            Some(_) => {}
            None => self.events.push(event),
        }
    }

    fn classify(&mut self, sample: &mut SurveyPoint) -> Option<Event> {
        use BifurcationKind::*;
        let crossing = sample.crossing.clone()?;
        let solution = &mut sample.solution;
        let discrete = solution.multipliers.is_some();
        let z = Complex::new(crossing.eigenvalue.re, crossing.eigenvalue.im.abs());
        let root = if discrete { z / z.norm() } else { Complex::new(0.0, z.im) };
        let mut kind = kind_of(&crossing, solution);
        let state = &solution.points[0][..self.family.system.names.len()];
        match (kind == Transcritical && solution.points.len() == 1)
            .then(|| MooreSystem::polish(&self.family, state, solution.at))
            .flatten()
        {
            Some((state, at)) => {
                (solution.points[0], solution.at) = (self.family.extend(&state), at)
            }
            None if crossing.touches => return None,
            None => {}
        }
        let slack = VALUE_ROUNDING * (solution.at.abs() + self.family.scale(0, solution.at));
        solution.at = plainest(solution.at - slack, solution.at + slack);
        let mut criticality = None;
        if matches!(kind, Hopf | NeimarkSacker | Flip | Transcritical) {
            self.family.linear.setting[1] = solution.at;
            let forms = self.forms.get_or_insert_with(|| NormalForms::new(&self.family));
            let form = forms.coefficients(&mut self.family, &solution.points, root);
            (kind, criticality) = match (kind, form.quadratic, form.criticality) {
                (Transcritical, Some(true), _) => (Transcritical, None),
                (Transcritical, None, _) | (Transcritical, _, None) => (Degenerate, None),
                (Transcritical, _, criticality) => (Pitchfork, criticality),
                (kind, _, criticality) => (kind, criticality),
            };
        }
        let lowest = solution.points.iter().min_by(|a, b| a[0].total_cmp(&b[0]))?;
        let tidy: Vec<f64> = lowest
            .iter()
            .map(|&x| plainest(x - STATE_ROUNDING * x.abs(), x + STATE_ROUNDING * x.abs()))
            .collect();
        let bifurcation = Bifurcation {
            kind,
            at: State::new(&self.family.names, &[solution.at]),
            state: self.family.state(&tidy),
            period: solution.period.or(discrete.then_some(1.0)),
            frequency: matches!(kind, Hopf | NeimarkSacker)
                .then(|| if discrete { root.arg() } else { root.im }),
            criticality,
        };
        Some(Event {
            bifurcation,
            solution: solution.clone(),
            root,
            changes_stability: crossing.rank == 0,
            followed: false,
        })
    }

    /// A warning for each end that is not the branch's own.
    pub fn unfinished(&self) -> impl Iterator<Item = Warning> {
        self.ends().filter_map(|(end, point)| {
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

/// By the critical eigenvalue alone. The normal form may yet make a transcritical point another kind.
fn kind_of(crossing: &Crossing, solution: &BranchSolution) -> BifurcationKind {
    use BifurcationKind::*;
    let discrete = solution.multipliers.is_some();
    let is_limit_cycle = solution.range.is_some();
    let is_complex = crossing.eigenvalue.im != 0.0;
    let flips = discrete && crossing.eigenvalue.re < 0.0;
    match (is_limit_cycle, is_complex) {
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
    }
}
