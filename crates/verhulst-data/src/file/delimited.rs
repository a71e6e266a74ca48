//! Text files: which separator is in use, and the cells between.

use crate::{
    DecimalMark, FileFormat,
    cell::{CellKind, excerpt},
    grid::Grid,
    limit::TableLimit,
    notes::Notes,
    options::Options,
};
use std::borrow::Cow;
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

/// In order of trust: a tab is rarely anything else, and a comma often is.
const SEPARATORS: [char; 6] = ['\t', ';', '|', ',', '，', '、'];
/// Lines, and at most bytes, from which the separator is judged.
const SAMPLE_LINES: usize = 400;
const SAMPLE_BYTES: usize = 1 << 20;

/// Lines end in `\n`.
pub(super) fn read(text: &str, options: &Options, notes: &mut Notes) -> Result<Grid> {
    text.lines().try_for_each(|line| TableLimit::LineBytes.check(line.len()))?;
    // Excel's own way to state the separator.
    let first = text.lines().next().unwrap_or("").trim_matches('"');
    let stated = first.strip_prefix("sep=").and_then(|rest| rest.chars().next());
    let lines: usize = text.split_inclusive('\n').take(SAMPLE_LINES).map(str::len).sum();
    let sample = &text[..text.floor_char_boundary(lines.min(SAMPLE_BYTES))];
    // Beside decimal commas, a comma that separates cells needs quotes around the numbers.
    let decimal_comma = options.decimal == Some(DecimalMark::Comma) && !sample.contains('"');
    let detected = || detect(sample).filter(|&mark| mark != ',' || !decimal_comma);
    let separator = options.separator.or(stated).or_else(detected);
    notes.reading.separator = separator;
    if separator == Some('|') && sample.lines().any(is_rule) {
        notes.reading.format = FileFormat::Markdown;
    }
    let grid = split(text, separator)?;
    if let Some(separator) = separator {
        check_quotes(&grid, separator, text)?;
    }
    Ok(grid)
}

fn split(text: &str, separator: Option<char>) -> Result<Grid> {
    match separator {
        Some(' ') => spaced(text),
        Some('|') => by_line(text, piped),
        Some(mark) if mark.is_ascii() => quoted(text, mark),
        Some(mark) => by_line(text, |line| line.split([mark, '\t']).collect()),
        None => by_line(text, |line| vec![unquote(line)]),
    }
}

/// `None` for a single column.
fn detect(sample: &str) -> Option<char> {
    let score = |separator: char| {
        let Ok(grid) = split(sample, Some(separator)) else { return 0 };
        // The wrong separator leaves scraps such as `5;2`.
        let scrap = |row: usize, (column, text): (usize, &str)| {
            grid.kind(row, column) == CellKind::Text
                && text.contains([';', '\t', '|', ',', ' '])
                && !text.contains(char::is_alphabetic)
        };
        let sound = |&row: &usize| {
            let cells = grid.filled(row).count();
            let least = if separator == ' ' { cells.div_ceil(3) } else { 1 };
            cells >= 2 && grid.values(row) >= least && !grid.filled(row).any(|c| scrap(row, c))
        };
        (0..grid.height()).filter(sound).count()
    };
    let present = SEPARATORS.into_iter().filter(|&separator| sample.contains(separator));
    let scores: Vec<(char, usize)> =
        present.chain([' ']).map(|separator| (separator, score(separator))).collect();
    let best = scores.iter().map(|&(_, score)| score).max().unwrap_or(0);
    let alone = sample.lines().filter(|line| CellKind::of(unquote(line)).is_value()).count();
    if best == 0 {
        return scores.first().map(|&(separator, _)| separator).filter(|_| alone == 0);
    }
    let &(chosen, _) = scores.iter().find(|&&(_, score)| 2 * score >= best)?;
    // A column of `1,325` or `0,5` under one name is one column.
    let (values, words): (Vec<&str>, Vec<&str>) =
        sample.lines().partition(|line| CellKind::of(unquote(line)).is_value());
    let named_twice = words.iter().any(|line| line.trim().contains(chosen));
    let firsts = values.iter().map(|line| line.trim().split_once(chosen)?.0.parse::<f64>().ok());
    let timed = firsts.collect::<Option<Vec<f64>>>().is_some_and(|firsts| {
        firsts.is_sorted_by(|a, b| a < b) || firsts.is_sorted_by(|a, b| a > b)
    });
    let unnamed = words.iter().all(|line| line.trim().is_empty()) && alone <= best;
    (named_twice || timed || unnamed).then_some(chosen)
}

