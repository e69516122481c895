//! Starts, stops, seeks and the wraps of a loop.

use super::Sequencer;
use crate::sequencer::output::{Interruption, Output};
use crate::sequencer::playback::HiddenWrap;
use crate::sequencer::score::Hit;
use crate::sequencer::time::{HOST_TICK, Span};

/// More than Humanize moves any hit, so that all which follows a seek counts as later.
const BEATS_BETWEEN_TAKES: f64 = 1024.0;

/// How playback came to where it lands.
#[derive(Clone, Copy)]
enum Jump {
    /// A start too.
    Seek,
    Wrap,
    HiddenWrap(HiddenWrap),
}

impl Jump {
    /// The last hit before a hidden wrap may have its twin after it, which must not sound again.
    fn first_to_play(self, landing: f64, last_hit_time: f64) -> f64 {
        match self {
            Self::HiddenWrap(wrap) => wrap
                .after_echo(last_hit_time)
                .unwrap_or(landing)
                .max(landing),
            Self::Seek | Self::Wrap => landing,
        }
    }

    fn time_of_owed(self, hit: &Hit, landing: f64) -> f64 {
        match self {
            Self::HiddenWrap(wrap) => wrap.time_of(hit),
            Self::Seek | Self::Wrap => landing,
        }
    }
}

impl Sequencer {
    /// For the start of a file that ends at `end`: plays the hits that its last frame has not, as
    /// a loop would at its wrap.
    pub fn wrap_from(&mut self, end: f64) {
        let after_last_frame = Span::new(end, self.clock.beats_per_frame(), 0).horizon;
        let unplayed_from = after_last_frame.min(self.loop_end);
        for lane in self.lanes.iter_mut() {
            let near_the_end = end - 2.0 * lane.longest_step(&self.scores);
            lane.seek(&self.scores, near_the_end, f64::NEG_INFINITY);
            let last_hits = lane.skip_to(&self.scores, self.loop_end.min(end));
            lane.seek(&self.scores, self.played_to, self.played_to);
            for hit in last_hits {
                if hit.at.time >= unplayed_from {
                    lane.carry(hit, 0.0, end);
                }
            }
        }
        self.refresh_due();
    }

    /// The host is somewhere else than the clock expected.
    #[cold]
    pub(super) fn seek(&mut self, back_by: Option<f64>, output: &mut impl Output) {
        let here = self.here();
        let jump = match back_by.and_then(|beats| HiddenWrap::of(beats, &here)) {
            Some(wrap) => Jump::HiddenWrap(wrap),
            None => Jump::Seek,
        };
        let landing = here.start - self.catch_up_beats();
        let back_by = match jump {
            Jump::HiddenWrap(wrap) => wrap.back_by,
            _ => self.played_to - landing + BEATS_BETWEEN_TAKES,
        };
        self.land(jump, landing, back_by, output);
    }

    #[cold]
    pub(super) fn wrap(&mut self, start: f64, output: &mut impl Output) {
        self.land(Jump::Wrap, start, self.played_to - start, output);
    }

    /// Ends this pass, and begins one that plays the hits from `landing` on.
    fn land(&mut self, jump: Jump, landing: f64, back_by: f64, output: &mut impl Output) {
        self.interrupt(Interruption::Jump, output);
        // A loop still owes the hits that Nudge or Humanize have kept from sounding before its end.
        let owed_before = match jump {
            Jump::Seek => f64::NEG_INFINITY,
            Jump::Wrap | Jump::HiddenWrap(_) => self.played_to,
        };
        let lanes = self.lanes.each_mut();
        let owed = lanes.map(|lane| lane.late_hits_before(&self.scores, owed_before));

        let moved_by = match jump {
            Jump::Seek => self.here().horizon - self.played_to,
            Jump::Wrap | Jump::HiddenWrap(_) => -back_by,
        };
        self.chord.carry_over_jump(moved_by, back_by);
        self.played_to = landing;
        self.beats_jumped += back_by;
        self.scores.timeline.settle(self.settings.selection);
        let bars = self.bars_now();
        if bars != self.scores.bars {
            self.scores
                .update(&self.settings, &self.edits_and_chain, bars);
        }

        let here = self.here();
        self.announce_scene(here.start, self.frame, output);
        // For a loop that a key holds open across the jump.
        output.retime(self.pulse_at(here.start));
        for (index, owed) in owed.into_iter().enumerate() {
            let lane = &mut self.lanes[index];
            let from = jump.first_to_play(landing, lane.last_hit_time());
            let last_hit = lane.seek(&self.scores, from, landing);
            for hit in owed {
                lane.carry(hit, jump.time_of_owed(&hit, landing), back_by);
            }
            if let Some(hit) = last_hit.and_then(|hit| self.in_the_chord(hit))
                && self.audible[index]
            {
                self.pick_up(index, &hit, &here, output);
            }
        }
        self.refresh_due();
    }

    fn here(&self) -> Span {
        Span::new(self.clock.beats(), self.clock.beats_per_frame(), 0)
    }

    #[cold]
    pub(super) fn stop(&mut self, output: &mut impl Output) {
        // A stop on a bar line has played nothing of that bar.
        self.scene_at_stop = self.scores.scene_at(self.played_to - 2.0 * HOST_TICK);
        self.interrupt(Interruption::Stop, output);
        self.chord.drop_waiting();
        self.announce_scene_in_force(output);
    }

    fn interrupt(&mut self, interruption: Interruption, output: &mut impl Output) {
        // A pad's note has no end, and lasts across a jump as its gate does.
        let is_stop = matches!(interruption, Interruption::Stop);
        self.notes
            .release_lanes(self.frame, output, |_, end| is_stop || end.is_finite());
        self.gates.clear();
        output.interrupt(self.frame, interruption);
    }
}
