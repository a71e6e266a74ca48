//! Answers a question, to its files and to standard output. Nothing is drawn that is not asked for.

use crate::{console, invocation::Output, progress};
use verhulst::{Control, Error};
use verhulst_present::figure::{Figure, FigureOptions};
use verhulst_question::{Answer, Command, Forms, Question, files};

/// `typed` is the command, for the report.
pub fn answer(
    question: &Question,
    output: &Output,
    typed: &str,
    control: &Control,
) -> Result<(), Error> {
    let targets = files::targets(&output.files, &question.formats(), &question.sources())?;
    let answer = match question.order.task.command() {
        Command::Sweep | Command::Fit => progress::watch(control, || question.answer(control))?,
        _ => question.answer(control)?,
    };
    let forms = Forms::saved(question, &answer, &targets, typed)?;

    let in_words =
        !output.json && !answer.is_a_shard() && (console::is_terminal() || !answer.is_tabular());
    if question.wants_latex() {
        console::print(control, |out| out.write_all(answer.latex().as_bytes()))?;
    } else if in_words {
        let plot = if targets.is_empty() { plot(question, &answer, forms.figure)? } else { None };
        console::print_styled(control, &answer.for_terminal(plot.as_ref(), console::width()))?;
    } else if output.json {
        console::print(control, |out| answer.write_json(out))?;
    } else if targets.is_empty() {
        console::print(control, |out| answer.write_csv(out, false))?;
    }
    let stops = if in_words { Vec::new() } else { answer.stops() };
    let warnings = answer.warnings().iter().map(|warning| warning.wording.to_string());
    warnings
        .chain(stops)
        .chain(forms.picture.and_then(|picture| picture.warning()))
        .for_each(|note| console::note(&note));
    Ok(())
}

/// The figure that was chosen, or else a sketch: in a few rows of text, a series reads better than
/// a phase plane.
fn plot(
    question: &Question,
    answer: &Answer,
    chosen: Option<Figure>,
) -> Result<Option<Figure>, Error> {
    if chosen.is_some() || !answer.has_a_sketch() {
        return Ok(chosen);
    }
    answer.figure(&FigureOptions { kind: answer.sketch(), ..question.figure()? }).map(Some)
}
