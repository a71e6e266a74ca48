//! Numbers as people write them: `1,234.5`, `1.234,5`, `1 234`, `▲12`, `8羽`, `1.2万`.

use super::name;
use crate::DecimalMark;

/// A number under each decimal mark that can read it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Written<'a> {
    pub point: Option<f64>,
    pub comma: Option<f64>,
    /// What follows the digits, such as `kg`.
    pub unit: &'a str,
}

impl Written<'_> {
    pub fn with(&self, mark: DecimalMark) -> Option<f64> {
        if mark == DecimalMark::Comma { self.comma } else { self.point }
    }
}

/// Digits with at most a sign and one point: nearly every cell of a large file.
pub(crate) fn is_plain(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let others = digits.iter().filter(|b| !b.is_ascii_digit()).count();
    others < digits.len() && (others == 0 || (others == 1 && digits.contains(&b'.')))
}

/// `12,5`, the usual cell where the decimal mark is a comma.
pub(super) fn with_plain_comma(text: &str) -> Option<f64> {
    let comma = text.bytes().position(|byte| !byte.is_ascii_digit())?;
    let fraction = text[comma..].strip_prefix(',').filter(|rest| !matches!(rest.len(), 0 | 3))?;
    let mut buffer = [0; 24];
    let pointed = buffer
        .get_mut(..text.len())
        .filter(|_| fraction.bytes().all(|byte| byte.is_ascii_digit()))?;
    pointed.copy_from_slice(text.as_bytes());
    pointed[comma] = b'.';
    std::str::from_utf8(pointed).ok()?.parse().ok()
}

/// `text` has been through [`super::narrow`].
pub(crate) fn parse(text: &str) -> Option<Written<'_>> {
    if is_plain(text) {
        let point = text.parse().ok().filter(|value: &f64| value.is_finite());
        let comma = match text.split_once('.') {
            None => point,
            Some((_, fraction)) if fraction.len() != 3 => None,
            Some(_) => read(text.trim_start_matches('-'), ',', '.')
                .map(|size| if text.starts_with('-') { -size } else { size }),
        };
        return point.map(|_| Written { point, comma, unit: "" });
    }
    if let Some(value) = with_plain_comma(text) {
        return Some(Written { point: None, comma: Some(value), unit: "" });
    }
    let (sign, text) = unsigned(text);
    let mut end = text.find(|c: char| !c.is_ascii_digit() && !".,' ".contains(c));
    if let Some(at) = end
        && let Some(power) = text[at..].strip_prefix(['e', 'E'])
        && let digits = power.strip_prefix(['+', '-']).unwrap_or(power)
        && digits.starts_with(|c: char| c.is_ascii_digit())
    {
        end = Some(text.len() - digits.trim_start_matches(|c: char| c.is_ascii_digit()).len());
    }
    let (spaced, rest) = text.split_at(end.unwrap_or(text.len()));
    let digits = spaced.trim_end();
    let scales = [("百万", 1e6), ("千", 1e3), ("万", 1e4), ("億", 1e8)];
    let scaled = scales.iter().find_map(|(word, size)| Some((*size, rest.strip_prefix(word)?)));
    let (scale, unit) = scaled.unwrap_or((1.0, rest));
    // `12 birds` is a count, `2019 survey` a title and `3O` a slip.
    let word = digits.len() < spaced.len()
        && !(digits.len() == 4 && digits.starts_with(['1', '2']))
        && unit.len() > 2
        && unit.chars().all(|c| c.is_lowercase() || "./".contains(c));
    if !(unit.is_empty() || word || name::is_unit(unit)) {
        return None;
    }
    let value = |decimal, thousands| {
        read(digits, decimal, thousands).map(|x| sign * x * scale).filter(|x| x.is_finite())
    };
    let (point, comma) = (value('.', ','), value(',', '.'));
    point.or(comma).map(|_| Written { point, comma, unit })
}

/// Brackets are not a minus: in tables of counts they mark an estimate as often as a loss.
fn unsigned(text: &str) -> (f64, &str) {
    match text.strip_prefix(['-', '▲', '△']) {
        Some(rest) => (-1.0, rest.trim_start()),
        None => (1.0, text.strip_prefix(['+', '\'']).unwrap_or(text)),
    }
}

fn read(text: &str, decimal: char, thousands: char) -> Option<f64> {
    let (mantissa, power) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    if mantissa.ends_with(',') {
        return None;
    }
    let separators = [thousands, ' ', '\''];
    if let Some((first, rest)) = whole.split_once(separators) {
        let sizes = || rest.rsplit(separators).map(str::len);
        // India groups by two above the first thousand: 12,34,567.
        let lakhs = thousands == ',' && sizes().skip(1).all(|size| size == 2);
        let grouped = sizes().next() == Some(3) && (lakhs || sizes().all(|size| size == 3));
        if !grouped
            || !(1..=3).contains(&first.len())
            || first.starts_with('0')
            || !power.is_empty()
        {
            return None;
        }
    }
    let mut plain = String::with_capacity(text.len() + 1);
    plain.extend(whole.chars().filter(|c| !separators.contains(c)));
    plain.extend([".", fraction, power]);
    plain.parse().ok()
}
