//! Holds back the events that lie past the end of a block, until the block that they belong to.
//!
//! The framework cuts a block at each change of a parameter, and leaves the events that are listed
//! before the change in the earlier part, even those of the change's own frame. And a host can send
//! events in a block of no frames.

use std::collections::VecDeque;

use nice_plug::prelude::NoteEvent as HostEvent;

use super::io::Events;

const CAPACITY: usize = 1024;

pub struct Postponed {
    events: VecDeque<HostEvent<()>>,
    /// This many at the front are from earlier blocks, and have yet to be looked at in this one.
    old: usize,
}

impl Default for Postponed {
    fn default() -> Self {
        Self {
            events: VecDeque::with_capacity(CAPACITY),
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
            if event.timing() < frames || self.events.len() == CAPACITY {
                return Some(event);
            }
            event.subtract_timing(frames);
            self.events.push_back(event);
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
