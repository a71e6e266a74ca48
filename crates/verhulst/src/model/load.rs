//! The three ways to name a model: the catalogue, a file, or the equations themselves.

use super::{Model, catalogue, resolve::resolve, suggest::closest};
use crate::{
    error::{Error, Result},
    limits, text,
};
use std::{path::Path, sync::Arc};

impl Model {
    /// A catalogue name, the path of a file, or the equations themselves, tried in that order.
    ///
    /// Text from people you do not trust belongs in [`Model::parse`], which never opens a file.
    pub fn new(model: &str) -> Result<Self> {
        if let Some(text) = catalogue::text(model) {
            return Self::named(text, Some(model.into()));
        }
        let equations = model.contains(['=', '＝', '\n']);
        if Path::new(model).exists() || (!equations && model.ends_with(".pop")) {
            return Self::open(model);
        }
        if equations {
            return Self::parse(model);
        }
        let names: Vec<&str> = Self::catalogue().collect();
        let help = match closest(model, &names) {
            Some(name) => format!("did you mean `{name}`?"),
            None => "`verhulst models` lists the catalogue; equations go in quotes: 'dn/dt = r*n'"
                .into(),
        };
        Err(Error::input(format!("`{model}` is no catalogue model, file or equation"), help))
    }

    /// Reads equations.
    pub fn parse(text: &str) -> Result<Self> {
        Self::named(text, None)
    }

    /// Reads a model file in UTF-8, UTF-16, Shift_JIS or another common encoding.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (text, warning) = text::read(path.as_ref(), limits::MODEL_BYTES)?;
        let model = Self::named(&text, Some(path.as_ref().display().to_string()))?;
        Ok(Self { warnings: warning.into_iter().collect(), ..model })
    }

    /// The names of the built-in models, in the order of a course.
    pub fn catalogue() -> impl Iterator<Item = &'static str> {
        catalogue::MODELS.iter().map(|(name, _)| *name)
    }

    fn named(text: &str, name: Option<String>) -> Result<Self> {
        if text.len() > limits::MODEL_BYTES {
            let message = format!("the model is over the limit of {} bytes", limits::MODEL_BYTES);
            return Err(Error::input(message, "shorten it"));
        }
        let text: Arc<str> = text.replace("\r\n", "\n").replace('\r', "\n").into();
        let definition = resolve(&text, false).map_err(|e| e.within(&text, name.as_deref()))?;
        Ok(Self {
            name,
            text,
            definition: definition.into(),
            values: Vec::new(),
            regions: Vec::new(),
            allow_negative: false,
            warnings: Vec::new(),
        })
    }
}
