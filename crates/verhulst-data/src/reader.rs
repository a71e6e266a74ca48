//! The request to read a table, and its options.

use crate::{Reading, Table, examples, file, notes::Notes, options::Options, shape};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};
use verhulst_base::{
    error::{Error, Result},
    limits,
    suggest::closest,
    text,
};

/// A table that is yet to be read.
#[derive(Clone, Debug)]
#[must_use = "call `read` to get the table"]
pub struct Reader {
    source: Source,
    pub options: Options,
}

#[derive(Clone, Debug)]
enum Source {
    Path(PathBuf),
    /// Its name, its credit and its text.
    Example(&'static str, &'static str, &'static str),
    Bytes(String, Arc<Vec<u8>>),
}

impl Table {
    /// A file or, if there is none of that name, one of the [examples](Self::examples).
    pub fn open(source: impl AsRef<Path>) -> Reader {
        let path = source.as_ref();
        let example = path.to_str().filter(|_| !path.is_file()).and_then(Self::example);
        example.unwrap_or(Reader { source: Source::Path(path.into()), options: Options::default() })
    }

    /// One of the [examples](Self::examples). It never opens a file.
    pub fn example(name: &str) -> Option<Reader> {
        let (name, credit, text) = examples::all().find(|example| example.0 == name)?;
        Some(Reader { source: Source::Example(name, credit, text), options: Options::default() })
    }

    /// The content of a file, such as an upload. The name only appears in messages.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Reader {
        let source = Source::Bytes(name.into(), Arc::new(bytes.into()));
        Reader { source, options: Options::default() }
    }

    /// The name and the credit of each set of counts that ships with the library.
    pub fn examples() -> impl Iterator<Item = (&'static str, &'static str)> {
        examples::all().map(|(name, credit, _)| (name, credit))
    }
}

impl Reader {
    /// Reads the table. Where two readings differ and nothing in the file decides, the error
    /// names the cell and the option that does.
    pub fn read(&self) -> Result<Table> {
        let mut notes = Notes::default();
        let bytes = self.load(&mut notes.reading)?;
        let name = notes.reading.source.clone();
        text::check_size(&name, bytes.len() as u64, limits::TABLE_BYTES)?;
        let table = file::grid(&bytes, &self.options, &mut notes)
            .and_then(|grid| shape::table(&grid, &self.options, notes));
        table.map_err(|error| error.in_file(&name))
    }

    fn load(&self, reading: &mut Reading) -> Result<Arc<Vec<u8>>> {
        let path = match &self.source {
            Source::Path(path) => path,
            Source::Example(name, credit, text) => {
                (reading.source, reading.credit) = ((*name).into(), Some(*credit));
                return Ok(Arc::new((*text).into()));
            }
            Source::Bytes(name, bytes) => {
                reading.source.clone_from(name);
                return Ok(bytes.clone());
            }
        };
        reading.source = path.display().to_string();
        let name = reading.source.as_str();
        if !path.exists() && !name.contains(['.', '/', '\\']) {
            let names: Vec<&str> = Table::examples().map(|(name, _)| name).collect();
            let help = match closest(name, &names) {
                Some(name) => format!("did you mean `{name}`?"),
                None => format!("the examples are {}", names.join(", ")),
            };
            return Err(Error::input(format!("`{name}` is no file or example"), help));
        }
        text::bytes(path, limits::TABLE_BYTES).map(Arc::new)
    }
}
