//! What a fit finds.

use serde::Serialize;
use verhulst_analysis::Model;
use verhulst_base::{
    error::{Error, Warning},
    state::{self, Format, Named, State},
};
use verhulst_data::Reading;
use verhulst_wording::{Message, message};

pub use crate::{
    setup::ErrorModel,
    uncertainty::{Band, Estimate, FittedSeries},
};

/// Every model, fitted to every group.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FitResult {
    pub(crate) format: Format,
    /// Group by group, and within a group the best first. There is at least one.
    pub fits: Vec<Fitted>,
    /// The fits that could not be made.
    pub failures: Vec<Failure>,
    /// One for each two fits of a group of which one was found to be a special case of the other.
    pub tests: Vec<NestedTest>,
    /// The scatter that was assumed.
    pub error: ErrorModel,
    /// Whether each count was predicted from the one before.
    pub one_step: bool,
    /// How the file was read.
    pub reading: Reading,
    /// What concerns all the fits.
    pub warnings: Vec<Warning>,
}

/// One model, fitted to one group.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fitted {
    /// Its catalogue name or file, or else its equations.
    #[serde(rename = "model")]
    pub name: String,
    /// The value of each grouping column.
    #[serde(skip_serializing_if = "Named::is_empty")]
    pub group: Named,
    /// The parameters, then the initial values under their variables' names.
    pub estimates: Named<Estimate>,
    /// The named quantities that the parameters alone define.
    pub derived: Named<Estimate>,
    /// The residual sum of squares: of logs for lognormal errors, and the deviance for Poisson.
    pub rss: f64,
    /// How many observations count.
    pub n: usize,
    /// Akaike's criterion for small samples. It is infinite if there are too few observations.
    #[serde(serialize_with = "state::number")]
    pub aicc: f64,
    /// Akaike's weight within the group. It is NaN where the fits cannot be compared.
    #[serde(serialize_with = "state::number")]
    pub weight: f64,
    /// The time in the data at which the model's `t` is 0.
    pub origin: f64,
    /// Each observed series beside the model.
    pub series: Vec<FittedSeries>,
    /// The variables and observed quantities beyond the data, if that was asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub projection: Vec<Band>,
    /// What to know before relying on this fit.
    pub warnings: Vec<Warning>,
    /// For figures: finely sampled, from the first time to the last.
    #[doc(hidden)]
    #[serde(skip)]
    pub curves: Vec<Band>,
    /// The values that were held, and the inputs of a projection.
    #[doc(hidden)]
    #[serde(skip)]
    pub held: Vec<(String, f64)>,
    /// Each input, argument or time with the column that it came from.
    #[doc(hidden)]
    #[serde(skip)]
    pub columns: Vec<(String, String)>,
    #[serde(skip)]
    pub(crate) model: Model,
}

impl Fitted {
    /// The model with its estimates written in. Its [`text`](Model::text) is a model file.
    pub fn model(&self) -> &Model {
        &self.model
    }

    pub(crate) fn warns(&self, kind: &str) -> bool {
        self.warnings.iter().any(|warning| warning.kind == kind)
    }
}

/// Whether a model fits better than a special case of itself by more than chance.
///
/// With normal or lognormal errors this is the F test, and with Poisson errors the likelihood
/// ratio. Both take the errors to be independent, and are approximate for a nonlinear model.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NestedTest {
    /// The special case, as in [`Fitted::name`].
    pub simpler: String,
    /// The model that holds it.
    pub richer: String,
    /// The value of each grouping column.
    #[serde(skip_serializing_if = "Named::is_empty")]
    pub group: Named,
    /// The values that turn the richer model into the simpler, such as an infinite capacity. A
    /// restriction that is no value, such as `a = b`, is not listed.
    pub restriction: State,
    /// F or, with Poisson errors, the fall in deviance.
    #[serde(serialize_with = "state::number")]
    pub statistic: f64,
    /// How many more unknowns the richer model has.
    pub df: usize,
    /// For F: the observations less the richer model's unknowns.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub residual_df: Option<usize>,
    /// The chance of so large a statistic if the simpler model is true.
    pub p: f64,
}

/// A fit that could not be made.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Failure {
    /// As in [`Fitted::name`].
    pub model: String,
    /// The value of each grouping column.
    #[serde(skip_serializing_if = "Named::is_empty")]
    pub group: Named,
    /// Why, and how to repair it.
    pub message: String,
    /// `message`, as data.
    #[doc(hidden)]
    #[serde(skip)]
    pub wording: Message,
}

impl Failure {
    pub(crate) fn new(model: String, group: Named, wording: Message) -> Self {
        Self { model, group, message: wording.english(), wording }
    }

    /// On one line, since failures are listed.
    pub(crate) fn of_error(model: String, group: Named, error: &Error) -> Self {
        let wording = match error {
            Error::Input(input) => {
                message!("fit-failure", fault = input.located(), help = input.advice)
            }
            other => other.wording(),
        };
        Self::new(model, group, wording)
    }
}
