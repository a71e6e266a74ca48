//! The request to read a table, and its options.

use super::{
    DateOrder, DecimalMark, Layout, Reading, Table, examples, file, notes::Notes, options::Options,
    shape,
};
use crate::{
    error::{Error, Result},
    limits,
    model::suggest::closest,
    text,
};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

/// The options of [`Table::open`] and [`Table::from_bytes`]. Most files need none.
///
/// A column is named in any case or width, with or without its unit, or by its letter.
#[derive(Clone, Debug)]
#[must_use = "call `read` to get the table"]
pub struct Reader {
    source: Source,
    options: Options,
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

    /// The most bytes that are read, for callers that take them from a stream.
    #[doc(hidden)]
    pub const MOST_BYTES: usize = limits::TABLE_BYTES;
}

impl Reader {
    fn with(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(&mut self.options);
        self
    }

    /// The column, or the row, that holds the times (`--time`).
    pub fn time(self, column: impl Into<String>) -> Self {
        self.with(|options| options.time = Some(column.into()))
    }

    /// Keeps the rows with this value (`--where`), or within a range such as `1875..1885`. Values
    /// for one column are alternatives.
    pub fn filter(self, column: impl Into<String>, value: impl Into<String>) -> Self {
        self.with(|options| options.filters.push((column.into(), value.into())))
    }

    /// Adds a column whose values separate groups (`--by`).
    pub fn by(self, column: impl Into<String>) -> Self {
        self.with(|options| options.by.push(column.into()))
    }

    /// Takes rows with the same time as replicates, where they would be grouped (`--pool`).
    pub fn pool(self) -> Self {
        self.with(|options| options.pool = true)
    }

    /// Names that a model uses. Their columns are never taken for groups unasked, so that
    /// `length(age)` finds the ages in a table of several years.
    #[doc(hidden)]
    pub fn keep(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with(|options| options.kept.extend(names.into_iter().map(Into::into)))
    }

    /// A workbook's sheet, by name or by number from 1 (`--sheet`).
    pub fn sheet(self, sheet: impl Into<String>) -> Self {
        self.with(|options| options.sheet = Some(sheet.into()))
    }

    /// A text file's encoding, such as `shift_jis` or `latin1` (`--encoding`).
    pub fn encoding(self, encoding: impl Into<String>) -> Self {
        self.with(|options| options.encoding = Some(encoding.into()))
    }

    /// What stands between cells. A space means any run of spaces (`--separator`).
    pub fn separator(self, separator: char) -> Self {
        self.with(|options| options.separator = Some(separator))
    }

    /// Settles `1,234` and `1.234` (`--decimal`).
    pub fn decimal(self, mark: DecimalMark) -> Self {
        self.with(|options| options.decimal = Some(mark))
    }

    /// Settles `01/02/2024` (`--dates`).
    pub fn dates(self, order: DateOrder) -> Self {
        self.with(|options| options.dates = Some(order))
    }

    /// Says which way time runs (`--layout`).
    pub fn layout(self, layout: Layout) -> Self {
        self.with(|options| options.layout = Some(layout))
    }

    /// Looks at these rows of the file alone, counted from 1, header included (`--rows`).
    pub fn rows(self, first: usize, last: usize) -> Self {
        self.with(|options| options.rows = Some(first..=last))
    }

    /// Adds a word or a code, such as `-999`, that marks a missing value (`--missing`).
    pub fn missing(self, mark: impl Into<String>) -> Self {
        self.with(|options| options.missing.push(mark.into()))
    }

    /// Reads the table. Where two readings differ and nothing in the file decides, the error
    /// names the cell and the option that does.
    pub fn read(&self) -> Result<Table> {
        let mut notes = Notes::default();
        let bytes = self.load(&mut notes.reading)?;
        let name = notes.reading.source.clone();
        text::check_size(&name, bytes.len() as u64, limits::TABLE_BYTES)?;
        let table = file::grid(&bytes, &self.options, &mut notes)
            .and_then(|grid| shape::table(&grid, &self.options, notes));
        table.map_err(|mut error| {
            if let Error::Input(input) = &mut error {
                input.file = Some(name);
            }
            error
        })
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
