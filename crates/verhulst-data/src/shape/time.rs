//! Which columns hold the time.

use super::{
    Notes,
    clues::{
        INSPECTED_CELLS, could_be_time, holds_years, is_stepped, is_too_sparse_for_years,
        not_a_series, stamps, unit, varies, word,
    },
    frame::Frame,
    times::Times,
};
use crate::{
    Layout, Omission, TimeChoice, TimeUnit,
    cell::{
        name::{self, TimeWord},
        stamp::{self, Stamp},
    },
    options::Options,
};
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

/// A time column, and any columns that complete it.
#[derive(Debug, Default)]
pub(super) struct TimeColumns {
    pub field: usize,
    /// The names of the eras whose years it holds.
    pub era: Option<usize>,
    pub month: Option<usize>,
    pub day: Option<usize>,
    /// The time of day.
    pub clock: Option<usize>,
    /// The year or the like, if the time starts afresh in each.
    pub within: Option<usize>,
}

impl TimeColumns {
    pub fn fields(&self) -> impl Iterator<Item = usize> {
        [self.era, Some(self.field), self.month, self.day, self.clock].into_iter().flatten()
    }

    pub fn uses(&self, field: usize) -> bool {
        self.fields().any(|own| own == field)
    }
}

/// One axis, or one for each series, or none where only the order of the rows is left.
pub(super) fn choose(
    frame: &Frame,
    by: &[usize],
    options: &Options,
) -> Result<(Vec<TimeColumns>, TimeChoice)> {
    let alone = |field| TimeColumns { field, ..TimeColumns::default() };
    if frame.layout == Layout::Across {
        return Ok((vec![alone(0)], choice_across(frame, options)?));
    }
    let mut choice = if options.time.is_some() { TimeChoice::Given } else { TimeChoice::Evident };
    let free: Vec<usize> = (0..frame.fields.len()).filter(|field| !by.contains(field)).collect();
    let field = match &options.time {
        Some(wanted) => match frame.names().iter().position(|name| name == wanted) {
            Some(first) => first,
            None => frame.field(wanted)?,
        },
        None => {
            let ranked = free.iter().filter_map(|&field| Some((rank(frame, field)?, field)));
            match ranked.rev().max_by_key(|&(rank, _)| rank) {
                Some(((_, evidence), field)) => {
                    // Mere numbers that look like years, with other numbers before them.
                    if evidence == TimeEvidence::LooksLikeYears
                        && (0..field).any(|before| frame.tally(before).is_numeric())
                    {
                        choice = TimeChoice::Guessed;
                    }
                    field
                }
                None => return guess(frame, &free),
            }
        }
    };
    if by.contains(&field) {
        let fault = message!("layout-time-is-a-group", column = frame.fields[field].name);
        return Err(Error::input(fault, message!("layout-time-is-a-group-help")));
    }
    let twins = twins(frame, field, &free);
    if twins.len() > 1
        && (options.time.is_none() || frame.fields[twins[1]].name == frame.fields[field].name)
    {
        return Ok((twins.into_iter().map(alone).collect(), choice));
    }
    let mut axis = complete(frame, field, &free, choice);
    if options.time.is_none()
        && axis.fields().count() == 1
        && let Some(&finer) = free.iter().find(|&&other| is_finer(frame, other, field))
    {
        axis.within = (!frame.plain_numbers(finer).is_sorted()).then_some(field);
        axis.field = finer;
    }
    Ok((vec![axis], choice))
}

/// Where times run across they are the first field, which the option can only confirm.
fn choice_across(frame: &Frame, options: &Options) -> Result<TimeChoice> {
    let times = &frame.fields[0];
    if let Some(name) = &options.time
        && name::matches(name, &[&times.name]).is_empty()
    {
        let fault = message!("layout-times-misnamed", name);
        return Err(Error::input(fault, message!("layout-times-misnamed-help")));
    }
    Ok(match options.time {
        _ if !times.named => TimeChoice::Guessed,
        Some(_) => TimeChoice::Given,
        None => TimeChoice::Evident,
    })
}

/// Why a column may be the time, weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TimeEvidence {
    /// Evenly spaced numbers that could be years, under any name.
    LooksLikeYears,
    /// Numbers in order, under a name such as `survey year`.
    Hinted,
    Age,
    /// Cells such as `Day 3` or `1994-95`.
    Stamps,
    Named,
    NamedYears,
    Dates,
}

