//! Presents the host's buffers and note events in the engine's terms.

use std::marker::PhantomData;

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::{Buffer, NoteEvent as HostEvent, Plugin, ProcessContext};

use crate::engine::{Address, Block};
use crate::host::shim::StandIns;
use crate::sampler::{self, Ports};
use crate::sequencer::{ControllerEvent, NoteEvent, NoteSink, Origin};

const MIDI_KEYS: u8 = 128;

pub struct HostPorts<'a, 'main, 'aux> {
    main: &'a mut Buffer<'main>,
    lanes: &'a mut [Buffer<'aux>],
    stand_ins: &'a StandIns,
}

impl<'a, 'main, 'aux> HostPorts<'a, 'main, 'aux> {
    #[inline]
    pub fn cleared(
        main: &'a mut Buffer<'main>,
        lanes: &'a mut [Buffer<'aux>],
        stand_ins: &'a StandIns,
    ) -> Self {
        clear(main);
        for (lane, own) in lanes.iter_mut().enumerate() {
            if stand_ins.is_the_hosts_bus(lane) {
                clear(own);
            }
        }
        Self {
            main,
            lanes,
            stand_ins,
        }
    }

    /// Returns where the main output lies in memory.
    #[inline]
    pub fn address(&self) -> usize {
        address(self.main)
    }
}

#[inline]
fn clear(buffer: &mut Buffer) {
    for channel in buffer.as_slice() {
        channel.fill(0.0);
    }
}

/// Both sides are empty if the buffer has fewer than two channels.
#[inline]
fn left_and_right<'a>(buffer: &'a mut Buffer) -> [&'a mut [f32]; 2] {
    match buffer.as_slice() {
        [left, right, ..] => [left, right],
        _ => [&mut [], &mut []],
    }
}

#[inline]
fn address(buffer: &Buffer) -> usize {
    buffer
        .as_slice_immutable()
        .first()
        .map_or(0, |channel| channel.as_ptr().addr())
}

impl Ports for HostPorts<'_, '_, '_> {
    fn stereo(&mut self, own_port: Option<usize>) -> [&mut [f32]; 2] {
        if let Some(lane) = own_port
            && let Some(own) = self.lanes.get_mut(lane)
            && self.stand_ins.is_the_hosts_bus(lane)
        {
            left_and_right(own)
        } else {
            left_and_right(self.main)
        }
    }
}

/// Carries a block's events in and out.
pub trait Events: NoteSink {
    fn next_event(&mut self) -> Option<HostEvent<()>>;
    /// Sends on an event that is not a note.
    fn pass_on(&mut self, event: HostEvent<()>);
}

pub struct HostNotes<'a, P, C> {
    context: &'a mut C,
    plugin: PhantomData<P>,
}

impl<'a, P: Plugin<SysExMessage = ()>, C: ProcessContext<P>> HostNotes<'a, P, C> {
    pub fn new(context: &'a mut C) -> Self {
        Self {
            context,
            plugin: PhantomData,
        }
    }
}

impl<P: Plugin<SysExMessage = ()>, C: ProcessContext<P>> Events for HostNotes<'_, P, C> {
    fn next_event(&mut self) -> Option<HostEvent<()>> {
        self.context.next_event()
    }

    fn pass_on(&mut self, event: HostEvent<()>) {
        _ = self.context.try_send_event(event);
    }
}

impl<P: Plugin<SysExMessage = ()>, C: ProcessContext<P>> NoteSink for HostNotes<'_, P, C> {
    fn send(&mut self, note: NoteEvent) -> bool {
        let timing = note.frame;
        let velocity = note.velocity;
        let channel = Channel::Number(note.channel);
        let key = Key::Number(note.key);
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
        self.context.try_send_event(event).is_ok()
    }

    fn send_controller(&mut self, event: ControllerEvent) -> bool {
        let event = HostEvent::MidiCC {
            timing: event.frame,
            channel: event.controller.channel,
            cc: event.controller.number,
            value: f32::from(event.value) / 127.0,
        };
        self.context.try_send_event(event).is_ok()
    }
}

/// An incoming note means one of these, whichever event has carried it.
pub enum NoteMessage {
    Press(sampler::Key, f32),
    Lift(Address, f32),
    Choke(Address),
    /// It presses no key, or names one that MIDI lacks.
    Nonsense,
}

impl NoteMessage {
    /// Returns `None` for an event that is not a note.
    pub fn of(event: &HostEvent<()>) -> Option<Self> {
        let address = |id: VoiceID, channel: Channel, key: Key| Address {
            channel: channel.number(),
            key: key.number(),
            id: id.id(),
        };
        Some(match *event {
            HostEvent::NoteOn {
                key: Key::Number(MIDI_KEYS..),
                ..
            }
            | HostEvent::NoteOff {
                key: Key::Number(MIDI_KEYS..),
                ..
            } => Self::Nonsense,
            HostEvent::NoteOn {
                voice_id,
                channel,
                key,
                velocity,
                ..
            } if velocity > 0.0 => key.number().map_or(Self::Nonsense, |number| {
                let key = sampler::Key {
                    channel: channel.number().unwrap_or(0),
                    number,
                    id: voice_id.id(),
                };
                Self::Press(key, velocity)
            }),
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
            } => Self::Lift(address(voice_id, channel, key), velocity),
            HostEvent::Choke {
                voice_id,
                channel,
                key,
                ..
            } => Self::Choke(address(voice_id, channel, key)),
            _ => return None,
        })
    }
}

/// Plays the block up to an incoming event, and then the event.
#[inline(never)]
pub fn receive(block: &mut Block<impl Ports, impl Events>, event: HostEvent<()>, frames: u32) {
    let last_frame = frames.saturating_sub(1);
    let frame = block.play_until(event.timing().min(last_frame));
    match NoteMessage::of(&event) {
        Some(NoteMessage::Press(key, velocity)) => block.press(key, velocity),
        Some(NoteMessage::Lift(address, velocity)) => block.lift(address, velocity),
        Some(NoteMessage::Choke(address)) => block.choke(address),
        Some(NoteMessage::Nonsense) => {}
        None => pass_on(block, event, frame),
    }
}

/// Sends on an event that is not a note. `frame` is how far the block has been played.
fn pass_on(block: &mut Block<impl Ports, impl Events>, event: HostEvent<()>, frame: u32) {
    if let HostEvent::MidiCC {
        channel, cc, value, ..
    } = event
        && !block.control(channel, cc, value)
    {
        return;
    }
    if let Some(event) = moved_to(frame, event) {
        block.notes().pass_on(event);
    }
}

/// Events have to leave in order, even if they did not come so. The framework can move any event
/// back but none on, so a note expression that is out of order is dropped.
fn moved_to(frame: u32, mut event: HostEvent<()>) -> Option<HostEvent<()>> {
    match &mut event {
        HostEvent::MidiCC { timing, .. }
        | HostEvent::MidiPitchBend { timing, .. }
        | HostEvent::MidiChannelPressure { timing, .. }
        | HostEvent::MidiProgramChange { timing, .. }
        | HostEvent::PolyPressure { timing, .. } => *timing = frame,
        other => other.subtract_timing(other.timing().checked_sub(frame)?),
    }
    Some(event)
}
