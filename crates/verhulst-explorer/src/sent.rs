//! What the page's words may reach, and how much they may ask for. The page computes again at
//! every touch of a slider, and shares the memory of one process.

use verhulst::{Error, Model};
use verhulst_question::{Opener, Question, Reader, Table, Wordy};
use verhulst_wording::message;

const MODEL_BYTES: usize = 64 << 10;
const RUNS: usize = 12;
const ROWS: usize = 200_000;
const POINTS: usize = 20_000;
const PIXELS: usize = 20_000_000;
/// The words of a command, or the sliders of a model. Reading them cannot be cancelled.
const WORDS: usize = 1000;
const WORD_BYTES: usize = 256 << 10;

/// The content of the table that the page sent, if any. The table's name is then only a label, and
/// no word opens a file.
pub struct Sent(pub Option<Vec<u8>>);

/// `what` is a key of the message.
fn limit(what: &str, asked: f64, most: usize) -> Result<(), Error> {
    if asked > most as f64 {
        let fault = message!("explorer-limit", what, most);
        return Err(Error::input(fault, message!("explorer-ask-for-less-help")));
    }
    Ok(())
}

pub(crate) fn check_words<'a>(
    words: impl ExactSizeIterator<Item = &'a String>,
) -> Result<(), Error> {
    limit("words", words.len() as f64, WORDS)?;
    limit("command", words.map(String::len).sum::<usize>() as f64, WORD_BYTES)
}

impl Sent {
    /// The question, unless it is too much for the page.
    pub fn question(&self, wordy: Wordy) -> Result<Question, Error> {
        let style = wordy.order.look.style()?;
        let (width, height) = style.size.unwrap_or((500.0, 500.0));
        limit("pixels", width * height * (style.dpi / 72.0).powi(2), PIXELS)?;
        let question = wordy.open(self)?;
        let workload = question.workload()?;
        limit("runs", workload.runs, RUNS)?;
        limit("rows", workload.rows, ROWS)?;
        limit("points", workload.points, POINTS)?;
        Ok(question)
    }
}

impl Opener for Sent {
    fn model(&self, word: &str) -> Result<Model, Error> {
        // `Model::new` tries the catalogue before it looks for a file.
        if Model::catalogue().any(|name| name == word) {
            return Model::new(word);
        }
        limit("model", word.len() as f64, MODEL_BYTES)?;
        Model::parse(word)
    }

    fn counts(&self, word: &str) -> Result<Reader, Error> {
        let no_example = || {
            Error::input(
                message!("explorer-no-example", word),
                message!("explorer-no-example-help"),
            )
        };
        match &self.0 {
            Some(content) => Ok(Table::from_bytes(word, content.clone())),
            None => Table::example(word).ok_or_else(no_example),
        }
    }

    fn has_file(&self, _: &str) -> bool {
        false
    }
}
