//! Why a request got no answer, and what an answer wants its reader to know. Each holds its
//! messages as data, for a front end to word, and in English, for programs that use the library.

use serde::Serialize;
use std::{fmt, ops::Range, sync::Arc};
use verhulst_wording::{Message, message};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request got no answer. Extinction and blow-up are answers, not errors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The model or a setting is wrong, and the user can repair it.
    Input(Box<InputError>),
    /// The input was sound, but the computation could not finish.
    Failed(String),
    /// The work's `Control` was cancelled.
    Cancelled,
    /// `Failed`, before it is put into words. The public API gives [`Error::in_english`] of it.
    #[doc(hidden)]
    Unfinished(Box<Message>),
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
    /// `message`, as data. Its id is the fault's code.
    #[doc(hidden)]
    pub fault: Message,
    /// `help`, as data.
    #[doc(hidden)]
    pub advice: Message,
    #[doc(hidden)]
    pub repairs: Vec<Repair>,
}

/// A change that would mend a fault, which a front end can offer to make.
#[derive(Clone, Debug, PartialEq)]
pub enum Repair {
    /// These bytes of the model's text become other words.
    Replace { span: Range<usize>, words: String },
    /// Each parameter that has no value gets one.
    GiveValues,
}

impl InputError {
    /// The line and column of the fault, counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        let before = self.text.as_ref()?.get(..self.span.as_ref()?.start)?;
        let line = before.rsplit('\n').next()?;
        Some((before.matches('\n').count() + 1, line.chars().count() + 1))
    }

    /// The fault after its file, line and column.
    #[doc(hidden)]
    pub fn located(&self) -> Message {
        let mut fault = self.fault.clone();
        if let Some((line, column)) = self.position() {
            fault = message!("common-at-place", line, column, fault);
        }
        if let Some(file) = &self.file {
            fault = message!("common-in-file", file, fault);
        }
        fault
    }

    fn wording(&self) -> Message {
        message!("common-with-help", fault = self.located(), help = self.advice)
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // From the public fields, which a program may have changed.
        let shown = |text: &str| message!("common-as-stored", text);
        let copy = Self { fault: shown(&self.message), ..self.clone() };
        let whole = match &self.help {
            Some(help) => Self { advice: shown(help), ..copy }.wording(),
            None => copy.located(),
        };
        f.write_str(&whole.english())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(input) => input.fmt(f),
            other => f.write_str(&other.wording().english()),
        }
    }
}

impl std::error::Error for Error {}

#[doc(hidden)]
impl Error {
    pub fn input(fault: Message, advice: Message) -> Self {
        Self::Input(Box::new(InputError {
            message: fault.english(),
            help: Some(advice.english()),
            span: None,
            text: None,
            file: None,
            fault,
            advice,
            repairs: Vec::new(),
        }))
    }

    pub fn at(span: &Range<usize>, fault: Message, advice: Message) -> Self {
        Self::input(fault, advice).amended(|input| input.span = Some(span.clone()))
    }

    pub fn failed(cause: Message) -> Self {
        Self::Unfinished(Box::new(cause))
    }

    pub fn offering(self, repair: Repair) -> Self {
        self.amended(|input| input.repairs.push(repair))
    }

    /// Attaches the text that the span points into.
    pub fn within(self, text: &Arc<str>, file: Option<&str>) -> Self {
        self.amended(|input| {
            if input.span.is_some() {
                input.text = Some(text.clone());
                input.file = file.map(str::to_owned);
            }
        })
    }

    pub fn in_file(self, file: &str) -> Self {
        self.amended(|input| input.file = Some(file.into()))
    }

    fn amended(mut self, amend: impl FnOnce(&mut InputError)) -> Self {
        if let Self::Input(input) = &mut self {
            amend(input);
        }
        self
    }

    /// All of it, as one message.
    pub fn wording(&self) -> Message {
        match self {
            Self::Input(input) => input.wording(),
            Self::Failed(text) => message!("common-as-stored", text),
            Self::Cancelled => message!("common-cancelled"),
            Self::Unfinished(cause) => (**cause).clone(),
        }
    }

    /// As programs that use the library expect it: `Failed` can hold nothing but words.
    pub fn in_english(self) -> Self {
        match self {
            Self::Unfinished(cause) => Self::Failed(cause.english()),
            other => other,
        }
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
    /// `message`, as data.
    #[doc(hidden)]
    #[serde(skip)]
    pub wording: Message,
}

#[doc(hidden)]
impl Warning {
    pub fn new(kind: &'static str, wording: Message) -> Self {
        Self { kind, message: wording.english(), name: None, wording }
    }

    pub fn about(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Whether it says how a model's text was read.
    pub fn is_about_notation(&self) -> bool {
        ["product", "power-of-e", "unknown-name"].contains(&self.kind)
    }
}

/// A number as it reads in a message: six digits at most.
pub fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}
