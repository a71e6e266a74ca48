//! Finds the products that are written without spaces, as `rN_t` and `aHP` are, and the functions
//! that are left general, as `f` is in `dn/dt = f(n)`. `docs/language.md` gives the rules.
//!
//! A name may start with a letter that has no value yet. `derive` and `fit` take that letter as a
//! parameter, and any other command asks for its value.

mod lexicon;
mod occurrence;
mod rules;

use crate::{
    function::built_in,
    greek,
    head::{self, Split},
    lex::{KEYWORDS, Token, TokenKind},
    syntax::{Head, Span},
};
use lexicon::{Cutting, Lexicon, NameRole, NewLetters};
use occurrence::{Occurrence, RightSide};
use rustc_hash::{FxHashMap, FxHashSet};

/// A letter that one product brings in can complete another. Longer chains are not followed.
const ROUNDS: usize = 6;
/// More than `derive` takes.
const GENERAL_FUNCTIONS: usize = 100;

/// How the names with no value and no definition were read.
#[derive(Clone, Debug, Default)]
pub(crate) struct ImplicitNotation {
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
struct UndefinedName<'a> {
    name: &'a str,
    span: Span,
    occurrences: Vec<Occurrence<'a>>,
    has_value: bool,
}

struct ProductFinder<'a> {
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
pub(crate) fn cut(splits: &mut [Split], text: &str, given: &[String]) -> ImplicitNotation {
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
    let mut finder = ProductFinder::new(splits, text);
    let undefined = finder.undefined_names(given);
    finder.follow_quantities(&FxHashSet::default());
    // A word that merely ends in f or g is no function for that.
    let is_named_so = |undefined: &UndefinedName| {
        undefined.name.len() == 1 || undefined.occurrences.iter().any(|p| p.sole_argument.is_some())
    };
    let functions = undefined.iter().filter(|undefined| {
        !undefined.has_value && finder.is_a_function(undefined) && is_named_so(undefined)
    });
    functions.take(GENERAL_FUNCTIONS).map(|undefined| undefined.name.into()).collect()
}

fn pieces(token: &Token, factors: &[String], text: &str) -> Vec<Token> {
    let as_typed = token.name() == Some(&text[token.span.clone()]);
    let mut end = token.span.start;
    let piece = |factor: &String| {
        let start = end;
        end += factor.len();
        Token {
            kind: TokenKind::Name(factor.clone()),
            span: if as_typed { start..end } else { token.span.clone() },
            spaced: token.spaced && start == token.span.start,
        }
    };
    factors.iter().map(piece).collect()
}

fn read(splits: &[Split], text: &str, given: &[String]) -> ImplicitNotation {
    let mut finder = ProductFinder::new(splits, text);
    let undefined = finder.undefined_names(given);
    finder.follow_quantities(&FxHashSet::default());
    finder.spells_out_products |=
        undefined.iter().any(|name| finder.stands_beside_its_variable(name));

    let mut cut = FxHashSet::default();
    for _ in 0..ROUNDS {
        // A value for a hidden letter is the last resort, after all that the text itself tells.
        if !finder.cut_more(&undefined, &mut cut, false)
            && !finder.cut_more(&undefined, &mut cut, true)
        {
            break;
        }
        finder.follow_quantities(&cut);
    }

    let mut notation = ImplicitNotation::default();
    for undefined in undefined.iter().filter(|undefined| !undefined.has_value) {
        let name = undefined.name.to_owned();
        let ways =
            cut.contains(undefined.name).then(|| finder.products(undefined, NewLetters::None));
        let doubt = match ways.as_deref().unwrap_or_default() {
            [only] => {
                notation.products.push((name, owned(&only.pieces)));
                continue;
            }
            [one, other, ..] => Some((one.clone(), Reason::SeveralWays(owned(&other.pieces)))),
            [] => finder.doubt(undefined),
        };
        notation.doubts.extend(doubt.map(|(way, reason)| Doubt {
            name,
            span: undefined.span.clone(),
            factors: owned(&way.pieces),
            reason,
        }));
    }
    notation
}

