//! The explorer, less any server: the page in `page/`, and the replies to what it asks.
//!
//! This crate is internal to the project: its API may change in any release.

pub mod assets;
