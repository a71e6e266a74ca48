//! A time column, as its cells and as numbers.

use super::frame::Frame;
use crate::{Calendar, TimeUnit, cell::stamp::Stamp};
use verhulst_base::error::Error;
use verhulst_wording::{Message, message};

#[derive(Default)]
pub(super) struct Times {
    /// NaN where a cell is empty.
    pub values: Vec<f64>,
    pub unit: Option<TimeUnit>,
    pub calendar: Option<Calendar>,
    pub open_end: Option<f64>,
}

/// A time column's filled cells.
pub(super) struct TimeCells<'a> {
    pub frame: &'a Frame<'a>,
    pub field: usize,
    pub places: Vec<u32>,
    pub stamps: Vec<Stamp>,
}

impl TimeCells<'_> {
    pub fn fault(&self, index: usize, what: fn(String) -> Message, help: Message) -> Error {
        self.frame.fault(self.field, self.places[index], what, help)
    }

    pub fn unlike(&self, index: usize) -> Error {
        let what = |text| message!("dates-mixed-forms", text);
        self.fault(index, what, message!("dates-mixed-forms-help"))
    }
}
