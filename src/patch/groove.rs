//! Turns played notes into a patch that plays them again.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::arrangement::SceneContent;
use super::params::{Global, LaneParam, note_name};
use super::source::Source;
use super::whole::Patch;
use crate::LANES;
use crate::euclid::MAX_STEPS;
use crate::sampler::{Choke, Drum};
use crate::sequencer::{BarReport, Edit, EditField, Rate};

/// Channel 10, from 0.
const DRUM_CHANNEL: u8 = 9;
/// What 64 sixteenths hold.
const MOST_BEATS: f64 = 16.0;
const HI_HATS: [u8; 3] = [42, 44, 46];
/// Leaves room for several lanes at full velocity.
const LEVEL_DB: f32 = -3.0;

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

/// A note on a step: its velocity, and how late it is in thousandths of a step.
type Stroke = (u8, i16);

impl Performance {
    /// The patch, and a phrase for each kind of note that it leaves out.
    pub fn fit(mut self) -> Result<(Patch, Vec<String>), String> {
        let mut left_out = Vec::new();
        let mut keep =
            |notes: &mut Vec<PlayedNote>, reason: &str, is_kept: &dyn Fn(&PlayedNote) -> bool| {
                let before = notes.len();
                notes.retain(is_kept);
                left_out.extend(
                    (notes.len() < before)
                        .then(|| format!("{} {reason}", count(before - notes.len(), "note"))),
                );
            };
        if self.notes.iter().any(|note| note.channel == DRUM_CHANNEL) {
            keep(&mut self.notes, "outside channel 10", &|note| {
                note.channel == DRUM_CHANNEL
            });
        }
        let bar = BarReport {
            meter: Some(self.meter),
            ..BarReport::default()
        }
        .beats_per_bar();
        let [first, last] =
            [f64::min, f64::max].map(|pick| self.notes.iter().map(|note| note.beats).reduce(pick));
        let (first, last) = first.zip(last).ok_or("it has no notes")?;
        let most_bars = (MOST_BEATS / bar).floor().max(1.0);
        let silent_bars = if first < most_bars * bar {
            0.0
        } else {
            (first / bar).floor()
        };
        let bars = most_bars.min((last / bar).floor() + 1.0 - silent_bars);
        self.notes
            .iter_mut()
            .for_each(|note| note.beats -= silent_bars * bar);
        keep(
            &mut self.notes,
            &format!("after bar {}", silent_bars + bars),
            &|note| note.beats < bars * bar,
        );

        let mut keys = by_use(self.notes.iter().map(|note| note.key));
        let unused: Vec<_> = keys
            .drain(keys.len().min(LANES)..)
            .map(|key| format!("{key} ({})", note_name(key)))
            .collect();
        keep(
            &mut self.notes,
            &format!("beyond the eight most used, on {}", unused.join(", ")),
            &|note| keys.contains(&note.key),
        );
        keys.sort_unstable();

        let mut patch = Patch::default();
        let mut content = patch.content(0);
        content.values.set(Global::Tempo, self.tempo as f32);
        (0..LANES).for_each(|lane| content.values.set(LaneParam::Hits.of(lane), 0.0));
        let mut merged = 0;
        for (lane, &key) in keys.iter().enumerate() {
            let notes: Vec<_> = self
                .notes
                .iter()
                .copied()
                .filter(|note| note.key == key)
                .collect();
            let (rate, steps) = best_grid(&notes, bars * bar).ok_or_else(|| {
                format!("no Rate spans a bar of {}/{}", self.meter.0, self.meter.1)
            })?;
            merged += notes.len() - steps.iter().flatten().count();
            put_lane(&mut content, lane, &notes, rate, &steps);
            patch.sources[lane] = Source::Drum(Drum::for_note(key));
        }
        patch.set_content(0, &content);
        left_out.extend(
            (merged > 0).then(|| format!("{} with no step to itself", count(merged, "note"))),
        );
        left_out.extend((silent_bars > 0.0).then(|| {
            format!(
                "{} of silence at the start",
                count(silent_bars as usize, "bar")
            )
        }));
        Ok((patch, left_out))
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Each value once, the most used first.
fn by_use<T: Ord + Copy>(values: impl Iterator<Item = T>) -> Vec<T> {
    let mut uses = BTreeMap::<T, usize>::new();
    values.for_each(|value| *uses.entry(value).or_default() += 1);
    let mut values: Vec<T> = uses.keys().copied().collect();
    values.sort_by_key(|value| Reverse(uses[value]));
    values
}

/// 1/16, unless another Rate keeps more of the notes or spares them every Nudge.
fn best_grid(notes: &[PlayedNote], beats: f64) -> Option<(Rate, Vec<Option<Stroke>>)> {
    let grids = Rate::ALL
        .iter()
        .filter_map(|&rate| Some((rate, on_grid(notes, beats, rate.beats()?)?)));
    grids.min_by_key(|(rate, steps)| {
        let needs_nudges = steps.iter().flatten().any(|stroke| stroke.1 != 0);
        (
            Reverse(steps.iter().flatten().count()),
            needs_nudges,
            *rate != Rate::Sixteenth,
            steps.len(),
        )
    })
}

/// `None` if steps of that length do not span the beats. Of two notes on one step the louder stays.
fn on_grid(notes: &[PlayedNote], beats: f64, step_beats: f64) -> Option<Vec<Option<Stroke>>> {
    let count = (beats / step_beats).round();
    if (count * step_beats - beats).abs() > 1e-6 || !(1.0..=MAX_STEPS.into()).contains(&count) {
        return None;
    }
    let mut steps = vec![None; count as usize];
    for note in notes {
        let place = note.beats / step_beats;
        // Halfway between two steps goes to the earlier, so that the last step can have it.
        let nearest = (place - 0.5 - 1e-9).ceil();
        if let Some(step) = steps
            .get_mut(nearest as usize)
            .filter(|step| step.is_none_or(|old: Stroke| old.0 < note.velocity))
        {
            *step = Some((note.velocity, ((place - nearest) * 1000.0).round() as i16));
        }
    }
    Some(steps)
}

fn put_lane(
    content: &mut SceneContent,
    lane: usize,
    notes: &[PlayedNote],
    rate: Rate,
    steps: &[Option<Stroke>],
) {
    let repeats = |period: &usize| {
        steps.len().is_multiple_of(*period) && steps[*period..] == steps[..steps.len() - period]
    };
    let steps = &steps[..(1..steps.len()).find(repeats).unwrap_or(steps.len())];
    let velocity = by_use(steps.iter().flatten().map(|stroke| stroke.0))
        .first()
        .copied()
        .unwrap_or(100);
    // The lane has a Nudge only if most of its notes share it.
    let nudges = || steps.iter().flatten().map(|stroke| stroke.1);
    let is_shared =
        |&nudge: &i16| 2 * nudges().filter(|&other| other == nudge).count() > nudges().count();
    let nudge = nudges().find(is_shared).unwrap_or(0);
    let edit = |(own_velocity, own_nudge): Stroke| {
        Edit::default()
            .with(
                EditField::Velocity,
                (own_velocity != velocity).then_some(own_velocity.into()),
            )
            .with(
                EditField::Nudge,
                (own_nudge != nudge).then_some(f32::from(own_nudge) / 10.0),
            )
    };
    content.fit_lane(
        lane,
        &Vec::from_iter(steps.iter().map(|step| step.map(edit))),
    );
    let choke = if HI_HATS.contains(&notes[0].key) {
        Choke::A
    } else {
        Choke::Off
    };
    for (param, value) in [
        (LaneParam::Rate, rate as u8 as f32),
        (LaneParam::Note, notes[0].key.into()),
        (
            LaneParam::Channel,
            (by_use(notes.iter().map(|note| note.channel))[0] + 1).into(),
        ),
        (LaneParam::Velocity, velocity.into()),
        (LaneParam::Nudge, f32::from(nudge) / 10.0),
        (LaneParam::Choke, choke as u8 as f32),
        (LaneParam::Level, LEVEL_DB),
        (LaneParam::Pan, 0.0),
    ] {
        content.values.set(param.of(lane), value);
    }
}
