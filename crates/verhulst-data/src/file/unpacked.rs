//! Refuses a workbook that is small on disk and huge in memory, before anything is built from it.

use crate::{FileFormat, limit::TableLimit};
use std::{
    fmt::Display,
    io::{self, Cursor, Read},
};
use verhulst_base::{
    error::{Error, Result},
    limits,
};
use verhulst_wording::{ToArgument, message};

/// Upper estimates of what the parser keeps for each tag of a style sheet, and for each cell format.
const BYTES_PER_TAG: usize = 64;
const BYTES_PER_FORMAT: usize = 512;

pub(super) fn unreadable(cause: impl ToArgument) -> Error {
    Error::input(message!("workbook-unreadable", cause), message!("workbook-unreadable-help"))
}

/// With the parser's own account.
pub(super) fn damaged(cause: impl Display) -> Error {
    unreadable(cause.to_string())
}

/// Measures a zipped workbook, and tells which kind it is.
pub(super) fn check(bytes: &[u8]) -> Result<FileFormat> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let oversize = || TableLimit::UnpackedBytes.exceeded();
    let mut room = limits::TABLE_BYTES as u64;
    if archive.decompressed_size().is_some_and(|stated| stated > room.into()) {
        return Err(oversize());
    }
    // The stated sizes may be false.
    let mut format = FileFormat::Xlsx;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let name = part.name_raw().to_ascii_lowercase();
        let mut part = part.take(room + 1);
        let mut xml = Vec::new();
        let size = match name == b"content.xml" || name.ends_with(b"styles.xml") {
            true => io::copy(&mut part, &mut xml),
            false => io::copy(&mut part, &mut io::sink()),
        };
        room = room.checked_sub(size.map_err(damaged)?).ok_or_else(oversize)?;
        if name == b"content.xml" {
            format = FileFormat::Ods;
            check_repeats(&String::from_utf8_lossy(&xml))?;
        } else if name.ends_with(b"workbook.bin") {
            return Err(unreadable(message!("workbook-binary")));
        } else {
            check_styles(&String::from_utf8_lossy(&xml))?;
        }
    }
    Ok(format)
}

fn tag_name(piece: &str) -> &str {
    piece.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next().unwrap_or("")
}

/// A tag is measured up to the next `<`, which XML allows in no attribute. The parser allows it.
fn check_closed(piece: &str) -> Result<()> {
    let mut quote = None;
    for byte in piece.bytes() {
        match (byte, quote) {
            (b'>', None) => return Ok(()),
            (b'"' | b'\'', None) => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    Err(unreadable(message!("workbook-open-tag")))
}

/// The parser gives each cell format of an xlsx its own font and number format.
fn check_styles(xml: &str) -> Result<()> {
    let mut formats = 0;
    let mut longest = 0;
    let mut bytes = 0;
    for piece in xml.split('<') {
        match tag_name(piece).rsplit(':').next() {
            Some("xf") => formats += 1,
            Some("numFmt" | "name") => {
                check_closed(piece)?;
                longest = longest.max(piece.len());
            }
            _ => {}
        }
        bytes += BYTES_PER_TAG;
        TableLimit::UnpackedBytes.check(bytes + formats * (2 * longest + BYTES_PER_FORMAT))?;
    }
    Ok(())
}

/// OpenDocument says "this cell, a million times" in a few bytes, and the parser writes out the
/// rectangle around all filled cells of every sheet.
fn check_repeats(xml: &str) -> Result<()> {
    let mut extent = OdsExtent { row_repeats: 1.0, ..OdsExtent::default() };
    for piece in xml.split('<') {
        let name = tag_name(piece);
        if name.starts_with("table:") || name == "text:s" {
            check_closed(piece)?;
        }
        extent.add(name, piece);
        extent.check()?;
    }
    Ok(())
}

/// The greatest count that a tag gives for this attribute, and at least 1.
fn repeats(tag: &str, attribute: &str) -> f64 {
    let count = |rest: &str| match rest.split(['"', '\'']).nth(1).map(str::parse::<u64>) {
        Some(Ok(count)) => count as f64,
        // A count that cannot be read here must not pass as 1.
        _ => 1e18,
    };
    tag.split(attribute).skip(1).map(count).fold(1.0, f64::max)
}

/// What the parser would have built so far. The counts are floats, which cannot overflow.
#[derive(Default)]
struct OdsExtent {
    cells_of_earlier_sheets: f64,
    /// Of the rectangle around this sheet's filled cells.
    height: f64,
    width: f64,
    /// Within a row, the parser keeps the empty cells before any other cell, filled or not.
    cells_kept: f64,
    /// The latest run of cells, which is kept if another follows in its row.
    cells_pending: f64,
    /// The text that repeats add.
    bytes: f64,
    row: f64,
    column: f64,
    row_repeats: f64,
    /// Of the present cell, or none if it is empty.
    copies: f64,
}

impl OdsExtent {
    /// `piece` is a tag of this name, and the text after it.
    fn add(&mut self, name: &str, piece: &str) {
        match name {
            "table:table" => {
                self.cells_of_earlier_sheets += self.height * self.width;
                self.height = 0.0;
                self.width = 0.0;
                self.row = 0.0;
            }
            "table:table-row" => {
                self.row_repeats = repeats(piece, "number-rows-repeated");
                self.row += self.row_repeats;
                self.column = 0.0;
                self.cells_pending = 0.0;
            }
            "table:table-cell" | "table:covered-table-cell" => self.add_cell(piece),
            "text:s" => self.bytes += self.copies * (repeats(piece, "text:c") + piece.len() as f64),
            _ => {
                let length = piece.split_once('>').map_or(0, |(_, text)| text.len());
                self.bytes += self.copies * length as f64;
            }
        }
    }

    fn add_cell(&mut self, piece: &str) {
        let columns = repeats(piece, "number-columns-repeated");
        self.cells_kept += self.cells_pending;
        self.cells_pending = columns.min(limits::TABLE_COLUMNS as f64);
        self.column += columns;
        self.copies = 0.0;
        if piece.contains("value") || piece.contains("formula") {
            self.height = self.row;
            self.width = self.column.max(self.width);
            self.copies = columns * self.row_repeats;
            self.bytes += (self.copies - 1.0) * piece.len() as f64;
        }
    }

    fn check(&self) -> Result<()> {
        let cells = self.cells_of_earlier_sheets + self.height * self.width;
        for (size, limit) in [
            (cells.max(self.cells_kept), TableLimit::Cells),
            (self.height, TableLimit::OdsRows),
            (self.width, TableLimit::Columns),
            (self.bytes, TableLimit::UnpackedBytes),
        ] {
            if size > limit.most() as f64 {
                return Err(limit.exceeded());
            }
        }
        Ok(())
    }
}
