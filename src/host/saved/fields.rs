//! Turns a patch into the framework's state and back. That is parameter values by id, and our
//! fields of text beside them.

use std::collections::BTreeMap;
use std::path::PathBuf;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::PluginState;
use serde::{Deserialize, Serialize};

use crate::LANES;
use crate::files::presets::{arrangement_text, parse_meter, read_arrangement};
use crate::files::{controllers, maps};
use crate::patch::{
    Attacks, Controllers, Kind, ParamId, Patch, SampleData, Source, Sources, Values,
    default_sources, pool,
};
use crate::sampler::Drum;

const FORMAT_VERSION: u32 = 4;

const FORMAT: &str = "format";
pub const SOUNDS: &str = "sounds";
pub const ARRANGEMENT: &str = "arrangement";
const CLOCK_METER: &str = "clock-meter";
pub const CONTROLLERS: &str = "controllers";
pub const MAP: &str = "map";
pub const DATA_PREFIX: &str = "data-";

pub type Fields = BTreeMap<String, String>;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedSound {
    Drum(String),
    File {
        name: String,
        path: Option<String>,
        data: usize,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        attacks: Option<Vec<u32>>,
    },
}

fn data_field(number: usize) -> String {
    format!("{DATA_PREFIX}{number}")
}

/// The parameters' values are left out, as the framework saves them by itself.
pub fn fields_of(patch: &Patch) -> Fields {
    let mut stored = Vec::new();
    let sounds: [_; LANES] = std::array::from_fn(|lane| match &patch.sources[lane] {
        Source::Drum(drum) => SavedSound::Drum(drum.name().into()),
        Source::File {
            name, path, data, ..
        } => SavedSound::File {
            name: name.clone(),
            path: path.as_ref().and_then(|path| path.to_str().map(Into::into)),
            data: pool(&mut stored, data),
            attacks: patch.attacks_to_save(lane).map(Vec::from),
        },
    });
    let sounds = serde_json::to_string(&sounds).unwrap_or_default();
    let mut fields = Fields::new();
    fields.insert(FORMAT.into(), FORMAT_VERSION.to_string());
    fields.insert(ARRANGEMENT.into(), arrangement_text(&patch.arrangement));
    fields.insert(SOUNDS.into(), sounds);
    if let Some(meter) = patch.arrangement.clock_meter {
        fields.insert(CLOCK_METER.into(), meter.to_string());
    }
    if patch.arrangement.controllers != Controllers::default() {
        fields.insert(
            CONTROLLERS.into(),
            controllers::text(&patch.arrangement.controllers),
        );
    }
    if let Some(map) = &patch.arrangement.map {
        fields.insert(MAP.into(), maps::json::text(map));
    }
    for (index, data) in stored.iter().enumerate() {
        fields.insert(data_field(index + 1), data.to_string());
    }
    fields
}

pub fn is_ours(state: &PluginState) -> bool {
    state.fields.contains_key(FORMAT)
        || ParamId::all().any(|id| state.params.contains_key(&id.key()))
}

/// Gives the patch in `fields` with these values, or the reason why they cannot be read.
pub fn patch_in(fields: &Fields, values: Values) -> Result<Patch, String> {
    let text = fields.get(ARRANGEMENT).map_or("", String::as_str);
    let mut arrangement = read_arrangement(text)
        .map_err(|cause| format!("its edits and scenes cannot be read ({cause})"))?;
    if let Some(text) = fields.get(CLOCK_METER) {
        let meter =
            parse_meter(text).map_err(|cause| format!("its meter cannot be read ({cause})"))?;
        arrangement.clock_meter = Some(meter);
    }
    if let Some(json) = fields.get(CONTROLLERS) {
        arrangement.controllers = controllers::read(json)?;
    }
    if let Some(json) = fields.get(MAP) {
        let map =
            maps::json::read(json).map_err(|cause| format!("its drum map is damaged ({cause})"))?;
        arrangement.map = Some(map.into());
    }
    Ok(Patch {
        values,
        sources: sources_in(fields)?,
        arrangement,
    })
}

pub fn check_format(fields: &Fields) -> Result<(), String> {
    let Some(text) = fields.get(FORMAT) else {
        return Ok(());
    };
    match text.parse::<u32>() {
        Ok(0) | Err(_) => Err("its format version is damaged".into()),
        Ok(1..=FORMAT_VERSION) => Ok(()),
        Ok(newer) => Err(format!(
            "it is from a newer Descent (format {newer}); update to open it"
        )),
    }
}

fn sources_in(fields: &Fields) -> Result<Sources, String> {
    let sounds: Vec<SavedSound> = match fields.get(SOUNDS) {
        Some(json) => serde_json::from_str(json).map_err(|_| "its list of sounds is damaged")?,
        None => Vec::new(),
    };
    let mut sources = default_sources();
    // Lanes that play the same file share one copy of it.
    let mut copies = BTreeMap::<usize, SampleData>::new();
    for (lane, sound) in sounds.into_iter().enumerate().take(LANES) {
        sources[lane] = match sound {
            SavedSound::Drum(name) => {
                let drum = Drum::named(&name).ok_or("it has a drum that this Descent lacks")?;
                Source::Drum(drum)
            }
            SavedSound::File {
                name,
                path,
                data,
                attacks,
            } => {
                let Some(text) = fields.get(&data_field(data)) else {
                    return Err(format!("the sample {name} is missing from it"));
                };
                let copy = copies.entry(data).or_insert_with(|| text.as_str().into());
                Source::File {
                    name,
                    path: path.map(PathBuf::from),
                    data: copy.clone(),
                    attacks: Attacks::saved(attacks),
                }
            }
        };
    }
    Ok(sources)
}

/// Gives a value in the parameter's range, which is its default where the state has none.
pub fn value_in(state: &PluginState, id: ParamId) -> f32 {
    let kind = id.kind();
    let saved = state.params.get(&id.key());
    let Some(value) = saved.and_then(|saved| number_in(saved, kind)) else {
        return id.default();
    };
    if kind.is_stepped() {
        kind.snap(value)
    } else {
        let (min, max) = kind.bounds();
        value.clamp(min, max)
    }
}

fn number_in(saved: &ParamValue, kind: Kind) -> Option<f32> {
    match saved {
        ParamValue::F32(value) if value.is_nan() => None,
        ParamValue::F32(value) => Some(*value),
        ParamValue::I32(value) => Some(*value as f32),
        ParamValue::Bool(value) => Some(f32::from(*value)),
        ParamValue::String(text) => kind.parse_nearest(text),
    }
}

pub fn saved_values(value_of: impl Fn(ParamId) -> f32) -> BTreeMap<String, ParamValue> {
    let saved = |id: ParamId| match id.kind() {
        Kind::Switch => ParamValue::Bool(value_of(id) > 0.0),
        kind if kind.is_stepped() => ParamValue::I32(value_of(id) as i32),
        _ => ParamValue::F32(value_of(id)),
    };
    ParamId::all().map(|id| (id.key(), saved(id))).collect()
}
