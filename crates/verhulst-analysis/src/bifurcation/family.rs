//! A model with one or two parameters left free.

use super::{result::End, tracer::Bound};
use crate::{
    Model, equilibria,
    linearise::Linearisation,
    roots::{RootProblem, Roots},
};
use rayon::prelude::*;
use std::sync::Arc;
use verhulst_base::{
    control::Control,
    error::{Error, Result},
    state::State,
};
use verhulst_eval::Interval;
use verhulst_model::{
    Slot, check_range,
    graph::{Graph, Id, Node, ZERO},
    system::{Free, System},
};
use verhulst_wording::message;

/// Two thresholds are at one place within this share of the parameter's scale. Each branch that
/// meets one locates it with an error of its own.
pub(super) const SAME_VALUE: f64 = 1e-5;
/// Interval operations allowed for the equilibria at one of many values.
pub(super) const SEARCH_WORK: usize = equilibria::WORK / 30;
/// A positive range whose ends differ by more than this factor is spread on a log scale.
const LOG_SCALE_RATIO: f64 = 100.0;
/// A parameter's scale is at most its range over this, so that a branch has many points.
const SCALES_IN_RANGE: f64 = 12.0;
/// The scale at zero, as a share of the range. Near zero it otherwise follows the value.
const SCALE_AT_ZERO: f64 = 0.01;
/// As a share of the usual size, so that one equilibrium next to zero does not set the scale.
const LOWEST_FLOOR: f64 = 1e-9;
/// Turning points past which their search stops.
const MOST_FOLDS: usize = 100;

/// A parameter, and its lowest and highest value.
pub(super) type ParameterRange = (String, f64, f64);

/// An equilibrium, and the parameters' values there.
pub(super) type Seed = (Vec<f64>, Vec<f64>);

#[derive(Clone)]
pub(super) struct Family {
    pub model: Model,
    pub system: System,
    pub linear: Linearisation,
    pub names: Arc<[String]>,
    pub ranges: Vec<(f64, f64)>,
    pub region: Vec<Interval>,
    /// For each variable, a size below which it counts as small, and a usual size.
    pub floors: Vec<f64>,
    pub sizes: Vec<f64>,
    pub control: Control,
}

/// A share of the range that is no round number, so that it falls on no special value.
pub(super) fn offset(index: usize, count: usize) -> f64 {
    (index as f64 + 0.4142) / count as f64
}

fn free_parameters(model: &Model, ranges: &[ParameterRange]) -> Result<Vec<Free>> {
    let mut free: Vec<Free> = Vec::new();
    for (name, low, _) in ranges {
        let slot = model.slot(name)?;
        if matches!(slot, Slot::Start(_)) {
            return Err(Error::input(
                message!("bifurcate-range-of-variable", name),
                message!("bifurcate-range-of-variable-help"),
            ));
        }
        if free.len() == 2 || free.iter().any(|other| other.slot == slot) {
            return Err(Error::input(
                message!("bifurcate-range-count"),
                message!("bifurcate-range-count-help"),
            ));
        }
        free.push(Free { slot, low: *low });
    }
    Ok(free)
}

impl Family {
    pub fn new(
        model: &Model,
        ranges: &[ParameterRange],
        quantities: bool,
        control: &Control,
    ) -> Result<Self> {
        let mut model = model.clone();
        for (name, low, high) in ranges {
            check_range(name, *low, *high)?;
            model = model.set(name, 0.5 * low + 0.5 * high)?;
        }
        let free = free_parameters(&model, ranges)?;
        let system = System::with_free(&model, &free, quantities)?;
        if system.is_forced() || (system.discrete && !system.delays.is_empty()) {
            let fault = if system.is_forced() {
                message!("bifurcate-no-branches-time-dependent")
            } else {
                message!("bifurcate-no-branches-whole-lag")
            };
            return Err(Error::input(fault, message!("bifurcate-no-branches-help")));
        }
        let middle = System::new(&model)?;
        let sizes: Vec<f64> = middle
            .starts
            .iter()
            .map(|&id| verhulst_solve::unit(middle.graph.value(id).unwrap_or(1.0)))
            .collect();
        let mut family = Self {
            names: free.iter().map(|free| model.slot_name(free.slot).into()).collect(),
            ranges: ranges.iter().map(|&(_, low, high)| (low, high)).collect(),
            region: equilibria::region(&model, &middle),
            linear: Linearisation::new(&system),
            floors: sizes.clone(),
            sizes,
            model,
            system,
            control: control.clone(),
        };
        family.check_lags()?;
        Ok(family)
    }

    /// At each corner of the ranges.
    fn check_lags(&mut self) -> Result<()> {
        for corner in 0..1 << self.ranges.len() {
            let end = |(k, &(low, high)): (usize, &(f64, f64))| {
                if corner >> k & 1 == 0 { low } else { high }
            };
            self.linear.setting[1..]
                .copy_from_slice(&self.ranges.iter().enumerate().map(end).collect::<Vec<_>>());
            for (delay, lag) in self.system.delays.iter().zip(self.linear.lags()) {
                self.system.check_lag(delay.variable, lag)?;
            }
        }
        Ok(())
    }

    pub fn at(&self, values: &[f64]) -> Result<Model> {
        self.names
            .iter()
            .zip(values)
            .try_fold(self.model.clone(), |model, (name, &value)| model.set(name, value))
    }

    /// A range over many decades is spread on a log scale.
    pub fn value(&self, parameter: usize, share: f64) -> f64 {
        match self.ranges[parameter] {
            (low, high) if low > 0.0 && high > LOG_SCALE_RATIO * low => {
                low * (high / low).powf(share)
            }
            (low, high) => low + share * (high - low),
        }
    }

