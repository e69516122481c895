//! Says how the song is being played just now, which may be the host's choice or the patch's.

use super::Document;
use crate::patch::Global;
use crate::sequencer::{ClockSource, Meter, Selection};

pub fn has_own_clock(document: &Document) -> bool {
    let index = document.param(Global::Clock) as usize;
    ClockSource::from_index(index) == ClockSource::Internal
}

pub fn is_playing(document: &Document) -> bool {
    document.shared().telemetry.position().is_some()
}

/// Returns the scene that is chosen to play, or the chain.
pub fn selection(document: &Document) -> Selection {
    Selection::from_index(document.param(Global::Scene) as usize)
}

/// Returns the scene that plays, or while stopped the chosen one. A stopped chain has none.
pub fn scene_in_force(document: &Document) -> Option<usize> {
    match (document.shared().telemetry.position(), selection(document)) {
        (Some(position), _) => Some(position.scene),
        (None, Selection::Chain) => None,
        (None, chosen) => Some(chosen as usize),
    }
}

/// Returns the tempo that is played and exported.
pub fn tempo(document: &Document) -> f64 {
    let tempo = match document.shared().telemetry.host_tempo() {
        Some(host_tempo) if !has_own_clock(document) => host_tempo,
        _ => document.shown().values[Global::Tempo].into(),
    };
    (tempo * 1000.0).round() / 1000.0
}

/// Returns the meter of the bars that are played and exported.
pub fn meter(document: &Document) -> Meter {
    match document.arrangement().clock_meter {
        Some(meter) if has_own_clock(document) => meter,
        _ => document.shared().telemetry.meter(),
    }
}

pub fn bar_beats(document: &Document) -> f64 {
    meter(document).bar_beats()
}
