//! The numbers behind a figure, as one long table.

use super::{Figure, Key, Layer, Mark, Position};
use crate::table::{Datum, TableWriter};
use std::io::{self, Write};

impl Figure {
    /// `part` counts the unbroken pieces of a line. `value` is a cell's value; an arrow has two rows,
    /// whose values are the changes in x and in y.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut table = TableWriter::csv(out, true);
        let header = ["panel", "role", "label", "part", "x", "y", "value"];
        table.header(header.map(String::from), true)?;
        for panel in &self.panels {
            let layers = panel.plan.as_ref().unwrap_or(&panel.layers);
            for layer in layers.iter().filter(|layer| layer.role != "rule") {
                let names = [panel.y.label.to_string(), layer.role.into(), layer.label.to_string()];
                each_point(layer, &mut |part, [x, y], value| {
                    let place = [(part + 1) as f64, x, y].map(Datum::Number);
                    table.row(names.iter().map(Datum::text).chain(place).chain([value]))
                })?;
            }
        }
        table.finish()
    }
}

/// Gives `row` the part, the place and the value of each.
fn each_point(
    layer: &Layer,
    row: &mut dyn FnMut(usize, Position, Datum<'static>) -> io::Result<()>,
) -> io::Result<()> {
    match &layer.mark {
        Mark::Line { paths, .. } => paths.iter().enumerate().try_for_each(|(part, path)| {
            path.iter().try_for_each(|&point| row(part, point, Datum::EMPTY))
        }),
        Mark::Band(edges) => edges.iter().enumerate().try_for_each(|(part, edge)| {
            edge.iter().try_for_each(|&point| row(part, point, Datum::text(["low", "high"][part])))
        }),
        Mark::Arrows(arrows) => arrows.iter().enumerate().try_for_each(|(part, &(at, change))| {
            change.iter().try_for_each(|&rate| row(part, at, Datum::Number(rate)))
        }),
        Mark::Cells(cells) => {
            let shown = |value: f64| match &cells.key {
                Key::Classes(classes) => Datum::text(classes[value as usize].0.to_string()),
                Key::Ramp { .. } => Datum::Number(value),
            };
            let mut filled = layer.points().zip(&cells.values).filter(|(_, value)| !value.is_nan());
            filled.try_for_each(|(point, &value)| row(0, point, shown(value)))
        }
        Mark::Notes(notes) => {
            notes.iter().try_for_each(|note| row(0, note.at, Datum::text(note.label.to_string())))
        }
        _ => layer.points().try_for_each(|point| row(0, point, Datum::EMPTY)),
    }
}
