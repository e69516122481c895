//! New settings, edits, bars and loop points. Each takes effect at the start of a block, but for
//! the settings that a controller moves inside one.

use std::sync::Arc;
use std::{array, mem};

use super::Sequencer;
use crate::sequencer::output::Output;
use crate::sequencer::score::EditsAndChain;
use crate::sequencer::settings::{ClockSettings, ClockSource, Settings};
use crate::sequencer::time::{Bars, HOST_TICK, Motion, Transport};

impl Sequencer {
    /// Between blocks, or followed by `take_on_settings`.
    pub fn settings_mut(&mut self) -> &mut Settings {
        self.is_stale = true;
        &mut self.settings
    }

    /// Between blocks. The caller keeps a reference to each until the sequencer has let go
    /// of it, so that nothing is freed here.
    pub fn set_edits_and_chain(&mut self, edits_and_chain: Arc<EditsAndChain>) {
        self.edits_and_chain = edits_and_chain;
        self.is_stale = true;
    }

    /// For settings that have changed at the frame reached, where the host's position is `transport`.
    pub fn take_on_settings(
        &mut self,
        clock_before: ClockSettings,
        transport: &Transport,
        output: &mut impl Output,
    ) {
        let clock = self.settings.clock;
        let is_the_hosts =
            clock.source == clock_before.source && clock.source != ClockSource::Internal;
        if clock != clock_before && !is_the_hosts {
            self.follow(transport, output);
        } else if self.clock.is_running() {
            self.take_on_changes(Motion::Steady, output);
        } else {
            self.take_on_changes(Motion::Waiting, output);
        }
    }

    #[inline(never)]
    pub(super) fn take_on_changes(&mut self, motion: Motion, output: &mut impl Output) {
        let bars = self.bars_now();
        let has_new_bars = bars != self.scores.bars;
        if !mem::take(&mut self.is_stale) && !has_new_bars {
            return;
        }
        let decided_to = if has_new_bars {
            self.finish_old_meter(motion, &bars)
        } else {
            f64::NEG_INFINITY
        };
        let has_new_chain = self.edits_and_chain.chain != self.scores.edits_and_chain.chain;
        self.scores
            .update(&self.settings, &self.edits_and_chain, bars);
        self.release_silenced_lanes(output);

        if has_new_bars || has_new_chain {
            self.scores.timeline.move_chain(self.played_to);
        }
        if !self.takes_scene_keys() {
            self.hold_scene(None);
        }
        if motion.is_unbroken() {
            let Settings {
                selection,
                scene_switch,
                ..
            } = *self.settings;
            let timeline = &mut self.scores.timeline;
            timeline.select(selection, scene_switch, self.played_to, &bars);
            self.revise_lanes(decided_to);
        } else if let Motion::Jumped { back_by: Some(_) } = motion {
            // Landing asks the lanes for the hits that they still owe, in the scenes as they were.
            self.scores.timeline.take_rejoin();
            self.revise_lanes(decided_to);
        }
        // A stop and a landing do so themselves.
        if matches!(motion, Motion::Steady | Motion::Corrected | Motion::Waiting) {
            self.announce_scene_in_force(output);
        }
    }

    /// A new meter moves the grid, but not under the late hits that the old one has yet to play.
    /// Returns the place where the old one ends.
    fn finish_old_meter(&mut self, motion: Motion, new_bars: &Bars) -> f64 {
        let end = match motion {
            Motion::Steady | Motion::Corrected => {
                new_bars.line(new_bars.bar_at(self.clock.beats())) - HOST_TICK
            }
            Motion::Jumped { back_by: Some(_) } => self.played_to,
            _ => return f64::NEG_INFINITY,
        };
        for lane in self.lanes.iter_mut() {
            lane.decide_before(&self.scores, end);
        }
        end
    }

    pub(super) fn bars_now(&self) -> Bars {
        self.clock.bars(self.settings.scenes[0].restart)
    }

    fn release_silenced_lanes(&mut self, output: &mut impl Output) {
        self.audible = array::from_fn(|lane| self.settings.is_audible(lane));
        let is_silenced = |lane: usize, _| !(self.audible[lane] && self.settings.midi_out);
        self.notes.release_lanes(self.frame, output, is_silenced);
    }

    pub(super) fn revise_lanes(&mut self, decided_to: f64) {
        let rejoin_from = self.scores.timeline.take_rejoin();
        if !self.clock.is_running() {
            return;
        }
        for lane in self.lanes.iter_mut() {
            lane.revise(&self.scores, self.played_to, decided_to);
            if let Some(from) = rejoin_from {
                lane.rejoin(&self.scores, from, self.played_to);
            }
        }
        self.refresh_due();
    }

    #[cold]
    pub(super) fn move_loop_end(&mut self) {
        self.loop_end = self.clock.loop_end().unwrap_or(f64::INFINITY);
        for lane in self.lanes.iter_mut() {
            lane.set_loop_end(self.loop_end);
        }
        self.refresh_due();
    }
}
