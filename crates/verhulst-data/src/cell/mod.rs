//! What the text of one cell means.

pub(crate) mod name;
pub(crate) mod number;
pub(crate) mod stamp;

use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;
use verhulst_base::limits;

/// What a cell looks like, before its column is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellKind {
    Empty,
    /// `NA` and the like.
    Missing,
    /// Text that is a number with one decimal mark or the other.
    Number,
    /// A number that a workbook or a program stored as one, so its point is a decimal point.
    Stored,
    /// A date, a season, an era year or the like.
    Stamp,
    Text,
}

/// No number or date is written in more bytes.
const LONGEST_VALUE: usize = 72;

#[rustfmt::skip]
const MISSING: &[&str] = &[
    "na", "n/a", "n.a.", "n.a", "<na>", "nan", "nat", "null", "none", "nd", "n.d.", "missing",
    "no data", "nodata", "k.a.", "\\n", "欠測", "欠損", "欠", "不明", "不詳", "未調査", "未計測", "データなし",
    "#n/a", "#nv", "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!",
];

impl CellKind {
    pub fn of(text: &str) -> Self {
        if text.is_empty() {
            return Self::Empty;
        }
        if text.len() > LONGEST_VALUE {
            return Self::Text;
        }
        if number::is_plain(text) || number::with_plain_comma(text).is_some() {
            return Self::Number;
        }
        if !text.as_bytes()[0].is_ascii_digit()
            && MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
        {
            return Self::Missing;
        }
        if !text.chars().any(|c| matches!(c, '0'..='9' | '０'..='９' | '元')) {
            let filler = |c| "-‐–—―−－ー.．…‥・･?？*＊:/／".contains(c);
            return if text.chars().all(filler) { Self::Missing } else { Self::Text };
        }
        let text = narrow(text);
        if stamp::parse(&text).is_some_and(|stamp| stamp.is_certain()) {
            Self::Stamp
        } else if number::parse(&text).is_some() {
            Self::Number
        } else {
            Self::Text
        }
    }

    pub fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Stored | Self::Stamp)
    }

    pub fn is_gap(self) -> bool {
        matches!(self, Self::Empty | Self::Missing)
    }
}

/// Full-width typing and typographic dashes as ASCII.
pub(crate) fn narrow(text: &str) -> Cow<'_, str> {
    // Kana and kanji are as they should be, and normalising is slow.
    if text.is_ascii()
        || text.chars().all(|c| matches!(c, '\0'..='~' | 'ぁ'..='ゖ' | 'ァ'..='ー' | '一'..='鿿'))
    {
        return text.into();
    }
    // NFKC would turn 10³, and a count with a footnote's ¹, into other numbers.
    let guarded = text.chars().map(|c| match c {
        '−' | '–' | '‐' | '‑' => '-',
        '’' => '\'',
        _ if c.is_numeric() && !c.is_ascii() && !('０'..='９').contains(&c) && c < '\u{3000}' => {
            '†'
        }
        _ => c,
    });
    guarded.nfkc().collect::<String>().into()
}

/// A slip such as `194O`, as against a word or a remark.
pub(crate) fn is_garbled_number(text: &str) -> bool {
    let digits = text.chars().filter(|c| c.is_numeric()).count();
    digits > 0 && 2 * digits >= text.chars().count() && !text.contains(": ")
}

/// As much of a cell as can serve for a name or a label.
#[inline]
pub(crate) fn label(text: &str) -> &str {
    if text.len() <= limits::LABEL {
        text
    } else {
        &text[..text.floor_char_boundary(limits::LABEL)]
    }
}

/// The start of a text, on one line, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut letters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = letters.by_ref().take(60).collect();
    if letters.next().is_some() { start + "…" } else { start }
}
