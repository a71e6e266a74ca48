//! The library's errors as exceptions, and the package's own messages.

use pyo3::{
    create_exception,
    exceptions::{PyRuntimeError, PyValueError},
    prelude::*,
};
use std::collections::HashMap;
use verhulst::Error;
use verhulst_present::explain;
use verhulst_wording::{Argument, FrontEnd, Message};

/// The width to which words are wrapped.
pub const WIDTH: usize = 88;

create_exception!(
    verhulst,
    InputError,
    PyValueError,
    "A model, a table or an option is wrong. The message names the place and the repair."
);
create_exception!(
    verhulst,
    ComputationError,
    PyRuntimeError,
    "The input was sound, but the work could not be finished."
);

pub fn raise(error: Error) -> PyErr {
    let words = explain(&error, FrontEnd::Python, WIDTH);
    match error {
        Error::Input(_) => InputError::new_err(words),
        _ => ComputationError::new_err(words),
    }
}

/// A message of the Fluent files, in words.
#[pyfunction]
pub fn say(id: String, arguments: HashMap<String, String>) -> String {
    let arguments = arguments.into_iter().map(|(name, text)| (name, Argument::Text(text)));
    Message::named(id, arguments).worded_for(FrontEnd::Python)
}
