//! The largest yield that an equilibrium can give, and how safe it is.

use super::{
    SEEDS,
    crossing::Branching,
    family::{Family, ParameterRange, SAME_VALUE, SEARCH_WORK},
    result::{BifurcationKind, BranchPoint, End},
    scan::{Event, Scan},
    steady::EquilibriumCurve,
    tracer::{CurvePoint, ImplicitCurve, locate},
};
use crate::{
    Model,
    attractor::{self, AttractorKind},
    equilibria::Classifier,
    stability::Stability,
};
use serde::Serialize;
use verhulst_base::{
    control::Control,
    error::{Error, Result, Warning},
    state::{self, Format, State, plainest},
};
use verhulst_eval::{Machine, Tape};
use verhulst_model::{graph::Node, system::System};
use verhulst_wording::message;

/// The share to which a branch is solved. Yields within it tie, and the plainest peak within it is
/// reported.
const ROUNDING: f64 = 1e-12;
/// A peak within this share of a bifurcation is that point, as a quota's is its fold.
const PEAK_AT_BIFURCATION: f64 = 1e-7;
/// A yield, or a difference of yields, below this share of the best counts as none.
const NEGLIGIBLE_YIELD: f64 = 1e-4;
/// A run that rests within this share of the equilibrium has returned to it.
const RECOVERED: f64 = 1e-5;
/// Enough to find the margin to about 1e-5.
const BISECTIONS: usize = 14;
/// Lets an equilibrium at an end of the last bracket count as inside it.
const EDGE_ROUNDING: f64 = 1e-9;

/// The options of [`Model::harvest`].
#[derive(Clone, Debug)]
#[must_use = "call `run` to get the result"]
pub struct Harvest {
    model: Model,
    range: ParameterRange,
    control: Control,
}

/// The best harvest along the range of a control.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct HarvestResult {
    format: Format,
    /// The two ends of the control's range.
    pub range: [State; 2],
    /// The equilibrium with the largest yield.
    pub best: Yield,
    /// If that one is unstable, the best that is not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best_stable: Option<Yield>,
    /// The variables that are harvested.
    pub stock: Vec<String>,
    /// The share of the stock at `best` that can be lost at once with the population still
    /// returning: 0 on a cliff, and 1 if any remnant recovers.
    pub margin: f64,
    /// The control at which the harvested equilibrium vanishes, if that is within the range.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub collapse: Option<State>,
    /// Whether it vanishes in a fold, with stock still left, and not by dwindling to zero.
    pub sudden: bool,
    /// Every branch of equilibria, point by point.
    pub branches: Vec<Vec<Yield>>,
    /// What to know before relying on the rest.
    pub warnings: Vec<Warning>,
}

/// An equilibrium under harvest.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Yield {
    /// The control's value.
    pub at: State,
    /// The model's `yield` there.
    #[serde(rename = "yield", serialize_with = "state::number")]
    pub amount: f64,
    /// The stock.
    pub state: State,
    /// What a small disturbance does.
    pub stability: Stability,
}

impl Model {
    /// Finds the largest sustainable value of the quantity `yield` along a range of a parameter.
    pub fn harvest(&self, name: &str, low: f64, high: f64) -> Harvest {
        let model = self.naming_if_it_can(name);
        Harvest { model, range: (name.into(), low, high), control: Control::new() }
    }
}

/// The yield at an equilibrium, then its slopes by the variables and the control.
struct YieldFunction {
    machine: Machine<f64>,
}

