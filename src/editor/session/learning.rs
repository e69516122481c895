//! Learns MIDI controllers, and marks the song as changed when they have moved something.

use super::Messages;
use crate::editor::document::Document;
use crate::patch::{Controller, Knob, LaneParam, ParamId};

/// A host may make a step of undo of each mark, so one turn of a knob gets one mark, at its end.
const REST_SECONDS: f64 = 0.3;

#[derive(Default)]
pub struct Learning {
    /// The next controller to move is for this parameter.
    pub parameter: Option<ParamId>,
    pub wants_list: bool,
    /// A controller last moved a parameter at this time, and the song has yet to be marked.
    moved_at: Option<f64>,
}

impl Learning {
    pub fn start(&mut self, document: &Document, messages: &mut Messages, id: ParamId) {
        document.shared().input.take_knob();
        self.parameter = Some(id);
        messages.clear();
    }

    pub fn has_news_for_host(&self) -> bool {
        self.moved_at.is_some()
    }

    /// Takes in what the controllers have done since the last frame.
    pub fn catch_up(&mut self, document: &mut Document, messages: &mut Messages, now: f64) {
        if let Some(id) = self.parameter
            && let Some(knob) = document.shared().input.take_knob()
        {
            self.parameter = None;
            learn(document, id, knob);
            messages.announce(format!("{} now moves {}.", knob.name(), id.name()));
        }
        if document.shared().input.take_moved() {
            self.moved_at = Some(now);
        }
        let has_rested = |moved_at: &mut f64| now - *moved_at >= REST_SECONDS;
        if self.moved_at.take_if(has_rested).is_some() {
            document.host().mark_song_changed();
        }
    }
}

fn learn(document: &mut Document, parameter: ParamId, knob: Knob) {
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
            parameter,
            ends,
        });
    });
}
