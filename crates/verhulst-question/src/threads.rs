//! The threads on which a question is answered, for a front end that lives on afterwards.

use rayon::{ThreadPool, ThreadPoolBuilder};
use verhulst::Error;
use verhulst_wording::{FrontEnd, message};

/// As much as a program's first thread has on Linux, on which the limit to nesting was set.
const STACK_BYTES: usize = 8 << 20;

/// Threads that word their messages for this front end. `count` is 0 for one a core.
///
/// A panic ends only the work that met it, which its caller sees as a channel that closes.
pub fn thread_pool(count: usize, front_end: FrontEnd) -> Result<ThreadPool, Error> {
    let builder = ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_BYTES);
    let pool = builder.start_handler(move |_| front_end.serve()).panic_handler(drop).build();
    pool.map_err(|cause| Error::failed(message!("question-no-threads", cause = cause.to_string())))
}
