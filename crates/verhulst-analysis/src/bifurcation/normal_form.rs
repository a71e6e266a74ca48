//! The quadratic and cubic terms that decide a bifurcation's kind and criticality, from exact
//! derivatives (Kuznetsov, Elements of Applied Bifurcation Theory, chapters 4 and 5). The formulas
//! are written with the characteristic matrix, so they hold for delays too.

use super::{family::Family, result::Criticality};
use crate::{
    complex::{self, Complex},
    matrix::Matrix,
};
use verhulst_eval::{Machine, Tape};
use verhulst_model::graph::{Id, Node};

/// The share of the model's speed by which a root is moved to make Δ invertible. It is also about
/// the error of the modes.
const BESIDE_ROOT: f64 = 1e-11;
/// An exponent within this share of the speed from the critical root is that root.
const AT_ROOT: f64 = 1e-6;
/// The share by which it is then moved.
const RESPONSE_SHIFT: f64 = 1e-7;
/// A multiplier whose third or fourth power is this near 1 is a strong resonance.
const RESONANT: f64 = 1e-6;
/// A cubic coefficient below this share of its terms has no certain sign.
const CLEAR_CUBIC: f64 = 1e-7;
/// A quadratic one below this share of its own and the cubic terms is zero, as by symmetry.
const CLEAR_QUADRATIC: f64 = 1e-6;

type Vector = Vec<Complex>;

/// The linearised equations at an equilibrium, or once round a map's cycle.
pub(super) struct CharacteristicMatrix {
    slopes: Matrix,
    /// Each delayed value's variable and lag.
    delays: Vec<(usize, f64)>,
    /// Each variable's usual size.
    sizes: Vec<f64>,
}

impl CharacteristicMatrix {
    /// The family's slopes must be set to the parameters' values.
    pub fn new(family: &mut Family, points: &[Vec<f64>]) -> Self {
        let steps: Vec<Matrix> = points.iter().map(|point| family.linear.slopes(point)).collect();
        let slopes = steps[1..].iter().fold(steps[0].clone(), |product, next| next.times(&product));
        Self {
            slopes,
            delays: family
                .system
                .delays
                .iter()
                .map(|delay| delay.variable)
                .zip(family.linear.lags())
                .collect(),
            sizes: family.extend(&family.sizes),
        }
    }

    /// An entry of Δ(λ) = λ − A − Σ B exp(−λτ), or of its derivative.
    pub fn entry(&self, root: Complex, derivative: bool, i: usize, j: usize) -> Complex {
        let delayed =
            self.delays.iter().zip(self.slopes.rows..).filter(|((variable, _), _)| *variable == j);
        let echo = |((_, lag), k): (&(usize, f64), usize)| {
            (-root * lag).exp() * self.slopes[(i, k)] * if derivative { *lag } else { -1.0 }
        };
        let own = if derivative {
            Complex::from(f64::from(i == j))
        } else {
            root * f64::from(i == j) - self.slopes[(i, j)]
        };
        own + delayed.map(echo).sum::<Complex>()
    }

    /// Taken in the variables' usual sizes, so that their units do not choose the pivots.
    fn inverse(&self, root: Complex) -> Vec<Vector> {
        let size = self.slopes.rows;
        let ratio = |i: usize, j: usize| self.sizes[i] / self.sizes[j];
        let scaled = complex::inverse(size, |i, j| self.entry(root, false, i, j) / ratio(i, j));
        (0..size).map(|i| (0..size).map(|j| scaled[i][j] * ratio(i, j)).collect()).collect()
    }

    /// A mode at the present and at each delay.
    fn with_past(&self, mode: &[Complex], root: Complex) -> Vector {
        mode.iter()
            .copied()
            .chain(self.delays.iter().map(|&(i, lag)| mode[i] * (-root * lag).exp()))
            .collect()
    }

