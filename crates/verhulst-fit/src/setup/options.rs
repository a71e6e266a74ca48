//! The settings of a fit.

use super::ErrorModel;
use verhulst_analysis::Model;
use verhulst_base::{
    control::Control,
    error::{Error, Result},
};
use verhulst_model::check_range;
use verhulst_wording::{Joint, message};

/// [`Fit`](crate::Fit) has a method for each.
#[derive(Clone, Debug, Default)]
pub(crate) struct FitOptions {
    pub columns: Vec<(String, String)>,
    pub held: Vec<(String, f64)>,
    pub bounds: Vec<(String, (f64, f64))>,
    pub starts: Vec<(String, f64)>,
    pub error: ErrorModel,
    pub one_step: bool,
    pub origin: Option<f64>,
    pub until: Option<f64>,
    pub seed: u64,
    pub control: Control,
}

impl FitOptions {
    /// The model as it reads with those settings that suit it.
    pub fn reading_of(&self, model: &Model) -> Result<Model> {
        let valued = self.held.iter().chain(&self.starts).map(|(name, _)| name);
        let names: Vec<&String> = valued.chain(self.bounds.iter().map(|(name, _)| name)).collect();
        let one_by_one = |_| names.iter().fold(model.clone(), |m, name| m.naming_if_it_can(name));
        model.naming(&names).unwrap_or_else(one_by_one).without_general_functions().map(Model::from)
    }

    /// A setting needs to suit only one of the models.
    pub fn check(&self, models: &[Model]) -> Result<()> {
        let values = self.held.iter().chain(&self.starts).map(|(name, value)| (name, *value));
        for (name, value) in values.chain(self.bounds.iter().map(|(name, _)| (name, 0.0))) {
            if models.iter().all(|model| model.set(name, value).is_err()) {
                models[0].set(name, value)?;
            }
        }
        self.bounds.iter().try_for_each(|(name, (low, high))| check_range(name, *low, *high))?;
        if let Some((name, _)) = self
            .columns
            .iter()
            .find(|(name, _)| !models.iter().any(|model| model.column_names().contains(name)))
        {
            let names = Joint::Comma.list(models[0].column_names());
            return Err(Error::input(
                message!("fit-name-not-observable", name),
                message!("fit-name-not-observable-help", names),
            ));
        }
        match self.origin.into_iter().chain(self.until).find(|time| !time.is_finite()) {
            Some(time) => Err(Error::input(
                message!("fit-time-not-finite", time = time.to_string()),
                message!("fit-time-not-finite-help"),
            )),
            None => Ok(()),
        }
    }
}
