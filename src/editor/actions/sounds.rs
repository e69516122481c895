//! Gives the lanes the sounds that have been loaded, and says what the user should know of them.

use super::shaping::{self, SHAPING};
use super::{texts, tunes};
use crate::editor::document::{Document, Preview, timing};
use crate::editor::loading::{Decoded, LoadedSounds};
use crate::editor::session::{Messages, Offer};
use crate::editor::words::listed;
use crate::patch::{InTime, SampleKind, Source};
use crate::state::LaneSound;

pub fn put(document: &mut Document, messages: &mut Messages, loaded: &LoadedSounds) {
    let title = match &loaded.by_lane[..] {
        [(_, only)] => format!("loading {}", only.sound.source.name()),
        _ => "loading a kit".into(),
    };
    document.change(&title, |patch| {
        for (lane, decoded) in &loaded.by_lane {
            patch.set_source(*lane, decoded.sound.source.clone(), decoded.note());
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
    let note = decoded.note();
    document.set_preview(Some(Preview::Sample { lane, source, note }));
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
    messages.clear();
    let mut warning = None;
    for (_, decoded) in &loaded.by_lane {
        decoded.add_to(&document.shared().song.bank);
        let LaneSound { source, .. } = &decoded.sound;
        warning = warning.or(decoded
            .sound
            .playable()
            .and_then(|sound| source.warning(sound)));
    }
    let what = match &loaded.by_lane[..] {
        [(_, only)] => only.sound.source.name().into(),
        several => format!("{} samples", several.len()),
    };
    if let Some(warning) = warning {
        messages.announce(format!("{warning}."));
    } else if let Some(skipped) = &loaded.skipped {
        messages.announce(format!("Loaded {what}. Skipped {skipped}."));
    } else if let [(lane, only)] = &loaded.by_lane[..] {
        offer_a_use_for(document, messages, *lane, only);
        if loaded.is_one_of_several && messages.current().is_none() {
            let (number, name) = (lane + 1, only.sound.source.name());
            messages.announce(format!(
                "Lane {number} took {name}. Step to the others with the arrows on its Sound tab."
            ));
        }
    } else {
        messages.announce(format!("Loaded {what}. Undo brings the old sounds back."));
    }
}

fn offer_a_use_for(document: &Document, messages: &mut Messages, lane: usize, new: &Decoded) {
    let name = new.sound.source.name();
    let is_melodic = tunes::is_melodic(document, lane);
    let note = match new.sound.source {
        Source::Drum(drum) => drum.note(),
        Source::File { .. } => new.note(),
    };
    let note = note.map(|note| texts::spelling(document).note(note));
    let shaping = shaping::in_use(document, lane, &SHAPING);
    if let Some(note) = note.as_ref().filter(|_| !is_melodic) {
        let text = format!("{name} is the note {note}. Play it in tune?");
        messages.offer(text, &[Offer::InTune { lane }]);
    } else if let Some(SampleKind::Loop { beats }) = new.kind {
        let bar_beats = timing::bar_beats(document);
        let ways = InTime::ways_for(beats, bar_beats).iter();
        let offers = Vec::from_iter(ways.map(|&how| Offer::InTime { lane, beats, how }));
        let length = length_in_words(beats, bar_beats);
        let text = format!("{name} is a loop of {length}. Play it in time?");
        messages.offer(text, &offers);
    } else if !shaping.is_empty() {
        let text = format!("{name} is changed by this lane's {}.", listed(&shaping));
        messages.offer(text, &[Offer::Plain { lane }]);
    } else if let Some(note) = note {
        messages.announce(format!("{name} is the note {note}, and plays in tune."));
    } else if is_melodic && new.sound.source.data().is_some() {
        messages.announce(format!(
            "{name} has no clear note. If you know it, set Sample Note."
        ));
    }
}

fn length_in_words(beats: f64, bar_beats: f64) -> String {
    let (count, unit) = match beats / bar_beats {
        bars if bars.fract() == 0.0 => (bars, "bar"),
        _ => (beats, "beat"),
    };
    format!("{count} {unit}{}", if count == 1.0 { "" } else { "s" })
}
