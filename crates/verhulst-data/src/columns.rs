//! From columns that a program holds, such as a data frame's, to a grid of cells.

use crate::{cell::CellKind, grid::Grid};
use std::fmt::Write;
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

/// The cells of one column, from the top down.
#[derive(Clone, Debug, PartialEq)]
pub enum ColumnValues {
    /// NaN is missing.
    Numbers(Vec<f64>),
    /// The same, from a language that prints a whole float with a point. A label keeps it: `21.0`.
    Floats(Vec<f64>),
    /// Labels, dates, or numbers as people write them. Each is read as a cell of a file would be.
    Texts(Vec<Option<String>>),
}

impl ColumnValues {
    fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers) | Self::Floats(numbers) => numbers.len(),
            Self::Texts(texts) => texts.len(),
        }
    }
}

/// The names are its first row.
pub(crate) fn grid(columns: &[(String, ColumnValues)]) -> Result<Grid> {
    let rows = common_length(columns)?;
    let mut grid = Grid::default();
    for (column, (name, _)) in columns.iter().enumerate() {
        grid.put(0, column, name, None)?;
    }
    let mut digits = String::new();
    for row in 0..rows {
        for (column, (_, values)) in columns.iter().enumerate() {
            let (text, kind) = match values {
                ColumnValues::Texts(texts) => (texts[row].as_deref().unwrap_or(""), None),
                ColumnValues::Numbers(numbers) | ColumnValues::Floats(numbers) => {
                    let kind = write_number(numbers[row], &mut digits);
                    let is_whole = kind == CellKind::Stored && !digits.contains(['.', 'e']);
                    if is_whole && matches!(values, ColumnValues::Floats(_)) {
                        digits += ".0";
                    }
                    (digits.as_str(), Some(kind))
                }
            };
            grid.put(row + 1, column, text, kind)?;
        }
    }
    Ok(grid)
}

fn common_length(columns: &[(String, ColumnValues)]) -> Result<usize> {
    let Some((first, values)) = columns.first() else { return Ok(0) };
    let rows = values.len();
    let Some((other, values)) = columns.iter().find(|(_, values)| values.len() != rows) else {
        return Ok(rows);
    };
    let fault = message!("table-unequal-columns", first, rows, other, length = values.len());
    Err(Error::input(fault, message!("table-unequal-columns-help")))
}

/// The fewest digits that read back exactly. A number may be a group's label, so it is spelt as
/// Python prints it, but for the `.0` of a whole number: `2019`, `0.25`, `1e-05`.
fn write_number(number: f64, text: &mut String) -> CellKind {
    text.clear();
    if number.is_nan() {
        return CellKind::Empty;
    }
    let is_positional = number == 0.0 || (1e-4..1e16).contains(&number.abs());
    // Writing to a string cannot fail.
    let _ = if is_positional || number.is_infinite() {
        write!(text, "{number}")
    } else {
        let scientific = format!("{number:e}");
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
        write!(text, "{mantissa}e{:+03}", exponent.parse::<i32>().unwrap_or_default())
    };
    // An infinity is no count, and is refused with its cell like any other word.
    if number.is_finite() { CellKind::Stored } else { CellKind::Text }
}
