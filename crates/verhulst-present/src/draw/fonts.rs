//! The embedded Latin and Greek font, and the system's fonts for whatever it lacks.

use crate::figure::{Label, Level};
use resvg::usvg::fontdb::{Database, FaceInfo, Style, Weight};
use std::{collections::BTreeSet, sync::LazyLock};
use ttf_parser::Face;
use unicode_width::UnicodeWidthChar;

/// Upright, then italic. Arimo has Arial's widths, so an SVG keeps its layout where it is missing.
const FILES: [&[u8]; 2] = [
    include_bytes!("../../fonts/Arimo-Regular.ttf"),
    include_bytes!("../../fonts/Arimo-Italic.ttf"),
];
pub(super) const FAMILIES: &str = "Arimo, Arial, Helvetica, 'Liberation Sans', sans-serif";
/// Japanese shapes first: Chinese fonts draw the same characters differently.
const PREFERRED: [&str; 7] = [
    "Noto Sans CJK JP",
    "Noto Sans JP",
    "Hiragino Sans",
    "Yu Gothic",
    "Meiryo",
    "IPAexGothic",
    "DejaVu Sans",
];
/// The size of a subscript.
pub(super) const SCRIPT: f64 = 0.72;

static FACES: LazyLock<[Option<Face>; 2]> =
    LazyLock::new(|| FILES.map(|file| Face::parse(file, 0).ok()));
static SYSTEM: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});

/// In units of the type's size.
fn advance(c: char, italic: bool) -> Option<f64> {
    let face = FACES[usize::from(italic)].as_ref()?;
    Some(f64::from(face.glyph_hor_advance(face.glyph_index(c)?)?) / f64::from(face.units_per_em()))
}

pub(super) fn is_embedded(c: char) -> bool {
    advance(c, false).is_some()
}

pub(super) fn width(label: &Label, size: f64) -> f64 {
    let guess = |c: char| [0.0, 0.62, 1.0][c.width().unwrap_or(1).min(2)];
    let each = label.0.iter().map(|piece| {
        let scale = if piece.level == Level::Base { size } else { SCRIPT * size };
        scale
            * piece
                .text
                .chars()
                .map(|c| advance(c, piece.italic).unwrap_or_else(|| guess(c)))
                .sum::<f64>()
    });
    each.sum()
}

/// The embedded faces, and from the system only those that `foreign` needs. Also returns the
/// characters that no font has.
pub(super) fn covering(foreign: &BTreeSet<char>) -> (Database, String) {
    let mut fonts = Database::new();
    let mut missing = foreign.clone();
    FILES.iter().for_each(|file| fonts.load_font_data(file.to_vec()));
    if missing.is_empty() {
        return (fonts, String::new());
    }
    let rank = |face: &&FaceInfo| {
        let preferred = PREFERRED
            .iter()
            .position(|name| face.families.iter().any(|(family, _)| family == name));
        (
            face.style != Style::Normal,
            face.weight.0.abs_diff(Weight::NORMAL.0),
            preferred.unwrap_or(PREFERRED.len()),
            face.post_script_name.clone(),
        )
    };
    let mut candidates: Vec<&FaceInfo> = SYSTEM.faces().collect();
    candidates.sort_by_cached_key(rank);
    for candidate in candidates {
        let before = missing.len();
        if before == 0 {
            break;
        }
        SYSTEM.with_face_data(candidate.id, |data, index| {
            Face::parse(data, index)
                .map(|face| missing.retain(|&c| face.glyph_index(c).is_none()))
                .ok()
        });
        if missing.len() < before {
            fonts.push_face_info(candidate.clone());
        }
    }
    (fonts, missing.into_iter().collect())
}
