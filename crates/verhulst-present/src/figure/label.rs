//! Text with italics, subscripts and Greek, as a journal sets it.

use crate::{
    harmless,
    names::{is_symbol, split_name},
    number::digits,
};
use std::{fmt, ops::Add};
use verhulst_wording::Message;

/// A label from a message whose arguments are labels, which keep their italics and subscripts
/// wherever the wording puts them. Such a message cannot choose among variants.
macro_rules! rich_label {
    ($id:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::figure::Label::filled(
            &verhulst_wording::message!($id $(, $name = "")*),
            &[$((stringify!($name), rich_label!(@slot $name $($value)?).into())),*],
        )
    };
    (@slot $name:ident) => { $name };
    (@slot $name:ident $value:expr) => { $value };
}
pub(super) use rich_label;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Base,
    Below,
    Above,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LabelPiece {
    pub text: String,
    pub italic: bool,
    pub level: Level,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label(pub Vec<LabelPiece>);

impl Label {
    pub fn piece(text: &str, italic: bool, level: Level) -> Self {
        let text =
            harmless(text).replace(['\n', '\t'], " ").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
        Self((!text.is_empty()).then_some(LabelPiece { text, italic, level }).into_iter().collect())
    }

    /// Upright words.
    pub fn plain(words: impl fmt::Display) -> Self {
        words.to_string().as_str().into()
    }

    pub(super) fn filled(message: &Message, slots: &[(&str, Self)]) -> Self {
        use verhulst_wording::Piece::{Slot, Words};
        message.pieces(|_| true).into_iter().fold(Self::default(), |label, piece| match piece {
            Words(words) => label + words.as_str(),
            Slot(name) => {
                let slot = slots.iter().find(|(other, _)| *other == name);
                label + slot.map(|(_, own)| own.clone()).unwrap_or_default()
            }
        })
    }

    pub fn name(name: &str) -> Self {
        let (stem, below) = split_name(name);
        Self::piece(stem, is_symbol(stem), Level::Base)
            + Self::piece(below.unwrap_or(""), below.is_some_and(is_symbol), Level::Below)
    }

    /// `N` at step t + 1, from `N` and `+1`.
    pub fn indexed(name: &str, offset: &str) -> Self {
        match split_name(name) {
            (_, None) => {
                Self::name(name)
                    + Self::piece("t", true, Level::Below)
                    + Self::piece(offset, false, Level::Below)
            }
            _ => Self::name(name) + "(" + Self::name("t") + offset + ")",
        }
    }

    /// `N` at one step, such as the fifth.
    pub fn at_step(name: &str, step: f64) -> Self {
        let step = digits(step, 7);
        match split_name(name) {
            (_, None) => Self::name(name) + Self::piece(&step, false, Level::Below),
            _ => Self::name(name) + "(" + step.as_str() + ")",
        }
    }

    pub fn number(value: f64, count: usize) -> Self {
        let text = digits(value, count).replace('-', "−").replace("inf", "∞");
        match text.split_once('e').filter(|_| value.is_finite()) {
            Some(("1", power)) => Self::from("10") + Self::piece(power, false, Level::Above),
            Some((mantissa, power)) => {
                Self::from(mantissa) + "×10" + Self::piece(power, false, Level::Above)
            }
            None => text.as_str().into(),
        }
    }

    pub fn equals(self, value: f64, count: usize) -> Self {
        self + " = " + Self::number(value, count)
    }

    pub fn join(parts: impl IntoIterator<Item = Self>, between: &str) -> Self {
        parts.into_iter().reduce(|all, part| all + between + part).unwrap_or_default()
    }

    /// Those of the parts that are not empty, with commas.
    pub fn list(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts.into_iter().filter(|part| !part.is_empty()), ", ")
    }

    /// A formula as it was typed, with its names set as names.
    pub fn formula(text: &str) -> Self {
        let is_word = |c: &char| c.is_alphanumeric() || *c == '_';
        let characters: Vec<char> = text.trim().chars().collect();
        let mut label = Self::default();
        let mut runs = characters.chunk_by(|a, b| is_word(a) == is_word(b)).peekable();
        while let Some(run) = runs.next() {
            let text = String::from_iter(run).replace('*', " ").replace('-', "−");
            // An exponent of one name or whole number is raised. Any other stays as it was typed.
            let is_simple =
                |after: &[char]| !after.starts_with(&['.']) && !after.starts_with(&['(']);
            let raised =
                text.strip_suffix('^').filter(|_| runs.clone().nth(1).is_none_or(is_simple));
            label = match raised.zip(runs.peek()) {
                Some((before, power)) => {
                    let power = String::from_iter(*power);
                    runs.next();
                    label + before + Self::piece(&power, is_symbol(&power), Level::Above)
                }
                None if run[0].is_alphabetic() => label + Self::name(&text),
                None => label + text.as_str(),
            };
        }
        label
    }

    /// The user's own words, in which only `_{…}` and `^{…}` mean anything.
    pub fn typed(mut text: &str) -> Self {
        let mut label = Self::default();
        while let Some(open) = [text.find("_{"), text.find("^{")].into_iter().flatten().min()
            && let Some((inside, rest)) = text[open + 2..].split_once('}')
        {
            let level = if text[open..].starts_with('_') { Level::Below } else { Level::Above };
            label = label + &text[..open] + Self::piece(inside, false, level);
            text = rest;
        }
        label + text
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl From<&str> for Label {
    fn from(text: &str) -> Self {
        Self::piece(text, false, Level::Base)
    }
}

impl From<Message> for Label {
    fn from(message: Message) -> Self {
        Self::plain(message)
    }
}

impl<T: Into<Label>> Add<T> for Label {
    type Output = Self;
    fn add(mut self, other: T) -> Self {
        for piece in other.into().0 {
            match self
                .0
                .last_mut()
                .filter(|last| (last.italic, last.level) == (piece.italic, piece.level))
            {
                Some(last) => last.text += &piece.text,
                None => self.0.push(piece),
            }
        }
        self
    }
}

/// As plain text: `r_H`, `N_{t+1}`, `10^−3`.
impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for run in self.0.chunk_by(|a, b| a.level == b.level) {
            let text: String = run.iter().map(|piece| piece.text.as_str()).collect();
            match run[0].level {
                Level::Base => f.write_str(&text)?,
                Level::Above => write!(f, "^{text}")?,
                Level::Below if text.chars().all(char::is_alphanumeric) => write!(f, "_{text}")?,
                Level::Below => write!(f, "_{{{text}}}")?,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_in_a_message_keeps_its_italics_and_subscript() {
        let name = Label::name("N_a");
        assert_eq!(rich_label!("label-stock", name = name.clone()), Label::from("Stock ") + name);
    }
}
