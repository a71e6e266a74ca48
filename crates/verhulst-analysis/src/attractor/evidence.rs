//! What the successive stretches of a long run say about where it is going.

use super::{Attractor, AttractorKind, Search};
use crate::{roots::Root, stability::Stability};
use verhulst_solve::record::Record;

/// The range of one stretch of the run, and how much the tangent grew in it.
pub(super) struct Stretch {
    pub start: f64,
    pub end: f64,
    pub min: Vec<f64>,
    pub max: Vec<f64>,
    pub growth: f64,
}

impl Stretch {
    pub fn new(start: f64, end: f64, record: &Record) -> Self {
        Self {
            start,
            end,
            min: record.min.clone(),
            max: record.max.clone(),
            growth: record.stretch,
        }
    }

    pub fn size(&self, variable: usize) -> f64 {
        self.min[variable].abs().max(self.max[variable].abs())
    }

    pub fn amplitude(&self, variable: usize) -> f64 {
        self.max[variable] - self.min[variable]
    }

    pub fn distance(&self, variable: usize, from: f64) -> f64 {
        (self.min[variable] - from).abs().max((self.max[variable] - from).abs())
    }

    fn joined(parts: &[Self]) -> Self {
        let extreme = |pick: fn(&Self) -> &Vec<f64>, better: fn(f64, f64) -> f64| -> Vec<f64> {
            (0..parts[0].min.len())
                .map(|i| parts.iter().map(|part| pick(part)[i]).fold(f64::NAN, better))
                .collect()
        };
        Self {
            start: parts[0].start,
            end: parts[parts.len() - 1].end,
            min: extreme(|part| &part.min, f64::min),
            max: extreme(|part| &part.max, f64::max),
            growth: parts.iter().map(|part| part.growth).sum(),
        }
    }
}

/// Whether a distance has shrunk about as fast as the linearised equations predict, or is gone.
/// `predicted` is the log of the factor that they give, and `scale` is the variable's size.
pub(crate) fn closes_in(before: f64, now: f64, predicted: f64, scale: f64) -> bool {
    now < 0.01 * scale && now < before && now <= before * (0.7 * predicted).exp().max(1e-3)
}

#[derive(Default)]
pub(super) struct Evidence(pub Vec<Stretch>);

impl Evidence {
    /// The largest that a variable has been.
    pub fn peak(&self, variable: usize) -> f64 {
        self.0.iter().map(|stretch| stretch.size(variable)).fold(0.0, f64::max)
    }

    /// The latest stretches that between them reach back `span`, as one.
    pub fn latest(&self, span: f64) -> Option<Stretch> {
        let from = self.0.last()?.end - span;
        Some(Stretch::joined(&self.0[self.0.iter().rposition(|s| s.start <= from)?..]))
    }

    /// The latest stretches of equal length, less the first few, which may be transient.
    pub fn batches(&self) -> &[Stretch] {
        let length = |stretch: &Stretch| stretch.end - stretch.start;
        let last = self.0.last().map_or(0.0, length);
        let equal =
            self.0.iter().rev().take_while(|s| (length(s) - last).abs() < 1e-6 * last).count();
        &self.0[self.0.len() - equal + equal / 8..]
    }

    /// The stretches at an eighth, a quarter, half and all of the time so far.
    fn doublings(&self) -> Option<[&Stretch; 4]> {
        let end = self.0.last()?.end;
        let at = [0.125, 0.25, 0.5, 1.0]
            .map(|share| self.0.partition_point(|s| s.end < share * end * (1.0 - 1e-9)));
        at.is_sorted_by(|a, b| a < b).then(|| at.map(|index| &self.0[index]))
    }

    /// Whether the run creeps towards `point` like a power of time, as it does where an
    /// eigenvalue is marginal, and has come within the share `near` of it.
    pub fn creeps_to(&self, point: &[f64], near: f64) -> bool {
        self.doublings().is_some_and(|stages| {
            point.iter().enumerate().all(|(i, &x)| {
                let distances = stages.map(|stretch| stretch.distance(i, x));
                let scale = if x == 0.0 { self.peak(i) } else { x.abs() };
                let steady = distances.windows(2).all(|pair| pair[1] < 0.87 * pair[0]);
                distances[3] <= 1e-7 * x.abs() || (steady && distances[3] < near * scale)
            })
        })
    }

    /// Whether a variable gains at least as much in each doubling of time as in the one before.
    pub fn keeps_growing(&self, variable: usize) -> bool {
        self.doublings().is_some_and(|stages| {
            let [a, b, c, d] = stages.map(|stretch| stretch.size(variable));
            b > a * (1.0 + 1e-6) && c - b > 0.99 * (b - a) && d - c > 0.99 * (c - b)
        })
    }

