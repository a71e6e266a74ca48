//! Options by name. Each set of options lists its fields once, and from that list come the
//! terminal's flags and help, Python's keywords, and the words of the command.

mod choices;
mod extras;
mod items;
mod look;
mod reading;
mod value;

use crate::tasks::{Command, Task};
pub use extras::Extras;
pub use items::{Points, Shard, Threads};
pub use look::Look;
pub(crate) use reading::options as of_reading;
pub use value::{Arity, Choice, Value};
use value::{Holder, Item};
use verhulst::Error;
use verhulst_base::suggest::closest;
use verhulst_wording::{Message, message};

/// One field of a set of options, with all that a front end must know to offer it.
pub struct NamedOption<'a> {
    /// As the flag spells it, without its dashes.
    pub name: &'static str,
    /// What stands for its value in the help.
    pub placeholder: &'static str,
    pub help: Message,
    pub arity: Arity,
    /// The words that it takes, if it takes only some.
    pub choices: Vec<Choice>,
    /// Whether one word may hold several values, with commas between them.
    pub takes_commas: bool,
    /// Whether its value may start with a hyphen, without being a number.
    pub takes_hyphens: bool,
    /// Refuses a value with the repair, as setting it would.
    pub check: fn(&Value) -> Result<(), Message>,
    holder: &'a mut dyn Holder,
}

/// Options that the help shows together.
pub struct OptionGroup<'a> {
    /// The command's own options have none.
    pub heading: Option<Message>,
    pub options: Vec<NamedOption<'a>>,
}

pub(crate) fn option<'a, H: Holder>(
    name: &'static str,
    placeholder: &'static str,
    holder: &'a mut H,
    help: Message,
) -> NamedOption<'a> {
    NamedOption {
        name,
        placeholder,
        help,
        arity: H::arity(),
        choices: H::choices(),
        takes_commas: false,
        takes_hyphens: false,
        check: H::check,
        holder,
    }
}

pub(crate) fn switch<'a>(
    name: &'static str,
    is_on: &'a mut bool,
    help: Message,
) -> NamedOption<'a> {
    option(name, "", is_on, help)
}

impl NamedOption<'_> {
    pub(crate) fn with_commas(self) -> Self {
        Self { takes_commas: true, ..self }
    }

    pub(crate) fn with_hyphens(self) -> Self {
        Self { takes_hyphens: true, ..self }
    }

    pub(crate) fn until_the_next_option(self) -> Self {
        Self { arity: Arity::Run, ..self }
    }

    fn set(&mut self, value: &Value) -> Result<(), Error> {
        let values = match (self.arity, value) {
            (Arity::Repeated | Arity::Run, Value::List(values)) => values.clone(),
            // An array of one stands for its value, and an empty one for none.
            (_, Value::List(values)) if values.len() < 2 => values.clone(),
            _ => vec![value.clone()],
        };
        let parted = |value: Value| match value {
            Value::Text(text) if self.takes_commas => text.split(',').map(Value::from).collect(),
            other => vec![other],
        };
        let values: Vec<Value> = values.into_iter().flat_map(parted).collect();
        self.holder.hold(&values).map_err(|(value, advice)| {
            let (option, keyword) = (self.name, self.name.replace('-', "_"));
            let fault = message!("question-bad-value", option, keyword, value = value.word());
            Error::input(fault, advice)
        })
    }

    /// Nothing, if it was not given.
    fn words(&self) -> Vec<String> {
        let flag = format!("--{}", self.name);
        let mut values = self.holder.words();
        if self.takes_commas && !values.is_empty() {
            values = vec![values.join(",")];
        }
        let given = |value: String| match self.arity {
            Arity::Switch => vec![flag.clone()],
            _ if value.starts_with('-') => vec![format!("{flag}={value}")],
            _ => vec![flag.clone(), value],
        };
        values.into_iter().flat_map(given).collect()
    }
}

/// What is asked for, apart from the models and the counts that it is asked of.
#[derive(Clone, Debug, PartialEq)]
pub struct Order {
    pub task: Task,
    pub look: Look,
    /// By default, one for each core.
    pub threads: Option<Threads>,
}

impl Order {
    /// With every option at its default.
    pub fn new(command: Command) -> Self {
        Self { task: Task::new(command), look: Look::default(), threads: None }
    }

    /// Every option but `threads`, which a terminal takes for all its commands.
    pub fn groups(&mut self) -> Vec<OptionGroup<'_>> {
        let (mut groups, extras) = self.task.groups();
        let mut options = self.look.options();
        options.extend(extras.into_iter().flat_map(Extras::options));
        groups.push(OptionGroup { heading: Some(message!("help-heading-figure")), options });
        groups
    }

    /// Replaces what the option held. A list gives all the values of one that may be repeated.
    pub fn set(&mut self, name: &str, value: &Value) -> Result<(), Error> {
        self.with_option(name, |option| option.set(value))?
    }

    pub(crate) fn arity(&mut self, name: &str) -> Result<Arity, Error> {
        self.with_option(name, |option| option.arity)
    }

    fn with_option<T>(
        &mut self,
        name: &str,
        work: impl FnOnce(&mut NamedOption) -> T,
    ) -> Result<T, Error> {
        if name == "threads" {
            return Ok(work(&mut Threads::option(&mut self.threads)));
        }
        let mut all: Vec<_> = self.groups().into_iter().flat_map(|group| group.options).collect();
        if let Some(option) = all.iter_mut().find(|option| option.name == name) {
            return Ok(work(option));
        }
        let names: Vec<&str> = all.iter().map(|option| option.name).collect();
        let advice = match closest(name, &names) {
            Some(name) => message!("common-did-you-mean", name),
            None => message!("question-unknown-option-help"),
        };
        Err(Error::input(message!("question-unknown-option", option = name), advice))
    }

    /// The options that were given, as a terminal takes them.
    pub(crate) fn words(&self) -> Vec<String> {
        let mut copy = self.clone();
        let mut words = Vec::new();
        for group in copy.groups() {
            words.extend(group.options.iter().flat_map(NamedOption::words));
        }
        words.extend(Threads::option(&mut copy.threads).words());
        words
    }
}

pub(crate) fn conflict(one: &str, other: &str) -> Error {
    Error::input(message!("question-conflict", one, other), message!("question-conflict-help"))
}
