//! Times that are more than a number: dates, seasons, era years, `4+`, `Day 3`, `12:30`.

use super::{name, number};
use crate::TimeUnit;

/// One cell's time. What one cell cannot settle is left for its column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stamp {
    /// A number, perhaps with a unit or a footnote. Also a time of day, in hours.
    Count(f64, Option<TimeUnit>),
    /// `4+`
    Open(f64, Option<TimeUnit>),
    /// `H30` is a year only where a year is expected.
    Era { before: i32, year: i32, certain: bool },
    /// `Jan` may be a name.
    MonthName(i32),
    /// `1994-95`, `94-95`, `2020-04` or `3-4`, with the digits of the first part.
    Pair { first: i32, second: i32, digits: usize },
    /// Year, month and day, and seconds after midnight by the cell's own clock.
    Date([i32; 3], f64),
    /// `01/02/2024` or `01/02/03`, as written. Dots mean that the month is not first.
    Unordered { parts: [i32; 3], seconds: f64, dotted: bool },
    /// Month and day.
    Yearless(i32, i32),
}

impl Stamp {
    pub fn is_certain(&self) -> bool {
        !matches!(self, Self::Era { certain: false, .. } | Self::MonthName(_))
    }
}

/// Each era's name and initial, and the year before its first.
const ERAS: [(&str, char, i32); 5] = [
    ("明治", 'M', 1867),
    ("大正", 'T', 1911),
    ("昭和", 'S', 1925),
    ("平成", 'H', 1988),
    ("令和", 'R', 2018),
];

/// The year before the first of the era with this name.
pub(crate) fn era(name: &str) -> Option<i32> {
    ERAS.iter().find(|&&(era, ..)| era == name).map(|&(.., before)| before)
}

/// `text` has been through [`super::narrow`]. A bare number is no stamp.
pub(crate) fn parse(text: &str) -> Option<Stamp> {
    if let Some(stamp) = usual(text) {
        return Some(stamp);
    }
    // A weekday, a footnote or the same year in the other calendar.
    if let Some((before, rest)) = text.split_once(['(', '['])
        && let Some((_, after)) = rest.split_once([')', ']'])
        && !before.is_empty()
    {
        return annotated(format!("{before}{after}").trim());
    }
    let unmarked = text.trim_end_matches(['*', '†', '‡', '※', ' ']);
    if unmarked.len() < text.len() { annotated(unmarked) } else { bare(text) }
}

/// `2024-03-31`, `2024-03-31 12:30:00` and `2024年`, which fill most large files, read at once.
fn usual(text: &str) -> Option<Stamp> {
    let part = |from: usize, to: usize| {
        let digit =
            |sum, byte: &u8| byte.is_ascii_digit().then(|| 10 * sum + i32::from(byte - b'0'));
        text.as_bytes()[from..to].iter().try_fold(0, digit)
    };
    #[rustfmt::skip]
    let seconds = match text.as_bytes() {
        [_, _, _, _, b'-', _, _, b'-', _, _] => 0,
        [_, _, _, _, b'-', _, _, b'-', _, _, b'T' | b' ', _, _, b':', ..=b'5', _, b':', ..=b'5', _] => {
            3600 * part(11, 13)? + 60 * part(14, 16)? + part(17, 19)?
        }
        _ => return Some(Stamp::Count(plain(text.strip_suffix('年')?)?, Some(TimeUnit::Year))),
    };
    Some(Stamp::Date([part(0, 4)?, part(5, 7)?, part(8, 10)?], f64::from(seconds)))
}

fn annotated(text: &str) -> Option<Stamp> {
    plain(text).map(|value| Stamp::Count(value, None)).or_else(|| bare(text))
}

fn plain(text: &str) -> Option<f64> {
    let text = text.trim();
    number::is_plain(text).then(|| text.parse().ok())?
}

fn bare(text: &str) -> Option<Stamp> {
    if let Some(colon) = text.find(':') {
        let date = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
        let seconds = clock(&text[date.len()..])?;
        if let "" | "-" = date {
            let hours = if date.is_empty() { seconds } else { -seconds } / 3600.0;
            return Some(Stamp::Count(hours, Some(TimeUnit::Hour)));
        }
        return match calendar(date.trim_end_matches(['T', ' ', ',']))? {
            Stamp::Date(date, _) => Some(Stamp::Date(date, seconds)),
            Stamp::Unordered { parts, dotted, .. } => {
                Some(Stamp::Unordered { parts, seconds, dotted })
            }
            _ => None,
        };
    }
    if let Some(rest) = text.strip_suffix('+').or_else(|| text.strip_suffix("以上")) {
        return match counted(rest) {
            Some(Stamp::Count(value, unit)) => Some(Stamp::Open(value, unit)),
            _ => plain(rest).map(|value| Stamp::Open(value, None)),
        };
    }
    calendar(text).or_else(|| counted(text))
}

