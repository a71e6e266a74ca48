//! The command line as clap knows it. The flags of a question come from its own list of options.

use clap::{
    Arg, ArgAction, Command as Grammar,
    builder::{PossibleValue, PossibleValuesParser},
    value_parser,
};
use std::path::PathBuf;
use verhulst::data::Table;
use verhulst_question::{
    Command, Order, Value,
    options::{Arity, Choice, NamedOption, Threads},
};
use verhulst_wording::{Joint, say};

pub fn grammar() -> Grammar {
    Grammar::new("verhulst")
        .version(env!("CARGO_PKG_VERSION"))
        .about(say!("help-verhulst"))
        .after_help(say!("help-verhulst-examples"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(Command::ALL.map(question))
        .subcommands([models(), serve(), completions()])
        .next_help_heading(say!("help-heading-output"))
        .args(output().map(|arg| arg.global(true)))
}

fn output() -> [Arg; 3] {
    let files = Arg::new("output").short('o').long("output").value_name("FILE");
    [
        Arg::new("json").long("json").action(ArgAction::SetTrue).help(say!("help-json")),
        files
            .action(ArgAction::Append)
            .value_parser(value_parser!(PathBuf))
            .help(say!("help-output")),
        flag(Threads::option(&mut None)),
    ]
}

fn question(command: Command) -> Grammar {
    let [about, examples] = match command {
        Command::Analyze => [say!("help-analyze"), say!("help-analyze-examples")],
        Command::Simulate => [say!("help-simulate"), say!("help-simulate-examples")],
        Command::Sweep => [say!("help-sweep"), say!("help-sweep-examples")],
        Command::Bifurcate => [say!("help-bifurcate"), say!("help-bifurcate-examples")],
        Command::Harvest => [say!("help-harvest"), say!("help-harvest-examples")],
        Command::Derive => [say!("help-derive"), say!("help-derive-examples")],
        Command::Data => [say!("help-data"), say!("help-data-examples")],
        Command::Fit => [say!("help-fit"), say!("help-fit-examples")],
    };
    let grammar = Grammar::new(command.name()).aliases(command.alias());
    // Only the command that is typed needs its flags, and wording them all would slow each start.
    grammar.about(about).after_help(examples).defer(with_arguments)
}

fn with_arguments(grammar: Grammar) -> Grammar {
    let Some(command) = Command::named(grammar.get_name()) else { return grammar };
    let mut grammar = grammar.args(arguments(command));
    for group in Order::new(command).groups() {
        let heading = group.heading.map(|heading| clap::builder::Str::from(heading.to_string()));
        let under_it =
            |option| flag(option).help_heading(clap::builder::Resettable::from(heading.clone()));
        grammar = grammar.args(group.options.into_iter().map(under_it));
    }
    match command {
        Command::Derive => grammar.mut_arg("latex", |latex| latex.conflicts_with("json")),
        _ => grammar,
    }
}

fn settings(help: String) -> Arg {
    Arg::new("settings").value_name("NAME=VALUE").action(ArgAction::Append).help(help)
}

fn arguments(command: Command) -> Vec<Arg> {
    let file = || {
        let examples = Joint::Comma.list(Table::examples().map(|(name, _)| name));
        Arg::new("file").value_name("FILE").required(true).help(say!("help-file", examples))
    };
    let model = || Arg::new("model").value_name("MODEL").required(true).help(say!("help-model"));
    match command {
        Command::Data => vec![file()],
        Command::Fit => vec![file(), settings(say!("help-fitted")).value_name("MODEL|NAME=VALUE")],
        _ => vec![model(), settings(say!("help-settings"))],
    }
}

fn flag(option: NamedOption) -> Arg {
    let NamedOption { name, placeholder, help, arity, choices, check, .. } = option;
    let arg = Arg::new(name).long(name).help(help.to_string());
    let arg = match arity {
        Arity::Switch => return arg.action(ArgAction::SetTrue),
        Arity::One => arg,
        Arity::Repeated => arg.action(ArgAction::Append),
        Arity::Run => arg.action(ArgAction::Append).num_args(1..),
    };
    let arg = arg
        .value_names(placeholder.split(' '))
        .value_delimiter(option.takes_commas.then_some(','))
        .allow_hyphen_values(option.takes_hyphens)
        .allow_negative_numbers(true);
    if choices.is_empty() {
        return arg.value_parser(move |text: &str| {
            check(&Value::from(text)).map(|()| text.to_owned()).map_err(|advice| advice.to_string())
        });
    }
    let offered = |Choice { name, help }| match help {
        Some(help) => PossibleValue::new(name).help(help.to_string()),
        None => PossibleValue::new(name),
    };
    arg.value_parser(PossibleValuesParser::new(choices.into_iter().map(offered)))
}

fn models() -> Grammar {
    Grammar::new("models")
        .about(say!("help-models"))
        .after_help(say!("help-models-examples"))
        .arg(Arg::new("name").value_name("NAME").help(say!("help-models-name")))
}

fn serve() -> Grammar {
    let port = Arg::new("port").long("port").value_name("PORT").value_parser(value_parser!(u16));
    Grammar::new("serve").about(say!("help-serve")).after_help(say!("help-serve-examples")).args([
        Arg::new("model").value_name("MODEL").help(say!("help-serve-model")),
        settings(say!("help-serve-settings")),
        port.default_value("1838").help(say!("help-port")),
        Arg::new("no-open").long("no-open").action(ArgAction::SetTrue).help(say!("help-no-open")),
    ])
}

fn completions() -> Grammar {
    let shell = Arg::new("shell").value_name("SHELL").required(true);
    Grammar::new("completions")
        .about(say!("help-completions"))
        .after_help(say!("help-completions-examples"))
        .arg(shell.value_parser(value_parser!(clap_complete::Shell)))
}
