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

/// Between the successive times at which switches are looked at.
const TIME_RATIO: f64 = 1.6;
/// Past the last of those times. A switch is taken to have its final setting here.
const FAR_FUTURE: f64 = 1e13;
/// The pilot run need only be as exact as a plot.
const PILOT_RTOL: f64 = 1e-5;
/// Solver steps in a flow's pilot run.
const PILOT_STEPS: usize = 1000;
/// Steps in a map's pilot run.
const PILOT_ITERATIONS: f64 = 2000.0;
/// At rest the steps grow without bound, so a pilot run also ends after this many first spans.
const PILOT_SPANS: f64 = 1e14;
/// A peak shows in a plot if it stands out by this share of the movement so far.
const VISIBLE_PEAK: f64 = 0.02;
/// A variable is visibly off its final value beyond this share of its range.
const VISIBLE_GAP: f64 = 0.005;
/// Relative changes below this, ten times `PILOT_RTOL`, may be the solver's own.
const SOLVER_RIPPLE: f64 = 1e-4;
/// A variable that has grown by this factor, which is more than a ripple, is on its way back.
const RECOVERY: f64 = 1.0001;
/// Unbounded growth is shown up to this factor, past which its beginning looks flat.
const SHOWN_GROWTH: f64 = 100.0;
/// Lets a value that rounding has put just below a round number count as that number.
const DECIMAL_ROUNDING: f64 = 1e-9;

/// What the equations' dependence on time says. Both are 0 where it says nothing.
pub(crate) struct Forcing {
    /// The longest period of a seasonal term.
    pub period: f64,
    /// When the last switch that depends on time alone settles for good.
    pub last_change: f64,
}

impl Forcing {
    pub fn new(system: &System) -> Self {
        let mut graph = system.graph.clone();
        let rates = &system.rates;
        let is_seasonal = |node| {
            matches!(node, Node::Unary(Unary::Sin | Unary::Cos | Unary::Tan | Unary::Floor, _))
        };
        let timed = graph.dependents(rates, |node| node == Node::Time);
        let [moving, seasonal] =
            [Node::is_state, is_seasonal].map(|test| graph.dependents(rates, test));
        let of_time_alone: Vec<Id> = graph
            .reach(rates)
            .into_iter()
            .filter(|id| timed.contains(id) && !moving.contains(id))
            .collect();

        let mut forcing = Self { period: 0.0, last_change: 0.0 };
        for &id in &of_time_alone {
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
        let marks: Vec<Id> = of_time_alone.iter().filter(is_mark).copied().collect();
        forcing.last_change = last_change(&Tape::new(&graph, &[TIME], &marks));
        forcing
    }
}

/// When any of some expressions of time last changes sign, or 0 if none does.
fn last_change(marks: &Tape) -> f64 {
    let mut machine = marks.machine();
    let mut signs = |t: f64| machine.run(&[t]).outputs().map(|x| x > 0.0).collect::<Vec<bool>>();
    let times = (-40..=60).map(|k| TIME_RATIO.powi(k));
    let finally = signs(FAR_FUTURE);
    let before = times.rev().find(|&t| signs(t) != finally);
    before.map_or(0.0, |t| bisect(t, TIME_RATIO * t, |t| signs(t) == finally))
}

/// A span in which a flow begins to move, and no shorter than its delays.
pub(crate) fn first_span(system: &System, linear: &mut Linearisation) -> f64 {
    let value = |id: &Id| system.graph.value(*id).unwrap_or(0.0);
    let start: Vec<f64> = system.starts.iter().map(value).collect();
    let slopes = linear.slopes(&start);
    let (_, turnover) = linear.rates(&start);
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
    round(value, &[10.0, 5.0, 2.0, 1.0])
        .find(|&x| x <= value * (1.0 + DECIMAL_ROUNDING))
        .unwrap_or(value)
}

fn round(value: f64, digits: &[f64]) -> impl Iterator<Item = f64> {
    let decade = value.log10().floor();
    digits.iter().filter_map(move |digit| format!("{digit}e{decade}").parse().ok())
}

/// What a short pilot run shows.
pub(crate) struct TimeScales {
    /// Long enough to see the population settle, or swing several times.
    pub span: f64,
    /// The shortest time between peaks, or infinity.
    pub swing: f64,
}

impl TimeScales {
    pub fn new(system: &System) -> Self {
        let forcing = Forcing::new(system);
        let delay = system
            .delays
            .iter()
            .filter_map(|delay| system.graph.value(delay.lag))
            .fold(0.0, f64::max);
        let pilot = PilotRun::new(system, &forcing);
        let peaks: Vec<Vec<f64>> = (0..system.names.len()).map(|i| pilot.peaks(i)).collect();
        let gaps = peaks
            .iter()
            .filter(|times| times.len() > 2)
            .map(|times| (times[times.len() - 1] - times[0]) / (times.len() - 1) as f64);
        let swing = gaps.fold(f64::INFINITY, f64::min);
        let settled = pilot.settled();
        let swung = peaks
            .iter()
            .filter_map(|times| times.get(if delay > 0.0 { 9 } else { 7 }).copied())
            .reduce(f64::max);
        let span = match (pilot.halt, swung) {
            (_, Some(swung)) => {
                swung.min(settled).min(50.0 * swing).max(if system.discrete { 50.0 } else { 0.0 })
            }
            (Some(Halt { reason: StopReason::Unbounded, t, .. }), _) if pilot.grown() < 0.5 * t => {
                pilot.grown()
            }
            (Some(halt), _) => 1.02 * halt.t,
            (None, None) if pilot.is_growing() => pilot.grown(),
            (None, None) => settled,
        };
        let least = [
            5.0 * delay,
            1.5 * forcing.last_change,
            5.0 * forcing.period,
            if system.discrete { 10.0 } else { 0.0 },
        ];
        let span = least.into_iter().fold(span, f64::max);
        Self { span: round_up(if span > 0.0 { span } else { 10.0 * pilot.first }), swing }
    }
}

/// A short, rough run, from which a span and an output step are chosen.
struct PilotRun {
    times: Vec<f64>,
    states: Vec<Vec<f64>>,
    halt: Option<Halt>,
    /// The span in which it begins to move.
    first: f64,
}

impl PilotRun {
    fn new(system: &System, forcing: &Forcing) -> Self {
        let mut pilot = Self { times: Vec::new(), states: Vec::new(), halt: None, first: 1.0 };
        if system.discrete {
            let map = Map::new(system, false);
            let mut orbit = Orbit::new(&map, &[]);
            while orbit.t <= PILOT_ITERATIONS && pilot.halt.is_none() {
                pilot.times.push(orbit.t);
                pilot.states.push(orbit.state().to_vec());
                pilot.halt = orbit.step().err();
            }
            return pilot;
        }
        let equations = Equations::new(system, 0);
        let mut flow = Flow::new(&equations, &[], Tolerance::relative(PILOT_RTOL));
        pilot.first = first_span(system, &mut Linearisation::new(system));
        let end = PILOT_SPANS * pilot.first.max(forcing.last_change);
        let delayed = !system.delays.is_empty() && !system.is_forced();
        while flow.steps < PILOT_STEPS && flow.t < end && pilot.halt.is_none() {
            pilot.halt = flow.advance((2.0 * flow.t).max(pilot.first)).err();
            for part in (0..4).filter(|_| flow.segment.end > flow.segment.start) {
                let t = flow.segment.start + (flow.t - flow.segment.start) * f64::from(part) / 4.0;
                pilot.times.push(t);
                pilot.states.push((0..system.size).map(|i| flow.segment.value(i, t)).collect());
            }
            // Delays keep the steps from growing, so a run at rest would never get to the end.
            if delayed && pilot.times.len().is_multiple_of(100) && pilot.is_at_rest() {
                break;
            }
        }
        pilot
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
        let mut times = Vec::new();
        let (mut extreme_time, mut extreme) = (0.0, f64::INFINITY);
        let mut rising = false;
        let mut movement = 0.0f64;
        for (&t, x) in self.times.iter().zip(self.column(variable)) {
            movement = movement.max((x - self.states[0][variable]).abs());
            if (x > extreme) == rising {
                (extreme_time, extreme) = (t, x);
            } else if (x - extreme).abs() > VISIBLE_PEAK * movement + SOLVER_RIPPLE * x.abs() {
                times.extend(rising.then_some(extreme_time));
                (extreme_time, extreme) = (t, x);
                rising = !rising;
            }
        }
        times
    }

