//! Compares the formulas at an equilibrium with the model's own matrix there.

use crate::{
    derive::{
        SymbolicModel,
        check::{Checker, agree},
        result::{ClosedForm, Linearised},
    },
    eigenvalue::Eigenvalue,
    matrix::Matrix,
};
use std::f64::consts::TAU;

/// Samples to compare. A delay equation's roots take a thousand times longer to find.
const SAMPLES: usize = 60;
const DELAY_SAMPLES: usize = 8;
/// Outside these sizes, long formulas lose too many digits to tell anything, unless they are the
/// model's own sizes.
const ORDINARY: std::ops::Range<f64> = 1e-4..1e6;
/// A double eigenvalue has only half the digits, so it gets this much more room than a sum.
const ROOM: f64 = 1e3;

/// What the formulas say of oscillation at one sample.
struct ClaimedOscillation {
    occurs: bool,
    period: Option<f64>,
}

impl ClaimedOscillation {
    /// `roots` are the true eigenvalues, and `size` is the scale of their errors.
    fn fits(&self, roots: &[Eigenvalue], matrix: &Matrix, discrete: bool, size: f64) -> bool {
        // Next to a threshold, rounding decides.
        let is_nil = |x: f64| agree(x, 0.0, size);
        let is_unclear = |root: &Eigenvalue| {
            (root.im != 0.0 && is_nil(root.im)) || (root.re != 0.0 && is_nil(root.re) && discrete)
        };
        if roots.iter().any(is_unclear) {
            return true;
        }
        let alternates = |group: &Vec<usize>| {
            let trace: f64 = group.iter().map(|&i| matrix[(i, i)]).sum();
            trace < 0.0 || (trace == 0.0 && group.len() > 1)
        };
        let occurs = roots.iter().any(|root| root.im != 0.0)
            || (discrete && matrix.groups().iter().any(alternates));
        let has_its_period = roots.iter().find(|root| root.im > 0.0).is_none_or(|root| {
            let turn = if discrete { root.im.atan2(root.re) } else { root.im };
            self.period.is_none_or(|period| agree(TAU / period, turn, size))
        });
        occurs == self.occurs && has_its_period
    }
}

impl SymbolicModel {
    pub(super) fn confirms_linearised(&mut self, point: &ClosedForm, claim: &Linearised) -> bool {
        let checker = &self.checker;
        let states = checker.states(&point.state.entries());
        let there = checker.values(&point.exists);
        let entries = checker.states(&claim.jacobian.concat());
        let parts = claim.eigenvalues.iter().flat_map(|value| [value.re.clone(), value.im.clone()]);
        let parts = checker.states(&parts.collect::<Vec<_>>());
        let [trace, determinant, oscillatory, period] =
            [&claim.trace, &claim.determinant, &claim.oscillatory, &claim.period]
                .map(|text| text.as_ref().map(|text| checker.values(text)));
        let discrete = self.system.discrete;
        let rows = claim.jacobian.len();
        let has_delays = !self.system.delays.is_empty();

        self.checker.confirms(if has_delays { DELAY_SAMPLES } else { SAMPLES }, |checker, k| {
            let is_ordinary = |x: &f64| {
                *x == 0.0
                    || ORDINARY.contains(&x.abs())
                    || (Checker::is_near_the_model(k) && x.is_normal())
            };
            let state = Some(&states[k]).filter(|s| there[k] > 0.0 && s.iter().all(is_ordinary))?;
            let matrix = Some(checker.jacobian(k, state)).filter(|matrix| matrix.is_finite())?;
            let size = ROOM * (matrix.norm() + f64::from(discrete));
            let holds = |values: &Option<Vec<f64>>, want: f64, size: f64| {
                values.as_ref().is_none_or(|values| agree(values[k], want, size))
            };
            let mut passed =
                matrix.entries.iter().zip(&entries[k]).all(|(a, b)| agree(*a, *b, size + 1.0));
            if let [a, b, c, d] = matrix.entries[..] {
                passed &= holds(&trace, a + d, size)
                    && holds(&determinant, a * d - b * c, size * size / ROOM);
            }
            let Some(oscillatory) = &oscillatory else { return Some(passed) };
            let roots = match has_delays && claim.eigenvalues.is_empty() {
                true => checker.spectrum(k, state)?.eigenvalues.get(..1)?.to_vec(),
                false => matrix.eigenvalues()?,
            };
            let is_among = |part: &[f64]| {
                roots
                    .iter()
                    .any(|root| agree(root.re, part[0], size) && agree(root.im, part[1], size))
            };
            passed &= parts[k].chunks(2).all(is_among);
            let claimed = Matrix::from_fn(rows, rows, |i, j| entries[k][i * rows + j]);
            let oscillation = ClaimedOscillation {
                occurs: oscillatory[k] > 0.0,
                period: period.as_ref().map(|period| period[k]),
            };
            passed &= oscillation.fits(&roots, &claimed, discrete, size);
            if claim.saddle {
                let rates = || roots.iter().map(|root| root.rate(discrete));
                passed &= rates().any(|rate| rate >= 0.0) && rates().any(|rate| rate <= 0.0);
            }
            Some(passed)
        })
    }
}