    /// The Lyapunov exponent and its standard error, from at least `count` batches.
    fn exponent(&self, count: usize) -> Option<(f64, f64)> {
        let batches = self.batches();
        let rates: Vec<f64> = batches.iter().map(|s| s.growth / (s.end - s.start)).collect();
        let n = rates.len() as f64;
        let mean = rates.iter().sum::<f64>() / n;
        let variance = rates.iter().map(|rate| (rate - mean).powi(2)).sum::<f64>() / (n - 1.0);
        (rates.len() >= count && mean.is_finite()).then(|| (mean, (variance / n).sqrt()))
    }

    fn halves(&self) -> [Stretch; 2] {
        let (early, late) = self.batches().split_at(self.batches().len() / 2);
        [early, late].map(Stretch::joined)
    }

    /// Whether the tangent has grown, steadily and lately too, on a run that swings within bounds.
    pub fn is_chaotic(&self, count: usize) -> bool {
        self.exponent(count).is_some_and(|(mean, error)| {
            let ([early, late], last) = (self.halves(), &self.0[self.0.len() - 1]);
            let variables = || 0..late.min.len();
            let swings = variables().any(|i| last.amplitude(i) > 1e-6 * last.size(i));
            let bounded = variables().all(|i| late.size(i) <= 30.0 * early.size(i))
                && !variables().any(|i| self.drifts(i));
            mean > 5.0 * error
                && early.growth.min(late.growth) > 30.0
                && last.growth > 0.0
                && swings
                && bounded
        })
    }

    /// Whether the run is chaotic, and its exponent as sharp as is worth waiting for.
    pub fn has_measured_chaos(&self) -> bool {
        let sharp = self.exponent(28).is_some_and(|(mean, error)| error < 0.02 * mean);
        self.is_chaotic(if sharp { 28 } else { 50 })
    }

    fn drifts(&self, variable: usize) -> bool {
        self.batches().windows(2).all(|pair| pair[1].size(variable) > pair[0].size(variable))
    }

    /// Whether the tangent has not grown, and the range has stopped changing.
    pub fn is_regular(&self) -> bool {
        self.exponent(8).is_some() && {
            let [early, late] = self.halves();
            let steady = |i: usize| {
                let shift =
                    (late.min[i] - early.min[i]).abs().max((late.max[i] - early.max[i]).abs());
                shift <= 1e-3 * late.amplitude(i) + 1e-8 * self.peak(i)
            };
            early.growth + late.growth < 10.0 && (0..late.min.len()).all(steady)
        }
    }
}

/// Whether values fill an interval with no gaps, as the points of a closed curve do. A cycle or
/// a Cantor set leaves gaps. Every kth value is tried too, for a curve in k pieces.
pub(super) fn fills_a_curve(values: &[f64]) -> bool {
    (1..=12).any(|stride| {
        let mut sample: Vec<f64> = values.iter().copied().step_by(stride).collect();
        let turns = sample.windows(3).filter(|w| (w[1] - w[0]) * (w[2] - w[1]) < 0.0).count();
        sample.sort_by(f64::total_cmp);
        sample.len() >= 100 && turns >= 6 && {
            let span = sample[sample.len() - 1] - sample[0];
            span > 1e-5 * sample[0].abs()
                && sample.windows(2).all(|pair| pair[1] - pair[0] < 0.04 * span)
        }
    })
}

impl Search<'_, '_> {
    /// An attractor known only by its range and its average exponent.
    pub(super) fn averaged(&self, kind: AttractorKind, evidence: &Evidence) -> Attractor {
        if evidence.0.is_empty() {
            return Attractor::new(kind);
        }
        let (whole, (lyapunov, lyapunov_se)) =
            (Stretch::joined(evidence.batches()), evidence.exponent(8).unzip());
        Attractor {
            lyapunov,
            lyapunov_se,
            ..Attractor::ranging(kind, self.system, &whole.min, &whole.max)
        }
    }

    /// A marginal equilibrium that the run creeps towards.
    pub(super) fn creeping(&mut self, evidence: &Evidence, near: f64) -> Option<Attractor> {
        let approached = |root: &&Root| evidence.creeps_to(&root.point, near);
        let root = self.roots.found.iter().find(approached)?;
        let marginal = self.judge.spectrum(root, |_| true).stability == Stability::Marginal;
        marginal.then(|| Attractor::at_rest(self.system, &root.point, 0.0))
    }
}