    /// A shift of a root that is small beside the model's rates.
    fn nudge(&self, share: f64) -> f64 {
        let size = self.slopes.rows;
        let strengths = self.slopes.map(|x| if x.is_finite() { x.abs() } else { 0.0 });
        let mut links = strengths.select(&(0..size).collect::<Vec<_>>());
        for (&(variable, _), column) in self.delays.iter().zip(size..) {
            (0..size).for_each(|i| links[(i, variable)] += strengths[(i, column)]);
        }
        share * Some(links.speed()).filter(|&speed| speed > 0.0).unwrap_or(1.0)
    }

    /// The mode that `force` drives at the exponent `at`, with its past. At the critical `root`
    /// itself there is none, so it is taken just beside that.
    fn response(&self, root: Complex, at: Complex, force: &Vector) -> Vector {
        let shift =
            if (root - at).norm() < self.nudge(AT_ROOT) { self.nudge(RESPONSE_SHIFT) } else { 0.0 };
        let driven = |row: &Vector| row.iter().zip(force).map(|(a, b)| a * b).sum();
        self.with_past(&self.inverse(at + shift).iter().map(driven).collect::<Vector>(), at)
    }

    /// The right and left eigenvectors, with p Δ′ q = 1 and q about as large as the variables.
    /// Just beside a root, the inverse of Δ is their outer product.
    pub fn modes(&self, root: Complex) -> [Vector; 2] {
        let sizes = &self.sizes;
        let inverse = self.inverse(root + self.nudge(BESIDE_ROOT));
        let all = || 0..self.slopes.rows;
        let weight = |&(i, j): &(usize, usize)| inverse[i][j].norm() * sizes[j] / sizes[i];
        let (row, column) = all()
            .flat_map(|i| all().map(move |j| (i, j)))
            .max_by(|a, b| weight(a).total_cmp(&weight(b)))
            .unwrap_or((0, 0));
        let right: Vector =
            all().map(|i| inverse[i][column] / inverse[row][column] * sizes[row]).collect();
        let overlap: Complex = all()
            .flat_map(|i| all().map(move |j| (i, j)))
            .map(|(i, j)| inverse[row][i] * self.entry(root, true, i, j) * right[j])
            .sum();
        [right, inverse[row].iter().map(|entry| entry / overlap).collect()]
    }
}

/// A vector's part along the critical mode.
#[derive(Default)]
struct Projection {
    value: Complex,
    /// Of its terms, before they cancel.
    size: f64,
}

impl Projection {
    fn new(left: &Vector, vector: &Vector) -> Self {
        let terms = left.iter().zip(vector).map(|(p, x)| p * x);
        terms.fold(Self::default(), |sum, term| Self {
            value: sum.value + term,
            size: sum.size + term.norm(),
        })
    }
}

/// The coefficients of a normal form.
pub(super) struct Coefficients {
    /// Whether the quadratic term is more than rounding, if it has a value.
    pub quadratic: Option<bool>,
    /// By the cubic term, if that is more than rounding.
    pub criticality: Option<Criticality>,
}

pub(super) struct NormalForms {
    /// The second and third derivatives of the equations along given directions.
    machines: [Machine<f64>; 2],
    discrete: bool,
}

impl NormalForms {
    pub fn new(family: &Family) -> Self {
        let mut system = family.system.clone();
        let mut inputs = system.inputs();
        let width = system.size + system.delays.len();
        let moving = inputs[..width].to_vec();
        let mut outputs = system.rates.clone();
        let mut tapes = Vec::new();
        for order in 0..3 {
            let direction: Vec<Id> = (0..width)
                .map(|k| system.graph.insert(Node::Argument(order * width + k)))
                .collect();
            outputs = system.graph.directional(&outputs, |_, id| {
                moving.iter().position(|&other| other == id).map(|k| direction[k])
            });
            inputs.extend(direction);
            tapes.push(Tape::new(&system.graph, &inputs, &outputs));
        }
        Self { machines: [tapes[1].machine(), tapes[2].machine()], discrete: system.discrete }
    }

