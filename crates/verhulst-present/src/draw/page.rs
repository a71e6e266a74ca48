//! Draws a figure: title, panels with their axes and keys, and the caption.

use super::{
    Style,
    canvas::{Align, Canvas, Rect},
    fonts,
    layout::{BETWEEN, CAPTION, FOOT, LABEL, LEADING, MARGIN, PageLayout, TICK, TITLE, widest},
    legend, marks, raster,
    theme::hex,
};
use crate::figure::{Figure, Ink, Label, Layer, Mark, Panel, PlotAxis, Stroke, ticks::Ticks};
use crate::text::escape;

pub(super) struct Page {
    pub svg: String,
    pub foreign: std::collections::BTreeSet<char>,
    /// Where each panel lies, in shares of the page from its top left corner.
    pub frames: Vec<Rect>,
}

/// The size, at most `size`, at which a label fits.
fn fitting(label: &Label, size: f64, room: f64) -> f64 {
    (10.0 * size * (room / fonts::width(label, size)).min(1.0)).floor().max(10.0) / 10.0
}

/// Centred lines of type, the first with its baseline at `first`.
fn centred(canvas: &mut Canvas, lines: &[Label], width: f64, first: f64, size: f64, ink: Ink) {
    for (row, line) in lines.iter().enumerate() {
        let at = [0.5 * width, first + row as f64 * (size + LEADING)];
        canvas.text(line, at, fitting(line, size, width - 2.0 * MARGIN), Align::Middle, ink);
    }
}

fn panel(canvas: &mut Canvas, figure: &Figure, layout: &PageLayout, index: usize, dpi: f64) {
    let panel = &figure.panels[index];
    let frame = layout.frames[index];
    let is_image = |layer: &&Layer| matches!(layer.mark, Mark::Density(_) | Mark::Cells(_));
    let (images, vectors): (Vec<&Layer>, _) = panel.layers.iter().partition(is_image);
    images.iter().for_each(|layer| marks::draw(canvas, panel, layer, frame, dpi));
    if panel.plan.is_none() {
        let is_lowest = index + figure.columns() >= figure.panels.len();
        axes(canvas, panel, frame, [&layout.x_ticks, &layout.y_ticks[index]], is_lowest);
        let label = &panel.y.label;
        let at = [frame.left - layout.gutter + 0.8 * LABEL, frame.top + 0.5 * frame.height];
        let size = fitting(label, LABEL, frame.height + BETWEEN);
        canvas.text(label, at, size, Align::Upward, Ink::Text);
    }
    vectors.iter().for_each(|layer| marks::draw(canvas, panel, layer, frame, dpi));
    if let Some((ticks, axis)) = &layout.bar {
        colour_bar(canvas, axis, ticks, Rect { left: frame.right() + 9.0, width: 8.0, ..frame });
    }
}

pub(super) fn draw(figure: &Figure, style: &Style) -> Page {
    let layout = PageLayout::new(figure, style);
    let mut canvas = Canvas::new(style.theme);
    centred(&mut canvas, &layout.title, layout.width, MARGIN + TITLE, TITLE, Ink::Text);
    for (entries, area) in &layout.legends {
        legend::draw(&mut canvas, entries, [area.left, area.top - 3.0], area.width);
    }
    (0..figure.panels.len())
        .for_each(|index| panel(&mut canvas, figure, &layout, index, style.dpi));
    let foot = if figure.panels[0].plan.is_none() { FOOT } else { 0.0 };
    let first = layout.frames[layout.frames.len() - 1].bottom() + foot + CAPTION + LEADING;
    centred(&mut canvas, &layout.caption, layout.width, first, CAPTION, Ink::Muted);

    let [width, height] = [layout.width, layout.height].map(|side| (side * 100.0).round() / 100.0);
    let paper = hex(style.theme.paper());
    let families = fonts::FAMILIES;
    let summary = escape(&if figure.title.is_empty() {
        figure.summary.clone()
    } else {
        figure.title.to_string()
    });
    let svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}pt\" height=\"{height}pt\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{families}\" stroke-linejoin=\"round\" role=\"img\">\n<title>{summary}</title>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"{paper}\"/>\n{}</svg>\n",
        canvas.body
    );
    let share = |frame: Rect| Rect {
        left: frame.left / width,
        top: frame.top / height,
        width: frame.width / width,
        height: frame.height / height,
    };
    Page { svg, foreign: canvas.foreign, frames: layout.frames.into_iter().map(share).collect() }
}

fn axes(canvas: &mut Canvas, panel: &Panel, frame: Rect, [across, up]: [&Ticks; 2], lowest: bool) {
    let (left, bottom) = (frame.left, frame.bottom());
    let mut strokes = vec![vec![[left, frame.top], [left, bottom], [frame.right(), bottom]]];
    let lengths = |ticks: &Ticks| {
        ticks
            .major
            .iter()
            .map(|(value, _)| (*value, 3.2))
            .chain(ticks.minor.iter().map(|value| (*value, 1.7)))
            .collect::<Vec<_>>()
    };
    let x = |value| frame.place([panel.x.share(value), 0.0])[0];
    let y = |value| frame.place([0.0, panel.y.share(value)])[1];
    strokes.extend(
        lengths(across)
            .into_iter()
            .map(|(value, length)| vec![[x(value), bottom], [x(value), bottom + length]]),
    );
    strokes.extend(
        lengths(up)
            .into_iter()
            .map(|(value, length)| vec![[left, y(value)], [left - length, y(value)]]),
    );
    canvas.lines(&strokes, Ink::Text, Stroke::Thin);
    for (value, label) in &up.major {
        canvas.text(label, [left - 5.5, y(*value) + 0.35 * TICK], TICK, Align::End, Ink::Text);
    }
    if lowest {
        for (value, label) in &across.major {
            canvas.text(label, [x(*value), bottom + 4.5 + TICK], TICK, Align::Middle, Ink::Text);
        }
        let label = &panel.x.label;
        canvas.text(
            label,
            [left + 0.5 * frame.width, bottom + FOOT - 3.5],
            fitting(label, LABEL, frame.width),
            Align::Middle,
            Ink::Text,
        );
    }
}

fn colour_bar(canvas: &mut Canvas, axis: &PlotAxis, ticks: &Ticks, bar: Rect) {
    let (low, high) = axis.ends();
    canvas.image(&raster::colour_bar(canvas.theme, low, high), bar, true);
    for (value, label) in &ticks.major {
        let [x, y] = bar.place([1.0, axis.share(*value)]);
        canvas.lines(&[vec![[x, y], [x + 2.5, y]]], Ink::Text, Stroke::Thin);
        canvas.text(label, [x + 4.5, y + 0.35 * TICK], TICK, Align::Start, Ink::Text);
    }
    let at = [bar.right() + widest(ticks) + 8.0 + LABEL, bar.top + 0.5 * bar.height];
    canvas.text(&axis.label, at, fitting(&axis.label, LABEL, bar.height), Align::Upward, Ink::Text);
}
