//! The states at which nothing changes, and what happens near each.

use crate::{
    Model, center,
    eigenvalue::Eigenvalue,
    linearise::Linearisation,
    matrix::Matrix,
    roots::{Root, RootProblem, Roots},
    stability::{Spectrum, Stability},
    tolerance::RANK_CUTOFF,
};
use serde::{Serialize, Serializer};
use verhulst_base::{
    control::Control,
    error::{Result, Warning, brief},
    state::{Named, Numbers, State},
};
use verhulst_eval::Interval;
use verhulst_model::system::System;
use verhulst_solve::unit;
use verhulst_wording::{Argument, Joint, message};

/// Interval operations allowed for the search: about a second.
pub(crate) const WORK: usize = 60_000_000;
/// Equilibria past which the search stops: a sine has no end of them.
const MOST: usize = 1100;
/// Large problems for the roots of a delay equation that the list may take: about two seconds.
const LARGE_PROBLEMS: usize = 8;
/// A multiplier overshoots below this. Nearer to zero, its sign is rounding.
const NEGATIVE_MULTIPLIER: f64 = -1e-14;
/// Within this of zero, the log of a multiplier's modulus is rounding.
const ON_UNIT_CIRCLE: f64 = 1e-13;

/// A state at which nothing changes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Equilibrium {
    /// Where it lies.
    pub state: State,
    /// What the linearised equations say of small disturbances.
    pub stability: Stability,
    /// Whether interval arithmetic proved that it exists.
    pub proved: bool,
    /// The fastest growing first. For delay equations, the rightmost roots.
    pub eigenvalues: Vec<Eigenvalue>,
    /// Whether nearby runs overshoot it.
    pub oscillatory: bool,
    /// The community matrix, row by row. A model with delays has none.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "rows")]
    pub jacobian: Option<Vec<Vec<f64>>>,
    /// Its shape, for two or more variables without delay, where that is known.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub kind: Option<EquilibriumType>,
    /// For one variable without delay: whether it was shown to attract every positive start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub globally_stable: Option<bool>,
    /// Its closed form, where little algebra finds one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<Named>,
}

/// The shape of the orbits near an equilibrium.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum EquilibriumType {
    /// Straight in or straight out.
    Node,
    /// A spiral.
    Focus,
    /// In along some directions and out along others.
    Saddle,
    /// Closed orbits all round, shown by a conserved quantity or a symmetry.
    Center,
}

fn rows<S: Serializer>(matrix: &Option<Vec<Vec<f64>>>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(matrix.iter().flatten().map(|row| Numbers(row)))
}

/// From 0 to at least 1e12, and far beyond any size that the model's numbers suggest.
pub(crate) fn default_region(system: &System) -> Vec<Interval> {
    let nodes = system.graph.reach(&[&system.rates[..], &system.starts].concat());
    let sizes =
        nodes.iter().filter_map(|&id| system.graph.value(id)).map(f64::abs).filter(|&x| x > 0.0);
    let (least, most) =
        sizes.fold((1.0f64, 1.0f64), |(least, most), x| (least.min(x), most.max(x)));
    let decades = ((most / least).log10().ceil() + 3.0).clamp(12.0, 100.0);
    let top: f64 = format!("1e{decades}").parse().unwrap_or(1e12);
    let side = |i: usize| Interval::new(if system.signed[i] { -top } else { 0.0 }, top);
    (0..system.names.len()).map(side).collect()
}

pub(crate) fn region(model: &Model, system: &System) -> Vec<Interval> {
    let chosen = |(i, side)| model.region(i).map_or(side, |(low, high)| Interval::new(low, high));
    default_region(system).into_iter().enumerate().map(chosen).collect()
}

pub(crate) fn search(
    system: &System,
    region: &[Interval],
    work: usize,
    control: &Control,
) -> Result<Roots> {
    let mut system = system.clone();
    let equations = system.imbalance();
    RootProblem {
        graph: &system.graph,
        equations: &equations,
        conditions: &[],
        region,
        most: MOST,
        sieve: &|_| true,
    }
    .solve(work, control)
}

/// A point as a message shows it: `n = 2, p = 0.5`, up to the first few variables.
pub(crate) fn describe(names: &[String], point: &[f64]) -> Argument {
    const SHOWN: usize = 6;
    let pairs = names.iter().zip(point).map(|(name, x)| format!("{name} = {}", brief(*x)));
    Joint::Comma.list(pairs.take(SHOWN).chain((names.len() > SHOWN).then(|| "…".into())))
}

/// Finds the stability and the type of the equilibria of one system.
pub(crate) struct Classifier<'a> {
    system: &'a System,
    pub linear: Linearisation,
}

impl<'a> Classifier<'a> {
    pub fn new(system: &'a System) -> Self {
        Self { system, linear: Linearisation::new(system) }
    }

    /// A map's earlier values equal the present ones.
    fn extend<T: Copy>(&self, state: &[T]) -> Vec<T> {
        self.system.owners.iter().map(|&i| state[i]).collect()
    }

