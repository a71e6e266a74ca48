//! The options that choose and restyle a figure.

use crate::options::number;
use clap::{
    Args, ValueEnum,
    builder::{PossibleValue, PossibleValuesParser, TypedValueParser},
};
use verhulst::internal::{Setting, setting};
use verhulst_present::{
    draw::{self, MILLIMETRE, Style},
    figure::{Kind, Part, Request},
};

#[derive(Args)]
#[command(next_help_heading = "Figure")]
pub struct Look {
    /// Which figure to draw [default: the natural one]
    #[arg(long, value_name = "KIND", value_parser = kinds())]
    pub figure: Option<Kind>,
    /// The variables to show, as in H,P
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    axes: Vec<String>,
    /// A title. In it and in labels, _{…} is a subscript and ^{…} a superscript
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// The label of the horizontal axis
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    xlabel: Option<String>,
    /// The label of the vertical axis
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    ylabel: Option<String>,
    /// The range of the horizontal axis
    #[arg(long, value_name = "LOW..HIGH", value_parser = limits, allow_hyphen_values = true)]
    xlim: Option<(f64, f64)>,
    /// The range of the vertical axis
    #[arg(long, value_name = "LOW..HIGH", value_parser = limits, allow_hyphen_values = true)]
    ylim: Option<(f64, f64)>,
    /// Put populations on a log axis
    #[arg(long)]
    log: bool,
    /// What to leave out, as in legend,parameters
    #[arg(long, value_name = "PARTS", value_delimiter = ',', value_parser = parts())]
    hide: Vec<Part>,
    /// Width and height in mm, cm, in, pt or px, as in 85x60mm [default: 140 mm wide]
    #[arg(long, value_name = "WxH", value_parser = size)]
    size: Option<Size>,
    /// Dots an inch in a PNG and in density images
    #[arg(long, value_parser = number, default_value = "300")]
    dpi: f64,
    /// The colours
    #[arg(long, default_value = "light")]
    theme: Theme,
}

#[derive(Clone, Copy, ValueEnum)]
enum Theme {
    Light,
    Dark,
    /// Black and grey only
    Print,
}

#[derive(Clone, Copy)]
enum Size {
    Points(f64, f64),
    Pixels(f64, f64),
}

fn kinds() -> impl TypedValueParser<Value = Kind> {
    let values =
        Kind::ALL.map(|kind| PossibleValue::new(kind.name()).help(kind.description().to_string()));
    PossibleValuesParser::new(values).try_map(|name| Kind::named(&name).ok_or("no such figure"))
}

fn parts() -> impl TypedValueParser<Value = Part> {
    let values =
        Part::ALL.map(|part| PossibleValue::new(part.name()).help(part.description().to_string()));
    PossibleValuesParser::new(values).try_map(|name| Part::named(&name).ok_or("no such part"))
}

fn limits(text: &str) -> Result<(f64, f64), String> {
    let ends = match setting(&format!("x={}", text.replace(':', ".."))) {
        Ok((_, Setting::Range(low, high))) => vec![low, high],
        Ok((_, Setting::List(ends))) => ends,
        _ => Vec::new(),
    };
    match ends[..] {
        [low, high] if low < high && (high - low).is_finite() => Ok((low, high)),
        _ => Err("write two numbers, the lower first, as in 0..10".into()),
    }
}

/// With no unit, the numbers say which is meant: 6x4 is inches, 85x60 millimetres and 800x600 pixels.
fn size(text: &str) -> Result<Size, String> {
    let help =
        || "write a width, a height and a unit, as in 85x60mm, 6x4in or 1200x800px".to_owned();
    let units =
        [("mm", MILLIMETRE), ("cm", 10.0 * MILLIMETRE), ("in", 72.0), ("pt", 1.0), ("px", 0.0)];
    let unit = units.into_iter().find(|(name, _)| text.ends_with(name));
    let numbers = unit.map_or(text.into(), |(name, _)| text.replace(name, ""));
    let (width, height) = numbers.split_once(['x', 'X', '×', ',']).ok_or_else(help)?;
    let (width, height) = number(width).ok().zip(number(height).ok()).ok_or_else(help)?;
    let implied = match width.max(height) {
        ..40.0 => 72.0,
        ..300.0 => MILLIMETRE,
        _ => 0.0,
    };
    Ok(match unit.map_or(implied, |(_, points)| points) {
        0.0 => Size::Pixels(width, height),
        points => Size::Points(width * points, height * points),
    })
}

impl Look {
    pub fn request(&self, period: Option<usize>) -> Request {
        let Self { figure, xlim, ylim, log, .. } = *self;
        let [title, xlabel, ylabel] = [&self.title, &self.xlabel, &self.ylabel].map(Clone::clone);
        Request {
            kind: figure,
            axes: self.axes.clone(),
            period,
            title,
            xlabel,
            ylabel,
            xlim,
            ylim,
            log,
            hidden: self.hide.clone(),
            ..Request::default()
        }
    }

    pub fn style(&self) -> Style {
        // Few pixels at many dots an inch would leave no room for the labels.
        let dpi = match self.size {
            Some(Size::Pixels(width, height)) => self.dpi.min((width / 5.0).min(height / 2.5)),
            _ => self.dpi,
        };
        let size = self.size.map(|size| match size {
            Size::Points(width, height) => (width, height),
            Size::Pixels(width, height) => (width * 72.0 / dpi, height * 72.0 / dpi),
        });
        let theme = match self.theme {
            Theme::Light => draw::Theme::Light,
            Theme::Dark => draw::Theme::Dark,
            Theme::Print => draw::Theme::Print,
        };
        Style { size, dpi, theme }
    }
}
