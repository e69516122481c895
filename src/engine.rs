//! The sequencer and the sampler as one process, block by block.

use std::sync::Arc;

use crate::sampler::{self, Key, Ports, Pulse, Sampler, Sound, Trigger};
use crate::sequencer::{
    self, Bars, EditsAndChain, Interruption, NoteEvent, NoteSink, Origin, Output, Position,
    Sequencer, Strike, Transport,
};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings {
    pub rhythm: sequencer::Settings,
    pub sound: sampler::Settings,
}

pub struct Engine {
    sequencer: Sequencer,
    sampler: Sampler,
}

impl Engine {
    pub fn new(
        settings: &Settings,
        edits_and_chain: Arc<EditsAndChain>,
        sample_rate: f64,
        max_block_frames: usize,
    ) -> Self {
        Self {
            sequencer: Sequencer::new(
                &settings.rhythm,
                edits_and_chain,
                sample_rate,
                max_block_frames,
            ),
            sampler: Sampler::new(&settings.sound, sample_rate),
        }
    }

    /// Starts afresh, without sounds, at another rate. Held notes are still released.
    pub fn prepare(&mut self, sample_rate: f64, max_block_frames: usize) {
        self.sequencer.prepare(sample_rate, max_block_frames);
        self.sampler = Sampler::new(self.sampler.settings(), sample_rate);
    }

    /// Falls silent. Held notes are released in the next block.
    pub fn reset(&mut self) {
        self.sequencer.reset();
        self.sampler.reset();
    }

    /// Between blocks.
    pub fn configure(
        &mut self,
        change: impl FnOnce(&mut sequencer::Settings, &mut sampler::Settings),
    ) {
        let mut sound = *self.sampler.settings();
        change(self.sequencer.settings_mut(), &mut sound);
        self.sampler.configure(&sound);
    }

    /// See `Sequencer::set_edits_and_chain` for who frees it.
    pub fn set_edits_and_chain(&mut self, edits_and_chain: Arc<EditsAndChain>) {
        self.sequencer.set_edits_and_chain(edits_and_chain);
    }

    /// See `Sampler::set_sound` for who frees it.
    pub fn set_sound(&mut self, lane: usize, sound: Arc<Sound>) {
        self.sampler.set_sound(lane, sound);
    }

    /// Plays the lane's sound once, as its sequencer would, with a gate of `gate_frames`.
    pub fn audition(&mut self, lane: usize, gate_frames: u32) {
        let velocity = f32::from(self.sequencer.settings().scenes[0].lanes[lane].velocity) / 127.0;
        self.sampler.trigger(Trigger {
            lane,
            velocity,
            gate: Some(gate_frames),
            ..Trigger::default()
        });
    }

    pub fn position(&self) -> Option<Position> {
        self.sequencer.position()
    }

    pub fn is_silent(&self) -> bool {
        self.sampler.is_silent()
    }

    /// Starts a block, which adds its sound to `ports`.
    #[inline(always)]
    pub fn begin_block<'a, P: Ports, N: NoteSink>(
        &'a mut self,
        transport: &Transport,
        ports: &'a mut P,
        notes: &'a mut N,
    ) -> Block<'a, P, N> {
        let mut stage = Stage {
            sampler: &mut self.sampler,
            ports,
            notes,
            rendered: 0,
        };
        self.sequencer.begin_block(transport, &mut stage);
        Block {
            sequencer: &mut self.sequencer,
            stage,
        }
    }
}

/// The incoming notes that a note-off or a choke means. What is left out matches any.
#[derive(Clone, Copy, Default)]
pub struct Address {
    pub channel: Option<u8>,
    pub key: Option<u8>,
    pub id: Option<i32>,
}

impl Address {
    fn means(self, key: Key) -> bool {
        let ids_agree = match (self.id, key.id) {
            (Some(_), None) => self.key.is_some(),
            (wanted, id) => wanted.is_none() || wanted == id,
        };
        ids_agree
            && self.channel.is_none_or(|channel| channel == key.channel)
            && self.key.is_none_or(|number| number == key.number)
    }
}

/// A block under way. It is played up to each incoming event, which then acts at the frame reached.
pub struct Block<'a, P, N> {
    sequencer: &'a mut Sequencer,
    stage: Stage<'a, P, N>,
}

