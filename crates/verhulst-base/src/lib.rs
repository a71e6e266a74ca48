//! What every layer shares: faults, limits, cancelling, files as text, and the pieces of results.

pub mod control;
pub mod error;
pub mod limits;
pub mod parcel;
pub mod state;
pub mod suggest;
pub mod text;
