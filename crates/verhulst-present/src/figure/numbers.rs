//! The numbers behind a figure, as one long table.

use super::{Figure, Key, Layer, Mark, Point};
use crate::{
    number::exact,
    table::{Sheet, as_text},
};
use std::io::{self, Write};

impl Figure {
    /// `part` counts the unbroken pieces of a line. `value` is a cell's value; an arrow has two rows,
    /// whose values are the changes in x and in y.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut sheet = Sheet::new(out, true);
        sheet.header(
            ["panel", "role", "label", "part", "x", "y", "value"].map(String::from),
            true,
        )?;
        for panel in &self.panels {
            let layers = panel.plan.as_ref().unwrap_or(&panel.layers);
            for layer @ Layer { role, label, mark, .. } in
                layers.iter().filter(|layer| layer.role != "rule")
            {
                let names = [panel.y.label.to_string(), role.to_string(), label.to_string()]
                    .map(|text| as_text(&text));
                let mut row = |part: usize, [x, y]: Point, value: String| {
                    sheet.row(names.iter().cloned().chain([
                        (part + 1).to_string(),
                        exact(x),
                        exact(y),
                        value,
                    ]))
                };
                match mark {
                    Mark::Line { paths, .. } => {
                        for (part, path) in paths.iter().enumerate() {
                            path.iter().try_for_each(|&point| row(part, point, String::new()))?;
                        }
                    }
                    Mark::Band(edges) => {
                        for (part, edge) in edges.iter().enumerate() {
                            edge.iter().try_for_each(|&point| {
                                row(part, point, ["low", "high"][part].into())
                            })?;
                        }
                    }
                    Mark::Arrows(arrows) => {
                        for (part, &(at, change)) in arrows.iter().enumerate() {
                            change.iter().try_for_each(|&rate| row(part, at, exact(rate)))?;
                        }
                    }
                    Mark::Cells(cells) => {
                        for (point, &value) in
                            layer.points().zip(&cells.values).filter(|(_, value)| !value.is_nan())
                        {
                            let shown = match &cells.key {
                                Key::Classes(classes) => {
                                    as_text(&classes[value as usize].0.to_string())
                                }
                                Key::Ramp { .. } => exact(value),
                            };
                            row(0, point, shown)?;
                        }
                    }
                    Mark::Notes(notes) => {
                        for note in notes {
                            row(0, note.at, as_text(&note.label.to_string()))?;
                        }
                    }
                    _ => layer.points().try_for_each(|point| row(0, point, String::new()))?,
                }
            }
        }
        sheet.finish()
    }
}
