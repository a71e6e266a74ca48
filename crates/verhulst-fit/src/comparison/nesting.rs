//! Whether one model is a special case of another, from their equations alone.
//!
//! The simpler model's unknowns get random values, and the richer model's are solved for so that
//! both sets of equations agree at random states. Analytic functions that agree at random points
//! agree everywhere (Schwartz 1980), so names, order and parametrisation make no difference. An
//! unknown that has to be infinite, like the logistic's capacity, is found as a reciprocal of zero.
//!
//! The solution must be isolated. Exponential growth is the theta-logistic with an infinite
//! capacity and any theta, and there the usual tests do not hold (Davies 1977).
//!
//! The search may miss a nesting. What it finds is checked at other states, of every size.

use super::equations::{ComparableEquations, Probe};
use crate::result::Fitted;
use fastrand::Rng;
use std::ops::Range;
use verhulst_analysis::matrix::Matrix;
use verhulst_base::state::{State, plainest};

/// The work grows as the fourth power of the richer model's unknowns.
const MOST_UNKNOWNS: usize = 16;
const GUESSES: usize = 4;
const ITERATIONS: usize = 40;
/// For values near 1: what rounding leaves of an exact solution, and the least that is not rounding.
const SOLVED: f64 = 1e-12;
const NEGLIGIBLE: f64 = 1e-9;
/// A direction with so small a share of the largest singular value leaves the equations as they are.
const FLAT: f64 = 1e-6;
/// Stands in for infinity, at which `(K - n)/K` would have no value.
const HUGE: f64 = 1e150;
/// Powers of ten of the states at which a solution is sought, and of those at which it is checked.
const NEAR_ONE: Range<f64> = -0.7..0.0;
const ANY_SIZE: Range<f64> = -6.0..12.0;
const CHECKS: usize = 100;
/// A step that leaves more of the distance than this is not closing in on an exact solution.
const STALLED: f64 = 0.99;
/// Tried in turn at each step, as multiples of the distance that is left.
const DAMPINGS: [f64; 3] = [1e-3, 1e-1, 1e1];

/// The values at which `richer` turns into `simpler`. A restriction that is no value, such as
/// `a = b`, is not listed. `None` if no nesting was found.
pub(super) fn restriction(simpler: &Fitted, richer: &Fitted) -> Option<State> {
    let mut columns: Vec<&str> =
        simpler.columns.iter().chain(&richer.columns).map(|(_, column)| column.as_str()).collect();
    columns.sort_unstable();
    columns.dedup();
    let simpler = ComparableEquations::new(simpler, &columns)?;
    let richer = ComparableEquations::new(richer, &columns)?;
    let count = richer.unknowns.len();
    if (simpler.size, simpler.discrete) != (richer.size, richer.discrete) || count > MOST_UNKNOWNS {
        return None;
    }
    let mut rng = Rng::with_seed(0);
    let levels = richer.size + columns.len();
    let near = probes(2 * count + 4, levels, NEAR_ONE, &mut rng);
    let anywhere = probes(CHECKS, levels, ANY_SIZE, &mut rng);
    let may_be_infinite = |&k: &usize| {
        let mut values = vec![1.5; count];
        values[k] = HUGE;
        richer.values(&values, &near).iter().all(|value| value.abs() < HUGE.sqrt())
    };
    let mut inversions = [None].into_iter().chain((0..count).filter(may_be_infinite).map(Some));
    inversions.find_map(|inverted| {
        let search = NestingSearch {
            simpler: &simpler,
            richer: &richer,
            inverted,
            near: &near,
            anywhere: &anywhere,
        };
        (0..GUESSES).find_map(|attempt| search.attempt(attempt, &mut rng))
    })
}

fn probes(count: usize, levels: usize, powers: Range<f64>, rng: &mut Rng) -> Vec<Probe> {
    let mut draw =
        |powers: &Range<f64>| 10f64.powf(powers.start + rng.f64() * (powers.end - powers.start));
    // At later times than these, a sine would have lost its digits.
    let times = powers.start..powers.end.min(4.0);
    let probe = |_| Probe {
        time: draw(&times),
        levels: (0..levels).map(|_| draw(&powers)).collect(),
        frequencies: (0..levels).map(|_| draw(&NEAR_ONE)).collect(),
    };
    (0..count).map(probe).collect()
}

/// A point holds the richer model's unknowns, one of them perhaps as its reciprocal.
struct NestingSearch<'a> {
    simpler: &'a ComparableEquations,
    richer: &'a ComparableEquations,
    inverted: Option<usize>,
    near: &'a [Probe],
    anywhere: &'a [Probe],
}

