//! A table whose series are rows, under or over a row of times.

use super::{
    Notes,
    frame::{Field, Frame, plain_value},
    pick::{self, Wanted},
};
use crate::{
    Layout, Omission,
    cell::{
        Kind, is_garbled_number,
        name::{self, TimeWord},
        narrow,
        stamp::{self, Stamp},
    },
    grid::Grid,
    options::Options,
    table::{Column, Group, Role},
};
use rustc_hash::{FxHashMap, FxHashSet};
use verhulst_base::{
    error::{Error, Result},
    limits,
};
use verhulst_wording::message;

/// Filled rows at the top among which the times are sought.
const SEARCHED: usize = 60;

/// A row that may hold the times.
struct TimeRow {
    row: usize,
    columns: Vec<usize>,
    /// The cell just before them that names a time.
    label: Option<usize>,
    /// They are years, dates or the like.
    evident: bool,
    rising: bool,
}

/// The table, and the filters that are for its times. `None` if time runs down.
pub(super) fn find<'a>(
    grid: &'a Grid,
    options: &'a Options,
    notes: &mut Notes,
) -> Result<Option<(Frame<'a>, Vec<Wanted<'a>>)>> {
    let forced = options.layout == Some(Layout::Across);
    if options.layout == Some(Layout::Down) {
        return Ok(None);
    }
    let filled = (0..grid.height()).filter(|&row| grid.filled(row).next().is_some());
    let rows: Vec<TimeRow> =
        filled.take(SEARCHED).filter_map(|row| TimeRow::new(grid, row, options)).collect();
    let possible = |times: &&TimeRow| forced || !times.belongs_to_columns(grid);
    let first = || rows.first().filter(possible);
    let found = (rows.iter().filter(|times| times.label.is_some()).find(possible))
        .or_else(|| first().filter(|times| times.evident))
        .or_else(|| {
            rows.get(1)
                .filter(|times| times.evident && rows.len() == 2 && times.columns.len() > 3)
                .filter(possible)
        })
        .or_else(|| first().filter(|times| forced || times.heads_labelled_rows(grid)));
    match found {
        Some(times) => frame(grid, times, options, notes).map(Some),
        None if forced => Err(Error::input(
            message!("layout-no-row-of-times"),
            message!("layout-no-row-of-times-help"),
        )),
        None => Ok(None),
    }
}

fn is_year(value: f64) -> bool {
    value.fract() == 0.0 && (1500.0..=2200.0).contains(&value)
}

fn steps_as_years(values: &[f64]) -> bool {
    let small = values.windows(2).filter(|pair| (pair[1] - pair[0]).abs() <= 10.0).count();
    values.iter().copied().all(is_year) && 2 * small + 1 >= values.len()
}

impl TimeRow {
    fn new(grid: &Grid, row: usize, options: &Options) -> Option<Self> {
        let stamp = |column: usize| match grid.kind(row, column) {
            Kind::Stamp | Kind::Text => stamp::parse(&narrow(grid.text(row, column))),
            _ => None,
        };
        // `R1, R2` are replicates, but `H29, H30, R1` are years.
        let doubtful =
            |column: &usize| grid.kind(row, *column) == Kind::Text && stamp(*column).is_some();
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
        let label =
            grid.filled(row).take_while(|cell| cell.0 < first).last().filter(|(_, text)| {
                match &options.time {
                    Some(wanted) => !name::matches(wanted, &[text]).is_empty(),
                    None => name::time_word(text).is_some_and(|(word, _)| word > TimeWord::Hint),
                }
            });
        let numbers: Vec<f64> =
            columns.iter().filter_map(|&c| plain_value(grid.text(row, c))).collect();
        let rising = numbers.windows(2).all(|pair| pair[0] < pair[1]);
        let ordered = rising || numbers.windows(2).all(|pair| pair[0] > pair[1]);
        let stamps = columns.iter().filter(|&&column| stamp(column).is_some()).count();
        let eras = matches!(stamp(first), Some(Stamp::Era { .. })) && columns.len() > 2;
        let evident = stamps == columns.len()
            || (eras && numbers.iter().all(|&year| year < 65.0 && year.fract() == 0.0))
            || (ordered && numbers.len() > stamps && steps_as_years(&numbers));
        // A footer such as `years, 20, 20` has the label, but goes nowhere.
        let moves = evident
            || options.time.is_some()
            || numbers.first() != numbers.last()
            || numbers.is_empty();
        Some(Self {
            row,
            columns,
            label: label.filter(|_| moves).map(|cell| cell.0),
            evident,
            rising,
        })
    }

