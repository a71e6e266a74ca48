//! A table as typed columns, from which a language makes its arrays.

use super::Datum;
use crate::number::exact;

pub struct TableColumn {
    pub name: String,
    pub entries: Entries,
}

pub enum Entries {
    /// An empty cell is NaN.
    Numbers(Vec<f64>),
    Flags(Vec<bool>),
    Texts(Vec<Option<String>>),
}

fn filled(text: String) -> Option<String> {
    (!text.is_empty()).then_some(text)
}

/// Only what a result would write as a number, so that a plot named `007` or `1.10` keeps its name.
fn number(cell: &Option<String>) -> Option<f64> {
    let Some(text) = cell else { return Some(f64::NAN) };
    text.parse().ok().filter(|&value| exact(value) == *text)
}

impl Entries {
    /// A column of mixed kinds becomes text.
    pub(super) fn push(&mut self, cell: &Datum) {
        match (&mut *self, cell) {
            (Self::Numbers(numbers), Datum::Number(value)) => numbers.push(value + 0.0),
            (Self::Numbers(numbers), Datum::Flag(flag)) if numbers.is_empty() => {
                *self = Self::Flags(vec![*flag]);
            }
            (Self::Flags(flags), Datum::Flag(flag)) => flags.push(*flag),
            (Self::Texts(texts), cell) => texts.push(filled(cell.plain())),
            (Self::Numbers(numbers), cell) => {
                let earlier = numbers.iter().map(|&value| exact(value));
                *self = Self::Texts(earlier.chain([cell.plain()]).map(filled).collect());
            }
            (Self::Flags(flags), cell) => {
                let earlier = flags.iter().map(bool::to_string);
                *self = Self::Texts(earlier.chain([cell.plain()]).map(filled).collect());
            }
        }
    }

    pub(super) fn extend(&mut self, values: impl Iterator<Item = f64>) {
        match self {
            Self::Numbers(numbers) => numbers.extend(values.map(|value| value + 0.0)),
            other => values.for_each(|value| other.push(&Datum::Number(value))),
        }
    }

    /// Labels that are all numbers, such as years or doses, are numbers.
    pub(super) fn settle(&mut self) {
        if let Self::Texts(texts) = self
            && let Some(numbers) = texts.iter().map(number).collect()
        {
            *self = Self::Numbers(numbers);
        }
    }
}
