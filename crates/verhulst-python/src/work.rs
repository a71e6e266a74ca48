//! Long work, done without the GIL and stopped by Ctrl-C.

use crate::fault::raise;
use pyo3::prelude::*;
use std::{
    sync::mpsc::{RecvTimeoutError, channel},
    time::Duration,
};
use verhulst::{Control, Error};
use verhulst_question::thread_pool;
use verhulst_wording::{FrontEnd, message};

/// How often Python gets to handle a signal.
const PAUSE: Duration = Duration::from_millis(50);

/// Each call has threads of its own. A shared pool would make a short call wait for a long one,
/// and would hang in a process that `multiprocessing` has forked. `threads` is 0 for one a core.
pub fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce(&Control) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let pool = thread_pool(threads, FrontEnd::Python).map_err(raise)?;
    let control = Control::new();
    let (sender, mut receiver) = channel();
    let own = control.clone();
    pool.spawn(move || drop(sender.send(work(&own))));
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(PAUSE)) {
            Ok(result) => return result.map_err(raise),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(raise(Error::failed(message!("python-bug"))));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(interrupt) = py.check_signals() {
            control.cancel();
            // A file that is half written must be cleared away before the interpreter can end.
            py.detach(move || drop(receiver.recv_timeout(40 * PAUSE)));
            return Err(interrupt);
        }
    }
}
