//! A table whose series are columns: its header and its rows, among titles, notes and totals.

use super::{
    Notes,
    frame::{Field, Frame},
};
use crate::{
    data::{
        Layout, Omission,
        cell::{Kind, excerpt, is_garbled_number, name},
        file::Grid,
        reader::Options,
        table::address,
    },
    error::{Error, Result},
};
use std::ops::Range;

/// Where the numbers lie.
struct Outline<'a> {
    grid: &'a Grid,
    /// Columns that hold numbers in most rows.
    numeric: Vec<usize>,
}

pub(super) fn find<'a>(grid: &'a Grid, options: &Options, notes: &mut Notes) -> Result<Frame<'a>> {
    let outline = Outline::new(grid);
    let section = outline.section()?;
    let (header, body) = outline.body(section)?;
    let header_rows = header.iter().copied();
    let top = header_rows.clone().min().unwrap_or(body.start);
    let (names_row, fields) = outline.fields(&header, &body, notes)?;
    notes.reading.header_row = names_row.map(|row| row + 1);

    let (mut places, mut headings) = (Vec::new(), Vec::new());
    for row in (0..grid.height()).filter(|&row| Some(row) != names_row) {
        let reason = if header.contains(&row) {
            Omission::Header
        } else if row < top {
            Omission::Title
        } else if outline.is_total(row, &body) {
            Omission::Total
        } else if outline.is_heading(row) && row < body.end {
            Omission::Header
        } else if !body.contains(&row) || outline.is_note(row) {
            Omission::Note
        } else {
            places.push(row as u32);
            continue;
        };
        let mut cells = grid.filled(row);
        if let (Some((_, text)), None, true) = (cells.next(), cells.next(), row < body.end) {
            headings.push((row as u32, text.to_owned()));
        }
        if reason == Omission::Note && grid.values(row) > 0 && !grid.is_comment(row) {
            let text = excerpt(grid.filled(row).next().map_or("", |cell| cell.1));
            let message = format!(
                "Row {} (`{text}`) was left out as a note, though it holds a number.",
                row + 1
            );
            notes.warn_once("left-out", message);
        }
        notes.leave_row(grid, row, reason);
    }
    let mut frame = Frame { grid, layout: Layout::Down, fields, places, headings };
    check_lengths(&frame, notes)?;
    frame.distinguish();
    frame.carry_down(notes);
    frame.filter(&options.filters, notes)?;
    Ok(frame)
}

impl<'a> Outline<'a> {
    fn new(grid: &'a Grid) -> Self {
        let rows = |least: (usize, usize)| {
            (0..grid.height()).filter(move |&row| {
                let filled = grid.kinds(row).iter().filter(|&&kind| kind != Kind::Empty).count();
                grid.values(row) >= least.0 && filled >= least.1 && !grid.is_comment(row)
            })
        };
        // Lines such as `Exported, 2024` have one value, so rows with two are the better witnesses.
        let any = rows((1, 1)).count();
        let enough = |least: &(usize, usize)| rows(*least).count() >= 2.max(any / 20);
        let least = [(2, 2), (1, 2)].into_iter().find(enough).unwrap_or((1, 1));
        let (mut values, mut total) = (vec![0; grid.width()], 0);
        for row in rows(least) {
            total += 1;
            for (count, kind) in values.iter_mut().zip(grid.kinds(row)) {
                *count += usize::from(kind.is_value());
            }
        }
        let most = values.iter().copied().max().unwrap_or(0).max(1);
        let numeric = (0..grid.width()).filter(|&c| 2 * values[c] >= total.min(most).max(1));
        Self { grid, numeric: numeric.collect() }
    }

    fn count(&self, row: usize, test: impl Fn(Kind) -> bool) -> usize {
        self.numeric.iter().filter(|&&column| test(self.grid.kind(row, column))).count()
    }

