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

// bytes → `file` → a `grid` of cells → `shape` (rows, columns, time, groups) → `Table` → `describe`.
// `cell` says what one cell's text means.
mod cell;
mod describe;
mod examples;
mod file;
mod grid;
mod notes;
mod options;
mod reader;
mod reading;
mod shape;
pub(crate) mod table;

pub(crate) use cell::name::matches as names_matching;
pub use describe::{
    Description, Series,
    cohort::{Cohort, SurvivalMethod},
    growth::{GrowthTrend, Pace},
    pair::{Loop, Pair, Turn},
};
pub(crate) use describe::{period, warn_of_time};
pub use reader::Reader;
pub use reading::{
    Calendar, DateOrder, DecimalMark, FileFormat, Layout, LeftOut, Missing, Omission, Reading,
    TimeChoice, TimeUnit,
};
pub use table::Table;
