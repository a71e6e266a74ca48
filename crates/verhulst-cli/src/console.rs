//! Standard output and standard error.

use crate::files::Interruptible;
use std::io::{self, BufWriter, IsTerminal, Write};
use verhulst::{Control, Error};
use verhulst_present::harmless;

pub fn is_terminal() -> bool {
    io::stdout().is_terminal()
}

pub fn width() -> usize {
    let measured =
        || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
    measured().or_else(|| std::env::var("COLUMNS").ok()?.parse().ok()).unwrap_or(80)
}

/// A reader that has seen enough and closed the pipe is no error.
pub fn print(
    control: &Control,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let mut out = BufWriter::with_capacity(1 << 16, Interruptible(io::stdout().lock(), control));
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            control.check().and(Err(Error::Failed(format!("cannot write the output: {cause}"))))
        }
        _ => Ok(()),
    }
}

/// Text with ANSI styles, which only a terminal gets, and not under `NO_COLOR`.
pub fn print_styled(control: &Control, text: &str) -> Result<(), Error> {
    match anstream::AutoStream::choice(&io::stdout()) {
        anstream::ColorChoice::Never => {
            print(control, |out| write!(out, "{}", anstream::adapter::strip_str(text)))
        }
        _ => print(control, |_| anstream::stdout().write_all(text.as_bytes())),
    }
}

/// If standard error is closed, there is nowhere left to say so.
pub fn report(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

pub fn note(message: &str) {
    report(&format!("note: {}", harmless(message)));
}