    /// Words stand over most of the numbers.
    fn is_heading(&self, row: usize) -> bool {
        if self.numeric.iter().any(|&column| self.grid.kind(row, column).is_value()) {
            return false;
        }
        let words = self.count(row, |kind| kind == Kind::Text);
        let cells = || self.grid.kinds(row).iter().filter(|&&kind| kind == Kind::Text).count();
        2 * words > self.numeric.len() && cells() >= 2
    }

    /// It has a number, and no word where the first number belongs.
    fn is_record(&self, row: usize) -> bool {
        let Some(&lead) = self.numeric.first() else { return false };
        let opens = match self.grid.kind(row, lead) {
            Kind::Text => {
                let text = self.grid.text(row, lead);
                let dated = text.len() < 16 && text.chars().filter(|c| c.is_numeric()).count() >= 4;
                return (is_garbled_number(text) || (dated && self.grid.values(row) > 0))
                    && !self.grid.is_comment(row);
            }
            kind => kind == Kind::Missing && self.numeric.len() == 1,
        };
        (opens || self.grid.values(row) > 0) && !self.grid.is_comment(row)
    }

    fn is_full(&self, row: usize) -> bool {
        self.count(row, Kind::is_value) >= self.numeric.len().clamp(1, 2) && self.is_record(row)
    }

    fn is_note(&self, row: usize) -> bool {
        let lone = || self.grid.width() > 1 && self.grid.filled(row).nth(1).is_none();
        (self.grid.values(row) == 0 && lone()) || self.grid.is_comment(row)
    }

    /// `Total` beside a year is a group, unless it is the one last row.
    fn is_total(&self, row: usize, body: &Range<usize>) -> bool {
        let says_total = |row: usize, column: usize| {
            self.grid.kind(row, column) == Kind::Text && name::is_total(self.grid.text(row, column))
        };
        let timed = self.grid.kind(row, self.numeric[0]).is_value();
        if timed && self.count(row, |kind| kind == Kind::Text) == 0 && row + 1 != body.end {
            return false;
        }
        let Some(column) = (0..self.grid.kinds(row).len()).find(|&c| says_total(row, c)) else {
            return false;
        };
        self.numeric.contains(&column)
            || !timed
            || (row + 1 == body.end && !(body.start..row).any(|above| says_total(above, column)))
    }

    /// The rows between headings that hold the table. A header that is only repeated divides nothing.
    fn section(&self) -> Result<Range<usize>> {
        let mut sections: Vec<(Range<usize>, usize)> = vec![(0..0, 0)];
        let mut headers: Vec<usize> = Vec::new();
        for row in 0..self.grid.height() {
            let last = sections.len() - 1;
            let same = |&other: &usize| self.grid.filled(other).eq(self.grid.filled(row));
            if self.is_heading(row)
                && !self.grid.is_comment(row)
                && !headers.iter().take(4).any(same)
            {
                if sections[last].1 > 0 {
                    headers.clear();
                }
                headers.insert(0, row);
                headers.truncate(4);
                sections.push((row + 1..row + 1, 0));
            } else {
                sections[last].0.end = row + 1;
                sections[last].1 += usize::from(self.is_full(row));
            }
        }
        let mut tables = sections.iter().filter(|(_, rows)| *rows >= 2);
        if let (Some((first, _)), Some((second, _))) = (tables.next(), tables.next()) {
            let (start, end) = (first.start.max(1), first.end);
            let message = format!("row {} looks like the header of a second table", second.start);
            let help = format!(
                "pick one with --rows {start}..{end} or --rows {}..{}",
                second.start, second.end
            );
            return Err(Error::input(message, help));
        }
        let largest = sections.into_iter().rev().max_by_key(|(_, rows)| *rows);
        Ok(largest.unwrap_or_default().0)
    }

