//! A voicing says what one hit plays: which note, which slice, and what its step has of its own.

use super::edit::{Edit, EditField};
use super::harmony::{Harmony, folded};
use super::sweep::{Sweep, SweepTarget};
use crate::sequencer::settings::LaneSettings;

const HIGHEST_NOTE: f64 = 127.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Voicing {
    /// This MIDI note is sent.
    pub note: u8,
    pub tuning: Tuning,
    pub slice: Option<Slice>,
    /// A step's own Decay, Reverse, Start and Filter replace the lane's. The last two are shares.
    pub decay_ms: Option<f32>,
    pub reverse: Option<bool>,
    pub start: Option<f32>,
    pub filter: Option<f32>,
    /// Sweep adds these shares of their controls' travel to Start and Decay.
    pub swept_start: f32,
    pub swept_decay: f32,
}

/// A hit's tuning is added to the lane's Tune.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tuning {
    /// A drum is moved by its step's Pitch, and by Sweep.
    By { semitones: f32 },
    /// A melody is tuned to its note, which Pitch can put between two keys. A sound that does not
    /// know its own note is taken to be at `lane_note`.
    To { note: f32, lane_note: u8 },
}

impl Default for Tuning {
    fn default() -> Self {
        Self::By { semitones: 0.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slice {
    pub number: u32,
    pub count: u32,
    /// If the lane's next hit plays on from this slice, it comes in this many beats.
    pub followed_in: Option<f64>,
}

impl Slice {
    /// Returns the slice that step `index` plays, if the lane is sliced.
    pub fn of_step(lane: &LaneSettings, index: i64, edit: &Edit) -> Option<Self> {
        if !lane.is_sliced() {
            return None;
        }
        let number = match edit.get(EditField::Slice) {
            Some(number) => number as i64,
            None => index * i64::from(lane.slice_stride),
        };
        Some(Self {
            number: number.rem_euclid(lane.slices.into()) as u32,
            count: lane.slices,
            followed_in: None,
        })
    }

    pub fn is_last(self) -> bool {
        self.number + 1 == self.count
    }
}

/// A melodic hit is a degree until a harmony gives it a note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Degree {
    /// The number includes Transpose.
    pub number: i32,
    pub lane_note: u8,
    /// The step's Pitch and Sweep add this many semitones.
    pub pitch: f32,
}

impl Voicing {
    /// Returns the voicing of step `index` as a drum would have it.
    pub fn of_step(lane: &LaneSettings, index: i64, edit: &Edit) -> Self {
        Self {
            note: lane.note,
            tuning: Tuning::By {
                semitones: edit.get(EditField::Pitch).unwrap_or(0.0),
            },
            slice: Slice::of_step(lane, index, edit),
            decay_ms: edit.get(EditField::Decay),
            reverse: edit.get(EditField::Reverse).map(|value| value > 0.0),
            start: edit.share(EditField::Start).map(|share| share as f32),
            filter: edit.share(EditField::Filter).map(|share| share as f32),
            swept_start: 0.0,
            swept_decay: 0.0,
        }
    }

    /// Adds what `sweep` does to the hit on step `index`. A melody's Tune is in its `Degree`.
    #[inline]
    pub fn swept(mut self, sweep: &Sweep, index: i64) -> Self {
        let offset = || sweep.offset(index as f64);
        match (sweep.target, &mut self.tuning) {
            (SweepTarget::Start, _) => self.swept_start = offset() as f32,
            (SweepTarget::Decay, _) => self.swept_decay = offset() as f32,
            (SweepTarget::Tune, Tuning::By { semitones }) => {
                *semitones += (Sweep::SEMITONES * offset()) as f32;
            }
            _ => {}
        }
        self
    }

    pub fn at_degree(self, degree: Degree, harmony: Harmony) -> Self {
        let in_scale = harmony.note(degree.lane_note, degree.number);
        self.at_note(in_scale as f32 + degree.pitch, degree.lane_note)
    }

    pub fn at_note(self, note: f32, lane_note: u8) -> Self {
        let nearest = (note + 0.5).floor();
        let sent = folded(nearest.into(), 0.0, HIGHEST_NOTE) as f32;
        Self {
            note: sent as u8,
            tuning: Tuning::To {
                note: sent + (note - nearest),
                lane_note,
            },
            ..self
        }
    }

    /// Tells whether `next` is this sound going on into its next slice.
    pub fn goes_on_as(&self, next: &Self) -> bool {
        let slice = self.slice.map(|slice| Slice {
            number: (slice.number + 1) % slice.count,
            followed_in: None,
            ..slice
        });
        // The filter comes after the voices, and so does not part them.
        let filter = next.filter;
        slice.is_some()
            && *next
                == Self {
                    slice,
                    filter,
                    ..*self
                }
    }
}
