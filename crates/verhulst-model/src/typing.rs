//! Reads full-width typing, typographic signs, superscripts and subscripts as they are meant.

use crate::syntax::Span;
use unicode_normalization::UnicodeNormalization;

/// Ends a name without leaving a space: `N₀e` is two names.
pub(crate) const BOUNDARY: char = '\u{200c}';

/// The text in plain characters, each with the place that it came from.
pub(crate) fn plain(text: &str) -> Vec<(char, Span)> {
    let mut out: Vec<(char, Span)> = Vec::new();
    let mut rest = text.char_indices().peekable();
    while let Some((start, c)) = rest.next() {
        let mut span = start..start + c.len_utf8();
        let script = [is_superscript, is_subscript].into_iter().find(|test| test(c));
        let meant = if let Some(same_script) = script {
            while let Some((_, next)) = rest.next_if(|&(_, next)| same_script(next)) {
                span.end += next.len_utf8();
            }
            let inner: String = text[span.clone()].nfkc().map(sign).collect();
            let spaced: String = inner.chars().flat_map(|c| [c, BOUNDARY]).collect();
            match is_superscript(c) {
                // Raised letters multiply: eʳᵗ.
                true if inner.contains(char::is_alphabetic) => format!("^({spaced})"),
                true => format!("^({inner})"),
                false => format!("_{{{inner}}}"),
            }
        } else if c.is_ascii() {
            out.push((c, span));
            continue;
        } else {
            // A Japanese keyboard types the long vowel where a minus is meant.
            let after_kana = out.last().is_some_and(|(c, _)| ('ぁ'..='ヿ').contains(c));
            match c {
                'ー' | 'ｰ' if !after_kana => "-".into(),
                '≤' | '≦' => "<=".into(),
                '≥' | '≧' => ">=".into(),
                '≠' => "!=".into(),
                '√' => format!("{BOUNDARY}sqrt"),
                '∞' if out.last().is_some_and(|(c, _)| c.is_alphabetic()) => "_inf".into(),
                '∞' if out.last().is_some_and(|(c, _)| matches!(c, '_' | '{')) => "inf".into(),
                'π' => format!("{BOUNDARY}pi{BOUNDARY}"),
                '〜' | '～' | '…' => "..".into(),
                '\u{feff}' | '\u{200b}' | '\u{ad}' | '\u{200e}' | '\u{200f}' => continue,
                '´' => "'".into(),
                _ => match c.nfkc().map(sign).collect::<String>() {
                    fraction if fraction.len() > 1 && fraction.contains('/') => {
                        format!("({fraction})")
                    }
                    other => other,
                },
            }
        };
        out.extend(meant.chars().map(|c| (c, span.clone())));
    }
    out
}

/// The bytes from which a run of one or more plain characters came.
pub(crate) fn extent(characters: &[(char, Span)]) -> Span {
    let (_, first) = &characters[0];
    let (_, last) = &characters[characters.len() - 1];
    first.start..last.end
}

fn sign(c: char) -> char {
    match c {
        '−' | '–' | '—' | '‐' | '‑' | '―' => '-',
        '×' | '·' | '⋅' | '∗' | '∙' | '・' | '•' => '*',
        '÷' | '⁄' | '∕' => '/',
        '′' | '’' => '\'',
        // A Japanese keyboard has the yen where the backslash is.
        '¥' => '\\',
        '、' => ',',
        '。' => '.',
        '「' => '[',
        '」' => ']',
        '\u{2028}' | '\u{2029}' | '\u{85}' => '\n',
        _ => c,
    }
}

fn is_superscript(c: char) -> bool {
    matches!(c, '²' | '³' | '¹' | '⁰'..='ⁿ' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ')
}

fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ')
}
