//! Questions from another language. They are the command line's words, read by its own parser, so
//! that the defaults, the checks and the messages are the same.

use crate::{
    asker::Asker,
    files,
    forms::{Forms, command},
    grammar::Question,
    question::Divided,
};
use std::{
    io::{self, Write},
    path::PathBuf,
};
use verhulst::{Control, Error, Fit, Model, Sweep, data::Reader, internal::Divisible};
use verhulst_present::{Answer, Outcome, diagnose, draw, figure::Figure, notebook};

/// The width to which words are wrapped.
const WIDTH: usize = 88;

pub struct Inquiry {
    words: Vec<String>,
    question: Question,
    asker: Asker,
    threads: usize,
}

/// An error as a terminal shows it, less the colours and the word `error`.
pub fn message(error: &Error) -> String {
    plain(&diagnose(error, WIDTH)).trim_start_matches("error: ").into()
}

fn plain(styled: &str) -> String {
    anstream::adapter::strip_str(styled).to_string()
}

/// What a writer writes, unless it is cancelled.
pub fn written(
    control: &Control,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Vec<u8>, Error> {
    let mut out = files::Interruptible(Vec::new(), control);
    match write(&mut out) {
        Ok(()) => Ok(out.0),
        Err(cause) => control.check().and(Err(Error::Failed(cause.to_string()))),
    }
}

/// A sweep or a fit as the one part that [`Inquiry::join`] takes.
pub fn as_part(answer: &Answer) -> Result<Option<Vec<u8>>, Error> {
    match &answer.outcome {
        Outcome::Sweep(result) => Sweep::as_part(result).map(Some),
        Outcome::Fits(result) => Fit::as_part(result).map(Some),
        _ => Ok(None),
    }
}

/// What a terminal would show, without the plot.
pub fn text(answer: &Answer) -> String {
    plain(&answer.for_terminal(None, WIDTH))
}

impl Inquiry {
    /// Each model comes with the word that names it, in their order. No file is opened for them,
    /// nor for a table that is given.
    pub fn new(
        words: Vec<String>,
        models: Vec<(String, Model)>,
        table: Option<Reader>,
    ) -> Result<Self, Error> {
        let (question, output) = Question::read(&words)?;
        question.style()?;
        let asker = Asker::Program(models, table.map(Box::new));
        question.figure(&asker)?;
        Ok(Self { words, question, asker, threads: output.threads.map_or(0, usize::from) })
    }

    /// It is 0 for one a core.
    pub fn threads(&self) -> usize {
        self.threads
    }

    pub fn answer(&self, control: &Control) -> Result<Answer, Error> {
        self.question.answer(&self.asker, control)
    }

    fn divided(&self, control: &Control) -> Result<Divided<'_>, Error> {
        self.question.divided(&self.asker, control)
    }

    /// The points of a sweep, or the fits of a table.
    pub fn jobs(&self, control: &Control) -> Result<usize, Error> {
        match self.divided(control)? {
            Divided::Sweep(_, sweep) => sweep.jobs(),
            Divided::Fits(table, models, fitting) => {
                fitting.request(&table, &models, &self.asker, control)?.jobs()
            }
        }
    }

    pub fn part(&self, index: usize, count: usize, control: &Control) -> Result<Vec<u8>, Error> {
        match self.divided(control)? {
            Divided::Sweep(_, sweep) => sweep.part(index, count),
            Divided::Fits(table, models, fitting) => {
                fitting.request(&table, &models, &self.asker, control)?.part(index, count)
            }
        }
    }

    pub fn join(&self, parts: &[&[u8]], control: &Control) -> Result<Answer, Error> {
        Ok(match self.divided(control)? {
            Divided::Sweep(model, sweep) => Answer::of_sweep(model, sweep.join(parts)?, control),
            Divided::Fits(table, models, fitting) => Answer::of_fits(
                fitting.request(&table, &models, &self.asker, control)?.join(parts)?,
                control,
            ),
        })
    }

    /// Writes files as `-o` does, and gives what there is to say of the picture. `inputs` are the
    /// files that were read.
    pub fn save(
        &self,
        answer: &Answer,
        paths: &[PathBuf],
        inputs: &[&str],
    ) -> Result<Option<String>, Error> {
        let targets = files::targets(paths, &self.question.formats(), inputs)?;
        let formats: Vec<&str> = targets.iter().map(|target| target.format.as_str()).collect();
        let request = self.question.figure(&self.asker)?;
        let style = self.question.style()?;
        let forms = Forms::new(answer, &request, &style, &formats, &command(self.words.clone()))?;
        files::write_all(&targets, &answer.control, |format, out| forms.write(format, out))?;
        Ok(forms.picture.and_then(|picture| picture.warning()))
    }

    fn figure(&self, answer: &Answer) -> Result<Figure, Error> {
        answer.figure(&self.question.figure(&self.asker)?)
    }

    /// The figure as JSON.
    pub fn scene(&self, answer: &Answer) -> Result<String, Error> {
        let style = self.question.style()?;
        let mut scene = draw::scene(&self.figure(answer)?, style.theme);
        scene["size"] = serde_json::json!(style.size);
        Ok(scene.to_string())
    }

    /// The findings, and the figure if the answer has one.
    pub fn html(&self, answer: &Answer) -> Result<String, Error> {
        let chosen = self.question.figure(&self.asker)?.kind.is_some();
        let figure = match (chosen || answer.has_a_sketch()).then(|| self.figure(answer)) {
            Some(Err(Error::Input(_))) if !chosen => None,
            figure => figure.transpose()?,
        };
        Ok(notebook::answer(answer, figure.as_ref(), &self.question.style()?))
    }
}
