//! Runs each request's work apart from the others', for a limited time and only while it is wanted.

use super::reply::{self, Reply, refusal};
use crate::asker::ASK_FOR_LESS;
use hyper::StatusCode;
use std::{sync::Arc, time::Duration};
use tokio::sync::{Semaphore, oneshot};
use verhulst::{Control, Error};

const AT_ONCE: usize = 32;
/// As much as the main thread has, on which the library's limit to nesting was set.
const STACK_BYTES: usize = 8 << 20;

pub struct Workshop {
    places: Arc<Semaphore>,
    time: Duration,
    threads: usize,
}

/// When a browser hangs up, hyper drops the reply that was under way, and this with it.
struct CancelOnDrop(Control);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Workshop {
    pub const USUAL_TIME: Duration = Duration::from_secs(60);

    pub fn new(time: Duration) -> Self {
        Self { places: Semaphore::new(AT_ONCE).into(), time, threads: rayon::current_num_threads() }
    }

    pub async fn run(&self, work: impl FnOnce(&Control) -> Reply + Send + 'static) -> Reply {
        let busy = |message: String| {
            refusal(StatusCode::SERVICE_UNAVAILABLE, message, "try again in a moment")
        };
        let Ok(place) = self.places.clone().try_acquire_owned() else {
            return busy(format!("the explorer is busy with {AT_ONCE} requests"));
        };
        // In a shared pool, a quick series would queue behind every run of a sweep. The handler
        // keeps a panic from ending the process; the dropped sender then tells of it.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads);
        let pool = match pool.stack_size(STACK_BYTES).panic_handler(drop).build() {
            Ok(pool) => pool,
            Err(cause) => return busy(format!("cannot start a thread: {cause}")),
        };
        let (wanted, (sender, receiver)) = (CancelOnDrop(Control::new()), oneshot::channel());
        let control = wanted.0.clone();
        pool.spawn(move || {
            let _place = place;
            let _ = sender.send(work(&control));
        });
        match tokio::time::timeout(self.time, receiver).await {
            Ok(Ok(reply)) => reply,
            Ok(Err(_)) => refusal(
                StatusCode::INTERNAL_SERVER_ERROR,
                "this request met a bug in Verhulst",
                "please report it, with the link to this page",
            ),
            Err(_) => {
                let message = format!("the explorer stops work after {} s", self.time.as_secs());
                reply::unanswered(&Error::input(message, ASK_FOR_LESS))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use http_body_util::BodyExt;
    use std::sync::mpsc;

    fn block_on<T>(work: impl Future<Output = T>) -> T {
        tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap().block_on(work)
    }

    /// Work that ends only when it is cancelled, and says so.
    fn endless(ended: mpsc::Sender<()>) -> impl FnOnce(&Control) -> Reply {
        move |control| {
            while control.check().is_ok() {
                std::thread::sleep(Duration::from_millis(1));
            }
            let _ = ended.send(());
            reply::content("text/plain", "")
        }
    }

    #[test]
    fn work_past_its_time_is_cancelled_and_says_so() {
        let (ended, end) = mpsc::channel();
        let reply = block_on(Workshop::new(Duration::ZERO).run(endless(ended)));
        let body = block_on(reply.into_body().collect()).unwrap().to_bytes();
        assert!(String::from_utf8_lossy(&body).contains("stops work after 0 s"));
        assert_eq!(end.recv(), Ok(()));
    }

    #[test]
    fn work_that_nobody_waits_for_is_cancelled() {
        let ((ended, end), workshop) = (mpsc::channel(), Workshop::new(Duration::MAX));
        let impatient =
            async { tokio::time::timeout(Duration::ZERO, workshop.run(endless(ended))).await };
        assert!(block_on(impatient).is_err());
        assert_eq!(end.recv(), Ok(()));
    }

    #[test]
    fn a_panic_spoils_only_its_own_request() {
        let workshop = Workshop::new(Workshop::USUAL_TIME);
        assert_eq!(block_on(workshop.run(|_| panic!("planted"))).status(), 500);
        assert_eq!(block_on(workshop.run(|_| reply::content("text/plain", ""))).status(), 200);
    }
}
