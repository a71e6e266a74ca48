//! The model's own time scales, from which spans and output steps are chosen.

use crate::linearise::Linearisation;
use verhulst_eval::Tape;
use verhulst_model::{
    function::{Binary, Unary},
    graph::{Id, Node, TIME},
    system::System,
};
use verhulst_solve::{
    Equations, Halt, StopReason, Tolerance,
    flow::Flow,
    map::{Map, Orbit},
    segment::bisect,
};

/// What the equations' dependence on time says. Both are 0 where it says nothing.
pub(crate) struct Forcing {
    /// The longest period of a seasonal term.
    pub period: f64,
    /// When the last switch that depends on time alone settles for good.
    pub last_change: f64,
}

impl Forcing {
    pub fn new(system: &System) -> Self {
        let (mut graph, rates) = (system.graph.clone(), &system.rates);
        let is_seasonal = |node| {
            matches!(node, Node::Unary(Unary::Sin | Unary::Cos | Unary::Tan | Unary::Floor, _))
        };
        let timed = graph.dependents(rates, |node| node == Node::Time);
        let [moving, seasonal] =
            [Node::is_state, is_seasonal].map(|test| graph.dependents(rates, test));
        let clock: Vec<Id> = graph
            .reach(rates)
            .into_iter()
            .filter(|id| timed.contains(id) && !moving.contains(id))
            .collect();

        let mut forcing = Self { period: 0.0, last_change: 0.0 };
        for &id in &clock {
            if let node @ Node::Unary(f, argument) = graph.node(id)
                && is_seasonal(node)
                && !seasonal.contains(&argument)
            {
                let slope = graph.derivatives(&[argument], TIME)[0];
                let turn = if f == Unary::Floor { 1.0 } else { std::f64::consts::TAU };
                let period = graph
                    .value(slope)
                    .map(|rate| turn / rate.abs())
                    .filter(|period| period.is_finite());
                forcing.period = forcing.period.max(period.unwrap_or(0.0));
            }
        }
        // The time of a switch, or the middle of a pulse.
        let is_mark = |id: &&Id| {
            !seasonal.contains(id)
                && matches!(graph.node(**id), Node::Binary(Binary::Less | Binary::Subtract, ..))
        };
        let marks: Vec<Id> = clock.iter().filter(is_mark).copied().collect();
        forcing.last_change = last_change(&Tape::new(&graph, &[TIME], &marks));
        forcing
    }
}

/// When any of some expressions of time last changes sign, or 0 if none does.
fn last_change(marks: &Tape) -> f64 {
    let mut machine = marks.machine();
    let mut signs = |t: f64| machine.run(&[t]).outputs().map(|x| x > 0.0).collect::<Vec<bool>>();
    let (times, finally) = ((-40..=60).map(|k| 1.6f64.powi(k)), signs(1e13));
    let before = times.rev().find(|&t| signs(t) != finally);
    before.map_or(0.0, |t| bisect(t, 1.6 * t, |t| signs(t) == finally))
}

/// A span in which a flow begins to move, and no shorter than its delays.
pub(crate) fn first_span(system: &System, linear: &mut Linearisation) -> f64 {
    let value = |id: &Id| system.graph.value(*id).unwrap_or(0.0);
    let start: Vec<f64> = system.starts.iter().map(value).collect();
    let (slopes, (_, turnover)) = (linear.slopes(&start), linear.rates(&start));
    let rates = (0..start.len()).flat_map(|i| [slopes[(i, i)], turnover[i] / start[i]]);
    let fastest = rates.map(f64::abs).filter(|rate| rate.is_normal()).reduce(f64::max);
    system
        .delays
        .iter()
        .map(|delay| 2.0 * value(&delay.lag))
        .fold(fastest.map_or(1.0, f64::recip), f64::max)
}

/// The nearest of 1, 1.5, 2, 2.5, 3, 4, 5, 6 and 8 times a power of ten that is not below `value`.
pub(crate) fn round_up(value: f64) -> f64 {
    round(value, &[1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0])
        .find(|&x| x >= value)
        .unwrap_or(value)
}

/// The nearest of 1, 2 and 5 times a power of ten that is not above `value`.
pub(crate) fn round_down(value: f64) -> f64 {
    round(value, &[10.0, 5.0, 2.0, 1.0]).find(|&x| x <= value * (1.0 + 1e-9)).unwrap_or(value)
}

fn round(value: f64, digits: &[f64]) -> impl Iterator<Item = f64> {
    let decade = value.log10().floor();
    digits.iter().filter_map(move |digit| format!("{digit}e{decade}").parse().ok())
}

/// What a short trial run shows.
pub(crate) struct Pace {
    /// Long enough to see the population settle, or swing several times.
    pub span: f64,
    /// The shortest time between peaks, or infinity.
    pub swing: f64,
}

