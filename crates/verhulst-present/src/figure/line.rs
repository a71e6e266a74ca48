//! What the figures along one population share: the scenarios, their equilibria and the range.

use super::{
    Ink, Label, Layer, Panel, PlotAxis, Stroke,
    graph::{Foot, SAMPLES, foot, graph, heights},
    inputs::FigureInputs,
    scenario::{
        EquilibriumMark, Scenario, equilibrium_layers, stability_label, symbol, unambiguous,
    },
};
use verhulst::{Equilibrium, Error, internal::Portrait};

/// The range reaches this much beyond the last equilibrium or value of a run.
const ROOM: f64 = 1.25;
/// How many times further it may grow to hold a curve's hump, before the equilibria are lost in a corner.
pub(super) const NEAR: f64 = 6.0;
/// The same where the hump is what the figure is about.
pub(super) const FAR: f64 = 1e4;

pub(super) struct PopulationLine<'a> {
    pub inputs: &'a FigureInputs<'a>,
    pub scenarios: Vec<(Scenario, Vec<Equilibrium>)>,
    pub x: PlotAxis,
}

impl<'a> PopulationLine<'a> {
    pub fn new(inputs: &'a FigureInputs<'a>, label: Label) -> Result<Self, Error> {
        let with_equilibria =
            |scenario: Scenario| inputs.equilibria(&scenario).map(|found| (scenario, found));
        let scenarios =
            inputs.scenarios()?.into_iter().map(with_equilibria).collect::<Result<_, _>>()?;
        Ok(Self { inputs, scenarios, x: inputs.request.x(label, true) })
    }

    /// A scenario's equilibria and the values that its runs visit.
    fn marks(&self, variable: &str, (scenario, found): &(Scenario, Vec<Equilibrium>)) -> Vec<f64> {
        let own = self.inputs.counterpart(variable, &scenario.model).unwrap_or(variable);
        let mut marks: Vec<f64> = found.iter().filter_map(|point| point.state.get(own)).collect();
        let farthest = marks.iter().fold(0.0, |far: f64, x| far.max(x.abs()));
        for &run in &scenario.runs {
            let values = self.inputs.values(&self.inputs.model_runs[run], variable);
            // A run that shoots off would squeeze all else into a corner.
            let reach = 100.0 * farthest.max(values.first().map_or(0.0, |start| start.abs()));
            marks.extend(values.iter().filter(|x| reach == 0.0 || x.abs() <= reach));
        }
        marks
    }

    /// Sets the range to hold the equilibria, the runs and the hump of each scenario's `curve`, which
    /// is sought `reach` times as far. With no equilibrium above zero, only the hump gives a scale.
    pub fn frame(
        &mut self,
        variable: &str,
        reach: f64,
        curve: impl Fn(&mut Portrait, f64) -> f64,
    ) -> Result<(), Error> {
        let marks: Vec<Vec<f64>> =
            self.scenarios.iter().map(|own| self.marks(variable, own)).collect();
        let mut high = 0.0f64;
        for ((scenario, found), marks) in self.scenarios.iter_mut().zip(&marks) {
            let top = marks.iter().copied().fold(0.0, f64::max);
            let persists = found.iter().any(|point| point.state.values()[0] > 0.0);
            let reach = if persists { reach } else { FAR };
            let end = match foot(|x| curve(&mut scenario.portrait, x), top, reach) {
                // A map ends there. A flow goes on.
                Some(Foot::Zero(end)) if self.inputs.discrete => end,
                Some(Foot::Zero(end)) => end.max(ROOM * top),
                Some(Foot::Half(end)) if end < NEAR * top || !persists => end.max(ROOM * top),
                _ => ROOM * top,
            };
            high = high.max(end);
        }
        let mut low = ROOM * marks.iter().flatten().copied().fold(0.0, f64::min);
        if high == 0.0 {
            high = if low == 0.0 { 1.0 } else { -0.2 * low };
        }
        if self.x.log {
            let positive = marks.iter().flatten().copied().filter(|&x| x > 0.0);
            low = 0.5 * positive.fold(0.01 * high, f64::min).max(1e-8 * high);
        }
        self.x.range = self.x.range.or(Some((low, high)));
        self.x.check()
    }

    pub fn curves(
        &mut self,
        role: &'static str,
        f: impl Fn(&mut Portrait, f64) -> f64,
    ) -> Vec<Layer> {
        let xs = self.x.samples(SAMPLES);
        let curve = |(k, (scenario, _)): (usize, &mut (Scenario, _))| {
            Layer::line(
                role,
                Ink::Series(k),
                Stroke::Plain,
                graph(&xs, |x| f(&mut scenario.portrait, x)),
            )
            .labelled(scenario.label.clone())
        };
        self.scenarios.iter_mut().enumerate().map(curve).collect()
    }

    pub fn equilibria(&mut self, height: impl Fn(&mut Portrait, f64) -> Option<f64>) -> Vec<Layer> {
        let mut marks = Vec::new();
        for (scenario, found) in &mut self.scenarios {
            for point in found {
                let x = point.state.values()[0];
                marks.extend(height(&mut scenario.portrait, x).map(|y| EquilibriumMark {
                    at: [x, y],
                    symbol: symbol(point.stability, 0),
                    label: stability_label(point.stability),
                }));
            }
        }
        equilibrium_layers(unambiguous(&marks))
    }

    /// Frames the curves and the line of zero growth.
    pub fn panel(&self, label: Label, layers: Vec<Layer>, level: f64) -> Panel {
        let mut y = self.inputs.request.y(label, false);
        let heights = heights(&layers);
        // Beyond the last equilibrium the curve plunges. What matters lies near its hump.
        let top = heights.iter().fold(level, |top, &y| top.max(y));
        let depth = if layers.iter().any(|layer| layer.role == "harvest") { 0.15 } else { 0.8 };
        let floor = if top > level { level - depth * (top - level) } else { f64::MIN };
        // A dip between two equilibria matters as much.
        let last = self
            .scenarios
            .iter()
            .flat_map(|(_, found)| found)
            .fold(f64::MIN, |last, point| last.max(point.state.values()[0]));
        let inner =
            layers.iter().flat_map(Layer::points).filter(|[x, _]| *x <= last || last == f64::MIN);
        let floor = inner.fold(floor, |floor, [_, y]| floor.min(y));

        y.fit(heights.iter().map(|y| y.max(floor)).chain([level]), 0.08);
        let mut panel = Panel::new(self.x.clone(), y, layers);
        panel.rule(level);
        panel
    }
}
