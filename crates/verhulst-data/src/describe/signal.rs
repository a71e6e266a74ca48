//! A series as a curve through time: one value for each time, on the scale where cycles are even.

use super::regression::{Regression, correlation, mean};
use std::ops::Range;

/// Times rise strictly.
#[derive(Clone, Debug)]
pub(super) struct Signal {
    pub t: Vec<f64>,
    pub y: Vec<f64>,
}

impl Signal {
    /// Logs, unless a value is negative. Zeros lift every count by the least positive one.
    pub fn new(t: &[f64], values: &[f64]) -> Self {
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        if least < 0.0 {
            return Self::averaged(t, values);
        }
        let positive = values.iter().copied().filter(|&value| value > 0.0);
        let lift = if least == 0.0 { positive.reduce(f64::min).unwrap_or(1.0) } else { 0.0 };
        Self::averaged(t, &values.iter().map(|value| (value + lift).ln()).collect::<Vec<_>>())
    }

    /// Replicates give way to their mean.
    pub fn averaged(t: &[f64], y: &[f64]) -> Self {
        let mut start = 0;
        let points = t.chunk_by(|a, b| a == b).map(|same| {
            start += same.len();
            (same[0], mean(&y[start - same.len()..start]))
        });
        let (t, y) = points.unzip();
        Self { t, y }
    }

    pub fn len(&self) -> usize {
        self.t.len()
    }

    pub fn span(&self) -> f64 {
        self.t.last().map_or(0.0, |last| last - self.t[0])
    }

    /// The median gap between times. There must be two.
    pub fn step(&self) -> f64 {
        let mut gaps: Vec<f64> = self.t.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let middle = (gaps.len() - 1) / 2;
        *gaps.select_nth_unstable_by(middle, f64::total_cmp).1
    }

    pub fn part(&self, points: Range<usize>) -> Self {
        Self { t: self.t[points.clone()].to_vec(), y: self.y[points].to_vec() }
    }

    /// Means of successive blocks, so that at most `most` points are left.
    pub fn block_means(&self, most: usize) -> Self {
        let size = self.len().div_ceil(most).max(1);
        let means = |all: &[f64]| all.chunks_exact(size).map(mean).collect();
        Self { t: means(&self.t), y: means(&self.y) }
    }

    /// Each time, on a scale from −1 to 1.
    pub fn positions(&self) -> impl Iterator<Item = f64> {
        let half = 0.5 * self.span();
        self.t.iter().map(move |t| (t - self.t[0]) / half - 1.0)
    }

    /// What is left about a line (2 terms) or a parabola (3).
    pub fn detrended(&self, terms: usize) -> Self {
        let level = mean(&self.y);
        let rows = || self.positions().zip(&self.y).map(|(x, y)| [1.0, x, x * x, y - level]);
        let [a, b, c, _] = Regression::new(rows()).coefficients(terms);
        Self { t: self.t.clone(), y: rows().map(|[_, x, xx, y]| y - a - b * x - c * xx).collect() }
    }

    /// Its values at rising `times`, on straight lines between its points. `None` outside the
    /// series and in gaps longer than `reach`.
    pub fn at(
        &self,
        times: impl Iterator<Item = f64>,
        reach: f64,
    ) -> impl Iterator<Item = Option<f64>> {
        let mut next = 1;
        times.map(move |time| {
            while next + 1 < self.len() && self.t[next] < time {
                next += 1;
            }
            let (before, after) = (self.t[next - 1], *self.t.get(next)?);
            let part = (time - before) / (after - before);
            let known = after - before <= reach || part == 0.0 || part == 1.0;
            ((0.0..=1.0).contains(&part) && known)
                .then(|| self.y[next - 1] * (1.0 - part) + self.y[next] * part)
        })
    }

    /// Pearson's correlation with `other` a time `lag` later, over gaps no longer than `reach`.
    pub fn cross_correlation(&self, other: &Self, lag: f64, reach: f64) -> f64 {
        let later = other.at(self.t.iter().map(|t| t + lag), reach);
        correlation(self.y.iter().zip(later).filter_map(|(&now, later)| Some((now, later?))))
    }
}