    /// The rows of the header from the lowest up, and the rows from the first record to the last.
    fn body(&self, section: Range<usize>) -> Result<(Vec<usize>, Range<usize>)> {
        let grid = self.grid;
        let full = section.clone().find(|&row| self.is_full(row));
        let Some(mut start) = full.or_else(|| section.clone().find(|&row| self.is_record(row)))
        else {
            let help =
                "a table needs rows of numbers under its header; check --separator and --layout";
            return Err(Error::input("there are no data: no column holds numbers", help));
        };
        let above = |row: usize| (0..row).rev().filter(|&row| grid.filled(row).next().is_some());
        let end = section.clone().rfind(|&row| self.is_record(row)).unwrap_or(start) + 1;
        let first = start;
        // A title may be a lone year. A record with gaps has no empty line after it.
        while start > section.start
            && self.is_record(start - 1)
            && (grid.filled(start - 1).count() > 1 || start > 1)
        {
            start -= 1;
        }
        let names = |&row: &usize| {
            let words = self.count(row, |kind| kind == Kind::Text);
            let filled = self.count(row, |kind| kind != Kind::Empty);
            let titled = grid.filled(row).count() == 1 && grid.kind(row, 0) != Kind::Empty;
            words > 0 && 2 * filled >= self.numeric.len() && (!titled || grid.width() == 1)
        };
        // Under a header, a row with numbers is a record, however its time is written.
        let stray = |row: usize| {
            let timed = grid
                .filled(row)
                .any(|(_, text)| name::could_be_unit(text) || name::time_word(text).is_some());
            section.start > 0
                && row >= section.start
                && self.count(row, Kind::is_value) > 0
                && !timed
                && !grid.is_comment(row)
                && (section.start..row).all(|between| grid.values(between) > 0)
                && grid.filled(row).count() >= grid.filled(section.start - 1).count()
        };
        start = (section.start..start).take(4).find(|&row| stray(row)).unwrap_or(start);
        let mut header: Vec<usize> = Vec::new();
        if let Some(lowest) = above(start).take(4).find(names) {
            // Records between the header and a gap are records.
            start = (lowest + 1..start).find(|&row| self.is_record(row)).unwrap_or(start);
            // A name may span several columns, as a merged cell does.
            let spans = |row: usize| grid.filled(row).count() > 1 && grid.values(row) == 0;
            let upper = (0..lowest)
                .rev()
                .take(2)
                .take_while(|&row| (names(&row) || spans(row)) && !grid.is_comment(row));
            header.extend([lowest].into_iter().chain(upper.filter(|_| grid.width() > 1)));
        } else if start == first && grid.kind(start, self.numeric[0]) == Kind::Empty {
            // Series named by numbers, over an empty corner.
            header.push(start);
            start += 1;
        }
        Ok((header, start..end))
    }

