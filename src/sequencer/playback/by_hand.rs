//! A pad or an incoming note plays a lane by hand.

use super::context::Context;
use crate::sequencer::score::{Degree, Edit, Slice, Voicing};
use crate::sequencer::settings::LaneSettings;
use crate::sequencer::time::{HostLoop, SongTime};

/// Hosts round a note's time down, so a note this little before a step is meant for that step.
const EARLY_SECONDS: f64 = 0.001;

/// This shows a lane as a hand finds it, at the frame that has been reached.
pub struct LaneByHand<'a> {
    context: &'a Context,
    lane: usize,
    /// The lane plays with this scene's settings.
    pub scene: usize,
}

impl<'a> LaneByHand<'a> {
    pub fn new(context: &'a Context, lane: usize) -> Self {
        // A slice belongs to its step, which may be the first of another scene.
        let scene_meant = place_meant(context).map(|beats| context.scores().scene_at(beats));
        let is_sliced_in =
            |&scene: &usize| context.settings().scenes[scene].lanes[lane].is_sliced();
        let scene = scene_meant
            .filter(is_sliced_in)
            .unwrap_or(context.scene_in_force());
        Self {
            context,
            lane,
            scene,
        }
    }

    pub fn settings(&self) -> &LaneSettings {
        &self.context.settings().scenes[self.scene].lanes[self.lane]
    }

    pub fn is_audible(&self) -> bool {
        self.context.song.is_audible(self.lane)
    }

    /// Returns what the lane plays for an incoming `key`, or with `None` for its pad.
    pub fn voicing(&self, key: Option<u8>) -> Voicing {
        let own = self.settings();
        let voicing = Voicing {
            slice: self.slice(),
            ..Voicing::of_step(own, 0, &Edit::default())
        };
        if !own.is_melodic() {
            return voicing;
        }
        if let Some(key) = key {
            return voicing.at_note(key.into(), own.note);
        }
        let tonic = Degree {
            number: 0,
            lane_note: own.note,
            pitch: 0.0,
        };
        let settings = self.context.settings();
        let chord = self
            .context
            .keyboard
            .chord
            .harmony()
            .filter(|_| settings.takes_chord_keys());
        voicing.at_degree(tonic, chord.unwrap_or(settings.scenes[self.scene].harmony))
    }

    /// A hand plays the slice of the step in progress, or the first while the clock is stopped.
    fn slice(&self) -> Option<Slice> {
        let Some(beats) = place_meant(self.context) else {
            return Slice::of_step(self.settings(), 0, &Edit::default());
        };
        let score = &self.context.scores().by_scene[self.scene];
        let step = score.grid(self.lane).step_at(beats);
        score.decide(self.lane, step).voicing.slice
    }
}

/// Returns the place in the song that a note played now is meant for, unless the clock is stopped.
fn place_meant(context: &Context) -> Option<SongTime> {
    let clock = &context.clock;
    let beats = clock.beats() + clock.beats_in(EARLY_SECONDS);
    let ended_loop = clock
        .followed_loop()
        .filter(|host_loop| beats >= host_loop.end);
    let wrapped_by = ended_loop.map_or(0.0, HostLoop::length);
    clock.is_running().then_some(beats - wrapped_by)
}
