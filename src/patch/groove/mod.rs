//! Turns played notes into a patch that plays them again: as they were, simplified, or as a song.

mod bars;
mod clip;
mod drums;
mod feel;
mod grid;
mod lane;
mod levels;
mod likeness;
mod mapped;
mod merge;
mod opening;
mod simple;
mod song;
mod strokes;

use std::cmp::Reverse;
use std::collections::BTreeMap;

pub use self::clip::Clip;
use self::drums::Lanes;
pub use self::merge::Takes;
use super::{Family, Global, LaneParam, Patch, SCENE_A, Source};
use crate::LANES;
use crate::sampler::{Choke, Drum};
use crate::sequencer::Meter;

const SIXTEENTH: f64 = 0.25;
/// This many beats make 64 sixteenths. A stretch is the most whole bars that fit in them.
const MOST_BEATS: f64 = 16.0;
/// This many beats are far less than any file's tick.
const TINY: f64 = 1e-6;
/// The Tempo parameter's own rounding moves a tempo by less than this.
const TEMPO_TOLERANCE: f64 = 0.01;
/// This level leaves room for several lanes at full velocity.
const LEVEL_DB: f32 = -3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlayedNote {
    pub beats: f64,
    /// Channels count from 0.
    pub channel: u8,
    pub key: u8,
    pub velocity: u8,
}

/// Holds a tempo or a meter, and where it comes into force.
#[derive(Clone, Copy)]
pub struct Mark<T> {
    pub beats: f64,
    pub value: T,
}

