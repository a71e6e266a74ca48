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

pub(crate) fn grid(bytes: &[u8], options: &Options, notes: &mut Notes) -> Result<Grid> {
    if workbook::is_workbook(bytes) {
        workbook::read(bytes, options, notes)
    } else if options.sheet.is_some() {
        Err(Error::input("this is a text file, which has no sheets", "leave out --sheet"))
    } else {
        delimited::read(&decode(bytes, options, notes)?, options, notes)
    }
}

fn decode(bytes: &[u8], options: &Options, notes: &mut Notes) -> Result<String> {
    let named = options.encoding.as_deref().map(|label| {
        text::encoding(label).ok_or_else(|| {
            let help = "--encoding takes utf-8, utf-16, shift_jis, euc-jp, latin1 and the like";
            Error::input(format!("`{label}` is no known encoding"), help)
        })
    });
    let named = named.transpose()?;
    let decoded = text::decode(bytes, named).filter(|_| !bytes.starts_with(b"%PDF"));
    let Some(decoded) = decoded else {
        let message = match named {
            Some(encoding) => format!("the file is not text in {}", encoding.name()),
            None => "the file is neither text nor a workbook".into(),
        };
        return Err(Error::input(message, "save it as CSV, xlsx or ods, or check --encoding"));
    };
    let used = decoded.encoding.name();
    notes.reading.encoding = Some(used);
    if decoded.guessed {
        let message = format!("The file was read as {used}. If names look wrong, give --encoding.");
        notes.warn("encoding", message);
    }
    let text = decoded.text;
    if text.trim_start().starts_with(['{', '[', '<']) && text.trim_end().ends_with(['}', ']', '>'])
    {
        let message = "the file holds JSON, HTML or XML, not rows of cells";
        return Err(Error::input(message, "save the table as CSV, xlsx or ods"));
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}
