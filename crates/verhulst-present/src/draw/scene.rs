//! A figure as JSON, with its colours chosen, for another library to draw.

use super::{
    Theme,
    legend::entries,
    theme::{Rgb, hex},
};
use crate::figure::{Figure, Key, Label, Layer, Level, Mark, Marker, Note, Panel, PlotAxis};
use serde_json::{Value, json};

/// A number that is not finite becomes null.
pub fn scene(figure: &Figure, theme: Theme) -> Value {
    let mut known = Vec::new();
    let mut panel = |panel: &Panel| {
        let shown = entries(panel, &mut known);
        let layer = |layer: &Layer| {
            let in_legend = shown.iter().any(|entry| entry.label == layer.label);
            let mut drawn = mark(layer, theme);
            drawn["role"] = layer.role.into();
            drawn["colour"] = hex(theme.colour(layer.ink)).into();
            drawn["label"] = if in_legend { label(&layer.label) } else { json!([]) };
            drawn
        };
        json!({
            "x": axis(&panel.x),
            "y": axis(&panel.y),
            "weight": panel.weight,
            "square": panel.square,
            "bare": panel.plan.is_some(),
            "legend": panel.has_legend,
            "layers": panel.layers.iter().map(layer).collect::<Value>(),
        })
    };
    let panels: Value = figure.panels.iter().map(&mut panel).collect();
    json!({"title": label(&figure.title), "panels": panels, "columns": figure.columns()})
}

/// Each piece as its text, whether it is italic, and `_`, `^` or nothing for its level.
fn label(label: &Label) -> Value {
    let sign = |level| match level {
        Level::Base => "",
        Level::Below => "_",
        Level::Above => "^",
    };
    label.0.iter().map(|piece| json!([piece.text, piece.italic, sign(piece.level)])).collect()
}

fn axis(axis: &PlotAxis) -> Value {
    json!({"label": label(&axis.label), "range": axis.ends(), "log": axis.log, "whole": axis.whole})
}

fn mark(layer: &Layer, theme: Theme) -> Value {
    match &layer.mark {
        Mark::Line { paths, stroke, arrows } => {
            let (width, dashes) = theme.pen(layer.ink, *stroke);
            json!({"mark": "line", "paths": paths, "width": width, "dashes": dashes, "arrows": arrows})
        }
        Mark::Symbols(points, symbol) => {
            let (fill, shape) = match *symbol {
                Marker::Dot => ("dot", 0),
                Marker::Cross => ("cross", 0),
                Marker::Filled(shape) => ("filled", shape),
                Marker::Open(shape) => ("open", shape),
                Marker::Half(shape) => ("half", shape),
            };
            json!({"mark": "symbols", "points": points, "fill": fill, "shape": shape % 4})
        }
        Mark::Band(edges) => json!({"mark": "band", "edges": edges}),
        Mark::Arrows(arrows) => json!({"mark": "arrows", "arrows": arrows}),
        Mark::Notes(notes) => {
            let note = |note: &Note| json!([note.at, label(&note.label), note.side]);
            json!({"mark": "notes", "notes": notes.iter().map(note).collect::<Value>()})
        }
        Mark::Density(columns) => json!({"mark": "density", "columns": columns}),
        Mark::Cells(cells) => {
            let (colours, key): (Vec<Rgb>, Value) = match &cells.key {
                Key::Classes(classes) => (
                    classes.iter().map(|(_, ink)| theme.colour(*ink)).collect(),
                    json!({"classes": classes.iter().map(|class| label(&class.0)).collect::<Value>()}),
                ),
                Key::Ramp { label: name, low, high } => (
                    super::raster::ramp_palette(theme, *low, *high),
                    json!({"label": label(name), "range": [low, high]}),
                ),
            };
            let colours: Vec<String> = colours.into_iter().map(hex).collect();
            json!({
                "mark": "cells",
                "xs": cells.xs,
                "ys": cells.ys,
                "values": cells.values,
                "colours": colours,
                "key": key,
            })
        }
    }
}