    /// The rows below that hold numbers under the times.
    fn below(&self, grid: &Grid) -> impl Iterator<Item = usize> {
        (self.row + 1..grid.height()).filter(|&row| self.values_in(grid, row) > 0).take(SEARCHED)
    }

    fn values_in(&self, grid: &Grid, row: usize) -> usize {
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
                .filter(|&row| grid.kind(row, column) == Kind::Text)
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
            let dated = most(&|row| years(row) || grid.kind(row, label) == Kind::Stamp);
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
            || all_below(&|row| grid.kind(row, first) == Kind::Stamp)
            || (numbers.len() > 1 && steps_as_years(&numbers))
    }

    /// Whether a row among the series holds times again: the same, or more under the same label.
    fn recurs(&self, grid: &Grid, row: usize) -> bool {
        let same = |column: usize| grid.text(row, column) == grid.text(self.row, column);
        self.label.is_some_and(same) || (self.evident && self.columns.iter().copied().all(same))
    }

    /// Rising numbers over rows that each have their own name: nothing else could be the time.
    fn heads_labelled_rows(&self, grid: &Grid) -> bool {
        let mut names = FxHashSet::default();
        let mut rows = self.below(grid).peekable();
        let label =
            |row| grid.filled(row).take_while(|cell| cell.0 < self.columns[0]).collect::<Vec<_>>();
        let named = |row| label(row).iter().any(|cell| grid.kind(row, cell.0) == Kind::Text);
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

fn frame<'a>(
    grid: &'a Grid,
    times: &TimeRow,
    options: &'a Options,
    notes: &mut Notes,
) -> Result<(Frame<'a>, Vec<Wanted<'a>>)> {
    let is_series = |row: usize| times.values_in(grid, row) > 0 && !grid.is_comment(row);
    // Counts may stand directly over their times.
    let full =
        |&row: &usize| is_series(row) && 2 * times.values_in(grid, row) > times.columns.len();
    let filled = |&row: &usize| grid.filled(row).next().is_some();
    let top = (0..times.row).rev().filter(filled).take_while(full).last().unwrap_or(times.row);
    let mut rows = Vec::new();
    for row in (0..grid.height()).filter(|&row| row != times.row) {
        if row < top || !is_series(row) {
            notes.leave_row(grid, row, if row < top { Omission::Title } else { Omission::Note });
        } else if times.recurs(grid, row) {
            let fault = message!("layout-second-times", row = row + 1);
            return Err(Error::input(fault, message!("layout-second-times-help", end = row)));
        } else {
            rows.push(row as u32);
        }
    }
    notes.reading.header_row = Some(times.row + 1);

    let mut labels = labels(grid, times, rows, notes);
    labels.carry_down(notes);
    let later = pick::by_cells(&mut labels, Layout::Across, options, notes)?;
    if labels.places.len() > limits::SERIES {
        return Err(super::too_many_series());
    }
    let by: Vec<usize> = options.by.iter().map(|name| labels.field(name)).collect::<Result<_>>()?;
    let naming = naming(&labels, &by);
    for field in
        (0..labels.fields.len()).filter(|field| !naming.contains(field) && !by.contains(field))
    {
        if !labels.fields[field].filtered {
            notes.leave_field(&labels, field, Omission::Text);
        }
    }
    // Over a column of ages or months, the corner names the rows and not the times.
    let corner = |&column: &usize| {
        labels.places.iter().any(|&row| !grid.kind(row as usize, column).is_value())
    };
    let time_name =
        times.label.filter(corner).map_or("time", |column| grid.text(times.row, column));
    let mut fields = vec![Field::new(time_name, times.row, Layout::Across)];
    fields[0].named = times.label.is_some() || times.evident;
    if !fields[0].named
        && let Some((_, label)) = grid.filled(times.row).find(|cell| cell.0 < times.columns[0])
    {
        fields[0].name = label.into();
    }
    for &row in &labels.places {
        let name: Vec<&str> = naming.iter().map(|&field| labels.text(field, row)).collect();
        let mut field = Field::new(&name.join(" "), row as usize, Layout::Across);
        let pair =
            |&field: &usize| (labels.fields[field].name.clone(), labels.text(field, row).into());
        field.key = by.iter().map(pair).collect();
        fields.push(field);
    }
    let places = times.columns.iter().map(|&column| column as u32).collect();
    let mut frame = Frame { grid, layout: Layout::Across, fields, places, headings: Vec::new() };
    if by.is_empty() {
        frame.distinguish();
    }
    Ok((frame, later))
}

/// The columns beside the times that name the rows. Numbers there belong to no time.
fn labels<'a>(grid: &'a Grid, times: &TimeRow, rows: Vec<u32>, notes: &mut Notes) -> Frame<'a> {
    let mut labels = Frame {
        grid,
        layout: Layout::Down,
        fields: Vec::new(),
        places: rows,
        headings: Vec::new(),
    };
    for column in (0..grid.width()).filter(|column| times.columns.binary_search(column).is_err()) {
        let mut names = (0..=times.row).rev().take(2).map(|row| grid.text(row, column));
        let name = names.next().filter(|name| !name.is_empty());
        let upper = names.next().filter(|_| grid.filled(times.row.saturating_sub(1)).count() > 1);
        let name = name.or(upper).unwrap_or("");
        labels.fields.push(Field::new(name, column, Layout::Down));
        let census = labels.census(labels.fields.len() - 1);
        let (leads, blank) = (column < times.columns[0], census.empty == labels.places.len());
        let codes =
            labels.fields.len() == 1 || name::is_identifier(name) || name::is_treatment(name);
        let numbers =
            census.numbers > census.texts && !(leads && (codes || name::time_word(name).is_some()));
        if blank || numbers {
            labels.fields.pop();
        }
        if numbers {
            notes.leave_column(
                column,
                name,
                if name::is_total(name) { Omission::Total } else { Omission::NoTime },
            );
        }
    }
    labels
}

