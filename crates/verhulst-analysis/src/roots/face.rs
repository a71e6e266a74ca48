//! The equations on one face of the region, and what can be proved about a box of it.

use super::Root;
use crate::matrix::Matrix;
use verhulst_base::state::plainest;
use verhulst_eval::{Interval, Machine, Tape};
use verhulst_model::graph::{Graph, Id};

pub(super) struct Face {
    pub region: Vec<Interval>,
    /// The variables that are not zero, and how many variables there are in all.
    unknowns: (Vec<usize>, usize),
    graph: Graph,
    equations: Vec<Id>,
    /// The equations and then the conditions, with the values that each may take.
    bounds: Machine<Interval>,
    wanted: Vec<Interval>,
    /// Built on first use: most faces are ruled out without it.
    slopes: Option<(Machine<Interval>, Machine<f64>)>,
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
        let (rows, size) = (self.at_middle.len(), self.middle.len());
        let slopes = Matrix::from_fn(rows, size, |i, j| self.slopes[i * size + j].middle());
        let inverse = slopes
            .scaled_pseudo_inverse(1e-14)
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
        unknowns: (Vec<usize>, usize),
        region: Vec<Interval>,
    ) -> Option<Self> {
        let inputs: Vec<Id> = unknowns.0.iter().map(|&i| graph.variable(i)).collect();
        let zeros = equations.iter().map(|&id| (id, Interval::point(0.0)));
        let (outputs, wanted): (Vec<Id>, Vec<Interval>) = zeros.chain(conditions).unzip();
        let bounds = Tape::new(&graph, &inputs, &outputs).machine();
        let mut face = Self { region, unknowns, graph, equations, bounds, wanted, slopes: None };
        face.narrow(&mut face.region.clone()).then_some(face)
    }

    pub fn equations(&self) -> usize {
        self.equations.len()
    }

    /// The work of examining one box.
    pub fn cost(&mut self) -> usize {
        let size = self.region.len();
        4 * self.bounds.cost() + self.slopes().0.cost() + 2 * size.pow(3) + 60 * size * size + 60
    }

    fn slopes(&mut self) -> &mut (Machine<Interval>, Machine<f64>) {
        self.slopes.get_or_insert_with(|| {
            let inputs: Vec<Id> = self.unknowns.0.iter().map(|&i| self.graph.variable(i)).collect();
            let jacobian = self.graph.jacobian(&self.equations, &inputs);
            let everything = [&self.equations[..], &jacobian].concat();
            (
                Tape::new(&self.graph, &inputs, &jacobian).machine(),
                Tape::new(&self.graph, &inputs, &everything).machine(),
            )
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
        let slopes: Vec<Interval> = self.slopes().0.run(region).outputs().collect();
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
            around.iter_mut().for_each(|x| *x = x.widened(0.1 * x.width() + 1e-14 * x.magnitude()));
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
                new.width() < 0.99 * old.width() && old.magnitude() > 1e-110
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
        let mut all = vec![zero; self.unknowns.1];
        self.unknowns.0.iter().zip(values).for_each(|(&i, &value)| all[i] = value);
        all
    }

    /// Gauss-Newton steps from `point`, in relative terms. Returns the solution, and the
    /// directions in which the equations are flat there.
    pub fn descend(&mut self, mut point: Vec<f64>) -> Option<(Vec<f64>, Vec<Vec<f64>>)> {
        let (rows, size) = (self.equations.len(), point.len());
        for iteration in 0..70 {
            let values: Vec<f64> = self.slopes().1.run(&point).outputs().collect();
            let sizes = self.term_sizes(&point);
            let turnover = |i: usize| sizes[i];
            let residual: Vec<f64> = (0..rows).map(|i| values[i] / turnover(i)).collect();
            let slopes = Matrix::from_fn(rows, size, |i, j| {
                values[rows + i * size + j] * point[j] / turnover(i)
            });
            // Near a line of solutions the slopes are nearly singular, and a full step slides off along it.
            let misfit = residual.iter().fold(0.0, |worst: f64, r| worst.max(r.abs()));
            let mut inverse = slopes.pseudo_inverse(if iteration < 30 {
                (100.0 * misfit).clamp(1e-10, 0.1)
            } else {
                1e-10
            })?;
            if misfit < 4e-16 && residual.iter().all(|r| r.is_finite()) {
                if slopes.norm() < 1e-10 {
                    inverse.null_space = vec![vec![1.0; size]];
                }
                return Some((point, inverse.null_space));
            }
            let step = inverse.matrix.apply(&residual);
            let longest = step.iter().fold(0.0, |longest: f64, s| longest.max(s.abs()));
            point
                .iter_mut()
                .zip(&step)
                .for_each(|(x, s)| *x *= (-s * (3.0 / longest).min(1.0)).exp());
        }
        None
    }

    /// Whether the equations are near zero at `point`, beside the size of their terms.
    pub fn is_balanced(&mut self, point: &[f64]) -> bool {
        let sizes = self.term_sizes(point);
        self.slopes()
            .1
            .run(point)
            .outputs()
            .zip(sizes)
            .all(|(value, size)| value.abs() <= 1e-8 * size)
    }

    /// The size of each equation's terms, as its rounding at `point` shows it.
    fn term_sizes(&mut self, point: &[f64]) -> Vec<f64> {
        let point: Vec<Interval> = point.iter().map(|&x| Interval::point(x).widened(0.0)).collect();
        let size = |value: Interval| {
            if value.is_bounded() { (value.width() / f64::EPSILON).max(1e-300) } else { 1e-300 }
        };
        self.bounds.run(&point).outputs().take(self.equations.len()).map(size).collect()
    }

    /// Whether solutions go on for a good way from `point` in the flat direction.
    pub fn extends(&mut self, point: &[f64], flat: &[f64]) -> bool {
        [0.05, -0.05].into_iter().any(|length| {
            let moved = point.iter().zip(flat).map(|(x, v)| x * (1.0 + length * v)).collect();
            self.descend(moved).is_some_and(|(other, flat)| {
                let distance =
                    other.iter().zip(point).map(|(a, b)| (a / b - 1.0).abs()).fold(0.0, f64::max);
                !flat.is_empty() && distance > 0.3 * length.abs() / (point.len() as f64).sqrt()
            })
        })
    }
}
