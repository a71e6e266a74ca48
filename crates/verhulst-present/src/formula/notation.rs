//! How each notation writes the pieces of a formula.

use crate::{
    names::{is_symbol, split_name},
    number::superscript,
    text::escape,
};
use unicode_width::UnicodeWidthStr;
use verhulst::internal::greek;
use verhulst_wording::say;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Unicode,
    Latex,
    MathMl,
}

use Notation::{Latex, MathMl, Unicode};

/// Ends the name of a variable's value at an equilibrium, which is set as n*.
pub(crate) const AT_REST: &str = "_star";

/// `text` in small characters, if each of its own has one.
fn small(text: &str, character: fn(char) -> Option<char>) -> Option<String> {
    text.chars().map(character).collect()
}

fn subscript(digit: char) -> Option<char> {
    "₀₁₂₃₄₅₆₇₈₉".chars().nth(digit.to_digit(10)? as usize)
}

/// The model language's `and`, `or` or `not`, as a word to be read.
fn connective(keyword: &str) -> String {
    say!("formula-connective", keyword)
}

fn enclosed(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || c == '_') {
        text.into()
    } else {
        format!("({text})")
    }
}

impl Notation {
    /// Ordinary text, which stays text.
    pub(crate) fn words(self, text: &str) -> String {
        match self {
            Unicode => text.into(),
            MathMl => format!("<mtext>{}</mtext>", escape(text)),
            Latex => {
                let character = |c: char| match c {
                    '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
                    '\\' => "\\textbackslash{}".into(),
                    '^' => "\\textasciicircum{}".into(),
                    '~' => "\\textasciitilde{}".into(),
                    '<' | '>' | '|' => format!("${c}$"),
                    '−' => "$-$".into(),
                    '±' => "$\\pm$".into(),
                    '≈' => "$\\approx$".into(),
                    _ => greek::name(c).map_or(c.into(), |name| format!("$\\{name}$")),
                };
                text.chars().map(character).collect()
            }
        }
    }

    pub(super) fn sign(self, text: &str) -> String {
        match (self, text) {
            (MathMl, "and" | "or" | "not") => {
                format!("<mo lspace=\"0.6em\" rspace=\"0.6em\">{}</mo>", connective(text))
            }
            (MathMl, _) => format!("<mo>{}</mo>", escape(text)),
            (_, "/") | (Unicode, "·" | "×") => text.into(),
            (Latex, "and" | "or" | "not") => format!(" \\text{{ {} }} ", connective(text)),
            (Latex, _) => {
                let commands = [
                    ("−", "-"),
                    ("·", "\\cdot"),
                    ("×", "\\times"),
                    ("≤", "\\le"),
                    ("≥", "\\ge"),
                    ("≠", "\\ne"),
                    ("…", "\\dots"),
                ];
                format!(
                    " {} ",
                    commands
                        .iter()
                        .find(|(sign, _)| *sign == text)
                        .map_or(text, |(_, command)| command)
                )
            }
            (Unicode, "and" | "or" | "not") => format!(" {} ", connective(text)),
            (Unicode, _) => format!(" {text} "),
        }
    }

    pub(super) fn number(self, text: &str) -> String {
        match self {
            Unicode => text.replace('-', "−"),
            Latex => text.into(),
            MathMl => format!("<mn>{}</mn>", text.replace('-', "−")),
        }
    }

    fn word(self, text: &str) -> String {
        match (self, is_symbol(text)) {
            _ if text.chars().all(|c| c.is_ascii_digit()) => self.number(text),
            (Unicode, _) => text.into(),
            (MathMl, true) => format!("<mi>{}</mi>", escape(text)),
            (MathMl, false) => format!("<mi mathvariant=\"normal\">{}</mi>", escape(text)),
            (Latex, _) => match text.parse().ok().and_then(greek::name) {
                Some(name) => format!("\\{name}"),
                None if text.len() == 1 => text.into(),
                None if text.is_ascii() => format!("\\mathrm{{{}}}", self.words(text)),
                None => format!("\\text{{{}}}", self.words(text)),
            },
        }
    }

    pub(crate) fn name(self, name: &str) -> String {
        match split_name(name) {
            _ if let Some(stem) = name.strip_suffix(AT_REST) => match self {
                Unicode => self.name(stem) + "*",
                _ => self.power(&self.name(stem), self.sign("*").trim()),
            },
            _ if let Some(stem) = name.strip_suffix('\'') => match self {
                Unicode => self.name(stem) + "′",
                Latex => self.name(stem) + "'",
                MathMl => self.power(&self.name(stem), "<mo>′</mo>"),
            },
            (stem, Some(below)) => self.subscript(&self.word(stem), &self.word(below)),
            (stem, None) => self.word(stem),
        }
    }

    pub(super) fn subscript(self, stem: &str, below: &str) -> String {
        match self {
            Unicode => stem.to_owned() + &small(below, subscript).unwrap_or(format!("_{below}")),
            Latex => format!("{stem}_{{{below}}}"),
            MathMl => format!("<msub>{stem}{below}</msub>"),
        }
    }

    pub(super) fn power(self, base: &str, exponent: &str) -> String {
        match self {
            Unicode => {
                base.to_owned()
                    + &small(exponent, superscript).unwrap_or(format!("^{}", enclosed(exponent)))
            }
            Latex => format!("{base}^{{{exponent}}}"),
            MathMl => format!("<msup>{base}{exponent}</msup>"),
        }
    }

