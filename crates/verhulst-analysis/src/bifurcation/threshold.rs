//! A threshold of equilibria as a curve across two parameters.

use super::{
    branch_point::BranchPoint,
    family::Family,
    normal_form::Characteristic,
    result::{Bifurcation, BifurcationKind, End},
    scan::Event,
    steady::Steady,
    tracer::{Bound, Curve, Path, Point, differenced, locate},
};
use crate::{
    complex::{self, Complex},
    matrix::Matrix,
};
use std::f64::consts::PI;
use verhulst_base::state::{State, plainest};

enum Condition {
    /// The characteristic matrix of these variables is singular at this real root.
    Real(Vec<usize>, f64),
    /// The same at a turning root. Its frequency is one more unknown, which began at this value.
    Turning(Vec<usize>, f64),
    /// Two branches cross away from zero.
    Crossing(Box<BranchPoint>),
}

/// The unknowns are those of `steady`, then any that the condition adds.
pub(super) struct Threshold {
    pub kind: BifurcationKind,
    pub steady: Steady,
    condition: Condition,
}

fn determinant(linear: &Characteristic, among: &[usize], root: Complex) -> Complex {
    complex::determinant(among.len(), |i, j| linear.entry(root, false, among[i], among[j]))
}

impl Threshold {
    /// Returns the unknowns too, at `event`, which was found at these values of both parameters.
    pub fn new(family: &Family, event: &Event, values: &[f64]) -> Option<(Self, Vec<f64>)> {
        let (kind, state, root) = (
            event.bifurcation.kind,
            &event.seen.points[0][..family.system.names.len()],
            event.root,
        );
        let mut steady = Steady::new(family, Steady::present(family, state), true);
        let mut u = steady.pack(state, values);
        steady.unpack(&u);
        // The eigenvalue belongs to the species that are present, or to the invaders.
        let linear = Characteristic::new(&mut steady.family, &event.seen.points);
        let (present, absent): (Vec<usize>, Vec<usize>) = (0..family.system.size)
            .partition(|&i| steady.present.contains(&family.system.owners[i]));
        let rates = event
            .seen
            .eigenvalues
            .iter()
            .map(|z| z.modulus())
            .filter(|size| size.is_finite())
            .fold(1e-8, f64::max);
        let flatness = |among: &[usize]| {
            determinant(&linear, among, root).norm()
                / determinant(&linear, among, root + 1e-4 * rates).norm()
        };
        let invades = flatness(&absent) < flatness(&present);
        let among = if invades { absent } else { present };
        let condition = match (kind, event.bifurcation.frequency) {
            (_, Some(frequency)) => {
                u.push(frequency);
                Condition::Turning(among, frequency)
            }
            (BifurcationKind::Transcritical | BifurcationKind::Pitchfork, _) if !invades => {
                let (crossing, unknowns) = BranchPoint::new(family, state, values)?;
                (steady, u) = (crossing.steady.clone(), unknowns);
                Condition::Crossing(crossing.into())
            }
            (BifurcationKind::Degenerate | BifurcationKind::BorderCollision, _) => return None,
            _ => Condition::Real(among, root.re),
        };
        Some((Self { kind, steady, condition }, u))
    }

    fn first_parameter(&self) -> usize {
        self.steady.present.len()
    }

    fn linear(&mut self, u: &[f64]) -> Characteristic {
        let state = self.steady.unpack(u).0;
        let point = self.steady.family.extend(&state);
        Characteristic::new(&mut self.steady.family, &[point])
    }

    fn residuals(&mut self, u: &[f64]) -> Option<Vec<f64>> {
        if let Condition::Crossing(crossing) = &mut self.condition {
            return crossing.residuals(u);
        }
        let (mut residuals, _) = self.steady.equations(&u[..self.first_parameter() + 2])?;
        let (linear, discrete, frequency) =
            (self.linear(u), self.steady.family.system.discrete, u[u.len() - 1]);
        match &self.condition {
            Condition::Real(among, root) => {
                residuals.push(determinant(&linear, among, Complex::from(*root)).re)
            }
            Condition::Turning(among, _) => {
                let root =
                    if discrete { Complex::cis(frequency) } else { Complex::new(0.0, frequency) };
                // A real root would also make the imaginary part vanish, so that factor is taken out.
                let value = determinant(&linear, among, root);
                residuals.extend([value.re, value.im / root.im]);
            }
            Condition::Crossing(_) => {}
        }
        Some(residuals)
    }

    pub fn describe(&mut self, kind: BifurcationKind, u: &[f64]) -> Bifurcation {
        let tidy = |(x, scale): (&f64, f64)| plainest(x - 1e-13 * scale, x + 1e-13 * scale);
        let u: &[f64] = &u.iter().zip(self.scales(u)).map(tidy).collect::<Vec<_>>();
        let ((state, values), family) = (self.steady.unpack(u), &self.steady.family);
        let frequency = matches!(self.condition, Condition::Turning(..)).then(|| u[u.len() - 1]);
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
    pub fn special_points(&mut self, path: &mut Path) -> Vec<Bifurcation> {
        let (Condition::Real(among, root), BifurcationKind::Fold) = (&self.condition, self.kind)
        else {
            return Vec::new();
        };
        let (among, root, first) = (among.clone(), *root, self.first_parameter());
        let (mut found, mut index) = (Vec::new(), 0);
        while let Some([a, b]) = path.points[index..].first_chunk() {
            let scales = self.scales(&a.u);
            let test = |kind: BifurcationKind, curve: &mut Self, point: &Point| match kind {
                // Seen in the plane of the parameters, the curve doubles back.
                BifurcationKind::Cusp => (first..first + 2)
                    .map(|k| point.tangent[k] / scales[k] * a.tangent[k] / scales[k])
                    .sum(),
                // The root is double: the determinant's slope, by a complex step.
                _ => determinant(&curve.linear(&point.u), &among, Complex::new(root, 1e-40)).im,
            };
            let special = [BifurcationKind::Cusp, BifurcationKind::BogdanovTakens].map(|kind| {
                let ends = [a, b].map(|point| test(kind, self, point));
                (ends[0] * ends[1].signum() < 0.0).then(|| {
                    (
                        kind,
                        locate(self, [a, b], ends, |curve, point| Some(test(kind, curve, point))).1,
                    )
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

impl Curve for Threshold {
    fn equations(&mut self, u: &[f64]) -> Option<(Vec<f64>, Matrix)> {
        differenced(u, &self.scales(u), |u| self.residuals(u))
    }

    fn scales(&self, u: &[f64]) -> Vec<f64> {
        match &self.condition {
            Condition::Real(..) => self.steady.scales(u),
            Condition::Turning(_, first) => {
                [self.steady.scales(u), vec![u[u.len() - 1].abs().max(0.1 * first)]].concat()
            }
            Condition::Crossing(crossing) => crossing.scales.clone(),
        }
    }

    fn bounds(&self) -> Vec<Bound> {
        let highest = if self.steady.family.system.discrete { PI - 1e-3 } else { f64::MAX };
        let own = match &self.condition {
            Condition::Real(..) => None,
            Condition::Turning(_, first) => Some((
                self.first_parameter() + 2,
                [(1e-3 * first, End::Joins), (highest, End::Joins)],
            )),
            // With slack left over, the second parameter has pulled the two branches apart.
            Condition::Crossing(crossing) => {
                Some((crossing.scales.len() - 1, [(-1e-9, End::Stalled), (1e-9, End::Stalled)]))
            }
        };
        self.steady.bounds().into_iter().chain(own).collect()
    }

    fn tolerance(&self) -> f64 {
        1e-11
    }
}
