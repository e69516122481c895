//! Does jobs one after another on a thread of its own, so that the window never waits for a disk.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use crate::state::Repaint;

type Job<T> = Box<dyn FnOnce() -> T + Send>;

pub struct Worker<T> {
    repaint: Repaint,
    /// The first job starts the thread.
    thread: Option<Thread<T>>,
    unfinished: usize,
}

struct Thread<T> {
    jobs: Sender<Job<T>>,
    /// A job that panicked gives `None`.
    results: Receiver<Option<T>>,
    /// This tells the thread to skip the jobs that are still queued.
    abandoned: Arc<AtomicBool>,
    handle: JoinHandle<()>,
}

impl<T: Send + 'static> Worker<T> {
    pub fn new(repaint: Repaint) -> Self {
        Self {
            repaint,
            thread: None,
            unfinished: 0,
        }
    }

    pub fn run(&mut self, job: impl FnOnce() -> T + Send + 'static) {
        if self.thread.is_none() {
            self.thread = Thread::start(self.repaint.clone());
        }
        let Some(thread) = &self.thread else {
            return;
        };
        if thread.jobs.send(Box::new(job)).is_ok() {
            self.unfinished += 1;
        }
    }

    /// Returns the next result, if one is ready. A job that panicked is passed over.
    pub fn poll(&mut self) -> Option<T> {
        let thread = self.thread.as_ref()?;
        while let Ok(result) = thread.results.try_recv() {
            self.unfinished -= 1;
            if result.is_some() {
                return result;
            }
        }
        None
    }

    pub fn is_busy(&self) -> bool {
        self.unfinished > 0
    }
}

impl<T: Send + 'static> Thread<T> {
    /// Returns `None` if the system will not give us a thread.
    fn start(repaint: Repaint) -> Option<Self> {
        let (jobs, queue) = mpsc::channel::<Job<T>>();
        let (finished, results) = mpsc::channel();
        let abandoned = Arc::new(AtomicBool::new(false));
        let is_abandoned = abandoned.clone();
        let work = move || {
            for job in queue {
                if is_abandoned.load(Ordering::Relaxed) {
                    break;
                }
                let result = panic::catch_unwind(AssertUnwindSafe(job)).ok();
                _ = finished.send(result);
                repaint.request();
            }
        };
        let handle = thread::Builder::new()
            .name("Descent worker".into())
            .spawn(work)
            .ok()?;
        Some(Self {
            jobs,
            results,
            abandoned,
            handle,
        })
    }
}

/// Waits for the job under way, as the host may unload our code once the instance is gone.
impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        if let Some(thread) = self.thread.take() {
            thread.abandoned.store(true, Ordering::Relaxed);
            // Closing the queue wakes a thread that is waiting for a job.
            drop(thread.jobs);
            _ = thread.handle.join();
        }
    }
}
