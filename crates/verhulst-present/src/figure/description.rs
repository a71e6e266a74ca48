//! What a figure shows, in the data's own coordinates. Every format is drawn from this.

use super::Label;
use verhulst::Error;
use verhulst_wording::{Message, message};

pub type Position = [f64; 2];
pub type Path = Vec<Position>;

/// A line longer than so many widths of its frame reads better thin.
pub(super) const CROWDED: f64 = 25.0;
/// A point this share of the frame outside it is on its edge, but for rounding.
pub(crate) const EDGE_SLACK: f64 = 1e-6;
/// Values that differ by less than this share of their size are drawn as one value.
pub(super) const FLAT_RANGE: f64 = 1e-9;

#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub title: Label,
    /// In reading order, all with one horizontal range.
    pub panels: Vec<Panel>,
    /// Whether the panels stand two abreast. Otherwise each is above the next.
    pub abreast: bool,
    /// A line of parameter values for each model, one value an item.
    pub caption: Vec<Vec<Label>>,
    /// What the figure is, for those who cannot see it.
    pub summary: String,
}

#[derive(Clone, Debug)]
pub struct Panel {
    pub x: PlotAxis,
    pub y: PlotAxis,
    /// From back to front.
    pub layers: Vec<Layer>,
    /// Its share of the height.
    pub weight: f64,
    pub square: bool,
    pub has_legend: bool,
    /// Set where the layers are a view in perspective, which draws its own axes: what it is a view
    /// of, in the data's coordinates.
    pub plan: Option<Vec<Layer>>,
}

#[derive(Clone, Debug, Default)]
pub struct PlotAxis {
    pub label: Label,
    /// What is shown. `None` until it has been fitted to the layers.
    pub range: Option<(f64, f64)>,
    pub log: bool,
    /// Whether only whole numbers make sense as ticks.
    pub whole: bool,
}

#[derive(Clone, Debug)]
pub struct Layer {
    /// What it is, such as `nullcline`.
    pub role: &'static str,
    /// Its entry in the legend, if not empty.
    pub label: Label,
    pub ink: Ink,
    pub mark: Mark,
}

/// Colours by their job. The theme chooses the shades.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Series(usize),
    /// One of many areas side by side.
    Area(usize),
    /// A shade under curves, deeper for a larger count.
    Tint(usize),
    Text,
    Muted,
    Faint,
    /// One of two curves that guide the eye, in colours that no series has.
    Guide(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    Thin,
    Plain,
    Bold,
    Dashed,
    /// Lighter than `Plain`, and solid in every ink.
    Light,
    LightDashed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marker {
    Dot,
    /// A circle, square, diamond or triangle, by number.
    Filled(usize),
    Open(usize),
    Half(usize),
    Cross,
}

#[derive(Clone, Debug)]
pub enum Mark {
    Line {
        paths: Vec<Path>,
        stroke: Stroke,
        arrows: bool,
    },
    Symbols(Vec<Position>, Marker),
    /// The area between a lower and an upper edge.
    Band([Path; 2]),
    /// Places and directions. Each is drawn with the same length.
    Arrows(Vec<(Position, Position)>),
    /// The values visited at each of many evenly spaced places.
    Density(Vec<(f64, Vec<f64>)>),
    Cells(Heatmap),
    /// Words at places. Where two would overlap, the earlier is kept.
    Notes(Vec<Note>),
}

#[derive(Clone, Debug)]
pub struct Note {
    pub at: Position,
    pub label: Label,
    /// The side of `at` on which it stands, as a direction on the page with up positive.
    pub side: Position,
}

#[derive(Clone, Debug)]
pub struct Heatmap {
    pub xs: Vec<f64>,
    pub ys: Vec<f64>,
    /// The second coordinate changes fastest. NaN is left blank.
    pub values: Vec<f64>,
    pub key: Key,
}

#[derive(Clone, Debug)]
pub enum Key {
    /// A value is an index into these.
    Classes(Vec<(Label, Ink)>),
    /// Where it runs from below zero to above, the two sides get different hues.
    Ramp { label: Label, low: f64, high: f64 },
}

impl Layer {
    pub fn new(role: &'static str, ink: Ink, mark: Mark) -> Self {
        Self { role, label: Label::default(), ink, mark }
    }

    pub fn line(role: &'static str, ink: Ink, stroke: Stroke, paths: Vec<Path>) -> Self {
        Self::new(role, ink, Mark::Line { paths, stroke, arrows: false })
    }

    pub fn labelled(self, label: impl Into<Label>) -> Self {
        Self { label: label.into(), ..self }
    }

    pub(super) fn restroke(&mut self, new: Stroke) {
        if let Mark::Line { stroke, .. } = &mut self.mark {
            *stroke = new;
        }
    }

    pub fn points(&self) -> Box<dyn Iterator<Item = Position> + '_> {
        match &self.mark {
            Mark::Line { paths, .. } => Box::new(paths.iter().flatten().copied()),
            Mark::Band(edges) => Box::new(edges.iter().flatten().copied()),
            Mark::Symbols(points, _) => Box::new(points.iter().copied()),
            Mark::Arrows(arrows) => Box::new(arrows.iter().map(|(at, _)| *at)),
            Mark::Notes(notes) => Box::new(notes.iter().map(|note| note.at)),
            Mark::Density(columns) => {
                Box::new(columns.iter().flat_map(|(x, ys)| ys.iter().map(|&y| [*x, y])))
            }
            Mark::Cells(cells) => {
                Box::new(cells.xs.iter().flat_map(|&x| cells.ys.iter().map(move |&y| [x, y])))
            }
        }
    }
}

