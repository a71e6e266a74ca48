//! Tables of counts: reading them as people save them, and how each series grows or cycles.
//!
//! ```
//! use verhulst::data::Table;
//!
//! let file = "Year;Birds\n1990;10\n1991;20\n1992;NA\n1993;80\nTotal;110\n";
//! let table = Table::from_bytes("birds.csv", file).read()?;
//! assert_eq!(table.reading().left_out[0].text, "Total");
//!
//! let birds = &table.describe().series[0];
//! assert_eq!(birds.t, [1990.0, 1991.0, 1993.0]);
//! assert!((birds.growth.as_ref().unwrap().factor - 2.0).abs() < 1e-12);
//!
//! let pair = &Table::open("hare-lynx").read()?.describe().pairs[0];
//! assert_eq!(pair.leader, "hare");
//! # Ok::<(), verhulst::Error>(())
//! ```

use crate::{Error, Fit, Warning};
use std::path::Path;
use verhulst_data::Options;
pub use verhulst_data::{
    Calendar, Cohort, DateOrder, DecimalMark, Description, FileFormat, GrowthTrend, Layout,
    LeftOut, Loop, Missing, Omission, Pace, Pair, Reading, Series, SurvivalMethod, TimeChoice,
    TimeUnit, Turn,
};

/// Numbers from a file, in columns and groups, with an account of how they were read.
// The reader's own table cannot have `fit`, since its crate knows no solver.
#[derive(Clone, Debug)]
pub struct Table(verhulst_data::Table);

/// The options of [`Table::open`] and [`Table::from_bytes`]. Most files need none.
///
/// A column is named in any case or width, with or without its unit, or by its letter.
#[derive(Clone, Debug)]
#[must_use = "call `read` to get the table"]
pub struct Reader(verhulst_data::Reader);

impl Table {
    /// A file or, if there is none of that name, one of the [examples](Self::examples).
    pub fn open(source: impl AsRef<Path>) -> Reader {
        Reader(verhulst_data::Table::open(source))
    }

    /// One of the [examples](Self::examples). It never opens a file.
    pub fn example(name: &str) -> Option<Reader> {
        verhulst_data::Table::example(name).map(Reader)
    }

    /// The content of a file, such as an upload. The name only appears in messages.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Reader {
        Reader(verhulst_data::Table::from_bytes(name, bytes))
    }

    /// The name and the credit of each set of counts that ships with the library.
    pub fn examples() -> impl Iterator<Item = (&'static str, &'static str)> {
        verhulst_data::Table::examples()
    }

    /// How the file was read.
    pub fn reading(&self) -> &Reading {
        self.0.reading()
    }

    /// What was assumed in reading it.
    pub fn warnings(&self) -> &[Warning] {
        self.0.warnings()
    }

    /// Finds each series' growth rate, survival and period, and which series lead which.
    pub fn describe(&self) -> Description {
        self.0.describe()
    }

    /// Fits models to each group of the table.
    ///
    /// ```
    /// use verhulst::{Model, data::Table};
    ///
    /// let yeast = Table::open("yeast").read()?;
    /// let result = yeast.fit().model(&Model::new("logistic")?).run()?;
    /// let capacity = result.fits[0].estimates.get("K").unwrap();
    /// assert!(capacity.ci[0] < 663.0 && 663.0 < capacity.ci[1]);
    /// # Ok::<(), verhulst::Error>(())
    /// ```
    pub fn fit(&self) -> Fit<'_> {
        Fit::of(&self.0)
    }
}

impl Reader {
    fn with(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(&mut self.0.options);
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
    pub fn read(&self) -> Result<Table, Error> {
        self.0.read().map(Table)
    }

    #[doc(hidden)]
    pub fn keep(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with(|options| options.kept.extend(names.into_iter().map(Into::into)))
    }
}
