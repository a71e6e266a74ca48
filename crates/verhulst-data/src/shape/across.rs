//! A table whose series are rows, under or over a row of times.

use super::{
    Notes,
    frame::{Frame, TableField},
    pick::{self, ColumnFilter},
    time_row::TimeRow,
};
use crate::{
    Layout, Omission,
    cell::name,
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

/// The table, and the filters that are for its times. `None` if time runs down.
pub(super) fn find<'a>(
    grid: &'a Grid,
    options: &'a Options,
    notes: &mut Notes,
) -> Result<Option<(Frame<'a>, Vec<ColumnFilter<'a>>)>> {
    let forced = options.layout == Some(Layout::Across);
    if options.layout == Some(Layout::Down) {
        return Ok(None);
    }
    match TimeRow::find(grid, options) {
        Some(times) => frame(grid, &times, options, notes).map(Some),
        None if forced => Err(Error::input(
            message!("layout-no-row-of-times"),
            message!("layout-no-row-of-times-help"),
        )),
        None => Ok(None),
    }
}

fn frame<'a>(
    grid: &'a Grid,
    times: &TimeRow,
    options: &'a Options,
    notes: &mut Notes,
) -> Result<(Frame<'a>, Vec<ColumnFilter<'a>>)> {
    let rows = series_rows(grid, times, notes)?;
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
    let mut fields = vec![time_field(grid, times, &labels.places)];
    for &row in &labels.places {
        let name: Vec<&str> = naming.iter().map(|&field| labels.text(field, row)).collect();
        let mut field = TableField::new(&name.join(" "), row as usize, Layout::Across);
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

/// Any other row is noted as left out.
fn series_rows(grid: &Grid, times: &TimeRow, notes: &mut Notes) -> Result<Vec<u32>> {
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
    Ok(rows)
}

fn time_field(grid: &Grid, times: &TimeRow, rows: &[u32]) -> TableField {
    // Over a column of ages or months, the corner names the rows and not the times.
    let corner =
        |&column: &usize| rows.iter().any(|&row| !grid.kind(row as usize, column).is_value());
    let time_name =
        times.label.filter(corner).map_or("time", |column| grid.text(times.row, column));
    let mut field = TableField::new(time_name, times.row, Layout::Across);
    field.named = times.label.is_some() || times.evident;
    if !field.named
        && let Some((_, label)) =
            grid.filled(times.row).find(|&(column, _)| column < times.columns[0])
    {
        field.name = label.into();
    }
    field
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
        labels.fields.push(TableField::new(name, column, Layout::Down));
        let tally = labels.tally(labels.fields.len() - 1);
        let leads = column < times.columns[0];
        let blank = tally.empty == labels.places.len();
        let codes =
            labels.fields.len() == 1 || name::is_identifier(name) || name::is_treatment(name);
        let numbers =
            tally.numbers > tally.texts && !(leads && (codes || name::time_word(name).is_some()));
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
        (by.contains(&field), labels.fields[field].filtered, labels.tally(field).is_numeric())
    });
    let distinct = |fields: &[usize]| {
        let name =
            |&row: &u32| by.iter().chain(fields).map(|&field| labels.text(field, row)).collect();
        labels.places.iter().map(name).collect::<FxHashSet<Vec<&str>>>().len()
    };
    let mut chosen = Vec::new();
    let mut best = distinct(&[]);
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
    let mut groups = Vec::<Group>::new();
    let mut indices = FxHashMap::default();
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
