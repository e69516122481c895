//! Drives the audio thread's side of an instance, and collects what it gives back.

#![allow(
    clippy::missing_const_for_thread_local,
    reason = "for MinGW it asks for what is already there"
)]

use std::cell::Cell;
use std::collections::HashSet;

use clack_host::events::EventFlags;
use clack_host::events::io::{OutputEventBuffer, TryPushError};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::*;
use clack_host::process::StartedPluginAudioProcessor;

use super::{Block, Change};

pub const MAX_FRAMES: u32 = 4096;

thread_local! {
    /// This is set while this thread is inside the plugin's `process`.
    pub static COUNTING: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Note {
    pub frame: u64,
    pub on: bool,
    pub key: u16,
    /// Channels count from 0.
    pub channel: u16,
    pub velocity: u8,
}

#[derive(Default)]
pub struct Take {
    pub notes: Vec<Note>,
    /// The channels are the left and the right of each port in turn.
    pub channels: Vec<Vec<f32>>,
}

impl Take {
    pub fn onsets(&self) -> Vec<u64> {
        self.notes
            .iter()
            .filter(|note| note.on)
            .map(|note| note.frame)
            .collect()
    }

    pub fn peak(&self, channel: usize) -> f32 {
        assert!(
            self.channels[channel]
                .iter()
                .all(|sample| sample.is_finite()),
            "unwritten or non-finite output"
        );
        self.channels[channel]
            .iter()
            .fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    #[track_caller]
    pub fn assert_paired(&self) {
        assert!(!self.notes.is_empty() && self.notes.is_sorted_by_key(|note| note.frame));
        let mut held = HashSet::new();
        for note in &self.notes {
            let address = (note.channel, note.key);
            let is_paired = if note.on {
                held.insert(address)
            } else {
                held.remove(&address)
            };
            assert!(is_paired, "unpaired: {note:?}");
        }
        assert!(held.is_empty(), "stuck: {held:?}");
    }
}

/// Takes as many notes in a block as it has room for, and never allocates.
struct Received {
    notes: Vec<Note>,
    room: usize,
    messages: Vec<Message>,
    told: Vec<Change>,
}

/// A message is any MIDI other than a note.
#[derive(Debug, PartialEq)]
pub struct Message {
    pub frame: u32,
    /// This many notes of the block came before the message.
    pub notes_before: usize,
    pub bytes: [u8; 3],
}

impl OutputEventBuffer for Received {
    fn try_push(&mut self, event: &UnknownEvent) -> Result<(), TryPushError> {
        let (on, address, velocity) = match event.as_core_event() {
            Some(CoreEventSpace::NoteOn(note)) => (true, note.pckn(), note.velocity()),
            Some(CoreEventSpace::NoteOff(note)) => (false, note.pckn(), note.velocity()),
            Some(CoreEventSpace::Midi(message)) => {
                self.messages.push(Message {
                    frame: event.header().time(),
                    notes_before: self.notes.len(),
                    bytes: message.data(),
                });
                return Ok(());
            }
            Some(CoreEventSpace::ParamValue(change)) => {
                if event.header().flags().contains(EventFlags::DONT_RECORD) {
                    self.told.push(Change {
                        id: change.param_id().unwrap(),
                        value: change.value(),
                    });
                }
                return Ok(());
            }
            _ => return Ok(()),
        };
        if self.notes.len() >= self.room.min(self.notes.capacity()) {
            return Err(TryPushError::new());
        }
        let frame = event.header().time().into();
        let velocity = (velocity * 127.0).round() as u8;
        self.notes.push(Note {
            frame,
            on,
            key: address.raw_key() as u16,
            channel: address.raw_channel() as u16,
            velocity,
        });
        Ok(())
    }
}

pub struct Audio {
    pub processor: StartedPluginAudioProcessor<()>,
    ports: AudioPorts,
    buffers: Vec<[Vec<f32>; 2]>,
    received: Received,
}

impl Audio {
    pub fn new(processor: StartedPluginAudioProcessor<()>, ports: usize) -> Self {
        Self {
            processor,
            ports: AudioPorts::with_capacity(2 * ports, ports),
            buffers: vec![[(); 2].map(|()| vec![0.0; MAX_FRAMES as usize]); ports],
            received: Received {
                notes: Vec::with_capacity(8192),
                room: usize::MAX,
                messages: Vec::with_capacity(4096),
                told: Vec::with_capacity(1024),
            },
        }
    }

    /// Returns the messages of the last block.
    pub fn messages(&self) -> &[Message] {
        &self.received.messages
    }

    /// Returns the values that the last block told of, and marked as not to be recorded.
    pub fn told(&self) -> &[Change] {
        &self.received.told
    }

    /// Returns Main's left channel, as the last block left it.
    #[allow(dead_code, reason = "only a benchmark uses it")]
    pub fn left(&self) -> &[f32] {
        &self.buffers[0][0]
    }

    pub fn refuse_notes_after(&mut self, room: usize) {
        self.received.room = room;
    }

    /// The notes' frames count from the start of the block.
    pub fn process(&mut self, block: &Block) -> &[Note] {
        self.received.notes.clear();
        self.received.messages.clear();
        self.received.told.clear();
        let mut outputs = self
            .ports
            .with_output_buffers(self.buffers.iter_mut().map(|port| {
                AudioPortBuffer {
                    latency: 0,
                    channels: AudioPortBufferType::f32_output_only(
                        port.iter_mut()
                            .map(|side| &mut side[..block.frames as usize]),
                    ),
                }
            }));
        let incoming = block.events.as_input();
        let mut outgoing = OutputEvents::from_buffer(&mut self.received);
        COUNTING.set(true);
        let status = self.processor.process(
            &InputAudioBuffers::empty(),
            &mut outputs,
            &incoming,
            &mut outgoing,
            None,
            block.transport.as_ref(),
        );
        COUNTING.set(false);
        assert_eq!(status.unwrap(), ProcessStatus::Continue);
        &self.received.notes
    }

    pub fn play(&mut self, blocks: impl IntoIterator<Item = Block>) -> Take {
        let mut take = Take {
            channels: vec![Vec::new(); 2 * self.buffers.len()],
            ..Take::default()
        };
        for block in blocks {
            let start = take.channels[0].len() as u64;
            let frames = block.frames as usize;
            for buffer in self.buffers.iter_mut().flatten() {
                buffer[..frames].fill(f32::NAN);
            }
            let notes = self.process(&block);
            assert!(
                notes.iter().all(|note| note.frame < frames as u64),
                "a note lies past its block"
            );
            take.notes.extend(notes.iter().map(|note| Note {
                frame: start + note.frame,
                ..*note
            }));
            for (channel, buffer) in take.channels.iter_mut().zip(self.buffers.iter().flatten()) {
                channel.extend(&buffer[..frames]);
            }
        }
        take
    }
}
