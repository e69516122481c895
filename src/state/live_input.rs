//! Carries what is played live between the editor and the audio thread: pads, recorded hits and
//! knobs. It is all in atomics that hold the latest state, so nothing can overflow or be left stuck.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU16};

use crate::engine::{Pads, Tape};
use crate::patch::Knob;

/// This bit tells a knob from none.
const TURNED: u16 = 1 << 15;

#[derive(Default)]
pub struct LiveInput {
    pub tape: Tape,
    /// This and the next have a bit for each lane.
    pads_down: AtomicU8,
    pads_struck: AtomicU8,
    last_knob: AtomicU16,
    /// A controller has moved a parameter, and the editor has not heard of it.
    has_moved: AtomicBool,
    is_bouncing: AtomicBool,
}

impl LiveInput {
    /// A pad that is down already is a key that repeats.
    pub fn press_pad(&self, lane: usize) {
        let were_down = self.pads_down.fetch_or(1 << lane, Relaxed);
        self.pads_struck.fetch_or(1 << lane & !were_down, Release);
    }

    pub fn lift_pad(&self, lane: usize) {
        self.pads_down.fetch_and(!(1 << lane), Relaxed);
    }

    pub fn lift_pads(&self) {
        self.pads_down.store(0, Relaxed);
    }

    /// The audio thread calls this once a block.
    #[inline]
    pub fn take_pads(&self) -> Pads {
        // A load costs less than a swap.
        let is_struck = self.pads_struck.load(Relaxed) != 0;
        let struck = if is_struck {
            self.pads_struck.swap(0, Acquire)
        } else {
            0
        };
        Pads {
            struck,
            down: self.pads_down.load(Relaxed),
        }
    }

    pub fn turn(&self, knob: Knob) {
        let number = u16::from_be_bytes([knob.channel, knob.cc]);
        self.last_knob.store(TURNED | number, Relaxed);
    }

    /// Returns the last knob that was turned since this was last asked.
    pub fn take_knob(&self) -> Option<Knob> {
        let number = self.last_knob.swap(0, Relaxed);
        let [channel, cc] = (number & !TURNED).to_be_bytes();
        (number != 0).then_some(Knob { channel, cc })
    }

    pub fn set_bouncing(&self, is_bouncing: bool) {
        self.is_bouncing.store(is_bouncing, Relaxed);
    }

    pub fn mark_moved(&self) {
        // A bounce only plays the song, and should not leave it marked as changed.
        if !self.is_bouncing.load(Relaxed) {
            self.has_moved.store(true, Relaxed);
        }
    }

    pub fn take_moved(&self) -> bool {
        self.has_moved.swap(false, Relaxed)
    }
}