impl NestingSearch<'_> {
    /// Matches two members of the simpler family. What is the same for both is the restriction.
    fn attempt(&self, attempt: usize, rng: &mut Rng) -> Option<State> {
        // Above 1, so that a growth factor grows and has a positive log.
        let mut draw = |count| (0..count).map(|_| 1.2 + 0.6 * rng.f64()).collect::<Vec<f64>>();
        let members = [(); 2].map(|()| draw(self.simpler.unknowns.len()));
        let mut guess = draw(self.richer.unknowns.len());
        for (value, name) in guess.iter_mut().zip(&self.richer.unknowns) {
            let namesake = self.simpler.unknowns.iter().position(|other| other == name);
            *value = namesake.map_or(*value, |k| members[0][k]);
        }
        // A descent seldom carries a factor through zero.
        match attempt {
            0 => {}
            1 => guess.iter_mut().for_each(|value| *value = -*value),
            _ => guess.iter_mut().for_each(|value| *value *= 2.0 * rng.f64() - 0.5),
        }
        let first = self.matching(&members[0], guess)?;
        let second = self.matching(&members[1], first.clone())?;
        let values = self.unknowns(&first);
        let fixed = (0..first.len()).filter(|&k| (first[k] - second[k]).abs() <= NEGLIGIBLE);
        let entry = |k: usize| {
            let value = match values[k] {
                HUGE => f64::INFINITY,
                value => plainest(value - FLAT * value.abs(), value + FLAT * value.abs()),
            };
            (self.richer.unknowns[k].clone(), value)
        };
        let (names, values): (Vec<String>, Vec<f64>) = fixed.map(entry).unzip();
        Some(State::new(&names.into(), &values))
    }

    fn unknowns(&self, point: &[f64]) -> Vec<f64> {
        let mut values = point.to_vec();
        if let Some(k) = self.inverted {
            values[k] = if point[k] == 0.0 { HUGE } else { point[k].recip() };
        }
        values
    }

    /// The isolated point at which the richer equations are this member of the simpler family.
    fn matching(&self, member: &[f64], guess: Vec<f64>) -> Option<Vec<f64>> {
        let mut point = self.solve(&self.simpler.values(member, self.near), guess)?;
        point.iter_mut().filter(|value| value.abs() < NEGLIGIBLE).for_each(|value| *value = 0.0);
        let is_isolated = self.slopes(&point).pseudo_inverse(FLAT)?.null_space.is_empty();
        let wanted = self.simpler.values(member, self.anywhere);
        let found = self.richer.values(&self.unknowns(&point), self.anywhere);
        let agree = |(a, b): (&f64, &f64)| match a.is_finite() && b.is_finite() {
            true => (a - b).abs() <= FLAT * a.abs() + HUGE.sqrt().recip(),
            false => a.is_finite() == b.is_finite(),
        };
        (is_isolated && wanted.iter().zip(&found).all(agree)).then_some(point)
    }

    fn values(&self, point: &[f64]) -> Vec<f64> {
        self.richer.values(&self.unknowns(point), self.near)
    }

    /// By central differences, a column for each unknown.
    fn slopes(&self, point: &[f64]) -> Matrix {
        const STEP: f64 = 1e-5;
        let moved = |k: usize, step: f64| {
            let mut point = point.to_vec();
            point[k] += step;
            self.values(&point)
        };
        let sides: Vec<_> = (0..point.len()).map(|k| [moved(k, STEP), moved(k, -STEP)]).collect();
        Matrix::from_fn(sides[0][0].len(), point.len(), |i, k| {
            (sides[k][0][i] - sides[k][1][i]) / (2.0 * STEP)
        })
    }

    /// Levenberg and Marquardt's method, given up as soon as it stops closing in on an exact solution.
    fn solve(&self, wanted: &[f64], mut point: Vec<f64>) -> Option<Vec<f64>> {
        let misses = |point: &[f64]| -> Vec<f64> {
            wanted.iter().zip(self.values(point)).map(|(wanted, value)| wanted - value).collect()
        };
        let length = |vector: &[f64]| vector.iter().map(|x| x * x).sum::<f64>().sqrt();
        let mut missed = misses(&point);
        for _ in 0..ITERATIONS {
            let distance = length(&missed);
            if distance <= SOLVED * length(wanted) {
                return Some(point);
            }
            let slopes = self.slopes(&point);
            let transposed = Matrix::from_fn(slopes.columns, slopes.rows, |k, i| slopes[(i, k)]);
            let curvature = transposed.times(&slopes);
            let downhill = transposed.apply(&missed);
            let step = |damping: f64| {
                let damped = curvature.plus(damping * distance, &Matrix::identity(point.len()));
                let change = damped.solve_positive(&downhill)?;
                let next: Vec<f64> = point.iter().zip(change).map(|(x, dx)| x + dx).collect();
                let missed = misses(&next);
                (length(&missed) < STALLED * distance).then_some((next, missed))
            };
            (point, missed) = DAMPINGS.into_iter().find_map(step)?;
        }
        None
    }
}