impl YieldFunction {
    /// Also returns the variables that are harvested.
    fn new(family: &Family) -> Result<(Self, Vec<usize>)> {
        let mut system = family.system.clone();
        let named = system.quantities.iter().find(|(name, _)| name == "yield").map(|(_, id)| *id);
        // A fixed quota may itself be called `yield`.
        let id = named.or((family.names[0] == "yield").then(|| system.free[0]));
        let id = id.ok_or_else(|| {
            Error::input(message!("harvest-yield-unnamed"), message!("harvest-yield-unnamed-help"))
        })?;
        let amount = system.at_rest(&[id])[0];
        let changes = system.imbalance();
        let graph = &mut system.graph;
        if graph.mentions(&[amount], |node| node == Node::Time) {
            return Err(Error::input(
                message!("harvest-yield-time-dependent"),
                message!("harvest-yield-time-dependent-help"),
            ));
        }
        let unknowns = [graph.variables(changes.len()), system.free.clone()].concat();
        let outputs = [vec![amount], graph.jacobian(&[amount], &unknowns)].concat();
        let taken_from =
            |i: usize| graph.mentions(&[changes[i]], |node| matches!(node, Node::Parameter(_)));
        let counted = |i: usize| graph.mentions(&[amount], |node| node == Node::Variable(i));
        let tests: [&dyn Fn(usize) -> bool; 4] =
            [&|i| counted(i) && taken_from(i), &taken_from, &counted, &|_| true];
        let stock = tests
            .iter()
            .map(|test| (0..changes.len()).filter(|&i| test(i)).collect::<Vec<_>>())
            .find(|stock| !stock.is_empty());
        Ok((
            Self { machine: Tape::new(graph, &unknowns, &outputs).machine() },
            stock.unwrap_or_default(),
        ))
    }

    /// The yield's slope along a branch.
    fn rise(&mut self, curve: &mut EquilibriumCurve, point: &CurvePoint) -> f64 {
        let (state, values) = curve.unpack(&point.u);
        let slopes = self.machine.run(&[&state[..], &values].concat());
        let unknowns = curve.present.iter().copied().chain([state.len()]);
        unknowns.zip(&point.tangent).map(|(i, t)| slopes.output(1 + i) * t).sum()
    }

    fn read(&mut self, point: &BranchPoint) -> Yield {
        let amount =
            *self.machine.run(&[point.state.values(), point.at.values()].concat()).output(0);
        Yield {
            at: point.at.clone(),
            amount,
            state: point.state.clone(),
            stability: point.stability,
        }
    }
}

impl Harvest {
    /// Lets another thread cancel the work.
    pub fn control(self, control: &Control) -> Self {
        Self { control: control.clone(), ..self }
    }

    /// Does the work.
    pub fn run(&self) -> Result<HarvestResult> {
        self.answer().map_err(Error::in_english)
    }

    /// As `run`, with a failure that is yet to be worded.
    #[doc(hidden)]
    pub fn answer(&self) -> Result<HarvestResult> {
        let family =
            Family::new(&self.model, std::slice::from_ref(&self.range), true, &self.control)?;
        let (mut function, stock) = YieldFunction::new(&family)?;
        let mut scan = Scan::new(family, SEEDS);
        add_peaks(&mut scan, &mut function);
        self.control.check()?;
        let branches: Vec<Vec<Yield>> = scan
            .branches
            .iter()
            .map(|branch| branch.points.iter().map(|point| function.read(point)).collect())
            .collect();
        let Some((branch, index)) = highest(&branches, |_| true) else {
            return Err(Error::input(
                message!("harvest-no-yield", control = scan.family.names[0]),
                message!("harvest-no-yield-help"),
            ));
        };
        let best = branches[branch][index].clone();
        let (low, high) = scan.family.ranges[0];
        let mut warnings: Vec<Warning> = self
            .model
            .warnings()
            .iter()
            .chain(&scan.warnings)
            .cloned()
            .chain(scan.unfinished())
            .collect();
        let collapse = [1.0, -1.0]
            .into_iter()
            .find_map(|heading| collapse(&scan, &branches, (branch, index), heading));
        if [low, high].contains(&best.at.values()[0])
            && collapse.is_none_or(|(at, _)| at != best.at.values()[0])
        {
            warnings.push(Warning::new("at-bound", message!("harvest-best-at-bound")));
        }
        let stable = || {
            highest(&branches, |point| point.stability != Stability::Unstable)
                .map(|(branch, index)| branches[branch][index].clone())
        };
        Ok(HarvestResult {
            format: Format,
            range: [low, high].map(|end| State::new(&scan.family.names, &[end])),
            best_stable: (best.stability == Stability::Unstable).then(stable).flatten(),
            margin: if best.stability == Stability::Stable {
                margin(&scan.family, &best, &stock)?
            } else {
                0.0
            },
            stock: stock.iter().map(|&i| scan.family.system.names[i].clone()).collect(),
            collapse: collapse.map(|(at, _)| State::new(&scan.family.names, &[at])),
            sudden: collapse.is_some_and(|(_, sudden)| sudden),
            best,
            branches,
            warnings,
        })
    }
}

