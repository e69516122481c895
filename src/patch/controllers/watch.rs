//! Watches the incoming MIDI for a moment, to tell which knob the user means and what kind it is.

use std::cmp::Reverse;

use super::{HIGHEST_VALUE, Knob, Mode, Sends};
use crate::patch::{Kind, LaneParam, ParamId};

/// A knob is watched for this long from its first message.
const MOMENT_SECONDS: f64 = 1.0;
/// A fader sends this many messages well within the moment, and they leave no doubt.
const ENOUGH_MESSAGES: usize = 16;
/// MIDI that never names a knob, such as a clip's notes, is not gathered without end.
const MOST_MESSAGES: usize = 1024;
/// A 14-bit controller's fine half is this many numbers above its coarse half.
const FINE_OFFSET: u8 = 32;
/// A quick hand makes an encoder send up to this many notches at once, and a knob skip as many.
const MOST_NOTCHES: u8 = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KnobMessage {
    /// A note's press has the value 127, and its release 0.
    Value(Knob, u8),
    ProgramChange {
        channel: u8,
    },
}

impl KnobMessage {
    pub fn press(knob: Knob) -> Self {
        Self::Value(knob, HIGHEST_VALUE)
    }

    pub fn release(knob: Knob) -> Self {
        Self::Value(knob, 0)
    }
}

/// A trace is all that one knob has sent.
struct Trace {
    knob: Knob,
    /// Its first message came at so many seconds.
    since: f64,
    values: Vec<u8>,
}

#[derive(Default)]
pub struct Watch {
    /// Each message comes with its time in seconds.
    heard: Vec<(f64, KnobMessage)>,
}

impl Watch {
    pub fn hear(&mut self, messages: impl IntoIterator<Item = KnobMessage>, now: f64) {
        let is_stale = |&(time, _): &(f64, _)| now - time >= MOMENT_SECONDS;
        let is_spent = self.heard.last().is_some_and(is_stale) || self.heard.len() > MOST_MESSAGES;
        if is_spent && self.knob().is_none() {
            self.heard.clear();
        }
        self.heard
            .extend(messages.into_iter().map(|message| (now, message)));
    }

    /// Returns the knob that the user seems to mean so far.
    pub fn knob(&self) -> Option<Knob> {
        self.likeliest().map(|trace| trace.knob)
    }

    pub fn has_seen_enough(&self, now: f64) -> bool {
        self.likeliest().is_some_and(|trace| {
            now - trace.since >= MOMENT_SECONDS || trace.values.len() >= ENOUGH_MESSAGES
        })
    }

    /// Returns the knob that the user seems to mean, and the mode in which it is to move `parameter`.
    pub fn verdict(&self, parameter: ParamId) -> Option<(Knob, Mode)> {
        let trace = self.likeliest()?;
        // The coarse half of a 14-bit fader repeats itself, as an encoder does.
        let mode = if self.pairs().any(|[coarse, _]| coarse == trace.knob) {
            Mode::Absolute
        } else {
            mode_of(&trace, parameter)
        };
        Some((trace.knob, mode))
    }

    /// A controller beats a note, as a fader may send one when it is touched. Of several
    /// controllers the busiest is meant, and the others were brushed.
    fn likeliest(&self) -> Option<Trace> {
        let mut traces = self.traces();
        traces.retain(|trace| {
            let is_fine_half = self.pairs().any(|[_, fine]| fine == trace.knob);
            let is_bank_select = can_select_bank(trace.knob) && trace.values.len() == 1;
            !is_fine_half && !is_bank_select
        });
        let (mut notes, controllers): (Vec<_>, Vec<_>) =
            traces.into_iter().partition(|trace| trace.knob.is_note());
        notes.retain(|trace| trace.values.contains(&HIGHEST_VALUE));
        // Several notes are somebody playing.
        let lone_note = notes.pop().filter(|_| notes.is_empty());
        let busiest = controllers
            .into_iter()
            .min_by_key(|trace| Reverse(trace.values.len()));
        busiest.or(lone_note)
    }

