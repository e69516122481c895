//! Turns the peaks that the audio thread reports into meters that fall slowly enough to be read.

use crate::LANES;
use crate::patch::Kind;
use crate::state::Peaks;

const FALL_DB_PER_SECOND: f32 = 40.0;

/// A meter shows the left and the right level, in dB.
#[derive(Clone, Copy)]
pub struct Meter(pub [f32; 2]);

impl Default for Meter {
    fn default() -> Self {
        Self([Kind::SILENT_DB; 2])
    }
}

impl Meter {
    pub fn louder_side(self) -> f32 {
        let Self([left, right]) = self;
        left.max(right)
    }

    fn follow(&mut self, peaks: [f32; 2], seconds: f32) {
        for (level, peak) in self.0.iter_mut().zip(peaks) {
            let fallen = *level - FALL_DB_PER_SECOND * seconds;
            // An infinite level would never fall.
            let peak_db = 20.0 * peak.min(f32::MAX).log10();
            *level = peak_db.max(fallen).max(Kind::SILENT_DB);
        }
    }
}

#[derive(Default)]
pub struct Meters {
    pub lanes: [Meter; LANES],
    pub main: Meter,
    /// The main output has gone this many dB over full scale since the clip light was cleared.
    pub clipped_by: Option<f32>,
}

impl Meters {
    /// Takes in the peaks of the last so many seconds.
    pub fn follow(&mut self, peaks: &Peaks, seconds: f32) {
        for (meter, peaks) in self.lanes.iter_mut().zip(peaks.lanes) {
            meter.follow(peaks, seconds);
        }
        self.main.follow(peaks.main, seconds);
        if peaks.main.iter().any(|&peak| peak > 1.0) {
            let before = self.clipped_by.unwrap_or(0.0);
            self.clipped_by = Some(before.max(self.main.louder_side()));
        }
    }

    pub fn clear_clip(&mut self) {
        self.clipped_by = None;
        // What is still falling would otherwise count for the next clip.
        self.main = Meter::default();
    }

    pub fn are_moving(&self) -> bool {
        let mut meters = self.lanes.iter().chain([&self.main]);
        meters.any(|meter| meter.louder_side() > Kind::SILENT_DB)
    }
}