/// How surely a column is the time. One that never changes comes after all that do.
fn rank(frame: &Frame, field: usize) -> Option<(bool, TimeEvidence)> {
    let word = word(frame, field);
    let tally = frame.tally(field);
    let stamped = 2 * stamps(frame, field).count() > frame.places.len().min(INSPECTED_CELLS);
    if !(tally.is_numeric() || (stamped && word.is_some())) {
        return None;
    }
    let dated = stamped
        && stamps(frame, field)
            .any(|stamp| matches!(stamp, Stamp::Date(..) | Stamp::Unordered { .. }));
    let evidence = match word {
        _ if dated => TimeEvidence::Dates,
        Some(TimeWord::Date) => TimeEvidence::Dates,
        Some(TimeWord::Time) if holds_years(frame, field) => TimeEvidence::NamedYears,
        Some(TimeWord::Hint) if holds_years(frame, field) && could_be_time(frame, field) => {
            TimeEvidence::NamedYears
        }
        Some(TimeWord::Time | TimeWord::EraYear) => TimeEvidence::Named,
        Some(TimeWord::Age) => TimeEvidence::Age,
        _ if stamped => TimeEvidence::Stamps,
        Some(TimeWord::Hint) if could_be_time(frame, field) && field + 1 < frame.fields.len() => {
            TimeEvidence::Hinted
        }
        _ if could_be_time(frame, field)
            && holds_years(frame, field)
            && is_stepped(frame, field)
            && !is_too_sparse_for_years(frame, field) =>
        {
            TimeEvidence::LooksLikeYears
        }
        _ => return None,
    };
    Some((varies(frame, field), evidence))
}

fn guess(frame: &Frame, free: &[usize]) -> Result<(Vec<TimeColumns>, TimeChoice)> {
    // Times in a form that is not known must not give way to a column of counts.
    for &field in free.iter().filter(|&&field| word(frame, field) > Some(TimeWord::Hint)) {
        if let Some(place) = frame.tally(field).first_text
            && frame.text(field, place).contains(|c: char| c.is_numeric() || c == '=')
        {
            return Err(not_a_time(frame, field, place));
        }
    }
    let counts = |&&field: &&usize| {
        !frame.fields[field].filtered
            && frame.tally(field).is_numeric()
            && not_a_series(frame, field).is_none()
    };
    let mut numeric = free.iter().filter(counts);
    let (first, second) = (numeric.next(), numeric.next());
    let is_time = |&&field: &&usize| {
        second.is_some() && (could_be_time(frame, field) || frame.places.len() == 1)
    };
    Ok(match first.filter(is_time) {
        Some(&field) => {
            (vec![TimeColumns { field, ..TimeColumns::default() }], TimeChoice::Guessed)
        }
        None => (Vec::new(), TimeChoice::RowOrder),
    })
}

pub(super) fn not_a_time(frame: &Frame, field: usize, place: u32) -> Error {
    let what = |text| message!("dates-not-a-time", text);
    frame.fault(field, place, what, message!("dates-not-a-time-help"))
}

/// Time columns of one name, each beside its series: `time, prey, time, predator`.
fn twins(frame: &Frame, field: usize, free: &[usize]) -> Vec<usize> {
    let stem = |field: usize| {
        let name = name::split_unit(&frame.fields[field].name).0;
        let mut words = name
            .split([' ', '_', '.'])
            .map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()));
        Some((words.find(|word| name::time_word(word).is_some())?, unit(frame, field)))
    };
    let own = stem(field);
    let twins: Vec<usize> = free
        .iter()
        .copied()
        .filter(|&other| own.is_some() && stem(other) == own && rank(frame, other).is_some())
        .collect();
    let followed =
        |&twin: &usize| twin + 1 < frame.fields.len() && twins.binary_search(&(twin + 1)).is_err();
    let led = |&twin: &usize| twin > 0 && twins.binary_search(&(twin - 1)).is_err();
    if twins.iter().all(followed) || twins.iter().all(led) { twins } else { Vec::new() }
}

