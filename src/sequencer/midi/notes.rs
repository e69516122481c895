//! Keeps every note-on paired with one note-off, the lanes' and the incoming ones alike.

use arrayvec::ArrayVec;

use super::controller::ControllerEvent;
use super::keys_down::KeysDown;
use crate::sequencer::time::{SongTime, earliest};

/// Past this many, a lane's note ends the one that would end first, and an incoming note ends the
/// oldest.
const MAX_HELD: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Lane(usize),
    /// The note is passed through, with the host's id for it if there is one.
    Input(Option<i32>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NoteEvent {
    pub frame: u32,
    pub on: bool,
    /// Channels count from 0.
    pub channel: u8,
    pub key: u8,
    /// Velocity runs from 0 to 1.
    pub velocity: f32,
    pub origin: Origin,
}

impl NoteEvent {
    pub fn of_lane(frame: u32, lane: usize, channel: u8, key: u8, velocity: u8) -> Self {
        Self {
            frame,
            on: true,
            channel,
            key,
            velocity: f32::from(velocity) / 127.0,
            origin: Origin::Lane(lane),
        }
    }

    pub fn is_same_key(&self, other: &Self) -> bool {
        self.channel == other.channel && self.key == other.key
    }

    fn released_at(self, frame: u32) -> Self {
        Self {
            frame,
            on: false,
            velocity: 0.0,
            ..self
        }
    }
}

pub trait NoteSink {
    /// Returns false if the host refuses the event.
    fn send(&mut self, event: NoteEvent) -> bool;

    /// Returns as `send` does.
    fn send_controller(&mut self, _event: ControllerEvent) -> bool {
        true
    }
}

/// A held note is one that has been sent, and whose note-off has not.
#[derive(Clone, Copy)]
struct Held {
    note: NoteEvent,
    /// An incoming note has no end, and neither has a pad's or one whose note-off is owed.
    end: Option<SongTime>,
    /// The host refused its note-off, or it could not be sent at the time.
    owed: bool,
}

impl Held {
    fn owe_note_off(&mut self) {
        self.end = None;
        self.owed = true;
    }
}

#[derive(Default)]
pub struct HeldNotes {
    /// At most one note is held on each key of each channel.
    held: ArrayVec<Held, { 2 * MAX_HELD }>,
    /// An incoming note stays here until its note-off, even if a later note has ended it.
    incoming: KeysDown<MAX_HELD>,
    may_owe: bool,
}

impl HeldNotes {
    /// Returns when the first of the lanes' notes ends.
    pub fn next_end(&self) -> Option<SongTime> {
        earliest(self.held.iter().map(|held| held.end))
    }

    /// Starts a lane's note.
    pub fn strike(&mut self, note: NoteEvent, end: Option<SongTime>, sink: &mut impl NoteSink) {
        if self.held.len() >= MAX_HELD + self.incoming.notes().len() {
            let soonest = self.next_end();
            self.release_lanes(note.frame, sink, |_, end| end == soonest);
        }
        self.start(note, end, sink);
    }

    /// Releases the notes for whose lane and end `is_over` holds.
    pub fn release_lanes(
        &mut self,
        frame: u32,
        sink: &mut impl NoteSink,
        is_over: impl Fn(usize, Option<SongTime>) -> bool,
    ) {
        let is_over =
            |held: &Held| matches!(held.note.origin, Origin::Lane(lane) if is_over(lane, held.end));
        self.release(sink, |held| {
            is_over(held).then(|| held.note.released_at(frame))
        });
    }

    /// Ends a lane's note before its time, unless another has taken its key since.
    pub fn release_note(&mut self, note_on: NoteEvent, frame: u32, sink: &mut impl NoteSink) {
        self.release(sink, |held| {
            (held.note == note_on).then(|| held.note.released_at(frame))
        });
    }

    pub fn pass(&mut self, event: NoteEvent, sink: &mut impl NoteSink) {
        if event.on {
            self.press(event, sink);
        } else if self.incoming.lift(&event) {
            self.release_if_up(event, sink);
        } else if !self.holds(&event) {
            // This note-off ends a note that began before the plugin did.
            sink.send(event);
        }
    }

    fn press(&mut self, note_on: NoteEvent, sink: &mut impl NoteSink) {
        if let Some(forgotten) = self.incoming.press(note_on) {
            self.release_if_up(forgotten.released_at(note_on.frame), sink);
        }
        self.start(note_on, None, sink);
    }

    /// Of overlapping notes on one key, only the last is still on.
    fn release_if_up(&mut self, note_off: NoteEvent, sink: &mut impl NoteSink) {
        if !self.incoming.has_key_of(&note_off) {
            let is_meant = |note: &NoteEvent| {
                note.is_same_key(&note_off) && matches!(note.origin, Origin::Input(_))
            };
            self.release(sink, |held| {
                is_meant(&held.note).then_some(NoteEvent {
                    origin: held.note.origin,
                    ..note_off
                })
            });
        }
    }

    /// Tells whether a note-on that was passed is waiting for this note-off.
    pub fn awaits(&self, note_off: &NoteEvent) -> bool {
        self.incoming.has_key_of(note_off)
    }

    pub fn incoming(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        self.incoming.to_iter()
    }

    /// When nothing can be sent, this leaves all that is held for the next `settle` to release.
    pub fn abandon(&mut self) {
        for held in &mut self.held {
            held.owe_note_off();
        }
        self.incoming.clear();
        self.may_owe = true;
    }

    /// Tries again to send the note-offs that are owed.
    #[inline]
    pub fn settle(&mut self, sink: &mut impl NoteSink) {
        if std::mem::take(&mut self.may_owe) {
            self.release(sink, |held| held.owed.then(|| held.note.released_at(0)));
        }
    }

    fn holds(&self, note: &NoteEvent) -> bool {
        self.held.iter().any(|held| held.note.is_same_key(note))
    }

    /// Releases the key first if it is held. If the host will not take that, the note is skipped.
    fn start(&mut self, note: NoteEvent, end: Option<SongTime>, sink: &mut impl NoteSink) {
        if self.holds(&note) {
            self.release(sink, |held| {
                let is_in_the_way = held.note.is_same_key(&note);
                is_in_the_way.then(|| held.note.released_at(note.frame))
            });
        }
        if !self.holds(&note) && !self.held.is_full() && sink.send(note) {
            self.held.push(Held {
                note,
                end,
                owed: false,
            });
        }
    }

    /// Sends each note-off that `note_off` gives.
    fn release(&mut self, sink: &mut impl NoteSink, note_off: impl Fn(&Held) -> Option<NoteEvent>) {
        self.held.retain(|held| {
            let Some(event) = note_off(held) else {
                return true;
            };
            let refused = !sink.send(event);
            if refused {
                held.owe_note_off();
                self.may_owe = true;
            }
            refused
        });
    }
}
