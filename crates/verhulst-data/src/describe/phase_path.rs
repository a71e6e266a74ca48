//! The path of two series in the phase plane: its area, its laps, and which way it turns.

use super::{
    regression::{mean, upper_tail},
    signal::Signal,
};
use std::f64::consts::TAU;

/// Fewer points cannot outline a loop.
pub(super) const FEWEST_POINTS: usize = 8;
/// The share of a full turn that counts as a lap, since the last count seldom closes it.
const LEAST_LAP: f64 = 0.85;
/// The net angle over the angle travelled, for a path that all but never turns back.
const LEAST_NET_TURNING: f64 = 0.97;
/// One tail of a two-sided test at 5%, for the area that a step sweeps.
const TURNING_SIGNIFICANCE: f64 = 0.025;
/// A lap of fewer steps has no shape.
const FEWEST_LAP_STEPS: usize = 4;
/// In periods. A longer lap spans a gap in the counts.
const LONGEST_LAP: f64 = 1.5;
/// A backward lap with a smaller share of the mean area is a flat one, turned by noise.
const LEAST_BACKWARD_AREA: f64 = 0.1;

/// Two signals at the times they share, each with mean 0 and variance 1.
pub(super) struct PhasePath {
    t: Vec<f64>,
    points: Vec<[f64; 2]>,
}

/// A stretch of one period, closed into a loop.
struct Lap {
    start: usize,
    end: usize,
    /// Doubled, and positive in the expected sense.
    area: f64,
}

/// Twice the area that a step sweeps about the origin, positive if counterclockwise.
fn swept([x, y]: [f64; 2], [next_x, next_y]: [f64; 2]) -> f64 {
    x * next_y - next_x * y
}

/// The angle through which a step turns about the origin.
fn angle(from: [f64; 2], to: [f64; 2]) -> f64 {
    swept(from, to).atan2(from[0] * to[0] + from[1] * to[1])
}

impl PhasePath {
    /// `y` is interpolated at the times of `x`, over gaps no longer than `reach`.
    pub fn new(x: &Signal, y: &Signal, reach: f64) -> Option<Self> {
        let shared = x.t.iter().zip(&x.y).zip(y.at(x.t.iter().copied(), reach));
        let (t, (x, y)): (Vec<f64>, (Vec<f64>, Vec<f64>)) =
            shared.filter_map(|((&t, &x), y)| Some((t, (x, y?)))).unzip();
        let standard = |values: Vec<f64>| {
            let level = mean(&values);
            let squares: f64 = values.iter().map(|v| (v - level).powi(2)).sum();
            let spread = (squares / values.len() as f64).sqrt();
            values.into_iter().map(move |value| (value - level) / spread)
        };
        let points: Vec<[f64; 2]> = standard(x).zip(standard(y)).map(|(x, y)| [x, y]).collect();
        (t.len() >= FEWEST_POINTS && points[0].iter().all(|value| value.is_finite()))
            .then_some(Self { t, points })
    }

    /// With the last point joined to the first. It is positive if counterclockwise.
    pub fn area(&self) -> f64 {
        let next = self.points.iter().cycle().skip(1);
        self.points.iter().zip(next).map(|(&from, &to)| 0.5 * swept(from, to)).sum()
    }

    /// For a series too short to show a period: the time of one lap, if the path goes right round
    /// its centre and never turns back.
    pub fn lap_time(&self) -> Option<f64> {
        let angles = || self.points.windows(2).map(|pair| angle(pair[0], pair[1]));
        let net = angles().sum::<f64>().abs();
        let gross: f64 = angles().map(f64::abs).sum();
        (net >= LEAST_LAP * TAU && net >= LEAST_NET_TURNING * gross)
            .then(|| (self.t[self.t.len() - 1] - self.t[0]) * TAU / net)
    }

    /// Whether the steps sweep area in this sense more than by chance, by Student's t.
    pub fn turns(&self, sense: f64) -> bool {
        let areas: Vec<f64> =
            self.points.windows(2).map(|pair| sense * swept(pair[0], pair[1])).collect();
        let n = areas.len() as f64;
        let average = mean(&areas);
        let variance = areas.iter().map(|area| (area - average).powi(2)).sum::<f64>() / (n - 1.0);
        upper_tail(average / (variance / n).sqrt(), n - 1.0) < TURNING_SIGNIFICANCE
    }

    /// The spans of the laps that turn clearly against `sense`, joined where they overlap.
    pub fn backwards(&self, sense: f64, period: f64) -> Vec<[f64; 2]> {
        let laps = self.laps(sense, period);
        let usual = laps.iter().map(|lap| lap.area.abs()).sum::<f64>() / laps.len() as f64;
        let mut stretches: Vec<[f64; 2]> = Vec::new();
        for lap in laps.iter().filter(|lap| lap.area < -LEAST_BACKWARD_AREA * usual) {
            match stretches.last_mut() {
                Some([_, until]) if self.t[lap.start] <= *until => *until = self.t[lap.end],
                _ => stretches.push([self.t[lap.start], self.t[lap.end]]),
            }
        }
        stretches
    }

    /// One from each point that has a whole period after it.
    fn laps(&self, sense: f64, period: f64) -> Vec<Lap> {
        let mut totals = vec![0.0];
        for pair in self.points.windows(2) {
            totals.push(totals[totals.len() - 1] + swept(pair[0], pair[1]));
        }
        let slack = 0.5 * (self.t[self.t.len() - 1] - self.t[0]) / self.t.len() as f64;
        let lap = |start: usize| {
            let end = self.t.partition_point(|&t| t < self.t[start] + period - slack);
            let whole = end >= start + FEWEST_LAP_STEPS
                && *self.t.get(end)? <= self.t[start] + LONGEST_LAP * period;
            whole.then(|| {
                let closing = swept(self.points[end], self.points[start]);
                Lap { start, end, area: sense * (totals[end] - totals[start] + closing) }
            })
        };
        (0..self.t.len()).filter_map(lap).collect()
    }
}
