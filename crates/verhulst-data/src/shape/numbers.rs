//! A column's numbers, and which mark is their decimal mark.

use super::{
    Notes,
    frame::{CellTally, Frame, is_withheld},
};
use crate::{
    DecimalMark::{self, Comma, Point},
    Layout, Omission,
    cell::{CellKind, excerpt, narrow, number},
    options::Options,
};
use std::cell::OnceCell;
use verhulst_base::error::Result;
use verhulst_wording::message;

/// So many cells with one decimal mark leave nothing to weigh.
const CONCLUSIVE_CELLS: usize = 1000;
/// What loggers and statistics programs write for a gap.
const MISSING_CODES: [f64; 6] = [-9.0, -99.0, -999.0, -9999.0, -99.9, -999.9];

pub(super) struct NumberReader<'a> {
    frame: &'a Frame<'a>,
    given: Option<DecimalMark>,
    /// What all the columns together show. Only a doubtful column needs it.
    shown: OnceCell<Option<DecimalMark>>,
}

/// What the numbers stored as text say about their decimal mark.
#[derive(Default)]
struct DecimalEvidence {
    points: usize,
    commas: usize,
    /// The first cell that reads differently with each mark, and whether it holds a comma.
    doubtful: Option<(u32, bool)>,
    /// Whole numbers from 100 to 999, beside which `1.325` is likely the next count.
    hundreds: bool,
}

impl DecimalEvidence {
    fn add(&mut self, frame: &Frame, field: usize) {
        for &place in &frame.places {
            if frame.kind(field, place) != CellKind::Number {
                let text = frame.text(field, place);
                self.hundreds |= text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit());
                continue;
            }
            if self.points.max(self.commas) > CONCLUSIVE_CELLS {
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

impl<'a> NumberReader<'a> {
    pub fn new(frame: &'a Frame<'a>, options: &Options) -> Self {
        Self { frame, given: options.decimal, shown: OnceCell::new() }
    }

    /// The values, and the unit if one is typed beside them.
    pub fn read(&self, field: usize, notes: &mut Notes) -> Result<(Vec<f64>, Option<String>)> {
        let frame = self.frame;
        let mark = self.mark(field, notes)?;
        let mut unit: Option<String> = None;
        let mut values = Vec::with_capacity(frame.places.len());
        for &place in &frame.places {
            let kind = frame.kind(field, place);
            let text = frame.text(field, place);
            if kind.is_gap() || is_withheld(text) {
                values.push(f64::NAN);
                continue;
            }
            if mark == Point
                && kind != CellKind::Text
                && let Ok(value) = text.parse()
            {
                values.push(value);
                continue;
            }
            let narrow = narrow(text);
            let Some(number) = number::parse(&narrow).filter(|_| kind != CellKind::Text) else {
                let what = |text| message!("cell-not-a-number", text);
                return Err(frame.fault(field, place, what, message!("cell-not-a-number-help")));
            };
            let Some(value) = number.with(if kind == CellKind::Stored { Point } else { mark })
            else {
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
        if let Some(index) = values.iter().position(|value| MISSING_CODES.contains(value))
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
        let mut evidence = DecimalEvidence::default();
        evidence.add(self.frame, field);
        let mark = match (self.given, evidence.doubtful) {
            (Some(given), _) => given,
            _ if evidence.commas > evidence.points => Comma,
            (_, Some((place, comma))) if evidence.points == 0 => match self.shown() {
                Some(shown) => shown,
                None => self.presume(field, place, comma, evidence.hundreds, notes)?,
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
            let mut evidence = DecimalEvidence::default();
            let numeric = |&field: &usize| self.frame.tally(field).is_numeric();
            (0..self.frame.fields.len())
                .filter(numeric)
                .for_each(|field| evidence.add(self.frame, field));
            match (evidence.points, evidence.commas) {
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
    tally: &CellTally,
    notes: &mut Notes,
) -> Option<Omission> {
    if tally.stamps > tally.numbers && tally.is_numeric() {
        return Some(Omission::OtherTime);
    }
    let Some(place) = tally.first_text else {
        return (tally.numbers == 0).then_some(Omission::Empty);
    };
    if tally.is_numeric()
        || frame.layout == Layout::Across
        || frame.text(field, place).starts_with('=')
    {
        return None;
    }
    if tally.numbers > 0 {
        let column = &frame.fields[field].name;
        let cell = frame.address(field, place);
        let text = excerpt(frame.text(field, place));
        notes.warn_once("mixed-column", message!("cell-mostly-words", column, text, cell));
    }
    Some(Omission::Text)
}
