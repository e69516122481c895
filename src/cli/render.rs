//! `descent render`: a preset, changed by `--set` and `--sample`, played into a file.

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::LANES;
use crate::files::export::{Export, Format, Progress};
use crate::files::presets::{self, Preset, parse_meter};
use crate::files::{self, IfPresent};
use crate::patch::Source;
use crate::patch::{Global, Kind};
use crate::sampler::Drum;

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
    /// The tempo, from 20 to 400 [default: 120]
    #[arg(long, value_parser = |text: &str| Kind::Tempo.parse(text))]
    bpm: Option<f32>,
    /// How many bars to play
    #[arg(long, default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    bars: u32,
    /// The time signature [default: 4/4]
    #[arg(long, value_parser = parse_meter)]
    meter: Option<(i32, i32)>,
    /// Take the tempo and the meter from the preset, unless --bpm or --meter gives them
    #[arg(long)]
    preset_time: bool,
    /// The sample rate of a WAV file
    #[arg(long, default_value_t = 48_000, value_parser = clap::value_parser!(u32).range(8000..=384_000))]
    rate: u32,
    /// Let the last hits of a WAV file ring out past the last bar
    #[arg(long)]
    tail: bool,
    /// Give each lane a track of its own in a MIDI file
    #[arg(long)]
    track_per_lane: bool,
    /// The file to write, ending in .wav or .mid
    out: PathBuf,
}

pub fn run(args: Args) -> Result<(), String> {
    let out = args.out.display();
    let format = match args
        .out
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
        .as_str()
    {
        "wav" => Format::Wav {
            sample_rate: args.rate,
            tail: args.tail,
        },
        "mid" | "midi" => Format::Midi {
            track_per_lane: args.track_per_lane,
        },
        _ => return Err(format!("{out} must end in .wav or .mid")),
    };
    let mut preset = args
        .preset
        .as_deref()
        .map_or_else(|| Ok(Preset::default()), presets::find)?;
    if !args.preset_time {
        preset.patch.values.set(Global::Tempo, DEFAULT_TEMPO);
        preset.meter = None;
    }
    for assignment in &args.set {
        preset
            .patch
            .values
            .assign(assignment)
            .map_err(|cause| format!("--set \"{assignment}\": {cause}"))?;
    }
    for assignment in &args.sample {
        let (lane, path) = split_lane(assignment).ok_or_else(|| {
            format!(
                "--sample \"{}\": expected LANE=FILE, with a lane from 1 to 8",
                assignment.display()
            )
        })?;
        let drum = path
            .to_str()
            .and_then(Drum::named)
            .filter(|_| !path.exists());
        preset.patch.sources[lane] =
            drum.map_or_else(|| files::read_sample(path), |drum| Ok(Source::Drum(drum)))?;
        // Checked here, as a MIDI file would not notice.
        let source = &preset.patch.sources[lane];
        if let Some(warning) = source.warning(&*source.sound(args.rate)?) {
            _ = writeln!(io::stderr(), "descent: {warning}");
        }
    }

    let progress = Progress::default();
    for signal in [SIGINT, SIGTERM] {
        _ = signal_hook::flag::register(signal, progress.cancelled.clone());
    }
    let export = Export {
        name: if preset.name.is_empty() {
            "Descent".into()
        } else {
            preset.name
        },
        tempo: Kind::Tempo.exact(args.bpm.unwrap_or(preset.patch.values[Global::Tempo])),
        patch: preset.patch,
        meter: args.meter.or(preset.meter).unwrap_or((4, 4)),
        bars: args.bars,
        format,
    };
    export
        .write(&args.out, IfPresent::Replace, &progress)
        .map_err(|error| format!("cannot write {out}: {}", files::cause_of(&error)))
}

/// `3=snare.wav` or `L3=snare.wav`, where the file's name need not be Unicode.
fn split_lane(assignment: &OsStr) -> Option<(usize, &Path)> {
    let bytes = assignment.as_encoded_bytes();
    let (lane, path) = bytes.split_at(bytes.iter().position(|&byte| byte == b'=')?);
    let lane: usize = str::from_utf8(lane)
        .ok()?
        .trim()
        .trim_start_matches(['L', 'l'])
        .parse()
        .ok()?;
    // SAFETY: the bytes are those of an `OsStr`, cut just after an ASCII character.
    let path = unsafe { OsStr::from_encoded_bytes_unchecked(&path[1..]) };
    ((1..=LANES).contains(&lane) && !path.is_empty()).then(|| (lane - 1, Path::new(path)))
}
