//! An answer's numbers and keys as Python's objects, with no text in between.

use pyo3::{
    IntoPyObjectExt,
    prelude::*,
    types::{PyDict, PyList, PyString},
};
use verhulst_present::{Entries, Tree};

/// Numbers that `numpy.asarray` takes without a copy. The array keeps this object alive, and
/// nothing changes a frozen class, so the address stays good. The build then needs no NumPy.
#[pyclass(frozen, module = "verhulst._native")]
pub struct Floats(Vec<f64>);

#[pymethods]
impl Floats {
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        const READ_ONLY: bool = true;
        let interface = PyDict::new(py);
        interface.set_item("version", 3)?;
        interface.set_item("shape", (self.0.len(),))?;
        interface
            .set_item("typestr", if cfg!(target_endian = "little") { "<f8" } else { ">f8" })?;
        interface.set_item("data", (self.0.as_ptr() as usize, READ_ONLY))?;
        Ok(interface)
    }
}

pub fn of_entries(py: Python<'_>, entries: Entries) -> PyResult<Py<PyAny>> {
    match entries {
        Entries::Numbers(numbers) => Floats(numbers).into_py_any(py),
        Entries::Flags(flags) => flags.into_py_any(py),
        Entries::Texts(texts) => texts.into_py_any(py),
    }
}

pub fn of_tree(py: Python<'_>, tree: Tree) -> PyResult<Py<PyAny>> {
    match tree {
        Tree::Null => Ok(py.None()),
        Tree::Flag(flag) => flag.into_py_any(py),
        Tree::Whole(whole) => whole.into_py_any(py),
        Tree::Number(number) => number.into_py_any(py),
        Tree::Text(text) => text.into_py_any(py),
        Tree::Numbers(numbers) => Floats(numbers).into_py_any(py),
        Tree::List(items) => {
            let list = PyList::empty(py);
            for item in items {
                // A sweep has millions of items.
                py.check_signals()?;
                list.append(of_tree(py, item)?)?;
            }
            list.into_py_any(py)
        }
        Tree::Object(entries) => {
            let dict = PyDict::new(py);
            for (key, value) in entries {
                dict.set_item(PyString::intern(py, &key), of_tree(py, value)?)?;
            }
            dict.into_py_any(py)
        }
    }
}
