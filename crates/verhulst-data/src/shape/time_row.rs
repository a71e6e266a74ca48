//! Whether the times of a table run across, and in which row.

use super::{clues::YEARS, frame::plain_value};
use crate::{
    Layout,
    cell::{
        CellKind, is_garbled_number,
        name::{self, TimeWord},
        narrow,
        stamp::{self, Stamp},
    },
    grid::Grid,
    options::Options,
};
use rustc_hash::FxHashSet;

/// Filled rows at the top among which the times are sought.
const SEARCHED: usize = 60;
/// Counts can be as large as years, but seldom move in such small steps.
const LONGEST_YEAR_STEP: f64 = 10.0;
/// Shōwa, the longest era, ended in its 64th year.
const ERA_YEARS_BELOW: f64 = 65.0;

/// A row that may hold the times.
#[derive(Clone)]
pub(super) struct TimeRow {
    pub row: usize,
    pub columns: Vec<usize>,
    /// The cell just before them that names a time.
    pub label: Option<usize>,
    /// They are years, dates or the like.
    pub evident: bool,
    rising: bool,
}

fn is_year(value: f64) -> bool {
    value.fract() == 0.0 && (YEARS.start..=YEARS.end).contains(&value)
}

fn steps_as_years(values: &[f64]) -> bool {
    let small =
        values.windows(2).filter(|pair| (pair[1] - pair[0]).abs() <= LONGEST_YEAR_STEP).count();
    values.iter().copied().all(is_year) && 2 * small + 1 >= values.len()
}

impl TimeRow {
    /// The likeliest, unless time runs down.
    pub fn find(grid: &Grid, options: &Options) -> Option<Self> {
        let forced = options.layout == Some(Layout::Across);
        let filled = (0..grid.height()).filter(|&row| grid.filled(row).next().is_some());
        let rows: Vec<TimeRow> =
            filled.take(SEARCHED).filter_map(|row| TimeRow::new(grid, row, options)).collect();
        let possible = |times: &&TimeRow| forced || !times.belongs_to_columns(grid);
        let first = || rows.first().filter(possible);
        (rows.iter().filter(|times| times.label.is_some()).find(possible))
            .or_else(|| first().filter(|times| times.evident))
            .or_else(|| {
                rows.get(1)
                    .filter(|times| times.evident && rows.len() == 2 && times.columns.len() > 3)
                    .filter(possible)
            })
            .or_else(|| first().filter(|times| forced || times.heads_labelled_rows(grid)))
            .cloned()
    }

    fn new(grid: &Grid, row: usize, options: &Options) -> Option<Self> {
        let stamp = |column: usize| match grid.kind(row, column) {
            CellKind::Stamp | CellKind::Text => stamp::parse(&narrow(grid.text(row, column))),
            _ => None,
        };
        // `R1, R2` are replicates, but `H29, H30, R1` are years.
        let doubtful =
            |column: &usize| grid.kind(row, *column) == CellKind::Text && stamp(*column).is_some();
        let cells = || grid.filled(row).map(|(column, _)| column);
        let trusted = cells().filter(doubtful).count() >= 3
            && cells()
                .find(doubtful)
                .and_then(stamp)
                .is_some_and(|first| !matches!(first, Stamp::Era { year: ..10, .. }));
        let is_time =
            |column: &usize| grid.kind(row, *column).is_value() || (trusted && doubtful(column));
        let first = cells().find(is_time)?;
        // A slip among the times is reported as one, not passed over.
        let slip = |column: &usize| *column > first && is_garbled_number(grid.text(row, *column));
        let columns: Vec<usize> =
            cells().filter(|column| is_time(column) || slip(column)).collect();
        if columns.len() < 2 || grid.is_comment(row) {
            return None;
        }
        let label = grid.filled(row).take_while(|&(column, _)| column < first).last().filter(
            |(_, text)| match &options.time {
                Some(wanted) => !name::matches(wanted, &[text]).is_empty(),
                None => name::time_word(text).is_some_and(|(word, _)| word > TimeWord::Hint),
            },
        );
        let numbers: Vec<f64> =
            columns.iter().filter_map(|&c| plain_value(grid.text(row, c))).collect();
        let rising = numbers.windows(2).all(|pair| pair[0] < pair[1]);
        let ordered = rising || numbers.windows(2).all(|pair| pair[0] > pair[1]);
        let stamps = columns.iter().filter(|&&column| stamp(column).is_some()).count();
        let eras = matches!(stamp(first), Some(Stamp::Era { .. })) && columns.len() > 2;
        let evident = stamps == columns.len()
            || (eras && numbers.iter().all(|&year| year < ERA_YEARS_BELOW && year.fract() == 0.0))
            || (ordered && numbers.len() > stamps && steps_as_years(&numbers));
        // A footer such as `years, 20, 20` has the label, but goes nowhere.
        let moves = evident
            || options.time.is_some()
            || numbers.first() != numbers.last()
            || numbers.is_empty();
        Some(Self {
            row,
            columns,
            label: label.filter(|_| moves).map(|(column, _)| column),
            evident,
            rising,
        })
    }

