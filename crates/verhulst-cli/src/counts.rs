//! The options that say how a table of counts is read.

use crate::{asker::Asker, options::pair, request::with};
use clap::{Args, ValueEnum};
use verhulst::{
    Control, Error,
    data::{DateOrder, DecimalMark, Layout, Reader, Table},
};
use verhulst_present::Answer;

#[derive(Args)]
pub struct Source {
    #[arg(help = file_help())]
    pub file: String,
    /// The column, or the row, that holds the times
    #[arg(long, value_name = "COLUMN", help_heading = "Reading")]
    time: Option<String>,
    /// Keep the rows with this value, or within a range such as year=1875..1885. May be repeated
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = pair, help_heading = "Reading")]
    filters: Vec<(String, String)>,
    /// The columns whose values separate groups
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',', help_heading = "Reading")]
    by: Vec<String>,
    /// Take rows with the same time as replicates, and make no groups unasked
    #[arg(long, help_heading = "Reading")]
    pool: bool,
    /// A workbook's sheet, by name or number
    #[arg(long, help_heading = "Reading")]
    sheet: Option<String>,
    /// A text file's encoding, such as shift_jis or latin1
    #[arg(long, help_heading = "Reading")]
    encoding: Option<String>,
    /// What stands between cells: one character, `tab` or `space`
    #[arg(long, value_name = "CHARACTER", value_parser = separator, help_heading = "Reading")]
    separator: Option<char>,
    /// What stands before a fraction
    #[arg(long, help_heading = "Reading")]
    decimal: Option<Decimal>,
    /// How to read 01/02/03
    #[arg(long, help_heading = "Reading")]
    dates: Option<Dates>,
    /// Which way time runs
    #[arg(long, help_heading = "Reading")]
    layout: Option<Direction>,
    /// Look at these rows alone, header included
    #[arg(long, value_name = "FIRST..LAST", value_parser = rows, help_heading = "Reading")]
    rows: Option<(usize, usize)>,
    /// A further mark for a missing value, such as -999. May be repeated
    #[arg(long, value_name = "WORD", allow_hyphen_values = true, help_heading = "Reading")]
    missing: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Decimal {
    Point,
    Comma,
}

#[derive(Clone, Copy, ValueEnum)]
enum Dates {
    #[value(name = "day-first")]
    Day,
    #[value(name = "month-first")]
    Month,
    #[value(name = "year-first")]
    Year,
}

#[derive(Clone, Copy, ValueEnum)]
enum Direction {
    Down,
    Across,
}

fn file_help() -> String {
    let examples: Vec<&str> = Table::examples().map(|(name, _)| name).collect();
    let examples = examples.join(", ");
    format!("A text table or a workbook, - for standard input, or an example: {examples}")
}

fn separator(text: &str) -> Result<char, String> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "write one character in quotes, `tab` or `space`".into()),
    }
}

fn rows(text: &str) -> Result<(usize, usize), String> {
    let ends =
        text.split_once("..").and_then(|(first, last)| first.parse().ok().zip(last.parse().ok()));
    ends.ok_or("write two row numbers, as in 3..20".into())
}

impl Source {
    pub fn reader(&self, asker: &Asker) -> Result<Reader, Error> {
        let mut reader = asker.table(&self.file)?;
        reader = self
            .filters
            .iter()
            .fold(reader, |reader, (column, value)| reader.filter(column, value));
        reader = self.missing.iter().fold(self.by.iter().fold(reader, Reader::by), Reader::missing);
        reader = with(
            with(reader, self.time.as_ref(), Reader::time),
            self.sheet.as_ref(),
            Reader::sheet,
        );
        reader = with(
            with(reader, self.encoding.as_ref(), Reader::encoding),
            self.separator,
            Reader::separator,
        );
        reader = with(
            reader,
            self.decimal.map(|mark| [DecimalMark::Point, DecimalMark::Comma][mark as usize]),
            Reader::decimal,
        );
        reader = with(
            reader,
            self.dates.map(|order| {
                [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst][order as usize]
            }),
            Reader::dates,
        );
        reader = with(
            reader,
            self.layout.map(|way| [Layout::Down, Layout::Across][way as usize]),
            Reader::layout,
        );
        reader = with(reader, self.rows, |reader, (first, last)| reader.rows(first, last));
        Ok(if self.pool { reader.pool() } else { reader })
    }

    pub fn describe(&self, asker: &Asker, control: &Control) -> Result<Answer, Error> {
        Answer::of_description(self.reader(asker)?.read()?.describe(), control)
    }
}
