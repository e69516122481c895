//! The app: the plugin on the Internal clock, in the framework's own host. That host saves nothing,
//! so the state is kept in a file here.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{fs, io, process, thread};

use nice_plug::prelude::nice_export_standalone_with_args;
use signal_hook::consts::{SIGINT, SIGTERM};

use super::instance::Instance;
use super::plugin::{Descent, PREPARED};
use crate::files::{self, IfPresent};
use crate::patch::{Global, Kind};
use crate::sequencer::ClockSource;
use crate::state::lock;

const POLL: Duration = Duration::from_millis(50);
const POLLS_PER_SAVE: u32 = 100;

/// Prints the framework's audio and MIDI options, and exits.
pub fn help() -> Result<(), String> {
    nice_export_standalone_with_args::<Descent, _>(["descent", "-h"].map(String::from));
    Ok(())
}

pub fn run(args: Vec<String>) -> Result<(), String> {
    if cfg!(all(unix, not(target_os = "macos"))) && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty())
    {
        return Err("there is no display to open the app on; `descent render` needs none".into());
    }
    let path = files::user_folder().join("standalone.json");
    let instance = Arc::new(reopen(&path));
    if let Some(tempo) = tempo_in(&args) {
        instance.params.set_without_host(Global::Tempo.into(), tempo);
    }
    *lock(&PREPARED) = Some(instance.clone());

    let (interrupted, closed) = (Arc::new(AtomicBool::new(false)), AtomicBool::new(false));
    thread::scope(|scope| {
        let keeper = scope.spawn(|| keep_saved(&instance, &path, &interrupted, &closed));
        let ran = nice_export_standalone_with_args::<Descent, _>(args);
        closed.store(true, Ordering::Relaxed);
        let saved = keeper.join().unwrap_or(Ok(()));
        saved.map_err(|error| format!("cannot save {}: {}", path.display(), files::cause_of(&error)))?;
        if ran { Ok(()) } else { Err("the app could not start; the lines above say why".into()) }
    })
}

/// The app as it was left, or playing the default groove the first time.
fn reopen(path: &Path) -> Instance {
    let instance = Instance::default();
    instance.params.set_without_host(Global::Clock.into(), ClockSource::Internal as u8 as f32);
    instance.params.set_without_host(Global::Play.into(), 1.0);
    if let Ok(bytes) = fs::read(path)
        && !serde_json::from_slice(&bytes).is_ok_and(|state| instance.load(state))
    {
        // The next save would overwrite it, and it may be all that a newer version left.
        let aside = path.with_extension("refused.json");
        _ = fs::rename(path, &aside);
        let mut desk = instance.shared.desk();
        let reason = desk.refusal.take().unwrap_or("The saved state was not loaded: it is damaged.".into());
        desk.refusal = Some(format!("{reason} It is kept as {}.", aside.display()));
    }
    instance
}

/// The framework's `--tempo` is for a transport that the Internal clock does not read.
fn tempo_in(args: &[String]) -> Option<f32> {
    let apart = args.windows(2).find(|pair| pair[0] == "--tempo").map(|pair| pair[1].as_str());
    Kind::Tempo.parse_nearest(apart.or_else(|| args.iter().find_map(|arg| arg.strip_prefix("--tempo=")))?)
}

/// Saves every few seconds after a change, and once more when the app ends.
fn keep_saved(instance: &Instance, path: &Path, interrupted: &Arc<AtomicBool>, closed: &AtomicBool) -> io::Result<()> {
    let snapshot = || {
        let patch = instance.patch();
        let desk = instance.shared.desk();
        (patch, desk.view, desk.preset_name.clone())
    };
    let (mut saved, mut listens) = (snapshot(), false);
    for poll in 1_u32.. {
        thread::sleep(POLL);
        // The framework's own handler, which it installs before the window opens, ends nothing.
        if !listens && instance.shared.telemetry.editor_is_open.load(Ordering::Relaxed) {
            listens = [SIGINT, SIGTERM]
                .iter()
                .all(|&signal| signal_hook::flag::register(signal, interrupted.clone()).is_ok());
        }
        let (is_interrupted, is_closed) = (interrupted.load(Ordering::Relaxed), closed.load(Ordering::Relaxed));
        let mut result = Ok(());
        if (is_interrupted || is_closed || poll % POLLS_PER_SAVE == 0) && snapshot() != saved {
            let current = snapshot();
            result = save(instance, path).map(|()| saved = current);
        }
        if is_closed {
            return result;
        } else if is_interrupted {
            process::exit(result.is_err().into());
        }
    }
    Ok(())
}

fn save(instance: &Instance, path: &Path) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    files::write_whole(path, IfPresent::Replace, |file| Ok(serde_json::to_writer(file, &instance.save())?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::patch::LaneParam;

    #[test]
    fn the_app_plays_at_first_and_then_reopens_as_it_was_left() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new folder/standalone.json");
        let first = reopen(&path);
        assert_eq!([Global::Clock, Global::Play].map(|param| first.params.value(param.into())), [2.0, 1.0]);
        first.params.set_without_host(LaneParam::Steps.of(2), 13.0);
        first.shared.desk().view.zoom = 1.5;
        save(&first, &path).unwrap();

        let second = reopen(&path);
        assert_eq!((second.params.value(LaneParam::Steps.of(2)), second.shared.desk().view.zoom), (13.0, 1.5));
    }

    #[test]
    fn a_damaged_state_is_put_aside_and_reported() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("standalone.json");
        fs::write(&path, "{\"params\":").unwrap();
        assert!(reopen(&path).shared.desk().refusal.as_ref().unwrap().contains("damaged"));
        assert_eq!(fs::read(folder.path().join("standalone.refused.json")).unwrap(), b"{\"params\":");
    }
}
