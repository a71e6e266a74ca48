//! Proposes what a mistyped name was meant to be.

/// The known name that differs only in case, or by a slip of the fingers.
pub(crate) fn closest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let fold = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "");
    let typed = fold(name);
    // Any two short names are a slip apart, so only their case counts.
    let allowed = match typed.chars().count() {
        0..=2 | 65.. => 0,
        3..=5 => 1,
        _ => 2,
    };
    known
        .iter()
        .filter(|&&other| {
            other != name && other.len().abs_diff(name.len()) < 12 && name.len() < 200
        })
        .map(|&other| (strsim::damerau_levenshtein(&typed, &fold(other)), other))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, other)| other)
}

/// `a*H*P` for `aHP`. A single letter that is not known may stand among the known names.
pub(crate) fn as_product(name: &str, known: &[&str]) -> Option<String> {
    if name.len() > 64 {
        return None;
    }
    // The best split of each prefix: its unknown letters, then its parts.
    let mut best: Vec<Option<(usize, Vec<&str>)>> = vec![None; name.len() + 1];
    best[0] = Some((0, Vec::new()));
    for (start, letter) in name.char_indices() {
        let Some((unknown, parts)) = best[start].clone() else { continue };
        let names =
            known.iter().filter(|&&other| other != name && name[start..].starts_with(other));
        let lone = letter.is_alphabetic().then_some((letter.len_utf8(), 1));
        for (length, cost) in names.map(|other| (other.len(), 0)).chain(lone) {
            let slot = &mut best[start + length];
            let score = (unknown + cost, parts.len() + 1);
            if slot.as_ref().is_none_or(|(unknown, parts)| score < (*unknown, parts.len())) {
                *slot = Some((score.0, [&parts[..], &[&name[start..start + length]]].concat()));
            }
        }
    }
    let (unknown, parts) = best.pop()??;
    (parts.len() > 1 && unknown <= 1).then(|| parts.join("*"))
}

/// The better of a product and a respelling.
pub(crate) fn proposal(name: &str, values: &[&str], functions: &[&str]) -> Option<String> {
    let product = as_product(name, values);
    let exact = product.as_ref().is_some_and(|p| p.split('*').all(|part| values.contains(&part)));
    let same_letters = values.iter().find(|other| other.eq_ignore_ascii_case(name));
    match same_letters {
        Some(other) => Some(other.to_string()),
        None if exact => product,
        None => closest(name, &[values, functions].concat()).map(str::to_owned).or(product),
    }
}
