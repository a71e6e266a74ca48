//! Finds the products that are written without spaces, as `rN_t` and `aHP` are, and the functions
//! that are left general, as `f` is in `dn/dt = f(n)`. `docs/language.md` gives the rules.
//!
//! A name may start with a letter that has no value yet. `derive` and `fit` take that letter as a
//! parameter, and any other command asks for its value.

mod lexicon;
mod place;
mod rules;

use crate::{
    function::built_in,
    greek,
    head::{self, Split},
    lex::{KEYWORDS, Kind, Token},
    syntax::{Head, Span},
};
use lexicon::{Cutting, Lexicon, NewLetters, Role};
use place::{Place, Statement};
use rustc_hash::{FxHashMap, FxHashSet};

/// A letter that one product brings in can complete another. Longer chains are not followed.
const ROUNDS: usize = 6;
/// More than `derive` takes.
const GENERAL_FUNCTIONS: usize = 100;

/// How the names with no value and no definition were read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notation {
    /// Each name that was cut, with its factors.
    pub products: Vec<(String, Vec<String>)>,
    /// Names that stay whole, though a product may have been meant.
    pub doubts: Vec<Doubt>,
    /// Functions of a variable that have no definition.
    pub functions: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Doubt {
    pub name: String,
    pub span: Span,
    pub factors: Vec<String>,
    pub reason: Reason,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reason {
    Divisor,
    Exponent,
    /// With the factors of another way to cut it.
    SeveralWays(Vec<String>),
    /// `Nt` in a map is more likely `N_t`.
    LostSubscript,
    /// It has too many new letters, or no variable.
    TooLittleKnown,
}

/// A name with no definition, and all its uses.
struct Open<'a> {
    name: &'a str,
    span: Span,
    places: Vec<Place<'a>>,
    has_value: bool,
}

struct Reader<'a> {
    splits: &'a [Split],
    lexicon: Lexicon,
    variables: FxHashSet<&'a str>,
    discrete: bool,
    /// The arguments of all functions that are not also names of the model.
    arguments: FxHashSet<&'a str>,
    /// Names that have a value from outside, but can only be found within a longer one.
    wanted: Vec<String>,
    /// Whether the author shows that a product is never written without a sign or a space.
    spells_out_products: bool,
}

fn owned(pieces: &[&str]) -> Vec<String> {
    pieces.iter().map(|&piece| piece.into()).collect()
}

fn arguments(split: &Split) -> &[String] {
    if let Head::Function(names) = &split.head { names } else { &[] }
}

/// Cuts the products among the tokens. `given` are the names that have values outside the text.
pub(crate) fn cut(splits: &mut [Split], text: &str, given: &[String]) -> Notation {
    let mut notation = read(splits, text, given);
    let factors: FxHashMap<&str, &[String]> =
        notation.products.iter().map(|(name, factors)| (name.as_str(), &factors[..])).collect();
    for split in splits.iter_mut().filter(|_| !factors.is_empty()) {
        for token in std::mem::take(&mut split.rest) {
            let name = token.name().filter(|name| !arguments(split).iter().any(|own| own == name));
            match name.and_then(|name| factors.get(name)) {
                Some(factors) => split.rest.extend(pieces(&token, factors, text)),
                None => split.rest.push(token),
            }
        }
    }
    // In `Nf(N)`, only the cut lays the function bare.
    notation.functions = general_functions(splits, text, given);
    notation.doubts.retain(|doubt| !notation.functions.contains(&doubt.name));
    notation
}

fn general_functions(splits: &[Split], text: &str, given: &[String]) -> Vec<String> {
    let mut reader = Reader::new(splits, text);
    let open = reader.open_names(given);
    reader.follow_quantities(&FxHashSet::default());
    // A word that merely ends in f or g is no function for that.
    let is_named_so =
        |open: &Open| open.name.len() == 1 || open.places.iter().any(|p| p.sole_argument.is_some());
    let functions = open
        .iter()
        .filter(|open| !open.has_value && reader.is_a_function(open) && is_named_so(open));
    functions.take(GENERAL_FUNCTIONS).map(|open| open.name.into()).collect()
}

fn pieces(token: &Token, factors: &[String], text: &str) -> Vec<Token> {
    let as_typed = token.name() == Some(&text[token.span.clone()]);
    let mut end = token.span.start;
    let piece = |factor: &String| {
        let start = end;
        end += factor.len();
        Token {
            kind: Kind::Name(factor.clone()),
            span: if as_typed { start..end } else { token.span.clone() },
            spaced: token.spaced && start == token.span.start,
        }
    };
    factors.iter().map(piece).collect()
}

fn read(splits: &[Split], text: &str, given: &[String]) -> Notation {
    let mut reader = Reader::new(splits, text);
    let open = reader.open_names(given);
    reader.follow_quantities(&FxHashSet::default());
    reader.spells_out_products |= open.iter().any(|name| reader.stands_beside_its_variable(name));

    let mut cut = FxHashSet::default();
    for _ in 0..ROUNDS {
        // A value for a hidden letter is the last resort, after all that the text itself tells.
        if !reader.cut_more(&open, &mut cut, false) && !reader.cut_more(&open, &mut cut, true) {
            break;
        }
        reader.follow_quantities(&cut);
    }

    let mut notation = Notation::default();
    for open in open.iter().filter(|open| !open.has_value) {
        let name = open.name.to_owned();
        let ways = cut.contains(open.name).then(|| reader.products(open, NewLetters::None));
        let doubt = match ways.as_deref().unwrap_or_default() {
            [only] => {
                notation.products.push((name, owned(&only.pieces)));
                continue;
            }
            [one, other, ..] => Some((one.clone(), Reason::SeveralWays(owned(&other.pieces)))),
            [] => reader.doubt(open),
        };
        notation.doubts.extend(doubt.map(|(way, reason)| Doubt {
            name,
            span: open.span.clone(),
            factors: owned(&way.pieces),
            reason,
        }));
    }
    notation
}

