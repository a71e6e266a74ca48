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

use crate::{
    brackets::too_deep,
    function::built_in,
    head,
    lex::{self, FRAC, KEYWORDS, Kind, Token},
    products::{self, Notation},
    resolve::Reading,
    syntax::{Expr, Form, Head, Operator, Span, Statement},
};
use rustc_hash::FxHashMap;
use verhulst_base::{
    error::{Error, Result},
    limits,
};

/// What the left sides say each name is.
type Roles = FxHashMap<String, Head>;

pub(crate) fn statements(text: &str, reading: Reading) -> Result<(Vec<Statement>, Notation)> {
    let mut splits = head::split(&lex::lines(text)?)?;
    let notation = match reading.cuts {
        true => products::cut(&mut splits, text, reading.given),
        false => Notation::default(),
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
        matches!(pair[1].kind, Kind::Open(_)).then(|| (name.into(), Head::Function(Vec::new())))
    };
    alone(text, |tokens| {
        while let Some(at) = tokens.windows(2).position(|w| w[0].name().is_some() && w[1].is("'")) {
            tokens[at].kind = Kind::Name(format!("{}'", tokens[at].name().unwrap_or_default()));
            tokens.remove(at + 1);
        }
        tokens.windows(2).filter_map(call).collect()
    })
}

fn alone(text: &str, roles: impl FnOnce(&mut Vec<Token>) -> Roles) -> Result<Expr> {
    let mut lines = lex::lines(text)?;
    let [line] = lines.as_mut_slice() else {
        return Err(Error::input("expected one value", "write a number"));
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

pub(crate) fn needs_brackets(function: &str, span: &Span) -> Error {
    let message = format!("the function `{function}` needs brackets");
    Error::at(span, message, format!("write `{function}(…)`"))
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
            return Err(Error::at(&low.span, "a range needs two ends", "write `in 0..4`"));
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
            Kind::Name(name) => name == "if" || !KEYWORDS.contains(&name.as_str()),
            kind => matches!(kind, Kind::Number(_) | Kind::Open(_) | Kind::Sign(FRAC)),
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
                if numbers.iter().all(|token| matches!(token.kind, Kind::Number(_))) {
                    return Err(Error::at(
                        &(before.span.start..numbers[1].span.end),
                        "two numbers stand side by side",
                        "write one number without separators, or put `*` between them",
                    ));
                }
                let factor = self.power()?;
                if let Some((Operator::Over, divisor)) = rest.last() {
                    let above = self.text[first.span.start..divisor.span.start].trim_end();
                    let (below, next) = (self.quote(&divisor.span), self.quote(&factor.span));
                    return Err(Error::at(
                        &(divisor.span.start..factor.span.end),
                        format!("it is unclear whether `{next}` is part of the divisor"),
                        format!(
                            "write `{above}({below}{0}{next})` or `({above}{below}){0}{next}`",
                            self.times
                        ),
                    ));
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
            let [base, power, next] = [&base, &exponent, &factor].map(|e| self.quote(&e.span));
            return Err(Error::at(
                &(exponent.span.start..factor.span.end),
                format!("it is unclear whether `{next}` is part of the exponent"),
                format!(
                    "write `{base}^({power}{0}{next})` or `{base}^{power}{0}{next}`",
                    self.times
                ),
            ));
        }
        Ok(self.since(base.span.start, Form::Power(base.into(), exponent.into())))
    }

    fn atom(&mut self) -> Result<Expr> {
        if !self.factor_follows() {
            let (token, side) = self.peek().map_or((self.previous(), "after"), |t| (t, "before"));
            let message = format!("a value is missing {side} `{}`", self.quote(&token.span));
            return Err(Error::at(&token.span, message, "add a number, a name or a bracket"));
        }
        let token = &self.tokens[self.next];
        let form = match &token.kind {
            Kind::Name(name) => self.named(name, &token.span)?,
            Kind::Number(value) => {
                self.next += 1;
                Form::Number(*value)
            }
            Kind::Sign(_) => {
                self.next += 1;
                let above = self.bracket(Self::expression)?;
                Form::Fraction(above.into(), self.bracket(Self::expression)?.into())
            }
            kind => match self.bracket(Self::expression)? {
                // LaTeX shows no braces round a fraction.
                Expr { form: form @ Form::Fraction(..), .. } if *kind == Kind::Open('{') => form,
                inner => Form::Group(inner.into()),
            },
        };
        Ok(self.since(token.span.start, form))
    }

    /// The lexer has seen to it that brackets come in pairs.
    fn bracket<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let Some(Token { kind: Kind::Open(_), .. }) = self.peek() else {
            let help = "write each part in braces: \\frac{a}{b}";
            return Err(Error::at(&self.previous().span, "a bracket is missing after this", help));
        };
        self.next += 1;
        let content = self.nested(inside)?;
        match self.peek() {
            Some(Token { kind: Kind::Close(_), .. }) | None => self.next += 1,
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
        let Some(&Token { kind: Kind::Open(open), .. }) = self.peek() else {
            let applied = self.factor_follows() || self.peek().is_some_and(|next| next.is("^"));
            if is_function && role != Some(&Head::Timed) && (role.is_some() || applied) {
                return Err(needs_brackets(name, span));
            }
            return Ok(Form::Name(name.into()));
        };
        let inside = &self.tokens[self.next + 1..];
        let timed = inside.first().is_some_and(|token| token.is("t"));
        let alone = inside.get(1).is_some_and(|token| matches!(token.kind, Kind::Close(_)));
        let at_start = alone && inside[0].kind == Kind::Number(0.0);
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

    fn unexpected(&self, token: &Token, bracketed: bool) -> Error {
        let (before, after) = (self.previous(), self.tokens.get(self.next + 1));
        if let (Kind::Number(_), Some(after @ Token { kind: Kind::Number(_), spaced: false, .. })) =
            (&before.kind, after)
            && token.is(",")
        {
            let (whole, part) = (self.quote(&before.span), self.quote(&after.span));
            let mut help = format!("write `{whole}.{part}`");
            if part.len() == 3 && whole != "0" {
                help += &format!(" for a decimal, or `{whole}{part}` for thousands");
            }
            let span = before.span.start..after.span.end;
            return Error::at(&span, "a number cannot hold a comma", help);
        }
        let shown = self.quote(&token.span);
        let help = match shown {
            _ if token.is(",") && bracketed => {
                "only a function takes a list: check its name, or define it as `f(x, y) = …`"
            }
            _ if token.is("=") && bracketed => "compare with `==`",
            _ if token.is("=") || token.is(",") => "separate statements with `;` or a line break",
            _ if token.is("..") => "give a value and then its range: `r = 1 in 0..4`",
            _ if token.is("'") => "a derivative can only stand left of the `=`",
            _ => "remove it, or start a comment with #",
        };
        Error::at(&token.span, format!("`{shown}` is not expected here"), help)
    }
}
