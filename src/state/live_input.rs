//! Carries what is played live between the editor and the audio thread: pads, recorded hits and
//! knobs. It is all in atomics that hold the latest state, so nothing can overflow or be left stuck.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU8};

use super::knob_log::KnobLog;
use crate::engine::{Pads, Tape};
use crate::sequencer::{Erasing, Holds, SCENES};

#[derive(Default)]
pub struct LiveInput {
    pub tape: Tape,
    pub knobs: KnobLog,
    /// This and the next three have a bit for each lane.
    pads_down: AtomicU8,
    pads_struck: AtomicU8,
    rolls: AtomicU8,
    erasures: AtomicU8,
    /// This holds one more than the scene that a key holds, or 0 while none does.
    held_scene: AtomicU8,
    has_click: AtomicBool,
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

    /// Lets go of the pads, and of all else that keys hold.
    pub fn lift_pads(&self) {
        self.pads_down.store(0, Relaxed);
        self.rolls.store(0, Relaxed);
        self.erasures.store(0, Relaxed);
        self.hold_scene(None);
    }

    /// Rolls the lane without moving its Roll parameter.
    pub fn hold_roll(&self, lane: usize, is_held: bool) {
        set_bit(&self.rolls, lane, is_held);
    }

    /// Erases the lane's hits as they pass. It does nothing unless the tape records.
    pub fn hold_erase(&self, lane: usize, is_held: bool) {
        set_bit(&self.erasures, lane, is_held);
    }

    /// Plays the scene as its scene key would.
    pub fn hold_scene(&self, scene: Option<usize>) {
        let scene = scene.filter(|&scene| scene < SCENES);
        let stored = scene.map_or(0, |scene| scene as u8 + 1);
        self.held_scene.store(stored, Relaxed);
    }

    #[inline]
    pub fn holds(&self) -> Holds {
        let lanes = self.erasures.load(Relaxed);
        let erased_scene = if lanes == 0 { None } else { self.tape.scene() };
        Holds {
            rolls: self.rolls.load(Relaxed),
            scene: usize::from(self.held_scene.load(Relaxed)).checked_sub(1),
            erasing: erased_scene.map(|scene| Erasing { scene, lanes }),
        }
    }

    /// Says whether a take is to have a click.
    pub fn set_click(&self, has_click: bool) {
        self.has_click.store(has_click, Relaxed);
    }

    /// The click is only for the player's ears, so a bounce never has it.
    pub fn wants_click(&self) -> bool {
        let is_recording = self.tape.scene().is_some();
        is_recording && self.has_click.load(Relaxed) && !self.is_bouncing.load(Relaxed)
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

fn set_bit(lanes: &AtomicU8, lane: usize, is_set: bool) {
    if is_set {
        lanes.fetch_or(1 << lane, Relaxed);
    } else {
        lanes.fetch_and(!(1 << lane), Relaxed);
    }
}
