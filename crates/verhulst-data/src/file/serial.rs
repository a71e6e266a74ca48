//! A spreadsheet's dates and times, which are numbers of days, as the text that they stand for.

use calamine::{ExcelDateTime, ExcelDateTimeType};
use jiff::{SignedDuration, civil};

const DAY: f64 = 86_400.0;

/// `None` outside the years 1 to 9999.
pub(super) fn text(time: &ExcelDateTime) -> Option<String> {
    let days = Some(time.as_f64()).filter(|days| days.is_finite())?;
    if time.is_duration() || days.abs() < 1.0 {
        return Some(clock(days * DAY));
    }
    let since_1904 = *time == ExcelDateTime::new(days, ExcelDateTimeType::DateTime, true);
    // Excel has a 29 February 1900, which puts the days before it off by one. It has no negative
    // dates: those are LibreOffice's, whose calendar is true. calamine would give the epoch for them.
    let epoch = match days {
        _ if since_1904 => civil::date(1904, 1, 1),
        0.0..60.0 => civil::date(1899, 12, 31),
        60.0..61.0 => return Some("1900-02-29".into()),
        _ => civil::date(1899, 12, 30),
    };
    let passed = SignedDuration::from_millis((days * DAY * 1e3).round() as i64);
    let moment = civil::DateTime::from(epoch).checked_add(passed).ok()?;
    (moment.year() > 0).then(|| match moment.time() == civil::Time::midnight() {
        true => moment.date().to_string(),
        false => format!("{} {}", moment.date(), moment.time()),
    })
}

/// To the millisecond, as a spreadsheet keeps it.
pub(super) fn clock(seconds: f64) -> String {
    let millis = (seconds.abs() * 1e3).round() as u64;
    let whole = millis / 1000;
    let sign = if seconds < 0.0 && millis > 0 { "-" } else { "" };
    let clock = format!("{sign}{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
    if millis.is_multiple_of(1000) { clock } else { format!("{clock}.{:03}", millis % 1000) }
}
