//! XPPAUT's formulas in our notation. Its operators all group from the left, at three levels:
//!
//! ```text
//! sum     = product { ("+" | "-" | "|") product }
//! product = [ "-" ] power { ("*" | "/" | "&") power }
//! power   = atom { ("^" | "**" | "<" | "<=" | ">" | ">=" | "==" | "!=") atom }
//! ```

use super::{
    names::{OdeSymbol, OdeSymbols, reserved},
    statements::OdeLine,
    words::{leading_number, unsupported},
};
use crate::subformula::{
    Precedence::{Atom, Power, Product, Sum},
    Subformula,
};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use verhulst_base::{
    error::{Error, Result, Warning},
    limits,
};
use verhulst_wording::message;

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

pub(super) struct Translator {
    names: OdeSymbols,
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

struct FormulaParser<'a> {
    translator: &'a mut Translator,
    line: &'a OdeLine,
    rest: &'a str,
    arguments: &'a [String],
    depth: usize,
    /// How many names so far change with time.
    varying: usize,
}

impl Translator {
    pub fn new(names: OdeSymbols, discrete: bool) -> Self {
        let variables = names.values().filter(|(symbol, _)| *symbol == OdeSymbol::Variable);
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
        let used = self.helpers.iter().map(|&k| HELPERS[k]);
        used.map(|(name, definition)| format!("{name}{definition}")).collect()
    }

    pub fn formula(&mut self, line: &OdeLine, arguments: &[String]) -> Result<String> {
        // XPPAUT drops every space, also within a name.
        let body: String = line.body.split_whitespace().collect::<String>().to_lowercase();
        let is_free = |name: &str| !name.starts_with('_') && !reserved().any(|word| word == name);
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
            FormulaParser { translator: self, line, rest: &body, arguments, depth: 0, varying: 0 };
        let text = parser.sum()?.text;
        if !parser.rest.is_empty() {
            return Err(parser.unexpected());
        }
        self.written += text.len();
        Ok(text)
    }
}

