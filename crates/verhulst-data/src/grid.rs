//! The cells of a file as a spreadsheet would show them, in one allocation.

use crate::{
    cell::{CellKind, narrow},
    limit::TableLimit,
};
use rustc_hash::FxHashSet;
use std::ops::Range;
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

/// Rows and columns count from 0. Rows may differ in length.
#[derive(Debug, Default)]
pub(crate) struct Grid {
    text: String,
    /// Where each cell's text ends.
    ends: Vec<u32>,
    kinds: Vec<CellKind>,
    /// Each row's first cell.
    starts: Vec<u32>,
    width: usize,
    /// Bytes offered, spaces included. A workbook can repeat one long text in every cell.
    offered: usize,
}

impl Grid {
    /// Cells arrive in reading order. `kind` is for a cell whose file states it.
    pub fn put(
        &mut self,
        row: usize,
        column: usize,
        text: &str,
        kind: Option<CellKind>,
    ) -> Result<()> {
        self.offered += text.len();
        TableLimit::Bytes.check(self.offered)?;
        let invisible = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
        let text = text.trim_matches(invisible);
        if text.is_empty() {
            return Ok(());
        }
        self.width = self.width.max(column + 1);
        TableLimit::Rows.check(row + 1)?;
        TableLimit::Columns.check(self.width)?;
        TableLimit::Cells.check((row + 1).saturating_mul(self.width))?;
        if row + 1 < self.height() || column < self.kinds(row).len() {
            let fault = message!("workbook-out-of-order");
            return Err(Error::input(fault, message!("workbook-out-of-order-help")));
        }
        self.starts.resize(row + 1, self.ends.len() as u32);
        let index = self.starts[row] as usize + column;
        self.ends.resize(index, self.text.len() as u32);
        self.kinds.resize(index, CellKind::Empty);
        // Long form repeats its labels from row to row.
        let repeated = || {
            let above =
                row.checked_sub(1).filter(|&above| self.kind(above, column) == CellKind::Text)?;
            (self.text(above, column) == text).then_some(CellKind::Text)
        };
        let kind = kind.or_else(repeated).unwrap_or_else(|| CellKind::of(text));
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
        self.kinds.push(kind);
        Ok(())
    }

    pub fn height(&self) -> usize {
        self.starts.len()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    fn span(&self, row: usize) -> Range<usize> {
        let start = |row: usize| self.starts.get(row).map_or(self.ends.len(), |&at| at as usize);
        start(row)..start(row + 1)
    }

    #[inline]
    fn stored(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }

    /// Up to the row's last filled cell.
    #[inline]
    pub fn kinds(&self, row: usize) -> &[CellKind] {
        &self.kinds[self.span(row)]
    }

    #[inline]
    pub fn kind(&self, row: usize, column: usize) -> CellKind {
        self.kinds(row).get(column).copied().unwrap_or(CellKind::Empty)
    }

    #[inline]
    pub fn text(&self, row: usize, column: usize) -> &str {
        match self.kind(row, column) {
            CellKind::Empty => "",
            _ => self.stored(self.starts[row] as usize + column),
        }
    }

    /// The column and the text of each cell that holds something.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = (usize, &str)> {
        let cells = (0..self.kinds(row).len()).map(move |column| (column, self.text(row, column)));
        cells.filter(|(_, text)| !text.is_empty())
    }

    #[inline]
    pub fn values(&self, row: usize) -> usize {
        self.kinds(row).iter().filter(|kind| kind.is_value()).count()
    }

    #[inline]
    pub fn is_comment(&self, row: usize) -> bool {
        let marked = |text: &str| text.starts_with('#') || text.starts_with("//");
        self.kind(row, 0) == CellKind::Text && marked(self.text(row, 0))
    }

    pub fn clear(&mut self, row: usize) {
        let span = self.span(row);
        self.kinds[span].fill(CellKind::Empty);
    }

    pub fn mark_missing(&mut self, marks: &[String]) {
        if marks.is_empty() {
            return;
        }
        let marks = marks.iter().map(|mark| narrow(mark.trim()).to_ascii_lowercase());
        let words: FxHashSet<String> = marks.collect();
        let code = |text: &str| text.parse().ok().map(|number: f64| (number + 0.0).to_bits());
        let codes: FxHashSet<u64> = words.iter().filter_map(|word| code(word)).collect();
        for index in 0..self.ends.len() {
            let text = narrow(self.stored(index));
            let same = match code(&text) {
                Some(code) => codes.contains(&code),
                None => !text.is_empty() && words.contains(&text.to_ascii_lowercase()),
            };
            if same {
                self.kinds[index] = CellKind::Missing;
            }
        }
    }
}