    /// A little after the last time at which some variable is visibly off its final value.
    fn settled(&self) -> f64 {
        let Some(last) = self.states.last() else { return 0.0 };
        let visible: Vec<f64> = (0..last.len())
            .map(|i| VISIBLE_GAP * self.range(i) + SOLVER_RIPPLE * last[i].abs())
            .collect();
        let off =
            |state: &Vec<f64>| (0..last.len()).any(|i| (state[i] - last[i]).abs() > visible[i]);
        self.states.iter().rposition(off).map_or(0.0, |index| 1.2 * self.times[index + 1])
    }

    /// Whether it settled long ago, and no rare species is on its way back.
    fn is_at_rest(&self) -> bool {
        self.times.last().zip(self.states.last()).is_some_and(|(&end, last)| {
            let halfway = &self.states[self.times.partition_point(|&t| t < 0.5 * end)];
            end > 10.0 * self.settled().max(self.first)
                && last.iter().zip(halfway).all(|(x, before)| x.abs() <= RECOVERY * before.abs())
        })
    }

    fn is_growing(&self) -> bool {
        self.times.last().is_some_and(|&end| self.settled() > end && self.grown() < end)
    }

    /// When the largest variable first stands `SHOWN_GROWTH` times above where the model began to move.
    fn grown(&self) -> f64 {
        let size = |state: &Vec<f64>| state.iter().fold(0.0, |size: f64, x| size.max(x.abs()));
        let early = self
            .times
            .iter()
            .zip(&self.states)
            .find(|(t, state)| size(state) > 0.0 && (**t == 0.0 || **t >= 0.1 * self.first));
        let index = early.and_then(|(_, early)| {
            self.states.iter().position(|state| size(state) > SHOWN_GROWTH * size(early))
        });
        index.map_or(f64::INFINITY, |index| self.times[index])
    }
}
