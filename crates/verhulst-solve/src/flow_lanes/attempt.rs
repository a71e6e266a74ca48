//! One attempt of DOP853 written out as an expression, with the model's rates in each stage, and
//! compiled. No number is then copied between the solver and the model.

use crate::{
    Equations, Tolerance,
    segment::StepPolynomial,
    tableau::{DENSE, ERRORS, LAST, NODES, STAGES, Weights},
};
use verhulst_eval::{Lanes, Pack, Tape, program::Program};
use verhulst_model::{
    function::{Binary, Unary},
    graph::{Graph, Id, Node, TIME, ZERO},
    system::System,
};

/// The powers of θ in the dense output, from the terms of its nested form.
const POWERS: [Weights; 7] = [
    &[(0, 1.0), (1, 1.0)],
    &[(2, 1.0), (3, 1.0), (1, -1.0)],
    &[(4, 1.0), (5, 1.0), (2, -1.0), (3, -2.0)],
    &[(3, 1.0), (4, -2.0), (5, -3.0), (6, 1.0)],
    &[(4, 1.0), (5, 3.0), (6, -3.0)],
    &[(6, 3.0), (5, -1.0)],
    &[(6, -1.0)],
];

pub(crate) struct Attempt {
    /// Its extra phase gives the dense output.
    pub program: Program,
    length: usize,
    delays: usize,
    free: usize,
}

/// The program's registers by name.
pub(super) struct Registers<'a> {
    pub state: &'a mut [Lanes],
    pub first_rate: &'a mut [Lanes],
    pub t: &'a mut Lanes,
    pub h: &'a mut Lanes,
    /// For each delay, its value at each stage.
    pub recalled: &'a mut [[Lanes; NODES.len()]],
    pub free: &'a mut [Lanes],
    pub next: &'a [Lanes],
    pub last_rate: &'a [Lanes],
    /// Sums of squares, in units of the error allowed: the errors of orders 5 and 3, and how the
    /// last two stages differ in rate and in state. The last is scaled by the step.
    pub sums: &'a [Lanes],
    /// For each variable, the coefficients of θ to θ⁷.
    pub powers: &'a [[Lanes; POWERS.len()]],
}

impl Registers<'_> {
    #[inline(always)]
    pub fn polynomial(&self, variable: usize, lane: usize) -> StepPolynomial {
        let mut polynomial = [self.state[variable].at(lane); 8];
        for (c, power) in polynomial[1..].iter_mut().zip(&self.powers[variable]) {
            *c = power.at(lane);
        }
        polynomial
    }
}

impl Attempt {
    pub fn new(Equations { system, factors, .. }: &Equations, tolerance: Tolerance) -> Self {
        let length = system.rates.len();
        let delays = system.delays.len();
        let mut graph = system.graph.clone();
        let mut arguments = (0..).map(|k| graph.insert(Node::Argument(k)));
        let [first_rate, h, recalled] = [length, 1, delays * NODES.len()]
            .map(|count| Vec::from_iter(arguments.by_ref().take(count)));
        let state = graph.variables(length);
        let inputs = [&state, &first_rate, &[TIME][..], &h, &recalled, &system.free].concat();
        let points = vec![state];
        let rates = vec![first_rate];
        let mut step = AttemptBuilder { system, graph, h: h[0], recalled, points, rates };

        (1..=LAST).for_each(|stage| step.add_stage(stage));
        let sums = step.sums(tolerance, factors);
        let mut outputs = [&step.points[LAST], &step.rates[LAST], &sums[..]].concat();
        let usual = outputs.len();
        (LAST + 1..NODES.len()).for_each(|stage| step.add_stage(stage));
        outputs.extend((0..length).flat_map(|i| step.powers(i)));

        let tape = Tape::new(&step.graph, &inputs, &outputs);
        let free = system.free.len();
        Self { program: Program::new(&tape, inputs.len() - free, usual), length, delays, free }
    }

    #[inline(always)]
    pub(super) fn name<'a>(&self, registers: &'a mut [Lanes]) -> Registers<'a> {
        let (state, rest) = registers.split_at_mut(self.length);
        let (first_rate, rest) = rest.split_at_mut(self.length);
        let [t, h, rest @ ..] = rest else { unreachable!("they are inputs of the program") };
        let (recalled, rest) = rest.split_at_mut(self.delays * NODES.len());
        let (free, rest) = rest.split_at_mut(self.free);
        let (next, rest) = rest.split_at(self.length);
        let (last_rate, rest) = rest.split_at(self.length);
        let (sums, rest) = rest.split_at(4);
        let recalled = recalled.as_chunks_mut().0;
        let powers = &rest.as_chunks().0[..self.length];
        Registers { state, first_rate, t, h, recalled, free, next, last_rate, sums, powers }
    }
}

struct AttemptBuilder<'a> {
    system: &'a System,
    graph: Graph,
    h: Id,
    recalled: Vec<Id>,
    /// The state at each stage so far, and its rate.
    points: Vec<Vec<Id>>,
    rates: Vec<Vec<Id>>,
}

