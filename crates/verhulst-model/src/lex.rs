//! Splits text into statements, and those into tokens.

use crate::{
    brackets,
    latex::{self, FRACTION},
    syntax::Span,
    typing::{BOUNDARY, extent, plain},
};
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};
use verhulst_base::{
    error::{Error, Result},
    limits,
};
use verhulst_wording::message;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TokenKind {
    Number(f64),
    Name(String),
    Open(char),
    Close(char),
    Sign(&'static str),
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// Whether a space stands before it.
    pub spaced: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Line {
    pub tokens: Vec<Token>,
    pub comment: Option<String>,
}

pub(crate) const KEYWORDS: [&str; 6] = ["and", "or", "not", "if", "in", "input"];

/// The sign that two brackets follow, one above the other.
pub(crate) const FRAC: &str = "\\frac";

/// Longer signs come first.
const SIGNS: [&str; 16] =
    ["**", "<=", ">=", "==", "!=", "..", "+", "-", "*", "/", "^", "<", ">", "=", ",", "'"];

impl Token {
    /// Whether this is the given sign or word.
    pub fn is(&self, text: &str) -> bool {
        matches!(&self.kind, TokenKind::Sign(sign) if *sign == text) || self.name() == Some(text)
    }

    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            TokenKind::Name(name) => Some(name),
            _ => None,
        }
    }
}

pub(crate) fn lines(text: &str) -> Result<Vec<Line>> {
    let mut lexer = Lexer { text, chars: latex::plain(plain(text))?, next: 0 };
    let mut lines = Vec::<Line>::new();
    let mut line = Line::default();
    let mut spaced = true;
    let mut first_of_row = 0;
    while let Some(c) = lexer.peek(0) {
        let start = lexer.next;
        match c {
            '#' => {
                lexer.skip(|c| c != '\n');
                let comment = text[lexer.span(start)].trim_start_matches(['#', '＃']).trim();
                let owner = match line.tokens.is_empty() {
                    true => lines[first_of_row..].last_mut(),
                    false => Some(&mut line),
                };
                if let Some(owner) = owner {
                    owner.comment = Some(comment.to_owned());
                }
            }
            '\n' | ';' => {
                lexer.next += 1;
                spaced = true;
                let unfinished = |last: &Token| {
                    ["+", "-", "*", "/", ","].iter().any(|sign| last.is(sign))
                        || matches!(last.kind, TokenKind::Open(_))
                };
                if line.tokens.last().is_some_and(|last| c == ';' || !unfinished(last)) {
                    lines.push(std::mem::take(&mut line));
                }
                if c == '\n' {
                    first_of_row = lines.len();
                }
            }
            _ if c.is_whitespace() || c == BOUNDARY => {
                lexer.next += 1;
                spaced |= c != BOUNDARY;
            }
            _ => {
                let kind = lexer.token(c)?;
                line.tokens.push(Token { kind, span: lexer.span(start), spaced });
                spaced = false;
            }
        }
    }
    lines.extend((!line.tokens.is_empty()).then_some(line));
    lines.iter().try_for_each(|line| brackets::check(&line.tokens))?;
    Ok(lines)
}

/// A name as the lexer spells it, so that `Ｎ₀` on the command line finds `N_0`.
pub fn spelling(name: &str) -> String {
    match lines(name).as_deref() {
        Ok([Line { tokens, .. }]) if tokens.len() == 1 => tokens[0].name().unwrap_or(name).into(),
        _ => name.into(),
    }
}

struct Lexer<'a> {
    text: &'a str,
    chars: Vec<(char, Span)>,
    next: usize,
}

fn in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || is_combining_mark(c)
}

impl Lexer<'_> {
    fn peek(&self, ahead: usize) -> Option<char> {
        self.chars.get(self.next + ahead).map(|(c, _)| *c)
    }

    fn digit_at(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|c| c.is_ascii_digit())
    }

    fn skip(&mut self, test: impl Fn(char) -> bool) {
        while self.peek(0).is_some_and(&test) {
            self.next += 1;
        }
    }

    fn span(&self, start: usize) -> Span {
        extent(&self.chars[start..self.next])
    }

    fn since(&self, start: usize) -> String {
        self.chars[start..self.next].iter().map(|(c, _)| c).collect()
    }

    fn token(&mut self, c: char) -> Result<TokenKind> {
        if self.digit_at(0) || (c == '.' && self.digit_at(1)) {
            return self.number();
        }
        if c.is_alphabetic() {
            return self.name();
        }
        let matches = |sign: &&str| sign.chars().enumerate().all(|(i, c)| self.peek(i) == Some(c));
        if let Some(sign) = SIGNS.into_iter().find(matches) {
            self.next += sign.len();
            return Ok(TokenKind::Sign(if sign == "**" { "^" } else { sign }));
        }
        self.next += 1;
        let help = match c {
            '(' | '[' | '{' => return Ok(TokenKind::Open(c)),
            ')' | ']' | '}' => return Ok(TokenKind::Close(c)),
            FRACTION => return Ok(TokenKind::Sign(FRAC)),
            '%' => message!("syntax-percent-help"),
            '&' => message!("syntax-write-help", words = "and"),
            '|' => message!("syntax-bar-help"),
            '!' => message!("syntax-write-help", words = "not"),
            '_' => message!("syntax-underscore-help"),
            _ => message!("syntax-stray-text-help"),
        };
        let span = self.span(self.next - 1);
        let text = self.text[span.clone()].escape_debug().to_string();
        Err(Error::at(&span, message!("syntax-unknown-character", text), help))
    }

    fn number(&mut self) -> Result<TokenKind> {
        let start = self.next;
        self.skip(|c| c.is_ascii_digit());
        if self.peek(0) == Some('.') && self.peek(1) != Some('.') {
            self.next += 1;
            self.skip(|c| c.is_ascii_digit());
        }
        let signed = usize::from(matches!(self.peek(1), Some('+' | '-')));
        if matches!(self.peek(0), Some('e' | 'E')) && self.digit_at(1 + signed) {
            self.next += 1 + signed;
            self.skip(|c| c.is_ascii_digit());
        }
        match self.since(start).parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(TokenKind::Number(value)),
            _ => Err(Error::at(
                &self.span(start),
                message!("syntax-number-too-large"),
                message!("syntax-number-too-large-help"),
            )),
        }
    }

    fn name(&mut self) -> Result<TokenKind> {
        let start = self.next;
        self.skip(in_name);
        let mut name = self.since(start);
        if name.ends_with('_') && matches!(self.peek(0), Some('{' | '(' | '[')) {
            let length = (1..).take_while(|&i| self.peek(i).is_some_and(in_name)).count();
            if length > 0 && self.peek(length + 1) == Some('}') {
                // `r_{max}` is the name `r_max`.
                name.extend((1..=length).filter_map(|i| self.peek(i)));
                self.next += length + 2;
            } else {
                // `N_{t+1}` is `N{t+1}`.
                name.pop();
            }
        }
        check_name(&name, &self.span(start))?;
        Ok(TokenKind::Name(name.nfc().collect()))
    }
}

pub(crate) fn check_name(name: &str, span: &Span) -> Result<()> {
    if name.chars().nth(limits::NAME).is_some() {
        let fault = message!("syntax-name-too-long", limit = limits::NAME);
        return Err(Error::at(span, fault, message!("syntax-name-too-long-help")));
    }
    Ok(())
}
