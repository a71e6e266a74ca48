//! XPPAUT's formulas in our notation. Its operators all group from the left, at three levels:
//!
//! ```text
//! sum     = product { ("+" | "-" | "|") product }
//! product = [ "-" ] power { ("*" | "/" | "&") power }
//! power   = atom { ("^" | "**" | "<" | "<=" | ">" | ">=" | "==" | "!=") atom }
//! ```

use super::{
    statements::Line,
    words::{leading_number, unsupported},
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use verhulst_base::{
    error::{Error, Result, Warning},
    limits,
};
use verhulst_wording::message;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Variable,
    /// A parameter or a named quantity.
    Value,
    /// With the number of its arguments.
    Function(usize),
}

/// Each name in lower case, with its meaning and its new spelling.
pub(super) type Names = FxHashMap<String, (Meaning, String)>;

/// Functions that the model language lacks.
pub(super) const HELPERS: [(&str, &str); 5] = [
    ("heav", "(x) = if(x < 0, 0, 1)"),
    ("sign", "(x) = if(x < 0, -1, if(x > 0, 1, 0))"),
    ("ceil", "(x) = -floor(-x)"),
    (
        "atan2",
        "(y, x) = if(x > 0, atan(y/x), if(y == 0, if(x < 0, pi, 0), 2*atan((sqrt(x^2 + y^2) - x)/y)))",
    ),
    // C's remainder, plus the divisor if that remainder is negative.
    (
        REMAINDER,
        "(x, y) = if(y > 0, mod(x, y), if(x < 0 and mod(x, y) < 0, mod(x, y) + y, mod(x, -y)))",
    ),
];
const REMAINDER: &str = "xpp_mod";
const TIGHTEST: [&str; 8] = ["^", "**", "<=", ">=", "==", "!=", "<", ">"];
const SAME: [&str; 15] = [
    "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "ln", "log",
    "log10", "sqrt", "abs",
];

/// Text, and how tightly it binds: 0 as a sum, 1 as a product, 2 as a power, 3 in brackets or alone.
struct Text(String, u8);

impl Text {
    fn within(self, binding: u8) -> String {
        if self.1 < binding { format!("({})", self.0) } else { self.0 }
    }
}

pub(super) struct Translator {
    names: Names,
    /// As they are now spelt.
    variables: FxHashSet<String>,
    discrete: bool,
    helpers: BTreeSet<usize>,
    /// The variables that some formula looks back to.
    pub delayed: FxHashSet<String>,
    pub warnings: Vec<Warning>,
    /// Of the last formula: its arguments as they are now spelt, and whether it held any name.
    pub arguments: Vec<String>,
    pub used_a_name: bool,
    /// The file's names that formulas have held, and `t`, in lower case.
    pub used: Vec<String>,
    /// Bytes of all formulas so far.
    pub written: usize,
}

struct Parser<'a> {
    translator: &'a mut Translator,
    line: &'a Line,
    rest: &'a str,
    arguments: &'a [String],
    depth: usize,
    /// How many names so far change with time.
    varying: usize,
}

impl Translator {
    pub fn new(names: Names, discrete: bool) -> Self {
        let variables = names.values().filter(|(meaning, _)| *meaning == Meaning::Variable);
        Self {
            variables: variables.map(|(_, spelling)| spelling.clone()).collect(),
            names,
            discrete,
            helpers: BTreeSet::new(),
            delayed: FxHashSet::default(),
            warnings: Vec::new(),
            arguments: Vec::new(),
            used_a_name: false,
            used: Vec::new(),
            written: 0,
        }
    }

    pub fn spelling(&self, name: &str) -> Option<&str> {
        self.names.get(&name.to_lowercase()).map(|(_, spelling)| spelling.as_str())
    }

    /// The definitions of the helpers that were used.
    pub fn helpers(&self) -> Vec<String> {
        self.helpers.iter().map(|&k| HELPERS[k].0.to_owned() + HELPERS[k].1).collect()
    }

    pub fn formula(&mut self, line: &Line, arguments: &[String]) -> Result<String> {
        // XPPAUT drops every space, also within a name.
        let body: String = line.body.split_whitespace().collect::<String>().to_lowercase();
        let is_free =
            |name: &str| !name.starts_with('_') && !super::reserved().any(|word| word == name);
        self.arguments = arguments
            .iter()
            .map(|name| {
                if is_free(name) {
                    name.clone()
                } else {
                    format!("{}_arg", name.trim_start_matches('_'))
                }
            })
            .collect();
        self.used_a_name = false;
        let mut parser =
            Parser { translator: self, line, rest: &body, arguments, depth: 0, varying: 0 };
        let text = parser.sum()?;
        if !parser.rest.is_empty() {
            return Err(parser.unexpected());
        }
        self.written += text.0.len();
        Ok(text.0)
    }
}

