//! The numeric columns of a table: its times, its series, and the codes beside them.

use super::{
    Notes, clues,
    frame::Frame,
    numbers::{self, NumberReader},
    time::TimeColumns,
    times::Times,
};
use crate::{
    Missing, Omission, TimeChoice,
    cell::{CellKind, excerpt, name},
    table::{Column, Origin, Role},
};
use std::sync::Arc;
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

/// Every numeric column of the whole table, in the order of the file.
pub(super) fn columns(
    frame: &Frame,
    axes: &[TimeColumns],
    times: Vec<Times>,
    grouping: &[usize],
    numbers: &NumberReader,
    notes: &mut Notes,
) -> Result<Vec<Column>> {
    let places: Arc<[u32]> = frame.places.as_slice().into();
    let origin = |line| Origin { layout: frame.layout, line, places: places.clone() };
    let mut columns = Vec::<Column>::new();
    let mut times = times.into_iter();
    let mut wordy = None;
    for (index, field) in frame.fields.iter().enumerate() {
        let tally = frame.tally(index);
        let mut unit = field.unit.clone();
        let mut open_end = None;
        let (role, values) = if axes.iter().any(|axis| axis.field == index)
            && let Some(times) = times.next()
        {
            open_end = times.open_end;
            (Role::Time, times.values)
        } else if grouping.contains(&index)
            || field.filtered
            || axes.iter().any(|axis| axis.uses(index))
        {
            continue;
        } else if let Some(reason) = numbers::unusable(frame, index, &tally, notes) {
            wordy = wordy.or(tally.first_text.map(|place| (index, place)));
            if field.named || reason != Omission::Empty {
                notes.leave_field(frame, index, reason);
            }
            continue;
        } else if let Some(reason) = clues::not_a_series(frame, index) {
            notes.leave_field(frame, index, reason);
            // A slip in a column of codes need not stop the rest.
            let Ok((values, _)) = numbers.read(index, &mut Notes::default()) else { continue };
            (Role::Other, values)
        } else {
            let (values, written) = numbers.read(index, notes)?;
            unit = unit.or(written);
            note_gaps(frame, index, &values, notes);
            (Role::Series, values)
        };
        let name = field.name.as_str().into();
        let unit = unit.map(Arc::from);
        let origin = origin(Some(field.line));
        columns.push(Column { name, unit, role, values, time: 0, open_end, origin });
    }
    if !columns.iter().any(|column| column.role == Role::Series) {
        return Err(no_series(frame, wordy));
    }
    if notes.reading.time_choice == TimeChoice::RowOrder {
        columns.push(row_order(origin(None)));
    }
    assign_times(&mut columns);
    Ok(columns)
}

/// The time of a table that has none.
fn row_order(origin: Origin) -> Column {
    Column {
        name: "row".into(),
        unit: None,
        role: Role::Time,
        values: (0..origin.places.len()).map(|row| row as f64).collect(),
        time: 0,
        open_end: None,
        origin,
    }
}

/// A series goes with the nearest time on its left, unless each time comes after its series.
fn assign_times(columns: &mut [Column]) {
    let times: Vec<usize> =
        (0..columns.len()).filter(|&index| columns[index].role == Role::Time).collect();
    let after = times.last() == Some(&(columns.len() - 1));
    for (index, column) in columns.iter_mut().enumerate() {
        column.time = match after {
            true => times[times.partition_point(|&time| time < index)],
            false => times[times.partition_point(|&time| time <= index).saturating_sub(1)],
        };
    }
}

fn note_gaps(frame: &Frame, field: usize, values: &[f64], notes: &mut Notes) {
    let gaps = || frame.places.iter().zip(values).filter(|(_, value)| value.is_nan());
    let Some((&first, _)) = gaps().next() else { return };
    let column = frame.fields[field].name.clone();
    let first = frame.address(field, first);
    notes.reading.missing.push(Missing { column, count: gaps().count(), first });
    let marked = |mark: fn(&str) -> bool| {
        let mut places = gaps().map(|(&place, _)| place);
        places.find(|&at| frame.kind(field, at) == CellKind::Missing && mark(frame.text(field, at)))
    };
    if let Some(place) =
        marked(|text| text.starts_with(['-', '－', '–', '—', '―']) && text.len() < 4)
    {
        notes.warn_once("dash", message!("cell-dash", cell = frame.address(field, place)));
    }
    if let Some(place) = marked(|text| text.starts_with('#')) {
        let cell = frame.address(field, place);
        let text = frame.text(field, place);
        notes.warn_once("error-cell", message!("cell-spreadsheet-error", cell, text));
    }
}

fn no_series(frame: &Frame, wordy: Option<(usize, u32)>) -> Error {
    let fault = match wordy {
        Some((field, place)) => {
            let text = excerpt(frame.text(field, place));
            message!("layout-no-counts-but-words", cell = frame.address(field, place), text)
        }
        None => message!("layout-no-counts"),
    };
    Error::input(fault, message!("layout-no-counts-help", columns = name::list(&frame.names())))
}
