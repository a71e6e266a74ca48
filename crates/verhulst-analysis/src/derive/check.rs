//! Tests a formula as it is printed, against the model itself, at seeded random values.

use super::stand_in;
use crate::{
    linearise::Linearisation,
    matrix::Matrix,
    stability::{Spectrum, Stability},
};
use fastrand::Rng;
use verhulst_eval::{Interval, Tape};
use verhulst_model::{formula, graph::ZERO, system::System};

/// Enough that some fall where a formula with several conditions holds.
const SAMPLES: usize = 160;
/// How far the samples range in turn, as the log of a factor either way.
const LOG_SPREADS: [f64; 4] = [2.5, 1.0, 1.0, 0.3];
/// A long formula may lose many digits to rounding, but a wrong one differs in the first few.
const RELATIVE_ERROR: f64 = 1e-6;
/// The share of a sum's terms that rounding may leave where they should cancel.
pub(super) const CANCELLATION: f64 = 1e-9;
/// The relative error that an equilibrium from a formula is taken to have.
const STATE_ERROR: f64 = 1e-7;
/// A disturbance that grows or dies more slowly than this decides nothing: that error could turn
/// it.
const MARGINAL_RATE: f64 = 1e-7;
/// A delay times the slopes' size. Past it the delay spans many swings, and roots take long to
/// find.
const MAX_DELAY_PHASE: f64 = 12.0;
/// How far from an equilibrium its sides are tried. The square of that still stands out from
/// rounding.
const RELATIVE_NUDGE: f64 = 1e-4;
/// The same at zero, where no terms cancel and it can be smaller.
const NUDGE_FROM_ZERO: f64 = 1e-6;

pub(super) struct Checker {
    /// The parameters, the variables, their initial values and `t`.
    names: Vec<String>,
    /// Values for those names.
    pub samples: Vec<Vec<f64>>,
    pub linear: Linearisation,
    parameters: usize,
    owners: Vec<usize>,
    discrete: bool,
    /// The change of each variable at rest and the size of its terms, from the parameters and variables.
    changes: Tape,
    functions: Vec<(usize, String)>,
}

/// A variable's change, with the size of its terms before they cancel.
#[derive(Clone, Copy)]
pub(super) struct NetChange {
    pub change: f64,
    pub size: f64,
}

/// `size` is that of the terms that `a` and `b` were summed from.
pub(super) fn agree(a: f64, b: f64, size: f64) -> bool {
    (a - b).abs() <= RELATIVE_ERROR * a.abs().max(b.abs()) + CANCELLATION * size
}

impl Checker {
    pub fn new(
        system: &System,
        functions: &[(usize, String)],
        parameters: &[String],
        signed: &[bool],
        usual: &[Option<f64>],
    ) -> Self {
        let system = &stand_in::with_stand_ins(system);
        let mut rng = Rng::with_seed(5);
        let mut sample = |k: usize| {
            let spread = LOG_SPREADS[k % LOG_SPREADS.len()];
            let mut draw = |middle: f64, signed: bool| {
                middle
                    * (spread * (2.0 * rng.f64() - 1.0)).exp()
                    * if signed && rng.usize(..3) == 0 { -1.0 } else { 1.0 }
            };
            let mut values: Vec<f64> = usual
                .iter()
                .zip(signed)
                .map(|(usual, &signed)| {
                    draw(
                        usual.filter(|&x| x != 0.0 && Self::is_near_the_model(k)).unwrap_or(1.0),
                        signed,
                    )
                })
                .collect();
            values.extend((0..2 * system.names.len()).map(|_| draw(1.0, false)));
            values.push(if system.discrete { (k % 3) as f64 } else { 0.2 * draw(1.0, false) });
            values
        };
        let starts = system.names.iter().map(|name| start_name(name, parameters));
        let mut rest = system.clone();
        let changes = rest.imbalance();
        let count = system.names.len();
        let changes: Vec<_> = changes.iter().map(|&id| rest.graph.at_time(id, ZERO)).collect();
        let inputs = [rest.free.clone(), rest.graph.variables(count)].concat();
        let sizes = rest.graph.term_magnitudes(&changes);
        Self {
            names: parameters
                .iter()
                .chain(system.names.iter())
                .cloned()
                .chain(starts)
                .chain(["t".into()])
                .collect(),
            samples: (0..SAMPLES).map(&mut sample).collect(),
            linear: Linearisation::new(system),
            parameters: parameters.len(),
            owners: system.owners.clone(),
            discrete: system.discrete,
            functions: functions.to_vec(),
            changes: Tape::new(&rest.graph, &inputs, &[changes, sizes].concat()),
        }
    }

