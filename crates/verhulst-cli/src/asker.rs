//! Who asks a question decides what its words may reach: a terminal any file, the page none, and
//! a program what it brings along.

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
    /// With its models, each beside the word for it, and its table, unless that is to be opened.
    Program(Vec<(String, Model)>, Option<Box<Reader>>),
}

/// The page computes again at every touch of a slider, and shares the memory of one process.
const PAGE_MODEL_BYTES: usize = 64 << 10;

pub const ASK_FOR_LESS: &str = "ask for less, or run the command in a terminal";

impl Asker {
    pub fn models(&self, words: &[&String]) -> Result<Vec<Model>, Error> {
        words.iter().enumerate().map(|(index, word)| self.nth_model(index, word)).collect()
    }

    pub fn model(&self, word: &str) -> Result<Model, Error> {
        self.nth_model(0, word)
    }

    /// A program's models go by their order, since two may share a word and differ in their values.
    pub fn nth_model(&self, index: usize, word: &str) -> Result<Model, Error> {
        if let Self::Program(models, _) = self
            && let Some((_, model)) = models.get(index)
        {
            return Ok(model.clone());
        }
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
                let read = std::io::stdin()
                    .take(verhulst::internal::limits::TABLE_BYTES as u64 + 1)
                    .read_to_end(&mut bytes);
                read.map_err(|cause| {
                    Error::input(format!("cannot read standard input: {cause}"), "name a file")
                })?;
                Ok(Table::from_bytes("standard input", bytes))
            }
            Self::Program(_, Some(table)) => Ok((**table).clone()),
            Self::Terminal | Self::Program(_, None) => Ok(Table::open(word)),
            Self::Page(Some(upload)) => Ok(Table::from_bytes(word, upload.clone())),
            Self::Page(None) => Table::example(word).ok_or_else(|| {
                Error::input(
                    format!("`{word}` is no example, and the explorer opens no file by its name"),
                    "drop the file on the page",
                )
            }),
        }
    }

    /// Whether a word names a model, however much it looks like a setting.
    pub fn has_file(&self, word: &str) -> bool {
        match self {
            Self::Terminal => Path::new(word).is_file(),
            Self::Page(_) => false,
            Self::Program(models, _) => models.iter().any(|(other, _)| other == word),
        }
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
            _ => work(),
        }
    }
}
