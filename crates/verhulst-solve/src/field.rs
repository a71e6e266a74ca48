//! The right side of a differential equation, as the solvers call it.

use crate::{
    FLOOR,
    past::{Past, SAME_DELAY},
    segment::Coordinate,
    switch::{Sliding, Switches},
    tangent::first_tangent,
};
use verhulst_eval::{Machine, Tape};
use verhulst_model::{
    function::{Binary, Unary},
    graph::{Graph, Id, Node, TIME, ZERO},
    system::System,
};

/// The tapes of a system in continuous time. Many runs can share them.
pub struct Equations {
    pub system: System,
    /// Which variables are a factor of their own rate.
    pub factors: Vec<bool>,
    pub(crate) rates: Tape,
    /// The rates, but per individual where the variable is a factor.
    growth: Tape,
    turnover: Tape,
    pub(crate) switches: Option<Switches>,
    /// The terms that depend on time alone, from time and the free symbols.
    pub(crate) forcing: Option<Tape>,
    pub(crate) histories: Tape,
    /// The initial values and then the delays, from the free symbols.
    setup: Tape,
    quantities: Tape,
}

impl Equations {
    pub fn new(system: &System, tangents: usize) -> Self {
        let mut base = system.clone();
        base.rates = expose_seasons(&mut base.graph, &system.rates);
        let mut system = base.with_tangents(tangents);
        let per_capita = system.per_capita();
        let mut inputs = system.inputs();
        let named: Vec<Id> = system.quantities.iter().map(|(_, id)| *id).collect();
        let quantities = Tape::new(&system.graph, &inputs, &named);
        let switches = Switches::new(&mut system, &mut inputs, tangents);
        let turnover = system.graph.term_magnitudes(&system.rates);
        let mut growth = system.rates.clone();
        for (rate, per_capita) in growth.iter_mut().zip(&per_capita) {
            *rate = per_capita.unwrap_or(*rate);
        }
        let graph = &system.graph;
        let clock = [&[TIME], &system.free[..]].concat();
        let forcing = forcing_terms(graph, &base.rates);
        let lags = system.delays.iter().map(|delay| delay.lag);
        let setup: Vec<Id> = system.starts.iter().copied().chain(lags).collect();
        Self {
            factors: per_capita.iter().map(Option::is_some).collect(),
            rates: Tape::new(graph, &inputs, &system.rates),
            growth: Tape::new(graph, &inputs, &growth),
            turnover: Tape::new(graph, &inputs, &turnover),
            switches,
            forcing: (!forcing.is_empty()).then(|| Tape::new(graph, &clock, &forcing)),
            histories: Tape::new(graph, &clock, &system.histories),
            setup: Tape::new(graph, &system.free, &setup),
            quantities,
            system,
        }
    }

    /// The initial state with its tangents, and the delays.
    pub fn start(&self, free: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let size = self.system.size;
        let mut state = self.setup.evaluate(free);
        let lags = state.split_off(self.system.rates.len());
        let tangent = first_tangent(&state[..size], &self.factors);
        state[size..].iter_mut().zip(tangent).for_each(|(slot, v)| *slot = v);
        (state, lags)
    }

    /// What one step costs, for work budgets.
    pub fn cost(&self) -> usize {
        16 * self.growth.cost() + 150 * self.system.rates.len() + 200 * self.system.delays.len()
    }
}

fn follows_time_alone(graph: &Graph, id: Id) -> bool {
    graph.mentions(&[id], |node| node == Node::Time) && !graph.mentions(&[id], Node::is_state)
}

/// Rewrites `max(0, sin(t) - 0.99)` with a comparison, so that its short season is located too.
fn expose_seasons(graph: &mut Graph, rates: &[Id]) -> Vec<Id> {
    graph.rewrite(rates, |graph, node| {
        let (a, b, smaller) = match node {
            Node::Binary(f @ (Binary::Min | Binary::Max), a, b) => (a, b, f == Binary::Min),
            Node::Unary(Unary::Abs, a) => (a, graph.neg(a), false),
            _ => return None,
        };
        let less = graph.less(a, b);
        let (yes, no) = if smaller { (a, b) } else { (b, a) };
        follows_time_alone(graph, less).then(|| graph.choose(less, yes, no))
    })
}

#[derive(Clone, Copy, Default)]
struct Dependence {
    on_time: bool,
    on_state_or_a_jump: bool,
}

impl Dependence {
    fn is_smooth_forcing(self) -> bool {
        self.on_time && !self.on_state_or_a_jump
    }
}

/// The largest smooth subexpressions that depend on time and not on the state.
fn forcing_terms(graph: &Graph, rates: &[Id]) -> Vec<Id> {
    let mut dependence = rustc_hash::FxHashMap::from_iter([(ZERO, Dependence::default())]);
    let mut terms = Vec::new();
    for id in graph.reach(rates) {
        let node = graph.node(id);
        let jumps = matches!(node, Node::Binary(Binary::Less, ..) | Node::Unary(Unary::Floor, _));
        let on_time = id == TIME || node.operands().any(|a| dependence[&a].on_time);
        let on_state_or_a_jump =
            node.is_state() || jumps || node.operands().any(|a| dependence[&a].on_state_or_a_jump);
        if on_state_or_a_jump && !jumps {
            terms.extend(node.operands().filter(|a| dependence[a].is_smooth_forcing()));
        }
        dependence.insert(id, Dependence { on_time, on_state_or_a_jump });
    }
    terms.extend(rates.iter().filter(|id| dependence[id].is_smooth_forcing()));
    terms.retain(|&id| id != TIME);
    terms
}

