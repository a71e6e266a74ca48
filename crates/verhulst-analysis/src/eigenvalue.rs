//! One way in which a disturbance can grow, shrink or swing.

use serde::Serialize;
use verhulst_base::state;

/// An eigenvalue, a map's multiplier or a root of a delay equation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Eigenvalue {
    /// The real part.
    #[serde(serialize_with = "state::number")]
    pub re: f64,
    /// The imaginary part.
    #[serde(serialize_with = "state::number")]
    pub im: f64,
}

impl Eigenvalue {
    pub(crate) fn new(re: f64, im: f64) -> Self {
        Self { re, im }
    }

    /// The distance from zero.
    pub fn modulus(self) -> f64 {
        self.re.hypot(self.im)
    }

    /// The rate at which a disturbance along it grows.
    pub(crate) fn rate(self, discrete: bool) -> f64 {
        if discrete { self.modulus().ln() } else { self.re }
    }
}
