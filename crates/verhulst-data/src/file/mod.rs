//! From the bytes of a file to a grid of cells.

mod contain;
mod delimited;
mod serial;
mod unpacked;
mod workbook;

use crate::{grid::Grid, notes::Notes, options::Options};
use verhulst_base::{
    error::{Error, Result},
    text,
};
use verhulst_wording::message;

pub(crate) fn grid(bytes: &[u8], options: &Options, notes: &mut Notes) -> Result<Grid> {
    if workbook::is_workbook(bytes) {
        workbook::read(bytes, options, notes)
    } else if options.sheet.is_some() {
        Err(Error::input(message!("table-text-has-no-sheets"), message!("table-no-sheets-help")))
    } else {
        delimited::read(&decode(bytes, options, notes)?, options, notes)
    }
}

fn decode(bytes: &[u8], options: &Options, notes: &mut Notes) -> Result<String> {
    let named = options.encoding.as_deref().map(|label| {
        text::encoding(label).ok_or_else(|| {
            let fault = message!("table-unknown-encoding", label);
            Error::input(fault, message!("table-unknown-encoding-help"))
        })
    });
    let named = named.transpose()?;
    let decoded = text::decode(bytes, named).filter(|_| !bytes.starts_with(b"%PDF"));
    let Some(decoded) = decoded else {
        let fault = match named {
            Some(encoding) => message!("table-not-in-encoding", encoding = encoding.name()),
            None => message!("table-not-text"),
        };
        return Err(Error::input(fault, message!("table-not-text-help")));
    };
    let encoding = decoded.encoding.name();
    notes.reading.encoding = Some(encoding);
    if decoded.guessed {
        notes.warn("encoding", message!("table-encoding-guessed", encoding));
    }
    let text = decoded.text;
    if text.trim_start().starts_with(['{', '[', '<']) && text.trim_end().ends_with(['}', ']', '>'])
    {
        return Err(Error::input(message!("table-markup"), message!("table-markup-help")));
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}