    /// The derivative at one point along two or three complex directions, part by part.
    fn along(&mut self, inputs: &[f64], directions: &[&Vector]) -> Vector {
        let machine = &mut self.machines[directions.len() - 2];
        let mut total = vec![Complex::default(); machine.outputs().count()];
        for imaginary in 0u32..1 << directions.len() {
            let parts = directions.iter().enumerate().flat_map(|(k, direction)| {
                direction.iter().map(move |z| if imaginary >> k & 1 == 1 { z.im } else { z.re })
            });
            let values =
                machine.run(&inputs.iter().copied().chain(parts).collect::<Vec<_>>()).outputs();
            total
                .iter_mut()
                .zip(values)
                .for_each(|(sum, value)| *sum += Complex::i().powu(imaginary.count_ones()) * value);
        }
        total
    }

    /// The second derivative along the first two directions and the third along all three, once
    /// round the points, by the chain rule.
    fn round(
        &mut self,
        family: &mut Family,
        points: &[Vec<f64>],
        [u, v, w]: [&Vector; 3],
    ) -> [Vector; 2] {
        let zero = vec![Complex::default(); u.len()];
        // The changes along u, v and w, then along uv, uw and vw, then along uvw.
        let mut jet = [u, v, w, &zero, &zero, &zero, &zero].map(Vec::clone);
        for point in points {
            let inputs = family.linear.inputs(point, |x| x);
            let slopes = family.linear.slopes(point);
            let terms: [&[&[usize]]; 7] = [
                &[],
                &[],
                &[],
                &[&[0, 1]],
                &[&[0, 2]],
                &[&[1, 2]],
                &[&[0, 1, 2], &[3, 2], &[4, 1], &[5, 0]],
            ];
            jet = std::array::from_fn(|k| {
                let mut next: Vector = (0..slopes.rows)
                    .map(|i| (0..slopes.columns).map(|j| jet[k][j] * slopes[(i, j)]).sum())
                    .collect();
                for term in terms[k] {
                    let part =
                        self.along(&inputs, &term.iter().map(|&l| &jet[l]).collect::<Vec<_>>());
                    next.iter_mut().zip(part).for_each(|(sum, part)| *sum += part);
                }
                next
            });
        }
        [jet[3].clone(), jet[6].clone()]
    }

    /// For a critical eigenvalue or multiplier `root`.
    pub fn coefficients(
        &mut self,
        family: &mut Family,
        points: &[Vec<f64>],
        root: Complex,
    ) -> Coefficients {
        let linear = CharacteristicMatrix::new(family, points);
        let [right, left] = linear.modes(root);
        let mode = linear.with_past(&right, root);
        let mirror: Vector = mode.iter().map(Complex::conj).collect();
        let mut round =
            |forms: &mut Self, directions: [&Vector; 3]| forms.round(family, points, directions);
        let [square, cube] = round(self, [&mode, &mode, &mirror]);
        let [mixed, _] = round(self, [&mode, &mirror, &mode]);
        // How the state answers to the quadratic terms: at twice the frequency, and by a lasting shift.
        let (doubled, lasting) = if self.discrete {
            (root * root, Complex::from(1.0))
        } else {
            (2.0 * root, Complex::default())
        };

        let [by_doubled, _] =
            round(self, [&mirror, &linear.response(root, doubled, &square), &mode]);
        let [by_lasting, _] = round(self, [&mode, &linear.response(root, lasting, &mixed), &mode]);

        let [quadratic, first, second, third] =
            [&square, &cube, &by_doubled, &by_lasting].map(|vector| Projection::new(&left, vector));
        let cubic = (first.value + second.value + 2.0 * third.value)
            / if self.discrete { root } else { Complex::from(1.0) };
        // At a third or a quarter of a turn, further terms count.
        let resonant = self.discrete
            && root.im != 0.0
            && [3, 4].into_iter().any(|k| (root.powu(k) - 1.0).norm() < RESONANT);
        let clear =
            cubic.re.abs() > CLEAR_CUBIC * (first.size + second.size + third.size) && !resonant;
        Coefficients {
            quadratic: quadratic.size.is_finite().then(|| {
                quadratic.size > 0.0
                    && !(quadratic.value.norm() <= CLEAR_QUADRATIC * (quadratic.size + first.size))
            }),
            criticality: clear.then_some(if cubic.re < 0.0 {
                Criticality::Supercritical
            } else {
                Criticality::Subcritical
            }),
        }
    }
}
