//! `descent sample` says what Descent makes of sample files, and `descent kit` makes a kit of a
//! folder.

use std::io::{self, Write};
use std::path::{self, Path, PathBuf};

use serde::Serialize;
use serde_json::Number;

use super::print;
use crate::files::presets::{self, Preset};
use crate::files::{self, IfPresent, kit};
use crate::patch::{Global, ParamId, Patch, SampleKind, SongTiming, note_name};

const SAMPLE_RATE: u32 = 48_000;
const BAR_BEATS: f64 = 4.0;

#[derive(clap::Args)]
pub struct SampleArgs {
    /// Print a line of JSON for each file
    #[arg(long)]
    json: bool,
    /// Your song's tempo, used to guess the beats of a loop that does not give its length
    #[arg(long, default_value_t = 120.0, allow_negative_numbers = true)]
    bpm: f64,
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

#[derive(clap::Args)]
pub struct KitArgs {
    /// The folder of samples
    folder: PathBuf,
    /// The kit to write
    #[arg(value_name = "OUT.toml")]
    out: PathBuf,
}

#[derive(Serialize)]
struct Line {
    file: String,
    kind: Option<&'static str>,
    note: Option<u8>,
    beats: Option<Number>,
}

/// A file that cannot be read stops none of the others.
pub fn sample(args: &SampleArgs) -> Result<(), String> {
    let (slowest, fastest) = ParamId::from(Global::Tempo).kind().bounds();
    if !(f64::from(slowest)..=f64::from(fastest)).contains(&args.bpm) {
        return Err(format!("--bpm must be from {slowest} to {fastest}"));
    }
    let song = SongTiming {
        tempo: args.bpm,
        bar_beats: BAR_BEATS,
    };
    let mut last_error = None;
    for path in &args.files {
        match kind_of(path, song) {
            Ok(kind) if args.json => print(&json_line(path, kind))?,
            Ok(kind) => print(&plain_line(path, kind))?,
            // The caller prints the last error.
            Err(error) => warn(last_error.replace(error)),
        }
    }
    last_error.map_or(Ok(()), Err)
}

fn kind_of(path: &Path, song: SongTiming) -> Result<Option<SampleKind>, String> {
    let source = files::read_sample(path)?;
    let sound = source.sound(SAMPLE_RATE)?;
    Ok(files::recognise(&source, &sound, song))
}

fn json_line(path: &Path, kind: Option<SampleKind>) -> String {
    let (note, beats) = match kind {
        Some(SampleKind::Tone { note }) => (Some(note), None),
        // This writes a whole number with no point.
        Some(SampleKind::Loop { beats }) => (None, beats.to_string().parse().ok()),
        _ => (None, None),
    };
    let line = Line {
        file: path.to_string_lossy().into(),
        kind: kind.map(SampleKind::name),
        note,
        beats,
    };
    serde_json::to_string(&line).unwrap_or_default() + "\n"
}

fn plain_line(path: &Path, kind: Option<SampleKind>) -> String {
    let what = match kind {
        Some(SampleKind::Tone { note }) => format!("tone, {} (note {note})", note_name(note)),
        Some(SampleKind::Loop { beats }) => format!("loop, {beats} beats"),
        Some(drum) => drum.name().into(),
        None => "not recognised".into(),
    };
    format!("{}: {what}\n", path.display())
}

fn warn(errors: impl IntoIterator<Item = String>) {
    for error in errors {
        let one_line = error.replace(char::is_control, " ");
        _ = writeln!(io::stderr(), "descent: {one_line}");
    }
}

/// Returns a line for each lane.
pub fn kit(KitArgs { folder, out }: &KitArgs) -> Result<String, String> {
    if !presets::is_preset_file(out) {
        return Err("name the kit to write, ending in .toml".into());
    }
    let shown = folder.display();
    let cannot_read = |error| format!("{shown}: {}", files::cause_of(&error));
    folder.read_dir().map_err(cannot_read)?;
    // The folder's own name can tell its drums, even if it was given as ".".
    let folder = path::absolute(folder).map_err(cannot_read)?;
    let paths = kit::gather(&[folder])?;

    let mut patch = Patch::default();
    let mut errors = Vec::new();
    kit::deal(&paths, patch.families(), |lane, path| {
        let loaded = files::read_sample(path).and_then(|source| {
            let sound = source.sound(SAMPLE_RATE)?;
            let kind = files::recognise(&source, &sound, SongTiming::USUAL);
            patch.set_source(lane, source, kind.and_then(SampleKind::note));
            Ok(())
        });
        loaded.map_err(|error| errors.push(error)).is_ok()
    });
    warn(errors);
    if patch == Patch::default() {
        return Err(format!("{shown}: none of its samples suits a lane"));
    }

    let name = out.file_stem().unwrap_or_default().to_string_lossy();
    Preset::kit(name.into(), &patch)
        .save(out, IfPresent::Replace)
        .map_err(|error| {
            format!(
                "cannot write {}: {}",
                out.display(),
                files::cause_of(&error)
            )
        })?;
    let lines = patch.sources.iter().enumerate().map(|(lane, source)| {
        let kept = if source.data().is_none() {
            " (built in)"
        } else {
            ""
        };
        format!("L{} {}{kept}\n", lane + 1, source.name())
    });
    Ok(lines.collect())
}
