//! `descent render` plays a preset, changed by `--set` and `--sample`, into a file.

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::find_map;
use crate::LANES;
use crate::files::export::{Bits, Ending, Export, Format, Progress, Wav};
use crate::files::presets::{self, Preset, parse_meter};
use crate::files::{self, IfPresent};
use crate::host::app::signals;
use crate::patch::{Global, Kind, Patch, Source};
use crate::sampler::Drum;
use crate::sequencer::Meter;

const DEFAULT_TEMPO: f32 = 120.0;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// Start from a preset instead of the default groove
    #[arg(long, value_name = "NAME|FILE")]
    preset: Option<PathBuf>,
    /// Set a parameter, as in "L1 Hits=5"; `descent parameters` lists them
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Give a lane, 1 to 8, a sample or a built-in drum
    #[arg(long, value_name = "LANE=FILE")]
    sample: Vec<OsString>,
    /// Give a MIDI file the notes of this drum map; `descent maps` lists the built-in ones
    #[arg(long, value_name = "NAME|FILE")]
    map: Option<PathBuf>,
    /// The tempo, from 20 to 400 [default: 120]
    #[arg(long, value_parser = |text: &str| Kind::Tempo.parse(text))]
    bpm: Option<f32>,
    /// How many bars to play
    #[arg(long, default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    bars: u32,
    /// The time signature [default: 4/4]
    #[arg(long, value_parser = parse_meter)]
    meter: Option<Meter>,
    /// Take the tempo and the meter from the preset, unless --bpm or --meter gives them
    #[arg(long)]
    preset_time: bool,
    /// The sample rate of a WAV file
    #[arg(
        long,
        default_value_t = 48_000,
        value_parser = clap::value_parser!(u32).range(8000..=384_000)
    )]
    rate: u32,
    /// The bit depth of a WAV file: 16 or 24 (dithered), or 32 (float) [default: 32]
    #[arg(long, value_parser = parse_bits)]
    bits: Option<Bits>,
    /// Also write a WAV file for each lane that sounds, beside OUT
    #[arg(long)]
    stems: bool,
    /// Let the last hits of a WAV file ring out past the last bar
    #[arg(long)]
    tail: bool,
    /// Make a WAV file loop seamlessly, by letting its last hits ring into its start
    #[arg(long = "loop", conflicts_with = "tail")]
    loops: bool,
    /// Give each lane a track of its own in a MIDI file
    #[arg(long)]
    track_per_lane: bool,
    /// The file to write, ending in .wav or .mid
    out: PathBuf,
}

pub fn run(args: Args) -> Result<(), String> {
    let format = output_format(&args)?;
    let preset = changed_preset(&args)?;
    let progress = progress_that_signals_cancel();
    let name = if preset.name.is_empty() {
        "Descent".into()
    } else {
        preset.name
    };
    let tempo = args.bpm.unwrap_or(preset.patch.values[Global::Tempo]);
    let export = Export {
        name,
        tempo: Kind::Tempo.exact(tempo),
        patch: preset.patch,
        meter: args.meter.or(preset.meter).unwrap_or_default(),
        bars: args.bars,
        format,
    };
    if let Some(warning) = export.warning() {
        _ = writeln!(io::stderr(), "descent: {warning}");
    }
    let out = args.out.display();
    let written = export
        .write(&args.out, IfPresent::Replace, &progress)
        .map_err(|error| format!("cannot write {out}: {}", files::cause_of(&error)))?;
    if let Some(warning) = written.warning() {
        _ = writeln!(io::stderr(), "descent: {warning}");
    }
    Ok(())
}

fn parse_bits(text: &str) -> Result<Bits, &'static str> {
    match text {
        "16" => Ok(Bits::Sixteen),
        "24" => Ok(Bits::TwentyFour),
        "32" => Ok(Bits::Float),
        _ => Err("expected 16, 24 or 32"),
    }
}

