//! The names that a model has, and the ways in which a longer name can be cut into them.

use crate::greek;
use rustc_hash::FxHashMap;

/// In characters. No product on a blackboard is longer, and the work grows with the square.
const LONGEST: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NameRole {
    /// A variable, a function's argument, or a quantity that follows one.
    Varying,
    /// A parameter with a value, or a quantity that never changes.
    Constant,
    /// A parameter with no value.
    Symbol,
    /// It can only come last, before its bracket.
    Function,
}

/// How far a name may be cut into letters that the model does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NewLetters {
    None,
    /// One, at the start. A general function, as in `Nf(N)`, is at the end.
    First,
    /// Up to two, anywhere.
    Few,
}

/// What follows a name wherever it is used, which decides what its last piece can be.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ending {
    pub is_applied: bool,
    /// Whether that bracket makes a last letter a general function.
    pub is_a_function: bool,
    pub is_raised: bool,
    /// Whether what follows without a space holds something that varies: a bracket, an exponent or a name.
    pub operand_varies: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cutting<'a> {
    pub pieces: Vec<&'a str>,
    pub new_letters: usize,
    /// Whether it holds a variable, an argument or `t`.
    pub varies: bool,
}

#[derive(Default)]
pub(super) struct Lexicon {
    pub roles: FxHashMap<String, NameRole>,
}

/// A parameter as a blackboard names it: `r`, `β`, `beta`, `a12` or `r_1`. A subscript of letters
/// counts only where its end shows, as in `r_maxN`, `r_HH` and `s_AN_t`, or with `loosely`.
fn is_a_letter(piece: &str, rest: &str, loosely: bool) -> bool {
    let (stem, below) = piece.split_once('_').unwrap_or_else(|| {
        let stem = piece.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem, &piece[stem.len()..])
    });
    let is_symbol = stem.parse().is_ok_and(|c: char| c.is_alphabetic() && c < '\u{400}');
    let is_number = below.chars().all(|c| c.is_ascii_digit());
    let ends_with_its_case =
        below.chars().all(char::is_lowercase) && rest.starts_with(char::is_uppercase);
    let is_single =
        below.chars().count() == 1 && (loosely || below == rest || rest.ends_with("_t"));
    (is_symbol || greek::letter(stem).is_some())
        && (is_number || ends_with_its_case || is_single)
        && !piece.ends_with('_')
}

impl Lexicon {
    pub fn role(&self, name: &str) -> Option<NameRole> {
        self.roles.get(name).copied()
    }

    pub fn varies(&self, name: &str) -> bool {
        name == "t" || self.role(name) == Some(NameRole::Varying)
    }

    /// Whether a piece varies and whether it is new, if it can stand here.
    fn admit(
        &self,
        piece: &str,
        rest: &str,
        ending: Ending,
        new: NewLetters,
    ) -> Option<(bool, bool)> {
        let is_last = rest.is_empty();
        let loosely = new == NewLetters::Few;
        let is_a_letter = || is_a_letter(piece, rest, loosely);
        // The product goes on, as in `cR^t` and `aT_{h}N`.
        let goes_on = is_last && ending.operand_varies && !ending.is_applied;
        match (piece, self.role(piece)) {
            ("t", _) => is_last.then_some((true, false)),
            ("e", None | Some(NameRole::Symbol)) if is_last && ending.is_raised => {
                Some((goes_on, false))
            }
            // `ymax(1 - y)` calls no function.
            ("max" | "min" | "mod" | "if", Some(NameRole::Function)) => None,
            (_, Some(NameRole::Function)) => {
                (is_last && ending.is_applied).then_some((ending.operand_varies, false))
            }
            (_, role @ (None | Some(NameRole::Symbol))) if is_last && ending.is_a_function => {
                is_a_letter().then_some((true, role.is_none()))
            }
            (_, Some(role)) => Some((role == NameRole::Varying || goes_on, false)),
            (_, None) => {
                ((!is_last || (goes_on && loosely)) && is_a_letter()).then_some((goes_on, true))
            }
        }
    }

    /// The ways to cut a name, those with the fewest new letters first. Of ways that are alike in
    /// that and in whether they vary, two are enough to show that there is more than one.
    pub fn cuttings<'a>(&self, name: &'a str, ending: Ending, new: NewLetters) -> Vec<Cutting<'a>> {
        let ends: Vec<usize> = name.char_indices().map(|(at, _)| at).chain([name.len()]).collect();
        if ends.len() > LONGEST + 1 {
            return Vec::new();
        }
        // The cuttings of each prefix.
        let mut ways: Vec<Vec<Cutting>> = vec![Vec::new(); ends.len()];
        ways[0].push(Cutting::default());
        for from in 0..ends.len() - 1 {
            let shorter = std::mem::take(&mut ways[from]);
            for to in (from + 1..ends.len()).filter(|_| !shorter.is_empty()) {
                let allowed = match new {
                    NewLetters::First if from == 0 || to == ends.len() - 1 => 1,
                    NewLetters::None | NewLetters::First => 0,
                    NewLetters::Few => 2,
                };
                let piece = &name[ends[from]..ends[to]];
                let admitted = self.admit(piece, &name[ends[to]..], ending, new);
                let Some((varies, is_new)) = admitted.filter(|_| piece != name) else { continue };
                for way in shorter.iter().filter(|way| !is_new || way.new_letters < allowed) {
                    let longer = Cutting {
                        pieces: [&way.pieces[..], &[piece]].concat(),
                        new_letters: way.new_letters + usize::from(is_new),
                        varies: way.varies || varies,
                    };
                    let is_alike = |other: &&Cutting| {
                        other.new_letters == longer.new_letters && other.varies == longer.varies
                    };
                    if ways[to].iter().filter(is_alike).count() < 2 {
                        ways[to].push(longer);
                    }
                }
            }
        }
        let mut whole = ways.pop().unwrap_or_default();
        whole.sort_by_key(|way| (way.new_letters, way.pieces.len()));
        whole
    }
}
