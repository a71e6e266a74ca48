//! The lines of an `.ode` file, sorted by what each defines.

use crate::{
    error::{Error, Result, Warning},
    model::syntax::Span,
};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Role {
    Equation,
    /// `a=…`, which XPPAUT evaluates in the order of the file.
    Fixed,
    /// `!a=…`
    Derived,
    Auxiliary,
    Function(Vec<String>),
    Parameter,
    /// `init x=…`
    Initial,
    /// `x(0)=…`, which also gives the past.
    History,
}

pub(super) struct Line {
    pub name: String,
    pub role: Role,
    pub body: String,
    pub span: Span,
}

pub(super) struct File {
    /// The opening comments.
    pub preamble: String,
    pub lines: Vec<Line>,
    pub discrete: bool,
    pub total: f64,
    /// The time between rows of output.
    pub every: f64,
    /// Whether it sets XPPAUT's longest delay.
    pub keeps_a_past: bool,
    pub warnings: Vec<Warning>,
}

pub(super) fn unsupported(span: &Span, what: &str) -> Error {
    let help = "Verhulst reads equations, maps, delays, functions, quantities, parameters and initial values";
    Error::at(span, format!("XPPAUT's {what} cannot be translated"), help)
}

/// The number that a text begins with, or 0, and what follows it.
pub(super) fn leading_number(text: &str) -> (f64, &str) {
    let length = text
        .find(|c: char| !c.is_ascii_digit() && !"+-.eE".contains(c))
        .unwrap_or(text.len())
        .min(400);
    let read = |end: usize| {
        Some((text[..end].parse().ok().filter(|value: &f64| value.is_finite())?, &text[end..]))
    };
    (1..=length).rev().find_map(read).unwrap_or((0.0, text))
}

pub(super) fn number(text: &str, line: &Line) -> Result<f64> {
    match leading_number(text) {
        (value, "") => Ok(value),
        (value, _) => Err(Error::at(
            &line.span,
            format!(
                "`{text}` is no plain number, and XPPAUT would read `{}` as {value}",
                line.name
            ),
            "write its value as one number",
        )),
    }
}

