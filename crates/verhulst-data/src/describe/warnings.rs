//! What to know before relying on a description.

use super::Series;
use crate::{
    Reading, TimeChoice,
    table::{Column, Group},
};
use verhulst_base::error::Warning;
use verhulst_wording::{Message, message};

/// Adds a warning if no column was evidently the time.
pub fn warn_of_time(reading: &Reading, warnings: &mut Vec<Warning>) {
    let warning = match (reading.time_choice, reading.time.first()) {
        (TimeChoice::Guessed, Some(column)) => message!("layout-time-guessed", column),
        (TimeChoice::RowOrder, _) => message!("layout-time-is-row-order"),
        _ => return,
    };
    warnings.push(Warning::new("time-guessed", warning));
}

type SeriesCheck = fn(&Series, &Group, &Column) -> Option<Message>;

/// One warning of each kind, however many series it concerns.
pub(super) fn warn_of_series(
    series: &[Series],
    columns: &[(&Group, &Column)],
    warnings: &mut Vec<Warning>,
) {
    let checks: [(&str, SeriesCheck); 5] = [
        ("no-time", values_without_time),
        ("negative", negative_value),
        ("zeros", zeros),
        ("replicates", replicates),
        ("patterned", correlated_residuals),
    ];
    for (kind, check) in checks {
        let all = series.iter().zip(columns);
        let mut found = all.filter_map(|(series, (group, column))| check(series, group, column));
        let Some(warning) = found.next() else { continue };
        let warning = match found.count() {
            0 => warning,
            count => message!("describe-also-others", warning, count),
        };
        warnings.push(Warning::new(kind, warning));
    }
}

fn values_without_time(series: &Series, group: &Group, column: &Column) -> Option<Message> {
    let mut rows = group.columns[column.time].values.iter().zip(&column.values);
    let place = column.place(rows.position(|(t, value)| t.is_nan() && !value.is_nan())?);
    Some(message!("describe-no-time", series = series.name, place))
}

fn negative_value(series: &Series, _: &Group, column: &Column) -> Option<Message> {
    let place = column.place(column.values.iter().position(|&value| value < 0.0)?);
    Some(message!("describe-negative", series = series.name, place))
}

fn zeros(series: &Series, _: &Group, column: &Column) -> Option<Message> {
    let place = column.place(column.values.iter().position(|&value| value == 0.0)?);
    let zeros = series.values.iter().filter(|&&value| value == 0.0).count();
    let total = series.values.len();
    Some(message!("describe-zeros", series = series.name, zeros, total, place))
}

fn replicates(series: &Series, _: &Group, _: &Column) -> Option<Message> {
    let repeated = series.t.windows(2).find(|pair| pair[0] == pair[1])?[0];
    Some(message!("describe-replicates", series = series.name, t = repeated.to_string()))
}

fn correlated_residuals(series: &Series, _: &Group, _: &Column) -> Option<Message> {
    let is_patterned = series.growth.as_ref()?.patterned;
    is_patterned.then(|| message!("describe-correlated-residuals", series = series.name))
}