fn quoted(text: &str, separator: char) -> Result<Grid> {
    // A space before the quote would hide it from the parser.
    let padded = format!("{separator} \"");
    let text: Cow<str> = match text.contains(&padded) {
        true => text.replace(&padded, &format!("{separator}\"")).into(),
        false => text.into(),
    };
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator as u8)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut grid = Grid::default();
    let mut record = csv::StringRecord::new();
    let mut row = 0;
    loop {
        // The parser passes over empty lines, which a spreadsheet counts.
        let rest = &text.as_bytes()[reader.position().byte() as usize..];
        row += rest.iter().take_while(|&&byte| byte == b'\n').count();
        let more = reader.read_record(&mut record).map_err(|cause| {
            let fault = message!("table-unreadable-row", row = row + 1, cause = cause.to_string());
            Error::input(fault, message!("table-unreadable-row-help"))
        })?;
        if !more {
            return Ok(grid);
        }
        for (column, cell) in record.iter().enumerate() {
            grid.put(row, column, cell, None)?;
        }
        row += 1;
    }
}

/// A quote left open swallows the rows after it.
fn check_quotes(grid: &Grid, separator: char, text: &str) -> Result<()> {
    if !text.contains('"') {
        return Ok(());
    }
    let is_row = |line: &str| {
        let cells = line.split(separator).count();
        let values =
            line.split(separator).filter(|cell| CellKind::of(cell.trim()).is_value()).count();
        cells >= 2 && values >= 2.max(cells / 3)
    };
    for row in 0..grid.height() {
        let mut cells =
            grid.filled(row).filter(|&(column, _)| grid.kind(row, column) == CellKind::Text);
        if let Some((_, cell)) = cells.find(|(_, cell)| cell.lines().skip(1).any(is_row)) {
            let fault = message!("table-open-quote", row = row + 1, text = excerpt(cell));
            return Err(Error::input(fault, message!("table-open-quote-help")));
        }
    }
    Ok(())
}

fn by_line<'a>(text: &'a str, cells: impl Fn(&'a str) -> Vec<&'a str>) -> Result<Grid> {
    let mut grid = Grid::default();
    for (row, line) in text.lines().enumerate() {
        for (column, cell) in cells(line).into_iter().enumerate() {
            grid.put(row, column, cell, None)?;
        }
    }
    Ok(grid)
}

fn unquote(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// Markdown's `|---|:-:|`.
fn is_rule(line: &str) -> bool {
    line.contains('-') && line.contains(['|', '+']) && line.chars().all(|c| "|-:+= ".contains(c))
}

fn piped(line: &str) -> Vec<&str> {
    let line = line.trim();
    if is_rule(line) {
        return Vec::new();
    }
    fn unmarked(cell: &str) -> &str {
        let cell = unquote(cell);
        let inside = |mark| cell.strip_prefix(mark)?.strip_suffix(mark);
        ["**", "*", "`"].into_iter().find_map(inside).unwrap_or(cell)
    }
    let framed = line.strip_prefix('|').and_then(|rest| rest.strip_suffix('|'));
    framed.unwrap_or(line).split('|').map(unmarked).collect()
}

/// Words, except that quotes hold a cell together, and a unit or a time of day joins the word
/// before it.
fn words(line: &str) -> Vec<&str> {
    let mut cells: Vec<std::ops::Range<usize>> = Vec::new();
    let mut at = 0;
    while let Some(skip) = line[at..].find(|c: char| !c.is_whitespace()) {
        let start = at + skip;
        let rest = &line[at + skip..];
        let closing = rest.strip_prefix('"').and_then(|inside| inside.find('"')).map(|end| end + 2);
        let gap = |c: char| c.is_whitespace() && !matches!(c, '\u{a0}' | '\u{202f}');
        at = start + closing.or_else(|| rest.find(gap)).unwrap_or(rest.len());
        let word = &line[start..at];
        let joins = cells.last().is_some_and(|last| {
            let before = &line[last.clone()];
            before == "#"
                || (word.starts_with(['(', '[']) && CellKind::of(before) == CellKind::Text)
                || (word.contains(':')
                    && !before.contains(':')
                    && CellKind::of(before) == CellKind::Stamp)
        });
        match cells.last_mut() {
            Some(last) if joins => last.end = at,
            _ => cells.push(start..at),
        }
    }
    cells.into_iter().map(|cell| unquote(&line[cell])).collect()
}

/// Columns set apart by spaces. Names may hold single spaces if the columns have more between.
fn spaced(text: &str) -> Result<Grid> {
    fn wide(line: &str) -> Vec<&str> {
        line.split("  ").map(unquote).filter(|cell| !cell.is_empty()).collect()
    }
    let is_row = |cells: &Vec<&str>| cells.last().is_some_and(|cell| CellKind::of(cell).is_value());
    let rows = text.lines().take(SAMPLE_LINES).map(words).filter(is_row);
    let mut widths: Vec<usize> = rows.map(|cells| cells.len()).collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len() / 2).copied().unwrap_or(0);
    by_line(text, |line| {
        let cells = words(line);
        if cells.len() > usual && wide(line).len() == usual { wide(line) } else { cells }
    })
}
