//! Formulas as a textbook sets them: in plain Unicode, in LaTeX or in MathML.

mod notation;

use crate::{names::split_name, number::given};
pub(crate) use notation::AT_REST;
pub use notation::Notation;
use verhulst::{
    Kind, Model,
    internal::{Expr, Form, Head, Operator, Statement, expression},
};

/// How tightly each form binds.
const PRODUCT: u8 = 1;
const POWER: u8 = 2;
const ATOM: u8 = 3;

/// In bytes. A longer right side is shown as an ellipsis.
const LONGEST_BODY: usize = 2000;

#[derive(Clone, Copy)]
struct Typesetter<'a> {
    notation: Notation,
    discrete: bool,
    /// A map's variables, which get their time even where it was not typed.
    stepping: &'a [&'a str],
    /// Whether a division is a slash, as it is in an exponent.
    inline: bool,
}

impl Typesetter<'_> {
    fn new(notation: Notation, discrete: bool) -> Self {
        Self { notation, discrete, stepping: &[], inline: notation == Notation::Unicode }
    }

    fn at(self, variable: &str, time: &str) -> String {
        let n = self.notation;
        match self.discrete {
            true if n == Notation::Unicode => {
                format!("{}[{}]", n.name(variable), time.replace(' ', ""))
            }
            true if split_name(variable).1.is_none() => {
                n.subscript(&n.name(variable), &n.row(time))
            }
            _ => n.row(&(n.name(variable) + &n.bracketed(time))),
        }
    }

    /// Without brackets that a fraction bar or an exponent makes needless.
    fn bare(self, expr: &Expr) -> String {
        match &expr.form {
            Form::Group(inner) => self.bare(inner),
            _ => self.notation.row(&self.set(expr)),
        }
    }

    /// In brackets, unless it binds at least so tightly.
    fn binding(self, expr: &Expr, least: u8) -> String {
        let own = match &expr.form {
            Form::Chain(_, rest) if is_a_product(rest[0].0) => PRODUCT,
            Form::Fraction(..) | Form::Negate(_) => PRODUCT,
            Form::Chain(..) | Form::Not(_) => 0,
            Form::Power(..) => POWER,
            _ => ATOM,
        };
        if own < least { self.notation.bracketed(&self.set(expr)) } else { self.set(expr) }
    }

    fn set(self, expr: &Expr) -> String {
        let n = self.notation;
        match &expr.form {
            Form::Number(value) => match given(*value).split_once('e') {
                Some((digits, power)) => n.row(
                    &(n.number(digits)
                        + &n.sign("×")
                        + &n.power(&n.number("10"), &n.number(power))),
                ),
                None => n.number(&given(*value)),
            },
            Form::Name(text) => {
                let stem = text.strip_suffix("_t").unwrap_or(text);
                if self.stepping.contains(&stem) {
                    self.at(stem, &n.name("t"))
                } else {
                    n.name(text)
                }
            }
            Form::Fraction(above, below) if self.inline => {
                self.binding(above, PRODUCT) + &n.sign("/") + &self.binding(below, POWER)
            }
            Form::Fraction(above, below) => n.fraction(&self.bare(above), &self.bare(below)),
            Form::At(variable, time) => self.at(variable, &self.set(time)),
            Form::Group(inner) => n.bracketed(&self.set(inner)),
            Form::Negate(inner) => n.negated(&self.set(inner)),
            Form::Not(inner) => n.row(&(n.sign("not") + &self.set(inner))),
            Form::Power(base, exponent) => n.power(
                &n.row(&self.binding(base, ATOM)),
                &Self { inline: true, ..self }.bare(exponent),
            ),
            Form::Call(function, arguments) => self.call(function, arguments),
            Form::Chain(first, rest) => match rest[0].0 {
                operator if is_a_product(operator) => self.product(first, rest),
                Operator::And => self.all_of(first, rest),
                _ => {
                    let term = |(operator, term): &(Operator, Expr)| {
                        n.sign(spelling(*operator)) + &self.set(term)
                    };
                    self.set(first) + &rest.iter().map(term).collect::<String>()
                }
            },
        }
    }

    fn call(self, function: &str, arguments: &[Expr]) -> String {
        let n = self.notation;
        match (function, arguments) {
            ("integral", [of, by]) => n.integral(&self.binding(of, PRODUCT), &self.set(by)),
            // The bars serve as its brackets.
            ("log", [inside]) if matches!(&inside.form, Form::Call(f, _) if f == "abs") => {
                let name = if n == Notation::Latex { "\\log".into() } else { n.name("log") };
                n.row(&(name + &self.set(inside)))
            }
            _ => {
                let parts: Vec<String> = arguments.iter().map(|part| self.bare(part)).collect();
                n.call(function, &parts)
            }
        }
    }

    /// `r > 1 and r < 3` becomes `1 < r < 3`.
    fn all_of(self, first: &Expr, rest: &[(Operator, Expr)]) -> String {
        let bound = |expr: &Expr, wanted: Operator| match &expr.form {
            Form::Chain(left, rest) if rest.len() == 1 && rest[0].0 == wanted => {
                Some((self.set(left), self.set(&rest[0].1)))
            }
            _ => None,
        };
        let mut pending: Vec<&Expr> =
            rest.iter().map(|(_, part)| part).rev().chain([first]).collect();
        let mut parts = Vec::new();
        let less = self.notation.sign("<");
        while let Some(part) = pending.pop() {
            let between = bound(part, Operator::Greater).and_then(|(middle, low)| {
                let upper = |other: &&Expr| {
                    bound(other, Operator::Less).is_some_and(|(left, _)| left == middle)
                };
                let other = pending.remove(pending.iter().position(upper)?);
                Some(low + &less + &self.set(other))
            });
            parts.push(between.unwrap_or_else(|| self.set(part)));
        }
        parts.join(&self.notation.sign("and"))
    }

    /// All that stands before a division goes above its bar.
    fn product(self, first: &Expr, rest: &[(Operator, Expr)]) -> String {
        let n = self.notation;
        if let (Form::Negate(inner), false) = (&first.form, self.inline) {
            return n.negated(&self.product(inner, rest));
        }
        let mut done = self.set(first);
        let mut alone = Some(first);
        let mut divided = is_a_fraction(first);
        for (operator, factor) in rest {
            done = match (operator, &factor.form) {
                (Operator::Over, Form::Fraction(..)) if self.inline => {
                    done + &n.sign("/") + &n.bracketed(&self.set(factor))
                }
                (Operator::Over, _) if self.inline => done + &n.sign("/") + &self.set(factor),
                (Operator::Over, _) => n.fraction(
                    &alone.map_or(n.row(&done), |only| self.bare(only)),
                    &self.bare(factor),
                ),
                (_, Form::Fraction(above, _))
                    if self.inline && matches!(above.form, Form::Negate(_)) =>
                {
                    done + &n.bracketed(&self.set(factor))
                }
                (_, Form::Negate(_)) => done + &n.bracketed(&self.set(factor)),
                _ if starts_with_digit(factor) || (divided && self.inline) => {
                    done + &n.sign("·") + &self.set(factor)
                }
                _ => done + n.gap() + &self.set(factor),
            };
            alone = None;
            divided = *operator == Operator::Over || is_a_fraction(factor);
        }
        n.row(&done)
    }
}

