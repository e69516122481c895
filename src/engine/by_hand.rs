//! Pads, incoming notes and the editor play lanes by hand, and the first two can be recorded.

use super::{Block, TappedHit};
use crate::LANES;
use crate::sampler::{Cause, Ports, Trigger};
use crate::sequencer::{Holds, NoteSink};

/// Each lane's pad has one bit.
#[derive(Clone, Copy, Default)]
pub struct Pads {
    /// These pads have been struck since the last block.
    pub struck: u8,
    pub down: u8,
}

impl<P: Ports, N: NoteSink> Block<'_, P, N> {
    #[inline(always)]
    pub fn hold(&mut self, holds: Holds) {
        self.sequencer.hold(holds, &mut self.renderer);
    }

    #[inline(always)]
    pub fn play_pads(&mut self, pads: Pads) {
        if pads.struck != 0 || *self.pads_held & !pads.down != 0 {
            self.move_pads(pads);
        }
    }

    /// A pad that is struck and lifted between two blocks is held for one.
    #[cold]
    fn move_pads(&mut self, pads: Pads) {
        let lifted = *self.pads_held & (!pads.down | pads.struck);
        for lane in (0..LANES).filter(|lane| lifted >> lane & 1 == 1) {
            self.sequencer.end_pad_note(lane, &mut self.renderer);
            self.renderer
                .sampler
                .lift(|cause| cause == Cause::Pad { lane });
        }
        *self.pads_held = *self.pads_held & !lifted | pads.struck;
        for lane in (0..LANES).filter(|lane| pads.struck >> lane & 1 == 1) {
            if self.sequencer.by_hand(lane).is_audible() {
                self.sequencer.start_pad_note(lane, &mut self.renderer);
                self.play_by_hand(lane, Cause::Pad { lane }, self.velocity_of(lane));
            }
        }
    }

    /// Plays the lane's sound once, as its sequencer would, with a gate of `gate_frames`.
    pub fn audition(&mut self, lane: usize, gate_frames: u32) {
        let trigger = self.trigger_by_hand(
            lane,
            Cause::Audition { gate_frames },
            self.velocity_of(lane),
        );
        self.renderer.sampler.trigger(Trigger {
            pulse: None,
            ..trigger
        });
    }

    pub(super) fn play_by_hand(&mut self, lane: usize, cause: Cause, velocity: f32) {
        let trigger = self.trigger_by_hand(lane, cause, velocity);
        self.renderer.sampler.trigger(trigger);
        if let Some(tape) = self.renderer.tape
            && let Some(scene) = tape.scene()
            && let Some(step) = self.sequencer.claim_nearest_step(scene, lane)
        {
            // A pad has the velocity of the scene that it is recorded into.
            let velocity = match cause {
                Cause::Pad { .. } => self.sequencer.settings().scenes[scene].lanes[lane].velocity,
                _ => (velocity * 127.0).round().max(1.0) as u8,
            };
            tape.write(TappedHit {
                scene,
                lane,
                column: step.column,
                velocity,
                nudge: step.nudge,
            });
        }
    }

    fn velocity_of(&self, lane: usize) -> f32 {
        f32::from(self.sequencer.by_hand(lane).settings().velocity) / 127.0
    }

    fn trigger_by_hand(&self, lane: usize, cause: Cause, velocity: f32) -> Trigger {
        let key = cause.key().map(|key| key.number);
        let by_hand = self.sequencer.by_hand(lane);
        Trigger {
            scene: by_hand.scene,
            voicing: by_hand.voicing(key),
            pulse: self.sequencer.pulse(),
            ..Trigger::new(lane, cause, velocity)
        }
    }
}
