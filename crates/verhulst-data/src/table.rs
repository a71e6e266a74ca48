//! A table once it is read: groups of numeric columns that remember their place in the file.

use crate::{Layout, Reading, cell::name};
use std::sync::Arc;
use verhulst_base::error::{Result, Warning};
use verhulst_wording::{Message, message};

/// Numbers from a file, in columns and groups, with an account of how they were read.
#[derive(Clone, Debug)]
pub struct Table {
    /// In order of first appearance. There is at least one.
    pub groups: Vec<Group>,
    pub reading: Reading,
    pub warnings: Vec<Warning>,
}

/// The rows that share a key, in the order of the file. Times may repeat or be unsorted.
#[derive(Clone, Debug)]
pub struct Group {
    /// Each grouping column's name and value.
    pub key: Vec<(String, String)>,
    /// In the order of the file, and all of one length.
    pub columns: Vec<Column>,
}

#[derive(Clone, Debug)]
pub struct Column {
    /// As written.
    pub name: Arc<str>,
    pub unit: Option<Arc<str>>,
    pub role: Role,
    /// NaN where missing.
    pub values: Vec<f64>,
    /// The index, in its group, of the time column that goes with it.
    pub time: usize,
    /// In a time column, a time written like `4+`.
    pub open_end: Option<f64>,
    pub(crate) origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Time,
    Series,
    /// Numbers that count nothing, such as a plot's code. They can still be asked for by name.
    Other,
}

/// Where a column lies in the file, counted from 0.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub layout: Layout,
    /// Its column, or its row where times run across. Row order as a time has none.
    pub line: Option<usize>,
    /// The other coordinate of each value.
    pub places: Arc<[u32]>,
}

impl Table {
    /// How the file was read.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// What was assumed in reading it.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Long form as one group, so that `year,species,count` can feed a model of two species. Each
    /// series is named after its group and keeps its own time column. `None` unless there are
    /// from 2 to `most` groups, of one series each.
    pub fn side_by_side(&self, most: usize) -> Option<Group> {
        if !(2..=most).contains(&self.groups.len()) {
            return None;
        }
        let length = self.groups.iter().map(|group| group.columns[0].values.len()).max()?;
        let mut columns = Vec::new();
        for group in &self.groups {
            let series = group.lone_series()?;
            let time = columns.len();
            columns.push(Column { time, ..group.columns[series.time].clone() });
            columns.push(Column { time, name: group.label().into(), ..series.clone() });
        }
        columns.iter_mut().for_each(|column| column.values.resize(length, f64::NAN));
        Some(Group { key: Vec::new(), columns })
    }
}

impl Group {
    pub fn series(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| column.role == Role::Series)
    }

    pub(crate) fn lone_series(&self) -> Option<&Column> {
        let mut series = self.series();
        series.next().filter(|_| series.next().is_none())
    }

    /// The values of the key, such as `T, 2, 0.24`.
    pub fn label(&self) -> String {
        self.key.iter().map(|(_, value)| value.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// The index of a column, in any case or width, with or without its unit. The error proposes
    /// a name, or says that several match.
    pub fn column(&self, wanted: &str) -> Result<usize> {
        let names: Vec<&str> = self.columns.iter().map(|column| &*column.name).collect();
        name::find(wanted, &names)
    }
}

impl Column {
    /// False for the order of the rows, standing in for a time.
    pub fn is_in_the_file(&self) -> bool {
        self.origin.line.is_some()
    }

    /// Where the value at this index is in the file, such as `cell C7`.
    pub fn place(&self, index: usize) -> Message {
        let Origin { layout, line, places } = &self.origin;
        match (*line, places.get(index)) {
            (Some(line), Some(&place)) => {
                message!("cell-place", cell = address(*layout, line, place as usize))
            }
            (None, Some(&place)) => message!("cell-place-row", row = place + 1),
            (_, None) => message!("cell-place-end", column = self.name),
        }
    }
}

/// A spreadsheet's name for a cell, from a series' line and a place along it.
pub(crate) fn address(layout: Layout, line: usize, place: usize) -> String {
    let (row, column) = if layout == Layout::Across { (line, place) } else { (place, line) };
    format!("{}{}", letter(column), row + 1)
}

/// A, B, … Z, AA, …
pub(crate) fn letter(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letter(column / 26 - 1)) }
}
