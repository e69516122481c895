//! Turns a drum's lane into a melodic one.

use super::LaneParam::{self, *};
use super::{Patch, SCENE_A, Source};
use crate::LANES;
use crate::role::Role;
use crate::sampler::Drum;

/// The first melodic lane gets the first of these sounds, the second the second, and so on.
const SOUNDS: [Drum; 4] = [Drum::SawBass, Drum::Pluck, Drum::Keys, Drum::Mallet];
/// E(2,6) is a triad, which goes with any chord.
const RANGE: f32 = 6.0;
const STRIDE: f32 = 2.0;
/// A lane with no hits gets this many. Two triads to a cycle start each bar on the root.
const HITS: f32 = 6.0;
/// A melody lies under the drums, and its notes overlap.
const PEAK_DECIBELS: f32 = -7.0;
const VELOCITY: f32 = 110.0;
/// A sample whose own note is not known gets this one.
const MIDDLE_C: u8 = 60;
const LOWEST_NOTE_ABOVE_THE_BASS: u8 = 48;
/// Any other setting of the lane's sound would put a tuned one out of tune or out of place.
const KEPT_SETTINGS: [LaneParam; 5] = [Level, Choke, LoopLength, Voices, SampleNote];

impl Patch {
    /// Returns a built-in tuned sound that the song's other melodies are unlikely to have.
    pub fn tuned_sound_for(&self, lane: usize) -> Drum {
        SOUNDS[self.other_melodies(lane).len() % SOUNDS.len()]
    }

    pub fn give_tuned_sound(&mut self, lane: usize) {
        self.set_source(lane, Source::Drum(self.tuned_sound_for(lane)), None);
        self.clear_shaping(lane);
    }

    /// Makes a melody of a tone that has just taken a drum's place. `peak` is its highest sample.
    pub fn play_in_tune(&mut self, scene: usize, lane: usize, peak: f32) {
        self.clear_shaping(lane);
        self.make_melodic(lane);
        self.set_loudness(scene, lane, VELOCITY, peak, PEAK_DECIBELS);
    }

    /// Makes the lane melodic in every scene, with the sound that it has.
    pub fn make_melodic(&mut self, lane: usize) {
        let others = self.other_melodies(lane);
        let note = self.own_note(lane).unwrap_or(MIDDLE_C);
        let is_free = |channel: &u8| {
            others
                .iter()
                .all(|&other| self.values[Channel.of(other)] != f32::from(*channel))
        };
        let channel = (1..10).find(is_free).unwrap_or(1);
        for (param, value) in [
            (Range, RANGE),
            (Stride, STRIDE),
            (Note, note.into()),
            (Channel, channel.into()),
            (Choke, 0.0),
        ] {
            self.values.set(param.of(lane), value);
        }
        if note < LOWEST_NOTE_ABOVE_THE_BASS {
            self.values.set(Voices.of(lane), 1.0);
        }
        let is_empty =
            self.values[Hits.of(lane)] == 0.0 && self.arrangement.edits(SCENE_A, lane).is_empty();
        if is_empty {
            self.values.set(Hits.of(lane), HITS);
        }
    }

    fn other_melodies(&self, lane: usize) -> Vec<usize> {
        let is_melodic = |&other: &usize| other != lane && self.roles(other).any(Role::is_melodic);
        (0..LANES).filter(is_melodic).collect()
    }

    fn clear_shaping(&mut self, lane: usize) {
        for &param in LaneParam::ALL {
            let id = param.of(lane);
            if !id.is_of_the_sound() || KEPT_SETTINGS.contains(&param) {
                continue;
            }
            // Pan's default is the place of the lane's drum in the default groove.
            let plain = if param == Pan { 0.0 } else { id.default() };
            self.values.set(id, plain);
            // A scene's own Decay suits a tuned sound as well as a drum.
            if param != Decay {
                for differences in &mut self.arrangement.differences {
                    differences.remove(&id);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_melody_avoids_the_channel_and_the_sound_of_one_that_is_only_in_scene_b() {
        let mut patch = Patch::default();
        patch.give_tuned_sound(5);
        patch.make_melodic(5);
        patch.values.set(Range.of(5), 0.0);
        patch.change_content(1, |content| content.values.set(Range.of(5), RANGE));
        patch.give_tuned_sound(6);
        patch.make_melodic(6);
        assert_ne!(patch.values[Channel.of(6)], patch.values[Channel.of(5)]);
        assert_ne!(patch.sources[6], patch.sources[5]);
    }
}
