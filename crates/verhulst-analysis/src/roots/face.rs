//! The equations on one face of the region, and what can be proved about a box of it.

use super::Root;
use crate::{matrix::Matrix, tolerance::LEAST_SCALE};
use verhulst_base::state::plainest;
use verhulst_eval::{Interval, Machine, Tape};
use verhulst_model::graph::{Graph, Id};

/// Slopes whose singular values lie further apart than this have no inverse that is more than
/// rounding.
const SINGULAR: f64 = 1e-14;
/// A box is widened by this share of its width, since Krawczyk's must lie strictly inside.
const INFLATION: f64 = 0.1;
/// It is also widened by this share of its values, in case it has no width.
const LEAST_INFLATION: f64 = 1e-14;
/// An enclosure is tight once a step leaves this share of every side.
const STALLED: f64 = 0.99;
/// A side around zero could shrink for ever. Below this it is well within `TINY`.
const TIGHT_AT_ZERO: f64 = 1e-110;
/// Gauss-Newton steps from one start.
const DESCENT_STEPS: usize = 70;
/// In the first of them, the cutoff for singular values follows the misfit.
const DAMPED_STEPS: usize = 30;
/// A relative slope below this counts as zero, as along a line of solutions.
const FLAT: f64 = 1e-10;
/// A misfit of two roundings of an equation's terms.
const SOLVED: f64 = 4e-16;
/// In e-folds of any one variable, so that a poor start does not overflow.
const LONGEST_STEP: f64 = 3.0;
/// An equation is near zero where its terms cancel to half the digits.
const BALANCED: f64 = 1e-8;
/// The relative step along a flat direction, far beyond the blur of a multiple solution.
const FLAT_STEP: f64 = 0.05;
/// The share of that step which must be left once the equations are solved again.
const KEPT_STEP: f64 = 0.3;

pub(super) struct Face {
    pub region: Vec<Interval>,
    /// The variables that are not zero.
    unknowns: Vec<usize>,
    /// How many variables there are in all.
    dimension: usize,
    graph: Graph,
    equations: Vec<Id>,
    /// The equations and then the conditions, with the values that each may take.
    bounds: Machine<Interval>,
    wanted: Vec<Interval>,
    /// Built on first use: most faces are ruled out without it.
    slopes: Option<FaceSlopes>,
}

struct FaceSlopes {
    over_box: Machine<Interval>,
    /// The equations, then their slopes.
    at_point: Machine<f64>,
}

/// The equations over a box, to first order about its middle.
pub(super) struct Expansion {
    middle: Vec<f64>,
    at_middle: Vec<Interval>,
    /// Row after row.
    pub slopes: Vec<Interval>,
    offsets: Vec<Interval>,
}

fn dot(terms: impl Iterator<Item = Interval>) -> Interval {
    terms.fold(Interval::point(0.0), |sum, term| sum + term)
}

impl Expansion {
    fn spread(&self, row: usize) -> Interval {
        let slopes = &self.slopes[row * self.offsets.len()..];
        dot(slopes.iter().zip(&self.offsets).map(|(&slope, &offset)| slope * offset))
    }

    pub fn excludes_zero(&self) -> bool {
        (0..self.at_middle.len()).any(|row| !(self.at_middle[row] + self.spread(row)).contains(0.0))
    }

    /// Whether the equations vary no more across the box than their own rounding.
    pub fn is_lost_in_rounding(&self) -> bool {
        (0..self.at_middle.len())
            .all(|row| self.spread(row).width() <= 2.0 * self.at_middle[row].width())
    }

    /// Krawczyk's (1969) box, which holds every solution in this one, and the part of its width
    /// that is rounding. If it lies inside this box, there is exactly one solution.
    pub fn krawczyk(&self) -> Option<(Vec<Interval>, Vec<f64>)> {
        let rows = self.at_middle.len();
        let size = self.middle.len();
        let slopes = Matrix::from_fn(rows, size, |i, j| self.slopes[i * size + j].middle());
        let inverse = slopes
            .scaled_pseudo_inverse(SINGULAR)
            .filter(|y| y.null_space.is_empty() && y.matrix.is_finite())?;
        let side = |i: usize| {
            let row = |k: usize| Interval::point(inverse.matrix[(i, k)]);
            let step = Interval::point(self.middle[i])
                - dot((0..rows).map(|k| row(k) * self.at_middle[k]));
            let rest = dot((0..size).map(|j| {
                let product = dot((0..rows).map(|k| row(k) * self.slopes[k * size + j]));
                (Interval::point(f64::from(i == j)) - product) * self.offsets[j]
            }));
            (step + rest, step.width())
        };
        let (sides, rounding): (Vec<Interval>, Vec<f64>) = (0..size).map(side).unzip();
        sides.iter().all(|side| side.is_bounded()).then_some((sides, rounding))
    }
}

