//! The options that choose and restyle a figure.

use super::{Item, NamedOption, Value, option, switch};
use verhulst::{
    Error,
    internal::{Setting, setting},
};
use verhulst_present::{
    draw::{MILLIMETRE, Style, Theme},
    exact,
    figure::{FigureKind, FigureOptions, Part},
};
use verhulst_wording::{Message, message};

const INCH: f64 = 72.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    pub figure: Option<FigureKind>,
    axes: Vec<String>,
    title: Option<String>,
    xlabel: Option<String>,
    ylabel: Option<String>,
    xlim: Option<AxisLimits>,
    ylim: Option<AxisLimits>,
    log: bool,
    hide: Vec<Part>,
    size: Option<FigureSize>,
    dpi: Option<f64>,
    theme: Option<Theme>,
}

impl Look {
    pub(super) fn options(&mut self) -> Vec<NamedOption<'_>> {
        vec![
            option("figure", "KIND", &mut self.figure, message!("help-figure")),
            option("axes", "NAMES", &mut self.axes, message!("help-axes")).with_commas(),
            option("title", "TEXT", &mut self.title, message!("help-title")).with_hyphens(),
            option("xlabel", "TEXT", &mut self.xlabel, message!("help-xlabel")).with_hyphens(),
            option("ylabel", "TEXT", &mut self.ylabel, message!("help-ylabel")).with_hyphens(),
            option("xlim", "LOW..HIGH", &mut self.xlim, message!("help-xlim")).with_hyphens(),
            option("ylim", "LOW..HIGH", &mut self.ylim, message!("help-ylim")).with_hyphens(),
            switch("log", &mut self.log, message!("help-log")),
            option("hide", "PARTS", &mut self.hide, message!("help-hide")).with_commas(),
            option("size", "WxH", &mut self.size, message!("help-size")),
            option("dpi", "DPI", &mut self.dpi, message!("help-dpi")),
            option("theme", "THEME", &mut self.theme, message!("help-theme")),
        ]
    }

    pub(crate) fn request(&self) -> FigureOptions {
        let ends = |limits: AxisLimits| (limits.low, limits.high);
        FigureOptions {
            kind: self.figure,
            axes: self.axes.clone(),
            title: self.title.clone(),
            xlabel: self.xlabel.clone(),
            ylabel: self.ylabel.clone(),
            xlim: self.xlim.map(ends),
            ylim: self.ylim.map(ends),
            log: self.log,
            hidden: self.hide.clone(),
            ..FigureOptions::default()
        }
    }

    pub fn style(&self) -> Result<Style, Error> {
        let usual = Style::default();
        let mut dpi = self.dpi.unwrap_or(usual.dpi);
        let size = self.size.map(|FigureSize { width, height, unit }| match unit.points() {
            Some(points) => (width * points, height * points),
            None => {
                // Few pixels at many dots an inch would leave no room for the labels.
                dpi = dpi.min((width / 5.0).min(height / 2.5));
                (width * INCH / dpi, height * INCH / dpi)
            }
        });
        let style = Style { size, dpi, theme: self.theme.unwrap_or(usual.theme) };
        style.check().map(|()| style)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct AxisLimits {
    low: f64,
    high: f64,
}

impl Item for AxisLimits {
    fn read(value: &Value) -> Result<Self, Message> {
        let ends = match value {
            Value::List(ends) => ends.iter().map(Value::number).collect(),
            other => match setting(&format!("x={}", other.word().replace(':', ".."))) {
                Ok((_, Setting::Range(low, high))) => Some(vec![low, high]),
                Ok((_, Setting::List(ends))) => Some(ends),
                _ => None,
            },
        };
        match ends.as_deref() {
            Some(&[low, high]) if low < high && (high - low).is_finite() => Ok(Self { low, high }),
            _ => Err(message!("question-limits-help")),
        }
    }

    fn word(&self) -> String {
        format!("{}..{}", exact(self.low), exact(self.high))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct FigureSize {
    width: f64,
    height: f64,
    unit: LengthUnit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum LengthUnit {
    Millimetre,
    Centimetre,
    Inch,
    Point,
    Pixel,
}

impl LengthUnit {
    const ALL: [Self; 5] =
        [Self::Millimetre, Self::Centimetre, Self::Inch, Self::Point, Self::Pixel];

    fn name(self) -> &'static str {
        ["mm", "cm", "in", "pt", "px"][self as usize]
    }

    /// A pixel's length depends on the dots an inch.
    fn points(self) -> Option<f64> {
        [Some(MILLIMETRE), Some(10.0 * MILLIMETRE), Some(INCH), Some(1.0), None][self as usize]
    }

    /// 6x4 is inches, 85x60 millimetres and 800x600 pixels.
    fn implied_by(longer_side: f64) -> Self {
        match longer_side {
            ..40.0 => Self::Inch,
            ..300.0 => Self::Millimetre,
            _ => Self::Pixel,
        }
    }
}

impl Item for FigureSize {
    fn read(value: &Value) -> Result<Self, Message> {
        let text = value.word();
        let unit = LengthUnit::ALL.into_iter().find(|unit| text.ends_with(unit.name()));
        let numbers = unit.map_or(value.clone(), |unit| Value::Text(text.replace(unit.name(), "")));
        let sides = numbers.halves(&["x", "X", "×", ","]);
        let sides = sides.and_then(|[width, height]| width.number().zip(height.number()));
        let (width, height) = sides.ok_or_else(|| message!("question-size-help"))?;
        Ok(Self { width, height, unit: unit.unwrap_or(LengthUnit::implied_by(width.max(height))) })
    }

    fn word(&self) -> String {
        format!("{}x{}{}", exact(self.width), exact(self.height), self.unit.name())
    }
}
