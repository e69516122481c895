//! Reads and decodes files off the window's thread. A job only returns its result, and the editor
//! makes the change.
//!
//! Requests are served one at a time, each from the song as those before it left it. Keeping and
//! cancelling a preview are requests too, so an answer always means the last thing that was chosen.

mod alike;
mod dropped;
mod neighbours;
mod presets;
mod request;
mod samples;

use std::collections::VecDeque;
use std::sync::Arc;

pub use self::dropped::Dropped;
pub use self::presets::LoadedPreset;
pub use self::request::{Direction, FitChoice, Loaded, Request};
pub use self::samples::{Decoded, LoadedSounds};
use super::document::Draft;
use super::worker::Worker;
use crate::patch::SongTiming;
use crate::state::Shared;

const FAULT: &str = "That could not be loaded: something went wrong in Descent while reading it.";

pub struct Loader {
    shared: Arc<Shared>,
    queue: VecDeque<Request>,
    /// This is true while the worker is on the first request in the queue.
    first_is_under_way: bool,
    worker: Worker<Loaded>,
    /// This decodes the sounds that come into the song without a request, as by undo.
    decoder: Worker<()>,
}

impl Loader {
    pub fn new(shared: Arc<Shared>) -> Self {
        let repaint = &shared.telemetry.repaint;
        Self {
            queue: VecDeque::new(),
            first_is_under_way: false,
            worker: Worker::new(repaint.clone()),
            decoder: Worker::new(repaint.clone()),
            shared,
        }
    }

    pub fn ask(&mut self, request: Request) {
        if request.is_preview() || matches!(request, Request::CancelPreview) {
            while self.queue.pop_back_if(|last| last.is_preview()).is_some() {}
            self.first_is_under_way &= !self.queue.is_empty();
        }
        self.queue.push_back(request);
    }

    /// Drops every request, as they were meant for a song that the host has replaced.
    pub fn forget_all(&mut self) {
        self.queue.clear();
        self.first_is_under_way = false;
    }

    pub fn is_busy(&self) -> bool {
        !self.queue.is_empty() || self.shared.song.bank.has_missing()
    }

    /// Starts to decode the sounds that the lanes wait for, if there are any.
    pub fn decode_missing(&mut self) {
        self.decoder.poll();
        if !self.decoder.is_busy() && self.shared.song.bank.has_missing() {
            let shared = self.shared.clone();
            self.decoder.run(move || shared.song.bank.decode_missing());
        }
    }

    /// Returns the first request's result if it is ready, and starts it if it has not begun.
    pub fn next_result(&mut self, draft: &Draft, timing: SongTiming) -> Option<Loaded> {
        // The result of a request that was dropped ends here.
        let result = self.worker.poll();
        let loaded = match self.queue.front()? {
            Request::KeepPreview => Loaded::KeepPreview,
            Request::CancelPreview => Loaded::CancelPreview,
            _ if self.worker.is_busy() => return None,
            _ if self.first_is_under_way => result.unwrap_or(Loaded::Failed(FAULT.into())),
            request => {
                let request = request.clone();
                let draft = draft.clone();
                let sample_rate = self.shared.song.bank.sample_rate();
                self.worker
                    .run(move || request.serve(&draft, sample_rate, timing));
                self.first_is_under_way = true;
                return None;
            }
        };
        self.queue.pop_front();
        self.first_is_under_way = false;
        Some(loaded)
    }
}
