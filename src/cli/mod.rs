//! Reads the command line, and runs a command or the app.

mod array;
mod fit;
mod lists;
mod render;
mod samples;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::drum_map::DrumMap;
use crate::files::maps;
use crate::host::{app, system};

/// A Euclidean drum sequencer. With no command it opens the app, which takes the options below.
#[derive(Parser)]
#[command(
    name = "descent",
    version,
    subcommand_required = true,
    override_usage = "descent [COMMAND]"
)]
enum Command {
    /// Show how K hits are spread over N steps, with the array of numbers behind the rhythm
    Array(array::Args),
    /// Find the nearest Euclidean rhythm to a pattern, or make a preset of a MIDI groove
    Fit(fit::Args),
    /// Export a groove as a WAV or MIDI file
    Render(Box<render::Args>),
    /// Say whether each sample is a drum, a loop or a tone, with its beats or its note
    Sample(samples::SampleArgs),
    /// Make a kit from a folder of samples, with its kick on the kick lane, and so on
    Kit(samples::KitArgs),
    /// List the factory presets and your own
    Presets,
    /// List the built-in drum maps
    Maps,
    /// List the parameters, with their values and defaults
    Parameters,
}

/// Runs the `descent` program with the arguments of this process.
pub fn run() -> ExitCode {
    system::find_console();
    match dispatch(std::env::args_os().collect()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            let one_line = message.replace(char::is_control, " ");
            _ = writeln!(io::stderr(), "descent: {one_line}");
            system::alert(&message);
            ExitCode::FAILURE
        }
    }
}

/// The first argument decides between the help, a command and the app.
fn dispatch(args: Vec<OsString>) -> Result<(), String> {
    let first = args.get(1).map(|arg| arg.to_string_lossy());
    match first.as_deref() {
        Some("-h" | "--help") => print_help(),
        Some("-V" | "--version") => run_command(args),
        Some(word) if !word.starts_with('-') => run_command(args),
        _ => run_app(&args),
    }
}

/// Prints the commands, and then the app's options.
fn print_help() -> Result<(), String> {
    print(&format!("{}\n", Command::command().render_help()))?;
    app::help()
}

fn run_app(args: &[OsString]) -> Result<(), String> {
    let args = args.iter().map(|arg| arg.to_string_lossy().into_owned());
    app::run(args.collect())
}

fn run_command(args: Vec<OsString>) -> Result<(), String> {
    match Command::try_parse_from(args) {
        Ok(Command::Array(args)) => print(&array::describe(&args)?),
        Ok(Command::Fit(args)) => print(&fit::run(&args)?),
        Ok(Command::Render(args)) => render::run(*args),
        Ok(Command::Sample(args)) => samples::sample(&args),
        Ok(Command::Kit(args)) => print(&samples::kit(&args)?),
        Ok(Command::Presets) => print(&lists::presets()),
        Ok(Command::Maps) => print(&lists::maps()),
        Ok(Command::Parameters) => print(&lists::parameters()),
        Err(error) if error.use_stderr() => Err(first_paragraph(&error.to_string())),
        Err(help) => print(&help.to_string()),
    }
}

/// Gives the mistake itself, on one line and without the usage that follows it.
fn first_paragraph(message: &str) -> String {
    let lines: Vec<_> = message
        .trim_start_matches("error: ")
        .lines()
        .map(str::trim)
        .take_while(|line| !line.is_empty())
        .collect();
    lines.join(" ")
}

/// Finds the map that `--map` names, and passes on what there is to say about it.
fn find_map(name_or_file: &Path) -> Result<DrumMap, String> {
    let found = maps::find(name_or_file)?;
    if let Some(notice) = found.notice {
        _ = writeln!(io::stderr(), "descent: {notice}");
    }
    Ok(found.map)
}

/// A reader that stops early, as `head` does, is no error.
fn print(text: &str) -> Result<(), String> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot print: {error}"))
        }
        _ => Ok(()),
    }
}
