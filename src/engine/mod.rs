//! The engine runs the sequencer and the sampler as one process, block by block.

mod block;
mod by_hand;
mod click;
mod renderer;
mod tape;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use self::block::{
    ALL_NOTES_OFF, ALL_SOUND_OFF, Address, Block, RESET_ALL_CONTROLLERS, SUSTAIN_PEDAL,
};
pub use self::by_hand::Pads;
use self::click::Click;
use self::renderer::Renderer;
pub use self::tape::{ErasedHit, Recorded, Tape, TappedHit};
use crate::sampler::{self, Ports, Sampler, Sound};
use crate::sequencer::{self, EditsAndChain, NoteSink, Position, Sequencer, Transport};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings {
    pub rhythm: sequencer::Settings,
    pub sound: sampler::Settings,
}

pub struct Engine {
    sequencer: Sequencer,
    sampler: Sampler,
    click: Click,
    /// Each lane's pad has one bit.
    pads_held: u8,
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
            click: Click::new(sample_rate),
            pads_held: 0,
        }
    }

    /// Starts afresh, without sounds, at another rate. Held notes are still released.
    pub fn prepare(&mut self, sample_rate: f64, max_block_frames: usize) {
        self.sequencer.prepare(sample_rate, max_block_frames);
        self.sampler = Sampler::new(self.sampler.settings(), sample_rate);
        self.click = Click::new(sample_rate);
    }

    /// Falls silent. Held notes are released in the next block.
    pub fn reset(&mut self) {
        self.sequencer.reset();
        self.sampler.reset();
        self.click.silence();
    }

    /// Changes the settings between two blocks.
    pub fn configure(
        &mut self,
        change: impl FnOnce(&mut sequencer::Settings, &mut sampler::Settings),
    ) {
        let rhythm = self.sequencer.settings_mut();
        self.sampler.configure(|sound| change(rhythm, sound));
    }

    /// See `Sequencer::set_edits_and_chain` for who frees it.
    pub fn set_edits_and_chain(&mut self, edits_and_chain: Arc<EditsAndChain>) {
        self.sequencer.set_edits_and_chain(edits_and_chain);
    }

    /// See `Sampler::set_sound` for who frees it.
    pub fn set_sound(&mut self, lane: usize, sound: Arc<Sound>) {
        self.sampler.set_sound(lane, sound);
    }

    pub fn position(&self) -> Option<Position> {
        self.sequencer.position()
    }

    pub fn is_silent(&self) -> bool {
        self.sampler.is_silent()
    }

    /// Adds what still rings after the song's end to `ports`. Gates close as at a stop, but every
    /// one-shot may finish.
    pub fn play_tail(&mut self, ports: &mut impl Ports, frames: u32) {
        self.sampler.lift(|_| true);
        self.sampler.render(ports, 0..frames as usize);
    }

    /// Starts a block, which adds its sound to `ports`.
    #[inline(always)]
    pub fn begin_block<'a, P: Ports, N: NoteSink>(
        &'a mut self,
        transport: &Transport,
        ports: &'a mut P,
        notes: &'a mut N,
    ) -> Block<'a, P, N> {
        self.sampler.prefetch();
        let mut renderer = Renderer {
            sampler: &mut self.sampler,
            ports,
            notes,
            tape: None,
            rendered: 0,
        };
        self.sequencer.begin_block(transport, &mut renderer);
        Block {
            sequencer: &mut self.sequencer,
            renderer,
            click: &mut self.click,
            pads_held: &mut self.pads_held,
        }
    }
}
