//! Turns played notes into a patch that plays them again.

mod grid;
mod lane;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use self::grid::Grid;
use super::arrangement::SCENE_A;
use super::params::{Global, LaneParam, note_name};
use super::source::Source;
use super::whole::Patch;
use crate::LANES;
use crate::sampler::Drum;
use crate::sequencer::BarReport;

/// Channel 10, from 0.
const DRUM_CHANNEL: u8 = 9;
/// What 64 sixteenths hold.
const MOST_BEATS: f64 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlayedNote {
    pub beats: f64,
    /// From 0.
    pub channel: u8,
    pub key: u8,
    pub velocity: u8,
}

pub struct Performance {
    pub notes: Vec<PlayedNote>,
    pub tempo: f64,
    pub meter: (i32, i32),
}

/// The bars of a performance that the patch plays.
struct Excerpt {
    silent_bars_before: f64,
    beats: f64,
}

impl Performance {
    /// The patch, and a phrase for each kind of note that it leaves out.
    pub fn fit(mut self) -> Result<(Patch, Vec<String>), String> {
        let mut left_out = Vec::new();
        self.keep_drum_channel(&mut left_out);
        let excerpt = self.keep_first_bars(&mut left_out)?;
        let keys = self.keep_most_used_keys(&mut left_out);
        let patch = self.patch_of(&keys, excerpt.beats, &mut left_out)?;
        if excerpt.silent_bars_before > 0.0 {
            let silence = count(excerpt.silent_bars_before as usize, "bar");
            left_out.push(format!("{silence} of silence at the start"));
        }
        Ok((patch, left_out))
    }

    /// With no notes on that channel, any of the others may be the drums.
    fn keep_drum_channel(&mut self, left_out: &mut Vec<String>) {
        let is_drum = |note: &PlayedNote| note.channel == DRUM_CHANNEL;
        if self.notes.iter().any(is_drum) {
            self.keep(is_drum, "outside channel 10", left_out);
        }
    }

    /// As many as a lane can hold. Silence at the start is skipped only if it would fill them all.
    fn keep_first_bars(&mut self, left_out: &mut Vec<String>) -> Result<Excerpt, String> {
        let report = BarReport {
            meter: Some(self.meter),
            ..BarReport::default()
        };
        let bar_beats = report.beats_per_bar();
        let times = || self.notes.iter().map(|note| note.beats);
        let first = times().reduce(f64::min).ok_or("it has no notes")?;
        let last = times().fold(first, f64::max);
        let most_bars = (MOST_BEATS / bar_beats).floor().max(1.0);
        let silent_bars = if first < most_bars * bar_beats {
            0.0
        } else {
            (first / bar_beats).floor()
        };
        let bars = most_bars.min((last / bar_beats).floor() + 1.0 - silent_bars);
        let beats = bars * bar_beats;

        for note in &mut self.notes {
            note.beats -= silent_bars * bar_beats;
        }
        let reason = format!("after bar {}", silent_bars + bars);
        self.keep(|note| note.beats < beats, &reason, left_out);
        Ok(Excerpt {
            silent_bars_before: silent_bars,
            beats,
        })
    }

    /// Returns a key for each lane that gets one, the lowest first.
    fn keep_most_used_keys(&mut self, left_out: &mut Vec<String>) -> Vec<u8> {
        let mut keys = by_use(self.notes.iter().map(|note| note.key));
        let spare_keys = keys.split_off(keys.len().min(LANES));
        let spare_names: Vec<String> = spare_keys
            .into_iter()
            .map(|key| format!("{key} ({})", note_name(key)))
            .collect();
        let reason = format!("beyond the eight most used, on {}", spare_names.join(", "));
        self.keep(|note| keys.contains(&note.key), &reason, left_out);
        keys.sort_unstable();
        keys
    }

    fn keep(
        &mut self,
        is_kept: impl Fn(&PlayedNote) -> bool,
        reason: &str,
        left_out: &mut Vec<String>,
    ) {
        let before = self.notes.len();
        self.notes.retain(is_kept);
        let dropped = before - self.notes.len();
        if dropped > 0 {
            left_out.push(format!("{} {reason}", count(dropped, "note")));
        }
    }

    fn patch_of(
        &self,
        keys: &[u8],
        beats: f64,
        left_out: &mut Vec<String>,
    ) -> Result<Patch, String> {
        let mut patch = Patch::default();
        let mut content = patch.content(SCENE_A);
        content.values.set(Global::Tempo, self.tempo as f32);
        for lane in 0..LANES {
            content.values.set(LaneParam::Hits.of(lane), 0.0);
        }
        let mut merged = 0;
        for (lane, &key) in keys.iter().enumerate() {
            let mut notes = self.notes.clone();
            notes.retain(|note| note.key == key);
            let Some(grid) = Grid::best(&notes, beats) else {
                let (top, bottom) = self.meter;
                return Err(format!("no Rate spans a bar of {top}/{bottom}"));
            };
            merged += notes.len() - grid.stroke_count();
            lane::write(&mut content, lane, &notes, &grid);
            patch.sources[lane] = Source::Drum(Drum::for_note(key));
        }
        patch.set_content(SCENE_A, &content);
        if merged > 0 {
            left_out.push(format!("{} with no step to itself", count(merged, "note")));
        }
        Ok(patch)
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Each value once, the most used first.
fn by_use<T: Ord + Copy>(values: impl Iterator<Item = T>) -> Vec<T> {
    let mut uses = BTreeMap::<T, usize>::new();
    for value in values {
        *uses.entry(value).or_default() += 1;
    }
    let mut values: Vec<T> = uses.keys().copied().collect();
    values.sort_by_key(|value| Reverse(uses[value]));
    values
}
