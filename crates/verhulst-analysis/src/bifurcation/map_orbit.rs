//! A map's cycles of one period, as a curve.

use super::{
    crossing::{BranchSolution, Branching},
    family::Family,
    result::End,
    tracer::{Bound, CurvePoint, DEFAULT_TOLERANCE, ImplicitCurve},
};
use crate::{cycles::multipliers, matrix::Matrix, tolerance::LEAST_SCALE};
use verhulst_eval::{Machine, Tape};

/// Past this multiplier, other cycles crowd so close that the branch could jump to one.
const LARGEST_MULTIPLIER: f64 = 2e3;
/// The least share of its first scale that a population keeps, so that a branch can reach zero.
const FINEST_SCALE: f64 = 1e-6;
/// The relative rounding of one step of the map.
const STEP_ROUNDING: f64 = 1e-15;
/// A point that cannot be solved to this share of its scales is not worth having.
const COARSEST_TOLERANCE: f64 = 1e-6;
/// The two halves of a cycle have met if a step leaves less than this share of their gap.
const HALVES_MERGE: f64 = 1e-3;
/// How far from 1 a multiplier may be, one step before they meet.
const NEAR_ONE: f64 = 2.0;
/// How near 1 a modulus is neutral. A product of many slopes has less than full accuracy.
const NEUTRAL_MULTIPLIER: f64 = 1e-9;

/// The unknowns are one point of the cycle, less its absent species, and the parameter.
pub(super) struct MapOrbit {
    family: Family,
    pub period: usize,
    pub present: Vec<usize>,
    /// The next state, then its slopes by the state and the parameter.
    machine: Machine<f64>,
    /// Where the branch was found.
    origin: Vec<f64>,
    /// Its scales there. Deep in a cascade they are tiny.
    first_scales: Vec<f64>,
}

impl MapOrbit {
    /// `reach` is how far the parameter is likely to go before the next change.
    pub fn new(family: &Family, orbit: &[Vec<f64>], period: usize, at: f64, reach: f64) -> Self {
        let mut system = family.system.clone();
        let unknowns = [system.graph.variables(system.size), system.free.clone()].concat();
        let slopes = system.graph.jacobian(&system.rates, &unknowns);
        let machine =
            Tape::new(&system.graph, &unknowns, &[system.rates, slopes].concat()).machine();
        let stays_zero =
            |i: usize| orbit.iter().all(|point| point[i] == 0.0) && !family.system.signed[i];
        let present: Vec<usize> = (0..family.system.size).filter(|&i| !stays_zero(i)).collect();
        let size = |i: usize| {
            orbit[0][i].abs().max(if family.system.signed[i] {
                family.sizes[family.system.owners[i]]
            } else {
                LEAST_SCALE
            })
        };
        let gap = |other: &Vec<f64>| {
            present.iter().map(|&i| (other[i] - orbit[0][i]).abs() / size(i)).fold(0.0, f64::max)
        };
        let nearest = orbit[1..].iter().map(gap).fold(1.0, f64::min);
        let scales = present
            .iter()
            .map(|&i| 0.5 * nearest * size(i))
            .chain([reach.min(family.scale(0, at))])
            .collect();
        let start = present.iter().map(|&i| orbit[0][i]).chain([at]).collect();
        Self {
            family: family.clone(),
            period,
            present,
            machine,
            origin: start,
            first_scales: scales,
        }
    }

    pub fn pack(&self, state: &[f64], at: f64) -> Vec<f64> {
        self.present.iter().map(|&i| state[i]).chain([at]).collect()
    }

    /// The states of one round, the return included, and the slopes of the return by the unknowns.
    fn round(&mut self, u: &[f64]) -> (Vec<Vec<f64>>, Matrix) {
        let size = self.family.system.size;
        let count = self.present.len();
        let mut inputs = vec![0.0; size + 1];
        self.present.iter().chain([&size]).zip(u).for_each(|(&i, &x)| inputs[i] = x);
        let mut states = vec![inputs[..size].to_vec()];
        let mut slopes = Matrix::identity(count + 1);
        for _ in 0..self.period {
            let outputs = self.machine.run(&inputs);
            let column = |j: usize| self.present.get(j).copied().unwrap_or(size);
            let entry = |i: usize, j: usize| {
                if i < count {
                    *outputs.output(size + self.present[i] * (size + 1) + column(j))
                } else {
                    f64::from(i == j)
                }
            };
            slopes = Matrix::from_fn(count + 1, count + 1, entry).times(&slopes);
            self.present.iter().for_each(|&i| inputs[i] = *outputs.output(i));
            states.push(inputs[..size].to_vec());
        }
        (states, slopes)
    }

