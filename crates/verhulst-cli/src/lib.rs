//! The `verhulst` command, for its binary and for the Python package.
//!
//! This library is internal to the project: its API may change in any release.

mod console;
mod deliver;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
mod grammar;
mod invocation;
mod opener;
mod progress;
mod serve;
mod usage;

use clap::ArgMatches;
use grammar::grammar;
use invocation::{Invocation, Output};
use opener::AnyFile;
use std::ffi::OsString;
use verhulst::{Control, Error, Model};
use verhulst_present::{catalogue, harmless};
use verhulst_question::{files, options::Threads, shell_command};
use verhulst_wording::{message, say};

/// Runs the command with these words, the program's name first, and gives its exit status.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let words: Vec<OsString> = words.into_iter().collect();
    let matches = match grammar().try_get_matches_from(&words) {
        Ok(matches) => matches,
        Err(error) => return usage::explain(&error, &words),
    };
    let typed = shell_command(words.iter().skip(1).map(|word| word.to_string_lossy().into()));
    let control = Control::new();
    let handle = control.clone();
    // Without the handler Ctrl-C still stops the program, only less tidily.
    let _ = ctrlc::set_handler(move || match handle.check() {
        Ok(()) => handle.cancel(),
        Err(_) => std::process::exit(130),
    });
    let Err(error) = run(&matches, &typed, &control) else { return 0 };
    if matches!(error, Error::Cancelled) {
        console::report(&say!("terminal-stopped"));
        return 130;
    }
    console::report_fault(&error);
    if matches!(error, Error::Input(_)) { 2 } else { 1 }
}

fn run(matches: &ArgMatches, typed: &str, control: &Control) -> Result<(), Error> {
    let output = Output::of(matches);
    if let Some(Threads(count)) = output.threads {
        rayon::ThreadPoolBuilder::new().num_threads(count).build_global().map_err(|cause| {
            Error::failed(message!("terminal-no-threads", count, cause = cause.to_string()))
        })?;
    }
    match Invocation::of(matches)? {
        Invocation::Ask(wordy) => deliver::answer(&wordy.open(&AnyFile)?, &output, typed, control),
        Invocation::Models(name) => models(name.as_deref(), &output, control),
        Invocation::Serve(serving) => serve::run(&serving, &output, control),
        Invocation::Completions(shell) => {
            let script = completions(shell);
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
    models.iter().for_each(console::note_warnings);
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
    let mut command = grammar();
    command.build();
    let mut command = command.mut_subcommands(|command| command.mut_args(offer));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "verhulst", &mut script);
    script
}
