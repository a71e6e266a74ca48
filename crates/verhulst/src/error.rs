//! Why a request got no answer, and what an answer wants its reader to know.

use serde::Serialize;
use std::{fmt, ops::Range, sync::Arc};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request got no answer. Extinction and blow-up are answers, not errors.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model or a setting is wrong, and the user can repair it.
    #[error("{0}")]
    Input(Box<InputError>),
    /// The input was sound, but the computation could not finish.
    #[error("{0}")]
    Failed(String),
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("cancelled")]
    Cancelled,
}

/// A fault in the input, with its place and its repair.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InputError {
    /// What is wrong.
    pub message: String,
    /// How to repair it.
    pub help: Option<String>,
    /// The bytes of `text` that are at fault.
    pub span: Option<Range<usize>>,
    /// The text of the model, if the fault lies in it.
    pub text: Option<Arc<str>>,
    /// The file that `text` came from.
    pub file: Option<String>,
}

impl InputError {
    /// The line and column of the fault, counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        let before = self.text.as_ref()?.get(..self.span.as_ref()?.start)?;
        let line = before.rsplit('\n').next()?;
        Some((before.matches('\n').count() + 1, line.chars().count() + 1))
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}, ")?;
        }
        if let Some((line, column)) = self.position() {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "\nhelp: {help}"))
    }
}

impl Error {
    #[doc(hidden)]
    pub fn input(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Input(Box::new(InputError {
            message: message.into(),
            help: Some(help.into()),
            span: None,
            text: None,
            file: None,
        }))
    }

    pub(crate) fn at(
        span: &Range<usize>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        let mut error = Self::input(message, help);
        if let Self::Input(input) = &mut error {
            input.span = Some(span.clone());
        }
        error
    }

    /// Attaches the text that the span points into.
    pub(crate) fn within(mut self, text: &Arc<str>, file: Option<&str>) -> Self {
        if let Self::Input(input) = &mut self
            && input.span.is_some()
        {
            input.text = Some(text.clone());
            input.file = file.map(str::to_owned);
        }
        self
    }
}

/// Something to know before relying on an answer.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// A fixed word that programs can test, such as `continuum`.
    pub kind: &'static str,
    /// The same for people. Its wording may change.
    pub message: String,
    /// The parameter or series that it is about, if it is about one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
}

impl Warning {
    pub(crate) fn about(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Whether it says how a model's text was read.
    #[doc(hidden)]
    pub fn is_about_notation(&self) -> bool {
        ["product", "power-of-e", "unknown-name"].contains(&self.kind)
    }

    #[doc(hidden)]
    pub fn new(kind: &'static str, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), name: None }
    }
}

/// A number as it reads in a message: six digits at most.
pub(crate) fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}