    /// From the first point to the one half a round later, scaled.
    fn split(&mut self, u: &[f64]) -> Vec<f64> {
        let states = self.round(u).0;
        let scales = self.scales(u);
        self.present
            .iter()
            .zip(scales)
            .map(|(&i, scale)| (states[self.period / 2][i] - states[0][i]) / scale)
            .collect()
    }
}

impl ImplicitCurve for MapOrbit {
    fn equations(&mut self, u: &[f64]) -> Option<(Vec<f64>, Matrix)> {
        let (states, slopes) = self.round(u);
        let misses = self.present.iter().map(|&i| states[self.period][i] - states[0][i]).collect();
        let slopes =
            Matrix::from_fn(u.len() - 1, u.len(), |i, j| slopes[(i, j)] - f64::from(i == j));
        slopes.is_finite().then_some((misses, slopes))
    }

    fn scales(&self, u: &[f64]) -> Vec<f64> {
        let Self { origin, first_scales: first, .. } = self;
        let last = u.len() - 1;
        let largest = |k: usize| match self.present.get(k) {
            Some(&i) if self.family.system.signed[i] => f64::INFINITY,
            Some(_) => u[k].abs().max(FINEST_SCALE * first[k]),
            None => self.family.scale(0, u[last]),
        };
        (0..u.len()).map(|k| (first[k] + (u[k] - origin[k]).abs()).min(largest(k))).collect()
    }

    fn bounds(&self) -> Vec<Bound> {
        self.family.all_bounds(&self.present)
    }

    /// The scales are far finer than the state itself, whose rounding sets the limit.
    fn tolerance(&self) -> f64 {
        self.origin
            .iter()
            .zip(&self.first_scales)
            .map(|(x, scale)| STEP_ROUNDING * self.period as f64 * x.abs() / scale)
            .fold(DEFAULT_TOLERANCE, f64::max)
            .min(COARSEST_TOLERANCE)
    }

    fn finished(&mut self, last: &CurvePoint, next: &CurvePoint) -> Option<End> {
        let [before, after] = [last, next].map(|point| {
            self.solution_at(&point.u).map_or(Vec::new(), |solution| solution.eigenvalues)
        });
        if self.period.is_multiple_of(2) {
            let (old, new) = (self.split(&last.u), self.split(&next.u));
            let overlap: f64 = old.iter().zip(&new).map(|(a, b)| a * b).sum();
            if overlap <= HALVES_MERGE * old.iter().map(|x| x * x).sum::<f64>() {
                // It joins the cycle of half its period with a multiplier of 1. Anything else is a jump.
                return Some(if before.iter().any(|z| (z.re - 1.0).hypot(z.im) < NEAR_ONE) {
                    End::Joins
                } else {
                    End::TooUnstable
                });
            }
        }
        (after.first()?.modulus() > LARGEST_MULTIPLIER.max(before.first()?.modulus()))
            .then_some(End::TooUnstable)
    }
}

impl Branching for MapOrbit {
    fn solution_at(&mut self, u: &[f64]) -> Option<BranchSolution> {
        let mut points = self.round(u).0;
        let at = u[u.len() - 1];
        points.pop();
        self.family.linear.setting[1] = at;
        let (eigenvalues, _) = multipliers(
            &mut self.family.linear,
            &points,
            &(0..self.family.system.size).collect::<Vec<_>>(),
        )?;
        Some(BranchSolution {
            at,
            points,
            eigenvalues,
            multipliers: Some(NEUTRAL_MULTIPLIER),
            period: Some(self.period as f64),
            range: None,
        })
    }
}
