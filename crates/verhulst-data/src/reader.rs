//! The request to read a table, and its options.

use crate::{
    ColumnValues, DecimalMark, Omission, Table, columns, examples, file, grid::Grid, notes::Notes,
    options::Options, shape,
};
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
use verhulst_wording::{Joint, message};

/// A table that is yet to be read.
#[derive(Clone, Debug)]
#[must_use = "call `read` to get the table"]
pub struct Reader {
    /// What messages call it.
    name: String,
    content: TableContent,
    pub options: Options,
}

#[derive(Clone, Debug)]
enum TableContent {
    Path(PathBuf),
    Example { credit: &'static str, text: &'static str },
    Bytes(Arc<Vec<u8>>),
    Columns(Arc<[(String, ColumnValues)]>),
}

impl Table {
    /// A file or, if there is none of that name, one of the [examples](Self::examples).
    pub fn open(source: impl AsRef<Path>) -> Reader {
        let path = source.as_ref();
        let example = path.to_str().filter(|_| !path.is_file()).and_then(Self::example);
        let file = || Reader::new(path.display().to_string(), TableContent::Path(path.into()));
        example.unwrap_or_else(file)
    }

    /// One of the [examples](Self::examples). It never opens a file.
    pub fn example(name: &str) -> Option<Reader> {
        let (name, credit, text) = examples::all().find(|&(own, ..)| own == name)?;
        Some(Reader::new(name.into(), TableContent::Example { credit, text }))
    }

    /// The content of a file, such as an upload. The name only appears in messages.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Reader {
        Reader::new(name.into(), TableContent::Bytes(Arc::new(bytes.into())))
    }

    /// Named columns of one length, such as a data frame's. The name only appears in messages.
    ///
    /// They are read, and reported, as the CSV file that would hold them: the names are row 1.
    /// Numbers given as text have a decimal point unless the options say otherwise. An encoding
    /// or a separator among the options has no effect.
    pub fn from_columns(name: impl Into<String>, columns: Vec<(String, ColumnValues)>) -> Reader {
        Reader::new(name.into(), TableContent::Columns(columns.into()))
    }

    /// The name and the credit of each set of counts that ships with the library.
    pub fn examples() -> impl Iterator<Item = (&'static str, &'static str)> {
        examples::all().map(|(name, credit, _)| (name, credit))
    }
}

impl Reader {
    fn new(name: String, content: TableContent) -> Self {
        Self { name, content, options: Options::default() }
    }

    /// Reads the table. Where two readings differ and nothing in the file decides, the error
    /// names the cell and the option that does.
    pub fn read(&self) -> Result<Table> {
        let mut notes = Notes::default();
        notes.reading.source.clone_from(&self.name);
        match &self.content {
            TableContent::Path(path) => self.read_bytes(&self.load(path)?, notes),
            TableContent::Example { credit, text } => {
                notes.reading.credit = Some(credit);
                self.read_bytes(text.as_bytes(), notes)
            }
            TableContent::Bytes(bytes) => self.read_bytes(bytes, notes),
            TableContent::Columns(columns) => {
                self.read_columns(columns, notes).map_err(|error| error.in_file(&self.name))
            }
        }
    }

    fn load(&self, path: &Path) -> Result<Vec<u8>> {
        let name = self.name.as_str();
        if !path.exists() && !name.contains(['.', '/', '\\']) {
            let names: Vec<&str> = Table::examples().map(|(name, _)| name).collect();
            let help = match closest(name, &names) {
                Some(name) => message!("common-did-you-mean", name),
                None => message!("table-not-found-help", examples = Joint::Comma.list(names)),
            };
            return Err(Error::input(message!("table-not-found", name), help));
        }
        text::bytes(path, limits::TABLE_BYTES)
    }

    fn read_bytes(&self, bytes: &[u8], mut notes: Notes) -> Result<Table> {
        text::check_size(&self.name, bytes.len() as u64, limits::TABLE_BYTES)?;
        file::grid(bytes, &self.options, &mut notes)
            .and_then(|grid| read_grid(grid, &self.options, notes))
            .map_err(|error| error.in_file(&self.name))
    }

    fn read_columns(&self, columns: &[(String, ColumnValues)], notes: Notes) -> Result<Table> {
        if self.options.sheet.is_some() {
            let fault = message!("table-columns-have-no-sheets");
            return Err(Error::input(fault, message!("table-no-sheets-help")));
        }
        let decimal = self.options.decimal.or(Some(DecimalMark::Point));
        let options = Options { decimal, ..self.options.clone() };
        let mut table = read_grid(columns::grid(columns)?, &options, notes)?;
        // Set last, since no cell can have slid past a comma as it can in a file.
        table.reading.separator = Some(',');
        table.reading.encoding = Some("UTF-8");
        Ok(table)
    }
}

fn read_grid(mut grid: Grid, options: &Options, mut notes: Notes) -> Result<Table> {
    grid.mark_missing(&options.missing);
    if let Some(rows) = &options.rows {
        for row in (0..grid.height()).filter(|row| !rows.contains(&(row + 1))) {
            notes.leave_row(&grid, row, Omission::NotAsked);
            grid.clear(row);
        }
    }
    shape::table(&grid, options, notes)
}
