//! Which of two cycling series leads, and which way their loop turns.

use super::{
    Series,
    cycle::{FEWEST_CYCLES, MOST_POINTS},
    phase_path::{self, PhasePath},
    signal::Signal,
};
use serde::Serialize;
use std::{f64::consts::TAU, ops::Range};

/// Periods that differ by more belong to different cycles.
const MOST_PERIOD_RATIO: f64 = 1.25;
/// More points to a cycle only add noise to each step of the loop.
const POINTS_PER_CYCLE: usize = 24;
/// Lags as a share of the period. In step or opposed, neither series leads and the loop is a line.
const LEADING_PHASES: Range<f64> = 0.02..0.47;
/// Below it, one series accounts for under an eighth of the other's variance.
const LEAST_CORRELATION: f64 = 0.35;
/// Lags that are tried within half a period.
const LAGS_EACH_WAY: f64 = 24.0;
/// A series that ends further from its start, as a share of its range, has not come back.
const WIDEST_OPENING: f64 = 0.5;
/// One rise and one fall cover the range twice. The rest allows for noise.
const MOST_TRAVEL: f64 = 2.5;
/// A narrower loop is a line.
const LEAST_ROUNDNESS: f64 = 0.05;

/// Two series that rise and fall together, one ahead of the other. Prey should lead its predator.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Pair {
    /// The one that peaks first.
    pub leader: String,
    /// The one that peaks less than half a period later.
    pub follower: String,
    /// The delay at which their logs are most alike.
    pub lag: f64,
    /// How alike, from 0.35 to 1.
    pub correlation: f64,
    /// The places of the two in [`Description::series`](super::Description::series), lower first.
    pub series: [usize; 2],
    /// Of the loop, with the first of `series` along the horizontal axis.
    pub turn: Turn,
    /// The first and last time of each stretch in which the loop turns the other way.
    pub backwards: Vec<[f64; 2]>,
}

/// One lap of two series in the phase plane. It is described, not tested: chance could give it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Loop {
    /// As in [`Pair::series`].
    pub series: [usize; 2],
    /// By the sign of the area that the logs enclose, with the last count joined to the first.
    pub turn: Turn,
    /// That area as a share of a circle's with the same spread: near 0 for series in step.
    pub roundness: f64,
}

/// The direction of travel in the phase plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Turn {
    /// The series on the horizontal axis leads.
    Counterclockwise,
    /// The series on the vertical axis leads.
    Clockwise,
}

pub(super) fn among(series: &[Series], set: &[usize]) -> Vec<Pair> {
    // Without a period there is only the shape of the loop, which is too little to sift many pairs.
    if set.len() < 2 || (set.len() > 2 && set.iter().all(|&index| series[index].period.is_none())) {
        return Vec::new();
    }
    let signals: Vec<Signal> =
        set.iter().map(|&i| Signal::new(&series[i].t, &series[i].values)).collect();
    let pairs = (0..set.len()).flat_map(|a| (a + 1..set.len()).map(move |b| (a, b)));
    pairs
        .filter_map(|(a, b)| compare(series, [set[a], set[b]], [&signals[a], &signals[b]]))
        .collect()
}

