//! Saves and loads an instance. A state that cannot be understood changes nothing, and is kept.

mod fields;
mod kept;
mod limits;
#[cfg(test)]
mod tests;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{ParamPtr, Params, PluginState};

use self::fields::{Fields, check_format, fields_of, is_ours, patch_in, saved_values, value_in};
use self::limits::MOST_NESTED_STATES;
pub use self::limits::parse;
use super::instance::Instance;
use super::params::{SAMPLE_CHANGES_ID, SAMPLE_CHANGES_MAX};
use crate::files::presets::parse_meter;
use crate::patch::{ParamId, Patch, Values};
use crate::state::{KeptContents, KitLabel, Label, Song, View};

const VIEW: &str = "view";
const PRESET: &str = "preset";
const METER: &str = "preset-meter";
const KIT: &str = "kit";
const FINGERPRINT: &str = "preset-fingerprint";
const KEPT: &str = "kept";
/// This field is present if the live patch only stands in for the newest kept state.
const UNCHANGED: &str = "unchanged-since-kept";
/// This field is never saved. It carries the reason from `repair`, which has no instance, to the
/// instance.
const REFUSAL: &str = "refusal";

/// Makes `state` safe for the framework, which neither clamps values nor resets missing ones. What
/// cannot be understood is emptied, so that it changes nothing.
pub fn repair(state: &mut PluginState) {
    state.fields.remove(REFUSAL);
    if let Err(reason) = read(state) {
        refuse(state, reason);
        return;
    }
    for _ in 0..MOST_NESTED_STATES {
        let Some(kept) = kept::to_restore(&state.fields) else {
            break;
        };
        *state = kept;
        state.fields.remove(REFUSAL);
    }
    repair_values(state);
}

/// Leaves only the reason and, if the state is Descent's, a copy of it to keep.
fn refuse(state: &mut PluginState, reason: String) {
    let mut fields = Fields::new();
    if is_ours(state)
        && let Ok(json) = serde_json::to_string(state)
    {
        fields.insert(KEPT.into(), json);
    }
    fields.insert(REFUSAL.into(), reason);
    state.params.clear();
    state.fields = fields;
}

/// Gives every parameter a value in its range.
fn repair_values(state: &mut PluginState) {
    let changes = match state.params.remove(SAMPLE_CHANGES_ID) {
        Some(ParamValue::I32(changes @ 0..=SAMPLE_CHANGES_MAX)) => changes,
        _ => 0,
    };
    state.params = saved_values(|id| value_in(state, id));
    state
        .params
        .insert(SAMPLE_CHANGES_ID.into(), ParamValue::I32(changes));
}

fn read(state: &PluginState) -> Result<KeptContents, String> {
    if !is_ours(state) {
        return Err("it is not Descent's".into());
    }
    // A newer Descent may have other limits, so its format is the better reason to give.
    check_format(&state.fields)?;
    limits::check(state)?;
    let patch = patch_in(&state.fields, Values::from_fn(|id| value_in(state, id)))?;
    Ok(KeptContents {
        preset: label_in(&state.fields, &patch),
        kit: kit_in(&state.fields),
        patch,
    })
}

/// Format 1 does not say whether its preset was changed, so a named one counts as it is.
fn label_in(fields: &Fields, patch: &Patch) -> Label {
    let name = fields.get(PRESET).cloned().unwrap_or_default();
    let saved_fingerprint = fields.get(FINGERPRINT).and_then(|text| text.parse().ok());
    let fingerprint = match saved_fingerprint {
        Some(fingerprint) => fingerprint,
        None if name.is_empty() => Label::default().fingerprint,
        None => patch.fingerprint(),
    };
    Label {
        name,
        meter: fields.get(METER).and_then(|text| parse_meter(text).ok()),
        fingerprint,
    }
}

fn kit_in(fields: &Fields) -> Option<KitLabel> {
    serde_json::from_str(fields.get(KIT)?).ok()
}

fn view_in(fields: &Fields) -> View {
    if let Some(json) = fields.get(VIEW)
        && let Ok(view) = serde_json::from_str::<View>(json)
    {
        view.clamped()
    } else {
        View::default()
    }
}

// SAFETY: the pointers are into `params`, which is never moved or changed once it is shared.
unsafe impl Params for Instance {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        self.params.map()
    }

    fn serialize_fields(&self) -> Fields {
        self.shared.song.free_unused();
        let song = self.shared.song.get();
        let patch = song.patch(self.values());
        let mut fields = fields_of(&patch);
        let view = serde_json::to_string(&*self.shared.view()).unwrap_or_default();
        fields.insert(VIEW.into(), view);
        fields.insert(PRESET.into(), song.preset.name);
        fields.insert(FINGERPRINT.into(), song.preset.fingerprint.to_string());
        if let Some(kit) = &song.kit {
            fields.insert(KIT.into(), serde_json::to_string(kit).unwrap_or_default());
        }
        if let Some(meter) = song.preset.meter {
            fields.insert(METER.into(), meter.to_string());
        }
        kept::write(&song.kept, &patch, &mut fields);
        fields
    }

    /// Decodes the samples before it returns, as a host may start a bounce straight away.
    fn deserialize_fields(&self, fields: &Fields) {
        let loaded = match fields.get(REFUSAL) {
            Some(reason) => Err(reason.clone()),
            None => patch_in(fields, self.values()),
        };
        let shared = &self.shared;
        match loaded {
            Ok(patch) => {
                let stand_in = fields.contains_key(UNCHANGED).then(|| patch.clone());
                *shared.view() = view_in(fields);
                shared.take_trouble();
                shared.song.replace(Song {
                    preset: label_in(fields, &patch),
                    kit: kit_in(fields),
                    kept: kept::open_all(fields, stand_in),
                    sources: patch.sources,
                    arrangement: patch.arrangement,
                });
                shared.song.bank.decode_missing();
            }
            Err(_) if fields.contains_key(KEPT) => self.keep_refused(fields),
            Err(reason) => {
                shared.report_trouble(format!("The saved state was not loaded: {reason}."));
            }
        }
        shared.telemetry.repaint.request();
    }
}

impl Instance {
    /// Puts a refused state before those that are kept already. A host may send the same one twice.
    fn keep_refused(&self, fields: &Fields) {
        let stand_in = self.is_untouched().then(|| self.patch());
        let refused = kept::open_all(fields, stand_in);
        self.shared.song.change(|song| {
            for state in refused.into_iter().rev() {
                song.kept.retain(|earlier| earlier.json != state.json);
                song.kept.insert(0, state);
            }
        });
    }

    /// Gives the app the state that a host would save.
    pub fn save(&self) -> PluginState {
        let params = saved_values(|id| id.kind().snap(self.params.base_value(id)));
        PluginState {
            version: env!("CARGO_PKG_VERSION").into(),
            params,
            fields: self.serialize_fields(),
        }
    }

    /// Loads as a host would, and returns false if the state is refused.
    pub fn load(&self, mut state: PluginState) -> bool {
        repair(&mut state);
        let is_refused = state.fields.contains_key(REFUSAL);
        if !is_refused {
            for id in ParamId::all() {
                self.params.set_without_host(id, value_in(&state, id));
            }
        }
        self.deserialize_fields(&state.fields);
        !is_refused
    }
}
