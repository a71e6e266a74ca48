//! What the targets in `fuzz/` call. Each says whether its input got an answer.
//!
//! All ask as the explorer's page does, so none reads or writes a file or opens a socket.

use crate::{grammar::grammar, invocation::Invocation, serve::routes};
use std::{
    io,
    sync::mpsc::{RecvTimeoutError::Timeout, channel},
    time::Duration,
};
use verhulst::{Control, Error, Model, data::Table};
use verhulst_explorer::Sent;
use verhulst_present::{Answer, diagnose, explorer};
use verhulst_wording::FrontEnd;

/// Long computations are sound, so they are cancelled. One that then goes on is a hang.
const PATIENCE: Duration = Duration::from_millis(if cfg!(test) { 600_000 } else { 20 });

fn briefly<T>(work: impl FnOnce(&Control) -> T) -> T {
    let (control, (working, finished)) = (&Control::new(), channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if finished.recv_timeout(PATIENCE) == Err(Timeout) {
                control.cancel();
            }
        });
        let _working = working;
        work(control)
    })
}

/// An error's place must lie within its text, which only showing it puts to the test.
fn shown(result: Result<(), Error>) -> bool {
    result
        .map_err(|error| (diagnose(&error, FrontEnd::Terminal, 80), explorer::fault(&error)))
        .is_ok()
}

fn write(answer: &Answer) {
    answer.for_terminal(None, 80);
    answer.write_csv(&mut io::sink(), true).expect("a sink takes anything");
    answer.write_json(&mut io::sink()).expect("a sink takes anything");
}

fn model_file(name: &str, bytes: &[u8]) -> bool {
    let outline = |model| drop(explorer::outline(&model, &[], &Control::new()));
    shown(Model::from_bytes(name, bytes).map(outline))
}

/// Reads a model, sets it in MathML and compiles it.
pub fn model(bytes: &[u8]) -> bool {
    model_file("model.pop", bytes)
}

/// The same for an XPPAUT file.
pub fn ode(bytes: &[u8]) -> bool {
    model_file("model.ode", bytes)
}

/// Reads a text table or a workbook, and describes it.
pub fn table(bytes: &[u8]) -> bool {
    let table = Table::from_bytes("table", bytes).read();
    let answer = table.and_then(|table| Answer::of_description(table.describe(), &Control::new()));
    shown(answer.map(|answer| write(&answer)))
}

/// Answers a command line of one word a line. After a NUL comes the table that it names.
pub fn arguments(bytes: &[u8]) -> bool {
    let mut parts = bytes.splitn(2, |&byte| byte == 0);
    let words = String::from_utf8_lossy(parts.next().unwrap_or_default());
    let sent = Sent(parts.next().map(Vec::from));
    let matches = match grammar().no_binary_name(true).try_get_matches_from(words.lines()) {
        Ok(matches) => matches,
        Err(refusal) => {
            refusal.render();
            return false;
        }
    };
    let Ok(Invocation::Ask(wordy)) = Invocation::of(&matches) else { return false };
    shown(briefly(|control| {
        let question = sent.question(*wordy)?;
        let answer = question.answer(control)?;
        write(&answer);
        question.order.look.style()?.draw(&answer.figure(&question.figure()?)?);
        Ok(())
    }))
}

/// Answers the body of a `POST /ask`, if it is a request at all.
pub fn request(bytes: &[u8]) -> bool {
    briefly(|control| routes::answer(bytes, control)).status().is_success()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_hook_reaches_an_answer_and_a_refusal() {
        assert!(model(b"n' = -n") && !model(b"n' = ("));
        assert!(ode(b"x'=-x\ndone") && !ode(b"x[1..2]'=-x[j]"));
        assert!(table(b"year,n\n1,2\n2,4\n") && !table(b"PK\x03\x04"));
        assert!(arguments(b"data\nsent\0year,n\n1,2\n2,4\n") && !arguments(b"data\n--no"));
        assert!(request(br#"{"want": "outline", "model": "ricker", "values": []}"#));
        assert!(!request(b"{}"));
    }

    #[test]
    fn no_hook_serves_or_reads_a_file() {
        assert!(!arguments(b"serve"));
        assert!(!arguments(b"data\n../verhulst-data/counts/yeast.csv"));
        assert!(!arguments(b"simulate\n../verhulst-model/catalogue/ricker.pop"));
        assert!(arguments(b"simulate\nricker\n--beside\nricker"));
        assert!(!arguments(b"simulate\nricker\n--beside\n../verhulst-model/catalogue/ricker.pop"));
    }
}
