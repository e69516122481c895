//! A patch as the framework's state: parameter values by id, and our fields of text beside them.

use std::collections::BTreeMap;
use std::path::PathBuf;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::PluginState;
use serde::{Deserialize, Serialize};

use crate::LANES;
use crate::files::presets::{arrangement_text, read_arrangement};
use crate::patch::{
    Kind, ParamId, Patch, SampleData, Source, Sources, Values, default_sources, pool,
};
use crate::sampler::Drum;

const FORMAT_VERSION: u32 = 2;

const FORMAT: &str = "format";
const SOUNDS: &str = "sounds";
const ARRANGEMENT: &str = "arrangement";

pub type Fields = BTreeMap<String, String>;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedSound {
    Drum(String),
    File {
        name: String,
        path: Option<String>,
        data: usize,
    },
}

fn data_field(number: usize) -> String {
    format!("data-{number}")
}

/// All of it but the values, which the framework saves by itself.
pub fn fields_of(patch: &Patch) -> Fields {
    let mut stored = Vec::new();
    let sounds = patch.sources.each_ref().map(|source| match source {
        Source::Drum(drum) => SavedSound::Drum(drum.name().into()),
        Source::File { name, path, data } => SavedSound::File {
            name: name.clone(),
            path: path.as_ref().and_then(|path| path.to_str().map(Into::into)),
            data: pool(&mut stored, data),
        },
    });
    let mut fields = Fields::from([
        (FORMAT.into(), FORMAT_VERSION.to_string()),
        (ARRANGEMENT.into(), arrangement_text(&patch.arrangement)),
        (
            SOUNDS.into(),
            serde_json::to_string(&sounds).unwrap_or_default(),
        ),
    ]);
    fields.extend(
        stored
            .iter()
            .zip(1..)
            .map(|(data, number)| (data_field(number), data.to_string())),
    );
    fields
}

/// Whether the state is Descent's at all.
pub fn is_ours(state: &PluginState) -> bool {
    state.fields.contains_key(FORMAT)
        || ParamId::all().any(|id| state.params.contains_key(&id.key()))
}

/// The patch in `fields` with these values, or the reason why they cannot be read.
pub fn patch_in(fields: &Fields, values: Values) -> Result<Patch, String> {
    match fields.get(FORMAT).map(|format| format.parse::<u32>()) {
        None | Some(Ok(1..=FORMAT_VERSION)) => {}
        Some(Ok(newer @ 1..)) => {
            return Err(format!(
                "it is from a newer Descent (format {newer}); update to open it"
            ));
        }
        Some(_) => return Err("its format version is damaged".into()),
    }
    let arrangement = read_arrangement(fields.get(ARRANGEMENT).map_or("", String::as_str))
        .map_err(|cause| format!("its edits and scenes cannot be read ({cause})"))?;
    Ok(Patch {
        values,
        sources: sources_in(fields)?,
        arrangement,
    })
}

fn sources_in(fields: &Fields) -> Result<Sources, String> {
    let sounds = fields
        .get(SOUNDS)
        .map_or(Ok(Vec::new()), |sounds| serde_json::from_str(sounds));
    let sounds: Vec<SavedSound> = sounds.map_err(|_| "its list of sounds is damaged")?;
    let (mut sources, mut shared_data) = (default_sources(), BTreeMap::<usize, SampleData>::new());
    for (lane, sound) in sounds.into_iter().enumerate().take(LANES) {
        sources[lane] = match sound {
            SavedSound::Drum(name) => {
                Source::Drum(Drum::named(&name).ok_or("it has a drum that this Descent lacks")?)
            }
            SavedSound::File { name, path, data } => {
                let bytes = fields
                    .get(&data_field(data))
                    .ok_or_else(|| format!("the sample {name} is missing from it"))?;
                let data = shared_data
                    .entry(data)
                    .or_insert_with(|| bytes.as_str().into())
                    .clone();
                Source::File {
                    name,
                    path: path.map(PathBuf::from),
                    data,
                }
            }
        };
    }
    Ok(sources)
}

/// In its range, and the default where the state has none.
pub fn value_in(state: &PluginState, id: ParamId) -> f32 {
    let (kind, (min, max)) = (id.kind(), id.kind().bounds());
    let value = state.params.get(&id.key()).and_then(|saved| match saved {
        ParamValue::F32(value) => Some(*value).filter(|value| !value.is_nan()),
        ParamValue::I32(value) => Some(*value as f32),
        ParamValue::Bool(value) => Some(f32::from(*value)),
        ParamValue::String(text) => kind.parse_nearest(text),
    });
    value.map_or(id.default(), |value| {
        if kind.is_stepped() {
            kind.snap(value)
        } else {
            value.clamp(min, max)
        }
    })
}

pub fn saved_values(value_of: impl Fn(ParamId) -> f32) -> BTreeMap<String, ParamValue> {
    let saved = |id: ParamId| match id.kind() {
        Kind::Switch => ParamValue::Bool(value_of(id) > 0.0),
        kind if kind.is_stepped() => ParamValue::I32(value_of(id) as i32),
        _ => ParamValue::F32(value_of(id)),
    };
    ParamId::all().map(|id| (id.key(), saved(id))).collect()
}
