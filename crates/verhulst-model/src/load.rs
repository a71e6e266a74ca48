//! The three ways to name a model: the catalogue, a file, or the equations themselves.

use crate::{Model, catalogue, definition::Definition, resolve::check_length, xpp};
use std::{path::Path, sync::Arc};
use verhulst_base::{
    error::{Error, Result},
    limits,
    suggest::closest,
    text,
};
use verhulst_wording::message;

fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl Model {
    /// A catalogue name, the path of a file, or the equations themselves, tried in that order.
    ///
    /// Text from people you do not trust belongs in [`Model::parse`], which never opens a file.
    pub fn new(model: &str) -> Result<Self> {
        if let Some(text) = catalogue::text(model) {
            return Self::named(text, Some(model.into()));
        }
        let equations = model.contains(['=', '＝', '\n']);
        if Path::new(model).exists()
            || (!equations && (model.ends_with(".pop") || model.ends_with(".ode")))
        {
            return Self::open(model);
        }
        if equations {
            return Self::parse(model);
        }
        let names: Vec<&str> = Self::catalogue().collect();
        let help = match closest(model, &names) {
            Some(name) => message!("common-did-you-mean", name),
            None => message!("model-not-found-help"),
        };
        Err(Error::input(message!("model-not-found", model), help))
    }

    /// Reads equations.
    pub fn parse(text: &str) -> Result<Self> {
        Self::named(text, None)
    }

    /// Reads a model file in UTF-8, UTF-16, Shift_JIS or another common encoding. One whose name
    /// ends in `.ode` is XPPAUT's, and the model's [text](Self::text) is its translation.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::from_bytes(&path.display().to_string(), &text::bytes(path, limits::MODEL_BYTES)?)
    }

    /// As [`open`](Self::open) would read a file of this name and content. It opens none.
    pub fn from_bytes(file: &str, bytes: &[u8]) -> Result<Self> {
        text::check_size(file, bytes.len() as u64, limits::MODEL_BYTES)?;
        let (mut text, warning) = text::read(file, bytes)?;
        let mut name = file.to_owned();
        let mut warnings = Vec::new();
        if Path::new(file).extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ode")) {
            let original: Arc<str> = with_plain_line_ends(&text).into();
            (text, warnings) =
                xpp::translate(&original).map_err(|error| error.within(&original, Some(file)))?;
            name = message!("xpp-translated-file", file).english();
        }
        let model = Self::named(&text, Some(name))?;
        Ok(Self {
            name: Some(file.into()),
            warnings: warning.into_iter().chain(warnings).chain(model.warnings.clone()).collect(),
            ..model
        })
    }

    /// The names of the built-in models, in the order of a course.
    pub fn catalogue() -> impl Iterator<Item = &'static str> {
        catalogue::MODELS.iter().map(|(name, _)| *name)
    }

    fn named(text: &str, name: Option<String>) -> Result<Self> {
        check_length(text.len())?;
        let text: Arc<str> = with_plain_line_ends(text).into();
        let definition =
            Definition::read(&text, &[]).map_err(|e| e.within(&text, name.as_deref()))?;
        Ok(Self {
            name,
            text,
            warnings: definition.warnings().collect(),
            definition: definition.into(),
            named: Vec::new(),
            values: Vec::new(),
            regions: Vec::new(),
            allow_negative: false,
        })
    }
}
