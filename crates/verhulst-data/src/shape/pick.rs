//! `--where`: the records that hold a value, or lie in a range such as `1875..1885`.

use super::{
    Notes, calendar,
    frame::{Frame, plain_value, same_values},
    numbers::NumberReader,
    time::TimeColumns,
    times::Times,
};
use crate::{
    Calendar, Layout,
    cell::{
        name, narrow,
        stamp::{self, Stamp},
    },
    options::Options,
    table::{Column, Role},
};
use rustc_hash::FxHashSet;
use verhulst_base::error::{Error, Result, brief};
use verhulst_wording::message;

/// What is asked of one column. The values are alternatives.
pub(super) struct ColumnFilter<'a> {
    column: &'a str,
    values: Vec<&'a str>,
}

/// Applies the filters that cells alone decide. Those that may need the times are handed back:
/// every range where time runs down, and where it runs across, whatever names the time.
pub(super) fn by_cells<'a>(
    frame: &mut Frame,
    layout: Layout,
    options: &'a Options,
    notes: &mut Notes,
) -> Result<Vec<ColumnFilter<'a>>> {
    let is_time =
        |column: &str| name::time_word(column).is_some() || options.time.as_deref() == Some(column);
    let mut asked: Vec<(Option<usize>, ColumnFilter)> = Vec::new();
    for (column, value) in &options.filters {
        let field = match frame.field(column) {
            Ok(field) => Some(field),
            // The row of times is no field of the labels, and one name can head several times.
            Err(_) if is_time(column) && (layout == Layout::Across || ends(value).is_some()) => {
                None
            }
            Err(error) => return Err(error),
        };
        match asked.iter_mut().find(|(other, _)| *other == field) {
            Some((_, wanted)) => wanted.values.push(value.trim()),
            None => asked.push((field, ColumnFilter { column, values: vec![value.trim()] })),
        }
    }
    let mut later = Vec::new();
    for (field, wanted) in asked {
        let Some(field) = field else {
            later.push(wanted);
            continue;
        };
        let present = distinct(frame, field);
        let is_range =
            |value: &&str| ends(value).is_some() && same_values(value, &present).is_empty();
        let has_range = wanted.values.iter().any(is_range);
        // Across, the corner cell may name the times and stand over labels.
        let is_corner = || is_time(wanted.column) && !frame.tally(field).is_numeric();
        if has_range && (layout == Layout::Down || is_corner()) {
            later.push(wanted);
            continue;
        }
        let scale = if has_range { cell_numbers(frame, field, options)? } else { Vec::new() };
        let kept =
            FilterColumn { frame, field, values: &scale, in_years: false }.matching(&wanted)?;
        frame.fields[field].filtered = wanted.values.len() == 1 && !has_range;
        keep(frame, &mut [], &kept, notes);
    }
    Ok(later)
}

/// Applies the rest. With a time column for each series, a record stays if any of its times is
/// wanted. The result has, for each such column, the places of those that are not.
pub(super) fn by_times(
    frame: &mut Frame,
    later: &[ColumnFilter],
    axes: &[TimeColumns],
    times: &mut [Times],
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Vec<u32>>> {
    let mut unwanted = vec![Vec::new(); axes.len()];
    for wanted in later {
        let names: Vec<&str> = axes.iter().map(|axis| &*frame.fields[axis.field].name).collect();
        let mut named = name::matches(wanted.column, &names);
        if frame.layout == Layout::Across && name::time_word(wanted.column).is_some() {
            named = vec![0];
        }
        // Beside a column of months, `year` means the cell and not the whole date.
        named.retain(|&k| axes[k].month.or(axes[k].day).is_none());
        let mut kept = vec![false; frame.places.len()];
        if named.is_empty() {
            let field = frame.field(wanted.column)?;
            let values = &cell_numbers(frame, field, options)?;
            kept = FilterColumn { frame, field, values, in_years: false }.matching(wanted)?;
        }
        for &k in &named {
            let Times { values, calendar, .. } = &times[k];
            let in_years = matches!(calendar, Some(Calendar::Months | Calendar::DecimalYears));
            let own =
                FilterColumn { frame, field: axes[k].field, values, in_years }.matching(wanted)?;
            for ((kept, own), &place) in kept.iter_mut().zip(own).zip(&frame.places) {
                *kept |= own;
                unwanted[k].extend((!own && axes.len() > 1).then_some(place));
            }
        }
        keep(frame, times, &kept, notes);
    }
    Ok(unwanted)
}

/// Empties the counts at each axis's unwanted places.
pub(super) fn blank(columns: &mut [Column], unwanted: &[Vec<u32>]) {
    let times: Vec<usize> = (0..columns.len()).filter(|&k| columns[k].role == Role::Time).collect();
    for (&time, places) in times.iter().zip(unwanted).filter(|(_, places)| !places.is_empty()) {
        let places: FxHashSet<u32> = places.iter().copied().collect();
        for column in columns.iter_mut().filter(|column| column.time == time) {
            let cells = column.values.iter_mut().zip(column.origin.places.iter());
            cells.filter(|(_, place)| places.contains(place)).for_each(|(x, _)| *x = f64::NAN);
        }
    }
}

fn keep(frame: &mut Frame, times: &mut [Times], kept: &[bool], notes: &mut Notes) {
    fn retain<T>(all: &mut Vec<T>, kept: &[bool]) {
        let mut kept = kept.iter();
        all.retain(|_| kept.next() == Some(&true));
    }
    retain(&mut frame.places, kept);
    times.iter_mut().for_each(|times| retain(&mut times.values, kept));
    notes.reading.filtered += kept.len() - frame.places.len();
}

/// The two ends of a range, of which one may be empty.
fn ends(value: &str) -> Option<[String; 2]> {
    let value = narrow(value);
    let (low, high) = value.split_once("..")?;
    Some([low, high].map(|end| end.trim().to_owned())).filter(|ends| *ends != ["", ""])
}

fn distinct<'a>(frame: &Frame<'a>, field: usize) -> Vec<&'a str> {
    let mut seen = FxHashSet::default();
    frame.texts(field).filter(|text| seen.insert(*text)).collect()
}

