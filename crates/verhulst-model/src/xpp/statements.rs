//! The lines of an `.ode` file, sorted by what each defines.

use super::{
    options::OdeOptions,
    words::{leading_number, unsupported},
};
use crate::{head::check_arguments, lex::check_name, syntax::Span};
use std::ops::ControlFlow;
use verhulst_base::{
    error::{Error, Result, Warning},
    limits,
};
use verhulst_wording::{Message, message};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum LineRole {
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

impl LineRole {
    pub fn is_a_start(&self) -> bool {
        matches!(self, Self::Initial | Self::History)
    }
}

pub(super) struct OdeLine {
    pub name: String,
    pub role: LineRole,
    pub body: String,
    pub span: Span,
}

pub(super) struct OdeFile {
    /// The opening comments.
    pub preamble: String,
    pub lines: Vec<OdeLine>,
    pub discrete: bool,
    pub total: f64,
    /// The time between rows of output.
    pub every: f64,
    /// Whether it sets XPPAUT's longest delay.
    pub keeps_a_past: bool,
    pub warnings: Vec<Warning>,
    /// The number of the line that is being read.
    row: usize,
}

pub(super) fn number(text: &str, line: &OdeLine) -> Result<f64> {
    match leading_number(text) {
        (value, "") => Ok(value),
        (value, _) => Err(Error::at(
            &line.span,
            message!("xpp-not-a-plain-number", text, name = line.name, value = value.to_string()),
            message!("xpp-not-a-plain-number-help"),
        )),
    }
}

/// `a=1, b=2 c` as pairs. A name alone has no value.
fn pairs(list: &str) -> Vec<(String, String)> {
    let joined = list.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let items =
        joined.split(|c: char| c == ',' || c.is_whitespace()).filter(|item| !item.is_empty());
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
    let mut lines = Vec::<(String, Span)>::new();
    let mut start = 0;
    let mut open = false;
    for line in text.split_inclusive('\n') {
        let content = line.trim().trim_end_matches('\\');
        let end = start + line.trim_end().len();
        match lines.last_mut().filter(|_| open) {
            Some((whole, span)) => {
                *whole += content;
                span.end = end.max(span.end);
            }
            None => lines.push((content.into(), start..end)),
        }
        open = line.trim_end().ends_with('\\');
        start += line.len();
    }
    lines
}

/// A comment also goes on after a backslash, and so can hide a definition.
fn check_comment(lines: &str, span: &Span) -> Result<()> {
    let is_comment = |line: &str| line.trim_start().starts_with(['#', '"']);
    if lines.lines().any(|line| line.contains('=') && !is_comment(line)) {
        return Err(Error::at(
            span,
            message!("xpp-comment-continues"),
            message!("xpp-comment-continues-help"),
        ));
    }
    Ok(())
}

fn without_its_comment(line: &str) -> &str {
    match line.split_once('#') {
        // Within braces, # is Volterra's convolution.
        Some((before, _)) if !before.contains('{') => before.trim_end(),
        _ => line,
    }
}

impl OdeFile {
    pub fn read(text: &str) -> Result<Self> {
        let mut file = Self {
            preamble: String::new(),
            lines: Vec::new(),
            discrete: false,
            total: 0.0,
            every: 0.0,
            keeps_a_past: false,
            warnings: Vec::new(),
            row: 1,
        };
        let mut options = OdeOptions::default();
        let mut counted = 0;
        for (line, span) in joined_lines(text).into_iter().filter(|(line, _)| !line.is_empty()) {
            file.row += text[counted..span.start].matches('\n').count();
            counted = span.start;
            if line.len() > limits::ODE_LINE {
                let fault = message!("xpp-line-too-long", limit = limits::ODE_LINE);
                return Err(Error::at(&span, fault, message!("xpp-line-too-long-help")));
            }
            if line.to_lowercase().starts_with("#include") {
                return Err(unsupported(
                    &span,
                    message!("xpp-unsupported-keyword", keyword = "#include"),
                ));
            }
            if let Some(comment) = line.strip_prefix(['#', '"']) {
                check_comment(&text[span.clone()], &span)?;
                file.comment(comment);
                continue;
            }
            if file.statement(without_its_comment(&line), span, &mut options)?.is_break() {
                break;
            }
        }
        file.discrete |= options.discrete;
        file.keeps_a_past = options.keeps_a_past;
        (file.total, file.every) = options.run(file.discrete);
        Ok(file)
    }

    /// Only the comments above the first definition are kept.
    fn comment(&mut self, comment: &str) {
        if self.lines.is_empty() {
            // These end a line in the model language.
            let comment = comment.replace(['\u{85}', '\u{2028}', '\u{2029}'], " ");
            self.preamble += &format!("# {}\n", comment.trim_start_matches('#').trim());
        }
    }

    /// Breaks at `done`, after which XPPAUT reads nothing.
    fn statement(
        &mut self,
        line: &str,
        span: Span,
        options: &mut OdeOptions,
    ) -> Result<ControlFlow<()>> {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let rest = rest.trim_start();
        let is_keyword = word.chars().all(|c| c.is_ascii_alphabetic())
            && !rest.starts_with(['=', '(', '\'', '/']);
        if let Some(list) = line.strip_prefix('@') {
            if !list.starts_with(' ') || list.contains(" =") || list.contains("= ") {
                self.note(message!("xpp-option-spacing", line = self.row));
            }
            pairs(list).iter().try_for_each(|(name, value)| options.set(name, value, &span))?;
        } else if !is_keyword {
            self.definition(line, span)?;
        } else if word.starts_with(['d', 'D'])
            && (rest.is_empty() || word.eq_ignore_ascii_case("done"))
        {
            return Ok(ControlFlow::Break(()));
        } else {
            if !line[word.len()..].starts_with(' ') {
                self.note(message!("xpp-keyword-spacing", line = self.row));
            }
            self.declaration(word, rest, span)?;
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Only the first line of each kind gets its note.
    fn note(&mut self, wording: Message) {
        if self.warnings.iter().all(|earlier| earlier.wording.code() != wording.code()) {
            self.warnings.push(Warning::new("xppaut", wording));
        }
    }

    fn add(&mut self, line: OdeLine) -> Result<()> {
        check_name(&line.name, &line.span)?;
        if let LineRole::Function(arguments) = &line.role {
            check_arguments(arguments, &line.span)?;
            arguments.iter().try_for_each(|name| check_name(name, &line.span))?;
        }
        self.lines.push(line);
        Ok(())
    }

    /// XPPAUT tells its keywords by their first one or two letters.
    fn declaration(&mut self, word: &str, rest: &str, span: Span) -> Result<()> {
        let keyword = word.to_lowercase();
        let is = |stem: &str| keyword.starts_with(stem);
        let refusal = || unsupported(&span, message!("xpp-unsupported-keyword", keyword = word));
        let role = match () {
            _ if rest.is_empty() || ["ph", "ad", "im"].into_iter().any(is) => return Err(refusal()),
            _ if is("p") || is("n") => LineRole::Parameter,
            _ if is("i") => LineRole::Initial,
            _ if is("a") => LineRole::Auxiliary,
            _ => {
                // None of these changes a number of the run that XPPAUT makes when it opens the file.
                let line = self.row;
                self.note(match () {
                    _ if is("b") => message!("xpp-boundary-ignored", line),
                    _ if is("se") => message!("xpp-set-ignored", line),
                    _ if is("on") => message!("xpp-only-ignored", line),
                    _ => return Err(refusal()),
                });
                return Ok(());
            }
        };
        if rest.contains('[') {
            return Err(unsupported(&span, message!("xpp-unsupported-array")));
        }
        let whole =
            rest.split_once('=').map(|(name, body)| (name.trim().to_owned(), body.to_owned()));
        for (name, body) in
            if role == LineRole::Auxiliary { vec![whole.unwrap_or_default()] } else { pairs(rest) }
        {
            if !is_name(&name)
                && (role != LineRole::Auxiliary || !name.contains(char::is_alphanumeric))
            {
                return Err(Error::at(
                    &span,
                    message!("xpp-not-a-name", name),
                    message!("xpp-not-a-name-help", keyword = word),
                ));
            }
            self.add(OdeLine { name, role: role.clone(), body, span: span.clone() })?;
        }
        Ok(())
    }

    fn definition(&mut self, line: &str, span: Span) -> Result<()> {
        let line: String = line.split_whitespace().collect();
        let (left, body) = line.split_once('=').unwrap_or((&line, ""));
        let lower = left.to_ascii_lowercase();
        let inside = left.strip_suffix(')').and_then(|rest| rest.split_once('('));
        let (name, role) = match inside {
            _ if line.to_lowercase().contains("int{") || line.to_lowercase().contains("int[") => {
                return Err(unsupported(&span, message!("xpp-unsupported-integral")));
            }
            _ if line.contains('[') || line.starts_with('%') => {
                return Err(unsupported(&span, message!("xpp-unsupported-array")));
            }
            _ if left == "0" => {
                return Err(unsupported(&span, message!("xpp-unsupported-algebraic-condition")));
            }
            _ if left.ends_with('\'') => (&left[..left.len() - 1], LineRole::Equation),
            _ if lower.starts_with('d') && lower.ends_with("/dt") => {
                (&left[1..left.len() - 3], LineRole::Equation)
            }
            Some((name, "0")) => (name, LineRole::History),
            Some((name, "t+1" | "T+1")) => {
                self.discrete = true;
                (name, LineRole::Equation)
            }
            Some((name, list)) if list.split(',').all(is_name) => {
                (name, LineRole::Function(list.split(',').map(str::to_lowercase).collect()))
            }
            _ => left
                .strip_prefix('!')
                .map_or((left, LineRole::Fixed), |name| (name, LineRole::Derived)),
        };
        if !is_name(name) || body.is_empty() {
            return Err(Error::at(
                &span,
                message!("xpp-not-a-definition"),
                message!("xpp-not-a-definition-help"),
            ));
        }
        self.add(OdeLine { name: name.into(), role, body: body.into(), span })
    }
}
