//! From a grid of cells to a table: its rows, its time, its groups and its numbers.

mod across;
mod calendar;
mod clues;
mod dates;
mod down;
mod frame;
mod groups;
mod numbers;
mod outline;
mod pick;
mod time;
mod times;

use crate::{
    Layout, Missing, Omission, Table, TimeChoice,
    cell::{Kind, excerpt, name},
    grid::Grid,
    notes::Notes,
    options::Options,
    table::{Column, Origin, Role},
};
use frame::Frame;
use numbers::Numbers;
use std::sync::Arc;
use time::Axis;
use times::Times;
use verhulst_base::{
    error::{Error, Result},
    limits,
};
use verhulst_wording::message;

pub fn table(grid: &Grid, options: &Options, mut notes: Notes) -> Result<Table> {
    if (0..grid.height()).all(|row| grid.values(row) == 0) {
        return Err(Error::input(
            message!("layout-no-numbers"),
            message!("layout-no-numbers-help"),
        ));
    }
    let (mut frame, later) = match across::find(grid, options, &mut notes)? {
        Some(found) => found,
        None => {
            let mut frame = down::find(grid, &mut notes)?;
            let later = pick::by_cells(&mut frame, Layout::Down, options, &mut notes)?;
            (frame, later)
        }
    };
    let down = frame.layout == Layout::Down;
    if down
        && frame.places.len() == 1
        && frame.fields.len() > 2
        && frame.fields.iter().all(|field| !field.named)
    {
        return Err(Error::input(message!("layout-lone-row"), message!("layout-lone-row-help")));
    }
    let by = options.by.iter().filter(|_| down).map(|name| frame.field(name));
    let by: Vec<usize> = by.collect::<Result<_>>()?;
    let (axes, choice) = time::choose(&frame, &by, options)?;
    if let [axis] = &axes[..] {
        time::drop_timeless(&mut frame, axis, &mut notes)?;
    }
    let numbers = Numbers::new(&frame, options);
    let times =
        axes.iter().map(|axis| calendar::times(&frame, axis, &numbers, options, &mut notes));
    let mut times: Vec<Times> = times.collect::<Result<_>>()?;
    time::report(&frame, &axes, &times, choice, &mut notes);
    let unwanted = pick::by_times(&mut frame, &later, &axes, &mut times, options, &mut notes)?;

    let labels = groups::labels(&frame, &by, &axes, &times, options, &mut notes);
    let used: Vec<usize> = labels.iter().filter_map(|labels| labels.field).collect();
    let numbers = Numbers::new(&frame, options);
    let mut columns = columns(&frame, &axes, times, &used, &numbers, &mut notes)?;
    pick::blank(&mut columns, &unwanted);
    let groups = if down {
        let series = columns.iter().filter(|column| column.role == Role::Series).count();
        groups::split(columns, &labels, limits::SERIES / series)?
    } else {
        across::groups(&frame, columns)
    };
    notes.reading.by = groups[0].key.iter().map(|(name, _)| name.clone()).collect();
    notes.reading.layout = frame.layout;
    notes.reading.rows = frame.places.len();
    Ok(notes.finish(groups))
}

/// Every numeric column of the whole table, in the order of the file.
fn columns(
    frame: &Frame,
    axes: &[Axis],
    times: Vec<Times>,
    grouping: &[usize],
    numbers: &Numbers,
    notes: &mut Notes,
) -> Result<Vec<Column>> {
    let places: Arc<[u32]> = frame.places.as_slice().into();
    let origin = |line| Origin { layout: frame.layout, line, places: places.clone() };
    let (mut columns, mut times) = (Vec::<Column>::new(), times.into_iter());
    let mut wordy = None;
    for (index, field) in frame.fields.iter().enumerate() {
        let census = frame.census(index);
        let (mut unit, mut open_end) = (field.unit.clone(), None);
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
        } else if let Some(reason) = numbers::unusable(frame, index, &census, notes) {
            wordy = wordy.or(census.first_text.map(|place| (index, place)));
            if field.named || reason != Omission::Empty {
                notes.leave_field(frame, index, reason);
            }
            continue;
        } else if let Some(reason) = clues::not_a_series(frame, index) {
            notes.leave_field(frame, index, reason);
            // A slip in a column of codes need not stop the rest.
            let Ok(read) = numbers.read(index, &mut Notes::default()) else { continue };
            (Role::Other, read.0)
        } else {
            let (values, written) = numbers.read(index, notes)?;
            unit = unit.or(written);
            note_gaps(frame, index, &values, notes);
            (Role::Series, values)
        };
        let (name, unit) = (field.name.as_str().into(), unit.map(Arc::from));
        let origin = origin(Some(field.line));
        columns.push(Column { name, unit, role, values, time: 0, open_end, origin });
    }
    if !columns.iter().any(|column| column.role == Role::Series) {
        return Err(no_series(frame, wordy));
    }
    if notes.reading.time_choice == TimeChoice::RowOrder {
        columns.push(Column {
            name: "row".into(),
            unit: None,
            role: Role::Time,
            values: (0..places.len()).map(|row| row as f64).collect(),
            time: 0,
            open_end: None,
            origin: origin(None),
        });
    }
    // A series goes with the nearest time on its left, unless each time comes after its series.
    let times: Vec<usize> =
        (0..columns.len()).filter(|&index| columns[index].role == Role::Time).collect();
    let after = times.last() == Some(&(columns.len() - 1));
    for (index, column) in columns.iter_mut().enumerate() {
        column.time = match after {
            true => times[times.partition_point(|&time| time < index)],
            false => times[times.partition_point(|&time| time <= index).saturating_sub(1)],
        };
    }
    Ok(columns)
}

fn note_gaps(frame: &Frame, field: usize, values: &[f64], notes: &mut Notes) {
    let gaps = || frame.places.iter().zip(values).filter(|(_, value)| value.is_nan());
    let Some((&first, _)) = gaps().next() else { return };
    let (column, first) = (frame.fields[field].name.clone(), frame.address(field, first));
    notes.reading.missing.push(Missing { column, count: gaps().count(), first });
    let marked = |mark: fn(&str) -> bool| {
        let mut places = gaps().map(|(&place, _)| place);
        places.find(|&at| frame.kind(field, at) == Kind::Missing && mark(frame.text(field, at)))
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

fn too_many_series() -> Error {
    let fault = message!("table-too-many-series", limit = limits::SERIES);
    Error::input(fault, message!("table-too-many-series-help"))
}
