//! The options that say how a table of counts is read.

use super::{OptionGroup, option, switch};
use verhulst_data::Options;
use verhulst_wording::message;

pub(crate) fn options(reading: &mut Options) -> OptionGroup<'_> {
    let options = vec![
        option("time", "COLUMN", &mut reading.time, message!("help-time")),
        option("where", "COLUMN=VALUE", &mut reading.filters, message!("help-where")),
        option("by", "COLUMNS", &mut reading.by, message!("help-by")).with_commas(),
        switch("pool", &mut reading.pool, message!("help-pool")),
        option("sheet", "SHEET", &mut reading.sheet, message!("help-sheet")),
        option("encoding", "ENCODING", &mut reading.encoding, message!("help-encoding")),
        option("separator", "CHARACTER", &mut reading.separator, message!("help-separator")),
        option("decimal", "DECIMAL", &mut reading.decimal, message!("help-decimal")),
        option("dates", "DATES", &mut reading.dates, message!("help-dates")),
        option("layout", "LAYOUT", &mut reading.layout, message!("help-layout")),
        option("rows", "FIRST..LAST", &mut reading.rows, message!("help-rows")),
        option("missing", "WORD", &mut reading.missing, message!("help-missing")).with_hyphens(),
    ];
    OptionGroup { heading: Some(message!("help-heading-reading")), options }
}
