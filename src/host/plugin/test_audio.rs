//! Stands in for a host's audio thread, so that the editor's tests hear the real block loop.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::NoteEvent as HostEvent;

use super::io::Events;
use super::player::Player;
use crate::host::Instance;
use crate::sequencer::{NoteEvent, NoteSink, Transport};

const DRUM_CHANNEL: u8 = 9;

pub struct TestAudio {
    pub player: Player,
    incoming: VecDeque<HostEvent<()>>,
}

/// This is what came out of one block.
pub struct Heard {
    pub note_ons: Vec<NoteEvent>,
    pub left: Vec<f32>,
}

struct Wires<'a> {
    incoming: &'a mut VecDeque<HostEvent<()>>,
    note_ons: Vec<NoteEvent>,
}

impl TestAudio {
    /// Activates the instance as a host would, with its editor open.
    pub fn new(instance: Arc<Instance>, sample_rate: f64, max_block_frames: usize) -> Self {
        let telemetry = &instance.shared.telemetry;
        telemetry.editor_is_open.store(true, Ordering::Relaxed);
        let mut player = Player::new(instance);
        player.prepare(sample_rate, max_block_frames);
        Self {
            player,
            incoming: VecDeque::new(),
        }
    }

    /// Has the next block begin with this note on the drums' channel.
    pub fn send_note(&mut self, key: u8, velocity: f32) {
        self.incoming.push_back(HostEvent::NoteOn {
            timing: 0,
            voice_id: VoiceID::Wildcard,
            channel: Channel::Number(DRUM_CHANNEL),
            key: Key::Number(key),
            velocity,
        });
    }

    pub fn play(&mut self, transport: &Transport, frames: usize) -> Heard {
        let [mut left, mut right] = [(); 2].map(|()| vec![0.0; frames]);
        let mut ports = [&mut left[..], &mut right[..]];
        let mut wires = Wires {
            incoming: &mut self.incoming,
            note_ons: Vec::new(),
        };
        self.player
            .play(transport, frames as u32, &mut ports, &mut wires);
        Heard {
            note_ons: wires.note_ons,
            left,
        }
    }
}

impl NoteSink for Wires<'_> {
    fn send(&mut self, event: NoteEvent) -> bool {
        self.note_ons.extend(event.on.then_some(event));
        true
    }
}

impl Events for Wires<'_> {
    fn next_event(&mut self) -> Option<HostEvent<()>> {
        self.incoming.pop_front()
    }

    fn pass_on(&mut self, _: HostEvent<()>) {}
}