impl<'a> Reader<'a> {
    fn new(splits: &'a [Split], text: &str) -> Self {
        let mut lexicon = Lexicon::default();
        let mut define = |name: &str, role: Role| _ = lexicon.0.insert(name.into(), role);
        built_in().for_each(|name| define(name, Role::Function));
        define("pi", Role::Constant);
        for Split { name, head, .. } in splits {
            define(
                name,
                if let Head::Function(_) = head { Role::Function } else { Role::Constant },
            );
        }
        let mut variables = FxHashSet::default();
        let mut discrete = false;
        for (name, steps) in head::likely_variables(splits) {
            variables.insert(name);
            define(name, Role::Varying);
            define(&format!("{name}_0"), Role::Constant);
            if steps {
                define(&format!("{name}_t"), Role::Varying);
            }
            discrete |= steps;
        }
        let mut own = FxHashSet::default();
        for argument in splits.iter().flat_map(arguments).filter(|name| *name != "t") {
            if lexicon.role(argument).is_none() {
                own.insert(argument.as_str());
                lexicon.0.insert(argument.clone(), Role::Varying);
            }
        }
        let is_a_star =
            |token: &Token| token.is("*") && matches!(&text[token.span.clone()], "*" | "＊");
        Self {
            splits,
            lexicon,
            variables,
            discrete,
            arguments: own,
            wanted: Vec::new(),
            spells_out_products: splits.iter().flat_map(|split| &split.rest).any(is_a_star),
        }
    }

    /// In the order written. They and the `given` names join the lexicon.
    fn open_names(&mut self, given: &[String]) -> Vec<Open<'a>> {
        let mut open: Vec<Open> = Vec::new();
        let mut numbers: FxHashMap<&str, usize> = FxHashMap::default();
        for (index, split) in self.splits.iter().enumerate() {
            let statement = Statement::new(index, &split.rest);
            for (at, token) in split.rest.iter().enumerate() {
                let is_open = |name: &&str| {
                    self.lexicon.role(name).is_none() && *name != "t" && !KEYWORDS.contains(name)
                };
                let Some(name) = token.name().filter(is_open) else { continue };
                let number = *numbers.entry(name).or_insert(open.len());
                if number == open.len() {
                    let span = token.span.clone();
                    open.push(Open { name, span, places: Vec::new(), has_value: false });
                }
                open[number].places.push(statement.place(at));
            }
        }
        self.lexicon.0.extend(open.iter().map(|open| (open.name.into(), Role::Symbol)));
        for name in given {
            let in_letters = greek::in_letters(name);
            let spellings = [name, &in_letters];
            match spellings.iter().find_map(|name| numbers.get(name.as_str())) {
                Some(&number) => {
                    open[number].has_value = true;
                    self.lexicon.0.insert(open[number].name.into(), Role::Constant);
                }
                None if self.lexicon.role(name).is_some() => {}
                None => {
                    self.wanted.extend(spellings.map(String::clone));
                    self.lexicon.0.extend(spellings.map(|name| (name.clone(), Role::Constant)));
                }
            }
        }
        open
    }

    /// After `N = S + I + R`, `μN` holds a variable too.
    fn follow_quantities(&mut self, cut: &FxHashSet<&str>) {
        for Split { name, head, rest, .. } in self.splits {
            let varies = |name: &str| self.lexicon.varies(name) || cut.contains(name);
            let is_quantity = matches!(head, Head::Value | Head::Timed);
            if *head == Head::Input
                || (is_quantity && rest.iter().filter_map(Token::name).any(varies))
            {
                self.lexicon.0.insert(name.clone(), Role::Varying);
            }
        }
    }

    /// Returns whether any name was added to `cut`. Its new letters join the lexicon.
    fn cut_more(&mut self, open: &[Open<'a>], cut: &mut FxHashSet<&'a str>, forced: bool) -> bool {
        let new = match (forced, self.spells_out_products) {
            (true, _) => NewLetters::Few,
            (_, true) => NewLetters::None,
            _ => NewLetters::First,
        };
        let before = cut.len();
        let mut waiting: Vec<&Open> =
            open.iter().filter(|open| !open.has_value && !cut.contains(open.name)).collect();
        // `aH` is settled before it could serve as a piece of `aHP`.
        waiting.sort_by_key(|open| open.name.len());
        for open in waiting {
            if forced && !self.wanted.iter().any(|name| open.name.contains(name.as_str())) {
                continue;
            }
            let is_wanted = |piece: &&str| self.wanted.iter().any(|name| name == piece);
            let ways = self.products(open, new);
            let way = ways.iter().find(|way| !forced || way.pieces.iter().any(is_wanted));
            let Some(Cutting { pieces, .. }) = way else { continue };
            self.wanted.retain(|name| !pieces.contains(&name.as_str()));
            for &piece in pieces.iter().filter(|&&piece| piece != "t") {
                self.lexicon.0.entry(piece.into()).or_insert(Role::Symbol);
            }
            self.lexicon.0.remove(open.name);
            cut.insert(open.name);
        }
        cut.len() > before
    }
}