    /// From the values of all names to the formula, and if asked its slope by each name.
    pub fn tape(&self, text: &str, slopes: bool) -> Option<Tape> {
        let text = match text {
            "true" => "1".into(),
            "false" => "0".into(),
            _ => stand_in::standing_in(text, &self.functions),
        };
        let (mut graph, inputs, root) = formula::read(&text, &self.names)?;
        let slopes = graph.jacobian(&[root], if slopes { &inputs } else { &[] });
        Some(Tape::new(&graph, &inputs, &[vec![root], slopes].concat()))
    }

    /// The formula's value at each sample. NaN where it has none, or cannot be read.
    pub fn values(&self, text: &str) -> Vec<f64> {
        let Some(mut machine) = self.tape(text, false).map(|tape| tape.machine()) else {
            return vec![f64::NAN; SAMPLES];
        };
        self.samples.iter().map(|sample| *machine.run(sample).output(0)).collect()
    }

    /// The state that these formulas give at each sample.
    pub fn states(&self, formulas: &[String]) -> Vec<Vec<f64>> {
        let columns: Vec<Vec<f64>> = formulas.iter().map(|text| self.values(text)).collect();
        (0..SAMPLES).map(|k| columns.iter().map(|column| column[k]).collect()).collect()
    }

    /// Half the samples lie around the model's own values, where its equilibria tend to exist.
    pub fn is_near_the_model(sample: usize) -> bool {
        sample % 2 == 1
    }

    /// The place of `t` in a sample. The initial values come just before it.
    pub fn time(&self) -> usize {
        self.names.len() - 1
    }

    pub fn parameters(&self, sample: usize) -> &[f64] {
        &self.samples[sample][..self.parameters]
    }

    pub fn changes(&self, sample: usize, state: &[f64]) -> Vec<NetChange> {
        let values = self.changes.evaluate(&[self.parameters(sample), state].concat());
        (0..state.len())
            .map(|i| NetChange { change: values[i], size: values[state.len() + i] })
            .collect()
    }

    /// Whether a change is no more than the formula's own rounding explains.
    pub fn is_at_rest(&self, sample: usize, state: &[f64], variable: usize) -> bool {
        let NetChange { change, size } = self.changes(sample, state)[variable];
        change.abs() <= RELATIVE_ERROR * size || (state[variable] == 0.0 && change.is_nan())
    }

    /// Sets the sample's parameters, and gives the state with a map's earlier values.
    fn settle(&mut self, sample: usize, state: &[f64]) -> Vec<f64> {
        self.linear.setting[1..].copy_from_slice(&self.samples[sample][..self.parameters]);
        self.owners.iter().map(|&i| state[i]).collect()
    }

    /// For a disturbance that lasts.
    pub fn jacobian(&mut self, sample: usize, state: &[f64]) -> Matrix {
        let point = self.settle(sample, state);
        let slopes = self.linear.slopes(&point);
        self.linear.lasting(&slopes)
    }

    pub fn spectrum(&mut self, sample: usize, state: &[f64]) -> Option<Spectrum> {
        let point = self.settle(sample, state);

        if self
            .linear
            .lags()
            .iter()
            .any(|lag| lag * self.linear.slopes(&point).norm() > MAX_DELAY_PHASE)
        {
            return None;
        }
        let enclosure: Vec<Interval> = point
            .iter()
            .map(|&x| Interval::new(x - STATE_ERROR * x.abs(), x + STATE_ERROR * x.abs()))
            .collect();
        let spectrum =
            self.linear.spectrum(&point, &enclosure, &(0..point.len()).collect::<Vec<_>>());
        spectrum.whole.then_some(spectrum)
    }

    pub fn stability(&mut self, sample: usize, state: &[f64]) -> Stability {
        let spectrum = self.spectrum(sample, state);
        let decided =
            spectrum.filter(|spectrum| spectrum.rate(self.discrete).abs() > MARGINAL_RATE);
        decided.map_or(Stability::Marginal, |spectrum| spectrum.stability)
    }

    /// For one variable whose slope decides nothing: whether the change on each side points back.
    pub fn attracts(&self, sample: usize, x: f64, signed: bool) -> Option<bool> {
        let step = if x == 0.0 { NUDGE_FROM_ZERO } else { RELATIVE_NUDGE * x.abs() };
        let [below, above] = [x - step, x + step].map(|x| self.changes(sample, &[x])[0].change);
        above.is_normal().then_some(above < 0.0 && (below > 0.0 || (x == 0.0 && !signed)))
    }

    /// Whether some samples pass and none fails. `None` says that a sample tells nothing.
    pub fn confirms(
        &mut self,
        count: usize,
        mut test: impl FnMut(&mut Self, usize) -> Option<bool>,
    ) -> bool {
        let mut verdicts = (0..SAMPLES).filter_map(|k| test(self, k)).take(count).peekable();
        verdicts.peek().is_some() && verdicts.all(|passed| passed)
    }
}

/// `N_0`, unless the model has that name for something else.
pub(super) fn start_name(variable: &str, parameters: &[String]) -> String {
    let name = format!("{variable}_0");
    if parameters.contains(&name) { format!("{variable}_start") } else { name }
}
