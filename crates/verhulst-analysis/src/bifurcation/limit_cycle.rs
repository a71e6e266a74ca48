//! A flow's limit cycles as a curve, by multiple shooting. Short pieces keep an unstable cycle as
//! easy to solve for as a stable one.

use super::{
    crossing::{BranchSolution, Branching},
    family::Family,
    result::End,
    tracer::{Bound, CurvePoint, ImplicitCurve},
};
use crate::matrix::Matrix;
use rayon::prelude::*;
use verhulst_solve::{
    Equations, Tolerance,
    flow::Flow,
    record::{Plan, Recorder},
};

/// An even number, so that each node has another half a period later.
pub(super) const PIECES: usize = 10;
/// Of each piece's run: far finer than `ACCURACY`.
const TOLERANCE: Tolerance = Tolerance::relative(1e-10);
/// Tape operations allowed for one branch.
pub(super) const WORK: usize = 500_000_000;
/// To which a cycle and its multipliers are solved, given the error of the runs.
const ACCURACY: f64 = 1e-7;
/// In one piece.
const SOLVER_STEPS: usize = 2000;
/// Within this share of the scales, the last slopes still serve Newton's method.
const SAME_SLOPES: f64 = 1e-3;
/// A cycle that shrinks below this, and below its first swing, has reached an equilibrium.
const SMALLEST_SWING: f64 = 0.02;
/// E-folds of growth in the period, after which it may be growing without bound.
const LONG_PERIOD: f64 = 1.0;
/// It is, if the parameter moves by less than this share of its scale for each e-fold.
const STANDSTILL: f64 = 1e-4;
/// After this many e-folds, `NEAR_STANDSTILL` is enough.
const VERY_LONG_PERIOD: f64 = 3.0;
/// Towards a fold on the cycle the period grows only like a power, so the parameter stops slowly.
const NEAR_STANDSTILL: f64 = 1e-2;
/// E-folds of the period after which a branch is given up.
const LONGEST_PERIOD: f64 = 8.0;

/// The unknowns are the start of each piece, then the log of the period, then the parameter. A
/// population is held as its log, so that a deep trough counts, and any other variable in its usual size.
pub(super) struct LimitCycle {
    family: Family,
    /// With the parameter as one more variable, which never changes.
    plain: Equations,
    tangents: Equations,
    present: Vec<usize>,
    /// For each variable, its usual size with its sign.
    units: Vec<f64>,
    /// Which variables are held as logs.
    logs: Vec<bool>,
    /// Where the branch was found: the parameter, the swing and the log of the period.
    origin: f64,
    first_swing: f64,
    first_log_period: f64,
    /// The last slopes and where they were taken. They serve the Newton steps that follow.
    known: Option<(Vec<f64>, Matrix)>,
    /// The parameter's scale at `origin`, if another bifurcation lies near.
    pub room: f64,
    pub work: usize,
    pub allowance: usize,
}

/// Where one piece ends, how fast it moves there, and how that end answers to its start and to the
/// parameter. All are in the unknowns' terms, for every variable.
struct ShootingArc {
    end: Vec<f64>,
    speed: Vec<f64>,
    slopes: Matrix,
}

impl LimitCycle {
    /// Returns the curve, and the unknowns for these evenly spaced states.
    pub fn new(family: &Family, states: &[Vec<f64>], period: f64, at: f64) -> (Self, Vec<f64>) {
        let system = family.system.with_parameter_as_variable();
        let size = family.system.size;
        let largest = |i: usize| {
            states
                .iter()
                .map(|state| state[i])
                .max_by(|a, b| a.abs().total_cmp(&b.abs()))
                .unwrap_or(0.0)
        };
        let plain = Equations::new(&system, 0);
        let keeps_sign = |i: usize| {
            plain.factors[i] || (!system.signed[i] && states.iter().all(|state| state[i] > 0.0))
        };
        let unit = |i: usize| {
            if keeps_sign(i) { largest(i) } else { largest(i).abs().max(family.sizes[i]) }
        };
        let mut curve = Self {
            family: family.clone(),
            tangents: Equations::new(&system, size + 1),
            present: (0..size).filter(|&i| unit(i) != 0.0).collect(),
            units: (0..size).map(unit).collect(),
            logs: (0..size).map(|i| keeps_sign(i) && unit(i) != 0.0).collect(),
            plain,
            origin: at,
            first_swing: 0.0,
            first_log_period: period.ln(),
            known: None,
            room: f64::INFINITY,
            work: 0,
            allowance: WORK,
        };
        let u = curve.pack(states, period, at);
        curve.first_swing = curve.swing(&u);
        (curve, u)
    }

    fn coordinate(&self, i: usize, x: f64) -> f64 {
        if self.logs[i] { (x / self.units[i]).ln() } else { x / self.units[i] }
    }

    pub fn pack(&self, states: &[Vec<f64>], period: f64, at: f64) -> Vec<f64> {
        let nodes = states
            .iter()
            .flat_map(|state| self.present.iter().map(|&i| self.coordinate(i, state[i])));
        nodes.chain([period.ln(), at]).collect()
    }

