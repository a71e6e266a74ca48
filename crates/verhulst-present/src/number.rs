//! Numbers as people read them.

use verhulst_wording::say;

/// To so many significant digits, without trailing zeros.
pub fn digits(value: f64, count: usize) -> String {
    if !value.is_finite() {
        return if value.is_nan() { say!("words-undefined") } else { value.to_string() };
    }
    let rounded: f64 = format!("{value:.*e}", count - 1).parse().unwrap_or(value);
    match rounded.abs() {
        0.0 => "0".into(),
        1e-4..1e4 => rounded.to_string(),
        // Rounding 12345 to 12340 would save nothing.
        1e4..1e7 if count < 7 => value.round().to_string(),
        1e4..1e7 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

pub fn short(value: f64) -> String {
    digits(value, 4)
}

/// A digit or a minus sign as a superscript.
pub fn superscript(c: char) -> Option<char> {
    match c {
        '-' | '−' => Some('⁻'),
        _ => "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(c.to_digit(10)? as usize),
    }
}

/// A whole number in superscripts.
pub fn raised(exponent: &str) -> String {
    exponent.chars().filter_map(superscript).collect()
}

/// As [`short`], with a power of ten written as a textbook has it: 10¹², or 2.5 × 10⁻⁶.
pub fn typeset(value: f64) -> String {
    let text = short(value);
    let Some((mantissa, exponent)) = text.split_once('e').filter(|_| value.is_finite()) else {
        return text;
    };
    let power = raised(exponent);
    match mantissa {
        "1" => format!("10{power}"),
        "-1" => format!("-10{power}"),
        _ => format!("{mantissa} × 10{power}"),
    }
}

/// A value that the user gave, with all the digits that they are likely to have typed.
pub fn given(value: f64) -> String {
    digits(value, 10)
}

/// With every digit, so that it reads back as the same number. An undefined value is empty.
pub fn exact(value: f64) -> String {
    match value.abs() {
        size if size.is_nan() => String::new(),
        0.0 => "0".into(),
        1e-5..1e15 | f64::INFINITY => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// The fewest digits, from four, that tell all different values apart.
pub fn distinguishing(values: &[f64]) -> usize {
    /// Values this close, relatively, differ only in the last of the twelve digits that are shown.
    const SAME_VALUE: f64 = 1e-11;
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.dedup_by(|a, b| (*a - *b).abs() <= SAME_VALUE * b.abs());
    (4..12)
        .find(|&count| sorted.windows(2).all(|w| digits(w[0], count) != digits(w[1], count)))
        .unwrap_or(12)
}
