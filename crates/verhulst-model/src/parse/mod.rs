//! Parses the right side of each statement.
//!
//! ```text
//! statement  = head "=" or [ "in" sum ".." sum ]
//! or         = and { "or" and }
//! and        = not { "and" not }
//! not        = "not" not | comparison
//! comparison = sum { ("<" | "<=" | ">" | ">=" | "==" | "!=") sum }
//! sum        = product { ("+" | "-") product }
//! product    = signed { ("*" | "/") signed | power }
//! signed     = ("+" | "-") signed | power
//! power      = atom [ "^" signed ]
//! atom       = number | name | function "(" or { "," or } ")" | variable "(" "t" … ")" | "(" or ")"
//!            | "\frac" "{" or "}" "{" or "}"
//! ```

mod faults;

pub(crate) use faults::needs_brackets;

use crate::{
    brackets::too_deep,
    function::built_in,
    head,
    lex::{self, FRAC, KEYWORDS, Token, TokenKind},
    products::{self, ImplicitNotation},
    resolve::ParseOptions,
    syntax::{Expr, Form, Head, Operator, Span, Statement},
};
use rustc_hash::FxHashMap;
use verhulst_base::{
    error::{Error, Result},
    limits,
};
use verhulst_wording::message;

/// What the left sides say each name is.
type Roles = FxHashMap<String, Head>;

pub(crate) fn statements(
    text: &str,
    options: ParseOptions,
) -> Result<(Vec<Statement>, ImplicitNotation)> {
    let mut splits = head::split(&lex::lines(text)?)?;
    let notation = match options.cuts_products {
        true => products::cut(&mut splits, text, options.given),
        false => ImplicitNotation::default(),
    };
    head::find_backward_maps(&mut splits);
    let general = |name: &String| (name.clone(), Head::Function(Vec::new()));
    let mut roles: Roles = notation.functions.iter().map(general).collect();
    // A `*` in a repair would change how the model's other products are read.
    let times = if notation.products.is_empty() { "*" } else { " " };
    for split in &splits {
        match split.head {
            Head::Start | Head::History | Head::Earlier(_) => {}
            Head::Value if roles.contains_key(&split.name) => {}
            _ => drop(roles.insert(split.name.clone(), split.head.clone())),
        }
    }
    let parse = |split: head::Split| {
        let mut parser = Parser { times, ..Parser::new(text, &split.rest, &roles) };
        let body = parser.take("=").then(|| parser.expression()).transpose()?;
        let range = parser.take("in").then(|| parser.range()).transpose()?;
        parser.finish()?;
        let head::Split { name, head, span, comment, .. } = split;
        Ok(Statement { name, head, span, body, range, comment })
    };
    Ok((splits.into_iter().map(parse).collect::<Result<_>>()?, notation))
}

/// One expression with nothing around it.
pub fn expression(text: &str) -> Result<Expr> {
    alone(text, |_| Roles::default())
}

/// A formula that the algebra wrote. It has a `*` in each product, so any name before a bracket is
/// a function. Its primes are part of its name.
pub(crate) fn printed(text: &str) -> Result<Expr> {
    let call = |pair: &[Token]| {
        let name = pair[0].name().filter(|name| *name == "if" || !KEYWORDS.contains(name))?;
        matches!(pair[1].kind, TokenKind::Open(_))
            .then(|| (name.into(), Head::Function(Vec::new())))
    };
    alone(text, |tokens| {
        while let Some(at) = tokens.windows(2).position(|w| w[0].name().is_some() && w[1].is("'")) {
            tokens[at].kind =
                TokenKind::Name(format!("{}'", tokens[at].name().unwrap_or_default()));
            tokens.remove(at + 1);
        }
        tokens.windows(2).filter_map(call).collect()
    })
}

fn alone(text: &str, roles: impl FnOnce(&mut Vec<Token>) -> Roles) -> Result<Expr> {
    let mut lines = lex::lines(text)?;
    let [line] = lines.as_mut_slice() else {
        return Err(Error::input(
            message!("syntax-not-one-value"),
            message!("syntax-not-one-value-help"),
        ));
    };
    let roles = roles(&mut line.tokens);
    let mut parser = Parser::new(text, &line.tokens, &roles);
    let value = parser.expression()?;
    parser.finish()?;
    Ok(value)
}

