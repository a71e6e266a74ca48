//! A model as plain data, which outlasts the file that it was read from.

use crate::Model;
use serde::{Deserialize, Serialize};
use verhulst_base::{
    error::{Result, Warning},
    parcel::PackedWarning,
};
use verhulst_wording::{Message, message};

/// Python's pickles hold this as JSON, so a field may be added, with a default, but never changed.
#[derive(Serialize, Deserialize)]
pub struct Stored {
    name: Option<String>,
    text: String,
    values: Vec<(String, f64)>,
    regions: Vec<(usize, (f64, f64))>,
    allow_negative: bool,
    /// In English: kind, words and name.
    warnings: Vec<(String, String, Option<String>)>,
    /// The same warnings as data, if the release that stored them had that.
    #[serde(default)]
    wordings: Vec<Message>,
}

fn in_english(warning: &Warning) -> (String, String, Option<String>) {
    (warning.kind.into(), warning.message.clone(), warning.name.clone())
}

impl Model {
    pub fn stored(&self) -> Stored {
        Stored {
            name: self.name.clone(),
            text: self.text().into(),
            values: self.values.clone(),
            regions: self.regions.clone(),
            allow_negative: self.allow_negative,
            warnings: self.warnings.iter().map(in_english).collect(),
            wordings: self.warnings.iter().map(|warning| warning.wording.clone()).collect(),
        }
    }
}

impl Stored {
    /// The model again. No file is opened.
    pub fn restore(self) -> Result<Model> {
        let Self { name, text, values, regions, allow_negative, warnings, wordings } = self;
        let read = Model::parse(&text)?;
        let mut wordings = wordings.into_iter();
        let unpack = |(kind, text, name): (String, String, Option<String>)| {
            // Another release may have had other messages, and then its own words are kept.
            let same = wordings.next().filter(|wording| wording.english() == text);
            let wording = same.unwrap_or_else(|| message!("common-as-stored", text));
            Warning::from(PackedWarning { kind, wording, name })
        };
        let of_the_file = warnings.into_iter().map(unpack).filter(|w| !w.is_about_notation());
        let warnings = of_the_file.chain(read.warnings.clone()).collect();
        let model = Model { name, regions, allow_negative, warnings, ..read };
        let model = model.naming(values.iter().map(|(name, _)| name))?;
        values.iter().try_fold(model, |model, (name, value)| model.set(name, *value))
    }
}