fn output_format(args: &Args) -> Result<Format, String> {
    let extension = args.out.extension().unwrap_or_default();
    match extension.to_string_lossy().to_lowercase().as_str() {
        "wav" => Ok(Format::Wav(Wav {
            sample_rate: args.rate,
            ending: if args.loops {
                Ending::Loop
            } else if args.tail {
                Ending::Tail
            } else {
                Ending::Cut
            },
            bits: args.bits.unwrap_or(Bits::Float),
            stems: args.stems,
        })),
        "mid" | "midi" if args.stems => {
            Err("--stems needs a .wav file; for MIDI there is --track-per-lane".into())
        }
        "mid" | "midi" if args.bits.is_some() => Err("--bits needs a .wav file".into()),
        "mid" | "midi" => Ok(Format::Midi {
            track_per_lane: args.track_per_lane,
        }),
        _ => Err(format!("{} must end in .wav or .mid", args.out.display())),
    }
}

fn changed_preset(args: &Args) -> Result<Preset, String> {
    let mut preset = match &args.preset {
        Some(name_or_file) => presets::find(name_or_file)?,
        None => Preset::default(),
    };
    if !args.preset_time {
        preset.patch.values.set(Global::Tempo, DEFAULT_TEMPO);
        preset.meter = None;
    }
    // A new sound resets the facts of the old one, which `--set` may then give afresh.
    for assignment in &args.sample {
        assign_sample(&mut preset.patch, assignment, args.rate)?;
    }
    for assignment in &args.set {
        if let Err(cause) = preset.patch.values.assign(assignment) {
            return Err(format!("--set \"{assignment}\": {cause}"));
        }
    }
    if let Some(name_or_file) = &args.map {
        preset.patch.arrangement.map = Some(find_map(name_or_file)?.into());
    }
    Ok(preset)
}

fn assign_sample(patch: &mut Patch, assignment: &OsStr, sample_rate: u32) -> Result<(), String> {
    let Some((lane, path)) = split_lane(assignment) else {
        return Err(format!(
            "--sample \"{}\": expected LANE=FILE, with a lane from 1 to 8",
            assignment.display()
        ));
    };
    let source = drum_or_file(path)?;
    // The sample is decoded here, as rendering a MIDI file would not notice a bad one.
    let sound = source.sound(sample_rate)?;
    if let Some(warning) = source.warning(&sound) {
        _ = writeln!(io::stderr(), "descent: {warning}");
    }
    patch.set_source(lane, source, None);
    Ok(())
}

/// A file wins over a drum of the same name.
fn drum_or_file(path: &Path) -> Result<Source, String> {
    match path.to_str().and_then(Drum::named) {
        Some(drum) if !path.exists() => Ok(Source::Drum(drum)),
        _ => files::read_sample(path),
    }
}

/// Reads `3=snare.wav` or `L3=snare.wav`, where the file's name need not be Unicode.
fn split_lane(assignment: &OsStr) -> Option<(usize, &Path)> {
    let bytes = assignment.as_encoded_bytes();
    let equals_sign = bytes.iter().position(|&byte| byte == b'=')?;
    let lane = parse_lane(str::from_utf8(&bytes[..equals_sign]).ok()?)?;
    // SAFETY: the bytes are those of an `OsStr`, cut just after an ASCII character.
    let path = unsafe { OsStr::from_encoded_bytes_unchecked(&bytes[equals_sign + 1..]) };
    if path.is_empty() {
        return None;
    }
    Some((lane, Path::new(path)))
}

/// Turns `3` or `L3`, which count from 1, into an index.
fn parse_lane(text: &str) -> Option<usize> {
    let digits = text.trim().trim_start_matches(['L', 'l']);
    match digits.parse() {
        Ok(number @ 1..=LANES) => Some(number - 1),
        _ => None,
    }
}

fn progress_that_signals_cancel() -> Progress {
    let progress = Progress::default();
    _ = signals::flag_endings(&progress.cancelled);
    progress
}
