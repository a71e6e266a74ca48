//! Reads LaTeX that is pasted from a slide or a paper, by rewriting it in plain characters.

mod names;
mod rows;

use crate::{function::built_in, syntax::Span, typing::extent};
use names::{FONTS, letter};
use rows::with_rows_joined;
use verhulst_base::error::{Error, Result};
use verhulst_wording::{Message, message};

/// Stands for `\frac`. Unicode reserves this character for a program's own use.
pub(crate) const FRACTION: char = '\u{fdd0}';

type Characters = Vec<(char, Span)>;

/// Commands that stand for a fixed text.
const PLAIN: [(&[&str], &str); 15] = [
    (&["cdot", "times", "ast"], "*"),
    (&["div"], "/"),
    (&["le", "leq", "leqq", "leqslant"], "<="),
    (&["ge", "geq", "geqq", "geqslant"], ">="),
    (&["ne", "neq"], "!="),
    (&["lt"], "<"),
    (&["gt"], ">"),
    (&["equiv", "coloneqq"], "="),
    (&["{", "lbrace"], "{"),
    (&["}", "rbrace"], "}"),
    (&["lvert"], " abs("),
    (&["rvert"], ")"),
    (&["_"], "_"),
    (&["quad", "qquad", "[", "]", "(", ")", "newline"], "\n"),
    (&[",", ";", ":", "!", " ", "\n", "displaystyle", "textstyle", "nonumber", "notag"], " "),
];

const WRAPPED: [&str; 3] = ["\\displaystyle", "\\textstyle", "\\begin"];

/// The same characters if they hold no LaTeX. Otherwise each keeps the place that it came from.
pub(crate) fn plain(source: Characters) -> Result<Characters> {
    let mut rows = source.split(|(c, _)| *c == '\n');
    let is_latex = rows.any(|row| {
        let code: Vec<char> = row.iter().map(|(c, _)| *c).take_while(|&c| c != '#').collect();
        let aligns = |pair: &[char]| pair == ['&', '='];
        code.contains(&'\\') || code.contains(&'$') || code.windows(2).any(aligns)
    });
    if !is_latex {
        return Ok(source);
    }
    let mut reader = LatexReader { source, ..LatexReader::default() };
    while reader.next < reader.source.len() {
        reader.advance()?;
    }
    Ok(with_rows_joined(reader.out))
}

/// What follows an open bracket once it is closed.
#[derive(Clone, Copy, PartialEq)]
enum AfterBracket {
    Nothing,
    Denominator,
}

#[derive(Default)]
struct LatexReader {
    source: Characters,
    next: usize,
    out: Characters,
    open: Vec<AfterBracket>,
    /// Braces that are open round whole equations, as in Wikipedia's `{\displaystyle …}`.
    wrappers: usize,
    /// Each Greek letter so far, with the command that wrote it.
    letters: Vec<(char, String)>,
    /// Whether the statement is `input a, b`, whose commas are no punctuation.
    lists_inputs: bool,
}

impl LatexReader {
    fn peek(&self) -> Option<char> {
        self.source.get(self.next).map(|(c, _)| *c)
    }

    fn follows(&self, text: &str) -> bool {
        let mut ahead = self.source[self.next..].iter().map(|(c, _)| *c);
        text.chars().all(|c| ahead.next() == Some(c))
    }

    fn take(&mut self, text: &str) -> bool {
        let found = self.follows(text);
        self.next += if found { text.chars().count() } else { 0 };
        found
    }

    fn skip(&mut self, test: impl Fn(char) -> bool) {
        while self.peek().is_some_and(&test) {
            self.next += 1;
        }
    }

    fn span(&self, start: usize) -> Span {
        extent(&self.source[start..self.next])
    }

    /// Writes `text` in place of all that was read since `start`.
    fn write(&mut self, text: &str, start: usize) {
        let span = self.span(start);
        for c in text.chars() {
            match c {
                '(' | '[' | '{' => self.open.push(AfterBracket::Nothing),
                ')' | ']' | '}' => drop(self.open.pop()),
                '\n' | ';' => self.lists_inputs = false,
                _ => {}
            }
            self.out.push((c, span.clone()));
        }
    }

