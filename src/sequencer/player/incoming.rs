//! Incoming notes, which hold scenes and chords, play lanes, and are passed on.

use super::Sequencer;
use crate::sequencer::midi::{NoteEvent, SceneKeys};
use crate::sequencer::output::Output;
use crate::sequencer::score::{Degree, Edit, Voicing};

/// Channel 10, on which a note means a drum.
const DRUM_CHANNEL: u8 = 9;

/// What an incoming note is for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Note,
    Scene,
    Chord,
}

impl Sequencer {
    /// Passes an incoming note on, unless it holds a scene or a chord. The block must have been
    /// played up to its frame.
    pub fn pass(&mut self, event: NoteEvent, output: &mut impl Output) {
        let purpose = self.purpose_of_its_note_on(&event);
        match purpose.unwrap_or(self.purpose_of(event.channel, event.key)) {
            Purpose::Note => self.notes.pass(event, output),
            Purpose::Chord => self.chord.receive(event),
            Purpose::Scene => self.receive_scene_key(event, output),
        }
    }

    /// A note-off goes where its note-on went, whatever has been switched since.
    fn purpose_of_its_note_on(&self, event: &NoteEvent) -> Option<Purpose> {
        if event.on {
            None
        } else if self.notes.awaits(event) {
            Some(Purpose::Note)
        } else if self.scene_keys.awaits(event) {
            Some(Purpose::Scene)
        } else {
            self.chord.awaits(event).then_some(Purpose::Chord)
        }
    }

    fn purpose_of(&self, channel: u8, key: u8) -> Purpose {
        if self.takes_scene_keys() && SceneKeys::KEYS.contains(&key) {
            Purpose::Scene
        } else if self.takes_chord_keys() && channel != DRUM_CHANNEL {
            Purpose::Chord
        } else {
            Purpose::Note
        }
    }

    fn receive_scene_key(&mut self, event: NoteEvent, output: &mut impl Output) {
        self.scene_keys.receive(event);
        let held = self.scene_keys.scene().filter(|_| self.takes_scene_keys());
        if self.hold_scene(held) {
            self.revise_lanes(f64::NEG_INFINITY);
            self.announce_scene_in_force(output);
        }
    }

    /// The note-ons of the incoming notes that are down.
    pub fn incoming_notes(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        let passed = self.notes.incoming();
        passed
            .chain(self.scene_keys.down())
            .chain(self.chord.down())
    }

    /// Whether an incoming `key` plays the lane: by A's Note, or by that of the scene in force.
    pub fn is_played_by(&self, lane: usize, channel: u8, key: u8) -> bool {
        let in_a = &self.settings.scenes[0].lanes[lane];
        let in_force = &self.settings.scenes[self.scene_in_force()].lanes[lane];
        let has_its_note = in_a.note == key || in_force.note == key;
        let means_a_drum = channel == DRUM_CHANNEL && in_force.is_melodic();
        self.purpose_of(channel, key) == Purpose::Note
            && self.audible[lane]
            && has_its_note
            && !means_a_drum
    }

    pub fn is_audible(&self, lane: usize) -> bool {
        self.audible[lane]
    }

    /// Sends the lane's note until `end_pad_note`, or until a stop or a mute releases it.
    pub fn start_pad_note(&mut self, lane: usize, output: &mut impl Output) {
        let own = &self.settings.scenes[self.scene_in_force()].lanes[lane];
        let note = NoteEvent::of_lane(
            self.frame,
            lane,
            own.channel,
            self.voicing_by_hand(lane, None).note,
            own.velocity,
        );
        if self.settings.midi_out {
            self.notes.strike(note, f64::INFINITY, output);
        }
    }

    pub fn end_pad_note(&mut self, lane: usize, output: &mut impl Output) {
        let is_the_pads = |other, end: f64| other == lane && end.is_infinite();
        self.notes.release_lanes(self.frame, output, is_the_pads);
    }

    /// What a lane plays for an incoming `key`, or with `None` for its pad.
    pub fn voicing_by_hand(&self, lane: usize, key: Option<u8>) -> Voicing {
        let score = &self.scores.by_scene[self.scene_in_force()];
        let own = &score.settings().lanes[lane];
        let mut voicing = Voicing::of_step(own, 0, &Edit::default());
        if self.clock.is_running() {
            let step = score.grid(lane).step_at(self.clock.beats());
            voicing.slice = score.decide(lane, step).voicing.slice;
        }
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
        let chord = self.chord.harmony().filter(|_| self.takes_chord_keys());
        voicing.at_degree(tonic, chord.unwrap_or(score.settings().harmony))
    }

    pub(super) fn takes_scene_keys(&self) -> bool {
        self.settings.scene_keys && !self.settings.bypass
    }

    pub(super) fn takes_chord_keys(&self) -> bool {
        self.settings.chord_keys && !self.settings.bypass
    }

    pub(super) fn lift_scene_keys(&mut self) {
        self.scene_keys = SceneKeys::default();
        self.hold_scene(None);
    }

    pub(super) fn hold_scene(&mut self, scene: Option<usize>) -> bool {
        let bars = self.scores.bars;
        self.scores.timeline.hold(scene, self.played_to, &bars)
    }
}
