//! Equations as they were written, in MathML.

use crate::{
    draw::escape,
    figure::{is_symbol, split_name},
    number::given,
};
use verhulst::{
    Kind, Model,
    internal::{Expr, Form, Head, Operator, Statement},
};

const TIME: &str = "<mi>t</mi>";

fn sign(text: &str) -> String {
    format!("<mo>{}</mo>", escape(text))
}

fn row(inside: &str) -> String {
    format!("<mrow>{inside}</mrow>")
}

fn bracketed(inside: &str) -> String {
    row(&format!("<mo>(</mo>{inside}<mo>)</mo>"))
}

fn word(text: &str) -> String {
    match text.chars().all(|c| c.is_ascii_digit()) {
        true => format!("<mn>{text}</mn>"),
        false if is_symbol(text) => format!("<mi>{}</mi>", escape(text)),
        false => format!("<mi mathvariant=\"normal\">{}</mi>", escape(text)),
    }
}

pub(crate) fn name(name: &str) -> String {
    match split_name(name) {
        (stem, Some(below)) => format!("<msub>{}{}</msub>", word(stem), word(below)),
        (stem, None) => word(stem),
    }
}

struct Setter {
    discrete: bool,
}

impl Setter {
    fn at(&self, variable: &str, time: &str) -> String {
        match self.discrete && split_name(variable).1.is_none() {
            true => format!("<msub>{}{}</msub>", name(variable), row(time)),
            false => row(&(name(variable) + &bracketed(time))),
        }
    }

    /// Without brackets that a fraction bar or an exponent makes needless.
    fn bare(&self, expr: &Expr) -> String {
        match &expr.form {
            Form::Group(inner) => self.bare(inner),
            _ => row(&self.set(expr)),
        }
    }

    fn set(&self, expr: &Expr) -> String {
        match &expr.form {
            Form::Number(value) => match given(*value).split_once('e') {
                Some((digits, power)) => row(&format!(
                    "<mn>{digits}</mn><mo>×</mo><msup><mn>10</mn><mn>{}</mn></msup>",
                    power.replace('-', "−")
                )),
                None => format!("<mn>{}</mn>", given(*value)),
            },
            Form::Name(text) => name(text),
            Form::At(variable, time) => self.at(variable, &self.set(time)),
            Form::Group(inner) => bracketed(&self.set(inner)),
            Form::Negate(inner) => row(&(sign("−") + &self.set(inner))),
            Form::Not(inner) => row(&(sign("not") + &self.set(inner))),
            Form::Power(base, exponent) => {
                format!("<msup>{}{}</msup>", row(&self.set(base)), self.bare(exponent))
            }
            Form::Call(function, arguments) => self.call(function, arguments),
            Form::Chain(first, rest)
                if matches!(rest[0].0, Operator::Times | Operator::Over | Operator::Beside) =>
            {
                self.product(first, rest)
            }
            Form::Chain(first, rest) => {
                self.set(first)
                    + &rest
                        .iter()
                        .map(|(operator, term)| sign(spelling(*operator)) + &self.set(term))
                        .collect::<String>()
            }
        }
    }

    fn call(&self, function: &str, arguments: &[Expr]) -> String {
        let parts: Vec<String> = arguments.iter().map(|argument| self.bare(argument)).collect();
        match (function, &parts[..]) {
            ("sqrt", [inside]) => format!("<msqrt>{inside}</msqrt>"),
            ("abs", [inside]) => row(&format!("<mo>|</mo>{inside}<mo>|</mo>")),
            ("if", [test, yes, no]) => row(&format!(
                "<mo>{{</mo><mtable><mtr><mtd>{yes}</mtd><mtd><mtext>if&#160;</mtext>{test}</mtd></mtr>\
                 <mtr><mtd>{no}</mtd><mtd><mtext>otherwise</mtext></mtd></mtr></mtable>"
            )),
            _ => row(&(name(function) + &bracketed(&parts.join("<mo>,</mo>")))),
        }
    }

    /// All that stands before a division goes above its bar.
    fn product(&self, first: &Expr, rest: &[(Operator, Expr)]) -> String {
        let (mut done, mut alone) = (self.set(first), Some(first));
        for (operator, factor) in rest {
            done = match (operator, &factor.form) {
                (Operator::Over, _) => format!(
                    "<mfrac>{}{}</mfrac>",
                    alone.map_or(row(&done), |only| self.bare(only)),
                    self.bare(factor)
                ),
                (_, Form::Negate(_)) => done + &bracketed(&self.set(factor)),
                _ if starts_with_digit(factor) => done + &sign("·") + &self.set(factor),
                _ => done + "<mspace width=\"0.17em\"/>" + &self.set(factor),
            };
            alone = None;
        }
        row(&done)
    }
}

fn starts_with_digit(expr: &Expr) -> bool {
    match &expr.form {
        Form::Power(base, _) => starts_with_digit(base),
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

pub(crate) fn statement(statement: &Statement, model: &Model) -> String {
    let (setter, text) = (Setter { discrete: model.kind() == Kind::Map }, statement.name.as_str());
    let left = match &statement.head {
        Head::Rate => format!(
            "<mfrac><mrow>{0}{1}</mrow><mrow>{0}{TIME}</mrow></mfrac>",
            "<mi mathvariant=\"normal\">d</mi>",
            name(text)
        ),
        Head::Step(0) | Head::Timed => setter.at(text, TIME),
        Head::Step(lead) => setter.at(text, &format!("{TIME}<mo>+</mo><mn>{lead}</mn>")),
        Head::Start => setter.at(text, "<mn>0</mn>"),
        Head::History => setter.at(text, &format!("{TIME}{}<mn>0</mn>", sign("<"))),
        Head::Earlier(back) => setter.at(text, &format!("<mo>−</mo><mn>{back}</mn>")),
        Head::Function(arguments) => {
            name(text)
                + &bracketed(
                    &arguments
                        .iter()
                        .map(|argument| name(argument))
                        .collect::<Vec<_>>()
                        .join("<mo>,</mo>"),
                )
        }
        Head::Value | Head::Input => name(text),
    };
    let right = statement
        .body
        .as_ref()
        .filter(|body| body.span.len() < 2000)
        .map_or(sign("…"), |body| setter.bare(body));
    format!("<math display=\"block\">{left}<mo>=</mo>{right}</math>\n")
}
