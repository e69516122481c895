//! The queue holds a lane's strokes that are decided and have yet to sound.
//!
//! A stroke waits here for its time. Under Chord Keys a melodic one then waits a moment longer, as
//! hosts may send a chord just after its beat, and takes its pitch from the keys as it leaves.
//! The last to have left stays open, in case the chord comes later still.

use arrayvec::ArrayVec;

use super::context::Context;
use super::jump::Jump;
use super::late_chord::{KeyChange, OpenHit};
use crate::sequencer::score::{Hit, Moment, Strokes};
use crate::sequencer::time::{SongTime, earliest};

const CHORD_WAIT_SECONDS: f64 = 0.001;
/// If a lane ever needs more entries than this, its oldest is lost.
const MOST_ENTRIES: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Entrance {
    FromStart,
    /// Playback has landed inside the hit of a Loop.
    PickUp,
    /// The lane's last stroke was this one, with the wrong note.
    InPlaceOfLast,
    /// The Loop has picked this hit up already, with the wrong note.
    PickUpInPlaceOfLast,
}

enum Entry {
    /// These are the rest of a ratchet, or a late hit that is carried over a wrap.
    ForTime(Strokes),
    /// The hit's own time already includes the wait.
    ForChord {
        hit: Hit,
        entrance: Entrance,
        from: SongTime,
        until: SongTime,
    },
}

#[derive(Default)]
pub struct Queue {
    entries: ArrayVec<Entry, MOST_ENTRIES>,
    open_hit: Option<OpenHit>,
}

impl Queue {
    pub fn add(&mut self, strokes: Strokes) {
        self.push(Entry::ForTime(strokes));
    }

    /// Returns the first of the strokes, and keeps the others.
    pub fn begin(&mut self, mut strokes: Strokes) -> Hit {
        let first = strokes.take_stroke();
        if strokes.left > 0 {
            self.add(strokes);
        }
        first
    }

    /// Returns the next stroke of each entry that waits for its time.
    pub fn next_strokes(&self) -> impl Iterator<Item = &Hit> {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::ForTime(strokes) => Some(&strokes.next),
            Entry::ForChord { .. } => None,
        })
    }

    /// Takes out the first of the `next_strokes` that `is_due`.
    pub fn take_stroke(&mut self, is_due: impl Fn(Moment) -> bool) -> Option<Hit> {
        for (index, entry) in self.entries.iter_mut().enumerate() {
            if let Entry::ForTime(strokes) = entry
                && is_due(strokes.next.at)
            {
                let stroke = strokes.take_stroke();
                if strokes.left == 0 {
                    self.entries.remove(index);
                }
                return Some(stroke);
            }
        }
        None
    }

    /// Takes a stroke whose time has come, and hands it back unless it has to wait for the chord.
    pub fn leave_or_wait(&mut self, hit: Hit, context: &Context) -> Option<Hit> {
        // This stroke takes the place of any hit that a Loop was about to pick up.
        self.drop_pick_up();
        self.close_last_hit();
        self.wait_for_chord(hit, Entrance::FromStart, hit.at.time, context)
    }

    /// Takes a hit that playback has just landed inside, and does as `leave_or_wait` does.
    pub fn pick_up_or_wait(&mut self, hit: Hit, context: &Context) -> Option<Hit> {
        self.wait_for_chord(hit, Entrance::PickUp, context.clock.beats(), context)
    }

    fn wait_for_chord(
        &mut self,
        mut hit: Hit,
        entrance: Entrance,
        from: SongTime,
        context: &Context,
    ) -> Option<Hit> {
        let Some(wait) = chord_wait(&hit, context) else {
            return Some(hit);
        };
        hit.at.time += wait;
        let until = from + wait;
        self.push(Entry::ForChord {
            hit,
            entrance,
            from,
            until,
        });
        None
    }

    fn drop_pick_up(&mut self) {
        self.entries.retain(|entry| match entry {
            Entry::ForChord { entrance, .. } => *entrance != Entrance::PickUp,
            Entry::ForTime(_) => true,
        });
    }

    /// Returns when the first wait for the chord is over.
    pub fn wait_end(&self) -> Option<SongTime> {
        earliest(self.entries.iter().map(|entry| match entry {
            Entry::ForChord { until, .. } => Some(*until),
            Entry::ForTime(_) => None,
        }))
    }

    /// Takes out the next stroke whose wait ends before `horizon`, and gives it its pitch. Strokes
    /// that find no key down are dropped.
    pub fn leave_after_wait(
        &mut self,
        horizon: SongTime,
        context: &Context,
    ) -> Option<(Hit, Entrance)> {
        let is_over =
            |entry: &Entry| matches!(entry, Entry::ForChord { until, .. } if *until < horizon);
        while let Some(index) = self.entries.iter().position(is_over) {
            let Entry::ForChord {
                hit,
                entrance,
                from,
                ..
            } = self.entries.remove(index)
            else {
                continue;
            };
            let voiced = in_the_chord(hit, context);
            let note = voiced.map(|hit| hit.voicing.note);
            self.open_hit = Some(OpenHit::new(hit, entrance, from, note, context));
            if let Some(hit) = voiced {
                return Some((hit, entrance));
            }
        }
        None
    }

    pub fn follow_keys(&mut self, change: &KeyChange) {
        if let Some(open_hit) = &mut self.open_hit {
            open_hit.follow(change);
        }
    }

    pub fn correction_due(&self) -> Option<SongTime> {
        self.open_hit.as_ref()?.due()
    }

    /// Returns the last hit again, if a late chord puts it right before `horizon`.
    pub fn take_correction(&mut self, horizon: SongTime) -> Option<(Hit, Entrance)> {
        self.open_hit.as_mut()?.correct(horizon)
    }

    pub fn close_last_hit_unless(&mut self, stays_open: impl FnOnce(&Hit) -> bool) {
        self.open_hit.take_if(|open| !stays_open(open.hit()));
    }

    /// The last hit stays as it is, whatever the keys do.
    fn close_last_hit(&mut self) {
        self.open_hit = None;
    }

    /// A stroke whose time came before the jump still sounds when its wait is over.
    pub fn carry_waits_over(&mut self, jump: &Jump) {
        self.drop_pick_up();
        self.close_last_hit();
        for entry in &mut self.entries {
            if let Entry::ForChord {
                hit, from, until, ..
            } = entry
            {
                *from += jump.moved_by;
                *until += jump.moved_by;
                hit.at.time += jump.moved_by;
                hit.at.steady -= jump.back_by;
            }
        }
    }

    /// Drops the strokes whose time has not come.
    pub fn drop_future(&mut self) {
        self.entries
            .retain(|entry| matches!(entry, Entry::ForChord { .. }));
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.close_last_hit();
    }

    fn push(&mut self, entry: Entry) {
        if self.entries.is_full() {
            self.entries.remove(0);
        }
        self.entries.push(entry);
    }
}

/// Returns how many beats after its time the hit leaves the queue, if it waits for the chord.
pub fn chord_wait(hit: &Hit, context: &Context) -> Option<f64> {
    let waits = hit.degree.is_some() && context.settings().takes_chord_keys();
    waits.then(|| context.clock.beats_in(CHORD_WAIT_SECONDS))
}

/// Under Chord Keys a melodic hit takes its note from the keys that are down, and rests if none is.
fn in_the_chord(mut hit: Hit, context: &Context) -> Option<Hit> {
    if let Some(degree) = hit.degree
        && context.settings().takes_chord_keys()
    {
        hit.voicing = hit
            .voicing
            .at_degree(degree, context.keyboard.chord.harmony()?);
    }
    Some(hit)
}
