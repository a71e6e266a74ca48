//! Pairs the brackets of a statement. That comes first, since a missing one makes any later fault
//! a puzzle.

use crate::{
    lex::{Kind, Token},
    syntax::Span,
};
use verhulst_base::{
    error::{Error, Result},
    limits,
};

pub(crate) fn too_deep(span: &Span) -> Error {
    let message = format!("nesting is deeper than the limit of {}", limits::NESTING);
    Error::at(span, message, "give the inner part a name on a line of its own")
}

fn closing(open: char) -> char {
    match open {
        '[' => ']',
        '{' => '}',
        _ => ')',
    }
}

pub(crate) fn check(tokens: &[Token]) -> Result<()> {
    let is_open = |token: &&Token| matches!(token.kind, Kind::Open(_));
    let is_close = |token: &&Token| matches!(token.kind, Kind::Close(_));
    let one_is_missing =
        tokens.iter().filter(is_open).count() > tokens.iter().filter(is_close).count();
    let never_closed = |open: char, token: &Token| {
        let help = format!("add `{}` where it should end", closing(open));
        Error::at(&token.span, "this bracket is never closed", help)
    };
    let mut waiting: Vec<(char, &Token)> = Vec::new();
    for token in tokens {
        match token.kind {
            Kind::Open(_) if waiting.len() == limits::NESTING => return Err(too_deep(&token.span)),
            Kind::Open(open) => waiting.push((open, token)),
            Kind::Close(close) => match waiting.pop() {
                Some((open, _)) if closing(open) == close => {}
                Some((open, opener)) if one_is_missing => return Err(never_closed(open, opener)),
                Some((open, _)) => {
                    let message = format!("this bracket does not match `{open}`");
                    let help = format!("write `{}`", closing(open));
                    return Err(Error::at(&token.span, message, help));
                }
                None => {
                    let help = "remove it, or add the one that opens";
                    return Err(Error::at(&token.span, "this bracket was never opened", help));
                }
            },
            _ => {}
        }
    }
    waiting.pop().map_or(Ok(()), |(open, token)| Err(never_closed(open, token)))
}

/// For each bracket the place of its partner, and for any other token its own place.
pub(crate) fn partners(tokens: &[Token]) -> Vec<usize> {
    let mut partners: Vec<usize> = (0..tokens.len()).collect();
    let mut waiting = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Open(_) => waiting.push(index),
            Kind::Close(_) => waiting.pop().into_iter().for_each(|open| partners.swap(open, index)),
            _ => {}
        }
    }
    partners
}
