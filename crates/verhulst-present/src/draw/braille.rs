//! A figure in text, with Braille patterns as its dots.

use super::{
    legend::{self, Swatch},
    marks::{cut, heading, is_visible, shares},
    raster::nearest,
};
use crate::{
    figure::{
        Figure, Heatmap, Ink, Key, Label, Layer, Mark, Marker, Panel, Path, Position, Stroke,
        ticks::ticks,
    },
    text::{BOLD, DIM},
};
use anstyle::{AnsiColor, Style};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};
use verhulst_wording::say;

/// Without colour, these tell areas apart.
const AREAS: [char; 12] = ['░', '▒', '▓', '+', '=', 'o', 'x', '%', '#', '~', ':', '*'];
const RAMP: [char; 9] = ['.', ':', '-', '=', '+', '*', '#', '%', '@'];

fn style(ink: Ink) -> Style {
    use AnsiColor::*;
    match ink {
        Ink::Series(k) | Ink::Area(k) => {
            [Blue, Red, Yellow, Green, Cyan, Magenta][k % 6].on_default()
        }
        Ink::Text => Style::new(),
        Ink::Guide(k) => [Green, Magenta][k % 2].on_default(),
        Ink::Tint(_) | Ink::Muted | Ink::Faint => DIM,
    }
}

fn glyph(symbol: Marker) -> char {
    match symbol {
        Marker::Dot => '⠂',
        Marker::Filled(shape) => ['●', '■', '◆', '▲'][shape % 4],
        Marker::Open(shape) => ['○', '□', '◇', '△'][shape % 4],
        Marker::Half(_) => '◐',
        Marker::Cross => '×',
    }
}

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    /// Covers the dots.
    glyph: Option<char>,
    style: Style,
}

struct Screen {
    rows: Vec<Vec<Cell>>,
}

impl Screen {
    /// The cell under a point, and the bit of its nearest dot.
    fn cell(&mut self, [x, y]: Position) -> (&mut Cell, u8) {
        let place = |share: f64, count: usize| ((share * count as f64) as usize).min(count - 1);
        let (across, down) =
            (place(x, 2 * self.rows[0].len()), place(1.0 - y, 4 * self.rows.len()));
        (
            &mut self.rows[down / 4][across / 2],
            [[1, 8], [2, 16], [4, 32], [64, 128]][down % 4][across % 2],
        )
    }

    fn dot(&mut self, point: Position, ink: Ink) {
        let (cell, bit) = self.cell(point);
        // A curve shows through an area, but not through a mark.
        let glyph = cell.glyph.filter(|glyph| !AREAS.contains(glyph));
        *cell = Cell {
            dots: cell.dots | bit,
            glyph,
            style: if glyph.is_some() { cell.style } else { style(ink) },
        };
    }

    fn put(&mut self, point: Position, glyph: char, ink: Ink) {
        *self.cell(point).0 = Cell { dots: 0, glyph: Some(glyph), style: style(ink) };
    }

    /// Writes beside a point, if there is room for the words and a space on each side.
    fn write(&mut self, [x, y]: Position, words: &str, leftward: bool) {
        let count = self.rows.len();
        let row = &mut self.rows[(((1.0 - y) * count as f64) as usize).min(count - 1)];
        let column = (x * row.len() as f64) as usize;
        let length = words.chars().count();
        let start = if leftward { column.checked_sub(length + 2) } else { Some(column + 1) };
        let Some(room) = start.and_then(|start| row.get_mut(start..start + length + 2)) else {
            return;
        };
        if words.width() == length && room.iter().all(|cell| cell.glyph.is_none()) {
            for (cell, glyph) in room[1..].iter_mut().zip(words.chars()) {
                *cell = Cell { dots: 0, glyph: Some(glyph), style: Style::new() };
            }
        }
    }

    fn line(&mut self, panel: &Panel, paths: &[Path], is_dashed: bool, ink: Ink) {
        let dots = [2.0 * self.rows[0].len() as f64, 4.0 * self.rows.len() as f64];
        let parts: Vec<_> = paths.iter().flat_map(|path| cut(panel, path)).collect();
        for pair in parts.iter().flat_map(|part| part.windows(2)) {
            let change = [0, 1].map(|i| pair[1][i] - pair[0][i]);
            let steps = (change[0].abs() * dots[0]).max(change[1].abs() * dots[1]).ceil().max(1.0);
            for k in (0..=steps as usize).step_by(if is_dashed { 2 } else { 1 }) {
                self.dot([0, 1].map(|i| pair[0][i] + change[i] * k as f64 / steps), ink);
            }
        }
    }

