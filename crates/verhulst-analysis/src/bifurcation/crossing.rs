//! Finds where eigenvalues cross the edge of stability along a branch.
//!
//! It watches the number of unstable eigenvalues, which serves maps, flows, delays and cycles
//! alike, and which a neutral saddle does not change.

use super::tracer::{Curve, Path, Point, between, locate};
use crate::{eigenvalue::Eigenvalue, stability::Stability};

/// A point of a branch, as the solution that it stands for.
#[derive(Clone, Debug)]
pub(super) struct Observation {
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

pub(super) trait Branching: Curve {
    fn observe(&mut self, u: &[f64]) -> Option<Observation>;
}

impl Observation {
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
pub(super) struct Sample {
    pub point: Point,
    pub seen: Observation,
    pub crossing: Option<Crossing>,
}

fn sample(curve: &mut impl Branching, point: Point) -> Option<Sample> {
    Some(Sample { seen: curve.observe(&point.u)?, point, crossing: None })
}

/// The path's points with their stability, and with each crossing put in among them.
pub(super) fn survey(curve: &mut impl Branching, path: &Path) -> Vec<Sample> {
    let mut samples: Vec<Sample> =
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
fn brief_change(curve: &mut impl Branching, three: &[Sample]) -> Option<(usize, Sample)> {
    let count = three[1].seen.unstable();
    if three.iter().any(|sample| sample.seen.unstable() != count) {
        return None;
    }
    [Some(count), count.checked_sub(1)].into_iter().flatten().find_map(|rank| {
        let gap = |sample: &Sample| sample.seen.excess(rank).map_or(f64::NAN, f64::abs);
        let [before, middle, after] = [0, 1, 2].map(|k| gap(&three[k]));
        if !(middle < before
            && middle <= after
            && middle < before.max(after) - middle
            && middle > 1e-9 * before)
        {
            return None;
        }
        let (mut low, mut high, mut best) = (0.0, 2.0, (1.0, middle));
        for _ in 0..22 {
            let place = best.0
                + 0.382 * if high - best.0 > best.0 - low { high - best.0 } else { low - best.0 };
            let offset = usize::from(place > 1.0);
            let point = between(
                curve,
                &three[offset].point,
                &three[offset + 1].point,
                place - offset as f64,
            );
            let probe = sample(curve, point)?;
            if probe.seen.unstable() != count {
                return Some((offset, probe));
            }
            let worse = if gap(&probe) < best.1 {
                std::mem::replace(&mut best, (place, gap(&probe))).0
            } else {
                place
            };
            *(if worse < best.0 { &mut low } else { &mut high }) = worse;
        }
        None
    })
}

fn crossings(curve: &mut impl Branching, a: &Sample, b: &Sample) -> Vec<Sample> {
    let counts = [a, b].map(|sample| sample.seen.unstable());
    let (mut found, mut rank) = (Vec::new(), counts[0].min(counts[1]));
    while rank < counts[0].max(counts[1])
        && let Some(ends) = a.seen.excess(rank).zip(b.seen.excess(rank))
    {
        let (share, point) = locate(curve, [&a.point, &b.point], ends.into(), |curve, point| {
            curve.observe(&point.u)?.excess(rank)
        });
        let Some(mut sample) =
            sample(curve, point).filter(|sample| rank < sample.seen.eigenvalues.len())
        else {
            break;
        };
        let (eigenvalue, last) = (sample.seen.eigenvalues[rank], a.point.u.len() - 1);
        let left = sample.seen.excess(rank).map_or(0.0, f64::abs);
        let jumps =
            left > 1e-3 * (ends.0 - ends.1).abs() + 10.0 * sample.seen.multipliers.unwrap_or(0.0);
        let [before, after] = [a, b].map(|end| sample.seen.at - end.seen.at);
        let at_an_end = before.abs().min(after.abs()) < 1e-6 * before.abs().max(after.abs());
        let reverses = a.point.tangent[last] * b.point.tangent[last] <= 0.0;
        let turns = if at_an_end { reverses } else { before * after > 0.0 };
        sample.crossing = Some(Crossing { eigenvalue, rank, turns, jumps, touches: false });
        found.push((share, sample));
        rank += if eigenvalue.im == 0.0 { 1 } else { 2 };
    }
    found.extend(found.is_empty().then(|| touch(curve, a, b)).flatten());
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.into_iter().map(|(_, sample)| sample).collect()
}

/// Where the parameter turns back although no eigenvalue crosses.
fn touch(curve: &mut impl Branching, a: &Sample, b: &Sample) -> Option<(f64, Sample)> {
    let last = a.point.u.len() - 1;
    let ends = [a, b].map(|sample| sample.point.tangent[last]);
    if !(ends[0] * ends[1] < 0.0
        && ends[0].abs().max(ends[1].abs()) > 1e-6 * curve.scales(&a.point.u)[last])
    {
        return None;
    }
    // The tangent is ill defined where branches cross, so the parameter's own extreme is sought.
    let (mut low, mut high) = (0.0, 1.0);
    let mut reach = |share: f64| between(curve, &a.point, &b.point, share).u[last] * ends[0];
    for _ in 0..if a.seen.range.is_some() { 8 } else { 30 } {
        let [left, right] = [0.382, 0.618].map(|part| low + part * (high - low));
        (low, high) = if reach(left) > reach(right) { (low, right) } else { (left, high) };
    }
    let point = between(curve, &a.point, &b.point, 0.5 * (low + high));
    let mut sample = sample(curve, point)?;
    let (neutral, rank) = (f64::from(sample.seen.multipliers.is_some()), a.seen.unstable());
    sample.crossing = Some(Crossing {
        eigenvalue: Eigenvalue::new(neutral, 0.0),
        rank,
        turns: false,
        jumps: false,
        touches: true,
    });
    Some((low, sample))
}
