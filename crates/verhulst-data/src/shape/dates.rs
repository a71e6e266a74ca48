//! Dates: which part is the day, and what number stands for each.

use super::{
    Notes, clues,
    times::{TimeCells, Times},
};
use crate::{
    Calendar, DateOrder, TimeUnit,
    cell::{
        name::{self, TimeWord},
        stamp::{Stamp, century},
    },
};
use jiff::{
    SignedDuration,
    civil::{Date, DateTime},
};
use std::ops::Range;
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

/// A spreadsheet's day numbers from 1927 to 2119. Smaller ones more likely count days of a study.
const SERIAL_DAYS: Range<f64> = 1e4..8e4;
/// Unix time from 1973 to 2128.
const UNIX_SECONDS: Range<f64> = 1e8..5e9;
/// Dates with no year that jump by more months may have passed a New Year.
const NEW_YEAR_JUMP: i8 = 8;
/// Dates that span more days are counted in years.
const LONGEST_IN_DAYS: f64 = 3.0 * 365.25;
/// Times of day that span fewer days are counted in hours.
const SHORTEST_IN_DAYS: f64 = 7.0;

fn civil([year, month, day]: [i32; 3], seconds: f64) -> Option<DateTime> {
    let date =
        Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    let midnight = DateTime::from(date);
    if seconds == 0.0 {
        return Some(midnight);
    }
    midnight.checked_add(SignedDuration::try_from_secs_f64(seconds).ok()?).ok()
}

impl TimeCells<'_> {
    /// Dates that are stored as numbers: `20240331`, a spreadsheet's day number, or Unix time.
    pub fn unpack_dates(&mut self, notes: &mut Notes) {
        let name = &self.frame.fields[self.field].name;
        let named = name::time_word(name).is_some_and(|(word, _)| word == TimeWord::Date);
        let packed = |number: f64| {
            let digits = number as i32;
            let parts = [digits / 10_000, digits / 100 % 100, digits % 100];
            (number.fract() == 0.0
                && (1800..2200).contains(&parts[0])
                && civil(parts, 0.0).is_some())
            .then_some(Stamp::Date(parts, 0.0))
        };
        let serial = |days: f64| {
            SERIAL_DAYS
                .contains(&days)
                .then(|| Stamp::Date([1899, 12, 30], (days * 86_400.0).round()))
        };
        let unix = |seconds: f64| {
            UNIX_SECONDS.contains(&seconds).then_some(Stamp::Date([1970, 1, 1], seconds))
        };
        let monthly = |number: f64| packed(100.0 * number + 1.0);
        type DateDecoder<'a> = &'a dyn Fn(f64) -> Option<Stamp>;
        let forms: [(bool, &str, DateDecoder); 5] = [
            (true, "day", &packed),
            (
                named || clues::unit(self.frame, self.field) == Some(TimeUnit::Month),
                "month",
                &monthly,
            ),
            (named, "serial", &serial),
            (named, "seconds", &unix),
            (named, "milliseconds", &|number| unix(number / 1000.0)),
        ];
        for (_, key, form) in forms.into_iter().filter(|&(applies, ..)| applies) {
            let mut numbers = 0;
            let dates = self.stamps.iter().map(|&stamp| match stamp {
                Stamp::Count(number, None) => form(number).inspect(|_| numbers += 1),
                Stamp::Date(..) => Some(stamp),
                _ => None,
            });
            if let Some(dates) = dates.collect::<Option<Vec<Stamp>>>().filter(|_| numbers > 0) {
                notes.warn_once("dates", message!("dates-from-numbers", column = name, form = key));
                self.stamps = dates;
                return;
            }
        }
    }

    pub fn yearless(&self, notes: &mut Notes) -> Result<Times> {
        let year = if self.stamps.contains(&Stamp::Yearless(2, 29)) { 2000 } else { 2001 };
        let mut dates: Vec<DateTime> = Vec::new();
        for (index, &stamp) in self.stamps.iter().enumerate() {
            let Stamp::Yearless(month, day) = stamp else { return Err(self.unlike(index)) };
            let date = civil([year, month, day], 0.0).ok_or_else(|| self.impossible(index))?;
            if dates.last().is_some_and(|last| (last.month() - date.month()).abs() > NEW_YEAR_JUMP)
                && self.stamps[0] != stamp
            {
                let what = |text| message!("dates-other-year", text);
                return Err(self.fault(index, what, message!("dates-other-year-help")));
            }
            dates.push(date);
        }
        notes.warn_once("dates", message!("dates-no-year"));
        let first = dates.iter().copied().min().unwrap_or_default();
        Ok(elapsed(
            &dates,
            first,
            TimeUnit::Day,
            format!("--{:02}-{:02}", first.month(), first.day()),
        ))
    }

    fn impossible(&self, index: usize) -> Error {
        let what = |text| message!("dates-impossible", text);
        self.fault(index, what, message!("dates-impossible-help"))
    }

    /// The one order of day, month and year that makes every cell a date.
    pub fn dates(&self, given: Option<DateOrder>) -> Result<Vec<DateTime>> {
        let in_order = |order: DateOrder| {
            let date = |(index, stamp): (usize, &Stamp)| {
                let date = match *stamp {
                    Stamp::Date(parts, seconds) => civil(parts, seconds),
                    Stamp::Pair { first, second, digits: 4 } => civil([first, second, 1], 0.0),
                    Stamp::Unordered { parts: [a, b, c], seconds, dotted } => match order {
                        DateOrder::DayFirst => civil([century(c), b, a], seconds),
                        DateOrder::MonthFirst if dotted && given.is_none() => None,
                        DateOrder::MonthFirst => civil([century(c), a, b], seconds),
                        DateOrder::YearFirst => civil([century(a), b, c], seconds),
                    },
                    _ => return Err((index, false)),
                };
                date.ok_or((index, true))
            };
            self.stamps.iter().enumerate().map(date).collect::<Result<Vec<DateTime>, _>>()
        };
        let unordered = self.stamps.iter().any(|stamp| matches!(stamp, Stamp::Unordered { .. }));
        let orders = [
            (DateOrder::DayFirst, "day-first"),
            (DateOrder::MonthFirst, "month-first"),
            (DateOrder::YearFirst, "year-first"),
        ];
        let orders =
            orders.into_iter().filter(|(order, _)| given.is_none_or(|given| given == *order));
        let mut found: Option<(Vec<DateTime>, &str)> = None;
        // The cell at which the best order failed, and whether it is written as a date at all.
        let mut furthest = (0, false);
        for (order, key) in orders.take(if unordered { 3 } else { 1 }) {
            match (in_order(order), &found) {
                (Err(fault), _) => furthest = furthest.max(fault),
                (Ok(dates), None) => found = Some((dates, key)),
                (Ok(dates), Some((rival, other))) => {
                    if let Some(index) = dates.iter().zip(rival).position(|(a, b)| a != b) {
                        let help = message!(
                            "dates-ambiguous-order-help",
                            order = other,
                            date = rival[index].date().to_string(),
                            other_order = key,
                            other_date = dates[index].date().to_string()
                        );
                        return Err(self.fault(
                            index,
                            |text| message!("cell-ambiguous", text),
                            help,
                        ));
                    }
                }
            }
        }
        let (index, impossible) = furthest;
        found
            .map(|(dates, _)| dates)
            .ok_or_else(|| if impossible { self.impossible(index) } else { self.unlike(index) })
    }
}

