//! Gives a lane a new sound, and a loudness that suits it in place of the last one's.

use super::LaneParam::{self, *};
use super::{ParamId, Patch, Source};

/// A sample that is far too soft or loud is likely meant to be, so Level goes no further than this.
const LEAST_LEVEL: f32 = -12.0;
const MOST_LEVEL: f32 = 6.0;

impl Patch {
    /// `note` is the sample's own, if it is a tone.
    pub fn set_source(&mut self, lane: usize, source: Source, note: Option<u8>) {
        // Picking the same file again must not undo what the user has set for it.
        if self.sources[lane] == source {
            return;
        }
        self.sources[lane] = source;
        for id in ParamId::of_lane(lane).filter(|id| id.is_of_the_sample()) {
            self.values.set(id, id.default());
        }
        if let Some(note) = note {
            self.values.set(SampleNote.of(lane), note.into());
        }
    }

    /// Returns the note of the lane's sound, if that is known.
    pub fn own_note(&self, lane: usize) -> Option<u8> {
        match self.sources[lane] {
            Source::Drum(drum) => drum.note(),
            Source::File { .. } => u8::try_from(self.values[SampleNote.of(lane)] as i32).ok(),
        }
    }

    /// Sets Velocity, and the Level at which a hit of a sound with this `peak` reaches `decibels`.
    pub(super) fn set_loudness(
        &mut self,
        scene: usize,
        lane: usize,
        velocity: f32,
        peak: f32,
        decibels: f32,
    ) {
        let gain = peak * (velocity / 127.0).powi(2);
        let level = (decibels - 20.0 * gain.log10()).round();
        let level = level.clamp(LEAST_LEVEL, MOST_LEVEL);
        self.set_for_all_scenes(scene, lane, [(Velocity, velocity), (Level, level)]);
    }

    /// Sets the parameters, and has `scene` follow them. Other scenes keep values of their own.
    pub(super) fn set_for_all_scenes(
        &mut self,
        scene: usize,
        lane: usize,
        values: impl IntoIterator<Item = (LaneParam, f32)>,
    ) {
        for (param, value) in values {
            self.values.set(param.of(lane), value);
            self.arrangement.differences[scene].remove(&param.of(lane));
        }
    }
}