    fn shade(&mut self, panel: &Panel, cells: &Heatmap, ink: Ink) {
        let (columns, rows) = (self.rows[0].len(), self.rows.len());
        for (i, j) in (0..columns).flat_map(|i| (0..rows).map(move |j| (i, j))) {
            let point = [(i as f64 + 0.5) / columns as f64, (j as f64 + 0.5) / rows as f64];
            let place = nearest(&cells.xs, panel.x.value(point[0]))
                .zip(nearest(&cells.ys, panel.y.value(point[1])));
            let value = place.map(|(i, j)| cells.values[i * cells.ys.len() + j]);
            let Some(value) = value.filter(|value| !value.is_nan()) else { continue };
            match &cells.key {
                Key::Classes(classes) => {
                    let (_, ink) = classes[value as usize];
                    self.put(point, AREAS[value as usize % AREAS.len()], ink);
                }
                Key::Ramp { low, high, .. } => {
                    let shade = ((value - low) / (high - low) * 9.0) as usize;
                    self.put(point, RAMP[shade.min(8)], ink);
                }
            }
        }
    }

    fn draw(&mut self, panel: &Panel, layer: &Layer) {
        let ink = layer.ink;
        let visible = || layer.points().map(|point| shares(panel, point)).filter(is_visible);
        match &layer.mark {
            Mark::Line { paths, stroke, .. } => {
                let is_dashed = matches!(stroke, Stroke::Dashed | Stroke::LightDashed);
                self.line(panel, paths, is_dashed || layer.role == "rule", ink);
            }
            Mark::Symbols(_, Marker::Dot) | Mark::Density(_) => {
                visible().for_each(|point| self.dot(point, ink))
            }
            Mark::Symbols(_, symbol) => {
                visible().for_each(|point| self.put(point, glyph(*symbol), ink))
            }
            Mark::Notes(notes) => {
                for note in notes.iter().filter(|note| is_visible(&shares(panel, note.at))) {
                    self.write(shares(panel, note.at), &plain(&note.label), note.side[0] < 0.0);
                }
            }
            // Text has no pale shade.
            Mark::Band(_) => {}
            // A field of arrows would drown the curves.
            Mark::Arrows(arrows) => {
                for &(at, change) in arrows
                    .iter()
                    .filter(|(at, _)| ink != Ink::Faint && is_visible(&shares(panel, *at)))
                {
                    self.put(
                        shares(panel, at),
                        if heading(panel, at, change)[0] > 0.0 { '>' } else { '<' },
                        ink,
                    );
                }
            }
            Mark::Cells(cells) => self.shade(panel, cells, ink),
        }
    }

    /// Letters a line near its highest point, where it is least likely to meet another.
    fn letter(&mut self, panel: &Panel, layer: &Layer, letter: char) {
        let mut points: Vec<Position> =
            layer.points().map(|point| shares(panel, point)).filter(is_visible).collect();
        points.sort_by(|a, b| b[1].total_cmp(&a[1]));
        if let Some(&free) = points.iter().find(|&&point| self.cell(point).0.glyph.is_none()) {
            self.put(free, letter, layer.ink);
        }
    }
}

/// Cut to a width, with an ellipsis.
fn clipped(text: &str, width: usize) -> String {
    let mut used = 0;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used < width
    };
    if text.width() <= width {
        text.into()
    } else {
        text.chars().take_while(fits).chain(['…']).collect()
    }
}

fn plain(label: &Label) -> String {
    let text = label.to_string().replace('−', "-");
    match text.split_once("10^") {
        Some((size, power)) if power.parse::<i32>().is_ok() => {
            format!("{size}10{}", crate::number::raised(power))
        }
        _ => text,
    }
}

/// The key's items, each with its styled sample. Lines are lettered on the screen, so that they
/// can be told apart without colour.
fn key(screen: &mut Screen, panel: &Panel) -> Vec<(String, Style, String)> {
    let mut entries = legend::entries(panel, &mut Vec::new());
    entries.retain(|entry| {
        panel.layers.iter().all(|layer| layer.role != "band" || layer.label != entry.label)
    });
    let lines = entries.iter().filter(|entry| matches!(entry.sample, Swatch::Line(_))).count();
    let mut areas = AREAS.iter().cycle();
    let mut letters = 'a'..='z';
    let mut item = |entry: &legend::Entry| {
        let text = plain(&entry.label);
        let sample = match entry.sample {
            Swatch::Symbol(symbol) => glyph(symbol),
            Swatch::Area => areas.next().copied().unwrap_or('#'),
            Swatch::Line(_) if lines == 1 => '⠤',
            Swatch::Line(_) => {
                let own = text.chars().next().filter(|_| {
                    text.width() == 1
                        && entries.iter().all(|other| plain(&other.label).width() == 1)
                });
                let letter = own.or_else(|| letters.next()).unwrap_or('?');
                panel
                    .layers
                    .iter()
                    .filter(|layer| layer.label == entry.label)
                    .for_each(|layer| screen.letter(panel, layer, letter));
                if own.is_some() { '⠤' } else { letter }
            }
        };
        // A bare letter would read as a word of the label.
        let is_letter = matches!(entry.sample, Swatch::Line(_)) && sample != '⠤';
        let sample = if is_letter { format!("[{sample}]") } else { sample.into() };
        (sample, style(entry.ink), text)
    };
    let ramps = panel.layers.iter().filter_map(|layer| match &layer.mark {
        Mark::Cells(Heatmap { key: Key::Ramp { label, low, high }, .. }) => {
            let [low, high] = [low, high].map(|end| plain(&Label::number(*end, 3)));
            Some((
                RAMP[0].into(),
                Style::new(),
                say!("draw-shade-key", low, glyph = RAMP[8], high, quantity = plain(label)),
            ))
        }
        _ => None,
    });
    entries.iter().map(&mut item).chain(ramps).collect()
}

