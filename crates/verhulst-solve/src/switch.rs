//! The switches of `if`, `mod` and `floor` in a flow's rates.

use verhulst_eval::Tape;
use verhulst_model::{
    function::{Binary, Unary},
    graph::{Id, Node, ONE},
    system::System,
};

pub(crate) struct Switches {
    /// A staircase's position is the floor of its gap. A comparison's is whether its gap is positive.
    pub staircase: Vec<bool>,
    pub can_slide: Vec<bool>,
    pub gaps: Tape,
    /// How fast each gap changes along the flow, then how much along each tangent.
    pub speeds: Tape,
}

impl Switches {
    /// Adds the switches to `inputs`, so that tapes take their positions from outside.
    pub fn new(system: &mut System, inputs: &mut Vec<Id>, tangents: usize) -> Option<Self> {
        let graph = &mut system.graph;
        let rates = &system.rates[..system.size];
        let mut gaps = Vec::new();
        let mut staircase = Vec::new();
        let changing = graph.dependents(rates, |node| node == Node::Time || node.is_state());
        for id in graph.reach(rates) {
            let gap = match graph.node(id) {
                Node::Binary(Binary::Less, a, b) => graph.sub(b, a),
                Node::Unary(Unary::Floor, a) => a,
                _ => continue,
            };
            if changing.contains(&id) {
                inputs.push(id);
                gaps.push(gap);
                staircase.push(matches!(graph.node(id), Node::Unary(..)));
            }
        }
        if gaps.is_empty() {
            return None;
        }
        let delayed = graph.dependents(&gaps, |node| matches!(node, Node::Past(..)));
        let can_slide = gaps.iter().map(|gap| !delayed.contains(gap)).collect();
        let mut speeds = graph.directional(&gaps, |graph, id| match graph.node(id) {
            Node::Variable(i) => Some(rates[i]),
            Node::Time => Some(ONE),
            _ => None,
        });
        for k in 1..=tangents {
            speeds.extend(system.displaced(&gaps, k));
        }
        let tape = |outputs: &[Id]| Tape::new(&system.graph, inputs, outputs);
        Some(Self { staircase, can_slide, gaps: tape(&gaps), speeds: tape(&speeds) })
    }

    pub fn len(&self) -> usize {
        self.staircase.len()
    }

    pub fn position(&self, switch: usize, gap: f64) -> f64 {
        if self.staircase[switch] { gap.floor() } else { f64::from(gap > 0.0) }
    }
}

pub(crate) struct Sliding {
    pub switch: usize,
    /// The switches that differ across the surface, with their positions on its other side.
    pub other_side: Vec<(usize, f64)>,
    /// The sign of the gap's speed on this side.
    pub inward: f64,
}
