//! What the user has said of how a table is to be read.

use crate::{DateOrder, DecimalMark, Layout};
use std::ops::RangeInclusive;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub time: Option<String>,
    pub filters: Vec<(String, String)>,
    pub by: Vec<String>,
    pub pool: bool,
    /// Names that a model uses. Their columns are never taken for groups unasked, so that
    /// `length(age)` finds the ages in a table of several years.
    pub kept: Vec<String>,
    pub sheet: Option<String>,
    pub encoding: Option<String>,
    pub separator: Option<char>,
    pub decimal: Option<DecimalMark>,
    pub dates: Option<DateOrder>,
    pub layout: Option<Layout>,
    pub rows: Option<RangeInclusive<usize>>,
    pub missing: Vec<String>,
}
