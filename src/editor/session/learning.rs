//! Learns MIDI controllers, and tells the host what they have moved.

use std::collections::HashMap;

use super::Messages;
use crate::editor::document::Document;
use crate::patch::{Controller, Knob, LaneParam, ParamId};

/// The host hands each value back a moment later, which would pull against a knob that still turns.
const REST_SECONDS: f64 = 0.3;

#[derive(Default)]
pub struct Learning {
    /// The next controller to move is for this parameter.
    pub parameter: Option<ParamId>,
    pub wants_list: bool,
    /// The host has yet to be told of these parameters, which a controller last moved at that time.
    turned: HashMap<ParamId, f64>,
}

impl Learning {
    pub fn start(&mut self, document: &Document, messages: &mut Messages, id: ParamId) {
        document.shared().input.take_knob();
        self.parameter = Some(id);
        messages.clear();
    }

    pub fn has_news_for_host(&self) -> bool {
        !self.turned.is_empty()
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
        for controller in &document.arrangement().controllers.list {
            if document.shared().input.take_moved(controller.parameter) {
                self.turned.insert(controller.parameter, now);
            }
        }
        let has_rested = |_: &ParamId, turned_at: &mut f64| now - *turned_at >= REST_SECONDS;
        let host = document.host();
        for (id, _) in self.turned.extract_if(has_rested) {
            host.begin_gesture(id);
            host.set_in_gesture(id, host.base_value(id));
            host.end_gesture(id);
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