/// Operators from the loosest to the tightest. Products have rules of their own.
const LEVELS: [&[(&str, Operator)]; 4] = [
    &[("or", Operator::Or)],
    &[("and", Operator::And)],
    &[
        ("<", Operator::Less),
        ("<=", Operator::AtMost),
        (">", Operator::Greater),
        (">=", Operator::AtLeast),
        ("==", Operator::Equal),
        ("!=", Operator::Unequal),
    ],
    &[("+", Operator::Plus), ("-", Operator::Minus)],
];
const COMPARISON: usize = 2;
const SUM: usize = 3;

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    roles: &'a Roles,
    /// How a repair writes a product.
    times: &'a str,
    next: usize,
    depth: usize,
}

fn chain(first: Expr, rest: Vec<(Operator, Expr)>) -> Expr {
    match rest.last() {
        None => first,
        Some((_, last)) => {
            Expr { span: first.span.start..last.span.end, form: Form::Chain(first.into(), rest) }
        }
    }
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, tokens: &'a [Token], roles: &'a Roles) -> Self {
        Self { text, tokens, roles, times: "*", next: 0, depth: 0 }
    }

    fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.next)
    }

    fn take(&mut self, text: &str) -> bool {
        let found = self.peek().is_some_and(|token| token.is(text));
        self.next += usize::from(found);
        found
    }

    fn previous(&self) -> &'a Token {
        &self.tokens[self.next.saturating_sub(1)]
    }

    fn quote(&self, span: &Span) -> &'a str {
        &self.text[span.clone()]
    }

    fn since(&self, start: usize, form: Form) -> Expr {
        Expr { form, span: start..self.previous().span.end }
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == limits::NESTING {
            return Err(too_deep(&self.previous().span));
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn range(&mut self) -> Result<(Expr, Expr)> {
        let low = self.level(SUM)?;
        if !self.take("..") {
            return Err(Error::at(
                &low.span,
                message!("syntax-range-with-one-end"),
                message!("syntax-range-with-one-end-help"),
            ));
        }
        Ok((low, self.level(SUM)?))
    }

    fn expression(&mut self) -> Result<Expr> {
        self.level(0)
    }

    fn level(&mut self, level: usize) -> Result<Expr> {
        let Some(operators) = LEVELS.get(level) else { return self.product() };
        if level == COMPARISON && self.take("not") {
            let start = self.previous().span.start;
            let inner = self.nested(|parser| parser.level(level))?;
            return Ok(self.since(start, Form::Not(inner.into())));
        }
        let first = self.level(level + 1)?;
        let mut rest = Vec::new();
        while let Some((_, operator)) = operators.iter().find(|(sign, _)| self.take(sign)) {
            rest.push((*operator, self.level(level + 1)?));
        }
        Ok(chain(first, rest))
    }

    fn factor_follows(&self) -> bool {
        self.peek().is_some_and(|token| match &token.kind {
            TokenKind::Name(name) => name == "if" || !KEYWORDS.contains(&name.as_str()),
            kind => {
                matches!(kind, TokenKind::Number(_) | TokenKind::Open(_) | TokenKind::Sign(FRAC))
            }
        })
    }

    fn product(&mut self) -> Result<Expr> {
        let first = self.signed()?;
        let mut rest: Vec<(Operator, Expr)> = Vec::new();
        loop {
            if self.take("*") {
                rest.push((Operator::Times, self.signed()?));
            } else if self.take("/") {
                rest.push((Operator::Over, self.signed()?));
            } else if self.factor_follows() {
                let before = self.previous();
                let numbers = [before, &self.tokens[self.next]];
                if numbers.iter().all(|token| matches!(token.kind, TokenKind::Number(_))) {
                    return Err(Error::at(
                        &(before.span.start..numbers[1].span.end),
                        message!("syntax-numbers-side-by-side"),
                        message!("syntax-numbers-side-by-side-help"),
                    ));
                }
                let factor = self.power()?;
                if let Some((Operator::Over, divisor)) = rest.last() {
                    return Err(self.ambiguous_divisor(&first, divisor, &factor));
                }
                rest.push((Operator::Beside, factor));
            } else {
                return Ok(chain(first, rest));
            }
        }
    }

    fn signed(&mut self) -> Result<Expr> {
        if !self.take("-") && !self.take("+") {
            return self.power();
        }
        let sign = self.previous();
        let inner = self.nested(Self::signed)?;
        Ok(if sign.is("-") {
            self.since(sign.span.start, Form::Negate(inner.into()))
        } else {
            inner
        })
    }

    fn power(&mut self) -> Result<Expr> {
        let base = self.atom()?;
        if !self.take("^") {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        let bracketed = matches!(exponent.form, Form::Group(_) | Form::Fraction(..));
        if !bracketed && self.factor_follows() && !self.tokens[self.next].spaced {
            let factor = self.atom()?;
            return Err(self.ambiguous_exponent(&base, &exponent, &factor));
        }
        Ok(self.since(base.span.start, Form::Power(base.into(), exponent.into())))
    }

    fn atom(&mut self) -> Result<Expr> {
        if !self.factor_follows() {
            return Err(self.value_missing());
        }
        let token = &self.tokens[self.next];
        let form = match &token.kind {
            TokenKind::Name(name) => self.named(name, &token.span)?,
            TokenKind::Number(value) => {
                self.next += 1;
                Form::Number(*value)
            }
            TokenKind::Sign(_) => {
                self.next += 1;
                let above = self.bracket(Self::expression)?;
                Form::Fraction(above.into(), self.bracket(Self::expression)?.into())
            }
            kind => match self.bracket(Self::expression)? {
                // LaTeX shows no braces round a fraction.
                Expr { form: form @ Form::Fraction(..), .. } if *kind == TokenKind::Open('{') => {
                    form
                }
                inner => Form::Group(inner.into()),
            },
        };
        Ok(self.since(token.span.start, form))
    }

    /// The lexer has seen to it that brackets come in pairs.
    fn bracket<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let Some(Token { kind: TokenKind::Open(_), .. }) = self.peek() else {
            return Err(Error::at(
                &self.previous().span,
                message!("syntax-bracket-missing"),
                message!("syntax-bracket-missing-help"),
            ));
        };
        self.next += 1;
        let content = self.nested(inside)?;
        match self.peek() {
            Some(Token { kind: TokenKind::Close(_), .. }) | None => self.next += 1,
            Some(token) => return Err(self.unexpected(token, true)),
        }
        Ok(content)
    }

    fn named(&mut self, name: &str, span: &Span) -> Result<Form> {
        self.next += 1;
        let role = self.roles.get(name);
        let is_function = match role {
            Some(role) => matches!(role, Head::Function(_) | Head::Timed),
            None => built_in().any(|known| known == name),
        };
        if is_function && role.is_none() && self.peek().is_some_and(|token| token.is(FRAC)) {
            // In `\ln \frac{K}{N} N`, the log may or may not end with the fraction.
            let argument = self.nested(Self::atom)?;
            if !self.factor_follows() && !self.peek().is_some_and(|next| next.is("^")) {
                return Ok(Form::Call(name.into(), vec![argument]));
            }
            return Err(needs_brackets(name, span));
        }
        let Some(&Token { kind: TokenKind::Open(open), .. }) = self.peek() else {
            let applied = self.factor_follows() || self.peek().is_some_and(|next| next.is("^"));
            if is_function && role != Some(&Head::Timed) && (role.is_some() || applied) {
                return Err(needs_brackets(name, span));
            }
            return Ok(Form::Name(name.into()));
        };
        let inside = &self.tokens[self.next + 1..];
        let timed = inside.first().is_some_and(|token| token.is("t"));
        let alone = inside.get(1).is_some_and(|token| matches!(token.kind, TokenKind::Close(_)));
        let at_start = alone && inside[0].kind == TokenKind::Number(0.0);
        let refers = match role {
            _ if is_function => return Ok(Form::Call(name.into(), self.bracket(Self::arguments)?)),
            Some(Head::Rate | Head::Step(_)) => timed || at_start,
            Some(Head::Input) => timed,
            // Only the name's definition can tell whether these make sense.
            _ => timed && name != "t" && name != "pi" && (alone || open == '['),
        };
        Ok(match refers {
            true => Form::At(name.into(), self.bracket(Self::expression)?.into()),
            false => Form::Name(name.into()),
        })
    }

    fn arguments(&mut self) -> Result<Vec<Expr>> {
        let mut arguments = vec![self.expression()?];
        while self.take(",") {
            arguments.push(self.expression()?);
        }
        Ok(arguments)
    }

    fn finish(&self) -> Result<()> {
        self.peek().map_or(Ok(()), |token| Err(self.unexpected(token, false)))
    }
}