/// `1937年`, `12 h`, `Day 3`, and a year as R or a ledger writes it: `X1990`, `FY2019`.
fn counted(text: &str) -> Option<Stamp> {
    let in_number = |c: char| c.is_ascii_digit() || c == '.';
    let (word, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
    let (digits, unit) = rest.split_at(rest.find(|c| !in_number(c)).unwrap_or(rest.len()));
    let word = word.trim_end_matches([' ', '_']).to_lowercase();
    let unit = unit.trim();
    let value = plain(digits)?;
    let unit = match (word.as_str(), unit) {
        ("", "") => return None,
        ("" | "第" | "西暦", "年末" | "年産") => TimeUnit::Year,
        ("" | "第" | "西暦", unit) if !unit.starts_with(char::is_uppercase) => {
            name::time_unit(unit)?
        }
        ("x" | "y" | "fy", "") if (1800.0..2200.0).contains(&value) => TimeUnit::Year,
        (word, "") if word.len() > 1 => name::time_unit(word)?,
        _ => return None,
    };
    Some(Stamp::Count(value, Some(unit)))
}

/// `12:30`, `1:30:15.5 PM` or `12:30+09:00`, in seconds on that clock.
fn clock(text: &str) -> Option<f64> {
    let rest = after_clock(text);
    let mut parts = text[..text.len() - rest.len()].split(':').map(plain);
    let hours = parts.next()??;
    let minutes = parts.next()??;
    let seconds = parts.next().unwrap_or(Some(0.0))?;
    let hours = match rest.trim() {
        "" => hours,
        "AM" | "am" => hours % 12.0,
        "PM" | "pm" => hours % 12.0 + 12.0,
        zone => offset(zone).map(|_| hours)?,
    };
    (minutes < 60.0 && seconds < 61.0 && hours < 1e6)
        .then_some(3600.0 * hours + 60.0 * minutes + seconds)
}

fn after_clock(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':' || c == '.')
}

fn offset(zone: &str) -> Option<f64> {
    match zone {
        "Z" | "UTC" | "GMT" => return Some(0.0),
        "JST" => return Some(9.0 * 3600.0),
        _ => {}
    }
    let digits = zone.strip_prefix(['+', '-'])?.replace(':', "");
    let seconds = 3600.0 * plain(digits.get(..2)?)? + 60.0 * plain(&digits[2..]).unwrap_or(0.0);
    Some(if zone.starts_with('+') { seconds } else { -seconds })
}

/// How many seconds a cell's clock is ahead of UTC, if it says.
pub(crate) fn zone(text: &str) -> Option<f64> {
    let rest = after_clock(&text[text.find(':')?..]);
    offset(rest.split(['(', '[', '*', '†', '‡', '※']).next()?.trim())
}

fn calendar(text: &str) -> Option<Stamp> {
    for (name, initial, before) in ERAS {
        let named = text.strip_prefix(name);
        let Some(rest) = named.or_else(|| text.strip_prefix(initial)) else { continue };
        let rest = rest.trim_start_matches([' ', '.']).replacen('元', "1", 1).replace(' ', "");
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let Ok(year @ 1..=99) = rest[..digits].parse::<i32>() else { break };
        return match &rest[digits..] {
            "" => Some(Stamp::Era { before, year, certain: named.is_some() }),
            "年" | "年度" | "年末" | "年産" => {
                Some(Stamp::Era { before, year, certain: true })
            }
            date => western(&format!("{}{date}", before + year)),
        };
    }
    western(text)
}

