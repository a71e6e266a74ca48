//! SVG elements, in points from the top left corner.

use super::{
    fonts::{self, SCRIPT},
    theme::{Theme, hex},
};
use crate::figure::{Ink, Label, Level, Marker, Position, Stroke};
use crate::text::escape;
use base64::{Engine, engine::general_purpose::STANDARD};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    pub fn right(&self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(&self) -> f64 {
        self.top + self.height
    }

    pub fn meets(&self, other: &Self) -> bool {
        let across = self.left < other.right() && other.left < self.right();
        across && self.top < other.bottom() && other.top < self.bottom()
    }

    /// From shares of the width and the height, counted from the bottom left.
    pub fn place(&self, [x, y]: Position) -> Position {
        [self.left + x * self.width, self.bottom() - y * self.height]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Align {
    Start,
    Middle,
    End,
    /// Centred, and read from the bottom up.
    Upward,
}

pub(super) struct Canvas {
    pub body: String,
    pub theme: Theme,
    /// Characters that the embedded font lacks.
    pub foreign: BTreeSet<char>,
}

fn round(x: f64) -> f64 {
    (x * 100.0).round() / 100.0 + 0.0
}

fn outline(points: &[Position]) -> String {
    let step = |(k, [x, y]): (usize, &Position)| {
        format!("{}{} {}", if k == 0 { 'M' } else { ' ' }, round(*x), round(*y))
    };
    points.iter().enumerate().map(step).collect()
}

fn circle([x, y]: Position, radius: f64) -> String {
    let [x, top] = [x, y - radius].map(round);
    let diameter = 2.0 * radius;
    format!(
        "M{x} {top}a{radius} {radius} 0 1 0 0 {diameter}a{radius} {radius} 0 1 0 0 -{diameter}z"
    )
}

fn corners([x, y]: Position, offsets: &[Position]) -> String {
    outline(&offsets.iter().map(|[dx, dy]| [x + dx, y + dy]).collect::<Vec<_>>())
}

/// The corners of a numbered shape, from its top down its left side. A circle has none.
fn shape_corners(shape: usize) -> Option<&'static [Position]> {
    match shape % 4 {
        0 => None,
        1 => Some(&[[0.0, -2.7], [-2.7, -2.7], [-2.7, 2.7], [0.0, 2.7], [2.7, 2.7], [2.7, -2.7]]),
        2 => Some(&[[0.0, -3.6], [-3.6, 0.0], [0.0, 3.6], [3.6, 0.0]]),
        _ => Some(&[[0.0, -3.8], [-3.5, 2.4], [0.0, 2.4], [3.5, 2.4]]),
    }
}

fn whole_shape(at: Position, shape: usize) -> String {
    shape_corners(shape).map_or_else(|| circle(at, 3.0), |offsets| corners(at, offsets) + "z")
}

fn left_half(at: Position, shape: usize) -> String {
    match shape_corners(shape) {
        Some(offsets) => corners(at, &offsets[..=offsets.len() / 2]) + "z",
        None => format!("M{} {}a3 3 0 1 0 0 6z", round(at[0]), round(at[1] - 3.0)),
    }
}

impl Canvas {
    pub fn new(theme: Theme) -> Self {
        Self { body: String::new(), theme, foreign: BTreeSet::new() }
    }

    fn colour(&self, ink: Ink) -> String {
        hex(self.theme.colour(ink))
    }

    /// `y` is the baseline.
    pub fn text(&mut self, label: &Label, [x, y]: Position, size: f64, align: Align, ink: Ink) {
        if label.is_empty() {
            return;
        }
        let foreign = |c: char| !fonts::is_embedded(c);
        // A renderer may set a whole line in the font that it needs for one character. So where
        // there is such a character, each run of text gets a place of its own.
        let mixed = label.0.iter().any(|piece| piece.text.contains(foreign));
        let (anchor, share) = match align {
            Align::Start => ("start", 0.0),
            Align::End => ("end", 1.0),
            Align::Middle | Align::Upward => ("middle", 0.5),
        };
        let turn = if align == Align::Upward { " rotate(-90)" } else { "" };
        self.body += &format!(
            r#"<text transform="translate({} {}){turn}" text-anchor="{}" font-size="{size}" fill="{}" xml:space="preserve">"#,
            round(x),
            round(y),
            if mixed { "start" } else { anchor },
            self.colour(ink)
        );
        // `dy` works in every editor and browser, and `baseline-shift` does not.
        let mut shift = 0.0;
        let mut offset = -share * fonts::width(label, size);
        for piece in &label.0 {
            let chars: Vec<char> = piece.text.chars().collect();
            self.foreign.extend(chars.iter().filter(|&&c| foreign(c)));
            for text in chars.chunk_by(|&a, &b| foreign(a) == foreign(b)).map(String::from_iter) {
                let wanted = size * [0.0, 0.22, -0.4][piece.level as usize];
                let attributes = [
                    mixed.then(|| format!(r#" x="{}""#, round(offset))),
                    (wanted != shift).then(|| format!(r#" dy="{}""#, round(wanted - shift))),
                    (piece.level != Level::Base)
                        .then(|| format!(r#" font-size="{}""#, round(SCRIPT * size))),
                    piece.italic.then(|| r#" font-style="italic""#.to_owned()),
                ];
                self.body += &match attributes.into_iter().flatten().collect::<String>().as_str() {
                    "" => escape(&text),
                    attributes => format!("<tspan{attributes}>{}</tspan>", escape(&text)),
                };
                shift = wanted;
                offset += fonts::width(&Label::piece(&text, piece.italic, piece.level), size);
            }
        }
        self.body += "</text>\n";
    }

    pub fn lines(&mut self, paths: &[Vec<Position>], ink: Ink, stroke: Stroke) {
        let (width, dashes) = self.theme.pen(ink, stroke);
        let dashes = if dashes.is_empty() {
            String::new()
        } else {
            format!(r#" stroke-dasharray="{dashes}""#)
        };
        let colour = self.colour(ink);
        for path in paths.iter().filter(|path| path.len() > 1) {
            self.body += &format!(
                "<path d=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}/>\n",
                outline(path)
            );
        }
    }

    pub fn polygon(&mut self, corners: &[Position], fill: &str) {
        self.body += &format!("<path d=\"{}z\" fill=\"{fill}\"/>\n", outline(corners));
    }

    /// An arrowhead about `at`, for a direction of length 1.
    pub fn arrowhead(&mut self, [x, y]: Position, [dx, dy]: Position, size: f64, ink: Ink) {
        let corner = |along: f64, across: f64| {
            [x + size * (along * dx - across * dy), y + size * (along * dy + across * dx)]
        };
        self.polygon(
            &[corner(0.55, 0.0), corner(-0.45, 0.36), corner(-0.25, 0.0), corner(-0.45, -0.36)],
            &self.colour(ink),
        );
    }

    pub fn symbols(&mut self, points: &[Position], symbol: Marker, ink: Ink) {
        let colour = self.colour(ink);
        let paper = hex(self.theme.paper());
        let mut put = |d: String, fill: &str, stroke: &str| {
            self.body += &format!(
                "<path d=\"{d}\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"0.9\"/>\n"
            );
        };
        let radius = if points.len() > 400 {
            0.55
        } else if points.len() > 140 {
            1.0
        } else {
            1.5
        };
        // Small groups keep each shape simple to fill.
        for group in points.chunks(64) {
            let all = |part: &dyn Fn(Position) -> String| {
                group.iter().map(|&at| part(at)).collect::<String>()
            };
            match symbol {
                Marker::Dot => put(all(&|at| circle(at, radius)), &colour, "none"),
                Marker::Cross => put(
                    all(&|at| {
                        corners(at, &[[-2.2, -2.2], [2.2, 2.2]])
                            + &corners(at, &[[-2.2, 2.2], [2.2, -2.2]])
                    }),
                    "none",
                    &colour,
                ),
                Marker::Filled(number) => put(all(&|at| whole_shape(at, number)), &colour, &colour),
                Marker::Open(number) | Marker::Half(number) => {
                    put(all(&|at| whole_shape(at, number)), &paper, &colour)
                }
            }
            if let Marker::Half(number) = symbol {
                put(all(&|at| left_half(at, number)), &colour, "none");
            }
        }
    }

    /// `blocky` keeps the edges of cells sharp when the image is enlarged.
    pub fn image(&mut self, png: &[u8], area: Rect, blocky: bool) {
        let [x, y, width, height] = [area.left, area.top, area.width, area.height].map(round);
        let sharp = if blocky {
            r#" image-rendering="optimizeSpeed" style="image-rendering:pixelated""#
        } else {
            ""
        };
        self.body += &format!(
            "<image x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" preserveAspectRatio=\"none\"{sharp} xlink:href=\"data:image/png;base64,{}\"/>\n",
            STANDARD.encode(png)
        );
    }
}
