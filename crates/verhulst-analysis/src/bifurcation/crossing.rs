//! Finds where eigenvalues cross the edge of stability along a branch.
//!
//! It watches the number of unstable eigenvalues, which serves maps, flows, delays and cycles
//! alike, and which a neutral saddle does not change.

use super::tracer::{CurvePoint, ImplicitCurve, TracedCurve, between, locate};
use crate::{eigenvalue::Eigenvalue, stability::Stability};

/// An eigenvalue this much nearer the edge than at the point before is on it, and hides nothing.
const ON_THE_EDGE: f64 = 1e-9;
/// Steps of the search for a brief change. They narrow it to about 1e-4 of a step.
const GOLDEN_SECTIONS: usize = 22;
/// An eigenvalue that cannot be brought within this share of its change to the edge leaps over it.
const JUMP: f64 = 1e-3;
/// Within this share of a step from its end, the side on which a crossing lies is rounding.
const AT_AN_END: f64 = 1e-6;
/// A tangent whose scaled part along the parameter is below this has no certain sign.
const LEAST_TURN: f64 = 1e-6;

/// A point of a branch, as the solution that it stands for.
#[derive(Clone, Debug)]
pub(super) struct BranchSolution {
    pub at: f64,
    /// The equilibrium, all points of a map's cycle, or one point of a flow's.
    pub points: Vec<Vec<f64>>,
    /// The fastest growing first. Empty where they could not be found.
    pub eigenvalues: Vec<Eigenvalue>,
    /// If they are multipliers, how near 1 a modulus counts as neutral.
    pub multipliers: Option<f64>,
    pub period: Option<f64>,
    pub range: Option<[Vec<f64>; 2]>,
}

pub(super) trait Branching: ImplicitCurve {
    fn solution_at(&mut self, u: &[f64]) -> Option<BranchSolution>;
}

impl BranchSolution {
    /// How far the eigenvalue of this rank lies beyond the edge of stability.
    fn excess(&self, rank: usize) -> Option<f64> {
        self.eigenvalues
            .get(rank)
            .map(|z| if self.multipliers.is_some() { z.modulus() - 1.0 } else { z.re })
    }

    pub fn unstable(&self) -> usize {
        (0..self.eigenvalues.len())
            .filter(|&rank| self.excess(rank) > Some(self.multipliers.unwrap_or(0.0)))
            .count()
    }

