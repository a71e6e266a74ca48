//! A sweep, or the fits of a table, done in parts that other machines can take.

use crate::{
    Question,
    tasks::{ModelTask, Task},
};
use verhulst::{Control, Error, Fit, Model, Sweep, internal::Divisible};
use verhulst_present::{Answer, Outcome};
use verhulst_wording::message;

enum Divided<'a> {
    Sweep(Model, Box<Sweep>),
    Fits(Fit<'a>),
}

impl Question {
    fn divided<T>(
        &self,
        control: &Control,
        work: impl FnOnce(Divided) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match &self.order.task {
            Task::OfModel { task: ModelTask::Sweep(task), allow_negative } => {
                let subject = self.input.subject(*allow_negative)?;
                let sweep = task.request(&subject, self.order.look.figure, control)?;
                work(Divided::Sweep(subject.model, sweep.into()))
            }
            Task::Fit(reading, fitting) => {
                let table = fitting.table(reading, &self.input)?;
                work(Divided::Fits(fitting.request(&table, &self.input, control)?))
            }
            _ => Err(Error::failed(message!("question-indivisible"))),
        }
    }

    /// The points of a sweep, or the fits of a table.
    pub fn jobs(&self, control: &Control) -> Result<usize, Error> {
        self.divided(control, |divided| match divided {
            Divided::Sweep(_, sweep) => sweep.jobs(),
            Divided::Fits(fit) => fit.jobs(),
        })
    }

    /// Does one of `count` nearly equal parts, counted from 0.
    pub fn part(&self, index: usize, count: usize, control: &Control) -> Result<Vec<u8>, Error> {
        self.divided(control, |divided| match divided {
            Divided::Sweep(_, sweep) => sweep.part(index, count),
            Divided::Fits(fit) => fit.part(index, count),
        })
    }

    /// The answer, from all its parts in order.
    pub fn join(&self, parts: &[&[u8]], control: &Control) -> Result<Answer, Error> {
        self.divided(control, |divided| match divided {
            Divided::Sweep(model, sweep) => {
                Ok(Answer::of_sweep(model, sweep.join(parts)?, control))
            }
            Divided::Fits(fit) => Ok(Answer::of_fits(fit.join(parts)?, control)),
        })
    }
}

/// A sweep or a fit as the one part that [`Question::join`] takes.
pub fn as_part(answer: &Answer) -> Result<Option<Vec<u8>>, Error> {
    match &answer.outcome {
        Outcome::Sweep(result) => Sweep::as_part(result).map(Some),
        Outcome::Fits(result) => Fit::as_part(result).map(Some),
        _ => Ok(None),
    }
}
