//! A threshold of equilibria as a curve across two parameters.

use super::{
    branch_point::MooreSystem,
    family::Family,
    normal_form::CharacteristicMatrix,
    result::{Bifurcation, BifurcationKind, End},
    scan::Event,
    steady::EquilibriumCurve,
    tracer::{Bound, CurvePoint, ImplicitCurve, TracedCurve, central_differences, locate},
};
use crate::{
    complex::{self, Complex},
    matrix::Matrix,
};
use std::f64::consts::PI;
use verhulst_base::state::{State, plainest};

/// Stands in for the size of the eigenvalues where all are zero.
const LEAST_RATE: f64 = 1e-8;
/// The share of that size by which a root is moved, to see whose determinant vanishes at it.
const ROOT_SHIFT: f64 = 1e-4;
/// The plainest number within this share of its scale is reported.
const ROUNDING: f64 = 1e-13;
/// Nothing is subtracted, so the step can be far below rounding.
const COMPLEX_STEP: f64 = 1e-40;
/// A curve ends where a pair of roots is about to turn real: at this share of its first frequency,
/// or this near π.
const NEARLY_REAL: f64 = 1e-3;
/// A crossing lasts while its slack is within this, a hundred times `TOLERANCE`.
const LARGEST_SLACK: f64 = 1e-9;
/// Coarser than for a branch, since the condition is built from slopes and has more rounding.
const TOLERANCE: f64 = 1e-11;

enum DefiningCondition {
    /// The characteristic matrix of these variables is singular at this real root.
    Real(Vec<usize>, f64),
    /// The same at a turning root. Its frequency is one more unknown, which began at this value.
    Turning(Vec<usize>, f64),
    /// Two branches cross away from zero.
    Crossing(Box<MooreSystem>),
}

/// The unknowns are those of `steady`, then any that the condition adds.
pub(super) struct Threshold {
    pub kind: BifurcationKind,
    pub steady: EquilibriumCurve,
    condition: DefiningCondition,
}

fn determinant(linear: &CharacteristicMatrix, among: &[usize], root: Complex) -> Complex {
    complex::determinant(among.len(), |i, j| linear.entry(root, false, among[i], among[j]))
}

impl Threshold {
    /// Returns the unknowns too, at `event`, which was found at these values of both parameters.
    pub fn new(family: &Family, event: &Event, values: &[f64]) -> Option<(Self, Vec<f64>)> {
        let kind = event.bifurcation.kind;
        let state = &event.solution.points[0][..family.system.names.len()];
        let root = event.root;
        let mut steady =
            EquilibriumCurve::new(family, EquilibriumCurve::present(family, state), true);
        let mut u = steady.pack(state, values);
        steady.unpack(&u);
        // The eigenvalue belongs to the species that are present, or to the invaders.
        let linear = CharacteristicMatrix::new(&mut steady.family, &event.solution.points);
        let (present, absent): (Vec<usize>, Vec<usize>) = (0..family.system.size)
            .partition(|&i| steady.present.contains(&family.system.owners[i]));
        let rates = event
            .solution
            .eigenvalues
            .iter()
            .map(|z| z.modulus())
            .filter(|size| size.is_finite())
            .fold(LEAST_RATE, f64::max);
        let flatness = |among: &[usize]| {
            determinant(&linear, among, root).norm()
                / determinant(&linear, among, root + ROOT_SHIFT * rates).norm()
        };
        let invades = flatness(&absent) < flatness(&present);
        let among = if invades { absent } else { present };
        let condition = match (kind, event.bifurcation.frequency) {
            (_, Some(frequency)) => {
                u.push(frequency);
                DefiningCondition::Turning(among, frequency)
            }
            (BifurcationKind::Transcritical | BifurcationKind::Pitchfork, _) if !invades => {
                let (crossing, unknowns) = MooreSystem::new(family, state, values)?;
                (steady, u) = (crossing.steady.clone(), unknowns);
                DefiningCondition::Crossing(crossing.into())
            }
            (BifurcationKind::Degenerate | BifurcationKind::BorderCollision, _) => return None,
            _ => DefiningCondition::Real(among, root.re),
        };
        Some((Self { kind, steady, condition }, u))
    }

    fn first_parameter(&self) -> usize {
        self.steady.present.len()
    }

    fn linear(&mut self, u: &[f64]) -> CharacteristicMatrix {
        let state = self.steady.unpack(u).0;
        let point = self.steady.family.extend(&state);
        CharacteristicMatrix::new(&mut self.steady.family, &[point])
    }

