//! A hand is late and overlaps its chords, so a lane's last hit stays open to correction for a
//! moment. A quantised clip moves its keys only on the sixteenths' lines, and corrects nothing.

use super::context::Context;
use super::queue::Entrance;
use crate::sequencer::score::{Harmony, Hit};
use crate::sequencer::time::{EPSILON, HOST_TICK, SongTime};

/// This is a 1/32 note, less what a host may round by, so that a key on the next 1/32 is outside.
const NEAR_BEATS: f64 = 0.125 - HOST_TICK;
/// A chord is taken to be complete once its keys have been still for this long.
const STILL_SECONDS: f64 = 0.01;
/// A key that moves this near to a sixteenth's line is a clip's.
const ON_LINE_SECONDS: f64 = 0.001;
const SIXTEENTH_BEATS: f64 = 0.25;

/// The chord's keys have moved, at the frame that has been reached.
#[derive(Clone, Copy)]
pub struct KeyChange {
    at: SongTime,
    is_press: bool,
    /// A clip's change is on this line.
    line: Option<SongTime>,
    look: Look,
}

impl KeyChange {
    pub fn now(context: &Context, is_press: bool) -> Self {
        let clock = &context.clock;
        let at = clock.beats();
        let origin = context.scores().bars.origin;
        let line = origin + ((at - origin) / SIXTEENTH_BEATS).round() * SIXTEENTH_BEATS;
        let is_on_line = (at - line).abs() < clock.beats_in(ON_LINE_SECONDS) + EPSILON;
        Self {
            at,
            is_press,
            line: is_on_line.then_some(line),
            look: Look {
                due: at + clock.beats_in(STILL_SECONDS),
                chord: context.keyboard.chord.harmony(),
            },
        }
    }
}

/// A look holds the hit against the chord as it was at the last change that counts.
#[derive(Clone, Copy)]
struct Look {
    due: SongTime,
    chord: Option<Harmony>,
}

/// This is a melodic hit that has taken its note from the keys, or has found none down.
pub struct OpenHit {
    hit: Hit,
    is_picked_up: bool,
    /// The hit was due or picked up here, before its wait for the chord.
    time: SongTime,
    /// It has no note if it rested.
    note: Option<u8>,
    has_press_near: bool,
    look: Option<Look>,
}

impl OpenHit {
    pub fn new(
        hit: Hit,
        entrance: Entrance,
        time: SongTime,
        note: Option<u8>,
        context: &Context,
    ) -> Self {
        let running_time = context.progress.running_time(time);
        let last_press = context.keyboard.chord.last_press();
        let follows_a_press =
            last_press.is_some_and(|press| press.distance_to(running_time) < NEAR_BEATS);
        let is_picked_up = entrance == Entrance::PickUp;
        Self {
            hit,
            is_picked_up,
            time,
            note,
            // Where playback lands, a host presses the keys of a clip's notes again.
            has_press_near: follows_a_press && !is_picked_up,
            look: None,
        }
    }

    pub fn hit(&self) -> &Hit {
        &self.hit
    }

    pub fn follow(&mut self, change: &KeyChange) {
        let is_for_later_hits = change.line.is_some_and(|line| self.time < line - EPSILON);
        if is_for_later_hits || change.at - self.time >= NEAR_BEATS {
            return;
        }
        self.has_press_near |= change.is_press;
        if self.has_press_near {
            self.look = Some(change.look);
        }
    }

    /// Returns when the hit is next looked at.
    pub fn due(&self) -> Option<SongTime> {
        self.look.map(|look| look.due)
    }

    /// Takes the look that is due before `horizon`, and returns the hit if it is to sound anew.
    pub fn correct(&mut self, horizon: SongTime) -> Option<(Hit, Entrance)> {
        let look = self.look.take_if(|look| look.due < horizon)?;
        let mut hit = self.hit;
        hit.voicing = hit.voicing.at_degree(hit.degree?, look.chord?);
        let last_note = self.note.replace(hit.voicing.note);
        let entrance = match (last_note, self.is_picked_up) {
            (Some(note), _) if note == hit.voicing.note => return None,
            (Some(_), false) => Entrance::InPlaceOfLast,
            (Some(_), true) => Entrance::PickUpInPlaceOfLast,
            (None, false) => Entrance::FromStart,
            (None, true) => Entrance::PickUp,
        };
        if self.is_picked_up {
            return (look.due < hit.end()).then_some((hit, entrance));
        }
        // It ends where it would have, unless that leaves too little of it to be heard.
        hit.length = (hit.end() - look.due).max(hit.length.min(NEAR_BEATS));
        hit.at.time = look.due;
        Some((hit, entrance))
    }
}
