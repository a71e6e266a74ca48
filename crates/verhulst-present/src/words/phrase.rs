//! Sentences with formulas in them. A formula is an argument of a message like any other, so a
//! translation can put it anywhere, and such a message can in turn be an argument.

use super::Block;
use crate::{formula::Notation, number::short};
use verhulst::{
    Model,
    internal::{Statement, number},
};
use verhulst_wording::{Argument, Joint, Message, Piece, message, say};

pub(crate) enum Phrase {
    Words(String),
    /// In the model language.
    Formula(String),
    Statement(Box<(Statement, Model)>),
}

impl Phrase {
    pub fn set(&self, notation: Notation) -> String {
        match self {
            Self::Words(text) => notation.words(text),
            Self::Formula(text) => notation.formula(text),
            Self::Statement(pair) => notation.statement(&pair.0, &pair.1),
        }
    }
}

/// Text in the model language, which [`line`] has set as a formula.
pub(super) fn formula(text: &str) -> Message {
    message!("formula-alone", text)
}

/// Formulas with commas between them.
pub(super) fn formulas(texts: &[String]) -> Argument {
    Joint::Comma.list(texts.iter().map(|text| formula(text)))
}

/// A formula, with its decimal value if it holds numbers alone.
pub(super) fn valued(text: &str) -> Message {
    followed_by_value(formula(text), text)
}

/// What is shown, and then the decimal value of `text` if that holds numbers alone.
pub(super) fn followed_by_value(shown: Message, text: &str) -> Message {
    let Some(value) = number(text).ok().filter(|&value| short(value) != text) else {
        return shown;
    };
    let is_exact = short(value).parse() == Ok(value);
    let value = short(value).replace('-', "−");
    message!("formula-with-value", formula = shown, is_exact, value)
}

/// The message as a line, indented so many times.
pub(super) fn line(depth: usize, message: Message) -> Block {
    Block::Line(depth, of_message(&message))
}

/// A clause as a line of its own that starts with a capital and ends with a full stop.
pub(super) fn sentence(depth: usize, clause: Message) -> Block {
    let mut phrases = of_message(&message!("words-sentence", clause));
    if let Some(Phrase::Words(words)) = phrases.first_mut()
        && let Some(initial) = words.chars().next()
    {
        words.replace_range(..initial.len_utf8(), &initial.to_uppercase().to_string());
    }
    Block::Line(depth, phrases)
}

fn of_message(message: &Message) -> Vec<Phrase> {
    if let ("formula-alone", Some(Argument::Text(text))) =
        (message.code(), message.argument("text"))
    {
        return vec![Phrase::Formula(text.clone())];
    }
    let may_hold_formulas = |name: &str| {
        matches!(message.argument(name), Some(Argument::Message(_) | Argument::List(..)))
    };
    let phrases = |piece| match piece {
        Piece::Words(words) => vec![Phrase::Words(words)],
        Piece::Slot(name) => message.argument(&name).map(of_argument).unwrap_or_default(),
    };
    message.pieces(may_hold_formulas).into_iter().flat_map(phrases).collect()
}

fn of_argument(argument: &Argument) -> Vec<Phrase> {
    match argument {
        Argument::Message(message) => of_message(message),
        Argument::List(joint, items) => of_list(*joint, items),
        plain => vec![Phrase::Words(plain.to_string())],
    }
}

fn of_list(joint: Joint, items: &[Argument]) -> Vec<Phrase> {
    /// Stands for an item while the words between the items are found.
    const ITEM: &str = "\u{fffc}";
    let places = vec![ITEM; items.len()];
    let frame = match joint {
        Joint::Comma => places.join(&say!("formula-comma")),
        _ => joint.list(places).to_string(),
    };
    let mut items = items.iter();
    let mut phrases = Vec::new();
    for words in frame.split(ITEM) {
        phrases.push(Phrase::Words(words.into()));
        phrases.extend(items.next().map(of_argument).unwrap_or_default());
    }
    phrases
}