    /// For disturbances of the model's variables in `among`.
    pub fn spectrum(&mut self, root: &Root, among: impl Fn(usize) -> bool) -> Spectrum {
        let owners = &self.system.owners;
        let kept: Vec<usize> = (0..owners.len()).filter(|&i| among(owners[i])).collect();
        let point = self.extend(&root.point);
        let enclosure = self.extend(&root.enclosure);
        self.linear.spectrum(&point, &enclosure, &kept)
    }

    /// Whether some direction is flat, as it is along a line of equilibria.
    fn is_flat(&mut self, root: &Root) -> bool {
        let slopes = self.linear.slopes(&self.extend(&root.point));
        let shift = Matrix::identity(self.system.size);
        let imbalance = self.linear.lasting(&slopes).plus(-f64::from(self.system.discrete), &shift);
        imbalance
            .scaled_pseudo_inverse(RANK_CUTOFF)
            .is_none_or(|inverse| !inverse.null_space.is_empty())
    }

    /// The isolated equilibria among `roots`, and what keeps the list from being the whole story.
    pub fn equilibria(&mut self, roots: &Roots, warnings: &mut Vec<Warning>) -> Vec<Equilibrium> {
        let names = &self.system.names;
        if let Some(point) = roots.continua.first() {
            let message = message!("analyze-continuum", state = describe(names, point));
            warnings.push(Warning::new("continuum", message));
        }
        for point in roots.unresolved.iter().take(3) {
            let message = message!("analyze-degenerate", state = describe(names, point));
            warnings.push(Warning::new("degenerate", message));
        }
        if roots.exhausted {
            warnings.push(Warning::new("budget", message!("analyze-equilibria-incomplete")));
        }
        let mut isolated: Vec<(usize, &Root)> = roots
            .found
            .iter()
            .enumerate()
            .filter(|(_, root)| roots.continua.is_empty() || !self.is_flat(root))
            .collect();
        // The fullest communities come first, since an invader often settles the others cheaply.
        isolated.sort_by_key(|(_, root)| root.point.iter().filter(|&&x| x == 0.0).count());
        self.linear.allowance = LARGE_PROBLEMS;
        let mut judged: Vec<(usize, Equilibrium)> =
            isolated.into_iter().map(|(k, root)| (k, self.equilibrium(root, warnings))).collect();
        if std::mem::replace(&mut self.linear.allowance, usize::MAX) == 0 {
            warnings.push(Warning::new("budget", message!("analyze-eigenvalues-incomplete")));
        }
        judged.sort_by_key(|(k, _)| *k);
        judged.into_iter().map(|(_, equilibrium)| equilibrium).collect()
    }

    fn equilibrium(&mut self, root: &Root, warnings: &mut Vec<Warning>) -> Equilibrium {
        let System { names, size, discrete, .. } = self.system;
        let spectrum = self.spectrum(root, |_| true);
        if !spectrum.whole && spectrum.stability == Stability::Marginal {
            let message =
                message!("analyze-stability-undecided", state = describe(names, &root.point));
            warnings.push(Warning::new("stability", message));
        }
        let undelayed = self.system.delays.is_empty() && *size == names.len();
        let leading = spectrum.eigenvalues.first();
        Equilibrium {
            state: State::new(names, &root.point),
            stability: spectrum.stability,
            proved: root.proved,
            oscillatory: leading
                .is_some_and(|z| z.im != 0.0 || (*discrete && z.re < NEGATIVE_MULTIPLIER)),
            jacobian: undelayed.then(|| {
                self.linear.slopes(&root.point).entries.chunks(*size).map(<[f64]>::to_vec).collect()
            }),
            kind: (undelayed && *size > 1 && spectrum.whole)
                .then(|| self.shape(root, &spectrum))
                .flatten(),
            globally_stable: None,
            formula: None,
            eigenvalues: spectrum.eigenvalues,
        }
    }

    fn shape(&mut self, root: &Root, spectrum: &Spectrum) -> Option<EquilibriumType> {
        let discrete = self.system.discrete;
        let values = &spectrum.eigenvalues;
        let any = |test: fn(f64) -> bool| {
            values
                .iter()
                .map(|z| z.rate(discrete))
                .any(|rate| test(rate) && (!discrete || rate.abs() > ON_UNIT_CIRCLE))
        };
        let neutral = values
            .iter()
            .any(|z| z.rate(discrete).abs() <= if discrete { ON_UNIT_CIRCLE } else { 0.0 });
        let turning = values.iter().any(|z| z.im != 0.0);
        if any(|rate| rate > 0.0) && any(|rate| rate < 0.0) {
            Some(EquilibriumType::Saddle)
        } else if !neutral && spectrum.stability != Stability::Marginal {
            Some(if turning { EquilibriumType::Focus } else { EquilibriumType::Node })
        } else {
            let reach: Vec<f64> = root.point.iter().map(|&x| 0.5 * unit(x)).collect();
            let planar = !discrete && values.len() == 2 && turning;
            (planar && center::has_closed_orbits(&mut self.linear, &root.point, &reach))
                .then_some(EquilibriumType::Center)
        }
    }
}