    /// The state at the start of a piece, with the parameter after it.
    fn node(&self, u: &[f64], piece: usize) -> Vec<f64> {
        let mut state = vec![0.0; self.units.len()];
        for (&i, &z) in self.present.iter().zip(&u[piece * self.present.len()..]) {
            state[i] = self.units[i] * if self.logs[i] { z.exp() } else { z };
        }
        [state, vec![u[u.len() - 1]]].concat()
    }

    /// From each node to the one half a period later. It vanishes where the cycle shrinks to an
    /// equilibrium, and where it becomes one of half the period.
    fn split(&self, u: &[f64]) -> Vec<f64> {
        let half = PIECES / 2 * self.present.len();
        (0..half).map(|k| u[k + half] - u[k]).collect()
    }

    /// How far the nodes lie from their mean.
    fn swing(&self, u: &[f64]) -> f64 {
        let count = self.present.len();
        let mean =
            |k: usize| (0..PIECES).map(|piece| u[piece * count + k]).sum::<f64>() / PIECES as f64;
        (0..PIECES * count)
            .map(|index| (u[index] - mean(index % count)).powi(2))
            .sum::<f64>()
            .sqrt()
    }

    /// Runs the pieces side by side. Each gives its result and the work that it took.
    fn each_piece<T: Send>(
        &mut self,
        job: impl Fn(&Self, usize) -> (Option<T>, usize) + Sync,
    ) -> Option<Vec<T>> {
        let curve = &*self;
        let done: Vec<_> = (0..PIECES).into_par_iter().map(|piece| job(curve, piece)).collect();
        self.work += done.iter().map(|(_, work)| work).sum::<usize>();
        done.into_iter().map(|(result, _)| result).collect()
    }

    /// By how much each piece misses the next, without the costly slopes.
    fn misses(&mut self, u: &[f64]) -> Option<Vec<f64>> {
        let misses = self.each_piece(|curve, piece| curve.miss(u, piece))?;
        Some([misses.concat(), vec![0.0]].concat())
    }

    fn miss(&self, u: &[f64], piece: usize) -> (Option<Vec<f64>>, usize) {
        let mut flow = Flow::from_state(&self.plain, &[], &self.node(u, piece), TOLERANCE);
        let arrived = run(&mut flow, u[u.len() - 2].exp() / PIECES as f64);
        let end = flow.state();
        let next = &u[(piece + 1) % PIECES * self.present.len()..];
        let miss =
            self.present.iter().zip(next).map(|(&i, next)| self.coordinate(i, end[i]) - next);
        (arrived.then(|| miss.collect()), flow.steps * self.plain.cost())
    }

    /// The least and the greatest value of each variable along one piece.
    fn extremes(&self, u: &[f64], piece: usize) -> Option<[Vec<f64>; 2]> {
        let start = self.node(u, piece);
        let until = u[u.len() - 2].exp() / PIECES as f64;
        let plan = Plan { transient: 0.0, until, range: true, keep: 0 };
        let mut recorder = Recorder::new(plan, &start, start.len(), 0.0);
        let mut flow = Flow::from_state(&self.plain, &[], &start, TOLERANCE);
        recorder.follow(&mut flow, usize::MAX, &self.family.control).ok()?;
        Some([recorder.record.min, recorder.record.max])
    }

    fn piece(&self, u: &[f64], piece: usize) -> (Option<ShootingArc>, usize) {
        let start = self.node(u, piece);
        let size = self.units.len() + 1;
        let span = u[u.len() - 2].exp() / PIECES as f64;
        let unit = |i: usize, state: &[f64]| match self.units.get(i) {
            Some(_) if self.logs[i] => state[i],
            Some(&unit) if unit != 0.0 => unit,
            _ => 1.0,
        };
        let tangents = (0..size * size)
            .map(|k| if k / size == k % size { unit(k % size, &start) } else { 0.0 });
        let mut flow = Flow::from_state(
            &self.tangents,
            &[],
            &start.iter().copied().chain(tangents).collect::<Vec<_>>(),
            TOLERANCE,
        );
        let arrived = run(&mut flow, span);
        let end = flow.state();
        let speed = |i: usize| {
            let per_capita = self.logs[i] && self.plain.factors[i];
            span * flow.raw_rates()[i] / if per_capita { 1.0 } else { unit(i, &end) }
        };
        let piece = ShootingArc {
            end: self.present.iter().map(|&i| self.coordinate(i, end[i])).collect(),
            speed: (0..size - 1).map(speed).collect(),
            slopes: Matrix::from_fn(size - 1, size, |i, j| end[(j + 1) * size + i] / unit(i, &end)),
        };
        ((arrived && piece.slopes.is_finite()).then_some(piece), flow.steps * self.tangents.cost())
    }
}

/// Whether the piece could be finished.
fn run(flow: &mut Flow, span: f64) -> bool {
    while flow.t < span
        && flow.steps < SOLVER_STEPS
        && !flow.is_sliding()
        && flow.advance(span).is_ok()
    {}
    flow.t >= span
}

