//! The body of a table within its grid, seen the same way whether time runs down or across.

use super::Notes;
use crate::{
    Layout, Omission,
    cell::{CellKind, excerpt, label, name, narrow, number},
    grid::Grid,
    table::{address, letter},
};
use rustc_hash::{FxHashMap, FxHashSet};
use verhulst_base::error::{Error, Result};
use verhulst_wording::{Message, message};

pub(super) struct Frame<'a> {
    pub grid: &'a Grid,
    pub layout: Layout,
    pub fields: Vec<TableField>,
    /// The grid's row of each record, or its column where times run across.
    pub places: Vec<u32>,
    /// Headings that divide the rows, each with its place.
    pub headings: Vec<(u32, String)>,
}

/// A column, or a row where times run across.
#[derive(Debug, Default)]
pub(super) struct TableField {
    pub name: String,
    /// The file gives the name.
    pub named: bool,
    pub unit: Option<String>,
    pub line: usize,
    /// `--where` left it one value.
    pub filtered: bool,
    /// The group of a series that is a row.
    pub key: Vec<(String, String)>,
    /// Under a merged cell, the place whose text each place takes.
    pub carried: Option<Vec<u32>>,
}

/// How many cells of a field are of each kind.
#[derive(Default)]
pub(super) struct CellTally {
    pub numbers: usize,
    pub stamps: usize,
    pub texts: usize,
    pub empty: usize,
    pub first_text: Option<u32>,
}

impl CellTally {
    pub fn is_numeric(&self) -> bool {
        self.numbers + self.stamps >= self.texts.max(1)
    }
}

impl TableField {
    pub fn new(name: &str, line: usize, layout: Layout) -> Self {
        let name = label(name).split_whitespace().collect::<Vec<_>>().join(" ");
        let named = !name.is_empty();
        let unit = name::split_unit(&name).1;
        let unit = unit.filter(|unit| name::could_be_unit(unit)).map(String::from);
        // These are keys in results and options, so they are the same in every language.
        let name = match layout {
            _ if named => name,
            Layout::Down => format!("column {}", letter(line)),
            Layout::Across => format!("row {}", line + 1),
        };
        Self { name, named, unit, line, ..Self::default() }
    }
}

impl<'a> Frame<'a> {
    fn cell(&self, field: usize, place: u32) -> (usize, usize) {
        let TableField { line, carried, .. } = &self.fields[field];
        let place = carried.as_ref().map_or(place, |from| from[place as usize]) as usize;
        if self.layout == Layout::Across { (*line, place) } else { (place, *line) }
    }

    pub fn kind(&self, field: usize, place: u32) -> CellKind {
        let (row, column) = self.cell(field, place);
        self.grid.kind(row, column)
    }

