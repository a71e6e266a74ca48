//! Proposes what a mistyped name was meant to be.

/// The known name that differs only in case, or by a slip of the fingers.
pub fn closest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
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

const KEYBOARD: [&str; 3] = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];

fn are_neighbours(a: char, b: char) -> bool {
    let place = |key: char| (0..3).find_map(|row| Some((row, KEYBOARD[row].find(key)?)));
    place(a).zip(place(b)).is_some_and(|(a, b)| a.0 == b.0 && a.1.abs_diff(b.1) == 1)
}

/// Whether one slip of the fingers makes `typed` of `meant`: two letters swapped, one dropped or
/// doubled, or the next key struck. Names that are merely alike, as `lag` and `log` are, or that
/// differ in a subscript or a number, are meant to differ.
pub fn is_a_slip_for(typed: &str, meant: &str) -> bool {
    let is_a_word =
        |name: &str| name.len() > 2 && name.chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    if typed == meant || !is_a_word(typed) || !is_a_word(meant) {
        return false;
    }
    let [typed, meant] = [typed, meant].map(|name| name.to_lowercase().chars().collect::<Vec<_>>());
    let same = typed.iter().zip(&meant).take_while(|(a, b)| a == b).count();
    let is_a_subscript =
        |name: &[char]| same > 0 && name[same - 1] == '_' && name.len() <= same + 2;
    if is_a_subscript(&typed) || is_a_subscript(&meant) {
        return false;
    }
    match (&typed[same..], &meant[same..]) {
        ([], []) => true,
        ([a, b, rest @ ..], [c, d, others @ ..]) if (a, b) == (d, c) && rest == others => true,
        // `Kmax` is no slip for `Lmax`, nor `max` for `ymax`.
        _ if same == 0 => false,
        ([a, rest @ ..], [b, others @ ..]) if rest == others => are_neighbours(*a, *b),
        ([extra, rest @ ..], others) if rest == others => *extra == typed[same - 1],
        (rest, [_, others @ ..]) => rest == others,
        _ => false,
    }
}
