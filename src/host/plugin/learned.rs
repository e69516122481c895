//! Lets the learned controllers move their parameters, on the audio thread.

use std::sync::atomic::Ordering;

use arrayvec::ArrayVec;
use nice_plug::prelude::NoteEvent as HostEvent;

use super::io::NoteMessage;
use crate::engine::{ALL_NOTES_OFF, ALL_SOUND_OFF, Address, Block, SUSTAIN_PEDAL};
use crate::host::instance::Instance;
use crate::patch::{Controller, Knob, KnobMessage, Movement, read_settings};
use crate::sampler::{Key, Ports};
use crate::sequencer::{NoteSink, Transport};
use crate::state::Posted;

const MOST_PRESSED: usize = 128;

/// The learned controllers of the song, and the parameters that they move.
#[derive(Clone, Copy)]
pub struct Wiring<'a> {
    pub instance: &'a Instance,
    pub posted: &'a Posted,
}

impl Wiring<'_> {
    fn has_learned(self, knob: Knob) -> bool {
        let controllers = &self.posted.arrangement.controllers;
        controllers.on(knob).next().is_some()
    }

    fn move_parameters(self, knob: Knob, movement: Movement) {
        for controller in self.posted.arrangement.controllers.on(knob) {
            self.move_parameter(controller, movement);
        }
    }

    fn move_parameter(self, controller: &Controller, movement: Movement) {
        let Instance { params, shared, .. } = self.instance;
        let current = params.base_value(controller.parameter);
        let Some(value) = controller.respond(movement, current) else {
            return;
        };
        params.set_by_controller(controller.parameter, value);
        if shared.telemetry.editor_is_open.load(Ordering::Relaxed) {
            shared.input.mark_moved();
        }
    }

    /// Shows a message to the editor, which may be learning.
    fn report(self, message: KnobMessage) {
        self.instance.shared.input.knobs.write(message);
        self.instance.shared.telemetry.repaint.request();
    }
}

/// Remembers where the user's knobs stand, and which learned notes are down.
pub struct Knobs {
    /// Every CC of every channel has a place here once it has been heard, learned or not.
    places: Box<[[Option<f32>; Knob::HIGHEST_CC as usize + 1]]>,
    pressed: ArrayVec<Key, MOST_PRESSED>,
}

impl Default for Knobs {
    fn default() -> Self {
        Self {
            places: vec![[None; _]; Knob::CHANNELS.into()].into(),
            pressed: ArrayVec::new(),
        }
    }
}

impl Knobs {
    /// After a reset no note-off can be counted on.
    pub fn release_all(&mut self, wiring: Wiring) {
        self.release(Address::default(), wiring);
    }

    /// Has the notes that are down let go of the controllers that `next` lacks, as their note-offs
    /// will not reach those. Another song has its own values, which no note has moved.
    pub fn rewire(&self, wiring: Wiring, next: &Posted) {
        if next.stamp != wiring.posted.stamp {
            return;
        }
        for key in &self.pressed {
            for controller in wiring.posted.arrangement.controllers.on(knob_of(*key)) {
                if !next.arrangement.controllers.list.contains(controller) {
                    wiring.move_parameter(controller, Movement::RELEASE);
                }
            }
        }
    }

    /// Releases the learned notes that are meant, and returns false if none was down.
    fn release(&mut self, address: Address, wiring: Wiring) -> bool {
        let count = self.pressed.len();
        self.pressed.retain(|key| {
            let is_meant = address.means(*key);
            if is_meant {
                wiring.move_parameters(knob_of(*key), Movement::RELEASE);
            }
            !is_meant
        });
        self.pressed.len() < count
    }

    fn press(&mut self, key: Key, wiring: Wiring) {
        self.pressed.retain(|down| knob_of(*down) != knob_of(key));
        // A note that is not remembered is still released by its own note-off.
        _ = self.pressed.try_push(key);
        wiring.move_parameters(knob_of(key), Movement::PRESS);
    }

    /// Returns `None` for a controller that cannot be learned.
    fn turn(&mut self, channel: u8, cc: u8, place: f32) -> Option<Movement> {
        let of_channel = self.places.get_mut(usize::from(channel))?;
        let now = place.clamp(0.0, 1.0);
        let before = of_channel.get_mut(usize::from(cc))?.replace(now);
        Some(Movement { before, now })
    }
}

fn knob_of(key: Key) -> Knob {
    Knob::note(key.channel, key.number)
}

/// A controller needs this much of the block that it comes in.
pub struct Learned<'a> {
    pub knobs: &'a mut Knobs,
    pub wiring: Wiring<'a>,
    pub transport: &'a Transport,
    pub sample_rate: f64,
    pub frames: u32,
}

/// This says what the learned controllers have made of an event.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    None,
    /// The event has moved parameters, and the engine needs it too.
    Shared,
    Taken,
}

