//! Which of two cycling series leads, and which way their loop turns.

use super::{
    Series,
    cycle::MOST_POINTS,
    regression::{mean, upper_tail},
    signal::Signal,
};
use serde::Serialize;
use std::f64::consts::TAU;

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

/// Two signals at the times they share, each with mean 0 and variance 1.
struct Orbit {
    t: Vec<f64>,
    points: Vec<(f64, f64)>,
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
    if signals.iter().any(|signal| signal.len() < 8 || !signal.span().is_normal()) {
        return None;
    }
    let [first, second] = indices.map(|index| &series[index]);
    let period = match (first.period, second.period) {
        (Some(a), Some(b)) if a.max(b) > 1.25 * a.min(b) => return None,
        (Some(a), Some(b)) => 0.5 * (a + b),
        (Some(period), None) | (None, Some(period)) => period,
        (None, None) if signals[0].len() > MOST_POINTS => return None,
        (None, None) => Orbit::new(signals[0], signals[1], f64::INFINITY)?.lap_time()?,
    };
    // Many points to a cycle only add noise to each step of the loop.
    let [x, y] = signals.map(|signal| {
        let signal = signal
            .coarse(((24.0 * signal.span() / period) as usize).clamp(24, signal.len().max(24)));
        if signal.span() > 1.8 * period { signal.detrended(2) } else { signal }
    });
    let reach = (0.5 * period).max(1.5 * y.step());
    let orbit = Orbit::new(&x, &y, reach)?;
    let (lag, correlation) = best_lag(&x.part(0..x.len().min(8 * MOST_POINTS)), &y, period, reach)?;
    let sense = lag.signum();
    // In step or opposed, neither leads, and the loop is a line.
    let distinct = (0.02..0.47).contains(&(lag.abs() / period));
    if !(distinct && correlation >= 0.35 && orbit.turns(sense)) {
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
        backwards: orbit.backwards(sense, period),
    })
}

/// The loop of two series that each go out and come back once.
pub(super) fn single_loop(series: &[Series], indices: [usize; 2]) -> Option<Loop> {
    /// A narrower loop is a line.
    const LEAST_ROUNDNESS: f64 = 0.05;
    let out_and_back = |index: usize| {
        let signal = Signal::new(&series[index].t, &series[index].values);
        let range = signal.y.iter().copied().reduce(f64::max)?
            - signal.y.iter().copied().reduce(f64::min)?;
        let travelled: f64 = signal.y.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
        let gap = (signal.y[signal.len() - 1] - signal.y[0]).abs();
        // One rise and one fall cover the range twice.
        (range > 0.0 && gap <= 0.5 * range && travelled <= 2.5 * range).then_some(signal)
    };
    let orbit = Orbit::new(&out_and_back(indices[0])?, &out_and_back(indices[1])?, f64::INFINITY)?;
    let [across, up] =
        indices.map(|index| Signal::averaged(&series[index].t, &series[index].values));
    let area = orbit.area();
    // A path that crosses itself may turn one way on logs and the other way as it is drawn.
    if Orbit::new(&across, &up, f64::INFINITY)?.area() * area <= 0.0 {
        return None;
    }
    // Coordinates of variance 1 put a circle's radius at the root of 2.
    let roundness = area.abs() / TAU;
    let turn = if area > 0.0 { Turn::Counterclockwise } else { Turn::Clockwise };
    (roundness >= LEAST_ROUNDNESS).then_some(Loop { series: indices, turn, roundness })
}

/// The peak of the cross-correlation within half a period, placed between steps by a parabola.
fn best_lag(x: &Signal, y: &Signal, period: f64, reach: f64) -> Option<(f64, f64)> {
    let step = x.step().max(period / 48.0);
    let most = (0.5 * period / step).ceil().min(24.0) as i32 + 1;
    let likeness: Vec<f64> =
        (-most..=most).map(|k| x.likeness(y, f64::from(k) * step, reach)).collect();
    let within = |&k: &usize| {
        ((k as i32 - most).abs() as f64 - 0.5) * step <= 0.5 * period && !likeness[k].is_nan()
    };
    let peak = (1..likeness.len() - 1)
        .filter(within)
        .max_by(|&a, &b| likeness[a].total_cmp(&likeness[b]))?;
    let (before, top, after) = (likeness[peak - 1], likeness[peak], likeness[peak + 1]);
    let shift = (0.5 * (before - after) / (before - 2.0 * top + after)).clamp(-0.5, 0.5);
    Some(((peak as f64 - f64::from(most) + if shift.is_nan() { 0.0 } else { shift }) * step, top))
}

