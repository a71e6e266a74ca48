//! The period of a cycle, where there is evidence of one.
//!
//! Populations remember their past, so their noise wanders and looks like slow waves. A cycle must
//! therefore pass two tests. The series must resemble itself a period later, and not half a period
//! later. And a wave must improve on a trend with first-order autoregressive noise, by a likelihood
//! ratio that allows for the number of periods tried. Both work on uneven times.

use super::{regression::Regression, signal::Signal, spectrum};
use std::f64::consts::TAU;

const FEWEST_POINTS: usize = 10;
/// Two cycles, less what counting from the first point to the last takes off.
const FEWEST_CYCLES: f64 = 1.8;
/// A longer series is judged by a stretch of this length, and by as many means of blocks.
pub(super) const MOST_POINTS: usize = 2048;
/// Nominal, for series of under 30 points and for longer ones, which can afford to be strict. A
/// trend fitted to the noise makes false alarms a few times as common.
const SIGNIFICANCE: [f64; 2] = [0.005, 0.001];
/// Correlations of the noise from one step to the next, among which the likeliest is taken.
const MEMORIES: [f64; 10] = [-0.8, -0.4, 0.0, 0.25, 0.45, 0.6, 0.75, 0.87, 0.95, 0.995];

struct Wave {
    period: f64,
    /// The variance that it explains.
    strength: f64,
}

pub(super) fn period(signal: &Signal) -> Option<f64> {
    let mut waves = vec![wave(&signal.coarse(MOST_POINTS))];
    if signal.len() > MOST_POINTS {
        let start = (signal.len() - MOST_POINTS) / 2;
        waves.push(wave(&signal.part(start..start + MOST_POINTS)));
    }
    strongest(waves.into_iter().flatten()).map(|wave| wave.period)
}

fn strongest(waves: impl Iterator<Item = Wave>) -> Option<Wave> {
    waves.max_by(|a, b| a.strength.total_cmp(&b.strength))
}

fn wave(signal: &Signal) -> Option<Wave> {
    let n = signal.len();
    if n < FEWEST_POINTS || !signal.span().is_normal() {
        return None;
    }
    let rest = signal.detrended(3);
    let size = signal.y.iter().fold(0.0, |size: f64, y| size.max(y.abs()));
    if !rest.y.iter().any(|y| y.abs() > 1e-6 * size.max(1e-300)) {
        return None;
    }
    let lowest = FEWEST_CYCLES / rest.span();
    let ([first, second], spacing) = spectrum::peaks(&rest, lowest);
    let candidates =
        [Some(first), Some(second).filter(|&other| (other - first).abs() > 2.0 * spacing)];
    let step = rest.step();
    let waves = candidates
        .into_iter()
        .flatten()
        .filter(|&f| recurs(&rest, 1.0 / f, step))
        // One sharp peak, less a parabola, leaves what looks like two waves.
        .filter(|&f| f * rest.span() > 3.0 || recurs(&signal.detrended(2), 1.0 / f, step))
        .filter_map(|f| {
            let highest = (f + spacing).min(0.5 / step).max(f);
            let (frequency, strength) = refine(&rest, f - spacing, highest);
            (frequency >= lowest
                && chance(&rest, frequency, step) < SIGNIFICANCE[usize::from(n >= 30)])
            .then_some(Wave { period: 1.0 / frequency, strength })
        });
    strongest(waves)
}

fn recurs(signal: &Signal, period: f64, step: f64) -> bool {
    let reach = (0.5 * period).max(1.5 * step);
    let likeness = |lag| signal.likeness(signal, lag, reach);
    let (opposite, again) = (likeness(0.5 * period), likeness(period));
    opposite < 0.0 && again > 0.1 && again - opposite > 0.4
}

/// A trend, a wave and the series, at each time.
fn terms(signal: &Signal, frequency: f64) -> impl Iterator<Item = [f64; 6]> {
    signal.positions().zip(signal.t.iter().zip(&signal.y)).map(move |(x, (t, &y))| {
        let (sine, cosine) = (TAU * frequency * (t - signal.t[0])).sin_cos();
        [1.0, x, x * x, cosine, sine, y]
    })
}

/// The frequency whose wave explains the most variance, by golden section, and that variance.
fn refine(signal: &Signal, mut low: f64, mut high: f64) -> (f64, f64) {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let trial = |frequency: f64| {
        let fit = Regression::new(terms(signal, frequency));
        (frequency, (fit.rss(3) - fit.rss(5)) / signal.len() as f64)
    };
    let edge = trial(high);
    let (mut left, mut right) =
        (trial(high - GOLDEN * (high - low)), trial(low + GOLDEN * (high - low)));
    for _ in 0..12 {
        if left.1 > right.1 {
            (high, right) = (right.0, left);
            left = trial(high - GOLDEN * (high - low));
        } else {
            (low, left) = (left.0, right);
            right = trial(low + GOLDEN * (high - low));
        }
    }
    // Counts that alternate have a period of exactly two steps, at the edge.
    let best = if left.1 > right.1 { left } else { right };
    if edge.1 >= best.1 * (1.0 - 1e-9) { edge } else { best }
}

/// About how often noise would gain as much from a wave of any period.
fn chance(signal: &Signal, frequency: f64, step: f64) -> f64 {
    let rows: Vec<[f64; 6]> = terms(signal, frequency).collect();
    let n = rows.len() as f64;
    let gaps: Vec<f64> = signal.t.windows(2).map(|pair| (pair[1] - pair[0]) / step).collect();
    let (mut without, mut with) = (f64::INFINITY, f64::INFINITY);
    for memory in MEMORIES {
        // What is kept of the noise over a gap, and the weight that evens out the rest.
        let over = |gap: f64| {
            let sign = if memory < 0.0 && gap.round() % 2.0 == 1.0 { -1.0 } else { 1.0 };
            let kept = sign * memory.abs().powf(gap);
            let variance = (1.0 - kept * kept).max(1e-6);
            (kept, variance.sqrt().recip(), variance.ln())
        };
        let (usual, mut log_volume) = (over(1.0), 0.0);
        let whitened = rows.windows(2).zip(&gaps).map(|(pair, &gap)| {
            let (kept, weight, log) = if (gap - 1.0).abs() < 1e-6 { usual } else { over(gap) };
            log_volume += log;
            std::array::from_fn(|i| weight * (pair[1][i] - kept * pair[0][i]))
        });
        let fit = Regression::<6>::new([rows[0]].into_iter().chain(whitened));
        let volume = (log_volume / n).exp();
        (without, with) = (without.min(fit.rss(3) * volume), with.min(fit.rss(5) * volume));
    }
    // The tail of F with two degrees of freedom, times the independent periods.
    n * (with / without).powf(0.5 * (n - 7.0))
}