    pub fn text(&self, field: usize, place: u32) -> &'a str {
        let (row, column) = self.cell(field, place);
        label(self.grid.text(row, column))
    }

    pub fn texts(&self, field: usize) -> impl Iterator<Item = &'a str> {
        self.places.iter().map(move |&place| self.text(field, place))
    }

    /// The cells that are plain numbers, for judging what a field is before it is read.
    pub fn plain_numbers(&self, field: usize) -> impl Iterator<Item = f64> {
        let number = move |place: &&u32| {
            matches!(self.kind(field, **place), CellKind::Number | CellKind::Stored)
        };
        self.places
            .iter()
            .filter(number)
            .filter_map(move |&place| plain_value(self.text(field, place)))
    }

    pub fn address(&self, field: usize, place: u32) -> String {
        address(self.layout, self.fields[field].line, place as usize)
    }

    /// An error that names a cell. `what` says what is wrong, given the cell's text.
    pub fn fault(
        &self,
        field: usize,
        place: u32,
        what: impl FnOnce(String) -> Message,
        help: Message,
    ) -> Error {
        let cell = self.address(field, place);
        let text = excerpt(self.text(field, place));
        if text.starts_with('=') {
            return Error::input(message!("cell-formula", cell), message!("cell-formula-help"));
        }
        let column = &self.fields[field].name;
        Error::input(message!("cell-fault", cell, column, fault = what(text)), help)
    }

    pub fn tally(&self, field: usize) -> CellTally {
        let mut tally = CellTally::default();
        for &place in &self.places {
            match self.kind(field, place) {
                CellKind::Number | CellKind::Stored => tally.numbers += 1,
                CellKind::Stamp => tally.stamps += 1,
                CellKind::Empty => tally.empty += 1,
                CellKind::Text if !is_withheld(self.text(field, place)) => {
                    tally.texts += 1;
                    tally.first_text.get_or_insert(place);
                }
                CellKind::Text | CellKind::Missing => {}
            }
        }
        tally
    }

    pub fn names(&self) -> Vec<&str> {
        self.fields.iter().map(|field| field.name.as_str()).collect()
    }

    /// By name, or else by its column's letter.
    pub fn field(&self, wanted: &str) -> Result<usize> {
        name::find(wanted, &self.names()).or_else(|error| {
            let lettered = self.fields.iter().position(|field| letter(field.line) == wanted);
            lettered.filter(|_| self.layout == Layout::Down).ok_or(error)
        })
    }

    /// Two columns of one name could not be told apart in a result or an option.
    pub fn distinguish(&mut self) {
        let mut seen = FxHashSet::default();
        for field in &mut self.fields {
            if !seen.insert(field.name.clone()) && name::time_word(&field.name).is_none() {
                field.name = format!(
                    "{} ({})",
                    field.name,
                    TableField::new("", field.line, self.layout).name
                );
            }
        }
    }

    /// A label or a year that is written once, beside the first of its rows, holds for them all.
    /// That is how merged cells are stored, and only outer labels are written so.
    pub fn carry_down(&mut self, notes: &mut Notes) {
        let Some(&last) = self.places.last() else { return };
        let rows = self.places.len();
        let tallies: Vec<CellTally> =
            (0..self.fields.len()).map(|field| self.tally(field)).collect();
        let is_label = |field: usize| {
            let name = &self.fields[field].name;
            let tally = &tallies[field];
            tally.texts + tally.stamps > tally.numbers
                || name::is_identifier(name)
                || name::is_treatment(name)
                || name::time_word(name).is_some()
        };
        let inner = (0..tallies.len()).rfind(|&field| tallies[field].empty == 0 && is_label(field));
        let merged = |&field: &usize| {
            let filled = |index: usize| self.kind(field, self.places[index]) != CellKind::Empty;
            3 * tallies[field].empty >= rows
                && rows > 1
                && filled(0)
                && !filled(1)
                && is_label(field)
        };
        for field in (0..inner.unwrap_or(0)).filter(merged).collect::<Vec<_>>() {
            let mut from = vec![0; last as usize + 1];
            let mut source = 0;
            for &place in &self.places {
                source = if self.kind(field, place) == CellKind::Empty { source } else { place };
                from[place as usize] = source;
            }
            let field = &mut self.fields[field];
            field.carried = Some(from);
            notes.warn_once("merged", message!("layout-merged-cells", column = field.name));
        }
    }

    /// Each record's value as a small number, and the values in order of appearance. Width and the
    /// spelling of a number make no difference. Case does: `Aa` and `AA` are two genotypes.
    pub fn levels(&self, field: usize) -> (Vec<u32>, Vec<&'a str>) {
        let mut written = FxHashMap::default();
        let mut meant = FxHashMap::default();
        let mut values = Vec::new();
        let codes = self.texts(field).map(|text| {
            *written.entry(text).or_insert_with(|| {
                *meant.entry(meaning(text)).or_insert_with(|| {
                    values.push(text);
                    values.len() as u32 - 1
                })
            })
        });
        (codes.collect(), values)
    }
}

/// Statistical offices write `x` for a figure that they may not publish.
pub(super) fn is_withheld(text: &str) -> bool {
    matches!(text, "x" | "X" | "ｘ" | "Ｘ")
}

pub(super) fn plain_value(text: &str) -> Option<f64> {
    let text = narrow(text);
    number::parse(&text).and_then(|number| number.point.or(number.comma))
}

/// `1.0` is `1`, but plot `1.10` is not plot `1.1`.
fn meaning(text: &str) -> String {
    let text = narrow(text);
    text.strip_suffix(".0").filter(|whole| whole.parse::<i64>().is_ok()).unwrap_or(&text).into()
}

/// The spellings that mean `value`; failing those, the same number; failing that, in any case.
pub(super) fn same_values<'a>(value: &str, present: &[&'a str]) -> Vec<&'a str> {
    let meant = meaning(value);
    let number = plain_value(value);
    let folded = name::fold(value);
    let tests: [&dyn Fn(&str) -> bool; 3] = [
        &|text| meaning(text) == meant,
        &|text| number.is_some() && plain_value(text) == number,
        // Folding drops a dash, and `1-3` is not 13.
        &|text| number.is_none() && name::fold(text) == folded && plain_value(text).is_none(),
    ];
    let mut found = tests.iter().map(|test| present.iter().copied().filter(|text| test(text)));
    found
        .find_map(|texts| Some(texts.collect::<Vec<_>>()).filter(|all| !all.is_empty()))
        .unwrap_or_default()
}

impl Notes {
    pub(super) fn leave_field(&mut self, frame: &Frame, field: usize, reason: Omission) {
        let field = &frame.fields[field];
        match frame.layout {
            Layout::Down => self.leave_column(field.line, &field.name, reason),
            Layout::Across => self.leave_row(frame.grid, field.line, reason),
        }
    }
}