impl ImplicitCurve for LimitCycle {
    fn equations(&mut self, u: &[f64]) -> Option<(Vec<f64>, Matrix)> {
        let count = self.present.len();
        let last = u.len() - 1;
        let scales = self.scales(u);
        let near = |(there, _): &&(Vec<f64>, Matrix)| {
            (0..u.len()).all(|k| (u[k] - there[k]).abs() < SAME_SLOPES * scales[k])
        };
        if self.work > 2 * self.allowance {
            return None;
        }
        if let Some((_, slopes)) = self.known.as_ref().filter(near).cloned() {
            return Some((self.misses(u)?, slopes));
        }
        let mut misses = vec![0.0; last];
        let mut slopes = Matrix::from_fn(last, u.len(), |_, _| 0.0);
        let pieces = self.each_piece(|curve, piece| curve.piece(u, piece))?;
        for (piece, ShootingArc { end, speed, slopes: own }) in pieces.into_iter().enumerate() {
            for (k, &i) in self.present.iter().enumerate() {
                let row = piece * count + k;
                let next = (piece + 1) % PIECES * count + k;
                misses[row] = end[k] - u[next];
                self.present
                    .iter()
                    .enumerate()
                    .for_each(|(l, &j)| slopes[(row, piece * count + l)] = own[(i, j)]);
                slopes[(row, next)] = -1.0;
                (slopes[(row, last - 1)], slopes[(row, last)]) =
                    (speed[i], own[(i, self.units.len())]);
                // The last equation keeps the nodes from sliding along the cycle.
                slopes[(last - 1, next)] = speed[i];
            }
        }
        self.known = Some((u.to_vec(), slopes.clone()));
        Some((misses, slopes))
    }

    fn scales(&self, u: &[f64]) -> Vec<f64> {
        let at = u[u.len() - 1];
        let parameter = self.family.scale(0, at).min(self.room + (at - self.origin).abs());
        [vec![1.2 * self.swing(u); u.len() - 2], vec![0.5, parameter]].concat()
    }

    fn bounds(&self) -> Vec<Bound> {
        self.family.bounds(PIECES * self.present.len() + 1).collect()
    }

    fn tolerance(&self) -> f64 {
        ACCURACY
    }

    /// Each point is costly.
    fn turn(&self) -> f64 {
        0.17
    }

    fn finished(&mut self, last: &CurvePoint, next: &CurvePoint) -> Option<End> {
        let [period, parameter] = [2, 1].map(|back| next.u.len() - back);
        let overlap: f64 =
            self.split(&last.u).iter().zip(self.split(&next.u)).map(|(a, b)| a * b).sum();
        let swing = self.swing(&next.u);
        let longer = next.u[period] - self.first_log_period;
        let drift = ((next.u[parameter] - last.u[parameter])
            / self.family.scale(0, next.u[parameter])
            / (next.u[period] - last.u[period]))
            .abs();
        match () {
            () if overlap < 0.0
                || (swing < self.swing(&last.u)
                    && swing < SMALLEST_SWING.min(self.first_swing)) =>
            {
                Some(End::Joins)
            }
            () if longer > LONG_PERIOD
                && next.u[period] > last.u[period]
                && drift < if longer > VERY_LONG_PERIOD { NEAR_STANDSTILL } else { STANDSTILL } =>
            {
                Some(End::PeriodUnbounded)
            }
            () if self.work > self.allowance || longer > LONGEST_PERIOD => Some(End::Budget),
            () => None,
        }
    }
}

impl Branching for LimitCycle {
    fn solution_at(&mut self, u: &[f64]) -> Option<BranchSolution> {
        let size = self.units.len();
        let period = u[u.len() - 2].exp();
        let mut round = Matrix::identity(size);
        let mut range = [vec![f64::MAX; size], vec![f64::MIN; size]];
        let pieces = self.each_piece(|curve, index| {
            let (piece, work) = curve.piece(u, index);
            (piece.and_then(|piece| Some((piece, curve.extremes(u, index)?))), work)
        })?;
        for (ShootingArc { speed, slopes, .. }, [least, greatest]) in pieces {
            // Dropping the direction of the flow after each piece keeps it from swamping the rest.
            let square: f64 = speed.iter().map(|x| x * x).sum();
            let across = Matrix::from_fn(size, size, |i, j| {
                f64::from(i == j) - speed[i] * speed[j] / square
            });
            round = across.times(&slopes.select(&(0..size).collect::<Vec<_>>()).times(&round));
            for i in 0..size {
                (range[0][i], range[1][i]) =
                    (range[0][i].min(least[i]), range[1][i].max(greatest[i]));
            }
        }
        let mut eigenvalues = round.eigenvalues()?;
        eigenvalues.sort_by(|a, b| b.modulus().total_cmp(&a.modulus()));
        eigenvalues.pop();
        let points = vec![self.node(u, 0)[..size].to_vec()];
        Some(BranchSolution {
            at: u[u.len() - 1],
            points,
            eigenvalues,
            multipliers: Some(ACCURACY),
            period: Some(period),
            range: Some(range),
        })
    }
}