    /// The change in a parameter that counts as large.
    pub fn scale(&self, parameter: usize, value: f64) -> f64 {
        let (low, high) = self.ranges[parameter];
        ((high - low) / SCALES_IN_RANGE)
            .min(value.abs() + if low > 0.0 { 0.0 } else { SCALE_AT_ZERO * (high - low) })
    }

    /// For parameters that stand among the unknowns from `first` on.
    pub fn bounds(&self, first: usize) -> impl Iterator<Item = Bound> {
        self.ranges
            .iter()
            .zip(first..)
            .map(|(&(low, high), i)| (i, [(low, End::Range), (high, End::Range)]))
    }

    /// For unknowns that are these variables, then the parameters.
    pub fn all_bounds(&self, present: &[usize]) -> Vec<Bound> {
        self.region_bounds(present).into_iter().chain(self.bounds(present.len())).collect()
    }

    /// For variables that are the first unknowns.
    pub fn region_bounds(&self, variables: &[usize]) -> Vec<Bound> {
        let side = |limit: f64| (limit, if limit == 0.0 { End::Zero } else { End::Region });
        let bound = |(k, &i): (usize, &usize)| {
            let region = self.region[self.system.owners[i]];
            (k, [side(region.low), side(region.high)])
        };
        variables.iter().enumerate().map(bound).collect()
    }

    pub fn state(&self, values: &[f64]) -> State {
        State::new(&self.system.names, values)
    }

    /// A map's earlier values equal the present ones.
    pub fn extend(&self, state: &[f64]) -> Vec<f64> {
        self.system.owners.iter().map(|&i| state[i]).collect()
    }

    /// `None` where the model makes no sense, as at a carrying capacity of zero.
    pub fn equilibria(&self, values: &[f64], work: usize) -> Option<(System, Roots)> {
        let model = self.at(values).ok()?;
        let system = System::new(&model).ok()?;
        let roots = equilibria::search(&system, &self.region, work, &self.control).ok()?;
        Some((system, roots))
    }

    /// Every equilibrium at `count` values of the one parameter, and how many of those searches
    /// were not complete.
    pub fn seeds(&mut self, count: usize) -> (Vec<Seed>, usize) {
        let (low, high) = self.ranges[0];
        let values: Vec<f64> =
            (0..count).map(|k| self.value(0, offset(k, count))).chain([low, high]).collect();
        let searches: Vec<Roots> = values
            .par_iter()
            .map(|&value| {
                self.equilibria(&[value], SEARCH_WORK).map(|(_, roots)| roots).unwrap_or_default()
            })
            .collect();
        let unsure = searches[..count]
            .iter()
            .filter(|roots| roots.exhausted || !roots.continua.is_empty())
            .count();
        let points = searches.iter().zip(values).flat_map(|(roots, value)| {
            roots.found.iter().map(move |root| (root.point.clone(), vec![value]))
        });
        let mut seeds: Vec<Seed> = points.collect();
        seeds.extend(self.turning_points());
        self.calibrate(&seeds);
        (seeds, unsure)
    }

    /// Takes each variable's floor and usual size from these equilibria.
    pub fn calibrate(&mut self, seeds: &[Seed]) {
        for i in 0..self.system.names.len() {
            let mut sizes: Vec<f64> =
                seeds.iter().map(|(state, _)| state[i].abs()).filter(|&x| x > 0.0).collect();
            sizes.sort_by(f64::total_cmp);
            if let Some(&usual) = sizes.get(sizes.len() / 2) {
                (self.floors[i], self.sizes[i]) = (sizes[0].max(LOWEST_FLOOR * usual), usual);
            }
        }
    }

    /// A closed branch can lie between any two of the values tried, but it has to turn somewhere.
    /// For a few variables, those turns are solved for over the whole range at once.
    fn turning_points(&self) -> Vec<Seed> {
        let mut system = self.system.clone();
        let size = self.system.names.len();
        if size > 3 {
            return Vec::new();
        }
        let changes = system.imbalance();
        let graph = &mut system.graph;
        let variables = graph.variables(size + 1);
        let changes = graph.rewrite(&changes, |_, node| {
            matches!(node, Node::Parameter(_)).then_some(variables[size])
        });
        let jacobian = graph.jacobian(&changes, &variables[..size]);
        let equations =
            [&changes[..], &[determinant(graph, &jacobian, &(0..size).collect::<Vec<_>>(), size)]]
                .concat();
        let (low, high) = self.ranges[0];
        let region = [&self.region[..], &[Interval::new(low, high)]].concat();
        let problem = RootProblem {
            graph,
            equations: &equations,
            conditions: &[],
            region: &region,
            most: MOST_FOLDS,
            sieve: &|_| true,
        };
        let found = problem
            .solve(equilibria::WORK / 12, &self.control)
            .map(|roots| roots.found)
            .unwrap_or_default();
        found
            .into_iter()
            .filter(|root| root.proved)
            .map(|root| (root.point[..size].to_vec(), root.point[size..].to_vec()))
            .collect()
    }
}

/// Of the last rows and these columns, by cofactors.
fn determinant(graph: &mut Graph, matrix: &[Id], columns: &[usize], size: usize) -> Id {
    let row = &matrix[(size - columns.len()) * size..];
    if let [only] = columns {
        return row[*only];
    }
    columns.iter().rev().fold(ZERO, |rest, &column| {
        let others: Vec<usize> = columns.iter().copied().filter(|&other| other != column).collect();
        let minor = determinant(graph, matrix, &others, size);
        let term = graph.mul(row[column], minor);
        graph.sub(term, rest)
    })
}
