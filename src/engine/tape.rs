//! Carries recorded strokes from the audio thread to the editor. It has a place for every column of
//! every lane, so no number of strokes can fill it; a later one on the same column replaces the
//! last.

use std::sync::atomic::{AtomicU8, AtomicU32, Ordering};

use crate::LANES;
use crate::euclid::MAX_STEPS;

const COLUMNS: usize = MAX_STEPS as usize;
/// Nudge is kept in tenths of a percent.
const NUDGE_PARTS: f64 = 1000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TappedHit {
    pub scene: usize,
    pub lane: usize,
    pub column: u32,
    /// A velocity is at least 1, as 0 marks an empty place on the tape.
    pub velocity: u8,
    /// Nudge is a share of a step.
    pub nudge: f64,
}

pub struct Tape {
    /// This holds one more than the scene that is being recorded, or 0 while none is.
    scene: AtomicU8,
    /// Each place holds a hit's scene, velocity and nudge, or 0.
    places: [[AtomicU32; COLUMNS]; LANES],
}

impl Default for Tape {
    fn default() -> Self {
        Self {
            scene: AtomicU8::default(),
            places: [const { [const { AtomicU32::new(0) }; _] }; _],
        }
    }
}

impl Tape {
    /// `None` stops recording.
    pub fn record_into(&self, scene: Option<usize>) {
        self.scene
            .store(scene.map_or(0, |scene| scene as u8 + 1), Ordering::Relaxed);
    }

    pub fn scene(&self) -> Option<usize> {
        usize::from(self.scene.load(Ordering::Relaxed)).checked_sub(1)
    }

    pub(super) fn write(&self, stroke: TappedHit) {
        let [high, low] = ((stroke.nudge * NUDGE_PARTS).round() as i16).to_be_bytes();
        let bits = u32::from_be_bytes([stroke.scene as u8, stroke.velocity, high, low]);
        self.places[stroke.lane][stroke.column as usize % COLUMNS].store(bits, Ordering::Relaxed);
    }

    /// This allocates, so the audio thread must not call it.
    pub fn take(&self) -> Vec<TappedHit> {
        let mut strokes = Vec::new();
        for (lane, places) in self.places.iter().enumerate() {
            for (column, place) in (0..).zip(places) {
                let [scene, velocity, high, low] = place.swap(0, Ordering::Relaxed).to_be_bytes();
                if velocity > 0 {
                    let nudge = f64::from(i16::from_be_bytes([high, low])) / NUDGE_PARTS;
                    strokes.push(TappedHit {
                        scene: scene.into(),
                        lane,
                        column,
                        velocity,
                        nudge,
                    });
                }
            }
        }
        strokes
    }
}
