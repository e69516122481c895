//! The context holds all that the lanes and the sender read. Neither of them changes it.

use crate::sequencer::midi::{KeyTime, Keyboard};
use crate::sequencer::output::Pulse;
use crate::sequencer::score::{Hit, Scores, Song};
use crate::sequencer::settings::Settings;
use crate::sequencer::time::{Bars, Clock, Progress, SongTime, Span};

/// A start or a jump still plays the hits that lie this far behind it.
const CATCH_UP_SECONDS: f64 = 0.001;

pub struct Context {
    pub clock: Clock,
    pub progress: Progress,
    pub song: Song,
    pub keyboard: Keyboard,
}

impl Context {
    pub fn settings(&self) -> &Settings {
        self.song.settings()
    }

    pub fn scores(&self) -> &Scores {
        &self.song.scores
    }

    /// Returns the bars as the clock knows them, which the scores may have yet to take on.
    pub fn latest_bars(&self) -> Bars {
        self.clock.bars(self.settings().scenes[0].restart)
    }

    pub fn scene_in_force(&self) -> usize {
        if self.clock.is_running() {
            self.scores().scene_at(self.clock.beats())
        } else {
            self.scores()
                .timeline
                .scene_at_rest(self.settings().selection)
        }
    }

    /// Tells whether the lane is audible, and the hit is not being erased.
    pub fn is_heard(&self, lane: usize, hit: &Hit) -> bool {
        let erasing = self.song.holds().erasing;
        let is_erased =
            erasing.is_some_and(|erasing| erasing.scene == hit.scene && erasing.includes(lane));
        self.song.is_audible(lane) && !is_erased
    }

    pub fn pulse_at(&self, beats: SongTime) -> Pulse {
        Pulse {
            beats,
            beats_per_frame: self.clock.beats_per_frame(),
            bars: self.scores().bars,
        }
    }

    /// Returns a span of no length at the frame that has been reached.
    pub fn here(&self) -> Span {
        Span::new(self.clock.beats(), self.clock.beats_per_frame(), 0)
    }

    /// Returns the time of the frame that has been reached, unless the clock is stopped.
    pub fn key_time(&self) -> Option<KeyTime> {
        self.clock.is_running().then(|| KeyTime {
            at: self.progress.running_time(self.clock.beats()),
            beats_per_second: self.clock.beats_in(1.0),
        })
    }

    pub fn catch_up_beats(&self) -> f64 {
        self.clock.beats_in(CATCH_UP_SECONDS)
    }
}
