//! What `analyze` and `simulate` can draw besides the model's own runs.

use super::{NamedOption, conflict, option};
use verhulst::Error;
use verhulst_present::figure::{FigureKind, FigureOptions};
use verhulst_wording::message;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Extras {
    /// Words that are yet to be read as models. A question has the models in its input.
    pub(crate) beside: Vec<String>,
    curve: Vec<String>,
    after: Vec<f64>,
}

impl Extras {
    pub(super) fn options(&mut self) -> Vec<NamedOption<'_>> {
        vec![
            option("beside", "MODEL NAME=VALUE", &mut self.beside, message!("help-beside"))
                .until_the_next_option(),
            option("curve", "FORMULA", &mut self.curve, message!("help-curve")).with_hyphens(),
            option("after", "TIMES", &mut self.after, message!("help-after")).with_commas(),
        ]
    }

    /// `curve` and `after` choose their figures, if nothing else does.
    pub(crate) fn add_to(&self, request: FigureOptions) -> Result<FigureOptions, Error> {
        let implied = match (self.curve.is_empty(), self.after.is_empty()) {
            (false, false) => return Err(conflict("after", "curve")),
            (false, true) => Some((FigureKind::Curve, "curve")),
            (true, false) => Some((FigureKind::Sensitivity, "after")),
            (true, true) => None,
        };
        if let (Some(chosen), Some((kind, option))) = (request.kind, implied)
            && chosen != kind
            && (chosen, kind) != (FigureKind::Conserved, FigureKind::Curve)
        {
            return Err(Error::input(
                message!(
                    "question-other-figure",
                    option,
                    own = kind.name(),
                    chosen = chosen.name()
                ),
                message!("question-other-figure-help"),
            ));
        }
        Ok(FigureOptions {
            kind: request.kind.or(implied.map(|(kind, _)| kind)),
            curves: self.curve.clone(),
            after: self.after.clone(),
            ..request
        })
    }
}
