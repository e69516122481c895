//! The host's callbacks.

mod io;
mod learned;
mod pages;
mod vst3;

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use nice_plug::prelude::*;

use self::io::{HostNotes, HostPorts};
use self::learned::Learned;
use super::instance::Instance;
use super::window::Window;
use super::workarounds::slices::Slices;
use super::workarounds::worker;
use super::{saved, system};
use crate::engine::Engine;
use crate::patch::{Arrangement, Changed, Patch, read_settings};
use crate::state::lock;
use crate::{LANES, files};

const STEREO: NonZeroU32 = new_nonzero_u32(2);
const SAMPLE_RATES: std::ops::RangeInclusive<f32> = 1000.0..=1_536_000.0;
/// In hertz, until the host gives its own.
const PLACEHOLDER_SAMPLE_RATE: f64 = 48_000.0;
const AUDITION_GATE_SECONDS: f32 = 2.0;

/// The framework makes the app's plugin itself, so the app leaves its instance here for it.
pub static PREPARED: Mutex<Option<Arc<Instance>>> = Mutex::new(None);

const MAIN_ONLY: AudioIOLayout = AudioIOLayout {
    main_output_channels: Some(STEREO),
    ..AudioIOLayout::const_default()
};
const WITH_LANES: AudioIOLayout = AudioIOLayout {
    aux_output_ports: &[STEREO; LANES],
    names: PortNames {
        layout: Some("Stereo and a port for each lane"),
        aux_outputs: &[
            "Lane 1", "Lane 2", "Lane 3", "Lane 4", "Lane 5", "Lane 6", "Lane 7", "Lane 8",
        ],
        ..PortNames::const_default()
    },
    ..MAIN_ONLY
};

/// With `MULTI` it is Descent Multi, the VST3 that has an output for each lane.
pub struct Descent<const MULTI: bool = false> {
    // Dropped before `instance`, which holds the last references to its sounds and arrangements.
    engine: Engine,
    arrangement: Arc<Arrangement>,
    slices: Slices,
    executor: Option<AsyncExecutor<Self>>,
    instance: Arc<Instance>,
}

impl<const MULTI: bool> Default for Descent<MULTI> {
    fn default() -> Self {
        let instance = lock(&PREPARED)
            .take()
            .unwrap_or_else(|| Instance::with_defaults_from(&files::user_folder()).into());
        let arrangement = instance.shared.arranger.lend(&Arrangement::default());
        Self {
            engine: Engine::new(
                &Patch::default().settings(),
                arrangement.edits_and_chain.clone(),
                PLACEHOLDER_SAMPLE_RATE,
                0,
            ),
            arrangement,
            slices: Slices::default(),
            executor: None,
            instance,
        }
    }
}

impl<const MULTI: bool> Drop for Descent<MULTI> {
    fn drop(&mut self) {
        let telemetry = &self.instance.shared.telemetry;
        telemetry.is_closing.store(true, Ordering::SeqCst);
    }
}

impl<const MULTI: bool> Descent<MULTI> {
    #[inline(always)]
    fn play(
        &mut self,
        main: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) {
        if let Some(arrangement) = self.instance.shared.arranger.take_posted() {
            self.rearrange(arrangement);
        }
        if let Some(changed) = self.instance.params.take_changed() {
            self.read_params(changed);
        }
        let telemetry = &self.instance.shared.telemetry;
        let editor_is_open = telemetry.editor_is_open.load(Ordering::Relaxed);
        let auditions = editor_is_open.then(|| telemetry.take_auditions());
        // A sound is posted before its audition is asked for, so looking now cannot miss it.
        self.receive_sounds();

        let sample_rate = context.transport().sample_rate;
        let frames = main.samples() as u32;
        let mut ports = HostPorts::cleared(main, aux.outputs);
        let transport = self
            .slices
            .transport(context.transport(), ports.address(), frames);
        let mut notes = HostNotes::new(context);
        let mut block = self.engine.begin_block(&transport, &mut ports, &mut notes);
        let hands = &self.instance.shared.hands;
        block.record_to(&hands.tape);
        block.play_pads(hands.take_pads());
        for lane in auditions.into_iter().flatten() {
            block.audition(lane, (AUDITION_GATE_SECONDS * sample_rate) as u32);
        }
        while let Some(event) = block.notes().next_event() {
            let learned = Learned {
                instance: &self.instance,
                arrangement: &self.arrangement,
                transport: &transport,
                sample_rate: sample_rate.into(),
                frames,
            };
            if !learned.take(&event, &mut block) {
                io::receive(&mut block, event, frames);
            }
        }
        block.play_until(frames);

        if editor_is_open {
            let telemetry = &self.instance.shared.telemetry;
            telemetry.report(self.engine.position(), &transport, ports.peak());
        }
    }

