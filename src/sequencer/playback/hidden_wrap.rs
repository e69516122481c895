//! A jump back by whole sixteenths is taken for a loop that the host never announced.
//!
//! Such a host may finish its block first, so the hit on the loop's end can have sounded. The one
//! on its start is the same moment of the music, and must not sound again.

use crate::sequencer::score::Hit;
use crate::sequencer::time::{HOST_TICK, SongTime, Span};

#[derive(Clone, Copy)]
pub struct HiddenWrap {
    pub back_by: f64,
    landing: SongTime,
    rounding: f64,
}

impl HiddenWrap {
    pub fn of(back_by: f64, here: &Span) -> Option<Self> {
        let wrap = Self {
            back_by,
            landing: here.start,
            rounding: HOST_TICK / 2.0 + here.beats_per_frame,
        };
        wrap.is_whole_sixteenths(back_by).then_some(wrap)
    }

    /// Returns the place just past the twin of the lane's last hit, if that was on a sixteenth or
    /// sounded ahead of its unmoved time.
    pub fn after_twin_of(self, last_hit_time: SongTime) -> Option<SongTime> {
        let twin = last_hit_time - self.back_by;
        (self.is_whole_sixteenths(last_hit_time) || twin >= self.landing)
            .then_some(twin + self.rounding)
    }

    /// A late hit that is still owed sounds at the wrap, unless it stands for one of the new pass.
    pub fn time_of_owed(self, hit: &Hit) -> SongTime {
        let start = (4.0 * (self.landing + self.rounding)).floor() / 4.0;
        let is_of_new_pass = hit.at.unmoved - self.back_by >= start - self.rounding;
        if is_of_new_pass {
            hit.at.time - self.back_by
        } else {
            self.landing
        }
    }

    fn is_whole_sixteenths(self, beats: f64) -> bool {
        (beats - (4.0 * beats).round() / 4.0).abs() <= self.rounding
    }
}
