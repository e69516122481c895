//! The app is the plugin on the Internal clock, in the framework's own host.

pub mod signals;
mod store;

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use nice_plug::prelude::nice_export_standalone_with_args;

use self::store::Store;
use super::instance::Instance;
use super::plugin::{Descent, PREPARED};
use super::system;
use crate::files;
use crate::files::presets::parse_meter;
use crate::patch::{Global, Kind};
use crate::sequencer::Meter;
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
    if lacks_display() {
        return Err("there is no display to open the app on; `descent render` needs none".into());
    }
    if let Some(reason) = system::why_no_window() {
        return Err(reason.into());
    }
    let (instance, mut store) = Store::open(&files::user_folder());
    if let Some(tempo) = tempo_in(&args) {
        instance
            .params
            .set_without_host(Global::Tempo.into(), tempo);
    }
    if let Some(meter) = meter_in(&args) {
        let song = &instance.shared.song;
        song.change(|song| song.arrangement.clock_meter = Some(meter));
    }
    *lock(&PREPARED) = Some(instance.clone());

    let closed = AtomicBool::new(false);
    thread::scope(|scope| {
        let watcher = scope.spawn(|| Watcher::new(&instance, &mut store).run_until(&closed));
        let ran = nice_export_standalone_with_args::<Descent, _>(args);
        closed.store(true, Ordering::Relaxed);
        watcher.join().unwrap_or(Ok(()))?;
        if ran {
            Ok(())
        } else {
            Err("the app could not start; the lines above say why".into())
        }
    })
}

fn lacks_display() -> bool {
    let uses_x11 = cfg!(all(unix, not(target_os = "macos")));
    uses_x11 && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty())
}

/// The framework's `--tempo` is for a transport that the Internal clock does not read.
fn tempo_in(args: &[String]) -> Option<f32> {
    Kind::Tempo.parse_nearest(value_of("--tempo", args)?)
}

/// Either flag sets the Internal clock's meter, and the other is then 4.
fn meter_in(args: &[String]) -> Option<Meter> {
    let top = value_of("--timesig-num", args);
    let bottom = value_of("--timesig-denom", args);
    if top.is_none() && bottom.is_none() {
        return None;
    }
    let text = format!("{}/{}", top.unwrap_or("4"), bottom.unwrap_or("4"));
    parse_meter(&text).ok()
}

fn value_of<'a>(flag: &str, args: &'a [String]) -> Option<&'a str> {
    match args.windows(2).find(|pair| pair[0] == flag) {
        Some(flag_and_value) => Some(&flag_and_value[1]),
        None => args
            .iter()
            .find_map(|arg| arg.strip_prefix(flag)?.strip_prefix('=')),
    }
}

/// `std::process::exit` would take the graphics driver down while the window still draws with it.
fn exit_at_once(status: i32) -> ! {
    files::remove_drafts();
    signal_hook::low_level::exit(status)
}

/// `eprintln!` would panic once the terminal has been closed.
fn print_trouble(trouble: &str) {
    _ = writeln!(io::stderr(), "descent: {trouble}");
}

/// Saves every few seconds and when the app ends, and reports the faults that the framework keeps
/// to itself.
struct Watcher<'a> {
    instance: &'a Instance,
    store: &'a mut Store,
    /// A signal to end sets this.
    interrupted: Arc<AtomicBool>,
    /// The watcher listens only once the window has opened.
    listens_for_signals: bool,
    polls_without_audio: u32,
    polls_since_window_closed: u32,
    /// A run of failures is reported only once.
    last_save_failed: bool,
}

impl<'a> Watcher<'a> {
    fn new(instance: &'a Instance, store: &'a mut Store) -> Self {
        Self {
            instance,
            store,
            interrupted: Arc::new(AtomicBool::new(false)),
            listens_for_signals: false,
            polls_without_audio: 0,
            polls_since_window_closed: 0,
            last_save_failed: false,
        }
    }

