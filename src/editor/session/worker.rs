//! A thread that does jobs one after another, so that the window never waits for a disk.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use crate::state::Repaint;

type Job<T> = Box<dyn FnOnce() -> T + Send>;

pub struct Worker<T> {
    repaint: Repaint,
    /// Started by the first job.
    thread: Option<Thread<T>>,
    unfinished: usize,
}

struct Thread<T> {
    jobs: Sender<Job<T>>,
    /// `None` for a job that panicked.
    results: Receiver<Option<T>>,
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
            self.thread = self.start();
        }
        self.unfinished += usize::from(
            self.thread
                .as_ref()
                .is_some_and(|thread| thread.jobs.send(Box::new(job)).is_ok()),
        );
    }

    pub fn poll(&mut self) -> Option<T> {
        self.thread
            .as_ref()?
            .results
            .try_iter()
            .inspect(|_| self.unfinished -= 1)
            .flatten()
            .next()
    }

    pub fn is_busy(&self) -> bool {
        self.unfinished > 0
    }

    fn start(&self) -> Option<Thread<T>> {
        let ((jobs, queue), (finished, results)) = (mpsc::channel::<Job<T>>(), mpsc::channel());
        let abandoned = Arc::new(AtomicBool::new(false));
        let (repaint, is_abandoned) = (self.repaint.clone(), abandoned.clone());
        let work = move || {
            for job in queue
                .iter()
                .take_while(|_| !is_abandoned.load(Ordering::Relaxed))
            {
                _ = finished.send(panic::catch_unwind(AssertUnwindSafe(job)).ok());
                repaint.request();
            }
        };
        let handle = thread::Builder::new()
            .name("Descent worker".into())
            .spawn(work)
            .ok()?;
        Some(Thread {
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
        if let Some(Thread {
            jobs,
            abandoned,
            handle,
            ..
        }) = self.thread.take()
        {
            abandoned.store(true, Ordering::Relaxed);
            drop(jobs);
            _ = handle.join();
        }
    }
}
