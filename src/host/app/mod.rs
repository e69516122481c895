//! The app: the plugin on the Internal clock, in the framework's own host.

mod store;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{process, thread};

use nice_plug::prelude::nice_export_standalone_with_args;
use signal_hook::consts::{SIGINT, SIGTERM};

use self::store::Store;
use super::instance::Instance;
use super::plugin::{Descent, PREPARED};
use super::system;
use crate::files;
use crate::patch::{Global, Kind};
use crate::state::lock;

const POLL: Duration = Duration::from_millis(50);
const POLLS_PER_SAVE: u32 = 100;
/// No device takes this long over a block.
const POLLS_UNTIL_SILENT: u32 = 60;
const AUDIO_LOST: &str =
    "The audio device has stopped. Your edits are still saved; start Descent again to hear them.";

/// Prints the framework's audio and MIDI options, and exits.
pub fn help() -> Result<(), String> {
    nice_export_standalone_with_args::<Descent, _>(["descent", "-h"].map(String::from));
    Ok(())
}

pub fn run(args: Vec<String>) -> Result<(), String> {
    if cfg!(all(unix, not(target_os = "macos")))
        && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty())
    {
        return Err("there is no display to open the app on; `descent render` needs none".into());
    }
    system::why_no_window().map_or(Ok(()), Err)?;
    let (instance, mut store) = Store::open(&files::user_folder());
    if let Some(tempo) = tempo_in(&args) {
        instance
            .params
            .set_without_host(Global::Tempo.into(), tempo);
    }
    *lock(&PREPARED) = Some(instance.clone());

    let closed = AtomicBool::new(false);
    thread::scope(|scope| {
        let keeper = scope.spawn(|| watch(&instance, &mut store, &closed));
        let ran = nice_export_standalone_with_args::<Descent, _>(args);
        closed.store(true, Ordering::Relaxed);
        keeper.join().unwrap_or(Ok(()))?;
        if ran {
            Ok(())
        } else {
            Err("the app could not start; the lines above say why".into())
        }
    })
}

/// The framework's `--tempo` is for a transport that the Internal clock does not read.
fn tempo_in(args: &[String]) -> Option<f32> {
    let apart = args
        .windows(2)
        .find(|pair| pair[0] == "--tempo")
        .map(|pair| pair[1].as_str());
    Kind::Tempo
        .parse_nearest(apart.or_else(|| args.iter().find_map(|arg| arg.strip_prefix("--tempo=")))?)
}

/// Saves every few seconds and when the app ends, and reports the faults that the framework keeps to itself.
fn watch(instance: &Instance, store: &mut Store, closed: &AtomicBool) -> Result<(), String> {
    let (telemetry, interrupted) = (&instance.shared.telemetry, Arc::new(AtomicBool::new(false)));
    let report = |trouble: String| {
        eprintln!("descent: {trouble}");
        instance.shared.desk().trouble = Some(trouble);
        telemetry.repaint.request();
    };
    let (mut listens, mut silent_polls, mut closed_polls, mut can_save) = (false, 0, 0, true);
    for poll in 1_u32.. {
        thread::sleep(POLL);
        // Without a window the framework would play on, out of reach.
        if let Some(cause) = lock(&instance.window_fault).take() {
            eprintln!("descent: the window cannot open: {cause}");
            system::alert(&format!("The window cannot open: {cause}"));
            process::exit(1);
        }
        if telemetry.editor_is_open.load(Ordering::Relaxed) {
            // The framework's own handler, which it installs before the window opens, ends nothing.
            let listen =
                |&signal: &i32| signal_hook::flag::register(signal, interrupted.clone()).is_ok();
            listens = listens || [SIGINT, SIGTERM].iter().all(listen);
            silent_polls = if telemetry.take_pulse() {
                0
            } else {
                silent_polls + 1
            };
            if silent_polls == POLLS_UNTIL_SILENT {
                telemetry.stop();
                report(AUDIO_LOST.into());
            }
        } else if listens {
            // The window has closed, and the framework would wait for ever on a device that is lost.
            closed_polls += 1;
        }
        if closed.load(Ordering::Relaxed) {
            break;
        } else if interrupted.load(Ordering::Relaxed) || closed_polls > POLLS_UNTIL_SILENT {
            process::exit(store.save().map_err(report).is_err().into());
        } else if poll % POLLS_PER_SAVE == 0 {
            let failure = store.save().err();
            if std::mem::replace(&mut can_save, failure.is_none()) {
                failure.into_iter().for_each(report);
            }
        }
    }
    store.save()
}