impl<'a> ProductFinder<'a> {
    fn new(splits: &'a [Split], text: &str) -> Self {
        let mut lexicon = Lexicon::default();
        let mut define = |name: &str, role: NameRole| _ = lexicon.roles.insert(name.into(), role);
        built_in().for_each(|name| define(name, NameRole::Function));
        define("pi", NameRole::Constant);
        for Split { name, head, .. } in splits {
            define(
                name,
                if let Head::Function(_) = head { NameRole::Function } else { NameRole::Constant },
            );
        }
        let mut variables = FxHashSet::default();
        let mut discrete = false;
        for (name, steps) in head::likely_variables(splits) {
            variables.insert(name);
            define(name, NameRole::Varying);
            define(&format!("{name}_0"), NameRole::Constant);
            if steps {
                define(&format!("{name}_t"), NameRole::Varying);
            }
            discrete |= steps;
        }
        let mut own = FxHashSet::default();
        for argument in splits.iter().flat_map(arguments).filter(|name| *name != "t") {
            if lexicon.role(argument).is_none() {
                own.insert(argument.as_str());
                lexicon.roles.insert(argument.clone(), NameRole::Varying);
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
    fn undefined_names(&mut self, given: &[String]) -> Vec<UndefinedName<'a>> {
        let mut undefined: Vec<UndefinedName> = Vec::new();
        let mut numbers: FxHashMap<&str, usize> = FxHashMap::default();
        for (index, split) in self.splits.iter().enumerate() {
            let right_side = RightSide::new(index, &split.rest);
            for (at, token) in split.rest.iter().enumerate() {
                let is_open = |name: &&str| {
                    self.lexicon.role(name).is_none() && *name != "t" && !KEYWORDS.contains(name)
                };
                let Some(name) = token.name().filter(is_open) else { continue };
                let number = *numbers.entry(name).or_insert(undefined.len());
                if number == undefined.len() {
                    let span = token.span.clone();
                    undefined.push(UndefinedName {
                        name,
                        span,
                        occurrences: Vec::new(),
                        has_value: false,
                    });
                }
                undefined[number].occurrences.push(right_side.occurrence(at));
            }
        }
        let symbols = undefined.iter().map(|each| (each.name.into(), NameRole::Symbol));
        self.lexicon.roles.extend(symbols);
        for name in given {
            let in_letters = greek::in_letters(name);
            let spellings = [name, &in_letters];
            match spellings.iter().find_map(|name| numbers.get(name.as_str())) {
                Some(&number) => {
                    undefined[number].has_value = true;
                    self.lexicon.roles.insert(undefined[number].name.into(), NameRole::Constant);
                }
                None if self.lexicon.role(name).is_some() => {}
                None => {
                    self.wanted.extend(spellings.map(String::clone));
                    let constants = spellings.map(|name| (name.clone(), NameRole::Constant));
                    self.lexicon.roles.extend(constants);
                }
            }
        }
        undefined
    }

    /// After `N = S + I + R`, `μN` holds a variable too.
    fn follow_quantities(&mut self, cut: &FxHashSet<&str>) {
        for Split { name, head, rest, .. } in self.splits {
            let varies = |name: &str| self.lexicon.varies(name) || cut.contains(name);
            let is_quantity = matches!(head, Head::Value | Head::Timed);
            if *head == Head::Input
                || (is_quantity && rest.iter().filter_map(Token::name).any(varies))
            {
                self.lexicon.roles.insert(name.clone(), NameRole::Varying);
            }
        }
    }

    /// Returns whether any name was added to `cut`. Its new letters join the lexicon.
    fn cut_more(
        &mut self,
        undefined: &[UndefinedName<'a>],
        cut: &mut FxHashSet<&'a str>,
        forced: bool,
    ) -> bool {
        let new = match (forced, self.spells_out_products) {
            (true, _) => NewLetters::Few,
            (_, true) => NewLetters::None,
            _ => NewLetters::First,
        };
        let before = cut.len();
        let mut waiting: Vec<&UndefinedName> =
            undefined.iter().filter(|each| !each.has_value && !cut.contains(each.name)).collect();
        // `aH` is settled before it could serve as a piece of `aHP`.
        waiting.sort_by_key(|undefined| undefined.name.len());
        for undefined in waiting {
            if forced && !self.wanted.iter().any(|name| undefined.name.contains(name.as_str())) {
                continue;
            }
            let is_wanted = |piece: &&str| self.wanted.iter().any(|name| name == piece);
            let ways = self.products(undefined, new);
            let way = ways.iter().find(|way| !forced || way.pieces.iter().any(is_wanted));
            let Some(Cutting { pieces, .. }) = way else { continue };
            self.wanted.retain(|name| !pieces.contains(&name.as_str()));
            for &piece in pieces.iter().filter(|&&piece| piece != "t") {
                self.lexicon.roles.entry(piece.into()).or_insert(NameRole::Symbol);
            }
            self.lexicon.roles.remove(undefined.name);
            cut.insert(undefined.name);
        }
        cut.len() > before
    }
}
