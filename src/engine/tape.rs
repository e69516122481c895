//! Carries recorded and erased hits from the audio thread to the editor. It has a place for every
//! column of every lane, so no number of them can fill it; a later one on the same column replaces
//! the last.

use std::sync::atomic::{AtomicU8, AtomicU32, Ordering};

use crate::LANES;
use crate::euclid::MAX_STEPS;

const COLUMNS: usize = MAX_STEPS as usize;
/// Nudge is kept in tenths of a percent.
const NUDGE_PARTS: f64 = 1000.0;
/// These two stand where a hit has its velocity.
const EMPTY: u8 = 0;
const ERASED: u8 = u8::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recorded {
    Tapped(TappedHit),
    Erased(ErasedHit),
}

impl Recorded {
    pub fn scene_and_lane(&self) -> (usize, usize) {
        match self {
            Self::Tapped(hit) => (hit.scene, hit.lane),
            Self::Erased(hit) => (hit.scene, hit.lane),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ErasedHit {
    pub scene: usize,
    pub lane: usize,
    pub column: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TappedHit {
    pub scene: usize,
    pub lane: usize,
    pub column: u32,
    /// A velocity runs from 1 to 127.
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

    pub(super) fn write(&self, hit: TappedHit) {
        let [high, low] = ((hit.nudge * NUDGE_PARTS).round() as i16).to_be_bytes();
        let bytes = [hit.scene as u8, hit.velocity, high, low];
        self.store(hit.lane, hit.column, bytes);
    }

    pub(super) fn erase(&self, hit: ErasedHit) {
        self.store(hit.lane, hit.column, [hit.scene as u8, ERASED, 0, 0]);
    }

    fn store(&self, lane: usize, column: u32, bytes: [u8; 4]) {
        let place = &self.places[lane][column as usize % COLUMNS];
        place.store(u32::from_be_bytes(bytes), Ordering::Relaxed);
    }

    /// This allocates, so the audio thread must not call it.
    pub fn take(&self) -> Vec<Recorded> {
        let mut recorded = Vec::new();
        for (lane, places) in self.places.iter().enumerate() {
            for (column, place) in (0..).zip(places) {
                let bytes = place.swap(0, Ordering::Relaxed).to_be_bytes();
                recorded.extend(read(lane, column, bytes));
            }
        }
        recorded
    }
}

fn read(lane: usize, column: u32, [scene, velocity, high, low]: [u8; 4]) -> Option<Recorded> {
    let scene = scene.into();
    match velocity {
        EMPTY => None,
        ERASED => Some(Recorded::Erased(ErasedHit {
            scene,
            lane,
            column,
        })),
        _ => Some(Recorded::Tapped(TappedHit {
            scene,
            lane,
            column,
            velocity,
            nudge: f64::from(i16::from_be_bytes([high, low])) / NUDGE_PARTS,
        })),
    }
}