/// The rates of one run, in the solver's coordinates.
pub(crate) struct Field<'a> {
    pub equations: &'a Equations,
    pub coordinates: Vec<Coordinate>,
    pub past: Past,
    /// The state, the delayed values, time, the free symbols, then each switch's position.
    pub inputs: Vec<f64>,
    pub sliding: Option<Sliding>,
    /// When the step under way began. It tells the two sides of a jump at time 0 apart.
    pub since: f64,
    growth: Machine<f64>,
    turnover: Machine<f64>,
    histories: Machine<f64>,
    quantities: Machine<f64>,
    speeds: Option<Machine<f64>>,
}

impl<'a> Field<'a> {
    pub fn new(equations: &'a Equations, free: &[f64], state: &[f64], lags: Vec<f64>) -> Self {
        let coordinate = |(i, &x): (usize, &f64)| match equations.factors.get(i) {
            Some(true) if x == 0.0 => Coordinate::Absent,
            Some(true) => Coordinate::Log(x),
            Some(false) if !equations.system.signed[i] => Coordinate::Population,
            _ => Coordinate::Signed,
        };
        let mut histories = equations.histories.machine();
        histories.inputs()[1..].copy_from_slice(free);
        let positions = equations.switches.as_ref().map_or(0, Switches::len);
        Self {
            equations,
            coordinates: state.iter().enumerate().map(coordinate).collect(),
            inputs: [state, &lags, &[0.0], free, &vec![0.0; positions]].concat(),
            past: Past::new(lags),
            sliding: None,
            since: 0.0,
            growth: equations.growth.machine(),
            turnover: equations.turnover.machine(),
            histories,
            quantities: equations.quantities.machine(),
            speeds: equations.switches.as_ref().map(|switches| switches.speeds.machine()),
        }
    }

    /// Where the switches' positions begin among the inputs.
    pub fn first_position(&self) -> usize {
        self.coordinates.len() + self.past.lags.len() + 1 + self.equations.system.free.len()
    }

    /// Fills the inputs for the solver's numbers `z` at time `t`.
    #[inline]
    pub fn load(&mut self, t: f64, z: impl Fn(usize) -> f64) {
        let size = self.coordinates.len();
        for (i, (input, coordinate)) in self.inputs.iter_mut().zip(&self.coordinates).enumerate() {
            *input = match coordinate {
                // A population too small to write down must not turn a ratio into 0/0.
                Coordinate::Log(anchor) => {
                    coordinate.value(z(i)).abs().max(FLOOR).copysign(*anchor)
                }
                Coordinate::Absent => 0.0,
                _ => z(i),
            };
        }
        for (k, delay) in self.equations.system.delays.iter().enumerate() {
            let lag = self.past.lags[k];
            self.inputs[size + k] = if lag == 0.0 {
                self.inputs[delay.variable]
            } else if self.since < lag * (1.0 - SAME_DELAY) {
                *self.histories.run(&[(t - lag).min(0.0)]).output(delay.variable)
            } else {
                self.past.recall(k, delay.variable, t - lag)
            };
        }
        self.inputs[size + self.past.lags.len()] = t;
    }

    pub fn rates(&mut self, t: f64, z: &[f64], out: &mut [f64]) {
        self.load(t, |i| z[i]);
        self.loaded_rates(out);
    }

    #[inline]
    pub fn loaded_rates(&mut self, out: &mut [f64]) {
        self.growth.run(&self.inputs).write(out);
        if let Some([here, there]) = self.sliding_speeds() {
            let share = here / (here - there);
            self.swap_sides();
            for (rate, other) in out.iter_mut().zip(self.growth.run(&self.inputs).outputs()) {
                *rate += share * (other - *rate);
            }
            self.swap_sides();
        }
        for (rate, coordinate) in out.iter_mut().zip(&self.coordinates) {
            if *coordinate == Coordinate::Absent {
                *rate = 0.0;
            }
        }
    }

    /// The flux through each variable at the loaded point, before its terms cancel.
    pub fn turnover(&mut self) -> &Machine<f64> {
        self.turnover.run(&self.inputs)
    }

    pub fn quantities(&mut self) -> &Machine<f64> {
        let end = self.first_position();
        self.quantities.run(&self.inputs[..end])
    }
}

/// Sliding along a switch.
impl Field<'_> {
    pub fn swap_sides(&mut self) {
        let first = self.first_position();
        for (switch, position) in self.sliding.iter_mut().flat_map(|s| &mut s.other_side) {
            std::mem::swap(&mut self.inputs[first + *switch], position);
        }
    }

    pub fn speed(&mut self, output: usize) -> f64 {
        self.speeds.as_mut().map_or(0.0, |speeds| *speeds.run(&self.inputs).output(output))
    }

    /// While sliding, the speed towards the surface from this side, and away from it on the other.
    #[inline]
    pub fn sliding_speeds(&mut self) -> Option<[f64; 2]> {
        let &Sliding { switch, inward, .. } = self.sliding.as_ref()?;
        Some([0; 2].map(|_| {
            let speed = self.speed(switch);
            self.swap_sides();
            speed * inward
        }))
    }

    pub fn is_held(&self, switch: usize) -> bool {
        self.sliding.iter().flat_map(|s| &s.other_side).any(|(held, _)| *held == switch)
    }
}
