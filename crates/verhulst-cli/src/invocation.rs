//! What a command line asks for, once clap has read it.

use crate::serve::Serving;
use clap::ArgMatches;
use clap_complete::Shell;
use std::path::PathBuf;
use verhulst::Error;
use verhulst_question::{
    Command, Order, Value, Wordy,
    options::{Arity, Threads},
};

pub enum Invocation {
    Ask(Box<Wordy>),
    /// The catalogue, or one model.
    Models(Option<String>),
    Serve(Serving),
    Completions(Shell),
}

/// The options that every command has.
pub struct Output {
    pub json: bool,
    pub files: Vec<PathBuf>,
    pub threads: Option<Threads>,
}

fn texts(matches: &ArgMatches, id: &str) -> Vec<String> {
    // Not every command has every argument.
    matches.try_get_many(id).ok().flatten().into_iter().flatten().cloned().collect()
}

impl Output {
    pub fn of(matches: &ArgMatches) -> Self {
        let threads = texts(matches, "threads").pop().map(Value::Text);
        Self {
            json: matches.get_flag("json"),
            files: matches.get_many("output").into_iter().flatten().cloned().collect(),
            threads: threads.as_ref().and_then(Threads::of),
        }
    }
}

impl Invocation {
    pub fn of(matches: &ArgMatches) -> Result<Self, Error> {
        let (name, own) = matches.subcommand().expect("clap requires a command");
        if let Some(command) = Command::named(name) {
            return Ok(Self::Ask(question(command, own)?.into()));
        }
        Ok(match name {
            "models" => Self::Models(texts(own, "name").pop()),
            "serve" => Self::Serve(Serving {
                model: texts(own, "model").pop(),
                settings: texts(own, "settings"),
                port: *own.get_one("port").expect("it has a default"),
                no_open: own.get_flag("no-open"),
            }),
            _ => Self::Completions(*own.get_one("shell").expect("clap requires it")),
        })
    }
}

fn question(command: Command, matches: &ArgMatches) -> Result<Wordy, Error> {
    let mut order = Order::new(command);
    for option in Order::new(command).groups().into_iter().flat_map(|group| group.options) {
        let mut values = texts(matches, option.name).into_iter().map(Value::Text);
        let value = match option.arity {
            Arity::Switch => Some(Value::Switch(matches.get_flag(option.name))),
            Arity::One => values.next(),
            Arity::Repeated | Arity::Run => Some(Value::List(values.collect())),
        };
        if let Some(value) = value {
            order.set(option.name, &value)?;
        }
    }
    let arguments = ["model", "file", "settings"].map(|id| texts(matches, id)).concat();
    Ok(Wordy { order, arguments })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::grammar;

    /// The page's commands are copied to terminals, so both must read them alike.
    #[test]
    fn clap_and_the_questions_own_reader_agree() {
        for line in [
            "analyse ricker r=2 --period 2 --beside logistic K=2 --beside allee --log --xlim -1..2",
            "simulate logistic --until=-1 n=1,2 --after 1,2 --after 3 --paired --hide legend,flow",
            "sweep hassell r b --points 3x4 --measure period --shard 1/2 --title -a --size 9x6cm",
            "--json simulate ricker --title --json",
            "derive --reach -K/2 --steps --yield H -- -n'=n",
            "fit - K=1 logistic --where a=1 --where a=2 --by a,b --missing -9 --start r=1 --seed 7",
        ] {
            let words: Vec<String> = line.split(' ').map(String::from).collect();
            let matches = grammar().no_binary_name(true).get_matches_from(&words);
            let Ok(Invocation::Ask(by_clap)) = Invocation::of(&matches) else { panic!("{line}") };
            let own = Wordy::read(&words).unwrap();
            assert_eq!((by_clap.order, by_clap.arguments), (own.order, own.arguments), "{line}");
        }
    }
}
