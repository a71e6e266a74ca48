//! What a terminal's words may reach: any file, and standard input.

use std::{io::Read, path::Path};
use verhulst::{Error, Model, internal::limits::TABLE_BYTES};
use verhulst_question::{Opener, Reader, Table};
use verhulst_wording::{message, say};

pub struct AnyFile;

impl Opener for AnyFile {
    fn model(&self, word: &str) -> Result<Model, Error> {
        Model::new(word)
    }

    fn counts(&self, word: &str) -> Result<Reader, Error> {
        if word != "-" {
            return Ok(Table::open(word));
        }
        let mut bytes = Vec::new();
        std::io::stdin().take(TABLE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|cause| {
            let fault = message!("terminal-unreadable-input", cause = cause.to_string());
            Error::input(fault, message!("terminal-unreadable-input-help"))
        })?;
        Ok(Table::from_bytes(say!("terminal-standard-input"), bytes))
    }

    fn has_file(&self, word: &str) -> bool {
        Path::new(word).is_file()
    }
}
