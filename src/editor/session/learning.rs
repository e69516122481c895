//! Learns MIDI controllers, and tells the host what they have moved.

use super::Session;
use super::outcomes::Outcome;
use crate::files::{self, controllers};
use crate::patch::{Controller, Knob, LaneParam, ParamId};

/// The host hands each value back a moment later, which would pull against a knob that is still turning.
const REST_SECONDS: f64 = 0.3;

impl Session {
    pub fn start_learning(&mut self, id: ParamId) {
        self.shared.input.take_knob();
        self.learning = Some(id);
        self.message = None;
    }

    pub fn forget_controller(&mut self, id: ParamId) {
        self.change("forgetting a controller", |patch| {
            patch.arrangement.controllers.forget(id)
        });
    }

    pub fn remove_controller(&mut self, place: usize) {
        self.change("removing a controller", |patch| {
            patch.arrangement.controllers.list.remove(place);
        });
    }

    pub fn make_controllers_the_default(&mut self) {
        let list = self.arrangement.controllers.clone();
        let folder = self.folder.clone();
        self.worker
            .run(move || match controllers::write_default(&folder, &list) {
                Ok(()) => {
                    Outcome::Notice("New instances will start with these controllers.".into())
                }
                Err(error) => Outcome::Failed(format!(
                    "Cannot write to {}: {}.",
                    folder.display(),
                    files::cause_of(&error)
                )),
            });
    }

    /// Once a frame.
    pub(super) fn follow_controllers(&mut self) {
        if let Some(id) = self.learning
            && let Some(knob) = self.shared.input.take_knob()
        {
            self.learning = None;
            self.learn(id, knob);
        }
        for controller in &self.arrangement.controllers.list {
            if self.shared.input.take_moved(controller.parameter) {
                self.turned.insert(controller.parameter, self.now);
            }
        }
        let rested = self
            .turned
            .extract_if(|_, &mut turned_at| self.now - turned_at >= REST_SECONDS);
        for (id, _) in Vec::from_iter(rested) {
            self.host.begin_gesture(id);
            self.host.set_in_gesture(id, self.host.base_value(id));
            self.host.end_gesture(id);
        }
    }

    fn learn(&mut self, parameter: ParamId, knob: Knob) {
        let ends = match parameter {
            ParamId::Lane(lane, LaneParam::Hits) => {
                [Some(0.0), Some(self.base_param(LaneParam::Steps.of(lane)))]
            }
            _ => [None; 2],
        };
        self.change("learning a controller", |patch| {
            let controllers = &mut patch.arrangement.controllers;
            controllers.forget(parameter);
            controllers.list.push(Controller {
                knob,
                parameter,
                ends,
            });
        });
        self.announce(format!("{} now moves {}.", knob.name(), parameter.name()));
    }
}
