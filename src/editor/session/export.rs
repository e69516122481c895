//! Says what an export of the groove holds.

use super::Session;
use super::words::lanes_in_words;
use crate::LANES;
use crate::files::export::{Export, Format};
use crate::patch::{Global, Patch};
use crate::sequencer::{Restart, Selection};

const USUAL_BARS: u32 = 4;

impl Session {
    /// The groove as it plays now, for one pass of the chain if that is what plays.
    pub fn export(&self, format: Format) -> Export {
        let mut patch = self.patch();
        // Whoever exports wants the groove, however this instance is wired into the song.
        patch.values.set(Global::Sound, 1.0);
        patch.values.set(Global::MidiOut, 1.0);
        patch.values.set(Global::Bypass, 0.0);
        Export {
            tempo: self.tempo(),
            bars: self.export_bars(&patch),
            name: self.preset_name(),
            meter: self.meter(),
            patch,
            format,
        }
    }

    /// Such as `4 bars of scene B`, with what a user might miss in it.
    pub fn describe(&self, export: &Export) -> String {
        let values = &export.patch.values;
        let chain = export.patch.arrangement.chain();
        let bars = match export.bars {
            1 => "1 bar".into(),
            bars => format!("{bars} bars"),
        };
        let mut text = match Selection::from_index(values[Global::Scene] as usize) {
            Selection::Chain if chain.0.is_empty() => format!("{bars} of scene A"),
            Selection::Chain => format!("{bars} of the chain {chain}"),
            scene => {
                let without = if chain.0.is_empty() {
                    ""
                } else {
                    ", without the chain"
                };
                format!(
                    "{bars} of scene {}{without}",
                    Selection::NAMES[scene as usize]
                )
            }
        };
        let settings = export.patch.settings().rhythm;
        let silent = Vec::from_iter((0..LANES).filter(|&lane| !settings.is_audible(lane)));
        if !silent.is_empty() {
            text += &format!(". Mute or Solo leaves out {}", lanes_in_words(&silent));
        }
        if let Some(warning) = export.warning() {
            text += &format!("; {warning}");
        }
        text
    }

    /// That is played, and exported.
    pub(super) fn tempo(&self) -> f64 {
        let tempo = match self.shared.telemetry.host_tempo() {
            Some(host_tempo) if !self.has_own_clock() => host_tempo,
            _ => self.base_param(Global::Tempo.into()).into(),
        };
        round_to_thousandths(tempo)
    }

    fn export_bars(&self, patch: &Patch) -> u32 {
        let chain_bars = patch.arrangement.edits_and_chain.chain.bars();
        if chain_bars > 0 && self.selection() == Selection::Chain {
            return chain_bars;
        }
        let restart = Restart::from_index(patch.values[Global::Restart] as usize);
        match restart.bars() {
            Some(restart_bars) => USUAL_BARS.max(restart_bars as u32),
            None => USUAL_BARS,
        }
    }
}

fn round_to_thousandths(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0
}
