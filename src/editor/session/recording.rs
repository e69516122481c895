//! Takes the hits that the audio thread has recorded into the patch.

use super::Messages;
use crate::editor::document::{Document, Gesture, timing};
use crate::engine::Recorded;
use crate::patch::Global;

const TITLE: &str = "a take";

#[derive(Default)]
pub struct Recording {
    /// While Record is on, this lists the lanes that have been played or erased in the take.
    take: Option<Vec<TappedLane>>,
    /// Recorded hits get the Nudge that they were played with.
    pub keeps_timing: bool,
}

#[derive(Clone, Copy)]
struct TappedLane {
    scene: usize,
    lane: usize,
    was_empty: bool,
}

impl Recording {
    pub fn is_on(&self) -> bool {
        self.take.is_some()
    }

    /// Returns what Record is waiting for, if it is on and the clock is not running.
    pub fn waits_for(&self, document: &Document) -> Option<&'static str> {
        if !self.is_on() || timing::is_playing(document) {
            return None;
        }
        Some(match timing::has_own_clock(document) {
            true if document.param(Global::Play) > 0.0 => "audio",
            true => "Play",
            false if document.host().is_app() => "JACK",
            false => "the DAW",
        })
    }

    pub fn toggle(&mut self, document: &mut Document, messages: &mut Messages) {
        if self.is_on() {
            return self.stop(document, messages);
        }
        if document.is_performing() {
            return messages.announce("Switch Perform off to record.".into());
        }
        // A hit may have come just as the last take ended.
        document.shared().input.tape.take();
        arm(document);
        self.take = Some(Vec::new());
        messages.clear_notice();
        if document.host().is_app() && timing::has_own_clock(document) {
            document.commit_without_undo(|draft| draft.patch.values.set(Global::Play, 1.0));
        }
    }

    /// Takes in the new hits. A take ends when the clock that it ran on stops.
    pub fn catch_up(&mut self, document: &mut Document, messages: &mut Messages) {
        let Some(take) = &self.take else {
            return;
        };
        let has_hits = !take.is_empty();
        arm(document);
        self.add_hits(document);
        if has_hits && !timing::is_playing(document) {
            self.stop(document, messages);
        }
    }

    pub fn stop(&mut self, document: &mut Document, messages: &mut Messages) {
        document.shared().input.tape.record_into(None);
        self.add_hits(document);
        if let Some(take) = self.take.take() {
            fit_lanes_that_were_empty(document, messages, &take);
            document.end(Gesture::Take);
        }
    }

    /// Ends the take without its last hits, as the host has loaded another song.
    pub fn abandon(&mut self, document: &Document) {
        document.shared().input.tape.record_into(None);
        self.take = None;
    }

    fn add_hits(&mut self, document: &mut Document) {
        let Some(take) = &mut self.take else {
            return;
        };
        let hits = document.shared().input.tape.take();
        if hits.is_empty() {
            return;
        }
        document.commit(Gesture::Take, TITLE, |draft| {
            for hit in &hits {
                let (scene, lane) = hit.scene_and_lane();
                let is_known = |known: &TappedLane| known.scene == scene && known.lane == lane;
                if !take.iter().any(is_known) {
                    let was_empty = draft.patch.is_lane_empty(scene, lane);
                    take.push(TappedLane {
                        scene,
                        lane,
                        was_empty,
                    });
                }
            }
            for hit in &hits {
                match hit {
                    Recorded::Tapped(hit) => draft.patch.add_tapped_hit(hit, self.keeps_timing),
                    Recorded::Erased(hit) => draft.patch.erase_hit(hit),
                }
            }
        });
    }
}

/// Tells the audio thread which scene to record into, and whether with a click.
fn arm(document: &Document) {
    let shared = document.shared();
    shared.input.set_click(!shared.view().mutes_click);
    shared.input.tape.record_into(Some(document.scene()));
}

fn fit_lanes_that_were_empty(
    document: &mut Document,
    messages: &mut Messages,
    take: &[TappedLane],
) {
    let mut found = Vec::new();
    document.commit(Gesture::Take, TITLE, |draft| {
        for tapped in take.iter().filter(|tapped| tapped.was_empty) {
            let fit = draft.patch.fit_tapped_lane(tapped.scene, tapped.lane);
            found.push(format!("Lane {} is {fit}.", tapped.lane + 1));
        }
    });
    if !found.is_empty() {
        messages.announce(found.join(" "));
    }
}
