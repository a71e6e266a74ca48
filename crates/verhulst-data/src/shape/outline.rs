//! Where the header and the rows of a table lie, among titles, notes and totals.

use crate::{
    cell::{
        CellKind, is_garbled_number,
        name::{self, TimeWord},
    },
    grid::Grid,
};
use std::ops::Range;
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

/// A header spans no more rows than this, and lies no further from its first record.
const HEADER_REACH: usize = 4;

/// The rows from one heading to the next.
#[derive(Default)]
struct RowBlock {
    rows: Range<usize>,
    /// Those that are full of numbers.
    records: usize,
}

/// Where the numbers lie.
pub(super) struct Outline<'a> {
    pub grid: &'a Grid,
    /// Columns that hold numbers in most rows.
    numeric: Vec<usize>,
}

impl<'a> Outline<'a> {
    pub fn new(grid: &'a Grid) -> Self {
        let rows = |(values, cells): (usize, usize)| {
            (0..grid.height()).filter(move |&row| {
                let filled =
                    grid.kinds(row).iter().filter(|&&kind| kind != CellKind::Empty).count();
                grid.values(row) >= values && filled >= cells && !grid.is_comment(row)
            })
        };
        // Lines such as `Exported, 2024` have one value, so rows with two are the better witnesses.
        let any = rows((1, 1)).count();
        let enough = |least: &(usize, usize)| rows(*least).count() >= 2.max(any / 20);
        let least = [(2, 2), (1, 2)].into_iter().find(enough).unwrap_or((1, 1));
        let mut values = vec![0; grid.width()];
        let mut total = 0;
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

    fn count(&self, row: usize, test: impl Fn(CellKind) -> bool) -> usize {
        self.numeric.iter().filter(|&&column| test(self.grid.kind(row, column))).count()
    }

    /// Words stand over most of the numbers.
    pub fn is_heading(&self, row: usize) -> bool {
        if self.numeric.iter().any(|&column| self.grid.kind(row, column).is_value()) {
            return false;
        }
        let words = self.count(row, |kind| kind == CellKind::Text);
        let cells = || self.grid.kinds(row).iter().filter(|&&kind| kind == CellKind::Text).count();
        2 * words > self.numeric.len() && cells() >= 2
    }

    /// It has a number, and no word where the first number belongs.
    fn is_record(&self, row: usize) -> bool {
        let Some(&lead) = self.numeric.first() else { return false };
        let opens = match self.grid.kind(row, lead) {
            CellKind::Text => {
                let text = self.grid.text(row, lead);
                let dated = text.len() < 16 && text.chars().filter(|c| c.is_numeric()).count() >= 4;
                return (is_garbled_number(text) || (dated && self.grid.values(row) > 0))
                    && !self.grid.is_comment(row);
            }
            kind => kind == CellKind::Missing && self.numeric.len() == 1,
        };
        (opens || self.grid.values(row) > 0) && !self.grid.is_comment(row)
    }

    fn is_full(&self, row: usize) -> bool {
        self.count(row, CellKind::is_value) >= self.numeric.len().clamp(1, 2) && self.is_record(row)
    }

    pub fn is_note(&self, row: usize) -> bool {
        let lone = || self.grid.width() > 1 && self.grid.filled(row).nth(1).is_none();
        (self.grid.values(row) == 0 && lone()) || self.grid.is_comment(row)
    }

    /// `Total` beside a year is a group, unless it is the one last row.
    pub fn is_total(&self, row: usize, body: &Range<usize>) -> bool {
        let says_total = |row: usize, column: usize| {
            self.grid.kind(row, column) == CellKind::Text
                && name::is_total(self.grid.text(row, column))
        };
        let timed = self.grid.kind(row, self.numeric[0]).is_value();
        if timed && self.count(row, |kind| kind == CellKind::Text) == 0 && row + 1 != body.end {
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
    pub fn section(&self) -> Result<Range<usize>> {
        let mut sections = vec![RowBlock::default()];
        let mut headers: Vec<usize> = Vec::new();
        for row in 0..self.grid.height() {
            let last = sections.len() - 1;
            let same = |&other: &usize| self.grid.filled(other).eq(self.grid.filled(row));
            if self.is_heading(row) && !self.grid.is_comment(row) && !headers.iter().any(same) {
                if sections[last].records > 0 {
                    headers.clear();
                }
                headers.insert(0, row);
                headers.truncate(HEADER_REACH);
                sections.push(RowBlock { rows: row + 1..row + 1, records: 0 });
            } else {
                sections[last].rows.end = row + 1;
                sections[last].records += usize::from(self.is_full(row));
            }
        }
        let tables = sections.iter().filter(|section| section.records >= 2);
        let mut tables = tables.map(|section| &section.rows);
        if let (Some(first), Some(second)) = (tables.next(), tables.next()) {
            let help = message!(
                "layout-second-header-help",
                start = first.start.max(1),
                end = first.end,
                next_start = second.start,
                next_end = second.end,
            );
            return Err(Error::input(message!("layout-second-header", row = second.start), help));
        }
        let largest = sections.into_iter().rev().max_by_key(|section| section.records);
        Ok(largest.unwrap_or_default().rows)
    }

    /// The rows of the header from the lowest up, and the rows from the first record to the last.
    pub fn body(&self, section: Range<usize>) -> Result<(Vec<usize>, Range<usize>)> {
        let grid = self.grid;
        let full = section.clone().find(|&row| self.is_full(row));
        let Some(mut start) = full.or_else(|| section.clone().find(|&row| self.is_record(row)))
        else {
            let fault = message!("layout-no-numeric-column");
            return Err(Error::input(fault, message!("layout-no-numeric-column-help")));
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
            let words = self.count(row, |kind| kind == CellKind::Text);
            let filled = self.count(row, |kind| kind != CellKind::Empty);
            let titled = grid.filled(row).count() == 1 && grid.kind(row, 0) != CellKind::Empty;
            words > 0 && 2 * filled >= self.numeric.len() && (!titled || grid.width() == 1)
        };
        // Under a header, a row with numbers is a record, however its time is written.
        let stray = |row: usize| {
            let timed = grid.filled(row).any(|(_, text)| heads_times(text));
            section.start > 0
                && row >= section.start
                && self.count(row, CellKind::is_value) > 0
                && !timed
                && !grid.is_comment(row)
                && (section.start..row).all(|between| grid.values(between) > 0)
                && grid.filled(row).count() >= grid.filled(section.start - 1).count()
        };
        start = (section.start..start).take(HEADER_REACH).find(|&row| stray(row)).unwrap_or(start);
        let mut header: Vec<usize> = Vec::new();
        if let Some(lowest) = above(start).take(HEADER_REACH).find(names) {
            // Records between the header and a gap are records.
            start = (lowest + 1..start).find(|&row| self.is_record(row)).unwrap_or(start);
            // A name may span several columns, as a merged cell does.
            let spans = |row: usize| grid.filled(row).count() > 1 && grid.values(row) == 0;
            let upper = (0..lowest)
                .rev()
                .take(2)
                .take_while(|&row| (names(&row) || spans(row)) && !grid.is_comment(row));
            header.extend([lowest].into_iter().chain(upper.filter(|_| grid.width() > 1)));
        } else if start == first && grid.kind(start, self.numeric[0]) == CellKind::Empty {
            // Series named by numbers, over an empty corner.
            header.push(start);
            start += 1;
        }
        Ok((header, start..end))
    }
}

/// A word such as `day` or `(h)`, which makes a row with numbers in it a header.
fn heads_times(text: &str) -> bool {
    name::time_unit(text).is_some()
        || name::split_unit(text).0.is_empty()
        || name::time_word(text).is_some_and(|(word, _)| word > TimeWord::Hint)
}
