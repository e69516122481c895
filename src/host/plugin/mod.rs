//! Answers the host's callbacks.

mod clap;
mod io;
mod learned;
mod metering;
mod pages;
mod player;
mod postponed;
#[cfg(test)]
pub mod test_audio;
mod vst3;

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use nice_plug::prelude::*;

use self::io::{HostNotes, HostPorts};
use self::player::Player;
use super::instance::Instance;
use super::shim::Handover;
use super::window::Window;
use super::workarounds::slices::Slices;
use super::workarounds::worker;
use super::{saved, system};
use crate::state::lock;
use crate::{LANES, files};

const STEREO: NonZeroU32 = new_nonzero_u32(2);
const SAMPLE_RATES: std::ops::RangeInclusive<f32> = 1000.0..=1_536_000.0;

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
    player: Player,
    slices: Slices,
    executor: Option<AsyncExecutor<Self>>,
    handover: Handover,
}

fn new_instance() -> Arc<Instance> {
    Instance::with_defaults_from(&files::user_folder()).into()
}

impl<const MULTI: bool> Default for Descent<MULTI> {
    fn default() -> Self {
        let without_shim = || Handover::new(lock(&PREPARED).take().unwrap_or_else(new_instance));
        let handover = Handover::take().unwrap_or_else(without_shim);
        Self {
            player: Player::new(handover.instance.clone()),
            slices: Slices::default(),
            executor: None,
            handover,
        }
    }
}

impl<const MULTI: bool> Drop for Descent<MULTI> {
    fn drop(&mut self) {
        let telemetry = &self.handover.instance.shared.telemetry;
        telemetry.is_closing.store(true, Ordering::SeqCst);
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
    /// A VST3 host may set every parameter in one block, the 2,080 for MIDI controllers too.
    const INPUT_EVENT_CAPACITY: usize = 4096;

    type Editor = Window;
    type SysExMessage = ();
    type BackgroundTask = worker::Retire;

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        Box::new(worker::run)
    }

    fn params(&self) -> Arc<dyn Params> {
        self.handover.instance.clone()
    }

    fn editor(&mut self, executor: AsyncExecutor<Self>) -> Option<Window> {
        self.executor = Some(executor);
        if system::why_no_window().is_some() {
            // The host then shows its generic controls.
            return None;
        }
        Some(Window::new(self.handover.instance.clone()))
    }

    fn filter_state(state: &mut PluginState) {
        saved::repair(state);
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        if !SAMPLE_RATES.contains(&config.sample_rate) {
            return false;
        }
        if let Some(executor) = self.executor.take() {
            worker::retire(context.plugin_api(), &executor);
        }
        let shared = &self.handover.instance.shared;
        shared.set_bouncing(config.process_mode == ProcessMode::Offline);
        let telemetry = &self.handover.instance.shared.telemetry;
        let has_lane_outputs = !layout.aux_output_ports.is_empty();
        telemetry
            .has_lane_outputs
            .store(has_lane_outputs, Ordering::Relaxed);
        let max_frames = config.max_buffer_size as usize;
        self.slices = Slices::new(context.plugin_api(), max_frames);
        self.player.prepare(config.sample_rate.into(), max_frames);
        true
    }

    fn reset(&mut self) {
        self.player.reset();
    }

    fn deactivate(&mut self) {
        self.player.reset();
        self.handover.instance.shared.telemetry.stop();
        self.handover.instance.shared.song.free_unused();
    }

    // Inlined, the framework need not pass the transport and the status through memory.
    #[inline(always)]
    fn process(
        &mut self,
        main: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let stand_ins = &self.handover.stand_ins;
        let is_played = self.player.survive(|player| {
            if stand_ins.is_block_empty() {
                player.postpone(&mut HostNotes::new(context));
                return;
            }
            let frames = main.samples() as u32;
            let mut ports = HostPorts::cleared(main, aux.outputs, stand_ins);
            let transport = self
                .slices
                .transport(context.transport(), ports.address(), frames);
            player.play(&transport, frames, &mut ports, &mut HostNotes::new(context));
        });
        if !is_played {
            HostPorts::cleared(main, aux.outputs, stand_ins);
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
        pages::define(&self.handover.instance.params, context);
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
