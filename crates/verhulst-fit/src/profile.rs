//! Standard errors, and profile intervals for unknowns and derived quantities alike.
//!
//! A stiff spring draws a quantity towards a target while everything else is fitted again. Wherever
//! the trial comes to rest is an exact point of the profile, and the target is moved until that
//! point has the cost that ends the interval. All ends are sought together, on lanes.

use crate::{
    descent::Trial,
    problem::Problem,
    result::{ErrorModel, Estimate},
};
use statrs::distribution::{ContinuousCDF, Normal, StudentsT};
use verhulst_analysis::matrix::Matrix;
use verhulst_eval::Tape;
use verhulst_model::graph::Id;

/// How much stiffer the spring is than the data.
const STIFFNESS: f64 = 20.0;

pub(crate) struct Uncertainty {
    /// The unknowns, then the derived quantities.
    pub estimates: Vec<Estimate>,
    /// In units of the unknowns, without the directions that the data do not see.
    pub covariance: Matrix,
    /// Standard errors to the end of a 95% interval.
    pub reach: f64,
    /// By how much the cost rises there.
    pub rise: f64,
    /// The estimates whose profiles could not be followed to an end.
    pub unsettled: Vec<usize>,
    /// Trials at the ends of the intervals.
    pub edges: Vec<Vec<f64>>,
    /// A trial that beats the best, if the profiles came upon one.
    pub better: Option<Vec<f64>>,
}

/// A quantity on a scale on which it can be followed through many decades.
#[derive(Clone, Copy)]
struct Scale {
    /// The size below which the scale is linear. It is 0 for what keeps its sign.
    knee: f64,
    best: f64,
}

impl Scale {
    /// The distance from the best value, and its slope.
    fn at(self, value: f64) -> (f64, f64) {
        match self.knee {
            0.0 => ((value / self.best).ln() * self.best.signum(), 1.0 / value.abs()),
            knee => ((value / knee).asinh() - (self.best / knee).asinh(), 1.0 / value.hypot(knee)),
        }
    }

    fn value(self, distance: f64) -> f64 {
        match self.knee {
            0.0 => self.best * (distance * self.best.signum()).exp(),
            knee => knee * ((self.best / knee).asinh() + distance).sinh(),
        }
    }
}

/// The search for one end. Distances run outwards, and a height of 1 ends the interval.
struct Walk {
    quantity: usize,
    scale: Scale,
    /// −1 for the lower end.
    side: f64,
    /// Where the end lies if the data set none, and the distance at which that is believed.
    limit: (f64, f64),
    target: f64,
    /// The stride over which the spring's pull equals the rise, times the stiffness.
    stride: f64,
    inside: (f64, f64, Trial),
    outside: Option<(f64, f64)>,
    /// Rounds in which the trial did not come to rest, or got no further.
    stalls: usize,
    end: Option<End>,
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    /// At this distance.
    Found(f64),
    Open,
    /// The trial could not be moved on.
    Stuck,
}

impl Walk {
    /// Takes in where the trial has come to, and sets the next target.
    fn advance(&mut self, trial: &mut Trial, distance: f64, height: f64) {
        let (near, low, _) = self.inside;
        // A trial that is still moving overstates the cost, and would end the interval too soon.
        if height > 1.0 && !trial.settled && self.stalls < 6 {
            self.stalls += 1;
            return;
        }
        let slack = self.target - distance;
        let progress = distance > near + 0.02 * (self.target - near);
        self.stalls =
            if progress && (trial.settled || height <= 1.0) { 0 } else { self.stalls + 1 };
        if (height - 1.0).abs() < 1e-3 && distance > near {
            let end = distance + (1.0 - height) * (distance - near) / (height - low).max(1e-3);
            self.end = Some(End::Found(end));
            self.inside = (distance, height, trial.clone());
            return;
        }
        match height > 1.0 {
            true => self.outside = Some((distance, height)),
            false if distance > near => self.inside = (distance, height, trial.clone()),
            false => {}
        }
        self.outside.take_if(|(far, _)| *far <= self.inside.0);
        let (inner, level, _) = self.inside;
        let next = match self.outside {
            Some((far, _)) if far - inner < 1e-5 * far || self.stalls > 8 => {
                self.end = Some(if level > 0.9 { End::Found(far) } else { End::Stuck });
                return;
            }
            // A steep wall would draw the secant to its foot again and again.
            Some((far, high)) => {
                inner
                    + (far - inner)
                        * ((1.0 - level) / (high - level)).max(if high > 1.5 { 0.3 } else { 0.0 })
            }
            None if inner >= self.limit.1 * (1.0 - 1e-9) || self.stalls > 2 => {
                // Far out, a rate too fast to follow or a size too large to write is as good as no end.
                let is_far = inner >= 2f64.min(self.limit.1 * (1.0 - 1e-9))
                    && inner >= self.stride.min(self.limit.1) * 0.5;
                self.end = Some(if is_far { End::Open } else { End::Stuck });
                return;
            }
            None if !progress => self.target,
            None => (inner + (1.0 - level) * (inner - near) / (level - low).max(1e-9))
                .min(4.0 * inner)
                .min(inner + 3.0),
        };
        if height > 2.0 {
            *trial = self.inside.2.clone();
        }
        let stride = next.min(3.0);
        // The spring gives a little, and by about as much next time.
        self.target = next
            + if trial.settled && progress && height < 2.0 {
                slack * (stride / self.stride).powi(2)
            } else {
                0.0
            };
        self.stride = stride;
        trial.wake(1e-7);
    }
}

