//! The period of a cycle, where there is evidence of one.
//!
//! Populations remember their past, so their noise wanders and looks like slow waves. A cycle must
//! therefore pass two tests. The series must resemble itself a period later, and not half a period
//! later. And a wave must improve on a trend with first-order autoregressive noise, by a likelihood
//! ratio that allows for the number of periods tried. Both work on uneven times.

use super::{regression::Regression, signal::Signal, spectrum};
use std::f64::consts::TAU;

/// The test of a wave spends seven degrees of freedom, and needs some left.
const FEWEST_POINTS: usize = 10;
/// Two cycles, less what counting from the first point to the last takes off.
pub(super) const FEWEST_CYCLES: f64 = 1.8;
/// A longer series is judged by a stretch of this length, and by as many means of blocks.
pub(super) const MOST_POINTS: usize = 2048;
/// Nominal, for a short series. A trend fitted to the noise makes false alarms a few times as common.
const SIGNIFICANCE_IF_SHORT: f64 = 0.005;
const SIGNIFICANCE_IF_LONG: f64 = 0.001;
/// A series of this many points can afford the stricter level.
const LONG_SERIES: usize = 30;
/// Residuals below this share of the values are what rounding to six digits leaves of a trend.
const LEAST_RESIDUAL: f64 = 1e-6;
/// Up to this many cycles may be one sharp peak which, less a parabola, looks like waves.
const CYCLES_FROM_A_PEAK: f64 = 3.0;
/// The autocorrelation at one period must be clearly positive.
const LEAST_RECURRENCE: f64 = 0.1;
/// And it must stand this far above that at half a period, which wandering noise seldom does.
const LEAST_CONTRAST: f64 = 0.4;
/// Each narrows the frequency by the golden ratio: in all, to 1/300 of the interval.
const GOLDEN_SECTIONS: usize = 12;
/// Variances explained that differ by a smaller share differ by rounding.
const EQUAL_VARIANCE: f64 = 1e-9;
/// Keeps the weight finite for times that all but coincide.
const LEAST_INNOVATION_VARIANCE: f64 = 1e-6;
/// A gap this near to the usual step is that step, and shares its weight.
const EQUAL_GAP: f64 = 1e-6;
/// Correlations of the noise from one step to the next, among which the likeliest is taken.
const AUTOCORRELATIONS: [f64; 10] = [-0.8, -0.4, 0.0, 0.25, 0.45, 0.6, 0.75, 0.87, 0.95, 0.995];

struct SpectralPeak {
    frequency: f64,
    /// The variance that its wave explains.
    strength: f64,
}

pub(super) fn period(signal: &Signal) -> Option<f64> {
    let mut waves = vec![wave(&signal.block_means(MOST_POINTS))];
    if signal.len() > MOST_POINTS {
        let start = (signal.len() - MOST_POINTS) / 2;
        waves.push(wave(&signal.part(start..start + MOST_POINTS)));
    }
    strongest(waves.into_iter().flatten()).map(|wave| 1.0 / wave.frequency)
}

fn strongest(waves: impl Iterator<Item = SpectralPeak>) -> Option<SpectralPeak> {
    waves.max_by(|a, b| a.strength.total_cmp(&b.strength))
}

/// The strongest peak that passes both tests.
fn wave(signal: &Signal) -> Option<SpectralPeak> {
    let n = signal.len();
    if n < FEWEST_POINTS || !signal.span().is_normal() {
        return None;
    }
    let rest = signal.detrended(3);
    let size = signal.y.iter().fold(0.0, |size: f64, y| size.max(y.abs()));
    if !rest.y.iter().any(|y| y.abs() > LEAST_RESIDUAL * size.max(1e-300)) {
        return None;
    }
    let lowest = FEWEST_CYCLES / rest.span();
    let ([first, second], spacing) = spectrum::peaks(&rest, lowest);
    let candidates =
        [Some(first), Some(second).filter(|&other| (other - first).abs() > 2.0 * spacing)];
    let step = rest.step();
    let significance = if n >= LONG_SERIES { SIGNIFICANCE_IF_LONG } else { SIGNIFICANCE_IF_SHORT };
    let waves = candidates
        .into_iter()
        .flatten()
        .filter(|&f| recurs(&rest, 1.0 / f, step))
        .filter(|&f| {
            f * rest.span() > CYCLES_FROM_A_PEAK || recurs(&signal.detrended(2), 1.0 / f, step)
        })
        .filter_map(|f| {
            let highest = (f + spacing).min(0.5 / step).max(f);
            let SpectralPeak { frequency, strength } = refine(&rest, f - spacing, highest);
            (frequency >= lowest && false_alarm_probability(&rest, frequency, step) < significance)
                .then_some(SpectralPeak { frequency, strength })
        });
    strongest(waves)
}

