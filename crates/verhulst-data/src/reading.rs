//! How a file was read, as facts that a person can check against it.

use serde::Serialize;

/// How a file was read. Rows are counted from 1 and columns are letters, as in a spreadsheet.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// The name of the file or example.
    pub source: String,
    /// Whose counts an example holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub credit: Option<&'static str>,
    /// Told by the content, not the file's name.
    pub format: FileFormat,
    /// Of a text file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<&'static str>,
    /// Between the cells of a text file. A space stands for any run of spaces.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub separator: Option<char>,
    /// Of the numbers that were stored as text.
    pub decimal: DecimalMark,
    /// The sheet of a workbook that was read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The sheets that were not.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_sheets: Vec<String>,
    /// The row that names the columns or, where times run across, holds the times.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header_row: Option<usize>,
    /// Which way time runs.
    pub layout: Layout,
    /// The names of the columns that give the time. None if it is the order of the rows.
    pub time: Vec<String>,
    /// Why those.
    pub time_choice: TimeChoice,
    /// If the dates or the header tell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_unit: Option<TimeUnit>,
    /// How dates became numbers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub calendar: Option<Calendar>,
    /// The columns that separate groups.
    pub by: Vec<String>,
    /// Rows in use; columns, where times run across.
    pub rows: usize,
    /// Rows that did not match a filter.
    pub filtered: usize,
    /// Every other row and column that holds something and is in no series.
    pub left_out: Vec<LeftOut>,
    /// The series that have gaps.
    pub missing: Vec<Missing>,
}

/// The kind of file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FileFormat {
    /// Lines of cells, such as CSV.
    #[default]
    Text,
    /// A table drawn with `|`.
    Markdown,
    /// An Excel workbook.
    Xlsx,
    /// An Excel 97 workbook.
    Xls,
    /// An OpenDocument spreadsheet.
    Ods,
}

/// What stands before a fraction. The other mark may separate thousands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    #[default]
    Point,
    /// `1.234,5`
    Comma,
}

/// How to read a date such as `01/02/03`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// 1 February 2003.
    DayFirst,
    /// 2 January 2003.
    MonthFirst,
    /// 3 February 2001.
    YearFirst,
}

/// Which way time runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Layout {
    /// Each series is a column.
    #[default]
    Down,
    /// Each series is a row.
    Across,
}

/// How the time was found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TimeChoice {
    /// The caller named it.
    Given,
    /// Its header says so, or it holds dates or years.
    #[default]
    Evident,
    /// It is merely the first column, and could be a time.
    Guessed,
    /// No column could be. The rows are numbered from 0.
    RowOrder,
}

/// What one step of time is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TimeUnit {
    /// A year.
    Year,
    /// A month.
    Month,
    /// A week.
    Week,
    /// A day.
    Day,
    /// An hour.
    Hour,
    /// A minute.
    Minute,
    /// A second.
    Second,
    /// A generation.
    Generation,
}

/// How dates became numbers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Calendar {
    /// One date a year, always the same: 31 December 1950 is 1950.
    Years,
    /// A season is the year in which it starts: 1994-95 is 1994.
    Seasons,
    /// Japanese era years are Western years: 平成30年 is 2018.
    Eras,
    /// Each month is a twelfth of a year: April 2020 is 2020.25.
    Months,
    /// The year, and the part of it that has passed.
    DecimalYears,
    /// Days or hours since the earliest date.
    #[non_exhaustive]
    Elapsed {
        /// That date in ISO 8601, in UTC if the file gives offsets, and `--MM-DD` if it has no year.
        since: String,
    },
}

/// Adjacent rows, or one column, in no series.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct LeftOut {
    /// The first and the last row.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<[usize; 2]>,
    /// The column's letter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<String>,
    /// Why.
    pub reason: Omission,
    /// The column's name, or how the first row begins.
    pub text: String,
}

/// Why a row or a column is in no series.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Omission {
    /// Above the table.
    Title,
    /// Units, or a further line of the header.
    Header,
    /// Words among the rows or below them.
    Note,
    /// A total, a mean or the like.
    Total,
    /// Numbers with no time.
    NoTime,
    /// A column of words.
    Text,
    /// A name with no values.
    Empty,
    /// Row numbers or codes.
    Identifier,
    /// The time over again, such as an era year beside the Western year.
    OtherTime,
    /// Outside the rows that were asked for.
    NotAsked,
}

/// The gaps in one column.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Missing {
    /// Its name.
    pub column: String,
    /// Cells that are empty or say `NA` or the like.
    pub count: usize,
    /// The first of them, such as `B3`.
    pub first: String,
}
