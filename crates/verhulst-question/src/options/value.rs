//! A value as a front end has it, and how a field takes one.

use verhulst::internal;
use verhulst_present::exact;
use verhulst_wording::{Message, message};

/// A terminal has only text. A program has numbers and lists too, and they need no words.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Switch(bool),
    Number(f64),
    Text(String),
    List(Vec<Value>),
    /// A name with its value.
    Pair(String, Box<Value>),
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl Value {
    pub fn word(&self) -> String {
        match self {
            Self::Switch(is_on) => is_on.to_string(),
            Self::Number(number) if number.is_finite() => exact(*number),
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text.clone(),
            Self::List(values) => values.iter().map(Self::word).collect::<Vec<_>>().join(","),
            Self::Pair(name, value) => format!("{name}={}", value.word()),
        }
    }

    /// Finite. As text it may be a formula such as `pi/2`.
    pub(super) fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => number.is_finite().then_some(*number),
            Self::Text(text) => internal::number(text).ok(),
            _ => None,
        }
    }

    pub(super) fn count(&self) -> Option<usize> {
        self.number().filter(|n| n.fract() == 0.0 && *n >= 0.0).map(|n| n as usize)
    }

    /// A list of two, or text with one of these between its halves.
    pub(super) fn halves(&self, separators: &[&str]) -> Option<[Self; 2]> {
        match self {
            Self::List(values) => values.clone().try_into().ok(),
            Self::Text(text) => {
                let halves = separators.iter().find_map(|mark| text.split_once(mark))?;
                Some([halves.0.into(), halves.1.into()])
            }
            _ => None,
        }
    }
}

/// How many values an option takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// None: it is on or off.
    Switch,
    One,
    /// One each time that it is given.
    Repeated,
    /// All the words up to the next option, each time that it is given.
    Run,
}

/// One of the words that an option takes.
pub struct Choice {
    pub name: &'static str,
    pub help: Option<Message>,
}

/// What an option's value can be.
pub(crate) trait Item: Sized {
    /// The error is the repair.
    fn read(value: &Value) -> Result<Self, Message>;

    /// What `read` would take for it.
    fn word(&self) -> String;

    fn choices() -> Vec<Choice> {
        Vec::new()
    }
}

/// A field that an option sets: a `bool`, an `Option` of an item, or a `Vec` of them.
pub(crate) trait Holder {
    fn arity() -> Arity
    where
        Self: Sized;

    fn choices() -> Vec<Choice>
    where
        Self: Sized;

    fn check(value: &Value) -> Result<(), Message>
    where
        Self: Sized;

    /// The error is the value that was refused, with its repair.
    fn hold(&mut self, values: &[Value]) -> Result<(), (Value, Message)>;

    /// One for each time that the option would be given.
    fn words(&self) -> Vec<String>;
}

fn read_all<T: Item>(values: &[Value]) -> Result<Vec<T>, (Value, Message)> {
    values.iter().map(|value| T::read(value).map_err(|advice| (value.clone(), advice))).collect()
}

impl Holder for bool {
    fn arity() -> Arity {
        Arity::Switch
    }

    fn choices() -> Vec<Choice> {
        Vec::new()
    }

    fn check(value: &Value) -> Result<(), Message> {
        match value {
            Value::Switch(_) => Ok(()),
            _ => Err(message!("question-switch-help")),
        }
    }

    fn hold(&mut self, values: &[Value]) -> Result<(), (Value, Message)> {
        for value in values {
            Self::check(value).map_err(|advice| (value.clone(), advice))?;
            *self = *value == Value::Switch(true);
        }
        Ok(())
    }

    fn words(&self) -> Vec<String> {
        self.then(String::new).into_iter().collect()
    }
}

impl<T: Item> Holder for Option<T> {
    fn arity() -> Arity {
        Arity::One
    }

    fn choices() -> Vec<Choice> {
        T::choices()
    }

    fn check(value: &Value) -> Result<(), Message> {
        T::read(value).map(drop)
    }

    fn hold(&mut self, values: &[Value]) -> Result<(), (Value, Message)> {
        *self = read_all(values)?.pop();
        Ok(())
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(T::word).collect()
    }
}

impl<T: Item> Holder for Vec<T> {
    fn arity() -> Arity {
        Arity::Repeated
    }

    fn choices() -> Vec<Choice> {
        T::choices()
    }

    fn check(value: &Value) -> Result<(), Message> {
        T::read(value).map(drop)
    }

    fn hold(&mut self, values: &[Value]) -> Result<(), (Value, Message)> {
        *self = read_all(values)?;
        Ok(())
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(T::word).collect()
    }
}
