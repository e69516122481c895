//! Takes the strokes that the audio thread has recorded into the patch.

use super::Session;
use super::change::Change;
use crate::patch::{Global, Patch};

#[derive(Default)]
pub struct Take {
    /// All that it has changed. Any other edit closes this step of undo, and the take goes on in another.
    change: Change,
    lanes: Vec<TappedLane>,
}

#[derive(Clone, Copy)]
struct TappedLane {
    scene: usize,
    lane: usize,
    was_empty: bool,
}

impl Session {
    pub fn is_recording(&self) -> bool {
        self.take.is_some()
    }

    /// What Record is waiting for, if it is on and the clock is not running.
    pub fn record_waits_for(&self) -> Option<&'static str> {
        if !self.is_recording() || self.shared.telemetry.position().is_some() {
            None
        } else if !self.has_own_clock() {
            Some(if self.is_standalone() {
                "JACK"
            } else {
                "the DAW"
            })
        } else if self.is_on(Global::Play) {
            Some("audio")
        } else {
            Some("Play")
        }
    }

    pub fn toggle_recording(&mut self) {
        if self.is_recording() {
            return self.stop_recording();
        }
        // A stroke may have come just as the last take ended.
        self.shared.input.tape.take();
        self.shared.input.tape.record_into(Some(self.scene));
        self.take = Some(Take::default());
        self.clear_notice();
        if self.is_standalone() && self.has_own_clock() {
            self.send_gesture(Global::Play.into(), 1.0);
        }
    }

    /// A window that is hidden draws no frames, and its take must go on all the same.
    pub fn record_between_frames(&mut self) {
        if self.is_recording() {
            self.catch_up();
            self.follow_recording();
        }
    }

    /// Once a frame. A take ends when the clock that it ran on stops.
    pub(super) fn follow_recording(&mut self) {
        let Some(take) = &self.take else {
            return;
        };
        let has_strokes = !take.lanes.is_empty();
        self.shared.input.tape.record_into(Some(self.scene));
        self.add_strokes();
        if has_strokes && self.shared.telemetry.position().is_none() {
            self.stop_recording();
        }
    }

    pub(super) fn stop_recording(&mut self) {
        let Some(take) = &self.take else {
            return;
        };
        let has_lanes = !take.lanes.is_empty();
        self.shared.input.tape.record_into(None);
        if self.add_strokes() || has_lanes {
            self.fit_lanes_that_were_empty();
        }
        self.close_step_of_take();
        self.take = None;
    }

    /// For a state that the host has loaded.
    pub(super) fn drop_take(&mut self) {
        self.shared.input.tape.record_into(None);
        self.take = None;
    }

    /// If undo would take back the take that is under way.
    pub(super) fn title_of_take(&self) -> Option<&str> {
        let change = &self.take.as_ref()?.change;
        (!change.is_empty()).then_some(&change.title)
    }

    pub(super) fn close_step_of_take(&mut self) {
        if let Some(take) = &mut self.take {
            self.history
                .record(std::mem::take(&mut take.change), self.now);
        }
    }

    /// False if there were none.
    fn add_strokes(&mut self) -> bool {
        let strokes = self.shared.input.tape.take();
        if strokes.is_empty() {
            return false;
        }
        let patch = self.patch();
        for stroke in &strokes {
            if let Some(take) = &mut self.take
                && !take
                    .lanes
                    .iter()
                    .any(|known| known.scene == stroke.scene && known.lane == stroke.lane)
            {
                take.lanes.push(TappedLane {
                    scene: stroke.scene,
                    lane: stroke.lane,
                    was_empty: patch.is_lane_empty(stroke.scene, stroke.lane),
                });
            }
        }
        let keeps_timing = self.keeps_timing;
        self.change_in_take(|patch| {
            for stroke in &strokes {
                patch.add_stroke(stroke, keeps_timing);
            }
        });
        true
    }

    fn fit_lanes_that_were_empty(&mut self) {
        let lanes = Vec::from_iter(self.take.iter().flat_map(|take| take.lanes.clone()));
        let mut found = Vec::new();
        self.change_in_take(|patch| {
            for TappedLane { scene, lane, .. } in lanes.into_iter().filter(|lane| lane.was_empty) {
                found.push(format!(
                    "Lane {} is {}.",
                    lane + 1,
                    patch.fit_tapped_lane(scene, lane)
                ));
            }
        });
        if !found.is_empty() {
            self.announce(found.join(" "));
        }
    }

    fn change_in_take(&mut self, alter: impl FnOnce(&mut Patch)) {
        let change = self.prepare("a take", alter);
        self.carry_out(&change);
        if let Some(take) = &mut self.take {
            take.change.extend(change);
        }
    }
}
