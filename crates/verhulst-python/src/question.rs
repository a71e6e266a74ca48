//! A question, and what it makes of its answer.

use crate::{
    answer::PyAnswer,
    fault::raise,
    given::{GivenSettings, GivenValue, PyCounts, settings},
    model::PyModel,
    work::interruptibly,
};
use pyo3::{exceptions::PyValueError, prelude::*, pybacked::PyBackedBytes};
use std::{path::PathBuf, sync::Arc};
use verhulst::{Control, Error};
use verhulst_present::{draw, notebook};
use verhulst_question::{
    Answer, Command, Forms, Input, Order, Question, Subject, files, shell_command,
};

#[pyclass(frozen, name = "Question", module = "verhulst._native")]
pub struct PyQuestion(Arc<Question>);

impl PyQuestion {
    fn threads(&self) -> usize {
        self.0.order.threads.map_or(0, |threads| threads.0)
    }

    fn work<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Question, &Control) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let question = self.0.clone();
        interruptibly(py, self.threads(), move |control| work(&question, control))
    }

    fn show<T: Send + 'static>(
        &self,
        py: Python<'_>,
        answer: &PyAnswer,
        show: impl FnOnce(&Question, &Answer) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let question = self.0.clone();
        answer.with(py, self.threads(), move |answer| show(&question, answer))
    }
}

#[pymethods]
impl PyQuestion {
    #[new]
    fn new(
        command: &str,
        options: Vec<(String, GivenValue)>,
        models: Vec<(String, PyRef<'_, PyModel>, GivenSettings)>,
        counts: Option<PyRef<'_, PyCounts>>,
        held: GivenSettings,
    ) -> PyResult<Self> {
        let command = Command::named(command).ok_or(PyValueError::new_err(command.to_owned()))?;
        let mut order = Order::new(command);
        for (keyword, value) in options {
            order.set(&keyword.replace('_', "-"), &value.into()).map_err(raise)?;
        }
        let subject = |(word, model, given): (String, PyRef<'_, PyModel>, GivenSettings)| Subject {
            word,
            model: model.0.clone(),
            settings: settings(given),
        };
        let input = Input {
            models: models.into_iter().map(subject).collect(),
            counts: counts.map(|counts| counts.0.clone()),
            held: settings(held),
        };
        Question::new(order, input).map(|question| Self(question.into())).map_err(raise)
    }

    fn answer(&self, py: Python<'_>) -> PyResult<PyAnswer> {
        self.work(py, Question::answer).map(PyAnswer::new)
    }

    fn jobs(&self, py: Python<'_>) -> PyResult<usize> {
        self.work(py, Question::jobs)
    }

    fn part(&self, py: Python<'_>, index: usize, count: usize) -> PyResult<Vec<u8>> {
        self.work(py, move |question, control| question.part(index, count, control))
    }

    fn join(&self, py: Python<'_>, parts: Vec<PyBackedBytes>) -> PyResult<PyAnswer> {
        let join = move |question: &Question, control: &Control| {
            question.join(&parts.iter().map(|part| &part[..]).collect::<Vec<_>>(), control)
        };
        self.work(py, join).map(PyAnswer::new)
    }

    /// Gives what there is to say of the picture. `inputs` are the files that were read.
    fn save(
        &self,
        py: Python<'_>,
        answer: &PyAnswer,
        paths: Vec<PathBuf>,
        inputs: Vec<String>,
    ) -> PyResult<Option<String>> {
        self.show(py, answer, move |question, answer| {
            let inputs: Vec<&str> = inputs.iter().map(String::as_str).collect();
            let targets = files::targets(&paths, &question.formats(), &inputs)?;
            let forms = Forms::saved(question, answer, &targets, &shell_command(question.words()))?;
            Ok(forms.picture.and_then(|picture| picture.warning()))
        })
    }

    /// The figure as JSON.
    fn scene(&self, py: Python<'_>, answer: &PyAnswer) -> PyResult<String> {
        self.show(py, answer, |question, answer| {
            let style = question.order.look.style()?;
            let mut scene = draw::scene(&answer.figure(&question.figure()?)?, style.theme);
            scene["size"] = serde_json::json!(style.size);
            Ok(scene.to_string())
        })
    }

    /// The findings, and the figure if the answer has one.
    fn html(&self, py: Python<'_>, answer: &PyAnswer) -> PyResult<String> {
        self.show(py, answer, |question, answer| {
            let request = question.figure()?;
            let chosen = request.kind.is_some();
            let figure = match (chosen || answer.has_a_sketch()).then(|| answer.figure(&request)) {
                Some(Err(Error::Input(_))) if !chosen => None,
                figure => figure.transpose()?,
            };
            Ok(notebook::answer(answer, figure.as_ref(), &question.order.look.style()?))
        })
    }
}
