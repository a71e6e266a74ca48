//! Repairs that put one name, or a product, in the place of another name.

use crate::{lex, syntax::Span};
use verhulst_base::error::Repair;

/// Characters in which a name is looked for, where it is not typed as it is spelt.
const LONGEST_TYPING: usize = 60;

/// Puts `words` for the `name` with which `span` begins. `None` if the name has no bytes of its own.
pub(crate) fn renaming(text: &str, span: &Span, name: &str, words: &str) -> Option<Repair> {
    let end = span.start + typed_length(text, span, name)?;
    Some(Repair::Replace { span: span.start..end, words: words.into() })
}

/// `k_1` may be typed as `ｋ＿１`, `k₁` or `k_{1}`, and a span may go on to arguments or a time.
fn typed_length(text: &str, span: &Span, name: &str) -> Option<usize> {
    let (before, rest) = text.split_at(span.start);
    if rest.starts_with(name) {
        return Some(name.len());
    }
    let ends = rest.char_indices().map(|(at, c)| at + c.len_utf8()).take(LONGEST_TYPING);
    let length = ends
        .take_while(|&end| end <= span.len())
        .find(|&end| lex::spelling(&rest[..end]) == name)?;
    // In `r\mathrm{gain}` or `k_{1}N`, plain words would run into their neighbour.
    let would_join = before.ends_with(char::is_alphanumeric)
        || rest[length..].starts_with(char::is_alphanumeric);
    (!would_join).then_some(length)
}
