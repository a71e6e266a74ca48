//! What clap has to say, sent through the console. Left to itself, it would echo control
//! characters and pass over a failed write.

use crate::{console, grammar::grammar};
use std::ffi::OsString;
use verhulst::Control;
use verhulst_present::harmless;

/// Prints the help, the version or the fault that these words gave, and gives the exit status.
pub fn explain(error: &clap::Error, words: &[OsString]) -> u8 {
    let text = error.render().ansi().to_string();
    if !error.use_stderr() {
        let Err(failure) = console::print_styled(&Control::new(), &text) else { return 0 };
        console::report_fault(&failure);
        return 1;
    }
    // The styles and the user's own escapes cannot be told apart, so the words are read again.
    let typed: Vec<String> = words.iter().map(|word| word.to_string_lossy().into()).collect();
    let tame: Vec<String> = typed.iter().map(|word| harmless(word)).collect();
    let text = match grammar().try_get_matches_from(&tame) {
        _ if tame == typed => text,
        Err(again) if again.use_stderr() => again.render().ansi().to_string(),
        _ => harmless(&error.to_string()),
    };
    console::report(text.trim_end());
    2
}
