//! Turns what the sequencer gives out into sound.

use super::{ErasedHit, Tape};
use crate::sampler::{Cause, Ports, Sampler, Trigger};
use crate::sequencer::{
    ControllerEvent, Interruption, NoteEvent, NoteSink, Output, Pulse, Strike, Swept,
};

/// Renders the voices up to each event before acting on it.
pub struct Renderer<'a, P, N> {
    pub sampler: &'a mut Sampler,
    pub ports: &'a mut P,
    pub notes: &'a mut N,
    pub tape: Option<&'a Tape>,
    /// This many frames of the block have their sound.
    pub rendered: u32,
}

impl<P: Ports, N> Renderer<'_, P, N> {
    #[inline(always)]
    pub fn render_until(&mut self, frame: u32) {
        let frames = self.rendered as usize..frame as usize;
        self.sampler.render(self.ports, frames);
        self.rendered = self.rendered.max(frame);
    }
}

impl<P, N: NoteSink> NoteSink for Renderer<'_, P, N> {
    fn send(&mut self, event: NoteEvent) -> bool {
        self.notes.send(event)
    }

    fn send_controller(&mut self, event: ControllerEvent) -> bool {
        self.notes.send_controller(event)
    }
}

impl<P: Ports, N: NoteSink> Output for Renderer<'_, P, N> {
    fn strike(&mut self, strike: Strike) {
        self.render_until(strike.frame);
        self.sampler.trigger(Trigger {
            lane: strike.lane,
            velocity: f32::from(strike.velocity) / 127.0,
            scene: strike.scene,
            voicing: strike.voicing,
            cause: Cause::Strike {
                id: strike.id,
                steady_beats: strike.steady.beats(),
            },
            pulse: Some(strike.pulse),
            joined_after: strike.joined_after,
        });
    }

    fn close_gate(&mut self, frame: u32, lane: usize, strike: u32) {
        self.render_until(frame);
        self.sampler.close_gate(lane, strike);
    }

    fn erase(&mut self, scene: usize, lane: usize, column: u32) {
        if let Some(tape) = self.tape {
            tape.erase(ErasedHit {
                scene,
                lane,
                column,
            });
        }
    }

    fn retime(&mut self, pulse: Pulse) {
        self.sampler.retime(&pulse);
    }

    fn enter_scene(&mut self, frame: u32, scene: usize) {
        if scene != self.sampler.scene() {
            self.render_until(frame);
            self.sampler.enter_scene(scene);
        }
    }

    fn sweep(&mut self, frame: u32, lane: usize, swept: Swept) {
        self.render_until(frame);
        self.sampler.sweep(lane, swept);
    }

    fn interrupt(&mut self, frame: u32, interruption: Interruption) {
        self.render_until(frame);
        self.sampler.lift(|cause| !cause.is_held_by_hand());
        if interruption == Interruption::Stop {
            self.sampler.ring_out();
        }
    }
}
