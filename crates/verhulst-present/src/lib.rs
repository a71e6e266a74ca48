//! Verhulst's results as sentences, tables and figures.
//!
//! This crate is internal to the project: its API may change in any release.

mod answer;
pub mod catalogue;
mod diagnostic;
pub mod draw;
pub mod explorer;
pub mod figure;
mod formula;
mod latex;
mod names;
pub mod notebook;
mod number;
mod report;
mod table;
mod terminal;
mod text;
mod tree;
mod words;

pub use answer::{Answer, Outcome};
pub use diagnostic::{diagnose, explain};
pub use number::exact;
pub use report::{MATH_FONT, report};
pub use table::{Entries, TableColumn};
pub use text::harmless;
pub use tree::Tree;
