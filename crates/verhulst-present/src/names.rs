//! How a model's names are set: as Greek letters, with subscripts, or as words.

use verhulst::internal::greek;

fn greek(word: &str) -> &str {
    greek::letter(word).unwrap_or(word)
}

/// One Latin or Greek letter. Words stay upright, and so does Japanese.
pub(crate) fn is_symbol(text: &str) -> bool {
    text.chars().count() == 1 && text.chars().all(|c| c.is_alphabetic() && c < '\u{400}')
}

/// `r_H`, `a12` and `theta_max` as a symbol and its subscript. `prey_density` stays whole.
pub(crate) fn split_name(name: &str) -> (&str, Option<&str>) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match name.split_once('_').unwrap_or((stem, &name[stem.len()..])) {
        (stem, below) if is_symbol(greek(stem)) && !below.is_empty() => {
            (greek(stem), Some(greek(below)))
        }
        _ => (greek(name), None),
    }
}
