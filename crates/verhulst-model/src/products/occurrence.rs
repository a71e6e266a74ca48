//! Where a name stands in its statement, which tells a product from a name.

use crate::{
    brackets::partners,
    lex::{FRAC, KEYWORDS, Token, TokenKind},
};

/// Past this many factors or terms, a name's neighbours are not looked at.
const NEIGHBOURS: usize = 24;

/// One use of a name.
#[derive(Clone, Debug, Default)]
pub(super) struct Occurrence<'a> {
    pub statement: usize,
    /// `1/cH` or `e^rt`: the last piece may belong to the divisor or exponent, or not.
    pub is_ambiguous: bool,
    pub is_exponent: bool,
    /// Followed by a time: `gc(t)`, `rN_{t-1}`.
    pub is_timed: bool,
    pub is_raised: bool,
    pub is_applied: bool,
    /// The names in the bracket or the exponent that follows, or the one that follows with no space.
    pub operand: Vec<&'a str>,
    /// Whether that holds a sum, which a bracket round a factor usually does.
    pub operand_is_a_sum: bool,
    /// The name in the bracket that follows, if it holds nothing else: `f(n)`, `f(n(t - T))`.
    pub sole_argument: Option<&'a str>,
    /// The other factors of its product, as `H` is in `rH H`.
    pub beside: Vec<&'a str>,
    /// The other terms of the divisor, if it is one itself, as `S` is in `S/(KS + S)`.
    pub added_to: Vec<&'a str>,
}

pub(super) struct RightSide<'a> {
    index: usize,
    tokens: &'a [Token],
    partners: Vec<usize>,
}

impl<'a> RightSide<'a> {
    pub fn new(index: usize, tokens: &'a [Token]) -> Self {
        Self { index, tokens, partners: partners(tokens) }
    }

    fn is(&self, at: usize, text: &str) -> bool {
        self.tokens.get(at).is_some_and(|token| token.is(text))
    }

    fn name(&self, at: usize) -> Option<&'a str> {
        self.tokens.get(at)?.name()
    }

    fn opens(&self, at: usize) -> bool {
        matches!(self.tokens.get(at), Some(Token { kind: TokenKind::Open(_), .. }))
    }

    fn is_timed(&self, at: usize) -> bool {
        self.opens(at + 1) && self.is(at + 2, "t")
    }

    fn looks_back(&self, at: usize) -> bool {
        self.is_timed(at) && self.is(at + 3, "-")
    }

    /// Whether the token follows this sign, perhaps with a minus between.
    fn follows(&self, at: usize, sign: &str) -> bool {
        let before = at.wrapping_sub(1);
        self.is(before, sign) || (self.is(before, "-") && self.is(before.wrapping_sub(1), sign))
    }

    pub fn occurrence(&self, at: usize) -> Occurrence<'a> {
        let is_raised = self.is(at + 1, "^");
        let is_exponent = self.follows(at, "^");
        let operand =
            at + 1 + usize::from(is_raised) + usize::from(is_raised && self.is(at + 2, "-"));
        let inside = match self.partners.get(operand) {
            Some(&end) if is_raised || self.opens(operand) => operand..end + 1,
            Some(_) if !self.tokens[operand].spaced => operand..operand + 1,
            _ => 0..0,
        };
        let inside = inside.take(4 * NEIGHBOURS);
        let is_factor = |other: usize| {
            let token = &self.tokens[other];
            match &token.kind {
                TokenKind::Sign(sign) => ["*", "/", "^", FRAC].contains(sign),
                TokenKind::Name(name) => !KEYWORDS.contains(&name.as_str()),
                _ => true,
            }
        };
        let beside = self.neighbours(at, is_factor).filter(|&other| {
            !(self.follows(other, "/") || self.follows(other, "^") || self.looks_back(other))
        });
        Occurrence {
            statement: self.index,
            is_ambiguous: is_exponent || self.follows(at, "/"),
            is_exponent,
            is_timed: self.is_timed(at),
            is_raised,
            is_applied: self.opens(at + 1),
            operand: inside.clone().filter_map(|other| self.name(other)).collect(),
            operand_is_a_sum: inside
                .clone()
                .any(|other| self.is(other, "+") || self.is(other, "-")),
            sole_argument: self.sole_argument(at),
            beside: beside.filter_map(|other| self.name(other)).collect(),
            added_to: self.terms_of_its_divisor(at),
        }
    }

    fn sole_argument(&self, at: usize) -> Option<&'a str> {
        let argument = at + 2;
        let end = if self.is_timed(argument) { self.partners[argument + 1] } else { argument };
        self.name(argument).filter(|_| self.opens(at + 1) && self.partners[at + 1] == end + 1)
    }

    /// The tokens on both sides, within the same brackets and for as long as they pass the test.
    fn neighbours(
        &self,
        at: usize,
        test: impl Fn(usize) -> bool + Copy,
    ) -> impl Iterator<Item = usize> {
        let earlier = move |&from: &usize| {
            let before = from.checked_sub(1)?;
            Some(self.partners[before]).filter(|&start| start <= before)
        };
        let later = move |&from: &usize| {
            let next = self.partners[from] + 1;
            self.partners.get(next).filter(|&&end| end >= next).map(|_| next)
        };
        let before = std::iter::successors(Some(at), earlier).skip(1).take(NEIGHBOURS);
        let after = std::iter::successors(Some(at), later).skip(1).take(NEIGHBOURS);
        before
            .take_while(move |&other| test(other))
            .chain(after.take_while(move |&other| test(other)))
    }

    /// Whether the name is a whole term, perhaps raised to a power.
    fn is_a_term(&self, at: usize) -> bool {
        let after = if self.is_timed(at) { self.partners[at + 1] + 1 } else { at + 1 };
        let ends = self.partners.get(after).is_none_or(|&partner| partner < after);
        (self.opens(at.wrapping_sub(1)) || self.is(at.wrapping_sub(1), "+"))
            && (ends || self.is(after, "+") || self.is(after, "^"))
    }

    fn terms_of_its_divisor(&self, at: usize) -> Vec<&'a str> {
        if !self.is_a_term(at) {
            return Vec::new();
        }
        let others: Vec<usize> = self.neighbours(at, |_| true).collect();
        let open = others.iter().copied().fold(at, usize::min).wrapping_sub(1);
        let is_denominator = || {
            let numerator = self.partners[open.checked_sub(1)?];
            Some(numerator < open - 1 && self.is(numerator.checked_sub(1)?, FRAC))
        };
        if !self.opens(open) || !(self.follows(open, "/") || is_denominator() == Some(true)) {
            return Vec::new();
        }
        others
            .into_iter()
            .filter(|&other| self.is_a_term(other))
            .filter_map(|o| self.name(o))
            .collect()
    }
}
