//! `descent fit` finds the nearest Euclidean rhythm to a pattern, or makes a preset of a MIDI
//! groove.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Parser;

use super::find_map;
use crate::LANES;
use crate::drum_map::DrumMap;
use crate::files::presets::{self, Preset};
use crate::files::{self, IfPresent};
use crate::patch::{Fit, Form, LaneParam, Patch, Request, SCENE_A, parse_pattern};

const USAGE: &str = "descent fit PATTERN
       descent fit GROOVE.mid OUT.toml [--simple | --song] [--from BAR] [--map NAME|FILE]";

#[derive(clap::Args)]
#[command(override_usage = USAGE)]
pub struct Args {
    /// A pattern such as x..x..x...x.x... or a MIDI file and the preset to write
    #[arg(required = true, allow_hyphen_values = true, value_name = "INPUT")]
    words: Vec<OsString>,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args, Default, PartialEq)]
struct Options {
    /// Take the main bar or two, quantised and easy to vary
    #[arg(long, conflicts_with = "song")]
    simple: bool,
    /// Take the whole file, as scenes and a chain
    #[arg(long)]
    song: bool,
    /// The bar of the file to start at; the first is 1
    #[arg(long, value_name = "BAR", allow_negative_numbers = true)]
    from: Option<i64>,
    /// The drum map of the instrument that the file was written for
    #[arg(long, value_name = "NAME|FILE")]
    map: Option<PathBuf>,
}

/// A pattern may begin with a hyphen, so clap takes all that follows the first word for more words.
/// They are parsed again, as files and options.
#[derive(clap::Parser)]
#[command(name = "descent fit", no_binary_name = true, override_usage = USAGE)]
struct Files {
    paths: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
}

impl Options {
    fn request(&self, later: &Self) -> Result<Request, String> {
        let form = match (self.simple || later.simple, self.song || later.song) {
            (true, true) => return Err("choose --simple or --song, not both".into()),
            (true, false) => Form::Simple,
            (false, true) => Form::Song,
            (false, false) => Form::AsPlayed,
        };
        Ok(Request {
            form,
            from_bar: later.from.or(self.from),
            families: None,
        })
    }
}

pub fn run(args: &Args) -> Result<String, String> {
    let joined: String = args
        .words
        .iter()
        .map(|word| word.to_string_lossy())
        .collect();
    let why_not_a_pattern = match parse_pattern(&joined) {
        Ok(_) if args.options != Options::default() => {
            return Err("--simple, --song, --from and --map are for MIDI files".into());
        }
        Ok(rhythm) => return Ok(format!("{}\n", Fit::of(rhythm))),
        Err(cause) => cause,
    };
    let files = match Files::try_parse_from(&args.words) {
        Ok(files) => files,
        Err(error)
            if args
                .words
                .iter()
                .any(|word| files::is_midi_file(Path::new(word))) =>
        {
            error.exit()
        }
        Err(_) => return Err(why_not_a_pattern),
    };
    match &files.paths[..] {
        [groove, out] if presets::is_preset_file(out) => {
            let request = args.options.request(&files.options)?;
            let map = files.options.map.as_ref().or(args.options.map.as_ref());
            let map = map.map(|name_or_file| find_map(name_or_file)).transpose()?;
            write_preset(groove, out, &request, map.as_ref())
        }
        [groove, ..] if files::is_midi_file(groove) || groove.is_file() => Err(format!(
            "name the preset to write, ending in .toml: descent fit {} OUT.toml",
            groove.display()
        )),
        _ => Err(why_not_a_pattern),
    }
}

/// Returns a line for each lane in use, one for the chain, and one for the bars.
fn write_preset(
    groove: &Path,
    out: &Path,
    request: &Request,
    map: Option<&DrumMap>,
) -> Result<String, String> {
    let clip = files::read_clip(groove)?;
    let fitted = match map {
        Some(map) => clip.in_general_midi(map).and_then(|clip| clip.fit(request)),
        None => clip.fit(request),
    };
    let fitted = fitted.map_err(|cause| format!("{}: {cause}", files::name_of(groove)))?;
    let taken = fitted.report();
    let preset = Preset::fitted_to(groove, fitted);
    if let Err(error) = preset.save(out, IfPresent::Replace) {
        let cause = files::cause_of(&error);
        return Err(format!("cannot write {}: {cause}", out.display()));
    }
    let mut report = String::new();
    for lane in 0..LANES {
        if is_in_use(&preset.patch, lane) {
            report += &describe_lane(&preset.patch, lane);
        }
    }
    let chain = preset.patch.arrangement.chain();
    if !chain.0.is_empty() {
        report += &format!("Chain: {chain}\n");
    }
    Ok(format!("{report}{taken}\n"))
}

fn is_in_use(patch: &Patch, lane: usize) -> bool {
    let has_hits = patch.values[LaneParam::Hits.of(lane)] > 0.0;
    let has_edits = !patch.arrangement.edits(SCENE_A, lane).is_empty();
    has_hits || has_edits
}

fn describe_lane(patch: &Patch, lane: usize) -> String {
    let show = |param: LaneParam| {
        let id = param.of(lane);
        id.kind().show(patch.values[id])
    };
    format!(
        "L{number} {sound}, note {note}: E({hits},{steps}) rotation {rotation} at {rate}, \
         edited steps: {edited}\n",
        number = lane + 1,
        sound = patch.sources[lane].name(),
        note = show(LaneParam::Note),
        hits = show(LaneParam::Hits),
        steps = show(LaneParam::Steps),
        rotation = show(LaneParam::Rotation),
        rate = show(LaneParam::Rate),
        edited = patch.arrangement.edits(SCENE_A, lane).len(),
    )
}
