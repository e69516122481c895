//! The host's buffers and note events, in the engine's terms.

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::{Buffer, NoteEvent as HostEvent, ProcessContext};

use super::Descent;
use crate::engine::Block;
use crate::sampler::Ports;
use crate::sequencer::{NoteEvent, NoteSink, Origin};

pub struct HostPorts<'a, 'main, 'aux> {
    main: &'a mut Buffer<'main>,
    lanes: &'a mut [Buffer<'aux>],
}

impl<'a, 'main, 'aux> HostPorts<'a, 'main, 'aux> {
    #[inline]
    pub fn cleared(main: &'a mut Buffer<'main>, lanes: &'a mut [Buffer<'aux>]) -> Self {
        main.as_slice().iter_mut().for_each(|channel| channel.fill(0.0));
        lanes.iter_mut().flat_map(Buffer::as_slice).for_each(|channel| channel.fill(0.0));
        Self { main, lanes }
    }

    /// Where the main output lies in memory.
    #[inline]
    pub fn address(&self) -> usize {
        self.main.as_slice_immutable().first().map_or(0, |channel| channel.as_ptr().addr())
    }

    pub fn peak(&self) -> f32 {
        let samples = self.main.as_slice_immutable().iter().flat_map(|channel| channel.iter());
        samples.fold(0.0, |peak, sample| sample.abs().max(peak))
    }
}

impl Ports for HostPorts<'_, '_, '_> {
    fn stereo(&mut self, own_port: Option<usize>) -> [&mut [f32]; 2] {
        let channels = match own_port.and_then(|lane| self.lanes.get_mut(lane)) {
            Some(own) => {
                own.as_slice().first_chunk_mut().map(|pair: &mut [_; 2]| pair.each_mut().map(|side| &mut **side))
            }
            None => {
                self.main.as_slice().first_chunk_mut().map(|pair: &mut [_; 2]| pair.each_mut().map(|side| &mut **side))
            }
        };
        channels.unwrap_or_default()
    }
}

pub struct HostNotes<'a, C>(&'a mut C);

impl<'a, C: ProcessContext<Descent>> HostNotes<'a, C> {
    pub fn new(context: &'a mut C) -> Self {
        Self(context)
    }

    pub fn next_event(&mut self) -> Option<HostEvent<()>> {
        self.0.next_event()
    }
}

impl<C: ProcessContext<Descent>> NoteSink for HostNotes<'_, C> {
    fn send(&mut self, note: NoteEvent) -> bool {
        let (timing, velocity) = (note.frame, note.velocity);
        let (channel, key) = (Channel::Number(note.channel), Key::Number(note.key));
        let voice_id = match note.origin {
            Origin::Input(Some(id)) => VoiceID::ID(id),
            _ => VoiceID::Wildcard,
        };
        let event = if note.on {
            HostEvent::NoteOn { timing, voice_id, channel, key, velocity }
        } else {
            HostEvent::NoteOff { timing, voice_id, channel, key, velocity }
        };
        self.0.try_send_event(event).is_ok()
    }
}

/// Plays the block up to an incoming event, and then the event.
#[inline(never)]
pub fn receive<C: ProcessContext<Descent>>(
    block: &mut Block<impl Ports, HostNotes<C>>,
    event: HostEvent<()>,
    frames: u32,
) {
    let frame = block.play_until(event.timing().min(frames.saturating_sub(1)));
    let (on, voice_id, channel, key, velocity) = match event {
        // As in MIDI, a note-on of no velocity is a note-off.
        HostEvent::NoteOn { voice_id, channel, key, velocity, .. } => {
            (velocity > 0.0, voice_id, channel, key, velocity)
        }
        HostEvent::NoteOff { voice_id, channel, key, velocity, .. } => (false, voice_id, channel, key, velocity),
        HostEvent::Choke { voice_id, channel, key, .. } => (false, voice_id, channel, key, 0.0),
        // Pressure and other expressions go with their notes, unless they would leave out of order.
        other => {
            if other.timing() == frame {
                _ = block.notes().0.try_send_event(other);
            }
            return;
        }
    };
    let note = |channel, key| NoteEvent { frame, on, channel, key, velocity, origin: Origin::Input(voice_id.id()) };
    match (channel.number(), key.number()) {
        (Some(channel), Some(key @ ..128)) => block.receive(note(channel, key)),
        (None, Some(key @ ..128)) if on => block.receive(note(0, key)),
        (channel, key) if !on => {
            let is_meant = |down: &NoteEvent| {
                channel.is_none_or(|channel| channel == down.channel)
                    && key.is_none_or(|key| key == down.key)
                    && (voice_id.is_wildcard() || down.origin == Origin::Input(voice_id.id()))
            };
            block
                .incoming_notes()
                .filter(is_meant)
                .for_each(|down| block.receive(NoteEvent { frame, on, velocity, ..down }));
        }
        _ => {}
    }
}
