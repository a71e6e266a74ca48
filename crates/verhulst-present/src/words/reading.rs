//! How a file was read, so that a person can check it against the file.

use super::{Block, Section, UnitOfTime, listed, paragraph, word};
use verhulst::data::{Calendar, DecimalMark, FileFormat, Layout, LeftOut, Reading};
use verhulst_wording::say;

fn file(reading: &Reading) -> String {
    let encoding = reading.encoding.unwrap_or_default();
    let format = word(&reading.format);
    let file = match (&reading.sheet, reading.separator) {
        _ if reading.format == FileFormat::Markdown => say!("reading-markdown", encoding),
        (Some(sheet), _) if reading.other_sheets.is_empty() => say!("reading-sheet", sheet, format),
        (Some(sheet), _) => {
            let others = reading.other_sheets.join(&say!("reading-between-sheets"));
            say!("reading-one-of-the-sheets", sheet, format, others)
        }
        (None, None) => say!("reading-text", encoding),
        (None, Some(mark)) => {
            let separator = match mark {
                ',' => "comma",
                ';' => "semicolon",
                '\t' => "tab",
                ' ' => "space",
                _ => "other",
            };
            say!("reading-split-text", encoding, separator, mark)
        }
    };
    say!("reading-file", file, has_decimal_commas = reading.decimal == DecimalMark::Comma)
}

fn time(reading: &Reading) -> String {
    let place = match (reading.layout, reading.header_row, &reading.time[..]) {
        (Layout::Across, Some(row), _) => say!("reading-time-across", row),
        (_, _, []) => say!("reading-time-by-rows"),
        (_, _, [name, rest @ ..]) if !rest.is_empty() && rest.iter().all(|other| other == name) => {
            say!("reading-time-in-namesakes", count = rest.len() + 1, name)
        }
        (_, _, names) => {
            say!("reading-time-in", names = listed(names.iter().map(|name| format!("`{name}`"))))
        }
    };
    let calendar = match &reading.calendar {
        Some(Calendar::Elapsed { since, .. }) => {
            let units = UnitOfTime::of_table(reading).units();
            return say!("reading-time-elapsed", place, units, since);
        }
        Some(Calendar::Years) => "years",
        Some(Calendar::Seasons) => "seasons",
        Some(Calendar::Eras) => "eras",
        Some(Calendar::Months) => "months",
        Some(_) => "decimal-years",
        None => "none",
    };
    say!("reading-time", place, calendar)
}

fn left_out(part: &LeftOut) -> String {
    let place = match (part.rows, &part.column) {
        (Some([first, last]), _) if first == last => say!("reading-row", row = first),
        (Some([first, last]), _) => say!("reading-rows", first, last),
        (_, column) => say!("reading-column", column = column.as_deref().unwrap_or_default()),
    };
    let reason = say!("reading-reason", reason = word(&part.reason));
    match part.text.as_str() {
        "" => say!("reading-part", place, reason),
        text => say!("reading-quoted-part", place, reason, text),
    }
}

pub(crate) fn section(reading: &Reading) -> Section {
    let across = reading.layout == Layout::Across;
    let source = match reading.credit {
        Some(credit) => say!("words-sentence", clause = credit.trim_end_matches('.')),
        None => file(reading),
    };
    let mut sentences = vec![source, time(reading)];
    if !reading.by.is_empty() {
        sentences.push(say!("reading-groups", names = listed(&reading.by)));
    }
    if reading.filtered > 0 {
        sentences.push(say!("reading-filtered", count = reading.filtered, across));
    }
    let mut texts = vec![paragraph(sentences)];
    if !reading.left_out.is_empty() {
        texts.push(say!("reading-left-out", parts = listed(reading.left_out.iter().map(left_out))));
    }
    if !reading.missing.is_empty() {
        let gaps = reading.missing.iter().map(|gap| {
            say!("reading-gap", count = gap.count, column = gap.column, first = gap.first)
        });
        texts.push(say!("reading-missing", gaps = listed(gaps)));
    }
    Section {
        heading: say!("reading-heading", source = reading.source, count = reading.rows, across),
        blocks: texts.into_iter().map(Block::Text).collect(),
    }
}
