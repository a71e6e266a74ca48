//! `verhulst._native`, which the Python package in `python/verhulst` wraps. `_native.pyi` gives its types.

mod answer;
mod arrays;
mod fault;
mod given;
mod model;
mod question;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        answer::PyAnswer,
        arrays::Floats,
        fault::{ComputationError, InputError, say},
        given::PyCounts,
        model::{PyModel, catalogue},
        question::PyQuestion,
    };
    use pyo3::prelude::*;
    use std::ffi::OsString;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MOST_TABLE_BYTES: usize = verhulst::internal::limits::TABLE_BYTES;

    /// Runs the command line, which takes over Ctrl-C and may end the process.
    #[pyfunction]
    fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
        py.detach(|| verhulst_cli::main(words))
    }
}
