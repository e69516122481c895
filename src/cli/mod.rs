//! The command line.

mod array;
mod fit;
mod render;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::files::presets::{self, Entry};
use crate::host::{app, system};
use crate::patch::{Global, ParamId};

/// A Euclidean drum sequencer. With no command it opens the app, which takes the options below.
#[derive(Parser)]
#[command(
    name = "descent",
    version,
    subcommand_required = true,
    override_usage = "descent [COMMAND]"
)]
enum Command {
    /// Print the array E(K,N) with its marks, its rhythm, the gcd and Bézout's identity
    Array(array::Args),
    /// Find the nearest Euclidean rhythm to a pattern, or make a preset of a MIDI groove
    Fit(fit::Args),
    /// Play a groove into a WAV or MIDI file
    Render(Box<render::Args>),
    /// List the factory presets and your own
    Presets,
    /// List the parameters, with their values and defaults
    Parameters,
}

/// Runs the `descent` program with the arguments of this process.
pub fn run() -> ExitCode {
    system::find_console();
    let args: Vec<OsString> = std::env::args_os().collect();
    let result = match args.get(1).map(|first| first.to_string_lossy()).as_deref() {
        Some("-h" | "--help") => {
            print(&format!("{}\n", Command::command().render_help())).and_then(|()| app::help())
        }
        Some(first) if !first.starts_with('-') || matches!(first, "-V" | "--version") => {
            run_command(args)
        }
        _ => app::run(
            args.iter()
                .map(|arg| arg.to_string_lossy().into_owned())
                .collect(),
        ),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            _ = writeln!(
                io::stderr(),
                "descent: {}",
                message.replace(char::is_control, " ")
            );
            system::alert(&message);
            ExitCode::FAILURE
        }
    }
}

fn run_command(args: Vec<OsString>) -> Result<(), String> {
    match Command::try_parse_from(args) {
        Ok(Command::Array(args)) => print(&array::describe(&args)?),
        Ok(Command::Fit(args)) => print(&fit::run(&args)?),
        Ok(Command::Render(args)) => render::run(*args),
        Ok(Command::Presets) => print(&list_presets()),
        Ok(Command::Parameters) => print(&list_parameters()),
        Err(error) if error.use_stderr() => Err(first_paragraph(&error.to_string())),
        Err(help) => print(&help.to_string()),
    }
}

/// The mistake itself, on one line and without the usage that follows it.
fn first_paragraph(message: &str) -> String {
    let lines: Vec<_> = message
        .trim_start_matches("error: ")
        .lines()
        .map(str::trim)
        .take_while(|line| !line.is_empty())
        .collect();
    lines.join(" ")
}

fn print(text: &str) -> Result<(), String> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot print: {error}"))
        }
        _ => Ok(()),
    }
}

fn list_presets() -> String {
    let line = |entry: Entry| {
        let about = match &entry {
            Entry::Factory(preset) => format!(
                "{:>3} BPM  {}",
                preset.patch.values[Global::Tempo],
                preset.about
            ),
            Entry::File(path) => path.display().to_string(),
        };
        format!("{:<20}  {:<13}  {about}\n", entry.name(), entry.style())
    };
    presets::factory()
        .chain(presets::user_presets(&presets::user_folder()))
        .map(line)
        .collect()
}

fn list_parameters() -> String {
    let line = |id: ParamId| {
        format!(
            "{:<20}  {:<9}  {}\n",
            id.name(),
            id.kind().show(id.default()),
            id.kind().expectation()
        )
    };
    ParamId::all().map(line).collect()
}
