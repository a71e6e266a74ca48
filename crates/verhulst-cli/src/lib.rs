//! The `verhulst` command, for its binary and for the Python package.
//!
//! This library is internal to the project: its API may change in any release.

mod arguments;
mod asker;
mod console;
mod counts;
mod deliver;
pub mod embed;
mod extras;
mod files;
mod fitting;
mod forms;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
mod grammar;
mod look;
mod options;
mod progress;
mod question;
mod request;
mod serve;
mod sweeping;
mod usage;

use arguments::{Arguments, Command};
use asker::Asker;
use clap::{CommandFactory, Parser};
use deliver::Delivery;
use grammar::Question;
use options::Output;
use std::ffi::OsString;
use verhulst::{Control, Error, Model};
use verhulst_present::{catalogue, diagnose, harmless};

/// Runs the command with these words, the program's name first, and gives its exit status.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let words: Vec<OsString> = words.into_iter().collect();
    let (arguments, control) = match Arguments::try_parse_from(&words) {
        Ok(arguments) => (arguments, Control::new()),
        Err(error) => return usage::explain(&error, &words),
    };
    let typed = forms::command(words.iter().skip(1).map(|word| word.to_string_lossy().into()));
    let handle = control.clone();
    // Without the handler Ctrl-C still stops the program, only less tidily.
    let _ = ctrlc::set_handler(move || match handle.check() {
        Ok(()) => handle.cancel(),
        Err(_) => std::process::exit(130),
    });
    let Err(error) = run(arguments, &typed, &control) else { return 0 };
    if matches!(error, Error::Cancelled) {
        console::report("stopped; no file is half written");
        return 130;
    }
    console::report(&diagnose(&error, console::width().max(60)));
    if matches!(error, Error::Input(_)) { 2 } else { 1 }
}

fn run(
    Arguments { command, output }: Arguments,
    typed: &str,
    control: &Control,
) -> Result<(), Error> {
    if let Some(threads) = output.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
        pool.map_err(|cause| Error::Failed(format!("cannot start {threads} threads: {cause}")))?;
    }
    match &command {
        Command::Ask(question) => {
            let delivery = Delivery {
                targets: files::targets(&output.files, &question.formats(), &question.inputs())?,
                json: output.json,
                latex: matches!(**question, Question::Derive { latex: true, .. }),
                request: question.figure(&Asker::Terminal)?,
                style: question.style()?,
            };
            delivery.send(&question.answer(&Asker::Terminal, control)?, typed)
        }
        Command::Models { name } => models(name.as_deref(), &output, control),
        Command::Serve(options) => serve::run(options, &output, control),
        Command::Completions { shell } => {
            let script = completions(*shell);
            console::print(control, |out| out.write_all(&script))
        }
    }
}

fn models(name: Option<&str>, output: &Output, control: &Control) -> Result<(), Error> {
    let formats = if name.is_some() { &["pop", "json", "csv"][..] } else { &["json", "csv"] };
    let targets = files::targets(&output.files, formats, name.as_slice())?;
    let models = match name {
        Some(name) => vec![Model::new(name)?],
        None => Model::catalogue().map(Model::new).collect::<Result<_, _>>()?,
    };
    models
        .iter()
        .flat_map(|model| model.warnings())
        .for_each(|warning| console::note(&warning.message));
    files::write_all(&targets, control, |format, out| match format {
        "json" => catalogue::write_json(&models, out),
        "csv" => catalogue::write_csv(&models, out),
        _ => out.write_all(models[0].text().as_bytes()),
    })?;
    match name {
        _ if output.json => console::print(control, |out| catalogue::write_json(&models, out)),
        _ if !targets.is_empty() => Ok(()),
        Some(_) => console::print(control, |out| {
            writeln!(out, "{}", harmless(models[0].text().trim_end()))
        }),
        None => console::print_styled(control, &catalogue::for_terminal(&models, console::width())),
    }
}

/// The catalogue's names are offered here only: as a rule of the parser they would shut out files.
fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    let names = || clap::builder::PossibleValuesParser::new(Model::catalogue());
    let offer = |arg: clap::Arg| {
        if ["model", "name"].contains(&arg.get_id().as_str()) {
            arg.value_parser(names())
        } else {
            arg
        }
    };
    let mut command = Arguments::command().mut_subcommands(|command| command.mut_args(offer));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "verhulst", &mut script);
    script
}
