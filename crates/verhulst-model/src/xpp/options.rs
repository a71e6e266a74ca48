//! The `@` lines. Options for the display, and those that tune XPPAUT's solvers, have no bearing here.

use super::words::{leading_number, unsupported};
use crate::syntax::Span;
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

pub(super) struct OdeOptions {
    total: f64,
    step: f64,
    /// Steps from one row of output to the next.
    stride: f64,
    pub discrete: bool,
    /// Whether XPPAUT's longest delay is set.
    pub keeps_a_past: bool,
}

impl Default for OdeOptions {
    fn default() -> Self {
        Self { total: 20.0, step: 0.05, stride: 1.0, discrete: false, keeps_a_past: false }
    }
}

/// XPPAUT takes the first of its names that an option begins with, so `dtmin` stands before `dt`.
const STEMS: [&str; 22] = [
    "total",
    "dtmin",
    "dtmax",
    "dt",
    "nout",
    "njmp",
    "delay",
    "meth",
    "trans",
    "t0",
    "stoch",
    "fold",
    "poimap",
    "dll_lib",
    "dll_fun",
    "rangeover",
    "rangestep",
    "rangelow",
    "rangehigh",
    "rangereset",
    "rangeoldic",
    "range",
];

impl OdeOptions {
    /// A later value replaces an earlier one.
    pub fn set(&mut self, name: &str, value: &str, span: &Span) -> Result<()> {
        let name = name.to_lowercase();
        let (number, rest) = leading_number(value);
        let stem = STEMS.into_iter().find(|stem| name.starts_with(stem)).unwrap_or_default();
        let number = if matches!(stem, "nout" | "njmp") { number.trunc() } else { number };
        match stem {
            "total" | "dt" | "nout" | "njmp" if !(number > 0.0 && rest.is_empty()) => {
                let fault = message!("xpp-option-not-positive", name, value);
                return Err(Error::at(span, fault, message!("xpp-option-not-positive-help")));
            }
            "total" => self.total = number,
            "dt" => self.step = number,
            "nout" | "njmp" => self.stride = number,
            "delay" => self.keeps_a_past = number > 0.0,
            "meth" => self.discrete = value.starts_with(['d', 'D']),
            "t0" | "range" | "stoch" | "trans" if number == 0.0 && rest.is_empty() => {}
            "trans" => {
                let help = message!("xpp-transient-help", time = number.to_string());
                return Err(Error::at(span, message!("xpp-unsupported-option", name), help));
            }
            "t0" | "range" | "stoch" | "fold" | "poimap" | "dll_lib" | "dll_fun" => {
                return Err(unsupported(span, message!("xpp-unsupported-option", name)));
            }
            _ => {}
        }
        Ok(())
    }

    /// When a run ends, and the time between its rows.
    pub fn run(&self, discrete: bool) -> (f64, f64) {
        if discrete {
            return (self.total.floor(), self.stride);
        }
        let every = self.step * self.stride;
        (self.total, format!("{every:.12e}").parse().unwrap_or(every))
    }
}
