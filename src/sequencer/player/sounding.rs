//! What a hit sends out: its note, its strike, and the end of its gate.

use super::Sequencer;
use crate::sequencer::midi::NoteEvent;
use crate::sequencer::output::{Output, Pulse, Strike};
use crate::sequencer::playback::Gate;
use crate::sequencer::score::{Hit, Voicing};
use crate::sequencer::settings::Playback;
use crate::sequencer::time::{Frame, Span};

impl Sequencer {
    pub(super) fn sound(
        &mut self,
        lane: usize,
        hit: &Hit,
        span: &Span,
        offset: u32,
        output: &mut impl Output,
    ) {
        // No note is shorter than a frame.
        let end = hit.end().max(span.beats_at(offset + 1));
        let strike = self.new_strike(lane, hit, span, offset);
        if self.settings.midi_out {
            let note = NoteEvent::of_lane(
                strike.frame,
                lane,
                hit.channel,
                hit.voicing.note,
                hit.velocity,
            );
            self.notes.strike(note, end, output);
        }
        self.open_gate(&strike, hit, end, output);
        output.strike(strike);
    }

    /// Playback has landed `here`, inside the gate of `hit`. Only a loop picks up from there.
    pub(super) fn pick_up(
        &mut self,
        lane: usize,
        hit: &Hit,
        here: &Span,
        output: &mut impl Output,
    ) {
        let is_tied_over = hit.ties_until.is_some() && self.next_tied_hit(lane).is_some();
        let is_open = hit.end() > here.beats_at(1) || is_tied_over;
        if !is_open || self.playback_of(lane, hit) != Playback::Loop {
            return;
        }
        let frames_in = (here.start - hit.at.time).max(0.0) / here.beats_per_frame;
        let strike = Strike {
            joined_after: Some(frames_in),
            ..self.new_strike(lane, hit, here, 0)
        };
        self.open_gate(&strike, hit, hit.end(), output);
        output.strike(strike);
    }

    pub(super) fn close_gates(&mut self, frame: &Frame, output: &mut impl Output) {
        while let Some(mut gate) = self.gates.take_ending_before(frame.horizon) {
            if gate.is_tied
                && let Some(next_hit) = self.next_tied_hit(gate.lane)
                && next_hit >= frame.horizon
            {
                gate.end = next_hit;
                self.gates.open(gate);
            } else {
                output.close_gate(self.frame + frame.offset, gate.lane, gate.strike);
            }
        }
    }

    fn next_tied_hit(&self, lane: usize) -> Option<f64> {
        if let Some(due) = self.chord.due_of(lane) {
            return Some(due);
        }
        Some(self.lanes[lane].next_tied_hit(&self.scores)? + self.wait_of(lane))
    }

    fn open_gate(&mut self, strike: &Strike, hit: &Hit, end: f64, output: &mut impl Output) {
        let playback = self.playback_of(strike.lane, hit);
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

    fn playback_of(&self, lane: usize, hit: &Hit) -> Playback {
        self.settings.scenes[hit.scene].lanes[lane].playback
    }

    fn new_strike(&mut self, lane: usize, hit: &Hit, span: &Span, offset: u32) -> Strike {
        self.strikes = self.strikes.wrapping_add(1);
        Strike {
            id: self.strikes,
            frame: self.frame + offset,
            lane,
            velocity: hit.velocity,
            scene: hit.scene,
            voicing: self.voicing_in_the_loop(lane, hit),
            steady_beats: hit.at.steady + self.beats_jumped,
            pulse: self.pulse_at(span.beats_at(offset)),
            joined_after: None,
        }
    }

    /// What follows the last step of the host's loop is its first, which may have any slice.
    fn voicing_in_the_loop(&self, lane: usize, hit: &Hit) -> Voicing {
        let mut voicing = hit.voicing;
        if let Some(slice) = &mut voicing.slice
            && let Some(host_loop) = self.clock.followed_loop()
            && self.scores.step_end(lane, hit) >= self.loop_end
            && self
                .scores
                .next_slice_from(host_loop.start, lane, &hit.voicing)
                .is_none()
        {
            slice.followed_in = None;
        }
        voicing
    }

    pub(super) fn pulse_at(&self, beats: f64) -> Pulse {
        Pulse {
            beats,
            beats_per_frame: self.clock.beats_per_frame(),
            bars: self.scores.bars,
        }
    }
}
