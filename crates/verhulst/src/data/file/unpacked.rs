//! Refuses a workbook that is small on disk and huge in memory, before anything is built from it.

use super::{grid::too_large, workbook::damaged};
use crate::{data::FileFormat, error::Result, limits};
use std::io::{self, Cursor, Read};

/// Measures a zipped workbook, and tells which kind it is.
pub(super) fn check(bytes: &[u8]) -> Result<FileFormat> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let oversize = || too_large("bytes, unpacked", limits::TABLE_BYTES);
    let mut room = limits::TABLE_BYTES as u64;
    if archive.decompressed_size().is_some_and(|stated| stated > room.into()) {
        return Err(oversize());
    }
    // The stated sizes may be false.
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(oversize)?;
    }
    let Ok(mut content) = archive.by_name("content.xml") else { return Ok(FileFormat::Xlsx) };
    let mut xml = String::new();
    content.read_to_string(&mut xml).map_err(damaged)?;
    check_repeats(&xml).map(|()| FileFormat::Ods)
}

/// OpenDocument says "this cell, a million times" in a few bytes, and the parser writes out the
/// rectangle around all filled cells of every sheet.
fn check_repeats(xml: &str) -> Result<()> {
    let repeats = |tag: &str, name: &str| {
        let digits = tag.split_once(name).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        // A count that cannot be read here must not pass as 1.
        digits.map_or(1.0, |digits| digits.trim().parse::<u64>().map_or(1e18, |count| count as f64))
    };
    let (mut earlier, mut height, mut width, mut bytes) = (0.0, 0.0, 0.0, 0.0);
    let (mut row, mut column, mut tall, mut copies) = (0.0, 0.0, 1.0, 0.0);
    for piece in xml.split('<') {
        let name = piece.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next();
        match name.unwrap_or("") {
            "table:table" => {
                (earlier, height, width, row) = (earlier + height * width, 0.0, 0.0, 0.0)
            }
            "table:table-row" => {
                tall = repeats(piece, "number-rows-repeated");
                (row, column) = (row + tall, 0.0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let wide = repeats(piece, "number-columns-repeated");
                column += wide;
                copies = 0.0;
                if piece.contains("value") || piece.contains("formula") {
                    (height, width, copies) = (row, column.max(width), wide * tall);
                    bytes += (copies - 1.0) * piece.len() as f64;
                }
            }
            "text:s" => bytes += copies * repeats(piece, "text:c"),
            _ => bytes += copies * piece.split_once('>').map_or(0, |(_, text)| text.len()) as f64,
        }
        if earlier + height * width > limits::TABLE_CELLS as f64 {
            return Err(too_large("cells", limits::TABLE_CELLS));
        }
        if bytes > limits::TABLE_BYTES as f64 {
            return Err(too_large("bytes, unpacked", limits::TABLE_BYTES));
        }
    }
    Ok(())
}
