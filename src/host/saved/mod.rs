//! The state that a host saves: the framework's parameter values, and our fields beside them.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::PathBuf;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{ParamPtr, Params, PluginState};
use serde::{Deserialize, Serialize};

use super::instance::Instance;
use super::params::SAMPLE_CHANGES_ID;
use crate::LANES;
use crate::patch::{Kind, ParamId, SampleData, Source, Sources, default_sources, pool};
use crate::sampler::Drum;
use crate::state::{Shared, View};

const FORMAT_VERSION: u32 = 1;

const FORMAT: &str = "format";
const SOUNDS: &str = "sounds";
const VIEW: &str = "view";
const PRESET: &str = "preset";
/// Never saved: it carries the reason from `repair`, which has no instance, to the instance.
const REFUSAL: &str = "refusal";

type Fields = BTreeMap<String, String>;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedSound {
    Drum(String),
    File { name: String, path: Option<String>, data: usize },
}

fn data_field(number: usize) -> String {
    format!("data-{number}")
}

pub fn fields_of(shared: &Shared) -> Fields {
    let mut stored = Vec::new();
    let sounds = shared.bank.sources().map(|source| match source {
        Source::Drum(drum) => SavedSound::Drum(drum.name().into()),
        Source::File { name, path, data } => SavedSound::File {
            name,
            path: path.and_then(|path| path.to_str().map(Into::into)),
            data: pool(&mut stored, &data),
        },
    });
    let desk = shared.desk();
    let mut fields = Fields::from([
        (FORMAT.into(), FORMAT_VERSION.to_string()),
        (SOUNDS.into(), serde_json::to_string(&sounds).unwrap_or_default()),
        (VIEW.into(), serde_json::to_string(&desk.view).unwrap_or_default()),
        (PRESET.into(), desk.preset_name.clone()),
    ]);
    drop(desk);
    fields.extend(stored.iter().zip(1..).map(|(data, number)| (data_field(number), data.to_string())));
    fields
}

/// Makes `state` safe for the framework to apply: every parameter present, of its type and in its
/// range. State that cannot be understood is emptied, so that it changes nothing.
pub fn repair(state: &mut PluginState) {
    state.fields.remove(REFUSAL);
    if let Err(reason) = check(state) {
        state.params.clear();
        state.fields = Fields::from([(REFUSAL.into(), reason)]);
        return;
    }
    let saved = std::mem::take(&mut state.params);
    for id in ParamId::all() {
        let key = id.key();
        let value = saved.get(&key).and_then(|value| plain_value(value, id.kind())).unwrap_or(id.default());
        state.params.insert(key, saved_value(value, id.kind()));
    }
    let changes = saved.get(SAMPLE_CHANGES_ID).filter(|value| matches!(value, ParamValue::I32(0..=127)));
    state.params.insert(SAMPLE_CHANGES_ID.into(), changes.cloned().unwrap_or(ParamValue::I32(0)));
}

/// Decodes the samples before it returns, as a host may start a bounce straight away.
pub fn apply_fields(shared: &Shared, fields: &Fields) {
    let sources = match fields.get(REFUSAL).cloned().map_or_else(|| sources_in(fields), Err) {
        Ok(sources) => sources,
        Err(reason) => return shared.desk().refusal = Some(format!("The saved state was not loaded: {reason}.")),
    };
    shared.bank.restore(sources.into_iter().enumerate());
    let mut desk = shared.desk();
    desk.view =
        fields.get(VIEW).and_then(|view| serde_json::from_str(view).ok()).map_or_else(View::default, View::clamped);
    desk.preset_name = fields.get(PRESET).cloned().unwrap_or_default();
    desk.refusal = None;
    desk.loads = desk.loads.wrapping_add(1);
}

