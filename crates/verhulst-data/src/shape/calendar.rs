//! A time column as numbers, whether it holds counts, seasons, era years or dates.

use super::{
    Notes, clues,
    dates::from_dates,
    frame::Frame,
    numbers::NumberReader,
    time::{TimeColumns, not_a_time},
    times::{TimeCells, Times},
};
use crate::{
    Calendar, DecimalMark, Layout, TimeUnit,
    cell::{
        CellKind,
        name::{self, TimeWord},
        narrow, number,
        stamp::{self, Stamp},
    },
    options::Options,
};
use verhulst_base::error::Result;
use verhulst_wording::message;

/// Years of two digits that jump by more have crossed into the next century.
const CENTURY_JUMP: f64 = 85.0;
/// A bare year that falls back by more has more likely begun an era than come out of order.
const ERA_RESTART: f64 = 10.0;

pub(super) fn times(
    frame: &Frame,
    axis: &TimeColumns,
    numbers: &NumberReader,
    options: &Options,
    notes: &mut Notes,
) -> Result<Times> {
    let field = axis.field;
    let mark = numbers.mark(axis.field, notes)?;
    let filled = |place: &u32| !frame.kind(field, *place).is_gap();
    let places: Vec<u32> = frame.places.iter().copied().filter(filled).collect();
    let stamps =
        places.iter().map(|&place| read(frame, field, place, mark)).collect::<Result<_>>()?;
    let mut cells = TimeCells { frame, field, places, stamps };
    cells.unpack_dates(notes);
    let eras = cells.resolve_eras(axis)?;
    cells.join(axis)?;
    cells.align_zones(axis.clock.unwrap_or(field));
    let any = |test: fn(&Stamp) -> bool| cells.stamps.iter().any(test);
    let is_count =
        |stamp: &Stamp| matches!(stamp, Stamp::Count(..) | Stamp::Open(..) | Stamp::MonthName(_));
    // The majority decides what the column is, so that the error names the odd cell.
    let mut times =
        if 2 * cells.stamps.iter().filter(|stamp| is_count(stamp)).count() >= cells.stamps.len() {
            with_centuries(cells.counts()?, notes)
        } else if let Some(seasons) = cells.seasons(notes) {
            seasons
        } else if any(|stamp| matches!(stamp, Stamp::Yearless(..))) {
            cells.yearless(notes)?
        } else {
            from_dates(&cells.dates(options.dates)?)
        };
    times.calendar = times.calendar.or(eras.then_some(Calendar::Eras));
    let mut values = times.values.into_iter();
    let spread = frame.places.iter().map(|place| filled(place).then(|| values.next()).flatten());
    times.values = spread.map(|value| value.unwrap_or(f64::NAN)).collect();
    Ok(times)
}

/// `98, 99, 00, 01` would otherwise be sorted into a gap of 97 years.
fn with_centuries(mut times: Times, notes: &mut Notes) -> Times {
    let years = &mut times.values;
    let is_short = years.iter().all(|&year| {
        year.fract() == 0.0 && ((0.0..40.0).contains(&year) || (50.0..100.0).contains(&year))
    });
    let wraps = years.windows(2).any(|pair| (pair[0] - pair[1]).abs() > CENTURY_JUMP);
    let in_order = years.is_sorted() || years.is_sorted_by(|a, b| a >= b);
    if times.unit == Some(TimeUnit::Year) && is_short && wraps && !in_order {
        years.iter_mut().for_each(|year| *year += if *year < 40.0 { 2000.0 } else { 1900.0 });
        notes.warn_once("century", message!("dates-two-digit-years"));
    }
    times
}

fn read(frame: &Frame, field: usize, place: u32, mark: DecimalMark) -> Result<Stamp> {
    stamp_at(frame, field, place, mark).ok_or_else(|| not_a_time(frame, field, place))
}

pub(super) fn stamp_at(
    frame: &Frame,
    field: usize,
    place: u32,
    mark: DecimalMark,
) -> Option<Stamp> {
    let text = narrow(frame.text(field, place));
    let count = |mark| Some(Stamp::Count(number::parse(&text)?.with(mark)?, None));
    match frame.kind(field, place) {
        CellKind::Stored => count(DecimalMark::Point),
        CellKind::Number => count(mark),
        _ if text == "元" || text == "元年" => Some(Stamp::Count(1.0, None)),
        _ => stamp::parse(&text),
    }
}