impl Face {
    /// `None` if the equations plainly have no solution in the region.
    pub fn new(
        mut graph: Graph,
        equations: Vec<Id>,
        conditions: Vec<(Id, Interval)>,
        unknowns: Vec<usize>,
        dimension: usize,
        region: Vec<Interval>,
    ) -> Option<Self> {
        let inputs: Vec<Id> = unknowns.iter().map(|&i| graph.variable(i)).collect();
        let zeros = equations.iter().map(|&id| (id, Interval::point(0.0)));
        let (outputs, wanted): (Vec<Id>, Vec<Interval>) = zeros.chain(conditions).unzip();
        let bounds = Tape::new(&graph, &inputs, &outputs).machine();
        let mut face =
            Self { region, unknowns, dimension, graph, equations, bounds, wanted, slopes: None };
        face.narrow(&mut face.region.clone()).then_some(face)
    }

    pub fn equations(&self) -> usize {
        self.equations.len()
    }

    /// The work of examining one box.
    pub fn cost(&mut self) -> usize {
        let size = self.region.len();
        4 * self.bounds.cost()
            + self.slopes().over_box.cost()
            + 2 * size.pow(3)
            + 60 * size * size
            + 60
    }

    fn slopes(&mut self) -> &mut FaceSlopes {
        self.slopes.get_or_insert_with(|| {
            let inputs: Vec<Id> = self.unknowns.iter().map(|&i| self.graph.variable(i)).collect();
            let jacobian = self.graph.jacobian(&self.equations, &inputs);
            let everything = [&self.equations[..], &jacobian].concat();
            FaceSlopes {
                over_box: Tape::new(&self.graph, &inputs, &jacobian).machine(),
                at_point: Tape::new(&self.graph, &inputs, &everything).machine(),
            }
        })
    }

    pub fn narrow(&mut self, region: &mut [Interval]) -> bool {
        self.bounds.narrow(region, &self.wanted)
    }

    /// `None` where the equations jump, or have a pole or an infinite slope.
    pub fn expand(&mut self, region: &[Interval]) -> Option<Expansion> {
        let count = self.equations.len();
        if !self.bounds.run(region).outputs().take(count).all(|value| value.regular) {
            return None;
        }
        let slopes: Vec<Interval> = self.slopes().over_box.run(region).outputs().collect();
        let middle: Vec<f64> = region.iter().map(|side| side.middle()).collect();
        let point: Vec<Interval> = middle.iter().map(|&x| Interval::point(x)).collect();
        let at_middle: Vec<Interval> = self.bounds.run(&point).outputs().take(count).collect();
        let offsets = region.iter().zip(&point).map(|(&side, &x)| side - x).collect();
        let bounded = slopes.iter().chain(&at_middle).all(|x| x.is_bounded());
        bounded.then_some(Expansion { middle, at_middle, slopes, offsets })
    }

    /// Shows that a box around `region` holds at most one solution, and encloses that tightly.
    pub fn isolate(&mut self, region: &[Interval]) -> Option<Vec<Interval>> {
        let mut around = region.to_vec();
        for _ in 0..3 {
            around.iter_mut().for_each(|x| {
                *x = x.widened(INFLATION * x.width() + LEAST_INFLATION * x.magnitude())
            });
            let (image, _) = self.expand(&around)?.krawczyk()?;
            if image.iter().zip(&around).all(|(k, x)| x.low < k.low && k.high < x.high) {
                return Some(self.tighten(image));
            }
            around.iter_mut().zip(image).for_each(|(x, k)| *x = x.hull(k));
        }
        None
    }

    fn tighten(&mut self, mut enclosure: Vec<Interval>) -> Vec<Interval> {
        for _ in 0..100 {
            let Some((image, _)) = self.expand(&enclosure).and_then(|e| e.krawczyk()) else {
                break;
            };
            let next: Vec<Interval> = enclosure.iter().zip(image).map(|(x, k)| x.meet(k)).collect();
            let shrinks = |(new, old): (&Interval, &Interval)| {
                new.width() < STALLED * old.width() && old.magnitude() > TIGHT_AT_ZERO
            };
            if next.iter().any(|side| side.is_empty()) || !next.iter().zip(&enclosure).any(shrinks)
            {
                break;
            }
            enclosure = next;
        }
        enclosure
    }

