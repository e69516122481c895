//! Acts on what the loader hands back.

use super::{Fitting, Session};
use crate::editor::actions::maps::MapChoice;
use crate::editor::actions::{kits, presets, sounds};
use crate::editor::document::{Preview, timing};
use crate::editor::loading::{Loaded, LoadedPreset};
use crate::patch::SongTiming;

/// Acts on every result that is ready, and starts the next job.
pub fn take_all(session: &mut Session) {
    loop {
        // This comes after the user's own actions, and after each result.
        let sources = &session.document.shown().sources;
        session.messages.follow_sources(sources);
        let Some(loaded) = next_result(session) else {
            break;
        };
        take(session, loaded);
    }
    let document = &mut session.document;
    let needs_no_answer = |choice: &mut MapChoice| choice.harm(document).is_none();
    if let Some(choice) = session.chosen_map.take_if(needs_no_answer) {
        choice.carry_out(document, &mut session.messages);
    }
    session.loader.decode_missing();
}

fn next_result(session: &mut Session) -> Option<Loaded> {
    let timing = SongTiming {
        tempo: timing::tempo(&session.document),
        bar_beats: timing::bar_beats(&session.document),
    };
    session.loader.next_result(session.document.draft(), timing)
}

fn take(session: &mut Session, loaded: Loaded) {
    let document = &mut session.document;
    let messages = &mut session.messages;
    match loaded {
        Loaded::Sounds(loaded) => {
            sounds::put(document, messages, &loaded);
            let first = loaded.by_lane.first();
            if let Some(path) = first.and_then(|(_, decoded)| decoded.sound.source.path()) {
                session.library.remember_folder_of(path);
            }
        }
        Loaded::SampleToTry(loaded) => sounds::try_out(document, messages, &loaded),
        Loaded::Refused { lane, cause } => messages.refuse(lane, cause),
        Loaded::Notice(text) => messages.announce(text),
        Loaded::Failed(text) => messages.fail(text),
        Loaded::Preset(loaded) => take_preset(session, *loaded),
        Loaded::Groove { file_name, clip } => session.fitting = Some(Fitting::new(file_name, clip)),
        Loaded::Map(read) => {
            let loaded = format!("Loaded the drum map {}.", read.map.name);
            session.chosen_map = Some(MapChoice {
                map: Some(read.map.into()),
                notice: Some(read.notice.unwrap_or(loaded)),
            });
        }
        Loaded::FitToTry {
            file_name,
            choice,
            result,
        } => {
            match (&mut session.fitting, &result) {
                (Some(fitting), _) => fitting.result = Some(result.clone()),
                // The dialog, which would have said it, has been answered already.
                (None, Err(cause)) => messages.fail(format!("Cannot fit {file_name}: {cause}.")),
                (None, Ok(_)) => {}
            }
            document.set_preview(result.ok().map(|fitted| Preview::Groove {
                file_name,
                fitted,
                form: choice.request.form,
                scene: choice.scene,
                takes: choice.takes,
            }));
        }
        Loaded::KeepPreview => {
            document.keep_preview();
            messages.renew_offer();
        }
        Loaded::CancelPreview => {
            document.set_preview(None);
            messages.clear();
        }
    }
}

fn take_preset(session: &mut Session, loaded: LoadedPreset) {
    let document = &mut session.document;
    let messages = &mut session.messages;
    let preset = loaded.preset;
    if preset.is_kit() {
        kits::load_own(document, &preset);
    } else {
        session.recording.stop(document, messages);
        presets::apply(document, messages, preset, session.view.locks_sounds);
        session.focus.step = None;
    }
    if let Some(skipped) = loaded.skipped {
        messages.announce(format!("Skipped {skipped}."));
    }
    for decoded in &loaded.sounds {
        decoded.add_to(&document.shared().song.bank);
    }
}
