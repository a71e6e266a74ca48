//! Something to say, before it is put into words.

use crate::{Argument, FrontEnd, ToArgument, files};
use fluent_bundle::{FluentArgs, FluentValue};
use serde::{Deserialize, Serialize};
use std::{borrow::Cow, fmt};

/// Made by [`message!`](crate::message). It displays for the front end that the thread serves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    id: Cow<'static, str>,
    arguments: Vec<(Cow<'static, str>, Argument)>,
}

/// A part of a message whose arguments are not all plain text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Words(String),
    /// Where the argument of this name stands.
    Slot(String),
}

/// Stands on both sides of a slot's name while a message is worded. Unicode keeps it for such use.
const SLOT_MARK: char = '\u{fdd0}';

impl Message {
    #[doc(hidden)]
    pub fn new(id: &'static str, names: &[&'static str], values: &[&dyn ToArgument]) -> Self {
        let named = |(name, value): (&&'static str, &&dyn ToArgument)| {
            (Cow::from(*name), value.to_argument())
        };
        Self { id: id.into(), arguments: names.iter().zip(values).map(named).collect() }
    }

    #[doc(hidden)]
    pub fn said(id: &'static str, names: &[&'static str], values: &[&dyn ToArgument]) -> String {
        Self::new(id, names, values).worded_for(FrontEnd::current())
    }

    /// For code in another language, which cannot use the macro.
    pub fn named(id: String, arguments: impl IntoIterator<Item = (String, Argument)>) -> Self {
        let arguments = arguments.into_iter().map(|(name, value)| (name.into(), value)).collect();
        Self { id: id.into(), arguments }
    }

    /// Its id in the Fluent files.
    pub fn code(&self) -> &str {
        &self.id
    }

    pub fn argument(&self, name: &str) -> Option<&Argument> {
        self.arguments.iter().find(|(other, _)| other == name).map(|(_, value)| value)
    }

    /// As the library's `message` fields and `Display` have it, whoever is served.
    pub fn english(&self) -> String {
        self.worded_for(FrontEnd::Terminal)
    }

    pub fn worded_for(&self, front_end: FrontEnd) -> String {
        self.worded(front_end, |_, value| value.worded_for(front_end))
    }

    /// The words around the arguments that are slots, for a caller that sets those itself, as
    /// formulas or in italics.
    pub fn pieces(&self, is_a_slot: impl Fn(&str) -> bool) -> Vec<Piece> {
        let front_end = FrontEnd::current();
        let words = self.worded(front_end, |name, value| match is_a_slot(name) {
            true => format!("{SLOT_MARK}{name}{SLOT_MARK}"),
            false => value.worded_for(front_end).replace(SLOT_MARK, "\u{fffd}"),
        });
        let piece = |(index, text): (usize, &str)| match index % 2 {
            0 => (!text.is_empty()).then(|| Piece::Words(text.into())),
            _ => Some(Piece::Slot(text.into())),
        };
        words.split(SLOT_MARK).enumerate().filter_map(piece).collect()
    }

    fn worded(&self, front_end: FrontEnd, text: impl Fn(&str, &Argument) -> String) -> String {
        let mut arguments = FluentArgs::with_capacity(self.arguments.len());
        for (name, value) in &self.arguments {
            let value = match value {
                Argument::Count(count) => FluentValue::from(*count),
                other => FluentValue::from(text(name, other)),
            };
            arguments.set(name.as_ref(), value);
        }
        files::word(&self.id, &arguments, front_end).unwrap_or_else(|| self.id.to_string())
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded_for(FrontEnd::current()))
    }
}

#[cfg(test)]
mod tests {
    use crate::{FrontEnd, Joint, Piece, message};

    #[test]
    fn a_list_is_joined_by_its_length() {
        let list = |joint: Joint, items: &[&str]| joint.list(items).to_string();
        assert_eq!(list(Joint::And, &[]), "");
        assert_eq!(list(Joint::And, &["a"]), "a");
        assert_eq!(list(Joint::And, &["a", "b", "c"]), "a, b and c");
        assert_eq!(list(Joint::Or, &["a", "b"]), "a or b");
        assert_eq!(list(Joint::Comma, &["a", "b", "c"]), "a, b, c");
    }

    #[test]
    fn a_users_text_is_never_read_as_fluent_or_as_a_slot() {
        let others = "{ $last } \u{fdd0}last\u{fdd0}";
        let message = message!("common-and", others, last = "x");
        assert_eq!(message.english(), format!("{others} and x"));
        let words = Piece::Words("{ $last } \u{fffd}last\u{fffd} and ".into());
        assert_eq!(message.pieces(|name| name == "last"), [words, Piece::Slot("last".into())]);
    }

    #[test]
    fn a_large_count_keeps_its_digits() {
        let message = message!("common-and", others = 268_435_456, last = u64::MAX);
        assert_eq!(message.worded_for(FrontEnd::Page), "268435456 and 18446744073709551615");
    }
}
