//! Says what an export of the groove holds.

use std::collections::BTreeSet;

use super::presets;
use crate::LANES;
use crate::editor::document::{Document, timing};
use crate::editor::words::lanes_in_words;
use crate::files::export::{Export, Format};
use crate::patch::{Global, SCENE_A};
use crate::sequencer::{Bars, Chain, Restart, Selection, SweepTarget};

const USUAL_BARS: u32 = 4;
/// A sweep in triplets must not gain a bar by this much.
const ROUNDING_NOISE: f64 = 1e-6;

/// Returns the groove as it plays now, for one pass of the chain if that is what plays, and
/// otherwise for long enough to hold its slowest sweep.
pub fn of(document: &Document, format: Format) -> Export {
    let mut patch = document.patch().clone();
    // Whoever exports wants the groove, however this instance is wired into the song.
    patch.values.set(Global::Sound, 1.0);
    patch.values.set(Global::MidiOut, 1.0);
    patch.values.set(Global::Bypass, 0.0);
    let mut export = Export {
        tempo: timing::tempo(document),
        bars: USUAL_BARS,
        name: presets::name(document),
        meter: timing::meter(document),
        patch,
        format,
    };
    export.bars = bars_of(&export);
    export
}

/// Returns words such as `4 bars of scene B`, with what a user might miss in it.
pub fn describe(export: &Export) -> String {
    let chain = export.patch.arrangement.chain();
    let bars = match export.bars {
        1 => "1 bar".into(),
        bars => format!("{bars} bars"),
    };
    let mut text = match selection_of(export) {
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
    let sweep_bars = sweep_bars(export);
    if sweep_bars > export.bars {
        text += &format!(". That cuts short a sweep of {sweep_bars} bars");
    }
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

/// Returns how many bars the slowest sweep in the export takes to rise once, or 0 if it has none.
pub fn sweep_bars(export: &Export) -> u32 {
    let Chain(links) = export.patch.arrangement.chain();
    let scenes = match selection_of(export) {
        Selection::Chain if links.is_empty() => BTreeSet::from([SCENE_A]),
        Selection::Chain => links.iter().map(|link| link.scene).collect(),
        scene => BTreeSet::from([scene as usize]),
    };
    let bars = scenes.iter().map(|&scene| sweep_bars_in(export, scene));
    bars.max().unwrap_or(0)
}

fn sweep_bars_in(export: &Export, scene: usize) -> u32 {
    let bar_beats = export.meter.bar_beats();
    let settings = export.patch.settings().rhythm.scenes[scene];
    let score = export.patch.score(scene, &Bars::from_zero(bar_beats));
    let mut slowest = 0;
    for lane in 0..LANES {
        let sweep = settings.lanes[lane].sweep;
        if sweep.target != SweepTarget::Off && sweep.stride != 0 {
            let steps = f64::from(sweep.steps) / f64::from(sweep.stride.unsigned_abs());
            let bars = steps * score.grid(lane).step_beats / bar_beats;
            slowest = slowest.max((bars - ROUNDING_NOISE).ceil() as u32);
        }
    }
    // A Restart takes the sweep back too.
    let period = settings.restart.bars();
    period.map_or(slowest, |bars| slowest.min(bars as u32))
}

fn selection_of(export: &Export) -> Selection {
    Selection::from_index(export.patch.values[Global::Scene] as usize)
}

fn bars_of(export: &Export) -> u32 {
    let chain_bars = export.patch.arrangement.chain().bars();
    if chain_bars > 0 && selection_of(export) == Selection::Chain {
        return chain_bars;
    }
    let restart = Restart::from_index(export.patch.values[Global::Restart] as usize);
    let restart_bars = restart.bars().unwrap_or(0) as u32;
    USUAL_BARS.max(restart_bars).max(sweep_bars(export))
}
