//! The graph of a function, and how much of it to show.

use super::{Layer, Path, Position};

pub(super) const SAMPLES: usize = 601;

/// The graph of `f`, broken at its poles and jumps and where it has no value.
pub(super) fn graph(xs: &[f64], mut f: impl FnMut(f64) -> f64) -> Vec<Path> {
    let points: Path = xs.iter().map(|&x| [x, f(x)]).collect();
    let mut rises: Vec<f64> = points
        .windows(2)
        .map(|w| (w[1][1] - w[0][1]).abs())
        .filter(|rise| rise.is_finite())
        .collect();
    rises.sort_by(f64::total_cmp);
    let usual = rises.get(rises.len() / 2).copied().unwrap_or(0.0);
    // A steep stretch flattens as it is halved. A jump does not.
    let joined = |&a: &Position, &b: &Position| {
        let rise = (b[1] - a[1]).abs();
        let mut ends = [a, b];
        for _ in 0..if rise > 5.0 * usual { 30 } else { return rise.is_finite() } {
            let x = 0.5 * (ends[0][0] + ends[1][0]);
            let middle = [x, f(x)];
            ends[usize::from((middle[1] - ends[0][1]).abs() > (middle[1] - ends[1][1]).abs())] =
                middle;
        }
        (ends[1][1] - ends[0][1]).abs() < 0.5 * rise
    };
    points.chunk_by(joined).filter(|path| path.len() > 1).map(<[Position]>::to_vec).collect()
}

/// The heights to frame: all of them, unless a pole would flatten the rest.
pub(super) fn heights(layers: &[Layer]) -> Vec<f64> {
    let mut all: Vec<f64> =
        layers.iter().flat_map(Layer::points).map(|[_, y]| y).filter(|y| y.is_finite()).collect();
    all.sort_by(f64::total_cmp);
    let cut = all.len() / 25;
    let bulk = all.get(cut).map_or(0.0, |low| all[all.len() - 1 - cut] - low);
    let wild = bulk > 0.0 && all[all.len() - 1] - all[0] > 4.0 * bulk;
    if wild { all[cut..all.len() - cut].to_vec() } else { all }
}

/// Where a curve that is still positive at `from` has shown its shape.
#[derive(Clone, Copy)]
pub(super) enum Foot {
    /// It comes down to zero here, as the logistic map does.
    Zero(f64),
    /// It never does, but here it has fallen to half its peak, as Ricker's does.
    Half(f64),
}

/// Follows a curve from `from` up to `reach` times as far.
pub(super) fn foot(mut f: impl FnMut(f64) -> f64, from: f64, reach: f64) -> Option<Foot> {
    /// Each step outward is this much longer than the last.
    const STRIDE: f64 = 1.01;
    /// Below this share of the peak, a value may be rounding.
    const NOISE: f64 = 1e-9;
    let mut peak = (1..=100).map(|k| f(from * f64::from(k) / 100.0)).fold(0.0, f64::max);
    let mut half = None;
    let mut x = from;
    if f(from) <= NOISE * peak {
        return None;
    }
    while x < reach * from && x.is_normal() {
        let height = f(STRIDE * x);
        if height < -NOISE * peak.max(x) {
            let mut below = STRIDE * x;
            for _ in 0..60 {
                let middle = 0.5 * (x + below);
                *if f(middle) > 0.0 { &mut x } else { &mut below } = middle;
            }
            // The sign also changes at a pole.
            return (f(x) <= peak).then_some(Foot::Zero(x));
        }
        x *= STRIDE;
        peak = peak.max(height);
        half = half.or((height < 0.5 * peak).then_some(Foot::Half(x)));
    }
    half
}