    pub fn stability(&self) -> Stability {
        Stability::of(self.excess(0).unwrap_or(0.0), self.multipliers.unwrap_or(0.0))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Crossing {
    pub eigenvalue: Eigenvalue,
    /// How many eigenvalues are unstable on both sides.
    pub rank: usize,
    /// Whether the parameter turns back here.
    pub turns: bool,
    /// Whether the eigenvalue leaps over the edge.
    pub jumps: bool,
    /// Whether it only touches the edge, as on the side branch of a pitchfork.
    pub touches: bool,
}

#[derive(Clone, Debug)]
pub(super) struct SurveyPoint {
    pub point: CurvePoint,
    pub solution: BranchSolution,
    pub crossing: Option<Crossing>,
}

fn sample(curve: &mut impl Branching, point: CurvePoint) -> Option<SurveyPoint> {
    Some(SurveyPoint { solution: curve.solution_at(&point.u)?, point, crossing: None })
}

/// The path's points with their stability, and with each crossing put in among them.
pub(super) fn survey(curve: &mut impl Branching, path: &TracedCurve) -> Vec<SurveyPoint> {
    let mut samples: Vec<SurveyPoint> =
        path.points.iter().filter_map(|point| sample(curve, point.clone())).collect();
    let mut index = 1;
    while index + 1 < samples.len() {
        if let Some((offset, hidden)) = brief_change(curve, &samples[index - 1..=index + 1]) {
            samples.insert(index + offset, hidden);
            index += 1;
        }
        index += 1;
    }
    let mut all = Vec::new();
    for (index, this) in samples.iter().enumerate() {
        all.push(this.clone());
        all.extend(
            samples.get(index + 1).map(|next| crossings(curve, this, next)).unwrap_or_default(),
        );
    }
    all
}

/// An eigenvalue may cross and come back between two points. Where one comes near the edge and
/// turns away, this looks for a point beyond it, and says which of the two gaps that lies in.
fn brief_change(curve: &mut impl Branching, three: &[SurveyPoint]) -> Option<(usize, SurveyPoint)> {
    let count = three[1].solution.unstable();
    if three.iter().any(|sample| sample.solution.unstable() != count) {
        return None;
    }
    [Some(count), count.checked_sub(1)].into_iter().flatten().find_map(|rank| {
        let gap = |sample: &SurveyPoint| sample.solution.excess(rank).map_or(f64::NAN, f64::abs);
        let [before, middle, after] = [0, 1, 2].map(|k| gap(&three[k]));
        if !(middle < before
            && middle <= after
            && middle < before.max(after) - middle
            && middle > ON_THE_EDGE * before)
        {
            return None;
        }
        let (mut low, mut high) = (0.0, 2.0);
        let (mut best, mut least_gap) = (1.0, middle);
        for _ in 0..GOLDEN_SECTIONS {
            let place =
                best + 0.382 * if high - best > best - low { high - best } else { low - best };
            let offset = usize::from(place > 1.0);
            let point = between(
                curve,
                &three[offset].point,
                &three[offset + 1].point,
                place - offset as f64,
            );
            let probe = sample(curve, point)?;
            if probe.solution.unstable() != count {
                return Some((offset, probe));
            }
            let mut worse = place;
            if gap(&probe) < least_gap {
                least_gap = gap(&probe);
                std::mem::swap(&mut best, &mut worse);
            }
            *(if worse < best { &mut low } else { &mut high }) = worse;
        }
        None
    })
}

fn crossings(curve: &mut impl Branching, a: &SurveyPoint, b: &SurveyPoint) -> Vec<SurveyPoint> {
    let counts = [a, b].map(|sample| sample.solution.unstable());
    let mut found = Vec::new();
    let mut rank = counts[0].min(counts[1]);
    while rank < counts[0].max(counts[1])
        && let Some((at_a, at_b)) = a.solution.excess(rank).zip(b.solution.excess(rank))
    {
        let (share, point) = locate(curve, [&a.point, &b.point], [at_a, at_b], |curve, point| {
            curve.solution_at(&point.u)?.excess(rank)
        });
        let Some(mut sample) =
            sample(curve, point).filter(|sample| rank < sample.solution.eigenvalues.len())
        else {
            break;
        };
        let eigenvalue = sample.solution.eigenvalues[rank];
        let last = a.point.u.len() - 1;
        let left = sample.solution.excess(rank).map_or(0.0, f64::abs);
        let jumps =
            left > JUMP * (at_a - at_b).abs() + 10.0 * sample.solution.multipliers.unwrap_or(0.0);
        let [before, after] = [a, b].map(|end| sample.solution.at - end.solution.at);
        let at_an_end = before.abs().min(after.abs()) < AT_AN_END * before.abs().max(after.abs());
        let reverses = a.point.tangent[last] * b.point.tangent[last] <= 0.0;
        let turns = if at_an_end { reverses } else { before * after > 0.0 };
        sample.crossing = Some(Crossing { eigenvalue, rank, turns, jumps, touches: false });
        found.push((share, sample));
        rank += if eigenvalue.im == 0.0 { 1 } else { 2 };
    }
    found.extend(found.is_empty().then(|| turning_point(curve, a, b)).flatten());
    found.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    found.into_iter().map(|(_, sample)| sample).collect()
}

/// Where the parameter turns back although no eigenvalue crosses.
fn turning_point(
    curve: &mut impl Branching,
    a: &SurveyPoint,
    b: &SurveyPoint,
) -> Option<(f64, SurveyPoint)> {
    let last = a.point.u.len() - 1;
    let ends = [a, b].map(|sample| sample.point.tangent[last]);
    if !(ends[0] * ends[1] < 0.0
        && ends[0].abs().max(ends[1].abs()) > LEAST_TURN * curve.scales(&a.point.u)[last])
    {
        return None;
    }
    // The tangent is ill defined where branches cross, so the parameter's own extreme is sought.
    let (mut low, mut high) = (0.0, 1.0);
    let mut reach = |share: f64| between(curve, &a.point, &b.point, share).u[last] * ends[0];
    for _ in 0..if a.solution.range.is_some() { 8 } else { 30 } {
        let [left, right] = [0.382, 0.618].map(|part| low + part * (high - low));
        (low, high) = if reach(left) > reach(right) { (low, right) } else { (left, high) };
    }
    let point = between(curve, &a.point, &b.point, 0.5 * (low + high));
    let mut sample = sample(curve, point)?;
    let neutral = f64::from(sample.solution.multipliers.is_some());
    let rank = a.solution.unstable();
    sample.crossing = Some(Crossing {
        eigenvalue: Eigenvalue::new(neutral, 0.0),
        rank,
        turns: false,
        jumps: false,
        touches: true,
    });
    Some((low, sample))
}
