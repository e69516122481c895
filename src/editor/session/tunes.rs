//! Makes a lane play a melody, or a loop in time.

use super::{Offer, Session};
use crate::LANES;
use crate::patch::{Global, InTime, LaneParam, ParamId, Source, loop_length};
use crate::sampler::LoopLength;
use crate::sequencer::SCENES;

impl Session {
    pub fn is_melodic(&self, lane: usize) -> bool {
        self.is_on(LaneParam::Range.of(lane))
    }

    /// Whether Key, Scale and Chord Keys matter to the song, and so have their controls.
    pub fn has_harmony(&self) -> bool {
        let ranges = (0..LANES).map(|lane| LaneParam::Range.of(lane));
        let is_on = |id: ParamId| {
            (0..SCENES).any(|scene| self.arrangement.value(scene, id, self.param(id)) > 0.0)
        };
        ranges.chain([Global::ChordKeys.into()]).any(is_on)
    }

    pub fn make_melodic(&mut self, lane: usize) {
        let scene = self.scene;
        self.change("making a lane melodic", |patch| {
            patch.make_melodic(lane);
            patch.arrangement.differences[scene].remove(&LaneParam::Range.of(lane));
        });
        let channel = self.value(LaneParam::Channel.of(lane));
        self.announce(format!(
            "Lane {} is melodic, on channel {channel}. For chords, chain scenes that differ in Transpose.",
            lane + 1
        ));
    }

    /// For a sound that the lane has just been given. False if there is nothing to offer.
    pub(super) fn offer_a_use_for(&mut self, lane: usize, source: &Source) -> bool {
        let name = source.name();
        if matches!(source, Source::Drum(drum) if drum.note().is_some()) && !self.is_melodic(lane) {
            self.offer(
                format!("{name} is a tuned sound."),
                &[Offer::MakeMelodic { lane }],
            );
            return true;
        }
        let Some(length) = self.length_as_a_loop(lane, source) else {
            return false;
        };
        let offers =
            [InTime::Whole, InTime::Sliced].map(|how| Offer::PlayInTime { lane, length, how });
        let length = LoopLength::NAMES[length as usize];
        self.offer(
            format!("{name} looks like a loop of {length}. Play it in time, on every step?"),
            &offers,
        );
        true
    }

    fn length_as_a_loop(&self, lane: usize, source: &Source) -> Option<LoopLength> {
        if source.data().is_none() || self.is_melodic(lane) {
            return None;
        }
        let sound = self.shared.bank.lanes()[lane].sound.clone()?.ok()?;
        loop_length(source.title(), &sound, self.tempo(), self.bar_beats())
    }

    pub(super) fn play_in_time(&mut self, lane: usize, length: LoopLength, how: InTime) {
        let scene = self.scene;
        let bar_beats = self.bar_beats();
        self.change("playing a loop in time", |patch| {
            patch.play_in_time(scene, lane, length, how, bar_beats)
        });
    }
}
