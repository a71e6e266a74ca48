//! A progress bar for work that turns out to be long.

use indicatif::{ProgressBar, ProgressStyle};
use std::{
    io::IsTerminal,
    sync::mpsc::{RecvTimeoutError::Timeout, channel},
    time::Duration,
};
use verhulst::Control;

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
            if !wait(400) {
                return;
            }
            let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {eta} left");
            let bar = ProgressBar::no_length()
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            while wait(100) {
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
