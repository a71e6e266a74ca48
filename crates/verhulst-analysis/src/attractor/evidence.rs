//! What the successive stretches of a long run say about where it is going.

use super::{Attractor, AttractorKind, AttractorSearch};
use crate::{roots::Root, stability::Stability};
use verhulst_solve::record::Record;

/// Within this share of a state, the linearised equations are taken to govern a run.
pub(super) const NEAR: f64 = 0.01;
/// Within this share of an equilibrium a run is on it, as far as the solver's error lets one see.
pub(super) const ARRIVED: f64 = 1e-7;
/// The fewest batches whose scatter gives a usable standard error.
pub(super) const FEWEST_BATCHES: usize = 8;
/// The share of the predicted rate of approach that a run must show, since it is not quite linear.
const PREDICTED_RATE: f64 = 0.7;
/// A distance that falls to this share closes in, however much faster it should have fallen.
const AMPLE_APPROACH: f64 = 1e-3;
/// The relative gap within which two stretches are equally long, given the rounding of their ends.
const SAME_LENGTH: f64 = 1e-6;
/// Lets a stretch that ends just before a time, by rounding, count as reaching it.
const TIME_ROUNDING: f64 = 1e-9;
/// The most of the distance that a doubling of time may leave. That admits a fall like t^(-1/5) or
/// faster.
const CREEPING: f64 = 0.87;
/// A relative change below this may be the error of the run.
const MOVING: f64 = 1e-6;
/// Gains count as equal down to this ratio, so that logarithmic growth is unbounded too.
const SUSTAINED_GAIN: f64 = 0.99;
/// Unbounded growth stretches the tangent too, so in chaos the late half must be below this many
/// times the early one.
const BOUNDED: f64 = 30.0;
/// Standard errors by which a chaotic exponent exceeds zero.
const SIGNIFICANT: f64 = 5.0;
/// E-folds of the tangent in each half of a chaotic run: more than growth like a power of time
/// gives.
const CHAOTIC_GROWTH: f64 = 30.0;
/// E-folds of the tangent that a regular run may show, since on a torus it can grow in step with
/// time.
const REGULAR_GROWTH: f64 = 10.0;
/// The relative standard error at which an exponent is not worth refining.
const SHARP: f64 = 0.02;
/// Batches after which a chaotic run with a sharp exponent may stop.
const BATCHES_IF_SHARP: usize = 28;
/// Batches after which any chaotic run may stop.
const BATCHES_IF_NOT_SHARP: usize = 50;
/// A range has stopped changing if its ends move by less than this share of it.
const STEADY_RANGE: f64 = 1e-3;
/// So has one that moves by less than this share of the variable's peak, as a dying species does.
const NEGLIGIBLE_SHIFT: f64 = 1e-8;
/// The most pieces in which a closed curve is looked for.
const CURVE_PIECES: usize = 12;
/// Fewer values than this leave gaps even on a curve.
const CURVE_POINTS: usize = 100;
/// Values that turn back less often than this may only be drifting.
const CURVE_TURNS: usize = 6;
/// Values within this share of each other are one point, blurred by error.
const CURVE_SPAN: f64 = 1e-5;
/// The widest gap on a curve, as a share of its span: four even gaps of `CURVE_POINTS`.
const CURVE_GAP: f64 = 0.04;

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
    now < NEAR * scale
        && now < before
        && now <= before * (PREDICTED_RATE * predicted).exp().max(AMPLE_APPROACH)
}

#[derive(Default)]
pub(super) struct Evidence {
    pub stretches: Vec<Stretch>,
}

impl Evidence {
    /// The largest that a variable has been.
    pub fn peak(&self, variable: usize) -> f64 {
        self.stretches.iter().map(|stretch| stretch.size(variable)).fold(0.0, f64::max)
    }

    /// The latest stretches that between them reach back `span`, as one.
    pub fn latest(&self, span: f64) -> Option<Stretch> {
        let from = self.stretches.last()?.end - span;
        Some(Stretch::joined(
            &self.stretches[self.stretches.iter().rposition(|s| s.start <= from)?..],
        ))
    }

    /// The latest stretches of equal length, less the first few, which may be transient.
    pub fn batches(&self) -> &[Stretch] {
        let length = |stretch: &Stretch| stretch.end - stretch.start;
        let last = self.stretches.last().map_or(0.0, length);
        let equal = self
            .stretches
            .iter()
            .rev()
            .take_while(|s| (length(s) - last).abs() < SAME_LENGTH * last)
            .count();
        &self.stretches[self.stretches.len() - equal + equal / 8..]
    }

