//! Tables of counts: reading them as people save them, and how each series grows or cycles.

// `file` or `columns` → a `grid` of cells → `shape` (rows, columns, time, groups) → `Table` →
// `describe`. `cell` says what one cell's text means.
mod cell;
mod columns;
mod describe;
mod examples;
mod file;
mod grid;
mod limit;
mod notes;
mod options;
mod reader;
mod reading;
mod shape;
pub mod table;

pub use cell::name::matches as names_matching;
pub use columns::ColumnValues;
pub use describe::{
    Description, Series,
    cohort::{Cohort, SurvivalMethod},
    growth::{GrowthTrend, Pace},
    pair::{Loop, Pair, Turn},
};
pub use describe::{period, warnings::warn_of_time};
pub use options::Options;
pub use reader::Reader;
pub use reading::{
    Calendar, DateOrder, DecimalMark, FileFormat, Layout, LeftOut, Missing, Omission, Reading,
    TimeChoice, TimeUnit,
};
pub use table::Table;