/// Yearly and monthly dates step evenly, as their author meant. Others are counted exactly.
pub(super) fn from_dates(dates: &[DateTime]) -> Times {
    let first = dates.iter().copied().min().unwrap_or_default();
    let days =
        dates.iter().max().map_or(0.0, |last| last.duration_since(first).as_secs_f64() / 86_400.0);
    let all = |test: &dyn Fn(&DateTime) -> bool| {
        dates.iter().all(|date| date.time() == first.time() && test(date))
    };
    let in_years = |calendar, part: &dyn Fn(&DateTime) -> f64| Times {
        values: dates.iter().map(|date| f64::from(date.year()) + part(date)).collect(),
        unit: Some(TimeUnit::Year),
        calendar: Some(calendar),
        open_end: None,
    };
    let monthly =
        all(&|date| date.day() == first.day()) || all(&|date| date.day() == date.days_in_month());
    if days > 0.0 && monthly && all(&|date| date.month() == first.month()) {
        in_years(Calendar::Years, &|_| 0.0)
    } else if days > 0.0 && monthly {
        in_years(Calendar::Months, &|date| f64::from(date.month() - 1) / 12.0)
    } else if days > LONGEST_IN_DAYS {
        in_years(Calendar::DecimalYears, &|date| {
            let passed = date.duration_since(date.first_of_year().start_of_day()).as_secs_f64();
            passed / (86_400.0 * f64::from(date.days_in_year()))
        })
    } else if all(&|_| true) && first == first.start_of_day() {
        elapsed(dates, first, TimeUnit::Day, first.date().to_string())
    } else {
        let unit =
            if days < SHORTEST_IN_DAYS && !all(&|_| true) { TimeUnit::Hour } else { TimeUnit::Day };
        elapsed(dates, first, unit, first.to_string())
    }
}

fn elapsed(dates: &[DateTime], first: DateTime, unit: TimeUnit, since: String) -> Times {
    let seconds = if unit == TimeUnit::Hour { 3600.0 } else { 86_400.0 };
    let values =
        dates.iter().map(|date| date.duration_since(first).as_secs_f64() / seconds).collect();
    Times { values, unit: Some(unit), calendar: Some(Calendar::Elapsed { since }), open_end: None }
}
