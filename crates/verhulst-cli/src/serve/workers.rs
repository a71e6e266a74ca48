//! Runs each request's work apart from the others', for a limited time and only while it is wanted.

use super::reply::{self, Reply, refusal};
use hyper::StatusCode;
use std::{sync::Arc, time::Duration};
use tokio::sync::{Semaphore, oneshot};
use verhulst::{Control, Error};
use verhulst_question::thread_pool;
use verhulst_wording::{FrontEnd, Message, message};

const AT_ONCE: usize = 32;

pub struct Workers {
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

impl Workers {
    pub const USUAL_TIME: Duration = Duration::from_secs(60);

    pub fn new(time: Duration) -> Self {
        Self { places: Semaphore::new(AT_ONCE).into(), time, threads: rayon::current_num_threads() }
    }

    pub async fn run(&self, work: impl FnOnce(&Control) -> Reply + Send + 'static) -> Reply {
        let busy = |fault: Message| {
            refusal(StatusCode::SERVICE_UNAVAILABLE, fault, message!("server-busy-help"))
        };
        let Ok(place) = self.places.clone().try_acquire_owned() else {
            return busy(message!("server-busy", count = AT_ONCE));
        };
        // In a shared pool, a quick series would queue behind every run of a sweep.
        let pool = match thread_pool(self.threads, FrontEnd::Page) {
            Ok(pool) => pool,
            Err(error) => return busy(error.wording()),
        };
        let (sender, receiver) = oneshot::channel();
        let wanted = CancelOnDrop(Control::new());
        let control = wanted.0.clone();
        pool.spawn(move || {
            let _place = place;
            let _ = sender.send(work(&control));
        });
        match tokio::time::timeout(self.time, receiver).await {
            Ok(Ok(reply)) => reply,
            Ok(Err(_)) => refusal(
                StatusCode::INTERNAL_SERVER_ERROR,
                message!("server-bug"),
                message!("server-bug-help"),
            ),
            Err(_) => {
                let fault = message!("server-out-of-time", seconds = self.time.as_secs());
                reply::unanswered(&Error::input(fault, message!("explorer-ask-for-less-help")))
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
        let reply = block_on(Workers::new(Duration::ZERO).run(endless(ended)));
        let body = block_on(reply.into_body().collect()).unwrap().to_bytes();
        assert!(String::from_utf8_lossy(&body).contains("stops work after 0 s"));
        assert_eq!(end.recv(), Ok(()));
    }

    #[test]
    fn work_that_nobody_waits_for_is_cancelled() {
        let ((ended, end), workers) = (mpsc::channel(), Workers::new(Duration::MAX));
        let impatient =
            async { tokio::time::timeout(Duration::ZERO, workers.run(endless(ended))).await };
        assert!(block_on(impatient).is_err());
        assert_eq!(end.recv(), Ok(()));
    }

    #[test]
    fn a_panic_spoils_only_its_own_request() {
        let workers = Workers::new(Workers::USUAL_TIME);
        assert_eq!(block_on(workers.run(|_| panic!("planted"))).status(), 500);
        assert_eq!(block_on(workers.run(|_| reply::content("text/plain", ""))).status(), 200);
    }
}