fn weighted(graph: &mut Graph, weights: &[(usize, f64)], term: impl Fn(usize) -> Id) -> Id {
    weights.iter().fold(ZERO, |sum, &(index, weight)| {
        let weight = graph.constant(weight);
        let part = graph.mul(weight, term(index));
        graph.add(sum, part)
    })
}

impl AttemptBuilder<'_> {
    fn weighted_rates(&mut self, weights: Weights, variable: usize) -> Id {
        weighted(&mut self.graph, weights, |stage| self.rates[stage][variable])
    }

    /// The expressions as they are at a stage.
    fn at(&mut self, stage: usize, roots: &[Id]) -> Vec<Id> {
        // Stages at the same time share whatever follows from the time alone.
        let same = NODES.iter().position(|&node| node == NODES[stage]).unwrap_or(stage);
        let share = self.graph.constant(NODES[stage]);
        let elapsed = self.graph.mul(share, self.h);
        let time = self.graph.add(TIME, elapsed);
        self.graph.rewrite(roots, |_, node| match node {
            Node::Time => Some(time),
            Node::Variable(i) => Some(self.points[stage][i]),
            Node::Past(i, lag) => {
                let k = self.system.delays.iter().position(|d| (d.variable, d.lag) == (i, lag))?;
                Some(self.recalled[k * NODES.len() + same])
            }
            _ => None,
        })
    }

    fn add_stage(&mut self, stage: usize) {
        let point = (0..self.system.rates.len()).map(|i| {
            let slope = self.weighted_rates(STAGES[stage], i);
            let change = self.graph.mul(self.h, slope);
            self.graph.add(self.points[0][i], change)
        });
        let point = point.collect();
        self.points.push(point);
        let rates = self.at(stage, &self.system.rates);
        self.rates.push(rates);
    }

    /// [`Tolerance::allowed`], as an expression.
    fn allowed(&mut self, tolerance: Tolerance, variable: usize, turnover: Id) -> Id {
        let graph = &mut self.graph;
        let [before, after] = [0, LAST].map(|s| graph.unary(Unary::Abs, self.points[s][variable]));
        let size = graph.binary(Binary::Max, before, after);
        let flux = graph.mul(self.h, turnover);
        let [relative, rounding, least] =
            [tolerance.relative, Tolerance::ROUNDING, tolerance.allowed(0.0, 0.0, 0.0)]
                .map(|number| graph.constant(number));
        let parts = [graph.mul(relative, size), graph.mul(rounding, flux)];
        parts.into_iter().fold(least, |sum, part| graph.add(sum, part))
    }

    /// Most of its weights are those of the solution, whose sum is at hand.
    fn third_order_error(&mut self, variable: usize) -> Id {
        let differences = ERRORS[1]
            .iter()
            .zip(STAGES[LAST])
            .map(|(&(stage, own), &(_, other))| (stage, own - other));
        let differences: Vec<(usize, f64)> = differences.collect();
        let slope = self.weighted_rates(STAGES[LAST], variable);
        let rest = weighted(&mut self.graph, &differences, |stage| self.rates[stage][variable]);
        self.graph.add(slope, rest)
    }

    fn sums(&mut self, tolerance: Tolerance, factors: &[bool]) -> [Id; 4] {
        let mut turnover = self.graph.term_magnitudes(&self.system.rates);
        // The flux through a factor of its own rate shrinks with it, so its size is a fair unit.
        turnover
            .iter_mut()
            .zip(factors)
            .filter(|(_, factor)| **factor)
            .for_each(|(flux, _)| *flux = ZERO);
        let mut sums = [ZERO; 4];
        for (i, turnover) in self.at(LAST, &turnover).into_iter().enumerate() {
            let own = if i < self.system.size { tolerance } else { tolerance.for_tangents() };
            let allowed = self.allowed(own, i, turnover);
            let weight = self.graph.div(self.h, allowed);
            let terms = [
                self.weighted_rates(ERRORS[0], i),
                self.third_order_error(i),
                self.graph.sub(self.rates[LAST][i], self.rates[LAST - 1][i]),
                self.graph.sub(self.points[LAST][i], self.points[LAST - 1][i]),
            ];
            for (sum, term) in sums.iter_mut().zip(terms) {
                let scaled = self.graph.mul(term, weight);
                let square = self.graph.unary(Unary::Power(2), scaled);
                *sum = self.graph.add(*sum, square);
            }
        }
        sums
    }

    fn powers(&mut self, variable: usize) -> [Id; POWERS.len()] {
        let dense = DENSE.map(|weights| self.weighted_rates(weights, variable));
        let graph = &mut self.graph;
        let [first, last] = [0, LAST].map(|s| graph.mul(self.h, self.rates[s][variable]));
        let a = graph.sub(self.points[LAST][variable], self.points[0][variable]);
        let b = graph.sub(first, a);
        let rest = graph.sub(a, b);
        let terms = [&[a, b, graph.sub(rest, last)][..], &dense.map(|sum| graph.mul(self.h, sum))];
        let terms = terms.concat();
        POWERS.map(|weights| weighted(graph, weights, |k| terms[k]))
    }
}