impl TimeCells<'_> {
    /// Tables name an era once and then give bare years: 平成29年, 30, 令和元年, 2.
    fn resolve_eras(&mut self, axis: &TimeColumns) -> Result<bool> {
        let mut current = None;
        let mut last = 0.0;
        let mut found = false;
        for index in 0..self.stamps.len() {
            let named =
                axis.era.and_then(|field| stamp::era(self.frame.text(field, self.places[index])));
            let year = match self.stamps[index] {
                Stamp::Era { before, year, .. } => {
                    current = Some(before);
                    f64::from(year)
                }
                Stamp::Count(year, _) if year < 100.0 && named.or(current).is_some() => {
                    if named.is_none() && year < last - ERA_RESTART {
                        let what = |text| message!("dates-new-era", text);
                        return Err(self.fault(index, what, message!("dates-era-help")));
                    }
                    current = named.or(current);
                    year
                }
                _ => continue,
            };
            let is_bare = |stamp: &Stamp| matches!(stamp, Stamp::Count(year, _) if *year < 100.0);
            if !found && let Some(bare) = self.stamps[..index].iter().position(is_bare) {
                let what = |text| message!("dates-no-era", text);
                return Err(self.fault(bare, what, message!("dates-era-help")));
            }
            last = year;
            found = true;
            self.stamps[index] =
                Stamp::Count(f64::from(current.unwrap_or(0)) + year, Some(TimeUnit::Year));
        }
        Ok(found)
    }

    /// Makes whole dates of a year with its month and day.
    fn join(&mut self, axis: &TimeColumns) -> Result<()> {
        if axis.month.or(axis.day).or(axis.clock).is_none() {
            return Ok(());
        }
        for (stamp, &place) in self.stamps.iter_mut().zip(&self.places) {
            let part = |field: usize| match read(self.frame, field, place, DecimalMark::Point)? {
                Stamp::Count(value, _) => Ok(value),
                Stamp::MonthName(month) => Ok(f64::from(month)),
                _ => Err(not_a_time(self.frame, field, place)),
            };
            if let Some(clock) = axis.clock {
                if let Stamp::Date(_, seconds) | Stamp::Unordered { seconds, .. } = stamp {
                    *seconds += (3.6e6 * part(clock)?).round() / 1e3;
                }
                continue;
            }
            let own = match *stamp {
                Stamp::Count(year, _) if axis.month.is_some() => year,
                _ => part(axis.field)?,
            } as i32;
            let day = axis.day.map_or(Ok(1.0), part)? as i32;
            *stamp = match axis.month {
                Some(month) => Stamp::Date([own, part(month)? as i32, day], 0.0),
                None => Stamp::Yearless(own, day),
            };
        }
        Ok(())
    }

    /// Puts all times on the clock of the first that names its zone. In UTC, New Year in Tokyo
    /// would belong to the year before.
    fn align_zones(&mut self, field: usize) {
        let mut first = None;
        for (stamp, &place) in self.stamps.iter_mut().zip(&self.places) {
            if self.frame.kind(field, place) != CellKind::Stamp {
                continue;
            }
            let Some(own) = stamp::zone(&narrow(self.frame.text(field, place))) else { continue };
            let shift = *first.get_or_insert(own) - own;
            match stamp {
                Stamp::Date(_, seconds) | Stamp::Unordered { seconds, .. } => *seconds += shift,
                Stamp::Count(hours, Some(TimeUnit::Hour)) => *hours += shift / 3600.0,
                _ => {}
            }
        }
    }

    fn counts(&self) -> Result<Times> {
        let mut times = Times::default();
        let mut written = None;
        for (index, &stamp) in self.stamps.iter().enumerate() {
            let (value, unit) = match stamp {
                Stamp::Count(value, unit) => (value, unit),
                Stamp::Open(value, unit) => (*times.open_end.insert(value), unit),
                Stamp::MonthName(month) => (f64::from(month), Some(TimeUnit::Month)),
                _ => return Err(self.unlike(index)),
            };
            if unit.is_some_and(|unit| *written.get_or_insert(unit) != unit) {
                return Err(self.unlike(index));
            }
            times.values.push(value);
        }
        times.unit = written.or_else(|| clues::unit(self.frame, self.field));
        if times.unit == Some(TimeUnit::Month)
            && times.values.iter().all(|&month| (1.0..=12.0).contains(&month))
            && let Some(index) = times.values.windows(2).position(|pair| pair == [12.0, 1.0])
            && times.values[0] != 1.0
        {
            let what = |text| message!("dates-new-year", text);
            return Err(self.fault(index + 1, what, message!("dates-new-year-help")));
        }
        let is_year = |year: &f64| year.fract() == 0.0 && clues::YEARS.contains(year);
        let unnamed = !self.frame.fields[self.field].named || self.frame.layout == Layout::Across;
        if times.unit.is_none() && unnamed && times.values.iter().all(is_year) {
            times.unit = Some(TimeUnit::Year);
        }
        Ok(times)
    }

    /// `2011-12` is a season if every cell is one, and otherwise December.
    fn seasons(&self, notes: &mut Notes) -> Option<Times> {
        let season = |stamp: &Stamp| match *stamp {
            Stamp::Pair { first, second, digits }
                if second == first + 1 || second == (first + 1) % 100 =>
            {
                Some((first, digits))
            }
            _ => None,
        };
        let seasons: Vec<(i32, usize)> = self.stamps.iter().map(season).collect::<Option<_>>()?;
        let word = name::time_word(&self.frame.fields[self.field].name);
        let unit = clues::unit(self.frame, self.field);
        let classes = seasons.iter().any(|&(_, digits)| digits % 2 == 1)
            || word.is_some_and(|(word, _)| word == TimeWord::Age)
            || unit.is_some_and(|unit| unit != TimeUnit::Year);
        if classes {
            let values = seasons.iter().map(|&(first, _)| f64::from(first)).collect();
            return Some(Times { values, unit, ..Times::default() });
        }
        // The series starts after the widest gap in the circle of a hundred years.
        let short = seasons.iter().filter(|&&(_, digits)| digits == 2);
        let mut short: Vec<i32> = short.map(|&(year, _)| year).collect();
        short.sort_unstable();
        short.dedup();
        let start = (0..short.len())
            .max_by_key(|&i| (short[i] - short[(i + short.len() - 1) % short.len()] + 99) % 100)
            .map_or(0, |i| short[i]);
        let latest = short.iter().map(|year| (year - start + 100) % 100).max().unwrap_or(0);
        let first = if 2000 + start + latest < 2040 { 2000 + start } else { 1900 + start };
        if !short.is_empty() {
            notes.warn_once("century", message!("dates-two-digit-seasons", year = first));
        }
        let year = |&(year, digits): &(i32, usize)| {
            f64::from(if digits == 2 { first + (year - start + 100) % 100 } else { year })
        };
        let unit = Some(TimeUnit::Year);
        let calendar = Some(Calendar::Seasons);
        Some(Times { values: seasons.iter().map(year).collect(), unit, calendar, open_end: None })
    }
}
