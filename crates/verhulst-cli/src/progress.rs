//! A progress bar for work that turns out to be long.

use indicatif::{ProgressBar, ProgressStyle};
use std::{
    io::IsTerminal,
    sync::mpsc::{RecvTimeoutError::Timeout, channel},
    time::Duration,
};
use verhulst::Control;
use verhulst_wording::say;

/// Work that ends sooner shows no bar, which would only flicker.
const QUIET_MILLISECONDS: u64 = 400;
const REDRAW_MILLISECONDS: u64 = 100;

pub fn watch<T>(control: &Control, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (working, finished) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let wait = |milliseconds| {
                finished.recv_timeout(Duration::from_millis(milliseconds)) == Err(Timeout)
            };
            if !wait(QUIET_MILLISECONDS) {
                return;
            }
            let words = say!("progress-runs", done = "{pos}", total = "{len}", time = "{eta}");
            let style = ProgressStyle::with_template(&format!("{{wide_bar}} {words}"));
            let bar = ProgressBar::no_length()
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            while wait(REDRAW_MILLISECONDS) {
                let (done, total) = control.progress();
                bar.set_length(total as u64);
                bar.set_position(done as u64);
            }
            bar.finish_and_clear();
        });
        let _working = working;
        work()
    })
}
