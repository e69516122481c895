//! `descent fit`: a pattern to the nearest Euclidean rhythm, or a MIDI groove to a preset.

use std::ffi::OsString;
use std::path::Path;

use crate::LANES;
use crate::files::{self, IfPresent, presets};
use crate::patch::{Fit, LaneParam, Patch, SCENE_A, parse_pattern};

#[derive(clap::Args)]
#[command(override_usage = "descent fit PATTERN\n       descent fit GROOVE.mid OUT.toml")]
pub struct Args {
    /// A pattern such as x..x..x...x.x... or a MIDI file and the preset to write
    #[arg(required = true, allow_hyphen_values = true, value_name = "INPUT")]
    words: Vec<OsString>,
}

pub fn run(args: &Args) -> Result<String, String> {
    let joined: String = args
        .words
        .iter()
        .map(|word| word.to_string_lossy())
        .collect();
    let why_not_a_pattern = match parse_pattern(&joined) {
        Ok(rhythm) => return Ok(format!("{}\n", Fit::of(rhythm))),
        Err(cause) => cause,
    };
    let paths: Vec<&Path> = args.words.iter().map(Path::new).collect();
    match paths[..] {
        [groove, out] if presets::is_preset_file(out) => write_preset(groove, out),
        [groove, ..] if files::is_midi_file(groove) || groove.is_file() => Err(format!(
            "name the preset to write, ending in .toml: descent fit {} OUT.toml",
            groove.display()
        )),
        _ => Err(why_not_a_pattern),
    }
}

/// Returns a line for each lane in use, and one for what was left out.
fn write_preset(groove: &Path, out: &Path) -> Result<String, String> {
    let (preset, left_out) = files::read_groove(groove)?;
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
    if let Some(left_out) = left_out {
        report += &format!("{left_out}\n");
    }
    Ok(report)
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
