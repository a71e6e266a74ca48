//! What the page asks, and its replies. A question comes as the words of a command, which the page
//! also shows.

use crate::sent::{Sent, check_words};
use base64::{Engine, engine::general_purpose::STANDARD};
use serde::Deserialize;
use serde_json::{Value, json};
use verhulst::{Control, Error, Model, data::Table};
use verhulst_present::explorer;
use verhulst_question::{Forms, Opener, Question, Wordy, files::written, shell_command};
use verhulst_wording::{Joint, message};

#[derive(Deserialize)]
#[serde(tag = "want", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Query {
    /// A model's file as text for the editor. The name only says whether it is XPPAUT's.
    Model { name: String, content: String },
    /// A model's controls and equations, or its fault.
    Outline { model: String, values: Vec<(String, f64)> },
    /// An answer to show.
    View { words: Vec<String>, table: Option<String>, parts: Vec<ViewPart> },
    /// An answer as `-o` would write it.
    File { words: Vec<String>, table: Option<String>, format: String },
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub enum ViewPart {
    Figure,
    /// A quicker figure if there is one, and otherwise the figure.
    Draft,
    Findings,
}

pub enum Response {
    Json(Value),
    File(Vec<u8>),
}

/// What the page loads once: the gallery, the examples, and the model to open.
pub fn start(opening: &Value) -> Result<Value, Error> {
    let entry = |name| Model::new(name).map(|model| explorer::gallery(&model));
    let example = |(name, credit)| json!({"name": name, "credit": credit});
    Ok(json!({
        "catalogue": Model::catalogue().map(entry).collect::<Result<Value, _>>()?,
        "examples": Table::examples().map(example).collect::<Value>(),
        "opening": opening,
    }))
}

pub fn unanswered(error: &Error) -> Value {
    json!({"error": explorer::fault(error)})
}

fn unpack(file: &str) -> Result<Vec<u8>, Error> {
    STANDARD.decode(file).map_err(|cause| {
        let fault = message!("explorer-not-base64", cause = cause.to_string());
        Error::input(fault, message!("explorer-not-base64-help"))
    })
}

fn read(words: &[String], table: Option<&str>) -> Result<(Wordy, Sent), Error> {
    check_words(words.iter())?;
    Ok((Wordy::read(words)?, Sent(table.map(unpack).transpose()?)))
}

impl Query {
    /// A fault is a reply like any other.
    pub fn answer(self, control: &Control) -> Response {
        self.attempt(control).unwrap_or_else(|error| Response::Json(unanswered(&error)))
    }

    fn attempt(self, control: &Control) -> Result<Response, Error> {
        Ok(Response::Json(match self {
            Self::Model { name, content } => {
                let model = Model::from_bytes(&name, &unpack(&content)?)?;
                let notes = model.warnings().iter().map(|note| note.wording.to_string());
                json!({"text": model.text(), "notes": notes.collect::<Value>()})
            }
            Self::Outline { model, values } => {
                check_words(values.iter().map(|(name, _)| name))?;
                explorer::outline(&Sent(None).model(&model)?, &values, control)
            }
            Self::View { words, table, parts } => {
                let (wordy, sent) = read(&words, table.as_deref())?;
                let shown =
                    sent.question(wordy).and_then(|question| view(&question, &parts, control));
                // A question that is too much for the page can still be copied to a terminal.
                let mut shown = shown.unwrap_or_else(|error| unanswered(&error));
                shown["command"] = shell_command(words).into();
                shown
            }
            Self::File { words, table, format } => {
                let (wordy, sent) = read(&words, table.as_deref())?;
                let question = sent.question(wordy)?;
                return file(&question, &format, &shell_command(words), control)
                    .map(Response::File);
            }
        }))
    }
}

fn view(question: &Question, parts: &[ViewPart], control: &Control) -> Result<Value, Error> {
    let request = &question.figure()?;
    let style = &question.order.look.style()?;
    let answer = &question.answer(control)?;
    let worded = parts.contains(&ViewPart::Findings);
    let drawn = parts.iter().any(|part| *part != ViewPart::Findings);
    let draft =
        parts.contains(&ViewPart::Draft).then(|| explorer::draft(answer, request)).flatten();
    let figure = match draft {
        None if drawn => Some(answer.figure(request)?),
        draft => draft,
    };
    Ok(json!({
        "plot": figure.map(|figure| explorer::plot(&figure, style)),
        "findings": worded.then(|| explorer::findings(answer)),
        "figures": worded.then(|| explorer::figures(answer)),
        "end": explorer::end(answer),
        "notes": explorer::notes(answer, worded),
    }))
}

fn file(
    question: &Question,
    format: &str,
    command: &str,
    control: &Control,
) -> Result<Vec<u8>, Error> {
    if !question.formats().contains(&format) {
        return Err(Error::input(
            message!("explorer-no-format", format),
            message!("question-choice-help", names = Joint::Comma.list(question.formats())),
        ));
    }
    let answer = question.answer(control)?;
    let forms = Forms::new(question, &answer, &[format], command)?;
    written(control, |out| forms.write(format, out))
}
