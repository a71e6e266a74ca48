//! A table whose series are columns: their names and units, and the rows in use.

use super::{
    Notes,
    frame::{Frame, TableField},
    outline::Outline,
};
use crate::{
    Layout, Omission,
    cell::{CellKind, excerpt, label, name},
    grid::Grid,
    table::address,
};
use std::ops::Range;
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

pub(super) fn find<'a>(grid: &'a Grid, notes: &mut Notes) -> Result<Frame<'a>> {
    let outline = Outline::new(grid);
    let section = outline.section()?;
    let (header, body) = outline.body(section)?;
    let top = header.iter().copied().min().unwrap_or(body.start);
    let (names_row, fields) = outline.fields(&header, &body, notes)?;
    notes.reading.header_row = names_row.map(|row| row + 1);

    let mut places = Vec::new();
    let mut headings = Vec::new();
    for row in (0..grid.height()).filter(|&row| Some(row) != names_row) {
        let reason = if header.contains(&row) {
            Omission::Header
        } else if row < top {
            Omission::Title
        } else if outline.is_total(row, &body) {
            Omission::Total
        } else if outline.is_heading(row) && row < body.end {
            Omission::Header
        } else if !body.contains(&row) || outline.is_note(row) {
            Omission::Note
        } else {
            places.push(row as u32);
            continue;
        };
        let mut cells = grid.filled(row);
        if let (Some((_, text)), None, true) = (cells.next(), cells.next(), row < body.end) {
            headings.push((row as u32, label(text).to_owned()));
        }
        if reason == Omission::Note && grid.values(row) > 0 && !grid.is_comment(row) {
            let text = excerpt(grid.filled(row).next().map_or("", |(_, text)| text));
            notes.warn_once("left-out", message!("layout-note-with-number", row = row + 1, text));
        }
        notes.leave_row(grid, row, reason);
    }
    let mut frame = Frame { grid, layout: Layout::Down, fields, places, headings };
    check_lengths(&frame, notes)?;
    frame.distinguish();
    frame.carry_down(notes);
    Ok(frame)
}

impl Outline<'_> {
    /// The row that names the columns, and the columns.
    fn fields(
        &self,
        header: &[usize],
        body: &Range<usize>,
        notes: &mut Notes,
    ) -> Result<(Option<usize>, Vec<TableField>)> {
        let grid = self.grid;
        let lengths =
            body.clone().filter(|&row| !self.is_note(row)).map(|row| grid.kinds(row).len());
        let width = lengths.max().unwrap_or(0);
        let units = self.units_row(header);
        let mut rows = header.iter().copied().filter(|&row| Some(row) != units);
        let (Some(row), upper) = (rows.next(), rows.next()) else {
            return Ok((
                None,
                (0..width).map(|line| TableField::new("", line, Layout::Down)).collect(),
            ));
        };
        let length = grid.kinds(row).len();
        let shift = usize::from(length + 1 == width && self.has_row_names(body, width));
        if notes.reading.separator == Some(' ') && length + shift != width {
            let fault =
                message!("table-too-few-names", row = row + 1, names = length, cells = width);
            return Err(Error::input(fault, message!("table-too-few-names-help")));
        }
        let own = |row: usize, line: usize| {
            let text = line.checked_sub(shift).map_or("", |column| label(grid.text(row, column)));
            Some(text.trim_start_matches('#').trim())
                .filter(|rest| !rest.is_empty())
                .unwrap_or(text)
        };
        let mut seen = rustc_hash::FxHashSet::default();
        let mut series = grid.filled(row).filter(|(_, text)| name::time_word(text).is_none());
        let repeats = series.any(|(_, text)| !seen.insert(text));
        let mut spanning = "";
        let fields = (0..width.max(length)).map(|line| {
            let name = own(row, line);
            let over = upper.map_or("", |upper| own(upper, line));
            spanning = if over.is_empty() { spanning } else { over };
            let name = match name {
                "" => over.to_owned(),
                _ if repeats && name::time_word(name).is_none() => format!("{spanning} {name}"),
                _ => name.to_owned(),
            };
            let mut field = TableField::new(&name, line, Layout::Down);
            let unit = units.map(|units| own(units, line)).filter(|unit| !unit.is_empty());
            let unit = unit.map(|unit| name::split_unit(unit).1.unwrap_or(unit).to_owned());
            field.unit = unit.or(field.unit);
            field
        });
        Ok((Some(row), fields.collect()))
    }

    /// In a header of several rows, one may hold the units.
    fn units_row(&self, header: &[usize]) -> Option<usize> {
        let grid = self.grid;
        let unit_cells =
            |row: usize| grid.filled(row).filter(|(_, text)| name::could_be_unit(text));
        let is_units = |&row: &usize| {
            let last = grid.filled(row).last().is_some_and(|(_, text)| name::could_be_unit(text));
            let units = unit_cells(row).count();
            let cells = grid.filled(row).count();
            let restated = unit_cells(row).any(|(c, text)| {
                let upper = grid.text(row.saturating_sub(1), c);
                row == header[0] && upper != text && name::time_word(upper).is_some()
            });
            (last && 2 * units >= cells) || restated
        };
        header.iter().copied().find(is_units).filter(|_| header.len() > 1)
    }

    /// R writes no name over its row names.
    fn has_row_names(&self, body: &Range<usize>, width: usize) -> bool {
        let grid = self.grid;
        let rows = || body.clone().filter(|&row| !self.is_note(row));
        let counted = rows().zip(1..).all(|(row, number)| grid.text(row, 0).parse() == Ok(number));
        let worded = rows().all(|row| grid.kind(row, 0) == CellKind::Text);
        (counted || worded) && rows().all(|row| grid.kinds(row).len() == width)
    }
}

/// Where a cell may have slid into the wrong column, no reading is safe.
fn check_lengths(frame: &Frame, notes: &Notes) -> Result<()> {
    let grid = frame.grid;
    let separator = notes.reading.separator;
    let rows = || frame.places.iter().map(|&row| (row as usize, grid.kinds(row as usize).len()));
    let named = frame.fields.iter().rposition(|field| field.named).map(|last| last + 1);
    let usual = named.or_else(|| rows().map(|(_, length)| length).min()).unwrap_or(0);
    if separator == Some(' ') {
        let width = frame.fields.len();
        if let Some((row, length)) = rows().find(|&(_, length)| length != width && width > 2) {
            let fault = message!("table-uneven-row", row = row + 1, cells = length, usual = width);
            return Err(Error::input(fault, message!("table-uneven-row-help")));
        }
    }
    let split = |&(row, length): &(usize, usize)| {
        let three_digits = grid.text(row, length.saturating_sub(1)).len() == 3;
        length > usual
            && grid.kind(row, length - 1) == CellKind::Number
            && (named.is_some() || three_digits)
    };
    let ragged = named.is_some() || 2 * rows().filter(split).count() < frame.places.len();
    if separator == Some(',')
        && ragged
        && let Some((row, length)) = rows().find(split)
    {
        let cell = address(Layout::Down, length - 1, row);
        let fault = message!("table-extra-cell", cell, text = grid.text(row, length - 1));
        return Err(Error::input(fault, message!("table-extra-cell-help")));
    }
    Ok(())
}
