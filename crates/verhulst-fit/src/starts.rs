//! Starting values from the sizes of the data.
//!
//! Terms that are added should be of one size, the argument of `exp` about 1, and each rate about
//! its variable over a time within the data. In logs those are linear equations for the unknowns.
//! They scale with the units of the data, so the starts do too.

use crate::{schedule::Data, unknowns::Unknown};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use verhulst_analysis::matrix::Matrix;
use verhulst_eval::Tape;
use verhulst_model::{
    Slot,
    function::{Binary, Unary},
    graph::{Id, Node, ZERO},
    system::System,
};

/// The log of a size: a weight for the log of each unknown and each variable, and last a constant.
type Size = Vec<f64>;

pub(crate) struct Starts<'a> {
    system: &'a System,
    data: &'a Data,
    nodes: Vec<Id>,
    /// Each output's smallest and largest size above zero, and its first such count.
    counts: Vec<Option<[f64; 3]>>,
}

/// A place on an axis is drawn from that axis, not by its size.
type Places = Vec<Option<(f64, f64)>>;

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.f64())
}

impl<'a> Starts<'a> {
    pub fn new(system: &'a System, data: &'a Data) -> Self {
        let named = system.quantities.iter().map(|(_, id)| *id);
        let roots: Vec<Id> =
            system.rates.iter().chain(&system.starts).copied().chain(named).collect();
        let sizes = |output: usize| {
            let own =
                data.observations.iter().filter(|observation| observation.at.output == output);
            let sizes = own.map(|observation| observation.value).filter(|&value| value != 0.0);
            sizes.fold(None, |all: Option<[f64; 3]>, x| {
                Some(all.map_or([x.abs(), x.abs(), x], |[low, high, first]| {
                    [low.min(x.abs()), high.max(x.abs()), first]
                }))
            })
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
    fn places(&self) -> Places {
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
        let sizes = self.sizes(unknowns, &places, None);
        for ((unknown, size), place) in unknowns.iter_mut().zip(sizes).zip(places) {
            (unknown.typical, unknown.span) =
                (size, place.filter(|_| !unknown.keeps_sign).map(|(low, high)| high - low));
        }
    }

    /// With no generator, for the middle of every range.
    fn sizes(&self, unknowns: &[Unknown], places: &Places, mut rng: Option<&mut Rng>) -> Vec<f64> {
        let (graph, count) = (&self.system.graph, unknowns.len());
        let last = count + self.system.names.len();
        let mut pick = |low: f64, high: f64| {
            rng.as_mut().map_or((low * high).sqrt(), |rng| between(rng, low, high))
        };
        let own = |column: usize, weight: f64| {
            (0..=last).map(|k| if k == column { weight } else { 0.0 }).collect::<Size>()
        };
        let fixed =
            |size: f64| own(last, if size > 0.0 && size.is_finite() { size.ln() } else { 0.0 });
        let mix = |p: f64, a: &Size, q: f64, b: &Size| {
            a.iter().zip(b).map(|(a, b)| p * a + q * b).collect::<Size>()
        };
        let mut normal = Matrix::from_fn(last, last + 1, |_, _| 0.0);
        let mut equate = |weight: f64, a: &Size, b: &Size| {
            let row = mix(1.0, a, -1.0, b);
            for (i, k) in
                (0..last).filter(|&i| row[i] != 0.0).flat_map(|i| (0..=last).map(move |k| (i, k)))
            {
                normal[(i, k)] += weight * row[i] * row[k];
            }
        };
        let (span, one) = (self.data.end(), fixed(1.0));
        let times = self.data.observations.chunk_by(|a, b| a.at.t == b.at.t).count();
        let time = fixed(pick(0.7 * span / times as f64, span));
        // An exponent multiplies logs, so it is drawn first.
        let exponents: Vec<f64> = unknowns
            .iter()
            .map(|unknown| unknown.hint.map_or(1.0, f64::abs).max(0.1) * pick(0.3, 3.3))
            .collect();
        let mut of: FxHashMap<Id, Size> = FxHashMap::default();
        for &id in &self.nodes {
            let is_place =
                |id: Id| matches!(graph.node(id), Node::Parameter(j) if places[j].is_some());
            let size = match (graph.node(id), self.axis(id)) {
                (_, Some((low, high))) => fixed(
                    low.abs().max(high.abs())
                        * pick(if low > 0.0 { (low / high).max(0.02) } else { 0.1 }, 1.0),
                ),
                (Node::Constant(_), _) => fixed(graph.value(id).map_or(1.0, f64::abs)),
                (Node::Parameter(j), _) => own(j, 1.0),
                (Node::Variable(i), _) => own(count + self.system.owners[i], 1.0),
                (Node::Past(i, lag), _) => {
                    equate(1.0, &of[&lag], &time);
                    own(count + i, 1.0)
                }
                (Node::Binary(Binary::Multiply, a, b), _) => mix(1.0, &of[&a], 1.0, &of[&b]),
                (Node::Binary(Binary::Divide, a, b), _) => mix(1.0, &of[&a], -1.0, &of[&b]),
                (Node::Binary(Binary::Power, a, b), _) => {
                    let parts = graph.reach(&[b]);
                    if parts
                        .iter()
                        .any(|&part| graph.node(part).is_state() || self.axis(part).is_some())
                    {
                        equate(10.0, &of[&a], &one);
                        one.clone()
                    } else {
                        (0..count)
                            .filter(|&j| parts.contains(&self.system.free[j]))
                            .for_each(|j| equate(100.0, &own(j, 1.0), &fixed(exponents[j])));
                        let power =
                            Some(Tape::new(graph, &self.system.free, &[b]).evaluate(&exponents)[0])
                                .filter(|power| power.is_finite());
                        mix(power.unwrap_or(1.0), &of[&a], 0.0, &one)
                    }
                }
                (Node::Binary(_, a, b) | Node::If(_, a, b), _) => {
                    if a != ZERO && b != ZERO {
                        equate(1.0, &of[&a], &of[&b]);
                    }
                    match self.axis(a).or(self.axis(b)) {
                        _ if matches!(graph.node(id), Node::Binary(Binary::Less, ..)) => {
                            one.clone()
                        }
                        Some((low, high)) if is_place(a) || is_place(b) => {
                            fixed((high - low) * pick(0.05, 0.6))
                        }
                        _ if a == ZERO || b == ZERO => mix(1.0, &of[&a], 1.0, &of[&b]),
                        _ => mix(0.5, &of[&a], 0.5, &of[&b]),
                    }
                }
                (Node::Unary(Unary::Negate | Unary::Abs | Unary::Floor, a), _) => of[&a].clone(),
                (Node::Unary(Unary::Power(k), a), _) => mix(k.into(), &of[&a], 0.0, &one),
                (Node::Unary(Unary::Sqrt, a), _) => mix(0.5, &of[&a], 0.0, &one),
                (Node::Unary(f, a), _) => {
                    let most =
                        if matches!(f, Unary::Sin | Unary::Cos) { 2.0 * times as f64 } else { 3.0 };
                    equate(1.0, &of[&a], &fixed(pick(0.5, most)));
                    one.clone()
                }
                _ => one.clone(),
            };
            of.insert(id, size);
        }
        for (output, counts) in self.counts.iter().enumerate() {
            let size = match output.checked_sub(self.system.names.len()) {
                Some(k) => of[&self.system.quantities[k].1].clone(),
                None => {
                    let (variable, rate) = (own(count + output, 1.0), self.system.rates[output]);
                    equate(
                        f64::from(rate != ZERO),
                        &of[&rate],
                        &mix(1.0, &variable, -f64::from(!self.system.discrete), &time),
                    );
                    equate(
                        f64::from(self.system.starts[output] != ZERO),
                        &of[&self.system.starts[output]],
                        &variable,
                    );
                    variable
                }
            };
            counts.iter().for_each(|[low, high, _]| {
                equate(10.0, &size, &fixed(pick((low * high).sqrt().max(0.1 * high), *high)))
            });
        }
        // Where the data leave a size open, as for a species that was not counted, the text's value serves.
        (0..last).for_each(|k| {
            equate(
                1e-7,
                &own(k, 1.0),
                &fixed(unknowns.get(k).and_then(|unknown| unknown.hint).map_or(1.0, f64::abs)),
            )
        });
        let constants: Vec<f64> = (0..last).map(|i| -normal[(i, last)]).collect();
        let logs = normal
            .select(&(0..last).collect::<Vec<_>>())
            .solve_positive(&constants)
            .unwrap_or(vec![0.0; last]);
        logs[..count].iter().map(|log| log.clamp(-300.0, 300.0).exp()).collect()
    }

    /// `any_sign` also tries the negative of what may be negative.
    pub fn draw(
        &self,
        unknowns: &[Unknown],
        count: usize,
        any_sign: bool,
        rng: &mut Rng,
    ) -> Vec<Vec<f64>> {
        const FAMILY: usize = 8;
        let (all_places, mut points) = (self.places(), Vec::new());
        for family in 0..count / FAMILY {
            let mut used = |place: &Option<(f64, f64)>| {
                place.filter(|(_, high)| rng.f64() < if *high > 0.0 { 0.8 } else { 0.2 })
            };
            let places: Places = all_places.iter().map(&mut used).collect();
            let sizes = self.sizes(unknowns, &places, Some(rng));
            for spread in [0.0, 0.3, 0.7, 1.0, 1.0, 1.5, 2.0, 3.0] {
                let value = |(j, unknown): (usize, &Unknown)| {
                    let factor = (spread * 2.0 * (rng.f64() + rng.f64() - 1.0)).exp();
                    let guess = [unknown.start, unknown.hint]
                        .get(family % 8)
                        .copied()
                        .flatten()
                        .filter(|&guess| guess != 0.0);
                    let first = if let Slot::Start(i) = unknown.slot {
                        self.counts[i].map(|[_, _, first]| first)
                    } else {
                        None
                    };
                    let sign = unknown.start.or(unknown.hint).map_or(1.0, f64::signum)
                        * if any_sign && unknown.may_be_negative && rng.f64() < 0.25 {
                            -1.0
                        } else {
                            1.0
                        };
                    let value = match (guess, places[j], first) {
                        (Some(guess), ..) => guess * factor.sqrt(),
                        (_, Some((low, high)), _) => low + (high - low) * (1.4 * rng.f64() - 0.3),
                        (_, _, Some(first)) => {
                            sign * first * factor.powf(if rng.bool() { 0.2 } else { 1.0 })
                        }
                        _ => sign * sizes[j] * factor,
                    };
                    match unknown.bounds {
                        (low, high) if (low..=high).contains(&value) => value,
                        (low, high) if (high - low).is_finite() => low + (high - low) * rng.f64(),
                        _ => value.abs(),
                    }
                };
                points.push(unknowns.iter().enumerate().map(value).collect());
            }
        }
        points
    }
}
