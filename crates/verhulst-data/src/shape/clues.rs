//! What a column's header and first cells suggest that it is.

use super::frame::Frame;
use crate::{
    Layout, Omission, TimeUnit,
    cell::{
        CellKind,
        name::{self, TimeWord},
        narrow,
        stamp::{self, Stamp},
    },
};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// Cells looked at to judge what a column is.
pub(super) const INSPECTED_CELLS: usize = 2000;
/// Numbers that may be years of the Western calendar, though no header says so.
pub(super) const YEARS: Range<f64> = 1500.0..2200.0;
/// A study counts at least once a decade, so numbers spread more thinly are counts.
const MOST_YEARS_PER_ROW: f64 = 10.0;
/// Steps this near to the least are equal to it, but for the rounding of typed times.
const EQUAL_STEP_RATIO: f64 = 1.001;
/// One fall among this many rises is a slip, and leaves a column in order.
const RISES_PER_SLIP: usize = 20;

pub(super) fn word(frame: &Frame, field: usize) -> Option<TimeWord> {
    name::time_word(&frame.fields[field].name).map(|(word, _)| word)
}

/// From the header, or from a row of units.
pub(super) fn unit(frame: &Frame, field: usize) -> Option<TimeUnit> {
    let field = &frame.fields[field];
    let stated = field.unit.as_ref().and_then(|unit| name::time_unit(&name::fold(unit)));
    stated.or_else(|| name::time_word(&field.name)?.1)
}

pub(super) fn stamps<'a>(frame: &'a Frame, field: usize) -> impl Iterator<Item = Stamp> + 'a {
    let worded =
        move |place: &&u32| matches!(frame.kind(field, **place), CellKind::Stamp | CellKind::Text);
    let places = frame.places.iter().take(INSPECTED_CELLS).filter(worded);
    places.filter_map(move |&place| stamp::parse(&narrow(frame.text(field, place))))
}

pub(super) fn varies(frame: &Frame, field: usize) -> bool {
    let first = frame.texts(field).next();
    frame.texts(field).any(|text| Some(text) != first)
}

pub(super) fn holds_years(frame: &Frame, field: usize) -> bool {
    let mut values = frame.plain_numbers(field).take(INSPECTED_CELLS).peekable();
    values.peek().is_some() && values.all(|year| YEARS.contains(&year))
}

/// It spans far more than the years of a study could, for its number of rows.
pub(super) fn is_too_sparse_for_years(frame: &Frame, field: usize) -> bool {
    let (low, high) = frame
        .plain_numbers(field)
        .take(INSPECTED_CELLS)
        .fold((f64::INFINITY, 0.0), |(low, high), year| (year.min(low), year.max(high)));
    high - low > MOST_YEARS_PER_ROW * frame.places.len() as f64
}

/// Sorted, its distinct values are evenly spaced, or nearly all are.
pub(super) fn is_stepped(frame: &Frame, field: usize) -> bool {
    let mut values: Vec<f64> = frame.plain_numbers(field).take(INSPECTED_CELLS).collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    let steps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let least = steps.iter().copied().fold(f64::INFINITY, f64::min);
    steps.len() > 1
        && 5 * steps.iter().filter(|&&step| step < EQUAL_STEP_RATIO * least).count()
            >= 4 * steps.len()
}

/// It runs one way, but for restarts and a slip, or it is evenly spaced in any order.
pub(super) fn could_be_time(frame: &Frame, field: usize) -> bool {
    let values: Vec<f64> = frame.plain_numbers(field).take(INSPECTED_CELLS).collect();
    let falls = values.windows(2).filter(|pair| pair[1] < pair[0]).count();
    let rises = values.windows(2).filter(|pair| pair[1] > pair[0]).count();
    let restarts =
        values.windows(2).filter(|pair| pair[1] < pair[0] && pair[1] == values[0]).count();
    rises + falls > 0
        && (rises == 0 || RISES_PER_SLIP * (falls - restarts) <= rises || is_stepped(frame, field))
}

/// Why a column of numbers is no series, if it is none.
pub(super) fn not_a_series(frame: &Frame, field: usize) -> Option<Omission> {
    let own = &frame.fields[field];
    if frame.layout == Layout::Across {
        return None;
    }
    let numbered = || {
        let first = frame.plain_numbers(field).next().unwrap_or(f64::NAN);
        first <= 1.0
            && frame
                .plain_numbers(field)
                .zip(0..)
                .all(|(value, row)| value == first + f64::from(row))
    };
    // R and pandas write row numbers under no name, and name them on the way back in.
    let nameless = !own.named || ["X", "...1"].contains(&own.name.as_str());
    let others = || frame.fields.iter().filter(|other| other.named && other.line != own.line);
    let timed = || others().any(|other| name::time_word(&other.name).is_some());
    // `index` and `treatment` head counts as often as codes, so the values must agree.
    let coded = || {
        let values: Vec<f64> = frame.plain_numbers(field).take(INSPECTED_CELLS).collect();
        let levels: FxHashSet<u64> = values.iter().map(|&value| value as u64).collect();
        let serial = values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
        values.iter().all(|value| value.fract() == 0.0)
            && (serial || 2 * levels.len() <= values.len())
    };
    if name::is_code(&own.name)
        || (name::is_identifier(&own.name) && coded())
        || (field == 0 && nameless && others().count() > 1 && (timed() || numbered()))
    {
        return Some(Omission::Identifier);
    }
    let restates =
        matches!(word(frame, field), Some(TimeWord::Time | TimeWord::Date | TimeWord::EraYear));
    (restates && own.name.len() > 1).then_some(Omission::OtherTime)
}
