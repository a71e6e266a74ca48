//! One drawn figure in each of its formats.

use super::{fonts, page::Page};
use krilla::{Document, geom::Size, page::PageSettings};
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::{
    tiny_skia::{Pixmap, Transform},
    usvg::{self, fontdb::Database},
};
use std::{
    io::{self, Write},
    sync::Arc,
};
use verhulst_wording::say;

pub struct Picture {
    pub svg: String,
    /// Characters that no font on this system has.
    missing: String,
    fonts: Arc<Database>,
    dpi: f64,
}

impl Picture {
    pub(super) fn new(page: Page, dpi: f64) -> Self {
        let (fonts, missing) = fonts::covering(&page.foreign);
        Self { svg: page.svg, missing, fonts: fonts.into(), dpi }
    }

    pub fn warning(&self) -> Option<String> {
        (!self.missing.is_empty()).then(|| say!("picture-font-missing", characters = self.missing))
    }

    /// At 72 dots an inch, a unit of the tree is a point.
    fn tree(&self, image_rendering: usvg::ImageRendering) -> io::Result<usvg::Tree> {
        let options = usvg::Options {
            dpi: 72.0,
            fontdb: self.fonts.clone(),
            image_rendering,
            ..Default::default()
        };
        usvg::Tree::from_str(&self.svg, &options).map_err(io::Error::other)
    }

    pub fn write_png(&self, out: &mut dyn Write) -> io::Result<()> {
        // A density image was made for this resolution, so there is nothing to smooth.
        let tree = self.tree(if self.dpi >= 200.0 {
            usvg::ImageRendering::OptimizeSpeed
        } else {
            usvg::ImageRendering::OptimizeQuality
        })?;
        let [width, height] = [tree.size().width(), tree.size().height()]
            .map(|side| (f64::from(side) * self.dpi / 72.0).round() as u32);
        let mut pixmap = Pixmap::new(width, height)
            .ok_or_else(|| io::Error::other(say!("picture-too-large")))?;
        let scale = Transform::from_scale(
            width as f32 / tree.size().width(),
            height as f32 / tree.size().height(),
        );
        resvg::render(&tree, scale, &mut pixmap.as_mut());
        // Journals ask for no transparency, and for the resolution in the file.
        let mut opaque = vec![0; 3 * pixmap.pixels().len()];
        opaque
            .chunks_exact_mut(3)
            .zip(pixmap.data().chunks_exact(4))
            .for_each(|(to, from)| to.copy_from_slice(&from[..3]));
        let per_metre = (self.dpi / 0.0254).round() as u32;
        let mut encoder = png::Encoder::new(out, width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&opaque)?;
        Ok(writer.finish()?)
    }

    pub fn write_pdf(&self, out: &mut dyn Write) -> io::Result<()> {
        let tree = self.tree(usvg::ImageRendering::OptimizeSpeed)?;
        let failed = || io::Error::other(say!("picture-pdf-failed"));
        let size = Size::from_wh(tree.size().width(), tree.size().height()).ok_or_else(failed)?;
        let mut document = Document::new();
        let mut page = document.start_page_with(PageSettings::new(size));
        let mut surface = page.surface();
        surface.draw_svg(&tree, size, SvgSettings::default()).ok_or_else(failed)?;
        surface.finish();
        page.finish();
        out.write_all(&document.finish().map_err(|_| failed())?)
    }
}
