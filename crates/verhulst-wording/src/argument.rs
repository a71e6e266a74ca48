//! What a message can be given.

use crate::{FrontEnd, Message, message};
use serde::{Deserialize, Serialize};
use std::{borrow::Cow, sync::Arc};

/// A measured number is given as text, since its digits depend on what it must be told apart from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Argument {
    /// A name, a formula or a number, or a key by which the message chooses among its variants.
    Text(String),
    /// A whole number, which can choose between singular and plural.
    Count(i64),
    Message(Message),
    List(Joint, Vec<Argument>),
}

/// What stands before the last item of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Joint {
    /// `a, b, c`
    Comma,
    /// `a, b and c`
    And,
    /// `a, b or c`
    Or,
}

impl Joint {
    pub fn list(self, items: impl IntoIterator<Item = impl ToArgument>) -> Argument {
        Argument::List(self, items.into_iter().map(|item| item.to_argument()).collect())
    }
}

impl Argument {
    pub fn worded_for(&self, front_end: FrontEnd) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Count(count) => count.to_string(),
            Self::Message(message) => message.worded_for(front_end),
            Self::List(joint, items) => {
                let items: Vec<String> =
                    items.iter().map(|item| item.worded_for(front_end)).collect();
                joined(*joint, &items, front_end)
            }
        }
    }
}

fn joined(joint: Joint, items: &[String], front_end: FrontEnd) -> String {
    let [others @ .., last] = items else { return String::new() };
    if others.is_empty() {
        return last.clone();
    }
    let comma = message!("common-comma").worded_for(front_end);
    let others = others.join(&comma);
    match joint {
        Joint::Comma => others + &comma + last,
        Joint::And => message!("common-and", others, last).worded_for(front_end),
        Joint::Or => message!("common-or", others, last).worded_for(front_end),
    }
}

impl std::fmt::Display for Argument {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.worded_for(FrontEnd::current()))
    }
}

pub trait ToArgument {
    fn to_argument(&self) -> Argument;
}

impl ToArgument for Argument {
    fn to_argument(&self) -> Argument {
        self.clone()
    }
}

impl ToArgument for Message {
    fn to_argument(&self) -> Argument {
        Argument::Message(self.clone())
    }
}

impl<T: ToArgument + ?Sized> ToArgument for &T {
    fn to_argument(&self) -> Argument {
        T::to_argument(self)
    }
}

macro_rules! texts {
    ($($kind:ty),*) => {$(
        impl ToArgument for $kind {
            fn to_argument(&self) -> Argument {
                Argument::Text(self.to_string())
            }
        }
    )*};
}

macro_rules! counts {
    ($($kind:ty),*) => {$(
        impl ToArgument for $kind {
            fn to_argument(&self) -> Argument {
                // Fluent holds a number as a float, which past 2⁵³ would change its digits.
                match i64::try_from(*self) {
                    Ok(count) if count.unsigned_abs() < 1 << 53 => Argument::Count(count),
                    _ => Argument::Text(self.to_string()),
                }
            }
        }
    )*};
}

texts!(str, String, Cow<'_, str>, Arc<str>, char, bool);
counts!(usize, u8, u16, u32, u64, i16, i32, i64);
