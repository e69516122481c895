//! Puts each of a file's drum notes in its bar, and counts the bars.

use super::bars::Bars;
use super::strokes::on_steps;
use super::{Performance, PlayedNote, SIXTEENTH, TINY, say_left_out};

/// This is channel 10, as channels count from 0.
pub(super) const DRUM_CHANNEL: u8 = 9;
/// MIDI assumes this tempo of a file that names none.
const DEFAULT_TEMPO: f64 = 120.0;
/// Programs put an End of Track a tick or two off its bar line.
const END_TOLERANCE_BEATS: f64 = 0.009;
/// These are the steps of the Rates 1/64 and 1/32T, in beats.
const FINE_STEPS: [f64; 2] = [1.0 / 16.0, 1.0 / 12.0];

#[derive(Clone, Copy, Debug)]
pub struct Note {
    pub beats: f64,
    /// The note's step begins at this beat, which decides its bar.
    pub place: f64,
    pub channel: u8,
    pub key: u8,
    pub velocity: u8,
}

impl Note {
    pub(super) fn counted_from(self, start: f64) -> Self {
        Self {
            beats: self.beats - start,
            place: self.place - start,
            ..self
        }
    }
}

pub struct Clip {
    /// The file is kept as it was read, so that it can be read again under a drum map.
    pub(super) performance: Performance,
    /// The notes are in the order of their places, and there is at least one.
    pub(super) notes: Vec<Note>,
    pub(super) bars: Bars,
    pub bar_count: i64,
    /// These phrases name what every form of fit leaves out.
    pub(super) left_out: Vec<String>,
}

impl Clip {
    pub fn new(mut performance: Performance) -> Result<Self, String> {
        let mut left_out = performance.left_out.clone();
        let mut played = performance.notes.clone();
        // With no notes on that channel, any of the others may be the drums.
        if played.iter().any(|note| note.channel == DRUM_CHANNEL) {
            let before = played.len();
            played.retain(|note| note.channel == DRUM_CHANNEL);
            say_left_out(&mut left_out, before - played.len(), "outside channel 10");
        }
        if played.is_empty() {
            return Err("it has no notes".into());
        }
        performance
            .tempos
            .sort_by(|a, b| a.beats.total_cmp(&b.beats));
        performance
            .meters
            .sort_by(|a, b| a.beats.total_cmp(&b.beats));
        let mut clip = Self {
            notes: placed(played),
            bars: Bars::new(&performance.meters),
            bar_count: 0,
            performance,
            left_out,
        };
        clip.bar_count = clip.count_bars(clip.performance.end_beats);
        Ok(clip)
    }

    fn count_bars(&self, end_beats: f64) -> i64 {
        let last_bar = self.bars.bar_at(self.notes[self.notes.len() - 1].place);
        let last_line = self.bars.line(last_bar);
        let (earlier, last) = self.notes.split_at(self.count_before(last_line));

        let end_bar = self.bars.bar_at(end_beats + END_TOLERANCE_BEATS);
        let ends_on_a_line = end_beats - self.bars.line(end_bar) <= END_TOLERANCE_BEATS;
        let is_only_early = !earlier.is_empty() && last.iter().all(|note| note.beats < last_line);
        let fewest_bars = if is_only_early {
            last_bar
        } else {
            last_bar + 1
        };
        if ends_on_a_line && (fewest_bars..=last_bar + 2).contains(&end_bar) {
            return end_bar;
        }
        let is_downbeat =
            |note: &Note| note.place - self.bars.line(self.bars.bar_at(note.place)) < TINY;
        let only_closes = last.iter().all(is_downbeat) && !earlier.iter().all(is_downbeat);
        if only_closes { last_bar } else { last_bar + 1 }
    }

    fn count_before(&self, beats: f64) -> usize {
        self.notes.partition_point(|note| note.place < beats - TINY)
    }

    /// Returns the notes from `start` to `end`, with their times counted from `start`.
    pub(super) fn between(&self, start: f64, end: f64) -> Vec<Note> {
        let notes = &self.notes[self.count_before(start)..self.count_before(end)];
        notes.iter().map(|note| note.counted_from(start)).collect()
    }

