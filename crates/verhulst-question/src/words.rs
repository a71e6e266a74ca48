//! A question as the words of a command, and back.

use crate::{
    Command, Counts, Input, Order, Question, Settings, Subject, Value,
    options::Arity,
    tasks::{ModelTask, Task},
};
use std::iter::Peekable;
use verhulst::{
    Error, Model,
    internal::{Setting, setting, spelling},
};
use verhulst_data::Reader;
use verhulst_present::{exact, figure::check_beside};
use verhulst_wording::{Joint, message};

/// Decides what a word may reach: from a terminal any file, and from the page none.
pub trait Opener {
    fn model(&self, word: &str) -> Result<Model, Error>;

    fn counts(&self, word: &str) -> Result<Reader, Error>;

    /// Whether a word names a model's file, however much it looks like a setting.
    fn has_file(&self, word: &str) -> bool;
}

/// A question whose models and counts are still words.
#[derive(Clone, Debug)]
pub struct Wordy {
    pub order: Order,
    /// The words that belong to no option.
    pub arguments: Vec<String>,
}

impl Wordy {
    /// Reads the words of the page, which has no clap. A terminal's parser, with its help and hints,
    /// is built from the same options, and a test holds the two together.
    pub fn read(words: &[String]) -> Result<Self, Error> {
        let mut words = words.iter().map(String::as_str).peekable();
        let mut given: Vec<(&str, Vec<Value>)> = Vec::new();
        let mut arguments = Vec::new();
        // Until the command is known, only the options that all commands have can stand.
        let mut order = Order::new(Command::Data);
        let mut command = None;
        while let Some(word) = words.next() {
            match word {
                "--" => arguments.extend(words.by_ref().map(String::from)),
                // How an answer is written is no part of the question.
                "--json" => {}
                _ if is_a_flag(word) => add_option(word, &mut words, &mut order, &mut given)?,
                _ if command.is_none() => order = Order::new(*command.insert(command_named(word)?)),
                _ => arguments.push(word.into()),
            }
        }
        if command.is_none() {
            command_named("")?;
        }
        for (name, values) in given {
            order.set(name, &Value::List(values))?;
        }
        Ok(Self { order, arguments })
    }

    /// Reads its models, once.
    pub fn open(mut self, opener: &dyn Opener) -> Result<Question, Error> {
        let command = self.order.task.command();
        let Some((first, others)) = self.arguments.split_first() else {
            return Question::new(self.order, Input::default());
        };
        let mut input = Input::default();
        if command.reads_counts() {
            input.counts = Some(Counts { word: first.clone(), reader: opener.counts(first)? });
        } else {
            input.models.push(subject(first, others, opener)?);
            input.models.extend(models_beside(&take_beside(&mut self.order), opener)?);
        }
        match (command, others.first()) {
            (Command::Fit, _) => add_fitted(&mut input, others, opener)?,
            (Command::Data, Some(word)) => {
                let fault = message!("question-stray-word", word);
                return Err(Error::input(fault, message!("question-stray-word-help")));
            }
            _ => {}
        }
        Question::new(self.order, input)
    }
}

fn is_a_flag(word: &str) -> bool {
    word.starts_with('-') && word != "-"
}

fn command_named(name: &str) -> Result<Command, Error> {
    Command::named(name).ok_or_else(|| {
        let names = Joint::Comma.list(Command::ALL.map(Command::name));
        let fault = message!("question-unknown-command", name);
        Error::input(fault, message!("question-choice-help", names))
    })
}

/// Takes from `words` the values that follow the flag.
fn add_option<'a>(
    flag: &'a str,
    words: &mut Peekable<impl Iterator<Item = &'a str>>,
    order: &mut Order,
    given: &mut Vec<(&'a str, Vec<Value>)>,
) -> Result<(), Error> {
    let flag = flag.strip_prefix("--").unwrap_or(flag);
    let option = flag.split('=').next().unwrap_or_default();
    let arity = order.arity(option)?;
    let values: Vec<Value> = match (arity, flag.split_once('=')) {
        (_, Some((_, value))) => vec![value.into()],
        (Arity::Switch, None) => vec![Value::Switch(true)],
        (Arity::Run, None) => {
            std::iter::from_fn(|| words.next_if(|word| !is_a_flag(word))).map(Value::from).collect()
        }
        _ => words.next().map(Value::from).into_iter().collect(),
    };
    let refusal = |fault| Err(Error::input(fault, message!("question-once-help")));
    match given.iter_mut().find(|(other, _)| *other == option) {
        _ if values.is_empty() => return refusal(message!("question-no-value", option)),
        Some(_) if matches!(arity, Arity::Switch | Arity::One) => {
            return refusal(message!("question-given-twice", option));
        }
        Some((_, earlier)) => earlier.extend(values),
        None => given.push((option, values)),
    }
    Ok(())
}

fn take_beside(order: &mut Order) -> Vec<String> {
    let extras = match &mut order.task {
        Task::OfModel { task: ModelTask::Analyze(task), .. } => &mut task.extras,
        Task::OfModel { task: ModelTask::Simulate(task), .. } => &mut task.extras,
        _ => return Vec::new(),
    };
    std::mem::take(&mut extras.beside)
}

