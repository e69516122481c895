//! Plays one block after another: this is all that an instance does on the audio thread.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::io::{self, Events};
use super::learned::{Knobs, Learned, Wiring};
use super::metering::{Copies, Metered};
use super::postponed::Postponed;
use crate::engine::Engine;
use crate::host::instance::Instance;
use crate::patch::{Changed, Patch, read_settings};
use crate::sampler::Ports;
use crate::sequencer::Transport;
use crate::state::Posted;

/// The engine runs at this rate, in hertz, until the host gives its own.
const PLACEHOLDER_SAMPLE_RATE: f64 = 48_000.0;
const AUDITION_GATE_SECONDS: f64 = 2.0;

pub struct Player {
    // These two are dropped before `instance`, which holds the last references to what they play.
    engine: Engine,
    posted: Arc<Posted>,
    sample_rate: f64,
    postponed: Postponed,
    knobs: Knobs,
    copies: Copies,
    instance: Arc<Instance>,
}

impl Player {
    pub fn new(instance: Arc<Instance>) -> Self {
        let posted = instance.shared.song.placeholder();
        Self {
            engine: Engine::new(
                &Patch::default().settings(),
                posted.arrangement.edits_and_chain.clone(),
                PLACEHOLDER_SAMPLE_RATE,
                0,
            ),
            posted,
            sample_rate: PLACEHOLDER_SAMPLE_RATE,
            postponed: Postponed::default(),
            knobs: Knobs::default(),
            copies: Copies::default(),
            instance,
        }
    }

    /// Gets ready to play at this rate. It allocates and decodes, so it is not for the audio thread.
    pub fn prepare(&mut self, sample_rate: f64, max_block_frames: usize) {
        self.sample_rate = sample_rate;
        self.engine.prepare(sample_rate, max_block_frames);
        self.copies = Copies::new(max_block_frames);
        let bank = &self.instance.shared.song.bank;
        bank.prepare(sample_rate.round() as u32);
        self.read_params(Changed::ALL);
        self.receive_sounds();
    }

    /// Falls silent. Held notes are released in the next block.
    pub fn reset(&mut self) {
        // The learned notes of a song that has been replaced must not move the new one's values.
        self.receive_arrangement();
        self.let_go();
    }

    fn let_go(&mut self) {
        self.engine.reset();
        self.postponed.reset();
        self.knobs.release_all(Wiring {
            instance: &self.instance,
            posted: &self.posted,
        });
    }

    /// Does `work`, and returns false if that panicked. The framework catches no panic, and one
    /// that reached the host would take the song with it.
    #[inline(always)]
    pub fn survive(&mut self, work: impl FnOnce(&mut Self)) -> bool {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(self)));
        if outcome.is_err() {
            self.instance.shared.telemetry.count_fault();
            self.let_go();
        }
        outcome.is_ok()
    }

    /// Adds a block's sound to `ports`, takes its incoming events and sends its outgoing ones.
    #[inline(always)]
    pub fn play(
        &mut self,
        transport: &Transport,
        frames: u32,
        ports: &mut impl Ports,
        events: &mut impl Events,
    ) {
        self.receive_arrangement();
        if let Some(changed) = self.instance.params.take_changed() {
            self.read_params(changed);
        }
        let telemetry = &self.instance.shared.telemetry;
        let editor_is_open = telemetry.editor_is_open.load(Ordering::Relaxed);
        let auditions = editor_is_open.then(|| telemetry.take_auditions());
        // A sound is posted before its audition is asked for, so looking now cannot miss it.
        self.receive_sounds();

        let shared = &self.instance.shared;
        let mut ports = Metered::new(ports, editor_is_open.then_some(&mut self.copies));
        let mut block = self.engine.begin_block(transport, &mut ports, events);
        block.record_to(&shared.input.tape);
        block.set_click(shared.input.wants_click(), transport);
        block.hold(shared.input.holds());
        block.play_pads(shared.input.take_pads());
        for lane in auditions.into_iter().flatten() {
            block.audition(lane, (AUDITION_GATE_SECONDS * self.sample_rate) as u32);
        }
        while let Some(event) = self.postponed.next_event(block.notes(), frames) {
            let mut learned = Learned {
                knobs: &mut self.knobs,
                wiring: Wiring {
                    instance: &self.instance,
                    posted: &self.posted,
                },
                transport,
                sample_rate: self.sample_rate,
                frames,
            };
            if !learned.take(&event, &mut block) {
                io::receive(&mut block, event, frames);
            }
        }
        block.play_until(frames);

        if editor_is_open {
            let position = self.engine.position();
            shared.telemetry.report(position, transport);
            shared.telemetry.report_peaks(&ports.finish());
        }
    }

    /// Keeps the events of a block of no frames for the next one, as far as there is room.
    #[cold]
    pub fn postpone(&mut self, events: &mut impl Events) {
        self.postponed.keep_all(events);
    }

    #[inline(always)]
    fn receive_arrangement(&mut self) {
        if let Some(posted) = self.instance.shared.song.mailbox.take() {
            self.rearrange(posted);
        }
    }

    #[cold]
    fn rearrange(&mut self, posted: Arc<Posted>) {
        let wiring = Wiring {
            instance: &self.instance,
            posted: &self.posted,
        };
        self.knobs.rewire(wiring, &posted);
        self.engine
            .set_edits_and_chain(posted.arrangement.edits_and_chain.clone());
        self.posted = posted;
        self.read_params(Changed::ALL);
    }

    #[inline(never)]
    fn read_params(&mut self, changed: Changed) {
        let value_of = |id| self.instance.heard_value(&self.posted, id);
        self.engine.configure(|rhythm, sound| {
            read_settings((rhythm, sound), changed, &self.posted.arrangement, value_of)
        });
        self.instance.params.mark_news();
        self.instance.shared.telemetry.repaint.request();
    }

    #[inline(always)]
    fn receive_sounds(&mut self) {
        let bank = &self.instance.shared.song.bank;
        bank.deliver(|lane, sound| self.engine.set_sound(lane, sound));
    }
}
