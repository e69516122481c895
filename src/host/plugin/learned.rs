//! Lets the learned controllers move their parameters, on the audio thread.

use std::sync::atomic::Ordering;

use arrayvec::ArrayVec;
use nice_plug::prelude::NoteEvent as HostEvent;

use super::io::NoteMessage;
use crate::engine::{ALL_NOTES_OFF, ALL_SOUND_OFF, Address, Block};
use crate::host::instance::Instance;
use crate::patch::{Knob, KnobMessage, Movement, read_settings};
use crate::sampler::{Key, Ports};
use crate::sequencer::{NoteSink, Transport};
use crate::state::Posted;

const MOST_PRESSED: usize = 128;
const SUSTAIN_PEDAL: u8 = 64;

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
        let Instance { params, shared, .. } = self.instance;
        for controller in self.posted.arrangement.controllers.on(knob) {
            let current = params.base_value(controller.parameter);
            let Some(value) = controller.respond(movement, current) else {
                continue;
            };
            params.set_by_controller(controller.parameter, value);
            if shared.telemetry.editor_is_open.load(Ordering::Relaxed) {
                shared.input.mark_moved();
            }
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
    /// A channel has a bit here while the engine takes its sustain pedal to be down.
    pedals_in_engine: u16,
}

impl Default for Knobs {
    fn default() -> Self {
        Self {
            places: vec![[None; _]; Knob::CHANNELS.into()].into(),
            pressed: ArrayVec::new(),
            pedals_in_engine: 0,
        }
    }
}

impl Knobs {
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

    /// A pedal that was pressed before it was learned must still lift in the engine, or what it
    /// holds would be stuck.
    fn follow_pedal(&mut self, channel: u8, is_down: bool, made: Use) -> Use {
        let bit = 1_u16.unbounded_shl(channel.into());
        let is_down_in_engine = self.pedals_in_engine & bit != 0;
        if is_down && made == Use::None {
            self.pedals_in_engine |= bit;
        } else if !is_down {
            self.pedals_in_engine &= !bit;
        }
        if made == Use::Taken && is_down_in_engine && !is_down {
            Use::Shared
        } else {
            made
        }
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
            None => self.control(event),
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

    fn control(&mut self, event: &HostEvent<()>) -> Use {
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
            } => {
                let made = self.turn(channel, SUSTAIN_PEDAL, value);
                self.knobs.follow_pedal(channel, value >= 0.5, made)
            }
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
