//! `descent fit`: a pattern to the nearest Euclidean rhythm, or a MIDI groove to a preset.

use std::ffi::OsString;
use std::path::Path;

use crate::LANES;
use crate::files::{self, IfPresent, presets};
use crate::patch::{Fit, LaneParam, parse_pattern};

#[derive(clap::Args)]
#[command(override_usage = "descent fit PATTERN\n       descent fit GROOVE.mid OUT.toml")]
pub struct Args {
    /// A pattern such as x..x..x...x.x... or a MIDI file and the preset to write
    #[arg(required = true, allow_hyphen_values = true, value_name = "INPUT")]
    words: Vec<OsString>,
}

pub fn run(args: &Args) -> Result<String, String> {
    let paths: Vec<&Path> = args.words.iter().map(Path::new).collect();
    let pattern = parse_pattern(
        &Vec::from_iter(args.words.iter().map(|word| word.to_string_lossy())).concat(),
    );
    match (pattern, &paths[..]) {
        (Ok(rhythm), _) => Ok(format!("{}\n", Fit::of(rhythm))),
        (_, [groove, out]) if presets::is_preset_file(out) => write_preset(groove, out),
        (_, [groove, ..]) if files::is_midi_file(groove) || groove.is_file() => Err(format!(
            "name the preset to write, ending in .toml: descent fit {} OUT.toml",
            groove.display()
        )),
        (Err(cause), _) => Err(cause),
    }
}

fn write_preset(groove: &Path, out: &Path) -> Result<String, String> {
    let (preset, left_out) = files::read_groove(groove)?;
    preset.save(out, IfPresent::Replace).map_err(|error| {
        format!(
            "cannot write {}: {}",
            out.display(),
            files::cause_of(&error)
        )
    })?;
    let patch = &preset.patch;
    let line = |lane: usize| {
        let (edits, show) = (
            patch.arrangement.edits_and_chain.edits(0, lane),
            |param: LaneParam| param.of(lane).kind().show(patch.values[param.of(lane)]),
        );
        let [note, hits, steps, rotation, rate] = [
            LaneParam::Note,
            LaneParam::Hits,
            LaneParam::Steps,
            LaneParam::Rotation,
            LaneParam::Rate,
        ]
        .map(show);
        let sound = patch.sources[lane].name();
        (hits != "0" || !edits.is_empty()).then(|| {
            format!(
                "L{} {sound}, note {note}: E({hits},{steps}) rotation {rotation} at {rate}, edited steps: {}\n",
                lane + 1,
                edits.len()
            )
        })
    };
    Ok((0..LANES)
        .filter_map(line)
        .chain(left_out.map(|text| text + "\n"))
        .collect())
}
