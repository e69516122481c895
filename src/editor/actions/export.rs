//! Says what an export of the groove holds.

use super::presets;
use crate::LANES;
use crate::editor::document::{Document, timing};
use crate::editor::words::lanes_in_words;
use crate::files::export::{Export, Format};
use crate::patch::{Global, Patch};
use crate::sequencer::{Restart, Selection};

const USUAL_BARS: u32 = 4;

/// Returns the groove as it plays now, for one pass of the chain if that is what plays.
pub fn of(document: &Document, format: Format) -> Export {
    let mut patch = document.patch().clone();
    // Whoever exports wants the groove, however this instance is wired into the song.
    patch.values.set(Global::Sound, 1.0);
    patch.values.set(Global::MidiOut, 1.0);
    patch.values.set(Global::Bypass, 0.0);
    Export {
        tempo: timing::tempo(document),
        bars: bars_of(&patch, timing::selection(document)),
        name: presets::name(document),
        meter: timing::meter(document),
        patch,
        format,
    }
}

/// Returns words such as `4 bars of scene B`, with what a user might miss in it.
pub fn describe(export: &Export) -> String {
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

fn bars_of(patch: &Patch, selection: Selection) -> u32 {
    let chain_bars = patch.arrangement.edits_and_chain.chain.bars();
    if chain_bars > 0 && selection == Selection::Chain {
        return chain_bars;
    }
    let restart = Restart::from_index(patch.values[Global::Restart] as usize);
    match restart.bars() {
        Some(restart_bars) => USUAL_BARS.max(restart_bars as u32),
        None => USUAL_BARS,
    }
}
