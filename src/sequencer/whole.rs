//! `Sequencer` puts the parts together for its callers.
//!
//! A block begins by reading the transport. It is then played up to each incoming note or change
//! of settings, which acts at the frame that has been reached, and at last up to its end.

use std::sync::Arc;

use super::holds::Holds;
use super::mapping::Mapping;
use super::midi::{Keyboard, NoteEvent, Purpose};
use super::output::{Output, Position, Pulse};
use super::playback::{ClaimedStep, Context, LaneByHand, Player, lanes_played_by};
use super::score::{EditsAndChain, Song};
use super::settings::{ClockSettings, ClockSource, Settings};
use super::time::{Clock, Motion, Progress, SongTime, Transport};
use crate::LANES;

pub struct Sequencer {
    context: Context,
    player: Player,
}

impl Sequencer {
    pub fn new(
        settings: &Settings,
        edits_and_chain: Arc<EditsAndChain>,
        sample_rate: f64,
        max_block_frames: usize,
    ) -> Self {
        let context = Context {
            clock: Clock::new(sample_rate, max_block_frames),
            progress: Progress::default(),
            song: Song::new(settings, edits_and_chain),
            keyboard: Keyboard::default(),
        };
        let player = Player::new(context.scores());
        Self { context, player }
    }

    pub fn prepare(&mut self, sample_rate: f64, max_block_frames: usize) {
        self.reset();
        self.context.clock.prepare(sample_rate, max_block_frames);
    }

    /// Forgets the position and the keys. Held notes are released in the next block.
    pub fn reset(&mut self) {
        self.context.clock.stop();
        self.context.keyboard.reset();
        self.context.song.reset();
        self.player.abandon();
    }

    pub fn settings(&self) -> &Settings {
        self.context.settings()
    }

    /// Call this between blocks, or follow it with `take_on_settings`.
    pub fn settings_mut(&mut self) -> &mut Settings {
        self.context.song.settings_mut()
    }

    /// Call this between blocks. The caller keeps a reference to each value until the sequencer has
    /// let go of it, so that nothing is freed here.
    pub fn set_edits_and_chain(&mut self, edits_and_chain: Arc<EditsAndChain>) {
        self.context.song.set_edits_and_chain(edits_and_chain);
    }

    /// Returns `None` while the lanes wait.
    pub fn position(&self) -> Option<Position> {
        let clock = &self.context.clock;
        let scores = self.context.scores();
        let beats = clock.beats();
        clock.is_running().then(|| Position {
            beats,
            tempo: clock.tempo(),
            bars: scores.bars,
            scene: scores.scene_at(beats),
            is_waiting: scores.timeline.is_waiting(beats),
        })
    }

    /// While stopped, this is beat 0 at the last tempo. It is `None` if the song has never played.
    pub fn pulse(&self) -> Option<Pulse> {
        let clock = &self.context.clock;
        let beats = if clock.is_running() {
            clock.beats()
        } else {
            0.0
        };
        (clock.tempo() > 0.0).then(|| self.context.pulse_at(beats))
    }

    #[inline(always)]
    pub fn begin_block(&mut self, transport: &Transport, output: &mut impl Output) {
        self.context.progress.frame = 0;
        self.player.notes_mut().settle(output);
        self.read_transport(transport, output);
    }

    #[inline(always)]
    fn read_transport(&mut self, transport: &Transport, output: &mut impl Output) {
        let Context { clock, song, .. } = &mut self.context;
        let motion = clock.read(transport, &song.settings().clock);
        self.player.follow(&mut self.context, motion, output);
    }

    /// Plays the block up to, and not including, `frame`.
    #[inline(always)]
    pub fn play_until(&mut self, frame: u32, output: &mut impl Output) {
        let frames = frame.saturating_sub(self.context.progress.frame);
        if frames > 0 && self.context.clock.is_running() {
            self.player.play(&mut self.context, frames, output);
        } else {
            // While the clock is stopped, a key still acts at its own frame.
            self.context.progress.frame += frames;
        }
    }

    /// Takes on settings that have changed inside a block, where the host is at `transport`.
    pub fn take_on_settings(
        &mut self,
        clock_before: ClockSettings,
        transport: &Transport,
        output: &mut impl Output,
    ) {
        let clock = self.settings().clock;
        let stays_with_host =
            clock.source == clock_before.source && clock.source != ClockSource::Internal;
        if clock != clock_before && !stays_with_host {
            self.read_transport(transport, output);
            return;
        }
        let motion = if self.context.clock.is_running() {
            Motion::Steady
        } else {
            Motion::Waiting
        };
        self.player
            .take_on_changes(&mut self.context, motion, output);
    }

