//! How large each unknown should be, from the sizes of the data.
//!
//! Terms that are added should be of one size, the argument of `exp` about 1, and each rate about
//! its variable over a time within the data. In logs those are linear equations for the unknowns.
//! They scale with the units of the data, so the starts do too.

use crate::setup::{Data, Unknown};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use verhulst_analysis::matrix::Matrix;
use verhulst_eval::Tape;
use verhulst_model::{
    function::{Binary, Unary},
    graph::{Id, Node, ZERO},
    system::System,
};

/// The weights of the equations. An exponent is drawn outright, so it all but holds. A count, or the
/// base of a power that varies, outweighs a balance of terms, whose weight is 1. The text's value
/// decides only what nothing else does.
const EXPONENT_WEIGHT: f64 = 100.0;
const FIRM_WEIGHT: f64 = 10.0;
const HINT_WEIGHT: f64 = 1e-7;
/// Keeps the square of a size finite.
const LARGEST_LOG: f64 = 300.0;

/// The log of a size: a weight for the log of each unknown and each variable, and last a constant.
type LogSize = Vec<f64>;

/// For each unknown that is a place on an axis, the range that it is drawn from in place of a size.
pub(super) type Places = Vec<Option<(f64, f64)>>;

/// Of an output's counts other than zero.
#[derive(Clone, Copy)]
struct CountSizes {
    smallest: f64,
    largest: f64,
    /// With its sign.
    first: f64,
}

pub(crate) struct DataSizes<'a> {
    system: &'a System,
    data: &'a Data,
    nodes: Vec<Id>,
    /// For each output.
    counts: Vec<Option<CountSizes>>,
}

impl<'a> DataSizes<'a> {
    pub fn new(system: &'a System, data: &'a Data) -> Self {
        let named = system.quantities.iter().map(|(_, id)| *id);
        let roots: Vec<Id> =
            system.rates.iter().chain(&system.starts).copied().chain(named).collect();
        let sizes = |output: usize| {
            let own =
                data.observations.iter().filter(|observation| observation.at.output == output);
            let counts = own.map(|observation| observation.value).filter(|&value| value != 0.0);
            counts.map(|x| CountSizes { smallest: x.abs(), largest: x.abs(), first: x }).reduce(
                |all, next| CountSizes {
                    smallest: all.smallest.min(next.smallest),
                    largest: all.largest.max(next.largest),
                    first: all.first,
                },
            )
        };
        Self {
            system,
            data,
            nodes: system.graph.reach(&roots),
            counts: (0..system.names.len() + system.quantities.len()).map(sizes).collect(),
        }
    }

    /// The values that time, an argument or an input takes.
    fn axis(&self, id: Id) -> Option<(f64, f64)> {
        match self.data.supplied.iter().position(|&other| other == id) {
            Some(place) => Some(self.data.extent(place)),
            None => (self.system.graph.node(id) == Node::Time).then(|| (0.0, self.data.end())),
        }
    }

    /// For each unknown that stands alone beside an axis, as in `t - t0`: the range of that axis
    /// as the unknown sees it.
    pub(super) fn places(&self) -> Places {
        let mut places = vec![None; self.system.free.len()];
        for &id in &self.nodes {
            let Node::Binary(f @ (Binary::Add | Binary::Subtract | Binary::Less), a, b) =
                self.system.graph.node(id)
            else {
                continue;
            };
            for (own, other) in [(a, b), (b, a)] {
                if let (Node::Parameter(j), Some((low, high))) =
                    (self.system.graph.node(own), self.axis(other))
                {
                    places[j] = Some(if f == Binary::Add { (-high, -low) } else { (low, high) })
                        .filter(|_| low < high);
                }
            }
        }
        places
    }

    /// Gives each unknown its typical size.
    pub fn measure(&self, unknowns: &mut [Unknown]) {
        let places: Places =
            self.places().into_iter().map(|place| place.filter(|(_, high)| *high > 0.0)).collect();
        let sizes = self.solve(unknowns, &places, None);
        for ((unknown, size), place) in unknowns.iter_mut().zip(sizes).zip(places) {
            unknown.typical = size;
            unknown.span = place.filter(|_| !unknown.keeps_sign).map(|(low, high)| high - low);
        }
    }

    pub(super) fn first_count(&self, output: usize) -> Option<f64> {
        self.counts[output].map(|counts| counts.first)
    }

