//! The account of a reading, as it builds up.

use crate::{
    LeftOut, Omission, Reading, Table,
    cell::excerpt,
    grid::Grid,
    table::{Group, letter},
};
use verhulst_base::error::Warning;
use verhulst_wording::Message;

#[derive(Debug, Default)]
pub(crate) struct Notes {
    pub reading: Reading,
    warnings: Vec<Warning>,
}

impl Notes {
    pub fn warn(&mut self, kind: &'static str, message: Message) {
        self.warnings.push(Warning::new(kind, message));
    }

    /// For what may hold of thousands of columns.
    pub fn warn_once(&mut self, kind: &'static str, message: Message) {
        if self.warnings.iter().all(|warning| warning.kind != kind) {
            self.warn(kind, message);
        }
    }

    /// An empty row needs no account.
    pub fn leave_row(&mut self, grid: &Grid, row: usize, reason: Omission) {
        let Some((_, text)) = grid.filled(row).next() else { return };
        if let Some(last) = self.reading.left_out.last_mut()
            && last.reason == reason
            && let Some([_, end]) = &mut last.rows
            && *end == row
        {
            *end += 1;
            return;
        }
        let rows = Some([row + 1; 2]);
        let text = excerpt(text);
        self.reading.left_out.push(LeftOut { rows, column: None, reason, text });
    }

    pub fn leave_column(&mut self, column: usize, name: &str, reason: Omission) {
        let column = Some(letter(column));
        let text = excerpt(name);
        self.reading.left_out.push(LeftOut { rows: None, column, reason, text });
    }

    pub(crate) fn finish(mut self, groups: Vec<Group>) -> Table {
        self.reading.left_out.sort_by_key(|left| left.rows.unwrap_or([usize::MAX; 2]));
        Table { groups, reading: self.reading, warnings: self.warnings }
    }
}
