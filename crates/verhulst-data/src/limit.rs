//! The ways in which a table can be too large.

use verhulst_base::{error::Error, limits};
use verhulst_wording::message;

#[derive(Clone, Copy)]
pub(crate) enum TableLimit {
    Bytes,
    LineBytes,
    UnpackedBytes,
    Rows,
    OdsRows,
    Columns,
    Cells,
}

impl TableLimit {
    pub fn most(self) -> usize {
        match self {
            Self::Bytes | Self::UnpackedBytes => limits::TABLE_BYTES,
            Self::LineBytes => limits::TABLE_LINE,
            Self::Rows => limits::TABLE_ROWS,
            // The parser drops what lies further down without a word.
            Self::OdsRows => 1 << 20,
            Self::Columns => limits::TABLE_COLUMNS,
            Self::Cells => limits::TABLE_CELLS,
        }
    }

    #[inline]
    pub fn check(self, size: usize) -> Result<(), Error> {
        if size > self.most() { Err(self.exceeded()) } else { Ok(()) }
    }

    #[cold]
    pub fn exceeded(self) -> Error {
        let measure = match self {
            Self::Bytes => "bytes",
            Self::LineBytes => "line-bytes",
            Self::UnpackedBytes => "unpacked-bytes",
            Self::Rows => "rows",
            Self::OdsRows => "ods-rows",
            Self::Columns => "columns",
            Self::Cells => "cells",
        };
        let fault = message!("table-too-large", measure, limit = self.most());
        Error::input(fault, message!("table-too-large-help"))
    }
}
