//! Turns a file into text, however it was saved.

use crate::error::{Error, Result, Warning};
use encoding_rs::{
    EUC_JP, Encoding, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
};
use std::{borrow::Cow, fs::File, io::Read, path::Path};
use verhulst_wording::message;

/// Bytes from which an encoding is guessed.
const SAMPLE: usize = 1 << 16;

/// A file's text, and the encoding that it was in.
pub struct Decoded {
    pub text: String,
    pub encoding: &'static Encoding,
    /// Neither marked in the file nor named by the user.
    pub guessed: bool,
}

/// The text of a file of this name. The warning names an encoding that had to be guessed.
pub fn read(name: &str, bytes: &[u8]) -> Result<(String, Option<Warning>)> {
    let Some(decoded) = decode(bytes, None) else {
        return Err(Error::input(message!("file-not-text", name), message!("file-not-text-help")));
    };
    let warning = decoded.guessed.then(|| {
        let encoding = decoded.encoding.name();
        Warning::new("encoding", message!("file-encoding-guessed", name, encoding))
    });
    Ok((decoded.text, warning))
}

pub fn bytes(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let name = path.display().to_string();
    let unreadable = |cause: std::io::Error| {
        let fault = message!("file-unreadable", name, cause = cause.to_string());
        Error::input(fault, message!("file-unreadable-help"))
    };
    let file = File::open(path).map_err(unreadable)?;
    check_size(&name, file.metadata().map_or(0, |about| about.len()), limit)?;
    // A pipe does not know its length.
    let mut bytes = Vec::new();
    file.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(&name, bytes.len() as u64, limit)?;
    Ok(bytes)
}

pub fn check_size(name: &str, size: u64, limit: usize) -> Result<()> {
    if size > limit as u64 {
        let fault = message!("file-too-large", name, limit);
        return Err(Error::input(fault, message!("file-too-large-help")));
    }
    Ok(())
}

/// `None` if the bytes are not text in the encoding. A byte-order mark overrules `named`.
pub fn decode(bytes: &[u8], named: Option<&'static Encoding>) -> Option<Decoded> {
    if named.is_none()
        && let Some(text) = patched_utf8(bytes)
    {
        return Some(Decoded { text, encoding: UTF_8, guessed: true });
    }
    let (encoding, guessed) = named.map_or_else(|| detect(bytes), |named| (named, false));
    let (text, encoding, damaged) = encoding.decode(bytes);
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    (!damaged && !text.contains('\0')).then(|| Decoded { text: text.to_owned(), encoding, guessed })
}

/// UTF-8 into which an editor has put the odd Windows-1252 letter. Other encodings hardly ever
/// form more whole UTF-8 characters than stray bytes.
fn patched_utf8(bytes: &[u8]) -> Option<String> {
    std::str::from_utf8(bytes).err()?;
    let (mut whole, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        whole += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        stray += chunk.invalid().len();
    }
    (whole > 4 * stray && !bytes.contains(&0)).then(|| {
        let mend = |stray| WINDOWS_1252.decode_without_bom_handling(stray).0;
        bytes
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), mend(chunk.invalid())])
            .collect()
    })
}

/// Also knows the names that Windows, R and Python use.
pub fn encoding(label: &str) -> Option<&'static Encoding> {
    let label = label.to_lowercase().replace('_', "-");
    let label = match label.replace('-', "").as_str() {
        "cp932" | "windows932" | "shiftjis" => "shift_jis",
        "utf8sig" | "utf8bom" => "utf-8",
        "utf16" | "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "latin1" => "latin1",
        "eucjp" => "euc-jp",
        "jis" | "iso2022jp" => "iso-2022-jp",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "macroman" => "macintosh",
        _ => &label,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

fn whole<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes)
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
    if let Ok(text) = std::str::from_utf8(bytes) {
        // JIS is all ASCII, and shifts to kanji by an escape.
        let jis = text.contains("\u{1b}$B") && whole(ISO_2022_JP, bytes).is_some();
        return if jis { (ISO_2022_JP, true) } else { (UTF_8, false) };
    }
    // The detector is slow, and lines of plain digits tell it nothing.
    let telling = bytes.split_inclusive(|&b| b == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = telling.flatten().copied().take(SAMPLE).collect();
    // A model or a header holds too few Japanese characters for the detector's statistics. Two in
    // a row hardly ever come from accented Latin letters, nor does the sign for a year or a day.
    if let Some(text) = whole(SHIFT_JIS, bytes) {
        let half_width = text.chars().any(|c| ('\u{ff61}'..='\u{ff9f}').contains(&c));
        let mut pairs = text.chars().zip(text.chars().skip(1));
        let japanese =
            text.contains(['年', '日']) || pairs.any(|(a, b)| a > '\u{390}' && b > '\u{390}');
        if japanese && (!half_width || text.contains(['年', '数'])) {
            return (SHIFT_JIS, true);
        }
    }
    if whole(EUC_JP, bytes).is_some_and(|text| text.contains(['年', '日']) && text.contains('数'))
    {
        return (EUC_JP, true);
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(&sample, sample.len() < SAMPLE);
    (detector.guess(None, false), true)
}