/// Puts each point at which the yield peaks in among its branch's points.
fn add_peaks(scan: &mut Scan, function: &mut YieldFunction) {
    for index in 0..scan.steady.len() {
        let (curve, path) = &scan.steady[index];
        let mut curve = curve.clone();
        for pair in path.points.windows(2) {
            let ends = [0, 1].map(|k| function.rise(&mut curve, &pair[k]));
            if !(ends[0] > 0.0 && ends[1] <= 0.0) {
                continue;
            }
            let rise = |curve: &mut EquilibriumCurve, point: &CurvePoint| {
                Some(function.rise(curve, point))
            };
            let (_, CurvePoint { u, .. }) = locate(&mut curve, [&pair[0], &pair[1]], ends, rise);
            let tidy =
                |(x, scale): (&f64, f64)| plainest(x - ROUNDING * scale, x + ROUNDING * scale);
            let u: Vec<f64> = u.iter().zip(curve.scales(&u)).map(tidy).collect();
            let Some(solution) = curve.solution_at(&u).filter(|solution| {
                !scan
                    .events
                    .iter()
                    .any(|event| scan.same(&event.solution, solution, PEAK_AT_BIFURCATION))
            }) else {
                continue;
            };
            let before = curve
                .solution_at(&pair[0].u)
                .map(|solution| scan.point(&solution, Stability::Stable));
            let peak = scan.point(&solution, solution.stability());
            insert_after(&mut scan.branches[index].points, before, peak);
        }
    }
}

/// Puts `peak` after the point `before`, and after any bifurcation that lies between the two.
fn insert_after(points: &mut Vec<BranchPoint>, before: Option<BranchPoint>, peak: BranchPoint) {
    let is_before = |point: &BranchPoint| {
        before
            .as_ref()
            .is_some_and(|before| (&before.at, &before.state) == (&point.at, &point.state))
    };
    let mut place = points.iter().position(is_before).map_or(0, |k| k + 1);
    while place > 0
        && points.get(place).is_some_and(|next| {
            next.stability == Stability::Marginal
                && (next.value() - points[place - 1].value()) * (peak.value() - next.value()) > 0.0
        })
    {
        place += 1;
    }
    points.insert(place, peak);
}

/// The branch and the place on it of the largest yield. Of points that tie, the most stable.
fn highest(branches: &[Vec<Yield>], allowed: impl Fn(&Yield) -> bool) -> Option<(usize, usize)> {
    let places = || {
        branches
            .iter()
            .enumerate()
            .flat_map(|(b, points)| (0..points.len()).map(move |k| (b, k)))
            .filter(|&(b, k)| allowed(&branches[b][k]))
    };
    let most = places()
        .map(|(b, k)| branches[b][k].amount)
        .filter(|amount| amount.is_finite())
        .fold(0.0, f64::max);
    places()
        .filter(|&(b, k)| most > 0.0 && branches[b][k].amount >= most * (1.0 - ROUNDING))
        .min_by_key(|&(b, k)| branches[b][k].stability)
}

