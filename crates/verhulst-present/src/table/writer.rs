//! Where a table's rows go: to CSV, or to typed columns.

use super::columns::{Entries, TableColumn};
use crate::number::exact;
use std::{
    borrow::Cow,
    cell::Cell,
    io::{self, Write},
};
use verhulst::Control;

#[derive(Clone)]
pub(crate) enum Datum<'a> {
    /// NaN is an empty cell.
    Number(f64),
    Flag(bool),
    Text(Cow<'a, str>),
    /// A group's label. A level such as -5 is a number, and no formula.
    Level(&'a str),
}

impl<'a> Datum<'a> {
    pub const EMPTY: Self = Self::Number(f64::NAN);

    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }

    pub fn optional(value: Option<f64>) -> Self {
        value.map_or(Self::EMPTY, Self::Number)
    }

    /// The word that the JSON has for a kind.
    pub fn key(kind: &impl serde::Serialize) -> Self {
        match serde_json::to_value(kind) {
            Ok(serde_json::Value::String(key)) => Self::text(key),
            _ => Self::EMPTY,
        }
    }

    pub(super) fn plain(&self) -> String {
        match self {
            Self::Number(value) => exact(*value),
            Self::Flag(flag) => flag.to_string(),
            Self::Text(text) => text.to_string(),
            Self::Level(level) => (*level).into(),
        }
    }

    /// A spreadsheet would run text that starts like a formula.
    fn guarded(&self) -> String {
        let text = self.plain();
        let is_safe = match self {
            Self::Number(_) | Self::Flag(_) => true,
            Self::Level(level) if level.parse().is_ok_and(f64::is_finite) => true,
            _ => !text.starts_with(['=', '+', '-', '@', '\t', '\r', '＝', '＋', '－', '＠']),
        };
        if is_safe { text } else { format!("'{text}") }
    }
}

/// `'a` is the life of the result, whose numbers the columns may borrow.
pub(crate) enum TableWriter<'w, 'a> {
    Csv { writer: Box<csv::Writer<Marked<'w>>>, for_excel: bool },
    Columns { columns: &'w mut Vec<TableColumn<'a>>, control: &'w Control },
}

/// The byte-order mark must come first, even where the first name is put in quotes.
pub(crate) struct Marked<'a> {
    out: &'a mut dyn Write,
    mark_is_due: Cell<bool>,
}

impl Write for Marked<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.mark_is_due.take() {
            self.out.write_all("\u{feff}".as_bytes())?;
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl<'w, 'a> TableWriter<'w, 'a> {
    pub fn csv(out: &'w mut dyn Write, for_excel: bool) -> Self {
        let out = Marked { out, mark_is_due: Cell::new(false) };
        Self::Csv { writer: csv::Writer::from_writer(out).into(), for_excel }
    }

    pub fn columns(columns: &'w mut Vec<TableColumn<'a>>, control: &'w Control) -> Self {
        Self::Columns { columns, control }
    }

    /// `marked` says that cells further down hold characters outside ASCII.
    pub fn header(
        &mut self,
        names: impl IntoIterator<Item = String>,
        marked: bool,
    ) -> io::Result<()> {
        let names: Vec<String> = names.into_iter().collect();
        match self {
            Self::Csv { writer, for_excel } => {
                let is_due = *for_excel && (marked || !names.iter().all(|name| name.is_ascii()));
                writer.get_ref().mark_is_due.set(is_due);
                self.row(names.into_iter().map(Datum::text))
            }
            Self::Columns { columns, .. } => {
                let empty = |name| TableColumn { name, entries: Entries::Numbers(Cow::default()) };
                columns.extend(names.into_iter().map(empty));
                Ok(())
            }
        }
    }

    pub fn row<'b>(&mut self, cells: impl IntoIterator<Item = Datum<'b>>) -> io::Result<()> {
        self.any_row(&mut cells.into_iter())
    }

    /// Apart from `row`, so that it is compiled once.
    fn any_row(&mut self, cells: &mut dyn Iterator<Item = Datum<'_>>) -> io::Result<()> {
        match self {
            Self::Csv { writer, .. } => {
                let written = writer.write_record(cells.map(|cell| cell.guarded()));
                // The caller must be able to tell a closed pipe from a full disk.
                written.map_err(|error| match error.into_kind() {
                    csv::ErrorKind::Io(cause) => cause,
                    other => io::Error::other(format!("{other:?}")),
                })
            }
            Self::Columns { columns, control } => {
                columns.iter_mut().zip(cells).for_each(|(column, cell)| column.entries.push(&cell));
                control.check().map_err(io::Error::other)
            }
        }
    }

    /// Many rows at once, that all start with `constants` and go on with these columns' numbers.
    pub fn numbers(&mut self, constants: &[f64], series: &[&'a [f64]]) -> io::Result<()> {
        let rows = series.first().map_or(0, |values| values.len());
        let Self::Columns { columns, .. } = self else {
            return (0..rows).try_for_each(|row| {
                let own = series.iter().map(|values| values[row]);
                self.row(constants.iter().copied().chain(own).map(Datum::Number))
            });
        };
        let (first, rest) = columns.split_at_mut(constants.len());
        for (column, &constant) in first.iter_mut().zip(constants) {
            column.entries.extend(vec![constant; rows].into());
        }
        for (column, &values) in rest.iter_mut().zip(series) {
            column.entries.extend(values.into());
        }
        Ok(())
    }

    pub fn finish(self) -> io::Result<()> {
        match self {
            Self::Csv { mut writer, .. } => writer.flush(),
            Self::Columns { columns, .. } => {
                columns.iter_mut().for_each(|column| column.entries.settle());
                Ok(())
            }
        }
    }
}