// SAFETY: the pointers are into `params`, which is never moved or changed once it is shared.
unsafe impl Params for Instance {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        self.params.map()
    }

    fn serialize_fields(&self) -> Fields {
        self.shared.bank.free_unused();
        fields_of(&self.shared)
    }

    fn deserialize_fields(&self, fields: &Fields) {
        apply_fields(&self.shared, fields);
        self.shared.telemetry.repaint.request();
    }
}

impl Instance {
    /// The state as a host would save it, for the standalone app.
    pub fn save(&self) -> PluginState {
        let params =
            ParamId::all().map(|id| (id.key(), saved_value(id.kind().snap(self.params.base_value(id)), id.kind())));
        PluginState {
            version: env!("CARGO_PKG_VERSION").into(),
            params: params.collect(),
            fields: fields_of(&self.shared),
        }
    }

    /// Loads as a host would. False if the state is refused.
    pub fn load(&self, mut state: PluginState) -> bool {
        repair(&mut state);
        for id in ParamId::all() {
            if let Some(value) = state.params.get(&id.key()).and_then(|value| plain_value(value, id.kind())) {
                self.params.set_without_host(id, value);
            }
        }
        apply_fields(&self.shared, &state.fields);
        !state.fields.contains_key(REFUSAL)
    }
}

fn check(state: &PluginState) -> Result<(), String> {
    match state.fields.get(FORMAT).map(|format| format.parse::<u32>()) {
        Some(Ok(1..=FORMAT_VERSION)) => {}
        Some(Ok(newer @ 1..)) => return Err(format!("it is from a newer Descent (format {newer}); update to open it")),
        Some(_) => return Err("its format version is damaged".into()),
        None if ParamId::all().any(|id| state.params.contains_key(&id.key())) => {}
        None => return Err("it is not Descent's".into()),
    }
    saved_sounds(&state.fields).map(drop)
}

fn saved_sounds(fields: &Fields) -> Result<Vec<SavedSound>, String> {
    let sounds = fields.get(SOUNDS).map_or(Ok(Vec::new()), |sounds| serde_json::from_str(sounds));
    let sounds: Vec<SavedSound> = sounds.map_err(|_| "its list of sounds is damaged")?;
    for sound in &sounds {
        if let SavedSound::File { name, data, .. } = sound
            && !fields.contains_key(&data_field(*data))
        {
            return Err(format!("the sample {name} is missing from it"));
        }
    }
    Ok(sounds)
}

fn sources_in(fields: &Fields) -> Result<Sources, String> {
    let (mut sources, mut shared_data) = (default_sources(), BTreeMap::<usize, SampleData>::new());
    for (lane, sound) in saved_sounds(fields)?.into_iter().enumerate().take(LANES) {
        sources[lane] = match sound {
            SavedSound::Drum(name) => Source::Drum(Drum::named(&name).unwrap_or(Drum::from_index(lane))),
            SavedSound::File { name, path, data } => {
                let bytes = || fields.get(&data_field(data)).map_or("", String::as_str).into();
                Source::File {
                    name,
                    path: path.map(PathBuf::from),
                    data: shared_data.entry(data).or_insert_with(bytes).clone(),
                }
            }
        };
    }
    Ok(sources)
}

fn plain_value(saved: &ParamValue, kind: Kind) -> Option<f32> {
    let value = match saved {
        ParamValue::F32(value) => Some(*value).filter(|value| !value.is_nan())?,
        ParamValue::I32(value) => *value as f32,
        ParamValue::Bool(value) => f32::from(*value),
        ParamValue::String(text) => kind.parse_nearest(text)?,
    };
    let (min, max) = kind.bounds();
    Some(if kind.is_stepped() { kind.snap(value) } else { value.clamp(min, max) })
}

fn saved_value(value: f32, kind: Kind) -> ParamValue {
    match kind {
        Kind::Switch => ParamValue::Bool(value > 0.0),
        _ if kind.is_stepped() => ParamValue::I32(value as i32),
        _ => ParamValue::F32(value),
    }
}
