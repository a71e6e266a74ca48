//! What is said of a right side that cannot be parsed, and the repairs that are offered.

use super::Parser;
use crate::{
    lex::{Token, TokenKind},
    syntax::{Expr, Span},
};
use verhulst_base::error::{Error, Repair};
use verhulst_wording::{Message, message};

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

impl Parser<'_> {
    /// `a/b c`, in a product that begins with `first`.
    pub(super) fn ambiguous_divisor(&self, first: &Expr, divisor: &Expr, factor: &Expr) -> Error {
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
    pub(super) fn ambiguous_exponent(&self, base: &Expr, exponent: &Expr, factor: &Expr) -> Error {
        let [raised, power, next] = [base, exponent, factor].map(|expr| self.quote(&expr.span));
        let times = self.times;
        ambiguous(
            &(exponent.span.start..factor.span.end),
            message!("syntax-ambiguous-exponent", text = next),
            base.span.start..factor.span.end,
            [format!("{raised}^({power}{times}{next})"), format!("{raised}^{power}{times}{next}")],
        )
    }

    pub(super) fn value_missing(&self) -> Error {
        let token = self.peek().unwrap_or(self.previous());
        let text = self.quote(&token.span);
        let fault = match self.peek() {
            Some(_) => message!("syntax-value-missing-before", text),
            None => message!("syntax-value-missing-after", text),
        };
        Error::at(&token.span, fault, message!("syntax-value-missing-help"))
    }

    pub(super) fn unexpected(&self, token: &Token, bracketed: bool) -> Error {
        let before = self.previous();
        let after = self.tokens.get(self.next + 1);
        if let (
            TokenKind::Number(_),
            Some(after @ Token { kind: TokenKind::Number(_), spaced: false, .. }),
        ) = (&before.kind, after)
            && token.is(",")
        {
            return self.comma_in_number(before, after);
        }
        let help = match token.kind {
            TokenKind::Sign(",") if bracketed => message!("syntax-unexpected-list-help"),
            TokenKind::Sign("=") if bracketed => message!("syntax-unexpected-equals-help"),
            TokenKind::Sign("=" | ",") => message!("syntax-unexpected-statement-help"),
            TokenKind::Sign("..") => message!("syntax-unexpected-range-help"),
            TokenKind::Sign("'") => message!("syntax-unexpected-prime-help"),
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
