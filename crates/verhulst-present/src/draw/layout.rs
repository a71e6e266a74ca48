//! Where a figure's title, legends, frames and caption go on its page.

use super::{
    MILLIMETRE, Style,
    canvas::Rect,
    fonts,
    legend::{self, Entry},
};
use crate::figure::{
    Figure, Heatmap, Key, Label, Mark, Panel, PlotAxis,
    ticks::{Ticks, ticks},
};

pub(super) const MARGIN: f64 = 7.0;
/// Type sizes.
pub(super) const TITLE: f64 = 10.5;
pub(super) const LABEL: f64 = 9.5;
pub(super) const TICK: f64 = 8.0;
pub(super) const CAPTION: f64 = 7.5;
/// Between lines of type.
pub(super) const LEADING: f64 = 3.0;
/// Room for the horizontal axis's ticks and label, and between panels.
pub(super) const FOOT: f64 = 29.0;
pub(super) const BETWEEN: f64 = 11.0;

pub(super) struct PageLayout {
    pub width: f64,
    pub height: f64,
    pub title: Vec<Label>,
    pub caption: Vec<Label>,
    /// The entries above each row of panels, and the room for them.
    pub legends: Vec<(Vec<Entry>, Rect)>,
    pub frames: Vec<Rect>,
    /// From the label of a vertical axis to its frame.
    pub gutter: f64,
    pub x_ticks: Ticks,
    pub y_ticks: Vec<Ticks>,
    /// The scale of a colour bar.
    pub bar: Option<(Ticks, PlotAxis)>,
}

pub(super) fn widest(ticks: &Ticks) -> f64 {
    ticks.major.iter().map(|(_, label)| fonts::width(label, TICK)).fold(0.0, f64::max)
}

/// Fills lines of at most `width`.
fn wrap(items: impl Iterator<Item = Label>, between: &str, size: f64, width: f64) -> Vec<Label> {
    let mut lines: Vec<Label> = Vec::new();
    for item in items.filter(|item| !item.is_empty()) {
        match lines.last_mut() {
            Some(line) if fonts::width(&(line.clone() + between + item.clone()), size) <= width => {
                *line = line.clone() + between + item
            }
            Some(line) => {
                *line = line.clone() + between.trim_end();
                lines.push(item);
            }
            None => lines.push(item),
        }
    }
    lines
}

fn words(label: &Label) -> Vec<Label> {
    let mut words = vec![Label::default()];
    for piece in &label.0 {
        for (k, part) in piece.text.split(' ').enumerate() {
            let start = if k == 0 { words.pop().unwrap_or_default() } else { Label::default() };
            words.push(start + Label::piece(part, piece.italic, piece.level));
        }
    }
    words
}

fn ramp(panel: &Panel) -> Option<PlotAxis> {
    panel.layers.iter().find_map(|layer| match &layer.mark {
        Mark::Cells(Heatmap { key: Key::Ramp { label, low, high }, .. }) => {
            Some(PlotAxis { range: Some((*low, *high)), ..PlotAxis::new(label.clone()) })
        }
        _ => None,
    })
}

/// The height of some lines of type, with a gap after them.
fn block(lines: &[Label], size: f64) -> f64 {
    lines.len() as f64 * (size + LEADING) + if lines.is_empty() { 0.0 } else { LEADING }
}

impl PageLayout {
    pub fn new(figure: &Figure, style: &Style) -> Self {
        let panels = &figure.panels;
        let Panel { square, ref plan, .. } = panels[0];
        let is_flat = plan.is_none();
        let columns = figure.columns();
        let rows: Vec<&[Panel]> = panels.chunks(columns).collect();
        let natural = if square { 110.0 } else { 140.0 } * MILLIMETRE;
        let width = style.size.map_or(natural, |(width, _)| width);
        let text_width = width - 2.0 * MARGIN;
        let title = wrap(words(&figure.title).into_iter(), " ", TITLE, text_width);
        let wrapped = |line: &Vec<Label>| wrap(line.iter().cloned(), ", ", CAPTION, text_width);
        let caption: Vec<Label> = figure.caption.iter().flat_map(wrapped).collect();
        let mut known = Vec::new();
        let entries: Vec<Vec<Entry>> = rows
            .iter()
            .map(|row| row.iter().flat_map(|panel| legend::entries(panel, &mut known)).collect())
            .collect();
        let weights: f64 = rows.iter().map(|row| row[0].weight).sum();

        // The frames' height decides the ticks, whose width decides the margin. A guess breaks the circle.
        let usual = (48.0 + 20.0 * rows.len() as f64) * MILLIMETRE;
        let guess = style.size.map_or(usual, |(_, height)| height - 70.0);
        let ticks_of = |panel: &Panel| ticks(&panel.y, guess * panel.weight / weights / 26.0);
        let y_ticks: Vec<Ticks> = panels.iter().map(ticks_of).collect();
        let numbers = y_ticks.iter().map(widest).fold(0.0, f64::max);
        let gutter = if is_flat { LABEL + 11.0 + numbers } else { 0.0 };
        let bar = panels.iter().find_map(ramp).map(|axis| (ticks(&axis, guess / 30.0), axis));
        let label_width = widest(&ticks(&panels[0].x, 6.0));
        let right =
            bar.as_ref().map_or((0.5 * label_width).max(3.0), |(ticks, _)| 36.0 + widest(ticks));
        let pitch = text_width / columns as f64;
        let room = (pitch - gutter - right).max(20.0);
        let key_area =
            Rect { left: MARGIN + gutter, top: 0.0, width: text_width - gutter, height: 0.0 };

        let above = MARGIN + 2.0 + block(&title, TITLE);
        let keys: f64 = entries.iter().map(|row| legend::height(row, key_area.width)).sum();
        let below = if is_flat { FOOT } else { 0.0 } + block(&caption, CAPTION) + MARGIN - 2.0;
        let fixed = above + keys + BETWEEN * (rows.len() - 1) as f64 + below;
        let natural = fixed + if square { room } else { usual };
        let height = style.size.map_or(natural.ceil(), |(_, height)| height);
        let tall = (height - fixed).max(20.0).min(if square { room } else { f64::MAX });
        let wide = if square { tall } else { room };

        let mut top = above;
        let mut legends = Vec::new();
        let mut frames = Vec::new();
        for (row, entries) in rows.iter().zip(entries) {
            let key = Rect { top, height: legend::height(&entries, key_area.width), ..key_area };
            let height = tall * row[0].weight / weights;
            let left = |column: usize| key.left + 0.5 * (room - wide) + column as f64 * pitch;
            let frame =
                |column| Rect { left: left(column), top: key.bottom(), width: wide, height };
            frames.extend((0..row.len()).map(frame));
            legends.push((entries, key));
            top = key.bottom() + height + BETWEEN;
        }
        let x_ticks = ticks(&panels[0].x, wide / (label_width + 18.0).max(36.0));
        Self { width, height, title, caption, legends, frames, gutter, x_ticks, y_ticks, bar }
    }
}
