//! Standard errors, and profile intervals for unknowns and derived quantities alike.
//!
//! A stiff penalty draws a quantity towards a target while everything else is fitted again. Wherever
//! the trial comes to rest is an exact point of the profile, and the target is moved until that
//! point has the cost that ends the interval. All ends are sought together, on lanes.

use super::{covariance::Covariance, numbers, walk::Walk};
use crate::{
    search::{Trial, descend},
    setup::{ErrorModel, Problem},
};
use serde::Serialize;
use statrs::distribution::{ContinuousCDF, Normal, StudentsT};
use verhulst_base::state;
use verhulst_eval::Tape;
use verhulst_model::graph::Id;

/// The probability below the upper end of a 95% interval.
const UPPER_END: f64 = 0.975;
/// An exact fit is still profiled if a standard error is over this share of its value.
const WIDE_ERROR: f64 = 1e-4;
/// Operations after which the walks are given up: about three seconds.
const WORK: usize = 3_000_000_000;
/// How often the targets are moved at most, and the iterations towards each.
const ROUNDS: usize = 60;
const ITERATIONS: usize = 8;
/// A descent ends at a gain of this share of the rise, far below what shows in a height.
const TOLERANCE: f64 = 2e-5;
/// A cost below the best by this share of the rise is a better optimum, not the solver's error.
const BETTER: f64 = 2e-3;
/// An edge may pass the end of an interval by this share of its half-width, as the ends are only so
/// exact, and by this share of its value, which is rounding.
const EDGE_SLACK: f64 = 0.02;
const EDGE_ROUNDING: f64 = 1e-9;

/// A value with its uncertainty.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The best value.
    #[serde(serialize_with = "state::number")]
    pub value: f64,
    /// The standard error. It is infinite along a direction that the data do not see.
    #[serde(serialize_with = "state::number")]
    pub se: f64,
    /// The 95% profile interval.
    #[serde(serialize_with = "numbers")]
    pub ci: [f64; 2],
    /// For each end, whether the data set no limit there. That end is then a bound, zero or infinite.
    pub open: [bool; 2],
}

pub(crate) struct Uncertainty {
    /// The unknowns, then the derived quantities.
    pub estimates: Vec<Estimate>,
    pub(super) covariance: Covariance,
    /// Standard errors to the end of a 95% interval.
    pub(super) quantile: f64,
    /// By how much the cost rises there.
    pub(super) rise: f64,
    /// The estimates whose profiles could not be followed to an end.
    pub(super) rough: Vec<usize>,
    /// Trials at the ends of the intervals.
    pub(super) edges: Vec<Vec<f64>>,
    /// A trial that beats the best, if the profiles came upon one.
    pub better: Option<Vec<f64>>,
}

impl Uncertainty {
    /// With `may_improve`, the profiles stop at a trial that beats the best.
    pub fn new(problem: &Problem, best: &Trial, derived: &[Id], may_improve: bool) -> Self {
        let (variance, quantile) = match problem.error {
            ErrorModel::Poisson => (1.0, Normal::standard().inverse_cdf(UPPER_END)),
            _ => {
                let student = StudentsT::new(0.0, 1.0, problem.freedom());
                (
                    best.cost() / problem.freedom(),
                    student.map_or(f64::NAN, |t| t.inverse_cdf(UPPER_END)),
                )
            }
        };
        let rise = variance * quantile * quantile;
        let mut uncertainty = Self {
            estimates: Vec::new(),
            covariance: Covariance::new(&best.quadratic.curvature, variance),
            quantile,
            rise: rise.max(problem.negligible()),
            rough: Vec::new(),
            edges: Vec::new(),
            better: None,
        };
        let quantities = EstimatedQuantities::new(problem, derived);
        let is_exact = !(rise > problem.negligible());
        let mut walks = uncertainty.wald_intervals(&quantities, best, is_exact);
        uncertainty.better = follow(&mut walks, &quantities, best, uncertainty.rise, may_improve);
        for walk in walks {
            if walk.conclude(&mut uncertainty.estimates[walk.quantity], quantile) {
                uncertainty.call_rough(walk.quantity);
            }
            uncertainty.edges.push(walk.edge.point);
        }
        uncertainty.widen_to_the_edges(&quantities);
        uncertainty
    }

