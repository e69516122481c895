//! Sends out what the lanes play, and ends it: notes, strikes, gates, sweeps and the scene in force.

use super::context::Context;
use super::gates::{Gate, Gates};
use super::lane::Lane;
use super::mapped_notes::MappedNotes;
use super::sweeper::Sweeper;
use crate::LANES;
use crate::sequencer::mapping::Mapping;
use crate::sequencer::midi::{HeldNotes, NoteEvent};
use crate::sequencer::output::{Interruption, Output, Strike};
use crate::sequencer::score::{Hit, Scores, Voicing};
use crate::sequencer::settings::Playback;
use crate::sequencer::time::{Frame, SongTime, earliest};

/// This is what it takes to end a stroke before its time.
#[derive(Clone, Copy, Default)]
struct Sent {
    strike: u32,
    note: Option<NoteEvent>,
}

#[derive(Default)]
pub struct Sender {
    pub notes: HeldNotes,
    pub sweeper: Sweeper,
    mapped_notes: MappedNotes,
    gates: Gates,
    last_strike_id: u32,
    last_sent: [Sent; LANES],
    /// Another scene may come into force on this bar line.
    next_bar_line: Option<SongTime>,
}

impl Sender {
    /// Returns when `end_what_is_due` next has something to do.
    pub fn due(&self) -> Option<SongTime> {
        earliest([
            self.notes.next_end(),
            self.gates.next_end(),
            self.next_bar_line,
        ])
    }

    /// Ends the notes, the bar and the gates that end on `frame`, before any lane plays there.
    pub fn end_what_is_due(
        &mut self,
        context: &Context,
        lanes: &[Lane; LANES],
        frame: &Frame,
        output: &mut impl Output,
    ) {
        let in_block = context.progress.frame + frame.offset;
        let is_over = |_, end: Option<SongTime>| end.is_some_and(|end| end < frame.horizon);
        self.notes.release_lanes(in_block, output, is_over);
        if let Some(line) = self.next_bar_line.filter(|&line| line < frame.horizon) {
            self.announce_scene(context.scores(), line, in_block, output);
        }
        while let Some(mut gate) = self.gates.take_ending_before(frame.horizon) {
            if gate.is_tied
                && let Some(next_hit) = lanes[gate.lane].next_tied_hit(context)
                && next_hit >= frame.horizon
            {
                gate.end = next_hit;
                self.gates.open(gate);
            } else {
                output.close_gate(in_block, gate.lane, gate.strike);
            }
        }
    }

    pub fn announce_scene_in_force(&mut self, context: &Context, output: &mut impl Output) {
        let frame = context.progress.frame;
        if context.clock.is_running() {
            self.announce_scene(context.scores(), context.clock.beats(), frame, output);
        } else {
            output.enter_scene(frame, context.scene_in_force());
        }
    }

    fn announce_scene(
        &mut self,
        scores: &Scores,
        beats: SongTime,
        frame: u32,
        output: &mut impl Output,
    ) {
        self.next_bar_line = Some(scores.bars.line(scores.bars.bar_at(beats) + 1));
        output.enter_scene(frame, scores.scene_at(beats));
    }

    pub fn sound(
        &mut self,
        context: &Context,
        lane: usize,
        hit: &Hit,
        frame: &Frame,
        output: &mut impl Output,
    ) {
        // No note is shorter than a frame.
        let end = hit.end().max(frame.next_beats);
        let strike = self.new_strike(context, lane, hit, frame);
        self.last_sent[lane] = Sent {
            strike: strike.id,
            note: None,
        };
        if context.settings().midi_out {
            self.send_note(&strike, hit, end, output);
        }
        self.open_gate(context, &strike, hit, end, output);
        output.strike(strike);
    }

    fn send_note(&mut self, strike: &Strike, hit: &Hit, end: SongTime, output: &mut impl Output) {
        let note_on = |channel, key| {
            NoteEvent::of_lane(strike.frame, strike.lane, channel, key, hit.velocity)
        };
        match hit.mapping {
            Mapping::Unmapped => {
                let note = note_on(hit.channel, hit.voicing.note);
                self.notes.strike(note, Some(end), output);
                self.last_sent[strike.lane].note = Some(note);
            }
            Mapping::Drum(drum) => {
                let note = note_on(drum.sent.channel, drum.sent.note);
                self.mapped_notes.add(strike.lane, note, end);
            }
            Mapping::Unsent => {}
        }
    }