    #[cold]
    fn rearrange(&mut self, arrangement: Arc<Arrangement>) {
        self.engine
            .set_edits_and_chain(arrangement.edits_and_chain.clone());
        self.arrangement = arrangement;
        self.read_params(Changed::ALL);
    }

    #[inline(never)]
    fn read_params(&mut self, changed: Changed) {
        let value_of = |id| self.instance.params.value(id);
        self.engine.configure(|rhythm, sound| {
            read_settings((rhythm, sound), changed, &self.arrangement, value_of)
        });
        self.instance.shared.telemetry.repaint.request();
    }

    #[inline(always)]
    fn receive_sounds(&mut self) {
        let bank = &self.instance.shared.bank;
        bank.deliver(|lane, sound| self.engine.set_sound(lane, sound));
    }
}

impl<const MULTI: bool> Plugin for Descent<MULTI> {
    const NAME: &'static str = if MULTI { "Descent Multi" } else { "Descent" };
    const VENDOR: &'static str = "Descent";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    /// VST3 hosts get the first layout.
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = if MULTI {
        &[WITH_LANES]
    } else {
        &[MAIN_ONLY, WITH_LANES]
    };
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const MIDI_OUTPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;

    type Editor = Window;
    type SysExMessage = ();
    type BackgroundTask = worker::Retire;

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        Box::new(worker::run)
    }

    fn params(&self) -> Arc<dyn Params> {
        self.instance.clone()
    }

    fn editor(&mut self, executor: AsyncExecutor<Self>) -> Option<Window> {
        self.executor = Some(executor);
        if system::why_no_window().is_some() {
            // The host then shows its generic controls.
            return None;
        }
        Some(Window::new(self.instance.clone()))
    }

    fn filter_state(state: &mut PluginState) {
        saved::repair(state);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        if !SAMPLE_RATES.contains(&config.sample_rate) {
            return false;
        }
        if let Some(executor) = self.executor.take() {
            worker::retire(context.plugin_api(), &executor);
        }
        let hands = &self.instance.shared.hands;
        hands.set_bouncing(config.process_mode == ProcessMode::Offline);
        let max_frames = config.max_buffer_size as usize;
        self.slices = Slices::new(context.plugin_api(), max_frames);
        self.engine.prepare(config.sample_rate.into(), max_frames);
        let bank = &self.instance.shared.bank;
        bank.prepare(config.sample_rate.round() as u32);
        self.read_params(Changed::ALL);
        self.receive_sounds();
        true
    }

    fn reset(&mut self) {
        self.engine.reset();
    }

    fn deactivate(&mut self) {
        self.engine.reset();
        self.instance.shared.telemetry.stop();
        self.instance.shared.free_unused();
    }

    // Inlined, the framework need not pass the transport and the status through memory.
    #[inline(always)]
    fn process(
        &mut self,
        main: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        // The framework catches no panic, and one that reached the host would take the song with
        // it.
        if panic::catch_unwind(AssertUnwindSafe(|| self.play(main, aux, context))).is_err() {
            self.engine.reset();
            HostPorts::cleared(main, aux.outputs);
        }
        // Otherwise a CLAP host may put us to sleep between two hits.
        ProcessStatus::KeepAlive
    }
}

impl ClapPlugin for Descent {
    const CLAP_ID: &'static str = "audio.descent.descent";
    const CLAP_DESCRIPTION: Option<&'static str> = Some("A Euclidean drum sequencer");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[
        ClapFeature::Instrument,
        ClapFeature::DrumMachine,
        ClapFeature::Sampler,
        ClapFeature::Stereo,
    ];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        pages::define(&self.instance.params, context);
    }
}

impl<const MULTI: bool> Vst3Plugin for Descent<MULTI> {
    const VST3_CLASS_ID: [u8; 16] = if MULTI {
        *b"DescentEuclidMul"
    } else {
        *b"DescentEuclidSeq"
    };
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Drum];
}

nice_export_clap!(Descent);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vst3_class_id_and_the_ports_are_as_released() {
        assert_eq!(
            u128::from_be_bytes(<Descent>::VST3_CLASS_ID),
            0x4465_7363_656E_7445_7563_6C69_6453_6571
        );
        assert_eq!(
            Vec::from_iter(
                <Descent>::AUDIO_IO_LAYOUTS
                    .iter()
                    .map(|layout| layout.aux_output_ports.len())
            ),
            [0, 8]
        );
    }
}