impl Parser<'_> {
    fn take(&mut self, signs: &[&'static str]) -> Option<&'static str> {
        let sign = signs.iter().find(|sign| self.rest.starts_with(**sign))?;
        self.rest = &self.rest[sign.len()..];
        Some(sign)
    }

    fn unexpected(&self) -> Error {
        let fault = match self.rest.chars().take(12).collect::<String>() {
            text if text.is_empty() => message!("xpp-formula-unfinished"),
            text => message!("xpp-formula-unreadable", text),
        };
        Error::at(&self.line.span, fault, message!("xpp-formula-unreadable-help"))
    }

    fn expect(&mut self, sign: &'static str) -> Result<()> {
        self.take(&[sign]).map(drop).ok_or_else(|| self.unexpected())
    }

    fn sum(&mut self) -> Result<Text> {
        self.depth += 1;
        if self.depth > limits::NESTING / 2 {
            return Err(Error::at(
                &self.line.span,
                message!("xpp-nesting-too-deep", limit = limits::NESTING / 2),
                message!("xpp-nesting-too-deep-help"),
            ));
        }
        let (mut text, mut compares) = self.product()?;
        let mut terms = 1;
        while let Some(sign) = self.take(&["+", "-", "|"]) {
            let (term, also) = self.product()?;
            text = if sign == "|" {
                logic(text, "or", term)
            } else {
                Text(text.0 + &format!(" {sign} {}", term.within(1)), 0)
            };
            (compares, terms) = (compares || also, terms + usize::from(sign != "|"));
        }
        self.warn_of_comparison(compares && terms > 1);
        self.depth -= 1;
        Ok(text)
    }

    /// Also whether one of its factors is a comparison with no brackets of its own.
    fn product(&mut self) -> Result<(Text, bool)> {
        let ((mut text, mut compares), mut factors) = (self.signed()?, 1);
        while let Some(sign) = self.take(&["*", "/", "&"]) {
            let (factor, also) = self.signed()?;
            let first = |text: Text| {
                if text.0.starts_with('-') && text.1 == 1 { text.0 } else { text.within(1) }
            };
            let factor = if factor.0.starts_with('-') { Text(factor.0, 0) } else { factor };
            text = if sign == "&" {
                logic(text, "and", factor)
            } else {
                Text(first(text) + sign + &factor.within(2), 1)
            };
            (compares, factors) = (compares || also, factors + usize::from(sign != "&"));
        }
        self.warn_of_comparison(compares && factors > 1);
        Ok((text, compares))
    }

    fn signed(&mut self) -> Result<(Text, bool)> {
        let negative = self.take(&["-", "+"]) == Some("-");
        let (mut text, mut compares) = (self.atom()?, false);
        while let Some(sign) = self.take(&TIGHTEST) {
            let minus = if self.take(&["-"]).is_some() { "-" } else { "" };
            let right = self.atom()?.within(3);
            text = match sign {
                "^" | "**" if minus.is_empty() => Text(format!("{}^{right}", text.within(3)), 2),
                "^" | "**" => Text(format!("{}^(-{right})", text.within(3)), 2),
                _ => Text(format!("({} {sign} {minus}{right})", text.0), 3),
            };
            compares |= !matches!(sign, "^" | "**");
        }
        self.warn_of_comparison(compares && negative);
        Ok((if negative { Text(format!("-{}", text.0), 1) } else { text }, compares))
    }

    fn warn_of_comparison(&mut self, is_mixed: bool) {
        if !is_mixed {
            return;
        }
        let wording = message!("xpp-comparison-binds-first", name = self.line.name);
        let warning = Warning::new("xppaut", wording);
        if self.translator.warnings.last() != Some(&warning) {
            self.translator.warnings.push(warning);
        }
    }

    fn bracketed(&mut self) -> Result<Text> {
        self.expect("(")?;
        let inside = self.sum()?;
        self.expect(")").map(|()| inside)
    }

    fn atom(&mut self) -> Result<Text> {
        if self.rest.starts_with('(') {
            return self.bracketed().map(|inside| Text(inside.within(3), 3));
        }
        if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            let (value, rest) = leading_number(self.rest);
            let written = Some(&self.rest[..self.rest.len() - rest.len()])
                .filter(|text| !text.is_empty())
                .ok_or_else(|| self.unexpected())?;
            self.rest = rest;
            return Ok(Text(
                if written.contains('e') && !(1e-4..1e6).contains(&value) {
                    format!("{value:e}")
                } else {
                    value.to_string()
                },
                3,
            ));
        }
        let (name, rest) = self.rest.split_at(
            self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.rest.len()),
        );
        if name.is_empty() {
            return Err(self.unexpected());
        }
        self.rest = rest;
        let numbered = name
            .strip_prefix("arg")
            .and_then(|k| k.parse::<usize>().ok()?.checked_sub(1))
            .filter(|&k| k < self.arguments.len());
        let text = match (
            self.arguments.iter().position(|other| other == name).or(numbered),
            self.translator.names.get(name).cloned(),
        ) {
            _ if rest.starts_with('(') => return self.call(name).map(|text| Text(text, 3)),
            (Some(k), _) => self.translator.arguments[k].clone(),
            _ if name == "pi" => return Ok(Text(name.into(), 3)),
            (_, Some((meaning @ (Meaning::Variable | Meaning::Value), spelling))) => {
                self.translator.used.push(name.into());
                self.varying += usize::from(meaning == Meaning::Variable);
                spelling
            }
            _ if name == "t" => {
                self.translator.used.push(name.into());
                self.varying += 1;
                name.into()
            }
            _ => {
                return Err(Error::at(
                    &self.line.span,
                    message!("xpp-no-value", name),
                    message!("xpp-no-value-help", name),
                ));
            }
        };
        self.translator.used_a_name = true;
        Ok(Text(text, 3))
    }

    fn call(&mut self, name: &str) -> Result<String> {
        let span = &self.line.span;
        let helper = HELPERS.iter().position(|(other, _)| *other == name);
        let (spelling, wanted) = match (name, self.translator.names.get(name)) {
            (_, Some((Meaning::Function(count), spelling))) => {
                self.translator.used.push(name.into());
                (spelling.clone(), *count)
            }
            ("if", _) => {
                let test = self.bracketed()?;
                let yes = self.expect("then").and_then(|()| self.bracketed())?;
                let no = self.expect("else").and_then(|()| self.bracketed())?;
                return Ok(format!("if({}, {}, {})", test.0, yes.0, no.0));
            }
            ("not", _) => {
                let inside = self.bracketed()?;
                if let Some(sign) = self.take(&TIGHTEST) {
                    let fault = message!("xpp-operator-before-not", operator = sign);
                    return Err(Error::at(span, fault, message!("xpp-operator-before-not-help")));
                }
                return Ok(format!("({} == 0)", inside.0));
            }
            ("flr", _) => ("floor".into(), 1),
            ("min" | "max" | "mod" | "atan2" | "delay", _) => (name.into(), 2),
            _ if (helper.is_some() && name != REMAINDER) || SAME.contains(&name) => {
                (name.into(), 1)
            }
            (_, Some(_)) => {
                return Err(Error::at(
                    span,
                    message!("xpp-not-a-function", name),
                    message!("xpp-not-a-function-help", name),
                ));
            }
            _ => return Err(unsupported(span, message!("xpp-unsupported-function", name))),
        };
        self.translator.helpers.extend(helper.filter(|_| spelling == name));
        self.expect("(")?;
        let (mut parts, varying) = (vec![self.sum()?], self.varying);
        while self.take(&[","]).is_some() {
            parts.push(self.sum()?);
        }
        self.expect(")")?;
        if parts.len() != wanted {
            return Err(Error::at(
                span,
                message!("xpp-argument-count", name, wanted, given = parts.len()),
                message!("xpp-argument-count-help"),
            ));
        }
        match (spelling.as_str(), parts.pop(), parts.first()) {
            ("delay", Some(lag), Some(Text(variable, _))) => {
                let is_variable = self.translator.variables.contains(variable);
                if self.translator.discrete || !is_variable || self.varying > varying {
                    return Err(unsupported(span, message!("xpp-unsupported-delay")));
                }
                self.translator.delayed.insert(variable.clone());
                Ok(format!("{variable}(t - {})", lag.within(1)))
            }
            ("mod", Some(Text(divisor, _)), Some(Text(number, _)))
                if !divisor.parse().is_ok_and(|divisor: f64| divisor > 0.0) =>
            {
                self.translator
                    .helpers
                    .extend(HELPERS.iter().position(|(name, _)| *name == REMAINDER));
                Ok(format!("{REMAINDER}({number}, {divisor})"))
            }
            (_, last, _) => Ok(format!(
                "{spelling}({})",
                parts.into_iter().chain(last).map(|part| part.0).collect::<Vec<_>>().join(", ")
            )),
        }
    }
}

/// 1 or 0, whatever the sizes of the two sides.
fn logic(left: Text, word: &str, right: Text) -> Text {
    Text(format!("({} != 0 {word} {} != 0)", left.0, right.0), 3)
}
