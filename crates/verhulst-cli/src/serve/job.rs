//! What the page asks. A question is the words of a command, read by the command line's own parser.

use super::reply::{self, Reply};
use crate::{
    asker::Asker,
    forms::{Forms, command},
    grammar::Question,
};
use base64::{Engine, engine::general_purpose::STANDARD};
use serde::Deserialize;
use serde_json::json;
use verhulst::{Control, Error, Model};
use verhulst_present::{Answer, draw::Style, explorer, figure::Request};

const PAGE_PIXELS: f64 = 2e7;
/// The words of a command, or the sliders of a model. Reading them cannot be cancelled.
const PAGE_WORDS: f64 = 1000.0;
const PAGE_WORD_BYTES: f64 = (256 << 10) as f64;

#[derive(Deserialize)]
#[serde(tag = "want", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Job {
    /// A model's file as text for the editor. The name only says whether it is XPPAUT's.
    Model { name: String, content: String },
    /// A model's controls and equations, or its fault.
    Outline { model: String, values: Vec<(String, f64)> },
    /// An answer to show.
    View { words: Vec<String>, table: Option<String>, parts: Vec<Part> },
    /// An answer as `-o` would write it.
    File { words: Vec<String>, table: Option<String>, format: String },
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub enum Part {
    Figure,
    /// A quicker figure if there is one, and otherwise the figure.
    Draft,
    Findings,
}

fn check_words<'a>(words: impl ExactSizeIterator<Item = &'a String>) -> Result<(), Error> {
    Asker::Page(None).limit("words or values", words.len() as f64, PAGE_WORDS)?;
    let bytes: usize = words.map(String::len).sum();
    Asker::Page(None).limit("bytes in a command", bytes as f64, PAGE_WORD_BYTES)
}

fn unpack(file: &str) -> Result<Vec<u8>, Error> {
    STANDARD.decode(file).map_err(|cause| {
        Error::input(format!("the file is not Base64: {cause}"), "drop the file again")
    })
}

fn read(words: &[String], table: Option<&str>) -> Result<(Question, Style, Asker), Error> {
    check_words(words.iter())?;
    let (question, output) = Question::read(words)?;
    if !output.files.is_empty() {
        return Err(Error::input("the explorer writes no file", "download it from the page"));
    }
    let asker = Asker::Page(table.map(unpack).transpose()?);
    let style = question.style()?;
    let (width, height) = style.size.unwrap_or((500.0, 500.0));
    asker.limit("pixels", width * height * (style.dpi / 72.0).powi(2), PAGE_PIXELS)?;
    Ok((question, style, asker))
}

impl Job {
    pub fn run(self, control: &Control) -> Result<Reply, Error> {
        match self {
            Self::Model { name, content } => {
                let model = Model::from_bytes(&name, &unpack(&content)?)?;
                let notes: Vec<&str> = model.warnings().iter().map(|note| &*note.message).collect();
                Ok(reply::json(&json!({"text": model.text(), "notes": notes})))
            }
            Self::Outline { model, values } => {
                check_words(values.iter().map(|(name, _)| name))?;
                let model = Asker::Page(None).model(&model)?;
                Ok(reply::json(&explorer::outline(&model, &values, control)))
            }
            Self::View { words, table, parts } => {
                let (question, style, asker) = read(&words, table.as_deref())?;
                let shown = question.figure(&asker).and_then(|request| {
                    view(&question.answer(&asker, control)?, &request, &style, &parts)
                });
                // A question that is too much for the page can still be copied to a terminal.
                let mut shown =
                    shown.unwrap_or_else(|error| json!({"error": explorer::fault(&error)}));
                shown["command"] = command(words).into();
                Ok(reply::json(&shown))
            }
            Self::File { words, table, format } => {
                let (question, style, asker) = read(&words, table.as_deref())?;
                if !question.formats().contains(&format.as_str()) {
                    let help = format!("choose among {}", question.formats().join(", "));
                    return Err(Error::input(
                        format!("`{format}` is no format of this command"),
                        help,
                    ));
                }
                let (answer, mut file) = (question.answer(&asker, control)?, Vec::new());
                let request = question.figure(&asker)?;
                Forms::new(&answer, &request, &style, &[&format], &command(words))?
                    .write(&format, &mut file)
                    .map_err(|cause| Error::Failed(format!("cannot make the file: {cause}")))?;
                Ok(reply::content("application/octet-stream", file))
            }
        }
    }
}

fn view(
    answer: &Answer,
    request: &Request,
    style: &Style,
    parts: &[Part],
) -> Result<serde_json::Value, Error> {
    let worded = parts.contains(&Part::Findings);
    let draft = parts.contains(&Part::Draft).then(|| explorer::draft(answer, request)).flatten();
    let figure = match draft {
        None if parts.iter().any(|part| *part != Part::Findings) => Some(answer.figure(request)?),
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