/// Joins the era, month, day or time of day that a table keeps in columns of their own.
fn complete(frame: &Frame, field: usize, free: &[usize], choice: TimeChoice) -> TimeColumns {
    let others = || free.iter().copied().filter(|&other| other != field);
    let part = |wanted: TimeUnit, most: f64| {
        others().find(|&other| {
            unit(frame, other) == Some(wanted)
                && word(frame, other) == Some(TimeWord::Time)
                && frame
                    .plain_numbers(other)
                    .all(|value| (1.0..=most).contains(&value) && value.fract() == 0.0)
        })
    };
    let is_era = |&other: &usize| frame.texts(other).all(|text| stamp::era(text).is_some());
    let mut axis = TimeColumns { field, ..TimeColumns::default() };
    if frame.plain_numbers(field).all(|year| year < 100.0)
        && !(stamps(frame, field).any(|s| !matches!(s, Stamp::Count(..) | Stamp::Era { .. })))
    {
        axis.era = others().find(is_era);
    }
    let dated = stamps(frame, field)
        .any(|stamp| matches!(stamp, Stamp::Date(..) | Stamp::Unordered { .. }));
    if dated {
        let is_clock = |&other: &usize| {
            frame.texts(other).all(|text| text.len() <= 12 && text.contains([':', '：']))
                && stamps(frame, other).next().is_some()
        };
        axis.clock = others().find(|other| word(frame, *other).is_some() && is_clock(other));
    } else if choice == TimeChoice::Given {
        return axis;
    } else if unit(frame, field) == Some(TimeUnit::Year) {
        let calendar = axis.era.is_some()
            || holds_years(frame, field)
            || stamps(frame, field).next().is_some();
        axis.month = part(TimeUnit::Month, 12.0).filter(|&month| calendar && varies(frame, month));
        axis.day = axis.month.and(part(TimeUnit::Day, 31.0));
    } else if unit(frame, field) == Some(TimeUnit::Month)
        && frame.plain_numbers(field).all(|month| month <= 12.0)
    {
        axis.day = part(TimeUnit::Day, 31.0);
    }
    axis
}

/// `day` in a table of years that each hold a season of days.
fn is_finer(frame: &Frame, field: usize, coarse: usize) -> bool {
    if field == coarse || word(frame, field) != Some(TimeWord::Time) {
        return false;
    }
    let rows: Vec<(&str, f64)> =
        frame.texts(coarse).zip(frame.plain_numbers(field)).take(INSPECTED_CELLS).collect();
    let within = || {
        rows.windows(2).filter(|pair| matches!(pair, [(before, _), (after, _)] if before == after))
    };
    let rising =
        within().filter(|pair| matches!(pair, [(_, before), (_, after)] if after > before)).count();
    2 * within().count() > rows.len() && 10 * rising >= 9 * within().count()
}

/// A row with no time is in no series: often it is a total without a label.
pub(super) fn drop_timeless(
    frame: &mut Frame,
    axis: &TimeColumns,
    notes: &mut Notes,
) -> Result<()> {
    let timeless = |place: &u32| axis.fields().any(|field| frame.kind(field, *place).is_gap());
    let (dropped, kept): (Vec<u32>, Vec<u32>) = frame.places.iter().copied().partition(timeless);
    let column = &frame.fields[axis.field].name;
    if kept.is_empty() {
        let fault = message!("layout-no-times", column);
        return Err(Error::input(fault, message!("layout-no-times-help")));
    }
    if let Some(&first) = dropped.iter().find(|&&row| frame.grid.values(row as usize) > 0) {
        let count = dropped.len();
        notes.warn("no-time", message!("layout-rows-without-time", count, row = first + 1, column));
    }
    dropped.iter().for_each(|&row| notes.leave_row(frame.grid, row as usize, Omission::NoTime));
    frame.places = kept;
    Ok(())
}

pub(super) fn report(
    frame: &Frame,
    axes: &[TimeColumns],
    times: &[Times],
    choice: TimeChoice,
    notes: &mut Notes,
) {
    let names =
        axes.iter().flat_map(TimeColumns::fields).map(|field| frame.fields[field].name.clone());
    notes.reading.time = names.collect();
    if let [axis] = axes
        && frame.names().iter().filter(|&&name| name == frame.fields[axis.field].name).count() > 1
    {
        let column = &frame.fields[axis.field].name;
        let cell = frame.address(axis.field, frame.places[0]);
        notes.warn("times", message!("layout-several-times", column, cell));
    }
    notes.reading.time_choice = choice;
    if let Some(first) = times.first() {
        notes.reading.time_unit = first.unit;
        notes.reading.calendar.clone_from(&first.calendar);
    }
}
