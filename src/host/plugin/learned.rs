//! Lets the learned controllers move their parameters, on the audio thread.

use std::sync::atomic::Ordering;

use nice_plug::prelude::NoteEvent as HostEvent;

use crate::engine::Block;
use crate::host::instance::Instance;
use crate::patch::{Knob, read_settings};
use crate::sampler::Ports;
use crate::sequencer::{NoteSink, Transport};
use crate::state::Posted;

/// A controller needs this much of the block that it comes in.
pub struct Learned<'a> {
    pub instance: &'a Instance,
    pub posted: &'a Posted,
    pub transport: &'a Transport,
    pub sample_rate: f64,
    pub frames: u32,
}

impl Learned<'_> {
    /// Returns false for an event that is no learned controller's.
    #[inline(never)]
    pub fn take(
        &self,
        event: &HostEvent<()>,
        block: &mut Block<impl Ports, impl NoteSink>,
    ) -> bool {
        let &HostEvent::MidiCC {
            timing,
            channel,
            cc: cc @ ..=Knob::HIGHEST_CC,
            value,
        } = event
        else {
            return false;
        };
        let knob = Knob { channel, cc };
        let shared = &self.instance.shared;
        shared.input.turn(knob);
        shared.telemetry.repaint.request();
        let all = self.posted.arrangement.controllers.list.iter();
        let learned = all.filter(|controller| controller.knob == knob);
        if learned.clone().next().is_none() {
            return false;
        }

        let frame = block.play_until(timing.min(self.frames.saturating_sub(1)));
        let params = &self.instance.params;
        for controller in learned.filter(|_| value.is_finite()) {
            params.set_by_controller(
                controller.parameter,
                controller.value_at(value.clamp(0.0, 1.0)),
            );
            if shared.telemetry.editor_is_open.load(Ordering::Relaxed) {
                shared.input.mark_moved();
            }
        }
        if let Some(changed) = params.take_changed() {
            let transport = self.transport.later_by(f64::from(frame) / self.sample_rate);
            block.configure(&transport, |rhythm, sound| {
                read_settings((rhythm, sound), changed, &self.posted.arrangement, |id| {
                    self.instance.heard_value(self.posted, id)
                })
            });
        }
        true
    }
}
