//! What `analyze` and `simulate` can draw besides the model's own runs.

use crate::{
    asker::Asker,
    fitting::is_setting,
    options::number,
    request::{Request, Subject},
};
use clap::Args;
use verhulst::{Control, Error, Model};
use verhulst_present::figure::{self, Kind};

#[derive(Args)]
#[command(next_help_heading = "Figure")]
pub struct Extras {
    /// Draw another model in the same figure. The settings that follow it are its own
    #[arg(long, value_names = ["MODEL", "NAME=VALUE"], num_args = 1..)]
    pub beside: Vec<String>,
    /// Draw a formula, named quantity or function against a variable. May be repeated
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    curve: Vec<String>,
    /// Draw the state after each of these times against the start, as in 1,5,10,15
    #[arg(long, value_name = "TIMES", value_delimiter = ',', value_parser = number, conflicts_with = "curve")]
    after: Vec<f64>,
}

impl Extras {
    /// `--curve` and `--after` choose their figures, if nothing else does.
    pub fn add_to(
        &self,
        request: figure::Request,
        subject: &Subject,
        asker: &Asker,
    ) -> Result<figure::Request, Error> {
        let implied = match (self.curve.is_empty(), self.after.is_empty()) {
            (false, _) => Some((Kind::Curve, "--curve")),
            (_, false) => Some((Kind::Sensitivity, "--after")),
            _ => None,
        };
        if let (Some(chosen), Some((kind, option))) = (request.kind, implied)
            && chosen != kind
            && (chosen, kind) != (Kind::Conserved, Kind::Curve)
        {
            return Err(Error::input(
                format!("`{option}` draws the figure `{}`, not `{}`", kind.name(), chosen.name()),
                "leave out `--figure`",
            ));
        }
        Ok(figure::Request {
            kind: request.kind.or(implied.map(|(kind, _)| kind)),
            beside: self.models(subject, asker)?,
            curves: self.curve.clone(),
            after: self.after.clone(),
            ..request
        })
    }

    fn models(&self, subject: &Subject, asker: &Asker) -> Result<Vec<Model>, Error> {
        if let Some(first) = self.beside.first().filter(|word| is_setting(word, asker)) {
            return Err(Error::input(
                format!("`--beside` needs a model before `{first}`"),
                "write, for example, `--beside logistic K=100`",
            ));
        }
        let groups: Vec<&[String]> =
            self.beside.chunk_by(|_, next| is_setting(next, asker)).collect();
        figure::check_beside(groups.len())?;
        let read = |(index, words): (usize, &[String])| {
            let model = asker.nth_model(1 + index, &words[0])?;
            Request::of(model, &words[1..], subject.allow_negative, &Control::new())?.into_model()
        };
        groups.into_iter().enumerate().map(read).collect()
    }
}
