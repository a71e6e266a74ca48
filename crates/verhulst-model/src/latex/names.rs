//! Names in LaTeX: Greek letters, words in a font, subscripts and dots.

use super::LatexReader;
use crate::greek;
use verhulst_base::error::Result;
use verhulst_wording::message;

pub(super) const FONTS: [&str; 9] = [
    "mathrm",
    "mathit",
    "mathsf",
    "text",
    "textrm",
    "textit",
    "mbox",
    "operatorname",
    "mathnormal",
];

/// The letter that a command such as `\rho` stands for.
pub(super) fn letter(command: &str) -> Option<char> {
    match command {
        "Xi" => Some('Ξ'),
        "Pi" => Some('Π'),
        _ => greek::letter(command.strip_prefix("var").unwrap_or(command))?.chars().next(),
    }
}

impl LatexReader {
    /// Two shapes of one letter are one name here, which their author would not expect.
    fn letter(&mut self, start: usize, command: &str) -> Result<char> {
        let Some(letter) = letter(command) else { return self.unknown(start, command) };
        match self.letters.iter().find(|(other, _)| *other == letter) {
            Some((_, other)) if other != command => {
                let fault = message!("latex-two-shapes-of-a-letter", command, other, letter);
                return self.fault(start, fault, message!("latex-two-shapes-of-a-letter-help"));
            }
            Some(_) => {}
            None => self.letters.push((letter, command.into())),
        }
        Ok(letter)
    }

    /// A name that begins with a command such as `\rho`.
    pub(super) fn greek_name(&mut self, start: usize, command: &str) -> Result<()> {
        let letter = self.letter(start, command)?;
        self.write(&format!(" {letter}"), start);
        if letter == 'Δ' {
            // `\Delta t` is one name.
            self.skip(|c| c == ' ');
        } else {
            self.end_name();
        }
        Ok(())
    }

    /// Only a subscript goes on with a name that a command wrote.
    pub(super) fn end_name(&mut self) {
        if self.peek() != Some('_') {
            self.write(" ", self.next - 1);
        }
    }

    /// One argument, without its braces and fonts.
    fn flattened(&mut self, command: usize) -> Result<String> {
        let mut text = String::new();
        let mut depth = 0;
        self.skip(|c| c == ' ');
        loop {
            let start = self.next;
            let Some(c) = self.peek().filter(|&c| c != '\n') else {
                let help = message!("latex-brace-unclosed-help");
                return self.fault(command, message!("syntax-bracket-unclosed"), help);
            };
            self.next += 1;
            match c {
                '{' => depth += 1,
                '}' => depth -= 1,
                '\\' => match self.command_name().as_str() {
                    name if FONTS.contains(&name) || name == "rm" || name == "it" => continue,
                    "infty" => text += "inf",
                    "," | ";" | "!" | " " => text.push(' '),
                    name @ ("max" | "min" | "_" | "pi" | "ell") => text += name,
                    name => text.push(self.letter(start, name)?),
                },
                _ => text.push(c),
            }
            if depth <= 0 {
                return Ok(text);
            }
        }
    }

    /// `\mathrm{max}` or `\text{prey density}`.
    pub(super) fn word(&mut self, start: usize) -> Result<()> {
        let word = self.flattened(start)?.split_whitespace().collect::<Vec<_>>().join("_");
        if !word.chars().all(|c| c.is_alphanumeric() || c == '_') {
            let help = message!("syntax-stray-text-help");
            return self.fault(start, message!("latex-text-not-a-name"), help);
        }
        self.write(&format!(" {word}"), start);
        self.end_name();
        Ok(())
    }

    pub(super) fn subscript(&mut self, start: usize) -> Result<()> {
        let below = self.flattened(start)?.replace(' ', "");
        // `a_{1,2}` is `a_12`, but `a_{1,12}` must differ from `a_{11,2}`.
        let joined = |indices: &str| {
            let are_short = indices.split(',').all(|index| index.chars().count() == 1);
            indices.replace(',', if are_short { "" } else { "_" })
        };
        // `N_{1,t+1}` is `N_1[t+1]`.
        let text = match below.rsplit_once(',') {
            Some((index, time)) if time.split(['+', '-']).next() == Some("t") => {
                format!("_{{{}}}[{time}]", joined(index))
            }
            _ => format!("_{{{}}}", joined(&below)),
        };
        self.write(&text, start);
        Ok(())
    }

    /// `\dot{N}_1` is `N_1'`.
    pub(super) fn dotted(&mut self, start: usize) -> Result<()> {
        let mut name = self.flattened(start)?;
        if self.take("_") {
            name = format!("{name}_{}", self.flattened(start)?);
        }
        self.write(&format!(" {}'", name.replace(' ', "")), start);
        Ok(())
    }
}
