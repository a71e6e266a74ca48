//! Equilibria as a curve. Absent species stay exactly zero, and each other equation is taken per
//! individual where it can be, so that a branch meets zero as a plain crossing.

use super::{
    crossing::{BranchSolution, Branching},
    family::Family,
    tracer::{Bound, ImplicitCurve},
};
use crate::{linearise::Linearisation, matrix::Matrix, stability::Spectrum};
use verhulst_eval::{Interval, Machine, Tape};
use verhulst_model::{
    graph::{Id, Node, ZERO},
    system::System,
};

/// Below this share of its floor, a population is rounding about zero.
const ZERO_POPULATION: f64 = 1e-12;
/// How near 1 a modulus is neutral: the accuracy to which the curve is solved.
const NEUTRAL_MULTIPLIER: f64 = 1e-12;

/// The unknowns are the variables that are present, then the free parameters.
#[derive(Clone)]
pub(super) struct EquilibriumCurve {
    pub family: Family,
    pub present: Vec<usize>,
    /// The equations, then their slopes.
    machine: Machine<f64>,
}

impl EquilibriumCurve {
    /// The variables that can differ from zero on the branch through `state`.
    pub fn present(family: &Family, state: &[f64]) -> Vec<usize> {
        let mut system = family.system.clone();
        let changes = system.imbalance();
        let graph = &mut system.graph;
        let mut absent = state.iter().map(|&x| x == 0.0).collect::<Vec<_>>();
        let variables = graph.variables(state.len());
        loop {
            let point: Vec<Id> =
                (0..state.len()).map(|i| if absent[i] { ZERO } else { variables[i] }).collect();
            let there = graph.substitute(&changes, &point);
            let moves = |&i: &usize| {
                absent[i] && there[i] != ZERO && graph.quotient(changes[i], variables[i]).is_none()
            };
            match (0..state.len()).find(moves) {
                Some(i) => absent[i] = false,
                None => return (0..state.len()).filter(|&i| !absent[i]).collect(),
            }
        }
    }

    pub fn new(family: &Family, present: Vec<usize>, per_capita: bool) -> Self {
        let mut system = family.system.clone();
        let changes = system.imbalance();
        let graph = &mut system.graph;
        let variables = graph.variables(changes.len());
        let own: Vec<Id> = present.iter().map(|&i| changes[i]).collect();
        let mut equations = graph.rewrite(&own, |_, node| {
            matches!(node, Node::Variable(i) if !present.contains(&i)).then_some(ZERO)
        });
        for (equation, &i) in equations.iter_mut().zip(&present).filter(|_| per_capita) {
            *equation = graph.deflated(*equation, &[variables[i]]);
        }
        let unknowns: Vec<Id> =
            present.iter().map(|&i| variables[i]).chain(system.free.iter().copied()).collect();
        let slopes = graph.jacobian(&equations, &unknowns);
        Self {
            family: family.clone(),
            machine: Tape::new(graph, &unknowns, &[equations, slopes].concat()).machine(),
            present,
        }
    }

    pub fn pack(&self, state: &[f64], values: &[f64]) -> Vec<f64> {
        self.present.iter().map(|&i| state[i]).chain(values.iter().copied()).collect()
    }

    /// The whole state and the parameters' values. It also sets the family's slopes to those values.
    pub fn unpack(&mut self, u: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let mut state = vec![0.0; self.family.system.names.len()];
        for (&i, &x) in self.present.iter().zip(u) {
            state[i] = if x.abs() < ZERO_POPULATION * self.family.floors[i] { 0.0 } else { x };
        }
        let values = &u[self.present.len()..][..self.family.ranges.len()];
        self.family.linear.setting[1..].copy_from_slice(values);
        (state, values.to_vec())
    }
}

impl ImplicitCurve for EquilibriumCurve {
    fn equations(&mut self, u: &[f64]) -> Option<(Vec<f64>, Matrix)> {
        let mut values: Vec<f64> = self.machine.run(u).outputs().collect();
        let slopes = Matrix {
            rows: self.present.len(),
            columns: u.len(),
            entries: values.split_off(self.present.len()),
        };
        (slopes.is_finite() && values.iter().all(|x| x.is_finite())).then_some((values, slopes))
    }

    fn scales(&self, u: &[f64]) -> Vec<f64> {
        let sizes =
            self.present.iter().zip(u).map(|(&i, x)| x.abs().max(0.3 * self.family.floors[i]));
        let values = u[self.present.len()..].iter().take(self.family.ranges.len());
        sizes.chain(values.enumerate().map(|(k, &value)| self.family.scale(k, value))).collect()
    }

    fn watches_branch_points(&self) -> bool {
        !self.present.is_empty()
    }

    fn bounds(&self) -> Vec<Bound> {
        self.family.all_bounds(&self.present)
    }
}

impl Branching for EquilibriumCurve {
    fn solution_at(&mut self, u: &[f64]) -> Option<BranchSolution> {
        let (state, values) = self.unpack(u);
        let point = self.family.extend(&state);
        let Family { system, linear, .. } = &mut self.family;
        let spectrum =
            spectrum(system, linear, &point, |variable| !self.present.contains(&variable));
        Some(BranchSolution {
            at: values[0],
            points: vec![point],
            eigenvalues: if spectrum.whole { spectrum.eigenvalues } else { Vec::new() },
            multipliers: system.discrete.then_some(NEUTRAL_MULTIPLIER),
            period: None,
            range: None,
        })
    }
}

/// The eigenvalues at an equilibrium that mean something for populations.
pub(super) fn spectrum(
    system: &System,
    linear: &mut Linearisation,
    point: &[f64],
    absent: impl Fn(usize) -> bool,
) -> Spectrum {
    let enclosure: Vec<Interval> = point.iter().map(|&x| Interval::point(x)).collect();
    let slopes = linear.slopes(point);
    let discrete = system.discrete;
    let source = |j: usize| j.checked_sub(system.size).map_or(j, |k| system.delays[k].variable);
    let is_absent = |i: usize| absent(system.owners[i]) && !system.signed[i];
    let feeds = |i: usize| {
        (0..slopes.columns)
            .all(|j| !(slopes[(i, j)] < 0.0) || (j == i && !discrete) || !is_absent(source(j)))
    };
    let positive = (0..system.size).filter(|&i| is_absent(i)).all(feeds);
    let (invaders, others): (Vec<usize>, Vec<usize>) =
        (0..system.size).partition(|&i| positive && is_absent(i));
    // Invaders cannot swing below zero, so only their real growth rates count, and a delay
    // does not change the sign of those.
    let lasting = linear.lasting(&slopes).select(&invaders);
    let mut invasion = Spectrum::new(&lasting, &lasting.map(|_| 0.0), discrete);
    invasion.eigenvalues.retain(|z| z.im == 0.0 && (z.re >= 0.0 || !discrete));
    Spectrum::join([linear.spectrum(point, &enclosure, &others), invasion].into_iter(), discrete)
}
