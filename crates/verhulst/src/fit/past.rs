//! What a run with delays remembers: its own steps, or the counts in their place.

use super::schedule::Track;
use crate::solve::segment::Polynomial;

#[derive(Default)]
pub(super) struct Past {
    pub lags: Vec<f64>,
    /// Each step's start and width.
    steps: Vec<(f64, f64)>,
    /// Step after step, one for each column of the state.
    curves: Vec<Polynomial>,
}

impl Past {
    pub fn new(lags: Vec<f64>) -> Self {
        Self { lags, ..Self::default() }
    }

    pub fn push(&mut self, start: f64, width: f64, curves: impl Iterator<Item = Polynomial>) {
        self.steps.push((start, width));
        self.curves.extend(curves);
    }

    /// The step that holds a time, and how far through it that is.
    pub fn locate(&self, t: f64) -> (usize, f64) {
        let step = self.steps.partition_point(|(start, _)| *start <= t).saturating_sub(1);
        (step, self.steps.get(step).map_or(0.0, |(start, width)| (t - start) / width))
    }

    pub fn recall(&self, (step, theta): (usize, f64), column: usize, rate: bool) -> f64 {
        let Some(c) = self.curves.get(step * self.curves.len() / self.steps.len().max(1) + column)
        else {
            return f64::NAN;
        };
        match rate {
            false => c.iter().rev().fold(0.0, |sum, c| sum * theta + c),
            true => {
                (1..8).rev().fold(0.0, |sum, k| sum * theta + k as f64 * c[k]) / self.steps[step].1
            }
        }
    }

    /// The start leaves a kink at each of the first few multiples of a delay.
    pub fn next_kink(&self, t: f64) -> f64 {
        let kinks = self.lags.iter().flat_map(|lag| (1..=4).map(move |k| f64::from(k) * lag));
        kinks.filter(|&kink| kink > t * (1.0 + 1e-12)).fold(f64::INFINITY, f64::min)
    }
}

impl Track {
    /// The value or the rate between counts, on a cubic that keeps within its two ends
    /// (Fritsch and Butland 1984), so that it never dips below zero.
    pub fn between(&self, t: f64, rate: bool) -> f64 {
        let Some(last) = self.t.len().checked_sub(2) else {
            return if rate { 0.0 } else { self.values[0] };
        };
        let chord = |k: usize| (self.values[k + 1] - self.values[k]) / (self.t[k + 1] - self.t[k]);
        let slope = |k: usize| match (chord(k.saturating_sub(1)), chord(k.min(last))) {
            (before, after) if before * after > 0.0 => 2.0 * before * after / (before + after),
            _ => 0.0,
        };
        let k = self.place(t).min(last);
        let (width, middle) = (self.t[k + 1] - self.t[k], chord(k));
        let (theta, a, b) = (((t - self.t[k]) / width).clamp(0.0, 1.0), slope(k), slope(k + 1));
        let (square, cube) = (3.0 * middle - 2.0 * a - b, a + b - 2.0 * middle);
        match rate {
            true => a + theta * (2.0 * square + 3.0 * theta * cube),
            false => self.values[k] + width * theta * (a + theta * (square + theta * cube)),
        }
    }
}