    fn fault<T>(&self, start: usize, fault: Message, help: Message) -> Result<T> {
        Err(Error::at(&self.span(start), fault, help))
    }

    /// What is written of the statement so far, from its end.
    fn statement(&self) -> impl Iterator<Item = char> {
        self.out.iter().rev().map(|(c, _)| *c).take_while(|c| !matches!(c, '\n' | ';'))
    }

    fn follows_a_number(&self) -> bool {
        self.statement().find(|c| *c != ' ').is_some_and(|c| c.is_ascii_digit())
    }

    fn advance(&mut self) -> Result<()> {
        let start = self.next;
        let (c, _) = self.source[start];
        self.lists_inputs |= self.follows("input ");
        let before = self.out.last().map(|(c, _)| *c);
        self.next += 1;
        match c {
            '\\' => return self.command(start),
            '_' if matches!(self.peek(), Some('{' | '\\')) => return self.subscript(start),
            '{' if self.follows("\\rm") || self.follows("\\it") => {
                self.next = start;
                return self.word(start);
            }
            '{' if self.open.is_empty() && WRAPPED.iter().any(|command| self.follows(command)) => {
                self.wrappers += 1;
            }
            '}' if self.open.is_empty() && self.wrappers > 0 => self.wrappers -= 1,
            '}' if self.open.last() == Some(&AfterBracket::Denominator) => {
                self.write("}", start);
                return self.argument(start, AfterBracket::Nothing);
            }
            '#' => {
                self.skip(|c| c != '\n');
                self.out.extend_from_slice(&self.source[start..self.next]);
            }
            // After a number it is a percentage, which the lexer refuses.
            '%' if !self.follows_a_number() => {
                self.skip(|c| c != '\n');
            }
            '$' => self.write("\n", start),
            '~' => self.write(" ", start),
            '&' if self.open.is_empty() => self.write(" ", start),
            ',' | '.' if self.is_punctuation(c, before) => self.write(";", start),
            '^' if self.take("\\prime") || self.take("{\\prime}") => self.write("'", start),
            // In `N^2P` the exponent ends with its digit.
            '^' if self.peek().is_some_and(|c| c.is_ascii_digit()) => {
                self.skip(|c| c.is_ascii_digit());
                self.out.extend_from_slice(&self.source[start..self.next]);
                if self.peek().is_some_and(|c| c != '.') {
                    self.write(" ", self.next - 1);
                }
            }
            _ => self.write(c.encode_utf8(&mut [0; 4]), start),
        }
        Ok(())
    }

    /// A paper ends its equations with a comma or a full stop.
    fn is_punctuation(&self, mark: char, before: Option<char>) -> bool {
        let after = self.peek();
        let is_digit = |c: Option<char>| c.is_some_and(|c| c.is_ascii_digit());
        self.open.is_empty()
            && match mark {
                ',' => !(self.lists_inputs || (is_digit(before) && is_digit(after))),
                _ => before != Some('.') && after.is_none_or(|c| " \t\n\\$}".contains(c)),
            }
    }

    /// What follows a backslash: a word, or one other character.
    fn command_name(&mut self) -> String {
        let start = self.next;
        self.skip(|c| c.is_ascii_alphabetic());
        if self.next == start && self.peek().is_some() {
            self.next += 1;
        }
        self.source[start..self.next].iter().map(|(c, _)| c).collect()
    }