/// The fewest label columns that tell the rows apart, words before codes.
fn naming(labels: &Frame, by: &[usize]) -> Vec<usize> {
    let mut free: Vec<usize> = (0..labels.fields.len()).collect();
    free.sort_by_cached_key(|&field| {
        (by.contains(&field), labels.fields[field].filtered, labels.census(field).is_numeric())
    });
    let distinct = |fields: &[usize]| {
        let name =
            |&row: &u32| by.iter().chain(fields).map(|&field| labels.text(field, row)).collect();
        labels.places.iter().map(name).collect::<FxHashSet<Vec<&str>>>().len()
    };
    let (mut chosen, mut best) = (Vec::new(), distinct(&[]));
    for &field in free.iter().take(8) {
        chosen.push(field);
        match distinct(&chosen) {
            count if count > best => best = count,
            _ => drop(chosen.pop()),
        }
    }
    if chosen.is_empty() {
        // One row to a group: its name is the filter's value, or the first label.
        chosen.extend(
            (0..labels.fields.len())
                .find(|&field| labels.fields[field].filtered)
                .or(free.first().copied()),
        );
    }
    chosen.sort_unstable();
    chosen
}

/// Each group has the times, then its own rows.
pub(super) fn groups(frame: &Frame, columns: Vec<Column>) -> Vec<Group> {
    let keys: FxHashMap<usize, _> =
        frame.fields.iter().map(|field| (field.line, &field.key)).collect();
    let time = columns.iter().find(|column| column.role == Role::Time).cloned();
    let (mut groups, mut indices) = (Vec::<Group>::new(), FxHashMap::default());
    for column in columns.into_iter().filter(|column| column.role != Role::Time) {
        let Some(&key) = column.origin.line.and_then(|line| keys.get(&line)) else { continue };
        let index = *indices.entry(key).or_insert_with(|| {
            groups.push(Group { key: key.clone(), columns: time.iter().cloned().collect() });
            groups.len() - 1
        });
        groups[index].columns.push(column);
    }
    groups
}