    /// Gives each estimate the interval of its standard error. Returns the walks that will refine it.
    fn wald_intervals(
        &mut self,
        quantities: &EstimatedQuantities,
        best: &Trial,
        is_exact: bool,
    ) -> Vec<Walk> {
        let unknowns = &quantities.problem.unknowns;
        let typical_point: Vec<f64> = unknowns.iter().map(|unknown| unknown.typical).collect();
        let mut walks = Vec::new();
        for quantity in 0..quantities.tapes.len() {
            let (value, slopes) = quantities.value_and_slopes(quantity, &best.point);
            let is_unseen = self.covariance.is_blind_to(&slopes);
            let se =
                if is_unseen { f64::INFINITY } else { self.covariance.standard_error(&slopes) };
            let ci = [value - self.quantile * se, value + self.quantile * se];
            let estimate = Estimate { value, se, ci, open: [false; 2] };
            // So near an exact fit, the cost is a parabola, and rounding would hide its rise.
            if value.is_finite() && (is_unseen || !is_exact || se > WIDE_ERROR * value.abs()) {
                let unknown = unknowns.get(quantity);
                let typical = quantities.value(quantity, &typical_point);
                walks.extend([-1.0, 1.0].map(|side| {
                    Walk::new(quantity, unknown, side, &estimate, self.quantile, typical, best)
                }));
            }
            self.estimates.push(estimate);
        }
        walks
    }

    /// A walk can end in a side valley that another has passed by. Every edge fits well enough, so
    /// an interval that leaves one out is too short, by an amount that is not known.
    fn widen_to_the_edges(&mut self, quantities: &EstimatedQuantities) {
        for quantity in 0..self.estimates.len() {
            let estimate = &mut self.estimates[quantity];
            let mut is_widened = false;
            for value in self.edges.iter().map(|edge| quantities.value(quantity, edge)) {
                let k = usize::from(value > estimate.value);
                let end = estimate.ci[k];
                let beyond = [end - value, value - end][k];
                let slack =
                    EDGE_SLACK * (end - estimate.value).abs().min(end.abs().max(value.abs()));
                if value.is_finite() && beyond > slack.max(EDGE_ROUNDING * value.abs()) {
                    estimate.ci[k] = value;
                    estimate.open[k] = false;
                    is_widened = true;
                }
            }
            if is_widened {
                self.call_rough(quantity);
            }
        }
    }

    fn call_rough(&mut self, quantity: usize) {
        if !self.rough.contains(&quantity) {
            self.rough.push(quantity);
        }
    }
}

/// Takes every walk to its end. Returns a point that beats the best, if `may_improve` and one is met.
fn follow(
    walks: &mut [Walk],
    quantities: &EstimatedQuantities,
    best: &Trial,
    rise: f64,
    may_improve: bool,
) -> Option<Vec<f64>> {
    let problem = quantities.problem;
    let pass = problem.whole();
    let tolerance = TOLERANCE * rise / (best.cost() + rise);
    let budget = problem.work() + WORK;
    let mut trials: Vec<Trial> = walks.iter().map(|walk| walk.edge.clone()).collect();
    let mut better = None;
    for _ in 0..ROUNDS {
        let penalty = |k: usize, point: &[f64]| {
            let (value, slopes) = quantities.value_and_slopes(walks[k].quantity, point);
            walks[k].penalty(value, &slopes, rise)
        };
        descend(problem, &pass, &mut trials, ITERATIONS, tolerance, Some(&penalty));
        for (walk, trial) in walks.iter_mut().zip(&mut trials).filter(|(walk, _)| !walk.has_ended())
        {
            let excess = (trial.cost() - best.cost()) / rise;
            if excess < -BETTER && may_improve {
                better = Some(trial.point.clone());
            }
            let value = quantities.value(walk.quantity, &trial.point);
            walk.advance(trial, value, excess.max(0.0).sqrt());
            trial.converged |= walk.has_ended();
        }
        if better.is_some()
            || walks.iter().all(Walk::has_ended)
            || problem.work() > budget
            || problem.control.check().is_err()
        {
            break;
        }
    }
    better
}

/// The unknowns and then the derived quantities, as functions of the unknowns.
struct EstimatedQuantities<'a> {
    problem: &'a Problem<'a>,
    /// Each gives a value, then its slopes.
    tapes: Vec<Tape>,
}

impl<'a> EstimatedQuantities<'a> {
    fn new(problem: &'a Problem<'a>, derived: &[Id]) -> Self {
        let mut graph = problem.system.graph.clone();
        let free = &problem.system.free;
        let tape = |&root: &Id| {
            let slopes = graph.jacobian(&[root], free);
            Tape::new(&graph, free, &[vec![root], slopes].concat())
        };
        Self { problem, tapes: free.iter().chain(derived).map(tape).collect() }
    }

    fn value(&self, quantity: usize, point: &[f64]) -> f64 {
        self.tapes[quantity].evaluate(point)[0]
    }

    /// The slopes are in units of the unknowns.
    fn value_and_slopes(&self, quantity: usize, point: &[f64]) -> (f64, Vec<f64>) {
        let values = self.tapes[quantity].evaluate(point);
        let slope = |j: usize| values[1 + j] * self.problem.unknowns[j].unit(point[j]);
        (values[0], (0..point.len()).map(slope).collect())
    }
}
