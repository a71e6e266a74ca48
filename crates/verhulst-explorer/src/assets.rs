//! The page's files, embedded as they are written. A path is only ever compared with this list.

macro_rules! embed {
    ($($name:literal,)*) => {
        &[$(($name, include_bytes!(concat!("../page/", $name)))),*]
    };
}

const FILES: &[(&str, &[u8])] = embed![
    "address.js",
    "base.css",
    "bytes.js",
    "card.js",
    "cards.css",
    "counts.js",
    "dom.js",
    "dynamics.js",
    "editor.js",
    "fields.js",
    "forms.js",
    "gallery.js",
    "geometry.js",
    "icon.svg",
    "index.html",
    "intake.js",
    "lane.js",
    "layout.css",
    "link.js",
    "main.js",
    "model.js",
    "numbers.js",
    "plot.js",
    "ranges.js",
    "save.js",
    "screen.js",
    "server.js",
    "sliders.js",
    "state.js",
    "tables.js",
    "words.js",
];

/// The type of a file, and its content.
pub fn find(path: &str) -> Option<(&'static str, &'static [u8])> {
    let wanted = if path == "/" { "index.html" } else { path.strip_prefix("/page/")? };
    if wanted == "math.woff2" {
        return Some(("font/woff2", verhulst_present::MATH_FONT));
    }
    let (name, bytes) = FILES.iter().find(|(name, _)| *name == wanted)?;
    let kind = match name.rsplit('.').next()? {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some((kind, bytes))
}