    /// At the start of a file that ends at `end`, this queues the hits that the file's last frame
    /// leaves unplayed, as a loop would at its wrap.
    pub fn wrap_from(&mut self, end: SongTime) {
        self.player.wrap_from(&self.context, end);
    }

    /// Passes an incoming note on, unless it holds a scene or a chord.
    pub fn pass(&mut self, event: NoteEvent, output: &mut impl Output) {
        let now = self.context.key_time();
        let Context { keyboard, song, .. } = &mut self.context;
        let ends_a_passed_note = !event.on && self.player.notes().awaits(&event);
        let purpose = if ends_a_passed_note {
            Purpose::Note
        } else {
            keyboard.receive(event, song.settings(), now)
        };
        match purpose {
            Purpose::Note => self.player.notes_mut().pass(event, output),
            Purpose::Scene => {
                song.set_scene_of_keys(keyboard.scene());
                self.player.follow_held_scene(&mut self.context, output);
            }
            Purpose::Chord => self.player.follow_keys(&self.context, event.on),
        }
    }

    /// Moves a channel's sustain pedal to a depth from 0 to 1, and returns whether that is to be
    /// passed on.
    pub fn move_pedal(&mut self, channel: u8, depth: f32) -> bool {
        let Context { keyboard, song, .. } = &mut self.context;
        let is_passed = keyboard.move_pedal(channel, depth, song.settings());
        if !keyboard.is_pedal_down() {
            self.release_sustained_keys();
        }
        is_passed
    }

    /// Tells whether the chord or the instrument is waiting for this channel's pedal to come up.
    pub fn awaits_pedal(&self, channel: u8) -> bool {
        self.context.keyboard.awaits_pedal(channel)
    }

    /// Takes the keys that only the pedal holds out of the chord.
    pub fn release_sustained_keys(&mut self) {
        if self.context.keyboard.chord.release_sustained() {
            self.player.follow_keys(&self.context, false);
        }
    }

    /// Takes on what the editor's keys hold, from the frame that has been reached.
    #[inline(always)]
    pub fn hold(&mut self, holds: Holds, output: &mut impl Output) {
        if holds != self.context.song.holds() {
            self.context.song.set_holds(holds);
            self.player.follow_holds(&mut self.context, output);
        }
    }

    /// Returns the note-ons of all the incoming notes that are down.
    pub fn incoming_notes(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        let passed = self.player.notes().incoming();
        passed.chain(self.context.keyboard.down())
    }

    /// Tells for each lane whether this incoming note plays it.
    pub fn lanes_played_by(&self, channel: u8, key: u8) -> [bool; LANES] {
        lanes_played_by(&self.context, channel, key)
    }

    pub fn by_hand(&self, lane: usize) -> LaneByHand<'_> {
        LaneByHand::new(&self.context, lane)
    }

    /// Sends the lane's note until `end_pad_note`, or until a stop or a mute releases it.
    pub fn start_pad_note(&mut self, lane: usize, output: &mut impl Output) {
        let by_hand = self.by_hand(lane);
        let own = by_hand.settings();
        let (channel, key) = match own.mapping {
            Mapping::Unmapped => (own.channel, by_hand.voicing(None).note),
            Mapping::Drum(drum) => (drum.sent.channel, drum.sent.note),
            Mapping::Unsent => return,
        };
        let frame = self.context.progress.frame;
        let note = NoteEvent::of_lane(frame, lane, channel, key, own.velocity);
        if self.settings().midi_out {
            self.player.notes_mut().strike(note, None, output);
        }
    }

    pub fn end_pad_note(&mut self, lane: usize, output: &mut impl Output) {
        let frame = self.context.progress.frame;
        let is_the_pads = |other, end: Option<SongTime>| other == lane && end.is_none();
        self.player
            .notes_mut()
            .release_lanes(frame, output, is_the_pads);
    }

    /// Finds the step of `scene` that a hand has just played, and keeps it from sounding again.
    pub fn claim_nearest_step(&mut self, scene: usize, lane: usize) -> Option<ClaimedStep> {
        self.player
            .claims_mut(lane)
            .claim_nearest(&self.context, scene, lane)
    }
}
