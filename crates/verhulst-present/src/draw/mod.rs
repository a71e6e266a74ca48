//! From descriptions of figures to SVG, PNG, PDF and the terminal. PNG and PDF are made from the SVG.

mod braille;
mod canvas;
mod convert;
mod fonts;
mod layout;
mod legend;
mod marks;
mod page;
mod raster;
mod scene;
mod theme;

use crate::figure::Figure;
pub(crate) use braille::braille;
pub(crate) use canvas::Rect;
pub use convert::Picture;
pub use scene::scene;
pub use theme::Theme;
use verhulst::Error;
use verhulst_wording::message;

/// Points in a millimetre. Lengths are in points, as type is.
pub const MILLIMETRE: f64 = 72.0 / 25.4;
/// The most pixels in a picture.
const PIXELS: f64 = 1e8;

/// How a figure is put on the page.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Width and height in points. By default it suits the figure.
    pub size: Option<(f64, f64)>,
    pub dpi: f64,
    pub theme: Theme,
}

impl Default for Style {
    fn default() -> Self {
        Self { size: None, dpi: 300.0, theme: Theme::Light }
    }
}

impl Style {
    pub fn check(&self) -> Result<(), Error> {
        let (width, height) = self.size.unwrap_or((500.0, 500.0));
        if ![width, height].iter().all(|side| (39.9..=2000.0).contains(&(side / MILLIMETRE))) {
            return Err(Error::input(
                message!("draw-size-out-of-range"),
                message!("draw-size-out-of-range-help"),
            ));
        }
        if !(30.0..=2400.0).contains(&self.dpi)
            || width * height * (self.dpi / 72.0).powi(2) > PIXELS
        {
            let millions = (PIXELS / 1e6).to_string();
            return Err(Error::input(
                message!("draw-too-many-pixels", millions),
                message!("draw-too-many-pixels-help"),
            ));
        }
        Ok(())
    }

    pub fn draw(&self, figure: &Figure) -> Picture {
        Picture::new(page::draw(figure, self), self.dpi)
    }

    /// The SVG and the frames of its panels. A browser has fonts of its own, so none is sought.
    pub(crate) fn draw_for_browser(&self, figure: &Figure) -> (String, Vec<Rect>) {
        let page = page::draw(figure, self);
        (page.svg, page.frames)
    }
}
