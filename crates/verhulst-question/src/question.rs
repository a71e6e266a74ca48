//! A question, and the way to its answer.

use crate::{
    Order, Settings, Subject,
    subject::Prepared,
    tasks::{ModelTask, Task},
};
use verhulst::{Control, Error};
use verhulst_data::{Options, Reader, Table};
use verhulst_present::{
    Answer,
    figure::{self, FigureOptions},
};
use verhulst_wording::message;

#[derive(Clone, Debug)]
pub struct Question {
    pub order: Order,
    pub input: Input,
}

/// What a question is asked of.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// The model, and then those that are drawn beside it. For a fit, those that it compares.
    pub models: Vec<Subject>,
    pub counts: Option<Counts>,
    /// The values that a fit holds and the bounds that it keeps, in every model that has the name.
    pub held: Settings,
}

#[derive(Clone, Debug)]
pub struct Counts {
    /// What stands for them in a command.
    pub word: String,
    pub reader: Reader,
}

/// How much a question asks for, as far as that is known before the work. A part that is left to
/// the library's defaults counts as 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Workload {
    pub runs: f64,
    pub rows: f64,
    pub points: f64,
}

impl Input {
    pub(crate) fn subject(&self, allow_negative: bool) -> Result<Prepared, Error> {
        let missing =
            || Error::input(message!("question-no-model"), message!("question-no-model-help"));
        self.models.first().ok_or_else(missing)?.prepared(allow_negative)
    }

    pub(crate) fn table(&self, reading: Options) -> Result<Table, Error> {
        let missing =
            || Error::input(message!("question-no-counts"), message!("question-no-counts-help"));
        let mut reader = self.counts.as_ref().ok_or_else(missing)?.reader.clone();
        reader.options = reading;
        reader.read()
    }
}

impl Question {
    /// Refuses a figure that cannot be, before any work is done for it.
    pub fn new(order: Order, input: Input) -> Result<Self, Error> {
        let question = Self { order, input };
        question.figure()?;
        question.order.look.style()?;
        Ok(question)
    }

    pub fn answer(&self, control: &Control) -> Result<Answer, Error> {
        let (task, allow_negative) = match &self.order.task {
            Task::OfModel { task, allow_negative } => (task, *allow_negative),
            Task::Data(reading) => {
                let table = self.input.table(reading.clone())?;
                return Answer::of_description(table.describe(), control);
            }
            Task::Fit(reading, fitting) => {
                let table = fitting.table(reading, &self.input)?;
                let result = fitting.request(&table, &self.input, control)?.answer()?;
                return Ok(Answer::of_fits(result, control));
            }
        };
        let subject = self.input.subject(allow_negative)?;
        match task {
            ModelTask::Analyze(task) => task.answer(subject, control),
            ModelTask::Simulate(task) => task.answer(subject, control),
            ModelTask::Bifurcate(task) => task.answer(subject, control),
            ModelTask::Harvest(task) => task.answer(subject, control),
            ModelTask::Derive(task) => task.answer(subject, control),
            ModelTask::Sweep(task) => {
                let result = task.request(&subject, self.order.look.figure, control)?.answer()?;
                Ok(Answer::of_sweep(subject.model, result, control))
            }
        }
    }

    pub fn workload(&self) -> Result<Workload, Error> {
        let Task::OfModel { task, allow_negative } = &self.order.task else {
            return Ok(Workload::default());
        };
        Ok(match task {
            ModelTask::Simulate(task) => task.workload(&self.input.subject(*allow_negative)?),
            ModelTask::Sweep(task) => task.workload(&self.input.subject(*allow_negative)?),
            _ => Workload::default(),
        })
    }

    /// Which figure is wanted, and what it holds.
    pub fn figure(&self) -> Result<FigureOptions, Error> {
        let request = self.order.look.request();
        let Task::OfModel { task, allow_negative } = &self.order.task else { return Ok(request) };
        let request = match task {
            ModelTask::Analyze(task) => task.extras.add_to(FigureOptions {
                period: task.period,
                end_is_open: true,
                ..request
            })?,
            ModelTask::Simulate(task) => task
                .extras
                .add_to(FigureOptions { end_is_open: task.until.is_none(), ..request })?,
            _ => return Ok(request),
        };
        let others = self.input.models.get(1..).unwrap_or_default();
        figure::check_beside(others.len())?;
        let beside = others.iter().map(|other| other.beside(*allow_negative));
        Ok(FigureOptions { beside: beside.collect::<Result<_, _>>()?, ..request })
    }

    /// Whether the answer is to be shown as LaTeX.
    pub fn wants_latex(&self) -> bool {
        matches!(&self.order.task, Task::OfModel { task: ModelTask::Derive(task), .. } if task.latex)
    }

    /// The endings of the files that it can write.
    pub fn formats(&self) -> Vec<&'static str> {
        let own: &[&str] = match &self.order.task {
            Task::OfModel { task: ModelTask::Sweep(task), .. } if task.shard.is_some() => {
                return vec!["csv", "json"];
            }
            Task::OfModel { task: ModelTask::Derive(_), .. } => &["tex", "pop"],
            Task::Fit(..) => &["pop"],
            _ => &[],
        };
        [&["csv", "json", "svg", "png", "pdf", "html"], own].concat()
    }

    /// The words that may name a file that is read.
    pub fn sources(&self) -> Vec<&str> {
        let models = self.input.models.iter().map(|subject| subject.word.as_str());
        models.chain(self.input.counts.iter().map(|counts| counts.word.as_str())).collect()
    }
}