    fn command(&mut self, start: usize) -> Result<()> {
        let name = self.command_name();
        if let Some((_, text)) = PLAIN.iter().find(|(names, _)| names.contains(&name.as_str())) {
            self.write(text, start);
            return Ok(());
        }
        match name.as_str() {
            "\\" => {
                // `\\[2pt]` only adds space.
                if self.take("[") {
                    self.skip(|c| c != ']');
                    self.take("]");
                }
                self.write("\n", start);
            }
            "frac" | "dfrac" | "tfrac" | "cfrac" => {
                self.write(&format!(" {FRACTION}"), start);
                self.argument(start, AfterBracket::Denominator)?;
            }
            "sqrt" if self.take("[") => {
                return self.fault(
                    start,
                    message!("latex-higher-root"),
                    message!("latex-higher-root-help"),
                );
            }
            "sqrt" => {
                self.write(" sqrt", start);
                self.argument(start, AfterBracket::Nothing)?;
            }
            "log" if self.take("_{10}") => self.write(" log10 ", start),
            "log" if self.take("_") => {
                return self.fault(
                    start,
                    message!("latex-log-base"),
                    message!("latex-log-base-help"),
                );
            }
            "pi" => self.write(" pi ", start),
            "ell" => {
                self.write(" ell", start);
                self.end_name();
            }
            "dot" => self.dotted(start)?,
            "begin" | "end" => self.environment(start, name == "begin")?,
            "label" | "tag" | "hspace" | "vspace" => self.skip_group(),
            "left" | "right" => self.delimiter(start, name == "left"),
            _ if name.to_lowercase().starts_with("big") && name.len() <= 5 => {}
            _ if FONTS.contains(&name.as_str()) => self.word(start)?,
            _ if built_in().any(|known| known == name) => self.write(&format!(" {name} "), start),
            _ => self.greek_name(start, &name)?,
        }
        Ok(())
    }

    fn unknown<T>(&self, start: usize, command: &str) -> Result<T> {
        let help = match command {
            "over" => message!("latex-over-help"),
            "partial" => message!("latex-partial-help"),
            "ddot" => message!("syntax-second-derivative-help"),
            "bar" | "hat" | "tilde" | "overline" => message!("latex-accent-help"),
            "sum" | "prod" => message!("latex-sum-help"),
            _ => message!("latex-unknown-command-help"),
        };
        let command = command.escape_debug().to_string();
        self.fault(start, message!("latex-unknown-command", command), help)
    }

    /// Opens a command's argument. One without braces is a single character, as in `\frac1N`.
    fn argument(&mut self, command: usize, then: AfterBracket) -> Result<()> {
        self.skip(char::is_whitespace);
        let start = self.next;
        if self.take("{") {
            self.write("{", start);
            self.open.pop();
            self.open.push(then);
            return Ok(());
        }
        let alone = match self.peek() {
            Some('\\') => {
                self.next += 1;
                letter(&self.command_name())
            }
            other => other.filter(|c| c.is_alphanumeric()).inspect(|_| self.next += 1),
        };
        let Some(alone) = alone else {
            let help = message!("latex-argument-missing-help");
            return self.fault(command, message!("latex-argument-missing"), help);
        };
        self.write(&format!("{{{}}}", alone.to_string().replace('π', "pi")), start);
        match then {
            AfterBracket::Denominator => self.argument(command, AfterBracket::Nothing),
            AfterBracket::Nothing => Ok(()),
        }
    }

    fn skip_group(&mut self) {
        if self.take("{") {
            self.skip(|c| c != '}');
            self.take("}");
        }
    }

    fn environment(&mut self, start: usize, begins: bool) -> Result<()> {
        let has_columns = self.follows("{array}") || self.follows("{alignat");
        self.skip_group();
        if begins && self.statement().any(|c| c == '=') {
            let help = message!("latex-environment-in-equation-help");
            return self.fault(start, message!("latex-environment-in-equation"), help);
        }
        if begins && has_columns {
            self.skip_group();
        }
        self.write("\n", start);
        Ok(())
    }

    /// What follows `\left` or `\right`.
    fn delimiter(&mut self, start: usize, opens: bool) {
        self.skip(|c| c == ' ');
        let bracket = if self.take("\\{") {
            self.skip(char::is_whitespace);
            // The one brace that gathers a system of equations.
            if self.follows("\\begin") || self.follows("{\\begin") { "" } else { "{" }
        } else if self.take("|") {
            if opens { " abs(" } else { ")" }
        } else if self.open.is_empty() && self.take("\\}") {
            ""
        } else {
            let found = ["(", "[", "."].into_iter().find(|bracket| self.take(bracket));
            found.unwrap_or_default().trim_matches('.')
        };
        self.write(bracket, start);
    }
}
