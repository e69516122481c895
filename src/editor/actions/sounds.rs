//! Gives the lanes the sounds that have been loaded, and says what the user should know of them.

use super::shaping::{self, SHAPING};
use super::tunes;
use crate::editor::document::{Document, Preview, timing};
use crate::editor::loading::LoadedSounds;
use crate::editor::session::{Messages, Offer};
use crate::editor::words::listed;
use crate::patch::{InTime, Source, loop_length};
use crate::sampler::LoopLength;
use crate::state::LaneSound;

pub fn put(document: &mut Document, messages: &mut Messages, loaded: &LoadedSounds) {
    let title = match &loaded.by_lane[..] {
        [(_, only)] => format!("loading {}", only.sound.source.name()),
        _ => "loading a kit".into(),
    };
    document.change(&title, |patch| {
        for (lane, decoded) in &loaded.by_lane {
            patch.sources[*lane] = decoded.sound.source.clone();
        }
    });
    introduce(document, messages, loaded);
    // While the song plays, a sound is heard in its place.
    if let [(lane, _)] = loaded.by_lane[..]
        && !timing::is_playing(document)
    {
        document.shared().telemetry.audition(lane);
    }
}

/// Plays the sound on its lane, without making it part of the song.
pub fn try_out(document: &mut Document, messages: &mut Messages, loaded: &LoadedSounds) {
    let [(lane, ref decoded)] = loaded.by_lane[..] else {
        return;
    };
    let source = decoded.sound.source.clone();
    document.set_preview(Some(Preview::Sample { lane, source }));
    introduce(document, messages, loaded);
    document.shared().telemetry.audition(lane);
}

/// Returns why the lane's last file did not load, or why its saved one cannot be played.
pub fn error(document: &Document, messages: &Messages, lane: usize) -> Option<String> {
    match messages.refusal(lane) {
        Some(cause) => Some(cause.into()),
        None => document.shared().song.bank.lane(lane).sound?.err(),
    }
}

/// Hands the sounds to the bank, and says the most pressing thing about them.
fn introduce(document: &Document, messages: &mut Messages, loaded: &LoadedSounds) {
    messages.clear_error();
    let mut warning = None;
    for (_, decoded) in &loaded.by_lane {
        decoded.add_to(&document.shared().song.bank);
        let LaneSound { source, .. } = &decoded.sound;
        warning = warning.or(decoded
            .sound
            .playable()
            .and_then(|sound| source.warning(sound)));
    }
    if let Some(warning) = warning {
        messages.announce(format!("{warning}."));
    } else if let Some(skipped) = &loaded.skipped {
        messages.announce(format!("Skipped {skipped}."));
    } else if let [(lane, only)] = &loaded.by_lane[..] {
        offer_a_use_for(document, messages, *lane, &only.sound);
    } else {
        let count = loaded.by_lane.len();
        messages.announce(format!(
            "Loaded {count} samples. Undo brings the old sounds back."
        ));
    }
}

fn offer_a_use_for(document: &Document, messages: &mut Messages, lane: usize, new: &LaneSound) {
    let name = new.source.name();
    let is_melodic = tunes::is_melodic(document, lane);
    let is_tuned = matches!(new.source, Source::Drum(drum) if drum.note().is_some());
    let shaping = shaping::in_use(document, lane, &SHAPING);
    if is_tuned && !is_melodic {
        let text = format!("{name} is a tuned sound.");
        messages.offer(text, &[Offer::MakeMelodic { lane }]);
    } else if !is_melodic && let Some(length) = length_as_a_loop(document, new) {
        let offers =
            [InTime::Whole, InTime::Sliced].map(|how| Offer::PlayInTime { lane, length, how });
        let length = LoopLength::NAMES[length as usize];
        let text = format!("{name} looks like a loop of {length}. Play it in time, on every step?");
        messages.offer(text, &offers);
    } else if !shaping.is_empty() {
        let text = format!("{name} plays with this lane's {}.", listed(&shaping));
        messages.offer(text, &[Offer::PlayPlain { lane }]);
    }
}

fn length_as_a_loop(document: &Document, new: &LaneSound) -> Option<LoopLength> {
    new.source.data()?;
    let tempo = timing::tempo(document);
    let bar_beats = timing::bar_beats(document);
    loop_length(new.source.title(), new.playable()?, tempo, bar_beats)
}