    /// The size of each unknown, for sizes of the data that are drawn from their ranges or, with no
    /// generator, lie in the middle of them.
    pub(super) fn solve(
        &self,
        unknowns: &[Unknown],
        places: &Places,
        rng: Option<&mut Rng>,
    ) -> Vec<f64> {
        let mut balance = TermBalance::new(self, unknowns, places, SizePicker(rng));
        for &id in &self.nodes {
            let size = balance.size_of(id);
            balance.of.insert(id, size);
        }
        (0..self.counts.len()).for_each(|output| balance.match_output(output));
        let mut equations = balance.equations;
        // Where the data leave a size open, as for a species that was not counted, the text's value serves.
        for k in 0..equations.count {
            let hint = unknowns.get(k).and_then(|unknown| unknown.hint).map_or(1.0, f64::abs);
            equations.equate(HINT_WEIGHT, &equations.symbol(k), &equations.fixed(hint));
        }
        let logs = equations.solve();
        logs[..unknowns.len()]
            .iter()
            .map(|log| log.clamp(-LARGEST_LOG, LARGEST_LOG).exp())
            .collect()
    }
}

struct SizePicker<'a>(Option<&'a mut Rng>);

impl SizePicker<'_> {
    /// Evenly on a log scale.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0.as_mut().map_or((low * high).sqrt(), |rng| low * (high / low).powf(rng.f64()))
    }
}

/// The normal equations of weighted least squares, for the logs of `count` sizes.
struct LogEquations {
    count: usize,
    /// Its last column holds the constants.
    normal: Matrix,
}

impl LogEquations {
    fn only(&self, column: usize, weight: f64) -> LogSize {
        (0..=self.count).map(|k| if k == column { weight } else { 0.0 }).collect()
    }

    fn symbol(&self, index: usize) -> LogSize {
        self.only(index, 1.0)
    }

    fn fixed(&self, size: f64) -> LogSize {
        self.only(self.count, if size > 0.0 && size.is_finite() { size.ln() } else { 0.0 })
    }

    fn equate(&mut self, weight: f64, a: &LogSize, b: &LogSize) {
        let row = combine(1.0, a, -1.0, b);
        for i in (0..self.count).filter(|&i| row[i] != 0.0) {
            for k in 0..=self.count {
                self.normal[(i, k)] += weight * row[i] * row[k];
            }
        }
    }

    fn solve(&self) -> Vec<f64> {
        let Self { count, ref normal } = *self;
        let constants: Vec<f64> = (0..count).map(|i| -normal[(i, count)]).collect();
        let matrix = normal.select(&(0..count).collect::<Vec<_>>());
        matrix.solve_positive(&constants).unwrap_or(vec![0.0; count])
    }
}

/// The size of a^p b^q.
fn combine(p: f64, a: &LogSize, q: f64, b: &LogSize) -> LogSize {
    a.iter().zip(b).map(|(a, b)| p * a + q * b).collect()
}

/// One walk over the model's graph, which sets up the equations.
struct TermBalance<'a, 'r> {
    sizes: &'a DataSizes<'a>,
    places: &'a Places,
    picker: SizePicker<'r>,
    equations: LogEquations,
    /// The size of each node so far.
    of: FxHashMap<Id, LogSize>,
    one: LogSize,
    /// Over which a variable changes by its own size.
    time: LogSize,
    /// How many different times the data have.
    times: usize,
    /// The value of each unknown, should it stand in an exponent.
    exponents: Vec<f64>,
}

impl<'a, 'r> TermBalance<'a, 'r> {
    fn new(
        sizes: &'a DataSizes<'a>,
        unknowns: &[Unknown],
        places: &'a Places,
        mut picker: SizePicker<'r>,
    ) -> Self {
        let count = unknowns.len() + sizes.system.names.len();
        let equations =
            LogEquations { count, normal: Matrix::from_fn(count, count + 1, |_, _| 0.0) };
        let span = sizes.data.end();
        let times = sizes.data.observations.chunk_by(|a, b| a.at.t == b.at.t).count();
        let time = equations.fixed(picker.between(0.7 * span / times as f64, span));
        // An exponent multiplies logs, so it is drawn first.
        let exponents = unknowns
            .iter()
            .map(|unknown| unknown.hint.map_or(1.0, f64::abs).max(0.1) * picker.between(0.3, 3.3))
            .collect();
        let one = equations.fixed(1.0);
        Self {
            sizes,
            places,
            picker,
            equations,
            of: FxHashMap::default(),
            one,
            time,
            times,
            exponents,
        }
    }

    fn variable(&self, index: usize) -> LogSize {
        self.equations.symbol(self.exponents.len() + index)
    }

    fn raised(&self, base: Id, power: f64) -> LogSize {
        combine(power, &self.of[&base], 0.0, &self.one)
    }