impl Pace {
    pub fn new(system: &System) -> Self {
        let forcing = Forcing::new(system);
        let delay = system
            .delays
            .iter()
            .filter_map(|delay| system.graph.value(delay.lag))
            .fold(0.0, f64::max);
        let trial = Trial::new(system, &forcing);
        let peaks: Vec<Vec<f64>> = (0..system.names.len()).map(|i| trial.peaks(i)).collect();
        let gaps = peaks
            .iter()
            .filter(|times| times.len() > 2)
            .map(|times| (times[times.len() - 1] - times[0]) / (times.len() - 1) as f64);
        let swing = gaps.fold(f64::INFINITY, f64::min);
        let settled = trial.settled();
        let swung = peaks
            .iter()
            .filter_map(|times| times.get(if delay > 0.0 { 9 } else { 7 }).copied())
            .reduce(f64::max);
        let span = match (trial.halt, swung) {
            (_, Some(swung)) => {
                swung.min(settled).min(50.0 * swing).max(if system.discrete { 50.0 } else { 0.0 })
            }
            (Some(Halt { reason: StopReason::Unbounded, t, .. }), _) if trial.grown() < 0.5 * t => {
                trial.grown()
            }
            (Some(halt), _) => 1.02 * halt.t,
            (None, None) if trial.is_growing() => trial.grown(),
            (None, None) => settled,
        };
        let least = [
            5.0 * delay,
            1.5 * forcing.last_change,
            5.0 * forcing.period,
            if system.discrete { 10.0 } else { 0.0 },
        ];
        let span = least.into_iter().fold(span, f64::max);
        Self { span: round_up(if span > 0.0 { span } else { 10.0 * trial.first }), swing }
    }
}

struct Trial {
    times: Vec<f64>,
    states: Vec<Vec<f64>>,
    halt: Option<Halt>,
    first: f64,
}

impl Trial {
    fn new(system: &System, forcing: &Forcing) -> Self {
        let mut trial = Self { times: Vec::new(), states: Vec::new(), halt: None, first: 1.0 };
        if system.discrete {
            let map = Map::new(system, false);
            let mut orbit = Orbit::new(&map, &[]);
            while orbit.t <= 2000.0 && trial.halt.is_none() {
                trial.times.push(orbit.t);
                trial.states.push(orbit.state().to_vec());
                trial.halt = orbit.step().err();
            }
            return trial;
        }
        let equations = Equations::new(system, 0);
        let mut flow = Flow::new(&equations, &[], Tolerance::relative(1e-5));
        trial.first = first_span(system, &mut Linearisation::new(system));
        let end = 1e14 * trial.first.max(forcing.last_change);
        let delayed = !system.delays.is_empty() && !system.is_forced();
        while flow.steps < 1000 && flow.t < end && trial.halt.is_none() {
            trial.halt = flow.advance((2.0 * flow.t).max(trial.first)).err();
            for part in (0..4).filter(|_| flow.segment.end > flow.segment.start) {
                let t = flow.segment.start + (flow.t - flow.segment.start) * f64::from(part) / 4.0;
                trial.times.push(t);
                trial.states.push((0..system.size).map(|i| flow.segment.value(i, t)).collect());
            }
            // Delays keep the steps from growing, so a run at rest would never get to the end.
            if delayed && trial.times.len().is_multiple_of(100) && trial.is_at_rest() {
                break;
            }
        }
        trial
    }

    fn column(&self, variable: usize) -> impl Iterator<Item = f64> {
        self.states.iter().map(move |state| state[variable])
    }

    fn range(&self, variable: usize) -> f64 {
        self.column(variable).fold(f64::MIN, f64::max)
            - self.column(variable).fold(f64::MAX, f64::min)
    }

    /// The times of the peaks that a plot would show.
    fn peaks(&self, variable: usize) -> Vec<f64> {
        let (mut times, mut extreme, mut rising, mut seen) =
            (Vec::new(), (0.0, f64::INFINITY), false, 0.0f64);
        for (&t, x) in self.times.iter().zip(self.column(variable)) {
            seen = seen.max((x - self.states[0][variable]).abs());
            if (x > extreme.1) == rising {
                extreme = (t, x);
            } else if (x - extreme.1).abs() > 0.02 * seen + 1e-4 * x.abs() {
                times.extend(rising.then_some(extreme.0));
                (extreme, rising) = ((t, x), !rising);
            }
        }
        times
    }

    /// A little after the last time at which some variable is visibly off its final value.
    fn settled(&self) -> f64 {
        let Some(last) = self.states.last() else { return 0.0 };
        let visible: Vec<f64> =
            (0..last.len()).map(|i| 0.005 * self.range(i) + 1e-4 * last[i].abs()).collect();
        let off =
            |state: &Vec<f64>| (0..last.len()).any(|i| (state[i] - last[i]).abs() > visible[i]);
        self.states.iter().rposition(off).map_or(0.0, |index| 1.2 * self.times[index + 1])
    }

    /// Whether it settled long ago, and no rare species is on its way back.
    fn is_at_rest(&self) -> bool {
        self.times.last().zip(self.states.last()).is_some_and(|(&end, last)| {
            let halfway = &self.states[self.times.partition_point(|&t| t < 0.5 * end)];
            end > 10.0 * self.settled().max(self.first)
                && last.iter().zip(halfway).all(|(x, before)| x.abs() <= 1.0001 * before.abs())
        })
    }

    fn is_growing(&self) -> bool {
        self.times.last().is_some_and(|&end| self.settled() > end && self.grown() < end)
    }

    /// When the largest variable first stands a hundred times above where the model began to move.
    fn grown(&self) -> f64 {
        let size = |state: &Vec<f64>| state.iter().fold(0.0, |size: f64, x| size.max(x.abs()));
        let early = self
            .times
            .iter()
            .zip(&self.states)
            .find(|(t, state)| size(state) > 0.0 && (**t == 0.0 || **t >= 0.1 * self.first));
        let index = early.and_then(|(_, early)| {
            self.states.iter().position(|state| size(state) > 100.0 * size(early))
        });
        index.map_or(f64::INFINITY, |index| self.times[index])
    }
}
