//! A system compiled for fitting, with or without its exact slopes by each unknown.

use verhulst_eval::Tape;
use verhulst_model::{
    function::{Binary, Unary},
    graph::{Graph, Id, Node, ONE, TIME, ZERO},
    system::System,
};

/// A delayed value that the tapes read.
#[derive(Clone, Copy)]
pub(crate) struct Recall {
    /// In the state.
    pub column: usize,
    /// Whether its rate of change is meant, which the slope by a delay needs.
    pub rate: bool,
    pub lag: usize,
}

/// The state holds the variables, then their slopes by each unknown in turn. All tapes take the
/// state, the recalls, time, what the data supply, and the unknowns.
pub(crate) struct Tapes {
    pub size: usize,
    /// 1, and the number of slopes.
    pub layers: usize,
    pub recalls: Vec<Recall>,
    pub rates: Tape,
    /// Each variable and observed quantity followed by its slopes, and last the speed.
    pub outputs: Tape,
    /// The initial state, then the delays.
    pub starts: Tape,
    /// Each recall before time 0.
    pub histories: Tape,
    /// Whether a slope can come out as 0 × ∞, as that of x^b by b does at zero.
    pub may_be_nan: bool,
}

fn slopes_by(
    graph: &mut Graph,
    roots: &[Id],
    unknown: Id,
    offset: usize,
    rates_from: usize,
) -> Vec<Id> {
    graph.directional(roots, |graph, id| match graph.node(id) {
        _ if id == unknown => Some(ONE),
        Node::Variable(i) => Some(graph.variable(i + offset)),
        Node::Past(i, lag) => {
            let [slope, rate] =
                [offset, rates_from].map(|first| graph.insert(Node::Past(first + i, lag)));
            let longer = graph.derivatives(&[lag], unknown)[0];
            let shift = graph.mul(rate, longer);
            Some(graph.sub(slope, shift))
        }
        _ => None,
    })
}

/// How fast things change: what tells a fit from its alias that runs many times too fast.
fn speed(system: &mut System, supplied: &[Id]) -> Id {
    let changes = match (system.size, system.discrete) {
        (0, _) => system.graph.derivatives(&[system.quantities[0].1], supplied[0]),
        (_, true) => Vec::new(),
        _ => system.rates.clone(),
    };
    changes.into_iter().fold(ZERO, |sum, change| {
        let size = system.graph.unary(Unary::Abs, change);
        system.graph.add(sum, size)
    })
}

/// Whether the slopes of a flow would miss a jump: at a switch, or where a history ends in one.
pub(crate) fn jumps(system: &System) -> bool {
    let mut graph = system.graph.clone();
    let is_jump =
        |node: Node| matches!(node, Node::Binary(Binary::Less, ..) | Node::Unary(Unary::Floor, _));
    let breaks = system.delays.iter().any(|delay| {
        graph.value(delay.lag).is_none()
            && graph.at_time(system.histories[delay.variable], ZERO)
                != system.starts[delay.variable]
    });
    !system.discrete && (breaks || graph.mentions(&system.rates, is_jump))
}

/// A history, or its rate of change, one lag ago.
fn before_the_start(graph: &mut Graph, history: Id, rate: bool, lag: Id) -> Id {
    let history = if rate { graph.derivatives(&[history], TIME)[0] } else { history };
    let then = graph.sub(TIME, lag);
    graph.at_time(history, then)
}

impl Tapes {
    pub fn new(system: &System, supplied: &[Id], with_slopes: bool) -> Self {
        let mut system = system.clone();
        let speed = speed(&mut system, supplied);
        let graph = &mut system.graph;
        let size = system.size;
        let free = &system.free;
        let by = if with_slopes { &free[..] } else { &[] };
        let width = size * (1 + by.len());
        let mut layered = |roots: &[Id]| -> Vec<Id> {
            let slopes = by
                .iter()
                .zip(1..)
                .flat_map(|(&unknown, k)| slopes_by(graph, roots, unknown, k * size, width));
            roots.iter().copied().chain(slopes.collect::<Vec<_>>()).collect()
        };
        let rates = layered(&system.rates);
        let mut starts = layered(&system.starts);
        let histories = layered(&system.histories);
        let named: Vec<Id> = system.quantities.iter().flat_map(|(_, id)| layered(&[*id])).collect();
        let columns =
            (0..system.names.len()).flat_map(|i| (0..=by.len()).map(move |k| i + k * size));
        let outputs: Vec<Id> =
            columns.map(|column| graph.variable(column)).chain(named).chain([speed]).collect();

        let mut inputs = graph.variables(width);
        let mut recalls = Vec::new();
        let mut earlier = Vec::new();
        for id in graph.reach(&[&rates[..], &outputs].concat()) {
            let Node::Past(column, lag) = graph.node(id) else { continue };
            let place =
                starts[width..].iter().position(|&other| other == lag).unwrap_or_else(|| {
                    starts.push(lag);
                    starts.len() - width - 1
                });
            let rate = column >= width;
            let column = column % width;
            earlier.push(before_the_start(graph, histories[column], rate, lag));
            recalls.push(Recall { column, rate, lag: place });
            inputs.push(id);
        }
        inputs.extend([TIME].iter().chain(supplied).chain(free));
        let tape = |roots: &[Id]| Tape::new(graph, &inputs, roots);
        Self {
            size,
            layers: 1 + by.len(),
            recalls,
            may_be_nan: with_slopes
                && graph.mentions(&system.rates, |node| {
                    matches!(node, Node::Binary(Binary::Power, ..) | Node::Unary(Unary::Sqrt, _))
                }),
            rates: tape(&rates),
            outputs: tape(&outputs),
            starts: tape(&starts),
            histories: tape(&earlier),
        }
    }
}