    /// Ends the note and the sound of a melodic lane's last stroke.
    pub fn take_back(
        &mut self,
        context: &Context,
        lane: usize,
        frame: &Frame,
        output: &mut impl Output,
    ) {
        let in_block = context.progress.frame + frame.offset;
        let sent = self.last_sent[lane];
        if let Some(note) = sent.note {
            self.notes.release_note(note, in_block, output);
        }
        output.close_gate(in_block, lane, sent.strike);
    }

    /// Call this once every lane has played on a frame.
    pub fn finish_frame(&mut self, output: &mut impl Output) {
        self.mapped_notes.send(&mut self.notes, output);
    }

    /// Starts a Loop's sound in the middle of its hit, where it is too late for a note.
    pub fn pick_up(
        &mut self,
        context: &Context,
        lane: usize,
        hit: &Hit,
        frame: &Frame,
        output: &mut impl Output,
    ) {
        let beats_in = (frame.beats - hit.at.time).max(0.0);
        let strike = Strike {
            joined_after: Some(beats_in / context.clock.beats_per_frame()),
            ..self.new_strike(context, lane, hit, frame)
        };
        self.last_sent[lane] = Sent {
            strike: strike.id,
            note: None,
        };
        self.open_gate(context, &strike, hit, hit.end().max(frame.beats), output);
        output.strike(strike);
    }

    /// Releases the notes that Mute, Solo, Bypass or MIDI Out have just silenced.
    pub fn release_silenced(&mut self, context: &Context, output: &mut impl Output) {
        let is_silenced = |lane| !(context.song.is_audible(lane) && context.settings().midi_out);
        self.notes
            .release_lanes(context.progress.frame, output, |lane, _| is_silenced(lane));
        self.mapped_notes.forget(is_silenced);
    }

    pub fn interrupt(
        &mut self,
        context: &Context,
        interruption: Interruption,
        output: &mut impl Output,
    ) {
        let frame = context.progress.frame;
        // A pad's note has no end, and lasts across a jump as its gate does.
        let is_over =
            |_, end: Option<SongTime>| interruption == Interruption::Stop || end.is_some();
        self.notes.release_lanes(frame, output, is_over);
        self.mapped_notes = MappedNotes::default();
        self.gates.clear();
        output.interrupt(frame, interruption);
        self.sweeper.stop();
    }

    /// Lets go of everything at a time when nothing can be sent.
    pub fn abandon(&mut self) {
        self.notes.abandon();
        self.sweeper.stop();
        self.mapped_notes = MappedNotes::default();
        self.gates.clear();
    }

    fn open_gate(
        &mut self,
        context: &Context,
        strike: &Strike,
        hit: &Hit,
        end: SongTime,
        output: &mut impl Output,
    ) {
        let playback = context.settings().scenes[hit.scene].lanes[strike.lane].playback;
        if playback == Playback::OneShot {
            return;
        }
        let gate = Gate {
            lane: strike.lane,
            strike: strike.id,
            end,
            is_tied: playback == Playback::Loop && hit.ties_until.is_some(),
        };
        if let Some(oldest) = self.gates.open(gate) {
            output.close_gate(strike.frame, oldest.lane, oldest.strike);
        }
    }

    fn new_strike(&mut self, context: &Context, lane: usize, hit: &Hit, frame: &Frame) -> Strike {
        self.last_strike_id = self.last_strike_id.wrapping_add(1);
        Strike {
            id: self.last_strike_id,
            frame: context.progress.frame + frame.offset,
            lane,
            velocity: hit.velocity,
            scene: hit.scene,
            voicing: voicing_in_host_loop(context, lane, hit),
            steady: context.progress.running_time(hit.at.steady),
            pulse: context.pulse_at(frame.beats),
            joined_after: None,
        }
    }
}

/// What follows the last step of the host's loop is its first, which may have any slice.
fn voicing_in_host_loop(context: &Context, lane: usize, hit: &Hit) -> Voicing {
    let scores = context.scores();
    let mut voicing = hit.voicing;
    if let Some(slice) = &mut voicing.slice
        && let Some(host_loop) = context.clock.followed_loop()
        && context
            .clock
            .loop_end()
            .is_some_and(|end| scores.step_end(lane, hit) >= end)
        && scores
            .next_slice_from(host_loop.start, lane, &hit.voicing)
            .is_none()
    {
        slice.followed_in = None;
    }
    voicing
}
