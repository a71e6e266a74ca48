//! A drawn figure with what a pointer needs: where its panels lie, and the values to read off.

use crate::{
    draw::{Rect, Style},
    figure::{EDGE_SLACK, Figure, Layer, Mark, Panel, PlotAxis, Position},
};
use serde_json::{Value, json};

/// About one for each pixel across. More would slow the redraw and could not be pointed at.
const READINGS: usize = 1200;
/// Lines that guide the eye and hold no result.
const GUIDES: [&str; 7] = ["rule", "drop", "diagonal", "boundary", "contour", "gap", "nullcline"];

pub fn plot(figure: &Figure, style: &Style) -> Value {
    let (svg, frames) = style.draw_for_browser(figure);
    // A place in a view in perspective stands for no one state.
    let flat = figure.panels.iter().zip(frames).filter(|(panel, _)| panel.plan.is_none());
    let panels: Value = flat.map(panel).collect();
    json!({"svg": svg, "summary": figure.summary, "panels": panels})
}

fn axis(axis: &PlotAxis) -> Value {
    json!({"label": axis.label.to_string(), "range": axis.ends(), "log": axis.log})
}

fn panel((panel, frame): (&Panel, Rect)) -> Value {
    let readings: Value = panel.layers.iter().filter_map(|layer| readings(panel, layer)).collect();
    json!({"frame": frame, "x": axis(&panel.x), "y": axis(&panel.y), "readings": readings})
}

/// Every reading is a point that was computed: none is interpolated.
fn readings(panel: &Panel, layer: &Layer) -> Option<Value> {
    let marked = match layer.mark {
        Mark::Symbols(..) => layer.role != "step",
        Mark::Line { .. } if !GUIDES.contains(&layer.role) => false,
        _ => return None,
    };
    let within =
        |axis: &PlotAxis, value: f64| (-EDGE_SLACK..=1.0 + EDGE_SLACK).contains(&axis.share(value));
    let visible: Vec<Position> =
        layer.points().filter(|&[x, y]| within(&panel.x, x) && within(&panel.y, y)).collect();
    let points: Vec<&Position> =
        visible.iter().step_by(visible.len().div_ceil(READINGS).max(1)).collect();
    Some(json!({
        "role": layer.role,
        "label": layer.label.to_string(),
        "marked": marked,
        "points": points,
    }))
}