    pub(super) fn row(self, inside: &str) -> String {
        if self == MathMl { format!("<mrow>{inside}</mrow>") } else { inside.into() }
    }

    pub(super) fn negated(self, inside: &str) -> String {
        self.row(&(self.sign("−").trim().to_owned() + inside))
    }

    pub(super) fn bracketed(self, inside: &str) -> String {
        match self {
            Latex if inside.contains("\\frac") => format!("\\left({inside}\\right)"),
            Unicode | Latex => format!("({inside})"),
            MathMl => self.row(&format!("<mo>(</mo>{inside}<mo>)</mo>")),
        }
    }

    /// What stands between two factors.
    pub(super) fn gap(self) -> &'static str {
        if self == MathMl { "<mspace width=\"0.17em\"/>" } else { " " }
    }

    pub(super) fn fraction(self, above: &str, below: &str) -> String {
        match self {
            Unicode => format!("{above}/{below}"),
            Latex => format!("\\frac{{{above}}}{{{below}}}"),
            MathMl => format!("<mfrac>{above}{below}</mfrac>"),
        }
    }

    pub(super) fn integral(self, of: &str, by: &str) -> String {
        match self {
            Unicode => format!("∫ {of} d{by}"),
            Latex => format!("\\int {of} \\, \\mathrm{{d}}{by}"),
            MathMl => self
                .row(&format!("<mo>∫</mo>{of}{}<mi mathvariant=\"normal\">d</mi>{by}", self.gap())),
        }
    }

    pub(super) fn derivative(self, of: &str, by: &str) -> String {
        let d = match self {
            Unicode => "d",
            Latex => "\\mathrm{d}",
            MathMl => "<mi mathvariant=\"normal\">d</mi>",
        };
        self.fraction(&self.row(&format!("{d}{of}")), &self.row(&format!("{d}{by}")))
    }

    pub(super) fn call(self, function: &str, parts: &[String]) -> String {
        let arguments =
            self.bracketed(&parts.join(if self == MathMl { "<mo>,</mo>" } else { ", " }));
        match (self, function, parts) {
            (Unicode, "sqrt", [inside]) => format!("√{}", enclosed(inside)),
            (Latex, "sqrt", [inside]) => format!("\\sqrt{{{inside}}}"),
            (MathMl, "sqrt", [inside]) => format!("<msqrt>{inside}</msqrt>"),
            (Latex, "abs", [inside]) if inside.contains("\\frac") => {
                format!("\\left|{inside}\\right|")
            }
            (Unicode | Latex, "abs", [inside]) => format!("|{inside}|"),
            (MathMl, "abs", [inside]) => self.row(&format!("<mo>|</mo>{inside}<mo>|</mo>")),
            (Latex | MathMl, "if", [test, yes, no]) => self.cases(test, yes, no),
            (Latex, "exp" | "log" | "ln" | "sin" | "cos" | "min" | "max", _) => {
                format!("\\{function}{arguments}")
            }
            (Latex, "acos", _) => format!("\\arccos{arguments}"),
            (_, "acos", _) => self.row(&(self.name("arccos") + &arguments)),
            _ => self.row(&(self.name(function) + &arguments)),
        }
    }

    /// `if(test, yes, no)` as two rows behind a brace, which Unicode cannot set.
    fn cases(self, test: &str, yes: &str, no: &str) -> String {
        let [when, otherwise] = [say!("formula-if"), say!("formula-otherwise")];
        match self {
            MathMl => self.row(&format!(
                "<mo>{{</mo><mtable><mtr><mtd>{yes}</mtd><mtd><mtext>{when}&#160;</mtext>{test}</mtd></mtr>\
                 <mtr><mtd>{no}</mtd><mtd><mtext>{otherwise}</mtext></mtd></mtr></mtable>"
            )),
            _ => format!(
                "\\begin{{cases}} {yes} & \\text{{{when} }} {test} \\\\ {no} & \\text{{{otherwise}}} \\end{{cases}}"
            ),
        }
    }

    /// In Unicode it takes a line for each row.
    pub(crate) fn matrix(self, rows: &[Vec<String>]) -> String {
        let rows: Vec<Vec<String>> =
            rows.iter().map(|row| row.iter().map(|entry| self.formula(entry)).collect()).collect();
        let width = |j: usize| rows.iter().map(|row| row[j].width()).max().unwrap_or(0);
        let line = |(i, row): (usize, &Vec<String>)| match self {
            Latex => row.join(" & "),
            MathMl => format!("<mtr><mtd>{}</mtd></mtr>", row.join("</mtd><mtd>")),
            Unicode => {
                let cell = |(j, entry): (usize, &String)| {
                    entry.clone() + &" ".repeat(width(j) - entry.width())
                };
                let (open, close) = match i {
                    0 => ('⎡', '⎤'),
                    _ if i + 1 == rows.len() => ('⎣', '⎦'),
                    _ => ('⎢', '⎥'),
                };
                format!(
                    "{open} {} {close}",
                    row.iter().enumerate().map(cell).collect::<Vec<_>>().join("   ")
                )
            }
        };
        let lines: Vec<String> = rows.iter().enumerate().map(line).collect();
        match self {
            Unicode => lines.join("\n"),
            Latex => format!("\\begin{{pmatrix}} {} \\end{{pmatrix}}", lines.join(" \\\\[1ex] ")),
            MathMl => format!(
                "<mtable class=\"matrix\" displaystyle=\"true\">{}</mtable>",
                lines.concat()
            ),
        }
    }
}
