//! How a file was read, so that a person can check it against the file.

use super::{Block, Clock, Section, listed, word};
use verhulst::data::{
    Calendar, DecimalMark, FileFormat, Layout, LeftOut, Omission, Reading, TimeUnit,
};

impl Clock<'static> {
    pub fn of_table(reading: &Reading) -> Self {
        let named = reading.time_unit.map(|unit| match unit {
            TimeUnit::Year => "year",
            TimeUnit::Month => "month",
            TimeUnit::Week => "week",
            TimeUnit::Day => "day",
            TimeUnit::Hour => "hour",
            TimeUnit::Minute => "minute",
            TimeUnit::Second => "second",
            TimeUnit::Generation => "generation",
            _ => "time unit",
        });
        Self { named, discrete: false }
    }
}

fn file(reading: &Reading) -> String {
    let separator = match reading.separator {
        Some(',') => "commas".into(),
        Some(';') => "semicolons".into(),
        Some('\t') => "tabs".into(),
        Some(' ') => "spaces".into(),
        other => format!("`{}`", other.unwrap_or(' ')),
    };
    let encoding = reading.encoding.unwrap_or_default();
    let kind = match (reading.format, &reading.sheet) {
        (FileFormat::Markdown, _) => format!("A Markdown table in {encoding}"),
        (format, Some(sheet)) if reading.other_sheets.is_empty() => {
            format!("Sheet `{sheet}` of an {} workbook", word(&format))
        }
        (format, Some(sheet)) => format!(
            "Sheet `{sheet}` of an {} workbook (--sheet picks {})",
            word(&format),
            reading.other_sheets.join(" or ")
        ),
        _ if reading.separator.is_none() => format!("Text in {encoding}"),
        _ => format!("Text in {encoding}, split at {separator}"),
    };
    kind + if reading.decimal == DecimalMark::Comma { ", with decimal commas." } else { "." }
}

fn time(reading: &Reading) -> String {
    let names = match &reading.time[..] {
        [first, rest @ ..] if !rest.is_empty() && rest.iter().all(|name| name == first) => {
            format!("{} columns named `{first}`", rest.len() + 1)
        }
        names => listed(names.iter().map(|name| format!("`{name}`"))),
    };
    let place = match (reading.layout, reading.header_row, reading.time.len()) {
        (Layout::Across, Some(row), _) => format!("Time runs across row {row}"),
        (_, _, 0) => "Each row is one step of time".into(),
        _ => format!("Time is in {names}"),
    };
    let calendar = match &reading.calendar {
        Some(Calendar::Years) => ", and each date counts as its year".into(),
        Some(Calendar::Seasons) => ", and each season counts as the year in which it starts".into(),
        Some(Calendar::Eras) => ", and era years count as Western years".into(),
        Some(Calendar::Months) => ", and each month counts as a twelfth of a year".into(),
        Some(Calendar::Elapsed { since, .. }) => {
            format!(", counted in {} since {since}", Clock::of_table(reading).units())
        }
        Some(_) => ", and dates count as years with a fraction".into(),
        None => String::new(),
    };
    format!("{place}{calendar}.")
}

fn left_out(part: &LeftOut) -> String {
    let place = match (part.rows, &part.column) {
        (Some([first, last]), _) if first == last => format!("row {first}"),
        (Some([first, last]), _) => format!("rows {first} to {last}"),
        (_, column) => format!("column {}", column.as_deref().unwrap_or_default()),
    };
    let reason = match part.reason {
        Omission::Title => "a title",
        Omission::Header => "more of the header",
        Omission::Note => "a note",
        Omission::Total => "a total",
        Omission::NoTime => "no time",
        Omission::Text => "words",
        Omission::Empty => "empty",
        Omission::Identifier => "codes",
        Omission::OtherTime => "the time again",
        _ => "not asked for",
    };
    if part.text.is_empty() {
        format!("{place} ({reason})")
    } else {
        format!("{place} ({reason}: {})", part.text)
    }
}

pub(crate) fn section(reading: &Reading) -> Section {
    let lines = if reading.layout == Layout::Across { "time" } else { "row" };
    let plural = if reading.rows == 1 { "" } else { "s" };
    let mut sentences = vec![
        reading
            .credit
            .map_or_else(|| file(reading), |credit| format!("{}.", credit.trim_end_matches('.'))),
        time(reading),
    ];
    sentences.extend(
        (!reading.by.is_empty()).then(|| format!("Groups are by {}.", listed(&reading.by))),
    );
    sentences.extend((reading.filtered > 0).then(|| {
        format!(
            "--where set {} {} aside.",
            reading.filtered,
            if reading.layout == Layout::Across { "rows or times" } else { "rows" }
        )
    }));
    let gaps = reading
        .missing
        .iter()
        .map(|gap| format!("{} in {} (first in {})", gap.count, gap.column, gap.first));
    let more = [
        ("Left out", listed(reading.left_out.iter().map(left_out))),
        ("Missing values", listed(gaps)),
    ];
    let more = more
        .into_iter()
        .filter(|(_, list)| !list.is_empty())
        .map(|(lead, list)| format!("{lead}: {list}."));
    Section {
        heading: format!("{}: {} {lines}{plural}", reading.source, reading.rows),
        blocks: [sentences.join(" ")].into_iter().chain(more).map(Block::Text).collect(),
    }
}