    /// Its operands have their sizes already.
    fn size_of(&mut self, id: Id) -> LogSize {
        let system = self.sizes.system;
        if let Some((low, high)) = self.sizes.axis(id) {
            let least = if low > 0.0 { (low / high).max(0.02) } else { 0.1 };
            return self
                .equations
                .fixed(low.abs().max(high.abs()) * self.picker.between(least, 1.0));
        }
        match system.graph.node(id) {
            Node::Constant(_) => self.equations.fixed(system.graph.value(id).map_or(1.0, f64::abs)),
            Node::Parameter(j) => self.equations.symbol(j),
            Node::Variable(i) => self.variable(system.owners[i]),
            Node::Past(i, lag) => {
                self.equations.equate(1.0, &self.of[&lag], &self.time);
                self.variable(i)
            }
            Node::Binary(Binary::Multiply, a, b) => combine(1.0, &self.of[&a], 1.0, &self.of[&b]),
            Node::Binary(Binary::Divide, a, b) => combine(1.0, &self.of[&a], -1.0, &self.of[&b]),
            Node::Binary(Binary::Power, base, exponent) => self.size_of_power(base, exponent),
            Node::Binary(Binary::Less, a, b) => {
                self.equate_terms(a, b);
                self.one.clone()
            }
            Node::Binary(_, a, b) | Node::If(_, a, b) => self.size_of_sum(a, b),
            Node::Unary(Unary::Negate | Unary::Abs | Unary::Floor, a) => self.of[&a].clone(),
            Node::Unary(Unary::Power(k), a) => self.raised(a, k.into()),
            Node::Unary(Unary::Sqrt, a) => self.raised(a, 0.5),
            Node::Unary(f, a) => {
                let is_wave = matches!(f, Unary::Sin | Unary::Cos);
                let most = if is_wave { 2.0 * self.times as f64 } else { 3.0 };
                let argument = self.equations.fixed(self.picker.between(0.5, most));
                self.equations.equate(1.0, &self.of[&a], &argument);
                self.one.clone()
            }
            _ => self.one.clone(),
        }
    }

    fn size_of_power(&mut self, base: Id, exponent: Id) -> LogSize {
        let System { graph, free, .. } = self.sizes.system;
        let parts = graph.reach(&[exponent]);
        let varies = |&part: &Id| graph.node(part).is_state() || self.sizes.axis(part).is_some();
        if parts.iter().any(varies) {
            self.equations.equate(FIRM_WEIGHT, &self.of[&base], &self.one);
            return self.one.clone();
        }
        for j in (0..self.exponents.len()).filter(|&j| parts.contains(&free[j])) {
            let drawn = self.equations.fixed(self.exponents[j]);
            self.equations.equate(EXPONENT_WEIGHT, &self.equations.symbol(j), &drawn);
        }
        let power: f64 = Tape::new(graph, free, &[exponent]).evaluate(&self.exponents)[0];
        self.raised(base, if power.is_finite() { power } else { 1.0 })
    }

    fn equate_terms(&mut self, a: Id, b: Id) {
        if a != ZERO && b != ZERO {
            self.equations.equate(1.0, &self.of[&a], &self.of[&b]);
        }
    }

    /// Or of anything else whose two operands are of one kind, such as `min`.
    fn size_of_sum(&mut self, a: Id, b: Id) -> LogSize {
        self.equate_terms(a, b);
        let graph = &self.sizes.system.graph;
        let is_place =
            |id: Id| matches!(graph.node(id), Node::Parameter(j) if self.places[j].is_some());
        match self.sizes.axis(a).or(self.sizes.axis(b)) {
            Some((low, high)) if is_place(a) || is_place(b) => {
                self.equations.fixed((high - low) * self.picker.between(0.05, 0.6))
            }
            _ if a == ZERO || b == ZERO => combine(1.0, &self.of[&a], 1.0, &self.of[&b]),
            _ => combine(0.5, &self.of[&a], 0.5, &self.of[&b]),
        }
    }

    /// Ties a variable to its rate and its start, and any output to its counts.
    fn match_output(&mut self, output: usize) {
        let system = self.sizes.system;
        let size = match output.checked_sub(system.names.len()) {
            Some(k) => self.of[&system.quantities[k].1].clone(),
            None => {
                let variable = self.variable(output);
                let rate = system.rates[output];
                let start = system.starts[output];
                let change = combine(1.0, &variable, -f64::from(!system.discrete), &self.time);
                self.equations.equate(f64::from(rate != ZERO), &self.of[&rate], &change);
                self.equations.equate(f64::from(start != ZERO), &self.of[&start], &variable);
                variable
            }
        };
        if let Some(CountSizes { smallest, largest, .. }) = self.sizes.counts[output] {
            let least = (smallest * largest).sqrt().max(0.1 * largest);
            let counted = self.equations.fixed(self.picker.between(least, largest));
            self.equations.equate(FIRM_WEIGHT, &size, &counted);
        }
    }
}
