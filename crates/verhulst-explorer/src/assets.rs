//! The page's files, embedded as they are written, and its wording. A path is only ever compared
//! with the names here.

use serde_json::{Map, Value, json};
use std::sync::LazyLock;
use verhulst_wording::{Piece, page_messages};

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
    "say.js",
    "screen.js",
    "server.js",
    "sliders.js",
    "state.js",
    "tables.js",
    "words.js",
];

static INDEX: LazyLock<String> = LazyLock::new(|| worded(include_str!("../page/index.html")));
static WORDING: LazyLock<String> = LazyLock::new(wording_module);

/// Puts the words of each message in place of its `{{id}}`, so that the page opens with them.
fn worded(html: &str) -> String {
    page_messages().into_iter().fold(html.into(), |html, (id, pieces)| match &pieces[..] {
        [Piece::Words(words)] => html.replace(&format!("{{{{{id}}}}}"), &escaped(words)),
        _ => html,
    })
}

/// For an element, or an attribute in double quotes.
fn escaped(words: &str) -> String {
    words.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// What `page/wording.d.ts` declares.
fn wording_module() -> String {
    let piece = |piece| match piece {
        Piece::Words(words) => json!(words),
        Piece::Slot(name) => json!({"slot": name}),
    };
    let messages: Map<String, Value> = page_messages()
        .into_iter()
        .map(|(id, pieces)| (id.into(), pieces.into_iter().map(piece).collect()))
        .collect();
    format!("export const WORDING = {};\n", Value::Object(messages))
}

/// The type of a file, and its content.
pub fn find(path: &str) -> Option<(&'static str, &'static [u8])> {
    let name = if path == "/" { "index.html" } else { path.strip_prefix("/page/")? };
    let bytes = match name {
        "index.html" => INDEX.as_bytes(),
        "wording.js" => WORDING.as_bytes(),
        "math.woff2" => verhulst_present::MATH_FONT,
        _ => FILES.iter().find(|(other, _)| *other == name)?.1,
    };
    let kind = match name.rsplit('.').next()? {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        "woff2" => "font/woff2",
        _ => "text/javascript; charset=utf-8",
    };
    Some((kind, bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_opens_with_all_its_words() {
        assert!(INDEX.contains(">Copy link</button>"));
        assert!(!INDEX.contains("{{"));
    }

    #[test]
    fn words_cannot_become_markup() {
        assert_eq!(escaped(r#"<a b="&">"#), "&lt;a b=&quot;&amp;&quot;&gt;");
    }

    #[test]
    fn the_module_has_each_message_as_its_pieces() {
        assert!(WORDING.contains(r#""page-slider-value":["Value of ",{"slot":"name"}]"#));
    }
}
