//! A model as plain data, which outlasts the file that it was read from.

use crate::Model;
use serde::{Deserialize, Serialize};
use verhulst_base::{
    error::{Result, Warning},
    parcel::PackedWarning,
};
use verhulst_wording::message;

/// Python's pickles hold this as JSON, so a field may be added, with a default, but never changed.
#[derive(Serialize, Deserialize)]
pub struct Stored {
    name: Option<String>,
    text: String,
    values: Vec<(String, f64)>,
    regions: Vec<(usize, (f64, f64))>,
    allow_negative: bool,
    /// Of the first releases, in English: kind, words and name.
    #[serde(default, skip_serializing)]
    warnings: Vec<(String, String, Option<String>)>,
    #[serde(default)]
    notes: Vec<PackedWarning>,
}

impl Model {
    pub fn stored(&self) -> Stored {
        Stored {
            name: self.name.clone(),
            text: self.text().into(),
            values: self.values.clone(),
            regions: self.regions.clone(),
            allow_negative: self.allow_negative,
            warnings: Vec::new(),
            notes: self.warnings.iter().map(Into::into).collect(),
        }
    }
}

impl Stored {
    /// The model again. No file is opened.
    pub fn restore(self) -> Result<Model> {
        let Self { name, text, values, regions, allow_negative, warnings, notes } = self;
        let read = Model::parse(&text)?;
        let as_stored = |(kind, text, name): (String, String, Option<String>)| PackedWarning {
            kind,
            wording: message!("common-as-stored", text),
            name,
        };
        let stored = warnings.into_iter().map(as_stored).chain(notes);
        let of_the_file = stored.map(Warning::from).filter(|w| !w.is_about_notation());
        let warnings = of_the_file.chain(read.warnings.clone()).collect();
        let model = Model { name, regions, allow_negative, warnings, ..read };
        let model = model.naming(values.iter().map(|(name, _)| name))?;
        values.iter().try_fold(model, |model, (name, value)| model.set(name, *value))
    }
}
