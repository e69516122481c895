//! The host's buffers and note events, in the engine's terms.

use std::marker::PhantomData;

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::{Buffer, NoteEvent as HostEvent, Plugin, ProcessContext};

use crate::engine::{Address, Block};
use crate::sampler::{self, Ports};
use crate::sequencer::{NoteEvent, NoteSink, Origin};

pub struct HostPorts<'a, 'main, 'aux> {
    main: &'a mut Buffer<'main>,
    lanes: &'a mut [Buffer<'aux>],
}

impl<'a, 'main, 'aux> HostPorts<'a, 'main, 'aux> {
    #[inline]
    pub fn cleared(main: &'a mut Buffer<'main>, lanes: &'a mut [Buffer<'aux>]) -> Self {
        main.as_slice()
            .iter_mut()
            .for_each(|channel| channel.fill(0.0));
        lanes
            .iter_mut()
            .filter(|lane| is_apart(lane, main))
            .flat_map(Buffer::as_slice)
            .for_each(|channel| channel.fill(0.0));
        Self { main, lanes }
    }

    /// Where the main output lies in memory.
    #[inline]
    pub fn address(&self) -> usize {
        address(self.main)
    }

    pub fn peak(&self) -> f32 {
        let samples = self
            .main
            .as_slice_immutable()
            .iter()
            .flat_map(|channel| channel.iter());
        samples.fold(0.0, |peak, sample| sample.abs().max(peak))
    }
}

#[inline]
fn address(buffer: &Buffer) -> usize {
    buffer
        .as_slice_immutable()
        .first()
        .map_or(0, |channel| channel.as_ptr().addr())
}

/// A bus that the host has not given is passed as Main again, and must not be touched as a bus of its own.
fn is_apart(lane: &Buffer, main: &Buffer) -> bool {
    address(lane) != address(main)
}

impl Ports for HostPorts<'_, '_, '_> {
    fn stereo(&mut self, own_port: Option<usize>) -> [&mut [f32]; 2] {
        let channels = match own_port
            .and_then(|lane| self.lanes.get_mut(lane))
            .filter(|own| is_apart(own, self.main))
        {
            Some(own) => own
                .as_slice()
                .first_chunk_mut()
                .map(|pair: &mut [_; 2]| pair.each_mut().map(|side| &mut **side)),
            None => self
                .main
                .as_slice()
                .first_chunk_mut()
                .map(|pair: &mut [_; 2]| pair.each_mut().map(|side| &mut **side)),
        };
        channels.unwrap_or_default()
    }
}

pub struct HostNotes<'a, P, C>(&'a mut C, PhantomData<P>);

impl<'a, P: Plugin<SysExMessage = ()>, C: ProcessContext<P>> HostNotes<'a, P, C> {
    pub fn new(context: &'a mut C) -> Self {
        Self(context, PhantomData)
    }

    pub fn next_event(&mut self) -> Option<HostEvent<()>> {
        self.0.next_event()
    }
}

impl<P: Plugin<SysExMessage = ()>, C: ProcessContext<P>> NoteSink for HostNotes<'_, P, C> {
    fn send(&mut self, note: NoteEvent) -> bool {
        let (timing, velocity) = (note.frame, note.velocity);
        let (channel, key) = (Channel::Number(note.channel), Key::Number(note.key));
        let voice_id = match note.origin {
            Origin::Input(Some(id)) => VoiceID::ID(id),
            _ => VoiceID::Wildcard,
        };
        let event = if note.on {
            HostEvent::NoteOn {
                timing,
                voice_id,
                channel,
                key,
                velocity,
            }
        } else {
            HostEvent::NoteOff {
                timing,
                voice_id,
                channel,
                key,
                velocity,
            }
        };
        self.0.try_send_event(event).is_ok()
    }
}

/// Plays the block up to an incoming event, and then the event.
#[inline(never)]
pub fn receive<P: Plugin<SysExMessage = ()>, C: ProcessContext<P>>(
    block: &mut Block<impl Ports, HostNotes<P, C>>,
    mut event: HostEvent<()>,
    frames: u32,
) {
    let frame = block.play_until(event.timing().min(frames.saturating_sub(1)));
    let address = |id: VoiceID, channel: Channel, key: Key| Address {
        channel: channel.number(),
        key: key.number(),
        id: id.id(),
    };
    match event {
        HostEvent::NoteOn {
            key: Key::Number(128..),
            ..
        }
        | HostEvent::NoteOff {
            key: Key::Number(128..),
            ..
        } => {}
        HostEvent::NoteOn {
            voice_id,
            channel,
            key,
            velocity,
            ..
        } if velocity > 0.0 => {
            if let Some(number) = key.number() {
                block.press(
                    sampler::Key {
                        channel: channel.number().unwrap_or(0),
                        number,
                        id: voice_id.id(),
                    },
                    velocity,
                );
            }
        }
        // As in MIDI, a note-on of no velocity is a note-off.
        HostEvent::NoteOn {
            voice_id,
            channel,
            key,
            velocity,
            ..
        }
        | HostEvent::NoteOff {
            voice_id,
            channel,
            key,
            velocity,
            ..
        } => block.lift(address(voice_id, channel, key), velocity),
        HostEvent::Choke {
            voice_id,
            channel,
            key,
            ..
        } => block.choke(address(voice_id, channel, key)),
        // Sent now, an event that the host gave out of order would leave out of order.
        _ if event.timing() < frame => {}
        _ => {
            if let HostEvent::MidiCC { channel, cc, .. } = event {
                block.control(channel, cc);
            }
            event.subtract_timing(event.timing() - frame);
            _ = block.notes().0.try_send_event(event);
        }
    }
}