    fn residuals(&mut self, u: &[f64]) -> Option<Vec<f64>> {
        if let DefiningCondition::Crossing(crossing) = &mut self.condition {
            return crossing.residuals(u);
        }
        let (mut residuals, _) = self.steady.equations(&u[..self.first_parameter() + 2])?;
        let linear = self.linear(u);
        let discrete = self.steady.family.system.discrete;
        let frequency = u[u.len() - 1];
        match &self.condition {
            DefiningCondition::Real(among, root) => {
                residuals.push(determinant(&linear, among, Complex::from(*root)).re)
            }
            DefiningCondition::Turning(among, _) => {
                let root =
                    if discrete { Complex::cis(frequency) } else { Complex::new(0.0, frequency) };
                // A real root would also make the imaginary part vanish, so that factor is taken out.
                let value = determinant(&linear, among, root);
                residuals.extend([value.re, value.im / root.im]);
            }
            DefiningCondition::Crossing(_) => {}
        }
        Some(residuals)
    }

    pub fn describe(&mut self, kind: BifurcationKind, u: &[f64]) -> Bifurcation {
        let tidy = |(x, scale): (&f64, f64)| plainest(x - ROUNDING * scale, x + ROUNDING * scale);
        let u: &[f64] = &u.iter().zip(self.scales(u)).map(tidy).collect::<Vec<_>>();
        let (state, values) = self.steady.unpack(u);
        let family = &self.steady.family;
        let frequency =
            matches!(self.condition, DefiningCondition::Turning(..)).then(|| u[u.len() - 1]);
        Bifurcation {
            kind,
            at: State::new(&family.names, &values),
            state: family.state(&state),
            period: family.system.discrete.then_some(1.0),
            frequency,
            criticality: None,
        }
    }

    /// The cusps and Bogdanov-Takens points of a curve of folds, which are also put in among its points.
    pub fn special_points(&mut self, path: &mut TracedCurve) -> Vec<Bifurcation> {
        let (DefiningCondition::Real(among, root), BifurcationKind::Fold) =
            (&self.condition, self.kind)
        else {
            return Vec::new();
        };
        let among = among.clone();
        let root = *root;
        let first = self.first_parameter();
        let mut found = Vec::new();
        let mut index = 0;
        while let Some([a, b]) = path.points[index..].first_chunk() {
            let scales = self.scales(&a.u);
            let test = |kind: BifurcationKind, curve: &mut Self, point: &CurvePoint| match kind {
                // Seen in the plane of the parameters, the curve doubles back.
                BifurcationKind::Cusp => (first..first + 2)
                    .map(|k| point.tangent[k] / scales[k] * a.tangent[k] / scales[k])
                    .sum(),
                // The root is double: the determinant's slope, by a complex step.
                _ => {
                    determinant(&curve.linear(&point.u), &among, Complex::new(root, COMPLEX_STEP))
                        .im
                }
            };
            let special = [BifurcationKind::Cusp, BifurcationKind::BogdanovTakens].map(|kind| {
                let ends = [a, b].map(|point| test(kind, self, point));
                (ends[0] * ends[1].signum() < 0.0).then(|| {
                    let (_, point) =
                        locate(self, [a, b], ends, |curve, point| Some(test(kind, curve, point)));
                    (kind, point)
                })
            });
            for (kind, point) in special.into_iter().flatten() {
                found.push(self.describe(kind, &point.u));
                index += 1;
                path.points.insert(index, point);
            }
            index += 1;
        }
        found
    }
}

impl ImplicitCurve for Threshold {
    fn equations(&mut self, u: &[f64]) -> Option<(Vec<f64>, Matrix)> {
        central_differences(u, &self.scales(u), |u| self.residuals(u))
    }

    fn scales(&self, u: &[f64]) -> Vec<f64> {
        match &self.condition {
            DefiningCondition::Real(..) => self.steady.scales(u),
            DefiningCondition::Turning(_, first) => {
                [self.steady.scales(u), vec![u[u.len() - 1].abs().max(0.1 * first)]].concat()
            }
            DefiningCondition::Crossing(crossing) => crossing.scales.clone(),
        }
    }

    fn bounds(&self) -> Vec<Bound> {
        let highest = if self.steady.family.system.discrete { PI - NEARLY_REAL } else { f64::MAX };
        let own = match &self.condition {
            DefiningCondition::Real(..) => None,
            DefiningCondition::Turning(_, first) => Some((
                self.first_parameter() + 2,
                [(NEARLY_REAL * first, End::Joins), (highest, End::Joins)],
            )),
            // With slack left over, the second parameter has pulled the two branches apart.
            DefiningCondition::Crossing(crossing) => Some((
                crossing.scales.len() - 1,
                [(-LARGEST_SLACK, End::Stalled), (LARGEST_SLACK, End::Stalled)],
            )),
        };
        self.steady.bounds().into_iter().chain(own).collect()
    }

    fn tolerance(&self) -> f64 {
        TOLERANCE
    }
}