    /// Returns the bars that have notes, each with its own.
    pub(super) fn played_bars(&self) -> impl Iterator<Item = (i64, &[Note])> {
        let bar_of = |note: &Note| self.bars.bar_at(note.place);
        let notes = &self.notes[..self.count_before(self.bars.line(self.bar_count))];
        let bars = notes.chunk_by(move |a, b| bar_of(a) == bar_of(b));
        bars.map(move |notes| (bar_of(&notes[0]), notes))
    }

    /// Returns the notes just before `end` that go round to a step 0 which `taken` leaves free.
    /// Their times count from `start`.
    pub(super) fn early_downbeats(&self, start: f64, end: f64, taken: &[Note]) -> Vec<Note> {
        let mut is_free = [true; 128];
        for note in taken.iter().filter(|note| note.place < TINY) {
            is_free[usize::from(note.key)] = false;
        }
        let mut notes = self.between(start, end + 2.0 * TINY).split_off(taken.len());
        notes.retain(|note| note.beats < end - start - TINY && is_free[usize::from(note.key)]);
        notes
    }

    /// Returns phrases for the notes before `start` and after `end`. Of the later ones,
    /// `used_after` are played all the same, and so are not counted.
    pub(super) fn outside(&self, start: f64, end: f64, used_after: usize) -> Vec<String> {
        let mut left_out = Vec::new();
        let before = format!("before bar {}", self.bars.bar_at(start) + 1);
        say_left_out(&mut left_out, self.count_before(start), &before);
        let after = format!("after bar {}", self.bars.bar_at(end - TINY) + 1);
        let later = self.notes.len() - self.count_before(end);
        say_left_out(&mut left_out, later - used_after, &after);
        left_out
    }

    /// Returns the tempo at the bar's first note. The file's first tempo also holds before its own
    /// place.
    pub(super) fn tempo_in(&self, bar: i64) -> f64 {
        let line = self.bars.line(bar);
        let first_note = self.notes.get(self.count_before(line));
        let beats = first_note
            .map_or(line, |note| note.place)
            .min(self.bars.line(bar + 1) - SIXTEENTH);
        let earliest = self
            .performance
            .tempos
            .first()
            .map_or(0.0, |mark| mark.beats);
        let horizon = (beats + END_TOLERANCE_BEATS).max(earliest);
        let in_force = self
            .performance
            .tempos
            .iter()
            .rfind(|mark| mark.beats <= horizon);
        in_force.map_or(DEFAULT_TEMPO, |mark| mark.value)
    }

    pub(super) fn changes_tempo(&self, tempo: f64, start: f64, end: f64) -> bool {
        let inside = start + END_TOLERANCE_BEATS..end;
        let mut marks = self.performance.tempos.iter();
        marks.any(|mark| inside.contains(&mark.beats) && mark.value != tempo)
    }
}

/// A note's step is the nearest sixteenth, or that of its ratchet, or its own on a finer grid.
fn placed(mut played: Vec<PlayedNote>) -> Vec<Note> {
    played.sort_by(|a, b| a.key.cmp(&b.key).then(a.beats.total_cmp(&b.beats)));
    let mut notes = Vec::with_capacity(played.len());
    for drum in played.chunk_by(|a, b| a.key == b.key) {
        let times = Vec::from_iter(drum.iter().map(|note| note.beats));
        let is_fine = lies_on_a_fine_grid(&times);
        for on_step in on_steps(&times, SIXTEENTH) {
            for note in &drum[on_step.first..][..on_step.strokes] {
                let sixteenth = on_step.step as f64 * SIXTEENTH;
                let is_early = is_fine && note.beats < sixteenth - TINY;
                notes.push(Note {
                    beats: note.beats,
                    place: if is_early {
                        sixteenth - SIXTEENTH
                    } else {
                        sixteenth
                    },
                    channel: note.channel,
                    key: note.key,
                    velocity: note.velocity,
                });
            }
        }
    }
    notes.sort_by(|a, b| a.place.total_cmp(&b.place));
    notes
}

/// A drum that is all on such a grid, and partly on the sixteenths, was not played early by a hand.
fn lies_on_a_fine_grid(times: &[f64]) -> bool {
    let is_on = |time: f64, step: f64| (time - (time / step).round() * step).abs() < 1e-3;
    let is_all_on = |step: f64| times.iter().all(|&time| is_on(time, step));
    FINE_STEPS.into_iter().any(is_all_on) && times.iter().any(|&time| is_on(time, SIXTEENTH))
}
