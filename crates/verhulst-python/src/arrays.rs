//! An answer's numbers and keys as Python's objects, with no text in between.

use pyo3::{
    IntoPyObjectExt,
    prelude::*,
    types::{PyDict, PyList, PyString, PyType},
};
use std::{any::Any, borrow::Cow, sync::Arc};
use verhulst_present::{Entries, Tree};

/// Numbers that `numpy.asarray` takes without a copy, so the build needs no NumPy. The array keeps
/// this object alive, which keeps the numbers where they are.
#[pyclass(frozen, module = "verhulst._native")]
pub struct Floats {
    address: usize,
    length: usize,
    _owner: Owner,
}

/// Whatever holds the numbers, and never changes or moves them.
pub type Owner = Arc<dyn Any + Send + Sync>;

impl Floats {
    fn within(owner: Owner, numbers: &[f64]) -> Self {
        Self { address: numbers.as_ptr() as usize, length: numbers.len(), _owner: owner }
    }

    fn of(numbers: Vec<f64>) -> Self {
        let numbers = Arc::new(numbers);
        Self::within(numbers.clone(), &numbers)
    }
}

#[pymethods]
impl Floats {
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        const READ_ONLY: bool = true;
        let interface = PyDict::new(py);
        interface.set_item("version", 3)?;
        interface.set_item("shape", (self.length,))?;
        interface
            .set_item("typestr", if cfg!(target_endian = "little") { "<f8" } else { ">f8" })?;
        interface.set_item("data", (self.address, READ_ONLY))?;
        Ok(interface)
    }

    /// A part of a result pickles and copies with its numbers as a list.
    fn __reduce__<'py>(
        this: Bound<'py, Self>,
    ) -> PyResult<(Bound<'py, PyType>, (Bound<'py, PyAny>,))> {
        let py = this.py();
        let numbers =
            py.import("numpy")?.call_method1("asarray", (this,))?.call_method0("tolist")?;
        Ok((py.get_type::<PyList>(), (numbers,)))
    }
}

#[derive(IntoPyObject)]
pub enum Array {
    Numbers(Floats),
    Flags(Vec<bool>),
    Texts(Vec<Option<String>>),
}

impl Array {
    /// `owner` holds what the entries borrow.
    pub fn of(entries: Entries, owner: &Owner) -> Self {
        match entries {
            Entries::Numbers(Cow::Owned(numbers)) => Self::Numbers(Floats::of(numbers)),
            Entries::Numbers(Cow::Borrowed(numbers)) => {
                Self::Numbers(Floats::within(owner.clone(), numbers))
            }
            Entries::Flags(flags) => Self::Flags(flags),
            Entries::Texts(texts) => Self::Texts(texts),
        }
    }
}

pub fn of_tree(py: Python<'_>, tree: Tree) -> PyResult<Py<PyAny>> {
    match tree {
        Tree::Null => Ok(py.None()),
        Tree::Flag(flag) => flag.into_py_any(py),
        Tree::Whole(whole) => whole.into_py_any(py),
        Tree::Number(number) => number.into_py_any(py),
        Tree::Text(text) => text.into_py_any(py),
        Tree::Numbers(numbers) => Floats::of(numbers).into_py_any(py),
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
