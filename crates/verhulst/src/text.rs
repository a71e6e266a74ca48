//! Turns a file into text, however it was saved.

use crate::error::{Error, Result, Warning};
use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};
use std::{fs::File, io::Read, path::Path};

/// Reads at most `limit` bytes. The warning names an encoding that had to be guessed.
pub(crate) fn read(path: &Path, limit: usize) -> Result<(String, Option<Warning>)> {
    let name = path.display();
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes)).map_err(
        |cause| Error::input(format!("cannot read {name}: {cause}"), "check the name and folder"),
    )?;
    if bytes.len() > limit {
        let message = format!("{name} is larger than the limit of {limit} bytes");
        return Err(Error::input(message, "check that this is the file you meant"));
    }
    let (encoding, guessed) = detect(&bytes);
    let (text, _, damaged) = encoding.decode(&bytes);
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if damaged || text.contains('\0') {
        return Err(Error::input(format!("{name} is not plain text"), "save it as UTF-8 text"));
    }
    let warning = guessed.then(|| {
        let used = encoding.name();
        let message = format!("{name} was read as {used}. If names look wrong, save it as UTF-8.");
        Warning::new("encoding", message)
    });
    Ok((text.to_owned(), warning))
}

fn detect(bytes: &[u8]) -> (&'static Encoding, bool) {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return (encoding, false);
    }
    let zeros = |from: usize| bytes.iter().skip(from).step_by(2).filter(|&&b| b == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 8 > bytes.len() {
        return (if odd > even { UTF_16LE } else { UTF_16BE }, false);
    }
    if std::str::from_utf8(bytes).is_ok() {
        return (UTF_8, false);
    }
    // A model holds too few Japanese characters for the detector's statistics. Two in a row
    // hardly ever come from accented Latin letters.
    if let Some(text) = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes) {
        let wide: Vec<bool> = text.chars().map(|c| c > '\u{390}').collect();
        let half_width = text.chars().any(|c| ('\u{ff61}'..='\u{ff9f}').contains(&c));
        if !half_width && wide.windows(2).any(|pair| pair[0] && pair[1]) {
            return (SHIFT_JIS, true);
        }
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(bytes, true);
    (detector.guess(None, false), true)
}
