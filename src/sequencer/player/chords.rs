//! Under Chord Keys a melodic hit waits a moment, as hosts may send a chord just after its beat.

use super::Sequencer;
use crate::sequencer::midi::WaitingHit;
use crate::sequencer::output::Output;
use crate::sequencer::score::Hit;
use crate::sequencer::time::{Frame, Span};

const WAIT_SECONDS: f64 = 0.001;

impl Sequencer {
    pub(super) fn sound_or_hold_back(
        &mut self,
        lane: usize,
        mut hit: Hit,
        span: &Span,
        frame: &Frame,
        output: &mut impl Output,
    ) {
        if hit.degree.is_some() && self.takes_chord_keys() {
            hit.at.time += self.wait_beats();
            if self.chord.hold_back(WaitingHit { lane, hit }) {
                return;
            }
        }
        if let Some(hit) = self.in_the_chord(hit) {
            self.sound(lane, &hit, span, frame.offset, output);
        }
    }

    pub(super) fn sound_waiting_hits(
        &mut self,
        span: &Span,
        frame: &Frame,
        output: &mut impl Output,
    ) {
        while let Some(WaitingHit { lane, hit }) = self.chord.take_due_before(frame.horizon) {
            if let Some(hit) = self.in_the_chord(hit)
                && self.audible[lane]
            {
                self.sound(lane, &hit, span, frame.offset, output);
            }
        }
    }

    /// Gives a melodic hit its note from the keys that are down. `None` if it rests.
    pub(super) fn in_the_chord(&self, mut hit: Hit) -> Option<Hit> {
        if let Some(degree) = hit.degree
            && self.takes_chord_keys()
        {
            hit.voicing = hit.voicing.at_degree(degree, self.chord.harmony()?);
        }
        Some(hit)
    }

    /// How late the lane's hits sound just now.
    pub(super) fn wait_of(&self, lane: usize) -> f64 {
        let own = &self.settings.scenes[self.scene_in_force()].lanes[lane];
        if self.takes_chord_keys() && own.is_melodic() {
            self.wait_beats()
        } else {
            0.0
        }
    }

    fn wait_beats(&self) -> f64 {
        WAIT_SECONDS * self.clock.tempo() / 60.0
    }
}
