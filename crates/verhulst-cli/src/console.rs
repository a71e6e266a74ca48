//! Standard output and standard error.

use std::io::{self, BufWriter, IsTerminal, Write};
use verhulst::{Control, Error, Model};
use verhulst_present::{diagnose, harmless};
use verhulst_question::files::Interruptible;
use verhulst_wording::{FrontEnd, message, say};

pub fn is_terminal() -> bool {
    io::stdout().is_terminal()
}

pub fn width() -> usize {
    let measured =
        || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
    measured().or_else(|| std::env::var("COLUMNS").ok()?.parse().ok()).unwrap_or(80)
}

/// JSON need not escape DEL, the C1 controls or the marks of direction, but a terminal obeys them.
/// As `\u009b` they are the same value to a program. No write may end within such a character.
struct Escaping<W>(W);

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.iter().fold(0, |most, &byte| byte.max(most)) < 0x7f {
            return self.0.write(bytes);
        }
        let mut escaped = Vec::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            for c in chunk.valid().chars() {
                let mut buffer = [0; 4];
                let text = &*c.encode_utf8(&mut buffer);
                if c < '\u{7f}' || harmless(text) == text {
                    escaped.extend(text.as_bytes());
                } else {
                    write!(escaped, "\\u{:04x}", u32::from(c))?;
                }
            }
            escaped.extend(chunk.invalid());
        }
        self.0.write_all(&escaped).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// A reader that has seen enough and closed the pipe is no error.
pub fn print(
    control: &Control,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let stdout = Escaping(Interruptible(io::stdout().lock(), control));
    let mut out = BufWriter::with_capacity(1 << 16, stdout);
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            let failure = message!("terminal-unwritable-output", cause = cause.to_string());
            control.check().and(Err(Error::failed(failure)))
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

pub fn report_fault(error: &Error) {
    report(&diagnose(error, FrontEnd::Terminal, width().max(60)));
}

pub fn note(text: &str) {
    report(&say!("common-note", text = harmless(text)));
}

pub fn note_warnings(model: &Model) {
    model.warnings().iter().for_each(|warning| note(&warning.wording.to_string()));
}
