//! Holds back the events that lie past the end of a block, until the block that they belong to.
//!
//! The framework cuts a block at each change of a parameter, and leaves the events that are listed
//! before the change in the earlier part, even those of the change's own frame. And a host can send
//! events in a block of no frames.

use std::collections::VecDeque;

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::NoteEvent as HostEvent;

use super::io::Events;
use crate::engine::{RESET_ALL_CONTROLLERS, SUSTAIN_PEDAL};
use crate::patch::Knob;

const CAPACITY: usize = 1024;
/// Past the capacity there is room to end all notes, and to lift each channel's pedal.
const MOST_ENDINGS: usize = 1 + Knob::CHANNELS as usize;

const END_OF_ALL_NOTES: HostEvent<()> = HostEvent::NoteOff {
    timing: 0,
    voice_id: VoiceID::Wildcard,
    channel: Channel::Wildcard,
    key: Key::Wildcard,
    velocity: 0.0,
};

pub struct Postponed {
    events: VecDeque<HostEvent<()>>,
    /// This many at the front are from earlier blocks, and have yet to be looked at in this one.
    old: usize,
}

impl Default for Postponed {
    fn default() -> Self {
        Self {
            events: VecDeque::with_capacity(CAPACITY + MOST_ENDINGS),
            old: 0,
        }
    }
}

impl Postponed {
    /// Returns the next event of a block of this many frames, and `None` once at its end. A later
    /// event is returned only if there is no room to keep it.
    #[inline(always)]
    pub fn next_event(&mut self, host: &mut impl Events, frames: u32) -> Option<HostEvent<()>> {
        loop {
            let Some(mut event) = self.take_old().or_else(|| host.next_event()) else {
                self.old = self.events.len();
                return None;
            };
            if event.timing() < frames || self.events.len() >= CAPACITY {
                return Some(event);
            }
            event.subtract_timing(frames);
            self.events.push_back(event);
        }
    }

    /// Keeps the events of a block of no frames, as far as there is room.
    pub fn keep_all(&mut self, host: &mut impl Events) {
        while let Some(event) = host.next_event() {
            if self.events.len() < CAPACITY {
                self.events.push_back(event);
            } else {
                self.lose(event);
            }
        }
        self.old = self.events.len();
    }

    /// Nothing may be left waiting for an event that is lost.
    fn lose(&mut self, event: HostEvent<()>) {
        self.add_ending(END_OF_ALL_NOTES);
        if let HostEvent::MidiCC {
            channel: channel @ ..Knob::CHANNELS,
            cc: SUSTAIN_PEDAL | RESET_ALL_CONTROLLERS,
            ..
        } = event
        {
            self.add_ending(HostEvent::MidiCC {
                timing: 0,
                channel,
                cc: SUSTAIN_PEDAL,
                value: 0.0,
            });
        }
    }

    fn add_ending(&mut self, ending: HostEvent<()>) {
        let mut endings = self.events.iter().skip(CAPACITY);
        if !endings.any(|other| *other == ending) {
            self.events.push_back(ending);
        }
    }

    /// Forgets all but the controllers, whose values outlast a reset.
    pub fn reset(&mut self) {
        self.events
            .retain(|event| matches!(event, HostEvent::MidiCC { .. }));
        self.old = self.events.len();
    }

    #[inline(always)]
    fn take_old(&mut self) -> Option<HostEvent<()>> {
        self.old = self.old.checked_sub(1)?;
        self.events.pop_front()
    }
}
