//! Pairs the brackets of a statement. That comes first, since a missing one makes any later fault
//! a puzzle.

use crate::{
    lex::{Token, TokenKind},
    syntax::Span,
};
use verhulst_base::{
    error::{Error, Repair, Result},
    limits,
};
use verhulst_wording::message;

pub(crate) fn too_deep(span: &Span) -> Error {
    let fault = message!("syntax-nesting-too-deep", limit = limits::NESTING);
    Error::at(span, fault, message!("syntax-nesting-too-deep-help"))
}

fn closing(open: char) -> char {
    match open {
        '[' => ']',
        '{' => '}',
        _ => ')',
    }
}

fn mismatched(open: char, before: &Token, close: &Token) -> Error {
    let words = closing(open).to_string();
    let fault = message!("syntax-bracket-mismatched", open);
    let error = Error::at(&close.span, fault, message!("syntax-write-help", words));
    // A raised bracket shares its bytes with the rest of the superscript.
    if before.span.end > close.span.start {
        return error;
    }
    error.offering(Repair::Replace { span: close.span.clone(), words })
}

pub(crate) fn check(tokens: &[Token]) -> Result<()> {
    let is_open = |token: &&Token| matches!(token.kind, TokenKind::Open(_));
    let is_close = |token: &&Token| matches!(token.kind, TokenKind::Close(_));
    let one_is_missing =
        tokens.iter().filter(is_open).count() > tokens.iter().filter(is_close).count();
    let never_closed = |open: char, token: &Token| {
        let help = message!("syntax-bracket-unclosed-help", close = closing(open));
        Error::at(&token.span, message!("syntax-bracket-unclosed"), help)
    };
    let mut waiting: Vec<(char, &Token)> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            TokenKind::Open(_) if waiting.len() == limits::NESTING => {
                return Err(too_deep(&token.span));
            }
            TokenKind::Open(open) => waiting.push((open, token)),
            TokenKind::Close(close) => match waiting.pop() {
                Some((open, _)) if closing(open) == close => {}
                Some((open, opener)) if one_is_missing => return Err(never_closed(open, opener)),
                Some((open, _)) => return Err(mismatched(open, &tokens[index - 1], token)),
                None => {
                    let help = message!("syntax-bracket-unopened-help");
                    return Err(Error::at(&token.span, message!("syntax-bracket-unopened"), help));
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
            TokenKind::Open(_) => waiting.push(index),
            TokenKind::Close(_) => {
                waiting.pop().into_iter().for_each(|open| partners.swap(open, index))
            }
            _ => {}
        }
    }
    partners
}
