//! Typed questions and their answers. The terminal, the explorer and Python each turn what they are
//! given into a [`Question`], so defaults and checks stand here once.
//!
//! A new option is a field of its task, a row in that task's `options`, and a line of help. The
//! terminal and the explorer's replies take it from that row, and Python needs its keyword.
//!
//! This crate is internal to the project: its API may change in any release.

pub mod files;
mod forms;
pub mod options;
mod parts;
mod question;
mod subject;
pub mod tasks;
mod threads;
mod words;

pub use forms::Forms;
pub use options::{Order, Value};
pub use parts::as_part;
pub use question::{Counts, Input, Question, Workload};
pub use subject::{Settings, Subject};
pub use tasks::Command;
pub use threads::thread_pool;
pub use verhulst_data::{ColumnValues, Reader, Table};
pub use verhulst_present::{Answer, Outcome};
pub use words::{Opener, Wordy, read_settings, shell_command};