impl<P: Ports, N: NoteSink> Block<'_, P, N> {
    /// Returns the frame reached, which is later than `frame` if that has been played already.
    #[inline(always)]
    pub fn play_until(&mut self, frame: u32) -> u32 {
        self.sequencer.play_until(frame, &mut self.stage);
        self.stage.render_until(frame);
        self.stage.rendered
    }

    /// See `Sequencer::wrap_from`.
    pub fn wrap_from(&mut self, end: f64) {
        self.sequencer.wrap_from(end);
    }

    pub fn notes(&mut self) -> &mut N {
        self.stage.notes
    }

    /// Passes a note-on through, and plays the lanes that it names.
    pub fn press(&mut self, key: Key, velocity: f32) {
        self.pass(key, true, velocity);
        let song_position = self.sequencer.song_position().unwrap_or(0.0);
        let velocity = if velocity.is_finite() {
            velocity.clamp(0.0, 1.0)
        } else {
            0.0
        };
        let pulse = self
            .sequencer
            .beat_frames_and_bars()
            .map(|(frames, bars)| pulse(frames, bars));
        for lane in self.sequencer.lanes_on(key.number) {
            self.stage.sampler.trigger(Trigger {
                lane,
                velocity,
                key: Some(key),
                song_position,
                pulse,
                ..Trigger::default()
            });
        }
    }

    /// Passes the note-offs through, and closes the gates that their notes hold open.
    pub fn lift(&mut self, address: Address, velocity: f32) {
        if let Address {
            channel: Some(channel),
            key: Some(number),
            id,
        } = address
        {
            self.pass(
                Key {
                    channel,
                    number,
                    id,
                },
                false,
                velocity,
            );
        } else {
            for down in self.sequencer.incoming_notes() {
                let id = if let Origin::Input(id) = down.origin {
                    id
                } else {
                    None
                };
                let key = Key {
                    channel: down.channel,
                    number: down.key,
                    id,
                };
                if address.means(key) {
                    self.pass(key, false, velocity);
                }
            }
        }
        self.stage
            .sampler
            .lift(|key| key.is_some_and(|key| address.means(key)));
    }

    /// Lifts the notes, and silences all that they started.
    pub fn choke(&mut self, address: Address) {
        self.lift(address, 0.0);
        self.stage
            .sampler
            .silence(|key| key.is_some_and(|key| address.means(key)));
    }

    /// Acts on the controllers that end notes. The caller passes all of them on.
    pub fn control(&mut self, channel: u8, controller: u8) {
        const ALL_SOUND_OFF: u8 = 120;
        const ALL_NOTES_OFF: u8 = 123;
        // In MIDI the mode messages after All Notes Off end the notes too.
        if matches!(controller, ALL_SOUND_OFF | ALL_NOTES_OFF..) {
            self.lift(
                Address {
                    channel: Some(channel),
                    ..Address::default()
                },
                0.0,
            );
        }
        if controller == ALL_SOUND_OFF {
            self.stage.sampler.silence(|_| true);
        }
    }

    fn pass(
        &mut self,
        Key {
            channel,
            number,
            id,
        }: Key,
        on: bool,
        velocity: f32,
    ) {
        let (frame, origin) = (self.stage.rendered, Origin::Input(id));
        self.sequencer.pass(
            NoteEvent {
                frame,
                on,
                channel,
                key: number,
                velocity,
                origin,
            },
            &mut self.stage,
        );
    }
}

fn pulse(beat_frames: f64, bars: Bars) -> Pulse {
    Pulse {
        beat_frames,
        bar_beats: bars.length,
        origin_beats: bars.origin,
    }
}

/// Renders the voices up to each event before acting on it.
struct Stage<'a, P, N> {
    sampler: &'a mut Sampler,
    ports: &'a mut P,
    notes: &'a mut N,
    rendered: u32,
}

impl<P: Ports, N> Stage<'_, P, N> {
    #[inline(always)]
    fn render_until(&mut self, frame: u32) {
        self.sampler
            .render(self.ports, self.rendered as usize..frame as usize);
        self.rendered = self.rendered.max(frame);
    }
}

impl<P, N: NoteSink> NoteSink for Stage<'_, P, N> {
    fn send(&mut self, event: NoteEvent) -> bool {
        self.notes.send(event)
    }
}

impl<P: Ports, N: NoteSink> Output for Stage<'_, P, N> {
    fn strike(&mut self, strike: Strike) {
        self.render_until(strike.frame);
        self.sampler.trigger(Trigger {
            lane: strike.lane,
            velocity: f32::from(strike.velocity) / 127.0,
            pitch: strike.pitch,
            gate: Some(strike.length),
            key: None,
            song_position: strike.song_position,
            pulse: Some(pulse(strike.beat_frames, strike.bars)),
            joined_after: strike.joined_after,
        });
    }

    fn interrupt(&mut self, frame: u32, interruption: Interruption) {
        self.render_until(frame);
        self.sampler.lift(|key| key.is_none());
        if interruption == Interruption::Stop {
            self.sampler.ring_out();
        }
    }
}