impl Learned<'_> {
    /// Returns false for an event that is to go on to the engine.
    #[inline(never)]
    pub fn take(
        &mut self,
        event: &HostEvent<()>,
        block: &mut Block<impl Ports, impl NoteSink>,
    ) -> bool {
        let made = match NoteMessage::of(event) {
            Some(NoteMessage::Press(key, _)) => self.press(key),
            Some(NoteMessage::Lift(address, _) | NoteMessage::Choke(address)) => {
                self.lift(address, |key| block.is_down(key))
            }
            Some(NoteMessage::Nonsense) => Use::None,
            None => self.control(event, |channel| block.awaits_pedal(channel)),
        };
        if made != Use::None {
            self.play_on_with_new_values(event.timing(), block);
        }
        made == Use::Taken
    }

    fn press(&mut self, key: Key) -> Use {
        let knob = knob_of(key);
        if knob.can_be_learned() {
            self.wiring.report(KnobMessage::press(knob));
        }
        if !self.wiring.has_learned(knob) {
            return Use::None;
        }
        self.knobs.press(key, self.wiring);
        Use::Taken
    }

    fn lift(&mut self, address: Address, is_down_in_engine: impl Fn(Key) -> bool) -> Use {
        let was_down = self.knobs.release(address, self.wiring);
        let Some(key) = address.only_key() else {
            return if was_down { Use::Shared } else { Use::None };
        };
        let knob = knob_of(key);
        if knob.can_be_learned() {
            self.wiring.report(KnobMessage::release(knob));
        }
        if !was_down && !self.wiring.has_learned(knob) {
            return Use::None;
        }
        if !was_down {
            self.wiring.move_parameters(knob, Movement::RELEASE);
        }
        // A note that was pressed before it was learned would otherwise be stuck.
        if is_down_in_engine(key) {
            Use::Shared
        } else {
            Use::Taken
        }
    }

    fn control(&mut self, event: &HostEvent<()>, engine_awaits_pedal: impl Fn(u8) -> bool) -> Use {
        match *event {
            HostEvent::MidiCC {
                channel,
                cc: ALL_SOUND_OFF | ALL_NOTES_OFF..,
                ..
            } => {
                let whole_channel = Address {
                    channel: Some(channel),
                    ..Address::default()
                };
                self.lift(whole_channel, |_| true)
            }
            HostEvent::MidiCC {
                channel,
                cc: SUSTAIN_PEDAL,
                value,
                ..
            } => match self.turn(channel, SUSTAIN_PEDAL, value) {
                // A pedal that was pressed before it was learned would otherwise be stuck.
                Use::Taken if engine_awaits_pedal(channel) => Use::Shared,
                made => made,
            },
            HostEvent::MidiCC {
                channel, cc, value, ..
            } => self.turn(channel, cc, value),
            HostEvent::MidiProgramChange { channel, .. } => {
                self.wiring.report(KnobMessage::ProgramChange { channel });
                Use::None
            }
            _ => Use::None,
        }
    }

    fn turn(&mut self, channel: u8, cc: u8, place: f32) -> Use {
        let knob = Knob::cc(channel, cc);
        if place.is_finite()
            && let Some(movement) = self.knobs.turn(channel, cc, place)
        {
            self.wiring
                .report(KnobMessage::Value(knob, movement.value()));
            self.wiring.move_parameters(knob, movement);
        }
        if self.wiring.has_learned(knob) {
            Use::Taken
        } else {
            Use::None
        }
    }

    /// Plays the block up to `timing` with the settings that it has, and then reads them again.
    fn play_on_with_new_values(&self, timing: u32, block: &mut Block<impl Ports, impl NoteSink>) {
        let Wiring { instance, posted } = self.wiring;
        let frame = block.play_until(timing.min(self.frames.saturating_sub(1)));
        if let Some(changed) = instance.params.take_changed() {
            let transport = self.transport.later_by(f64::from(frame) / self.sample_rate);
            block.configure(&transport, |rhythm, sound| {
                read_settings((rhythm, sound), changed, &posted.arrangement, |id| {
                    instance.heard_value(posted, id)
                })
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::super::test_audio::TestAudio;
    use super::*;
    use crate::patch::{LaneParam, Mode};
    use crate::sequencer::DRUM_CHANNEL;

    #[test]
    fn a_note_lets_go_of_a_parameter_that_it_loses_while_it_is_down() {
        let roll = LaneParam::Roll.of(0);
        let pad = Controller {
            knob: Knob::note(DRUM_CHANNEL, 90),
            mode: Mode::Absolute,
            parameter: roll,
            ends: [None; 2],
        };
        let toggle = Controller {
            mode: Mode::Toggle,
            ..pad
        };
        for (later, want) in [(vec![pad], 1.0), (vec![], 0.0), (vec![toggle], 0.0)] {
            let instance = Arc::new(Instance::default());
            let mut audio = TestAudio::new(instance.clone(), 48_000.0, 64);
            audio.send_note(90, 1.0);
            for (list, want) in [(vec![pad], 1.0), (later, want)] {
                let song = &instance.shared.song;
                song.change(|song| song.arrangement.controllers.list = list);
                audio.play(&Transport::default(), 64);
                assert_eq!(instance.params.base_value(roll), want);
            }
        }
    }
}
