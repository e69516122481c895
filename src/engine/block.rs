//! A block takes the incoming MIDI while it is under way.

use super::Tape;
use super::click::Click;
use super::renderer::Renderer;
use crate::LANES;
use crate::sampler::{self, Cause, Key, Ports};
use crate::sequencer::{
    self, ClockSource, DRUM_CHANNEL, NoteEvent, NoteSink, Origin, Sequencer, Transport,
};

pub const SUSTAIN_PEDAL: u8 = 64;
pub const ALL_SOUND_OFF: u8 = 120;
pub const RESET_ALL_CONTROLLERS: u8 = 121;
/// In MIDI the mode messages after All Notes Off end the notes too.
pub const ALL_NOTES_OFF: u8 = 123;

/// An address names the incoming notes that a note-off or a choke means. What it leaves out matches
/// any.
#[derive(Clone, Copy, Default)]
pub struct Address {
    pub channel: Option<u8>,
    pub key: Option<u8>,
    pub id: Option<i32>,
}

impl Address {
    pub fn means(self, key: Key) -> bool {
        let ids_agree = match (self.id, key.id) {
            (Some(_), None) => self.key.is_some(),
            (wanted, id) => wanted.is_none() || wanted == id,
        };
        ids_agree
            && self.channel.is_none_or(|channel| channel == key.channel)
            && self.key.is_none_or(|number| number == key.number)
    }

    fn has_caused(self, cause: Cause) -> bool {
        cause.key().is_some_and(|key| self.means(key))
    }

    /// Returns the one key that the address names, if it leaves neither channel nor number open.
    pub fn only_key(self) -> Option<Key> {
        Some(Key {
            channel: self.channel?,
            number: self.key?,
            id: self.id,
        })
    }
}

/// A block is played up to each incoming event, which then acts at the frame reached.
pub struct Block<'a, P, N> {
    pub(super) sequencer: &'a mut Sequencer,
    pub(super) renderer: Renderer<'a, P, N>,
    pub(super) click: &'a mut Click,
    pub(super) pads_held: &'a mut u8,
}

impl<'a, P: Ports, N: NoteSink> Block<'a, P, N> {
    /// While `tape` records, hits that are played by hand or erased are written on it.
    pub fn record_to(&mut self, tape: &'a Tape) {
        self.renderer.tape = Some(tape);
    }

    /// Only the Internal clock has a click, as a host has its own for its transport.
    #[inline(always)]
    pub fn set_click(&mut self, is_wanted: bool, transport: &Transport) {
        let settings = self.sequencer.settings();
        let is_on = is_wanted && settings.clock.source == ClockSource::Internal && !settings.bypass;
        let meter = || settings.clock.meter.or(transport.bar.meter);
        self.click.count(is_on.then(|| meter().unwrap_or_default()));
    }

    /// Changes the settings at the frame reached, where the host's position is `transport`.
    pub fn configure(
        &mut self,
        transport: &Transport,
        change: impl FnOnce(&mut sequencer::Settings, &mut sampler::Settings),
    ) {
        let clock_before = self.sequencer.settings().clock;
        let rhythm = self.sequencer.settings_mut();
        self.renderer
            .sampler
            .configure(|sound| change(rhythm, sound));
        self.sequencer
            .take_on_settings(clock_before, transport, &mut self.renderer);
    }

    /// Returns the frame reached, which is later than `frame` if that has been played already.
    #[inline(always)]
    pub fn play_until(&mut self, frame: u32) -> u32 {
        if !self.click.is_idle() {
            self.click_until(frame);
        }
        self.sequencer.play_until(frame, &mut self.renderer);
        self.renderer.render_until(frame);
        self.renderer.rendered
    }

    #[cold]
    fn click_until(&mut self, frame: u32) {
        let is_running = self.sequencer.position().is_some();
        let start = self.sequencer.pulse().filter(|_| is_running);
        let frames = self.renderer.rendered as usize..frame as usize;
        let main_port = self.renderer.ports.part(None, frames);
        self.click.add_to(main_port, start);
    }

    /// In the first block of a file that ends at `end`, this queues the hits that the file's last
    /// frame leaves unplayed, so that the file loops.
    pub fn wrap_from(&mut self, end: f64) {
        self.sequencer.wrap_from(end);
    }

    pub fn notes(&mut self) -> &mut N {
        self.renderer.notes
    }

    /// Tells whether this key's note-on has come here, and its note-off has not.
    pub fn is_down(&self, key: Key) -> bool {
        let mut down = self.sequencer.incoming_notes();
        down.any(|note| (note.channel, note.key) == (key.channel, key.number))
    }

    /// Tells whether this channel's sustain pedal has been pressed here, and has yet to come up.
    pub fn awaits_pedal(&self, channel: u8) -> bool {
        self.sequencer.awaits_pedal(channel)
    }

    /// Passes a note-on through, and plays the lanes that it names.
    pub fn press(&mut self, key: Key, velocity: f32) {
        self.pass(key, true, velocity);
        let velocity = if velocity.is_finite() {
            velocity.clamp(0.0, 1.0)
        } else {
            0.0
        };
        let is_played = self.sequencer.lanes_played_by(key.channel, key.number);
        for lane in (0..LANES).filter(|&lane| is_played[lane]) {
            self.play_by_hand(lane, Cause::Key(key), velocity);
        }
    }

    /// Passes the note-offs through, and closes the gates that their notes hold open.
    pub fn lift(&mut self, address: Address, velocity: f32) {
        if let Some(key) = address.only_key() {
            self.pass(key, false, velocity);
        } else {
            for key in self.sequencer.incoming_notes().map(key_of) {
                if address.means(key) {
                    self.pass(key, false, velocity);
                }
            }
        }

        self.renderer
            .sampler
            .lift(|cause| address.has_caused(cause));
    }

    /// Lifts the notes, and silences all that they started.
    pub fn choke(&mut self, address: Address) {
        self.lift(address, 0.0);

        self.renderer
            .sampler
            .silence(|cause| address.has_caused(cause));
    }

    /// Acts on the pedal and on the controllers that end notes. `value` runs from 0 to 1. Returns
    /// whether the caller is to pass the controller on.
    pub fn control(&mut self, channel: u8, controller: u8, value: f32) -> bool {
        match controller {
            SUSTAIN_PEDAL => return self.sequencer.move_pedal(channel, value),
            RESET_ALL_CONTROLLERS => _ = self.sequencer.move_pedal(channel, 0.0),
            ALL_SOUND_OFF => {
                self.end_notes_of(channel);
                self.renderer.sampler.silence(|_| true);
            }
            ALL_NOTES_OFF.. => self.end_notes_of(channel),
            _ => {}
        }
        true
    }

    /// A host's panic button has to end the chord, even if the pedal's release has been lost.
    fn end_notes_of(&mut self, channel: u8) {
        let whole_channel = Address {
            channel: Some(channel),
            ..Address::default()
        };
        self.lift(whole_channel, 0.0);
        if channel != DRUM_CHANNEL {
            self.sequencer.release_sustained_keys();
        }
    }

    fn pass(&mut self, key: Key, on: bool, velocity: f32) {
        let event = NoteEvent {
            frame: self.renderer.rendered,
            on,
            channel: key.channel,
            key: key.number,
            velocity,
            origin: Origin::Input(key.id),
        };
        self.sequencer.pass(event, &mut self.renderer);
    }
}

fn key_of(note: NoteEvent) -> Key {
    Key {
        channel: note.channel,
        number: note.key,
        id: match note.origin {
            Origin::Input(id) => id,
            Origin::Lane(_) => None,
        },
    }
}
