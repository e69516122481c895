//! Describes what the host tells the plugin, block by block.

use clack_host::events::event_types::{
    NoteOffEvent, NoteOnEvent, ParamValueEvent, TransportEvent, TransportFlags,
};
use clack_host::events::{EventFlags, EventHeader};
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};

use super::RATE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    pub id: ClapId,
    pub value: f64,
}

/// Describes a playing transport, whose bars are in 4/4 from beat 0.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub beats: f64,
    pub tempo: f64,
    pub cycle: Option<(f64, f64)>,
}

impl Position {
    pub fn at(beats: f64, tempo: f64) -> Self {
        Self {
            beats,
            tempo,
            cycle: None,
        }
    }

    pub fn event(self, frame: u32) -> TransportEvent {
        let mut flags = TransportFlags::HAS_TEMPO
            | TransportFlags::HAS_BEATS_TIMELINE
            | TransportFlags::HAS_TIME_SIGNATURE
            | TransportFlags::IS_PLAYING;
        flags.set(TransportFlags::IS_LOOP_ACTIVE, self.cycle.is_some());
        let bar = (self.beats / 4.0).floor();
        let (start, end) = self.cycle.unwrap_or_default();
        let no_time = SecondsTime::from_int(0);
        TransportEvent {
            header: EventHeader::new_core(frame, EventFlags::empty()),
            flags,
            song_pos_beats: BeatTime::from_float(self.beats),
            song_pos_seconds: no_time,
            tempo: self.tempo,
            tempo_inc: 0.0,
            loop_start_beats: BeatTime::from_float(start),
            loop_end_beats: BeatTime::from_float(end),
            loop_start_seconds: no_time,
            loop_end_seconds: no_time,
            bar_start: BeatTime::from_float(4.0 * bar),
            bar_number: bar as i32,
            time_signature_numerator: 4,
            time_signature_denominator: 4,
        }
    }
}

pub struct Block {
    pub frames: u32,
    pub transport: Option<TransportEvent>,
    /// The events are in time order.
    pub events: EventBuffer,
}

impl Block {
    pub fn new(frames: u32, position: Position) -> Self {
        Self {
            frames,
            transport: Some(position.event(0)),
            events: EventBuffer::new(),
        }
    }

    pub fn change(&mut self, frame: u32, changes: &[Change]) {
        for change in changes {
            let event = ParamValueEvent::new(frame, change.id, Pckn::match_all(), change.value);
            self.events.push(&event);
        }
    }

    pub fn midi(&mut self, frame: u32, bytes: [u8; 3]) {
        self.events
            .push(&clack_host::events::event_types::MidiEvent::new(
                frame, 0, bytes,
            ));
    }

    /// Presses or lifts a key on channel 1.
    pub fn note(&mut self, frame: u32, key: u16, on: bool) {
        let address = Pckn::new(0_u16, 0_u16, key, u32::from(key));
        if on {
            self.events.push(&NoteOnEvent::new(frame, address, 1.0))
        } else {
            self.events.push(&NoteOffEvent::new(frame, address, 0.0))
        }
    }
}

pub fn stopped() -> Block {
    Block {
        frames: 512,
        transport: None,
        events: EventBuffer::new(),
    }
}

/// Returns the blocks of steady playback at 48 kHz.
pub fn roll(from_beat: f64, beats: f64, tempo: f64, size: u32) -> impl Iterator<Item = Block> {
    let frames_per_beat = RATE * 60.0 / tempo;
    let total = (beats * frames_per_beat).round() as u32;
    (0..total).step_by(size as usize).map(move |at| {
        Block::new(
            size.min(total - at),
            Position::at(from_beat + f64::from(at) / frames_per_beat, tempo),
        )
    })
}
