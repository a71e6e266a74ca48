//! Lays findings out for a terminal.

use crate::{
    Answer, Outcome, draw,
    figure::{Figure, FigureKind},
    formula::Notation::Unicode,
    harmless,
    text::{BOLD, DIM},
    words::{Block, Phrase, Section, clauses},
};
use anstyle::Style;
use unicode_width::UnicodeWidthStr;
use verhulst_wording::say;

fn wrapped(text: &str, indent: &str, width: usize) -> String {
    let options = textwrap::Options::new(width).initial_indent(indent).subsequent_indent(indent);
    // A line must not break within `r = 1`.
    let glued = harmless(text).replace(" = ", "\u{a0}=\u{a0}");
    textwrap::fill(&glued, options.word_splitter(textwrap::WordSplitter::NoHyphenation))
        .replace('\u{a0}', " ")
}

pub(crate) fn sections<'a>(sections: impl Iterator<Item = &'a Section>, width: usize) -> String {
    let width = width.clamp(30, 110);
    let block = |block: &Block| match block {
        Block::Text(text) => wrapped(text, "  ", width) + "\n",
        Block::Table(rows) => table(rows, width),
        Block::Line(depth, phrases) => line(*depth, phrases, width),
        Block::Matrix(depth, rows) => matrix(*depth, rows, width),
    };
    let section = |Section { heading, blocks }: &Section| {
        format!(
            "{BOLD}{}{BOLD:#}\n{}",
            wrapped(heading, "", width),
            blocks.iter().map(block).collect::<String>()
        )
    };
    sections.map(section).collect::<Vec<_>>().join("\n")
}

fn line(depth: usize, phrases: &[Phrase], width: usize) -> String {
    // A formula that fits on a line stays on one.
    let set = |phrase: &Phrase| match (phrase, phrase.set(Unicode)) {
        (Phrase::Words(_), text) => text,
        (_, text) if text.width() + 12 > width => text,
        (_, text) => text.replace(' ', "\u{a0}"),
    };
    let text: String = phrases.iter().map(set).collect();
    let indent = "   ".repeat(depth);
    format!("  {indent}{}\n", wrapped(&text, &format!("    {indent}"), width).trim_start())
}

/// One that is too wide is listed entry by entry.
fn matrix(depth: usize, rows: &[Vec<String>], width: usize) -> String {
    let indent = " ".repeat(2 + 3 * depth);
    let drawn = Unicode.matrix(rows);
    if drawn.lines().all(|line| indent.len() + line.width() <= width) {
        return drawn.lines().map(|line| format!("{indent}{}\n", harmless(line))).collect();
    }
    let entries = (1..).zip(rows).flat_map(|(i, row)| {
        (1..).zip(row).map(move |(j, entry)| format!("({i}, {j})  {}", Unicode.formula(entry)))
    });
    let hanging = format!("{indent}        ");
    entries
        .map(|entry| format!("{indent}{}\n", wrapped(&entry, &hanging, width).trim_start()))
        .collect()
}

/// The first row is the header. The last column wraps; if the others alone are too wide, each row
/// becomes a paragraph.
fn table(rows: &[Vec<String>], width: usize) -> String {
    let last = rows[0].len() - 1;
    let widths: Vec<usize> =
        (0..last).map(|j| rows.iter().map(|row| row[j].width()).max().unwrap_or(0) + 2).collect();
    let indent = 2 + widths.iter().sum::<usize>();
    let final_width = rows.iter().map(|row| row[last].width()).max().unwrap_or(0);
    if indent + final_width.min(16) > width {
        let paragraph = |row: &Vec<String>| {
            let cells = rows[0].iter().zip(row).filter(|(_, cell)| !cell.is_empty());
            let text =
                clauses(cells.map(|(header, cell)| say!("words-labelled-cell", header, cell)));
            format!("  -{}\n", &wrapped(&text, "    ", width)[3..])
        };
        return rows[1..].iter().map(paragraph).collect();
    }
    let line = |(index, row): (usize, &Vec<String>)| {
        let pad =
            |(cell, width): (&String, &usize)| harmless(cell) + &" ".repeat(width - cell.width());
        let ending = wrapped(&row[last], &" ".repeat(indent), width);
        let text = format!(
            "{}{}",
            row.iter().zip(&widths).map(pad).collect::<String>(),
            ending.trim_start()
        );
        let style = if index == 0 { DIM } else { Style::new() };
        format!("  {style}{}{style:#}\n", text.trim_end())
    };
    rows.iter().enumerate().map(line).collect()
}

impl Answer {
    /// The figure for a terminal, where that is not the natural one.
    pub fn sketch(&self) -> Option<FigureKind> {
        matches!(self.outcome, Outcome::Analysis(_)).then_some(FigureKind::Series)
    }

    /// Whether a terminal gets a plot that was not asked for.
    pub fn has_a_sketch(&self) -> bool {
        !matches!(self.outcome, Outcome::Derivation { .. })
    }

    /// The findings and a plot, with ANSI styles.
    pub fn for_terminal(&self, figure: Option<&Figure>, width: usize) -> String {
        let mut text = sections(self.sections().iter(), width);
        text.extend(figure.map(|figure| format!("\n{}", draw::braille(figure, width))));
        text
    }
}