    /// The stretches at an eighth, a quarter, half and all of the time so far.
    fn doublings(&self) -> Option<[&Stretch; 4]> {
        let end = self.stretches.last()?.end;
        let at = [0.125, 0.25, 0.5, 1.0].map(|share| {
            self.stretches.partition_point(|s| s.end < share * end * (1.0 - TIME_ROUNDING))
        });
        at.is_sorted_by(|a, b| a < b).then(|| at.map(|index| &self.stretches[index]))
    }

    /// Whether the run creeps towards `point` like a power of time, as it does where an
    /// eigenvalue is marginal, and has come within the share `near` of it.
    pub fn creeps_to(&self, point: &[f64], near: f64) -> bool {
        self.doublings().is_some_and(|stages| {
            point.iter().enumerate().all(|(i, &x)| {
                let distances = stages.map(|stretch| stretch.distance(i, x));
                let scale = if x == 0.0 { self.peak(i) } else { x.abs() };
                let steady = distances.windows(2).all(|pair| pair[1] < CREEPING * pair[0]);
                distances[3] <= ARRIVED * x.abs() || (steady && distances[3] < near * scale)
            })
        })
    }

    /// Whether a variable gains at least as much in each doubling of time as in the one before.
    pub fn keeps_growing(&self, variable: usize) -> bool {
        self.doublings().is_some_and(|stages| {
            let [a, b, c, d] = stages.map(|stretch| stretch.size(variable));
            b > a * (1.0 + MOVING)
                && c - b > SUSTAINED_GAIN * (b - a)
                && d - c > SUSTAINED_GAIN * (c - b)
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
            let [early, late] = self.halves();
            let last = &self.stretches[self.stretches.len() - 1];
            let variables = || 0..late.min.len();
            let swings = variables().any(|i| last.amplitude(i) > MOVING * last.size(i));
            let bounded = variables().all(|i| late.size(i) <= BOUNDED * early.size(i))
                && !variables().any(|i| self.drifts(i));
            mean > SIGNIFICANT * error
                && early.growth.min(late.growth) > CHAOTIC_GROWTH
                && last.growth > 0.0
                && swings
                && bounded
        })
    }

    /// Whether the run is chaotic, and its exponent as sharp as is worth waiting for.
    pub fn has_measured_chaos(&self) -> bool {
        let sharp =
            self.exponent(BATCHES_IF_SHARP).is_some_and(|(mean, error)| error < SHARP * mean);
        self.is_chaotic(if sharp { BATCHES_IF_SHARP } else { BATCHES_IF_NOT_SHARP })
    }

    fn drifts(&self, variable: usize) -> bool {
        self.batches().windows(2).all(|pair| pair[1].size(variable) > pair[0].size(variable))
    }

    /// Whether the tangent has not grown, and the range has stopped changing.
    pub fn is_regular(&self) -> bool {
        self.exponent(FEWEST_BATCHES).is_some() && {
            let [early, late] = self.halves();
            let steady = |i: usize| {
                let shift =
                    (late.min[i] - early.min[i]).abs().max((late.max[i] - early.max[i]).abs());
                shift <= STEADY_RANGE * late.amplitude(i) + NEGLIGIBLE_SHIFT * self.peak(i)
            };
            early.growth + late.growth < REGULAR_GROWTH && (0..late.min.len()).all(steady)
        }
    }
}

/// Whether values fill an interval with no gaps, as the points of a closed curve do. A cycle or
/// a Cantor set leaves gaps. Every kth value is tried too, for a curve in k pieces.
pub(super) fn fills_a_curve(values: &[f64]) -> bool {
    (1..=CURVE_PIECES).any(|stride| {
        let mut sample: Vec<f64> = values.iter().copied().step_by(stride).collect();
        let turns = sample.windows(3).filter(|w| (w[1] - w[0]) * (w[2] - w[1]) < 0.0).count();
        sample.sort_by(f64::total_cmp);
        sample.len() >= CURVE_POINTS && turns >= CURVE_TURNS && {
            let span = sample[sample.len() - 1] - sample[0];
            span > CURVE_SPAN * sample[0].abs()
                && sample.windows(2).all(|pair| pair[1] - pair[0] < CURVE_GAP * span)
        }
    })
}

impl AttractorSearch<'_, '_> {
    /// An attractor known only by its range and its average exponent.
    pub(super) fn averaged(&self, kind: AttractorKind, evidence: &Evidence) -> Attractor {
        if evidence.stretches.is_empty() {
            return Attractor::new(kind);
        }
        let whole = Stretch::joined(evidence.batches());
        let (lyapunov, lyapunov_se) = evidence.exponent(FEWEST_BATCHES).unzip();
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
        let marginal = self.classifier.spectrum(root, |_| true).stability == Stability::Marginal;
        marginal.then(|| Attractor::at_rest(self.system, &root.point, 0.0))
    }
}
