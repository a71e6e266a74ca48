//! A table as typed columns, from which a language makes its arrays.

use super::Datum;
use crate::number::exact;
use std::borrow::Cow;

pub struct TableColumn<'a> {
    pub name: String,
    pub entries: Entries<'a>,
}

pub enum Entries<'a> {
    /// An empty cell is NaN. A lone run's are the result's own.
    Numbers(Cow<'a, [f64]>),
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

impl<'a> Entries<'a> {
    /// A column of mixed kinds becomes text.
    pub(super) fn push(&mut self, cell: &Datum) {
        match (&mut *self, cell) {
            (Self::Numbers(numbers), Datum::Number(value)) => numbers.to_mut().push(*value),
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

    pub(super) fn extend(&mut self, values: Cow<'a, [f64]>) {
        match self {
            Self::Numbers(numbers) if numbers.is_empty() => *numbers = values,
            _ => values.iter().for_each(|&value| self.push(&Datum::Number(value))),
        }
    }

    /// Labels that are all numbers, such as years or doses, are numbers. Conditions that are all
    /// `true` or `false` are flags.
    pub(super) fn settle(&mut self) {
        let Self::Texts(texts) = self else { return };
        let flag = |cell: &Option<String>| cell.as_ref()?.parse().ok();
        if let Some(numbers) = texts.iter().map(number).collect() {
            *self = Self::Numbers(numbers);
        } else if let Some(flags) = texts.iter().map(flag).collect() {
            *self = Self::Flags(flags);
        }
    }
}
