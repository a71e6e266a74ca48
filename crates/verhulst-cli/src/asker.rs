//! Who asks a question decides what its words may reach: a terminal any file, the page none.

use crate::progress;
use std::{io::Read, path::Path};
use verhulst::{
    Control, Error, Model,
    data::{Reader, Table},
};

pub enum Asker {
    Terminal,
    /// With the content of the table that it sent, if any. The table's name is then only a label.
    Page(Option<Vec<u8>>),
}

/// The page computes again at every touch of a slider, and shares the memory of one process.
const PAGE_MODEL_BYTES: usize = 64 << 10;

pub const ASK_FOR_LESS: &str = "ask for less, or run the command in a terminal";

impl Asker {
    pub fn model(&self, word: &str) -> Result<Model, Error> {
        // `Model::new` tries the catalogue before it looks for a file.
        if matches!(self, Self::Terminal) || Model::catalogue().any(|name| name == word) {
            return Model::new(word);
        }
        self.limit("bytes of model text", word.len() as f64, PAGE_MODEL_BYTES as f64)?;
        Model::parse(word)
    }

    pub fn table(&self, word: &str) -> Result<Reader, Error> {
        match self {
            Self::Terminal if word == "-" => {
                let mut bytes = Vec::new();
                let read =
                    std::io::stdin().take(Table::MOST_BYTES as u64 + 1).read_to_end(&mut bytes);
                read.map_err(|cause| {
                    Error::input(format!("cannot read standard input: {cause}"), "name a file")
                })?;
                Ok(Table::from_bytes("standard input", bytes))
            }
            Self::Terminal => Ok(Table::open(word)),
            Self::Page(Some(upload)) => Ok(Table::from_bytes(word, upload.clone())),
            Self::Page(None) => Table::example(word).ok_or_else(|| {
                Error::input(
                    format!("`{word}` is no example, and the explorer opens no file by its name"),
                    "drop the file on the page",
                )
            }),
        }
    }

    pub fn has_file(&self, word: &str) -> bool {
        matches!(self, Self::Terminal) && Path::new(word).is_file()
    }

    /// Refuses the page more than `most` of something. A terminal has the library's limits only.
    pub fn limit(&self, what: &str, asked: f64, most: f64) -> Result<(), Error> {
        match self {
            Self::Page(_) if asked > most => {
                Err(Error::input(format!("the explorer's limit is {most} {what}"), ASK_FOR_LESS))
            }
            _ => Ok(()),
        }
    }

    pub fn watch<T>(&self, control: &Control, work: impl FnOnce() -> T) -> T {
        match self {
            Self::Terminal => progress::watch(control, work),
            Self::Page(_) => work(),
        }
    }
}
