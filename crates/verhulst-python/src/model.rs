//! A model, as it was read.

use crate::{fault::raise, work::interruptibly};
use pyo3::{exceptions::PyValueError, prelude::*};
use std::path::PathBuf;
use verhulst::internal::Stored;
use verhulst_present::{catalogue::write_json, notebook};
use verhulst_wording::{FrontEnd, message};

#[pyclass(frozen, name = "Model", module = "verhulst._native")]
pub struct PyModel(pub verhulst::Model);

#[pyfunction]
pub fn catalogue() -> Vec<&'static str> {
    verhulst::Model::catalogue().collect()
}

#[pymethods]
impl PyModel {
    #[staticmethod]
    fn named(py: Python<'_>, word: String) -> PyResult<Self> {
        interruptibly(py, 1, move |_| verhulst::Model::new(&word)).map(Self)
    }

    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        interruptibly(py, 1, move |_| verhulst::Model::open(path)).map(Self)
    }

    #[staticmethod]
    fn restore(py: Python<'_>, stored: &str) -> PyResult<Self> {
        let stored: Stored = serde_json::from_str(stored).map_err(damaged)?;
        interruptibly(py, 1, move |_| stored.restore().map(Into::into)).map(Self)
    }

    fn stored(&self) -> PyResult<String> {
        serde_json::to_string(&self.0.stored()).map_err(damaged)
    }

    fn set(&self, name: &str, value: f64) -> PyResult<Self> {
        self.0.set(name, value).map(Self).map_err(raise)
    }

    fn naming(&self, names: Vec<String>) -> PyResult<Self> {
        self.0.naming(names).map(Self).map_err(raise)
    }

    fn spelling(&self, name: &str) -> PyResult<String> {
        self.0.spelling(name).map_err(raise)
    }

    /// As `verhulst models NAME --json` writes it.
    fn json(&self) -> PyResult<Vec<u8>> {
        let mut json = Vec::new();
        write_json(std::slice::from_ref(&self.0), &mut json)?;
        Ok(json)
    }

    fn html(&self) -> String {
        notebook::model(&self.0)
    }
}

fn damaged(cause: serde_json::Error) -> PyErr {
    PyValueError::new_err(
        message!("python-damaged-model", cause = cause.to_string()).worded_for(FrontEnd::Python),
    )
}
