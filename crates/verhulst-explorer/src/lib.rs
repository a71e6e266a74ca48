//! The explorer, less any server: the page in `page/`, and the replies to what it asks.
//!
//! This crate is internal to the project: its API may change in any release.

pub mod assets;
mod query;
mod sent;

pub use query::{Query, Response, start, unanswered};
pub use sent::Sent;