    /// The row that names the columns, and the columns.
    fn fields(
        &self,
        header: &[usize],
        body: &Range<usize>,
        notes: &mut Notes,
    ) -> Result<(Option<usize>, Vec<Field>)> {
        let grid = self.grid;
        let lengths =
            body.clone().filter(|&row| !self.is_note(row)).map(|row| grid.kinds(row).len());
        let width = lengths.max().unwrap_or(0);
        let unit_cells =
            |row: usize| grid.filled(row).filter(|(_, text)| name::could_be_unit(text));
        let is_units = |&row: &usize| {
            let last = grid.filled(row).last().is_some_and(|(_, text)| name::could_be_unit(text));
            let (units, cells) = (unit_cells(row).count(), grid.filled(row).count());
            let restated = unit_cells(row).any(|(c, text)| {
                let upper = grid.text(row.saturating_sub(1), c);
                row == header[0] && upper != text && name::time_word(upper).is_some()
            });
            (last && 2 * units >= cells) || restated
        };
        let units = header.iter().copied().find(is_units).filter(|_| header.len() > 1);
        let mut rows = header.iter().copied().filter(|&row| Some(row) != units);
        let (Some(row), upper) = (rows.next(), rows.next()) else {
            return Ok((None, (0..width).map(|line| Field::new("", line, Layout::Down)).collect()));
        };
        let length = grid.kinds(row).len();
        let shift = usize::from(length + 1 == width && self.has_row_names(body, width));
        if notes.reading.separator == Some(' ') && length + shift != width {
            let message = format!(
                "row {} has {length} names, but the rows below have {width} cells",
                row + 1
            );
            let help = "put names that hold spaces in quotes, or skip a title with --rows";
            return Err(Error::input(message, help));
        }
        let own = |row: usize, line: usize| {
            let text = line.checked_sub(shift).map_or("", |column| grid.text(row, column));
            Some(text.trim_start_matches('#').trim())
                .filter(|rest| !rest.is_empty())
                .unwrap_or(text)
        };
        let mut seen = rustc_hash::FxHashSet::default();
        let mut series = grid.filled(row).filter(|(_, text)| name::time_word(text).is_none());
        let repeats = series.any(|(_, text)| !seen.insert(text));
        let mut spanning = "";
        let fields = (0..width.max(length)).map(|line| {
            let (name, over) = (own(row, line), upper.map_or("", |upper| own(upper, line)));
            spanning = if over.is_empty() { spanning } else { over };
            let name = match name {
                "" => over.to_owned(),
                _ if repeats && name::time_word(name).is_none() => format!("{spanning} {name}"),
                _ => name.to_owned(),
            };
            let mut field = Field::new(&name, line, Layout::Down);
            let unit = units.map(|units| own(units, line)).filter(|unit| !unit.is_empty());
            let unit = unit.map(|unit| name::split_unit(unit).1.unwrap_or(unit).to_owned());
            field.unit = unit.or(field.unit);
            field
        });
        Ok((Some(row), fields.collect()))
    }

    /// R writes no name over its row names.
    fn has_row_names(&self, body: &Range<usize>, width: usize) -> bool {
        let grid = self.grid;
        let rows = || body.clone().filter(|&row| !self.is_note(row));
        let counted = rows().zip(1..).all(|(row, number)| grid.text(row, 0).parse() == Ok(number));
        let worded = rows().all(|row| grid.kind(row, 0) == Kind::Text);
        (counted || worded) && rows().all(|row| grid.kinds(row).len() == width)
    }
}

/// Where a cell may have slid into the wrong column, no reading is safe.
fn check_lengths(frame: &Frame, notes: &Notes) -> Result<()> {
    let (grid, separator) = (frame.grid, notes.reading.separator);
    let rows = || frame.places.iter().map(|&row| (row as usize, grid.kinds(row as usize).len()));
    let named = frame.fields.iter().rposition(|field| field.named).map(|last| last + 1);
    let usual = named.or_else(|| rows().map(|(_, length)| length).min()).unwrap_or(0);
    if separator == Some(' ') {
        let width = frame.fields.len();
        if let Some((row, length)) = rows().find(|&(_, length)| length != width && width > 2) {
            let message = format!("row {} has {length} cells where others have {width}", row + 1);
            let help =
                "between spaces, write NA for a gap and put labels that hold spaces in quotes";
            return Err(Error::input(message, help));
        }
    }
    let split = |&(row, length): &(usize, usize)| {
        let three_digits = grid.text(row, length.saturating_sub(1)).len() == 3;
        length > usual
            && grid.kind(row, length - 1) == Kind::Number
            && (named.is_some() || three_digits)
    };
    let ragged = named.is_some() || 2 * rows().filter(split).count() < frame.places.len();
    if separator == Some(',')
        && ragged
        && let Some((row, length)) = rows().find(split)
    {
        let (cell, text) = (address(Layout::Down, length - 1, row), grid.text(row, length - 1));
        let message = format!("cell {cell} holds `{text}`, beyond the last column");
        let help = "a number with a comma in it needs quotes, as in \"1,325\"; a further column needs a name";
        return Err(Error::input(message, help));
    }
    Ok(())
}