    fn run_until(mut self, closed: &AtomicBool) -> Result<(), String> {
        let telemetry = &self.instance.shared.telemetry;
        for poll in 1_u32.. {
            thread::sleep(POLL);
            self.exit_if_window_failed();
            if telemetry.editor_is_open.load(Ordering::Relaxed) {
                self.listen_for_signals();
                self.check_audio();
            } else if self.listens_for_signals {
                self.count_poll_without_window();
            }

            if closed.load(Ordering::Relaxed) {
                break;
            }
            if self.interrupted.load(Ordering::Relaxed) || self.is_stuck() {
                self.save_and_exit();
            }
            if poll % POLLS_PER_SAVE == 0 {
                self.save_and_go_on();
            }
        }
        self.store.save()
    }

    /// The editor's wait for files that are loading has a limit of its own.
    fn count_poll_without_window(&mut self) {
        if !self.instance.is_finishing_work.load(Ordering::Relaxed) {
            self.polls_since_window_closed += 1;
        }
    }

    /// Once the window has closed, the framework would wait for ever on a lost device.
    fn is_stuck(&self) -> bool {
        self.polls_since_window_closed > POLLS_UNTIL_SILENT
    }

    /// Without a window the framework would play on, out of reach.
    fn exit_if_window_failed(&self) {
        if let Some(cause) = lock(&self.instance.window_fault).take() {
            print_trouble(&format!("the window cannot open: {cause}"));
            system::alert(&format!("The window cannot open: {cause}"));
            exit_at_once(1);
        }
    }

    /// The framework's own handler, which it installs before the window opens, ends nothing.
    fn listen_for_signals(&mut self) {
        if !self.listens_for_signals {
            self.listens_for_signals = signals::flag_endings(&self.interrupted).is_ok();
        }
    }

    fn check_audio(&mut self) {
        let telemetry = &self.instance.shared.telemetry;
        if telemetry.take_pulse() {
            self.polls_without_audio = 0;
        } else {
            self.polls_without_audio += 1;
        }
        if self.polls_without_audio == POLLS_UNTIL_SILENT {
            telemetry.stop();
            self.report(AUDIO_LOST.into());
        }
    }

    fn save_and_exit(&mut self) -> ! {
        if let Err(trouble) = self.store.save() {
            self.report(trouble);
            exit_at_once(1);
        }
        exit_at_once(0);
    }

    fn save_and_go_on(&mut self) {
        match self.store.save() {
            Ok(()) => self.last_save_failed = false,
            Err(trouble) => {
                if !self.last_save_failed {
                    self.report(trouble);
                }
                self.last_save_failed = true;
            }
        }
    }

    fn report(&self, trouble: String) {
        print_trouble(&trouble);
        self.instance.shared.report_trouble(trouble);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_app_is_not_taken_for_stuck_while_its_editor_finishes_loading() {
        let folder = tempfile::tempdir().unwrap();
        let (instance, mut store) = Store::open(folder.path());
        let mut watcher = Watcher::new(&instance, &mut store);
        for is_finishing in [true, false] {
            let flag = &instance.is_finishing_work;
            flag.store(is_finishing, Ordering::Relaxed);
            for _ in 0..=POLLS_UNTIL_SILENT {
                watcher.count_poll_without_window();
            }
            assert_eq!(watcher.is_stuck(), !is_finishing);
        }
    }

    #[test]
    fn either_timesig_flag_gives_the_clock_a_meter() {
        let meter = |line: &str| meter_in(&Vec::from_iter(line.split(' ').map(String::from)));
        assert_eq!(
            meter("--timesig-num 7 --timesig-denom=16"),
            Some(Meter::new(7, 16))
        );
        assert_eq!(meter("--timesig-num=3"), Some(Meter::new(3, 4)));
        assert_eq!(meter("--tempo 90"), None);
    }
}
