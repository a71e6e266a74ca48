//! A column's numbers, and which mark is their decimal mark.

use super::{
    Notes,
    frame::{Census, Frame, is_withheld},
};
use crate::{
    DecimalMark::{self, Comma, Point},
    Layout, Omission,
    cell::{Kind, excerpt, narrow, number},
    options::Options,
};
use std::cell::OnceCell;
use verhulst_base::error::Result;
use verhulst_wording::message;

pub(super) struct Numbers<'a> {
    frame: &'a Frame<'a>,
    given: Option<DecimalMark>,
    /// What all the columns together show. Only a doubtful column needs it.
    shown: OnceCell<Option<DecimalMark>>,
}

/// What the numbers stored as text say about their decimal mark.
#[derive(Default)]
struct Signs {
    points: usize,
    commas: usize,
    /// The first cell that reads differently with each mark, and whether it holds a comma.
    doubtful: Option<(u32, bool)>,
    /// Whole numbers from 100 to 999, beside which `1.325` is likely the next count.
    hundreds: bool,
}

impl Signs {
    fn add(&mut self, frame: &Frame, field: usize) {
        for &place in &frame.places {
            if frame.kind(field, place) != Kind::Number {
                let text = frame.text(field, place);
                self.hundreds |= text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit());
                continue;
            }
            // A thousand cells that agree leave nothing to weigh.
            if self.points.max(self.commas) > 1000 {
                return;
            }
            let text = narrow(frame.text(field, place));
            // The usual cell, settled without parsing it.
            if number::is_plain(&text) {
                let decimals = text.split_once('.').map(|(_, fraction)| fraction.len());
                if decimals != Some(3) {
                    self.points += usize::from(decimals.is_some());
                    self.hundreds |= decimals.is_none() && text.len() == 3;
                    continue;
                }
            }
            match number::parse(&text).map(|number| (number.point, number.comma)) {
                Some((Some(_), None)) => self.points += 1,
                Some((None, Some(_))) => self.commas += 1,
                Some((Some(point), Some(comma))) if point != comma => {
                    self.doubtful.get_or_insert((place, text.contains(',')));
                }
                _ => {}
            }
        }
    }
}

impl<'a> Numbers<'a> {
    pub fn new(frame: &'a Frame<'a>, options: &Options) -> Self {
        Self { frame, given: options.decimal, shown: OnceCell::new() }
    }

    /// The values, and the unit if one is typed beside them.
    pub fn read(&self, field: usize, notes: &mut Notes) -> Result<(Vec<f64>, Option<String>)> {
        let (frame, mark) = (self.frame, self.mark(field, notes)?);
        let mut unit: Option<String> = None;
        let mut values = Vec::with_capacity(frame.places.len());
        for &place in &frame.places {
            let (kind, text) = (frame.kind(field, place), frame.text(field, place));
            if kind.is_gap() || is_withheld(text) {
                values.push(f64::NAN);
                continue;
            }
            if mark == Point
                && kind != Kind::Text
                && let Ok(value) = text.parse()
            {
                values.push(value);
                continue;
            }
            let narrow = narrow(text);
            let Some(number) = number::parse(&narrow).filter(|_| kind != Kind::Text) else {
                let what = |text| message!("cell-not-a-number", text);
                return Err(frame.fault(field, place, what, message!("cell-not-a-number-help")));
            };
            let Some(value) = number.with(if kind == Kind::Stored { Point } else { mark }) else {
                let what = |text| message!("cell-other-mark", text, mark = key(mark));
                return Err(frame.fault(field, place, what, message!("cell-other-mark-help")));
            };
            if !number.unit.is_empty()
                && unit.get_or_insert_with(|| number.unit.into()) != number.unit
            {
                let what = |text| message!("cell-other-unit", text);
                return Err(frame.fault(field, place, what, message!("cell-other-unit-help")));
            }
            values.push(value);
        }
        let is_code = |value: f64| [-9.0, -99.0, -999.0, -9999.0, -99.9, -999.9].contains(&value);
        if let Some(index) = values.iter().position(|&value| is_code(value))
            && values.iter().all(|&value| !(value < 0.0) || value == values[index])
        {
            let cell = frame.address(field, frame.places[index]);
            let code = values[index].to_string();
            notes.warn_once("missing-code", message!("cell-missing-code", cell, code));
        }
        Ok((values, unit))
    }