/// NaN for a cell that holds no number.
fn cell_numbers(frame: &Frame, field: usize, options: &Options) -> Result<Vec<f64>> {
    let mark = NumberReader::new(frame, options).mark(field, &mut Notes::default())?;
    let number = |&place: &u32| match calendar::stamp_at(frame, field, place, mark) {
        Some(Stamp::Count(value, _) | Stamp::Open(value, _)) => value,
        _ => f64::NAN,
    };
    Ok(frame.places.iter().map(number).collect())
}

/// A field's cells, and the number that each stands for in a range.
struct FilterColumn<'a> {
    frame: &'a Frame<'a>,
    field: usize,
    values: &'a [f64],
    /// The numbers are years with a fraction, so a range that ends in a year holds all of it.
    in_years: bool,
}

impl FilterColumn<'_> {
    /// Which records are wanted. Every alternative must find one.
    fn matching(&self, wanted: &ColumnFilter) -> Result<Vec<bool>> {
        let present = distinct(self.frame, self.field);
        let mut texts = FxHashSet::default();
        let mut ranges = Vec::new();
        for value in &wanted.values {
            let found = same_values(value, &present);
            match ends(value) {
                _ if !found.is_empty() => texts.extend(found),
                Some(ends) if self.values.iter().any(|x| !x.is_nan()) => {
                    ranges.push(self.range(value, &ends, &present)?);
                }
                _ => return Err(self.lacks(value, &present)),
            }
        }
        let within = |k: usize| ranges.iter().any(|range| range.contains(&self.values[k]));
        let cells = self.frame.texts(self.field).enumerate();
        Ok(cells.map(|(k, text)| texts.contains(text) || within(k)).collect())
    }

    fn lacks(&self, value: &str, present: &[&str]) -> Error {
        let dashed = value.split_once(['-', '–', ':']);
        let help =
            match dashed.filter(|(low, high)| plain_value(low).and(plain_value(high)).is_some()) {
                Some((low, high)) => message!("layout-dashed-range-help", low, high),
                None => name::propose(value, present, |values| {
                    message!("layout-no-such-value-help", values)
                }),
            };
        Error::input(message!("layout-no-such-value", value, column = self.name()), help)
    }

    fn name(&self) -> &str {
        &self.frame.fields[self.field].name
    }

    fn range(
        &self,
        typed: &str,
        [low, high]: &[String; 2],
        present: &[&str],
    ) -> Result<std::ops::RangeInclusive<f64>> {
        let column = self.name();
        let least = brief(self.values.iter().copied().fold(f64::INFINITY, f64::min));
        let most = brief(self.values.iter().copied().fold(f64::NEG_INFINITY, f64::max));
        let position = |end: &str, open: f64| match end {
            "" => Ok(open),
            _ => self.position(end, open > 0.0, present).ok_or_else(|| {
                Error::input(
                    message!("layout-unknown-range-end", range = typed, end, column),
                    message!("layout-unknown-range-end-help", column, least, most),
                )
            }),
        };
        let range = position(low, f64::NEG_INFINITY)?..=position(high, f64::INFINITY)?;
        if self.values.iter().any(|value| range.contains(value)) {
            return Ok(range);
        }
        let help = match range.is_empty() {
            true => message!("layout-reversed-range-help", column, least, most),
            false => message!("layout-empty-range-help", column, least, most),
        };
        Err(Error::input(message!("layout-empty-range", column, range = typed), help))
    }

    /// Where an end of a range lies. It is a cell's text, a number, or a date between two cells.
    fn position(&self, end: &str, is_upper: bool, present: &[&str]) -> Option<f64> {
        let cells = || self.frame.texts(self.field).zip(self.values.iter().copied());
        let same = same_values(end, present);
        if let Some((_, value)) =
            cells().find(|(text, value)| same.contains(text) && !value.is_nan())
        {
            return Some(value);
        }
        let day = |text: &str| match stamp::parse(&narrow(text))? {
            Stamp::Date(day, _) => Some(day),
            _ => None,
        };
        if let Some(value) = plain_value(end) {
            // Among dates, a number that some cell has as its year means that year.
            let is_a_year = !self.in_years
                && end.len() == 4
                && present.iter().any(|cell| cell.contains(end) && day(cell).is_some());
            if is_a_year {
                let date = format!("{end}-{}", if is_upper { "12-31" } else { "01-01" });
                return self.position(&date, is_upper, present);
            }
            let whole_year = self.in_years && is_upper && value.fract() == 0.0;
            return Some(if whole_year { (value + 1.0).next_down() } else { value });
        }
        let limit = day(end)?;
        let dated: Vec<_> =
            cells().map(|(text, value)| Some((day(text)?, value))).collect::<Option<_>>()?;
        let inside =
            dated.into_iter().filter(|(day, _)| *day == limit || (*day < limit) == is_upper);
        Some(match is_upper {
            true => inside.fold(f64::NEG_INFINITY, |last, (_, value)| last.max(value)),
            false => inside.fold(f64::INFINITY, |first, (_, value)| first.min(value)),
        })
    }
}