fn recurs(signal: &Signal, period: f64, step: f64) -> bool {
    let reach = (0.5 * period).max(1.5 * step);
    let autocorrelation = |lag| signal.cross_correlation(signal, lag, reach);
    let (opposite, again) = (autocorrelation(0.5 * period), autocorrelation(period));
    opposite < 0.0 && again > LEAST_RECURRENCE && again - opposite > LEAST_CONTRAST
}

/// A trend, a wave and the series, at each time.
fn terms(signal: &Signal, frequency: f64) -> impl Iterator<Item = [f64; 6]> {
    signal.positions().zip(signal.t.iter().zip(&signal.y)).map(move |(x, (t, &y))| {
        let (sine, cosine) = (TAU * frequency * (t - signal.t[0])).sin_cos();
        [1.0, x, x * x, cosine, sine, y]
    })
}

/// The frequency whose wave explains the most variance, by golden section.
fn refine(signal: &Signal, mut low: f64, mut high: f64) -> SpectralPeak {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let trial = |frequency: f64| {
        let fit = Regression::new(terms(signal, frequency));
        SpectralPeak { frequency, strength: (fit.rss(3) - fit.rss(5)) / signal.len() as f64 }
    };
    let edge = trial(high);
    let mut left = trial(high - GOLDEN * (high - low));
    let mut right = trial(low + GOLDEN * (high - low));
    for _ in 0..GOLDEN_SECTIONS {
        if left.strength > right.strength {
            high = right.frequency;
            right = left;
            left = trial(high - GOLDEN * (high - low));
        } else {
            low = left.frequency;
            left = right;
            right = trial(low + GOLDEN * (high - low));
        }
    }
    // Counts that alternate have a period of exactly two steps, at the edge.
    let best = if left.strength > right.strength { left } else { right };
    if edge.strength >= best.strength * (1.0 - EQUAL_VARIANCE) { edge } else { best }
}

/// About how often noise would gain as much from a wave of any period.
fn false_alarm_probability(signal: &Signal, frequency: f64, step: f64) -> f64 {
    let rows: Vec<[f64; 6]> = terms(signal, frequency).collect();
    let n = rows.len() as f64;
    let gaps: Vec<f64> = signal.t.windows(2).map(|pair| (pair[1] - pair[0]) / step).collect();
    let (mut without, mut with) = (f64::INFINITY, f64::INFINITY);
    for autocorrelation in AUTOCORRELATIONS {
        // What is kept of the noise over a gap, and the weight that evens out the rest.
        let over = |gap: f64| {
            let sign = if autocorrelation < 0.0 && gap.round() % 2.0 == 1.0 { -1.0 } else { 1.0 };
            let kept = sign * autocorrelation.abs().powf(gap);
            let variance = (1.0 - kept * kept).max(LEAST_INNOVATION_VARIANCE);
            (kept, variance.sqrt().recip(), variance.ln())
        };
        let usual = over(1.0);
        let mut log_volume = 0.0;
        let whitened = rows.windows(2).zip(&gaps).map(|(pair, &gap)| {
            let (kept, weight, log) = if (gap - 1.0).abs() < EQUAL_GAP { usual } else { over(gap) };
            log_volume += log;
            std::array::from_fn(|i| weight * (pair[1][i] - kept * pair[0][i]))
        });
        let fit = Regression::<6>::new([rows[0]].into_iter().chain(whitened));
        let volume = (log_volume / n).exp();
        without = without.min(fit.rss(3) * volume);
        with = with.min(fit.rss(5) * volume);
    }
    // The tail of F with two degrees of freedom, times the independent periods.
    n * (with / without).powf(0.5 * (n - 7.0))
}