/// The vertical axis's name and the key, in as many lines as they need.
fn heading_lines(name: &str, key: Vec<(String, Style, String)>, width: usize) -> String {
    let mut used = 2 + name.width();
    let mut text = format!("  {BOLD}{name}{BOLD:#}");
    for (sample, style, label) in key {
        let indent = 4 + sample.width();
        let label = clipped(&label, width - indent);
        if used + indent + label.width() > width {
            text += "\n";
            used = 0;
        }
        text += &format!("   {style}{sample}{style:#} {label}");
        used += indent + label.width();
    }
    text + "\n"
}

/// A row of the screen in its colours, without the blanks at its end.
fn row_text(cells: &[Cell]) -> String {
    let shown = |cell: &Cell| {
        let dots = char::from_u32(0x2800 + u32::from(cell.dots)).filter(|_| cell.dots != 0);
        cell.glyph.or(dots).unwrap_or(' ')
    };
    let last = cells.iter().rposition(|cell| cell.dots != 0 || cell.glyph.is_some());
    let runs = cells[..last.map_or(0, |last| last + 1)].chunk_by(|a, b| a.style == b.style);
    let styled = |run: &[Cell]| {
        format!("{0}{1}{0:#}", run[0].style, run.iter().map(shown).collect::<String>())
    };
    runs.map(styled).collect::<String>() + "\n"
}

pub(crate) fn braille(figure: &Figure, width: usize) -> String {
    let width = width.clamp(24, 110);
    let panels = &figure.panels;
    // A view in perspective draws its own axes, and needs the room for them.
    let is_flat = panels[0].plan.is_none();
    let rows = match panels.len() {
        1 if is_flat => 11,
        1 => 22,
        _ => 6,
    };
    let y_ticks: Vec<Vec<(f64, String)>> = panels
        .iter()
        .map(|panel| {
            ticks(&panel.y, rows as f64 / 2.2)
                .major
                .iter()
                .filter(|_| is_flat)
                .map(|(value, label)| (panel.y.share(*value), clipped(&plain(label), 11)))
                .collect()
        })
        .collect();
    let margin = 2 + y_ticks.iter().flatten().map(|(_, text)| text.width()).max().unwrap_or(0);
    let columns = (width - margin - 2).min(if panels[0].square { 3 * rows } else { usize::MAX });
    let mut text = if figure.title.is_empty() {
        String::new()
    } else {
        format!("{BOLD}{}{BOLD:#}\n", clipped(&plain(&figure.title), width))
    };
    for (panel, y_ticks) in panels.iter().zip(y_ticks) {
        let mut screen = Screen { rows: vec![vec![Cell::default(); columns]; rows] };
        // Text has no faint line, and in perspective the floor's would hide the surface.
        let drawn = panel.layers.iter().filter(|layer| is_flat || layer.ink != Ink::Faint);
        drawn.for_each(|layer| screen.draw(panel, layer));
        let name = if is_flat { clipped(&plain(&panel.y.label), width - 2) } else { String::new() };
        text += &heading_lines(&name, key(&mut screen, panel), width);
        for (row, cells) in screen.rows.iter().enumerate() {
            let tick = y_ticks
                .iter()
                .find(|(share, _)| (((1.0 - share) * rows as f64) as usize).min(rows - 1) == row);
            text += &format!(
                "{:>margin$} {DIM}{}{DIM:#}",
                tick.map_or("", |(_, label)| label),
                match tick {
                    Some(_) => '┤',
                    None if is_flat => '│',
                    None => ' ',
                }
            );
            text += &row_text(cells);
        }
    }
    if is_flat { text + &foot(&panels[0], margin, columns) } else { text }
}

fn foot(panel: &Panel, margin: usize, columns: usize) -> String {
    let mut rule = vec!['─'; columns];
    let mut labels = String::new();
    for (value, label) in ticks(&panel.x, columns as f64 / 9.0).major {
        let column = ((panel.x.share(value) * columns as f64) as usize).min(columns - 1);
        let label = plain(&label);
        let start = (margin + 2 + column)
            .saturating_sub(label.width() / 2)
            .min((margin + 2 + columns).saturating_sub(label.width()));
        if start > labels.width() {
            rule[column] = '┬';
            labels += &format!("{}{label}", " ".repeat(start - labels.width()));
        }
    }
    let name = clipped(&plain(&panel.x.label), columns);
    let indent = " ".repeat(margin + 2 + (columns - name.width()) / 2);
    format!(
        "{:margin$} {DIM}└{}{DIM:#}\n{labels}\n{indent}{name}\n",
        "",
        rule.into_iter().collect::<String>()
    )
}
