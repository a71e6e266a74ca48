//! Excel and OpenDocument workbooks: which sheet, and its cells.

use super::{
    contain::contained,
    serial,
    unpacked::{self, damaged, unreadable},
};
use crate::{
    FileFormat,
    cell::{CellKind, name},
    grid::Grid,
    notes::Notes,
    options::Options,
};
use calamine::{
    Data, DataRef, Ods, Reader, Sheet, SheetType, SheetVisible, Sheets, Xls, XlsOptions, Xlsx,
};
use std::io::Cursor;
use verhulst_base::{
    error::{Error, Result},
    limits,
};
use verhulst_wording::message;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// Sheets that are searched for a table when none is named.
const SEARCHED: usize = 20;
/// The score of two rows with two values each, which make a table and end the search.
const TABLE_SCORE: usize = 16;

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub(super) fn read(bytes: &[u8], options: &Options, notes: &mut Notes) -> Result<Grid> {
    let format = if bytes.starts_with(ZIP) { unpacked::check(bytes)? } else { FileFormat::Xls };
    notes.reading.format = format;
    // The parser trusts offsets that it reads from the file.
    contained(|| choose(&mut open(bytes, format)?, options, notes))
        .unwrap_or_else(|| Err(unreadable(message!("workbook-damaged"))))
}

fn open(bytes: &[u8], format: FileFormat) -> Result<Workbook<'_>> {
    let bytes = Cursor::new(bytes);
    match format {
        FileFormat::Ods => Ods::new(bytes).map(Sheets::Ods).map_err(damaged),
        FileFormat::Xls => {
            let mut options = XlsOptions::default();
            options.max_cells = limits::TABLE_CELLS;
            Xls::new_with_options(bytes, options).map(Sheets::Xls).map_err(damaged)
        }
        _ => Xlsx::new(bytes).map(Sheets::Xlsx).map_err(damaged),
    }
}

/// The sheet named, or the first visible one that holds a table.
fn choose(book: &mut Workbook, options: &Options, notes: &mut Notes) -> Result<Grid> {
    let mut sheets = book.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    if sheets.is_empty() {
        return Err(unreadable(message!("workbook-no-cells")));
    }
    let mut names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    let (index, grid) = if let Some(wanted) = &options.sheet {
        let numbered = wanted.parse().ok().filter(|number| (1..=names.len()).contains(number));
        let index = name::matches(wanted, &names).first().copied().or(numbered.map(|n| n - 1));
        let index = index.ok_or_else(|| {
            let help =
                name::propose(wanted, &names, |sheets| message!("workbook-no-sheet-help", sheets));
            Error::input(message!("workbook-no-sheet", name = wanted), help)
        })?;
        (index, cells(book, names[index])?)
    } else {
        first_table(book, &sheets)?
    };
    let sheet = names.remove(index);
    if options.sheet.is_none() && !names.is_empty() {
        let others = name::list(&names);
        notes.warn("sheet", message!("workbook-sheet-chosen", sheet, others));
    }
    notes.reading.sheet = Some(sheet.into());
    notes.reading.other_sheets = names.into_iter().map(String::from).collect();
    Ok(grid)
}

/// The first visible sheet that holds a table or, failing that, the one most like a table.
fn first_table(book: &mut Workbook, sheets: &[Sheet]) -> Result<(usize, Grid)> {
    let mut best = None;
    let mut best_score = None;
    let visible = (0..sheets.len()).filter(|&i| sheets[i].visible == SheetVisible::Visible);
    for index in visible.take(SEARCHED) {
        let grid = cells(book, &sheets[index].name)?;
        // A cover sheet has a date or a version here and there.
        let score: usize = (0..grid.height()).map(|row| grid.values(row).min(2).pow(3)).sum();
        if Some(score) > best_score {
            best_score = Some(score);
            best = Some((index, grid));
        }
        if score >= TABLE_SCORE {
            break;
        }
    }
    let hidden =
        || Error::input(message!("workbook-all-hidden"), message!("workbook-all-hidden-help"));
    best.ok_or_else(hidden)
}

fn cells(book: &mut Workbook, sheet: &str) -> Result<Grid> {
    let mut grid = Grid::default();
    // One cell at a time, so that a stray cell far away is refused and not allocated for.
    if let Sheets::Xlsx(book) = book {
        let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let (row, column) = cell.pos;
            let (row, column) = (row as usize, column as usize);
            match cell.value {
                DataRef::Empty if cell.formula.is_some() => {
                    grid.put(row, column, "=…", Some(CellKind::Text))?;
                }
                value => put(&mut grid, row, column, &value.into())?,
            }
        }
        return Ok(grid);
    }
    let range = book.worksheet_range(sheet).map_err(damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        put(&mut grid, top as usize + row, left as usize + column, value)?;
    }
    Ok(grid)
}

fn put(grid: &mut Grid, row: usize, column: usize, value: &Data) -> Result<()> {
    let (text, kind) = match value {
        Data::Int(_) => (value.to_string(), Some(CellKind::Stored)),
        Data::Float(number) if number.is_finite() => (value.to_string(), Some(CellKind::Stored)),
        Data::Error(_) => (value.to_string(), Some(CellKind::Missing)),
        Data::DateTime(time) => match serial::text(time) {
            Some(text) => (text, None),
            None => ("#####".into(), Some(CellKind::Text)),
        },
        Data::DurationIso(text) => match text.parse::<jiff::SignedDuration>() {
            Ok(duration) => (serial::clock(duration.as_secs_f64()), None),
            Err(_) => (text.clone(), None),
        },
        _ => (value.to_string(), None),
    };
    grid.put(row, column, &text, kind)
}
