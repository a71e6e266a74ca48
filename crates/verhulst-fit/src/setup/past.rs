//! What a run with delays remembers: its own steps, or the counts in their place.

use super::timeline::Track;
use verhulst_solve::segment::StepPolynomial;

#[derive(Default)]
pub(crate) struct PiecewisePast {
    steps: Vec<PieceSpan>,
    /// Step after step, one for each column.
    curves: Vec<StepPolynomial>,
    columns: usize,
}

#[derive(Clone, Copy)]
struct PieceSpan {
    start: f64,
    width: f64,
}

impl PiecewisePast {
    /// Cubics that keep within their two ends (Fritsch and Butland 1984), so that none dips below zero.
    pub fn through(Track { t, values }: &Track) -> Self {
        let mut past = Self::default();
        let chord = |k: usize| (values[k + 1] - values[k]) / (t[k + 1] - t[k]);
        let slope = |k: usize| match (chord(k.saturating_sub(1)), chord(k.min(t.len() - 2))) {
            (before, after) if before * after > 0.0 => 2.0 * before * after / (before + after),
            _ => 0.0,
        };
        for k in 0..t.len() - 1 {
            let width = t[k + 1] - t[k];
            let rise = values[k + 1] - values[k];
            let [a, b] = [k, k + 1].map(|end| width * slope(end));
            let cubic =
                [values[k], a, 3.0 * rise - 2.0 * a - b, a + b - 2.0 * rise, 0.0, 0.0, 0.0, 0.0];
            past.push(t[k], width, [cubic].into_iter());
        }
        past
    }

    pub fn push(
        &mut self,
        start: f64,
        width: f64,
        curves: impl ExactSizeIterator<Item = StepPolynomial>,
    ) {
        self.steps.push(PieceSpan { start, width });
        self.columns = curves.len();
        self.curves.extend(curves);
    }

    pub fn reaches(&self, t: f64) -> bool {
        self.steps.last().is_some_and(|last| t <= last.start + last.width)
    }

    /// The value or its rate of change. `step` is where the last recall was, and this one is near.
    pub fn recall(&self, t: f64, column: usize, rate: bool, step: &mut usize) -> f64 {
        let Some(last) = self.steps.len().checked_sub(1) else { return f64::NAN };
        *step = last.min(*step);
        while *step > 0 && self.steps[*step].start > t {
            *step -= 1;
        }
        while *step < last && self.steps[*step + 1].start <= t {
            *step += 1;
        }
        let PieceSpan { start, width } = self.steps[*step];
        let c = &self.curves[*step * self.columns + column];
        let theta = ((t - start) / width).max(0.0);
        match rate {
            false => c.iter().rev().fold(0.0, |sum, c| sum * theta + c),
            true => (1..8).rev().fold(0.0, |sum, k| sum * theta + k as f64 * c[k]) / width,
        }
    }
}
