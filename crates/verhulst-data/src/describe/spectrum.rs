//! The frequencies at which a series is strongest, as candidates for its cycle.

use super::signal::Signal;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// Times within this share of a step of an even grid lie on it.
const GRID_SLACK: f64 = 0.1;
/// Keeps the Nyquist frequency among those tried, when rounding puts it just short of its bin.
const BIN_SLACK: f64 = 1e-6;
/// Whitening for more would all but erase the slow cycles.
const MOST_AUTOCORRELATION: f64 = 0.95;

/// The strongest frequency, and the one that stands highest above red noise, from `lowest` up.
/// Then the spacing of the frequencies tried. Uneven times are rounded to a fine grid.
pub(super) fn peaks(signal: &Signal, lowest: f64) -> ([f64; 2], f64) {
    let step = signal.step();
    let span = signal.span();
    let on_grid = |t: &f64| ((t - signal.t[0]) / step + GRID_SLACK).fract() < 2.0 * GRID_SLACK;
    let bin = if signal.t.iter().all(on_grid) { step } else { step / 3.0 };
    let bin = bin.max(span / (16 * signal.len()) as f64);
    let size = ((3.0 * span / bin) as usize).clamp(16, 1 << 18).next_power_of_two();
    let mut grid = vec![Complex64::ZERO; size];
    for (t, y) in signal.t.iter().zip(&signal.y) {
        grid[(((t - signal.t[0]) / bin).round() as usize).min(size - 1)] += y;
    }
    transform(&mut grid);

    let spacing = 1.0 / (size as f64 * bin);
    // Visits in close pairs do not show cycles as short as the pair.
    let highest = 0.5 / step.max(0.5 * span / signal.len() as f64);
    let range = (lowest / spacing).ceil() as usize
        ..=((highest / spacing + BIN_SLACK) as usize).min(size / 2);
    let autocorrelation =
        signal.cross_correlation(signal, step, f64::INFINITY).clamp(0.0, MOST_AUTOCORRELATION);
    let best = |autocorrelation: f64| {
        let height = |k: usize| {
            let whitening = 1.0
                + autocorrelation
                    * (autocorrelation - 2.0 * (TAU * k as f64 * spacing * step).cos());
            (grid[k].norm_sqr() * whitening, k)
        };
        range
            .clone()
            .map(height)
            .max_by(|(a, _), (b, _)| a.total_cmp(b))
            .map_or(f64::NAN, |(_, k)| k as f64 * spacing)
    };
    ([best(0.0), best(autocorrelation)], spacing)
}

/// Cooley and Tukey's Fourier transform, in place. The length is a power of two.
fn transform(values: &mut [Complex64]) {
    let size = values.len();
    for i in 0..size {
        let mirror = i.reverse_bits() >> (usize::BITS - size.trailing_zeros());
        if i < mirror {
            values.swap(i, mirror);
        }
    }
    let turn = Complex64::cis(-TAU / size as f64);
    let roots: Vec<Complex64> =
        std::iter::successors(Some(Complex64::ONE), |root| Some(root * turn))
            .take(size / 2)
            .collect();
    for half in (0..size.trailing_zeros()).map(|level| 1 << level) {
        for block in values.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            for ((a, b), root) in
                low.iter_mut().zip(high).zip(roots.iter().step_by(size / (2 * half)))
            {
                let turned = *b * root;
                (*a, *b) = (*a + turned, *a - turned);
            }
        }
    }
}
