//! Shows the editor what the MIDI controllers send, so that it can learn them.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64};

use crate::patch::{Knob, KnobMessage, Sends};

/// A MIDI cable carries this many messages in a quarter of a second.
const LOGGED: u64 = 256;

const CC: u8 = 0;
const NOTE: u8 = 1;
const PROGRAM_CHANGE: u8 = 2;

pub struct KnobLog {
    /// The latest messages go round this ring, whether or not anybody reads them.
    ring: [AtomicU32; LOGGED as usize],
    written: AtomicU64,
    read: AtomicU64,
}

impl Default for KnobLog {
    fn default() -> Self {
        Self {
            ring: [const { AtomicU32::new(0) }; _],
            written: AtomicU64::new(0),
            read: AtomicU64::new(0),
        }
    }
}

impl KnobLog {
    /// Only the audio thread calls this.
    pub fn write(&self, message: KnobMessage) {
        let count = self.written.load(Relaxed);
        self.slot(count).store(packed(message), Relaxed);
        self.written.store(count + 1, Release);
    }

    /// Returns the messages since this was last asked, or the latest of them.
    pub fn take_messages(&self) -> Vec<KnobMessage> {
        let end = self.written.load(Acquire);
        let start = self.read.swap(end, Relaxed).max(end.saturating_sub(LOGGED));
        let message = |count| unpacked(self.slot(count).load(Relaxed));
        (start..end).map(message).collect()
    }

    fn slot(&self, count: u64) -> &AtomicU32 {
        &self.ring[(count % LOGGED) as usize]
    }
}

fn packed(message: KnobMessage) -> u32 {
    u32::from_be_bytes(match message {
        KnobMessage::Value(knob, value) => match knob.sends {
            Sends::Cc(number) => [CC, knob.channel, number, value],
            Sends::Note(number) => [NOTE, knob.channel, number, value],
        },
        KnobMessage::ProgramChange { channel } => [PROGRAM_CHANGE, channel, 0, 0],
    })
}

fn unpacked(word: u32) -> KnobMessage {
    match word.to_be_bytes() {
        [CC, channel, number, value] => KnobMessage::Value(Knob::cc(channel, number), value),
        [NOTE, channel, number, value] => KnobMessage::Value(Knob::note(channel, number), value),
        [_, channel, ..] => KnobMessage::ProgramChange { channel },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_latest_messages_are_read_once_and_in_order() {
        let log = KnobLog::default();
        let of_each_kind = |value| {
            [
                KnobMessage::Value(Knob::cc(15, 119), value),
                KnobMessage::Value(Knob::note(3, value), 127),
                KnobMessage::ProgramChange { channel: 9 },
            ]
        };
        let sent = Vec::from_iter((0..100).flat_map(of_each_kind));
        for &message in &sent {
            log.write(message);
        }
        assert_eq!(log.take_messages(), sent[300 - 256..]);
        assert_eq!(log.take_messages(), []);
    }
}