/// `a=1, b=2 c` as pairs. A name alone has no value.
fn pairs(list: &str) -> Vec<(String, String)> {
    let joined = list.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let items = joined.split([',', ' ', '\t']).filter(|item| !item.is_empty());
    items
        .map(|item| item.split_once('=').unwrap_or((item, "")))
        .map(|(name, value)| (name.into(), value.into()))
        .collect()
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Lines with their places. One that ends in a backslash goes on in the next.
fn joined_lines(text: &str) -> Vec<(String, Span)> {
    let (mut lines, mut start, mut open) = (Vec::<(String, Span)>::new(), 0, false);
    for line in text.split_inclusive('\n') {
        let (content, end) = (line.trim().trim_end_matches('\\'), start + line.trim_end().len());
        match lines.last_mut().filter(|_| open) {
            Some((whole, span)) => {
                (*whole, span.end) = (std::mem::take(whole) + content, end.max(span.end))
            }
            None => lines.push((content.into(), start..end)),
        }
        (open, start) = (
            line.trim_end().ends_with('\\') && !line.trim_start().starts_with('#'),
            start + line.len(),
        );
    }
    lines
}

impl File {
    pub fn read(text: &str) -> Result<Self> {
        let mut file = Self {
            preamble: String::new(),
            lines: Vec::new(),
            discrete: false,
            total: 20.0,
            every: 0.05,
            keeps_a_past: false,
            warnings: Vec::new(),
        };
        let mut stride = 1.0;
        for (line, span) in joined_lines(text).into_iter().filter(|(line, _)| !line.is_empty()) {
            if line.to_lowercase().starts_with("#include") {
                return Err(unsupported(&span, "`#include`"));
            }
            if let Some(comment) = line.strip_prefix(['#', '"']) {
                file.preamble.extend(
                    file.lines
                        .is_empty()
                        .then(|| format!("# {}\n", comment.trim_start_matches('#').trim())),
                );
                continue;
            }
            // Within braces, # is Volterra's convolution.
            let line = if line.contains('{') {
                &line
            } else {
                line.split('#').next().unwrap_or_default().trim_end()
            };
            let (word, rest) = line
                .split_once([' ', '\t'])
                .map_or((line, ""), |(word, rest)| (word, rest.trim_start()));
            let is_keyword = word.chars().all(|c| c.is_ascii_alphabetic())
                && !rest.starts_with(['=', '(', '\'', '/']);
            match line.strip_prefix('@') {
                Some(options) => pairs(options)
                    .iter()
                    .try_for_each(|(name, value)| file.option(name, value, &mut stride, &span))?,
                None if is_keyword
                    && word.starts_with(['d', 'D'])
                    && (rest.is_empty() || word.eq_ignore_ascii_case("done")) =>
                {
                    break;
                }
                None if is_keyword => file.declaration(word, rest, span)?,
                None => file.definition(line, span)?,
            }
        }
        (file.total, file.every) = if file.discrete {
            (file.total.floor(), stride)
        } else {
            (file.total, file.every * stride)
        };
        file.every = format!("{:.12e}", file.every).parse().unwrap_or(file.every);
        Ok(file)
    }

    /// Options for the display, and those that tune XPPAUT's own solvers, have no bearing here.
    fn option(&mut self, name: &str, value: &str, stride: &mut f64, span: &Span) -> Result<()> {
        let (name, (number, rest)) = (name.to_lowercase(), leading_number(value));
        let is = |stem: &str| name.starts_with(stem);
        match name.as_str() {
            "total" | "dt" | "nout" | "njmp" if !(number > 0.0 && rest.is_empty()) => {
                return Err(Error::at(
                    span,
                    format!("`{name}={value}` is not a positive number"),
                    "time runs forwards from 0",
                ));
            }
            "total" => self.total = number,
            "dt" => self.every = number,
            "nout" | "njmp" => *stride = number.ceil(),
            "delay" => self.keeps_a_past = number > 0.0,
            _ if is("meth") => self.discrete |= value.starts_with(['d', 'D']),
            "t0" | "range" | "stoch" if number == 0.0 && rest.is_empty() => {}
            "t0" | "range" | "stoch" | "fold" | "poimap" | "dll_lib" | "dll_fun" => {
                return Err(unsupported(span, &format!("option `{name}`")));
            }
            _ if is("trans") && number > 0.0 => {
                self.passed_over("`transient`: the output starts at 0")
            }
            _ => {}
        }
        Ok(())
    }

    fn passed_over(&mut self, what: &str) {
        let warning = Warning::new("xppaut", format!("Passed over {what}."));
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// XPPAUT tells its keywords by their first one or two letters.
    fn declaration(&mut self, word: &str, rest: &str, span: Span) -> Result<()> {
        let keyword = word.to_lowercase();
        let is = |stem: &str| keyword.starts_with(stem);
        let role = match () {
            _ if rest.is_empty() || ["ph", "ad", "im"].into_iter().any(is) => {
                return Err(unsupported(&span, &format!("`{word}`")));
            }
            _ if is("p") || is("n") => Role::Parameter,
            _ if is("i") => Role::Initial,
            _ if is("a") => Role::Auxiliary,
            _ => {
                let harmless = [
                    ("b", "the boundary conditions"),
                    ("se", "the named sets of values"),
                    ("on", "`only`: every column is given"),
                ];
                let (_, what) = harmless
                    .into_iter()
                    .find(|(stem, _)| is(stem))
                    .ok_or_else(|| unsupported(&span, &format!("`{word}`")))?;
                self.passed_over(what);
                return Ok(());
            }
        };
        if rest.contains('[') {
            return Err(unsupported(&span, "array `[…]`"));
        }
        let whole =
            rest.split_once('=').map(|(name, body)| (name.trim().to_owned(), body.to_owned()));
        for (name, body) in
            if role == Role::Auxiliary { vec![whole.unwrap_or_default()] } else { pairs(rest) }
        {
            if !is_name(&name) && (role != Role::Auxiliary || !name.contains(char::is_alphanumeric))
            {
                return Err(Error::at(
                    &span,
                    format!("`{name}` is no name"),
                    format!("write `{word} a=1`"),
                ));
            }
            self.lines.push(Line { name, role: role.clone(), body, span: span.clone() });
        }
        Ok(())
    }

    fn definition(&mut self, line: &str, span: Span) -> Result<()> {
        let line: String = line.split_whitespace().collect();
        let (left, body) = line.split_once('=').unwrap_or((&line, ""));
        let (lower, inside) = (
            left.to_ascii_lowercase(),
            left.strip_suffix(')').and_then(|rest| rest.split_once('(')),
        );
        let (name, role) = match inside {
            _ if line.to_lowercase().contains("int{") || line.to_lowercase().contains("int[") => {
                return Err(unsupported(&span, "Volterra integral `int`"));
            }
            _ if line.contains('[') || line.starts_with('%') => {
                return Err(unsupported(&span, "array `[…]`"));
            }
            _ if left == "0" => return Err(unsupported(&span, "algebraic condition `0=`")),
            _ if left.ends_with('\'') => (&left[..left.len() - 1], Role::Equation),
            _ if lower.starts_with('d') && lower.ends_with("/dt") => {
                (&left[1..left.len() - 3], Role::Equation)
            }
            Some((name, "0")) => (name, Role::History),
            Some((name, "t+1" | "T+1")) => {
                self.discrete = true;
                (name, Role::Equation)
            }
            Some((name, list)) if list.split(',').all(is_name) => {
                (name, Role::Function(list.split(',').map(str::to_lowercase).collect()))
            }
            _ => left.strip_prefix('!').map_or((left, Role::Fixed), |name| (name, Role::Derived)),
        };
        if !is_name(name) || body.is_empty() {
            return Err(Error::at(
                &span,
                "this line is no XPPAUT definition",
                "write `x'=…`, `x(t+1)=…`, `f(x)=…`, `a=…` or `par a=1`",
            ));
        }
        self.lines.push(Line { name: name.into(), role, body: body.into(), span });
        Ok(())
    }
}
