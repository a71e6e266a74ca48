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
mod series;
mod time;
mod time_row;
mod times;

use crate::{Layout, Table, grid::Grid, notes::Notes, options::Options, table::Role};
use numbers::NumberReader;
use times::Times;
use verhulst_base::{
    error::{Error, Result},
    limits,
};
use verhulst_wording::message;

pub(crate) fn table(grid: &Grid, options: &Options, mut notes: Notes) -> Result<Table> {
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
    let numbers = NumberReader::new(&frame, options);
    let times =
        axes.iter().map(|axis| calendar::times(&frame, axis, &numbers, options, &mut notes));
    let mut times: Vec<Times> = times.collect::<Result<_>>()?;
    time::report(&frame, &axes, &times, choice, &mut notes);
    let unwanted = pick::by_times(&mut frame, &later, &axes, &mut times, options, &mut notes)?;

    let labels = groups::labels(&frame, &by, &axes, &times, options, &mut notes);
    let used: Vec<usize> = labels.iter().filter_map(|labels| labels.field).collect();
    let numbers = NumberReader::new(&frame, options);
    let mut columns = series::columns(&frame, &axes, times, &used, &numbers, &mut notes)?;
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

fn too_many_series() -> Error {
    let fault = message!("table-too-many-series", limit = limits::SERIES);
    Error::input(fault, message!("table-too-many-series-help"))
}