fn is_a_product(operator: Operator) -> bool {
    matches!(operator, Operator::Times | Operator::Over | Operator::Beside)
}

fn is_a_fraction(expr: &Expr) -> bool {
    match &expr.form {
        Form::Negate(inner) => is_a_fraction(inner),
        form => matches!(form, Form::Fraction(..)),
    }
}

fn starts_with_digit(expr: &Expr) -> bool {
    match &expr.form {
        Form::Power(first, _) | Form::Fraction(first, _) | Form::Chain(first, _) => {
            starts_with_digit(first)
        }
        form => matches!(form, Form::Number(_)),
    }
}

fn spelling(operator: Operator) -> &'static str {
    match operator {
        Operator::Or => "or",
        Operator::And => "and",
        Operator::Less => "<",
        Operator::AtMost => "≤",
        Operator::Greater => ">",
        Operator::AtLeast => "≥",
        Operator::Equal => "=",
        Operator::Unequal => "≠",
        Operator::Plus => "+",
        Operator::Minus => "−",
        Operator::Times | Operator::Over | Operator::Beside => "·",
    }
}

impl Notation {
    /// A formula, a condition or an equation in the model language. One that moves a variable
    /// through time goes through [`Self::statement`].
    pub(crate) fn formula(self, text: &str) -> String {
        let side = |side: &str| match (side.strip_suffix("(t)"), expression(side)) {
            (Some(name), _) if !name.contains(['(', '*', ' ']) => {
                self.name(name) + &self.bracketed(&self.name("t"))
            }
            (_, Some(expr)) => Typesetter::new(self, false).bare(&expr),
            (_, None) => self.words(side),
        };
        text.split(" = ").map(side).collect::<Vec<_>>().join(&self.sign("="))
    }

    pub(crate) fn statement(self, statement: &Statement, model: &Model) -> String {
        let discrete = model.kind() == Kind::Map;
        let mut stepping = model.variables();
        stepping.retain(|variable| match &statement.head {
            Head::Function(arguments) => discrete && !arguments.iter().any(|own| own == variable),
            Head::Start | Head::History | Head::Earlier(_) => false,
            _ => discrete,
        });
        let setter = Typesetter { stepping: &stepping, ..Typesetter::new(self, discrete) };
        let text = statement.name.as_str();
        let time = self.name("t");
        let left = match &statement.head {
            Head::Rate => self.derivative(&self.name(text), &time),
            Head::Step(0) | Head::Timed => setter.at(text, &time),
            Head::Step(lead) => {
                setter.at(text, &(time + &self.sign("+") + &self.number(&lead.to_string())))
            }
            Head::Start => setter.at(text, &self.number("0")),
            Head::History => setter.at(text, &(time + &self.sign("<") + &self.number("0"))),
            Head::Earlier(back) => setter.at(text, &self.negated(&self.number(&back.to_string()))),
            Head::Function(arguments) => {
                self.call(text, &arguments.iter().map(|name| self.name(name)).collect::<Vec<_>>())
            }
            Head::Value | Head::Input => self.name(text),
        };
        let body = statement.body.as_ref().filter(|body| body.span.len() < LONGEST_BODY);
        left + &self.sign("=") + &body.map_or(self.sign("…"), |body| setter.bare(body))
    }
}
