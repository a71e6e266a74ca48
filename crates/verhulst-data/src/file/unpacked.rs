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
        let (mut part, mut xml) = (part.take(room + 1), Vec::new());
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
    let (mut formats, mut longest, mut bytes) = (0, 0, 0);
    for piece in xml.split('<') {
        match tag_name(piece).rsplit(':').next() {
            Some("xf") => formats += 1,
            Some("numFmt" | "name") => {
                check_closed(piece)?;
                longest = longest.max(piece.len());
            }
            _ => {}
        }
        bytes += 64;
        TableLimit::UnpackedBytes.check(bytes + formats * (2 * longest + 512))?;
    }
    Ok(())
}

/// OpenDocument says "this cell, a million times" in a few bytes, and the parser writes out the
/// rectangle around all filled cells of every sheet.
fn check_repeats(xml: &str) -> Result<()> {
    let repeats = |tag: &str, name: &str| {
        let count = |rest: &str| match rest.split(['"', '\'']).nth(1).map(str::parse::<u64>) {
            Some(Ok(count)) => count as f64,
            // A count that cannot be read here must not pass as 1.
            _ => 1e18,
        };
        tag.split(name).skip(1).map(count).fold(1.0, f64::max)
    };
    // Within a row, it also keeps the empty cells before any other cell, filled or not.
    let (mut kept, mut last) = (0.0, 0.0);
    let (mut earlier, mut height, mut width, mut bytes) = (0.0, 0.0, 0.0, 0.0);
    let (mut row, mut column, mut tall, mut copies) = (0.0, 0.0, 1.0, 0.0);
    for piece in xml.split('<') {
        let name = tag_name(piece);
        if name.starts_with("table:") || name == "text:s" {
            check_closed(piece)?;
        }
        match name {
            "table:table" => {
                (earlier, height, width, row) = (earlier + height * width, 0.0, 0.0, 0.0);
            }
            "table:table-row" => {
                tall = repeats(piece, "number-rows-repeated");
                (row, column, last) = (row + tall, 0.0, 0.0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let wide = repeats(piece, "number-columns-repeated");
                (kept, last) = (kept + last, wide.min(limits::TABLE_COLUMNS as f64));
                column += wide;
                copies = 0.0;
                if piece.contains("value") || piece.contains("formula") {
                    (height, width, copies) = (row, column.max(width), wide * tall);
                    bytes += (copies - 1.0) * piece.len() as f64;
                }
            }
            "text:s" => bytes += copies * (repeats(piece, "text:c") + piece.len() as f64),
            _ => bytes += copies * piece.split_once('>').map_or(0, |(_, text)| text.len()) as f64,
        }
        for (size, limit) in [
            (f64::max(kept, earlier + height * width), TableLimit::Cells),
            (height, TableLimit::OdsRows),
            (width, TableLimit::Columns),
            (bytes, TableLimit::UnpackedBytes),
        ] {
            if size > limit.most() as f64 {
                return Err(limit.exceeded());
            }
        }
    }
    Ok(())
}