    /// The rows below that hold numbers under the times.
    fn below(&self, grid: &Grid) -> impl Iterator<Item = usize> {
        (self.row + 1..grid.height()).filter(|&row| self.values_in(grid, row) > 0).take(SEARCHED)
    }

    pub fn values_in(&self, grid: &Grid, row: usize) -> usize {
        self.columns.iter().filter(|&&column| grid.kind(row, column).is_value()).count()
    }

    /// It is the header or the first row of a table whose time runs down.
    fn belongs_to_columns(&self, grid: &Grid) -> bool {
        let all_below = |test: &dyn Fn(usize) -> bool| {
            let passing = self.below(grid).filter(|&row| test(row)).count();
            passing > 0 && 2 * passing > self.below(grid).count()
        };
        let first = self.columns[0];
        let others = || {
            let rows =
                (0..grid.height()).take(self.row + 10 * SEARCHED).filter(|&row| row != self.row);
            rows.filter(|&row| 2 * self.values_in(grid, row) >= self.columns.len())
        };
        if others().next().is_none() {
            return true;
        }
        let above = (0..self.row).rfind(|&row| grid.filled(row).next().is_some());
        let name = |column: usize| {
            above
                .filter(|&row| grid.kind(row, column) == CellKind::Text)
                .map(|row| grid.text(row, column))
        };
        let names: FxHashSet<&str> =
            self.columns.iter().filter_map(|&column| name(column)).collect();
        let headed = names.len() == self.columns.len();
        if let Some(label) = self.label {
            let most = |test: &dyn Fn(usize) -> bool| {
                2 * others().take(SEARCHED).filter(|&row| test(row)).count()
                    > others().take(SEARCHED).count()
            };
            let years = |row| plain_value(grid.text(row, label)).is_some_and(is_year);
            let numbered = most(&|row| grid.kind(row, label).is_value());
            let dated = most(&|row| years(row) || grid.kind(row, label) == CellKind::Stamp);
            // `age, 1990, 1991` over rows of ages runs across. `day, 1, 2` over rows of days does not.
            let over_years =
                self.evident && plain_value(grid.text(self.row, first)).is_some_and(is_year);
            // A strain may be called `T`.
            let recurs = others().any(|row| grid.text(row, label) == grid.text(self.row, label));
            return (!self.evident && (headed || recurs)) || (numbered && (dated || !over_years));
        }
        let column = [self.row].into_iter().chain(self.below(grid));
        let numbers: Vec<f64> =
            column.filter_map(|row| plain_value(grid.text(row, first))).collect();
        let lead_is_time = (0..first).any(|column| {
            let word = name::time_word(grid.text(self.row, column));
            word.is_some_and(|(word, _)| word > TimeWord::Age)
                && all_below(&|row| grid.kind(row, column).is_value())
        });
        headed
            || lead_is_time
            || all_below(&|row| grid.kind(row, first) == CellKind::Stamp)
            || (numbers.len() > 1 && steps_as_years(&numbers))
    }

    /// Whether a row among the series holds times again: the same, or more under the same label.
    pub fn recurs(&self, grid: &Grid, row: usize) -> bool {
        let same = |column: usize| grid.text(row, column) == grid.text(self.row, column);
        self.label.is_some_and(same) || (self.evident && self.columns.iter().copied().all(same))
    }

    /// Rising numbers over rows that each have their own name: nothing else could be the time.
    fn heads_labelled_rows(&self, grid: &Grid) -> bool {
        let mut names = FxHashSet::default();
        let mut rows = self.below(grid).peekable();
        let label = |row| {
            grid.filled(row).take_while(|&(column, _)| column < self.columns[0]).collect::<Vec<_>>()
        };
        let named =
            |row| label(row).iter().any(|&(column, _)| grid.kind(row, column) == CellKind::Text);
        names.insert(label(self.row));
        let second = plain_value(grid.text(self.row, self.columns[1]));
        let start = plain_value(grid.text(self.row, self.columns[0]));
        let from_start = start == Some(0.0) || (start, second) == (Some(1.0), Some(2.0));
        self.rising
            && (from_start || label(self.row).is_empty())
            && self.columns.len() > 2
            && rows.peek().is_some()
            && rows.all(|row| named(row) && names.insert(label(row)))
    }
}