impl FormulaParser<'_> {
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

    fn sum(&mut self) -> Result<Subformula> {
        self.depth += 1;
        if self.depth > limits::NESTING / 2 {
            return Err(Error::at(
                &self.line.span,
                message!("xpp-nesting-too-deep", limit = limits::NESTING / 2),
                message!("xpp-nesting-too-deep-help"),
            ));
        }
        let (mut sum, mut compares) = self.product()?;
        let mut terms = 1;
        while let Some(sign) = self.take(&["+", "-", "|"]) {
            let (term, also) = self.product()?;
            compares |= also;
            sum = if sign == "|" {
                logic(sum, "or", term)
            } else {
                terms += 1;
                Subformula::new(sum.text + &format!(" {sign} {}", term.within(Product)), Sum)
            };
        }
        self.warn_of_comparison(compares && terms > 1);
        self.depth -= 1;
        Ok(sum)
    }

    /// Also whether one of its factors is a comparison with no brackets of its own.
    fn product(&mut self) -> Result<(Subformula, bool)> {
        let (mut product, mut compares) = self.signed()?;
        let mut factors = 1;
        while let Some(sign) = self.take(&["*", "/", "&"]) {
            let (mut factor, also) = self.signed()?;
            compares |= also;
            if factor.text.starts_with('-') {
                factor.precedence = Sum;
            }
            product = if sign == "&" {
                logic(product, "and", factor)
            } else {
                factors += 1;
                Subformula::new(product.within(Product) + sign + &factor.within(Power), Product)
            };
        }
        self.warn_of_comparison(compares && factors > 1);
        Ok((product, compares))
    }

    fn signed(&mut self) -> Result<(Subformula, bool)> {
        let negative = self.take(&["-", "+"]) == Some("-");
        let mut left = self.atom()?;
        let mut compares = false;
        while let Some(sign) = self.take(&TIGHTEST) {
            let minus = if self.take(&["-"]).is_some() { "-" } else { "" };
            let right = self.atom()?.within(Atom);
            left = match sign {
                "^" | "**" if minus.is_empty() => {
                    Subformula::new(format!("{}^{right}", left.within(Atom)), Power)
                }
                "^" | "**" => Subformula::new(format!("{}^(-{right})", left.within(Atom)), Power),
                _ => Subformula::atom(format!("({} {sign} {minus}{right})", left.text)),
            };
            compares |= !matches!(sign, "^" | "**");
        }
        self.warn_of_comparison(compares && negative);
        Ok((
            if negative { Subformula::new(format!("-{}", left.text), Product) } else { left },
            compares,
        ))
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

    fn bracketed(&mut self) -> Result<Subformula> {
        self.expect("(")?;
        let inside = self.sum()?;
        self.expect(")").map(|()| inside)
    }

    fn atom(&mut self) -> Result<Subformula> {
        if self.rest.starts_with('(') {
            return Ok(Subformula::atom(self.bracketed()?.within(Atom)));
        }
        if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return self.number().map(Subformula::atom);
        }
        let end = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_');
        let (name, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        if name.is_empty() {
            return Err(self.unexpected());
        }
        self.rest = rest;
        if rest.starts_with('(') { self.call(name) } else { self.name(name) }.map(Subformula::atom)
    }

    fn number(&mut self) -> Result<String> {
        let (value, rest) = leading_number(self.rest);
        let written = &self.rest[..self.rest.len() - rest.len()];
        if written.is_empty() {
            return Err(self.unexpected());
        }
        self.rest = rest;
        let keeps_its_exponent = written.contains('e') && !(1e-4..1e6).contains(&value);
        Ok(if keeps_its_exponent { format!("{value:e}") } else { value.to_string() })
    }

    /// XPPAUT also knows a function's arguments as `arg1`, `arg2` and so on.
    fn name(&mut self, name: &str) -> Result<String> {
        let numbered = name
            .strip_prefix("arg")
            .and_then(|k| k.parse::<usize>().ok()?.checked_sub(1))
            .filter(|&k| k < self.arguments.len());
        let argument = self.arguments.iter().position(|other| other == name).or(numbered);
        let text = match (argument, self.translator.names.get(name).cloned()) {
            (Some(k), _) => self.translator.arguments[k].clone(),
            _ if name == "pi" => return Ok(name.into()),
            (_, Some((symbol @ (OdeSymbol::Variable | OdeSymbol::Value), spelling))) => {
                self.translator.used.push(name.into());
                self.varying += usize::from(symbol == OdeSymbol::Variable);
                spelling
            }
            _ if name == "t" => {
                self.translator.used.push(name.into());
                self.varying += 1;
                name.into()
            }
            _ => {
                let help = message!("xpp-no-value-help", name);
                return Err(Error::at(&self.line.span, message!("xpp-no-value", name), help));
            }
        };
        self.translator.used_a_name = true;
        Ok(text)
    }

    fn call(&mut self, name: &str) -> Result<String> {
        let span = &self.line.span;
        let helper = helper_named(name);
        let (spelling, wanted) = match (name, self.translator.names.get(name)) {
            (_, Some((OdeSymbol::Function(count), spelling))) => {
                self.translator.used.push(name.into());
                (spelling.clone(), *count)
            }
            ("if", _) => return self.conditional(),
            ("not", _) => return self.negation(),
            ("flr", _) => ("floor".into(), 1),
            ("min" | "max" | "mod" | "atan2" | "delay", _) => (name.into(), 2),
            _ if (helper.is_some() && name != REMAINDER) || SAME.contains(&name) => {
                (name.into(), 1)
            }
            (_, Some(_)) => {
                let help = message!("xpp-not-a-function-help", name);
                return Err(Error::at(span, message!("xpp-not-a-function", name), help));
            }
            _ => return Err(unsupported(span, message!("xpp-unsupported-function", name))),
        };
        self.translator.helpers.extend(helper.filter(|_| spelling == name));
        self.expect("(")?;
        let mut parts = vec![self.sum()?];
        let varying_in_the_first = self.varying;
        while self.take(&[","]).is_some() {
            parts.push(self.sum()?);
        }
        self.expect(")")?;
        if parts.len() != wanted {
            let fault = message!("xpp-argument-count", name, wanted, given = parts.len());
            return Err(Error::at(span, fault, message!("xpp-argument-count-help")));
        }
        match (spelling.as_str(), &parts[..]) {
            ("delay", [variable, .., lag]) => {
                self.delay(&variable.text, lag, self.varying > varying_in_the_first)
            }
            ("mod", [number, divisor]) if !divisor.text.parse().is_ok_and(|d: f64| d > 0.0) => {
                self.translator.helpers.extend(helper_named(REMAINDER));
                Ok(format!("{REMAINDER}({}, {})", number.text, divisor.text))
            }
            _ => {
                let arguments: Vec<&str> = parts.iter().map(|part| part.text.as_str()).collect();
                Ok(format!("{spelling}({})", arguments.join(", ")))
            }
        }
    }

    /// What follows the `if` of `if(a)then(b)else(c)`.
    fn conditional(&mut self) -> Result<String> {
        let test = self.bracketed()?;
        let yes = self.expect("then").and_then(|()| self.bracketed())?;
        let no = self.expect("else").and_then(|()| self.bracketed())?;
        Ok(format!("if({}, {}, {})", test.text, yes.text, no.text))
    }

    /// What follows a `not`.
    fn negation(&mut self) -> Result<String> {
        let inside = self.bracketed()?;
        if let Some(operator) = self.take(&TIGHTEST) {
            let fault = message!("xpp-operator-before-not", operator);
            return Err(Error::at(
                &self.line.span,
                fault,
                message!("xpp-operator-before-not-help"),
            ));
        }
        Ok(format!("({} == 0)", inside.text))
    }

    fn delay(&mut self, variable: &str, lag: &Subformula, lag_varies: bool) -> Result<String> {
        if self.translator.discrete || !self.translator.variables.contains(variable) || lag_varies {
            return Err(unsupported(&self.line.span, message!("xpp-unsupported-delay")));
        }
        self.translator.delayed.insert(variable.into());
        Ok(format!("{variable}(t - {})", lag.within(Product)))
    }
}

fn helper_named(name: &str) -> Option<usize> {
    HELPERS.iter().position(|(other, _)| *other == name)
}

/// 1 or 0, whatever the sizes of the two sides.
fn logic(left: Subformula, word: &str, right: Subformula) -> Subformula {
    Subformula::atom(format!("({} != 0 {word} {} != 0)", left.text, right.text))
}
