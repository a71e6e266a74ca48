//! An answer, in the forms that need no question.

use crate::{
    arrays::{self, Array, Owner},
    fault::WIDTH,
    model::PyModel,
    work::interruptibly,
};
use pyo3::prelude::*;
use std::sync::{Arc, Mutex, PoisonError};
use verhulst::Error;
use verhulst_present::{TableColumn, harmless};
use verhulst_question::{Answer, Outcome, as_part, files::written};

/// The lock lets each call give the answer a control of its own, so that one Ctrl-C spoils no later call.
/// Nothing else of it ever changes: arrays point into its numbers.
#[pyclass(frozen, name = "Answer", module = "verhulst._native")]
pub struct PyAnswer(Arc<Mutex<Answer>>);

impl PyAnswer {
    pub fn new(answer: Answer) -> Self {
        Self(Arc::new(answer.into()))
    }

    pub fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        threads: usize,
        work: impl FnOnce(&Answer) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let answer = self.0.clone();
        interruptibly(py, threads, move |control| {
            let mut answer = answer.lock().unwrap_or_else(PoisonError::into_inner);
            answer.control = control.clone();
            work(&answer)
        })
    }
}

#[pymethods]
impl PyAnswer {
    fn json(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.with(py, 1, |answer| written(&answer.control, |out| answer.write_json(out)))
    }

    /// What the JSON holds, with `Floats` for its lists of numbers.
    fn entries(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        arrays::of_tree(py, self.with(py, 1, |answer| Ok(answer.tree()))?)
    }

    fn columns(&self, py: Python<'_>) -> PyResult<Vec<(String, Array)>> {
        let owner: Owner = self.0.clone();
        self.with(py, 1, move |answer| {
            let array = |TableColumn { name, entries }| (name, Array::of(entries, &owner));
            Ok(answer.columns()?.into_iter().map(array).collect())
        })
    }

    /// What a terminal would show, without the plot.
    fn text(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, 1, |answer| {
            Ok(anstream::adapter::strip_str(&answer.for_terminal(None, WIDTH)).to_string())
        })
    }

    fn latex(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, 1, |answer| Ok(answer.latex()))
    }

    /// The warnings, and the runs that ended early.
    fn notes(&self, py: Python<'_>) -> PyResult<[Vec<String>; 2]> {
        self.with(py, 1, |answer| {
            let warnings = answer.warnings().iter().map(|warning| warning.wording.to_string());
            Ok([warnings.map(|text| harmless(&text)).collect(), answer.stops()])
        })
    }

    fn as_part(&self, py: Python<'_>) -> PyResult<Option<Vec<u8>>> {
        self.with(py, 1, as_part)
    }

    /// Each fit's model, with its estimates written in.
    fn fitted(&self, py: Python<'_>) -> PyResult<Vec<PyModel>> {
        self.with(py, 1, |answer| match &answer.outcome {
            Outcome::Fits(result) => {
                Ok(result.fits.iter().map(|fit| PyModel(fit.model().clone())).collect())
            }
            _ => Ok(Vec::new()),
        })
    }
}