/// Holds what was read from a file, in any order.
#[derive(Clone, Default)]
pub struct Performance {
    pub notes: Vec<PlayedNote>,
    pub tempos: Vec<Mark<f64>>,
    pub meters: Vec<Mark<Meter>>,
    /// The latest End of Track comes at this beat.
    pub end_beats: f64,
    /// Each part of the file that could not be read has a phrase here.
    pub left_out: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Form {
    #[default]
    AsPlayed,
    Simple,
    Song,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Request {
    pub form: Form,
    /// Bars count from 1 here.
    pub from_bar: Option<i64>,
    /// If the lanes are to keep their sounds, each drum goes to a lane of its family.
    pub families: Option<[Family; LANES]>,
}

pub struct Fitted {
    pub patch: Patch,
    pub meter: Meter,
    /// These are the first and the last bar that were taken, counted from 1.
    pub bars: [i64; 2],
    /// Each kind of thing that was left out has a phrase here.
    pub left_out: Vec<String>,
    form: Form,
    lanes: Lanes,
}

impl Fitted {
    /// Says which bars the fit took, and what it left out.
    pub fn report(&self) -> String {
        let bars = match self.bars {
            [first, last] if first == last => format!("bar {first}"),
            [first, last] => format!("bars {first} to {last}"),
        };
        let mut text = match self.form {
            Form::Simple => format!("Took the usual hits of {bars}."),
            Form::AsPlayed | Form::Song => format!("Took {bars}."),
        };
        if !self.left_out.is_empty() {
            text += &format!(" Left out: {}.", self.left_out.join("; "));
        }
        text
    }
}

/// Holds what a form makes of the clip from some bar on.
struct Draft {
    patch: Patch,
    lanes: Lanes,
    /// The draft stands for the file from this beat to `end`.
    start: f64,
    end: f64,
    left_out: Vec<String>,
}

impl Clip {
    pub fn fit(&self, request: &Request) -> Result<Fitted, String> {
        let first_bar = self.first_bar(request)?;
        let meter = self.bars.meter_of(first_bar);
        let mut draft = match request.form {
            Form::AsPlayed => self.as_played(first_bar, request)?,
            Form::Simple => simple::fit(self, first_bar, request)?,
            Form::Song => song::fit(self, first_bar, request)?,
        };
        let tempo = self.tempo_in(first_bar);
        draft.patch.values.set(Global::Tempo, tempo as f32);
        give_sounds(&mut draft.patch, &draft.lanes);

        let bars = [draft.start, draft.end - TINY].map(|beats| self.bars.bar_at(beats) + 1);
        let mut left_out = self.left_out.clone();
        left_out.append(&mut draft.left_out);
        if self.changes_tempo(tempo, draft.start, draft.end) {
            left_out.push("changes of tempo".into());
        }
        if self.bars.changes_between(draft.start, draft.end) {
            left_out.push("changes of meter".into());
        }
        if (f64::from(draft.patch.values[Global::Tempo]) - tempo).abs() > TEMPO_TOLERANCE {
            left_out.push(format!(
                "its tempo of {tempo:.0} BPM, as Tempo goes from 20 to 400"
            ));
        }
        Ok(Fitted {
            patch: draft.patch,
            meter,
            bars,
            left_out,
            form: request.form,
            lanes: draft.lanes,
        })
    }

    /// Returns the bar at which the fit begins, counted from 0.
    fn first_bar(&self, request: &Request) -> Result<i64, String> {
        let first_bar = match request.from_bar {
            Some(bar) if bar < 1 => return Err("bars count from 1".into()),
            Some(bar) if bar > self.bar_count => {
                let bars = count(self.bar_count as usize, "bar");
                return Err(format!("there is no bar {bar}, as it has {bars}"));
            }
            Some(bar) => bar - 1,
            None if request.form == Form::Song => self.bars.bar_at(self.notes[0].place),
            None if self.bars.line(self.bar_count) <= MOST_BEATS + TINY => 0,
            None => opening::first_bar_of_groove(self),
        };
        self.bars.check_meter(first_bar)?;
        Ok(first_bar)
    }

    fn as_played(&self, first_bar: i64, request: &Request) -> Result<Draft, String> {
        let start = self.bars.line(first_bar);
        let mut end = self.bars.line(self.bar_count);
        if end - start > MOST_BEATS + TINY {
            end = end.min(self.bars.next_change(first_bar));
        }
        let bar_beats = self.bars.beats_of(first_bar);
        let bars = ((end - start) / bar_beats - TINY).ceil();
        let beats = bars.min(stretch_bars(bar_beats) as f64) * bar_beats;

        let mut notes = self.between(start, start + beats);
        let going_round = self.early_downbeats(start, start + beats, &notes);
        let mut left_out = self.outside(start, start + beats, going_round.len());
        notes.extend(going_round);
        if notes.is_empty() {
            return Err(no_notes_from(first_bar));
        }
        let lanes = Lanes::new(&notes, request.families, &mut left_out);
        let mut patch = Patch::default();
        let mut content = patch.content(SCENE_A);
        let crowded = lane::write_all(&mut content, &lanes, &notes, beats)?;
        patch.set_content(SCENE_A, &content);
        say_left_out(&mut left_out, crowded, "with no step to itself");
        Ok(Draft {
            patch,
            lanes,
            start,
            end: start + beats,
            left_out,
        })
    }
}

fn give_sounds(patch: &mut Patch, lanes: &Lanes) {
    for lane in 0..LANES {
        let Some(drum) = lanes.drums[lane] else {
            continue;
        };
        let sound = Drum::for_note(drum.key);
        let is_hi_hat = matches!(sound, Drum::ClosedHat | Drum::OpenHat);
        let choke = if is_hi_hat { Choke::A } else { Choke::Off };
        patch.sources[lane] = Source::Drum(sound);
        let mut set = |param: LaneParam, value: f32| patch.values.set(param.of(lane), value);
        set(LaneParam::Channel, f32::from(drum.channel + 1));
        set(LaneParam::Choke, f32::from(choke as u8));
        set(LaneParam::Level, LEVEL_DB);
        set(LaneParam::Pan, 0.0);
    }
}

fn stretch_bars(bar_beats: f64) -> i64 {
    (MOST_BEATS / bar_beats + TINY).floor().max(1.0) as i64
}

fn no_notes_from(first_bar: i64) -> String {
    format!(
        "it has no notes in the bars from {} on that would be taken",
        first_bar + 1
    )
}

fn say_left_out(left_out: &mut Vec<String>, notes: usize, reason: &str) {
    if notes > 0 {
        left_out.push(format!("{} {reason}", count(notes, "note")));
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Returns each value once, with the most used first.
fn by_use<T: Ord + Copy>(values: impl Iterator<Item = T>) -> Vec<T> {
    let mut uses = BTreeMap::<T, usize>::new();
    for value in values {
        *uses.entry(value).or_default() += 1;
    }
    let mut values: Vec<T> = uses.keys().copied().collect();
    values.sort_by_key(|value| Reverse(uses[value]));
    values
}

/// Of two values in the middle, this returns the upper.
fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
