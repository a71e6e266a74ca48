//! All that decides a fit's predictions, as numbers that can be compared with another fit's.

use crate::result::Fitted;
use verhulst_eval::tape::Tape;
use verhulst_model::{
    function::{Binary, Unary},
    graph::{Graph, Id, Node, TIME},
    system::{Free, System},
};

/// A model's rates, starts, histories and observed quantities, as functions of its unknowns.
pub(super) struct ComparableEquations {
    tape: Tape,
    /// The length of the state.
    pub size: usize,
    pub discrete: bool,
    pub unknowns: Vec<String>,
}

/// A place at which equations are compared.
pub(super) struct Probe {
    pub time: f64,
    /// Of each variable, then of each column that supplies an input or an argument.
    pub levels: Vec<f64>,
    /// How fast each of those is taken to change, where it is read at another time.
    pub frequencies: Vec<f64>,
}

impl ComparableEquations {
    /// `columns` are those that supply either of the fits to be compared. `None` for a model with
    /// a switch, which can differ from another in a window that no probe falls in.
    pub fn new(fit: &Fitted, columns: &[&str]) -> Option<Self> {
        let model = fit.model();
        let unknowns: Vec<String> = fit.estimates.iter().map(|(name, _)| name.into()).collect();
        let free = |name: &String| Some(Free { slot: model.slot(name).ok()?, low: 0.0 });
        let free: Vec<Free> = unknowns.iter().map(free).collect::<Option<_>>()?;
        let column_of = |name: &str| {
            let (_, column) = fit.columns.iter().find(|(other, _)| other == name)?;
            columns.iter().position(|other| other == column)
        };
        let inputs: Vec<_> = model.parameters().iter().map(|p| column_of(&p.name)).collect();
        let arguments: Vec<usize> =
            model.arguments().into_iter().map(column_of).collect::<Option<_>>()?;
        let supplied: Vec<usize> = (0..inputs.len()).filter(|&i| inputs[i].is_some()).collect();
        let mut system = System::for_fitting(model, &free, &supplied).ok()?;

        let observed = observed(fit, &mut system)?;
        let System { mut graph, size, discrete, rates, starts, histories, free, .. } = system;
        let roots = [rates, starts, histories, observed].concat();
        let is_switch =
            |node| matches!(node, Node::Binary(Binary::Less, ..) | Node::Unary(Unary::Floor, _));
        if graph.mentions(&roots, is_switch) {
            return None;
        }
        let levels = size + columns.len();
        let roots = graph.rewrite(&roots, |graph, node| match node {
            Node::Past(i, lag) => Some(wave(graph, i, levels, lag)),
            Node::Input(i, time) => Some(wave(graph, size + inputs[i]?, levels, time)),
            Node::Argument(k) => Some(graph.variable(size + arguments[k])),
            _ => None,
        });
        let leaves = [vec![TIME], graph.variables(2 * levels), free].concat();
        Some(Self { tape: Tape::new(&graph, &leaves, &roots), size, discrete, unknowns })
    }

    /// Every expression at every probe.
    pub fn values(&self, unknowns: &[f64], probes: &[Probe]) -> Vec<f64> {
        let mut machine = self.tape.machine::<f64>();
        let mut values = Vec::new();
        for Probe { time, levels, frequencies } in probes {
            let inputs = [&[*time][..], levels, frequencies, unknowns].concat();
            values.extend(machine.run(&inputs).outputs());
        }
        values
    }
}

/// What stands for each column of counts, in the order of the columns' names.
fn observed(fit: &Fitted, system: &mut System) -> Option<Vec<Id>> {
    let mut series: Vec<_> = fit.series.iter().collect();
    series.sort_by_key(|series| &series.column);
    let expression = |name: &String| match system.names.iter().position(|other| other == name) {
        Some(i) => Some(system.graph.variable(i)),
        None => system.quantities.iter().find(|(other, _)| other == name).map(|(_, id)| *id),
    };
    series.into_iter().map(|series| &series.name).map(expression).collect()
}

/// A stand-in for an arbitrary past or input: level × exp(sin(frequency × time)).
fn wave(graph: &mut Graph, index: usize, levels: usize, time: Id) -> Id {
    let level = graph.variable(index);
    let frequency = graph.variable(levels + index);
    let phase = graph.mul(frequency, time);
    let sine = graph.unary(Unary::Sin, phase);
    let factor = graph.unary(Unary::Exp, sine);
    graph.mul(level, factor)
}