fn subject(word: &str, settings: &[String], opener: &dyn Opener) -> Result<Subject, Error> {
    let model = opener.model(word)?;
    Ok(Subject { word: word.into(), model, settings: read_settings(settings)? })
}

/// Each model is followed by its own settings.
fn models_beside(words: &[String], opener: &dyn Opener) -> Result<Vec<Subject>, Error> {
    if let Some(word) = words.first().filter(|word| is_setting(word, opener)) {
        return Err(Error::input(
            message!("question-nothing-beside", word),
            message!("question-nothing-beside-help"),
        ));
    }
    let groups: Vec<&[String]> = words.chunk_by(|_, next| is_setting(next, opener)).collect();
    check_beside(groups.len())?;
    groups.into_iter().map(|group| subject(&group[0], &group[1..], opener)).collect()
}

/// In a fit, models and settings come in any order.
fn add_fitted(input: &mut Input, words: &[String], opener: &dyn Opener) -> Result<(), Error> {
    for word in words {
        if !is_setting(word, opener) {
            input.models.push(subject(word, &[], opener)?);
            continue;
        }
        for typed in words_in(word) {
            input.held.push(setting(typed).map_err(|_| {
                Error::input(
                    message!("question-neither-value-nor-model", typed),
                    message!("question-neither-value-nor-model-help"),
                )
            })?);
        }
    }
    Ok(())
}

/// `K=665` and `n(0)=2` are settings, where `y(x)=a*x`, `n'=r*n` and `N_t=rN_{t-1}` are models.
fn is_setting(word: &str, opener: &dyn Opener) -> bool {
    let Some((left, _)) = word.split_once(['=', '＝']) else { return false };
    let name = spelling(left.trim().trim_end_matches("(0)").trim_end_matches("[0]"));
    let is_a_name = name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_a_map = name.ends_with("_t") && setting(word).is_err();
    is_a_name && !is_a_map && !word.contains([';', '；', '\n']) && !opener.has_file(word)
}

/// A shell does not part words at the wide space of a Japanese keyboard, so that is done here.
fn words_in(word: &str) -> impl Iterator<Item = &str> {
    let parts = || word.split('\u{3000}').filter(|part| !part.is_empty());
    let is_whole = |part: &str| part.trim_matches(['=', '＝']) == part;
    let are_several = parts().count() > 1 && parts().all(is_whole);
    parts().filter(move |_| are_several).chain((!are_several).then_some(word))
}

pub fn read_settings(words: &[String]) -> Result<Settings, Error> {
    let read = |typed: &str| {
        if typed.starts_with('=') || typed.ends_with('=') {
            return Err(Error::input(
                message!("question-half-a-setting", typed),
                message!("question-half-a-setting-help"),
            ));
        }
        setting(typed)
    };
    words.iter().flat_map(|word| words_in(word)).map(read).collect()
}

pub(crate) fn setting_word(name: &str, setting: &Setting) -> String {
    match setting {
        Setting::Value(value) => format!("{name}={}", exact(*value)),
        Setting::List(values) => {
            let values: Vec<String> = values.iter().map(|value| exact(*value)).collect();
            format!("{name}={}", values.join(","))
        }
        Setting::Range(low, high) => format!("{name}={}..{}", exact(*low), exact(*high)),
        Setting::DefaultRange => name.into(),
    }
}

fn setting_words(settings: &Settings) -> impl Iterator<Item = String> {
    settings.iter().map(|(name, setting)| setting_word(name, setting))
}

impl Question {
    /// The command that asks the same, less the program's name.
    pub fn words(&self) -> Vec<String> {
        let command = self.order.task.command();
        let Input { models, counts, held } = &self.input;
        let of_model = |subject: &Subject| -> Vec<String> {
            [subject.word.clone()].into_iter().chain(setting_words(&subject.settings)).collect()
        };
        let (own, beside) = match command.reads_counts() {
            true => (&models[..], &[][..]),
            false => models.split_at(models.len().min(1)),
        };
        let mut arguments: Vec<String> = counts.iter().map(|counts| counts.word.clone()).collect();
        arguments.extend(own.iter().flat_map(of_model).chain(setting_words(held)));
        let mut options = self.order.words();
        for other in beside {
            options.push("--beside".into());
            options.extend(of_model(other));
        }
        let name = vec![command.name().to_owned()];
        if arguments.iter().any(|word| word.starts_with('-') && word != "-") {
            [name, options, vec!["--".into()], arguments].concat()
        } else {
            [name, arguments, options].concat()
        }
    }
}

/// The command as a POSIX shell would need it typed.
pub fn shell_command(words: impl IntoIterator<Item = String>) -> String {
    let is_plain = |word: &str| word.chars().all(|c| c.is_alphanumeric() || "-_=.,/+:".contains(c));
    let quoted = |word: String| match is_plain(&word) && !word.is_empty() {
        true => word,
        false => format!("'{}'", word.replace('\'', r"'\''")),
    };
    let words = ["verhulst".into()].into_iter().chain(words.into_iter().map(quoted));
    words.collect::<Vec<_>>().join(" ")
}