impl PlotAxis {
    pub fn new(label: impl Into<Label>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub fn ends(&self) -> (f64, f64) {
        self.range.unwrap_or(if self.log { (1.0, 10.0) } else { (0.0, 1.0) })
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        if self.log && self.ends().0 <= 0.0 {
            return Err(Error::input(
                message!("figure-log-axis-at-zero"),
                message!("figure-log-axis-at-zero-help"),
            ));
        }
        Ok(())
    }

    /// 0 at the low end and 1 at the high end. Zero lies far below any log axis.
    pub fn share(&self, value: f64) -> f64 {
        let (low, high) = self.ends();
        match self.log {
            true if value <= 0.0 => -1e3,
            true => (value.ln() - low.ln()) / (high.ln() - low.ln()),
            false => (value - low) / (high - low),
        }
    }

    pub fn value(&self, share: f64) -> f64 {
        let (low, high) = self.ends();
        if self.log {
            (low.ln() + share * (high.ln() - low.ln())).exp()
        } else {
            low + share * (high - low)
        }
    }

    /// Evenly spaced on the page, both ends included.
    pub fn samples(&self, count: usize) -> Vec<f64> {
        (0..count).map(|k| self.value(k as f64 / (count - 1) as f64)).collect()
    }

    /// Takes in the values with a margin, unless the range is set already. Zero comes in if it is near.
    pub fn fit(&mut self, values: impl Iterator<Item = f64>, margin: f64) {
        let drawable = values.filter(|x| x.is_finite() && (!self.log || *x > 0.0));
        let (mut low, mut high) =
            drawable.fold((f64::INFINITY, f64::NEG_INFINITY), |(l, h), x| (l.min(x), h.max(x)));
        if self.range.is_some() || low > high {
            return;
        }
        if high - low <= FLAT_RANGE * high.abs() {
            (low, high) = if high == 0.0 {
                (0.0, 1.0)
            } else {
                (low - 0.5 * low.abs(), high + 0.5 * high.abs())
            };
        } else if !self.log && margin > 0.0 && low > 0.0 && low < 0.35 * high {
            low = 0.0;
        }
        self.range = Some((low, high));
        self.range = Some((
            self.value(-margin).max(if self.log { 1e-307 } else { f64::MIN }),
            self.value(1.0 + margin).min(1e307),
        ));
    }
}

impl Panel {
    pub fn new(x: PlotAxis, y: PlotAxis, layers: Vec<Layer>) -> Self {
        Self { x, y, layers, weight: 1.0, square: false, has_legend: true, plan: None }
    }

    /// Fits any range that is not set to what the layers hold within the other.
    pub fn fit(&mut self) {
        let points = || self.layers.iter().flat_map(Layer::points);
        self.x.fit(points().map(|[x, _]| x), 0.0);
        let (low, high) = self.x.ends();
        self.y.fit(points().filter(|[x, _]| (low..=high).contains(x)).map(|[_, y]| y), 0.04);
    }

    /// From 0 to 1 each way within the frame.
    pub(super) fn shares(&self, [x, y]: Position) -> Position {
        [self.x.share(x), self.y.share(y)]
    }

    /// How long a layer's lines are within the frame, in widths of it.
    pub(super) fn length(&self, layer: &Layer) -> f64 {
        let Mark::Line { paths, .. } = &layer.mark else { return 0.0 };
        let step = |pair: &[Position]| {
            let [from, to] =
                [pair[0], pair[1]].map(|at| self.shares(at).map(|x| x.clamp(0.0, 1.0)));
            (to[0] - from[0]).hypot(to[1] - from[1])
        };
        paths.iter().flat_map(|path| path.windows(2)).map(step).sum()
    }

    /// Adds a faint line across the panel, behind all else. The ranges must be settled.
    pub fn rule(&mut self, y: f64) {
        let (low, high) = self.x.ends();
        self.layers.insert(
            0,
            Layer::line("rule", Ink::Muted, Stroke::Thin, vec![vec![[low, y], [high, y]]]),
        );
    }
}

impl Figure {
    pub fn new(summary: Message, panels: Vec<Panel>) -> Self {
        Self { summary: summary.to_string(), panels, ..Self::default() }
    }

    pub fn columns(&self) -> usize {
        if self.abreast { self.panels.len().min(2) } else { 1 }
    }
}