fn western(text: &str) -> Option<Stamp> {
    let mut numbers = [(0, 0); 3];
    let mut marks = [""; 3];
    let mut count = 0;
    let start = text.find(|c: char| c.is_ascii_digit()).unwrap_or(text.len());
    let (lead, mut rest) = text.split_at(start);
    while !rest.is_empty() {
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        if count == 3 || digits > 4 {
            return None;
        }
        let next = rest[digits..].find(|c: char| c.is_ascii_digit());
        let (number, mark) = rest[..next.map_or(rest.len(), |at| digits + at)].split_at(digits);
        (numbers[count], marks[count]) = ((number.parse().ok()?, digits), mark.trim());
        rest = &rest[number.len() + mark.len()..];
        count += 1;
    }
    let [(a, first), (b, second), (c, third)] = numbers;
    let quarter = |year, quarter| Some(Stamp::Date([year, 3 * quarter - 2, 1], 0.0));
    match (lead.trim(), count, marks) {
        ("", 3, ["年", "月", "日" | "日現在"]) if first == 4 => {
            Some(Stamp::Date([a, b, c], 0.0))
        }
        ("", 2, ["年", "月", _]) if first == 4 => Some(Stamp::Date([a, b, 1], 0.0)),
        ("", 2, ["月", "日", _]) => Some(Stamp::Yearless(a, b)),
        ("", 3, [mark @ ("-" | "/" | "."), again, ""]) if mark == again && second <= 2 => {
            match (first, third) {
                (4, 1 | 2) => Some(Stamp::Date([a, b, c], 0.0)),
                (1 | 2, 2 | 4) => {
                    Some(Stamp::Unordered { parts: [a, b, c], seconds: 0.0, dotted: mark == "." })
                }
                _ => None,
            }
        }
        ("", 2, ["Q" | "-Q", "", _]) if first == 4 && b <= 4 => quarter(a, b),
        ("Q", 2, ["" | "-" | "/", "", _]) if second == 4 && a <= 4 => quarter(b, a),
        ("", 2, ["M", "", _]) if first == 4 => Some(Stamp::Date([a, b, 1], 0.0)),
        ("", 2, ["-" | "/", "", _]) if first <= 2 && second == 4 => {
            Some(Stamp::Date([b, a, 1], 0.0))
        }
        ("", 2, ["-" | "/" | "~" | "〜", "" | "年" | "年度", _]) => {
            let follows = b == a + 1 || (second == 2 && b == (a + 1) % 100);
            let month = first == 4 && (1..=12).contains(&b);
            (follows || month).then_some(Stamp::Pair { first: a, second: b, digits: first })
        }
        _ => with_month_name(lead, &numbers[..count], &marks),
    }
}

/// `5 Jan 2020`, `January 5, 2020`, `05-Jan-20`, `Jan 2020`, `5-Jan` and `Jan`.
fn with_month_name(lead: &str, numbers: &[(i32, usize)], marks: &[&str; 3]) -> Option<Stamp> {
    let filler = |word: &&str| !matches!(*word, "" | "st" | "nd" | "rd" | "th" | "de" | "of");
    let parts = [lead].into_iter().chain(*marks);
    let mut words = parts.flat_map(|part| part.split([' ', '-', '/', '.', ','])).filter(filler);
    let month = month(words.next()?).filter(|_| words.next().is_none())?;
    Some(match *numbers {
        [] => Stamp::MonthName(month),
        [(year, 4)] => Stamp::Date([year, month, 1], 0.0),
        // Excel shows a month as `Jan-20`, and a day as `20-Jan`.
        [(year, 2)] if lead.ends_with('-') => Stamp::Date([century(year), month, 1], 0.0),
        [(day, 1 | 2)] => Stamp::Yearless(month, day),
        [(day, 1 | 2), (year, 4)] | [(year, 4), (day, 1 | 2)] => {
            Stamp::Date([year, month, day], 0.0)
        }
        [(day, 1 | 2), (year, 2)] => Stamp::Date([century(year), month, day], 0.0),
        _ => return None,
    })
}

/// A year of two digits lies from 1940 to 2039.
pub(crate) fn century(year: i32) -> i32 {
    match year {
        0..40 => year + 2000,
        40..100 => year + 1900,
        _ => year,
    }
}

fn month(word: &str) -> Option<i32> {
    const MONTHS: [[&str; 4]; 12] = [
        ["january", "januar", "janvier", "enero"],
        ["february", "februar", "février", "febrero"],
        ["march", "märz", "mars", "marzo"],
        ["april", "april", "avril", "abril"],
        ["may", "mai", "mai", "mayo"],
        ["june", "juni", "juin", "junio"],
        ["july", "juli", "juillet", "julio"],
        ["august", "august", "août", "agosto"],
        ["september", "september", "septembre", "septiembre"],
        ["october", "oktober", "octobre", "octubre"],
        ["november", "november", "novembre", "noviembre"],
        ["december", "dezember", "décembre", "diciembre"],
    ];
    if word.len() < 3 {
        return None;
    }
    let word = word.to_lowercase();
    let found = MONTHS.iter().position(|names| names.iter().any(|name| name.starts_with(&word)));
    found.map(|index| index as i32 + 1)
}
