//! Greek letters and their names.

const LETTERS: [(&str, &str); 32] = [
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("epsilon", "ε"),
    ("zeta", "ζ"),
    ("eta", "η"),
    ("theta", "θ"),
    ("iota", "ι"),
    ("kappa", "κ"),
    ("lambda", "λ"),
    ("mu", "μ"),
    ("nu", "ν"),
    ("xi", "ξ"),
    ("pi", "π"),
    ("rho", "ρ"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("upsilon", "υ"),
    ("phi", "φ"),
    ("chi", "χ"),
    ("psi", "ψ"),
    ("omega", "ω"),
    ("Gamma", "Γ"),
    ("Delta", "Δ"),
    ("Theta", "Θ"),
    ("Lambda", "Λ"),
    ("Sigma", "Σ"),
    ("Upsilon", "Υ"),
    ("Phi", "Φ"),
    ("Psi", "Ψ"),
    ("Omega", "Ω"),
];

/// `ρ` for `rho`.
pub fn letter(name: &str) -> Option<&'static str> {
    LETTERS.iter().find(|(other, _)| *other == name).map(|(_, letter)| *letter)
}

/// `rho` for `ρ`.
pub fn name(letter: char) -> Option<&'static str> {
    LETTERS.iter().find(|(_, other)| other.starts_with(letter)).map(|(name, _)| *name)
}

/// A name with its Greek written in letters: `α_12` for `alpha_12`, and `μ2` for `mu2`.
pub fn in_letters(name: &str) -> String {
    let convert = |part: &str| {
        let word = part.trim_end_matches(|c: char| c.is_ascii_digit());
        letter(word).map_or(part.to_owned(), |letter| format!("{letter}{}", &part[word.len()..]))
    };
    name.split('_').map(convert).collect::<Vec<_>>().join("_")
}

/// Whether it is the name of a letter, with or without a subscript.
pub(crate) fn is_spelled_out(name: &str) -> bool {
    let stem = name.split('_').next().unwrap_or(name);
    letter(stem.trim_end_matches(|c: char| c.is_ascii_digit())).is_some()
}