/// Walks from the best point with the control moving one way, until the equilibrium vanishes.
/// Returns where, and whether that is in a fold.
fn collapse(
    scan: &Scan,
    branches: &[Vec<Yield>],
    (mut branch, mut index): (usize, usize),
    heading: f64,
) -> Option<(f64, bool)> {
    let best = branches[branch][index].amount;
    let at = |point: &Yield| point.at.values()[0];
    let event = |point: &Yield| {
        scan.events.iter().find(|event| {
            (event.at() - at(point)).abs() <= SAME_VALUE * scan.family.scale(0, at(point))
        })
    };
    for _ in 0..branches.iter().map(Vec::len).sum() {
        let points = &branches[branch];
        let here = &branches[branch][index];
        let onward = |points: &[Yield], from: usize| {
            let sides = [(from + 1..points.len()).collect::<Vec<_>>(), (0..from).rev().collect()];
            let moved =
                |side: Vec<usize>| side.into_iter().find(|&k| at(&points[k]) != at(&points[from]));
            sides
                .into_iter()
                .filter_map(moved)
                .find(|&k| (at(&points[k]) - at(&points[from])) * heading > 0.0)
        };
        let fold = |event: &Event| {
            event.bifurcation.kind == BifurcationKind::Fold && event.at() == at(here)
        };
        if here.stability == Stability::Marginal && scan.events.iter().any(fold) {
            return Some((at(here), true));
        }
        if let Some(next) = onward(points, index) {
            index = next;
            continue;
        }
        if scan.branches[branch].ends[usize::from(2 * index >= points.len())] != End::Zero {
            return None;
        }
        let place = event(here).map_or(at(here), |event| event.at());
        // If it is another species that has gone, the harvest goes on along the branch without it.
        let meets = |point: &Yield| {
            at(point) == place && (point.amount - here.amount).abs() < NEGLIGIBLE_YIELD * best
        };
        let others = (0..branches.len())
            .filter(|&other| other != branch && here.amount > NEGLIGIBLE_YIELD * best);
        match others
            .filter_map(|other| Some((other, branches[other].iter().position(meets)?)))
            .next()
        {
            Some(next) => (branch, index) = next,
            None => return Some((place, false)),
        }
    }
    None
}

/// By runs from ever smaller stocks.
fn margin(family: &Family, best: &Yield, stock: &[usize]) -> Result<f64> {
    let model = family.at(best.at.values())?;
    let state = best.state.values();
    let Some((_, roots)) = family.equilibria(best.at.values(), SEARCH_WORK) else {
        return Ok(0.0);
    };
    let recovers = |share: f64| -> Result<bool> {
        let knocked = |model: Model, (i, (name, x)): (usize, (&str, f64))| {
            model.set(name, if stock.contains(&i) { share * x } else { x })
        };
        let model = best.state.iter().enumerate().try_fold(model.clone(), knocked)?;
        let system = System::new(&model)?;
        let end = attractor::find(
            &system,
            &roots,
            &mut Classifier::new(&system),
            &mut Vec::new(),
            0.1,
            &family.control,
        )?;
        Ok(end.kind == AttractorKind::Equilibrium
            && end.points[0]
                .values()
                .iter()
                .zip(state)
                .all(|(a, b)| (a - b).abs() <= RECOVERED * b.abs()))
    };
    let mut safe = 1.0;
    for share in [0.9, 0.7, 0.5, 0.3, 0.1, 1e-2, 1e-4, 1e-6] {
        if recovers(share)? {
            safe = share;
            continue;
        }
        let mut lost = share;
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (lost + safe);
            *(if recovers(middle)? { &mut safe } else { &mut lost }) = middle;
        }
        // With one variable the edge is usually an equilibrium, which is known exactly.
        let mut edges =
            roots.found.iter().map(|root| root.point[0] / state[0]).filter(|_| state.len() == 1);
        return Ok(1.0
            - edges
                .find(|edge| (lost - EDGE_ROUNDING..=safe + EDGE_ROUNDING).contains(edge))
                .unwrap_or(safe));
    }
    Ok(1.0)
}
