//! How XPPAUT reads a number, and how what it alone can do is refused.

use crate::syntax::Span;
use verhulst_base::error::Error;
use verhulst_wording::{Message, message};

pub(super) fn unsupported(span: &Span, fault: Message) -> Error {
    Error::at(span, fault, message!("xpp-unsupported-help"))
}

/// The number that a text begins with, or 0, and what follows it.
pub(super) fn leading_number(text: &str) -> (f64, &str) {
    let bytes = text.as_bytes();
    let past = |at: usize, marks: &[u8]| {
        at + usize::from(bytes.get(at).is_some_and(|byte| marks.contains(byte)))
    };
    let digits = |at: usize| at + bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count();
    let mantissa = digits(past(digits(past(0, b"+-")), b"."));
    let exponent = match past(mantissa, b"eE") {
        after if after > mantissa => digits(past(after, b"+-")),
        _ => mantissa,
    };
    let read = |end: usize| Some((text[..end].parse::<f64>().ok()?, &text[end..]));
    let number = read(exponent).or_else(|| read(mantissa));
    number.filter(|(value, _)| value.is_finite()).unwrap_or((0.0, text))
}