    /// Lists the coarse half and the fine half of each 14-bit value.
    fn pairs(&self) -> impl Iterator<Item = [Knob; 2]> {
        self.heard
            .windows(2)
            .filter_map(|two| match [two[0].1, two[1].1] {
                [KnobMessage::Value(coarse, _), KnobMessage::Value(fine, _)] => {
                    (coarse_half_of(fine) == Some(coarse)).then_some([coarse, fine])
                }
                _ => None,
            })
    }

    /// Lists the knobs in the order of their first messages.
    fn traces(&self) -> Vec<Trace> {
        let mut traces = Vec::<Trace>::new();
        for (place, &(since, message)) in self.heard.iter().enumerate() {
            let KnobMessage::Value(knob, value) = message else {
                continue;
            };
            if can_select_bank(knob) && self.has_program_change_beside(place, knob.channel) {
                continue;
            }
            match traces.iter_mut().find(|trace| trace.knob == knob) {
                Some(trace) => trace.values.push(value),
                None => traces.push(Trace {
                    knob,
                    since,
                    values: vec![value],
                }),
            }
        }
        traces
    }

    /// The other half of the bank select may lie between the two.
    fn has_program_change_beside(&self, place: usize, channel: u8) -> bool {
        let near = place.saturating_sub(2)..self.heard.len().min(place + 3);
        self.heard[near]
            .iter()
            .any(|&(_, message)| message == KnobMessage::ProgramChange { channel })
    }
}

fn can_select_bank(knob: Knob) -> bool {
    matches!(knob.sends, Sends::Cc(0 | FINE_OFFSET))
}

fn coarse_half_of(knob: Knob) -> Option<Knob> {
    match knob.sends {
        Sends::Cc(number) if number / FINE_OFFSET == 1 => {
            Some(Knob::cc(knob.channel, number - FINE_OFFSET))
        }
        _ => None,
    }
}

fn mode_of(trace: &Trace, parameter: ParamId) -> Mode {
    let values = &trace.values;
    // A note never latches, even if its release comes too late to be seen.
    if trace.knob.is_note() || is_momentary_button(values, parameter) {
        let is_held = matches!(parameter, ParamId::Lane(_, LaneParam::Roll));
        return if is_held {
            Mode::Absolute
        } else {
            Mode::Toggle
        };
    }
    [Mode::Relative, Mode::Offset]
        .into_iter()
        .find(|&mode| is_encoder(values, mode))
        .unwrap_or(Mode::Absolute)
}

/// A button that latches sends nothing when it is let go, and so is not one of these.
fn is_momentary_button(values: &[u8], parameter: ParamId) -> bool {
    let is_switch = parameter.kind() == Kind::Switch;
    let mut changes = values.to_vec();
    changes.dedup();
    if changes == [HIGHEST_VALUE] {
        // This is a button that sends no release, or an encoder that is turned down.
        return is_switch && values.len() > 1;
    }
    // A knob can tremble between 0 and 1 at the bottom of its travel.
    let least_press = if is_switch { 1 } else { MOST_NOTCHES + 1 };
    let is_press = |value| value >= least_press;
    let is_down = |pair: &[u8]| pair[0] == 0 && is_press(pair[1]);
    let is_up = |pair: &[u8]| is_press(pair[0]) && pair[1] == 0;
    changes.windows(2).any(is_up) && changes.windows(2).all(|pair| is_down(pair) || is_up(pair))
}

/// A knob sends only changes, and gets from one side of its travel to the other by passing through.
fn is_encoder(values: &[u8], mode: Mode) -> bool {
    let notches = Vec::from_iter(values.iter().filter_map(|&value| mode.notches(value)));
    let is_a_turn = |notches: &i32| (1..=MOST_NOTCHES.into()).contains(&notches.abs());
    let repeats = values.windows(2).any(|pair| pair[0] == pair[1]);
    let goes_both_ways = notches.windows(2).any(|pair| pair[0] * pair[1] < 0);
    notches.iter().all(is_a_turn) && (repeats || goes_both_ways && !is_one_sweep(values))
}

fn is_one_sweep(values: &[u8]) -> bool {
    let is_smooth = |pair: &[u8]| pair[0].abs_diff(pair[1]) <= 2 * MOST_NOTCHES;
    let is_one_way = values.is_sorted() || values.iter().rev().is_sorted();
    values.len() > 2 && is_one_way && values.windows(2).all(is_smooth)
}
