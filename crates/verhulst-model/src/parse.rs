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
    error::{Error, Repair, Result},
    limits,
};
use verhulst_wording::{Message, message};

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

pub(crate) fn needs_brackets(function: &str, span: &Span) -> Error {
    Error::at(
        span,
        message!("syntax-function-without-brackets", function),
        message!("syntax-function-without-brackets-help", function),
    )
}

/// A factor that may belong inside a divisor or an exponent, or outside it. Each reading is a text
/// for `whole`.
fn ambiguous(span: &Span, fault: Message, whole: Span, [inside, outside]: [String; 2]) -> Error {
    Error::at(span, fault, message!("syntax-ambiguous-help", inside, outside))
        .offering(Repair::Replace { span: whole.clone(), words: inside })
        .offering(Repair::Replace { span: whole, words: outside })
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

    /// `a/b c`, in a product that begins with `first`.
    fn ambiguous_divisor(&self, first: &Expr, divisor: &Expr, factor: &Expr) -> Error {
        let above = self.text[first.span.start..divisor.span.start].trim_end();
        let [below, next] = [divisor, factor].map(|expr| self.quote(&expr.span));
        let times = self.times;
        ambiguous(
            &(divisor.span.start..factor.span.end),
            message!("syntax-ambiguous-divisor", text = next),
            first.span.start..factor.span.end,
            [format!("{above}({below}{times}{next})"), format!("({above}{below}){times}{next}")],
        )
    }

    /// `n^2y`.
    fn ambiguous_exponent(&self, base: &Expr, exponent: &Expr, factor: &Expr) -> Error {
        let [raised, power, next] = [base, exponent, factor].map(|expr| self.quote(&expr.span));
        let times = self.times;
        ambiguous(
            &(exponent.span.start..factor.span.end),
            message!("syntax-ambiguous-exponent", text = next),
            base.span.start..factor.span.end,
            [format!("{raised}^({power}{times}{next})"), format!("{raised}^{power}{times}{next}")],
        )
    }

    fn value_missing(&self) -> Error {
        let token = self.peek().unwrap_or(self.previous());
        let text = self.quote(&token.span);
        let fault = match self.peek() {
            Some(_) => message!("syntax-value-missing-before", text),
            None => message!("syntax-value-missing-after", text),
        };
        Error::at(&token.span, fault, message!("syntax-value-missing-help"))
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
            return Err(Error::at(
                &self.previous().span,
                message!("syntax-bracket-missing"),
                message!("syntax-bracket-missing-help"),
            ));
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
        let before = self.previous();
        let after = self.tokens.get(self.next + 1);
        if let (Kind::Number(_), Some(after @ Token { kind: Kind::Number(_), spaced: false, .. })) =
            (&before.kind, after)
            && token.is(",")
        {
            return self.comma_in_number(before, after);
        }
        let help = match token.kind {
            Kind::Sign(",") if bracketed => message!("syntax-unexpected-list-help"),
            Kind::Sign("=") if bracketed => message!("syntax-unexpected-equals-help"),
            Kind::Sign("=" | ",") => message!("syntax-unexpected-statement-help"),
            Kind::Sign("..") => message!("syntax-unexpected-range-help"),
            Kind::Sign("'") => message!("syntax-unexpected-prime-help"),
            _ => message!("syntax-stray-text-help"),
        };
        let fault = message!("syntax-unexpected", text = self.quote(&token.span));
        let error = Error::at(&token.span, fault, help);
        // `=<` and `=>` are other comparisons, and a raised `=` has no bytes of its own.
        let stands_alone = before.span.end <= token.span.start
            && after.is_some_and(|after| !after.is("<") && !after.is(">"));
        if bracketed && token.is("=") && stands_alone {
            return error
                .offering(Repair::Replace { span: token.span.clone(), words: "==".into() });
        }
        error
    }

    /// `0,5` or `1,000`.
    fn comma_in_number(&self, before: &Token, after: &Token) -> Error {
        let [whole, part] = [before, after].map(|token| self.quote(&token.span));
        let span = before.span.start..after.span.end;
        let decimal = format!("{whole}.{part}");
        let (help, readings) = if part.len() == 3 && whole != "0" {
            let thousands = format!("{whole}{part}");
            (message!("syntax-comma-in-number-help", decimal, thousands), vec![decimal, thousands])
        } else {
            (message!("syntax-write-help", words = decimal), vec![decimal])
        };
        let error = Error::at(&span, message!("syntax-comma-in-number"), help);
        // Neither reading mends `1.5,2` or `1,000,000`.
        let goes_on = self.tokens.get(self.next + 2).is_some_and(|token| token.is(","));
        if goes_on || !whole.chars().chain(part.chars()).all(char::is_numeric) {
            return error;
        }
        let repairs =
            readings.into_iter().map(|words| Repair::Replace { span: span.clone(), words });
        repairs.fold(error, Error::offering)
    }
}