    /// The solution in `enclosure` as a point of the whole region, unless it is none or lies outside.
    pub fn root(&mut self, enclosure: &[Interval], proved: bool) -> Option<Root> {
        let inside = enclosure
            .iter()
            .zip(&self.region)
            .all(|(x, side)| x.contains(0.0) || !x.meet(*side).is_empty());
        let fits = |(value, wanted): (Interval, &Interval)| !value.meet(*wanted).is_empty();
        (inside && self.bounds.run(enclosure).outputs().zip(&self.wanted).all(fits)).then(|| {
            let enclosure = self.embed(enclosure, Interval::point(0.0));
            let point = enclosure.iter().map(|side| plainest(side.low, side.high)).collect();
            // With more equations than unknowns, only a combination of them was shown to vanish.
            Root { point, enclosure, proved: proved && self.equations.len() == self.region.len() }
        })
    }

    pub fn embed<T: Copy>(&self, values: &[T], zero: T) -> Vec<T> {
        let mut all = vec![zero; self.dimension];
        self.unknowns.iter().zip(values).for_each(|(&i, &value)| all[i] = value);
        all
    }

    /// Gauss-Newton steps from `point`, in relative terms. Returns the solution, and the
    /// directions in which the equations are flat there.
    pub fn descend(&mut self, mut point: Vec<f64>) -> Option<(Vec<f64>, Vec<Vec<f64>>)> {
        let rows = self.equations.len();
        let size = point.len();
        for iteration in 0..DESCENT_STEPS {
            let values: Vec<f64> = self.slopes().at_point.run(&point).outputs().collect();
            let sizes = self.term_sizes(&point);
            let turnover = |i: usize| sizes[i];
            let residual: Vec<f64> = (0..rows).map(|i| values[i] / turnover(i)).collect();
            let slopes = Matrix::from_fn(rows, size, |i, j| {
                values[rows + i * size + j] * point[j] / turnover(i)
            });
            // Near a line of solutions the slopes are nearly singular, and a full step slides off along it.
            let misfit = residual.iter().fold(0.0, |worst: f64, r| worst.max(r.abs()));
            let mut inverse = slopes.pseudo_inverse(if iteration < DAMPED_STEPS {
                (100.0 * misfit).clamp(FLAT, 0.1)
            } else {
                FLAT
            })?;
            if misfit < SOLVED && residual.iter().all(|r| r.is_finite()) {
                if slopes.norm() < FLAT {
                    inverse.null_space = vec![vec![1.0; size]];
                }
                return Some((point, inverse.null_space));
            }
            let step = inverse.matrix.apply(&residual);
            let longest = step.iter().fold(0.0, |longest: f64, s| longest.max(s.abs()));
            point
                .iter_mut()
                .zip(&step)
                .for_each(|(x, s)| *x *= (-s * (LONGEST_STEP / longest).min(1.0)).exp());
        }
        None
    }

    /// Whether the equations are near zero at `point`, beside the size of their terms.
    pub fn is_balanced(&mut self, point: &[f64]) -> bool {
        let sizes = self.term_sizes(point);
        self.slopes()
            .at_point
            .run(point)
            .outputs()
            .zip(sizes)
            .all(|(value, size)| value.abs() <= BALANCED * size)
    }

    /// The size of each equation's terms, as its rounding at `point` shows it.
    fn term_sizes(&mut self, point: &[f64]) -> Vec<f64> {
        let point: Vec<Interval> = point.iter().map(|&x| Interval::point(x).widened(0.0)).collect();
        let size = |value: Interval| {
            if value.is_bounded() {
                (value.width() / f64::EPSILON).max(LEAST_SCALE)
            } else {
                LEAST_SCALE
            }
        };
        self.bounds.run(&point).outputs().take(self.equations.len()).map(size).collect()
    }

    /// Whether solutions go on for a good way from `point` in the flat direction.
    pub fn extends(&mut self, point: &[f64], flat: &[f64]) -> bool {
        [FLAT_STEP, -FLAT_STEP].into_iter().any(|length| {
            let moved = point.iter().zip(flat).map(|(x, v)| x * (1.0 + length * v)).collect();
            self.descend(moved).is_some_and(|(other, flat)| {
                let distance =
                    other.iter().zip(point).map(|(a, b)| (a / b - 1.0).abs()).fold(0.0, f64::max);
                !flat.is_empty()
                    && distance > KEPT_STEP * length.abs() / (point.len() as f64).sqrt()
            })
        })
    }
}