impl Problem<'_> {
    /// The inverse of the curvature, and the directions in which there is none.
    fn spread(best: &Trial) -> (Matrix, Vec<Vec<f64>>, Vec<f64>) {
        let (curvature, count) = (&best.sums.curvature, best.point.len());
        let sizes: Vec<f64> = (0..count).map(|j| curvature[(j, j)].sqrt().max(1e-150)).collect();
        let scaled =
            Matrix::from_fn(count, count, |i, j| curvature[(i, j)] / (sizes[i] * sizes[j]));
        match scaled.pseudo_inverse(1e-13).filter(|_| count > 0) {
            Some(inverse) => (
                Matrix::from_fn(count, count, |i, j| {
                    inverse.matrix[(i, j)] / (sizes[i] * sizes[j])
                }),
                inverse.null_space,
                sizes,
            ),
            None => (scaled, Vec::new(), sizes),
        }
    }

    pub fn uncertainty(&self, best: &Trial, derived: &[Id], may_improve: bool) -> Uncertainty {
        let (count, freedom) =
            (self.unknowns.len(), (self.scored.len() - self.unknowns.len()) as f64);
        let (variance, reach) = match self.error {
            ErrorModel::Poisson => (1.0, Normal::standard().inverse_cdf(0.975)),
            _ => (
                best.sums.cost / freedom,
                StudentsT::new(0.0, 1.0, freedom).map_or(f64::NAN, |t| t.inverse_cdf(0.975)),
            ),
        };
        let (inverse, blind, sizes) = Self::spread(best);
        let (covariance, rise) = (inverse.map(|entry| entry * variance), variance * reach * reach);

        let (mut graph, free) = (self.system.graph.clone(), &self.system.free);
        let tapes: Vec<Tape> = free
            .iter()
            .chain(derived)
            .map(|&root| {
                let slopes = graph.jacobian(&[root], free);
                Tape::new(&graph, free, &[vec![root], slopes].concat())
            })
            .collect();
        let measure = |quantity: usize, point: &[f64]| {
            let values = tapes[quantity].evaluate(point);
            (
                values[0],
                (0..count)
                    .map(|j| values[1 + j] * self.unknowns[j].unit(point[j]))
                    .collect::<Vec<f64>>(),
            )
        };
        let (mut estimates, mut walks) = (Vec::new(), Vec::new());
        for quantity in 0..tapes.len() {
            let (value, slopes) = measure(quantity, &best.point);
            let size = (0..count).map(|j| (slopes[j] / sizes[j]).powi(2)).sum::<f64>().sqrt();
            let unseen = blind.iter().any(|direction| {
                (0..count).map(|j| direction[j] * slopes[j] / sizes[j]).sum::<f64>().abs()
                    > 1e-5 * size
            });
            let se = if unseen {
                f64::INFINITY
            } else {
                covariance
                    .apply(&slopes)
                    .iter()
                    .zip(&slopes)
                    .map(|(a, b)| a * b)
                    .sum::<f64>()
                    .max(0.0)
                    .sqrt()
            };
            estimates.push(Estimate {
                value,
                se,
                ci: [value - reach * se, value + reach * se],
                open: [false; 2],
            });
            // So near the best, the cost is a parabola, and rounding would hide its rise.
            if value.is_finite() && (unseen || rise > self.negligible() || se > 1e-4 * value.abs())
            {
                let typical = measure(
                    quantity,
                    &self.unknowns.iter().map(|unknown| unknown.typical).collect::<Vec<_>>(),
                )
                .0;
                walks.extend([-1.0, 1.0].map(|side| {
                    self.walk(quantity, side, &estimates[quantity], reach, typical, best)
                }));
            }
        }

        let (pass, rise) = (self.whole(), rise.max(self.negligible()));
        let (mut edges, mut unsettled, mut better) = (Vec::new(), Vec::new(), None);
        let mut trials: Vec<Trial> = walks.iter().map(|walk| walk.inside.2.clone()).collect();
        let budget = self.work() + 3_000_000_000;
        for _ in 0..60 {
            let spring = |k: usize, point: &[f64]| {
                let (walk, (value, slopes)) = (&walks[k], measure(walks[k].quantity, point));
                let ((distance, slope), stiffness) =
                    (walk.scale.at(value), STIFFNESS * rise.sqrt() / walk.stride);
                (
                    stiffness * (distance - walk.side * walk.target),
                    slopes.iter().map(|by| stiffness * slope * by).collect(),
                )
            };
            self.descend(
                &pass,
                &mut trials,
                8,
                2e-5 * rise / (best.sums.cost + rise),
                Some(&spring),
            );
            for (walk, trial) in
                walks.iter_mut().zip(&mut trials).filter(|(walk, _)| walk.end.is_none())
            {
                let excess = (trial.sums.cost - best.sums.cost) / rise;
                if excess < -2e-3 && may_improve {
                    better = Some(trial.point.clone());
                }
                walk.advance(
                    trial,
                    walk.side * walk.scale.at(measure(walk.quantity, &trial.point).0).0,
                    excess.max(0.0).sqrt(),
                );
                trial.settled |= walk.end.is_some();
            }
            if better.is_some()
                || walks.iter().all(|walk| walk.end.is_some())
                || self.work() > budget
                || self.control.check().is_err()
            {
                break;
            }
        }
        for walk in walks {
            let Walk { quantity, scale, side, .. } = walk;
            let estimate = &mut estimates[quantity];
            let (k, reached) = (usize::from(side > 0.0), scale.value(side * walk.inside.0));
            // What dwindles to nothing without crossing zero, such as K r/4, ends there.
            let dwindles = walk.limit.0.is_infinite()
                && walk.limit.0 * scale.best < 0.0
                && (0.0..0.02).contains(&(reached / scale.best));
            match walk.end {
                Some(End::Found(distance)) => estimate.ci[k] = scale.value(side * distance),
                _ if dwindles => (estimate.ci[k], estimate.open[k]) = (0.0, true),
                Some(End::Open) => (estimate.ci[k], estimate.open[k]) = (walk.limit.0, true),
                // The furthest of what the standard error says and what is known.
                _ => {
                    let known = walk.outside.map_or(walk.inside.0, |(far, _)| far);
                    let wald = reach * estimate.se * scale.at(scale.best).1;
                    estimate.open[k] = !(known.max(wald) < walk.limit.1);
                    estimate.ci[k] = if estimate.open[k] {
                        walk.limit.0
                    } else {
                        scale.value(side * known.max(wald))
                    };
                    unsettled.extend(
                        (!estimate.open[k] && unsettled.last() != Some(&quantity))
                            .then_some(quantity),
                    );
                }
            }
            edges.push(walk.inside.2.point);
        }
        // A walk can end in a side valley that another has passed by. Every edge fits well enough,
        // so an interval that leaves one out is too short, by an amount that is not known.
        for (quantity, estimate) in estimates.iter_mut().enumerate() {
            for value in edges.iter().map(|edge| measure(quantity, edge).0) {
                let k = usize::from(value > estimate.value);
                let (end, beyond) = (estimate.ci[k], value - estimate.ci[k]);
                let slack = 0.02 * (end - estimate.value).abs().min(end.abs().max(value.abs()));
                if value.is_finite() && [-beyond, beyond][k] > slack.max(1e-9 * value.abs()) {
                    (estimate.ci[k], estimate.open[k]) = (value, false);
                    unsettled.extend((!unsettled.contains(&quantity)).then_some(quantity));
                }
            }
        }
        Uncertainty { estimates, covariance, reach, rise, unsettled, edges, better }
    }

    fn walk(
        &self,
        quantity: usize,
        side: f64,
        estimate: &Estimate,
        reach: f64,
        typical: f64,
        best: &Trial,
    ) -> Walk {
        let (unknown, Estimate { value, se, .. }) = (self.unknowns.get(quantity), *estimate);
        let typical = Some(typical.abs()).filter(|size| size.is_normal()).unwrap_or(value.abs());
        let knee = match unknown {
            Some(unknown) if unknown.keeps_sign => 0.0,
            _ => value.abs().max(se.min(typical)).min(typical).max(1e-300) * 0.3,
        };
        let scale = Scale { knee, best: value };
        let bound = unknown.map_or(side * f64::INFINITY, |unknown| {
            if side > 0.0 { unknown.bounds.1 } else { unknown.bounds.0 }
        });
        // A million times beyond both the estimate and the sizes in the data is as good as no end.
        let (end, far) = match knee == 0.0 && side * value < 0.0 {
            true => (
                if bound * value > 0.0 { bound } else { 0.0 },
                (1e-6 * typical.min(1e2 * value.abs())).copysign(value),
            ),
            false => (bound, side * 1e6 * typical.max(1e-4 * value.abs())),
        };
        let distance = |value: f64| side * scale.at(value).0;
        let limit = (
            end,
            distance(far).max(2.0).min(if end.is_finite() { distance(end) } else { f64::INFINITY }),
        );
        let stride = (reach * se * scale.at(value).1).clamp(1e-9, 1.0);
        let mut start = best.clone();
        start.wake(1e-7);
        start.settled = limit.1 <= 0.0;
        Walk {
            quantity,
            scale,
            side,
            limit,
            target: stride,
            stride,
            inside: (0.0, 0.0, start),
            outside: None,
            stalls: 0,
            end: (limit.1 <= 0.0).then_some(End::Open),
        }
    }
}
