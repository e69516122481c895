//! Learns MIDI controllers, and marks the song as changed when they have moved something.

use super::Messages;
use crate::editor::document::Document;
use crate::patch::{Controller, Knob, LaneParam, Mode, ParamId, Watch};

/// A host may make a step of undo of each mark, so one turn of a knob gets one mark, at its end.
const REST_SECONDS: f64 = 0.3;

#[derive(Default)]
pub struct Learning {
    /// The next controller to move is for this parameter.
    pub parameter: Option<ParamId>,
    pub wants_list: bool,
    watch: Watch,
    /// A controller last moved a parameter at this time, and the song has yet to be marked.
    moved_at: Option<f64>,
}

impl Learning {
    pub fn start(&mut self, document: &Document, messages: &mut Messages, id: ParamId) {
        document.shared().input.knobs.take_messages();
        self.parameter = Some(id);
        self.watch = Watch::default();
        messages.clear();
    }

    /// Returns the knob that is about to be learned.
    pub fn watched_knob(&self) -> Option<Knob> {
        self.parameter.and_then(|_| self.watch.knob())
    }

    /// Tells whether something is due after a while, even if no more MIDI comes.
    pub fn is_waiting(&self) -> bool {
        self.moved_at.is_some() || self.watched_knob().is_some()
    }

    /// Takes in what the controllers have done since the last frame.
    pub fn catch_up(&mut self, document: &mut Document, messages: &mut Messages, now: f64) {
        if self.parameter.is_some() {
            self.watch
                .hear(document.shared().input.knobs.take_messages(), now);
            if self.watch.has_seen_enough(now) {
                self.finish(document, messages);
            }
        }
        if document.shared().input.take_moved() {
            self.moved_at = Some(now);
        }
        let has_rested = |moved_at: &mut f64| now - *moved_at >= REST_SECONDS;
        if self.moved_at.take_if(has_rested).is_some() {
            document.host().mark_song_changed();
        }
    }

    /// Learns the knob that has been watched so far, if there is one.
    pub fn finish(&mut self, document: &mut Document, messages: &mut Messages) {
        if let Some(id) = self.parameter.take()
            && let Some((knob, mode)) = self.watch.verdict(id)
        {
            learn(document, id, knob, mode);
            messages.announce(announcement(id, knob, mode));
        }
    }
}

fn announcement(parameter: ParamId, knob: Knob, mode: Mode) -> String {
    let how = match mode {
        Mode::Absolute | Mode::Pickup => "",
        Mode::Relative | Mode::Offset => ", as an endless encoder",
        Mode::Toggle => ", back and forth with each press",
    };
    format!("{} now moves {}{how}.", knob.name(), parameter.name())
}

fn learn(document: &mut Document, parameter: ParamId, knob: Knob, mode: Mode) {
    document.change("learning a controller", |patch| {
        let ends = match parameter {
            ParamId::Lane(lane, LaneParam::Hits) => {
                [Some(0.0), Some(patch.values[LaneParam::Steps.of(lane)])]
            }
            _ => [None; 2],
        };
        let controllers = &mut patch.arrangement.controllers;
        controllers.forget(parameter);
        controllers.list.push(Controller {
            knob,
            mode,
            parameter,
            ends,
        });
    });
}