/// Twice the area that a step sweeps about the origin, positive if counterclockwise.
fn swept(from: (f64, f64), to: (f64, f64)) -> f64 {
    from.0 * to.1 - to.0 * from.1
}

impl Orbit {
    fn new(x: &Signal, y: &Signal, reach: f64) -> Option<Self> {
        let shared = x.t.iter().zip(&x.y).zip(y.at(x.t.iter().copied(), reach));
        let (t, (x, y)): (Vec<f64>, (Vec<f64>, Vec<f64>)) =
            shared.filter_map(|((&t, &x), y)| Some((t, (x, y?)))).unzip();
        let standard = |values: Vec<f64>| {
            let level = mean(&values);
            let spread = (values.iter().map(|v| (v - level).powi(2)).sum::<f64>()
                / values.len() as f64)
                .sqrt();
            values.into_iter().map(move |value| (value - level) / spread)
        };
        let points: Vec<(f64, f64)> = standard(x).zip(standard(y)).collect();
        (t.len() >= 8 && points[0].0.is_finite() && points[0].1.is_finite())
            .then_some(Self { t, points })
    }

    /// With the last point joined to the first. It is positive if counterclockwise.
    fn area(&self) -> f64 {
        let next = self.points.iter().cycle().skip(1);
        self.points.iter().zip(next).map(|(&from, &to)| 0.5 * swept(from, to)).sum()
    }

    /// For a series too short to show a period: the time of one lap, if the orbit goes right round
    /// its centre and never turns back.
    fn lap_time(&self) -> Option<f64> {
        let angle = |pair: &[(f64, f64)]| {
            swept(pair[0], pair[1]).atan2(pair[0].0 * pair[1].0 + pair[0].1 * pair[1].1)
        };
        let net: f64 = self.points.windows(2).map(angle).sum::<f64>().abs();
        let gross: f64 = self.points.windows(2).map(|pair| angle(pair).abs()).sum();
        (net >= 0.85 * TAU && net >= 0.97 * gross)
            .then(|| (self.t[self.t.len() - 1] - self.t[0]) * TAU / net)
    }

    /// Whether the steps sweep area in this sense more than by chance.
    fn turns(&self, sense: f64) -> bool {
        let areas: Vec<f64> =
            self.points.windows(2).map(|pair| sense * swept(pair[0], pair[1])).collect();
        let (n, average) = (areas.len() as f64, mean(&areas));
        let variance = areas.iter().map(|area| (area - average).powi(2)).sum::<f64>() / (n - 1.0);
        upper_tail(average / (variance / n).sqrt(), n - 1.0) < 0.025
    }

    /// Each stretch of one period, closed into a loop, has an area. Those that turn clearly against
    /// `sense` are joined where they overlap.
    fn backwards(&self, sense: f64, period: f64) -> Vec<[f64; 2]> {
        let mut totals = vec![0.0];
        for pair in self.points.windows(2) {
            totals.push(totals[totals.len() - 1] + swept(pair[0], pair[1]));
        }
        let slack = 0.5 * (self.t[self.t.len() - 1] - self.t[0]) / self.t.len() as f64;
        let laps = (0..self.t.len()).filter_map(|start| {
            let end = self.t.partition_point(|&t| t < self.t[start] + period - slack);
            let whole = end >= start + 4 && *self.t.get(end)? <= self.t[start] + 1.5 * period;
            whole.then(|| {
                (
                    start,
                    end,
                    sense
                        * (totals[end] - totals[start]
                            + swept(self.points[end], self.points[start])),
                )
            })
        });
        let laps: Vec<(usize, usize, f64)> = laps.collect();
        let usual = laps.iter().map(|lap| lap.2.abs()).sum::<f64>() / laps.len() as f64;
        let mut stretches: Vec<[f64; 2]> = Vec::new();
        for &(start, end, _) in laps.iter().filter(|lap| lap.2 < -0.1 * usual) {
            match stretches.last_mut() {
                Some(last) if self.t[start] <= last[1] => last[1] = self.t[end],
                _ => stretches.push([self.t[start], self.t[end]]),
            }
        }
        stretches
    }
}
