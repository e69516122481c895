//! Starts, stops, seeks and the wraps of a loop.

use super::Sequencer;
use crate::LANES;
use crate::sequencer::hidden_wrap::HiddenWrap;
use crate::sequencer::lane::LastHits;
use crate::sequencer::span::Span;
use crate::sequencer::{Interruption, Output, Strike};

impl Sequencer {
    /// For the start of a file that ends at `end`: plays the hits that are moved past that end, as
    /// a loop would at its wrap.
    pub fn wrap_from(&mut self, end: f64) {
        for lane in self.lanes.iter_mut() {
            let near_the_end = end - 2.0 * lane.longest_step(&self.scores);
            lane.seek(&self.scores, near_the_end, f64::NEG_INFINITY);
            let last_hits = lane.skip_to(&self.scores, end);
            lane.seek(&self.scores, self.played_to, self.played_to);
            for hit in last_hits {
                if hit.at.time >= end {
                    lane.carry(hit, 0.0);
                }
            }
        }
        self.refresh_due();
    }

    #[cold]
    pub(super) fn land(&mut self, back_by: Option<f64>, output: &mut impl Output) {
        self.interrupt(Interruption::Jump, output);
        let here = Span::new(self.clock.beats(), self.clock.beats_per_frame(), 0);
        let wrap = back_by.and_then(|beats| HiddenWrap::of(beats, &here));
        let owed = match wrap {
            Some(_) => self.end_pass(self.played_to),
            None => self.end_pass(f64::NEG_INFINITY),
        };
        self.played_to = here.start - self.catch_up_beats();
        for (index, owed) in owed.into_iter().enumerate() {
            let lane = &mut self.lanes[index];
            let owed_times = owed.iter().map(|hit| hit.at.unmoved);
            let last_hit_time = owed_times.fold(lane.last_hit_time(), f64::max);
            let after_echo = wrap.and_then(|wrap| wrap.after_echo(last_hit_time));
            let from = after_echo.map_or(self.played_to, |beats| beats.max(self.played_to));
            let open = lane.seek(&self.scores, from, self.played_to);
            for hit in owed {
                lane.carry(hit, wrap.map_or(here.start, |wrap| wrap.time_of(&hit)));
            }
            if let Some(hit) = open
                && self.audible[index]
            {
                let frames_in = (here.start - hit.at.time).max(0.0) / here.beats_per_frame;
                output.strike(Strike {
                    joined_after: Some(frames_in),
                    ..self.strike_for(index, &hit, &here, 0)
                });
            }
        }
        self.refresh_due();
    }

    #[cold]
    pub(super) fn wrap(&mut self, end: f64, start: f64, output: &mut impl Output) {
        self.interrupt(Interruption::Jump, output);
        let owed = self.end_pass(end);
        let bars = self.bars_now();
        self.scores
            .update(&self.settings, &self.edits_and_chain, bars);
        for (lane, owed) in self.lanes.iter_mut().zip(owed) {
            lane.seek(&self.scores, start, start);
            for hit in owed {
                lane.carry(hit, start);
            }
        }
        self.played_to = start;
        self.refresh_due();
    }

    /// Ends a pass, and with it any wait for a bar line. Returns the hits that belong before `end`
    /// and that Nudge or Humanize have kept from sounding yet.
    fn end_pass(&mut self, end: f64) -> [LastHits; LANES] {
        let owed = self.lanes.each_mut().map(|lane| {
            let mut hits = lane.skip_to(&self.scores, end);
            hits.retain(|hit| hit.at.is_moved_late());
            hits
        });
        self.scores.timeline.settle(self.settings.selection);
        owed
    }

    #[cold]
    pub(super) fn interrupt(&mut self, interruption: Interruption, output: &mut impl Output) {
        self.notes.release_lanes(self.frame, output, |_, _| true);
        output.interrupt(self.frame, interruption);
    }
}