    /// The column's own evidence comes first, then the rest of the file, then the separator.
    pub fn mark(&self, field: usize, notes: &mut Notes) -> Result<DecimalMark> {
        let mut signs = Signs::default();
        signs.add(self.frame, field);
        let mark = match (self.given, signs.doubtful) {
            (Some(given), _) => given,
            _ if signs.commas > signs.points => Comma,
            (_, Some((place, comma))) if signs.points == 0 => match self.shown() {
                Some(shown) => shown,
                None => self.presume(field, place, comma, signs.hundreds, notes)?,
            },
            _ => Point,
        };
        if mark == Comma {
            notes.reading.decimal = Comma;
        }
        Ok(mark)
    }

    fn shown(&self) -> Option<DecimalMark> {
        *self.shown.get_or_init(|| {
            let mut signs = Signs::default();
            let numeric = |&field: &usize| self.frame.census(field).is_numeric();
            (0..self.frame.fields.len())
                .filter(numeric)
                .for_each(|field| signs.add(self.frame, field));
            match (signs.points, signs.commas) {
                (1.., 0) => Some(Point),
                (0, 1..) => Some(Comma),
                _ => None,
            }
        })
    }

    /// For `1,325` or `1.325` when no cell decides. Spreadsheets separate cells by commas only where
    /// the decimal mark is a point, and by semicolons where it is a comma.
    fn presume(
        &self,
        field: usize,
        place: u32,
        comma: bool,
        hundreds: bool,
        notes: &mut Notes,
    ) -> Result<DecimalMark> {
        let separator = notes.reading.separator;
        let japanese =
            || self.frame.fields.iter().any(|field| field.name.contains(|c| c >= '\u{3040}'));
        let mark = match (comma, separator) {
            (true, Some(',')) if hundreds => return Ok(Point),
            (true, Some(';')) => (!hundreds).then_some(Comma),
            (true, _) => (separator == Some(',') || hundreds || japanese()).then_some(Point),
            (false, Some(';')) => None,
            (false, _) if !hundreds => return Ok(Point),
            (false, _) => None,
        };
        let text = narrow(self.frame.text(field, place));
        let value = |mark| {
            let value = number::parse(&text).and_then(|number| number.with(mark));
            value.unwrap_or(f64::NAN).to_string()
        };
        let Some(mark) = mark else {
            let help =
                message!("cell-ambiguous-mark-help", point = value(Point), comma = value(Comma));
            let what = |text| message!("cell-ambiguous", text);
            return Err(self.frame.fault(field, place, what, help));
        };
        let other = if mark == Point { Comma } else { Point };
        let warning = message!(
            "cell-mark-presumed",
            text,
            cell = self.frame.address(field, place),
            value = value(mark),
            otherwise = value(other),
            other = key(other),
        );
        notes.warn_once("decimal", warning);
        Ok(mark)
    }
}

/// As the option spells it.
fn key(mark: DecimalMark) -> &'static str {
    if mark == Comma { "comma" } else { "point" }
}

/// Why a field gives no numbers, if it gives none.
pub(super) fn unusable(
    frame: &Frame,
    field: usize,
    census: &Census,
    notes: &mut Notes,
) -> Option<Omission> {
    if census.stamps > census.numbers && census.is_numeric() {
        return Some(Omission::OtherTime);
    }
    let Some(place) = census.first_text else {
        return (census.numbers == 0).then_some(Omission::Empty);
    };
    if census.is_numeric()
        || frame.layout == Layout::Across
        || frame.text(field, place).starts_with('=')
    {
        return None;
    }
    if census.numbers > 0 {
        let column = &frame.fields[field].name;
        let cell = frame.address(field, place);
        let text = excerpt(frame.text(field, place));
        notes.warn_once("mixed-column", message!("cell-mostly-words", column, text, cell));
    }
    Some(Omission::Text)
}