fn compare(series: &[Series], indices: [usize; 2], signals: [&Signal; 2]) -> Option<Pair> {
    if signals
        .iter()
        .any(|signal| signal.len() < phase_path::FEWEST_POINTS || !signal.span().is_normal())
    {
        return None;
    }
    let [first, second] = indices.map(|index| &series[index]);
    let period = match (first.period, second.period) {
        (Some(a), Some(b)) if a.max(b) > MOST_PERIOD_RATIO * a.min(b) => return None,
        (Some(a), Some(b)) => 0.5 * (a + b),
        (Some(period), None) | (None, Some(period)) => period,
        (None, None) if signals[0].len() > MOST_POINTS => return None,
        (None, None) => PhasePath::new(signals[0], signals[1], f64::INFINITY)?.lap_time()?,
    };
    let [x, y] = signals.map(|signal| {
        let points = (POINTS_PER_CYCLE as f64 * signal.span() / period) as usize;
        let signal =
            signal.block_means(points.clamp(POINTS_PER_CYCLE, signal.len().max(POINTS_PER_CYCLE)));
        if signal.span() > FEWEST_CYCLES * period { signal.detrended(2) } else { signal }
    });
    let reach = (0.5 * period).max(1.5 * y.step());
    let path = PhasePath::new(&x, &y, reach)?;
    let (lag, correlation) = best_lag(&x.part(0..x.len().min(8 * MOST_POINTS)), &y, period, reach)?;
    let sense = lag.signum();
    let distinct = LEADING_PHASES.contains(&(lag.abs() / period));
    if !(distinct && correlation >= LEAST_CORRELATION && path.turns(sense)) {
        return None;
    }
    let (leader, follower) = if sense > 0.0 { (first, second) } else { (second, first) };
    Some(Pair {
        leader: leader.name.clone(),
        follower: follower.name.clone(),
        lag: lag.abs(),
        correlation,
        series: indices,
        turn: if sense > 0.0 { Turn::Counterclockwise } else { Turn::Clockwise },
        backwards: path.backwards(sense, period),
    })
}

/// The loop of two series that each go out and come back once.
pub(super) fn single_loop(series: &[Series], indices: [usize; 2]) -> Option<Loop> {
    let out_and_back = |index: usize| {
        let signal = Signal::new(&series[index].t, &series[index].values);
        let range = signal.y.iter().copied().reduce(f64::max)?
            - signal.y.iter().copied().reduce(f64::min)?;
        let travelled: f64 = signal.y.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
        let gap = (signal.y[signal.len() - 1] - signal.y[0]).abs();
        (range > 0.0 && gap <= WIDEST_OPENING * range && travelled <= MOST_TRAVEL * range)
            .then_some(signal)
    };
    let path =
        PhasePath::new(&out_and_back(indices[0])?, &out_and_back(indices[1])?, f64::INFINITY)?;
    let [across, up] =
        indices.map(|index| Signal::averaged(&series[index].t, &series[index].values));
    let area = path.area();
    // A path that crosses itself may turn one way on logs and the other way as it is drawn.
    if PhasePath::new(&across, &up, f64::INFINITY)?.area() * area <= 0.0 {
        return None;
    }
    // Coordinates of variance 1 put a circle's radius at the root of 2.
    let roundness = area.abs() / TAU;
    let turn = if area > 0.0 { Turn::Counterclockwise } else { Turn::Clockwise };
    (roundness >= LEAST_ROUNDNESS).then_some(Loop { series: indices, turn, roundness })
}

/// The peak of the cross-correlation within half a period, placed between steps by a parabola.
fn best_lag(x: &Signal, y: &Signal, period: f64, reach: f64) -> Option<(f64, f64)> {
    let step = x.step().max(period / (2.0 * LAGS_EACH_WAY));
    let most = (0.5 * period / step).ceil().min(LAGS_EACH_WAY) as i32 + 1;
    let correlations: Vec<f64> =
        (-most..=most).map(|k| x.cross_correlation(y, f64::from(k) * step, reach)).collect();
    let within = |&k: &usize| {
        ((k as i32 - most).abs() as f64 - 0.5) * step <= 0.5 * period && !correlations[k].is_nan()
    };
    let peak = (1..correlations.len() - 1)
        .filter(within)
        .max_by(|&a, &b| correlations[a].total_cmp(&correlations[b]))?;
    let (before, top, after) = (correlations[peak - 1], correlations[peak], correlations[peak + 1]);
    let shift = (0.5 * (before - after) / (before - 2.0 * top + after)).clamp(-0.5, 0.5);
    Some(((peak as f64 - f64::from(most) + if shift.is_nan() { 0.0 } else { shift }) * step, top))
}
